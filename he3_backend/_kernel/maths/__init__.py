"""Derivative arithmetic, root finding and series."""
