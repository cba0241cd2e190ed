"""Density with pressure, enthalpy, entropy, energy or quality; and enthalpy with entropy."""

import math

from he3_backend._kernel.codes import (
    DENSITY,
    ENTHALPY,
    ENTROPY,
    NO_STATE,
    OK,
    PRESSURE,
    TOO_COLD,
    TOO_DENSE,
    TOO_HOT,
    UNDETERMINED,
)
from he3_backend._kernel.flashes.helium3.paths import CONSTANT_QUALITY, ISOCHORE, Path, checked, only_root, refine
from he3_backend._kernel.flashes.helium3.saturation import blend, coexistence, saturation_temperature
from he3_backend._kernel.flashes.shared.bounds import (
    LIMIT_SLACK,
    LOWEST_PRESSURE,
    highest_ln_density,
    state_status,
    temperatures_under,
)
from he3_backend._kernel.flashes.shared.point import Point, failure, rounding_error, with_pressure, with_status
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.roots import MAX_ITERATIONS, advance, start_search
from he3_backend._kernel.records.model import Model
from he3_backend._kernel.records.state import Work


@compiled
def _isochore_path(model: Model, rho: float, variable: int, target: float) -> Path:
    T_low, T_high = temperatures_under(model, model.ceiling_ln_rho, math.log(rho))
    return Path(ISOCHORE, rho, variable, target, T_low, T_high, 0.0, 0.0)


@compiled
def _rising_root(model: Model, work: Work, path: Path, T_guess: float) -> Point:
    return refine(model, work, path, math.log(T_guess), math.log(path.low), math.log(path.high), 1.0)


@compiled
def pure_DP_DH_DS_DU(model: Model, work: Work, rho: float, variable: int, target: float) -> Point:
    path = _isochore_path(model, rho, variable, target)
    if math.isnan(path.low):
        return failure(TOO_DENSE, math.nan, math.nan)
    # The cold liquid contracts on warming, so its pressure, and when compressed its enthalpy, falls at first.
    if variable in (PRESSURE, ENTHALPY) and rho > model.floor_rho[0]:
        a = only_root(model, work, path)
        # Where the Grüneisen parameter stays near -1, h is too flat to have just one dip.
        if variable == ENTHALPY and a.status == OK and a.T < 0.05 and abs(a.thermal / (a.T * a.cv) + 1.0) < 0.02:
            return with_status(a, UNDETERMINED)
    else:
        a = checked(model, path, _rising_root(model, work, path, model.T_critical * 1.1))
    if a.status == NO_STATE and variable == PRESSURE and model.p_triple * (1.0 - LIMIT_SLACK) <= target <= model.p_dome:
        # The cold saturated liquid sits in a corner of the dip, too sharp for the search.
        liquid = blend(coexistence(model, saturation_temperature(model, target)), 0.0)
        if abs(rho - liquid.rho) <= rounding_error(model, liquid, DENSITY):
            return with_pressure(liquid, target)
    ended_on_ceiling = (a.status == TOO_COLD and path.low > model.T_min) or (
        a.status == TOO_HOT and path.high < model.T_max
    )
    return with_status(a, TOO_DENSE) if ended_on_ceiling else a


@compiled
def pure_DQ(model: Model, work: Work, rho: float, Q: float) -> Point:
    a = only_root(model, work, Path(CONSTANT_QUALITY, Q, DENSITY, rho, model.T_min, model.T_dome, 0.0, 0.0))
    return with_status(a, NO_STATE) if a.status == TOO_COLD or a.status == TOO_HOT else a


@compiled
def pure_HS(model: Model, work: Work, h: float, s: float) -> Point:
    """At constant entropy, enthalpy rises with density: dh = dp/rho."""
    R = model.R
    low, high = math.log(LOWEST_PRESSURE / (R * model.T_max)), highest_ln_density(model)
    T = max((h - model.ideal_energy) / (2.5 * R), model.T_min)
    x = min((model.ideal_entropy - s) / R + 1.5 + 1.5 * math.log(T), math.log(model.rho_reducing))

    # Beside the saturated liquid h hardly depends on the density of a two-phase state, so settle that side first.
    liquid = _rising_root(
        model, work, Path(CONSTANT_QUALITY, 0.0, ENTROPY, s, model.T_min, model.T_dome, 0.0, 0.0), 1.0
    )
    if liquid.status == OK:
        if abs(h - liquid.h) <= 4.0 * rounding_error(model, liquid, ENTHALPY):
            return liquid
        x, T = math.log(liquid.rho), liquid.T
        low, high = (x, high) if h > liquid.h else (low, x)

    search = start_search(x, low, high)
    best, least_error = failure(NO_STATE, math.nan, math.nan), math.inf
    for _ in range(MAX_ITERATIONS):
        rho = math.exp(search.x)
        path = _isochore_path(model, rho, ENTROPY, s)
        f, step = math.inf, math.nan
        if not math.isnan(path.low):
            a = _rising_root(model, work, path, T)
            if a.status == OK:
                f, T = a.h - h, a.T
                step = -f / (a.stiffness + a.thermal**2 / (a.T * a.cv))
                if abs(f) <= least_error:
                    best, least_error = a, abs(f)
            elif a.status == TOO_COLD and rho < model.floor_rho[0]:
                f = -math.inf
        search = advance(search, f, step, 2e-15)
        if search.done:
            break
    # At the coldest states, a rounding error in s moves the limit's enthalpy by more than its own.
    if best.status != OK or least_error > 200.0 * rounding_error(model, best, ENTHALPY):
        return failure(NO_STATE, math.nan, math.nan)
    return with_status(best, state_status(model, best.T, best.p, best.rho))
