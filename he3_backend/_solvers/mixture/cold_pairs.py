"""From an input pair to a state of the mixture whose liquid, or the liquid that it would condense, is the cold one."""

import math

from he3_backend._jit import compiled
from he3_backend._models.cold_mixture import COLD_LIMIT_K, COLD_LIMIT_PA, GAP_TOP_PA
from he3_backend._models.liquid_helium4 import ROUGHNESS, rough_boiling_point
from he3_backend._models.liquid_mixture import helmholtz_from
from he3_backend._models.melting import melting_pressure
from he3_backend._models.mixture import average, compose
from he3_backend._models.phase import Phase, excess_over, of_fraction
from he3_backend._solvers.mixture.boiling import at_quality, bubble_point, ln_dew_pressure_bound, quality, through
from he3_backend._solvers.mixture.gap import is_split, liquid
from he3_backend._solvers.mixture.tie_lines import Mixture, Tie
from he3_backend._solvers.pure.flash import store
from he3_backend._solvers.pure.isobar import ideal_gas_temperature, single_phase_on_isobar
from he3_backend._solvers.pure.isotherm import SATURATION_BAND
from he3_backend._solvers.pure.paths import ISOBAR, Path
from he3_backend._solvers.pure.saturation import coexistence
from he3_backend._solvers.pure.vapour import thin_gas, thin_gas_at_density
from he3_backend._solvers.shared.bounds import LIMIT_SLACK, range_status
from he3_backend._solvers.shared.codes import (
    COLD_AND_COMPRESSED,
    GAS,
    LIQUID,
    NOT_CONVERGED,
    OK,
    ON_SATURATION,
    PRESSURE,
    QUALITY,
    SOLID,
    TEMPERATURE,
    TOO_COLD,
    TOO_DENSE,
    VOLUME,
)
from he3_backend._solvers.shared.gibbs_results import point_of_both, point_of_phase, write_phase
from he3_backend._solvers.shared.inputs import Inputs
from he3_backend._solvers.shared.liquid import (
    LOWEST_METASTABLE_PRESSURE,
    isobar_solver,
    melting_temperature,
    side_of_boiling,
    volume_solver,
)
from he3_backend._solvers.shared.point import Point, failure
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

WARM_BOILING_PA = 35e3  # above it, every liquid that boils is the Helmholtz mixture's
_DEW_SLACK = 2e-11
_TRACE = 1e-3


@compiled
def own_liquid(m: Mixture, T: float, p: float) -> Phase:
    return liquid(m, T, p, of_fraction(m.blend.z), False)


_liquid_at_volume, _liquid_on_isobar = volume_solver(own_liquid), isobar_solver(own_liquid)


@compiled
def _fail(m: Mixture, status: int, T: float, p: float) -> int:
    compose(m.tables.parts, m.model, m.blend.z)
    return refuse(m.work, failure(status, T, p))


@compiled
def _store_liquid(m: Mixture, status: int, a: Phase, out: Sides) -> int:
    status = final_status(m.work, status, a.T)
    if status != OK or not a.cp > 0.0:
        return _fail(m, NOT_CONVERGED if status == OK else status, a.T, a.p)
    if m.model.x != m.blend.z:
        compose(m.tables.parts, m.model, m.blend.z)
    write_constants(out.whole, m.model)
    write_phase(out.whole, a, -1.0)
    out.whole.is_split = is_split(a)
    out.whole.phase = LIQUID if is_split(a) else phase_of(m.model, point_of_phase(a))
    return OK


@compiled
def _store_both(m: Mixture, a: Phase, b: Phase, Q: float, p: float, out: Sides) -> int:
    """p, unless NaN, is an input and is kept as given."""
    parts, whole, p = m.tables.parts, point_of_both(a, b, Q), a.p if math.isnan(p) else p
    status = range_status(m.model, a.T, p)
    status = final_status(m.work, status, a.T) if status == OK else status
    balance = excess_over(of_fraction(m.blend.z), a.c) - Q * excess_over(b.c, a.c)
    if status != OK or not abs(balance) < 1e-8:
        return _fail(m, NOT_CONVERGED if status == OK else status, a.T, p)
    for side, phase, share in ((out.liquid, a, 0.0), (out.vapour, b, 1.0)):
        compose(parts, m.model, phase.c.x)
        write_constants(side, m.model)
        write_phase(side, phase, share)
    evaluate_jet(m.model, m.work, out.vapour)
    compose(parts, m.model, m.blend.z)
    write_constants(out.whole, m.model)
    write_values(out.whole, a.T, p, whole.rho, whole.h, whole.s, Q)
    if 0.0 < Q < 1.0:
        out.whole.Q_mass = min(Q * average(parts.molar_mass, b.c.x) / m.model.molar_mass, 1.0)
    out.liquid.is_split, out.whole.is_split = is_split(a), is_split(a) and Q < 1.0
    share_jet(out)
    return OK


@compiled
def _snapped(Q: float) -> float:
    return 1.0 if Q > 1.0 - _DEW_SLACK else max(Q, 0.0)


@compiled
def _highest_pressure(m: Mixture, T: float) -> float:
    if T >= COLD_LIMIT_K * (1.0 - LIMIT_SLACK):
        return melting_pressure(m.model, T) * (1.0 + LIMIT_SLACK)
    # An isochore that is in range when cold can stray a little beyond it on the way.
    return GAP_TOP_PA if m.work.is_probing else COLD_LIMIT_PA * (1.0 + LIMIT_SLACK)


@compiled
def _is_degenerate(a: Phase, b: Phase) -> bool:
    """Whether more can boil away at the same T and p: from two liquids, or from one that is as good as pure."""
    return is_split(a) or excess_over(b.c, a.c) ** 2 < SATURATION_BAND * b.c.x * b.c.rest


@compiled
def _pressure_and_temperature(m: Mixture, T: float, p: float, out: Sides) -> int:
    z, imposed = of_fraction(m.blend.z), m.work.imposed_phase
    if imposed != LIQUID and (imposed == GAS or math.log(p) < ln_dew_pressure_bound(m, T, z)):
        return store(m.model, m.work, thin_gas(m.model, m.work, T, p), out)
    if p > _highest_pressure(m, T):
        return _fail(m, COLD_AND_COMPRESSED, T, p)
    if imposed != LIQUID and p < 1.01 * coexistence(m.tables.cold.helium3, T).p:
        a, b = bubble_point(m, T, math.nan, z)
        if abs(p / a.p - 1.0) < SATURATION_BAND and _is_degenerate(a, b):
            return _fail(m, ON_SATURATION, T, a.p)
        if p < a.p * (1.0 + _DEW_SLACK):
            if p < a.p * (1.0 - _DEW_SLACK):
                a, b = through(m, False, a, b, z, PRESSURE, p)
            Q = quality(m, a, b, z, PRESSURE, p)
            if is_split(a) and abs(p / a.p - 1.0) < SATURATION_BAND:
                return _fail(m, ON_SATURATION, T, a.p)
            if Q <= 1.0 + _DEW_SLACK:
                return _store_both(m, a, b, _snapped(Q), p, out)
            compose(m.tables.parts, m.model, z.x)
            return store(m.model, m.work, thin_gas(m.model, m.work, T, p), out)
    return _store_liquid(m, OK, own_liquid(m, T, p), out)


@compiled
def _density_and_temperature(m: Mixture, T: float, rho: float, out: Sides) -> int:
    model, z, imposed = m.model, of_fraction(m.blend.z), m.work.imposed_phase
    gas, p_low = rho < model.rho_critical, LOWEST_METASTABLE_PRESSURE if T >= COLD_LIMIT_K else 0.0
    if imposed not in (LIQUID, GAS) and math.log(rho * model.R * T) > ln_dew_pressure_bound(m, T, z):
        a, b = bubble_point(m, T, math.nan, z)
        side, p_low = side_of_boiling(a, VOLUME, 1.0 / rho), a.p
        if side == 0:
            return _store_both(m, a, b, 0.0, math.nan, out)
        gas = side > 0
        if gas:
            a, b = through(m, False, a, b, z, VOLUME, 1.0 / rho)
            Q = quality(m, a, b, z, VOLUME, 1.0 / rho)
            if Q <= 1.0 + _DEW_SLACK:
                return _store_both(m, a, b, _snapped(Q), math.nan, out)
            compose(m.tables.parts, model, z.x)
    if gas:
        return store(m.model, m.work, thin_gas_at_density(model, m.work, T, rho), out)
    status, found = _liquid_at_volume(m, T, 1.0 / rho, p_low, _highest_pressure(m, T))
    return _store_liquid(m, COLD_AND_COMPRESSED if status == TOO_DENSE and T < COLD_LIMIT_K else status, found, out)


@compiled
def _gas_on_isobar(m: Mixture, p: float, variable: int, target: float, T_low: float) -> Point:
    model = m.model
    compose(m.tables.parts, model, m.blend.z)
    rho_high = 1.6 * p / (model.R * T_low)
    path = Path(ISOBAR, p, variable, target, T_low, model.T_max, 0.0, rho_high)
    T_guess = max(ideal_gas_temperature(model, p, variable, target), 0.0) + T_low * rho_high / model.rho_reducing
    return single_phase_on_isobar(model, m.work, path, T_guess)


@compiled
def _isobar(m: Mixture, p: float, variable: int, target: float, out: Sides) -> int:
    model, z = m.model, of_fraction(m.blend.z)
    T_high = helmholtz_from(z.x)
    if p < WARM_BOILING_PA:
        above_dew = rough_boiling_point(m.tables.cold.helium4, math.log(p) + 2.0 * ROUGHNESS)
        if ideal_gas_temperature(model, p, variable, target) > above_dew:
            return store(m.model, m.work, _gas_on_isobar(m, p, variable, target, above_dew * (1.0 - 1e-3)), out)
        a, b = bubble_point(m, math.nan, p, z)
        side, T_high = side_of_boiling(a, variable, target), a.T
        if side == 0:
            return _store_both(m, a, b, 0.0, p, out)
        if side > 0:
            a, b = through(m, True, a, b, z, variable, target)
            Q = quality(m, a, b, z, variable, target)
            if Q <= 1.0 + _DEW_SLACK:
                # A trace of vapour is lost in the rounding of h or s, but not in the balance of a trace of helium-3.
                Q = quality(m, a, b, z, PRESSURE, p) if Q < _TRACE and z.x < _TRACE else Q
                return _store_both(m, a, b, _snapped(Q), p, out)
            return store(m.model, m.work, _gas_on_isobar(m, p, variable, target, a.T * (1.0 - LIMIT_SLACK)), out)
        if T_high < model.T_min * (1.0 - LIMIT_SLACK):
            return _fail(m, TOO_COLD, T_high, p)
    compressed = p > COLD_LIMIT_PA * (1.0 + LIMIT_SLACK)
    coldest = COLD_LIMIT_K if compressed else model.T_min
    T_low = melting_temperature(model, p * (1.0 - LIMIT_SLACK), coldest, T_high)
    status, found = _liquid_on_isobar(m, p, variable, target, T_low, T_high * (1.0 + LIMIT_SLACK))
    if status == TOO_COLD and compressed:
        status = SOLID if T_low > coldest else COLD_AND_COMPRESSED
    return _store_liquid(m, status, found, out)


@compiled
def cold_state(m: Mixture, given: Inputs, warm: Tie, out: Sides) -> int:
    first, value, second, target = given
    T, p = (value, target if second == PRESSURE else math.nan) if first == TEMPERATURE else (math.nan, value)
    status = range_status(m.model, T if first == TEMPERATURE else m.model.T_max, 1.0 if math.isnan(p) else p)
    if status != OK:
        return _fail(m, COLD_AND_COMPRESSED if status == SOLID and T < COLD_LIMIT_K else status, T, p)
    if second >= QUALITY:
        z = of_fraction(m.blend.z)
        a, b = at_quality(m, T, p, z, second, target, warm)
        return _store_both(m, a, b, quality(m, a, b, z, second, target), p, out)
    if first == PRESSURE:
        return _isobar(m, p, second, target, out)
    return (
        _pressure_and_temperature(m, T, p, out) if second == PRESSURE else _density_and_temperature(m, T, target, out)
    )
