"""The functions that HEPAK's Python users call, with its property numbers, on `Helium4`. SI units only.

As in HEPAK, h and s are zero for the liquid at 0 K and zero pressure. A value may be a number or an array.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, overload

from he3_backend._errors import InputError, OutOfRangeError, UnavailableError
from he3_backend._interface.helium4_lines import on_lambda_line, on_melting_line
from he3_backend._interface.leniency import for_each_state, set_nan_on_error
from he3_backend._interface.props import PropsSI, liquid_if_saturated, third_law_helium4, third_law_phase
from he3_backend._vocabulary.keys import PHASE_NAMES
from he3_backend._vocabulary.numeric import Floats, Number, Numbers

__all__ = [
    "HeCalc",
    "HeConst",
    "HeMsg",
    "HeProperty",
    "HeSaturatedPressure",
    "HeSaturatedTemperature",
    "HeUnit",
    "HeValidate",
    "set_nan_on_error",
]

_FLUID = "Helium4"
_LOWEST_TEMPERATURE = 0.8  # HEPAK's. Scripts stop there, and so does the heat conductivity function.
_SI, _STATE_CODE = 1, -1
_LIQUID_QUALITY, _GAS_QUALITY = -1.0, 2.0
_Ask = Callable[[str], float]
_Inputs = tuple[str, float, str, float]


class _Property(NamedTuple):
    name: str
    unit: str
    rule: str | Callable[[_Ask], float] | None  # a key, or a formula in keys


def _saturated(key: str) -> Callable[[_Ask], float]:
    return lambda ask: PropsSI(key, "T", ask("T"), "Q", 0, _FLUID)


def _quality(ask: _Ask) -> float:
    """Outside the dome, scripts expect at most 0 of a liquid and at least 1 of a gas."""
    if (Q := ask("Q")) >= 0:
        return Q
    is_liquid = ask("T") <= ask("T_critical") and ask("Dmass") > ask("rhomass_critical")
    return _LIQUID_QUALITY if is_liquid else _GAS_QUALITY


def _fugacity(ask: _Ask) -> float:
    if 0 < ask("Q") < 1:
        return _fugacity(lambda key: PropsSI(key, "T", ask("T"), "Q", 1, _FLUID))
    RT = ask("gas_constant") * ask("T")
    return ask("Dmolar") * RT * math.exp(ask("Gmolar_residual") / RT)


def _fourth_sound(ask: _Ask) -> float:
    share = ask("superfluid_fraction")
    return math.sqrt(share * ask("speed_of_sound") ** 2 + (1 - share) * ask("second_sound") ** 2)


def _mutual_friction(ask: _Ask) -> float:
    """From the heat conductivity function, ρs³ s⁴ T³/(A ρn), with s from second sound."""
    share = ask("superfluid_fraction")
    if not ask("heat_conductivity_function"):
        raise UnavailableError("The Gorter-Mellink coefficient is infinite on the lambda line")
    return (
        ask("T")
        * share
        * (1 - share)
        * (ask("Dmass") * ask("Cpmass") * ask("second_sound") ** 2) ** 2
        / ask("heat_conductivity_function")
    )


_PROPERTIES = (
    _Property("Quality", "-", _quality),
    _Property("Pressure", "Pa", "P"),
    _Property("Temperature", "K", "T"),
    _Property("Density", "kg/m3", "Dmass"),
    _Property("Specific volume", "m3/kg", lambda ask: 1 / ask("Dmass")),
    _Property("Z", "-", "Z"),
    _Property("dP/dT along saturation", "Pa/K", _saturated("d(P)/d(T)|sigma")),
    _Property("Latent heat", "J/kg", "Hvapmass"),
    _Property("Entropy", "J/(kg K)", "Smass"),
    _Property("Enthalpy", "J/kg", "Hmass"),
    _Property("Helmholtz energy", "J/kg", "Helmholtzmass"),
    _Property("Internal energy", "J/kg", "Umass"),
    _Property("Gibbs energy", "J/kg", "Gmass"),
    _Property("Fugacity", "Pa", _fugacity),
    _Property("cp", "J/(kg K)", "Cpmass"),
    _Property("cv", "J/(kg K)", "Cvmass"),
    _Property("cp/cv", "-", lambda ask: ask("Cpmass") / ask("Cvmass")),
    _Property("T times the expansivity", "-", lambda ask: ask("T") * ask("isobaric_expansion_coefficient")),
    _Property("Gruneisen parameter", "-", "gruneisen_parameter"),
    _Property("Isothermal compressibility", "1/Pa", "isothermal_compressibility"),
    _Property("Speed of sound", "m/s", "speed_of_sound"),
    _Property("Joule-Thomson coefficient", "K/Pa", "joule_thomson_coefficient"),
    _Property("dP/dD at constant T", "Pa m3/kg", "d(P)/d(Dmass)|T"),
    _Property("dP/dT at constant D", "Pa/K", "d(P)/d(T)|Dmass"),
    _Property("V dH/dV at constant P", "J/kg", lambda ask: -ask("Dmass") * ask("d(Hmass)/d(Dmass)|P")),
    _Property("Viscosity", "Pa s", "viscosity"),
    _Property("Thermal conductivity", "W/(m K)", "conductivity"),
    _Property("Prandtl number", "-", "Prandtl"),
    _Property("Thermal diffusivity", "m2/s", lambda ask: ask("conductivity") / (ask("Dmass") * ask("Cpmass"))),
    _Property("Surface tension", "N/m", _saturated("surface_tension")),
    _Property("Dielectric constant less 1", "-", lambda ask: ask("dielectric_constant") - 1),
    _Property("Refractive index less 1", "-", lambda ask: ask("refractive_index") - 1),
    _Property("Distance to the lambda line at constant D", "K", None),
    _Property("Distance to the lambda line at constant P", "K", None),
    _Property("Superfluid fraction", "-", "superfluid_fraction"),
    _Property("Speed of second sound", "m/s", "second_sound"),
    _Property("Speed of fourth sound", "m/s", _fourth_sound),
    _Property("Gorter-Mellink coefficient", "m s/kg", _mutual_friction),
    _Property("Heat conductivity function", "W3/(m5 K)", "heat_conductivity_function"),
    _Property("Lambda temperature at constant D", "K", None),
)
_LETTERS = {"X": 0, "P": 1, "T": 2, "D": 3, "V": 4, "S": 8, "H": 9, "A": 10, "U": 11, "G": 12}
_INPUT_KEYS = {0: "Q", 1: "P", 2: "T", 3: "Dmass", 4: "Dmass", 8: "Smass", 9: "Hmass", 11: "Umass"}
_CALORIC = ("Smass", "Hmass", "Umass", "Cpmass", "Cvmass")  # unless it is an input, each needs the state to be solved
_SATURATED = {"SL": 0.0, "SV": 1.0}
_LINES = {"L": on_lambda_line, "M": on_melting_line}
_LINE_INPUTS = ("T", "P", "Dmass")
# Each phase code's name, and the qualities that it allows
_PHASES: dict[int, tuple[str, Callable[[float], bool]]] = {
    0: ("any", lambda Q: True),
    1: ("not saturated", lambda Q: Q not in (0, 1)),
    2: ("one phase", lambda Q: not 0 < Q < 1),
    3: ("two phases", lambda Q: Q >= 0),
    4: ("saturated liquid", lambda Q: True),
    5: ("saturated vapour", lambda Q: True),
}


def _number(property: int | str) -> int:
    number = _LETTERS.get(property.upper()) if isinstance(property, str) else property
    if number is None or number not in range(len(_PROPERTIES)):
        raise InputError(
            f"HEPAK's properties are 0 to {len(_PROPERTIES) - 1} and {', '.join(_LETTERS)}, not {property!r}"
        )
    return int(number)


@lru_cache(maxsize=64, typed=True)
def _key(name: int | str) -> str:
    """An input's key; for a line, its letter."""
    letters = name.upper() if isinstance(name, str) else ""
    if letters in _SATURATED or letters in _LINES:
        return "Q" if letters in _SATURATED else letters
    number = _LETTERS.get(letters) if letters else name
    if number not in _INPUT_KEYS:
        raise InputError(f"{name!r} cannot be an input here. The inputs are P, T, D, V, S, H, U, X, SL, SV, L and M")
    return _INPUT_KEYS[number]


def _ignores_value(name: int | str) -> bool:
    return isinstance(name, str) and name.upper() in (*_SATURATED, *_LINES)


def _input(name: int | str, value: float) -> tuple[str, float]:
    letters = name.upper() if isinstance(name, str) else ""
    if _LETTERS.get(letters, name) == _LETTERS["V"]:
        return _key(name), 1 / value if value else math.inf
    return _key(name), _SATURATED.get(letters, value)


def _on_line(letter: str, key: str, value: float) -> _Inputs:
    if key not in _LINE_INPUTS:
        raise InputError(f"{letter!r} goes with T, P, D or V")
    T, p = _LINES[letter](key, value)
    return "T", T, "P|liquid", p


def _state(phase: int, first: tuple[str, float], second: tuple[str, float], will_be_solved: bool = False) -> _Inputs:
    if phase not in _PHASES:
        raise InputError(f"HEPAK's phases are numbered 0 to 5; there is no {phase!r}")
    given = dict((first, second))
    if phase >= 4:  # one input is enough
        inputs: _Inputs = *(second if first[0] not in "PT" else first), "Q", phase - 4.0
    elif first[0] in _LINES or second[0] in _LINES:
        inputs = _on_line(first[0], *second) if first[0] in _LINES else _on_line(second[0], *first)
    elif set(given) == {"T", "P"}:
        inputs = liquid_if_saturated(given["T"], given["P"])
        if phase == 0:
            return inputs  # that has checked the state
    else:
        inputs = *first, *second
    name, allows = _PHASES[phase]
    if not will_be_solved:
        third_law_helium4("Z", *inputs)  # an input would be echoed without a check of the state
    if phase in (1, 2, 3) and not allows(third_law_helium4("Q", *inputs)):
        raise OutOfRangeError(f"Helium-4 at {first[0]} = {first[1]}, {second[0]} = {second[1]} is not {name!r}.")
    return inputs


@overload
def HeCalc(
    property: int | str, phase: int, input1: int | str, value1: Number, input2: int | str, value2: Number, units: int
) -> float: ...
@overload
def HeCalc(
    property: int | str, phase: int, input1: int | str, value1: Numbers, input2: int | str, value2: Numbers, units: int
) -> Floats: ...
def HeCalc(
    property: int | str, phase: int, input1: int | str, value1: Numbers, input2: int | str, value2: Numbers, units: int
) -> float | Floats:
    """A property of helium-4, in SI units per mass.

    Args:
        property: HEPAK's number or letter for it; docs/reference/property-numbers.md lists them.
            -1 gives a code for `HeMsg`.
        phase: 0 for any, 1 not saturated, 2 one phase, 3 two phases, 4 saturated liquid, 5 saturated vapour.
        input1, input2: P, T, D, V, S, H, U or X, or their numbers; or "SL" or "SV" for a saturated phase, "L" for the
            lambda line, or "M" for the liquid on the melting line.
        value1, value2: Their values: numbers, or arrays that broadcast. That of "SL", "SV", "L" or "M" is ignored.
        units: 1, for SI.

    >>> round(HeCalc("P", 0, "T", 1.8, "SV", 0, 1), -1)
    1640.0
    """
    if units != _SI:
        raise InputError(f"Only HEPAK's units 1, SI per mass, are supported; got {units!r}")
    rule = None if property == _STATE_CODE else _PROPERTIES[_number(property)].rule
    if rule is None and property != _STATE_CODE:
        raise InputError(f"HEPAK's property {property}, {HeProperty(property)!r}, is not available")

    def of_one(a: float, b: float) -> float:
        first, second = _input(input1, a), _input(input2, b)
        inputs = _state(phase, first, second, rule in _CALORIC and rule not in (first[0], second[0]))
        if rule is None:
            return PHASE_NAMES.index(third_law_phase(*inputs))

        def ask(key: str) -> float:
            return third_law_helium4(key, *inputs)

        return ask(rule) if isinstance(rule, str) else rule(ask)

    named = (
        (0.0 if _ignores_value(name) else value, _key(name)) for name, value in ((input1, value1), (input2, value2))
    )
    return for_each_state(of_one, *named)


@overload
def HeSaturatedPressure(temperature: Number) -> float: ...
@overload
def HeSaturatedPressure(temperature: Numbers) -> Floats: ...
def HeSaturatedPressure(temperature: Numbers) -> float | Floats:
    """The vapour pressure, in Pa.

    Args:
        temperature: In K.

    >>> round(HeSaturatedPressure(1.0), 1)
    15.6
    """
    return HeCalc("P", 0, "T", temperature, "SV", 0, _SI)


@overload
def HeSaturatedTemperature(pressure: Number) -> float: ...
@overload
def HeSaturatedTemperature(pressure: Numbers) -> Floats: ...
def HeSaturatedTemperature(pressure: Numbers) -> float | Floats:
    """The boiling point, in K.

    Args:
        pressure: In Pa.

    >>> round(HeSaturatedTemperature(101325), 2)
    4.22
    """
    return HeCalc("T", 0, "P", pressure, "SV", 0, _SI)


def HeConst(index: int) -> float:
    """One of HEPAK's constants, in SI units per mass; the molar mass in g/mol.

    Args:
        index: 1 highest pressure, 2 and 3 highest and lowest temperature, 4 gas constant, 5 to 7 critical p, T and
            density, 8 and 9 the lambda point's p and T, 10 and 11 its vapour and liquid density, 12 molar mass,
            13 the pressure at which the saturated liquid's h and s are zero. 14 and 15 describe HEPAK, and are NaN.

    >>> HeConst(9)
    2.1768
    """
    keys = {1: "pmax", 2: "Tmax", 5: "pcrit", 6: "Tcrit", 7: "rhocrit", 8: "ptriple", 9: "Ttriple"}
    if index in keys:
        return float(PropsSI(keys[index], _FLUID))
    if index in (10, 11):
        return float(PropsSI("Dmass", "T", HeConst(9), "Q", 11 - index, _FLUID))
    R, molar_mass = PropsSI("gas_constant", _FLUID), PropsSI("molar_mass", _FLUID)
    others = {3: _LOWEST_TEMPERATURE, 4: R / molar_mass, 12: 1e3 * molar_mass, 13: 0.0, 14: math.nan, 15: math.nan}
    if index not in others:
        raise InputError(f"HEPAK's constants are numbered 1 to 15; there is no {index!r}")
    return float(others[index])


def HeProperty(property: int | str) -> str:
    """A property's name.

    Args:
        property: HEPAK's number or letter for it.

    >>> HeProperty(7)
    'Latent heat'
    """
    return _PROPERTIES[_number(property)].name


def HeUnit(parameter: int | str, units: int) -> str:
    """A property's unit.

    Args:
        parameter: HEPAK's number or letter for it.
        units: 1, for SI. The label of any other system says that it is not supported.

    >>> HeUnit(7, 1)
    'J/kg'
    """
    unit = _PROPERTIES[_number(parameter)].unit
    return unit if units == _SI else "not supported: SI only"


def HeMsg(messageID: float) -> str:
    """The phase's name.

    Args:
        messageID: What `HeCalc` gave for property -1.

    >>> HeMsg(1)
    'liquid'
    """
    return PHASE_NAMES[int(messageID)] if messageID in range(len(PHASE_NAMES)) else "unknown"


def HeValidate(input1: int | str, input2: int | str) -> str:
    """Whether `HeCalc` takes two inputs together.

    Args:
        input1, input2: Their numbers or letters.

    >>> HeValidate(1, 2), HeValidate("H", "U")
    ('valid', 'invalid')
    """
    try:
        keys = {_key(input1), _key(input2)}
        if keys & set(_LINES):
            return "valid" if keys & set(_LINE_INPUTS) else "invalid"
        PropsSI("Z", _key(input1), [], _key(input2), [], _FLUID)
    except (InputError, UnavailableError):
        return "invalid"
    return "valid"
