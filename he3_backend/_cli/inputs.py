"""Reads inputs such as `T=300 mK`, `4K`, `T=1.5,2,3` and `P=1bar:10bar:5`."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from he3_backend._errors import InputError
from he3_backend._interface.numbers import Floats
from he3_backend._vocabulary.keys import INPUTS, key_name, known_key
from he3_backend._vocabulary.units import is_unit_of, read_quantity, si_unit, split_quantity

_NAME = re.compile(r"(?:^|\s+)([A-Za-z][\w|]*)\s*=")
_EVERYDAY = {
    **{"rho": "Dmass", "rhomass": "Dmass", "rhomolar": "Dmolar", "density": "Dmass", "cp": "Cpmass", "cv": "Cvmass"},
    **{"temperature": "T", "pressure": "P", "enthalpy": "Hmass", "entropy": "Smass", "quality": "Q"},
}
_SYNTAX = "Write inputs as T=4.2K P=1bar, and a range as T=1K:4K:7 (start:stop:count, then :log if wanted)"
_BEFORE_A_NUMBER = re.compile(r"(?<![=,:\s])\s+(?=[-+]?\.?[0-9])")
_NAMED_BY_UNIT = ("T", "P", "Dmass", "Dmolar", "Smass", "Smolar", "V", "n", "m", "flow", "load")
_EXTRAS = {"x": "x", "V": "V", "v": "V", "volume": "V", "n": "n", "amount": "n", "m": "m", "mass": "m"}
# Commas that may be a decimal mark, or may group thousands
_ONE_NUMBER = re.compile(
    r"[-+]?([0-9]+,[0-9]+([eE][-+]?[0-9]+)?|[0-9]{1,3}(\.[0-9]{3})+,[0-9]+|[0-9]{1,3}(,[0-9]{3})+\.[0-9]+"
    r"|[0-9]{1,3}(,[0-9]{3})*,0[0-9]{2}(,[0-9]{3})*)\s*([^0-9.,][^,]*)?"
)


class Input(NamedTuple):
    spelling: str  # as PropsSI takes it, with any phase hint
    name: str
    values: Floats

    def single(self) -> tuple[str, float]:
        return self.spelling, float(self.values[0])


class Values(NamedTuple):
    """They are counted before they are made, since a range may be far too long."""

    length: int
    make: Callable[[], Floats]


def read_key(text: str) -> str:
    """A key or a derivative, with the everyday spellings that have one meaning put as `PropsSI` takes them."""

    def spelled(word: re.Match[str]) -> str:
        lower = word[0].lower()
        # v, a and the like are viscosity and sound speed to CoolProp, and something else to most people.
        one_meaning = len(lower) > 1 or lower in "tpdhsuqz"
        return known_key(word[0]) or _EVERYDAY.get(lower) or (one_meaning and known_key(lower.upper())) or word[0]

    return re.sub(r"\w+(?![\w(])", spelled, text)


def _read_list(name: str, text: str) -> tuple[list[float], bool]:
    """And whether it has units. One on the last value alone serves them all."""
    items = [item.strip() for item in text.split(",")]
    if _ONE_NUMBER.fullmatch(text.strip()):
        raise InputError(
            f"{name}={text!r} has a comma, which could mean two things. Write decimals with a point, as in 4.2, "
            "and a list such as this with points too, as in 1.0,5.0"
        )
    units = [(split_quantity(item) or ("", ""))[1] for item in items]
    if any(units[:-1]) and not all(units):
        raise InputError(f"{name}={text!r}: give the unit with every value, or with the last alone")
    values = [
        read_quantity(name, item if unit else item + units[-1])[0] for item, unit in zip(items, units, strict=True)
    ]
    return values, any(units)


def read_values(name: str, text: str, allow_units: bool = True) -> Values:
    """A value, a list or a range."""
    if "," in text and ":" not in text:
        values, has_units = _read_list(name, text)
        if has_units and not allow_units:
            raise InputError(f"{name}={text!r}: a reduced value has no unit")
        return Values(len(values), lambda: np.array(values))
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
        return Values(1, lambda: np.array([start]))
    if not re.fullmatch(r"[0-9]{1,30}", parts[2]) or int(parts[2]) < 2:
        raise InputError(f"{name}={text!r}: the count must be a whole number from 2, written out")
    if len(parts) == 4 and min(start, stop) <= 0:
        raise InputError(f"{name}={text!r}: a logarithmic range needs positive ends")
    return Values(int(parts[2]), lambda: (np.geomspace if len(parts) == 4 else np.linspace)(start, stop, int(parts[2])))


def _unit_in(text: str) -> str:
    """The first that a value, a list or a range has."""
    return next((parts[1] for item in re.split("[,:]", text) if (parts := split_quantity(item)) and parts[1]), "")


def _name_by_unit(text: str) -> str:
    unit = _unit_in(text)
    for name in _NAMED_BY_UNIT:
        if is_unit_of(unit, si_unit(name)):
            return name
    if is_unit_of(unit, "J/kg") or is_unit_of(unit, "J/mol"):
        raise InputError(f"{text!r} could be an enthalpy or an internal energy. Name it, as in H={text}")
    raise InputError(f"{text!r} has an unknown unit. {_SYNTAX}")


def named_texts(words: Sequence[str], unnamed: str = "") -> list[tuple[str, str]]:
    """Each input's name and its text. The shell may have split a value from its unit, and a unit may be the name.

    `unnamed` is the name of a leading value that has neither.
    """
    leading, *pieces = _NAME.split(" ".join(words).strip())
    found: list[tuple[str, str]] = []
    pieces = ["", leading, *pieces] if leading else pieces
    for name, text in zip(pieces[::2], pieces[1::2], strict=True):
        first, *others = _BEFORE_A_NUMBER.split(text.strip())
        if not (name or _unit_in(first) or (name := unnamed)):
            raise InputError(f"{first!r} has neither a name nor a unit. {_SYNTAX}")
        found.append((name or _name_by_unit(first), first))
        for other in others:
            if _unit_in(other):
                found.append((_name_by_unit(other), other))
            else:
                found[-1] = found[-1][0], f"{found[-1][1]} {other}"
    return found


def split_off_extras(texts: list[tuple[str, str]]) -> tuple[list[tuple[str, str]], dict[str, str]]:
    """The inputs of the state, and by name the composition x, the volume V, and the amount n or the mass m."""
    extras = {_EXTRAS[name]: text for name, text in texts if name in _EXTRAS}
    if len(extras) < sum(name in _EXTRAS for name, _ in texts) or {"n", "m"} <= extras.keys():
        raise InputError("The composition, the volume and the amount can each be given once")
    return [(name, text) for name, text in texts if name not in _EXTRAS], extras


def input_name(spelling: str) -> tuple[str, str]:
    """As `PropsSI` takes it, with any phase hint; and its long name."""
    key, bar, hint = spelling.partition("|")
    name = key_name(read_key(key))
    if name not in INPUTS:
        raise InputError(f"{key} cannot be an input. The inputs are {', '.join(INPUTS)}")
    return name + bar + hint, name


def check_count(count: int, most: int, things: str) -> None:
    if count > most:
        raise InputError(f"That is {count:,} {things}; this command takes at most {most:,}")


def state_inputs(texts: Sequence[tuple[str, str]], most_states: int, allow_units: bool = True) -> list[Input]:
    names = [input_name(spelling) for spelling, _ in texts]
    values = [read_values(name, text, allow_units) for (_, name), (_, text) in zip(names, texts, strict=True)]
    if len(names) == 2 and names[0][1][0] == names[1][1][0]:
        raise InputError(f"{names[0][1]} and {names[1][1]} are the same quantity; a state needs two different ones")
    check_count(math.prod(each.length for each in values), most_states, "states")
    return [Input(*name, each.make()) for name, each in zip(names, values, strict=True)]


def count_error(count: int, words: Sequence[str]) -> InputError:
    return InputError(f"Expected {count} input{'s' * (count > 1)}, got {' '.join(words)!r}. {_SYNTAX}")


def read_inputs(words: Sequence[str], count: int, most_states: int, allow_units: bool = True) -> list[Input]:
    """Exactly `count` inputs."""
    if len(texts := named_texts(words)) != count:
        raise count_error(count, words)
    return state_inputs(texts, most_states, allow_units)


def read_named(words: Sequence[str], names: Mapping[str, str], most_values: int) -> dict[str, Floats]:
    """Inputs by the spellings in `names`, in any case. A leading value with no name belongs to the first."""
    found: dict[str, Floats] = {}
    by_case = {spelling.lower(): name for spelling, name in names.items()}
    for spelling, text in named_texts(words, next(iter(names))):
        if (name := by_case.get(spelling.lower())) is None or name in found:
            raise InputError(f"{spelling} is unknown or given twice. The inputs are {', '.join(names)}")
        span = read_values(name, text)
        check_count(span.length, most_values, "values")
        found[name] = span.make()
    return found


def read_outputs(words: Sequence[str]) -> list[str]:
    """Keys, separated by spaces or commas."""
    keys = [read_key(key) for word in words for key in word.split(",") if key]
    if not keys:
        raise InputError("--outputs needs at least one key")
    return keys
