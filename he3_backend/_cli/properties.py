"""Works out columns of properties from two columns of inputs, whether those come from a range or from a file."""

from argparse import Namespace
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from he3_backend._cli.column import Column
from he3_backend._cli.inputs import read_outputs
from he3_backend._cli.request import Amount, mixture_name
from he3_backend._errors import is_of_one_state
from he3_backend._interface.numbers import Floats
from he3_backend._interface.props import PropsSI
from he3_backend._interface.rows import Cell, FluidRows, phase_names, values_or_gaps
from he3_backend._vocabulary.keys import output_name
from he3_backend._vocabulary.names import ANY_MIXTURE

_FEW_ROWS = 500


def chosen_outputs(arguments: Namespace, fluid: FluidRows, default: Sequence[str]) -> list[str]:
    """List the long names of the keys to show. Defaults that the model never gives are left out."""
    if arguments.outputs:
        return list(dict.fromkeys(output_name(key).text for key in read_outputs(arguments.outputs)))
    return [key for key in default if fluid.gives(key)]


def model_columns(fluid: FluidRows, length: int) -> list[Column]:
    """Name the model in a column, if the fluid could be taken for CoolProp's."""
    return [Column.of_cells("model", [fluid.model_name] * length)] if fluid.model_name else []


def _table(keys: list[str], first: Column, second: Column, fluid: FluidRows | Column, rows: NDArray[np.intp]) -> Floats:
    state = first.key, first.values[rows], second.key, second.values[rows]
    if isinstance(fluid, FluidRows):
        return fluid.table(keys, *state)
    # Z is never an input, so every state is solved.
    shape = len(rows), len(keys) + 1
    return values_or_gaps(lambda: PropsSI([*keys, "Z"], *state, ANY_MIXTURE, x=fluid.values[rows]), shape)[:, :-1]


def _one_row(keys: list[str], first: Column, second: Column, fluid: FluidRows | Column, i: int) -> Sequence[Cell]:
    """Solve a row again by itself, since only then does each gap get its reason."""
    try:
        alone = fluid if isinstance(fluid, FluidRows) else FluidRows(mixture_name(float(fluid.values[i])))
        return alone.cells(keys, first.key, float(first.values[i]), second.key, float(second.values[i]))
    except ValueError as error:
        if not is_of_one_state(error):
            raise
        return [error] * len(keys)


def property_columns(
    keys: Sequence[str], first: Column, second: Column, fluid: FluidRows | Column, amount: Amount | None = None
) -> list[Column]:
    """Give a column for each key, and then the amount's. `fluid` may be a column of the mixture's compositions."""
    asked = [*keys, *(("Dmolar", "molar_mass") if amount else ())]
    inputs = [first, second] if isinstance(fluid, FluidRows) else [first, second, fluid]
    unread = {i: reason for column in reversed(inputs) for i, reason in column.reasons.items()}
    table, rows = (
        np.full((len(first.values), len(asked)), np.nan),
        np.delete(np.arange(len(first.values)), list(unread)),
    )
    # A table gives phases as CoolProp's constants, and a few rows are not worth the seconds of importing it.
    is_by_table = len(rows) > (_FEW_ROWS if "Phase" in asked and isinstance(fluid, FluidRows) else 0)
    table[rows] = _table(asked, first, second, fluid, rows) if is_by_table else np.inf
    is_gap, reasons = np.isinf(table), [dict(unread) for _ in asked]
    values = list(np.where(is_gap, np.nan, table).T)
    if "Phase" in asked:
        k = asked.index("Phase")
        values[k] = np.array(phase_names(values[k]) if is_by_table else [None] * len(table), object)
    for i in np.flatnonzero(is_gap.any(axis=1)).tolist():
        for k, cell in enumerate(_one_row(asked, first, second, fluid, i)):
            if is_gap[i, k] and isinstance(cell, ValueError):
                reasons[k][i] = str(cell)
            elif is_gap[i, k]:  # CoolProp, too, refuses a whole table for one key that it lacks
                values[k][i] = cell
    columns = list(map(Column.of_numbers, asked, values, reasons))
    return columns[:-2] + amount.columns(*columns[-2:]) if amount else columns
