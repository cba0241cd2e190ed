"""One phase by PT, HP or PS from a stored guess, mostly with one evaluation of the equation.

It answers only for a state that is clearly stable and in range, which is then the only root. Every other state,
and every refusal, is left to the safeguarded solvers.
"""

import math
from typing import Any

from he3_backend._kernel.codes import ENTHALPY, ENTROPY, NOT_IMPOSED, OK, PRESSURE, TEMPERATURE
from he3_backend._kernel.flashes.helium3.guess import stored_guess
from he3_backend._kernel.flashes.helium3.isobar import isobar_steps
from he3_backend._kernel.flashes.helium3.saturation import coexistence
from he3_backend._kernel.flashes.shared.bounds import ceiling, range_status
from he3_backend._kernel.flashes.shared.inputs import Inputs
from he3_backend._kernel.flashes.shared.point import Point, nudged, point_of_jet, single_phase
from he3_backend._kernel.flashes.shared.results import store_single_phase
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.maths.helmholtz_jet import extrapolated
from he3_backend._kernel.models.helmholtz import set_isotherm
from he3_backend._kernel.records.guesses import BY_ENTHALPY, BY_ENTROPY, PT_LIQUID, PT_OTHER
from he3_backend._kernel.records.model import Model
from he3_backend._kernel.records.state import Result, Work

# Over so short a step, Taylor's series gives p, h and s to rounding, and heat capacities to about 1e-11.
_SHORT_STEP = 1e-6
_LONGEST_STEP, _MOST_EVALUATIONS = 0.02, 4
_CLEARANCE = 1e-4  # from saturation, relative


@inlined
def _guess(guesses: Any, model: Model, given: Inputs) -> tuple[float, float]:
    if given.first == PRESSURE:
        if given.second == ENTHALPY:
            return stored_guess(guesses, BY_ENTHALPY, given.b - model.ideal_energy, given.a)
        return stored_guess(guesses, BY_ENTROPY, given.b - model.ideal_entropy, given.a)
    T, p, tree = given.a, given.b, PT_OTHER
    if T < model.T_dome:
        excess = p / coexistence(model, T).p - 1.0
        if abs(excess) < _CLEARANCE:
            return math.nan, math.nan
        tree = PT_LIQUID if excess > 0.0 else PT_OTHER
    return T, stored_guess(guesses, tree, T, p)[1]


@inlined
def _is_clear_of_dome(model: Model, T: float, rho: float) -> bool:
    if T > model.T_dome * (1.0 + _CLEARANCE):
        return True
    c = coexistence(model, min(T, model.T_dome))
    return rho > c.rho_liquid * (1.0 + _CLEARANCE) or rho < c.rho_vapour * (1.0 - _CLEARANCE)


@inlined
def _steps(a: Point, given: Inputs) -> tuple[float, float]:
    """Newton's, relative, in T and in density."""
    if given.first == TEMPERATURE:
        return 0.0, (given.b - a.p) / (a.rho * a.stiffness)
    return isobar_steps(a, given.a, given.second, given.b)


@compiled
def quick_PT_HP_PS(guesses: Any, model: Model, work: Work, given: Inputs, out: Result) -> bool:
    """Whether it has stored the state."""
    by_T = given.first == TEMPERATURE
    is_ours = given.second == PRESSURE if by_T else given.second in (ENTHALPY, ENTROPY)
    if not (is_ours and guesses.patch_count and work.imposed_phase == NOT_IMPOSED):
        return False
    p, (T, rho) = given.b if by_T else given.a, _guess(guesses, model, given)
    for evaluation in range(_MOST_EVALUATIONS):
        if not (rho > 0.0 and range_status(model, T, p) == OK and _is_clear_of_dome(model, T, rho)):
            return False
        if rho > ceiling(model, T)[0]:
            return False
        if evaluation == 0 or not by_T:
            set_isotherm(model, work, T)
        a = single_phase(model, work, rho)
        T_step, rho_step = _steps(a, given)
        size = abs(T_step) + abs(rho_step)
        if not (size < _LONGEST_STEP and a.stiffness > 0.0):
            return False
        T, rho = T * (1.0 + T_step), rho * (1.0 + rho_step)
        # A flat isotherm, near the critical point, magnifies what the series leaves out.
        if size < _SHORT_STEP * min(a.stiffness / (model.R * T), 1.0):
            a = point_of_jet(model, work, T, rho, extrapolated(work.last_jet, T_step, rho_step))
            T_step, rho_step = _steps(a, given)
            a = nudged(a, p, T_step, rho_step)
            if not by_T and range_status(model, a.T, p) != OK:
                return False
            store_single_phase(model, work, a, out)
            out.r.ddd = math.nan  # the third derivatives did not move; outputs/jets.py gives them when they are needed
            return True
    return False
