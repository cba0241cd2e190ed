"""The units in which a table or a diagram shows its numbers."""

import re
from collections.abc import Mapping
from typing import Any

from he3_backend._errors import InputError
from he3_backend._vocabulary.keys import key_name
from he3_backend._vocabulary.units import AMOUNTS, DILUTION_INPUTS, Unit, si_unit, unit_of

PRESETS = {
    "si": {},
    "lab": {
        **{"P": "mbar", "Dmass": "g/cm3", "Dmolar": "mol/L", "Hmass": "J/g", "Smass": "J/(g K)", "V": "L"},
        **{"viscosity": "uPa s", "conductivity": "mW/(m K)", "surface_tension": "mN/m"},
        **{"joule_thomson_coefficient": "K/bar", "isothermal_compressibility": "1/bar"},
        **{"flow": "umol/s", "load": "uW"},
    },
}
_ON_A_SCALE = re.compile(r"(.* )?(T|P|T_\w+|T90|T2000|(lambda|superfluid|AB)_temperature)")


def is_on_a_scale(name: str) -> bool:
    """Any other temperature or pressure may be a difference, which cannot be given in degC or barg."""
    return bool(_ON_A_SCALE.fullmatch(name))


class ShownUnits:
    """A unit that is chosen for one key serves every quantity of its kind: T=mK also sets `lambda_temperature`."""

    def __init__(self, *choices: "str | Mapping[str, str] | ShownUnits | None") -> None:
        """Each is a preset's name, or the units of some keys. Later ones override earlier ones."""
        self._by_si_unit: dict[str, Unit] = {}
        for choice in choices:
            if isinstance(choice, ShownUnits):
                self._by_si_unit |= choice._by_si_unit
                continue
            if isinstance(choice, str) and choice.lower() not in PRESETS:
                raise InputError(f"Unknown units {choice!r}. The presets are {' and '.join(PRESETS)}")
            for key, typed in (PRESETS[choice.lower()] if isinstance(choice, str) else choice or {}).items():
                name = key if key in AMOUNTS or key in DILUTION_INPUTS else key_name(key)
                if not si_unit(name):
                    raise InputError(f"{key} is a pure number, and has no units")
                self._by_si_unit[si_unit(name)] = unit_of(name, typed, f"{key}={typed}")

    def of(self, name: str, si: str | None = None) -> Unit:
        si = si_unit(name) if si is None else si
        unit = self._by_si_unit.get(si, Unit(si))
        return Unit(si) if unit.zero and not is_on_a_scale(name) else unit

    def titled(self, name: str) -> tuple[str, Unit]:
        """Give a key's title, such as "P [mbar]", and the unit that it names."""
        unit = self.of(name)
        return title_of(name, unit.name), unit


def title_of(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def without_noise(value: float) -> float:
    """Round away the last digits, which a change of unit disturbs, so that 0.3 K is 300 mK."""
    return float(f"{value:.14g}")


def shown(unit: Unit, value: Any) -> Any:
    """Convert a cell to that unit, if it is a number."""
    is_unchanged = not isinstance(value, float) or (unit.size, unit.zero) == (1, 0)
    return value if is_unchanged else without_noise(unit.from_si(value))
