"""The layout of what the kernel reads and writes: a fluid, and a state of it."""
