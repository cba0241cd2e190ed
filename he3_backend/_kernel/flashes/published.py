"""States from the equations that give the pressure alone: by scanning an isotherm, or by adding volumes.

Karnatsevich et al. have one equation for the liquid and one above the critical temperature. Beyond 14 K or 10 MPa they
add the volumes of the pure fluids.
"""

import math
from typing import Any

from he3_backend._kernel.codes import (
    CRITICAL_GAP,
    DENSITY,
    HELMHOLTZ,
    KARNATSEVICH,
    LANDAU,
    LIQUID,
    MIXTURE,
    NO_STATE,
    NOT_IMPOSED,
    OK,
    PRESSURE,
    PRESSURE_TOO_HIGH,
    QUALITY,
    SOLID,
    SUPERCRITICAL,
    SUPERCRITICAL_GAS,
    SUPERCRITICAL_LIQUID,
    TEMPERATURE,
    TOO_COLD,
    TOO_DILUTE,
    TOO_HOT,
    UNSTABLE,
    VAPOUR_NOT_COVERED,
)
from he3_backend._kernel.flashes.direct import direct_flash
from he3_backend._kernel.flashes.shared.bounds import LIMIT_SLACK, LOWEST_PRESSURE
from he3_backend._kernel.flashes.shared.inputs import Inputs
from he3_backend._kernel.flashes.shared.point import SINGLE_PHASE, Point, failure
from he3_backend._kernel.flashes.shared.results import point_of, refuse, trial_sides, write_constants, write_values
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.helmholtz_jet import Jet, write_jet
from he3_backend._kernel.maths.roots import advance, start_search
from he3_backend._kernel.models.melting import melting_pressure
from he3_backend._kernel.models.pressure_equation import Pressure, published_pressure
from he3_backend._kernel.records.fluid import Fluid, fluid_of
from he3_backend._kernel.records.state import Result

_SCAN_POINTS = 300


@compiled
def _density_between(equation: Any, T: float, p: float, low: float, high: float) -> float:
    search = start_search(math.nan, low, high)
    while not search.done:
        there = published_pressure(equation, T, search.x)
        step = (p - there.p) * search.x / there.by_rho if there.by_rho > 0.0 else math.nan
        search = advance(search, there.p - p, step, 1e-13 * search.x)
    return search.x


@compiled
def _only_density(published: Any, equation: Any, T: float, p: float, low: float) -> tuple[int, float]:
    """The density at which the isotherm rises through p, if there is just one."""
    count, rho, step, was_below = 0, math.nan, (published.rho_max_mol_m3 - low) / (_SCAN_POINTS - 1), False
    for i in range(_SCAN_POINTS):
        is_below = published_pressure(equation, T, low + i * step).p < p
        if was_below and not is_below:
            count, rho = count + 1, _density_between(equation, T, p, low + (i - 1) * step, low + i * step)
        was_below = is_below
    return OK if count == 1 else UNSTABLE if count else NO_STATE, rho


@compiled
def _default_flash(fluid: Fluid, kind: int, given: Inputs) -> Point:
    """A state of one of the default models, which the published equations lean on."""
    work, trial = fluid.work, trial_sides(fluid.work)
    imposed, work.imposed_phase = work.imposed_phase, NOT_IMPOSED
    status = direct_flash(fluid_of(fluid.data, work, kind), given, trial)
    work.imposed_phase = imposed
    return point_of(trial.whole) if status == OK else failure(status, math.nan, math.nan)


@compiled
def _added_volumes(fluid: Fluid, T: float, p: float) -> tuple[float, float, float]:
    """The pure fluids' volumes by mole fraction, and that sum's slopes by ln T and ln p. NaN if one is solid."""
    volume, by_T, by_p = 0.0, 0.0, 0.0
    for kind, fraction in ((HELMHOLTZ, fluid.model.x), (LANDAU, 1.0 - fluid.model.x)):
        a = _default_flash(fluid, kind, Inputs(TEMPERATURE, T, PRESSURE, p))
        share = fraction / a.rho
        volume, by_T, by_p = (
            volume + share,
            by_T + share * a.thermal / a.stiffness,
            by_p - share * p / a.rho / a.stiffness,
        )
    return volume, by_T, by_p


@compiled
def _is_additive(fluid: Fluid, T: float, p: float) -> bool:
    limits = fluid.data.published
    return fluid.kind == KARNATSEVICH and (T > limits.T_additive_K or p > limits.p_additive_Pa * (1.0 + LIMIT_SLACK))


@compiled
def _is_karnatsevichs_liquid(fluid: Fluid, T: float) -> bool:
    return fluid.kind == KARNATSEVICH and T < fluid.model.T_critical


@compiled
def _equation_pressure(fluid: Fluid, T: float, rho: float) -> Pressure:
    published = fluid.data.published
    return published_pressure(
        published.liquid_equation if _is_karnatsevichs_liquid(fluid, T) else published.equation, T, rho
    )


@compiled
def _density(fluid: Fluid, T: float, p: float) -> tuple[int, float]:
    published, model = fluid.data.published, fluid.model
    if fluid.kind == KARNATSEVICH:
        if p > melting_pressure(model, T):
            return SOLID, math.nan
        if _is_additive(fluid, T, p):
            volume = _added_volumes(fluid, T, p)[0]
            return OK if volume > 0.0 else NO_STATE, 1.0 / volume
        is_near = abs(T - model.T_critical) < 0.5 * published.excluded_width_K
        if is_near and abs(p - model.p_critical) < 0.5 * published.excluded_width_Pa:
            return CRITICAL_GAP, math.nan
    if not _is_karnatsevichs_liquid(fluid, T):
        return _only_density(published, published.equation, T, p, 0.0)
    # The paper gives no bubble pressure, so the default model's stands in.
    if p < model.p_critical and not p >= _default_flash(fluid, MIXTURE, Inputs(TEMPERATURE, T, QUALITY, 0.0)).p:
        return VAPOUR_NOT_COVERED, math.nan
    return _only_density(published, published.liquid_equation, T, p, published.rho_min_liquid_mol_m3)


@compiled
def _additive_pressure(fluid: Fluid, T: float, rho: float, p_low: float) -> tuple[int, float]:
    data = fluid.data
    p_high = min(fluid.model.p_max, melting_pressure(data.helium3, T), melting_pressure(data.helium4, T))
    if p_high <= p_low:
        return SOLID, math.inf
    search = start_search(math.log(rho * fluid.model.R * T), math.log(p_low), math.log(p_high) + 0.5 * LIMIT_SLACK)
    while not search.done:
        volume, _, by_p = _added_volumes(fluid, T, math.exp(search.x))
        if not volume > 0.0:
            return NO_STATE, math.nan
        excess = -math.log(rho * volume)
        search = advance(search, excess, excess * volume / by_p, 1e-14)
    return OK if abs(excess) < 1e-12 else NO_STATE, math.exp(search.x)


@compiled
def _pressure(fluid: Fluid, T: float, rho: float) -> tuple[int, float]:
    published = fluid.data.published
    if _is_additive(fluid, T, 0.0):
        return _additive_pressure(fluid, T, rho, LOWEST_PRESSURE)
    if _is_karnatsevichs_liquid(fluid, T) and rho < published.rho_min_liquid_mol_m3:
        return VAPOUR_NOT_COVERED, math.nan
    if rho > published.rho_max_mol_m3:
        return NO_STATE, math.nan
    there = _equation_pressure(fluid, T, rho)
    if _is_additive(fluid, T, there.p):
        return _additive_pressure(fluid, T, rho, published.p_additive_Pa)
    return OK if there.by_rho > 0.0 and there.p > 0.0 else UNSTABLE, there.p


@compiled
def _store(fluid: Fluid, T: float, p: float, rho: float, out: Result) -> int:
    """With only the three derivatives that the pressure and its slopes determine."""
    model, unknown = fluid.model, math.nan
    if _is_additive(fluid, T, p):
        _, by_T, by_p = _added_volumes(fluid, T, p)
        slopes = Pressure(p, -p * by_T / by_p, -p / (rho * by_p))
    else:
        slopes = _equation_pressure(fluid, T, rho)
    write_constants(out, model)
    write_values(out, T, p, rho, unknown, unknown, SINGLE_PHASE)
    out.h_mass = out.s_mass = 0.0  # a 0 sends Python on to ask for the output, which is refused
    if T > model.T_critical:
        out.phase = SUPERCRITICAL if p > model.p_critical else SUPERCRITICAL_GAS
    else:
        out.phase = SUPERCRITICAL_LIQUID if p > model.p_critical else LIQUID
    RT = model.R * T
    d = slopes.p / rho - RT
    dd, dt = slopes.by_rho / rho - RT - 2.0 * d, slopes.by_T / rho - RT
    write_jet(out.r, Jet(unknown, d, dd, unknown, unknown, dt, unknown, unknown, unknown, unknown))
    out.has_jet = 1.0
    return OK


@compiled
def published_PT_DT(fluid: Fluid, given: Inputs, out: Result) -> int:
    model, T, status, p, rho = fluid.model, given.a, OK, given.b, math.nan
    if not model.T_min <= T <= model.T_max:
        return refuse(fluid.work, failure(TOO_COLD if T < model.T_min else TOO_HOT, T, math.nan))
    if given.second == DENSITY:
        status, p = _pressure(fluid, T, given.b)
    if status == OK and not model.p_triple * (1.0 - LIMIT_SLACK) <= p <= model.p_max * (1.0 + LIMIT_SLACK):
        status = PRESSURE_TOO_HIGH if p > model.p_max else TOO_DILUTE
    if status == OK:
        status, rho = _density(fluid, T, p)
    if status == OK and given.second == DENSITY:  # a density is in range only if its pressure leads back to it
        status, rho = OK if abs(rho / given.b - 1.0) <= 1e-6 else UNSTABLE, given.b
    return _store(fluid, T, p, rho, out) if status == OK else refuse(fluid.work, failure(status, T, p))
