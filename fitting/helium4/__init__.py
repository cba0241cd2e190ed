"""Helium-4."""
