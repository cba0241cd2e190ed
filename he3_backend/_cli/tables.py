"""The commands that print a table of states: sat, table, compare and models."""

import math
from argparse import Namespace
from collections.abc import Iterator

import numpy as np

from he3_backend._cli.column import BLOCK, Column
from he3_backend._cli.inputs import Input, count_error, read_inputs
from he3_backend._cli.properties import chosen_outputs, model_columns, property_columns
from he3_backend._cli.report import print_table, shown_column, with_progress
from he3_backend._cli.request import read_request
from he3_backend._cli.writers import Output, write_table
from he3_backend._errors import InputError
from he3_backend._interface.compare import FLUIDS, compare
from he3_backend._interface.model_list import model_rows
from he3_backend._interface.rows import FluidRows
from he3_backend._vocabulary import reports
from he3_backend._vocabulary.shown_units import shown

_COMPARE_OUTPUTS = ["Phase", "T", "P", "Dmass", "Cpmass", "Cvmass", "speed_of_sound", "viscosity", "conductivity"]
_MOST_STATES, _MOST_COMPARED = 1_000_000, 10_000
_LIQUID_AND_VAPOUR = Input("Q", "Q", np.array([0.0, 1.0]))


def _grid(first: Input, second: Input, block: int = BLOCK) -> Iterator[tuple[Column, Column]]:
    """Pair each value of the first input with each of the second, a block of rows at a time."""
    count = len(first.values) * len(second.values)
    for start in with_progress(range(0, count, block)):
        i, k = np.divmod(np.arange(start, min(start + block, count)), len(second.values))
        yield Column.of_numbers(first.spelling, first.values[i]), Column.of_numbers(second.spelling, second.values[k])


def _composition_columns(x: float | None, length: int) -> list[Column]:
    return [] if x is None else [Column.of_numbers("x", np.full(length, x))]


def table_command(arguments: Namespace) -> None:
    (first, second), fluids, amount = read_request(arguments, 2, _MOST_STATES)

    def blocks() -> Iterator[tuple[list[Column], list[Column], list[Column]]]:
        for x, name in fluids:
            fluid = FluidRows(name)
            keys = chosen_outputs(arguments, fluid, reports.OF_A_TABLE)
            keys = [key for key in keys if key not in (first.name, second.name)]
            for a, b in _grid(first, second):
                # Z is never an input, so a table of nothing but its inputs still says which states exist.
                found = property_columns(keys or ["Z"], a, b, fluid, amount)
                given = [a._replace(key=first.name), b._replace(key=second.name, reasons=found[0].reasons)]
                length = len(a.values)
                yield _composition_columns(x, length) + given, found[0 if keys else 1 :], model_columns(fluid, length)

    print_table(blocks(), arguments)


def _usual_temperatures(fluid: FluidRows) -> Input:
    low, high = max(math.ceil(10 * fluid.constant("Tmin")), 3), math.ceil(10 * fluid.constant("Tcrit")) - 1
    if high < low:
        raise InputError("This model has no saturation, since its range begins above the critical point")
    return Input("T", "T", np.linspace(low / 10, high / 10, min(high - low + 1, 50)))


def _by_side(column: Column, is_mixture: bool) -> Iterator[Column]:
    """Divide a column whose rows are by turns liquid and vapour into one for each, unless they share the value."""
    for Q, side in enumerate(reports.saturated_sides(column.key, is_mixture) or [""]):
        reasons = {i // 2: reason for i, reason in column.reasons.items() if i % 2 == Q}
        yield Column(f"{side} {column.key}".lstrip(), column.unit, column.values[Q::2], reasons)


def saturation_command(arguments: Namespace) -> None:
    inputs, named, amount = read_request(arguments, None, _MOST_STATES)
    if len(inputs) > 1 or amount:
        raise count_error(1, arguments.inputs)
    fluids = [(x, FluidRows(name)) for x, name in named]
    given = inputs[0] if inputs else _usual_temperatures(fluids[0][1])
    if given.name not in ("T", "P"):
        raise InputError(f"sat takes T or P, not {given.name}")
    is_mixture = any(fluid.is_mixture() for _, fluid in fluids)

    def blocks() -> Iterator[tuple[list[Column], list[Column], list[Column]]]:
        for x, fluid in fluids:
            keys = [
                key for key in chosen_outputs(arguments, fluid, reports.of_saturation(is_mixture)) if key != given.name
            ]
            for a, Q in _grid(given, _LIQUID_AND_VAPOUR):
                found = [side for each in property_columns(keys, a, Q, fluid) for side in _by_side(each, is_mixture)]
                length = len(a.values) // 2
                yield (
                    [*_composition_columns(x, length), Column.of_numbers(given.name, a.values[::2])],
                    found,
                    model_columns(fluid, length),
                )

    print_table(blocks(), arguments)


def compare_command(arguments: Namespace) -> None:
    first, second = read_inputs(arguments.inputs, 2, _MOST_COMPARED, allow_units=not arguments.reduced)
    usual = [key for key in _COMPARE_OUTPUTS if arguments.reduced or key not in (first.name, second.name)]
    outputs = chosen_outputs(arguments, FluidRows(FLUIDS[0]), usual)
    rows = [
        row
        for a, b in _grid(first, second, block=1)
        for row in compare(outputs, a.key, a.values, b.key, b.values, reduced=arguments.reduced).rows
    ]
    if all(row[fluid] is None for row in rows for fluid in FLUIDS):
        raise ValueError(rows[0]["reason"].splitlines()[0])
    for row in rows:  # the cell "output" names the unit of the fluids' cells
        row["output"], unit = arguments.units.titled(row["output"])
        row |= {fluid: shown(unit, row[fluid]) for fluid in FLUIDS}
        row["reason"] = row["reason"].replace("\n", " " if arguments.style == "csv" else "\n")
    columns = [Column.of_cells(key, (row[key] for row in rows)) for key in rows[0]]
    for k, given in enumerate(() if arguments.reduced else (first, second)):
        columns[k] = shown_column(Column.of_numbers(given.name, columns[k].values.astype(float)), arguments.units)
    write_table([columns], Output(None, arguments.style))


def models_command(arguments: Namespace) -> None:
    rows, hidden = model_rows(), ("reference",) if arguments.style == "text" else ()  # too long for a terminal
    columns = [Column.of_cells(key, (row[key] for row in rows)) for key in rows[0] if key not in hidden]
    write_table([columns], Output(None, arguments.style))
