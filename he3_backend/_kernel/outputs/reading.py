"""Reads one output or derivative of a state: checks that it has a meaning there, and calls its function."""

import math
from typing import Any

import numpy as np

from he3_backend._kernel.codes import (
    GIBBONS,
    MIXTURE,
    NEEDS_ONE_PHASE,
    NEEDS_SATURATION,
    NOT_FINITE,
    NOT_IN_MODEL,
    NOT_SOLVED,
)
from he3_backend._kernel.flashes.flash import set_composition
from he3_backend._kernel.marks import compiled, inlined, switch
from he3_backend._kernel.outputs.derivatives import Derivative, derivative
from he3_backend._kernel.outputs.jets import add_jets, add_third_order
from he3_backend._kernel.outputs.table import CONSTANT, ONE_PHASE, OUTPUTS, SECOND_ORDER, THIRD_ORDER
from he3_backend._kernel.records.fluid import Fluid, fluid_of
from he3_backend._kernel.records.state import LIQUID_SIDE, WHOLE, Result, missing

# A request is this many integers: a row of the table, a side of the state, and a `Derivative` if the row is DERIVATIVE.
REQUEST_LENGTH, DERIVATIVE = 8, -1

_call = switch([output.function for output in OUTPUTS])
_NEEDS = np.array([output.needs for output in OUTPUTS])
_PER_MASS = np.array([output.per_mass for output in OUTPUTS])
_FROM_PRESSURE = np.array([output.from_pressure for output in OUTPUTS])


@compiled
def _constant_of_phase(fluid: Fluid, row: int, a: Result) -> float:
    """That of the mixture at the phase's own composition."""
    data, work, x = fluid.data, fluid.work, fluid.work.x
    set_composition(data, work, a.x)
    value = _call(row, fluid_of(data, work, work.kind), a)
    set_composition(data, work, x)
    return value


@inlined
def _output(fluid: Fluid, row: int, side: int) -> float:
    work, needs = fluid.work, _NEEDS[row]
    a = work.whole if side == WHOLE else work.liquid if side == LIQUID_SIDE else work.vapour
    if fluid.kind >= GIBBONS and not _FROM_PRESSURE[row]:
        return missing(work, NOT_IN_MODEL)
    if not work.whole.T > 0.0 and (needs != CONSTANT or side != WHOLE):
        return missing(work, NOT_SOLVED)
    if side != WHOLE and work.whole.Q < 0.0:
        return missing(work, NEEDS_SATURATION)
    if needs >= ONE_PHASE and 0.0 < a.Q < 1.0:
        return missing(work, NEEDS_ONE_PHASE)
    if needs >= SECOND_ORDER and not work.whole.has_jet:
        add_jets(fluid)
    if needs == THIRD_ORDER:
        add_third_order(fluid)
    if needs == CONSTANT:
        work.why = NOT_IN_MODEL
        if side != WHOLE and fluid.kind == MIXTURE:
            return _constant_of_phase(fluid, row, a)
    value = _call(row, fluid, a)
    return value / a.molar_mass if _PER_MASS[row] else value


@inlined
def read_request(fluid: Fluid, request: Any, start: int) -> float:
    """Of the request that begins at `start`. NaN if it has no finite value, and then the state says `why`."""
    row, work = request[start], fluid.work
    work.why = NOT_FINITE
    if 0 <= row < len(_NEEDS):
        value = _output(fluid, row, request[start + 1])
    elif work.whole.T > 0.0:
        kind, of, by, constant = request[start + 2], request[start + 3], request[start + 4], request[start + 5]
        value = derivative(fluid, Derivative(kind, of, by, constant, request[start + 6], request[start + 7]))
    else:
        value = missing(work, NOT_SOLVED)
    return value if math.isfinite(value) else math.nan
