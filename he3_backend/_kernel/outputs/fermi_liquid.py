"""The quasiparticles of cold liquid helium-3."""

from he3_backend._kernel.codes import HELMHOLTZ, NEEDS_FERMI_LIQUID, NOT_IN_MODEL, ONE_LIQUID
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.physical_constants import AVOGADRO
from he3_backend._kernel.models.fermi_liquid import fermi_momentum, mass_ratio
from he3_backend._kernel.outputs.transport import viscosity
from he3_backend._kernel.records.fluid import Fluid
from he3_backend._kernel.records.state import Result, missing


@compiled
def effective_mass_ratio(fluid: Fluid, a: Result) -> float:
    if fluid.kind != HELMHOLTZ or fluid.data.warmest_fermi_liquid_K == 0.0:
        return missing(fluid.work, NOT_IN_MODEL)
    if a.kind != ONE_LIQUID or a.T > fluid.data.warmest_fermi_liquid_K:
        return missing(fluid.work, NEEDS_FERMI_LIQUID)
    return mass_ratio(fluid.model, fluid.work, a.rho)


@compiled
def fermi_velocity(fluid: Fluid, a: Result) -> float:
    """p_F/m*."""
    return fermi_momentum(a.rho) * AVOGADRO / (a.molar_mass * effective_mass_ratio(fluid, a))


@compiled
def mean_free_path(fluid: Fluid, a: Result) -> float:
    """The viscous one: η = n p_F ℓ/5."""
    ratio = effective_mass_ratio(fluid, a)
    return 5.0 * viscosity(fluid, a) / (AVOGADRO * a.rho * fermi_momentum(a.rho)) if ratio > 0.0 else ratio
