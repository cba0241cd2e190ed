"""CoolProp itself, imported on first need (that takes seconds), and its constants: looked up, never written down."""

import importlib
from functools import cache
from types import SimpleNamespace
from typing import Any

from he3_backend._errors import InputError
from he3_backend._kernel.codes import INPUTS, PHASE_NAMES
from he3_backend._vocabulary.coolprop_names import COOLPROP_NAMES, COOLPROP_VERSION
from he3_backend._vocabulary.keys import OWN_CONSTANTS, OWN_KEYS, SPELLINGS


@cache
def native() -> Any:
    """CoolProp's functions, classes and constants as they were before any `install()`."""
    package = importlib.import_module("CoolProp")
    names = {**vars(package.constants), **vars(package.CoolProp)}
    return SimpleNamespace(**{name: value for name, value in names.items() if not name.startswith("_")})


def coolprop_has(name: str) -> bool:
    """Say whether CoolProp has a public name, without importing it if our list of its names rules that out."""
    if name.startswith("_") or (name not in COOLPROP_NAMES and _names_are_of_installed_version()):
        return False
    return hasattr(native(), name)


@cache
def _names_are_of_installed_version() -> bool:
    from importlib import metadata  # slow, and needed only for a name that is not listed

    try:
        return metadata.version("CoolProp") == COOLPROP_VERSION
    except metadata.PackageNotFoundError:  # as in a frozen program
        return False


@cache
def phase_constants() -> tuple[Any, ...]:
    """CoolProp's constant for each of our phase codes, or our own where it has none."""
    return tuple(OWN_CONSTANTS.get(f"iphase_{name}") or getattr(native(), f"iphase_{name}") for name in PHASE_NAMES)


@cache
def key_names() -> dict[int, str]:
    """By number."""
    coolprop = native()
    spellings = set(coolprop.get_global_param_string("parameter_list").split(",")) & set(SPELLINGS)
    return {int(coolprop.get_parameter_index(spelling)): SPELLINGS[spelling] for spelling in spellings} | OWN_KEYS


def name_of_number(key: Any) -> str:
    """The long name of a constant such as `iHmass`."""
    if isinstance(key, str | float):
        raise TypeError(f"A key must be a constant such as iHmass, not {key!r}")
    if key not in key_names():
        raise InputError(f"Unknown key number {key!r}")
    return key_names()[key]


@cache
def input_pairs() -> dict[int, tuple[str, str]]:
    """The two input names of each `..._INPUTS` constant."""
    pairs = {
        (first, second): getattr(native(), f"{first}{second}_INPUTS", None) for first in INPUTS for second in INPUTS
    }
    return {int(number): names for names, number in pairs.items() if number is not None}


def pair_names(pair: Any) -> tuple[str, str]:
    if not hasattr(pair, "__index__"):
        raise TypeError(f"The input pair must be a constant such as PT_INPUTS, not {pair!r}")
    if pair not in input_pairs():
        raise InputError(f"Unknown input pair {pair!r}")
    return input_pairs()[pair]


def number_of_key(spelling: str) -> Any:
    own = {name: number for number, name in OWN_KEYS.items()}
    return own.get(SPELLINGS.get(spelling, "")) or native().get_parameter_index(spelling)
