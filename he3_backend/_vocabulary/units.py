"""The SI unit of each key, and reading quantities as engineers type them."""

import math
import re

from he3_backend._errors import InputError
from he3_backend._vocabulary.keys import CONSTANTS, STATE_KEYS

_TORR = 101325 / 760
_PSI = 0.45359237 * 9.80665 / 0.0254**2
# Case matters: mPa is not MPa, nor mbar Mbar.
_OTHER_UNITS: dict[str, dict[str, float]] = {
    "K": {"mK": 1e-3},
    "Pa": {
        **{"mPa": 1e-3, "hPa": 1e2, "kPa": 1e3, "MPa": 1e6, "mbar": 1e2, "bar": 1e5, "atm": 101325.0},
        **{"Torr": _TORR, "torr": _TORR, "mTorr": _TORR / 1e3, "mtorr": _TORR / 1e3, "psi": _PSI, "psia": _PSI},
    },
    "kg/m3": {"g/cm3": 1e3, "g/L": 1.0},
    "mol/m3": {"mol/L": 1e3},
    "J/kg": {"kJ/kg": 1e3, "J/g": 1e3},
    "J/(kg K)": {"J/kg/K": 1.0, "kJ/kg/K": 1e3, "J/g/K": 1e3},
    "J/(mol K)": {"J/mol/K": 1.0},
}
_QUANTITY = re.compile(r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\s*(.*)", re.DOTALL)


def si_unit(name: str) -> str:
    """Of a key's long name. Empty for a pure number; "SI" for a derivative."""
    return "SI" if "(" in name else STATE_KEYS.get(name) or CONSTANTS.get(name, "")


def heading(name: str) -> str:
    return f"{name} [{unit}]" if (unit := si_unit(name)) else name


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
    if match[2] and match[2] not in units:
        raise InputError(f"{name}={text!r} has an unknown unit. {name} takes {', '.join(units) or 'no unit'}")
    value = float(match[1]) * units.get(match[2], 1.0)
    if not math.isfinite(value):
        raise InputError(f"{name}={text!r} is too large")
    return value, bool(match[2])
