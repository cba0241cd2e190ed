"""Reads the numbers in a file's cells, whose decimal mark may be a point or a comma."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from he3_backend._cli.cells import Cell, Formatted, Verbatim, cell_text, cell_value, unmerged
from he3_backend._errors import InputError
from he3_backend._interface.numbers import Floats
from he3_backend._vocabulary.units import Unit, is_any_unit, read_quantity

POINT, COMMA = ".", ","
_OTHER = {POINT: COMMA, COMMA: POINT}
_SPACES = " \u00a0\u202f\u2009'’"  # that group thousands


def _pattern(mark: str, grouping: str) -> re.Pattern[str]:
    whole = "|".join(["[0-9]+", *(rf"[1-9][0-9]{{0,2}}(?:[{signs}][0-9]{{3}})+" for signs in (grouping, _SPACES))])
    return re.compile(
        rf"\s*([-+−]?(?:(?:{whole})(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eEdD][-+−]?[0-9]+)?)(?![.,]|\s*[0-9])\s*(.*?)\s*"
    )


_NUMBER = {mark: _pattern(mark, other) for mark, other in _OTHER.items()}
_WITH_DECIMAL_COMMA = re.compile(rf"\0[-+−0-9.{_SPACES}]*,[0-9]+(?:[eE][-+]?[0-9]+)? *(?:\0|$)")
_TO_PLAIN = {
    mark: str.maketrans({mark: ".", other: None, **dict.fromkeys(_SPACES), "−": "-", "d": "e", "D": "e"})
    for mark, other in _OTHER.items()
}


@lru_cache(maxsize=4096)
def is_number(cell: str, with_unit: bool = True) -> bool:
    """By either decimal mark."""
    matches = (pattern.fullmatch(unicodedata.normalize("NFKC", cell)) for pattern in _NUMBER.values())
    return any(match and (not match[2] or (with_unit and is_any_unit(match[2]))) for match in matches)


def is_same_value(cell: Cell, text: str) -> bool:
    """Compare a cell with what a user has typed: as numbers if both are, so that 0 is 0.000E+0, or else as text."""
    own = cell_text(unmerged(cell)).strip()
    try:
        return own.casefold() == text.casefold() or float(own.replace(COMMA, POINT)) == float(
            text.replace(COMMA, POINT)
        )
    except ValueError:
        return False


def has_decimal_comma(cells: Iterable[str]) -> bool:
    text = "\0" + "\0".join(cells)
    return COMMA in text and bool(_WITH_DECIMAL_COMMA.search(text))


def with_decimal_point(cell: str) -> str:
    """Of a column that has decimal commas. Whatever is not plainly a number stays as it is."""
    if cell.replace(COMMA, "", 1).isdigit():  # most are, and this is quick
        return cell.replace(COMMA, POINT)
    match = _NUMBER[COMMA].fullmatch(cell)
    return match[1].translate(_TO_PLAIN[COMMA]) if match and not match[2] else Verbatim(cell)


class DecimalMark:
    """Gathers the evidence for each mark. A cell such as 1,234 can be read by either, and gives none."""

    def __init__(self) -> None:
        self._proof: dict[str, str] = {}  # by mark, a cell that only it can read
        self._doubt: dict[str, str] = {}  # by the mark in it, a cell that both can read
        self._groups_thousands = False

    def see(self, cells: Iterable[Cell]) -> None:
        for cell in cells:
            if not isinstance(cell, str):
                continue
            has_point, has_comma = POINT in cell, COMMA in cell
            if (not has_point or POINT in self._proof) and (not has_comma or COMMA in self._proof):
                continue  # it has nothing new to tell
            fits = {mark: match[1] for mark, pattern in _NUMBER.items() if (match := pattern.fullmatch(cell))}
            if len(fits) == 1:
                ((mark, number),) = fits.items()
                self._proof.setdefault(mark, cell)
                self._groups_thousands |= _OTHER[mark] in number
            elif fits:
                self._doubt |= {mark: cell for mark in _OTHER if mark in fits[POINT] and mark not in self._doubt}

    def proves(self, mark: str) -> bool:
        return mark in self._proof or mark in self._doubt

    def decide(self, elsewhere: "DecimalMark", has_semicolons: bool) -> str:
        """`elsewhere` has seen the other columns, which settle a doubt."""
        advice = "Give --decimal point or --decimal comma"
        if len(self._proof) == 2:
            raise InputError(f"The file has both {self._proof[POINT]!r} and {self._proof[COMMA]!r}. {advice}")
        if self._proof or len(elsewhere._proof) == 1:
            (mark,) = self._proof or elsewhere._proof
        else:  # semicolons are used where the comma is taken
            mark = COMMA if has_semicolons and self._doubt else POINT
        if _OTHER[mark] in self._doubt and not (self._groups_thousands and self._proof):
            doubtful = self._doubt[_OTHER[mark]]
            raise InputError(f"{doubtful!r} could have a decimal mark, or one that groups thousands. {advice}")
        return mark


def _one_value(cell: Cell, name: str, unit: Unit, mark: str) -> float:
    """Read a cell in SI units. It may have a unit of its own."""
    cell = unmerged(cell)
    value = cell_value(cell)
    if isinstance(value, int | float) and not isinstance(value, bool):
        is_percentage = unit.name == "%" and isinstance(cell, Formatted) and "%" in cell.number_format
        return float(value if is_percentage else unit.to_si(value))  # a spreadsheet stores 10 % as 0.1
    if not (text := unicodedata.normalize("NFKC", cell_text(cell)).strip()):
        raise InputError(f"{name} is empty")
    if (match := _NUMBER[mark].fullmatch(text)) is None:
        raise InputError(f"{name}={text!r} is not a number")
    number, has_unit = read_quantity(name, match[1].translate(_TO_PLAIN[mark]) + match[2])
    return number if has_unit else float(unit.to_si(number))


def column_values(cells: Sequence[Any], name: str, unit: Unit, mark: str) -> tuple[Floats, dict[int, str]]:
    """Read a column in SI units, with NaN for each cell that cannot be read, and by its place the reason."""
    try:  # most columns are plain numbers throughout
        joined = "\n".join(cells)
        if "_" not in joined and (mark == POINT or POINT not in joined):
            values = np.array(
                list(map(float, cells if mark == POINT else (cell.replace(COMMA, POINT) for cell in cells)))
            )
            if np.isfinite(values).all():
                return unit.to_si(values), {}
    except (TypeError, ValueError):
        pass
    values, reasons = np.full(len(cells), math.nan), {}
    for i, cell in enumerate(cells):
        try:
            values[i] = _one_value(cell, name, unit, mark)
        except InputError as error:
            reasons[i] = str(error)
    return values, reasons
