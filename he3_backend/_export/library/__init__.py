"""Builds the C library: the kernel, one fluid record, generated tables, and the thin layer in c/."""
