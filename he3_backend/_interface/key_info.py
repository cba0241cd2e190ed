"""CoolProp's functions that describe a key, for our keys too."""

from typing import TYPE_CHECKING, Any, Literal

from he3_backend._errors import InputError
from he3_backend._interface.numbers import as_float
from he3_backend._vocabulary.coolprop_constants import key_names, native, number_of_key
from he3_backend._vocabulary.keys import OWN_KEY_MEANINGS, OWN_KEYS, SPELLINGS, SolidPhase
from he3_backend._vocabulary.units import si_unit

if TYPE_CHECKING:
    from he3_backend._vocabulary.coolprop_types import input_pairs, phases


def own_key_spellings() -> list[str]:
    return [spelling for spelling, name in SPELLINGS.items() if name in OWN_KEY_MEANINGS]


def get_parameter_index(key: str, /) -> int:
    """The constant for a key, ours included, as `keyed_output` takes it.

    Args:
        key: Any spelling of the key.

    >>> get_parameter_index("latent_heat") == iHvapmass
    True
    """
    return number_of_key(key)


def get_phase_index(name: str, /) -> "phases":
    """The constant for a phase, the solid's included, as `specify_phase` takes it.

    Args:
        name: Such as "phase_liquid", "phase_solid" or "phase_solid_liquid".

    >>> get_phase_index("phase_solid") == iphase_solid
    True
    """
    phase: Any = SolidPhase.__members__.get(f"i{name}") or native().get_phase_index(name)
    return phase


def get_parameter_information(key: int, kind: Literal["short", "long", "units", "IO"], /) -> str:
    """A key's name, meaning or SI unit, or whether it can be an input.

    Args:
        key: A constant such as `iHmass`.
        kind: "short", "long", "units" or "IO".

    >>> get_parameter_information(iHvapmass, "units")
    'J/kg'
    """
    if key not in OWN_KEYS:
        return str(native().get_parameter_information(key, kind))
    name = OWN_KEYS[key]
    units = si_unit(name).replace("/(", "/").replace(" K)", "/K") or "-"  # in CoolProp's style
    texts = {"short": name, "long": OWN_KEY_MEANINGS[name], "units": units, "IO": "O"}
    if kind not in texts:
        raise InputError(f"Unknown kind of information {kind!r}. The kinds are {', '.join(texts)}.")
    return texts[kind]


def is_trivial_parameter(key: int, /) -> bool:
    """Whether a key is a constant of the fluid.

    Args:
        key: A constant such as `iT_critical`.

    >>> is_trivial_parameter(iT_critical), is_trivial_parameter(iHvapmass)
    (True, False)
    """
    return key not in OWN_KEYS and bool(native().is_trivial_parameter(key))


def generate_update_pair(key1: int, value1: float, key2: int, value2: float, /) -> tuple["input_pairs", float, float]:
    """The arguments of `update` for two inputs in any order. Keys that make no pair give the invalid one.

    Args:
        key1, key2: Constants such as `iT` and `iP`.
        value1, value2: Their values, in SI units.

    >>> generate_update_pair(iT, 4.0, iP, 1e5) == (PT_INPUTS, 1e5, 4.0)
    True
    """
    a, b = (as_float(value, key_names().get(key, "A value")) for key, value in ((key1, value1), (key2, value2)))
    first, second = (native().iZ if key in OWN_KEYS else key for key in (key1, key2))  # no input either
    return native().generate_update_pair(first, a, second, b)
