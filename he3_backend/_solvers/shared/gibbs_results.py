"""Stores a liquid that a Gibbs energy gave as a Helmholtz equation's would be, so that every identity serves both."""

import math
from collections.abc import Callable
from typing import Any

from he3_backend._jit import compiled, inlined, named
from he3_backend._models.jet import Jet, copy_jet, write_jet
from he3_backend._models.layout import Result
from he3_backend._models.phase import Phase
from he3_backend._solvers.shared.codes import ENTHALPY, ENTROPY, OK, VOLUME
from he3_backend._solvers.shared.point import Point, two_phase
from he3_backend._solvers.shared.results import Sides, write_values

_T_STEP, _P_STEP = 2e-6, 20.0  # relative, and in Pa


@inlined
def value_of_phase(a: Phase, variable: int) -> float:
    """VOLUME, ENTHALPY, ENTROPY or ENERGY."""
    if variable in (VOLUME, ENTROPY):
        return a.v if variable == VOLUME else a.s
    return a.g + a.T * a.s - (0.0 if variable == ENTHALPY else a.p * a.v)


@inlined
def _slopes(a: Phase) -> tuple[float, float, float]:
    """cv, (T/rho) ∂p/∂T and ∂p/∂rho."""
    stiffness = a.v / a.compressibility
    thermal = a.T * a.expansivity * stiffness
    return a.cp - thermal * a.expansivity, thermal, stiffness


@compiled
def point_of_phase(a: Phase) -> Point:
    cv, thermal, stiffness = _slopes(a)
    return Point(OK, a.T, a.p, 1.0 / a.v, a.g + a.T * a.s, a.s, -1.0, cv, thermal, stiffness, math.nan)


@compiled
def point_of_both(liquid: Phase, vapour: Phase, Q: float) -> Point:
    rest = 1.0 - Q
    h = rest * value_of_phase(liquid, ENTHALPY) + Q * value_of_phase(vapour, ENTHALPY)
    return two_phase(liquid.T, liquid.p, 1.0 / (rest * liquid.v + Q * vapour.v), h, rest * liquid.s + Q * vapour.s, Q)


@compiled
def write_phase(out: Result, a: Phase, Q: float) -> None:
    """The constants must be there already. The third derivatives are left NaN, for `third_order_adder`."""
    T, R, spacing = a.T, out.R, -math.log(a.v) - 1.5 * math.log(a.T)
    write_values(out, T, a.p, 1.0 / a.v, a.g + T * a.s, a.s, Q)
    cv, thermal, stiffness = _slopes(a)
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


def third_order_adder(liquid_at: Callable[[Any, Result, float, float], Phase]) -> Callable[[Any, Sides], None]:
    """By central differences. liquid_at(context, result, T, p) is that result's liquid at another T and p."""

    def add(context: Any, out: Sides) -> None:
        a = out.whole if out.whole.Q < 0.0 else out.liquid
        if not (out.whole.T > 0.0 and math.isnan(a.r.ddd)):
            return
        by_T, by_p = (0.0, 0.0, 0.0), (0.0, 0.0, 0.0)  # of `_slopes`; the first by ln T
        for sign in (-0.5, 0.5):
            warm = _slopes(liquid_at(context, a, a.T * (1.0 + sign * _T_STEP), a.p))
            dense = _slopes(liquid_at(context, a, a.T, a.p + sign * _P_STEP))
            k, j = 2.0 * sign / _T_STEP, 2.0 * sign / _P_STEP
            by_T = by_T[0] + k * warm[0], by_T[1] + k * warm[1], by_T[2] + k * warm[2]
            by_p = by_p[0] + j * dense[0], by_p[1] + j * dense[1], by_p[2] + j * dense[2]
        r, RT = a.r, a.R * a.T
        heating = a.rho * (RT + r.dt)  # ∂p/∂ln T at constant density
        r.ddd = a.rho * (RT + 2.0 * r.d + r.dd) * by_p[2] - 2.0 * r.d - 4.0 * r.dd
        r.ddt = by_T[2] + heating * by_p[2] - RT - 2.0 * r.dt
        r.dtt = by_T[1] + heating * by_p[1] - RT - r.dt
        r.ttt = -r.tt - a.T * (by_T[0] + heating * by_p[0])
        if 0.0 <= out.whole.Q < 1.0:
            copy_jet(out.whole.r, r)

    return compiled(named(add, f"third_order_{liquid_at.__name__}"))
