"""`Column`, in which the command passes its inputs and its results from their source to the writer."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from he3_backend._cli.cells import Cell
from he3_backend._interface.numbers import Floats
from he3_backend._interface.rows import values_or_gaps
from he3_backend._vocabulary.shown_units import ShownUnits, title_of
from he3_backend._vocabulary.units import si_unit

BLOCK = 1024  # rows that are worked out and written together


class Column(NamedTuple):
    key: str
    unit: str
    values: NDArray[Any]  # floats with NaN in each gap, or else cells of any kind with None in each gap
    reasons: Mapping[int, str] = {}  # for the gaps, by row

    @staticmethod
    def of_numbers(key: str, values: Floats, reasons: Mapping[int, str] | None = None) -> "Column":
        """Make the column of a key such as T or P|liquid, from its values in SI units."""
        return Column(key, si_unit(key.partition("|")[0]), values, reasons or {})

    @staticmethod
    def of_cells(key: str, cells: Iterable[Cell], unit: str = "") -> "Column":
        """Make a column that may hold words."""
        return Column(key, unit, np.fromiter(cells, object))

    def title(self) -> str:
        return title_of(self.key, self.unit)

    def cells(self) -> list[Cell]:
        """List the values, with None in each gap."""
        has_gaps = self.values.dtype != object and np.isnan(self.values).any()
        return list(
            (np.where(np.isnan(self.values), np.array(None), self.values) if has_gaps else self.values).tolist()
        )

    def in_units(self, units: ShownUnits) -> "Column":
        """Convert a column of numbers to the unit that the user has chosen."""
        unit = units.of(self.key, self.unit)
        return self if unit.name == self.unit else self._replace(unit=unit.name, values=unit.from_si(self.values))

    def without(self, is_refused: NDArray[np.bool_], reason: Callable[[float], str]) -> "Column":
        """Make gaps of some values, each with the reason that the function gives for it."""
        reasons = {i: reason(self.values[i]) for i in np.flatnonzero(is_refused).tolist()}
        return self._replace(values=np.where(is_refused, np.nan, self.values), reasons={**reasons, **self.reasons})

    def derived(self, key: str, unit: str, function: Callable[[Any], Any], explains: bool = True) -> "Column":
        """Apply a function that takes arrays and scalars. If it `explains`, its refusals become the gaps' reasons."""
        values, is_known, reasons = np.full(len(self.values), np.inf), np.isfinite(self.values), dict(self.reasons)
        if len(known := self.values[is_known]):
            values[is_known] = values_or_gaps(lambda: function(known), known.shape)
        for i in np.flatnonzero(is_known & np.isinf(values) & explains).tolist():
            try:
                function(float(self.values[i]))
            except ValueError as error:
                reasons[i] = str(error)
        return Column(key, unit, np.where(np.isinf(values), np.nan, values), reasons)


def reason_column(columns: Sequence[Column], separator: str | None) -> Column:
    """Gather each row's reasons: all of them with a separator between, or only the first if there is none."""
    by_row: dict[int, dict[str, None]] = {}
    for column in columns:
        for i, reason in column.reasons.items():
            by_row.setdefault(i, {})[reason] = None
    cells = np.full(len(columns[0].values), "", object)
    for i, reasons in by_row.items():
        cells[i] = separator.join(reasons) if separator else next(iter(reasons))
    return Column("reason", "", cells)
