"""The names of inputs and outputs, with their SI units."""

import difflib
import re
from collections.abc import Iterable
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from he3_backend._errors import InputError, UnavailableError
from he3_backend._kernel.codes import INPUTS, PHASE_NAMES
from he3_backend._kernel.outputs.table import OF_A_FLUID, OF_A_STATE


class SolidPhase(IntEnum):
    """The phases that CoolProp lacks. Like its own, each is a number with a `name`."""

    iphase_solid = 101
    iphase_solid_liquid = 102


# Each key's unit: those that depend on the state, and the constants of a fluid
STATE_KEYS = {output.key: output.unit for output in OF_A_STATE}
CONSTANTS = {output.key: output.unit for output in OF_A_FLUID}
SPELLINGS = {
    spelling: output.key
    for output in (*OF_A_STATE, *OF_A_FLUID)
    for alias in (output.key, *output.aliases.split())
    for spelling in (alias, alias.upper())
}

# The keys that CoolProp lacks, whose constants are numbered from far above its own
OWN_KEY_MEANINGS = {output.key: output.meaning for output in OF_A_STATE if output.own}
OWN_KEYS = {output.number: output.key for output in OF_A_STATE if output.own}
OWN_CONSTANTS = {output.own: output.number for output in OF_A_STATE if output.own}
OWN_CONSTANTS |= SolidPhase.__members__
SUPERFLUID_KEYS = (
    *("superfluid_fraction", "second_sound", "heat_conductivity_function"),
    *("lambda_temperature", "superfluid_temperature"),
)

_METHOD_STEMS = {
    "h": "H",
    "s": "S",
    "u": "U",
    "gibbs": "G",
    "helmholtz": "Helmholtz",
    "cp": "Cp",
    "cv": "Cv",
    "cp0": "Cp0",
}
_METHOD_KEYS = {
    "p": "P",
    "rhomass": "Dmass",
    "rhomolar": "Dmolar",
    "compressibility_factor": "Z",
    "speed_sound": "speed_of_sound",
    "acentric_factor": "acentric",
    "tau": "Tau",
    "delta": "Delta",
}


def suggestion(name: str, known: Iterable[str]) -> str:
    """A question that offers the nearest known name, or nothing."""
    by_lower_case = {candidate.lower(): candidate for candidate in reversed(list(known))}
    nearest = difflib.get_close_matches(name.lower(), by_lower_case, n=1)
    return f" Did you mean {by_lower_case[nearest[0]]!r}?" if nearest else ""


def known_key(spelling: str) -> str | None:
    return SPELLINGS.get(spelling)


def key_name(spelling: str) -> str:
    """The long name of a key, from any of its spellings."""
    if spelling not in SPELLINGS:
        raise InputError(f"Unknown key {spelling!r}.{suggestion(spelling, SPELLINGS)}")
    return SPELLINGS[spelling]


def key_of_method(method: str) -> str:
    """The key that a method such as `hmass` or `speed_sound` reads."""
    stem = re.match(r"(.+?)(mass|molar)", method)
    if stem and stem[1] in _METHOD_STEMS:
        return key_name(_METHOD_STEMS[stem[1]] + method[len(stem[1]) :])
    return _METHOD_KEYS.get(method) or key_name(method)


class OutputName(NamedTuple):
    """A key or a derivative, in long names."""

    text: str
    keys: tuple[str, ...]  # the key; or (of, by, constant, ...); or along saturation (of, by, ...)
    along_saturation: bool = False


def derivative_name(keys: tuple[str, ...], along_saturation: bool = False) -> OutputName:
    steps = [(by, "sigma") for by in keys[1:]] if along_saturation else zip(keys[1::2], keys[2::2], strict=True)
    text = keys[0]
    for by, constant in steps:
        text = f"d({text})/d({by})|{constant}"
    return OutputName(text, keys, along_saturation)


_FIRST = r"d\((\w+)\)/d\((\w+)\)\|(\w+)"
_DERIVATIVE = re.compile(rf"{_FIRST}|d\({_FIRST}\)/d\((\w+)\)\|(\w+)")


@lru_cache(maxsize=1024)
def output_name(text: str) -> OutputName:
    """From any spelling of a key, or a derivative such as "d(H)/d(T)|P"."""
    match = _DERIVATIVE.fullmatch(text)
    words = [word for word in match.groups() if word] if match else [text]
    if match and all(word.lower() == "sigma" for word in words[2::2]):
        return derivative_name(tuple(key_name(word) for word in (words[0], *words[1::2])), along_saturation=True)
    return derivative_name(tuple(key_name(word) for word in words))


@lru_cache(maxsize=1024)
def depends_on_zeros(text: object) -> bool:
    """Whether an input, a key or a derivative may change with the reference state."""
    if not isinstance(text, str):
        return False
    keys = [key for key in map(known_key, re.findall(r"\w+", text)) if key in STATE_KEYS]
    # A zero drops out of a derivative, unless T multiplies it, as in the free energies.
    pattern = r"G|Helmholtz" if "(" in text else r"[HSUG](?!vap|melt|.*_absolute|.*_residual)|d?alpha0"
    return any(re.match(pattern, str(key)) for key in keys)


def pair_letters(first: str, second: str) -> str:
    """Two inputs' initials in alphabetical order, such as "HP"."""
    for name in (first, second):
        if name not in INPUTS:
            raise UnavailableError(f"{name} cannot be an input. The inputs are {', '.join(INPUTS)}.")
    return "".join(sorted(first[0] + second[0]))


def phase_code(name: str) -> int:
    """Our code for a phase hint such as "liquid" or "phase_gas"."""
    bare = name.lower().removeprefix("i").removeprefix("phase_")
    if bare not in PHASE_NAMES:
        raise InputError(f"Unknown phase {name!r}.{suggestion(name, PHASE_NAMES)}")
    return PHASE_NAMES.index(bare)


class InputNames(NamedTuple):
    first: str
    second: str
    imposed_phase: int


@lru_cache(maxsize=1024)
def input_names(name1: str, name2: str) -> InputNames:
    """The long names of two inputs, one of which may carry a hint, as in "P|liquid"."""
    if not (isinstance(name1, str) and isinstance(name2, str)):
        raise TypeError(f"Input names must be strings, not {name1!r} and {name2!r}")
    (first, bar1, hint1), (second, bar2, hint2) = name1.partition("|"), name2.partition("|")
    if bar1 and bar2:
        raise InputError(f"Impose the phase on one input only, not on both {name1!r} and {name2!r}")
    return InputNames(key_name(first), key_name(second), phase_code(hint1 + hint2) if bar1 or bar2 else 0)
