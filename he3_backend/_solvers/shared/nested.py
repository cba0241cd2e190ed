"""Density with pressure, enthalpy, entropy or energy, and enthalpy with entropy, through a fluid's other solver."""

import math
from typing import Any

from he3_backend._jit import codes, compiled, named
from he3_backend._models.layout import MOST_ROOTS, Model
from he3_backend._models.melting import melting_pressure
from he3_backend._solvers.shared.bounds import LIMIT_SLACK, LOWEST_PRESSURE
from he3_backend._solvers.shared.codes import (
    DENSITY,
    ENTHALPY,
    ENTROPY,
    NO_STATE,
    NOT_CONVERGED,
    NOT_IMPOSED,
    OK,
    PRESSURE,
    PRESSURE_TOO_HIGH,
    SOLID,
    TEMPERATURE,
    TOO_COLD,
    TOO_DENSE,
    TOO_HOT,
    TWO_ROOTS,
    UNDETERMINED,
)
from he3_backend._solvers.shared.inputs import Inputs
from he3_backend._solvers.shared.point import Point, failure, read, rounding_error, suits, two_phase, with_status
from he3_backend._solvers.shared.results import Sides, note_root, point_of, refuse, trial_sides
from he3_backend._solvers.shared.snapping import snapper
from he3_backend._solvers.shared.solver import Solver
from he3_backend._solvers.shared.stepping import MAX_ITERATIONS, advance, start_search

_NOISE_FACTOR = 20.0  # these solvers rest on interpolation, or on iterations of their own
_NEAR = 1e4  # times the noise; a search that ends further from its target has stalled
_LEVEL_K, _LEVEL_PA = 0.1, 1e-4  # below both, warming the liquid changes its pressure by little more than rounding
_LAST_ANOMALY_K = 2.4  # above it every liquid expands on warming
_SCAN_STEP_K = 0.05
_MOST_HALVINGS = 5
_OUTSIDE, _TWO_PHASES, _RISING, _FALLING, _RISING_IN_GAP, _FALLING_IN_GAP = codes(6)


@compiled
def _trend(a: Point, slope: float, is_split: float) -> int:
    if a.Q >= 0.0:
        return _TWO_PHASES
    if is_split:
        return _FALLING_IN_GAP if slope < 0.0 else _RISING_IN_GAP
    return _FALLING if slope < 0.0 else _RISING


@compiled
def _may_hide_turns(change: float, first_slope: float, last_slope: float, noise: float) -> bool:
    """A cubic is monotonic if neither slope, per step, passes three times its change (Fritsch and Carlson 1980)."""
    sign = math.copysign(1.0, first_slope)
    return max(abs(first_slope), abs(last_slope)) > 3.0 * (sign * change + noise)


@compiled
def _is_too_hot(model: Model, status: int, T: float) -> bool:
    """On an isochore, pressure passes its limit at the hot end; every other limit lies at the cold one."""
    if status == TOO_DENSE:
        return melting_pressure(model, T) > model.p_max
    return status in (TOO_HOT, PRESSURE_TOO_HIGH)


def _isochore_solver(solve: Solver) -> Any:
    """`given` has the density first."""

    def probe(context: Any, given: Inputs, ln_T: float) -> tuple[Point, float, float, float, int]:
        """The state, its mismatch, that one's slope (NaN in two phases), its rounding error, and its trend."""
        T, trial = math.exp(ln_T), trial_sides(context.work)
        status = solve(context, Inputs(TEMPERATURE, T, DENSITY, given.a), trial)
        if status != OK:
            side = math.inf if _is_too_hot(context.model, status, T) else -math.inf
            return failure(status, T, context.work.refused[0, 1]), side, math.nan, 0.0, _OUTSIDE
        a = point_of(trial.whole)
        value, slope, _ = read(a, given.second)
        noise = _NOISE_FACTOR * rounding_error(context.model, a, given.second)
        trend = _trend(a, slope, trial.whole.is_split)
        if given.second == PRESSURE and (a.Q >= 0.0 or a.rho < context.model.rho_critical):
            scale = given.b / value  # to a logarithm, since it spans hundreds of decades
            return a, -math.log(scale) * given.b, slope * scale, noise * scale, trend
        return a, value - given.b, slope, noise, trend

    at = compiled(named(probe, f"isochore_probe_{solve.__name__}"))

    def root(context: Any, given: Inputs, low: float, high: float, sign: float) -> Point:
        """Between these values of ln T, where sign * mismatch rises."""
        search = start_search(math.log(5.0) if low < math.log(5.0) < high else math.nan, low, high)
        best, least, refusal = failure(NO_STATE, math.nan, math.nan), math.inf, failure(NO_STATE, math.nan, math.nan)
        under = over = False  # whether a state that exists lies on each side
        low_refused = high_refused = fits = is_near = False
        for _ in range(MAX_ITERATIONS):
            a, f, slope, noise, _ = at(context, given, search.x)
            rising = sign * f if a.status == OK else f
            if rising < 0.0:
                low_refused = a.status != OK
            else:
                high_refused = a.status != OK
            if a.status != OK:
                refusal = a
            else:
                under, over = under or f <= noise, over or f >= -noise
                if abs(f) <= least:
                    best, least, fits, is_near = a, abs(f), abs(f) <= noise, abs(f) <= _NEAR * noise
            step = -f / slope if sign * slope > 0.0 else math.nan
            search = advance(search, rising, step, 1e-14)
            if search.done or abs(f) < 1e-5 * noise:
                break
        if fits or (under and over and not (low_refused or high_refused)):
            return best if is_near else with_status(best, NOT_CONVERGED)
        return refusal if refusal.status != NO_STATE else with_status(best, TOO_COLD if over else TOO_HOT)

    root_between = compiled(named(root, f"isochore_root_{solve.__name__}"))

    def turn(context: Any, given: Inputs, low: float, high: float, trend: int) -> tuple[float, float]:
        """Either side of where the trend that holds at `low` ends."""
        for _ in range(40):
            middle = 0.5 * (low + high)
            low, high = (middle, high) if at(context, given, middle)[4] == trend else (low, middle)
        return low, high

    turning_point = compiled(named(turn, f"isochore_turn_{solve.__name__}"))

    def every_root(context: Any, given: Inputs, low: float, high: float) -> Point:
        """A cold liquid can contract on warming, so its isochore is cut into parts that only rise or only fall."""
        work, count = context.work, 0
        first, last = failure(NO_STATE, math.nan, math.nan), failure(NO_STATE, math.nan, math.nan)
        start = here = low
        _, f_start, slope_here, noise, trend = at(context, given, low)
        f_here = f_start
        while here < high:
            T = math.exp(here)
            end = high if T > _LAST_ANOMALY_K else math.log(min(1.5 * T, T + _SCAN_STEP_K))
            _, f, slope, noise_at_end, trend_at_end = at(context, given, end)
            for _ in range(_MOST_HALVINGS if end < high and trend >= _RISING else 0):
                step = end - here
                if trend_at_end != trend or not _may_hide_turns(f - f_here, slope_here * step, slope * step, noise):
                    break
                end = here + 0.5 * step
                _, f, slope, noise_at_end, trend_at_end = at(context, given, end)
            here, f_here, slope_here = end, f, slope
            if trend_at_end == trend and end < high:
                continue
            if T <= _LAST_ANOMALY_K:
                end, here = turning_point(context, given, math.log(T), end, trend)
                _, f, _, noise_at_end, _ = at(context, given, end)
            passes = min(f_start - noise, f - noise_at_end) <= 0.0 <= max(f_start + noise, f + noise_at_end)
            if passes or (count == 0 and end == high):
                found = root_between(context, given, start, end, -1.0 if trend in (_FALLING, _FALLING_IN_GAP) else 1.0)
                if found.status == OK and count < MOST_ROOTS and not abs(found.T / last.T - 1.0) < 1e-7:
                    first, last, count = found if count == 0 else first, found, count + 1
                    if count > 1:
                        note_root(work, count - 1, found)
                elif count == 0:
                    first = found
            start = here
            _, f_start, slope_here, noise, trend = at(context, given, here)
            f_here = f_start
        work.root_count = count
        return with_status(first, TWO_ROOTS) if count > 1 else first

    all_roots = compiled(named(every_root, f"isochore_roots_{solve.__name__}"))

    def isochore(context: Any, given: Inputs) -> Point:
        model = context.model
        low, high = math.log(model.T_min) - 0.5 * LIMIT_SLACK, math.log(model.T_max) + 0.5 * LIMIT_SLACK
        if given.second <= ENTHALPY and given.a > 0.96 * model.floor_rho[0]:
            return all_roots(context, given, low, high)
        return root_between(context, given, low, high, 1.0)

    return compiled(named(isochore, f"isochore_{solve.__name__}"))


def _isentrope_solver(solve: Solver) -> Any:
    def isentrope(context: Any, h: float, s: float) -> Point:
        """At constant entropy dh = dp/rho. A cold state may lie on either side of the pressure that fails."""
        model, trial = context.model, trial_sides(context.work)
        for doubtful in (-math.inf, math.inf):
            search = start_search(math.log(1e5), math.log(LOWEST_PRESSURE), math.log(model.p_max))
            best, least = failure(NO_STATE, math.nan, math.nan), math.inf
            for _ in range(MAX_ITERATIONS):
                p = math.exp(search.x)
                status = solve(context, Inputs(PRESSURE, p, ENTROPY, s), trial)
                f, step = math.inf if status in (TOO_HOT, SOLID) else doubtful, math.nan
                if status == OK:
                    a = point_of(trial.whole)
                    f = a.h - h
                    # Enthalpy is linear in a liquid's pressure, and nearer to linear in a gas's logarithm.
                    step = -f * a.rho / p
                    step = math.log1p(step) if step > -1.0 and a.Q < 0.0 and a.rho > model.rho_critical else step
                    best, least = (a, abs(f)) if abs(f) <= least else (best, least)
                search = advance(search, f, step, 1e-14)
                if search.done or (status == OK and least < 1e-3 * rounding_error(model, best, ENTHALPY)):
                    break
            if best.status == OK and least <= 10.0 * _NOISE_FACTOR * rounding_error(model, best, ENTHALPY):
                return best
        return failure(NO_STATE, math.nan, math.nan)

    return compiled(named(isentrope, f"isentrope_{solve.__name__}"))


@compiled
def in_imposed_phase(context: Any, first: Point, imposed: float) -> Point:
    """The one root that is, if there is just one."""
    work, chosen, count = context.work, first, 0
    note_root(work, 0, first)
    for i in range(work.root_count):
        a = two_phase(
            work.refused[i, 0], work.refused[i, 1], work.refused[i, 2], math.nan, math.nan, work.refused[i, 3]
        )
        if suits(context.model, a, imposed):
            chosen, count = a, count + 1
    return chosen if count == 1 else first


def _nested_solver(solve: Solver, noise_factor: float) -> Solver:
    isochore, isentrope, snap = _isochore_solver(solve), _isentrope_solver(solve), snapper(solve, noise_factor)

    def nested(context: Any, given: Inputs, out: Sides) -> int:
        work = context.work
        imposed, work.imposed_phase = work.imposed_phase, NOT_IMPOSED
        if given.first == ENTHALPY:
            a = isentrope(context, given.a, given.b)
            inputs = Inputs(PRESSURE, a.p, ENTROPY, given.b)
        else:
            by_pressure = given.first == PRESSURE
            work.is_probing = 1
            a = isochore(context, Inputs(DENSITY, given.b, PRESSURE, given.a) if by_pressure else given)
            work.is_probing = 0
            a = in_imposed_phase(context, a, imposed) if a.status == TWO_ROOTS else a
            if by_pressure and a.status == OK and a.Q <= 0.0 and a.T < _LEVEL_K and given.a < _LEVEL_PA:
                a = with_status(a, UNDETERMINED) if a.rho > context.model.rho_critical else a
            inputs = Inputs(TEMPERATURE, a.T, DENSITY, given.b if by_pressure else given.a)
        status = solve(context, inputs, out) if a.status == OK else refuse(work, a)
        if status == OK:
            if given.first == PRESSURE:
                out.whole.p = given.a
            snap(context, given, out)
        work.imposed_phase = imposed
        return status

    return compiled(named(nested, f"nested_{solve.__name__}"))


def solvers_by_pair(solve: Solver, noise_factor: float) -> dict[str, Solver]:
    """`solve` takes the first seven. Its saturated states are good to `noise_factor` rounding errors."""
    return {
        **dict.fromkeys(("PT", "DT", "QT", "PQ", "HP", "PS", "PU"), solve),
        **dict.fromkeys(("DU", "DH", "DS", "DP", "HS"), _nested_solver(solve, noise_factor)),
    }
