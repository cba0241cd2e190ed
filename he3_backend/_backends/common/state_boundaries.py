"""A state's methods that concern phase boundaries: saturation, melting, envelope, critical point."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np

from he3_backend._backends.common.calls import solved
from he3_backend._backends.common.fluid import Fluid
from he3_backend._backends.common.outputs import array_values, parse_output, scalar_value
from he3_backend._backends.common.state_core import StateCore
from he3_backend._errors import InputError, OutOfRangeError, UnavailableError
from he3_backend._models.layout import LIQUID_SIDE, VAPOUR_SIDE
from he3_backend._vocabulary.coolprop_constants import name_of_number
from he3_backend._vocabulary.names import DEFAULT_BACKEND

_ENVELOPE_POINTS = 100  # on each side of the critical point
_ENVELOPE_OUTPUTS = {
    **{"rhomolar": "Dmolar", "hmolar": "Hmolar", "smolar": "Smolar", "cpmolar": "Cpmolar", "cvmolar": "Cvmolar"},
    **{"viscosity": "viscosity", "conductivity": "conductivity", "speed_sound": "speed_of_sound"},
}


def _trace_envelope(fluid: Fluid, in_order: Callable[[Any], list[Any]]) -> SimpleNamespace:
    """CoolProp's layout: up the dew curve and down the bubble curve, with the blend itself as the "vap" phase."""
    dew = fluid.envelope(1.0, np.linspace(1, 0, _ENVELOPE_POINTS))
    bubble = fluid.envelope(0.0, np.linspace(0, 1, _ENVELOPE_POINTS)[1:])
    for results in (dew, bubble):
        fluid.jet_adder()(results)
    new = np.concatenate([dew[LIQUID_SIDE], bubble[VAPOUR_SIDE]])
    own = np.concatenate([dew[VAPOUR_SIDE], bubble[LIQUID_SIDE]])
    x, y = (np.array(in_order(phase["x"])) for phase in (new, own))
    with np.errstate(all="ignore"):  # an absent component has no K
        envelope = {"T": own["T"], "p": own["p"], "Q": own["Q"], "x": x, "y": y, "K": y / x}
        for name, phase in (("liq", new), ("vap", own)):
            results = np.stack([phase] * 3)
            for field, key in _ENVELOPE_OUTPUTS.items():
                envelope[f"{field}_{name}"] = array_values(parse_output(key), fluid, results)
        envelope |= {f"ln{name}": np.log(envelope[name]) for name in ("T", "p", "K", "rhomolar_liq", "rhomolar_vap")}
    return SimpleNamespace(**{name: values.tolist() for name, values in envelope.items()})


class BoundaryMethods(StateCore):
    def saturation_ancillary(self, key: Any, Q: int, given: Any, value: float) -> float:
        """There are no ancillaries: this is the model's own saturation."""
        return scalar_value(name_of_number(key), solved(self._fluid, name_of_number(given), value, "Q", Q))

    def has_melting_line(self) -> bool:
        return True

    def lambda_line_pressures(self) -> tuple[float, float]:
        """At its two ends."""
        return self._fluid.constant("p_triple"), self._fluid.constant("p_lambda_end")

    def melting_pressure(self, T: float) -> float:
        return self._fluid.melting_pressure(T)

    def melting_temperatures(self, p: float) -> list[float]:
        """Every temperature at which p is the melting pressure, ascending: two from 2.93 to 3.44 MPa."""
        from scipy.optimize import brentq

        fluid = self._fluid
        ends = fluid.melting_branches()
        pressures = [fluid.melting_pressure(T) for T in ends]
        if not min(pressures) * (1 - 1e-9) <= p <= max(pressures) * (1 + 1e-9):
            raise OutOfRangeError(
                f"P = {p:.9g} Pa is off the melting curve of {fluid.label}, "
                f"which runs from {min(pressures):.7g} to {max(pressures):.7g} Pa"
            )
        p = min(max(p, min(pressures)), max(pressures))
        roots = {
            float(brentq(lambda T: fluid.melting_pressure(T) - p, ends[i], ends[i + 1], xtol=1e-16))
            for i in range(len(ends) - 1)
            if min(pressures[i : i + 2]) <= p <= max(pressures[i : i + 2])
        }
        return sorted(roots)

    def melting_line(self, key: Any, given: Any, value: float) -> float:
        """P from T, or T from P. Of two temperatures it gives the warmer, which a cooling liquid meets first."""
        fluid, wanted = self._fluid, name_of_number(key)
        ends = fluid.melting_branches()
        pressures = [fluid.melting_pressure(T) for T in ends]
        limits = {"T_min": ends[0], "T_max": ends[-1], "P_min": min(pressures), "P_max": max(pressures)}
        if wanted in limits:
            return limits[wanted]
        if (wanted, name_of_number(given)) == ("T", "P"):
            return self.melting_temperatures(value)[-1]
        if (wanted, name_of_number(given)) != ("P", "T"):
            raise InputError("melting_line gives iP from iT, or iT from iP")
        if not ends[0] <= value <= ends[-1]:
            raise OutOfRangeError(
                f"T = {value:.9g} K is off the melting curve, which runs from {ends[0]:g} to {ends[-1]:g} K"
            )
        return fluid.melting_pressure(value)

    def build_phase_envelope(self, level: str) -> None:
        self._envelope = _trace_envelope(self._fluid, self._in_order)

    def get_phase_envelope_data(self) -> Any:
        if self._envelope is None:
            raise UnavailableError("There is no phase envelope yet: call build_phase_envelope first")
        return self._envelope

    def _point(self, which: str) -> SimpleNamespace:
        T, p, rho = (self._fluid.constant(f"{name}_{which}") for name in ("T", "p", "rhomolar"))
        return SimpleNamespace(T=T, p=p, rhomolar=rho, stable=True)

    def all_critical_points(self) -> list[Any]:
        return [self._point("critical")]

    def get_reducing_state(self) -> Any:
        return self._point("reducing")

    def true_critical_point(self) -> tuple[float, float]:
        if self._selection.entry.backend != DEFAULT_BACKEND:
            raise self._fluid.lacks("a critical point of its own")
        point = self._point("critical")
        return point.T, point.rhomolar
