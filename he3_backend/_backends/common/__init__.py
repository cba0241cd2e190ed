"""What our own models share: from a `Fluid` to the backend protocol."""
