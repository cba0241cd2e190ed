"""The cold mixture with its vapour by Newton's method, which falls back on the bracketed search of boiling.py."""

import math

from he3_backend._kernel.codes import ENTHALPY, ENTROPY, PRESSURE, QUALITY, VOLUME
from he3_backend._kernel.flashes.helium3.saturation import coexistence, saturation_temperature
from he3_backend._kernel.flashes.mixture.boiling import (
    Both,
    bubble_point,
    bubble_point_within,
    equilibrium_row,
    liquid_logit_at,
    quality,
    refined_bubble_point,
    through,
    vapour_near,
)
from he3_backend._kernel.flashes.mixture.tie_lines import Tie
from he3_backend._kernel.flashes.shared.gibbs_results import value_of_phase
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.composition import Composition, excess_over, of_fraction, of_logit
from he3_backend._kernel.models.helium4.liquid import rough_boiling_point, rough_ln_vapour_pressure
from he3_backend._kernel.models.mixture.gap import equilibrium_liquid
from he3_backend._kernel.models.phase import Phase, changes
from he3_backend._kernel.records.fluid import Fluid

_NEWTON_FROM_K, _NEWTON_TO_LOGIT = 0.35, 12.0
_CLIFF = 5e-3
_ROUGH, _PLAIN_QUALITY = 0.02, 0.01
_TRACE = 1e-3  # of either phase; with less, Q is left to the bracketed search


@compiled
def _rough_ln_volatility(T: float) -> float:
    return 4.7 / T - 0.3


@compiled
def _rough_start(fluid: Fluid, T: float, p: float, z: Composition, Q: float) -> tuple[float, float, float]:
    """T, p and the logarithm of the relative volatility, by Raoult's law, from whichever of T and p is not NaN."""
    cold = fluid.tables.cold
    if math.isnan(T):
        T3, T4 = saturation_temperature(cold.helium3, p), rough_boiling_point(cold.helium4, math.log(p))
        T = T3 + (T4 - T3) * z.rest ** (2.0 - 1.6 * Q)
        return T, p, _rough_ln_volatility(T)
    x = of_logit(liquid_logit_at(z, Q, _rough_ln_volatility(T)))
    p = x.x * coexistence(cold.helium3, T).p + x.rest * math.exp(rough_ln_vapour_pressure(cold.helium4, T))
    return T, p, _rough_ln_volatility(T)


@compiled
def _change(a: Phase, variable: int, by_pressure: bool, step: float, logit_step: float) -> float:
    """Of a phase's v, s, h or u, with a step in ln T along an isobar or in ln p along an isotherm."""
    ln_T_step, ln_p_step = (step, 0.0) if by_pressure else (0.0, step)
    v, s = changes(a, ln_T_step, ln_p_step, logit_step)
    if variable in (VOLUME, ENTROPY):
        return v if variable == VOLUME else s
    return (
        a.T * s
        + a.exchange * a.c.x * a.c.rest * logit_step
        + (a.v * a.p * ln_p_step if variable == ENTHALPY else -a.p * v)
    )


@compiled
def _newton_steps(
    a: Phase, b: Phase, by_pressure: bool, z: Composition, Q: float, Q_step: float
) -> tuple[float, float, float]:
    """Towards equilibrium at Q + Q_step: of the logarithm of T or p, and of both logits."""
    x, y = a.c, b.c
    # With the first eliminated, the vapour's step is linear in the liquid's.
    gap, (by_T, by_p, by_logit) = excess_over(y, x), equilibrium_row(a, a, b)
    weight, off_tangent = by_T if by_pressure else by_p, a.g + gap * a.exchange - b.g
    drift = a.T * (a.exchange_by_T - b.exchange_by_T) if by_pressure else a.p * (a.exchange_by_p - b.exchange_by_p)
    offset = (a.exchange - b.exchange - drift * off_tangent / weight) / b.exchange_by_logit
    slope = (a.exchange_by_logit - drift * by_logit / weight) / b.exchange_by_logit
    in_liquid, in_vapour = (1.0 - Q) * x.x * x.rest, Q * y.x * y.rest
    surplus = (1.0 - Q) * excess_over(x, z) + Q * excess_over(y, z) + gap * Q_step
    liquid_step = -(surplus + in_vapour * offset) / (in_liquid + in_vapour * slope)
    return -(off_tangent + by_logit * liquid_step) / weight, liquid_step, offset + slope * liquid_step


@compiled
def _miss(
    a: Phase, b: Phase, by_pressure: bool, z: Composition, Q: float, Q_step: float, goal: tuple[int, float]
) -> float:
    """How far from its target the variable would be after those steps, to first order."""
    variable, target = goal
    step, liquid_step, vapour_step = _newton_steps(a, b, by_pressure, z, Q, Q_step)
    if variable == PRESSURE:
        return math.log(a.p / target) + step
    low, high = value_of_phase(a, variable), value_of_phase(b, variable)
    change = (1.0 - Q) * _change(a, variable, by_pressure, step, liquid_step) + (high - low) * Q_step
    change += Q * _change(b, variable, by_pressure, step, vapour_step)
    now = (1.0 - Q) * low + Q * high
    return math.log(now / target) + change / now if variable == VOLUME else now - target + change


@compiled
def _by_newton(
    fluid: Fluid,
    by_pressure: bool,
    start: tuple[float, float, float],
    z: Composition,
    Q: float,
    goal: tuple[int, float],
) -> tuple[bool, Phase, Phase]:
    """Both compositions, the other of T and p, and Q unless it is the goal: several times faster than a bracketed
    search, where it converges.
    """
    (T, p, ln_volatility), Z, size = start, 1.0, math.inf
    liquid_logit = liquid_logit_at(z, Q, ln_volatility)
    vapour_logit = liquid_logit + ln_volatility
    for _ in range(12):
        a = equilibrium_liquid(fluid, T, p, of_logit(liquid_logit), True)
        b, Z = vapour_near(fluid, T, p, of_logit(vapour_logit), Z)
        if not size > 5e-8 or (goal[0] != QUALITY and not _TRACE < Q < 1.0 - _TRACE):
            break
        Q_step = 0.0
        if goal[0] != QUALITY:  # the miss is linear in this step
            miss = _miss(a, b, by_pressure, z, Q, 0.0, goal)
            Q_step = miss / (miss - _miss(a, b, by_pressure, z, Q, 1.0, goal))
        step, liquid_step, vapour_step = _newton_steps(a, b, by_pressure, z, Q, Q_step)
        room = Q if Q_step < 0.0 else 1.0 - Q
        size = max(abs(liquid_step), abs(vapour_step), abs(step) * (5.0 if by_pressure else 2.0))
        size = max(size, 1.1 * abs(Q_step) / room) if Q_step else size
        share = 1.0 / max(size, 1.0)
        liquid_logit, vapour_logit = liquid_logit + share * liquid_step, vapour_logit + share * vapour_step
        T, p = (T * math.exp(share * step), p) if by_pressure else (T, p * math.exp(share * step))
        Q += share * Q_step
    is_found = size <= 5e-8 and excess_over(b.c, a.c) > 0.0 and a.v < 0.2 * b.v and not fluid.work.gave_up
    fluid.work.gave_up = 0  # the safe way starts afresh
    return is_found, a, b


@compiled
def _suits_newton(T: float, z: Composition) -> bool:
    return T > _NEWTON_FROM_K and abs(z.logit) < _NEWTON_TO_LOGIT


@compiled
def _beyond_bubble_point(
    fluid: Fluid, by_pressure: bool, a: Phase, b: Phase, z: Composition, variable: int, target: float
) -> tuple[bool, Phase, Phase]:
    """Whether Newton's method finds the two phases that have the target, starting from the bubble point (a, b)."""
    if variable == PRESSURE:  # by Raoult's law
        solvent = a.p * b.c.rest
        x = of_fraction(z.x * (target - solvent) / (a.p - solvent))
        Q = excess_over(z, x) / (1.0 - solvent / target - x.x) if x.x > 0.0 else math.nan
    else:
        Q = quality(fluid, a, b, z, variable, target)
        # That is too high, as the pressure falls or the temperature rises while it boils.
        Q /= 1.0 + Q * (2.0 / (1.0 + z.x) if variable == VOLUME else 0.8 * z.rest)
    if _suits_newton(a.T, z) and not fluid.work.gave_up and _TRACE < Q < 1.0 - _TRACE:
        start = _rough_start(fluid, math.nan if by_pressure else a.T, a.p, z, Q)
        if variable == PRESSURE:
            start = a.T, target, math.log((target - solvent) / solvent) - x.logit
        found, liquid, vapour = _by_newton(fluid, by_pressure, start, z, Q, (variable, target))
        # Where the last of the helium-3 evaporates from a cold liquid, only the bracketed search keeps every digit.
        is_at_cliff = liquid.c.x + vapour.c.rest < _CLIFF
        imbalance = quality(fluid, liquid, vapour, z, variable, target) - quality(
            fluid, liquid, vapour, z, PRESSURE, 0.0
        )
        return found and not is_at_cliff and abs(imbalance) < 1e-12, liquid, vapour
    return False, a, b


@compiled
def boil_to(fluid: Fluid, by_pressure: bool, a: Phase, b: Phase, z: Composition, variable: int, target: float) -> Both:
    """As `through`, but by Newton's method if that works."""
    found, liquid, vapour = _beyond_bubble_point(fluid, by_pressure, a, b, z, variable, target)
    return (liquid, vapour) if found else through(fluid, by_pressure, a, b, z, variable, target)


@compiled
def boiling_or_bubble_point(
    fluid: Fluid, T: float, p: float, z: Composition, variable: int, target: float
) -> tuple[bool, Phase, Phase]:
    """True and the two phases that have the target, if it plainly boils. Otherwise False and the bubble point.

    At whichever of T and p is not NaN. A rough bubble point is enough to tell, and saves a third of the work.
    """
    by_pressure = math.isnan(T)
    a, b = bubble_point_within(fluid, T, p, z, _ROUGH)
    is_plain = (
        target < (1.0 - 2.0 * _ROUGH) * a.p
        if variable == PRESSURE
        else quality(fluid, a, b, z, variable, target) > _PLAIN_QUALITY
    )
    if is_plain:
        found, liquid, vapour = _beyond_bubble_point(fluid, by_pressure, a, b, z, variable, target)
        if found and _TRACE < quality(fluid, liquid, vapour, z, variable, target) < 1.0 - _TRACE:
            return True, liquid, vapour
    a, b = refined_bubble_point(fluid, by_pressure, a, b)
    return False, a, b


@compiled
def cold_mixture_QT_PQ(
    fluid: Fluid, T: float, p: float, z: Composition, variable: int, target: float, warm: Tie
) -> Both:
    """At whichever of T and p is not NaN. `warm` is the Helmholtz mixture's answer, if it had one."""
    by_pressure = math.isnan(T)
    if variable == QUALITY and target > 0.0:
        start = _rough_start(fluid, T, p, z, target)
        if abs(warm.T - T) < 0.01:
            start = T, math.exp(warm.ln_p), of_fraction(warm.y).logit - of_fraction(warm.x).logit
        if _suits_newton(start[0], z):
            found, a, b = _by_newton(fluid, by_pressure, start, z, target, (QUALITY, target))
            if found:
                return a, b
    a, b = bubble_point(fluid, T, p, z)
    return through(fluid, by_pressure, a, b, z, variable, target) if target > 0.0 else (a, b)
