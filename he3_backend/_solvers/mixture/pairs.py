"""From an input pair to a state of the Helmholtz mixture alone. Single phases use the pure fluid's solvers."""

import math

from he3_backend._jit import compiled
from he3_backend._models.liquid_mixture import helmholtz_from
from he3_backend._models.mixture_layout import ENVELOPE_NODES
from he3_backend._solvers.mixture.chords import (
    ABOVE,
    ACROSS,
    ENVELOPE_SLACK,
    NOWHERE,
    along_chord,
    find_chord,
    lightness,
    lightness_at,
)
from he3_backend._solvers.mixture.composition import ENVELOPE_MARGIN
from he3_backend._solvers.mixture.tie_lines import (
    Mixture,
    Tie,
    cross,
    find_peak,
    overall,
    split,
    widest_spread,
)
from he3_backend._solvers.pure.density import homogeneous, metastable, state_on_branch
from he3_backend._solvers.pure.isobar import coldest_on_isobar, ideal_gas_temperature, single_phase_on_isobar
from he3_backend._solvers.pure.isotherm import SATURATION_BAND, density_status, metastable_at_density
from he3_backend._solvers.pure.paths import ISOBAR, Path, two_roots
from he3_backend._solvers.shared.bounds import LIMIT_SLACK, count_below, range_status
from he3_backend._solvers.shared.codes import (
    ABOVE_CRITICAL,
    DENSITY,
    GAS,
    LIQUID,
    MASS_QUALITY,
    NOT_IMPOSED,
    OK,
    ON_SATURATION,
    PRESSURE,
    QUALITY,
    TEMPERATURE,
    TOO_COLD,
    TOO_HOT,
)
from he3_backend._solvers.shared.inputs import Inputs
from he3_backend._solvers.shared.point import Point, failure, two_phase, with_status

Outcome = tuple[Point, Tie]  # a state, and its tie line if it has two phases


@compiled
def _on_tie(m: Mixture, tie: Tie, T: float, p: float) -> Outcome:
    """T or p, if not NaN, is an input and is kept as given."""
    a = overall(m, tie)
    a = two_phase(a.T if math.isnan(T) else T, a.p if math.isnan(p) else p, a.rho, a.h, a.s, a.Q)
    return with_status(a, TOO_COLD if a.T < helmholtz_from(tie.x) else OK), tie


@compiled
def _saturated(m: Mixture, variable: int, given: float, Q: float, by_mass: float) -> Outcome:
    T, p = (given, math.nan) if variable == TEMPERATURE else (math.nan, given)
    value = given if variable == TEMPERATURE else math.log(given)
    if value > m.blend.critical[variable] * (1.0 + 1e-12):
        # Retrograde condensation: the line of constant quality passes this level twice, or never.
        peak, top = find_peak(m, variable, Q, by_mass) if value < m.blend.rough_peak[variable] else (0.0, 0.0)
        if value >= peak:
            return failure(ABOVE_CRITICAL, T, p), NOWHERE
        dense = cross(m, variable, value, (Q, 0.0), (Q, top), by_mass)
        light = cross(m, variable, value, (Q, widest_spread(m)), (Q, top), by_mass)
        return two_roots(m.work, _on_tie(m, dense, T, p)[0], _on_tie(m, light, T, p)[0]), NOWHERE
    if value >= m.blend.critical[variable]:
        return _on_tie(m, split(m, Q, 0.0, by_mass), T, p)
    return _on_tie(m, cross(m, variable, value, (Q, widest_spread(m)), (Q, 0.0), by_mass), T, p)


@compiled
def _envelope_bounds(m: Mixture, T: float) -> tuple[float, float]:
    """Bounds on ln p that enclose the two-phase region at T, from the envelope's nodes."""
    envelope = m.blend.envelope
    low = envelope[1, 1, count_below(envelope[1, 0], ENVELOPE_NODES, T)]
    if T >= m.blend.critical[TEMPERATURE]:
        return low - ENVELOPE_MARGIN, m.blend.rough_peak[PRESSURE]
    return low - ENVELOPE_MARGIN, envelope[0, 1, count_below(envelope[0, 0], ENVELOPE_NODES, T) + 1] + ENVELOPE_MARGIN


@compiled
def _liquid(m: Mixture, T: float, p: float, rho_low: float) -> Outcome:
    return state_on_branch(m.model, m.work, T, p, rho_low, math.inf), NOWHERE


@compiled
def _vapour(m: Mixture, T: float, p: float, rho_high: float) -> Outcome:
    return state_on_branch(m.model, m.work, T, p, 0.0, rho_high), NOWHERE


@compiled
def _pressure_and_temperature(m: Mixture, T: float, p: float) -> Outcome:
    status = range_status(m.model, T, p)
    if status != OK:
        return failure(status, T, p), NOWHERE
    if T >= m.blend.rough_peak[TEMPERATURE]:
        return _liquid(m, T, p, 0.0)
    ln_p, ideal_rho = math.log(p), p / (m.model.R * T)
    low, high = _envelope_bounds(m, T)
    imposed = m.work.imposed_phase if T < m.blend.critical[TEMPERATURE] else NOT_IMPOSED
    if ln_p > high and imposed != GAS:
        return _liquid(m, T, p, 0.0)
    if ln_p < low and ideal_rho < 0.2 * m.model.rho_reducing and imposed != LIQUID:
        # This bound lies between the root and the loop wherever the vapour's Z is above a half.
        return _vapour(m, T, p, ideal_rho * (1.25 + 2.5 * ideal_rho / m.model.rho_reducing))

    chord = find_chord(m, TEMPERATURE, T)
    dense, light = overall(m, chord.dense_end), overall(m, chord.light_end)
    if imposed == LIQUID and not p > dense.p * (1.0 + SATURATION_BAND):
        return metastable(m.model, m.work, T, p, dense.rho), NOWHERE
    if imposed == GAS and not p < light.p * (1.0 - SATURATION_BAND):
        return metastable(m.model, m.work, T, p, light.rho), NOWHERE
    if chord.kind == ABOVE:
        return _liquid(m, T, p, 0.0)
    as_good_as_pure = chord.kind == ACROSS and dense.p < light.p * (1.0 + SATURATION_BAND)
    if as_good_as_pure and light.p < p * (1.0 + SATURATION_BAND) and dense.p > p * (1.0 - SATURATION_BAND):
        return failure(ON_SATURATION, T, dense.p), NOWHERE
    if p > dense.p * (1.0 + ENVELOPE_SLACK):
        return _liquid(m, T, p, dense.rho * (1.0 - 1e-7))
    if p < light.p * (1.0 - ENVELOPE_SLACK):
        return _vapour(m, T, p, light.rho * (1.0 + 1e-7))
    return _on_tie(m, along_chord(m, chord, PRESSURE, -ln_p), T, p)


@compiled
def _density_and_temperature(m: Mixture, T: float, rho: float) -> Outcome:
    status = density_status(m.model, T, rho)
    if status != OK:
        return failure(status, T, math.nan), NOWHERE
    chord = find_chord(m, TEMPERATURE, T)
    dense, light = overall(m, chord.dense_end), overall(m, chord.light_end)
    if light.rho * (1.0 - ENVELOPE_SLACK) <= rho <= dense.rho * (1.0 + ENVELOPE_SLACK):
        if chord.kind == ACROSS and (m.work.imposed_phase == GAS or m.work.imposed_phase == LIQUID):
            return metastable_at_density(m.model, m.work, T, rho, dense.rho, light.rho), NOWHERE
        a, tie = _on_tie(m, along_chord(m, chord, DENSITY, 1.0 / rho), T, math.nan)
        return with_status(two_phase(T, a.p, rho, a.h, a.s, a.Q), a.status), tie
    a = homogeneous(m.model, m.work, T, rho)
    return with_status(a, range_status(m.model, T, a.p) if a.status == OK else a.status), NOWHERE


@compiled
def _isobar(m: Mixture, p: float, variable: int, target: float) -> Outcome:
    model, chord = m.model, find_chord(m, PRESSURE, math.log(p))
    dense, light = overall(m, chord.dense_end), overall(m, chord.light_end)
    at_dense, at_light = (lightness_at(m, chord.dense_end, variable), lightness_at(m, chord.light_end, variable))
    slack = ENVELOPE_SLACK * (abs(target) + model.R)
    if at_dense - slack <= lightness(variable, target) <= at_light + slack:
        return _on_tie(m, along_chord(m, chord, variable, target), math.nan, p)

    T_guess = max(ideal_gas_temperature(model, p, variable, target), 0.0)
    if chord.kind == ABOVE or target < at_dense:
        T_low = max(coldest_on_isobar(model, p), helmholtz_from(m.blend.z))
        T_high = model.T_max if chord.kind == ABOVE else dense.T * (1.0 + LIMIT_SLACK)
        rho_low = 0.0 if chord.kind == ABOVE else min(dense.rho * (1.0 - 1e-7), model.floor_rho[0])
        path = Path(ISOBAR, p, variable, target, T_low, T_high, rho_low, math.inf)
        a = single_phase_on_isobar(model, m.work, path, min(T_guess + 0.7 * model.T_reducing, 0.9 * T_high))
        if a.status == TOO_HOT and chord.kind != ABOVE:  # on the envelope, to within the tie lines' error
            return _on_tie(m, chord.dense_end, math.nan, p)
        return a, NOWHERE

    T_low, rho_high = light.T * (1.0 - LIMIT_SLACK), light.rho * (1.0 + 1e-7)
    path = Path(ISOBAR, p, variable, target, T_low, model.T_max, 0.0, rho_high)
    a = single_phase_on_isobar(model, m.work, path, T_guess + T_low * rho_high / model.rho_reducing)
    return _on_tie(m, chord.light_end, math.nan, p) if a.status == TOO_COLD else (a, NOWHERE)


@compiled
def solve(m: Mixture, given: Inputs) -> Outcome:
    """For inputs that the tie lines reach. TOO_COLD if the liquid turns out to be the cold one."""
    first, a, second, b = given
    if second >= QUALITY:
        return _saturated(m, first, a, b, 1.0 if second == MASS_QUALITY else 0.0)
    if second == PRESSURE:
        return _pressure_and_temperature(m, a, b)
    if first == TEMPERATURE:
        return _density_and_temperature(m, a, b)
    status = range_status(m.model, m.model.T_max, a)
    if status != OK:
        return failure(status, math.nan, a), NOWHERE
    return _isobar(m, a, second, b)
