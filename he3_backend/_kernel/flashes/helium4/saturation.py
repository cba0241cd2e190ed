"""Helium-4's two phases below 3 K."""

import math

from he3_backend._kernel.flashes.shared.liquid import own_liquid
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.composition import PURE_HELIUM4
from he3_backend._kernel.maths.roots import NEWTON_STEPS
from he3_backend._kernel.models.helium4.liquid import rough_boiling_point, rough_ln_vapour_pressure
from he3_backend._kernel.models.helmholtz_phase import phase_near
from he3_backend._kernel.models.phase import Phase
from he3_backend._kernel.records.fluid import Fluid


@compiled
def helium4_QT_PQ(fluid: Fluid, T: float, p: float) -> tuple[Phase, Phase]:
    """At whichever of T and p is not NaN."""
    by_pressure = math.isnan(T)
    T, p = (
        (rough_boiling_point(fluid.helium4, math.log(p)), p)
        if by_pressure
        else (T, math.exp(rough_ln_vapour_pressure(fluid.helium4, T)))
    )
    step, Z = math.inf, 1.0
    for _ in range(NEWTON_STEPS):
        liquid, ideal = own_liquid(fluid, T, p), p / (fluid.model.R * T)
        vapour = phase_near(fluid.model, fluid.work, T, p, PURE_HELIUM4, ideal / Z)
        Z = vapour.v * ideal
        if abs(step) < 3e-8:  # Newton's method has squared that
            break
        excess = liquid.g - vapour.g
        step = excess / (T * (vapour.s - liquid.s) - excess if by_pressure else p * (vapour.v - liquid.v))
        if not by_pressure:  # Halley's correction
            step /= 1.0 + 0.5 * step * (1.0 - p * vapour.compressibility)
        T, p = (T / (1.0 + step), p) if by_pressure else (T, p * math.exp(step))
    else:
        fluid.work.gave_up = 1
    return liquid, vapour
