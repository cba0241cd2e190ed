"""Puts a state that is within rounding of saturation on it."""

from he3_backend._kernel.codes import OK, PRESSURE, QUALITY, TEMPERATURE
from he3_backend._kernel.flashes.direct import direct_flash
from he3_backend._kernel.flashes.shared.inputs import Inputs
from he3_backend._kernel.flashes.shared.point import read, rounding_error
from he3_backend._kernel.flashes.shared.results import Sides, point_of, trial_sides
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.records.fluid import Fluid

_NEAR = 1e-5
_T_STEP = 1e-6
_NOISE_FACTORS = (1.0, 2.0, 20.0)  # by kind: how many rounding errors its saturated states are good to
# How far T may move, relatively. A cold liquid's h and s are so flat that rounding alone would carry it much further.
_FARTHEST, _FARTHEST_WHEN_COLD, _COLD_K = 5e-4, 5e-3, 0.045


@compiled
def _mismatches(fluid: Fluid, given: Inputs, T: float, Q: float) -> tuple[float, float, float]:
    """The saturated phase's density, and how many rounding errors each input is from its value."""
    trial, by_pressure = trial_sides(fluid.work), given.first == PRESSURE
    inputs = Inputs(PRESSURE, given.a, QUALITY, Q) if by_pressure else Inputs(TEMPERATURE, T, QUALITY, Q)
    if direct_flash(fluid, inputs, trial) != OK:
        return 0.0, 0.0, 0.0
    a, model = point_of(trial.whole), fluid.model
    noise_factor = _NOISE_FACTORS[fluid.kind]
    first = (read(a, given.first)[0] - given.a) / rounding_error(model, a, given.first)
    second = (read(a, given.second)[0] - given.b) / rounding_error(model, a, given.second)
    return a.rho, first / noise_factor if given.first > PRESSURE else 0.0, second / noise_factor


@compiled
def snap_to_saturation(fluid: Fluid, given: Inputs, out: Sides) -> None:
    """For a result that is stored already."""
    T, rho = out.whole.T, out.whole.rho
    if T > fluid.model.T_critical or out.whole.Q in (0.0, 1.0) or _NEAR < out.whole.Q < 1.0 - _NEAR:
        return
    # A cold state with a trace of vapour can be decades thinner than its liquid.
    has_trace = 0.0 < out.whole.Q <= _NEAR
    Q = 0.0 if has_trace or rho > fluid.model.rho_critical else 1.0
    saturated_rho, first, second = _mismatches(fluid, given, T, Q)
    if not (has_trace or abs(saturated_rho - rho) < _NEAR * rho):
        return
    for _ in range(3 if given.first > PRESSURE else 0):  # T itself is uncertain
        if max(abs(first), abs(second)) <= 1.0:
            break
        _, first_beyond, second_beyond = _mismatches(fluid, given, T * (1.0 + _T_STEP), Q)
        rise, other_rise = first_beyond - first, second_beyond - second
        step = -_T_STEP * (first * rise + second * other_rise) / (rise * rise + other_rise * other_rise)
        if not abs(step) < (_FARTHEST_WHEN_COLD if T < _COLD_K else _FARTHEST):
            return
        T *= 1.0 + step
        saturated_rho, first, second = _mismatches(fluid, given, T, Q)
    if saturated_rho > 0.0 and max(abs(first), abs(second)) <= 1.0:
        variable, value = (PRESSURE, given.a) if given.first == PRESSURE else (TEMPERATURE, T)
        direct_flash(fluid, Inputs(variable, value, QUALITY, Q), out)
