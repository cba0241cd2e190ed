"""The one-variable factors z^n shape(z^l) that every term but the Debye one is a product of."""

import math

from he3_backend._kernel.marks import inlined
from he3_backend._kernel.maths.helmholtz_jet import ScaledSlopes
from he3_backend._kernel.records.model import Floats

# With y = z^l: 1, exp(-a y), exp(-a (y - b)²), (1 + y/a)^-b, 1/(1 + exp(a (y - 1))), (1 - exp(-y/a))^b, and
# √(a² + u²)/(1 + y/b)⁴ with u = (y - b)/(y + b)
SHAPES = ("none", "exponential", "gaussian", "rational", "fermi", "saturating", "cusp")
_NONE, _EXPONENTIAL, _GAUSSIAN, _RATIONAL, _FERMI, _SATURATING, _CUSP = range(len(SHAPES))

# Rows of a factor table. Columns of one shape are adjacent, so that it is evaluated once.
SHAPE, INNER_POWER, A, B, POWER, STARTS_SHAPE = range(6)

_LARGEST_EXPONENT = 700.0
_SATURATED = 60.0  # beyond it 1 - exp(-x) is 1 to rounding, in its third derivative too


def is_plain(power: float, shape: str, inner: float, _: float, b: float) -> bool:
    """The commonest kind of factor, which has a quicker way."""
    return shape == "rational" and power in (0, 2) and inner in (1, 2) and b in (0.5, 1, 2)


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
def _fractions(y: float, a: float) -> tuple[float, float]:
    inverse = 1.0 / (a + y)
    return a * inverse, y * inverse


@inlined
def _rational(value: float, rest: float, q: float, b: float) -> ScaledSlopes:
    return value, -b * q, -b * q * rest, -b * q * rest * (rest - q)


@inlined
def _cusp(y: float, a: float, b: float) -> ScaledSlopes:
    """A corner at y = b, rounded over a. Its curvature is a peak with no dip beside it, as the critical cv's is."""
    rest, q = _fractions(y, b)
    u, slope = q - rest, 2.0 * q * rest  # by ln y
    square = a * a + u * u
    per = slope / square
    first, second, third = u * per, (slope - u * u) * per, u * (u * u - 4.0 * slope) * per
    return (
        math.sqrt(square) * rest**4,
        first - 4.0 * q,
        second - 2.0 * first * first - 2.0 * slope,
        third - 6.0 * first * second + 8.0 * first**3 + 2.0 * u * slope,
    )


@inlined
def _shape(kind: float, y: float, a: float, b: float) -> ScaledSlopes:
    """The shape, and the first three derivatives of its logarithm by ln y."""
    if kind == _RATIONAL:
        rest, q = _fractions(y, a)
        return _rational(power(rest, b), rest, q, b)
    if kind == _EXPONENTIAL:
        return math.exp(-a * y), -a * y, -a * y, -a * y
    if kind == _GAUSSIAN:
        k = -2.0 * a * y
        return math.exp(-a * (y - b) ** 2), k * (y - b), k * (2.0 * y - b), k * (4.0 * y - b)
    if kind == _CUSP:
        return _cusp(y, a, b)
    if kind == _FERMI:
        w = a * y
        if w - a > _LARGEST_EXPONENT:
            return 0.0, 0.0, 0.0, 0.0
        growth = math.exp(w - a)
        f = 1.0 / (1.0 + growth)
        qw = growth * f * w
        return f, -qw, -qw * (1.0 + f * w), -qw * (1.0 + 3.0 * f * w + f * (2.0 * f - 1.0) * w * w)
    if kind == _SATURATING and y < _SATURATED * a:
        x = y / a
        e = x / math.expm1(x)
        e1 = e * (1.0 - x - e)
        return power(-math.expm1(-x), b), b * e, b * e1, b * (e1 * (1.0 - x - e) - e * (x + e1))
    return 1.0, 0.0, 0.0, 0.0


@inlined
def _write(values: Floats, i: int, f: float, n: float, inner: float, shape: ScaledSlopes) -> None:
    log1, log2, log3 = shape[1] * inner, shape[2] * inner * inner, shape[3] * inner * inner * inner
    # n - 1 and n - 2 come first, so that a tiny log1 survives at low density.
    slope, less1, less2 = n + log1, n - 1.0 + log1, n - 2.0 + log1
    values[0, i] = f
    values[1, i] = f * slope
    values[2, i] = f * (slope * less1 + log2)
    values[3, i] = f * (slope * less1 * less2 + 3.0 * less1 * log2 + log3)


@inlined
def _plain_factor(table: Floats, i: int, z: float) -> tuple[float, ScaledSlopes]:
    """With no branch or call, so that the processor takes several at once."""
    a, b, y = table[A, i], table[B, i], z if table[INNER_POWER, i] == 1.0 else z * z
    rest, q = _fractions(y, a)
    root = math.sqrt(rest)
    shape = _rational(root if b == 0.5 else rest if b == 1.0 else rest * rest, rest, q, b)
    return shape[0] * (1.0 if table[POWER, i] == 0.0 else z * z), shape


@inlined
def factor_values(table: Floats, plain_count: int, count: int, z: float, values: Floats) -> None:
    """Write each factor's value alone into the first row of `values`."""
    for i in range(plain_count):
        values[0, i] = _plain_factor(table, i, z)[0]
    shape = 1.0
    for i in range(plain_count, count):
        if table[STARTS_SHAPE, i]:
            shape = _shape(table[SHAPE, i], power(z, table[INNER_POWER, i]), table[A, i], table[B, i])[0]
        values[0, i] = shape * power(z, table[POWER, i])


@inlined
def evaluate_factors(table: Floats, plain_count: int, count: int, z: float, values: Floats) -> None:
    """Write each factor's `ScaledSlopes` at z into a column of `values`. The first `plain_count` are plain."""
    for i in range(plain_count):
        f, shape = _plain_factor(table, i, z)
        _write(values, i, f, table[POWER, i], table[INNER_POWER, i], shape)
    shape = 1.0, 0.0, 0.0, 0.0
    for i in range(plain_count, count):
        if table[STARTS_SHAPE, i]:
            shape = _shape(table[SHAPE, i], power(z, table[INNER_POWER, i]), table[A, i], table[B, i])
        _write(values, i, shape[0] * power(z, table[POWER, i]), table[POWER, i], table[INNER_POWER, i], shape)
