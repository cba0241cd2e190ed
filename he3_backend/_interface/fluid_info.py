"""CoolProp's functions that describe a fluid, and that set its reference state."""

from typing import Any, Literal, overload

from he3_backend._backends.entries import entries
from he3_backend._backends.registry import select_prefixed
from he3_backend._interface.key_info import get_parameter_index, own_key_spellings
from he3_backend._interface.numbers import as_float
from he3_backend._vocabulary.coolprop_constants import native

_ReferenceName = Literal["NBP", "DEF", "RESET", "IIR", "ASHRAE"]  # the last two are for CoolProp's fluids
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
    ours = (entry.fluid for entry in entries() if not entry.components)
    return [*native().FluidsList(), *dict.fromkeys(ours)]


def get_REFPROPname(fluid: str, /) -> str:
    """A fluid's name in REFPROP's style, which also selects it here.

    Args:
        fluid: The fluid's name.

    >>> get_REFPROPname("Helium3")
    'HE3'
    """
    return select_prefixed(fluid).describe("REFPROP_name")


def get_BibTeXKey(fluid: str, source: str, /) -> str:
    """Where a part of a fluid's model comes from: for our fluids in plain words, as no BibTeX file holds them.

    Args:
        fluid: The fluid's name.
        source: "EOS", "CP0", "VISCOSITY", "CONDUCTIVITY", "SURFACE_TENSION" or "MELTING_LINE".

    >>> "PLTS-2000" in get_BibTeXKey("Helium3", "MELTING_LINE")
    True
    """
    return select_prefixed(fluid).describe(f"BibTeX-{source}")


def get_global_param_string(parameter: str, /) -> str:
    """CoolProp's text for a global parameter, with our fluids and keys in its lists.

    Args:
        parameter: Such as "version", "FluidsList" or "parameter_list".

    >>> "Helium3" in get_global_param_string("FluidsList").split(",")
    True
    """
    if parameter in ("FluidsList", "fluids_list", "fluidslist"):
        return ",".join(FluidsList())
    text = str(native().get_global_param_string(parameter))
    return ",".join([text, *own_key_spellings()]) if parameter == "parameter_list" else text


def saturation_ancillary(fluid: str, output: str, Q: int, name: str, value: float, /) -> float:
    """A saturated phase's property. For our fluids it is the model's own, not an approximation.

    Args:
        fluid: The fluid's name.
        output: A key such as "P" or "Dmolar"; the result is in SI units.
        Q: 0 for the liquid, 1 for the vapour.
        name, value: The input, such as "T", and its value in SI units.

    >>> round(saturation_ancillary("Helium3", "T", 0, "P", 101325), 3)
    3.197
    """
    state: Any = select_prefixed(fluid).new_state()
    keys = get_parameter_index(output), get_parameter_index(name)
    return float(state.saturation_ancillary(keys[0], Q, keys[1], as_float(value, name)))


@overload
def set_reference_state(fluid: str, name: _ReferenceName, /) -> None: ...
@overload
def set_reference_state(fluid: str, T: float, rhomolar: float, hmolar: float, smolar: float, /) -> None: ...
def set_reference_state(fluid: str, *reference: Any) -> None:
    """Move the zeros of enthalpy and entropy, for states made afterwards in this process, and not in its workers.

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


def set_reference_stateS(fluid: str, name: _ReferenceName, /) -> None:
    """As `set_reference_state`, with a name.

    Args:
        fluid: A pure fluid.
        name: "NBP", "DEF" or "RESET".

    >>> set_reference_stateS("Helium3", "DEF")
    """
    set_reference_state(fluid, name)


def set_reference_stateD(fluid: str, T: float, rhomolar: float, hmolar: float, smolar: float, /) -> None:
    """As `set_reference_state`, with a state.

    Args:
        fluid: A pure fluid.
        T, rhomolar: The state, in K and mol/m³.
        hmolar, smolar: What the fluid shall have there, in J/mol and J/(mol K).

    >>> set_reference_stateD("Helium3", 300, 40, 0, 0)
    >>> set_reference_stateS("Helium3", "DEF")
    """
    set_reference_state(fluid, T, rhomolar, hmolar, smolar)
