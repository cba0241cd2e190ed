"""Packs the definitions in `fluids/` into the kernel's records."""
