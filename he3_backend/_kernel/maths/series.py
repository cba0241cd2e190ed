"""Functions of one variable with their first two derivatives: polynomials, Chebyshev series and splines."""

import math
from typing import Any

from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.records.model import Floats

Slopes = tuple[float, float, float]  # f, f' and f''


@inlined
def composed(f: Slopes, inner: Slopes) -> Slopes:
    return f[0], f[1] * inner[1], f[1] * inner[2] + f[2] * inner[1] * inner[1]


@inlined
def times(f: Slopes, g: Slopes) -> Slopes:
    return f[0] * g[0], f[1] * g[0] + f[0] * g[1], f[2] * g[0] + 2.0 * f[1] * g[1] + f[0] * g[2]


@inlined
def polynomial(coefficients: Floats, z: float) -> Slopes:
    """In ascending powers."""
    value, slope, bend = 0.0, 0.0, 0.0
    for k in range(len(coefficients) - 1, -1, -1):
        value, slope, bend = value * z + coefficients[k], slope * z + value, bend * z + 2.0 * slope
    return value, slope, bend


@inlined
def next_chebyshev(now: Slopes, before: Slopes, z: float) -> Slopes:
    """Start from (1, 0, 0), with (z, 1, 0) before it."""
    return (
        2.0 * z * now[0] - before[0],
        2.0 * (z * now[1] + now[0]) - before[1],
        2.0 * (z * now[2] + 2.0 * now[1]) - before[2],
    )


@inlined
def chebyshev(coefficients: Floats, z: float) -> Slopes:
    value, slope, bend = 0.0, 0.0, 0.0
    now, before = (1.0, 0.0, 0.0), (z, 1.0, 0.0)
    for k in range(len(coefficients)):
        c = coefficients[k]
        value, slope, bend = value + c * now[0], slope + c * now[1], bend + c * now[2]
        now, before = next_chebyshev(now, before, z), now
    return value, slope, bend


@inlined
def stretched(value: float, scale: float, top: float) -> Slopes:
    """ln(1 + value/scale), brought to run from -1 at zero to 1 at `top`."""
    size, inverse = 2.0 / math.log1p(top / scale), 1.0 / (scale + value)
    return size * math.log1p(value / scale) - 1.0, size * inverse, -size * inverse * inverse


@compiled
def count_below(values: Floats, count: int, x: float) -> int:
    """The index of the interval of ascending values[:count] that holds x, kept within them."""
    low, remaining = 0, count - 1
    while remaining > 1:  # as many steps for every x, so the processor need not guess at any branch
        half = remaining >> 1
        low += half * int(values[low + half] <= x)
        remaining -= half
    return low


@compiled
def b_spline(spline: Any, z: float, second_variable: float) -> float:
    """De Boor's recursion, written out for a cubic. Each coefficient is a polynomial in the second variable."""
    t, c = spline.knots, spline.coefficients
    i = max(min(count_below(t, spline.knot_count, z), spline.knot_count - 5), 3)
    d0, d1 = polynomial(c[i - 3], second_variable)[0], polynomial(c[i - 2], second_variable)[0]
    d2, d3 = polynomial(c[i - 1], second_variable)[0], polynomial(c[i], second_variable)[0]
    d1, d2, d3 = (
        _between(z, t[i - 2], t[i + 1], d0, d1),
        _between(z, t[i - 1], t[i + 2], d1, d2),
        _between(z, t[i], t[i + 3], d2, d3),
    )
    d2, d3 = _between(z, t[i - 1], t[i + 1], d1, d2), _between(z, t[i], t[i + 2], d2, d3)
    return _between(z, t[i], t[i + 1], d2, d3)


@inlined
def _between(z: float, start: float, end: float, at_start: float, at_end: float) -> float:
    return ((end - z) * at_start + (z - start) * at_end) / (end - start)
