"""From any pair of inputs to the stored state of any fluid."""

import math
from typing import Any

from he3_backend._kernel.codes import (
    BAD_INPUT,
    COLD_AND_COMPRESSED,
    GIBBONS,
    HELMHOLTZ,
    KARNATSEVICH,
    LANDAU,
    LIQUID,
    MIXTURE,
    NO_SUCH_PAIR,
    OK,
    PRESSURE,
    TAKES_PAIR,
    TEMPERATURE,
    UNSTABLE,
    VARIABLE_COUNT,
)
from he3_backend._kernel.flashes.direct import direct_flash
from he3_backend._kernel.flashes.equilibria.envelope import set_blend
from he3_backend._kernel.flashes.full import default_flash, full_flash
from he3_backend._kernel.flashes.inputs import Inputs, are_sound, asks_for_solid, ordered_inputs
from he3_backend._kernel.flashes.limits import LOWEST_PRESSURE, is_cold_and_compressed
from he3_backend._kernel.flashes.published import published_PT_DT
from he3_backend._kernel.flashes.state import State, refusal, with_input, with_status
from he3_backend._kernel.flashes.store import store_state
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.records.fluid import Fluid, fluid_of
from he3_backend._kernel.records.state import Work

_WARMEST_LIQUID = 0.99  # of the critical temperature; at zero pressure the spinodal lies well below it


@compiled
def _liquid_at_zero_pressure(fluid: Fluid, T: float) -> State:
    """As low-temperature tables state the liquid. No other state has that pressure."""
    if T > _WARMEST_LIQUID * fluid.model.T_critical:
        return refusal(UNSTABLE, T, 0.0)
    given = Inputs(TEMPERATURE, T, PRESSURE, LOWEST_PRESSURE, LIQUID, math.nan)
    state = full_flash(fluid, given) if fluid.data.extension.is_present else direct_flash(fluid, given)
    return with_input(state, PRESSURE, 0.0)


@inlined
def flash_state(fluid: Fluid, pair: int, a: float, b: float) -> int:
    """The state changes only if the status is OK."""
    if not (0 <= pair < VARIABLE_COUNT**2 and TAKES_PAIR[fluid.kind, pair]):
        return NO_SUCH_PAIR
    given = ordered_inputs(fluid.model, pair, a, b, int(fluid.work.imposed_phase))
    if not are_sound(given):
        is_liquid = given.imposed == LIQUID and fluid.kind < GIBBONS and 0.0 < given.a < math.inf
        if not (is_liquid and given.second == PRESSURE and given.b == 0.0):
            return BAD_INPUT
        state = _liquid_at_zero_pressure(fluid, given.a)
    elif fluid.data.extension.is_present or asks_for_solid(given.imposed):
        state = full_flash(fluid, given)
    elif fluid.kind >= GIBBONS:
        state = published_PT_DT(fluid, given)
    else:
        state = default_flash(fluid, given)
    if state.status == OK and is_cold_and_compressed(fluid, state.T, state.p):  # solvers reach a little further
        state = with_status(state, COLD_AND_COMPRESSED)
    return store_state(fluid, state)


@compiled
def set_composition(data: Any, work: Work, x: float) -> None:
    """x is the mole fraction of helium-3. Only the default mixture has a choice of it."""
    work.x, work.kind = x, data.kind
    if data.kind == MIXTURE and (x == 0.0 or x == 1.0):
        work.kind = LANDAU if x == 0.0 else HELMHOLTZ
    elif data.kind == MIXTURE or data.kind == KARNATSEVICH:
        set_blend(fluid_of(data, work, MIXTURE), x)
