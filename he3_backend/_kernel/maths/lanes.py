"""Four numbers that the processor works on at once. They take + - * and /, with each other or with one number.

In plain Python they are a NumPy array. tools/kernel_build/lanes.py makes them a vector register.
"""

from typing import Any, TypeAlias

import numpy as np

from he3_backend._kernel.marks import built_in
from he3_backend._kernel.records.model import LANE_COUNT, Floats

Lanes: TypeAlias = Any


@built_in
def lanes(a: float, b: float, c: float, d: float) -> Lanes:
    return np.array([a, b, c, d])


@built_in
def unpacked(values: Lanes) -> tuple[float, float, float, float]:
    return values[0], values[1], values[2], values[3]


@built_in
def transposed(four: tuple[Lanes, Lanes, Lanes, Lanes]) -> Any:
    """The first numbers of the four, then their second numbers, and so on."""
    return np.transpose(four)


@built_in
def load(row: Floats, start: int) -> Lanes:
    return row[start:][:LANE_COUNT].copy()


@built_in
def store(row: Floats, start: int, values: Lanes) -> None:
    row[start:][:LANE_COUNT] = values


@built_in
def where_below(a: Lanes, b: Lanes, then: Lanes, otherwise: Lanes) -> Lanes:
    return np.where(a < b, then, otherwise)


@built_in
def sqrt(values: Lanes) -> Lanes:
    return np.sqrt(values)


@built_in
def exp(values: Lanes) -> Lanes:
    """Compiled, it gives 0 in place of a number below 1e-307."""
    return np.exp(values)
