"""The one-variable factors z^n shape(z^l) that every term but the Debye one is a product of."""

import math
from typing import TypeAlias

from he3_backend._jit import inlined
from he3_backend._models.layout import Floats

# f, z f', z² f'', z³ f'''
Derivatives: TypeAlias = tuple[float, float, float, float]

# With y = z^l: 1, exp(-a y), exp(-a (y - b)²), (1 + y/a)^-b, 1/(1 + exp(a (y - 1))), (1 - exp(-y/a))^b
SHAPES = ("none", "exponential", "gaussian", "rational", "fermi", "saturating")
_NONE, _EXPONENTIAL, _GAUSSIAN, _RATIONAL, _FERMI, _SATURATING = range(len(SHAPES))

# Columns of a factor table. Rows of one shape are adjacent, so that it is evaluated once.
SHAPE, INNER_POWER, A, B, POWER, STARTS_SHAPE = range(6)

_LARGEST_EXPONENT = 700.0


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
def _shape(kind: float, y: float, a: float, b: float) -> Derivatives:
    """The shape, and the first three derivatives of its logarithm by ln y."""
    if kind == _RATIONAL:
        inverse = 1.0 / (a + y)
        rest, q = a * inverse, y * inverse
        return power(rest, b), -b * q, -b * q * rest, -b * q * rest * (rest - q)
    if kind == _EXPONENTIAL:
        return math.exp(-a * y), -a * y, -a * y, -a * y
    if kind == _GAUSSIAN:
        k = -2.0 * a * y
        return math.exp(-a * (y - b) ** 2), k * (y - b), k * (2.0 * y - b), k * (4.0 * y - b)
    if kind == _FERMI:
        w = a * y
        if w - a > _LARGEST_EXPONENT:
            return 0.0, 0.0, 0.0, 0.0
        growth = math.exp(w - a)
        f = 1.0 / (1.0 + growth)
        qw = growth * f * w
        return f, -qw, -qw * (1.0 + f * w), -qw * (1.0 + 3.0 * f * w + f * (2.0 * f - 1.0) * w * w)
    if kind == _SATURATING:
        x = min(y / a, _LARGEST_EXPONENT)
        e = x / math.expm1(x)
        e1 = e * (1.0 - x - e)
        return power(-math.expm1(-x), b), b * e, b * e1, b * (e1 * (1.0 - x - e) - e * (x + e1))
    return 1.0, 0.0, 0.0, 0.0


@inlined
def factor_values(table: Floats, count: int, z: float, values: Floats) -> None:
    """Write each factor's value alone into the first column of `values`."""
    shape = 1.0
    for i in range(count):
        if table[i, STARTS_SHAPE]:
            shape = _shape(table[i, SHAPE], power(z, table[i, INNER_POWER]), table[i, A], table[i, B])[0]
        values[i, 0] = shape * power(z, table[i, POWER])


@inlined
def evaluate_factors(table: Floats, count: int, z: float, values: Floats) -> None:
    """Write each factor's `Derivatives` at z into a row of `values`."""
    shape, log1, log2, log3 = 1.0, 0.0, 0.0, 0.0
    for i in range(count):
        if table[i, STARTS_SHAPE]:
            inner = table[i, INNER_POWER]
            shape, log1, log2, log3 = _shape(table[i, SHAPE], power(z, inner), table[i, A], table[i, B])
            log1 *= inner
            log2 *= inner * inner
            log3 *= inner * inner * inner
        n = table[i, POWER]
        f = shape * power(z, n)
        # n - 1 and n - 2 come first, so that a tiny log1 survives at low density.
        slope, less1, less2 = n + log1, n - 1.0 + log1, n - 2.0 + log1
        values[i, 0] = f
        values[i, 1] = f * slope
        values[i, 2] = f * (slope * less1 + log2)
        values[i, 3] = f * (slope * less1 * less2 + 3.0 * less1 * log2 + log3)
