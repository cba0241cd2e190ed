"""Reads inputs such as `T=300 mK` and `P=1bar:10bar:5`."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from he3_backend._errors import InputError
from he3_backend._interface.numbers import Floats
from he3_backend._vocabulary.keys import INPUTS, key_name, known_key
from he3_backend._vocabulary.units import read_quantity

_NAME = re.compile(r"(?:^|\s+)([A-Za-z][\w|]*)\s*=")
_EVERYDAY = {
    **{"rho": "Dmass", "rhomass": "Dmass", "rhomolar": "Dmolar", "density": "Dmass", "cp": "Cpmass", "cv": "Cvmass"},
    **{"temperature": "T", "pressure": "P", "enthalpy": "Hmass", "entropy": "Smass", "quality": "Q"},
}
_SYNTAX = "Write inputs as T=4.2K P=1bar, and a range as T=1K:4K:7 (start:stop:count, then :log if wanted)"


class Input(NamedTuple):
    spelling: str  # as PropsSI takes it, with any phase hint
    name: str
    values: Floats


class _Range(NamedTuple):
    start: float
    stop: float
    length: int
    logarithmic: bool


def read_key(text: str) -> str:
    """A key or a derivative, with the everyday spellings that have one meaning put as `PropsSI` takes them."""

    def spelled(word: re.Match[str]) -> str:
        lower = word[0].lower()
        # v, a and the like are viscosity and sound speed to CoolProp, and something else to most people.
        one_meaning = len(lower) > 1 or lower in "tpdhsuqz"
        return known_key(word[0]) or _EVERYDAY.get(lower) or (one_meaning and known_key(lower.upper())) or word[0]

    return re.sub(r"\w+(?![\w(])", spelled, text)


def _read_range(name: str, text: str, allow_units: bool) -> _Range:
    parts = [part.strip() for part in text.split(":")]
    if len(parts) not in (1, 3) and parts[3:] != ["log"]:
        raise InputError(f"Cannot read {name}={text!r}. {_SYNTAX}")
    ends = [read_quantity(name, part) for part in parts[:2]]
    (start, start_has_unit), (stop, stop_has_unit) = ends[0], ends[-1]
    if start_has_unit != stop_has_unit:
        raise InputError(f"{name}={text!r} has a unit at one end only. Give it at both")
    if start_has_unit and not allow_units:
        raise InputError(f"{name}={text!r}: a reduced value has no unit")
    if len(parts) == 1:
        return _Range(start, stop, 1, False)
    if not re.fullmatch(r"[0-9]{1,30}", parts[2]) or int(parts[2]) < 2:
        raise InputError(f"{name}={text!r}: the count must be a whole number from 2, written out")
    if len(parts) == 4 and min(start, stop) <= 0:
        raise InputError(f"{name}={text!r}: a logarithmic range needs positive ends")
    return _Range(start, stop, int(parts[2]), len(parts) == 4)


def _values(span: _Range) -> Floats:
    return (np.geomspace if span.logarithmic else np.linspace)(span.start, span.stop, span.length)


def read_inputs(words: Sequence[str], count: int, most_states: int, allow_units: bool = True) -> list[Input]:
    """Exactly `count` inputs. The shell may have split a value from its unit."""
    leading, *pieces = _NAME.split(" ".join(words).strip())
    if leading or len(pieces) != 2 * count:
        raise InputError(f"Expected {count} input{'s' * (count > 1)}, got {' '.join(words)!r}. {_SYNTAX}")
    found = []
    for spelling, text in zip(pieces[::2], pieces[1::2], strict=True):
        key, bar, hint = spelling.partition("|")
        name = key_name(read_key(key))
        if name not in INPUTS:
            raise InputError(f"{key} cannot be an input. The inputs are {', '.join(INPUTS)}")
        found.append((name + bar + hint, name, _read_range(name, text, allow_units)))
    if count == 2 and found[0][1][0] == found[1][1][0]:
        raise InputError(f"{found[0][1]} and {found[1][1]} are the same quantity; a state needs two different ones")
    if (states := math.prod(span.length for _, _, span in found)) > most_states:
        raise InputError(f"That is {states:,} states; this command takes at most {most_states:,}")
    return [Input(spelling, name, _values(span)) for spelling, name, span in found]


def read_named(words: Sequence[str], names: Mapping[str, str], most_values: int) -> dict[str, Floats]:
    """Inputs by the spellings in `names`, in any case. A leading value with no name belongs to the first."""
    leading, *pieces = _NAME.split(" ".join(words).strip())
    found: dict[str, Floats] = {}
    by_case = {spelling.lower(): name for spelling, name in names.items()}
    for spelling, text in [(next(iter(names)), leading)] * bool(leading) + list(
        zip(pieces[::2], pieces[1::2], strict=True)
    ):
        if (name := by_case.get(spelling.lower())) is None or name in found:
            raise InputError(f"{spelling} is unknown or given twice. The inputs are {', '.join(names)}")
        if (span := _read_range(name, text, True)).length > most_values:
            raise InputError(f"That is {span.length:,} values; this command takes at most {most_values:,}")
        found[name] = _values(span)
    return found


def read_outputs(words: Sequence[str]) -> list[str]:
    """Keys, separated by spaces or commas."""
    keys = [read_key(key) for word in words for key in word.split(",") if key]
    if not keys:
        raise InputError("--outputs needs at least one key")
    return keys
