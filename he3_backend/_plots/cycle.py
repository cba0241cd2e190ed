"""A user's cycle: its states, and the paths between them."""

import itertools
import math
from collections.abc import Mapping, Sequence

import numpy as np

from he3_backend._errors import InputError
from he3_backend._interface.numbers import Floats, as_float
from he3_backend._interface.props import PropsSI
from he3_backend._plots.drawing import values_of
from he3_backend._vocabulary.keys import key_name

Cycle = Sequence[Mapping[str, float | str]]
KEYS = ("T", "P", "Hmass", "Smass")
_STEPS = 200
_SAME = 1e-6


def _output(key: str, inputs: list, fluid: str) -> float:
    name1, value1, name2, value2 = inputs
    return float(PropsSI(key, name1, value1, name2, value2, fluid))


def solved_states(fluid: str, cycle: Cycle) -> list[dict[str, float]]:
    """Each by KEYS."""
    states: list[dict[str, float]] = []
    before: list = []
    for number, given in enumerate(cycle, start=1):
        if not isinstance(given, Mapping) or len(given) != 2:
            raise InputError(f"State {number} of the cycle needs two inputs, such as T and P")
        inputs: list = []
        for name, value in given.items():
            if isinstance(value, str) and (value != "same" or not before):
                raise InputError(f"State {number} of the cycle: {name} is a number, or after the first state 'same'")
            key = key_name(name.partition("|")[0])
            is_kept = before and isinstance(value, str)
            inputs += [name, _output(key, before, fluid) if is_kept else as_float(value, key)]
        try:
            _output("Z", inputs, fluid)
        except ValueError as error:
            raise type(error)(f"State {number} of the cycle: {error}") from None
        states.append({key: _output(key, inputs, fluid) for key in KEYS})
        before = inputs
    return states


def _path(fluid: str, start: dict[str, float], end: dict[str, float]) -> dict[str, Floats] | None:
    """Along the isobar, isenthalp, isentrope or isotherm that both lie on, if there is one."""
    for fixed, swept in (("P", "Hmass"), ("Hmass", "P"), ("Smass", "P"), ("T", "P")):
        if math.isclose(start[fixed], end[fixed], rel_tol=_SAME):
            sweep = (np.geomspace if swept == "P" else np.linspace)(start[swept], end[swept], _STEPS)[1:-1]
            inner = {key: values_of(key, fixed, start[fixed], swept, sweep, fluid) for key in KEYS}
            return {key: np.concatenate([[start[key]], inner[key], [end[key]]]) for key in KEYS}
    return None


def paths(fluid: str, states: list[dict[str, float]]) -> list[tuple[dict[str, Floats], bool]]:
    """Each leg by KEYS, and whether its states are known. If they are not, it has only its ends."""
    legs = []
    for start, end in itertools.pairwise(states):
        path = _path(fluid, start, end)
        legs.append((path or {key: np.array([start[key], end[key]]) for key in KEYS}, path is not None))
    return legs
