"""What every flash does first and last: put the inputs in order, and store the result whole or not at all."""

import math

from he3_backend._jit import compiled
from he3_backend._models.layout import Floats, Model, Work
from he3_backend._solvers.shared.codes import (
    CRITICAL_POINT,
    DENSITY,
    ENTHALPY,
    GAS,
    LIQUID,
    MASS_DENSITY,
    MASS_ENTHALPY,
    MASS_QUALITY,
    OK,
    QUALITY,
    SUPERCRITICAL,
    SUPERCRITICAL_GAS,
    SUPERCRITICAL_LIQUID,
    TWO_PHASE,
    VARIABLE_COUNT,
)
from he3_backend._solvers.shared.point import Point


@compiled
def _molar(model: Model, variable: int, value: float) -> tuple[int, float]:
    if variable == MASS_DENSITY:
        return DENSITY, value / model.molar_mass
    if MASS_DENSITY < variable < MASS_QUALITY:
        return variable - MASS_ENTHALPY + ENTHALPY, value * model.molar_mass
    return variable, value


@compiled
def ordered_inputs(model: Model, pair: int, a: float, b: float) -> tuple[int, float, int, float]:
    """Molar, with the lower code first. A mass quality stays one."""
    first, a = _molar(model, pair // VARIABLE_COUNT, a)
    second, b = _molar(model, pair % VARIABLE_COUNT, b)
    return (first, a, second, b) if first < second else (second, b, first, a)


@compiled
def is_sound(variable: int, value: float) -> bool:
    if variable >= QUALITY:
        return 0.0 <= value <= 1.0
    return math.isfinite(value) and (variable > DENSITY or value > 0.0)


@compiled
def phase_of(model: Model, a: Point) -> int:
    """For a single phase."""
    if abs(a.T / model.T_critical - 1.0) < 1e-12 and abs(a.rho / model.rho_critical - 1.0) < 1e-9:
        return CRITICAL_POINT
    if a.T > model.T_critical:
        return SUPERCRITICAL if a.p > model.p_critical else SUPERCRITICAL_GAS
    if a.p > model.p_critical:
        return SUPERCRITICAL_LIQUID
    return LIQUID if a.rho > model.rho_critical else GAS


@compiled
def store(model: Model, state: Work, a: Point, spread: float) -> int:
    if a.status != OK:
        state.refused[0, 0], state.refused[0, 1], state.refused[0, 2], state.refused[0, 3] = (a.T, a.p, a.rho, a.Q)
        return a.status
    state.T, state.p, state.rho, state.h, state.s, state.Q, state.spread = (a.T, a.p, a.rho, a.h, a.s, a.Q, spread)
    state.phase = TWO_PHASE if a.Q >= 0.0 else phase_of(model, a)
    return OK


@compiled
def copy_result(state: Work, status: int, results: Floats, i: int) -> None:
    """Column i of `results` gets the state's RESULT_FIELDS, or NaN after a failure."""
    for k, value in enumerate((state.T, state.p, state.rho, state.h, state.s, state.Q, state.phase, state.spread)):
        results[k, i] = value if status == OK else math.nan
