"""A state's methods that concern phase boundaries: saturation, melting, envelope, critical point."""

import itertools
import math
from types import SimpleNamespace
from typing import Any

import numpy as np

from he3_backend._backends.own.calls import solved
from he3_backend._backends.own.envelope import trace_envelope
from he3_backend._backends.own.state_core import StateCore
from he3_backend._backends.wording.errors import lacks
from he3_backend._errors import InputError, OutOfRangeError, UnavailableError
from he3_backend._vocabulary.coolprop_constants import name_of_number

_AT_AN_END = 1e-9


class BoundaryMethods(StateCore):
    def saturation_ancillary(self, key: Any, Q: int, given: Any, value: float) -> float:
        """There are no ancillaries: this is the model's own saturation."""
        return solved(self._fluid, name_of_number(given), value, "Q", Q).value(name_of_number(key))

    def has_melting_line(self) -> bool:
        return True

    def _melting_roots(self, p: Any) -> Any:
        """A row for each branch of the curve, from cold to warm, with inf where it does not reach p."""
        fluid = self._fluid
        ends, rounding = fluid.melting_branches(), fluid.melting_rounding()
        pressures = fluid.evaluate("melting_pressure", ends)[0]
        roots = []
        for branch, at_ends in zip(itertools.pairwise(ends), itertools.pairwise(pressures), strict=True):
            low, high = min(at_ends), max(at_ends)
            T = fluid.evaluate("melting_temperature", np.clip(np.nan_to_num(p), low, high), *branch)[0]
            is_reached = (p >= low * (1 - _AT_AN_END) - rounding) & (p <= high * (1 + _AT_AN_END) + rounding)
            roots.append(np.where(is_reached, T, math.inf))
        if np.size(p) and np.isinf(roots).all():
            raise OutOfRangeError(
                f"P = {np.ravel(p)[0]:.9g} Pa is off the melting curve of {fluid.label}, "
                f"which runs from {min(pressures):.7g} to {max(pressures):.7g} Pa"
            )
        return np.array(roots)

    def melting_temperatures(self, p: Any) -> list[Any]:
        """Every temperature at which p is the melting pressure, ascending: two from 2.93 to 3.44 MPa."""
        roots = self._melting_roots(p)
        return list(roots) if np.ndim(p) else sorted(set(roots.tolist()) - {math.inf})

    def _melting_pressures(self, T: Any) -> Any:
        ends = self._fluid.melting_branches()
        is_reached = (T >= ends[0]) & (T <= ends[-1])
        if np.size(T) and not np.any(is_reached):
            raise OutOfRangeError(
                f"T = {np.ravel(T)[0]:.9g} K is off the melting curve, which runs from {ends[0]:g} to {ends[-1]:g} K"
            )
        return np.where(is_reached, self._fluid.evaluate("melting_pressure", T)[0], math.inf)

    def melting_line(self, key: Any, given: Any, value: Any) -> Any:
        """P from T, or T from P. Of two temperatures it gives the warmer, which a cooling liquid meets first."""
        wanted = name_of_number(key)
        if wanted in ("T", "P") and {wanted, name_of_number(given)} == {"T", "P"}:
            found = self._melting_roots(value)[-1] if wanted == "T" else self._melting_pressures(value)
            return found if np.ndim(value) else float(found)
        ends = self._fluid.melting_branches()
        pressures = self._fluid.evaluate("melting_pressure", ends)[0].tolist()
        limits = {"T_min": ends[0], "T_max": ends[-1], "P_min": min(pressures), "P_max": max(pressures)}
        if wanted not in limits:
            raise InputError("melting_line gives iP from iT, or iT from iP")
        return limits[wanted]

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
        if not self._selection.entry.is_ours:
            raise lacks(self._fluid, "a critical point of its own")
        point = self._point("critical")
        return point.T, point.rhomolar
