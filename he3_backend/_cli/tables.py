"""The commands that print a table of states: sat, table, compare and models."""

import math
from argparse import Namespace
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from he3_backend._cli.inputs import Input, count_error, read_inputs, read_outputs
from he3_backend._cli.report import Rows, print_rows, with_progress
from he3_backend._cli.request import Amount, read_request
from he3_backend._cli.writers import table_writer
from he3_backend._errors import InputError, is_of_one_state
from he3_backend._interface.compare import FLUIDS, compare
from he3_backend._interface.model_list import model_rows
from he3_backend._interface.rows import Cell, FluidRows
from he3_backend._vocabulary import reports
from he3_backend._vocabulary.keys import output_name
from he3_backend._vocabulary.shown_units import ShownUnits, shown
from he3_backend._vocabulary.units import heading

_COMPARE_OUTPUTS = ["Phase", "T", "P", "Dmass", "Cpmass", "Cvmass", "speed_of_sound", "viscosity", "conductivity"]
_MOST_STATES, _MOST_COMPARED = 1_000_000, 10_000


def chosen_outputs(arguments: Namespace, fluid: FluidRows, default: Sequence[str]) -> list[str]:
    """Long names. Defaults that the model never gives are left out."""
    if arguments.outputs:
        return list(dict.fromkeys(output_name(key).text for key in read_outputs(arguments.outputs)))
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


def model_column(fluid: FluidRows) -> dict[str, str]:
    """A last column, for a fluid that could be taken for CoolProp's."""
    return {"model": fluid.model_name} if fluid.model_name else {}


def print_table(rows: Rows, inputs: list[str], arguments: Namespace) -> None:
    """A table with nothing but its inputs is an error."""
    empty = all(
        value is None for row in rows for title, value in row.items() if title not in (*inputs, "x", "reason", "model")
    )
    if empty and rows[0]["reason"]:
        raise ValueError(rows[0]["reason"].splitlines()[0])
    rows = [arguments.units.row(row) for row in rows]
    if arguments.output:
        with table_writer(arguments.output, arguments.style, list(rows[0])) as write:
            write([list((row | {"reason": row["reason"].replace("\n", " ")}).values()) for row in rows])
    else:
        print_rows(rows, arguments.style)


def _composition_column(x: float | None) -> dict[str, float]:
    return {} if x is None else {"x": x}


def _grid(first: Input, second: Input) -> Iterator[tuple[float, float]]:
    a, b = first.values.tolist(), second.values.tolist()
    return ((a[i // len(b)], b[i % len(b)]) for i in with_progress(range(len(a) * len(b))))


def _amount_cells(amount: Amount, molar_density: Cell, molar_mass: float) -> dict[str, Cell]:
    if isinstance(molar_density, float):
        return amount.columns(molar_density, molar_mass)
    return dict.fromkeys(amount.columns(1.0, 1.0), molar_density)


def table_command(arguments: Namespace) -> None:
    (first, second), fluids, amount = read_request(arguments, 2, _MOST_STATES)
    rows: Rows = []
    for x, name in fluids:
        fluid = FluidRows(name)
        keys = list(dict.fromkeys([first.name, second.name, *chosen_outputs(arguments, fluid, reports.OF_A_TABLE)]))
        titles, molar_mass = {key: heading(key) for key in keys}, fluid.constant("molar_mass")
        for a, b in _grid(first, second):
            cells = _cells(fluid, keys + ["Dmolar"] * bool(amount), first, a, second, b)
            row = {title: cells[key] for key, title in titles.items()}
            row |= _amount_cells(amount, cells["Dmolar"], molar_mass) if amount else {}
            rows.append(_composition_column(x) | _row(row) | model_column(fluid))
    print_table(rows, [heading(first.name), heading(second.name)], arguments)


def _saturation_rows(
    arguments: Namespace, fluid: FluidRows, given: Input, is_mixture: bool
) -> Iterator[dict[str, Any]]:
    outputs = chosen_outputs(arguments, fluid, reports.of_saturation(is_mixture))
    keys, quality = list(dict.fromkeys([given.name, *outputs])), Input("Q", "Q", np.array([0.0, 1.0]))
    columns: dict[str, tuple[int, str]] = {}
    for key in keys:
        if key != given.name and (sides := reports.saturated_sides(key, is_mixture)):
            columns |= {f"{side} {heading(key)}": (Q, key) for Q, side in enumerate(sides)}
        else:
            columns[heading(key)] = 0, key
    for i in with_progress(range(len(given.values))):
        phases = [_cells(fluid, keys, given, float(given.values[i]), quality, Q) for Q in (0.0, 1.0)]
        yield _row({title: phases[Q][key] for title, (Q, key) in columns.items()}) | model_column(fluid)


def _usual_temperatures(fluid: FluidRows) -> Input:
    low, high = max(math.ceil(10 * fluid.constant("Tmin")), 3), math.ceil(10 * fluid.constant("Tcrit")) - 1
    if high < low:
        raise InputError("This model has no saturation, since its range begins above the critical point")
    return Input("T", "T", np.linspace(low / 10, high / 10, min(high - low + 1, 50)))


def saturation_command(arguments: Namespace) -> None:
    inputs, named, amount = read_request(arguments, None, _MOST_STATES)
    if len(inputs) > 1 or amount:
        raise count_error(1, arguments.inputs)
    fluids = [(x, FluidRows(name)) for x, name in named]
    given = inputs[0] if inputs else _usual_temperatures(fluids[0][1])
    if given.name not in ("T", "P"):
        raise InputError(f"sat takes T or P, not {given.name}")
    is_mixture = any(fluid.is_mixture() for _, fluid in fluids)
    rows = [
        _composition_column(x) | row
        for x, fluid in fluids
        for row in _saturation_rows(arguments, fluid, given, is_mixture)
    ]
    print_table(rows, [heading(given.name)], arguments)


def _compared_row(row: dict[str, Any], titles: dict[str, str], units: ShownUnits) -> dict[str, Any]:
    """Its cell "output" names the unit of the fluids' cells."""
    output, unit = units.column(heading(row["output"]))
    row = {**row, "output": output, **{fluid: shown(unit, row[fluid]) for fluid in FLUIDS}}
    return units.row({titles.get(key, key): value for key, value in row.items()})


def compare_command(arguments: Namespace) -> None:
    first, second = read_inputs(arguments.inputs, 2, _MOST_COMPARED, allow_units=not arguments.reduced)
    usual = [key for key in _COMPARE_OUTPUTS if arguments.reduced or key not in (first.name, second.name)]
    outputs = chosen_outputs(arguments, FluidRows(FLUIDS[0]), usual)
    titles = {} if arguments.reduced else {given.spelling: heading(given.name) for given in (first, second)}
    rows: Rows = []
    for a, b in _grid(first, second):
        for row in compare(outputs, first.spelling, a, second.spelling, b, reduced=arguments.reduced).rows:
            rows.append(_compared_row(row, titles, arguments.units))
    if all(row[fluid] is None for row in rows for fluid in FLUIDS):
        raise ValueError(rows[0]["reason"].splitlines()[0])
    print_rows(rows, arguments.style)


def models_command(arguments: Namespace) -> None:
    hidden = ("reference",) if arguments.style == "text" else ()  # too long for a terminal
    print_rows([{key: row[key] for key in row if key not in hidden} for row in model_rows()], arguments.style)
