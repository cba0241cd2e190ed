"""Helium-4 beyond its highest temperature or pressure, where CoolProp answers and programs rely on that.

Our solvers end at the limits, so CoolProp finds the temperature and density. Every output is then our own.
"""

import math
import threading
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from he3_backend._backends.coolprop.zeros import new_helium4_state, shift_of_state
from he3_backend._backends.entries import default_entry
from he3_backend._backends.own.fluid import OwnFluid
from he3_backend._backends.wording.errors import Input, flash_error
from he3_backend._backends.zeros import Shifts, shift_of
from he3_backend._errors import InaccurateModelWarning, warn
from he3_backend._kernel.codes import NO_STATE, PRESSURE_TOO_HIGH, SOLID, TOO_DENSE, TOO_HOT
from he3_backend._vocabulary.coolprop_constants import native, number_of_key
from he3_backend._vocabulary.names import HELIUM4

_MAY_BE_BEYOND = (TOO_HOT, PRESSURE_TOO_HIGH, TOO_DENSE, NO_STATE, SOLID)


class _Solver(threading.local):
    """Each thread's state of CoolProp's, with the zeros that it was born with."""

    state: Any = None

    def solve(self, fluid: OwnFluid, first: Input, second: Input) -> tuple[float, float, float]:
        """T, p and density, or NaN."""
        if self.state is None:
            self.state = new_helium4_state()
            self.shift = shift_of_state(self.state)
        try:
            self.state.update(*native().generate_update_pair(*self._as_its(fluid, first), *self._as_its(fluid, second)))
            return self.state.T(), self.state.p(), self.state.rhomolar()
        except (ValueError, RuntimeError):
            return math.nan, math.nan, math.nan

    def _as_its(self, fluid: OwnFluid, given: Input) -> tuple[Any, float]:
        """The key's constant, and the value on its zeros."""
        (name, value), ours = given, shift_of(fluid.shifts, HELIUM4)
        energy, entropy = self.shift.energy - ours.energy, self.shift.entropy - ours.entropy
        step = {"H": energy, "U": energy, "S": entropy}.get(name[0], 0.0)
        return number_of_key(name), value + (step / fluid.value("molar_mass") if "mass" in name else step)


_SOLVER = _Solver()


@lru_cache(maxsize=32)
def _at_coldest_corner(shifts: Shifts) -> dict[str, float]:
    """The values where the highest pressure meets the melting curve."""
    fluid = OwnFluid(default_entry(HELIUM4), 0.0, shifts)
    p = fluid.value("P_max")
    T = float(fluid.evaluate("melting_temperature", p, *fluid.melting_branches()[-2:])[0])
    fluid.flash("T", T, "P", p)
    return {
        key: fluid.value(key) for key in ("T", "P", *(name + unit for name in "DHUS" for unit in ("molar", "mass")))
    }


def could_be_beyond(fluid: OwnFluid, given: Mapping[str, Any]) -> Any:
    """By the inputs alone, as numbers or arrays. That spares CoolProp's slow failures, and its import.

    Beyond the limits T, h and u exceed their values at the coldest corner. Unless the pressure does too, the state is
    hot, so it also has more entropy than the corner, and less density.
    """
    corner = _at_coldest_corner(fluid.shifts)
    could_be: Any = "Q" not in given and "Qmass" not in given
    may_be_compressed = given.get("P", math.inf) > corner["P"]
    for name, value in given.items():
        if name[0] in "THU":
            could_be = could_be & (value > corner[name])
        elif name[0] in "SD":
            could_be = could_be & (
                may_be_compressed | (value > corner[name] if name[0] == "S" else value < corner[name])
            )
    return could_be


def extrapolate(fluid: OwnFluid, status: int, first: Input, second: Input) -> bool:
    """After a flash that ended so. Returns whether the state lies beyond the limits, and has now been set."""
    given = dict((first, second))
    if not (fluid.extrapolates and status in _MAY_BE_BEYOND) or not could_be_beyond(fluid, given):
        return False
    T, p, rho = _SOLVER.solve(fluid, first, second)
    T_max, p_max = fluid.value("T_max"), fluid.value("P_max")
    if not ((T > T_max or p > p_max) and rho > 0 and 0 < p <= fluid.melting_pressure(T) < math.inf):
        return False
    warn(
        f"{HELIUM4} is extrapolated beyond {T_max:g} K or {p_max:g} Pa, where its equation ends. "
        "Its numbers there may be far off, and have no stated uncertainty.",
        InaccurateModelWarning,
    )
    fluid.evaluate("place_unchecked", T, rho)
    fluid.result["p"] = given.get("P", fluid.result.p)
    return True


def extrapolate_or_raise(fluid: OwnFluid, status: int, first: Input, second: Input) -> None:
    if not extrapolate(fluid, status, first, second):
        raise flash_error(fluid, status, first, second)
