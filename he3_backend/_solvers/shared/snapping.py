"""Puts a state that is within rounding of saturation on it."""

from collections.abc import Callable
from typing import Any

from he3_backend._jit import compiled, named
from he3_backend._solvers.shared.codes import OK, PRESSURE, QUALITY, TEMPERATURE
from he3_backend._solvers.shared.inputs import Inputs
from he3_backend._solvers.shared.point import read, rounding_error
from he3_backend._solvers.shared.results import Sides, point_of, trial_sides
from he3_backend._solvers.shared.solver import Solver

_NEAR = 1e-5
_T_STEP = 1e-6
# How far T may move, relatively. A cold liquid's h and s are so flat that rounding alone would carry it much further.
_FARTHEST, _FARTHEST_WHEN_COLD, _COLD_K = 5e-4, 5e-3, 0.045


def snapper(saturate: Solver, noise_factor: float) -> Callable[[Any, Inputs, Sides], None]:
    """For a result that is stored already. `saturate` takes T or p with Q."""

    def mismatches(context: Any, given: Inputs, T: float, Q: float) -> tuple[float, float, float]:
        """The saturated phase's density, and how many rounding errors each input is from its value."""
        trial, by_pressure = trial_sides(context.work), given.first == PRESSURE
        inputs = Inputs(PRESSURE, given.a, QUALITY, Q) if by_pressure else Inputs(TEMPERATURE, T, QUALITY, Q)
        if saturate(context, inputs, trial) != OK:
            return 0.0, 0.0, 0.0
        a, model = point_of(trial.whole), context.model
        first = (read(a, given.first)[0] - given.a) / rounding_error(model, a, given.first)
        second = (read(a, given.second)[0] - given.b) / rounding_error(model, a, given.second)
        return a.rho, first / noise_factor if given.first > PRESSURE else 0.0, second / noise_factor

    measure = compiled(named(mismatches, f"mismatches_of_{saturate.__name__}"))

    def snap(context: Any, given: Inputs, out: Sides) -> None:
        T, rho = out.whole.T, out.whole.rho
        if T > context.model.T_critical or out.whole.Q in (0.0, 1.0) or _NEAR < out.whole.Q < 1.0 - _NEAR:
            return
        # A cold state with a trace of vapour can be decades thinner than its liquid.
        has_trace = 0.0 < out.whole.Q <= _NEAR
        Q = 0.0 if has_trace or rho > context.model.rho_critical else 1.0
        saturated_rho, first, second = measure(context, given, T, Q)
        if not (has_trace or abs(saturated_rho - rho) < _NEAR * rho):
            return
        for _ in range(3 if given.first > PRESSURE else 0):  # T itself is uncertain
            if max(abs(first), abs(second)) <= 1.0:
                break
            _, first_beyond, second_beyond = measure(context, given, T * (1.0 + _T_STEP), Q)
            rise, other_rise = first_beyond - first, second_beyond - second
            step = -_T_STEP * (first * rise + second * other_rise) / (rise * rise + other_rise * other_rise)
            if not abs(step) < (_FARTHEST_WHEN_COLD if T < _COLD_K else _FARTHEST):
                return
            T *= 1.0 + step
            saturated_rho, first, second = measure(context, given, T, Q)
        if saturated_rho > 0.0 and max(abs(first), abs(second)) <= 1.0:
            variable, value = (PRESSURE, given.a) if given.first == PRESSURE else (TEMPERATURE, T)
            saturate(context, Inputs(variable, value, QUALITY, Q), out)

    return compiled(named(snap, f"snap_with_{saturate.__name__}"))
