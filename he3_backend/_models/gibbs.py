"""A function of temperature, pressure and composition, carried with its derivatives to second order."""

import math
from typing import Any, NamedTuple, TypeAlias

from he3_backend._jit import compiled, inlined, with_operators
from he3_backend._models.layout import Floats
from he3_backend._models.phase import Composition, Phase

Real: TypeAlias = Any  # a float; in Python also an array
Derivatives = tuple[float, float, float]  # of a function of one variable


@with_operators
class Gibbs(NamedTuple):
    """Each letter is one derivative; `x` is by the logit, so that they stay finite in the purest phase."""

    value: Real
    T: Real
    p: Real
    x: Real
    TT: Real
    Tp: Real
    Tx: Real
    pp: Real
    px: Real
    xx: Real

    def __add__(self, other: "Gibbs") -> "Gibbs":  # type: ignore[override]
        return add_scaled(self, 1.0, other)

    def __sub__(self, other: "Gibbs") -> "Gibbs":
        return add_scaled(self, -1.0, other)

    def __mul__(self, other: "Gibbs") -> "Gibbs":  # type: ignore[override]
        return _product(self, other)

    def __truediv__(self, other: "Gibbs") -> "Gibbs":
        inverse = 1.0 / other.value
        return self * chain((inverse, -inverse * inverse, 2.0 * inverse**3), other)


@inlined
def add_scaled(a: Gibbs, k: float, b: Gibbs) -> Gibbs:
    return Gibbs(
        a.value + k * b.value,
        a.T + k * b.T,
        a.p + k * b.p,
        a.x + k * b.x,
        a.TT + k * b.TT,
        a.Tp + k * b.Tp,
        a.Tx + k * b.Tx,
        a.pp + k * b.pp,
        a.px + k * b.px,
        a.xx + k * b.xx,
    )


@inlined
def _product(a: Gibbs, b: Gibbs) -> Gibbs:
    return Gibbs(
        a.value * b.value,
        a.T * b.value + a.value * b.T,
        a.p * b.value + a.value * b.p,
        a.x * b.value + a.value * b.x,
        a.TT * b.value + 2.0 * a.T * b.T + a.value * b.TT,
        a.Tp * b.value + a.T * b.p + a.p * b.T + a.value * b.Tp,
        a.Tx * b.value + a.T * b.x + a.x * b.T + a.value * b.Tx,
        a.pp * b.value + 2.0 * a.p * b.p + a.value * b.pp,
        a.px * b.value + a.p * b.x + a.x * b.p + a.value * b.px,
        a.xx * b.value + 2.0 * a.x * b.x + a.value * b.xx,
    )


@inlined
def chain(f: Derivatives, a: Gibbs) -> Gibbs:
    """f(a), from f's own derivatives there."""
    return Gibbs(
        f[0],
        f[1] * a.T,
        f[1] * a.p,
        f[1] * a.x,
        f[1] * a.TT + f[2] * a.T * a.T,
        f[1] * a.Tp + f[2] * a.T * a.p,
        f[1] * a.Tx + f[2] * a.T * a.x,
        f[1] * a.pp + f[2] * a.p * a.p,
        f[1] * a.px + f[2] * a.p * a.x,
        f[1] * a.xx + f[2] * a.x * a.x,
    )


@inlined
def of_temperature(f: Derivatives) -> Gibbs:
    return Gibbs(f[0], f[1], 0.0, 0.0, f[2], 0.0, 0.0, 0.0, 0.0, 0.0)


@inlined
def of_pressure(f: Derivatives) -> Gibbs:
    return Gibbs(f[0], 0.0, f[1], 0.0, 0.0, 0.0, 0.0, f[2], 0.0, 0.0)


@inlined
def of_composition(f: Derivatives, c: Composition) -> Gibbs:
    """From derivatives by the mole fraction."""
    slope = c.x * c.rest
    return Gibbs(f[0], 0.0, 0.0, f[1] * slope, 0.0, 0.0, 0.0, 0.0, 0.0, slope * (f[2] * slope + f[1] * (c.rest - c.x)))


@inlined
def constant(value: float) -> Gibbs:
    return of_temperature((value, 0.0, 0.0))


@inlined
def scaled(a: Gibbs, k: float) -> Gibbs:
    return chain((k * a.value, k, 0.0), a)


@inlined
def exp(a: Gibbs) -> Gibbs:
    value = math.exp(a.value)
    return chain((value, value, value), a)


@inlined
def log(a: Gibbs) -> Gibbs:
    inverse = 1.0 / a.value
    return chain((math.log(a.value), inverse, -inverse * inverse), a)


@inlined
def composed(f: Derivatives, inner: Derivatives) -> Derivatives:
    return f[0], f[1] * inner[1], f[1] * inner[2] + f[2] * inner[1] * inner[1]


@inlined
def times(f: Derivatives, g: Derivatives) -> Derivatives:
    return f[0] * g[0], f[1] * g[0] + f[0] * g[1], f[2] * g[0] + 2.0 * f[1] * g[1] + f[0] * g[2]


@inlined
def polynomial(coefficients: Floats, z: float) -> Derivatives:
    """In ascending powers."""
    value, slope, bend = 0.0, 0.0, 0.0
    for k in range(len(coefficients) - 1, -1, -1):
        value, slope, bend = value * z + coefficients[k], slope * z + value, bend * z + 2.0 * slope
    return value, slope, bend


@inlined
def next_chebyshev(now: Derivatives, before: Derivatives, z: float) -> Derivatives:
    """Start from (1, 0, 0), with (z, 1, 0) before it."""
    return (
        2.0 * z * now[0] - before[0],
        2.0 * (z * now[1] + now[0]) - before[1],
        2.0 * (z * now[2] + 2.0 * now[1]) - before[2],
    )


@inlined
def chebyshev(coefficients: Floats, z: float) -> Derivatives:
    value, slope, bend = 0.0, 0.0, 0.0
    now, before = (1.0, 0.0, 0.0), (z, 1.0, 0.0)
    for k in range(len(coefficients)):
        c = coefficients[k]
        value, slope, bend = value + c * now[0], slope + c * now[1], bend + c * now[2]
        now, before = next_chebyshev(now, before, z), now
    return value, slope, bend


@inlined
def stretched(value: float, scale: float, top: float) -> Derivatives:
    """ln(1 + value/scale), brought to run from -1 at zero to 1 at `top`."""
    size, inverse = 2.0 / math.log1p(top / scale), 1.0 / (scale + value)
    return size * math.log1p(value / scale) - 1.0, size * inverse, -size * inverse * inverse


@inlined
def smooth_step(a: Gibbs) -> Gibbs:
    """From 0 at a = 0 to 1 at a = 1, with three derivatives that vanish at both."""
    u = min(max(a.value, 0.0), 1.0)
    bump = u * (1.0 - u)
    return chain(
        (u**4 * (35.0 + u * (-84.0 + u * (70.0 - 20.0 * u))), 140.0 * bump**3, 420.0 * bump**2 * (1.0 - 2.0 * u)), a
    )


@compiled
def phase_of_gibbs(g: Gibbs, T: float, p: float, c: Composition) -> Phase:
    per_x = 1.0 / (c.x * c.rest) if c.x * c.rest > 0.0 else math.inf  # a pure fluid's slopes by x come out NaN
    by_logit = (g.xx - (c.rest - c.x) * g.x) * per_x
    return Phase(
        T,
        p,
        c,
        g.value,
        -g.T,
        g.p,
        -T * g.TT,
        g.Tp / g.p,
        -g.pp / g.p,
        g.x * per_x,
        g.Tx * per_x,
        g.px * per_x,
        by_logit,
    )


@compiled
def gibbs_of_phase(a: Phase) -> Gibbs:
    slope = a.c.x * a.c.rest
    return Gibbs(
        a.g,
        -a.s,
        a.v,
        a.exchange * slope,
        -a.cp / a.T,
        a.v * a.expansivity,
        a.exchange_by_T * slope,
        -a.v * a.compressibility,
        a.exchange_by_p * slope,
        slope * (a.exchange_by_logit + (a.c.rest - a.c.x) * a.exchange),
    )
