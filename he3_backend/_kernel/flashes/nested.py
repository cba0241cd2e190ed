"""Density with pressure, enthalpy, entropy or energy, and enthalpy with entropy, for helium-4 and the mixture.

Each searches along a line of states that a direct flash gives.
"""

import math

from he3_backend._kernel.codes import (
    DENSITY,
    ENTHALPY,
    ENTROPY,
    LANDAU,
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
from he3_backend._kernel.flashes.direct import direct_flash
from he3_backend._kernel.flashes.shared.bounds import LIMIT_SLACK, LOWEST_PRESSURE
from he3_backend._kernel.flashes.shared.inputs import Inputs
from he3_backend._kernel.flashes.shared.point import Point, failure, read, rounding_error, with_status
from he3_backend._kernel.flashes.shared.results import Sides, in_imposed_phase, note_root, point_of, refuse, trial_sides
from he3_backend._kernel.flashes.snapping import snap_to_saturation
from he3_backend._kernel.marks import codes, compiled
from he3_backend._kernel.maths.roots import MAX_ITERATIONS, advance, start_search
from he3_backend._kernel.models.helium4.superfluid import held_lambda_temperature
from he3_backend._kernel.models.melting import melting_pressure
from he3_backend._kernel.models.mixture.lambda_line import LIQUID_DENSITY, is_superfluid_mixture
from he3_backend._kernel.records.fluid import Fluid
from he3_backend._kernel.records.model import Model
from he3_backend._kernel.records.state import MOST_ROOTS

_NOISE_FACTOR = 20.0  # these solvers rest on interpolation, or on iterations of their own
_NEAR = 1e4  # times the noise; a search that ends further from its target has stalled
_LEVEL_K, _LEVEL_PA = 0.1, 1e-4  # below both, warming the liquid changes its pressure by little more than rounding
_LAST_ANOMALY_K = 2.4  # above it every liquid expands on warming
_SCAN_STEP_K = 0.05
_LN_BAR = math.log(1e5)
_MOST_HALVINGS = 5
_CLEARANCE, _WIDEST_SKIPPED = 30.0, 2e-3  # of a turning point that need not be found exactly; the second is in ln T
# A cold liquid's isochore changes course where it boils, separates or becomes superfluid, so each is a trend apart.
_OUTSIDE, _TWO_PHASES, _RISING, _FALLING, _RISING_IN_GAP, _FALLING_IN_GAP, _RISING_SUPERFLUID, _FALLING_SUPERFLUID = (
    codes(8)
)
_FALLING_TRENDS = _FALLING, _FALLING_IN_GAP, _FALLING_SUPERFLUID
# With less vapour than this, by volume, the liquid may fill the volume and boil again within one step of the scan.
_NEARLY_FULL, _NEARLY_FULL_STEP_K = 5e-5, 0.008


@compiled
def _is_superfluid(fluid: Fluid, a: Point) -> bool:
    if a.T > _LAST_ANOMALY_K or a.rho < LIQUID_DENSITY:
        return False
    if fluid.kind == LANDAU:
        return a.T < held_lambda_temperature(fluid, a.p)
    return is_superfluid_mixture(fluid, a.T, a.p, fluid.work.x)


@compiled
def _trend(fluid: Fluid, a: Point, slope: float, is_split: float) -> int:
    if a.Q >= 0.0:
        return _TWO_PHASES
    if is_split:
        return _FALLING_IN_GAP if slope < 0.0 else _RISING_IN_GAP
    if _is_superfluid(fluid, a):
        return _FALLING_SUPERFLUID if slope < 0.0 else _RISING_SUPERFLUID
    return _FALLING if slope < 0.0 else _RISING


@compiled
def _scan_step(fluid: Fluid, trend: int) -> float:
    """In K, from the state that was probed last."""
    trial = trial_sides(fluid.work)
    is_nearly_full = trend == _TWO_PHASES and trial.whole.rho > (1.0 - _NEARLY_FULL) * trial.liquid.rho
    return _NEARLY_FULL_STEP_K if is_nearly_full else _SCAN_STEP_K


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


@compiled
def _probe(fluid: Fluid, given: Inputs, ln_T: float) -> tuple[Point, float, float, float, int]:
    """The state, its mismatch, that one's slope (NaN in two phases), its rounding error, and its trend."""
    T, trial = math.exp(ln_T), trial_sides(fluid.work)
    status = direct_flash(fluid, Inputs(TEMPERATURE, T, DENSITY, given.a), trial)
    if status != OK:
        side = math.inf if _is_too_hot(fluid.model, status, T) else -math.inf
        return failure(status, T, fluid.work.refused[0, 1]), side, math.nan, 0.0, _OUTSIDE
    a = point_of(trial.whole)
    value, slope, _ = read(a, given.second)
    noise = _NOISE_FACTOR * rounding_error(fluid.model, a, given.second)
    trend = _trend(fluid, a, slope, trial.whole.is_split)
    if given.second == PRESSURE and (a.Q >= 0.0 or a.rho < fluid.model.rho_critical):
        scale = given.b / value  # to a logarithm, since it spans hundreds of decades
        return a, -math.log(scale) * given.b, slope * scale, noise * scale, trend
    return a, value - given.b, slope, noise, trend


@compiled
def _root_between(fluid: Fluid, given: Inputs, low: float, high: float, sign: float) -> Point:
    """Between these values of ln T, where sign * mismatch rises."""
    search = start_search(math.log(5.0) if low < math.log(5.0) < high else math.nan, low, high)
    best, least, refusal = failure(NO_STATE, math.nan, math.nan), math.inf, failure(NO_STATE, math.nan, math.nan)
    under = over = False  # whether a state that exists lies on each side
    low_refused = high_refused = fits = is_near = False
    for _ in range(MAX_ITERATIONS):
        a, f, slope, noise, _ = _probe(fluid, given, search.x)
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


@compiled
def _is_clear(f: float, f_before: float, change: float, noise: float) -> bool:
    """Whether a mismatch is far larger than it can change ahead: by its slope, or lacking one by its last change."""
    change = f - f_before if math.isnan(change) else change
    return math.isinf(f) or abs(f) > _CLEARANCE * (abs(change) + noise)


@compiled
def _turning_point(fluid: Fluid, given: Inputs, low: float, high: float, trend: int) -> tuple[float, float]:
    """Either side of where the trend that holds at `low` ends, so close that no root lies between them."""
    is_low_clear = is_high_clear = False
    f_low = f_high = math.nan
    for _ in range(40):
        middle = 0.5 * (low + high)
        _, f, slope, noise, trend_here = _probe(fluid, given, middle)
        if trend_here == trend:
            low, f_low, is_low_clear = middle, f, _is_clear(f, f_low, slope * (high - middle), noise)
        else:
            high, f_high, is_high_clear = middle, f, _is_clear(f, f_high, slope * (middle - low), noise)
        same_side = f_low * f_high > 0.0 or math.isinf(f_low) or math.isinf(f_high)
        if is_low_clear and is_high_clear and same_side and high - low < _WIDEST_SKIPPED:
            break
    return low, high


@compiled
def _every_root(fluid: Fluid, given: Inputs, low: float, high: float) -> Point:
    """A cold liquid can contract on warming, so its isochore is cut into parts that only rise or only fall."""
    work, count = fluid.work, 0
    first, last = failure(NO_STATE, math.nan, math.nan), failure(NO_STATE, math.nan, math.nan)
    start = here = low
    _, f_start, slope_here, noise, trend = _probe(fluid, given, low)
    f_here = f_start
    while here < high:
        T = math.exp(here)
        end = high if T > _LAST_ANOMALY_K else math.log(min(1.5 * T, T + _scan_step(fluid, trend)))
        _, f, slope, noise_at_end, trend_at_end = _probe(fluid, given, end)
        for _ in range(_MOST_HALVINGS if end < high and trend >= _RISING else 0):
            step = end - here
            if trend_at_end != trend or not _may_hide_turns(f - f_here, slope_here * step, slope * step, noise):
                break
            end = here + 0.5 * step
            _, f, slope, noise_at_end, trend_at_end = _probe(fluid, given, end)
        here, f_here, slope_here = end, f, slope
        if trend_at_end == trend and end < high:
            continue
        if T <= _LAST_ANOMALY_K:
            end, here = _turning_point(fluid, given, math.log(T), end, trend)
            _, f, _, noise_at_end, _ = _probe(fluid, given, end)
        passes = min(f_start - noise, f - noise_at_end) <= 0.0 <= max(f_start + noise, f + noise_at_end)
        if passes or (count == 0 and end == high):
            found = _root_between(fluid, given, start, end, -1.0 if trend in _FALLING_TRENDS else 1.0)
            if found.status == OK and count < MOST_ROOTS and not abs(found.T / last.T - 1.0) < 1e-7:
                first, last, count = found if count == 0 else first, found, count + 1
                if count > 1:
                    note_root(work, count - 1, found)
            elif count == 0:
                first = found
        start = here
        _, f_start, slope_here, noise, trend = _probe(fluid, given, here)
        f_here = f_start
    work.root_count = count
    return with_status(first, TWO_ROOTS) if count > 1 else first


@compiled
def nested_DP_DH_DS_DU(fluid: Fluid, given: Inputs) -> Point:
    """`given` has the density first."""
    model = fluid.model
    low, high = math.log(model.T_min) - 0.5 * LIMIT_SLACK, math.log(model.T_max) + 0.5 * LIMIT_SLACK
    if given.second <= ENTHALPY and given.a > 0.96 * model.floor_rho[0]:
        return _every_root(fluid, given, low, high)
    return _root_between(fluid, given, low, high, 1.0)


@compiled
def _ideal_gas_ln_p(model: Model, h: float, s: float) -> float:
    """NaN unless that gas is warm and thin enough to be a fair guess."""
    T = (h - model.ideal_energy) / (2.5 * model.R)
    ln_p = math.log(model.R) + 2.5 * math.log(T) + 1.5 - (s - model.ideal_entropy) / model.R
    return ln_p if T > 0.3 and ln_p < _LN_BAR else math.nan


@compiled
def nested_HS(fluid: Fluid, h: float, s: float) -> Point:
    """At constant entropy dh = dp/rho. A cold state may lie on either side of the pressure that fails."""
    model, trial = fluid.model, trial_sides(fluid.work)
    for start, doubtful in ((_ideal_gas_ln_p(model, h, s), -math.inf), (_LN_BAR, -math.inf), (_LN_BAR, math.inf)):
        if math.isnan(start):
            continue
        search = start_search(start, math.log(LOWEST_PRESSURE), math.log(model.p_max))
        best, least = failure(NO_STATE, math.nan, math.nan), math.inf
        for _ in range(MAX_ITERATIONS):
            p = math.exp(search.x)
            status = direct_flash(fluid, Inputs(PRESSURE, p, ENTROPY, s), trial)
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


@compiled
def nested_flash(fluid: Fluid, given: Inputs, out: Sides) -> int:
    work = fluid.work
    imposed, work.imposed_phase = work.imposed_phase, NOT_IMPOSED
    if given.first == ENTHALPY:
        a = nested_HS(fluid, given.a, given.b)
        inputs = Inputs(PRESSURE, a.p, ENTROPY, given.b)
    else:
        by_pressure = given.first == PRESSURE
        work.is_probing, work.probed_p = 1, 0.0
        a = nested_DP_DH_DS_DU(fluid, Inputs(DENSITY, given.b, PRESSURE, given.a) if by_pressure else given)
        work.is_probing = 0
        a = in_imposed_phase(fluid, a, imposed) if a.status == TWO_ROOTS else a
        if by_pressure and a.status == OK and a.Q <= 0.0 and a.T < _LEVEL_K and given.a < _LEVEL_PA:
            a = with_status(a, UNDETERMINED) if a.rho > fluid.model.rho_critical else a
        inputs = Inputs(TEMPERATURE, a.T, DENSITY, given.b if by_pressure else given.a)
    status = direct_flash(fluid, inputs, out) if a.status == OK else refuse(work, a)
    if status == OK:
        if given.first == PRESSURE:
            out.whole.p = given.a
        snap_to_saturation(fluid, given, out)
    work.imposed_phase = imposed
    return status
