"""Compiles he3_backend/_kernel to object code. It needs numba, and no C compiler."""
