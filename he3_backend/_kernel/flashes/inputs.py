"""What every flash does first: put its inputs in order."""

import math
from typing import NamedTuple

from he3_backend._kernel.codes import (
    DENSITY,
    ENTHALPY,
    MASS_DENSITY,
    MASS_ENTHALPY,
    MASS_QUALITY,
    NOT_IMPOSED,
    QUALITY,
    SOLID_LIQUID,
    SOLID_PHASE,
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
    imposed: int  # the phase that the user asks for
    near_p: float  # where a search expects the pressure, which starts a liquid's iteration; otherwise NaN


@inlined
def plain_inputs(first: int, a: float, second: int, b: float) -> Inputs:
    """For the stable state. They must be in order already."""
    return Inputs(first, a, second, b, NOT_IMPOSED, math.nan)


@inlined
def _molar(model: Model, variable: int, value: float) -> tuple[int, float]:
    if variable == MASS_DENSITY:
        return DENSITY, value / model.molar_mass
    if MASS_DENSITY < variable < MASS_QUALITY:
        return variable - MASS_ENTHALPY + ENTHALPY, value * model.molar_mass
    return variable, value


@inlined
def ordered_inputs(model: Model, pair: int, a: float, b: float, imposed: int) -> Inputs:
    first, a = _molar(model, pair // VARIABLE_COUNT, a)
    second, b = _molar(model, pair % VARIABLE_COUNT, b)
    if first > second:
        first, a, second, b = second, b, first, a
    return Inputs(first, a, second, b, imposed, math.nan)


@inlined
def asks_for_solid(imposed: int) -> bool:
    """Alone, or with its melt."""
    return imposed in (SOLID_PHASE, SOLID_LIQUID)


@inlined
def _is_sound(variable: int, value: float) -> bool:
    if variable >= QUALITY:
        return 0.0 <= value <= 1.0
    return math.isfinite(value) and (variable > DENSITY or value > 0.0)


@inlined
def are_sound(given: Inputs) -> bool:
    return _is_sound(given.first, given.a) and _is_sound(given.second, given.b)
