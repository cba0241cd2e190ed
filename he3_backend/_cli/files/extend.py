"""Writes a file's rows again, a block at a time, with more columns."""

import os
import re
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import NamedTuple

import numpy as np

from he3_backend._cli.cells import Cell, Row, Verbatim
from he3_backend._cli.column import Column, reason_column
from he3_backend._cli.files.headings import Source
from he3_backend._cli.files.numbers import COMMA, POINT, column_values, is_number, is_same_value, with_decimal_point
from he3_backend._cli.files.rows import is_comment, text_at, used_length
from he3_backend._cli.files.sources import Wanted, only_place, places_called
from he3_backend._cli.files.survey import Survey, blocks_of, survey
from he3_backend._cli.files.table import STANDARD_INPUT, Table, open_table
from he3_backend._cli.files.text import WHITESPACE
from he3_backend._cli.report import note, with_progress
from he3_backend._cli.writers import Output, check_output, write_table
from he3_backend._errors import InputError

MARKS = {"point": POINT, "comma": COMMA}


class _Condition(NamedTuple):
    """One of `--where`."""

    place: int
    value: str
    reason: str  # for a row that fails it


def _condition(text: str, headers: Sequence[str]) -> _Condition:
    column, equals, value = (part.strip() for part in text.partition("="))
    if not (equals and column):
        raise InputError(f'Cannot read --where {text!r}. Write it as in --where "Status=OK" or --where "#7=0"')
    place = only_place(places_called(column, headers), column, headers)
    return _Condition(place, value, f"Left out, because {headers[place] or column} is not {value or 'empty'}")


def _refuse_to_overwrite(path: str, output: str | None) -> None:
    with suppress(OSError, AttributeError):  # the output may not exist yet, and a stream may have no file
        source = os.fstat(sys.stdin.fileno()) if path == STANDARD_INPUT else os.stat(path)
        target = os.stat(output) if output else os.fstat(sys.stdout.fileno())
        if os.path.samestat(source, target) and source.st_size:
            raise InputError("That would overwrite the input. Write to another file")


@contextmanager
def opened(arguments: Namespace, wanted: Wanted) -> Iterator[Table]:
    """Open the command line's file, once its output is known to be a safe one."""
    if arguments.output:
        check_output(arguments.output)
    _refuse_to_overwrite(arguments.file, arguments.output)
    with ExitStack() as stack:
        yield open_table(stack, wanted, arguments)


def _square(block: list[Row], table: Table, width: int) -> dict[int, str]:
    """Make the rows equally long. Give the reason for each whose cells cannot be told apart."""
    reasons, named, delimiter = {}, used_length(table.headers), table.delimiter
    for i, row in enumerate(block):
        if len(row) == named == width and delimiter != WHITESPACE:
            continue
        if delimiter and is_comment(row) and (delimiter == WHITESPACE or not any(is_number(str(cell)) for cell in row)):
            row[:], reasons[i] = [delimiter.join(map(str, row[: used_length(row)]))], "This is a comment"
        elif (delimiter == WHITESPACE and len(row) < named) or (delimiter and used_length(row) > named):
            hint = " A decimal comma needs quotation marks here." * (delimiter == COMMA)
            reasons[i] = (
                f"The row has {used_length(row)} cells and the header {named}, so its inputs are not known.{hint}"
            )
        block[i] = row[:width] + [None] * (width - len(row))
    return reasons


def _cut_off_reason(table: Table, sources: Sequence[Source], rows: Sequence[Row]) -> str:
    """Say why the last row has no answer, if the logger had not finished it. If that is only possible, remark on it."""
    if table.has_last_line_end or len(rows) < 2 or (place := len(rows[-1]) - 1) not in [s.place for s in sources]:
        return ""
    *earlier, last = (text_at(row, place).strip() for row in rows)
    if len(last) >= len(earlier[-1]):
        return ""
    if len(set(map(len, earlier))) == 1 and all(re.search(r"\.\d+[eE][-+]\d+$", cell) for cell in earlier):
        return f"The file ends in the middle of this row: {last!r} is shorter than the numbers above it"
    note(f"the last line has no line ending, so its {last!r} may have been cut off.")
    return ""


def _say_source(source: Source, values: Column) -> None:
    unit = f" in {source.unit.name}" if source.unit.name else ""
    origin = {"header": "", "option": ", as --columns says", "nowhere": ", which states no unit" * bool(unit)}
    known = values.values[~np.isnan(values.values)]
    first = f"Its first value is {f'{known[0]:.10g} {values.unit}'.strip()}." if len(known) else "It has no value."
    column = f"column {source.place + 1}" + f", {source.header!r}" * (source.header != f"column {source.place + 1}")
    note(f"{source.name} is taken{unit} from {column}{origin[source.unit_from]}. {first}")


def _own_column(title: str, cells: Sequence[Cell], place: int, table: Table, shape: Survey) -> Column:
    """Pass on a file's own column. Beside decimal commas a point may group thousands, so its cell stays text."""
    if shape.decimal_mark != COMMA or not table.delimiter:
        return Column.of_cells(title, cells)
    if place in shape.with_commas:
        return Column.of_cells(title, (cell and with_decimal_point(str(cell)) for cell in cells))
    return Column.of_cells(title, (Verbatim(cell) if cell and POINT in str(cell) else cell for cell in cells))


def _say_what_is_missing(gaps: Counter[str], row_count: int) -> None:
    if count := gaps.pop("", 0):
        note(f"{count:,} of {row_count:,} rows have no answer. The column 'reason' says why.")
    if gaps:
        listed = ", ".join(f"{key} in {count:,}" for key, count in gaps.items())
        note(f"some rows lack only part of their answer: {listed} of {row_count:,}. The column 'reason' says why.")


def extend(
    arguments: Namespace, table: Table, sources: Sequence[Source], new_columns: Callable[[list[Column]], list[Column]]
) -> None:
    """Write each row with the new columns, which come from the sources' values, and with the reason for any gap."""
    conditions = [_condition(text, table.headers) for text in arguments.where]
    mark = MARKS[arguments.decimal] if arguments.decimal else table.decimal_mark
    shape = survey(table, sources, mark, arguments.header_line is not None)
    cut_off, titles = _cut_off_reason(table, sources, shape.last_rows), table.headers + [""] * shape.width
    unsaid, gaps = set(sources), Counter[str]()  # by key, or under "" for a row that has nothing

    def extended(block: list[Row], is_last: bool) -> list[Column]:
        unread = _square(block, table, shape.width) | ({len(block) - 1: cut_off} if is_last and cut_off else {})
        cells = list(zip(*block, strict=True)) or [()] * shape.width
        for place, value, why in conditions:
            unread = {i: why for i, cell in enumerate(cells[place]) if not is_same_value(cell, value)} | unread
        inputs = []
        for source in sources:
            values, reasons = column_values(cells[source.place], source.name, source.unit, shape.decimal_mark)
            unread = reasons | unread
            values[list(unread)] = np.nan
            inputs.append(Column.of_numbers(source.spelling, values, unread))
            if source in unsaid and (is_last or not np.isnan(values).all()):
                unsaid.remove(source)
                _say_source(source, inputs[-1])
        added = new_columns(inputs)
        reason = reason_column([inputs[-1], *added], None)
        results = [column for column in added if column.key != "model"]
        for i in np.flatnonzero(reason.values != "").tolist():
            is_blank = all(each.values[i] is None or each.values[i] != each.values[i] for each in results)
            gaps.update([""] if is_blank else [each.key for each in results if i in each.reasons])
        own = [_own_column(titles[k], cells[k], k, table, shape) for k in range(shape.margin, shape.width)]
        return [*own, *(column.in_units(arguments.units) for column in added), reason]

    count = shape.block_count
    blocks = enumerate(with_progress(blocks_of(table), count) if count else [[]], start=1)
    style = "json" if arguments.style == "json" else "csv"
    output = Output(arguments.output, style, bool(table.delimiter), shape.is_ascii)
    write_table((extended(block, number >= count) for number, block in blocks), output)
    _say_what_is_missing(gaps, shape.row_count)
