"""Writes columns, a block of rows at a time, as aligned text, CSV, JSON or xlsx. Text stays text in each."""

import csv
import itertools
import json
import os
import re
import signal
import sys
import tempfile
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple, TextIO

from he3_backend._cli.cells import MOST_SHEET_ROWS, Cell, Formatted, Row, cell_text, cell_value
from he3_backend._cli.column import Column
from he3_backend._errors import InputError
from he3_backend._interface.text_table import format_table
from he3_backend._vocabulary.units import NUMBER

Blocks = Iterable[list[Column]]

ENDINGS = (".csv", ".xlsx", ".json")
_NUMBER = re.compile(NUMBER)
_FORMULA = re.compile(r"\s*[=+\-@]\s*\S|[\t\r]")
# In many cells at once, each of which follows a zero byte
_MAY_HAVE_FORMULA = re.compile(r"\0(?=[\s=+@-])(?:[\t\r]|\s*(?:[=+@]|-(?![0-9.]+(?:\0|$))))")
# A number that a spreadsheet keeps as it is: not 007, nor 12E3, nor a long serial number
_PLAIN_NUMBER = re.compile(
    r"\s*(?:-?(?:0|[1-9][0-9]{0,14})"
    r"|[-+]?(?:0|[1-9][0-9]{0,14})?\.[0-9]+(?:[eE][-+]?0?[0-9]{1,2})?"
    r"|-?[1-9][eE][-+]0?[0-9]{1,2})\s*"
)
_MOST_DIGITS = 17  # of a double
_LONGEST_CELL = 32_767  # Excel's


class Output(NamedTuple):
    path: str | None  # or else standard output
    style: str  # of standard output: text, csv or json. A file's goes by its ending.
    has_numbers_as_text: bool = False  # as from a text file; in a workbook they become numbers
    is_ascii: bool = True


class _AllDigits(float):
    """XlsxWriter would format a number with 16 digits, and a double may need 17."""

    def __format__(self, _: str) -> str:
        return repr(self).removesuffix(".0")


def _titles(columns: Sequence[Column]) -> list[str]:
    """Number a title that comes again, so that no reader drops its column."""
    seen: dict[str, None] = {}
    for k, column in enumerate(columns):
        name = title = column.title() or f"column {k + 1}"
        numbers = itertools.count(2)
        while name in seen:
            name = f"{title} ({next(numbers)})"
        seen[name] = None
    return list(seen)


def _rows(blocks: Blocks) -> Iterator[tuple[Cell, ...]]:
    for block in blocks:
        yield from zip(*(column.cells() for column in block), strict=True)


def _as_text(cell: Cell) -> Cell:
    """A spreadsheet would run text that starts like a formula, unless an apostrophe comes first."""
    if cell is None or isinstance(cell, float):
        return cell
    text = cell_text(cell)
    return "'" + text if _FORMULA.match(text) and not _NUMBER.fullmatch(text.strip()) else text


def _as_number(text: str) -> Cell:
    """Make a number of text, if a spreadsheet can hold it and show it with the same decimals."""
    digits, _, decimals = text.strip().lower().partition("e")[0].lstrip("+-0").partition(".")
    if not _PLAIN_NUMBER.fullmatch(text) or len((digits + decimals).strip("0")) > _MOST_DIGITS:
        return text
    ends_in_zero = decimals.endswith("0") and "e" not in text.lower()
    return Formatted(float(text), "0." + "0" * len(decimals)) if ends_in_zero else float(text)


def _write_csv(file: TextIO, titles: Sequence[str], blocks: Blocks) -> None:
    for block in itertools.chain([[Column.of_cells("", [title]) for title in titles]], blocks):
        columns, quotes_all = [column.cells() for column in block], False
        for k in (k for k, column in enumerate(block) if column.values.dtype == object):
            try:
                text = "\0" + "\0".join(columns[k])  # type: ignore[arg-type]
            except TypeError:  # cells of other kinds, which must all be turned into text
                text = "\0=" + "\0".join(map(cell_text, columns[k]))
            if _MAY_HAVE_FORMULA.search(text):
                columns[k] = list(map(_as_text, columns[k]))
            quotes_all |= "\r" in text  # the csv module would leave a lone one unquoted, and it would end the row
        writer = csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_ALL if quotes_all else csv.QUOTE_MINIMAL)
        writer.writerows(zip(*columns, strict=True))


def _write_json(file: TextIO, titles: Sequence[str], blocks: Blocks) -> None:
    separator, encode = "[\n", json.JSONEncoder(default=str).encode
    for row in _rows(blocks):
        file.write(separator + encode(dict(zip(titles, map(cell_value, row), strict=True))))
        separator = ",\n"
    file.write("[]\n" if separator == "[\n" else "\n]\n")


def _write_text(file: TextIO, titles: Sequence[str], blocks: Blocks) -> None:
    columns: dict[str, Row] = {title: [] for title in titles}
    for block in blocks:
        for cells, column in zip(columns.values(), block, strict=True):
            cells += column.cells()
    print(format_table(columns), file=file)


def _write_workbook(path: Path, titles: Sequence[str], blocks: Blocks, has_numbers_as_text: bool) -> None:
    import xlsxwriter

    def write_cell(i: int, k: int, cell: Cell) -> None:
        style = None
        if isinstance(cell, Formatted):
            if cell.number_format not in styles:
                styles[cell.number_format] = book.add_format({"num_format": cell.number_format})
            book.date_1904 |= cell.counts_from_1904
            style, cell = styles[cell.number_format], cell.number
        if isinstance(cell, str):
            if len(cell) > _LONGEST_CELL:
                raise InputError(f"A cell has more than the {_LONGEST_CELL:,} characters that xlsx holds. Write CSV")
            # In this mode the library would pass text between these tags as markup.
            sheet.write_string(i, k, cell + " " * (cell.startswith("<r>") and cell.endswith("</r>")))
        elif isinstance(cell, bool):
            sheet.write_boolean(i, k, cell)
        elif isinstance(cell, int | float):
            sheet.write_number(i, k, _AllDigits(cell), style)

    with tempfile.TemporaryDirectory() as scratch:
        book = xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": scratch})
        sheet, styles = book.add_worksheet(), dict[str, object]()
        sheet.freeze_panes(1, 0)
        for k, title in enumerate(titles):
            sheet.set_column(k, k, min(max(len(title) + 2, 12), 40))
            write_cell(0, k, title)
        try:
            for i, row in enumerate(_rows(blocks), start=1):
                if i >= MOST_SHEET_ROWS:
                    raise InputError(f"A sheet holds only {MOST_SHEET_ROWS:,} rows. Write CSV")
                for k, cell in enumerate(row):
                    if cell != "":
                        write_cell(i, k, _as_number(cell) if has_numbers_as_text and type(cell) is str else cell)
        finally:
            try:
                book.close()
            except xlsxwriter.exceptions.XlsxFileError as error:
                raise OSError(str(error)) from None


def check_output(path: str) -> None:
    """Refuse a file that cannot or must not be written, before any work is done."""
    file = Path(path).resolve()
    if Path(path).suffix.lower() not in ENDINGS:
        raise InputError(
            f"Cannot tell how to write {path!r}. End its name in {', '.join(ENDINGS[:-1])} or {ENDINGS[-1]}"
        )
    if not file.parent.is_dir() or file.is_dir():
        raise InputError(f"Cannot write {path!r}: it is a folder, or its folder does not exist")
    is_protected = file.exists() and not (os.access(file, os.W_OK) and file.stat().st_mode & 0o222)
    if is_protected or not os.access(file.parent, os.W_OK):
        raise InputError(f"Cannot write {path!r}: it or its folder is write-protected")


@contextmanager
def _whole_or_not_at_all(path: str) -> Iterator[Path]:
    """Give another name beside the file, which takes its place at the end."""
    final = Path(path).resolve()
    unfinished = final.with_name(f".he3-{uuid.uuid4().hex}.part")
    with ExitStack() as stack:
        with suppress(ValueError):  # only the main thread may ask for signals
            stack.callback(signal.signal, signal.SIGTERM, signal.signal(signal.SIGTERM, lambda *_: sys.exit(143)))
        stack.callback(unfinished.unlink, missing_ok=True)
        yield unfinished
        if final.exists():
            unfinished.chmod(final.stat().st_mode)
        os.replace(unfinished, final)


def write_table(blocks: Blocks, output: Output) -> None:
    """Write one or more blocks of the same columns, under their titles."""
    first = next(blocks := iter(blocks))
    titles, blocks = _titles(first), itertools.chain([first], blocks)
    writers = {"text": _write_text, "csv": _write_csv, "json": _write_json}
    if output.path is None:
        if not output.is_ascii and hasattr(sys.stdout, "reconfigure"):
            sys.stdout.reconfigure(encoding="utf-8")
        return writers[output.style](sys.stdout, titles, blocks)
    check_output(output.path)
    style = Path(output.path).suffix.lower()[1:]
    with _whole_or_not_at_all(output.path) as unfinished:
        if style == "xlsx":
            return _write_workbook(unfinished, titles, blocks, output.has_numbers_as_text)
        # Excel takes a CSV file for UTF-8 only if it starts with a mark.
        encoding = "utf-8" if output.is_ascii or style == "json" else "utf-8-sig"
        with open(unfinished, "x", encoding=encoding, newline="") as file:
            writers[style](file, titles, blocks)
