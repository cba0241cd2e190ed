"""Calls that keep no state: from two named inputs to outputs, for one state or an array."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from he3_backend._backends.common.blocks import in_blocks
from he3_backend._backends.common.failures import flash_error
from he3_backend._backends.common.fluid import Fluid
from he3_backend._backends.common.outputs import Output, array_values, parse_output, reader
from he3_backend._models.layout import IMPOSED_PHASE_PLACE, WHOLE, Floats
from he3_backend._vocabulary.keys import InputNames, input_names


def _solver(fluid: Fluid, inputs: InputNames, read: Callable[[], Any]) -> Callable[[float, float], Any]:
    flash, view = fluid.flasher(fluid.pair(inputs.first, inputs.second)), fluid.view
    imposed_phase = float(inputs.imposed_phase)

    def solve(a: float, b: float) -> Any:
        view[IMPOSED_PHASE_PLACE] = imposed_phase
        if status := flash(a, b):
            raise flash_error(fluid, status, (inputs.first, a), (inputs.second, b))
        return read()

    return solve


def solved(fluid: Fluid, name1: str, a: float, name2: str, b: float) -> Fluid:
    """A twin of the fluid, at that state."""
    twin = fluid.twin()
    return _solver(twin, input_names(name1, name2), lambda: twin)(a, b)


def scalar_call(fluid: Fluid, key: str, name1: str, name2: str) -> Callable[[float, float], float]:
    """All that the names decide, decided once. It works in the fluid's own state."""
    output = parse_output(key)
    if output.rule is None:
        return lambda a, b: fluid.constant(output.name)
    inputs = input_names(name1, name2)
    if output.name in inputs:  # CoolProp echoes an input, unchecked
        return lambda a, b: a if output.name == inputs.first else b
    return _solver(fluid, inputs, reader(output, fluid))


def flash_table(outputs: list[Output], name1: str, a: Any, name2: str, b: Any, fluid: Fluid, x: Any = None) -> Floats:
    """A row per state, with inf in the cells that fail. With an array x, the fluid is a mixture at any composition."""
    if x is None and all(output.rule is None for output in outputs):
        return np.tile([fluid.constant(output.name) for output in outputs], (a.size, 1))
    inputs = input_names(name1, name2)
    only_echoes = all(output.name in inputs for output in outputs)
    fluid.pair(inputs.first, inputs.second)

    def columns(first: Floats, second: Floats, fractions: Floats | None = None) -> list[Floats]:
        given = {inputs.first: first, inputs.second: second}
        if only_echoes:
            return [given[output.name] for output in outputs]
        own = fluid.twin()
        own.state["imposed_phase"] = inputs.imposed_phase
        results = own.states(inputs.first, first, inputs.second, second, fractions)
        return [
            np.where(results[WHOLE]["T"] > 0, given[o.name], math.inf)
            if o.name in given
            else array_values(o, own, results)
            for o in outputs
        ]

    return in_blocks(columns, (a, b) if x is None else (a, b, x), len(outputs))


def raise_if_all_failed(
    table: Floats, outputs: list[Output], name1: str, a: Any, name2: str, b: Any, fluid: Fluid
) -> None:
    """With the first cell's error."""
    if (
        table.size
        and table.min() == math.inf
        and not all(output.name in input_names(name1, name2) for output in outputs)
    ):
        reader(outputs[0], solved(fluid, name1, float(a.flat[0]), name2, float(b.flat[0])))()
