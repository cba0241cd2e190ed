"""Cold liquid helium-3 as Landau's gas of quasiparticles."""

import math

from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.physical_constants import AVOGADRO, BOLTZMANN, HBAR
from he3_backend._kernel.models.helmholtz import residual
from he3_backend._kernel.records.model import Model
from he3_backend._kernel.records.state import Work

_NEARLY_ZERO_K = 1e-4  # the equation's cv/T is within 0.03 % of its limit there


@compiled
def fermi_momentum(rho: float) -> float:
    return HBAR * (3.0 * math.pi**2 * AVOGADRO * rho) ** (1.0 / 3.0)


@compiled
def mass_ratio(model: Model, work: Work, rho: float) -> float:
    """m*/m, from the heat capacity at the lowest temperatures: cv/(R T) = π² k m*/p_F²."""
    T = _NEARLY_ZERO_K
    gamma = (1.5 - residual(model, work, T, rho).tt / (model.R * T)) / T
    return gamma * fermi_momentum(rho) ** 2 / (math.pi**2 * BOLTZMANN) * AVOGADRO / model.molar_mass
