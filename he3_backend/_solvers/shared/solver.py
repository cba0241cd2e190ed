"""The form of a solver that others can be built on, and how Python calls one."""

from collections.abc import Callable
from typing import Any

from he3_backend._jit import INTEGER, VECTOR, EntryPoint, inlined, named
from he3_backend._models.layout import RESULTS_TYPE
from he3_backend._plain_number import PLAIN_NUMBER
from he3_backend._solvers.shared.bounds import LOWEST_PRESSURE
from he3_backend._solvers.shared.codes import BAD_INPUT, LIQUID, OK, PRESSURE, TEMPERATURE, UNSTABLE
from he3_backend._solvers.shared.inputs import Inputs, are_sound, ordered_inputs
from he3_backend._solvers.shared.results import Sides

# Takes a context with a `model` and its `work`, the inputs, and where to store the result. Returns a status.
Solver = Callable[[Any, Inputs, Sides], int]


_WARMEST_LIQUID = 0.99  # of the critical temperature; at zero pressure the spinodal lies well below it


@inlined
def _is_liquid_at_zero_pressure(given: Inputs, imposed_phase: float) -> bool:
    """As low-temperature tables state the liquid. No other state has that pressure."""
    return given.first == TEMPERATURE and given.second == PRESSURE and given.b == 0.0 and imposed_phase == LIQUID


def with_inputs_checked(solver: Solver) -> Callable[[Any, int, float, float, Sides], int]:
    def checked(context: Any, pair: int, a: float, b: float, out: Sides) -> int:
        given = ordered_inputs(context.model, pair, a, b)
        at_zero_pressure = _is_liquid_at_zero_pressure(given, context.work.imposed_phase)
        if at_zero_pressure:
            given = Inputs(TEMPERATURE, given.a, PRESSURE, LOWEST_PRESSURE)
        if not are_sound(given):
            return BAD_INPUT
        if at_zero_pressure and given.a > _WARMEST_LIQUID * context.model.T_critical:
            return UNSTABLE
        status = solver(context, given, out)
        if at_zero_pressure and status == OK:
            out.whole.p = 0.0
        return status

    return inlined(named(checked, f"checked_{solver.__name__}"))


def flash_entries(
    solver: Solver,
    purpose: str,
    records: tuple[Any, ...],
    one: Callable[..., int],
    many: Callable[..., None],
    arrays: int = 2,
) -> tuple[EntryPoint, EntryPoint]:
    """Both take the `records` and the pair's code. Then `one` takes two numbers, and `many` its arrays and results."""
    start, name = (*records, INTEGER), solver.__name__
    return (
        EntryPoint(named(one, f"one{name}"), purpose, (*start, PLAIN_NUMBER, PLAIN_NUMBER)),
        EntryPoint(named(many, f"many{name}"), purpose, (*start, *[VECTOR] * arrays, RESULTS_TYPE), nogil=True),
    )
