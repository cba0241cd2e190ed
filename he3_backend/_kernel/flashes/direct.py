"""The pairs that need no search: PT, DT, QT, PQ, HP, PS and PU.

Helium-3 has one Helmholtz equation. Helium-4 and the mixture have one too, and below their handover a cold liquid.
"""

import math

from he3_backend._kernel.codes import (
    DENSITY,
    HELMHOLTZ,
    MIXTURE,
    NO_STATE,
    OK,
    PRESSURE,
    QUALITY,
    SOLID,
    TEMPERATURE,
    TOO_COLD,
    TOO_DENSE,
    VAPOUR,
)
from he3_backend._kernel.flashes.accelerators.one_phase import quick_PT_HP_PS, suits_stored_guess
from he3_backend._kernel.flashes.gibbs.boiling import boiling_near, boiling_range, warm_boiling_pressure
from he3_backend._kernel.flashes.gibbs.condensed import condensed_phase
from he3_backend._kernel.flashes.gibbs.melting import extension_DT, extension_PT
from he3_backend._kernel.flashes.gibbs.pairs import cold_flash
from he3_backend._kernel.flashes.helmholtz.isobar import ideal_gas_temperature
from he3_backend._kernel.flashes.helmholtz.mixture import warm_mixture_flash
from he3_backend._kernel.flashes.helmholtz.pure import pure_flash
from he3_backend._kernel.flashes.inputs import Inputs, asks_for_solid, plain_inputs
from he3_backend._kernel.flashes.limits import highest_pressure
from he3_backend._kernel.flashes.state import State, refusal
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.maths.composition import PURE_HELIUM4
from he3_backend._kernel.models.helium4.liquid import cold_helium4_on_zeros
from he3_backend._kernel.models.mixture.liquid import handover_end
from he3_backend._kernel.models.phase import phase_of_gibbs, value_of_phase
from he3_backend._kernel.records.fluid import Fluid

# A liquid this far below the handover is plainly cold, and an ideal gas with its h, s or u is mostly colder than this.
_MIXTURE_MARGIN_K, _MIXTURE_AS_GAS_K = 0.01, 2.2
_HELIUM4_MARGIN_K, _HELIUM4_AS_GAS_K = 0.05, 6.0


@inlined
def is_direct(given: Inputs) -> bool:
    if given.first == TEMPERATURE:
        return given.second <= DENSITY or given.second >= QUALITY
    return given.first == PRESSURE and given.second > DENSITY


@compiled
def _is_plainly_cold(fluid: Fluid, p: float, variable: int, target: float) -> bool:
    """Whether p with h, s or u names a liquid well below the handover. It only spares the warm solver a failure."""
    margin, as_gas = (
        (_MIXTURE_MARGIN_K, _MIXTURE_AS_GAS_K) if fluid.kind == MIXTURE else (_HELIUM4_MARGIN_K, _HELIUM4_AS_GAS_K)
    )
    T = handover_end(fluid.model.x) - margin
    if ideal_gas_temperature(fluid.model, p, variable, target) > as_gas or p >= highest_pressure(fluid, T):
        return False
    if fluid.kind == MIXTURE:
        return target < value_of_phase(condensed_phase(fluid, T, p), variable)
    # Helium-4's cold equation alone is near enough, and takes a third of the time.
    return target < value_of_phase(
        phase_of_gibbs(cold_helium4_on_zeros(fluid.helium4, T, p, 0.0), T, p, PURE_HELIUM4), variable
    )


@inlined
def _may_be_warm(fluid: Fluid, given: Inputs) -> bool:
    if given.first == TEMPERATURE:
        return given.a >= handover_end(fluid.model.x)
    if given.a < warm_boiling_pressure(fluid):
        return False
    return given.second >= QUALITY or not _is_plainly_cold(fluid, given.a, given.second, given.b)


@inlined
def _needs_cold_liquid(fluid: Fluid, given: Inputs, warm: State) -> bool:
    """After the Helmholtz equation has answered."""
    if given.first == PRESSURE:
        return warm.status in (TOO_COLD, SOLID) and given.a < highest_pressure(fluid, handover_end(fluid.model.x))
    if fluid.kind != MIXTURE:
        return False
    # The liquid that a mixture condenses is leaner than the whole, and so has a warmer handover.
    if warm.status != OK or warm.T >= fluid.blend.warm_from:
        return warm.status == TOO_COLD
    return warm.phases[0].kind == VAPOUR and math.log(warm.p) > boiling_range(fluid, warm.T)[0]


@compiled
def _across_handover(fluid: Fluid, given: Inputs) -> State:
    if _may_be_warm(fluid, given):
        warm = warm_mixture_flash(fluid, given) if fluid.kind == MIXTURE else pure_flash(fluid.warm, fluid.work, given)
        if not _needs_cold_liquid(fluid, given, warm):
            return warm
        near = boiling_near(fluid, given, warm)
        if near.status == OK:
            return near
    return cold_flash(fluid, given)


@compiled
def direct_flash(fluid: Fluid, given: Inputs) -> State:
    if fluid.kind != HELMHOLTZ:
        return _across_handover(fluid, given)
    if suits_stored_guess(fluid, given):
        quick = quick_PT_HP_PS(fluid, given)
        if quick.status == OK:
            return quick
    return pure_flash(fluid.model, fluid.work, given)


@compiled
def with_extension(fluid: Fluid, given: Inputs) -> State:
    """By PT or DT, which name one state: the default fluid's if it has one."""
    a = refusal(SOLID, given.a, math.nan) if asks_for_solid(given.imposed) else direct_flash(fluid, given)
    if a.status not in (TOO_COLD, SOLID, TOO_DENSE):
        return a
    beyond = extension_PT(fluid, given) if given.second == PRESSURE else extension_DT(fluid, given)
    return a if beyond.status == NO_STATE else beyond


@compiled
def saturated_flash(fluid: Fluid, T: float, Q: float) -> State:
    return direct_flash(fluid, plain_inputs(TEMPERATURE, T, QUALITY, Q))
