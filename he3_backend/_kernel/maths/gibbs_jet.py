"""A function of temperature, pressure and composition, carried with its derivatives to second order."""

import math
from typing import Any, NamedTuple, TypeAlias

from he3_backend._kernel.marks import inlined, with_operators
from he3_backend._kernel.maths.composition import Composition
from he3_backend._kernel.maths.series import Slopes

Real: TypeAlias = Any  # a float; in Python also an array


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
def chain(f: Slopes, a: Gibbs) -> Gibbs:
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
def of_temperature(f: Slopes) -> Gibbs:
    return Gibbs(f[0], f[1], 0.0, 0.0, f[2], 0.0, 0.0, 0.0, 0.0, 0.0)


@inlined
def of_zeros(energy: float, entropy: float, T: float) -> Gibbs:
    """What a shift of the zeros of energy and entropy adds."""
    return of_temperature((energy - T * entropy, -entropy, 0.0))


@inlined
def of_pressure(f: Slopes) -> Gibbs:
    return Gibbs(f[0], 0.0, f[1], 0.0, 0.0, 0.0, 0.0, f[2], 0.0, 0.0)


@inlined
def of_composition(f: Slopes, c: Composition) -> Gibbs:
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
def smooth_step(a: Gibbs) -> Gibbs:
    """From 0 at a = 0 to 1 at a = 1, with three derivatives that vanish at both."""
    u = min(max(a.value, 0.0), 1.0)
    bump = u * (1.0 - u)
    return chain(
        (u**4 * (35.0 + u * (-84.0 + u * (70.0 - 20.0 * u))), 140.0 * bump**3, 420.0 * bump**2 * (1.0 - 2.0 * u)), a
    )


@inlined
def rounded_ramp(z: float, width: float) -> Slopes:
    """max(z, 0), with its corner rounded by a parabola within that width of 0."""
    if abs(z) >= width:
        return (z, 1.0, 0.0) if z > 0.0 else (0.0, 0.0, 0.0)
    return (z + width) ** 2 / (4.0 * width), 0.5 * (1.0 + z / width), 0.5 / width
