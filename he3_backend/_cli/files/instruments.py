"""Reads the formats that announce themselves, each by its own rules: LabVIEW's, Quantum Design's and SPEC's.

Each may have several sections, with other columns in each. A reader gives every section's titles and its rows.
"""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from he3_backend._cli.cells import Cell, Row
from he3_backend._cli.files.header import with_units
from he3_backend._cli.files.rows import filled, is_data, used_length
from he3_backend._cli.files.text import WHITESPACE, split_line

Titles = tuple[str, ...]
Reader = Callable[[Iterable[str], str], Iterator[tuple[Titles, list[str]]]]


def _labview(lines: Iterable[str], delimiter: str) -> Iterator[tuple[Titles, list[str]]]:
    """Read a .lvm file, in which each line that is not data starts with a tag."""
    titles: Titles = ()
    units, is_special = list[str](), False
    for cells in (line.rstrip("\r\n").split(delimiter) for line in lines):
        tag = cells[0].strip()
        if is_special or tag == "***Start_Special***":
            is_special = tag != "***End_Special***"
        elif tag == "Channels":  # a section states its own units
            units = []
        elif tag == "Y_Unit_Label":
            units = ["", *cells[1 : used_length(cells)]]
        elif tag == "X_Value":
            titles = tuple(with_units(cells, units))
        elif titles and (not tag or is_data([tag])):
            yield titles, cells


def _quantum_design(lines: Iterable[str], delimiter: str) -> Iterator[tuple[Titles, list[str]]]:
    """Read a file of MultiVu, in which the titles follow [Data], and a row may end early."""
    titles: Titles = ()
    for before, line in itertools.pairwise(filter(str.strip, lines)):
        if before.startswith("[Data]"):
            titles = tuple(with_units(split_line(line, delimiter, 0), []))
        elif line.startswith("[Header]"):
            titles = ()
        elif titles:
            yield titles, split_line(line, delimiter, 0)


def _spec(lines: Iterable[str], delimiter: str) -> Iterator[tuple[Titles, list[str]]]:
    """Read SPEC's scans. #L gives the titles, with two spaces between them, and a spectrum starts with @."""
    titles: Titles = ()
    count = ""
    for before, line in itertools.pairwise(lines):
        if line.startswith("#S "):
            titles, count = (), ""
        elif line.startswith("#N "):
            count = "".join(line.split()[1:2])
        elif line.startswith("#L "):
            words = line.split()[1:]
            titles = tuple(words if str(len(words)) == count else re.split(r"\s{2,}|\t", line[2:].strip()))
        elif titles and not line.startswith(("#", "@")) and not before.rstrip().endswith("\\"):
            yield titles, line.split()


class Format(NamedTuple):
    name: str
    read: Reader
    delimiter: str
    decimal_mark: str | None = None

    def titles(self, lines: Iterable[str]) -> list[str]:
        """List the columns of all the sections, in the order in which they first appear."""
        sections = dict.fromkeys(titles for titles, _ in self.read(lines, self.delimiter))
        return [title for title, _ in dict.fromkeys(key for titles in sections for key in _numbered(titles))]

    def rows(self, lines: Iterable[str], all_titles: Sequence[str]) -> Iterator[Row]:
        """Give the rows of every section, with each cell under its own title."""
        places = {key: k for k, key in enumerate(_numbered(all_titles))}
        for titles, section in itertools.groupby(self.read(lines, self.delimiter), lambda each: each[0]):
            rows, own = filled(list[Cell](cells) for _, cells in section), [places[key] for key in _numbered(titles)]
            yield from rows if list(titles) == all_titles else (self._moved(row, own, len(places)) for row in rows)

    def _moved(self, row: Row, places: Sequence[int], width: int) -> Row:
        if used_length(row) > len(places) or (len(row) < len(places) and self.delimiter == WHITESPACE):
            return ["# " + self.delimiter.join(map(str, row))]  # its cells cannot be told apart
        by_place = dict(zip(places, row, strict=False))
        return [by_place.get(k, "") for k in range(width)]


def _numbered(titles: Iterable[str]) -> Iterator[tuple[str, int]]:
    """Tell equal titles apart by counting them."""
    seen = Counter[str]()
    for title in titles:
        seen[title] += 1
        yield title, seen[title]


def announced_format(start: Sequence[str]) -> Format | None:
    """Tell the format from a file's first lines, if it says which it has."""
    text = "".join(start).lstrip()
    if text.startswith("LabVIEW Measurement"):
        separator, mark = (re.search(rf"(?<=[\r\n]){tag}(.)(.)", text) for tag in ("Separator", "Decimal_Separator"))
        decimal_mark = mark[2] if mark and mark[2] in ".," else None
        return Format("LabVIEW", _labview, separator[1] if separator else "\t", decimal_mark)
    if text.startswith("[Header]") and (titles := re.search(r'[\r\n]\[Data\].*\s+"?Comment"?([,\t])', text)):
        return Format("Quantum Design", _quantum_design, titles[1])
    if re.match(r"#[FES] ", text) and re.search(r"[\r\n]#L ", text):
        return Format("SPEC", _spec, WHITESPACE)
    return None
