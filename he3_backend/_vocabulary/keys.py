"""The names of inputs and outputs, with their SI units."""

import difflib
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from he3_backend._errors import InputError, UnavailableError

INPUTS = ("T", "P", "Dmolar", "Hmolar", "Smolar", "Umolar", "Q", "Dmass", "Hmass", "Smass", "Umass", "Qmass")

PHASE_NAMES = (
    "not_imposed",
    "liquid",
    "gas",
    "twophase",
    "supercritical",
    "supercritical_gas",
    "supercritical_liquid",
    "critical_point",
    "unknown",
)


def _helmholtz_name(part: str, by_delta: int, by_tau: int) -> str:
    """CoolProp's method name, such as d2alphar_dDelta_dTau."""
    order = by_delta + by_tau
    parts = [f"d{name}{n if n > 1 else ''}" for name, n in (("Delta", by_delta), ("Tau", by_tau)) if n]
    return "_".join([f"d{order if order > 1 else ''}{part}", *parts]) if order else part


# Each name's (is ideal, order in δ, order in τ)
HELMHOLTZ_PARTS = {
    _helmholtz_name(part, by_delta, by_tau): (part == "alpha0", by_delta, by_tau)
    for part in ("alpha0", "alphar")
    for by_delta in range(4)
    for by_tau in range(4 - by_delta)
}

_ENERGIES = ("H{}", "U{}", "G{}", "Helmholtz{}", "Hvap{}", "H{}_idealgas", "U{}_idealgas")
_ENTROPIES = ("S{}", "Cp{}", "Cv{}", "Cp0{}", "S{}_idealgas", "S{}_absolute")

# Every key that depends on the state, and its unit
STATE_KEYS = {
    "T": "K",
    "P": "Pa",
    "Dmolar": "mol/m3",
    "Dmass": "kg/m3",
    **dict.fromkeys(("Q", "Qmass", "Phase", "Tau", "Delta", "Z", "PIP", "neff", *HELMHOLTZ_PARTS), ""),
    **{
        name.format(form): unit.format(amount)
        for names, unit in ((_ENERGIES, "J/{}"), (_ENTROPIES, "J/({} K)"))
        for name in names
        for form, amount in (("mass", "kg"), ("molar", "mol"))
    },
    "Hmolar_residual": "J/mol",
    "Smolar_residual": "J/(mol K)",
    "Gmolar_residual": "J/mol",
    "speed_of_sound": "m/s",
    "isothermal_compressibility": "1/Pa",
    "isobaric_expansion_coefficient": "1/K",
    "isentropic_expansion_coefficient": "",
    "fundamental_derivative_of_gas_dynamics": "",
    "gruneisen_parameter": "",
    "joule_thomson_coefficient": "K/Pa",
    "debye_temperature": "K",
    "Bvirial": "m3/mol",
    "Cvirial": "m6/mol2",
    "dBvirial_dT": "m3/(mol K)",
    "dCvirial_dT": "m6/(mol2 K)",
    "viscosity": "Pa s",
    "conductivity": "W/(m K)",
    "Prandtl": "",
    "surface_tension": "N/m",
    "superfluid_fraction": "",
    "second_sound": "m/s",
    "lambda_temperature": "K",
    "heat_conductivity_function": "W3/(m5 K)",
    **dict.fromkeys(("concentrated_fraction", "x_dilute", "x_concentrated"), ""),
    "osmotic_pressure": "Pa",
    "osmotic_enthalpy": "J/mol",
}

# Every constant of a fluid, and its unit
CONSTANTS = {
    "molar_mass": "kg/mol",
    "gas_constant": "J/(mol K)",
    **dict.fromkeys(("T_min", "T_max", "T_triple", "T_critical", "T_reducing"), "K"),
    **dict.fromkeys(("P_min", "P_max", "p_triple", "p_critical", "p_reducing"), "Pa"),
    **dict.fromkeys(("rhomass_critical", "rhomass_reducing"), "kg/m3"),
    **dict.fromkeys(("rhomolar_critical", "rhomolar_reducing"), "mol/m3"),
    **dict.fromkeys(("acentric", "HFORMATION", "FH", "HH", "PH", "dipole_moment", "T_freeze"), ""),
    **dict.fromkeys(("fraction_min", "fraction_max", "GWP20", "GWP100", "GWP500", "ODP"), ""),
}

_ALIASES = {
    "Dmass": "D",
    "Hmass": "H",
    "Smass": "S",
    "Umass": "U",
    "Gmass": "G",
    "Cpmass": "C",
    "Cvmass": "O",
    "speed_of_sound": "A",
    "viscosity": "V",
    "conductivity": "L",
    "surface_tension": "I",
    "molar_mass": "M molarmass molemass",
    "T_critical": "Tcrit",
    "p_critical": "pcrit Pcrit",
    "rhomass_critical": "rhocrit",
    "T_triple": "Ttriple",
    "p_triple": "ptriple",
    "T_min": "Tmin",
    "T_max": "Tmax",
    "P_min": "pmin",
    "P_max": "pmax",
    "dalpha0_dDelta": "dalpha0_ddelta_consttau",
    "dalpha0_dTau": "dalpha0_dtau_constdelta",
    "dalphar_dDelta": "dalphar_ddelta_consttau",
    "dalphar_dTau": "dalphar_dtau_constdelta",
    "d2alpha0_dDelta2": "d2alpha0_ddelta2_consttau",
    "d3alpha0_dDelta3": "d3alpha0_ddelta3_consttau",
    "gruneisen_parameter": "Gruneisen gruneisen",
    "debye_temperature": "Debye_temperature",
    "joule_thomson_coefficient": "Joule_Thomson joule_thomson",
    "Hvapmass": "latent_heat",
}

SPELLINGS = {
    spelling: name
    for name in (*STATE_KEYS, *CONSTANTS)
    for alias in (name, *_ALIASES.get(name, "").split())
    for spelling in (alias, alias.upper())
}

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

# Our own keys, numbered in this order from far above CoolProp's.
OWN_KEY_MEANINGS = {
    "gruneisen_parameter": "Gruneisen parameter",
    "debye_temperature": "Debye temperature of the equation",
    "joule_thomson_coefficient": "Joule-Thomson coefficient",
    "Hvapmass": "Mass specific enthalpy of vaporisation",
    "Hvapmolar": "Molar specific enthalpy of vaporisation",
    "superfluid_fraction": "Superfluid density over density",
    "second_sound": "Speed of second sound",
    "lambda_temperature": "Temperature of the lambda line at this pressure",
    "heat_conductivity_function": "Cube of the heat flux over the temperature gradient in the turbulent superfluid",
    "concentrated_fraction": "Share of all moles that is in the concentrated one of two liquids",
    "x_dilute": "Mole fraction of helium-3 in the dilute one of two liquids",
    "x_concentrated": "Mole fraction of helium-3 in the concentrated one of two liquids",
    "osmotic_pressure": "Osmotic pressure of the liquid against pure helium-4",
    "osmotic_enthalpy": "Osmotic enthalpy of the liquid, per mole of helium-3",
    "Smass_absolute": "Mass specific entropy, from zero at 0 K",
    "Smolar_absolute": "Molar specific entropy, from zero at 0 K",
}
OWN_KEYS = dict(enumerate(OWN_KEY_MEANINGS, start=10001))
iGruneisen, iDebye_temperature, iJoule_Thomson, iHvapmass, iHvapmolar = range(10001, 10006)
isuperfluid_fraction, isecond_sound, ilambda_temperature, iheat_conductivity_function = range(10006, 10010)
iconcentrated_fraction, ix_dilute, ix_concentrated, iosmotic_pressure, iosmotic_enthalpy = range(10010, 10015)
iSmass_absolute, iSmolar_absolute = range(10015, 10017)
SUPERFLUID_KEYS = ("superfluid_fraction", "second_sound", "lambda_temperature", "heat_conductivity_function")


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


def method_key(method: str) -> str | None:
    """The key of a method that is named like it."""
    return _METHOD_KEYS.get(method) or known_key(method)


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
    keys = map(known_key, re.findall(r"\w+", text) if isinstance(text, str) else ())
    return any(key in STATE_KEYS and re.match(r"[HSUG](?!vap)(?!.*_absolute)|d?alpha0", key) for key in keys)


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
