"""Liquid helium-4 below 3 K, with its superfluid."""
