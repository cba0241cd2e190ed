"""Helium-4 beyond its highest temperature or pressure, where CoolProp answers and programs rely on that.

Our solvers end at the limits, so CoolProp finds the temperature and density. Every output is then our own.
"""

import math
import threading
from typing import Any

from he3_backend._backends.coolprop.zeros import new_helium4_state, shift_of_state
from he3_backend._backends.own.fluid import Fluid
from he3_backend._backends.wording.flashes import flash_error
from he3_backend._backends.zeros import shift_of
from he3_backend._errors import InaccurateModelWarning, warn
from he3_backend._kernel.codes import NO_STATE, PRESSURE_TOO_HIGH, TOO_DENSE, TOO_HOT
from he3_backend._vocabulary.coolprop_constants import native, number_of_key
from he3_backend._vocabulary.names import HELIUM4

_MAY_BE_BEYOND = (TOO_HOT, PRESSURE_TOO_HIGH, TOO_DENSE, NO_STATE)
_Input = tuple[str, float]


class _Solver(threading.local):
    """Each thread's state of CoolProp's, with the zeros that it was born with."""

    state: Any = None

    def solve(self, fluid: Fluid, first: _Input, second: _Input) -> tuple[float, float, float]:
        """T, p and density, or NaN."""
        if self.state is None:
            self.state = new_helium4_state()
            self.shift = shift_of_state(self.state)
        try:
            self.state.update(*native().generate_update_pair(*self._as_its(fluid, first), *self._as_its(fluid, second)))
            return self.state.T(), self.state.p(), self.state.rhomolar()
        except (ValueError, RuntimeError):
            return math.nan, math.nan, math.nan

    def _as_its(self, fluid: Fluid, given: _Input) -> tuple[Any, float]:
        """The key's constant, and the value on its zeros."""
        (name, value), ours = given, shift_of(fluid.shifts, HELIUM4)
        energy, entropy = self.shift.energy - ours.energy, self.shift.entropy - ours.entropy
        step = {"H": energy, "U": energy, "S": entropy}.get(name[0], 0.0)
        return number_of_key(name), value + (step / fluid.value("molar_mass") if "mass" in name else step)


_SOLVER = _Solver()


def _is_surely_frozen_or_in_range(fluid: Fluid, given: dict[str, float]) -> bool:
    """By the inputs alone, which spares CoolProp's slow failures and its import."""
    T = given.get("T", math.inf)
    is_too_cold = T < math.inf and fluid.melting_pressure(T) < fluid.value("P_max")
    return is_too_cold or "Q" in given or "Qmass" in given


def extrapolate(fluid: Fluid, status: int, first: _Input, second: _Input) -> bool:
    """After a flash that ended so. Returns whether the state lies beyond the limits, and has now been set."""
    given = dict((first, second))
    if not (fluid.extrapolates and status in _MAY_BE_BEYOND) or _is_surely_frozen_or_in_range(fluid, given):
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


def extrapolate_or_raise(fluid: Fluid, status: int, first: _Input, second: _Input) -> None:
    if not extrapolate(fluid, status, first, second):
        raise flash_error(fluid, status, first, second)
