"""The kernel's only entry points. `data` is a FLUID record and `work` a STATE; the rest are numbers or flat arrays.

A new state is a copy of the blank one that was packed with its fluid, given a composition.
"""

import math
from typing import Any

from he3_backend._kernel.codes import BAD_INPUT, OK
from he3_backend._kernel.flashes.flash import flash_state, set_composition
from he3_backend._kernel.functions import FUNCTIONS, call_function
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.outputs.reading import REQUEST_LENGTH, read_request
from he3_backend._kernel.records.fluid import fluid_of
from he3_backend._kernel.records.model import Floats
from he3_backend._kernel.records.state import MOST_VALUES, Work

_FUNCTION_COUNT = len(FUNCTIONS)


@compiled
def set_mole_fraction(data: Any, work: Work, x: float) -> int:
    """Of helium-3. Returns a status."""
    if not 0.0 <= x <= 1.0:
        return BAD_INPUT
    set_composition(data, work, x)
    return OK


@compiled
def flash(data: Any, work: Work, pair: int, a: float, b: float) -> int:
    """Returns a status. Unless it is OK the state is as it was, and its `refused` holds what is known of the cause."""
    return flash_state(fluid_of(data, work, work.kind), pair, a, b)


@compiled
def read(data: Any, work: Work, request: Any) -> float:
    """An output or a derivative; or NaN, with the reason in the state's `why`."""
    return read_request(fluid_of(data, work, work.kind), request, 0)


@compiled
def tabulate(
    data: Any, work: Work, pair: int, count: int, inputs: Floats, width: int, requests: Any, table: Floats
) -> int:
    """For `count` states, with `inputs` holding every a, then every b, then every x. `table` gets a row of `width`
    outputs for each, with inf where there is none. A pair of -1 solves no state, for constants.
    """
    for i in range(count):
        x = inputs[2 * count + i]
        status = OK if x == work.x else set_mole_fraction(data, work, x)
        if status == OK and pair >= 0:
            status = flash(data, work, pair, inputs[i], inputs[count + i])
        fluid = fluid_of(data, work, work.kind)
        for k in range(width):
            value = read_request(fluid, requests, k * REQUEST_LENGTH) if status == OK else math.nan
            table[i * width + k] = math.inf if math.isnan(value) else value
    return OK


@compiled
def evaluate(data: Any, work: Work, function: int, count: int, width: int, table: Floats) -> int:
    """Call one of `FUNCTIONS` on each row of the table, whose arguments its results replace."""
    if not (0 <= function < _FUNCTION_COUNT and width <= MOST_VALUES):
        return BAD_INPUT
    for i in range(count):
        for k in range(width):
            work.values[k] = table[i * width + k]
        call_function(function, fluid_of(data, work, work.kind), work.values)
        for k in range(width):
            table[i * width + k] = work.values[k]
    return OK


# The arguments after the first two: i is an integer and d a double; I and D are pointers to them. Then the result's.
SIGNATURES = {
    set_mole_fraction: ("d", "i"),
    flash: ("idd", "i"),
    read: ("I", "d"),
    tabulate: ("iiDiID", "i"),
    evaluate: ("iiiD", "i"),
}
