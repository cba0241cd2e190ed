"""`he3 table FILE`: adds properties to each row of a file."""

import math
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from he3_backend._cli.files.columns import Column, Named, choose_columns, read_named_columns
from he3_backend._cli.files.extend import cells_of, extend, opened
from he3_backend._cli.report import note
from he3_backend._cli.request import Request, mixture_name, read_request, takes_composition
from he3_backend._cli.tables import chosen_outputs, model_column
from he3_backend._errors import InputError
from he3_backend._interface.numbers import Floats
from he3_backend._interface.props import PropsSI
from he3_backend._interface.rows import FluidRows, phase_names, values_or_gaps
from he3_backend._vocabulary import reports
from he3_backend._vocabulary.names import ANY_MIXTURE, MEASURED_MIXTURE
from he3_backend._vocabulary.units import heading


class _Properties:
    def __init__(self, arguments: Namespace, request: Request, columns: Sequence[Column]) -> None:
        (x, self._fluid), self._amount, self._fixed = request.fluids[0], request.amount, request.inputs
        in_file = [column for column in columns if column.name != "x"]
        self._has_x_column = len(in_file) < len(columns)
        if self._has_x_column and (x is not None or not takes_composition(arguments.fluid)):
            raise InputError("A column gives the composition, so leave out x and --fluid")
        self._spellings = {column.name: column.spelling for column in in_file}
        self._spellings |= {given.name: given.spelling for given in self._fixed}
        self._rows = FluidRows(MEASURED_MIXTURE if self._has_x_column else self._fluid)
        self._keys = chosen_outputs(
            arguments, self._rows, [key for key in reports.OF_A_TABLE if key not in self._spellings]
        )
        self._asked = self._keys + ["Dmolar", "molar_mass"] * bool(self._amount)
        si_titles = [*map(heading, self._keys), *(self._amount.columns(1.0, 1.0) if self._amount else ())]
        self._units = [arguments.units.column(title)[1] for title in si_titles]
        self.near_boiling = 0  # rows so far
        self._model = model_column(self._rows)
        self.titles: Sequence[str] = [*(arguments.units.column(title)[0] for title in si_titles), *self._model]

    def _table(self, a: Floats, b: Floats, x: Floats | None) -> Floats:
        first, second = self._spellings.values()
        if x is None:
            return self._rows.table(self._asked, first, a, second, b)
        keys = [*self._asked, "Z"]  # which is never an input, so that every state is solved
        table = values_or_gaps(lambda: PropsSI(keys, first, a, second, b, ANY_MIXTURE, x=x), (len(a), len(keys)))
        return table[:, :-1]

    def _reason(self, key: str, a: float, b: float, x: float | None) -> str:
        first, second = self._spellings.values()
        try:
            fluid = self._fluid if x is None else mixture_name(x)
            PropsSI(key, first, a, second, b, fluid)  # the quickest way to the refusal
            (cell,) = FluidRows(fluid).cells([key], first, a, second, b)  # a table withholds some of CoolProp's values
        except ValueError as error:
            cell = error
        return str(cell)

    def _count_near_boiling(self, T: Floats, p: Floats) -> None:
        with suppress(ValueError):  # some models have no saturation
            T_boiling = self._rows.table(["T"], "P", p, "Q", np.zeros(len(p)))[:, 0]
            self.near_boiling += int(np.sum(abs(T - T_boiling) < reports.NEAR_BOILING * T))

    def _si_table(self, inputs: dict[str, Floats], reasons: dict[int, str]) -> Floats:
        """With NaN in each gap."""
        count, x = len(next(iter(inputs.values()))), inputs.get("x")
        inputs = inputs | {given.name: np.repeat(given.values, count) for given in self._fixed}
        a, b = (inputs[name] for name in self._spellings)
        if x is not None:
            for i in np.flatnonzero((x < 0) | (x > 1)).tolist():
                reasons.setdefault(i, f"x must lie between 0 and 1; got {x[i]:g}")
        is_read = np.ones(count, bool)
        is_read[list(reasons)] = False
        table = np.full((count, len(self._asked)), math.inf)
        if is_read.any():
            table[is_read] = self._table(a[is_read], b[is_read], None if x is None else x[is_read])
        if set(self._spellings.values()) == {"T", "P"} and x is None and is_read.any():
            self._count_near_boiling(inputs["T"][is_read], inputs["P"][is_read])
        is_gap = np.isinf(table)
        for i in np.flatnonzero(is_read & is_gap.any(axis=1)).tolist():
            key = self._asked[int(is_gap[i].argmax())]
            reasons[i] = self._reason(key, float(a[i]), float(b[i]), None if x is None else float(x[i]))
        return np.where(is_gap, math.nan, table)

    def columns(self, inputs: dict[str, Floats], reasons: dict[int, str]) -> list[list[Any]]:
        table = self._si_table(inputs, reasons)
        values = list(table.T[: len(self._keys)])
        if self._amount:
            values += self._amount.columns(table[:, -2], table[:, -1]).values()
        columns: list[list[Any]] = []
        for title, unit, column in zip(self.titles, self._units, values, strict=False):
            columns.append(phase_names(column) if title == "Phase" else cells_of(unit, column))
        return columns + [[name] * len(table) for name in self._model.values()]


def file_table_command(arguments: Namespace) -> None:
    request, named = read_request(arguments, None, most_states=1), read_named_columns(arguments.columns)
    if len(request.inputs) > 1:
        raise InputError("With a file, at most one input can be fixed on the command line")
    lacks_composition = request.fluids[0][0] is None and all(each.name != "x" for each in named)
    with opened(arguments, named) as table:
        if lacks_composition and arguments.fluid and takes_composition(arguments.fluid):
            named.append(Named("x", "x", "x"))
        elif lacks_composition and not arguments.fluid and "x" in table.headers:
            note("the column 'x' is not used. If it is the mole fraction of helium-3, write --columns x=x.")
        columns = choose_columns(table.headers, named, [given.name for given in request.inputs])
        properties = _Properties(arguments, request, columns)
        extend(arguments, table, columns, properties)
    if count := properties.near_boiling:
        note(
            f"in {count:,} row{'s' * (count > 1)} the temperature is within {100 * reports.NEAR_BOILING:g} % of "
            "the boiling point, so a small error turns liquid into gas. For boiling liquid, give Q=0 and name one "
            "column."
        )
