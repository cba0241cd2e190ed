"""Viscosity and thermal conductivity."""
