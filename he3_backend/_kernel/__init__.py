"""All of the physics, as Python that numba compiles when the package is built. `api` is the only way in.

Units are SI and molar. Functions take records and numbers, return numbers or named tuples, and allocate nothing.
"""
