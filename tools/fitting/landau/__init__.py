"""Superfluid and cold normal helium-4."""
