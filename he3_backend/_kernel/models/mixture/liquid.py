"""The homogeneous liquid mixture: the cold Gibbs energy, handed over to the Helmholtz mixture's as it warms."""

from typing import Any

from he3_backend._kernel.forms import HANDOVER_DROP_K, HANDOVER_END_K, HANDOVER_WIDTH_K
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.composition import Composition
from he3_backend._kernel.maths.gibbs_jet import of_composition, of_temperature, of_zeros, scaled, smooth_step
from he3_backend._kernel.models.helmholtz_phase import phase_near
from he3_backend._kernel.models.mixture.cold_liquid import cold_mixture
from he3_backend._kernel.models.mixture.helmholtz import equation_at
from he3_backend._kernel.models.mixture.helmholtz_phase import helmholtz_phase_near
from he3_backend._kernel.models.phase import Phase, gibbs_of_phase, phase_of_gibbs
from he3_backend._kernel.records.fluid import Fluid


@compiled
def handover_end(x: Any) -> Any:
    """The temperature from which the liquid is the Helmholtz mixture's alone."""
    return HANDOVER_END_K - HANDOVER_DROP_K * x * (2.0 - x)


@compiled
def homogeneous_liquid(fluid: Fluid, T: float, p: float, c: Composition, side: float, with_slopes: bool) -> Phase:
    """On the mixture's zeros."""
    cold, work, position = fluid.tables.cold, fluid.work, 1.0 + (T - handover_end(c.x)) / HANDOVER_WIDTH_K
    if position >= 1.0:
        return helmholtz_phase_near(fluid, T, p, c, 37e3 - 9e3 * c.x + 1.5e-3 * p)
    energy3, entropy3 = cold.helium3_energy_shift, cold.helium3_entropy_shift
    energy4, entropy4 = cold.helium4.energy_zero, cold.helium4.entropy_zero
    step = of_zeros(energy3 - energy4, entropy3 - entropy4, T)
    g = cold_mixture(cold, work, T, p, c, side) + of_zeros(energy4, entropy4, T)
    g = g + step * of_composition((c.x, 1.0, 0.0), c)
    if position > 0.0:
        if with_slopes:
            warm = helmholtz_phase_near(fluid, T, p, c, 1.0 / g.p)
        else:
            warm = phase_near(equation_at(fluid, c.x), work, T, p, c, 1.0 / g.p)
        by_x = of_composition((0.0, 2.0 * HANDOVER_DROP_K * c.rest, -2.0 * HANDOVER_DROP_K), c)
        weight = smooth_step(
            scaled(by_x + of_temperature((position * HANDOVER_WIDTH_K, 1.0, 0.0)), 1.0 / HANDOVER_WIDTH_K)
        )
        g = g + weight * (gibbs_of_phase(warm) - g)
    return phase_of_gibbs(g, T, p, c)
