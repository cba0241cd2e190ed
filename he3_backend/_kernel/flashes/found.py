"""The states that have been found for a pair of inputs, and the choice among them."""

import math
from typing import NamedTuple

from he3_backend._kernel.codes import (
    GAS,
    LIQUID,
    NOT_IMPOSED,
    OK,
    SOLID_LIQUID,
    SOLID_PHASE,
    TOO_LEVEL,
    TWO_PHASE,
    TWO_ROOTS,
    VAPOUR,
)
from he3_backend._kernel.flashes.inputs import asks_for_solid
from he3_backend._kernel.flashes.state import (
    DECLINED,
    State,
    has_solid,
    has_two_phases,
    has_vapour,
    kind_of,
    with_status,
)
from he3_backend._kernel.flashes.store import note_root
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.records.state import MOST_ROOTS, Work

_SAME_STATE = 1e-6  # in ln T and in ln rho, of two that were found in different ways


class Roots(NamedTuple):
    found: int
    suited: int  # how many are in the imposed phase
    same_until: float  # along a line, a root before this place is the last one again
    state: State  # the first of those, or else the first root, or else why there is none


NO_ROOTS = Roots(0, 0, -math.inf, DECLINED)


@compiled
def suits(a: State, imposed: int) -> bool:
    if imposed == NOT_IMPOSED:
        return True
    if has_solid(a) or asks_for_solid(imposed):
        return has_solid(a) and imposed == (SOLID_LIQUID if has_two_phases(a) else SOLID_PHASE)
    if imposed == TWO_PHASE:
        return has_two_phases(a)
    if has_two_phases(a):
        return (imposed == LIQUID and a.amounts[1] == 0.0) or (imposed == GAS and kind_of(a) == VAPOUR)
    return (imposed == GAS) == has_vapour(a)


@compiled
def is_noted(work: Work, count: int, a: State) -> bool:
    for i in range(min(count, MOST_ROOTS)):
        if abs(work.refused[i, 0] / a.T - 1.0) < _SAME_STATE and abs(work.refused[i, 2] / a.rho - 1.0) < _SAME_STATE:
            return True
    return False


@compiled
def with_root(work: Work, roots: Roots, a: State, imposed: int, is_new: bool, same_until: float) -> Roots:
    """One that is not new may still be the first to suit, as at a corner between two phases."""
    count, suited, _, state = roots
    if is_new and count < MOST_ROOTS:
        note_root(work, count, a)
    is_suited = suits(a, imposed) and (is_new or suited == 0)
    return Roots(
        count + is_new, suited + is_suited, same_until, a if count == 0 or (is_suited and suited == 0) else state
    )


@inlined
def chosen(work: Work, roots: Roots) -> State:
    """The only one, or the only one in the imposed phase. Otherwise TWO_ROOTS, or why there is none."""
    work.root_count = min(roots.found, MOST_ROOTS)
    is_open = roots.found > 1 and roots.suited != 1 and roots.state.status in (OK, TOO_LEVEL)
    return with_status(roots.state, TWO_ROOTS) if is_open else roots.state
