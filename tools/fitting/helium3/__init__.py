"""The default helium-3 equation."""
