"""The SI unit of each key, the other units of each quantity, and reading quantities as engineers type them."""

import math
import re
import unicodedata
from functools import cache, lru_cache
from typing import Any, NamedTuple

from he3_backend._errors import InputError
from he3_backend._vocabulary.keys import CONSTANTS, STATE_KEYS

ATMOSPHERE_PA = 101325.0  # gauge pressures are above it
# Of an ideal gas at standard temperature and pressure, which here are 0 °C and that atmosphere
LITRES_STP_PER_MOLE = 1e3 * 8.31446261815324 * 273.15 / ATMOSPHERE_PA
_HELIUM3_GRAMS_PER_MOLE = 3.01602932  # a flow is always that of helium-3
_TORR = ATMOSPHERE_PA / 760
_MMHG = 133.322387415
_GRAVITY = 9.80665  # the standard one, in m/s²
_PSI = 0.45359237 * _GRAVITY / 0.0254**2
GAUGE_UNITS = {"psig": _PSI, "barg": 1e5, "mbarg": 1e2, "kPag": 1e3, "MPaG": 1e6}
_SLM = 1 / (60 * LITRES_STP_PER_MOLE)
# Each unit's size in the SI one
OTHER_UNITS: dict[str, dict[str, float]] = {
    "K": {"mK": 1e-3, "uK": 1e-6, "degC": 1.0, "degF": 5 / 9, "degR": 5 / 9},
    "Pa": {
        **{"mPa": 1e-3, "hPa": 1e2, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9},
        **{"ubar": 0.1, "mbar": 1e2, "bar": 1e5, "kbar": 1e8, "atm": ATMOSPHERE_PA, "kgf/cm2": 1e4 * _GRAVITY},
        **{"Torr": _TORR, "mTorr": _TORR / 1e3, "micron": _TORR / 1e3, "mmHg": _MMHG, "inHg": 25.4 * _MMHG},
        **{"psi": _PSI, "psia": _PSI, "bara": 1e5, "mbara": 1e2, **GAUGE_UNITS},
    },
    "kg/m3": {"g/cm3": 1e3, "g/mL": 1e3, "kg/L": 1e3, "g/L": 1.0},
    "mol/m3": {"mol/L": 1e3, "mol/dm3": 1e3, "kmol/m3": 1e3, "mol/cm3": 1e6},
    "J/kg": {"kJ/kg": 1e3, "J/g": 1e3},
    "mol/s": {
        **{"mmol/s": 1e-3, "umol/s": 1e-6, "sccm": _SLM / 1e3, "slm": _SLM},
        **{"mg/s": 1e-3 / _HELIUM3_GRAMS_PER_MOLE, "g/s": 1 / _HELIUM3_GRAMS_PER_MOLE},
    },
    "mol": {"mmol": 1e-3, "umol": 1e-6, "L STP": 1 / LITRES_STP_PER_MOLE},
    "kg": {"g": 1e-3, "mg": 1e-6},
    "W": {"mW": 1e-3, "uW": 1e-6, "nW": 1e-9},
    "m": {"cm": 1e-2, "mm": 1e-3, "um": 1e-6, "in": 0.0254},
    "m2": {"cm2": 1e-4},
    "m3": {"L": 1e-3, "mL": 1e-6, "cm3": 1e-6, "cc": 1e-6},
    "J/mol": {"kJ/mol": 1e3, "kJ/kmol": 1.0},
    "J/(kg K)": {"kJ/(kg K)": 1e3, "J/(g K)": 1e3},
    "J/(mol K)": {"kJ/(mol K)": 1e3, "kJ/(kmol K)": 1.0},
    "Pa s": {"mPa s": 1e-3, "uPa s": 1e-6, "cP": 1e-3, "uP": 1e-7},
    "W/(m K)": {"mW/(m K)": 1e-3, "W/(cm K)": 1e2, "mW/(cm K)": 0.1},
    "N/m": {"mN/m": 1e-3, "dyn/cm": 1e-3},
    "K/Pa": {"K/bar": 1e-5, "K/MPa": 1e-6},
    "1/Pa": {"1/bar": 1e-5, "1/MPa": 1e-6},
    "m3/mol": {"cm3/mol": 1e-6},
    "m3/kg": {"cm3/g": 1e-3},
    "": {"%": 1e-2},
}
# The SI value at which a unit's own scale starts
_ZEROS = {"degC": 273.15, "degF": 459.67 * 5 / 9, **dict.fromkeys(GAUGE_UNITS, ATMOSPHERE_PA)}
# Other spellings, as `_plain` leaves them
ALIASES = {
    **{"c": "degC", "celsius": "degC", "f": "degF", "kelvin": "K", "degk": "K", "rankine": "degR"},
    **{"pascal": "Pa", "microns": "micron", "umhg": "micron"},
    **{"slpm": "slm", "litre": "L", "litres": "L", "liter": "L", "liters": "L", "stdl": "L STP", "g/cc": "g/cm3"},
}
AMOUNTS = {"V": "m3", "n": "mol", "m": "kg", "n_STP": "L STP", "x": ""}
DILUTION_INPUTS = {
    "flow": "mol/s",
    **dict.fromkeys(("T_mixing_chamber", "T_inlet", "T_still"), "K"),
    **dict.fromkeys(("V_mixing_chamber", "V_concentrated", "V_dilute", "V_still"), "m3"),
    **{"boundary": "", "x_circulated": "", "load": "W", "area": "m2", "kapitza": "m2 K4/W"},
    **{"heat_leak": "W", "chamber_area": "m2", "chamber_kapitza": "m2 K4/W"},
}
TUBE_INPUTS = {"radius": "m", "diameter": "m", "T_warm": "K"}
NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_QUANTITY = re.compile(rf"({NUMBER})\s*(.*)", re.DOTALL)


class Unit(NamedTuple):
    name: str
    size: float = 1.0  # in the SI unit
    zero: float = 0.0

    def to_si(self, value: Any) -> Any:
        return value * self.size + self.zero

    def from_si(self, value: Any) -> Any:
        return (value - self.zero) / self.size


@cache
def units_of(si: str) -> dict[str, Unit]:
    """Every unit of a quantity by its name, with the SI one first."""
    sizes = {si: 1.0} | OTHER_UNITS.get(si, {})
    return {name: Unit(name, size, _ZEROS.get(name, 0.0)) for name, size in sizes.items()}


def si_unit(name: str) -> str:
    """Of a key's long name. Empty for a pure number; "SI" for a derivative."""
    if "(" in name:
        return "SI"
    return next(
        (each[name] for each in (STATE_KEYS, CONSTANTS, DILUTION_INPUTS, TUBE_INPUTS, AMOUNTS) if name in each), ""
    )


def _plain(unit: str) -> str:
    """Without the ways of writing that do not change a unit: kJ/(kg·K) is kJ/kg/K, and µbar is ubar."""
    written = unicodedata.normalize("NFKC", unit.replace("º", "°")).replace("μ", "u").replace("°", "deg")
    above, bar, below = re.sub(r"[\s()*^·⋅_]", "", written).partition("/")
    return above + bar + below.replace("/", "")


def _meanings(typed: str, si: str) -> list[str]:
    """Case counts only where it tells milli from mega, and there not if it was all typed in one case."""
    plain, units = _plain(typed), units_of(si)
    if ALIASES.get(plain.lower()) in units:
        return [ALIASES[plain.lower()]]
    alike = [unit for unit in units if _plain(unit).lower() == plain.lower()]
    if len(alike) > 1 and (plain.islower() or plain.isupper()):
        return alike
    has_lost_case = plain.isupper() and plain != "MW"  # engineers have megawatts, but no megakelvins
    return [unit for unit in alike if not has_milli_or_mega(unit) or unit[0] == plain[0] or has_lost_case]


def has_milli_or_mega(unit: str) -> bool:
    return unit[:1] in ("m", "M") and not unit.startswith(("mol", "micron"))


def is_unit_of(typed: str, si: str) -> bool:
    return bool(_meanings(typed, si))


@lru_cache(maxsize=4096)
def is_any_unit(typed: str) -> bool:
    return any(is_unit_of(typed, si) for si in OTHER_UNITS)


def unit_of(name: str, typed: str, where: str) -> Unit:
    """One of the units of a key. `where` says, for a message, in what the user typed it."""
    si = si_unit(name)
    if name == "n" and _meanings(typed, "m3") == ["L"]:  # as the gas is sold
        typed = "L STP"
    if not (meanings := _meanings(typed, si)):
        known = ", ".join(units_of(si)) if si else "no unit"
        raise InputError(f"{where} has an unknown unit. {name} takes {known}")
    unit, *others = meanings
    if others:
        raise InputError(f"{where} could mean {unit} or {others[0]}. Write one of those")
    return units_of(si)[unit]


def split_quantity(text: str) -> tuple[str, str] | None:
    """Its number and its unit, if it starts with a number."""
    match = _QUANTITY.fullmatch(text.strip())
    return (match[1], match[2]) if match else None


def read_quantity(name: str, text: str) -> tuple[float, bool]:
    """The SI value of text such as "300 mK", and whether it named a unit."""
    if "," in text:
        raise InputError(
            f"{name}={text!r} has a comma, which could mean two things. Write decimals with a point, as in 4.2"
        )
    if (parts := split_quantity(text)) is None:
        raise InputError(f"{name}={text!r} is not a number")
    number, typed = parts
    value = unit_of(name, typed, f"{name}={text!r}").to_si(float(number)) if typed else float(number)
    if not math.isfinite(value):
        raise InputError(f"{name}={text!r} is too large")
    return value, bool(typed)
