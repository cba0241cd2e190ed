"""Calls that keep no state: from two named inputs to outputs, for one state or an array."""

import math
import threading
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from he3_backend._backends.common.blocks import in_blocks
from he3_backend._backends.common.failures import flash_error
from he3_backend._backends.common.fluid import Fluid, result_view
from he3_backend._backends.common.outputs import Output, array_values, parse_output, scalar_value
from he3_backend._models.layout import Floats, Records, new_state
from he3_backend._properties.snapshot import Snapshot
from he3_backend._vocabulary.keys import InputNames, input_names


def _new_state(inputs: InputNames) -> Records:
    state = new_state()
    state["imposed_phase"] = inputs.imposed_phase
    return state


class _Scratch(threading.local):
    """One state record for each thread's scalar calls; making a new one would cost as much as the flash."""

    def __init__(self) -> None:
        state = new_state()
        self.views: tuple[Records, Any, Any] = state, result_view(state), state["imposed_phase"].data


_scratch = _Scratch()


@lru_cache(maxsize=1024)
def _solver(fluid: Fluid, inputs: InputNames) -> Callable[[float, float], Snapshot]:
    flash, model, pair = fluid.flasher(), fluid.model, fluid.pair(inputs.first, inputs.second)
    imposed_phase = float(inputs.imposed_phase)

    def solve(a: float, b: float) -> Snapshot:
        state, results, imposed = _scratch.views
        imposed[0] = imposed_phase
        if status := flash(model, state, pair, a, b):
            raise flash_error(fluid, state, status, (inputs.first, a), (inputs.second, b))
        return Snapshot(fluid, state, results.tolist())

    return solve


def solve_state(fluid: Fluid, name1: str, a: float, name2: str, b: float) -> Snapshot:
    return _solver(fluid, input_names(name1, name2))(a, b)


@lru_cache(maxsize=1024)
def scalar_call(key: str, name1: str, name2: str, fluid: Fluid) -> Callable[[float, float], float]:
    """All that the names decide, decided once. No result is kept."""
    output = parse_output(key)
    if output.rule is None:
        return lambda a, b: fluid.constant(output.name)
    inputs = input_names(name1, name2)
    if output.name in inputs:  # CoolProp echoes an input, unchecked
        return lambda a, b: a if output.name == inputs.first else b
    solve = _solver(fluid, inputs)
    return lambda a, b: scalar_value(output, fluid, solve(a, b))


def flash_table(outputs: list[Output], name1: str, a: Any, name2: str, b: Any, fluid: Fluid) -> Floats:
    """A row per state, with inf in the cells that fail. Raises the first cell's error if all do."""
    if all(output.rule is None for output in outputs):
        return np.tile([fluid.constant(output.name) for output in outputs], (a.size, 1))
    inputs = input_names(name1, name2)
    pair, only_echoes = (fluid.pair(inputs.first, inputs.second), all(output.name in inputs for output in outputs))

    def columns(first: Floats, second: Floats) -> list[Floats]:
        given = {inputs.first: first, inputs.second: second}
        if only_echoes:
            return [given[output.name] for output in outputs]
        states = fluid.states(pair, first, second, _new_state(inputs))
        return [
            np.where(np.isnan(states.T), math.inf, given[o.name]) if o.name in given else array_values(o, fluid, states)
            for o in outputs
        ]

    table = in_blocks(columns, a, b, len(outputs))
    if table.size and not only_echoes and table.min() == math.inf:
        scalar_value(outputs[0], fluid, _solver(fluid, inputs)(float(a.flat[0]), float(b.flat[0])))
    return table
