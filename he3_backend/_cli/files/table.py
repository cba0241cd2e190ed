"""Opens a file of measurements, of whatever kind, as a header and rows."""

import functools
import itertools
import os
import sys
import tempfile
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from typing import IO, NamedTuple

from he3_backend._cli.cells import Row, Uncalculated, cell_text
from he3_backend._cli.files import text
from he3_backend._cli.files.header import Header, find_header, is_row_of_data, read_as_header
from he3_backend._cli.files.instruments import announced_format
from he3_backend._cli.files.rows import filled, is_comment, is_empty, without_comment_mark
from he3_backend._cli.files.sources import Wanted
from he3_backend._cli.files.text import Line
from he3_backend._cli.files.workbook import Workbook, is_workbook
from he3_backend._cli.report import note
from he3_backend._errors import InputError

STANDARD_INPUT = "-"
MOST_LINES_ABOVE = 500
_LINES_BELOW = 250  # that show what stands under a header


class Table(NamedTuple):
    headers: list[str]  # each with its unit, even if that had a row of its own
    records: Callable[[], Iterable[Row]]  # from the start, each time
    delimiter: str  # empty for a workbook
    first_line: int | None  # the first record's number; None in a format whose rows lie among other lines
    above: Sequence[str] = ()  # the lines around the data, which may mention a unit
    decimal_mark: str | None = None  # if the file states it
    has_last_line_end: bool = True
    header_line: int = 0

    def rows(self) -> Iterator[Row]:
        return filled(self.records())

    def line_of(self, row: Row) -> int:
        """Find the number of the first line that has these cells."""
        before = itertools.takewhile(lambda record: record != row, self.records())
        return (self.first_line or 0) + sum(text.height(record) if self.delimiter else 1 for record in before)


def _table(header: Header, above: Sequence[str], records: Callable[[int], Iterable[Row]]) -> Table:
    above = [line for line in above if line.strip(" \t\r\n,;|") and not line.startswith("sep=")]
    if count := len(above):
        note(f"the output leaves out the {count} line{'s' * (count > 1)} above the header.")
    return Table(
        header.titles,
        functools.partial(records, header.end),
        header.line.delimiter,
        header.end,
        above,
        header_line=header.line.number,
    )


def _has_no_header(header: Header | None, wanted: Wanted, header_line: int | None) -> bool:
    """Tell whether the file is to be read by its columns' numbers alone. If it cannot be, ask for those."""
    is_by_number = wanted.is_by_number()
    if header is None and header_line:
        raise InputError(f"Line {header_line} is no header: it is empty, or has no numbers below it")
    if header is None and not is_by_number:
        raise InputError(
            f"The file has no header within {MOST_LINES_ABOVE} lines, above rows of numbers. Give --header-line and "
            "--delimiter, or each input's column by its number, as in --columns T=#2:K P=#3:mbar"
        )
    return header is None or (is_by_number and not header.sources and not header_line)


def _unnamed_table(records: Callable[[], Iterable[Row]], delimiter: str) -> Table:
    width = max(map(len, itertools.islice(filled(records()), 30)), default=0)
    return Table([f"column {k + 1}" for k in range(width)], records, delimiter, 1)


def _line_numbers(header_line: int | None, count: int) -> Iterable[int]:
    """List the lines that may be the header."""
    numbers = range(1, MOST_LINES_ABOVE + 2) if header_line is None else [header_line]
    return [number for number in numbers if 0 < number <= count]


def _text_table(lines: Callable[[], Iterator[str]], wanted: Wanted, options: Namespace) -> Table:
    start = list(itertools.islice(lines(), max(options.header_line or 0, MOST_LINES_ABOVE + 1) + _LINES_BELOW))
    if not (with_text := [line for line in start if line.strip()]):
        raise InputError("The file is empty")
    if options.header_line is None and options.delimiter is None and (known := announced_format(start)):
        if not (titles := known.titles(lines())):
            raise InputError(f"This is a {known.name} file, but it has no data under names of columns")
        note(f"the file is read as {known.name}'s. The output has its data, and leaves out its other lines.")
        return Table(titles, lambda: known.rows(lines(), titles), known.delimiter, None, start, known.decimal_mark)
    given = options.delimiter or (start[0][4] if start[0].startswith("sep=") and start[0][4:].strip("\r\n") else None)

    def records(number: int, delimiter: str, width: int) -> Iterable[Row]:
        return text.split_lines(itertools.islice(lines(), number - 1, None), delimiter, width)  # type: ignore[return-value]

    def read(line: Line) -> Header | None:
        above, below = (
            [each for each in text.numbered(start, *span, line.delimiter, len(line.cells)) if not is_empty(each.cells)]
            for span in ((max(line.number - 50, 1), line.number), (line.end, line.end + _LINES_BELOW))
        )
        return read_as_header(line, above, below, wanted, options)

    ways: Iterable[Line] = (
        way
        for number in _line_numbers(options.header_line, len(start))
        for way in text.ways_to_divide(
            [without_comment_mark(start[number - 1]), *start[number : number + 9]], number, given
        )
    )
    if not options.header_line:
        ways = itertools.takewhile(
            lambda way: is_comment([start[way.number - 1]]) or not is_row_of_data(way, wanted), ways
        )
    header = find_header(ways, read, bool(given))
    if _has_no_header(header, wanted, options.header_line) or header is None:
        delimiter = given or next((each for each in text.DELIMITERS if each in with_text[-1].strip()), "\t")
        return _unnamed_table(lambda: records(1, delimiter, 0), delimiter)
    line = header.line
    return _table(header, start[: line.number - 1], lambda number: records(number, line.delimiter, len(line.cells)))


def _sheet_header(rows: Sequence[Row], wanted: Wanted, options: Namespace) -> Header | None:
    header_line = options.header_line
    start = rows[: max(header_line or 0, MOST_LINES_ABOVE + 1) + _LINES_BELOW]
    texts = ([("0" if isinstance(cell, Uncalculated) else cell_text(cell)) for cell in row] for row in start)
    lines = [Line(number, number + 1, cells, "", "") for number, cells in enumerate(texts, 1) if not is_empty(cells)]
    numbers = set(_line_numbers(header_line, len(start)))

    def read(line: Line) -> Header | None:
        k = lines.index(line)
        return read_as_header(line, lines[:k], lines[k + 1 : k + _LINES_BELOW], wanted, options)

    tried = (line for line in lines if line.number in numbers)
    return find_header(
        itertools.takewhile(lambda line: header_line or not is_row_of_data(line, wanted), tried), read, False
    )


def _sheet_table(book: Workbook, wanted: Wanted, options: Namespace) -> Table:
    """Read the first sheet that names the inputs."""
    names, tried = book.sheets_to_try(options.sheet), []
    for name in names:
        rows = book.rows(name)
        tried.append((name, rows, header := _sheet_header(rows, wanted, options)))
        if header and header.sources:
            break
    else:  # its names are shown to the user
        name, rows, header = next((each for each in tried if each[2]), tried[0])
    if options.sheet is None and len(book.sheet_names) > 1:
        note(f"the sheet {name!r} is read, and no other. --sheet chooses one.")
    if _has_no_header(header, wanted, options.header_line) or header is None:
        return _unnamed_table(lambda: rows, "")
    above = [" ".join(map(cell_text, row)) for row in rows[: header.line.number - 1]]
    return _table(header, above, lambda number: rows[number - 1 :])


def _seekable(path: str, stack: ExitStack) -> IO[bytes]:
    """Open a file so that it can be read twice. A pipe goes into a temporary file."""
    if path == STANDARD_INPUT and sys.stdin is None:
        raise InputError("Standard input is closed")
    file = sys.stdin.buffer if path == STANDARD_INPUT else stack.enter_context(open(path, "rb"))  # noqa: SIM115
    if path != STANDARD_INPUT and os.path.isfile(path):
        return file
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    copy.write(start := file.read(4))
    copy.writelines(iter(lambda: file.read(text.CHUNK), b"") if is_workbook(start) else text.checked_chunks(file))
    copy.seek(0)
    return copy


def open_table(stack: ExitStack, wanted: Wanted, options: Namespace) -> Table:
    """Open the command line's file, which stays open as long as the stack."""
    file = _seekable(options.file, stack)
    start = file.read(4)
    file.seek(0)
    if is_workbook(start):
        return _sheet_table(Workbook(file), wanted, options)
    ending = b""
    for chunk in text.checked_chunks(file):
        ending = (ending + chunk).rstrip(b"\0\x1a \t")[-1:]
    file.seek(0)
    lines = functools.partial(text.lines_of, file, options.encoding or text.find_encoding(file))
    return _text_table(lines, wanted, options)._replace(has_last_line_end=ending in b"\r\n")
