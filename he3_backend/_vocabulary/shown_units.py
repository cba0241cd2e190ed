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
_HEADING = re.compile(r"(.*) \[([^\[\]]+)\]")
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

    def column(self, title: str) -> tuple[str, Unit]:
        """From a heading in SI units, such as "liquid Dmass [kg/m3]", the one to show and its unit."""
        if (match := _HEADING.fullmatch(title)) is None:
            return title, Unit("")
        unit = self.of(match[1], match[2])
        return f"{match[1]} [{unit.name}]", unit

    def row(self, values: Mapping[str, Any]) -> dict[str, Any]:
        if not self._by_si_unit:
            return dict(values)
        columns = ((*self.column(title), value) for title, value in values.items())
        return {title: shown(unit, value) for title, unit, value in columns}


def shown(unit: Unit, value: Any) -> Any:
    """A cell in that unit, less the last digit's noise, so that 0.3 K is 300 mK."""
    if not isinstance(value, float) or (unit.size, unit.zero) == (1, 0):
        return value
    return float(f"{unit.from_si(value):.14g}")
