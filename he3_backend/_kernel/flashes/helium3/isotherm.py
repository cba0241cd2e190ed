"""Temperature with pressure, density, enthalpy, entropy or energy, for a pure fluid."""

import math

from he3_backend._kernel.codes import (
    CRITICAL_GAP,
    ENTHALPY,
    ENTROPY,
    GAS,
    LIQUID,
    NO_STATE,
    OK,
    ON_SATURATION,
    TOO_COLD,
    TOO_DENSE,
    TOO_HOT,
    UNDETERMINED,
    UNSTABLE,
)
from he3_backend._kernel.flashes.helium3.density import equilibrium, homogeneous, metastable, state_on_branch
from he3_backend._kernel.flashes.helium3.paths import ISOTHERM, Path, only_root
from he3_backend._kernel.flashes.helium3.saturation import blend, coexistence, saturated_values
from he3_backend._kernel.flashes.shared.bounds import LOWEST_PRESSURE, ceiling, range_status, state_status
from he3_backend._kernel.flashes.shared.point import Point, failure, read, rounding_error, with_pressure, with_status
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.records.model import Model
from he3_backend._kernel.records.state import Work

SATURATION_BAND = 1e-6  # CoolProp's: this close to the vapour pressure, PT names no phase
# Below this reduced density, h and u are too nearly those of the ideal gas to tell the density.
_LEAST_TELLING_DENSITY = 1e-6
_DENSITY_ROUNDING = 2e-14


@compiled
def pure_PT(model: Model, work: Work, T: float, p: float) -> Point:
    status = range_status(model, T, p)
    if status != OK:
        return failure(status, T, p)
    low, high, imposed = 0.0, math.inf, work.imposed_phase
    if T < model.T_dome:
        c = coexistence(model, T)
        if imposed == LIQUID and p < c.p:
            return metastable(model, work, T, p, c.rho_liquid)
        if imposed == GAS and p > c.p:
            return metastable(model, work, T, p, c.rho_vapour)
        if imposed != LIQUID and imposed != GAS and abs(p - c.p) < SATURATION_BAND * c.p:
            return failure(ON_SATURATION, T, c.p)
        if p > c.p or imposed == LIQUID:
            low = c.rho_liquid
        else:
            high = c.rho_vapour
    elif T < model.T_gap:
        if p >= homogeneous(model, work, T, model.dome_rho_liquid).p:
            low = model.dome_rho_liquid
        elif p <= homogeneous(model, work, T, model.dome_rho_vapour).p:
            high = model.dome_rho_vapour
        else:
            return failure(CRITICAL_GAP, T, p)
    elif T == model.T_critical and p == model.p_critical:
        # Helium-4's stated critical point is rounded, and lies just inside the spinodal of its equation.
        return with_status(with_pressure(homogeneous(model, work, T, model.rho_critical), p), OK)
    return state_on_branch(model, work, T, p, low, high)


@compiled
def density_status(model: Model, T: float, rho: float) -> int:
    """Whether the equation may be evaluated at (T, rho) at all."""
    status = range_status(model, T, 1.0)
    if status == OK and rho > model.rho_reducing * 0.05 and rho > ceiling(model, T)[0]:
        return TOO_DENSE
    return status


@compiled
def metastable_at_density(
    model: Model, work: Work, T: float, rho: float, rho_liquid: float, rho_vapour: float
) -> Point:
    """One phase inside the dome, if it lies on the branch that leaves a saturated phase; p may be negative."""
    a = homogeneous(model, work, T, rho)
    if a.status != OK or rho_liquid - rho_vapour < 1e-4 * rho:
        return a
    branch = metastable(model, work, T, a.p, rho_liquid if rho > model.rho_critical else rho_vapour)
    return a if branch.status == OK and abs(branch.rho / rho - 1.0) < 1e-4 else with_status(a, UNSTABLE)


@compiled
def pure_DT(model: Model, work: Work, T: float, rho: float) -> Point:
    status = density_status(model, T, rho)
    if status != OK:
        return failure(status, T, math.nan)
    a = equilibrium(model, work, T, rho, _DENSITY_ROUNDING)
    if a.Q >= 0.0 and (work.imposed_phase == LIQUID or work.imposed_phase == GAS):
        c = coexistence(model, T)
        return metastable_at_density(model, work, T, rho, c.rho_liquid, c.rho_vapour)
    return with_status(a, state_status(model, T, a.p, rho))


@compiled
def pure_ST_HT_TU(model: Model, work: Work, T: float, variable: int, target: float) -> Point:
    status = range_status(model, T, 1.0)
    if status != OK:
        return failure(status, T, math.nan)
    low = LOWEST_PRESSURE / (model.R * T)
    if variable != ENTROPY:
        low = _LEAST_TELLING_DENSITY * model.rho_reducing
        if T < model.T_dome:
            low = min(low, coexistence(model, T).rho_vapour)
        thin = equilibrium(model, work, T, low, 0.0)
        ideal = model.ideal_energy + (2.5 if variable == ENTHALPY else 1.5) * model.R * T
        edge, noise = read(thin, variable)[0], rounding_error(model, thin, variable)
        if min(ideal, edge) - noise <= target <= max(ideal, edge) + noise:
            return failure(UNDETERMINED, T, math.nan)
    if T < model.T_dome:
        # As on an isobar, rounding snaps to the saturated liquid.
        c = coexistence(model, T)
        liquid = blend(c, 0.0)
        if abs(target - saturated_values(c, variable)[0]) <= 4.0 * rounding_error(model, liquid, variable):
            at_liquid = homogeneous(model, work, T, c.rho_liquid)
            if read(at_liquid, variable)[2] > 0.0:  # the bottom of the dip: no other root
                return liquid
    a = only_root(model, work, Path(ISOTHERM, T, variable, target, low, ceiling(model, T)[0], 0.0, 0.0))
    return with_status(a, NO_STATE) if a.status == TOO_COLD or a.status == TOO_HOT else a
