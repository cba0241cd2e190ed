"""What each fluid declares about a line: where a phase appears, and where a slope may change its sign.

A boundary whose place is known ends a piece of the line. One that is found only by solving, such as the lambda line
on an isochore, is declared as a change of `region_of` a state.
"""

import math

from he3_backend._kernel.codes import (
    ENTHALPY,
    FROM_EXTENSION,
    GIBBONS,
    HELMHOLTZ,
    LANDAU,
    MIXTURE,
    OK,
    ONE_LIQUID,
    PRESSURE,
    PRESSURE_TOO_HIGH,
    SOLID,
    TOO_DENSE,
    TOO_HOT,
)
from he3_backend._kernel.flashes.direct import saturated_flash
from he3_backend._kernel.flashes.gibbs.melting import melting_phases
from he3_backend._kernel.flashes.limits import freezing_pressure, is_too_dense_when_hot
from he3_backend._kernel.flashes.search.lines import CONSTANT_QUALITY, ISENTROPE, ISOCHORE, ISOTHERM, Line
from he3_backend._kernel.flashes.state import State, has_solid, has_two_phases, slopes_of, value_of
from he3_backend._kernel.marks import codes, compiled, inlined
from he3_backend._kernel.models.helium3.superfluid import superfluid_phase
from he3_backend._kernel.models.helium4.superfluid import held_lambda_temperature
from he3_backend._kernel.models.mixture.lambda_line import is_superfluid_mixture
from he3_backend._kernel.models.solid import solid_gibbs
from he3_backend._kernel.records.fluid import Fluid

# How often the variable may turn within a piece
NEVER, ONCE, ANYWHERE = codes(3)
OUTSIDE, _SUPERFLUID, BOILING = -1.0, -2.0, -3.0  # the other regions are the kinds of phase

_LAST_ANOMALY_K = 2.4  # above it every liquid expands on warming
_NEARLY_LIQUID = 0.96  # of the lowest floor; a thinner isochore is never filled by a liquid that contracts on warming
_BESIDE = 1e-12  # in ln rho; just beyond rounding of the boiling liquid
_SINGULAR = 1e-8  # in ln T; this near the critical point the slopes along saturation are lost
# No variable turns twice within a step. In temperature, that is the lesser of these.
_STEP_K, _STEP_OF_T = 0.05, 0.5
# On an isotherm it is a share of the density itself, kept between two shares of the highest.
_STEP_OF_THIN_GAS, _LEAST_STEP, _STEP_OF_DENSITY = 0.2, 2e-4, 0.01
_STEP_OF_LIQUID = 0.025  # or of the range of cold liquid helium-4
STEPS_IN_A_STRIDE = 4.0  # nor within this many, if its slope is steep at both ends
_STEEP = 0.2  # in the Grüneisen parameter
# A boiling liquid may fill the volume and shrink from it again. It shrinks by no more than this share in a step.
_SHRINKING, _MOST_STEPS = 0.003, 16.0
_HARDLY_ANY_VAPOUR, _STEPS_WITH_HARDLY_ANY = 5e-5, 0.16  # by volume; then it may do both within a step


@compiled
def steps_ahead(fluid: Fluid, line: Line, place: float, count: float) -> float:
    """The distance along the line that so many steps cover."""
    if line.kind == ISOTHERM and fluid.kind == LANDAU and not line.is_extended:
        return count * _STEP_OF_LIQUID * (line.high - math.log(fluid.model.floor_rho[0]))
    if line.kind == ISOTHERM:
        share = math.exp(place - line.high)
        return math.log1p(count * min(max(_STEP_OF_THIN_GAS * share, _LEAST_STEP), _STEP_OF_DENSITY) / share)
    T = math.exp(place)
    step = min(_STEP_OF_T * T, _STEP_K)
    if line.kind == CONSTANT_QUALITY:  # the phases draw together ever faster
        step = min(step, (fluid.model.T_critical - T) / (2.0 * STEPS_IN_A_STRIDE) + _SINGULAR * T)
    return math.log1p(count * step / T)


@compiled
def safe_steps(line: Line, a: State) -> float:
    """For how many steps from this state the variable is sure not to turn twice, nor a phase to come and go."""
    if line.kind != ISOCHORE or line.is_extended:
        return 1.0
    phase = a.phases[0]
    if has_two_phases(a):
        vapour = 1.0 - a.rho / phase.rho
        return (
            min(max(vapour / _SHRINKING, 1.0), _MOST_STEPS) if vapour > _HARDLY_ANY_VAPOUR else _STEPS_WITH_HARDLY_ANY
        )
    gruneisen = phase.thermal / (a.T * phase.cv)  # the pressure turns where it is 0, and the enthalpy where it is -1
    return STEPS_IN_A_STRIDE if abs(gruneisen + (1.0 if line.variable == ENTHALPY else 0.0)) > _STEEP else 1.0


@compiled
def isochore_reach(line: Line, a: State) -> float:
    """The distance to the target at the slope of the state's liquid, had that filled the volume, and a little more."""
    liquid = a.phases[0]
    by_heat_capacity = a.T * liquid.cv * (a.rho if line.variable == PRESSURE else 1.0)
    steepest = abs(slopes_of(liquid, line.variable)[0]) + _STEEP * by_heat_capacity
    return abs(value_of(a, line.variable) - line.target) / steepest


@inlined
def may_turn(fluid: Fluid, line: Line) -> bool:
    """Otherwise the variable rises all along the line."""
    if line.kind != ISOCHORE:
        return line.kind != ISENTROPE
    # A cold liquid can contract on warming. Then its pressure falls, and when it is compressed its enthalpy too.
    least = fluid.model.floor_rho[0] * (1.0 if fluid.kind == HELMHOLTZ else _NEARLY_LIQUID)
    return line.variable in (PRESSURE, ENTHALPY) and line.fixed > least


@inlined
def _turns_in_one_phase(fluid: Fluid) -> int:
    return ONCE if fluid.kind == HELMHOLTZ and fluid.data.turns_once else ANYWHERE


@compiled
def _piece_of_isotherm(fluid: Fluid, line: Line, place: float) -> tuple[float, int]:
    """Gas, two phases, the corner at the boiling liquid, and liquid."""
    boiling = saturated_flash(fluid, line.fixed, 0.0)
    if boiling.status == OK:
        bubble, dew = math.log(boiling.phases[0].rho), math.log(boiling.phases[1].rho)
        if place < bubble:
            return (dew, ONCE) if place < dew else (bubble, NEVER)
        if place < bubble + _BESIDE:
            return bubble + _BESIDE, ONCE
    return line.high, _turns_in_one_phase(fluid)


@compiled
def _next_in_extension(fluid: Fluid, line: Line, place: float) -> float:
    """On an isochore: where the solid's range starts, and the melting curve's minimum. On an isotherm: melting."""
    extension = fluid.data.extension
    places = math.log(extension.solid_T_min_K), math.log(extension.T_at_minimum_K)
    if line.kind == ISOTHERM:
        T = max(line.fixed, extension.solid_T_min_K)
        solid, liquid = melting_phases(fluid, T, freezing_pressure(fluid, T))
        places = -math.log(liquid.v), -math.log(solid.v)
    for boundary in places:
        if place < boundary < line.high:
            return boundary
    return line.high


@compiled
def piece_from(fluid: Fluid, line: Line, place: float) -> tuple[float, int]:
    """The next boundary beyond a place, and how often the variable may turn on the way there."""
    if fluid.kind >= GIBBONS:
        return line.high, ANYWHERE
    if line.is_extended:
        return _next_in_extension(fluid, line, place), ANYWHERE
    if line.kind == ISOTHERM:
        return _piece_of_isotherm(fluid, line, place)
    last = min(line.high - _SINGULAR, math.inf if line.kind == CONSTANT_QUALITY else math.log(_LAST_ANOMALY_K))
    if place >= last:
        return line.high, NEVER
    # Where helium-3's Grüneisen parameter lingers at -1, near 4 bar, its enthalpy may turn more than once.
    return last, ANYWHERE if line.variable == ENTHALPY else _turns_in_one_phase(fluid)


@compiled
def _region_of_extension(fluid: Fluid, a: State) -> float:
    """A number whose digits say what the state holds: its kinds of phase, its superfluid and its crystal."""
    extension, region = fluid.data.extension, float(a.phases[0].kind + 10 * a.phases[1].kind)
    if fluid.kind != HELMHOLTZ:
        return region + 100.0 * (has_two_phases(a) and a.T < held_lambda_temperature(fluid, a.p))
    is_hcp = has_solid(a) and solid_gibbs(extension, fluid.model.R, a.T, a.p)[1] == 1.0
    has_liquid = has_two_phases(a) or not has_solid(a)
    return region + 100.0 * has_liquid * superfluid_phase(extension.superfluid, a.T, a.p) + 1000.0 * is_hcp


@compiled
def region_of(fluid: Fluid, line: Line, a: State) -> float:
    """Where it changes, slopes may jump."""
    if a.phases[0].source == FROM_EXTENSION:
        return _region_of_extension(fluid, a)
    region = float(a.phases[0].kind)
    if has_two_phases(a) and line.kind != CONSTANT_QUALITY:
        return BOILING
    if region != ONE_LIQUID or a.T > _LAST_ANOMALY_K:
        return region
    if fluid.kind == LANDAU and a.T < held_lambda_temperature(fluid, a.p):
        return _SUPERFLUID
    return _SUPERFLUID if fluid.kind == MIXTURE and is_superfluid_mixture(fluid, a.T, a.p, fluid.model.x) else region


@inlined
def rises_in_two_phases(line: Line) -> bool:
    """Every variable of a boiling fluid rises on warming, and falls as its vapour is compressed into liquid."""
    return line.kind != ISOTHERM


@compiled
def side_of_refusal(fluid: Fluid, line: Line, a: State, place: float) -> float:
    """1 if the states that exist lie before this place, -1 if they lie beyond it, and 0 if it is not known."""
    if line.kind == ISENTROPE:
        if a.status in (TOO_HOT, SOLID):
            return 1.0
        # Gas cools as it expands, but a cold liquid may cool or warm.
        return -1.0 if math.exp(place) < fluid.model.p_triple else 0.0
    if line.is_extended and line.kind == ISOCHORE:  # the solid is too cold, or else too compressed
        return -1.0 if a.T < fluid.data.extension.solid_T_min_K else 1.0
    if a.status == TOO_DENSE and line.kind == ISOCHORE:
        return 1.0 if is_too_dense_when_hot(fluid.model, math.exp(place)) else -1.0
    return 1.0 if a.status in (TOO_HOT, PRESSURE_TOO_HIGH, TOO_DENSE) else -1.0
