"""The SI unit of each key, and reading quantities as engineers type them."""

import math
import re
import unicodedata

from he3_backend._errors import InputError
from he3_backend._vocabulary.keys import CONSTANTS, STATE_KEYS

_TORR = 101325 / 760
_PSI = 0.45359237 * 9.80665 / 0.0254**2
# Each unit's size in the SI one
_OTHER_UNITS: dict[str, dict[str, float]] = {
    "K": {"mK": 1e-3, "degC": 1.0, "degF": 5 / 9},
    "Pa": {
        **{"mPa": 1e-3, "hPa": 1e2, "kPa": 1e3, "MPa": 1e6, "ubar": 0.1, "mbar": 1e2, "bar": 1e5, "atm": 101325.0},
        **{"Torr": _TORR, "mTorr": _TORR / 1e3, "mmHg": 133.322387415, "psi": _PSI, "psia": _PSI},
    },
    "kg/m3": {"g/cm3": 1e3, "g/mL": 1e3, "kg/L": 1e3, "g/L": 1.0},
    "mol/m3": {"mol/L": 1e3, "mol/dm3": 1e3, "kmol/m3": 1e3, "mol/cm3": 1e6},
    "J/kg": {"kJ/kg": 1e3, "J/g": 1e3},
    "mol/s": {"mmol/s": 1e-3, "umol/s": 1e-6},
    "W": {"mW": 1e-3, "uW": 1e-6, "nW": 1e-9},
    "m2": {"cm2": 1e-4},
    "m3": {"L": 1e-3, "mL": 1e-6, "cm3": 1e-6, "cc": 1e-6},
    "J/mol": {"kJ/mol": 1e3, "kJ/kmol": 1.0},
    "J/(kg K)": {"kJ/(kg K)": 1e3, "J/(g K)": 1e3},
    "J/(mol K)": {"kJ/(mol K)": 1e3, "kJ/(kmol K)": 1.0},
}
DILUTION_INPUTS = {
    "flow": "mol/s",
    **dict.fromkeys(("T_mixing_chamber", "T_inlet", "T_still"), "K"),
    **dict.fromkeys(("V_mixing_chamber", "V_concentrated", "V_dilute", "V_still"), "m3"),
    **{"boundary": "", "x_circulated": "", "load": "W", "area": "m2", "kapitza": "m2 K4/W"},
}
_UNKNOWN = "?"
_ZEROS = {"degC": 273.15, "degF": 459.67 * 5 / 9}
_QUANTITY = re.compile(r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\s*(.*)", re.DOTALL)


def si_unit(name: str) -> str:
    """Of a key's long name. Empty for a pure number; "SI" for a derivative."""
    return "SI" if "(" in name else STATE_KEYS.get(name) or CONSTANTS.get(name) or DILUTION_INPUTS.get(name, "")


def heading(name: str) -> str:
    return f"{name} [{unit}]" if (unit := si_unit(name)) else name


def _plain(unit: str) -> str:
    """Without the ways of writing that do not change a unit: kJ/(kg·K) is kJ/kg/K, and µbar is ubar."""
    written = unicodedata.normalize("NFKC", unit).replace("μ", "u").replace("°", "deg")
    above, bar, below = re.sub(r"[\s()*^·⋅]", "", written).partition("/")
    return above + bar + below.replace("/", "")


def _meanings(typed: str, units: dict[str, float]) -> list[str]:
    """Case counts only where it tells milli from mega, and there not if it was all typed in one case."""
    plain = _plain(typed)
    alike = [unit for unit in units if _plain(unit).lower() == plain.lower()]
    if len(alike) > 1 and (plain.islower() or plain.isupper()):
        return alike
    return [unit for unit in alike if unit[0] not in "mM" or unit[:3] == "mol" or unit[0] == plain[0]]


def read_quantity(name: str, text: str) -> tuple[float, bool]:
    """The SI value of text such as "300 mK", and whether it named a unit."""
    if "," in text:
        raise InputError(
            f"{name}={text!r} has a comma, which could mean two things. Write decimals with a point, as in 4.2"
        )
    match = _QUANTITY.fullmatch(text.strip())
    if match is None:
        raise InputError(f"{name}={text!r} is not a number")
    units = {si_unit(name): 1.0, **_OTHER_UNITS.get(si_unit(name), {})}
    unit, *others = (_meanings(match[2], units) if match[2] else [si_unit(name)]) or [_UNKNOWN]
    if others:
        raise InputError(f"{name}={text!r} could mean {unit} or {others[0]}. Write one of those")
    if unit == _UNKNOWN:
        raise InputError(f"{name}={text!r} has an unknown unit. {name} takes {', '.join(units) or 'no unit'}")
    value = float(match[1]) * units[unit] + _ZEROS.get(unit, 0.0)
    if not math.isfinite(value):
        raise InputError(f"{name}={text!r} is too large")
    return value, bool(match[2])
