"""A state's methods that concern phase boundaries: saturation, melting, envelope, critical point."""

from types import SimpleNamespace
from typing import Any

from he3_backend._backends.own.calls import solved
from he3_backend._backends.own.envelope import trace_envelope
from he3_backend._backends.own.state_core import StateCore
from he3_backend._backends.wording.outputs import lacks
from he3_backend._errors import InputError, OutOfRangeError, UnavailableError
from he3_backend._vocabulary.coolprop_constants import name_of_number
from he3_backend._vocabulary.names import DEFAULT_BACKEND


class BoundaryMethods(StateCore):
    def saturation_ancillary(self, key: Any, Q: int, given: Any, value: float) -> float:
        """There are no ancillaries: this is the model's own saturation."""
        return solved(self._fluid, name_of_number(given), value, "Q", Q).value(name_of_number(key))

    def has_melting_line(self) -> bool:
        return True

    def melting_temperatures(self, p: float) -> list[float]:
        """Every temperature at which p is the melting pressure, ascending: two from 2.93 to 3.44 MPa."""
        fluid = self._fluid
        ends = fluid.melting_branches()
        pressures = fluid.evaluate("melting_pressure", ends)[0].tolist()
        if not min(pressures) * (1 - 1e-9) <= p <= max(pressures) * (1 + 1e-9):
            raise OutOfRangeError(
                f"P = {p:.9g} Pa is off the melting curve of {fluid.label}, "
                f"which runs from {min(pressures):.7g} to {max(pressures):.7g} Pa"
            )
        p = min(max(p, min(pressures)), max(pressures))
        roots = {
            float(fluid.evaluate("melting_temperature", p, ends[i], ends[i + 1])[0])
            for i in range(len(ends) - 1)
            if min(pressures[i : i + 2]) <= p <= max(pressures[i : i + 2])
        }
        return sorted(roots)

    def melting_line(self, key: Any, given: Any, value: float) -> float:
        """P from T, or T from P. Of two temperatures it gives the warmer, which a cooling liquid meets first."""
        fluid, wanted = self._fluid, name_of_number(key)
        ends = fluid.melting_branches()
        pressures = fluid.evaluate("melting_pressure", ends)[0].tolist()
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
        self._envelope = trace_envelope(self._fluid, self._in_order)

    def get_phase_envelope_data(self) -> Any:
        if self._envelope is None:
            raise UnavailableError("There is no phase envelope yet: call build_phase_envelope first")
        return self._envelope

    def _point(self, which: str) -> SimpleNamespace:
        T, p, rho = (self._fluid.value(f"{name}_{which}") for name in ("T", "p", "rhomolar"))
        return SimpleNamespace(T=T, p=p, rhomolar=rho, stable=True)

    def all_critical_points(self) -> list[Any]:
        return [self._point("critical")]

    def get_reducing_state(self) -> Any:
        return self._point("reducing")

    def true_critical_point(self) -> tuple[float, float]:
        if self._selection.entry.backend != DEFAULT_BACKEND:
            raise lacks(self._fluid, "a critical point of its own")
        point = self._point("critical")
        return point.T, point.rhomolar
