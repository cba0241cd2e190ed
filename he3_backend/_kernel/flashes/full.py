"""FULL::Helium3 and FULL::Helium4: the default fluid's answer, together with any that its extension has."""

import math

from he3_backend._kernel.codes import (
    DENSITY,
    ENTHALPY,
    ENTROPY,
    FROM_EXTENSION,
    HELMHOLTZ,
    LIQUID,
    MASS_QUALITY,
    NO_SOLID,
    NOT_IMPOSED,
    OK,
    PRESSURE,
    QUALITY,
    SOLID,
    TEMPERATURE,
    TOO_COLD,
    TOO_COLD_FOR_ITS_PHASE,
    TOO_DENSE,
    TOO_LEVEL,
    TWO_ROOTS,
    UNDETERMINED,
    UNSTABLE,
)
from he3_backend._kernel.flashes.direct import direct_flash, is_direct, with_extension
from he3_backend._kernel.flashes.found import NO_ROOTS, Roots, chosen, suits, with_root
from he3_backend._kernel.flashes.gibbs.melting import extension_HP_PS_PU, unstretched
from he3_backend._kernel.flashes.inputs import Inputs, asks_for_solid
from he3_backend._kernel.flashes.limits import freezing_pressure
from he3_backend._kernel.flashes.search.extension import searched_extension
from he3_backend._kernel.flashes.search.pairs import searched_flash
from he3_backend._kernel.flashes.state import State, refusal, with_status
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.records.fluid import Fluid

# Below this, the latent heat is so small somewhere that the fit's mismatch can give it the wrong sign.
_WARMEST_DOUBT_K = 1.0
_AT_MINIMUM_IN_T, _AT_MINIMUM_IN_P = 0.03, 3e-4


@inlined
def default_flash(fluid: Fluid, given: Inputs) -> State:
    return direct_flash(fluid, given) if is_direct(given) else searched_flash(fluid, given)


@inlined
def _unimposed(given: Inputs) -> Inputs:
    return Inputs(given.first, given.a, given.second, given.b, NOT_IMPOSED, given.near_p)


@inlined
def _may_have_twin(given: Inputs, a: State) -> bool:
    """Of a state of the default fluid. Stability makes DS, DU and HS unique, and HP and PS where the fit is close."""
    if given.first == PRESSURE and given.second in (ENTHALPY, ENTROPY):
        return a.T < _WARMEST_DOUBT_K
    return given.first in (TEMPERATURE, PRESSURE) or (given.first == DENSITY and given.second == ENTHALPY)


@compiled
def _is_at_the_minimum(fluid: Fluid, a: State) -> bool:
    """There helium-3's solid and liquid have the same h and s, to within the mismatch of the fit."""
    T = fluid.data.extension.T_at_minimum_K
    return abs(a.T / T - 1.0) < _AT_MINIMUM_IN_T and abs(a.p / freezing_pressure(fluid, T) - 1.0) < _AT_MINIMUM_IN_P


@compiled
def _as_roots(fluid: Fluid, a: State, imposed: int) -> Roots:
    """The default fluid's. If it has several, they are noted already, and they are no solids."""
    if a.status == TWO_ROOTS:
        count = fluid.work.root_count
        return Roots(count, 0 if asks_for_solid(imposed) else count, -math.inf, with_status(a, OK))
    return with_root(fluid.work, NO_ROOTS, a, imposed, True, -math.inf) if a.status == OK else NO_ROOTS


@compiled
def _why_in_neither(fluid: Fluid, given: Inputs, a: State) -> State:
    """The default fluid's refusal of a solid names a point of the melting curve, which only T makes the right one."""
    if a.status not in (SOLID, TOO_DENSE) or given.first == TEMPERATURE:
        return a
    is_on_a_covered_isobar = is_direct(given) and given.a <= fluid.data.extension.solid_p_max_Pa
    return with_status(a, TOO_COLD if is_on_a_covered_isobar else TOO_DENSE)


@compiled
def _of_both(fluid: Fluid, given: Inputs) -> State:
    """For the pairs that may name several states."""
    imposes_solid = asks_for_solid(given.imposed)
    as_fluid = _unimposed(given) if imposes_solid else given
    a = default_flash(fluid, as_fluid)
    is_HS = given.first == ENTHALPY
    if (
        is_HS
        and given.imposed != LIQUID
        and fluid.kind == HELMHOLTZ
        and a.status == OK
        and _is_at_the_minimum(fluid, a)
    ):
        return with_status(a, TOO_LEVEL)
    if not imposes_solid and (a.status == UNDETERMINED or (a.status == OK and not _may_have_twin(given, a))):
        return a
    roots = _as_roots(fluid, a, given.imposed)
    if is_direct(given):
        found = chosen(fluid.work, extension_HP_PS_PU(fluid, given, roots))
    else:
        found = searched_extension(fluid, given, roots)
    if found.status in (TWO_ROOTS, TOO_LEVEL) or (found.status == OK and found.phases[0].source == FROM_EXTENSION):
        return found
    # Solved anew, as the state is stored with its solver's last evaluation.
    return default_flash(fluid, as_fluid) if a.status == OK else _why_in_neither(fluid, given, a)


@compiled
def _by_PT_DT(fluid: Fluid, given: Inputs) -> State:
    """These never give another phase than the imposed one."""
    a = unstretched(with_extension(fluid, given))
    if a.status == OK:
        is_wrong = a.phases[0].source == FROM_EXTENSION and not suits(a, given.imposed)
    else:
        is_wrong = asks_for_solid(given.imposed) and with_extension(fluid, _unimposed(given)).status == OK
    return with_status(a, UNSTABLE) if is_wrong else a


@compiled
def full_flash(fluid: Fluid, given: Inputs) -> State:
    extension = fluid.data.extension
    if not extension.is_present:
        return refusal(NO_SOLID, math.nan, math.nan)
    if given.second in (QUALITY, MASS_QUALITY):
        a = default_flash(fluid, given)
    elif given.first == TEMPERATURE and given.second in (PRESSURE, DENSITY):
        a = _by_PT_DT(fluid, given)
    else:
        a = _of_both(fluid, given)
    if a.status == OK and asks_for_solid(given.imposed) and not suits(a, given.imposed):
        return with_status(a, UNSTABLE)
    return (
        with_status(a, TOO_COLD_FOR_ITS_PHASE) if a.status == TOO_COLD and extension.T_min_K < fluid.model.T_min else a
    )
