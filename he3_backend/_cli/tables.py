"""The commands that print properties: state, sat, table, compare and models."""

import math
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import numpy as np

from he3_backend._cli.inputs import Input, read_inputs, read_outputs
from he3_backend._cli.report import Rows, print_rows, with_progress
from he3_backend._errors import InputError, is_of_one_state
from he3_backend._interface.compare import FLUIDS, compare
from he3_backend._interface.model_list import model_rows
from he3_backend._interface.rows import Cell, FluidRows
from he3_backend._interface.uncertainty import uncertainty
from he3_backend._vocabulary.keys import output_name
from he3_backend._vocabulary.units import heading, si_unit

_STATE_OUTPUTS = [
    *("T", "P", "Dmass", "Phase", "Q", "Hmass", "Smass", "Cpmass", "Cvmass", "speed_of_sound", "Z"),
    *("joule_thomson_coefficient", "viscosity", "conductivity", "Prandtl", "Hvapmass", "surface_tension"),
    *("superfluid_fraction", "second_sound", "heat_conductivity_function"),
    *("x_dilute", "x_concentrated", "concentrated_fraction", "osmotic_pressure"),
]
_TABLE_OUTPUTS = ["T", "P", "Dmass", "Hmass", "Smass", "Cpmass", "speed_of_sound"]
_COMPARE_OUTPUTS = ["Phase", "T", "P", "Dmass", "Cpmass", "Cvmass", "speed_of_sound", "viscosity", "conductivity"]
_SATURATION_OUTPUTS = ["T", "P", "Dmass", "Hmass", "Smass", "Hvapmass"]
_SAME_IN_BOTH_PHASES = ("T", "P", "Hvapmass", "Hvapmolar", "surface_tension")
_MOST_STATES, _MOST_COMPARED = 1_000_000, 10_000


def _chosen_outputs(arguments: Namespace, default: list[str]) -> list[str]:
    """Long names. Defaults that the model never gives are left out."""
    if arguments.outputs:
        return list(dict.fromkeys(output_name(key).text for key in read_outputs(arguments.outputs)))
    fluid = FluidRows(getattr(arguments, "fluid", FLUIDS[0]))
    return [key for key in default if fluid.gives(key)]


def _cells(fluid: FluidRows, keys: list[str], first: Input, a: float, second: Input, b: float) -> dict[str, Cell]:
    """One flash. The inputs are shown even where there is no state."""
    try:
        cells = fluid.cells(keys, first.spelling, a, second.spelling, b)
    except ValueError as error:
        if not is_of_one_state(error):
            raise
        cells = [error] * len(keys)
    return dict(zip(keys, cells, strict=True)) | {first.name: a, second.name: b}


def _row(cells: dict[str, Cell]) -> dict[str, Any]:
    reasons = dict.fromkeys(str(cell) for cell in cells.values() if isinstance(cell, ValueError))
    values = {title: None if isinstance(cell, ValueError) else cell for title, cell in cells.items()}
    return {**values, "reason": "\n".join(reasons)}


def _model(fluid: FluidRows) -> dict[str, str]:
    """A last column, for a fluid that could be taken for CoolProp's."""
    return {"model": fluid.model_name} if fluid.model_name else {}


def _print_table(rows: Rows, inputs: list[str], style: str) -> None:
    """A table with nothing but its inputs is an error."""
    empty = all(
        value is None for row in rows for title, value in row.items() if title not in (*inputs, "reason", "model")
    )
    if empty and rows[0]["reason"]:
        raise ValueError(rows[0]["reason"].splitlines()[0])
    print_rows(rows, style)


def _grid(first: Input, second: Input) -> Iterator[tuple[float, float]]:
    a, b = first.values.tolist(), second.values.tolist()
    return ((a[i // len(b)], b[i % len(b)]) for i in with_progress(range(len(a) * len(b))))


def _uncertainty_text(key: str, *state: Any) -> str:
    try:
        stated = uncertainty(key, *state)
    except ValueError:
        return ""
    if key in ("T", "Hmass", "Hmolar"):  # a thermometer's is wanted in kelvins, and enthalpy has no natural zero
        return f"± {stated.absolute:.2g} {si_unit(key)}, {stated.basis}"
    return f"± {100 * stated.relative:.3g} %, {stated.basis}"


def state_command(arguments: Namespace) -> None:
    first, second = read_inputs(arguments.inputs, 2, most_states=1)
    fluid, keys = FluidRows(arguments.fluid), _chosen_outputs(arguments, _STATE_OUTPUTS)
    found = fluid.cells(keys, first.spelling, float(first.values[0]), second.spelling, float(second.values[0]))
    cells = dict(zip(keys, found, strict=True))
    for key, cell in list(cells.items()):
        if arguments.outputs and isinstance(cell, ValueError):
            raise cell
        if not arguments.outputs and (
            isinstance(cell, ValueError) or (key, cell) in (("Q", -1), ("superfluid_fraction", 0))
        ):
            del cells[key]
    cells |= _model(fluid)
    if arguments.style == "text":
        state = first.spelling, float(first.values[0]), second.spelling, float(second.values[0]), arguments.fluid
        rows = [
            {"property": key, "value": value, "unit": si_unit(key)}
            | {"uncertainty": "" if key in (first.name, second.name) else _uncertainty_text(key, *state)}
            for key, value in cells.items()
        ]
        stated = any(row["uncertainty"] for row in rows)
        print_rows([{title: row[title] for title in row if stated or title != "uncertainty"} for row in rows], "text")
    else:
        print_rows([{heading(key): value for key, value in cells.items()}], arguments.style)


def table_command(arguments: Namespace) -> None:
    first, second = read_inputs(arguments.inputs, 2, _MOST_STATES)
    fluid = FluidRows(arguments.fluid)
    keys = list(dict.fromkeys([first.name, second.name, *_chosen_outputs(arguments, _TABLE_OUTPUTS)]))
    titles = [heading(key) for key in keys]
    rows = [
        _row(dict(zip(titles, _cells(fluid, keys, first, a, second, b).values(), strict=True))) | _model(fluid)
        for a, b in _grid(first, second)
    ]
    _print_table(rows, titles[:2], arguments.style)


def saturation_command(arguments: Namespace) -> None:
    fluid, words = FluidRows(arguments.fluid), arguments.inputs
    if not words:
        low, high = max(math.ceil(10 * fluid.constant("Tmin")), 3), math.ceil(10 * fluid.constant("Tcrit")) - 1
        words = [f"T={low / 10}:{high / 10}:{min(high - low + 1, 50)}"]
    (given,) = read_inputs(words, 1, _MOST_STATES)
    if given.name not in ("T", "P"):
        raise InputError(f"sat takes T or P, not {given.name}")
    mixture, quality = fluid.is_mixture(), Input("Q", "Q", np.array([0.0, 1.0]))
    keys = list(
        dict.fromkeys([given.name, *_chosen_outputs(arguments, _SATURATION_OUTPUTS[: -1 if mixture else None])])
    )
    columns = {}
    for key in keys:
        if key == given.name or (key in _SAME_IN_BOTH_PHASES and not mixture):
            columns[heading(key)] = 0, key
        else:
            sides = ("bubble", "dew") if mixture else ("liquid", "vapour")
            columns |= {f"{side} {heading(key)}": (Q, key) for Q, side in enumerate(sides)}
    rows = []
    for i in with_progress(range(len(given.values))):
        phases = [_cells(fluid, keys, given, float(given.values[i]), quality, Q) for Q in (0.0, 1.0)]
        rows.append(_row({title: phases[Q][key] for title, (Q, key) in columns.items()}) | _model(fluid))
    _print_table(rows, [heading(given.name)], arguments.style)


def compare_command(arguments: Namespace) -> None:
    first, second = read_inputs(arguments.inputs, 2, _MOST_COMPARED, allow_units=not arguments.reduced)
    outputs = _chosen_outputs(
        arguments, [key for key in _COMPARE_OUTPUTS if arguments.reduced or key not in (first.name, second.name)]
    )
    titles = {} if arguments.reduced else {given.spelling: heading(given.name) for given in (first, second)}
    rows: Rows = []
    for a, b in _grid(first, second):
        for row in compare(outputs, first.spelling, a, second.spelling, b, reduced=arguments.reduced).rows:
            rows.append(
                {titles.get(key, key): heading(value) if key == "output" else value for key, value in row.items()}
            )
    if all(row[fluid] is None for row in rows for fluid in FLUIDS):
        raise ValueError(rows[0]["reason"].splitlines()[0])
    print_rows(rows, arguments.style)


def models_command(arguments: Namespace) -> None:
    hidden = ("reference",) if arguments.style == "text" else ()  # too long for a terminal
    print_rows([{key: row[key] for key in row if key not in hidden} for row in model_rows()], arguments.style)
