"""Helium-4's rarer pairs: temperature with h, s or u, and quality with density, h or s.

One input fixes a line of states, along which a `place` runs from 0 to 1. The line is scanned for the other input.
"""

import math

from he3_backend._kernel.codes import (
    DENSITY,
    ENTHALPY,
    ENTROPY,
    GAS,
    LIQUID,
    NO_STATE,
    NOT_IMPOSED,
    OK,
    PRESSURE,
    QUALITY,
    TEMPERATURE,
    TOO_DILUTE,
    TWO_ROOTS,
    UNDETERMINED,
)
from he3_backend._kernel.flashes.helium3.flash import store
from he3_backend._kernel.flashes.helium3.isotherm import pure_ST_HT_TU
from he3_backend._kernel.flashes.helium4.flash import helium4_flash
from he3_backend._kernel.flashes.shared.bounds import LOWEST_PRESSURE
from he3_backend._kernel.flashes.shared.inputs import Inputs
from he3_backend._kernel.flashes.shared.point import Point, failure, read, rounding_error, with_status
from he3_backend._kernel.flashes.shared.results import Sides, in_imposed_phase, note_root, point_of, refuse, trial_sides
from he3_backend._kernel.forms import HANDOVER_END_K
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.roots import MAX_ITERATIONS, advance, descend, start_descent, start_search
from he3_backend._kernel.models.melting import melting_pressure
from he3_backend._kernel.records.fluid import Fluid
from he3_backend._kernel.records.state import MOST_ROOTS

_STEPS = 96
# The places on an isotherm between which there are two phases. Only the liquid, beyond them, needs a close scan.
_DEW, _BUBBLE = 12 / _STEPS, 16 / _STEPS
_COLDEST_BOILING_K = 0.011
_THINNEST_TELLING = 1e-4  # of the vapour pressure; the h and u of thinner gas hardly tell its density


@compiled
def _state_at(fluid: Fluid, given: Inputs, p_boiling: float, place: float) -> Point:
    trial, T = trial_sides(fluid.work), given.a
    if given.second >= QUALITY:
        T_critical = fluid.model.T_critical
        inputs = Inputs(
            TEMPERATURE, T_critical - (T_critical - _COLDEST_BOILING_K) * (1.0 - place) ** 2, QUALITY, given.b
        )
    elif p_boiling == 0.0:  # so cold that there is only liquid
        inputs = Inputs(TEMPERATURE, T, PRESSURE, max(place * melting_pressure(fluid.model, T), LOWEST_PRESSURE))
        fluid.work.imposed_phase = LIQUID
    elif place < _DEW:
        thinnest = LOWEST_PRESSURE if given.second == ENTROPY else max(_THINNEST_TELLING * p_boiling, LOWEST_PRESSURE)
        inputs = Inputs(TEMPERATURE, T, PRESSURE, p_boiling * (thinnest / p_boiling) ** (1.0 - place / _DEW))
        fluid.work.imposed_phase = GAS
    elif place <= _BUBBLE:
        inputs = Inputs(TEMPERATURE, T, QUALITY, (_BUBBLE - place) / (_BUBBLE - _DEW))
    else:
        share = (place - _BUBBLE) / (1.0 - _BUBBLE)
        inputs = Inputs(TEMPERATURE, T, PRESSURE, p_boiling + share * (melting_pressure(fluid.model, T) - p_boiling))
        fluid.work.imposed_phase = LIQUID
    status = helium4_flash(fluid, inputs, trial)
    fluid.work.imposed_phase = NOT_IMPOSED
    return point_of(trial.whole) if status == OK else failure(status, T, math.nan)


@compiled
def _mismatch(fluid: Fluid, given: Inputs, p_boiling: float, place: float) -> float:
    """Of the input that does not fix the line; exactly 0 within rounding."""
    variable, target = (given.first, given.a) if given.second >= QUALITY else (given.second, given.b)
    a = _state_at(fluid, given, p_boiling, place)
    value = read(a, variable)[0]
    if abs(value - target) <= 0.02 * rounding_error(fluid.model, a, variable):
        return 0.0
    return math.log(value) - math.log(target) if variable == DENSITY else value - target


@compiled
def _note(fluid: Fluid, given: Inputs, p_boiling: float, place: float, count: int) -> int:
    """Add the state there to the roots, and return their count. They start in row 1, as refusals write row 0."""
    if count == MOST_ROOTS - 1:
        return count
    note_root(fluid.work, count + 1, _state_at(fluid, given, p_boiling, place))
    return count + 1


@compiled
def _root_between(fluid: Fluid, given: Inputs, p_boiling: float, low: float, high: float, at_low: float) -> float:
    search = start_search(math.nan, low, high)
    for _ in range(MAX_ITERATIONS):
        search = advance(
            search, -math.copysign(1.0, at_low) * _mismatch(fluid, given, p_boiling, search.x), math.nan, 1e-16
        )
        if search.done:
            break
    return search.x


@compiled
def _deepest(
    fluid: Fluid, given: Inputs, p_boiling: float, low: float, high: float, sign: float
) -> tuple[float, float]:
    """Where sign * mismatch is least, and the mismatch there."""
    descent = start_descent(low, high)
    while descent.high - descent.low > 1e-10 and not descent.best_f < 0.0:
        descent = descend(descent, sign * _mismatch(fluid, given, p_boiling, descent.x))
    return descent.best_x, sign * descent.best_f


@compiled
def _scan(fluid: Fluid, given: Inputs, p_boiling: float) -> int:
    """Note every root, and return their count."""
    count, earlier, before, step = 0, math.nan, math.nan, 1.0 / _STEPS
    for k in range(_STEPS + 2):  # one step past the end, to look for a dip there
        place = k / _STEPS
        here = _mismatch(fluid, given, p_boiling, place) if k <= _STEPS else math.nan
        if here == 0.0:
            count = _note(fluid, given, p_boiling, place, count)
        elif here * before < 0.0:
            count = _note(
                fluid, given, p_boiling, _root_between(fluid, given, p_boiling, place - step, place, before), count
            )
        elif abs(before) > 0.0 and not (here / before <= 1.0 or earlier / before <= 1.0):
            # A dip towards zero, which may pass it between the steps
            start, end = max(place - 2.0 * step, 0.0), min(place, 1.0)
            bottom, there = _deepest(fluid, given, p_boiling, start, end, math.copysign(1.0, before))
            if there == 0.0:
                count = _note(fluid, given, p_boiling, bottom, count)
            elif there * before < 0.0:
                for low, high, at_low in ((start, bottom, before), (bottom, end, there)):
                    count = _note(
                        fluid, given, p_boiling, _root_between(fluid, given, p_boiling, low, high, at_low), count
                    )
        earlier, before = before, here
    return count


@compiled
def _only_root(fluid: Fluid, given: Inputs, imposed: float) -> Point:
    work, p_boiling = fluid.work, math.nan
    if given.first == TEMPERATURE:
        boiling = _state_at(fluid, given, math.nan, _BUBBLE)
        if boiling.status not in (OK, TOO_DILUTE):
            return boiling
        p_boiling = boiling.p if boiling.status == OK else 0.0
        if given.second != ENTROPY and p_boiling > 0.0:
            ideal = fluid.model.ideal_energy + (2.5 if given.second == ENTHALPY else 1.5) * fluid.model.R * given.a
            noise = rounding_error(fluid.model, boiling, given.second)
            if _mismatch(fluid, given, p_boiling, 0.0) <= noise and given.b <= ideal + noise:
                return failure(UNDETERMINED, given.a, math.nan)
    count = work.root_count = _scan(fluid, given, p_boiling)
    if count == 0:
        return failure(NO_STATE, math.nan, math.nan)
    for i in range(count):
        for k in range(4):
            work.refused[i, k] = work.refused[i + 1, k]
    T, p, rho, Q = work.refused[0, 0], work.refused[0, 1], work.refused[0, 2], work.refused[0, 3]
    first = Point(OK, T, p, rho, math.nan, math.nan, Q, math.nan, math.nan, math.nan, math.nan)
    return first if count == 1 else in_imposed_phase(fluid, with_status(first, TWO_ROOTS), imposed)


@compiled
def helium4_ST_HT_TU_DQ_QS_HQ(fluid: Fluid, given: Inputs, out: Sides) -> int:
    work = fluid.work
    if given.first == TEMPERATURE and given.a >= HANDOVER_END_K:
        return store(fluid.warm, work, pure_ST_HT_TU(fluid.warm, work, given.a, given.second, given.b), out)
    imposed, work.imposed_phase = work.imposed_phase, NOT_IMPOSED
    a = _only_root(fluid, given, imposed)
    inputs = Inputs(TEMPERATURE, a.T, QUALITY, a.Q) if a.Q >= 0.0 else Inputs(TEMPERATURE, a.T, DENSITY, a.rho)
    status = helium4_flash(fluid, inputs, out) if a.status == OK else refuse(work, a)
    work.imposed_phase = imposed
    return status
