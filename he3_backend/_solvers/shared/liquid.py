"""Finds a liquid that is given by its Gibbs energy: from its volume, or along an isobar."""

import math
from collections.abc import Callable
from typing import Any

from he3_backend._jit import compiled, named
from he3_backend._models.layout import Model
from he3_backend._models.melting import melting_pressure
from he3_backend._models.phase import Phase
from he3_backend._solvers.shared.codes import ENERGY, ENTROPY, OK, TOO_COLD, TOO_DENSE, TOO_HOT, UNSTABLE, VOLUME
from he3_backend._solvers.shared.gibbs_results import value_of_phase
from he3_backend._solvers.shared.stepping import MAX_ITERATIONS, advance, found_root, start_search

LOWEST_METASTABLE_PRESSURE = -5e4
LiquidAt = Callable[[Any, float, float], Phase]  # of a context, T and p


@compiled
def energy_rounding(a: Phase, variable: int) -> float:
    """Helium-4's zeros lie far from its cold liquid's values, so rounding is theirs."""
    entropy = abs(a.s) + 15.0
    return 2e-15 * (entropy if variable == ENTROPY else abs(a.g) + 40.0 + a.T * entropy + a.p * a.v)


@compiled
def side_of_boiling(liquid: Phase, variable: int, target: float) -> int:
    """-1 if the target is a liquid's, 0 if it is within rounding of this boiling liquid's, and 1 if it lies beyond."""
    excess = target - value_of_phase(liquid, variable)
    drift = 1e-12 * liquid.cp * (1.0 if variable == ENTROPY else liquid.T)  # from the boiling point's own rounding
    noise = 1e-13 * liquid.v if variable == VOLUME else energy_rounding(liquid, variable) + drift
    return 0 if abs(excess) <= noise else 1 if excess > 0.0 else -1


@compiled
def snapped_quality(liquid: Phase, vapour: Phase, variable: int, target: float) -> float:
    """Of a pure fluid: -1 for the liquid, and above 1 for the gas. Within rounding of either phase it is that one."""
    low, high, side = (
        value_of_phase(liquid, variable),
        value_of_phase(vapour, variable),
        side_of_boiling(liquid, variable, target),
    )
    if abs(target - high) <= (2e-11 * high if variable == VOLUME else 100.0 * energy_rounding(vapour, variable)):
        return 1.0
    return (target - low) / (high - low) if side > 0 else float(side)


@compiled
def melting_temperature(model: Model, p: float, low: float, high: float) -> float:
    """Between temperatures over which the curve rises; an end if it lies beyond."""
    if p <= melting_pressure(model, low):
        return low
    search = start_search(math.nan, low, high)
    while not search.done:
        search = advance(search, melting_pressure(model, search.x) - p, math.nan, 1e-13)
    return search.x


def volume_solver(liquid_at: LiquidAt) -> Callable[[Any, float, float, float, float], tuple[int, Phase]]:
    def at_volume(context: Any, T: float, v: float, p_low: float, p_high: float) -> tuple[int, Phase]:
        search = start_search(p_low, p_low, p_high)
        for _ in range(MAX_ITERATIONS):
            a = liquid_at(context, T, search.x)
            shortfall = v / a.v - 1.0
            # The modulus rises about linearly with pressure, at this slope.
            step = math.expm1(-7.0 * math.log1p(shortfall)) / (7.0 * a.compressibility)
            search = advance(search, shortfall, step, 1e-9)
            if search.done or abs(shortfall) < 4e-16:
                break
        return OK if abs(shortfall) < 2e-13 else TOO_DENSE if shortfall < 0.0 else UNSTABLE, a

    return compiled(named(at_volume, f"at_volume_{liquid_at.__name__}"))


def isobar_solver(liquid_at: LiquidAt) -> Callable[[Any, float, int, float, float, float], tuple[int, Phase]]:
    def on_isobar(context: Any, p: float, variable: int, target: float, low: float, high: float) -> tuple[int, Phase]:
        search = start_search(math.log(0.6 * high), math.log(low), math.log(high))
        for _ in range(MAX_ITERATIONS):
            a = liquid_at(context, min(max(math.exp(search.x), low), high), p)
            error, noise = value_of_phase(a, variable) - target, energy_rounding(a, variable)
            slope = (
                a.cp if variable == ENTROPY else a.T * (a.cp - (p * a.v * a.expansivity if variable == ENERGY else 0.0))
            )
            search = advance(search, error, -error / slope if slope > 0.0 else math.nan, 4e-15)
            if search.done or abs(error) < 0.03 * noise:
                break
        if abs(error) <= 50.0 * noise or found_root(search):
            return OK, a
        return TOO_COLD if error > 0.0 else TOO_HOT, a

    return compiled(named(on_isobar, f"on_isobar_{liquid_at.__name__}"))
