"""Two-phase states of the mixture, from precomputed tie lines.

A tie line is named by the liquid's composition and its spread, ln(rho_liquid/rho_vapour). Every property
is smooth in these two, through the critical point too, so there is no trivial solution to fall into.
For one overall composition the two-phase region is then the rectangle of quality and spread.
"""

import math
from typing import Any, NamedTuple

from he3_backend._jit import codes, compiled
from he3_backend._models.layout import MODEL_TYPE, STATE_TYPE, TIE_SERIES_LENGTH, Floats, Model, Work
from he3_backend._models.mixture import average, mixing_entropy
from he3_backend._models.mixture_layout import (
    BLEND_TYPE,
    COMPOSITION_ORDER,
    SPREAD_ORDER,
    TABLES_TYPE,
    TIE_CURVES,
)
from he3_backend._solvers.shared.bounds import count_below
from he3_backend._solvers.shared.codes import TEMPERATURE
from he3_backend._solvers.shared.point import Point, two_phase
from he3_backend._solvers.shared.stepping import MAX_ITERATIONS, advance, descend, start_descent, start_search

MIXTURE_TYPES = (TABLES_TYPE, BLEND_TYPE, MODEL_TYPE, STATE_TYPE)
_T, _LN_P, _LN_RHO_LIQUID, _LN_VOLATILITY, _H_LIQUID, _H_VAPOUR, _S_LIQUID, _S_VAPOUR = codes(len(TIE_CURVES))


class Mixture(NamedTuple):
    tables: Any  # a TABLES record
    blend: Any  # a BLEND record
    model: Model
    work: Work


class Tie(NamedTuple):
    T: float
    ln_p: float
    Q: float
    spread: float
    x: float
    y: float
    rho_liquid: float
    rho_vapour: float
    h_liquid: float
    h_vapour: float
    s_liquid: float
    s_vapour: float


@compiled
def widest_spread(m: Mixture) -> float:
    """Every liquid beyond it is the cold one."""
    return float(m.tables.spread_edges[m.tables.spread_count])


@compiled
def _locate(edges: Floats, count: int, value: float) -> tuple[int, float]:
    """The piece, and the position in it from -1 to 1."""
    i = count_below(edges, count + 1, value)
    return i, (2.0 * value - edges[i] - edges[i + 1]) / (edges[i + 1] - edges[i])


@compiled
def _fix_spread(m: Mixture, spread: float, column: int) -> None:
    """Reduce every curve to a series in composition alone, over one piece."""
    pieces, series = m.tables.pieces, m.work.tie_series
    row, u = _locate(m.tables.spread_edges, m.tables.spread_count, spread)
    for j in range(TIE_SERIES_LENGTH):
        series[j] = 0.0
    before, basis = 1.0, u
    for k in range(1, SPREAD_ORDER):
        for j in range(TIE_SERIES_LENGTH):
            series[j] += basis * pieces[row, column, k, j]
        before, basis = basis, 2.0 * u * basis - before
    for j in range(TIE_SERIES_LENGTH):
        series[j] += pieces[row, column, 0, j]


@compiled
def _curve(m: Mixture, curve: int, u: float) -> float:
    series, first = m.work.tie_series, curve * COMPOSITION_ORDER
    later, latest = 0.0, 0.0
    for j in range(first + COMPOSITION_ORDER - 1, first, -1):
        later, latest = series[j] - latest + 2.0 * u * later, later
    return float(series[first] - latest + u * later)


@compiled
def _lever(z: float, Q: float, volatility: float) -> float:
    """The x at which (1 - Q) x + Q y = z, where y = volatility x/(1 + (volatility - 1) x)."""
    excess = volatility - 1.0
    b = 1.0 + excess * (Q - z)
    return 2.0 * z / (b + math.sqrt(b * b + 4.0 * (1.0 - Q) * excess * z))


@compiled
def split(m: Mixture, Q: float, spread: float, by_mass: float) -> Tie:
    """The tie line that divides the blend in the ratio Q: of masses if by_mass is 1, of moles if 0."""
    fixed_column, parts = -1, m.tables.parts
    mass_ratio = parts.molar_mass[0] / parts.molar_mass[1] if by_mass else 1.0
    search = start_search(m.blend.z, 0.0, 1.0)
    for iteration in range(MAX_ITERATIONS):
        column, u = _locate(m.tables.composition_edges, m.tables.composition_count, search.x)
        if column != fixed_column:
            _fix_spread(m, spread, column)
            fixed_column = column
        volatility = math.exp(_curve(m, _LN_VOLATILITY, u))
        share = _lever(m.blend.z_mass if by_mass else m.blend.z, Q, volatility)
        x = min(share / (share + (1.0 - share) * mass_ratio), 1.0)
        search = advance(search, search.x - x, x - search.x if iteration == 0 else math.nan, 0.0)
        if abs(search.previous_f) <= 2e-15 * x or search.high - search.low < 1e-15:
            break
    else:
        m.work.gave_up = 1
    y = volatility * x / (1.0 + (volatility - 1.0) * x)
    if by_mass:
        liquid_moles, vapour_moles = ((1.0 - Q) / (1.0 + (mass_ratio - 1.0) * x), Q / (1.0 + (mass_ratio - 1.0) * y))
        Q = vapour_moles / (liquid_moles + vapour_moles)
    rho_liquid = math.exp(_curve(m, _LN_RHO_LIQUID, u))
    return Tie(
        _curve(m, _T, u),
        _curve(m, _LN_P, u),
        Q,
        spread,
        x,
        y,
        rho_liquid,
        rho_liquid * math.exp(-spread),
        _curve(m, _H_LIQUID, u) + average(m.tables.energy_shift, x),
        _curve(m, _H_VAPOUR, u) + average(m.tables.energy_shift, y),
        _curve(m, _S_LIQUID, u) + mixing_entropy(parts, x) + average(m.tables.entropy_shift, x),
        _curve(m, _S_VAPOUR, u) + mixing_entropy(parts, y) + average(m.tables.entropy_shift, y),
    )


@compiled
def level(tie: Tie, variable: int) -> float:
    """T, or ln p."""
    return tie.T if variable == TEMPERATURE else tie.ln_p


@compiled
def overall(m: Mixture, tie: Tie) -> Point:
    Q, rest = tie.Q, 1.0 - tie.Q
    h = rest * tie.h_liquid + Q * tie.h_vapour
    s = rest * tie.s_liquid + Q * tie.s_vapour
    return two_phase(tie.T, math.exp(tie.ln_p), 1.0 / (rest / tie.rho_liquid + Q / tie.rho_vapour), h, s, Q)


@compiled
def cross(
    m: Mixture, variable: int, value: float, start: tuple[float, float], end: tuple[float, float], by_mass: float
) -> Tie:
    """Where the level passes `value` on the straight line from start to end, as (Q, spread); it rises that way."""
    search = start_search(0.5, 0.0, 1.0)
    for _ in range(MAX_ITERATIONS):
        u = search.x
        tie = split(m, start[0] + u * (end[0] - start[0]), start[1] + u * (end[1] - start[1]), by_mass)
        error = level(tie, variable) - value
        search = advance(search, error, math.nan, 1e-15)
        if search.done or abs(error) < 4e-16 * abs(value):
            break
    else:
        m.work.gave_up = 1
    return tie


@compiled
def find_peak(m: Mixture, variable: int, Q: float, by_mass: float) -> tuple[float, float]:
    """The highest level on a line of constant quality, and its spread."""
    descent = start_descent(0.0, 1.0)
    while descent.high - descent.low > 1e-7:
        descent = descend(descent, -level(split(m, Q, descent.x, by_mass), variable))
    return max(-descent.best_f, m.blend.critical[variable]), descent.best_x


@compiled
def exact_peak(m: Mixture, variable: int) -> tuple[float, float]:
    """The envelope's highest level, and its spread."""
    if math.isnan(m.blend.peak[variable]):
        m.blend.peak[variable], m.blend.peak_spread[variable] = find_peak(m, variable, 1.0, 0.0)
    return m.blend.peak[variable], m.blend.peak_spread[variable]
