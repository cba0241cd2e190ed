"""The extension by PT, DT, HP, PS or PU: the solid, the solid with its melt, and liquid helium-3 below 5 mK.

As with boiling, each pair finds the two phases on the boundary, and either joins them or solves for one alone.
The boundary is the stated melting curve. The phases' Gibbs energies are equal there only as nearly as they were fitted.
"""

import math

from he3_backend._kernel.codes import (
    ENERGY,
    FROM_EXTENSION,
    LIQUID,
    OK,
    ONE_LIQUID,
    ONE_SOLID,
    PRESSURE,
    SOLID,
    SOLID_PHASE,
    TOO_COLD,
    TOO_LEVEL,
    TWO_CRYSTALS,
    UNSTABLE,
    VOLUME,
)
from he3_backend._kernel.flashes.found import Roots, is_noted, with_root
from he3_backend._kernel.flashes.gibbs.condensed import (
    condensed_at_volume,
    condensed_on_isobar,
    energy_rounding,
    extension_phase,
    least_rounding,
)
from he3_backend._kernel.flashes.inputs import Inputs
from he3_backend._kernel.flashes.limits import LIMIT_SLACK, LOWEST_PRESSURE, SATURATION_BAND, freezing_pressure
from he3_backend._kernel.flashes.state import (
    DECLINED,
    State,
    of_one_phase,
    of_two_phases,
    point_of_phase,
    refusal,
    with_input,
    with_status,
)
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.models.melting import melting_temperature
from he3_backend._kernel.models.phase import Phase, value_of_phase
from he3_backend._kernel.models.solid import crystal_edge
from he3_backend._kernel.records.fluid import Fluid

_VOLUME_ROUNDING = 1e-13  # within it of a phase's volume on the melting curve, a state is that phase
_PHASE_ROUNDING = 20.0  # and within this many rounding errors of its h, s or u
_WIDEST_BAND_K = 0.01
_LEVEL_CRYSTALS_K = 0.04  # the line between the crystals is level here, and bends back below
# Near zero pressure an isochore of helium-3 dips below it, and may come back at Tc. The search follows it that far.
_MOST_TENSION_PA, _PRESSURE_ROUNDING_PA = 100.0, 1e-6
LEAST_TELLING = 1e-3  # an input must tell ln T, ln rho or the solid's share to within this


@inlined
def _is_below(T: float, limit: float) -> bool:
    return T < limit * (1.0 - LIMIT_SLACK)


@compiled
def melting_phases(fluid: Fluid, T: float, p: float) -> tuple[Phase, Phase]:
    """The solid and the liquid."""
    return extension_phase(fluid, ONE_SOLID, T, p), extension_phase(fluid, ONE_LIQUID, T, p)


@compiled
def _between(solid: Phase, liquid: Phase, variable: int, target: float, rounding: float) -> State:
    """DECLINED unless the target lies between the two phases' values."""
    of_solid, of_liquid = value_of_phase(solid, variable), value_of_phase(liquid, variable)
    dense, light = point_of_phase(solid, FROM_EXTENSION), point_of_phase(liquid, FROM_EXTENSION)
    if not min(of_solid, of_liquid) - rounding <= target <= max(of_solid, of_liquid) + rounding:
        return DECLINED
    if abs(of_liquid - of_solid) * LEAST_TELLING < rounding:
        return with_status(of_two_phases(dense, light, 0.5), TOO_LEVEL)
    if min(abs(target - of_solid), abs(target - of_liquid)) <= rounding:
        return of_one_phase(dense if abs(target - of_solid) <= rounding else light)
    return of_two_phases(dense, light, (target - of_solid) / (of_liquid - of_solid))


@compiled
def extension_PT(fluid: Fluid, given: Inputs) -> State:
    """Where the default fluid has no state, or the solid is imposed. Near the curve either phase may be imposed."""
    extension, T, p, imposed = fluid.data.extension, given.a, given.b, given.imposed
    if _is_below(T, extension.T_min_K):
        return refusal(TOO_COLD, T, p)
    excess = p / freezing_pressure(fluid, T) - 1.0
    band = SATURATION_BAND if imposed == LIQUID else -SATURATION_BAND if imposed == SOLID_PHASE else LIMIT_SLACK
    is_solid = excess > band
    if imposed == (LIQUID if is_solid else SOLID_PHASE):
        return refusal(UNSTABLE, T, p)
    if excess > -SATURATION_BAND and p > extension.solid_p_max_Pa * (1.0 + LIMIT_SLACK):
        return refusal(SOLID, T, p)
    if is_solid and _is_below(T, extension.solid_T_min_K):
        return refusal(SOLID, T, p)
    if p < fluid.model.p_triple and imposed != LIQUID:  # it may be vapour
        return refusal(TOO_COLD, T, p)
    phase = extension_phase(fluid, ONE_SOLID if is_solid else ONE_LIQUID, T, p)
    return of_one_phase(point_of_phase(phase, FROM_EXTENSION))


@compiled
def extension_DT(fluid: Fluid, given: Inputs) -> State:
    """Where the default fluid is too cold or too dense. Its caller must see that the liquid is `unstretched`."""
    extension, T, v = fluid.data.extension, given.a, 1.0 / given.b
    if _is_below(T, extension.T_min_K):
        return refusal(TOO_COLD, T, math.nan)
    p, p_max = freezing_pressure(fluid, T), extension.solid_p_max_Pa * (1.0 + LIMIT_SLACK)
    if p > p_max:
        return DECLINED
    liquid, band = extension_phase(fluid, ONE_LIQUID, T, p), p * SATURATION_BAND
    if v > liquid.v * (1.0 - _VOLUME_ROUNDING) or given.imposed == LIQUID:
        a = condensed_at_volume(fluid, ONE_LIQUID, T, v, given.near_p, -_MOST_TENSION_PA, p + band)
        return a if a.status == OK else with_status(a, TOO_COLD if a.status == UNSTABLE else UNSTABLE)
    if _is_below(T, extension.solid_T_min_K):
        return refusal(SOLID, T, p)
    if given.imposed != SOLID_PHASE:
        a = _between(extension_phase(fluid, ONE_SOLID, T, p), liquid, VOLUME, v, _VOLUME_ROUNDING * v)
        if a.status == OK:
            return a
    return condensed_at_volume(fluid, ONE_SOLID, T, v, given.near_p, p - band, p_max)


@compiled
def unstretched(a: State) -> State:
    """Below zero pressure the extension's liquid would boil, and the vapour is not covered so cold."""
    if a.status != OK or a.phases[0].source != FROM_EXTENSION or a.p >= 0.0:
        return a
    return with_input(a, PRESSURE, LOWEST_PRESSURE) if a.p > -_PRESSURE_ROUNDING_PA else with_status(a, TOO_COLD)


@compiled
def _with_state(fluid: Fluid, roots: Roots, a: State, imposed: int) -> Roots:
    """A state that its inputs do not pin down counts too, and keeps that status."""
    if a.status not in (OK, TOO_LEVEL):
        return roots
    return with_root(fluid.work, roots, a, imposed, not is_noted(fluid.work, roots.found, a), roots.same_until)


@compiled
def _in_one_phase(fluid: Fluid, given: Inputs, kind: int, T_low: float, T_high: float) -> State:
    p, variable = given.a, given.second
    a = condensed_on_isobar(fluid, kind, p, variable, given.b, T_low * (1.0 - 0.5 * LIMIT_SLACK), T_high)
    if a.status != OK:
        return a
    phase = extension_phase(fluid, kind, a.T, p)
    warmer = extension_phase(fluid, kind, a.T * (1.0 + LEAST_TELLING), p)
    change = abs(value_of_phase(warmer, variable) - value_of_phase(phase, variable))
    return a if change > least_rounding(fluid, phase, variable) else with_status(a, TOO_LEVEL)


@compiled
def _on_melting_curve(fluid: Fluid, given: Inputs, T: float) -> State:
    solid, liquid = melting_phases(fluid, T, given.a)
    return _between(solid, liquid, given.second, given.b, _PHASE_ROUNDING * energy_rounding(solid, given.second))


@compiled
def _across_crystals(fluid: Fluid, given: Inputs, roots: Roots, T_low: float, T_high: float) -> Roots:
    """The energy rises in each crystal. But it falls as hcp turns into bcc, and in that band it is linear in T."""
    p, extension, R = given.a, fluid.data.extension, fluid.model.R
    T_hcp, T_bcc = (
        crystal_edge(extension, R, p, True, T_low, T_high),
        crystal_edge(extension, R, p, False, T_low, T_high),
    )
    cold = extension_phase(fluid, ONE_SOLID, _LEVEL_CRYSTALS_K, p)
    if cold.kind == TWO_CRYSTALS or T_bcc - T_hcp > _WIDEST_BAND_K:
        # The isobar runs along the line between them, so no other root can be the only one.
        return Roots(1, 1, roots.same_until, with_status(of_one_phase(point_of_phase(cold, FROM_EXTENSION)), TOO_LEVEL))
    for low, high in ((T_low, T_hcp), (T_bcc, T_high)):
        if low < high:
            roots = _with_state(fluid, roots, _in_one_phase(fluid, given, ONE_SOLID, low, high), given.imposed)
    of_hcp = value_of_phase(extension_phase(fluid, ONE_SOLID, T_hcp, p), ENERGY)
    of_bcc = value_of_phase(extension_phase(fluid, ONE_SOLID, T_bcc, p), ENERGY)
    if not of_bcc < given.b < of_hcp:
        return roots
    inside = extension_phase(fluid, ONE_SOLID, T_hcp + (T_bcc - T_hcp) * (of_hcp - given.b) / (of_hcp - of_bcc), p)
    return _with_state(fluid, roots, of_one_phase(point_of_phase(inside, FROM_EXTENSION)), given.imposed)


@compiled
def extension_HP_PS_PU(fluid: Fluid, given: Inputs, roots: Roots) -> Roots:
    """Adds every root along the isobar. From its cold end, helium-3 may be liquid, freeze, be solid and melt again."""
    extension, model, p, imposed = fluid.data.extension, fluid.model, given.a, given.imposed
    if not model.p_triple <= p <= extension.solid_p_max_Pa * (1.0 + LIMIT_SLACK):
        return roots
    T_start, T_minimum, T_solid = extension.coldest_melting_K, extension.T_at_minimum_K, extension.solid_T_min_K
    freezes = p >= freezing_pressure(fluid, T_minimum)
    T_freezing = melting_temperature(model, p, T_start, T_minimum) if freezes else math.inf
    if extension.T_min_K < model.T_min and p <= freezing_pressure(fluid, T_start) * (1.0 + LIMIT_SLACK):
        a = _in_one_phase(fluid, given, ONE_LIQUID, extension.T_min_K, min(T_freezing, model.T_min))
        roots = _with_state(fluid, roots, a, imposed)
    if not freezes:
        return roots
    T_melting = melting_temperature(model, p, T_minimum, extension.solid_T_max_K * (1.0 + LIMIT_SLACK))
    if T_start < T_minimum and not _is_below(T_freezing, T_solid):
        roots = _with_state(fluid, roots, _on_melting_curve(fluid, given, T_freezing), imposed)
    roots = _with_state(fluid, roots, _on_melting_curve(fluid, given, T_melting), imposed)
    T_low = max(T_freezing, T_solid)
    if given.second == ENERGY and extension.hcp_from_Pa < p < extension.bcc_to_Pa:
        return _across_crystals(fluid, given, roots, T_low, T_melting)
    return _with_state(fluid, roots, _in_one_phase(fluid, given, ONE_SOLID, T_low, T_melting), imposed)
