"""Reads the sheets of an Excel workbook. Each cell keeps its stored number and its format."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

from he3_backend._cli.cells import MOST_SHEET_ROWS, Cell, Formatted, Merged, Row, Uncalculated
from he3_backend._errors import InputError

LARGEST_WORKBOOK_MB = 100  # unpacked
MOST_COLUMNS = 1024
_MOST_CELLS = 5_000_000  # counting the empty ones between others, which take no room in the file
_LONGEST_RUN_DAYS = 10_000  # a larger number that is shown as a time of day is a date


def is_workbook(start: bytes) -> bool:
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old or a protected Excel file. Save it as xlsx without a password, or as CSV")
    return start.startswith(b"PK\x03\x04")


def text_in_format(number_format: str) -> str:
    """Give what a format shows beside a number: the mK of 0.0" mK", or the comma of "0," that divides by 1000."""
    bare = re.sub(r"(?i)General|[_*].|[eE][-+]|\[(?!\$[^-])[^\]]*\]", "", number_format)
    words = {
        re.sub(r"^([\s\d#?./+@()-]|,(?=[\d#?]))*|[\s)]*$", "", re.sub(r'["\\]', "", part)) for part in bare.split(";")
    }
    return " or ".join(sorted(words - {"", "%", "°"}))


@contextmanager
def _guarded() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which we do not need
            yield
    except (InputError, ImportError):
        raise
    except Exception as error:  # each damaged part raises its own kind
        raise InputError(f"This is not a workbook that can be read ({error}). Save it as xlsx or CSV") from None


class Workbook:
    def __init__(self, file: IO[bytes]) -> None:
        from openpyxl.reader.excel import ExcelReader

        try:
            size = sum(member.file_size for member in zipfile.ZipFile(file).infolist())
        except zipfile.BadZipFile as error:
            raise InputError(f"The workbook is damaged: {error}") from None
        if size > LARGEST_WORKBOOK_MB * 1e6:
            raise InputError(
                f"The workbook unpacks to {size / 1e6:.0f} MB, over the limit of {LARGEST_WORKBOOK_MB}. Save it as CSV"
            )
        with _guarded():
            self._reader = ExcelReader(file, read_only=True)
            self._reader.read()
            settings = self._reader.archive.read(self._reader.parser.workbook_part_name)
        if b"purl.oclc.org/ooxml" in settings:
            raise InputError('This is a Strict Open XML workbook. Save it as an ordinary "Excel Workbook", or as CSV')
        self._book = self._reader.wb
        self.sheet_names = [sheet.title for sheet in self._book.worksheets]
        # A program that cannot calculate stores 0 for each formula, and asks the spreadsheet to do it.
        self._awaits_calculation = bool(re.search(rb'fullCalcOnLoad="(1|true)"', settings))

    def sheets_to_try(self, name: str | None) -> list[str]:
        """List the sheet that the user has named, or else the visible ones."""
        names = [
            each.title
            for each in self._book.worksheets
            if each.title == name or (name is None and each.sheet_state == "visible")
        ]
        if not names:
            listed = ", ".join(map(repr, self.sheet_names)) or "none with cells"
            raise InputError(f"No sheet is {'visible' if name is None else f'called {name!r}'}. There are {listed}")
        return names

    def _parser(self, name: str, gives_results: bool) -> Any:
        """Make openpyxl's parser of a sheet. Its public readers turn numbers into dates, which loses some."""
        from openpyxl.worksheet._reader import WorkSheetParser

        return WorkSheetParser(self._book[name]._get_source(), self._reader.shared_strings, gives_results)

    def _cell(self, name: str, stored: dict[str, Any]) -> Cell:
        from openpyxl.cell.read_only import ReadOnlyCell
        from openpyxl.styles.numbers import is_date_format, is_timedelta_format
        from openpyxl.utils import datetime as dates
        from openpyxl.utils.escape import unescape

        value, epoch = stored["value"], self._book.epoch
        if stored["data_type"] == "f":
            return Uncalculated(getattr(value, "text", value))  # an array formula is an object
        if value is None or isinstance(value, str | bool):
            return unescape(value) if isinstance(value, str) else value
        shown, moment = ReadOnlyCell(self._book[name], **stored).number_format, None
        if stored["data_type"] == "d":
            moment, value = value, dates.to_excel(value, epoch)
            shown = shown if is_date_format(shown) else "yyyy-mm-dd hh:mm:ss"
        elif shown != "General" and is_date_format(shown):
            is_elapsed = 1 <= value < _LONGEST_RUN_DAYS and not re.search("[dy]", shown.lower())
            with suppress(OverflowError, ValueError):
                moment = dates.from_excel(value, epoch, is_elapsed or is_timedelta_format(shown))
        return value if shown == "General" else Formatted(value, shown, moment, epoch == datetime.datetime(1904, 1, 1))

    def rows(self, name: str) -> list[Row]:
        """Read a sheet. A formula gives its last result, or its own text if it was saved without one."""
        rows, count = list[Row](), 0
        with _guarded():
            for _, cells in (parser := self._parser(name, False)).parse():
                for stored in (stored for stored in cells if stored["value"] is not None):
                    i, k = stored["row"] - 1, stored["column"] - 1
                    if i >= MOST_SHEET_ROWS or k >= MOST_COLUMNS or count > _MOST_CELLS:
                        raise InputError(
                            f"The sheet has more than {MOST_COLUMNS:,} columns or {_MOST_CELLS:,} cells. Save it as CSV"
                        )
                    rows += [[] for _ in range(i + 1 - len(rows))]
                    count += k + 1 - len(rows[i])
                    rows[i] += [None] * (k + 1 - len(rows[i]))
                    rows[i][k] = self._cell(name, stored)
            if any(isinstance(cell, Uncalculated) for row in rows for cell in row):
                self._fill_in_results(name, rows)
            for span in parser.merged_cells.mergeCell if parser.merged_cells else ():
                k, (top, *below) = span.min_col - 1, rows[span.min_row - 1 : span.max_row] or [[]]
                for row in below if k < len(top) else ():
                    row += [None] * (k + 1 - len(row))
                    row[k] = Merged(top[k])
        return rows

    def _fill_in_results(self, name: str, rows: list[Row]) -> None:
        for _, cells in self._parser(name, True).parse():
            for stored in cells:
                row, k = rows[stored["row"] - 1] if stored["row"] <= len(rows) else [], stored["column"] - 1
                has_result = stored["value"] is not None or stored["data_type"] == "str"  # the second is an empty text
                is_stand_in = self._awaits_calculation and stored["value"] == 0 and stored["data_type"] == "n"
                if k < len(row) and isinstance(row[k], Uncalculated) and has_result and not is_stand_in:
                    row[k] = self._cell(name, stored)
