"""The cells of a user's table: text from a text file, and from a workbook also numbers, dates and truth values."""

import datetime
from typing import NamedTuple

MOST_SHEET_ROWS = 1_048_576  # Excel's
Moment = datetime.date | datetime.time | datetime.timedelta


class Formatted(NamedTuple):
    """A workbook's stored number, with a format that shows it in its own way."""

    number: float
    number_format: str
    moment: Moment | None = None  # what it stands for, if the format is a date's or a time's
    counts_from_1904: bool = False  # as the dates of an old Mac do


class Merged(NamedTuple):
    """An empty cell that is merged with those above it, and so stands for the value of the topmost."""

    top: "Cell"


class Verbatim(str):
    """Text that must not be taken for a number, whatever it looks like."""


class Uncalculated(str):
    """A formula whose result the workbook does not hold."""


Cell = str | float | bool | Formatted | Merged | None
Row = list[Cell]


def cell_value(cell: Cell) -> str | float | bool | Moment | None:
    """Give what a cell holds, without its format."""
    if isinstance(cell, Formatted):
        return cell.number if cell.moment is None else cell.moment
    return None if isinstance(cell, Merged) else cell


def unmerged(cell: Cell) -> Cell:
    """Give the cell whose value this one stands for, which is itself unless it is merged."""
    return cell.top if isinstance(cell, Merged) else cell


def cell_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    value = cell_value(cell)
    return "" if value is None else str(value).upper() if isinstance(value, bool) else str(value)
