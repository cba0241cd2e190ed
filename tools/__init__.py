"""What builds the kernel, fits the models, and measures them. None of it is installed."""
