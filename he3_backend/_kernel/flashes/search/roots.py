"""The one search. It cuts a line at its boundaries, halves each piece until no root can hide, and refines each root."""

import math

from he3_backend._kernel.codes import (
    FROM_EXTENSION,
    GIBBONS,
    NO_STATE,
    NOT_CONVERGED,
    OK,
    PRESSURE,
    TOO_COLD,
    TOO_HOT,
)
from he3_backend._kernel.flashes.found import Roots, chosen, is_noted, with_root
from he3_backend._kernel.flashes.gibbs.melting import unstretched
from he3_backend._kernel.flashes.limits import state_status
from he3_backend._kernel.flashes.search.boundaries import (
    ANYWHERE,
    NEVER,
    OUTSIDE,
    STEPS_IN_A_STRIDE,
    piece_from,
    side_of_refusal,
    steps_ahead,
)
from he3_backend._kernel.flashes.search.lines import ISENTROPE, ISOCHORE, ISOTHERM, Line, slope_on, state_on
from he3_backend._kernel.flashes.search.probes import (
    NARROWEST,
    NO_PROBE,
    Probe,
    crosses,
    is_settled,
    likely_root,
    measure,
    pressure_at,
    probe,
    set_aside,
    side_of,
    take_back,
)
from he3_backend._kernel.flashes.state import (
    AS_GOOD_AS_EXACT,
    DECLINED,
    LN_TOLERANCE,
    State,
    has_vapour,
    refusal,
    with_input,
    with_status,
)
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.maths.roots import MAX_ITERATIONS, Search, advance, bisected, found_root, start_search
from he3_backend._kernel.records.fluid import Fluid

_ALL_NOISE = 1e-3  # in rounding errors; so near the target, a step that is no better ends the search
_STALLED = 2e5  # in rounding errors; a search that ends further from its target has found no root
# Two roots whose places are this near are one, as on both sides of a corner. A cold liquid's T is the less certain.
_SAME_ROOT, _SAME_ROOT_ON_ISOCHORE = 1e-9, 1e-7


@compiled
def root_between(fluid: Fluid, line: Line, search: Search, near_p: float, sign: float, doubt: float) -> State:
    """Where sign * miss rises through zero; TOO_COLD or TOO_HOT if that is beyond the search's low or high end.

    `doubt` is the side that a refusal takes if its own is not known.
    """
    best, least = DECLINED, math.inf  # the state that misses by the fewest rounding errors
    below = above = DECLINED  # the states at the ends of the bracket
    for _ in range(MAX_ITERATIONS):
        place = search.x
        a, step = state_on(fluid, line, place, near_p), math.nan
        if a.status == OK:
            miss, slope, rounding = measure(fluid, line, a)
            if abs(miss) <= least * rounding:
                best, least = a, abs(miss) / rounding
            elif least < _ALL_NOISE:
                break
            rise, step = sign * miss, -miss / slope if sign * slope > 0.0 else math.nan
            if line.kind == ISENTROPE and step > -1.0 and not has_vapour(a):  # a liquid's h is linear in p
                step = math.log1p(step)
        else:
            rise = (side_of_refusal(fluid, line, a, place) or doubt) * math.inf
        below, above = (a, above) if rise < 0.0 else (below, a)
        search = advance(search, rise, step, LN_TOLERANCE)
        if search.done and least > _STALLED and search.high - search.low > NARROWEST:
            search = bisected(search)  # its step was short only because the slope is singular
        if search.done or least < AS_GOOD_AS_EXACT:
            break
        if line.kind == ISOCHORE:
            near_p = a.p + slope_on(fluid, line, a, PRESSURE) * (search.x - place)
    if least <= line.noise_factor:
        return best
    if not search.done:
        return refusal(NOT_CONVERGED, math.nan, math.nan)
    for end, is_seen in ((above, search.high_seen), (below, search.low_seen)):
        if is_seen and end.status != OK and (least > _STALLED or search.high - search.low < NARROWEST):
            return end
    if not found_root(search):
        return with_status(best, TOO_COLD if search.high_seen else TOO_HOT)
    return best if least <= _STALLED else with_status(best, NO_STATE)


@compiled
def within_limits(fluid: Fluid, line: Line, a: State) -> State:
    """A root, with its pressure as it was given."""
    if a.status != OK:
        return a
    if fluid.kind >= GIBBONS:
        return with_status(a, OK if a.phases[0].stiffness > 0.0 else NO_STATE)
    a = with_input(a, PRESSURE, line.target) if line.variable == PRESSURE else a
    if line.is_extended:  # any other root is the default fluid's, which has had its own search
        return unstretched(a) if a.phases[0].source == FROM_EXTENSION else with_status(a, NO_STATE)
    return with_status(a, state_status(fluid.model, a.T, a.p, a.rho))


@compiled
def _with_root_between(fluid: Fluid, line: Line, imposed: int, roots: Roots, left: Probe, right: Probe) -> Roots:
    """Between two probes with at most one."""
    if side_of(left) * side_of(right) > 0.0:
        return roots
    nearer = left if abs(left.miss) <= abs(right.miss) else right
    if crosses(left, right):
        search, sign = start_search(likely_root(left, right), left.place, right.place), math.copysign(1.0, right.miss)
        a = root_between(fluid, line, search, pressure_at(nearer, search.x), sign, 0.0)
    else:  # it only touches
        touching = left if side_of(right) != 0.0 else right if side_of(left) != 0.0 else nearer
        a = state_on(fluid, line, touching.place, touching.p)
    a = within_limits(fluid, line, a)
    count, suited, same_until, state = roots
    if a.status != OK:
        return Roots(count, suited, same_until, state if count and a.status != NOT_CONVERGED else a)
    place = math.log(a.rho if line.kind == ISOTHERM else a.T)
    is_new = place > same_until and not (line.is_extended and is_noted(fluid.work, count, a))
    same_until = max(same_until, place + (_SAME_ROOT_ON_ISOCHORE if line.kind == ISOCHORE else _SAME_ROOT))
    return with_root(fluid.work, roots, a, imposed, is_new, same_until)


@inlined
def _next_probe(fluid: Fluid, line: Line, left: Probe, end: float, turns: int, waiting: int) -> tuple[Probe, int]:
    """The furthest within the piece that leaves no root hidden. Those beyond it wait their turn, and are counted."""
    if waiting:
        waiting -= 1
        right = take_back(fluid.work, waiting)
    else:
        stride = steps_ahead(fluid, line, left.place, max(left.safe_steps, STEPS_IN_A_STRIDE))
        right = probe(fluid, line, min(left.place + stride, end) if turns == ANYWHERE else end, left)
    while not is_settled(fluid, line, left, right, turns):
        set_aside(fluid.work, waiting, right)
        waiting, right = waiting + 1, probe(fluid, line, 0.5 * (left.place + right.place), left)
    return right, waiting


@compiled
def only_root(fluid: Fluid, line: Line, imposed: int, roots: Roots) -> State:
    """The one that is `chosen` from those on the line, and any `roots` that were found before.

    It walks from the low end to the high. Where the variable stays within noise of the target, and runs one way, there
    is one root however many probes lie there. So a root is sought from `start`, the last probe that was off it.
    """
    start = left = probe(fluid, line, line.low, NO_PROBE)
    end, turns, waiting = line.low, NEVER, 0
    while left.place < line.high and roots.state.status != NOT_CONVERGED:
        if left.place >= end:
            end, turns = piece_from(fluid, line, left.place)
        right, waiting = _next_probe(fluid, line, left, end, turns, waiting)
        if line.kind == ISOTHERM and side_of(left) == 0.0 and left.place <= roots.same_until:
            roots = Roots(roots.found, roots.suited, right.place + _SAME_ROOT, roots.state)  # it has not left that root
        if turns != NEVER and left.direction != right.direction:  # it turns between the two, or meets a limit
            if start.place < left.place:
                roots = _with_root_between(fluid, line, imposed, roots, start, left)
            if crosses(left, right) and OUTSIDE not in (left.region, right.region):
                roots = _with_root_between(fluid, line, imposed, roots, left, right)
            start = right
        elif side_of(right) != 0.0 or right.miss == 0.0 or right.place >= line.high:
            roots, start = _with_root_between(fluid, line, imposed, roots, start, right), right
        left = right
    if roots.state.status == NO_STATE and line.kind == ISOCHORE and left.miss < 0.0:
        return refusal(TOO_HOT, math.nan, math.nan)
    return chosen(fluid.work, roots)
