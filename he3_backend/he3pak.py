"""The six functions that HE3PAK's Python users call, with its property numbers. Units are SI, per mass.

A value may be a number, or an array that broadcasts with the other.
"""

import operator
from typing import Any, overload

from he3_backend._errors import AmbiguousStateError, InputError
from he3_backend._interface.leniency import for_each_state, set_nan_on_error
from he3_backend._interface.props import PropsSI
from he3_backend._vocabulary.he3pak_numbers import OF_THE_BOILING_LIQUID, PROPERTIES
from he3_backend._vocabulary.numeric import Floats, Number, Numbers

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


def _property(number: int, temperature: Any, name: str, value: Any) -> Any:
    rule = PROPERTIES.get(operator.index(number))
    if rule is None:
        raise InputError(f"HE3PAK's properties are numbered 1 to {len(PROPERTIES)}; there is no {number}")

    def of_one(T: float, other: float) -> float:
        def ask(key: str) -> float:
            return float(PropsSI(key, "T", T, name, other, _FLUID))

        if not isinstance(rule, str) or rule in ("T", name) or number == OF_THE_BOILING_LIQUID:
            ask("Z")  # nothing else would check the state
        if number == OF_THE_BOILING_LIQUID:
            return float(PropsSI(str(rule), "T", T, "Q", 0.0, _FLUID))
        return ask(rule) if isinstance(rule, str) else rule(ask)

    return for_each_state(of_one, (temperature, "T"), (value, name))


@overload
def He3Density(pressure: Number, temperature: Number) -> float: ...
@overload
def He3Density(pressure: Numbers, temperature: Numbers) -> Floats: ...
def He3Density(pressure: Numbers, temperature: Numbers) -> float | Floats:
    """The density, in kg/m³. On the saturation curve it is the liquid's.

    Args:
        pressure: In Pa.
        temperature: In K.

    >>> round(He3Density(1e5, 4.0), 1)
    11.6
    """

    def density(p: float, T: float) -> float:
        try:
            return float(PropsSI("Dmass", "T", T, "P", p, _FLUID))
        except AmbiguousStateError:
            return float(PropsSI("Dmass", "T", T, "Q", 0.0, _FLUID))

    return for_each_state(density, (pressure, "P"), (temperature, "T"))


@overload
def He3Prop(property: int, density: Number, temperature: Number) -> float: ...
@overload
def He3Prop(property: int, density: Numbers, temperature: Numbers) -> Floats: ...
def He3Prop(property: int, density: Numbers, temperature: Numbers) -> float | Floats:
    """A property at a density and a temperature, in SI units per mass.

    Args:
        property: HE3PAK's number for it, from 1 to 35; docs/reference/property-numbers.md lists them.
        density: In kg/m³.
        temperature: In K.

    >>> round(He3Prop(9, 0.1, 300), -1)  # cp
    6890.0
    """
    return _property(property, temperature, "Dmass", density)


@overload
def He3SaturatedProp(property: int, temperature: Number) -> tuple[float, float]: ...
@overload
def He3SaturatedProp(property: int, temperature: Numbers) -> tuple[Floats, Floats]: ...
def He3SaturatedProp(property: int, temperature: Numbers) -> tuple[float | Floats, float | Floats]:
    """A property of the saturated liquid and of the vapour, in SI units per mass.

    Args:
        property: HE3PAK's number for it, from 1 to 35; docs/reference/property-numbers.md lists them.
        temperature: In K.

    >>> [round(density) for density in He3SaturatedProp(3, 2.0)]
    [78, 4]
    """
    return He3SaturatedLiquidProp(property, temperature), He3SaturatedVaporProp(property, temperature)


@overload
def He3SaturatedLiquidProp(property: int, temperature: Number) -> float: ...
@overload
def He3SaturatedLiquidProp(property: int, temperature: Numbers) -> Floats: ...
def He3SaturatedLiquidProp(property: int, temperature: Numbers) -> float | Floats:
    """A property of the saturated liquid, in SI units per mass.

    Args:
        property: HE3PAK's number for it, from 1 to 35; docs/reference/property-numbers.md lists them.
        temperature: In K.

    >>> round(He3SaturatedLiquidProp(3, 2.0))
    78
    """
    return _property(property, temperature, "Q", 0.0)


@overload
def He3SaturatedVaporProp(property: int, temperature: Number) -> float: ...
@overload
def He3SaturatedVaporProp(property: int, temperature: Numbers) -> Floats: ...
def He3SaturatedVaporProp(property: int, temperature: Numbers) -> float | Floats:
    """A property of the saturated vapour, in SI units per mass.

    Args:
        property: HE3PAK's number for it, from 1 to 35; docs/reference/property-numbers.md lists them.
        temperature: In K.

    >>> round(He3SaturatedVaporProp(3, 2.0))
    4
    """
    return _property(property, temperature, "Q", 1.0)


@overload
def He3SaturatedTemperature(pressure: Number) -> float: ...
@overload
def He3SaturatedTemperature(pressure: Numbers) -> Floats: ...
def He3SaturatedTemperature(pressure: Numbers) -> float | Floats:
    """The boiling point, in K.

    Args:
        pressure: In Pa.

    >>> round(He3SaturatedTemperature(101325), 3)
    3.197
    """
    return for_each_state(lambda p: PropsSI("T", "P", p, "Q", 0.0, _FLUID), (pressure, "P"))
