"""From an input pair to the state of helium-4."""

import math

from he3_backend._jit import compiled
from he3_backend._models.liquid_helium4 import HANDOVER_END_K, ROUGHNESS, cold_helium4, rough_ln_vapour_pressure
from he3_backend._models.melting import melting_pressure
from he3_backend._models.phase import Phase
from he3_backend._solvers.helium4.saturation import Landau, coexisting, helium4_liquid
from he3_backend._solvers.pure.flash import saturated, store
from he3_backend._solvers.pure.isobar import ideal_gas_temperature, isobar, single_phase_on_isobar
from he3_backend._solvers.pure.isotherm import SATURATION_BAND, density_and_temperature, pressure_and_temperature
from he3_backend._solvers.pure.paths import ISOBAR, Path
from he3_backend._solvers.pure.vapour import thin_gas, thin_gas_at_density
from he3_backend._solvers.shared.bounds import LIMIT_SLACK, LOWEST_PRESSURE, range_status
from he3_backend._solvers.shared.codes import (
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
from he3_backend._solvers.shared.gibbs_results import point_of_both, point_of_phase, write_phase
from he3_backend._solvers.shared.inputs import Inputs
from he3_backend._solvers.shared.liquid import (
    LOWEST_METASTABLE_PRESSURE,
    isobar_solver,
    melting_temperature,
    snapped_quality,
    volume_solver,
)
from he3_backend._solvers.shared.point import failure
from he3_backend._solvers.shared.results import (
    Sides,
    evaluate_jet,
    final_status,
    phase_of,
    refuse,
    share_jet,
    write_constants,
    write_values,
)

_LN_LOWEST_PRESSURE = math.log(LOWEST_PRESSURE)
_liquid_at_volume, _liquid_on_isobar = volume_solver(helium4_liquid), isobar_solver(helium4_liquid)


@compiled
def _store_liquid(he: Landau, status: int, a: Phase, out: Sides) -> int:
    status = final_status(he.work, status, a.T)
    if status != OK:
        return refuse(he.work, failure(status, a.T, a.p))
    write_constants(out.whole, he.model)
    write_phase(out.whole, a, -1.0)
    out.whole.phase = phase_of(he.model, point_of_phase(a))
    return OK


@compiled
def _store_both(he: Landau, liquid: Phase, vapour: Phase, Q: float, out: Sides) -> int:
    status = final_status(he.work, range_status(he.model, liquid.T, liquid.p), liquid.T)
    if status != OK:
        return refuse(he.work, failure(status, liquid.T, liquid.p))
    for side in out:
        write_constants(side, he.model)
    a = point_of_both(liquid, vapour, Q)
    write_values(out.whole, a.T, a.p, a.rho, a.h, a.s, Q)
    write_phase(out.liquid, liquid, 0.0)
    write_phase(out.vapour, vapour, 1.0)
    evaluate_jet(he.model, he.work, out.vapour)
    share_jet(out)
    return OK


@compiled
def _pressure_and_temperature(he: Landau, T: float, p: float, out: Sides) -> int:
    imposed, excess = he.work.imposed_phase, math.log(p) - rough_ln_vapour_pressure(he.liquid, T)
    if abs(excess) < ROUGHNESS and imposed != LIQUID and imposed != GAS:
        saturated_p = coexisting(he, T, math.nan)[0].p
        excess = p / saturated_p - 1.0
        if abs(excess) < SATURATION_BAND:
            return refuse(he.work, failure(ON_SATURATION, T, saturated_p))
    if imposed == GAS or (excess < 0.0 and imposed != LIQUID):
        return store(he.model, he.work, thin_gas(he.model, he.work, T, p), out)
    return _store_liquid(he, OK, helium4_liquid(he, T, p), out)


@compiled
def _density_and_temperature(he: Landau, T: float, rho: float, out: Sides) -> int:
    model, imposed, ln_p = he.model, he.work.imposed_phase, rough_ln_vapour_pressure(he.liquid, T)
    gas = math.log(rho * model.R * T) < ln_p - ROUGHNESS
    p_low = LOWEST_METASTABLE_PRESSURE
    if gas or imposed in (LIQUID, GAS):
        gas = rho < model.rho_critical
    elif ln_p < _LN_LOWEST_PRESSURE - ROUGHNESS:
        p_low = LOWEST_PRESSURE
        if rho * helium4_liquid(he, T, p_low).v < 1.0 - 1e-13:
            return refuse(he.work, failure(TOO_DILUTE, T, 0.0))
    else:
        liquid, vapour = coexisting(he, T, math.nan)
        Q, p_low = snapped_quality(liquid, vapour, VOLUME, 1.0 / rho), max(liquid.p, LOWEST_PRESSURE)
        if 0.0 < Q <= 1.0 or (Q == 0.0 and liquid.p >= LOWEST_PRESSURE):
            return _store_both(he, liquid, vapour, Q, out)
        gas = Q > 1.0
    if gas:
        return store(model, he.work, thin_gas_at_density(model, he.work, T, rho), out)
    status, a = _liquid_at_volume(he, T, 1.0 / rho, p_low, melting_pressure(model, T) * (1.0 + LIMIT_SLACK))
    return _store_liquid(he, status, a, out)


@compiled
def _is_well_below_handover(he: Landau, p: float, variable: int, target: float) -> bool:
    T = HANDOVER_END_K - 0.05
    g = cold_helium4(he.liquid, T, p)
    if variable == ENTROPY:
        return target < he.liquid.entropy_zero - g.T
    return target < he.liquid.energy_zero + g.value - T * g.T - (p * g.p if variable == ENERGY else 0.0)


@compiled
def _isobar(he: Landau, p: float, variable: int, target: float, out: Sides) -> int:
    model, T_high = he.model, HANDOVER_END_K
    if p >= he.warm.p_triple:
        may_be_cold = p < melting_pressure(model, T_high)
        if not (may_be_cold and _is_well_below_handover(he, p, variable, target)):
            a = isobar(he.warm, he.work, p, variable, target)
            if not (may_be_cold and a.status in (TOO_COLD, SOLID)):
                return store(he.warm, he.work, a, out)
    else:
        liquid, vapour = coexisting(he, math.nan, p)
        Q, T_high = snapped_quality(liquid, vapour, variable, target), liquid.T
        if 0.0 <= Q <= 1.0:
            return _store_both(he, liquid, vapour, Q, out)
        if Q > 1.0:
            path = Path(ISOBAR, p, variable, target, T_high * (1.0 - LIMIT_SLACK), model.T_max, 0.0, 1.001 / vapour.v)
            T_guess = ideal_gas_temperature(model, p, variable, target) + T_high / (vapour.v * model.rho_reducing)
            return store(model, he.work, single_phase_on_isobar(model, he.work, path, T_guess), out)
    T_low = melting_temperature(model, p * (1.0 - LIMIT_SLACK), model.T_min, T_high)
    status, found = _liquid_on_isobar(he, p, variable, target, T_low, T_high * (1.0 + LIMIT_SLACK))
    return _store_liquid(he, SOLID if status == TOO_COLD and T_low > model.T_min else status, found, out)


@compiled
def helium4_state(he: Landau, given: Inputs, out: Sides) -> int:
    first, a, second, b = given
    he.work.gave_up = 0
    if first == TEMPERATURE and a >= HANDOVER_END_K:
        if second >= QUALITY:
            return saturated(he.warm, he.work, given, out)
        if second == PRESSURE:
            return store(he.warm, he.work, pressure_and_temperature(he.warm, he.work, a, b), out)
        return store(he.warm, he.work, density_and_temperature(he.warm, he.work, a, b), out)
    if first == PRESSURE and second >= QUALITY and a >= he.warm.p_triple:
        return saturated(he.warm, he.work, given, out)
    T, p = (a, b if second == PRESSURE else 1.0) if first == TEMPERATURE else (he.model.T_max, a)
    status = range_status(he.model, T, p)
    if status == OK and first == TEMPERATURE and second >= QUALITY:
        status = TOO_DILUTE if rough_ln_vapour_pressure(he.liquid, T) < _LN_LOWEST_PRESSURE - ROUGHNESS else OK
    if status != OK:
        return refuse(he.work, failure(status, T if first == TEMPERATURE else math.nan, p))
    if second >= QUALITY:
        liquid, vapour = coexisting(he, a, math.nan) if first == TEMPERATURE else coexisting(he, math.nan, a)
        return _store_both(he, liquid, vapour, b, out)
    if first == PRESSURE:
        return _isobar(he, a, second, b, out)
    return _pressure_and_temperature(he, a, b, out) if second == PRESSURE else _density_and_temperature(he, a, b, out)
