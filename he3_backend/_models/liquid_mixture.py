"""The homogeneous liquid mixture: the cold Gibbs energy, handed over to the Helmholtz mixture's as it warms."""

from typing import Any

from he3_backend._jit import compiled
from he3_backend._models.cold_mixture import cold_mixture
from he3_backend._models.gibbs import (
    gibbs_of_phase,
    of_composition,
    of_temperature,
    phase_of_gibbs,
    scaled,
    smooth_step,
)
from he3_backend._models.helmholtz_phase import phase_near
from he3_backend._models.layout import Model, Work
from he3_backend._models.liquid_helium4 import HANDOVER_END_K, HANDOVER_WIDTH_K
from he3_backend._models.mixture import compose
from he3_backend._models.mixture_phase import helmholtz_phase_near
from he3_backend._models.phase import Composition, Phase

HANDOVER_DROP_K = 0.8  # from helium-4 to helium-3, whose liquid would not last to 3 K at low pressure


def handover_end(x: Any) -> Any:
    return HANDOVER_END_K - HANDOVER_DROP_K * x * (2.0 - x)


helmholtz_from = compiled(handover_end)


@compiled
def homogeneous_liquid(
    tables: Any, model: Model, work: Work, T: float, p: float, c: Composition, side: float, with_slopes: bool
) -> Phase:
    """On the mixture's zeros. If warm enough, it leaves `model` at that composition."""
    cold, position = tables.cold, 1.0 + (T - helmholtz_from(c.x)) / HANDOVER_WIDTH_K
    if position >= 1.0:
        return helmholtz_phase_near(tables.parts, model, work, T, p, c, 37e3 - 9e3 * c.x + 1.5e-3 * p)
    energy3, entropy3 = cold.helium3_energy_shift, cold.helium3_entropy_shift
    energy4, entropy4 = cold.helium4.energy_zero, cold.helium4.entropy_zero
    step = of_temperature((energy3 - energy4 - T * (entropy3 - entropy4), entropy4 - entropy3, 0.0))
    g = cold_mixture(cold, work, T, p, c, side) + of_temperature((energy4 - T * entropy4, -entropy4, 0.0))
    g = g + step * of_composition((c.x, 1.0, 0.0), c)
    if position > 0.0:
        if with_slopes:
            warm = helmholtz_phase_near(tables.parts, model, work, T, p, c, 1.0 / g.p)
        else:
            compose(tables.parts, model, c.x)
            warm = phase_near(model, work, T, p, c, 1.0 / g.p)
        by_x = of_composition((0.0, 2.0 * HANDOVER_DROP_K * c.rest, -2.0 * HANDOVER_DROP_K), c)
        weight = smooth_step(
            scaled(by_x + of_temperature((position * HANDOVER_WIDTH_K, 1.0, 0.0)), 1.0 / HANDOVER_WIDTH_K)
        )
        g = g + weight * (gibbs_of_phase(warm) - g)
    return phase_of_gibbs(g, T, p, c)
