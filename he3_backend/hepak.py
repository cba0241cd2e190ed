"""The functions that HEPAK's Python users call, with its property numbers, on `LANDAU::Helium4`. SI units only."""

import math
from collections.abc import Callable
from typing import NamedTuple

from he3_backend._errors import InputError, OutOfRangeError, UnavailableError
from he3_backend._interface.props import PhaseSI, PropsSI
from he3_backend._leniency import lenient, set_nan_on_error
from he3_backend._vocabulary.keys import PHASE_NAMES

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

_FLUID = "LANDAU::Helium4"
_LOWEST_TEMPERATURE = 0.8  # HEPAK's. Scripts stop there, and so does the heat conductivity function.
_SI, _STATE_CODE = 1, -1
_Ask = Callable[[str], float]
_Inputs = tuple[str, float, str, float]


class _Property(NamedTuple):
    name: str
    unit: str
    rule: str | Callable[[_Ask], float] | None  # a key, or a formula in keys


def _saturated(key: str) -> Callable[[_Ask], float]:
    return lambda ask: PropsSI(key, "T", ask("T"), "Q", 0, _FLUID)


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
    return (
        ask("T")
        * share
        * (1 - share)
        * (ask("Dmass") * ask("Cpmass") * ask("second_sound") ** 2) ** 2
        / ask("heat_conductivity_function")
    )


_PROPERTIES = (
    _Property("Quality", "-", "Q"),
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
    _Property("Dielectric constant less 1", "-", None),
    _Property("Refractive index less 1", "-", None),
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
_SATURATED = {"SL": 0.0, "SV": 1.0}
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


def _input(name: int | str, value: float) -> tuple[str, float]:
    if isinstance(name, str) and name.upper() in _SATURATED:
        return "Q", _SATURATED[name.upper()]
    number = _LETTERS.get(name.upper()) if isinstance(name, str) else name
    if number not in _INPUT_KEYS:
        raise InputError(f"{name!r} cannot be an input here. The inputs are P, T, D, V, S, H, U, X, SL and SV")
    return _INPUT_KEYS[number], (1 / value if value else math.inf) if number == _LETTERS["V"] else value


def _state(phase: int, first: tuple[str, float], second: tuple[str, float]) -> _Inputs:
    if phase not in _PHASES:
        raise InputError(f"HEPAK's phases are numbered 0 to 5; there is no {phase!r}")
    if phase >= 4:  # one input is enough
        first, second = second if first[0] not in "PT" else first, ("Q", phase - 4.0)
    name, allows = _PHASES[phase]
    if not allows(PropsSI(["Q", "Z"], *first, *second, _FLUID)[0]):
        raise OutOfRangeError(f"Helium-4 at {first[0]} = {first[1]}, {second[0]} = {second[1]} is not {name!r}.")
    return *first, *second


@lenient
def HeCalc(
    property: int | str, phase: int, input1: int | str, value1: float, input2: int | str, value2: float, units: int
) -> float:
    """A property of helium-4, in SI units per mass.

    Args:
        property: HEPAK's number or letter for it; docs/he3pak.md lists them. -1 gives a code for `HeMsg`.
        phase: 0 for any, 1 not saturated, 2 one phase, 3 two phases, 4 saturated liquid, 5 saturated vapour.
        input1, input2: P, T, D, V, S, H, U or X, or their numbers; or "SL" or "SV" for a saturated phase.
        value1, value2: Their values. That of "SL" or "SV" is ignored.
        units: 1, for SI.

    >>> round(HeCalc("P", 0, "T", 1.8, "SV", 0, 1), -1)
    1640.0
    """
    if units != _SI:
        raise InputError(f"Only HEPAK's units 1, SI per mass, are supported; got {units!r}")
    rule = None if property == _STATE_CODE else _PROPERTIES[_number(property)].rule
    if rule is None and property != _STATE_CODE:
        raise InputError(f"HEPAK's property {property}, {HeProperty(property)!r}, is not available")
    inputs = _state(phase, _input(input1, value1), _input(input2, value2))
    if rule is None:
        return PHASE_NAMES.index(PhaseSI(*inputs, _FLUID))

    def ask(key: str) -> float:
        return float(PropsSI(key, *inputs, _FLUID))

    return ask(rule) if isinstance(rule, str) else float(rule(ask))


def HeSaturatedPressure(temperature: float) -> float:
    """The vapour pressure, in Pa.

    Args:
        temperature: In K.

    >>> round(HeSaturatedPressure(1.0), 1)
    15.6
    """
    return HeCalc("P", 0, "T", temperature, "SV", 0, _SI)


def HeSaturatedTemperature(pressure: float) -> float:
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
    others = {3: _LOWEST_TEMPERATURE, 4: R / molar_mass, 12: 1e3 * molar_mass, 13: 101325.0, 14: math.nan, 15: math.nan}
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
        PropsSI("Z", _input(input1, 1.0)[0], [], _input(input2, 1.0)[0], [], _FLUID)
    except (InputError, UnavailableError):
        return "invalid"
    return "valid"
