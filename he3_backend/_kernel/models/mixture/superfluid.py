"""The liquid mixture as two fluids: an estimate of the share of each, and the wave in which they move apart."""

import math

from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.physical_constants import AVOGADRO, BOLTZMANN, HBAR
from he3_backend._kernel.models.helium4.liquid import cold_helium4, pressure_variable
from he3_backend._kernel.models.helium4.superfluid import superfluid_odds
from he3_backend._kernel.models.mixture.lambda_line import is_superfluid_mixture, lambda_ratio
from he3_backend._kernel.models.phase import Phase
from he3_backend._kernel.records.fluid import Fluid

# A Fermi gas's molar mass is this times its molar density to the power 2/3, over its Fermi temperature.
_FERMI_MASS = AVOGADRO * HBAR**2 * (3.0 * math.pi**2 * AVOGADRO) ** (2.0 / 3.0) / (2.0 * BOLTZMANN)
_COLD_K = 0.01


@compiled
def _effective_mass(fluid: Fluid, p: float) -> float:
    """Of a mole of the solute: the one that the Fermi temperature of our free energy implies."""
    cold = fluid.tables.cold
    T_F = math.exp(cold.ln_fermi_T + cold.fermi_by_pressure * (pressure_variable(p)[0] + 1.0))
    return _FERMI_MASS * cold_helium4(fluid.helium4, _COLD_K, p).p ** (-2.0 / 3.0) / T_F


@compiled
def mixture_odds(fluid: Fluid, T: float, p: float, x: float) -> float:
    """ρs/ρn of one liquid. The solute is normal, with the helium-4 that it drags; the rest divides as helium-4
    does at the same T/T_λ.
    """
    if not is_superfluid_mixture(fluid, T, p, x):
        return 0.0
    mass3 = fluid.data.helium3.molar_mass
    solute, solvent = x * mass3, (1.0 - x) * fluid.data.helium4.molar_mass
    backflow = x * (_effective_mass(fluid, p) - mass3)
    dragged = backflow / math.sqrt(1.0 + (backflow / solvent) ** 2)  # never more than there is
    pure = superfluid_odds(fluid, T / lambda_ratio(fluid.tables.cold, x), p)
    return pure * (solvent - dragged) / (solute + solvent + pure * (solute + dragged))


@compiled
def khalatnikov_second_sound(fluid: Fluid, a: Phase, odds: float) -> float:
    """Per unit mass, with c the mass fraction of helium-3, and Z the difference of the two chemical potentials:

    u² = (ρs/ρn) [T (s - c ∂s/∂c)²/cp + c² ∂Z/∂c] / [1 + (ρs/ρn) (c ∂ln ρ/∂c)²]
    """
    x, mass3, mass4 = a.c.x, fluid.data.helium3.molar_mass, fluid.data.helium4.molar_mass
    mass = x * mass3 + a.c.rest * mass4
    x_by_ln_c = x * mass / mass4
    entropy = (a.s + x * a.exchange_by_T - fluid.helium4.entropy_zero) / mass4
    osmotic = x_by_ln_c * a.exchange_by_logit / (a.c.rest * mass4)
    buoyancy = x_by_ln_c * ((mass3 - mass4) / mass - a.exchange_by_p / a.v)
    return math.sqrt(odds * (a.T * entropy**2 * mass / a.cp + osmotic) / (1.0 + odds * buoyancy**2))
