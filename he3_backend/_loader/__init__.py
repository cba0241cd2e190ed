"""Loads the kernel, and gives Python a safe handle on one fluid and one state."""
