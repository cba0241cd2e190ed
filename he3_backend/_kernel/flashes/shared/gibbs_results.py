"""Stores a liquid that a Gibbs energy gave as a Helmholtz equation's would be, so that every identity serves both."""

import math

from he3_backend._kernel.codes import ENTHALPY, ENTROPY, OK, VOLUME
from he3_backend._kernel.flashes.shared.point import Point, two_phase
from he3_backend._kernel.flashes.shared.results import write_values
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.maths.helmholtz_jet import Jet, write_jet
from he3_backend._kernel.models.phase import Phase
from he3_backend._kernel.records.state import Result


@inlined
def value_of_phase(a: Phase, variable: int) -> float:
    """VOLUME, ENTHALPY, ENTROPY or ENERGY."""
    if variable in (VOLUME, ENTROPY):
        return a.v if variable == VOLUME else a.s
    return a.g + a.T * a.s - (0.0 if variable == ENTHALPY else a.p * a.v)


@inlined
def helmholtz_slopes(a: Phase) -> tuple[float, float, float]:
    """cv, (T/rho) ∂p/∂T and ∂p/∂rho."""
    stiffness = a.v / a.compressibility
    thermal = a.T * a.expansivity * stiffness
    return a.cp - thermal * a.expansivity, thermal, stiffness


@compiled
def point_of_phase(a: Phase) -> Point:
    cv, thermal, stiffness = helmholtz_slopes(a)
    return Point(OK, a.T, a.p, 1.0 / a.v, a.g + a.T * a.s, a.s, -1.0, cv, thermal, stiffness, math.nan)


@compiled
def point_of_both(liquid: Phase, vapour: Phase, Q: float) -> Point:
    rest = 1.0 - Q
    h = rest * value_of_phase(liquid, ENTHALPY) + Q * value_of_phase(vapour, ENTHALPY)
    return two_phase(liquid.T, liquid.p, 1.0 / (rest * liquid.v + Q * vapour.v), h, rest * liquid.s + Q * vapour.s, Q)


@compiled
def write_phase(out: Result, a: Phase, Q: float) -> None:
    """The constants must be there already. The third derivatives are left NaN, for outputs/jets.py."""
    T, R, spacing = a.T, out.R, -math.log(a.v) - 1.5 * math.log(a.T)
    write_values(out, T, a.p, 1.0 / a.v, a.g + T * a.s, a.s, Q)
    cv, thermal, stiffness = helmholtz_slopes(a)
    value = a.g - a.p * a.v - out.ideal_energy - T * (R * spacing - out.ideal_entropy)
    d, t = a.p * a.v - R * T, T * (out.ideal_entropy + R * (1.5 - spacing) - a.s)
    unknown = math.nan
    write_jet(
        out.r,
        Jet(
            value,
            d,
            stiffness - R * T - 2.0 * d,
            unknown,
            t,
            thermal - R * T,
            unknown,
            T * (1.5 * R - cv),
            unknown,
            unknown,
        ),
    )
    out.has_jet, out.logit = 1.0, a.c.logit
