"""Tells the kinds of row apart: data, comments and empty ones."""

import re
from collections.abc import Iterable, Iterator, Sequence

from he3_backend._cli.cells import Cell, Row, cell_text
from he3_backend._cli.files.numbers import is_number

_COMMENT = re.compile(r"\s*(#+|%+|//|!)\s*")
_SPREADSHEET_ERRORS = ("#N/A", "#NAME", "#NUM", "#NULL", "#DIV", "#VALUE", "#REF")
_DATE_OR_TIME = re.compile(r"\s*\d+(-\d+-|/\d+/|\.\d+\.|:)\d[-+\d\s:./TZ]*([AP]M)?")


def is_comment(row: Sequence[Cell]) -> bool:
    return isinstance(row[0], str) and bool(_COMMENT.match(row[0])) and not row[0].startswith(_SPREADSHEET_ERRORS)


def without_comment_mark(line: str) -> str:
    """Take the mark off a header that is written as a comment. But in "#,T,P" the sign names the first column."""
    mark = _COMMENT.match(line)
    return line[mark.end() :] if mark and line[1:2] not in list("\t;,|") else line


def is_data(cells: Iterable[str], may_have_unit: bool = True) -> bool:
    """Tell whether any cell is a number, a date or a time."""
    return any(is_number(cell, may_have_unit) or _DATE_OR_TIME.fullmatch(cell) for cell in cells)


def text_at(row: Row, place: int) -> str:
    """Give a cell's text, which is empty if the row ends before it."""
    return cell_text(row[place]) if place < len(row) else ""


def is_empty(row: Sequence[Cell]) -> bool:
    return not any(cell_text(cell).strip() for cell in row)


def used_length(row: Sequence[Cell]) -> int:
    """Count a row's cells, without the empty ones at its end."""
    return next((k + 1 for k in range(len(row) - 1, -1, -1) if cell_text(row[k]).strip()), 0)


def filled(rows: Iterable[Row]) -> Iterator[Row]:
    """Leave out the empty rows."""
    for row in rows:
        if (row and isinstance(row[0], str) and row[0].strip()) or not is_empty(row):  # the first test is quicker
            yield row
