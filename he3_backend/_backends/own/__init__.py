"""Our own models: from the kernel to the backend protocol."""
