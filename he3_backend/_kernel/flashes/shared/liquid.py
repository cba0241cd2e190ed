"""Finds a liquid that is given by its Gibbs energy: from its volume, or along an isobar."""

import math

from he3_backend._kernel.codes import ENERGY, ENTROPY, LANDAU, OK, TOO_COLD, TOO_DENSE, TOO_HOT, UNSTABLE, VOLUME
from he3_backend._kernel.flashes.shared.gibbs_results import value_of_phase
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.composition import of_fraction
from he3_backend._kernel.maths.roots import MAX_ITERATIONS, advance, found_root, start_search
from he3_backend._kernel.models.helium4.liquid import liquid_helium4
from he3_backend._kernel.models.mixture.gap import equilibrium_liquid
from he3_backend._kernel.models.phase import Phase
from he3_backend._kernel.records.fluid import Fluid

LOWEST_METASTABLE_PRESSURE = -5e4
_POWER_LAW_REACH = 1.0  # in ln T


@compiled
def energy_rounding(a: Phase, variable: int) -> float:
    """Helium-4's zeros lie far from its cold liquid's values, so rounding is theirs."""
    entropy = abs(a.s) + 15.0
    return 2e-15 * (entropy if variable == ENTROPY else abs(a.g) + 40.0 + a.T * entropy + a.p * a.v)


@compiled
def side_of_boiling(liquid: Phase, variable: int, target: float) -> int:
    """-1 if the target is a liquid's, 0 if it is within rounding of this boiling liquid's, and 1 if it lies beyond."""
    excess = target - value_of_phase(liquid, variable)
    drift = 2e-11 * liquid.cp * (1.0 if variable == ENTROPY else liquid.T)  # from the stored tie lines' boiling point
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
def own_liquid(fluid: Fluid, T: float, p: float) -> Phase:
    """Of helium-4, or of the mixture at its overall composition."""
    if fluid.kind == LANDAU:
        return liquid_helium4(fluid.helium4, fluid.model, fluid.work, T, p, 0.0)
    return equilibrium_liquid(fluid, T, p, of_fraction(fluid.blend.z), False)


@compiled
def liquid_at_volume(fluid: Fluid, T: float, v: float, p_low: float, p_high: float) -> tuple[int, Phase]:
    search = start_search(fluid.work.probed_p if fluid.work.is_probing else p_low, p_low, p_high)
    for _ in range(MAX_ITERATIONS):
        a = own_liquid(fluid, T, search.x)
        shortfall = v / a.v - 1.0
        # The modulus rises about linearly with pressure, at this slope.
        step = math.expm1(-7.0 * math.log1p(shortfall)) / (7.0 * a.compressibility)
        search = advance(search, shortfall, step, 1e-9)
        if search.done or abs(shortfall) < 1e-15:
            break
    fluid.work.probed_p = a.p
    return OK if abs(shortfall) < 2e-13 else TOO_DENSE if shortfall < 0.0 else UNSTABLE, a


@compiled
def liquid_on_isobar(
    fluid: Fluid, p: float, variable: int, target: float, low: float, high: float
) -> tuple[int, Phase]:
    search = start_search(math.log(0.6 * high), math.log(low), math.log(high))
    last_slope = math.nan
    for _ in range(MAX_ITERATIONS):
        a = own_liquid(fluid, min(max(math.exp(search.x), low), high), p)
        error, noise = value_of_phase(a, variable) - target, energy_rounding(a, variable)
        slope = a.cp if variable == ENTROPY else a.T * (a.cp - (p * a.v * a.expansivity if variable == ENERGY else 0.0))
        # The step takes the variable for a power of T: at first that of a heat capacity which goes as T, as a cold
        # liquid's does, and then the one that the last two slopes show.
        step, order = -error / slope if slope > 0.0 else math.nan, 1.0 if variable == ENTROPY else 2.0
        if slope > 0.0 and last_slope > 0.0 and search.last_step < _POWER_LAW_REACH:
            order = min(max(math.log(slope / last_slope) / (search.x - search.previous_x), 0.3), 8.0)
        last_slope = slope
        search = advance(search, error, math.log1p(max(order * step, -0.95)) / order if slope > 0.0 else step, 2e-14)
        if search.done or abs(error) < 0.03 * noise:
            break
    if abs(error) <= 50.0 * noise or found_root(search):
        return OK, a
    return TOO_COLD if error > 0.0 else TOO_HOT, a
