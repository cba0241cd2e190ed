"""Finding where a variable takes a value along a line of states.

Along every path here a variable has at most one dip, so there are at most two roots.
"""

import math
from typing import NamedTuple

from he3_backend._kernel.codes import (
    DENSITY,
    NO_STATE,
    NOT_CONVERGED,
    OK,
    PRESSURE,
    TOO_COLD,
    TOO_HOT,
    TWO_ROOTS,
)
from he3_backend._kernel.flashes.helium3.density import equilibrium, state_on_branch
from he3_backend._kernel.flashes.helium3.saturation import blend, coexistence
from he3_backend._kernel.flashes.shared.bounds import state_status
from he3_backend._kernel.flashes.shared.point import Point, read, rounding_error, suits, with_pressure, with_status
from he3_backend._kernel.flashes.shared.results import note_root
from he3_backend._kernel.marks import codes, compiled
from he3_backend._kernel.maths.roots import (
    MAX_ITERATIONS,
    advance,
    descend,
    found_root,
    start_descent,
    start_search,
)
from he3_backend._kernel.records.model import Model
from he3_backend._kernel.records.state import Work

# The coordinate x is ln rho on an isotherm, and ln T on the others.
ISOBAR, ISOCHORE, ISOTHERM, CONSTANT_QUALITY = codes(4)


class Path(NamedTuple):
    kind: int
    fixed: float  # p, rho, T or Q
    variable: int
    target: float
    low: float  # the ends, as T or rho
    high: float
    rho_low: float  # an isobar stays on one branch: see `density_range`
    rho_high: float


@compiled
def _probe(model: Model, work: Work, path: Path, x: float) -> tuple[Point, float, float, float]:
    """The state at x; its mismatch, that one's slope (or NaN), and its rounding error."""
    along = min(max(math.exp(x), path.low), path.high)
    if path.kind == ISOBAR:
        a = state_on_branch(model, work, along, path.fixed, path.rho_low, path.rho_high)
    elif path.kind == CONSTANT_QUALITY:
        a = blend(coexistence(model, along), path.fixed)
    else:
        T, rho = (along, path.fixed) if path.kind == ISOCHORE else (path.fixed, along)
        a = equilibrium(model, work, T, rho, 0.0)
    value, by_T, by_rho = read(a, path.variable)
    slope = by_rho if path.kind == ISOTHERM else by_T
    if path.kind == ISOBAR:
        slope -= by_rho * a.thermal / a.stiffness
    noise = rounding_error(model, a, path.variable)
    # Both span hundreds of decades. Density counts as volume, which dips where density peaks.
    if path.variable == PRESSURE:
        return a, math.log(value) - math.log(path.target), slope / value, noise / max(value, path.target)
    if path.variable == DENSITY:
        return a, math.log(path.target) - math.log(value), math.nan, noise / value
    return a, value - path.target, slope, noise


@compiled
def refine(model: Model, work: Work, path: Path, x: float, low: float, high: float, sign: float) -> Point:
    """The root between low and high, where sign * mismatch rises; TOO_COLD or TOO_HOT if it lies beyond."""
    search = start_search(x, low, high)
    for _ in range(MAX_ITERATIONS):
        a, f, slope, noise = _probe(model, work, path, search.x)
        step = -f / slope if sign * slope > 0.0 else math.nan
        search = advance(search, sign * f, step, 2e-15)
        if search.done or abs(f) < 2e-4 * noise:
            if abs(f) <= noise or found_root(search):
                return a
            return with_status(a, TOO_COLD if sign * f > 0.0 else TOO_HOT)
    return with_status(a, NOT_CONVERGED)


@compiled
def checked(model: Model, path: Path, a: Point) -> Point:
    if a.status != OK:
        return a
    p = path.target if path.variable == PRESSURE else a.p
    return with_status(with_pressure(a, p), state_status(model, a.T, p, a.rho))


@compiled
def two_roots(work: Work, first: Point, second: Point) -> Point:
    """A refusal that names both; the second travels in `refused`."""
    note_root(work, 1, second)
    work.root_count = 2
    return with_status(first, TWO_ROOTS)


@compiled
def _choose(model: Model, work: Work, first: Point, second: Point) -> Point:
    """The one valid root, or the one in the imposed phase."""
    if first.status != OK or second.status != OK:
        return first if first.status == OK else second
    if abs(first.T / second.T - 1.0) < 1e-9 and abs(first.rho / second.rho - 1.0) < 1e-9:
        return second
    first_suits = suits(model, first, work.imposed_phase)
    if first_suits != suits(model, second, work.imposed_phase):
        return first if first_suits else second
    return two_roots(work, first, second)


@compiled
def only_root(model: Model, work: Work, path: Path) -> Point:
    """The root on a path that may dip, or TWO_ROOTS."""
    low, high = math.log(path.low), math.log(path.high)
    _, f_low, _, noise_low = _probe(model, work, path, low)
    a, f_high, _, noise_high = _probe(model, work, path, high)
    if f_low < -noise_low or f_high < -noise_high:
        sign = 1.0 if f_low < -noise_low else -1.0
        return checked(model, path, refine(model, work, path, math.nan, low, high, sign))

    descent = start_descent(low, high)
    while descent.high - descent.low > 1e-9:
        x = descent.x
        a, f, _, noise = _probe(model, work, path, x)
        if f < -noise:
            first = checked(model, path, refine(model, work, path, math.nan, low, x, -1.0))
            second = checked(model, path, refine(model, work, path, math.nan, x, high, 1.0))
            return _choose(model, work, first, second)
        descent = descend(descent, f)
    # The target touches the bottom of the dip, or an end, or nothing.
    for x in (descent.best_x, low, high):
        a, f, _, noise = _probe(model, work, path, x)
        if f <= noise:
            return checked(model, path, a)
    return with_status(a, NO_STATE)
