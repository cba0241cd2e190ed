"""Helium-4's two phases below 3 K."""

import math
from typing import Any, NamedTuple

from he3_backend._jit import compiled
from he3_backend._models.helmholtz_phase import phase_near
from he3_backend._models.layout import MODEL_TYPE, STATE_TYPE, Model, Work
from he3_backend._models.liquid_helium4 import (
    HELIUM4_TYPE,
    PURE,
    liquid_helium4,
    rough_boiling_point,
    rough_ln_vapour_pressure,
)
from he3_backend._models.phase import Phase
from he3_backend._solvers.shared.stepping import NEWTON_STEPS

LANDAU_TYPES = (HELIUM4_TYPE, MODEL_TYPE, MODEL_TYPE, STATE_TYPE)


class Landau(NamedTuple):
    liquid: Any  # a HELIUM4 record
    warm: Model  # the Helmholtz equation, with limits and tables that start at 3 K
    model: Model  # the same with the whole fluid's limits
    work: Work


@compiled
def helium4_liquid(he: Landau, T: float, p: float) -> Phase:
    return liquid_helium4(he.liquid, he.model, he.work, T, p, 0.0)


@compiled
def helium4_vapour(he: Landau, T: float, p: float) -> Phase:
    return phase_near(he.model, he.work, T, p, PURE, p / (he.model.R * T))


@compiled
def coexisting(he: Landau, T: float, p: float) -> tuple[Phase, Phase]:
    """At whichever of T and p is not NaN."""
    by_pressure = math.isnan(T)
    T, p = (
        (rough_boiling_point(he.liquid, math.log(p)), p)
        if by_pressure
        else (T, math.exp(rough_ln_vapour_pressure(he.liquid, T)))
    )
    step = math.inf
    for _ in range(NEWTON_STEPS):
        liquid, vapour = helium4_liquid(he, T, p), helium4_vapour(he, T, p)
        if abs(step) < 3e-8:  # Newton's method has squared that
            break
        excess = liquid.g - vapour.g
        step = excess / (T * (vapour.s - liquid.s) - excess if by_pressure else p * (vapour.v - liquid.v))
        T, p = (T / (1.0 + step), p) if by_pressure else (T, p * math.exp(step))
    else:
        he.work.gave_up = 1
    return liquid, vapour
