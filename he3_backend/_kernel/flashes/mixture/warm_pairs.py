"""From an input pair to a state of the Helmholtz mixture alone. Single phases use the pure fluid's solvers."""

import math

from he3_backend._kernel.codes import (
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
from he3_backend._kernel.flashes.helium3.density import homogeneous, metastable, state_on_branch
from he3_backend._kernel.flashes.helium3.isobar import coldest_on_isobar, ideal_gas_temperature, single_phase_on_isobar
from he3_backend._kernel.flashes.helium3.isotherm import SATURATION_BAND, density_status, metastable_at_density
from he3_backend._kernel.flashes.helium3.paths import ISOBAR, Path, two_roots
from he3_backend._kernel.flashes.mixture.chords import (
    ABOVE,
    ACROSS,
    ENVELOPE_SLACK,
    NOWHERE,
    along_chord,
    find_chord,
    lightness,
    lightness_at,
)
from he3_backend._kernel.flashes.mixture.composition import ENVELOPE_MARGIN
from he3_backend._kernel.flashes.mixture.tie_lines import Tie, cross, find_peak, overall, split, widest_ln_ratio
from he3_backend._kernel.flashes.shared.bounds import LIMIT_SLACK, range_status
from he3_backend._kernel.flashes.shared.inputs import Inputs
from he3_backend._kernel.flashes.shared.point import Point, failure, two_phase, with_status
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.series import count_below
from he3_backend._kernel.models.mixture.liquid import handover_end
from he3_backend._kernel.records.fluid import Fluid
from he3_backend._kernel.records.mixture import ENVELOPE_NODES

Outcome = tuple[Point, Tie]  # a state, and its tie line if it has two phases


@compiled
def _on_tie(fluid: Fluid, tie: Tie, T: float, p: float) -> Outcome:
    """T or p, if not NaN, is an input and is kept as given."""
    a = overall(fluid, tie)
    a = two_phase(a.T if math.isnan(T) else T, a.p if math.isnan(p) else p, a.rho, a.h, a.s, a.Q)
    return with_status(a, TOO_COLD if a.T < handover_end(tie.x) else OK), tie


@compiled
def warm_mixture_QT_PQ(fluid: Fluid, variable: int, given: float, Q: float, by_mass: float) -> Outcome:
    T, p = (given, math.nan) if variable == TEMPERATURE else (math.nan, given)
    value = given if variable == TEMPERATURE else math.log(given)
    if value > fluid.blend.critical[variable] * (1.0 + 1e-12):
        # Retrograde condensation: the line of constant quality passes this level twice, or never.
        peak, top = find_peak(fluid, variable, Q, by_mass) if value < fluid.blend.rough_peak[variable] else (0.0, 0.0)
        if value >= peak:
            return failure(ABOVE_CRITICAL, T, p), NOWHERE
        dense = cross(fluid, variable, value, (Q, 0.0), (Q, top), by_mass)
        light = cross(fluid, variable, value, (Q, widest_ln_ratio(fluid)), (Q, top), by_mass)
        return two_roots(fluid.work, _on_tie(fluid, dense, T, p)[0], _on_tie(fluid, light, T, p)[0]), NOWHERE
    if value >= fluid.blend.critical[variable]:
        return _on_tie(fluid, split(fluid, Q, 0.0, by_mass), T, p)
    return _on_tie(fluid, cross(fluid, variable, value, (Q, widest_ln_ratio(fluid)), (Q, 0.0), by_mass), T, p)


@compiled
def _envelope_bounds(fluid: Fluid, T: float) -> tuple[float, float]:
    """Bounds on ln p that enclose the two-phase region at T, from the envelope's nodes."""
    envelope = fluid.blend.envelope
    low = envelope[1, 1, count_below(envelope[1, 0], ENVELOPE_NODES, T)]
    if T >= fluid.blend.critical[TEMPERATURE]:
        return low - ENVELOPE_MARGIN, fluid.blend.rough_peak[PRESSURE]
    return low - ENVELOPE_MARGIN, envelope[0, 1, count_below(envelope[0, 0], ENVELOPE_NODES, T) + 1] + ENVELOPE_MARGIN


@compiled
def _liquid(fluid: Fluid, T: float, p: float, rho_low: float) -> Outcome:
    return state_on_branch(fluid.model, fluid.work, T, p, rho_low, math.inf), NOWHERE


@compiled
def _vapour(fluid: Fluid, T: float, p: float, rho_high: float) -> Outcome:
    return state_on_branch(fluid.model, fluid.work, T, p, 0.0, rho_high), NOWHERE


@compiled
def warm_mixture_PT(fluid: Fluid, T: float, p: float) -> Outcome:
    status = range_status(fluid.model, T, p)
    if status != OK:
        return failure(status, T, p), NOWHERE
    if T >= fluid.blend.rough_peak[TEMPERATURE]:
        return _liquid(fluid, T, p, 0.0)
    ln_p, ideal_rho = math.log(p), p / (fluid.model.R * T)
    low, high = _envelope_bounds(fluid, T)
    imposed = fluid.work.imposed_phase if T < fluid.blend.critical[TEMPERATURE] else NOT_IMPOSED
    if ln_p > high and imposed != GAS:
        return _liquid(fluid, T, p, 0.0)
    if ln_p < low and ideal_rho < 0.2 * fluid.model.rho_reducing and imposed != LIQUID:
        # This bound lies between the root and the loop wherever the vapour's Z is above a half.
        return _vapour(fluid, T, p, ideal_rho * (1.25 + 2.5 * ideal_rho / fluid.model.rho_reducing))

    chord = find_chord(fluid, TEMPERATURE, T)
    dense, light = overall(fluid, chord.dense_end), overall(fluid, chord.light_end)
    if imposed == LIQUID and not p > dense.p * (1.0 + SATURATION_BAND):
        return metastable(fluid.model, fluid.work, T, p, dense.rho), NOWHERE
    if imposed == GAS and not p < light.p * (1.0 - SATURATION_BAND):
        return metastable(fluid.model, fluid.work, T, p, light.rho), NOWHERE
    if chord.kind == ABOVE:
        return _liquid(fluid, T, p, 0.0)
    as_good_as_pure = chord.kind == ACROSS and dense.p < light.p * (1.0 + SATURATION_BAND)
    if as_good_as_pure and light.p < p * (1.0 + SATURATION_BAND) and dense.p > p * (1.0 - SATURATION_BAND):
        return failure(ON_SATURATION, T, dense.p), NOWHERE
    if p > dense.p * (1.0 + ENVELOPE_SLACK):
        return _liquid(fluid, T, p, dense.rho * (1.0 - 1e-7))
    if p < light.p * (1.0 - ENVELOPE_SLACK):
        return _vapour(fluid, T, p, light.rho * (1.0 + 1e-7))
    return _on_tie(fluid, along_chord(fluid, chord, PRESSURE, -ln_p), T, p)


@compiled
def warm_mixture_DT(fluid: Fluid, T: float, rho: float) -> Outcome:
    status = density_status(fluid.model, T, rho)
    if status != OK:
        return failure(status, T, math.nan), NOWHERE
    chord = find_chord(fluid, TEMPERATURE, T)
    dense, light = overall(fluid, chord.dense_end), overall(fluid, chord.light_end)
    if light.rho * (1.0 - ENVELOPE_SLACK) <= rho <= dense.rho * (1.0 + ENVELOPE_SLACK):
        if chord.kind == ACROSS and (fluid.work.imposed_phase == GAS or fluid.work.imposed_phase == LIQUID):
            return metastable_at_density(fluid.model, fluid.work, T, rho, dense.rho, light.rho), NOWHERE
        a, tie = _on_tie(fluid, along_chord(fluid, chord, DENSITY, 1.0 / rho), T, math.nan)
        return with_status(two_phase(T, a.p, rho, a.h, a.s, a.Q), a.status), tie
    a = homogeneous(fluid.model, fluid.work, T, rho)
    return with_status(a, range_status(fluid.model, T, a.p) if a.status == OK else a.status), NOWHERE


@compiled
def warm_mixture_HP_PS_PU(fluid: Fluid, p: float, variable: int, target: float) -> Outcome:
    model, chord = fluid.model, find_chord(fluid, PRESSURE, math.log(p))
    dense, light = overall(fluid, chord.dense_end), overall(fluid, chord.light_end)
    at_dense, at_light = (
        lightness_at(fluid, chord.dense_end, variable),
        lightness_at(fluid, chord.light_end, variable),
    )
    slack = ENVELOPE_SLACK * (abs(target) + model.R)
    if at_dense - slack <= lightness(variable, target) <= at_light + slack:
        return _on_tie(fluid, along_chord(fluid, chord, variable, target), math.nan, p)

    T_guess = max(ideal_gas_temperature(model, p, variable, target), 0.0)
    if chord.kind == ABOVE or target < at_dense:
        T_low = max(coldest_on_isobar(model, p), handover_end(fluid.blend.z))
        T_high = model.T_max if chord.kind == ABOVE else dense.T * (1.0 + LIMIT_SLACK)
        rho_low = 0.0 if chord.kind == ABOVE else min(dense.rho * (1.0 - 1e-7), model.floor_rho[0])
        path = Path(ISOBAR, p, variable, target, T_low, T_high, rho_low, math.inf)
        a = single_phase_on_isobar(model, fluid.work, path, min(T_guess + 0.7 * model.T_reducing, 0.9 * T_high))
        if a.status == TOO_HOT and chord.kind != ABOVE:  # on the envelope, to within the tie lines' error
            return _on_tie(fluid, chord.dense_end, math.nan, p)
        return a, NOWHERE

    T_low, rho_high = light.T * (1.0 - LIMIT_SLACK), light.rho * (1.0 + 1e-7)
    path = Path(ISOBAR, p, variable, target, T_low, model.T_max, 0.0, rho_high)
    a = single_phase_on_isobar(model, fluid.work, path, T_guess + T_low * rho_high / model.rho_reducing)
    return _on_tie(fluid, chord.light_end, math.nan, p) if a.status == TOO_COLD else (a, NOWHERE)


@compiled
def warm_mixture_flash(fluid: Fluid, given: Inputs) -> Outcome:
    """For inputs that the tie lines reach. TOO_COLD if the liquid turns out to be the cold one."""
    first, a, second, b = given
    if second >= QUALITY:
        return warm_mixture_QT_PQ(fluid, first, a, b, 1.0 if second == MASS_QUALITY else 0.0)
    if second == PRESSURE:
        return warm_mixture_PT(fluid, a, b)
    if first == TEMPERATURE:
        return warm_mixture_DT(fluid, a, b)
    status = range_status(fluid.model, fluid.model.T_max, a)
    if status != OK:
        return failure(status, math.nan, a), NOWHERE
    return warm_mixture_HP_PS_PU(fluid, a, second, b)
