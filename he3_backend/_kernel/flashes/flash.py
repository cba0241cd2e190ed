"""From any pair of inputs to the state of any fluid."""

import math
from typing import Any

from he3_backend._kernel.codes import (
    BAD_INPUT,
    GIBBONS,
    HELMHOLTZ,
    KARNATSEVICH,
    LANDAU,
    LIQUID,
    MIXTURE,
    NO_SUCH_PAIR,
    OK,
    PRESSURE,
    QUALITY,
    TAKES_PAIR,
    TEMPERATURE,
    UNSTABLE,
    VARIABLE_COUNT,
)
from he3_backend._kernel.flashes.direct import direct_flash, is_direct
from he3_backend._kernel.flashes.helium3.flash import pure_flash_by_rarer_pair
from he3_backend._kernel.flashes.helium4.lines import helium4_ST_HT_TU_DQ_QS_HQ
from he3_backend._kernel.flashes.mixture.composition import set_blend
from he3_backend._kernel.flashes.nested import nested_flash
from he3_backend._kernel.flashes.published import published_PT_DT
from he3_backend._kernel.flashes.shared.bounds import LOWEST_PRESSURE
from he3_backend._kernel.flashes.shared.inputs import Inputs, are_sound, ordered_inputs
from he3_backend._kernel.flashes.shared.results import Sides, forget_phases, sides_of
from he3_backend._kernel.flashes.snapping import snap_to_saturation
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.records.fluid import Fluid, fluid_of
from he3_backend._kernel.records.state import Work

_WARMEST_LIQUID = 0.99  # of the critical temperature; at zero pressure the spinodal lies well below it


@compiled
def _by_rarer_pair(fluid: Fluid, given: Inputs, out: Sides) -> int:
    fluid.work.gave_up = 0
    if fluid.kind == HELMHOLTZ:
        status = pure_flash_by_rarer_pair(fluid.model, fluid.work, given, out)
        if status == OK and given.second < QUALITY:
            snap_to_saturation(fluid, given, out)
        return status
    if given.first == TEMPERATURE or given.second >= QUALITY:
        return helium4_ST_HT_TU_DQ_QS_HQ(fluid, given, out)
    return nested_flash(fluid, given, out)


@compiled
def _liquid_at_zero_pressure(fluid: Fluid, T: float, out: Sides) -> int:
    """As low-temperature tables state the liquid. No other state has that pressure."""
    if T > _WARMEST_LIQUID * fluid.model.T_critical:
        return UNSTABLE
    status = direct_flash(fluid, Inputs(TEMPERATURE, T, PRESSURE, LOWEST_PRESSURE), out)
    if status == OK:
        out.whole.p = 0.0
    return status


@inlined
def flash_state(fluid: Fluid, pair: int, a: float, b: float) -> int:
    """The state changes only if the status is OK."""
    work = fluid.work
    if not (0 <= pair < VARIABLE_COUNT**2 and TAKES_PAIR[fluid.kind, pair]):
        return NO_SUCH_PAIR
    given, out = ordered_inputs(fluid.model, pair, a, b), sides_of(work)
    if not are_sound(given):
        is_liquid = work.imposed_phase == LIQUID and fluid.kind < GIBBONS and 0.0 < given.a < math.inf
        if not (is_liquid and given.second == PRESSURE and given.b == 0.0):
            return BAD_INPUT
        status = _liquid_at_zero_pressure(fluid, given.a, out)
    elif fluid.kind >= GIBBONS:
        status = published_PT_DT(fluid, given, out.whole)
    else:
        status = direct_flash(fluid, given, out) if is_direct(given) else _by_rarer_pair(fluid, given, out)
    return forget_phases(work, status)


@compiled
def set_composition(data: Any, work: Work, x: float) -> None:
    """x is the mole fraction of helium-3. Only the default mixture has a choice of it."""
    work.x, work.kind = x, data.kind
    if data.kind == MIXTURE and (x == 0.0 or x == 1.0):
        work.kind = LANDAU if x == 0.0 else HELMHOLTZ
    elif data.kind == MIXTURE or data.kind == KARNATSEVICH:
        set_blend(fluid_of(data, work, MIXTURE), x)
