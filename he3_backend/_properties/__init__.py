"""Thermodynamic identities, compiled, for one state or an array alike."""
