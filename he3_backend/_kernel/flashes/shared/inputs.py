"""What every flash does first: put its inputs in order."""

import math
from typing import NamedTuple

from he3_backend._kernel.codes import (
    DENSITY,
    ENTHALPY,
    MASS_DENSITY,
    MASS_ENTHALPY,
    MASS_QUALITY,
    QUALITY,
    VARIABLE_COUNT,
)
from he3_backend._kernel.marks import inlined
from he3_backend._kernel.records.model import Model


class Inputs(NamedTuple):
    """Molar, with the lower code first. A mass quality stays one."""

    first: int
    a: float
    second: int
    b: float


@inlined
def _molar(model: Model, variable: int, value: float) -> tuple[int, float]:
    if variable == MASS_DENSITY:
        return DENSITY, value / model.molar_mass
    if MASS_DENSITY < variable < MASS_QUALITY:
        return variable - MASS_ENTHALPY + ENTHALPY, value * model.molar_mass
    return variable, value


@inlined
def ordered_inputs(model: Model, pair: int, a: float, b: float) -> Inputs:
    first, a = _molar(model, pair // VARIABLE_COUNT, a)
    second, b = _molar(model, pair % VARIABLE_COUNT, b)
    return Inputs(first, a, second, b) if first < second else Inputs(second, b, first, a)


@inlined
def _is_sound(variable: int, value: float) -> bool:
    if variable >= QUALITY:
        return 0.0 <= value <= 1.0
    return math.isfinite(value) and (variable > DENSITY or value > 0.0)


@inlined
def are_sound(given: Inputs) -> bool:
    return _is_sound(given.first, given.a) and _is_sound(given.second, given.b)
