"""CoolProp's functions that describe a fluid or a key, and `set_reference_state`."""

from typing import Any

from he3_backend._backends.entries import entries
from he3_backend._backends.registry import own_fluid, select_prefixed
from he3_backend._interface.numbers import as_float
from he3_backend._vocabulary.coolprop_constants import native, number_of_key

_REFERENCE_KEYS = ("T", "Dmolar", "Hmolar", "Smolar")


def get_fluid_param_string(fluid: str, parameter: str, /) -> str:
    """A fluid's name, aliases, identifiers, citations or JSON definition, as text.

    Args:
        fluid: The fluid's name.
        parameter: Such as "name", "aliases", "CAS", "BibTeX-EOS" or "JSON".

    >>> get_fluid_param_string("He3", "CAS")
    '14762-55-1'
    """
    return select_prefixed(fluid).describe(parameter)


def get_aliases(fluid: str, /) -> list[str]:
    """A fluid's other names.

    Args:
        fluid: The fluid's name.

    >>> get_aliases("Helium3")
    ['He3', 'Helium-3', 'He-3', '3He']
    """
    return select_prefixed(fluid).aliases()


def FluidsList() -> list[str]:
    """CoolProp's pure fluids, and ours.

    >>> {"Helium", "Helium3"} <= set(FluidsList())
    True
    """
    ours = (entry.fluid for entry in entries() if own_fluid(entry) and not entry.components)
    return [*native().FluidsList(), *dict.fromkeys(ours)]


def get_parameter_index(key: str, /) -> Any:
    """The constant for a key, ours included, as `keyed_output` takes it.

    Args:
        key: Any spelling of the key.

    >>> get_parameter_index("latent_heat") == iHvapmass
    True
    """
    return number_of_key(key)


def set_reference_state(fluid: str, *reference: Any) -> None:
    """Move the zeros of enthalpy and entropy, for the whole process and for states made afterwards.

    Args:
        fluid: A pure fluid. "Helium3" with no prefix sets the default model and HUANG both.
        reference: "NBP", "DEF" or "RESET"; or T in K, density in mol/m³, and the enthalpy in J/mol
            and entropy in J/(mol K) that the fluid shall have there.

    >>> set_reference_state("Helium3", "NBP")
    >>> abs(PropsSI("H", "P", 101325, "Q", 0, "Helium3")) < 1e-6
    True
    >>> set_reference_state("Helium3", "DEF")
    """
    if len(reference) == len(_REFERENCE_KEYS):
        reference = tuple(map(as_float, reference, _REFERENCE_KEYS))
    select_prefixed(fluid).set_reference_state(*reference)
