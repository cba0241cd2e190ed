"""Finds the header among a file's first lines: the line that names the inputs, and that the rows below it fit.

The search ends where data start under such a line. If there are several by then, those that hold values or lack units
are titles or settings, and are set aside in that order. Any that are left must agree, or else the user is asked.
"""

import itertools
import re
from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from he3_backend._cli.files.headings import Source, recognised_sources
from he3_backend._cli.files.numbers import is_number
from he3_backend._cli.files.rows import is_comment, is_data, used_length, without_comment_mark
from he3_backend._cli.files.sources import Wanted
from he3_backend._cli.files.text import WHITESPACE, Line
from he3_backend._errors import InputError
from he3_backend._vocabulary.units import is_any_unit

_UNDERLINE = re.compile(r"[-=_+|:\s]+")
_ROWS_TRIED = 30
_PADDED = "its tabs could pad the columns or mark empty ones. Give --delimiter space or --delimiter tab"


class Header(NamedTuple):
    line: Line
    titles: list[str]  # each with its unit, even if that had a row of its own
    end: int  # the number of the first line after it, its units and any underline
    data_start: int | None  # that of the first line with a number for an input
    sources: list[Source]  # that could be the inputs
    misfit: str  # why the rows below cannot be read by it


def _is_row_of_units(cells: Sequence[str], data: Sequence[Line]) -> bool:
    """Tell a row such as "s, mK, 10^5 Pa": it has a unit above some number, and no value of its own."""
    units = [cell.strip(" []()#") for cell in cells]
    numeric = {k for row in data for k, cell in enumerate(row.cells) if is_number(cell)}
    above_numbers = [unit for k, unit in enumerate(units) if unit and k in numeric and not is_number(unit)]
    has_unit = any(is_any_unit(unit) or is_any_unit(unit.split()[-1]) and unit[0] in "1x×" for unit in above_numbers)
    return has_unit and not is_data([unit for unit in units if unit != "1"], may_have_unit=False)


def with_units(names: Sequence[str], units: Sequence[str]) -> list[str]:
    """Join each name to the unit that stands in another row."""
    bare = [re.sub(r"^[\[(](.*)[\])]$", r"\1", unit.strip()) for unit in units]
    pairs = itertools.zip_longest((name.strip() for name in names), bare, fillvalue="")
    return [name if unit in ("", "-") else f"{name} [{unit}]" for name, unit in pairs]


def _titles(
    line: Line, above: Sequence[Line], below: Sequence[Line], data: Sequence[Line]
) -> tuple[list[str], int, str]:
    """Give the titles, the number of the first line after them, and what is wrong with a row of units."""
    units, end = None, line.end
    for row in below[:3]:
        cells = [without_comment_mark(row.cells[0]), *row.cells[1:]]
        cells = [cell for cell in cells if cell] if line.delimiter == WHITESPACE else cells
        if units is None and _is_row_of_units(cells, data):
            units = cells
        elif not _UNDERLINE.fullmatch("".join(row.cells)):
            break
        end = row.end
    if units and line.delimiter == WHITESPACE and len(units) != len(line.cells):
        return line.cells, end, f"it has {len(line.cells)} names, and the row below it has {len(units)} units"
    for row in reversed(above if units is None and line.delimiter != WHITESPACE else ()):
        if "unit" in row.cells[0].lower() and _is_row_of_units(["", *row.cells[1:]], data):
            return with_units(line.cells, ["", *row.cells[1:]]), end, ""
    return with_units(line.cells, units or []), end, ""


def _starts(cells: Sequence[str], tab_size: int) -> list[int]:
    """Say where each filled cell starts on a screen."""
    return [len("\t".join([*cells[:k], ""]).expandtabs(tab_size)) for k, cell in enumerate(cells) if cell.strip()]


def _misfit(line: Line, data: Sequence[Line], is_delimiter_given: bool) -> str:
    """Say why the usual row cannot be read by this header. Between delimiters, a row may end early."""
    width, is_spaced = used_length(line.cells), line.delimiter == WHITESPACE
    usual = Counter(used_length(row.cells) for row in data).most_common(1)[0][0] if data else width
    if line.delimiter and (usual > width or (usual < width and is_spaced)):
        hint = ". A decimal comma needs quotation marks here" * (line.delimiter == ",")
        return f"it has {width} names, and the rows below it have {usual} cells{hint}"
    if data and "\t" in line.text and not is_delimiter_given:
        # Several tabs in a row either pad a column or enclose empty cells. Only padding lines up on a screen.
        names, cells = line.text.rstrip("\r\n").split("\t"), data[0].text.rstrip("\r\n").split("\t")
        named = [k for k, name in enumerate(names) if name.strip()]
        is_shifted = any(cell.strip() and k not in named and named[0] < k < named[-1] for k, cell in enumerate(cells))
        is_lined_up = any(_starts(names, size) == _starts(cells, size) for size in (8, 4))
        if is_shifted and (not is_lined_up if is_spaced else is_lined_up or len(cells) < len(names)):
            return _PADDED
    return ""


def read_as_header(
    line: Line, above: Sequence[Line], below: Sequence[Line], wanted: Wanted, options: Namespace
) -> Header | None:
    """Take a line for the header. Give None if it is data itself or no data follow, unless the user has chosen it."""
    rows = [row for row in below if not is_comment(row.cells) and is_data(row.cells)]
    has_rows = rows or not below or len(below[0].cells) == len(line.cells) > 1  # a sensor may be off for long
    if not has_rows or _UNDERLINE.fullmatch("".join(line.cells) or "-"):
        return None
    titles, end, misfit = _titles(line, above, below, rows[:_ROWS_TRIED])
    sources, rows = wanted.mentioned(titles), [row for row in rows if row.number >= end]
    has_input = (any(map(is_number, (row.cells[s.place] for s in sources if s.place < len(row.cells)))) for row in rows)
    first = next(itertools.compress(rows, has_input), None)
    is_named = recognised_sources(titles) or not wanted.is_by_number()
    if not options.header_line and is_data(line.cells) and not (first and is_named):
        return None
    if not options.header_line and not all(source.header for source in sources):
        sources = []  # a column that is given by its number is named by any line that has words there
    data = rows[rows.index(first) if first else 0 :][:_ROWS_TRIED]
    return Header(
        line, titles, end, first and first.number, sources, misfit or _misfit(line, data, bool(options.delimiter))
    )


def _states_units(header: Header) -> bool:
    has_row_of_units = header.titles != [name.strip() for name in header.line.cells]
    return has_row_of_units or any(
        each.unit_from == "header" for each in header.sources + recognised_sources(header.titles)
    )


def _the_one(headers: list[Header]) -> Header:
    headers = [header for header in headers if not is_data(header.line.cells)] or headers
    headers = [header for header in headers if _states_units(header)] or headers
    if len({tuple((each.place, each.name, each.unit) for each in header.sources) for header in headers}) > 1:
        numbers = " or ".join(str(header.line.number) for header in headers)
        raise InputError(
            f"Line {numbers} could be the header. Say which, as in --header-line {headers[-1].line.number}"
        )
    return headers[-1]


def is_row_of_data(line: Line, wanted: Wanted) -> bool:
    """Tell a row with which a file starts that has no header. A setting such as "Rate,10" starts with a word."""
    inputs = [source.header for source in wanted.mentioned(line.cells)] if wanted.is_by_number() else []
    return (
        bool(inputs) and is_data(line.cells[:1]) and all(map(is_number, inputs)) and not recognised_sources(line.cells)
    )


def find_header(
    lines: Iterable[Line], read: Callable[[Line], Header | None], is_delimiter_given: bool
) -> Header | None:
    """Find the header, or None if the data have none. Each line comes once for each way to divide it into cells.

    If no line names the inputs, this gives the line that stands above the data, whose names the user is then shown.
    """
    fitting: list[Header] = []
    misfits: list[Header] = []
    nameless: Header | None = None
    for line in lines:
        if any(line.number >= header.data_start for header in fitting if header.data_start):
            break
        if (fitting and line.number < fitting[-1].end) or (header := read(line)) is None:
            continue
        if header.sources:
            (misfits if header.misfit else fitting).append(header)
        elif not header.misfit and (nameless is None or len(header.titles) > len(nameless.titles)):
            nameless = header
    misfits = [each for each in misfits if recognised_sources(each.titles) or each.misfit == _PADDED]
    if misfits and not fitting and not is_delimiter_given:
        raise InputError(f"Line {misfits[0].line.number} seems to be the header, but {misfits[0].misfit}")
    return _the_one(fitting or misfits) if fitting or misfits else nameless
