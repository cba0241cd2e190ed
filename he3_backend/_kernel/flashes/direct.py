"""The pairs that each model solves by itself: PT, DT, QT, PQ, HP, PS and PU."""

from he3_backend._kernel.codes import DENSITY, HELMHOLTZ, LANDAU, OK, PRESSURE, QUALITY, TEMPERATURE
from he3_backend._kernel.flashes.helium3.flash import pure_flash
from he3_backend._kernel.flashes.helium3.quick import quick_PT_HP_PS
from he3_backend._kernel.flashes.helium4.flash import helium4_flash
from he3_backend._kernel.flashes.mixture.flash import mixture_flash
from he3_backend._kernel.flashes.shared.inputs import Inputs
from he3_backend._kernel.flashes.shared.results import Sides
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.records.fluid import Fluid


@inlined
def is_direct(given: Inputs) -> bool:
    if given.first == TEMPERATURE:
        return given.second <= DENSITY or given.second >= QUALITY
    return given.first == PRESSURE and given.second > DENSITY


@compiled
def direct_flash(fluid: Fluid, given: Inputs, out: Sides) -> int:
    fluid.work.gave_up = 0
    if fluid.kind == HELMHOLTZ:
        if quick_PT_HP_PS(fluid.data.helium3_guesses, fluid.model, fluid.work, given, out.whole):
            return OK
        return pure_flash(fluid.model, fluid.work, given, out)
    return helium4_flash(fluid, given, out) if fluid.kind == LANDAU else mixture_flash(fluid, given, out)
