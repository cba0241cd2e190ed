"""The six functions that HE3PAK's Python users call, with its property numbers. Units are SI, per mass."""

import operator
from collections.abc import Callable

from he3_backend._errors import InputError
from he3_backend._interface.props import PropsSI
from he3_backend._leniency import lenient, set_nan_on_error

__all__ = [
    "He3Density",
    "He3Prop",
    "He3SaturatedLiquidProp",
    "He3SaturatedProp",
    "He3SaturatedTemperature",
    "He3SaturatedVaporProp",
    "set_nan_on_error",
]

_FLUID = "Helium3"
_Ask = Callable[[str], float]


def _residual(ask: _Ask, key: str, order: int) -> float:
    """A derivative of the residual by δ, as one by density. From p and its slopes it would cancel in thin gas."""
    return ask(key) / ask("rhomass_reducing") ** order


# A number stands for a key, or for a formula in keys.
_PROPERTIES: dict[int, str | Callable[[_Ask], float]] = {
    1: "T",
    2: "P",
    3: "Dmass",
    4: lambda ask: 1 / ask("Dmass"),
    5: "Z",
    6: "Hmass",
    7: "Smass",
    8: "Cvmass",
    9: "Cpmass",
    10: "Helmholtzmass",
    11: "Gmass",
    12: "speed_of_sound",
    13: "Hvapmass",
    14: "joule_thomson_coefficient",
    15: "Umass",
    16: lambda ask: 1 / (ask("Dmass") * ask("speed_of_sound") ** 2),
    17: "isothermal_compressibility",
    18: "isobaric_expansion_coefficient",
    19: "isentropic_expansion_coefficient",
    # At the state's own density. In thin gas they tend to B, dB/dT and C.
    20: lambda ask: _residual(ask, "dalphar_dDelta", 1),
    21: lambda ask: -_residual(ask, "d2alphar_dDelta_dTau", 1) * ask("Tau") / ask("T"),
    22: lambda ask: _residual(ask, "d2alphar_dDelta2", 2),
    23: "d(P)/d(Dmass)|T",
    24: "d(P)/d(T)|Dmass",
    25: "d(Dmass)/d(T)|P",
    26: "d(P)/d(Dmass)|Smass",
    27: "gruneisen_parameter",
    28: "conductivity",
    29: "viscosity",
    30: lambda ask: ask("viscosity") / ask("Dmass"),
    31: lambda ask: PropsSI("surface_tension", "T", ask("T"), "Q", 0, _FLUID),
    32: "Prandtl",
    33: lambda ask: ask("conductivity") / (ask("Dmass") * ask("Cpmass")),
}


@lenient
def _property(number: int, temperature: float, name: str, value: float) -> float:
    rule = _PROPERTIES.get(operator.index(number))
    if rule is None:
        raise InputError(f"HE3PAK's properties are numbered 1 to {len(_PROPERTIES)}; there is no {number}")

    def ask(key: str) -> float:
        return float(PropsSI(key, "T", temperature, name, value, _FLUID))

    ask("Z")  # PropsSI would echo an input without checking the state
    return ask(rule) if isinstance(rule, str) else float(rule(ask))


@lenient
def He3Density(pressure: float, temperature: float) -> float:
    """The density, in kg/m³.

    Args:
        pressure: In Pa.
        temperature: In K.

    >>> round(He3Density(1e5, 4.0), 1)
    11.6
    """
    return float(PropsSI("Dmass", "P", pressure, "T", temperature, _FLUID))


def He3Prop(property: int, density: float, temperature: float) -> float:
    """A property at a density and a temperature, in SI units per mass.

    Args:
        property: HE3PAK's number for it, from 1 to 33; docs/he3pak.md lists them.
        density: In kg/m³.
        temperature: In K.

    >>> round(He3Prop(9, 0.1, 300), -1)  # cp
    6890.0
    """
    return _property(property, temperature, "Dmass", density)


def He3SaturatedProp(property: int, temperature: float) -> tuple[float, float]:
    """A property of the saturated liquid and of the vapour, in SI units per mass.

    Args:
        property: HE3PAK's number for it, from 1 to 33; docs/he3pak.md lists them.
        temperature: In K.

    >>> [round(density) for density in He3SaturatedProp(3, 2.0)]
    [78, 4]
    """
    return He3SaturatedLiquidProp(property, temperature), He3SaturatedVaporProp(property, temperature)


def He3SaturatedLiquidProp(property: int, temperature: float) -> float:
    """A property of the saturated liquid, in SI units per mass.

    Args:
        property: HE3PAK's number for it, from 1 to 33; docs/he3pak.md lists them.
        temperature: In K.

    >>> round(He3SaturatedLiquidProp(3, 2.0))
    78
    """
    return _property(property, temperature, "Q", 0)


def He3SaturatedVaporProp(property: int, temperature: float) -> float:
    """A property of the saturated vapour, in SI units per mass.

    Args:
        property: HE3PAK's number for it, from 1 to 33; docs/he3pak.md lists them.
        temperature: In K.

    >>> round(He3SaturatedVaporProp(3, 2.0))
    4
    """
    return _property(property, temperature, "Q", 1)


@lenient
def He3SaturatedTemperature(pressure: float) -> float:
    """The boiling point, in K.

    Args:
        pressure: In Pa.

    >>> round(He3SaturatedTemperature(101325), 3)
    3.197
    """
    return float(PropsSI("T", "P", pressure, "Q", 0, _FLUID))
