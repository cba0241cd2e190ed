"""From an input pair to the state of helium-4."""

import math

from he3_backend._kernel.codes import (
    ENERGY,
    ENTROPY,
    GAS,
    LIQUID,
    OK,
    ON_SATURATION,
    PRESSURE,
    QUALITY,
    SOLID,
    TEMPERATURE,
    TOO_COLD,
    TOO_DILUTE,
    VOLUME,
)
from he3_backend._kernel.flashes.helium3.flash import pure_flash, store
from he3_backend._kernel.flashes.helium3.isobar import ideal_gas_temperature, pure_HP_PS_PU, single_phase_on_isobar
from he3_backend._kernel.flashes.helium3.isotherm import SATURATION_BAND
from he3_backend._kernel.flashes.helium3.paths import ISOBAR, Path
from he3_backend._kernel.flashes.helium3.vapour import thin_gas, thin_gas_at_density
from he3_backend._kernel.flashes.helium4.saturation import helium4_QT_PQ
from he3_backend._kernel.flashes.shared.bounds import LIMIT_SLACK, LOWEST_PRESSURE, range_status
from he3_backend._kernel.flashes.shared.gibbs_results import point_of_both, point_of_phase, write_phase
from he3_backend._kernel.flashes.shared.inputs import Inputs
from he3_backend._kernel.flashes.shared.liquid import (
    LOWEST_METASTABLE_PRESSURE,
    liquid_at_volume,
    liquid_on_isobar,
    own_liquid,
    snapped_quality,
)
from he3_backend._kernel.flashes.shared.point import failure
from he3_backend._kernel.flashes.shared.results import (
    Sides,
    evaluate_jet,
    final_status,
    phase_of,
    refuse,
    share_jet,
    write_constants,
    write_values,
)
from he3_backend._kernel.forms import HANDOVER_END_K
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.models.helium4.liquid import ROUGHNESS, cold_helium4, rough_ln_vapour_pressure
from he3_backend._kernel.models.melting import coldest_liquid, melting_pressure
from he3_backend._kernel.models.phase import Phase
from he3_backend._kernel.records.fluid import Fluid

_LN_LOWEST_PRESSURE = math.log(LOWEST_PRESSURE)


@compiled
def _store_liquid(fluid: Fluid, status: int, a: Phase, out: Sides) -> int:
    status = final_status(fluid.work, status, a.T)
    if status != OK:
        return refuse(fluid.work, failure(status, a.T, a.p))
    write_constants(out.whole, fluid.model)
    write_phase(out.whole, a, -1.0)
    out.whole.phase = phase_of(fluid.model, point_of_phase(a))
    return OK


@compiled
def _store_both(fluid: Fluid, liquid: Phase, vapour: Phase, Q: float, out: Sides) -> int:
    status = final_status(fluid.work, range_status(fluid.model, liquid.T, liquid.p), liquid.T)
    if status != OK:
        return refuse(fluid.work, failure(status, liquid.T, liquid.p))
    for side in out:
        write_constants(side, fluid.model)
    a = point_of_both(liquid, vapour, Q)
    write_values(out.whole, a.T, a.p, a.rho, a.h, a.s, Q)
    write_phase(out.liquid, liquid, 0.0)
    write_phase(out.vapour, vapour, 1.0)
    evaluate_jet(fluid.model, fluid.work, out.vapour)
    share_jet(out)
    return OK


@compiled
def helium4_PT(fluid: Fluid, T: float, p: float, out: Sides) -> int:
    imposed, excess = fluid.work.imposed_phase, math.log(p) - rough_ln_vapour_pressure(fluid.helium4, T)
    if abs(excess) < ROUGHNESS and imposed != LIQUID and imposed != GAS:
        saturated_p = helium4_QT_PQ(fluid, T, math.nan)[0].p
        excess = p / saturated_p - 1.0
        if abs(excess) < SATURATION_BAND:
            return refuse(fluid.work, failure(ON_SATURATION, T, saturated_p))
    if imposed == GAS or (excess < 0.0 and imposed != LIQUID):
        return store(fluid.model, fluid.work, thin_gas(fluid.model, fluid.work, T, p), out)
    return _store_liquid(fluid, OK, own_liquid(fluid, T, p), out)


@compiled
def helium4_DT(fluid: Fluid, T: float, rho: float, out: Sides) -> int:
    model, imposed, ln_p = fluid.model, fluid.work.imposed_phase, rough_ln_vapour_pressure(fluid.helium4, T)
    gas = math.log(rho * model.R * T) < ln_p - ROUGHNESS
    p_low, p_high = LOWEST_METASTABLE_PRESSURE, melting_pressure(model, T) * (1.0 + LIMIT_SLACK)
    if rho > model.rho_critical:  # most liquid is well clear of boiling
        status, a = liquid_at_volume(fluid, T, 1.0 / rho, math.exp(ln_p + ROUGHNESS) + 1.0, p_high)
        if status == OK:
            return _store_liquid(fluid, status, a, out)
    if gas or imposed in (LIQUID, GAS):
        gas = rho < model.rho_critical
    elif ln_p < _LN_LOWEST_PRESSURE - ROUGHNESS:
        p_low = LOWEST_PRESSURE
        if rho * own_liquid(fluid, T, p_low).v < 1.0 - 1e-13:
            return refuse(fluid.work, failure(TOO_DILUTE, T, 0.0))
    else:
        liquid, vapour = helium4_QT_PQ(fluid, T, math.nan)
        Q, p_low = snapped_quality(liquid, vapour, VOLUME, 1.0 / rho), max(liquid.p, LOWEST_PRESSURE)
        if 0.0 < Q <= 1.0 or (Q == 0.0 and liquid.p >= LOWEST_PRESSURE):
            return _store_both(fluid, liquid, vapour, Q, out)
        gas = Q > 1.0
    if gas:
        return store(model, fluid.work, thin_gas_at_density(model, fluid.work, T, rho), out)
    status, a = liquid_at_volume(fluid, T, 1.0 / rho, p_low, p_high)
    return _store_liquid(fluid, status, a, out)


@compiled
def _is_well_below_handover(fluid: Fluid, p: float, variable: int, target: float) -> bool:
    T = HANDOVER_END_K - 0.05
    g = cold_helium4(fluid.helium4, T, p)
    if variable == ENTROPY:
        return target < fluid.helium4.entropy_zero - g.T
    return target < fluid.helium4.energy_zero + g.value - T * g.T - (p * g.p if variable == ENERGY else 0.0)


@compiled
def helium4_HP_PS_PU(fluid: Fluid, p: float, variable: int, target: float, out: Sides) -> int:
    model, T_high = fluid.model, HANDOVER_END_K
    if p >= fluid.warm.p_triple:
        may_be_cold = p < melting_pressure(model, T_high)
        if not (may_be_cold and _is_well_below_handover(fluid, p, variable, target)):
            a = pure_HP_PS_PU(fluid.warm, fluid.work, p, variable, target)
            if not (may_be_cold and a.status in (TOO_COLD, SOLID)):
                return store(fluid.warm, fluid.work, a, out)
    else:
        liquid, vapour = helium4_QT_PQ(fluid, math.nan, p)
        Q, T_high = snapped_quality(liquid, vapour, variable, target), liquid.T
        if 0.0 <= Q <= 1.0:
            return _store_both(fluid, liquid, vapour, Q, out)
        if Q > 1.0:
            path = Path(ISOBAR, p, variable, target, T_high * (1.0 - LIMIT_SLACK), model.T_max, 0.0, 1.001 / vapour.v)
            T_guess = ideal_gas_temperature(model, p, variable, target) + T_high / (vapour.v * model.rho_reducing)
            return store(model, fluid.work, single_phase_on_isobar(model, fluid.work, path, T_guess), out)
    T_low = coldest_liquid(model, p * (1.0 - LIMIT_SLACK), model.T_min, T_high)
    status, found = liquid_on_isobar(fluid, p, variable, target, T_low, T_high * (1.0 + LIMIT_SLACK))
    return _store_liquid(fluid, SOLID if status == TOO_COLD and T_low > model.T_min else status, found, out)


@compiled
def helium4_flash(fluid: Fluid, given: Inputs, out: Sides) -> int:
    """By PT, DT, QT, PQ, HP, PS or PU."""
    first, a, second, b = given
    is_warm = a >= HANDOVER_END_K if first == TEMPERATURE else second >= QUALITY and a >= fluid.warm.p_triple
    if is_warm:
        return pure_flash(fluid.warm, fluid.work, given, out)
    T, p = (a, b if second == PRESSURE else 1.0) if first == TEMPERATURE else (fluid.model.T_max, a)
    status = range_status(fluid.model, T, p)
    if status == OK and first == TEMPERATURE and second >= QUALITY:
        status = TOO_DILUTE if rough_ln_vapour_pressure(fluid.helium4, T) < _LN_LOWEST_PRESSURE - ROUGHNESS else OK
    if status != OK:
        return refuse(fluid.work, failure(status, T if first == TEMPERATURE else math.nan, p))
    if second >= QUALITY:
        liquid, vapour = (
            helium4_QT_PQ(fluid, a, math.nan) if first == TEMPERATURE else helium4_QT_PQ(fluid, math.nan, a)
        )
        return _store_both(fluid, liquid, vapour, b, out)
    if first == PRESSURE:
        return helium4_HP_PS_PU(fluid, a, second, b, out)
    return helium4_PT(fluid, a, b, out) if second == PRESSURE else helium4_DT(fluid, a, b, out)
