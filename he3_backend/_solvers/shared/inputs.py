"""What every flash does first: put its inputs in order."""

import math
from typing import NamedTuple

from he3_backend._jit import compiled
from he3_backend._models.layout import Model
from he3_backend._solvers.shared.codes import (
    DENSITY,
    ENTHALPY,
    MASS_DENSITY,
    MASS_ENTHALPY,
    MASS_QUALITY,
    QUALITY,
    VARIABLE_COUNT,
)


class Inputs(NamedTuple):
    """Molar, with the lower code first. A mass quality stays one."""

    first: int
    a: float
    second: int
    b: float


@compiled
def _molar(model: Model, variable: int, value: float) -> tuple[int, float]:
    if variable == MASS_DENSITY:
        return DENSITY, value / model.molar_mass
    if MASS_DENSITY < variable < MASS_QUALITY:
        return variable - MASS_ENTHALPY + ENTHALPY, value * model.molar_mass
    return variable, value


@compiled
def ordered_inputs(model: Model, pair: int, a: float, b: float) -> Inputs:
    first, a = _molar(model, pair // VARIABLE_COUNT, a)
    second, b = _molar(model, pair % VARIABLE_COUNT, b)
    return Inputs(first, a, second, b) if first < second else Inputs(second, b, first, a)


@compiled
def _is_sound(variable: int, value: float) -> bool:
    if variable >= QUALITY:
        return 0.0 <= value <= 1.0
    return math.isfinite(value) and (variable > DENSITY or value > 0.0)


@compiled
def are_sound(given: Inputs) -> bool:
    return _is_sound(given.first, given.a) and _is_sound(given.second, given.b)
