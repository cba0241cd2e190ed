"""From any input pair to the state of a pure fluid."""

import math

from he3_backend._jit import FLOAT, INTEGER, MATRIX, VECTOR, compiled, entry_point
from he3_backend._models.layout import MODEL_TYPE, STATE_TYPE, Floats, Model, Records, Work
from he3_backend._solvers.pure.isobar import isobar
from he3_backend._solvers.pure.isochore import density_and_quality, isentrope, isochore
from he3_backend._solvers.pure.isotherm import density_and_temperature, isotherm, pressure_and_temperature
from he3_backend._solvers.pure.saturation import blend, coexistence, saturation_status, saturation_temperature
from he3_backend._solvers.shared.bounds import range_status
from he3_backend._solvers.shared.codes import BAD_INPUT, DENSITY, OK, PRESSURE, QUALITY, TEMPERATURE
from he3_backend._solvers.shared.inputs import copy_result, is_sound, ordered_inputs, store
from he3_backend._solvers.shared.point import Point, failure, with_pressure


@compiled
def _solve(model: Model, work: Work, pair: int, a: float, b: float) -> Point:
    first, a, second, b = ordered_inputs(model, pair, a, b)
    if not (is_sound(first, a) and is_sound(second, b)):
        return failure(BAD_INPUT, math.nan, math.nan)
    if first == TEMPERATURE:
        if second >= QUALITY:
            status = saturation_status(a, model.T_min, model.T_dome, model.T_critical)
            return blend(coexistence(model, a), b) if status == OK else failure(status, a, math.nan)
        if second == PRESSURE:
            return pressure_and_temperature(model, work, a, b)
        if second == DENSITY:
            return density_and_temperature(model, work, a, b)
        return isotherm(model, work, a, second, b)
    if first == PRESSURE:
        status = range_status(model, model.T_max, a)
        if second >= QUALITY:
            status = saturation_status(a, model.p_triple, model.p_dome, model.p_critical)
        if status != OK:
            return failure(status, math.nan, a)
        if second >= QUALITY:
            return with_pressure(blend(coexistence(model, saturation_temperature(model, a)), b), a)
        if second == DENSITY:
            return isochore(model, work, b, PRESSURE, a)
        return isobar(model, work, a, second, b)
    if first == DENSITY:
        return density_and_quality(model, work, a, b) if second >= QUALITY else isochore(model, work, a, second, b)
    return isentrope(model, work, a, b)


@entry_point("the helium-3 solvers", MODEL_TYPE, STATE_TYPE, INTEGER, FLOAT, FLOAT)
def flash(model: Records, state: Records, pair: int, a: float, b: float) -> int:
    """Returns a status. The state changes only if that is OK."""
    return store(model[0], state[0], _solve(model[0], state[0], pair, a, b), 0.0)


@entry_point("the helium-3 solvers for arrays", MODEL_TYPE, STATE_TYPE, INTEGER, VECTOR, VECTOR, MATRIX, nogil=True)
def flash_over(model: Records, state: Records, pair: int, a: Floats, b: Floats, results: Floats) -> None:
    for i in range(len(a)):
        status = store(model[0], state[0], _solve(model[0], state[0], pair, a[i], b[i]), 0.0)
        copy_result(state[0], status, results, i)
