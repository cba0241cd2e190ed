"""The one-variable factors z^n shape(z^l) that every term but the Debye one is a product of.

The common shapes are evaluated four at a time, and the rest one by one.
"""

import math
from typing import Any

import numpy as np

from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.maths.helmholtz_jet import ScaledSlopes
from he3_backend._kernel.maths.lanes import Lanes, exp, lanes, load, sqrt, store, transposed, where_below
from he3_backend._kernel.records.model import LANE_COUNT, WHOLE_POWERS, Floats

# With y = z^l: 1, exp(-a y), exp(-a (y - b)²), (1 + y/a)^-b, 1/(1 + exp(a (y - 1))), (1 - exp(-y/a))^b, and
# √(a² + u²)/(1 + y/b)⁴ with u = (y - b)/(y + b)
SHAPES = ("none", "exponential", "gaussian", "rational", "fermi", "saturating", "cusp")
_NONE, _EXPONENTIAL, _GAUSSIAN, _RATIONAL, _FERMI, _SATURATING, _CUSP = range(len(SHAPES))

_LARGEST_EXPONENT = 700.0
_SATURATED = 60.0  # beyond it 1 - exp(-x) is 1 to rounding, in its third derivative too
_WHOLE_COUNT = len(WHOLE_POWERS)
_NEXT: Any = tuple(
    np.uint64(k) for k in range(LANE_COUNT + 1)
)  # unsigned indices spare the test for counting from the end

# Each shape's function gives its value, and the first three derivatives of its logarithm by ln y.


def goes_in_lanes(shape: str, b: float) -> bool:
    return b in (0.5, 1, 2) if shape == "rational" else shape not in ("fermi", "saturating")


@inlined
def power(z: float, n: float) -> float:
    """z^n, without the cost of pow for the small whole powers that most terms have."""
    if n == 1.0 or n == 2.0:
        return z if n == 1.0 else z * z
    whole = int(n)
    if whole != n:
        return math.sqrt(z) if n == 0.5 else z**n
    result = 1.0
    for _ in range(abs(whole)):
        result *= z
    return result if whole >= 0 else 1.0 / result


@inlined
def _fractions(y: Any, a: Any) -> tuple[Any, Any]:
    inverse = 1.0 / (a + y)
    return a * inverse, y * inverse


@inlined
def _rational(value: Any, rest: Any, q: Any, b: Any) -> ScaledSlopes:
    slope = -1.0 * b * q
    return value, slope, slope * rest, slope * rest * (rest - q)


@inlined
def _cusp(y: Lanes, a: Lanes, b: Lanes) -> ScaledSlopes:
    """A corner at y = b, rounded over a. Its curvature is a peak with no dip beside it, as the critical cv's is."""
    rest, q = _fractions(y, b)
    u, slope = q - rest, 2.0 * q * rest  # by ln y
    square = a * a + u * u
    per = slope / square
    first, second, third = u * per, (slope - u * u) * per, u * (u * u - 4.0 * slope) * per
    return (
        sqrt(square) * (rest * rest) * (rest * rest),
        first - 4.0 * q,
        second - 2.0 * first * first - 2.0 * slope,
        third - 6.0 * first * second + 8.0 * first * first * first + 2.0 * u * slope,
    )


@inlined
def _four_shapes(shape: int, y: Lanes, a: Lanes, b: Lanes) -> ScaledSlopes:
    if shape == _EXPONENTIAL:
        exponent = -1.0 * a * y
        return exp(exponent), exponent, exponent, exponent
    if shape == _GAUSSIAN:
        k = -2.0 * a * y
        return exp(a * (b - y) * (y - b)), k * (y - b), k * (2.0 * y - b), k * (4.0 * y - b)
    if shape == _CUSP:
        return _cusp(y, a, b)
    rest, q = _fractions(y, a)  # no shape at all is packed as a rational one, with b = 0
    value = where_below(b, 1.0, where_below(b, 0.5, 1.0, sqrt(rest)), where_below(b, 2.0, rest, rest * rest))
    return _rational(value, rest, q, b)


@inlined
def _one_shape(shape: int, y: float, a: float, b: float) -> ScaledSlopes:
    if shape == _RATIONAL:
        rest, q = _fractions(y, a)
        return _rational(power(rest, b), rest, q, b)
    if shape == _FERMI:
        w = a * y
        if w - a > _LARGEST_EXPONENT:
            return 0.0, 0.0, 0.0, 0.0
        growth = math.exp(w - a)
        f = 1.0 / (1.0 + growth)
        qw = growth * f * w
        return f, -qw, -qw * (1.0 + f * w), -qw * (1.0 + 3.0 * f * w + f * (2.0 * f - 1.0) * w * w)
    if shape == _SATURATING and y < _SATURATED * a:
        x = y / a
        e = x / math.expm1(x)
        e1 = e * (1.0 - x - e)
        return power(-math.expm1(-x), b), b * e, b * e1, b * (e1 * (1.0 - x - e) - e * (x + e1))
    return 1.0, 0.0, 0.0, 0.0


@inlined
def _factor(z_to_n: Any, n: Any, inner: Any, shape: ScaledSlopes) -> ScaledSlopes:
    log1, log2, log3 = shape[1] * inner, shape[2] * inner * inner, shape[3] * inner * inner * inner
    # n - 1 and n - 2 come first, so that a tiny log1 survives at low density.
    f, slope, less1, less2 = shape[0] * z_to_n, n + log1, n - 1.0 + log1, n - 2.0 + log1
    bend = slope * less1 + log2
    return f, f * slope, f * bend, f * (slope * less1 * less2 + 3.0 * less1 * log2 + log3)


@inlined
def _set_powers(factors: Any, z: float, powers: Floats) -> None:
    square = z * z
    cube = square * z
    store(powers, 0, lanes(1.0 / z, 1.0, z, square))
    store(powers, LANE_COUNT, lanes(cube, cube * z, cube * square, cube * cube))
    if factors.odd_power_count:
        ln_z = math.log(z)
        for i in range(0, int(factors.odd_power_count), LANE_COUNT):
            store(powers, _WHOLE_COUNT + i, exp(load(factors.odd_powers, i) * ln_z))


@inlined
def _four_powers(powers: Floats, places: Any, i: int) -> Lanes:
    return lanes(
        powers[places[i]], powers[places[i + _NEXT[1]]], powers[places[i + _NEXT[2]]], powers[places[i + _NEXT[3]]]
    )


@compiled
def evaluate_factors(factors: Any, z: float, powers: Floats, slopes: Floats) -> None:
    """Write each factor's `ScaledSlopes` at z into a row of `slopes`. `powers` is scratch space."""
    _set_powers(factors, z, powers)
    i = _NEXT[0]
    while i < factors.lanes_end:
        y, z_to_n = _four_powers(powers, factors.inner_place, i), _four_powers(powers, factors.power_place, i)
        shapes = _four_shapes(factors.shape_code[i], y, load(factors.a, i), load(factors.b, i))
        rows = transposed(_factor(z_to_n, load(factors.power, i), load(factors.inner, i), shapes))
        for k in range(LANE_COUNT):
            store(slopes[i + _NEXT[k]], 0, rows[k])
        i += _NEXT[LANE_COUNT]
    for j in range(factors.lanes_end, factors.count):
        shape = _one_shape(factors.shape_code[j], powers[factors.inner_place[j]], factors.a[j], factors.b[j])
        one = _factor(powers[factors.power_place[j]], factors.power[j], factors.inner[j], shape)
        store(slopes[j], 0, lanes(one[0], one[1], one[2], one[3]))
