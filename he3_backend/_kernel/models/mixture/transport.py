"""Estimates of the mixture's viscosity and conductivity.

The dilute gases mix by Wilke's rule, J. Chem. Phys. 18, 517 (1950), which Mason and Saxena, Phys. Fluids 1,
361 (1958), carried over to conductivity. What density adds is averaged by mole fraction, each isotope
taken at the mixture's own temperature and molar density: their atoms are the same size.
"""

import math

from he3_backend._kernel.codes import NEEDS_ONE_LIQUID, NO_GAS_TRANSPORT_SO_COLD, NO_MIXTURE_TRANSPORT_DATA
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.series import b_spline
from he3_backend._kernel.models.mixture.gap import rough_sides
from he3_backend._kernel.models.mixture.lambda_line import LIQUID_DENSITY, is_superfluid_mixture, lambda_ratio
from he3_backend._kernel.models.transport import transport_parts
from he3_backend._kernel.records.fluid import Fluid
from he3_backend._kernel.records.model import Model
from he3_backend._kernel.records.state import Result, missing

_SLACK = 1e-9
_NEARLY_DILUTE = 1.002  # times x_dilute: a rounded x may hold a trace of the other liquid


@compiled
def _wilke_weight(ratio: float, mass_ratio: float) -> float:
    """`ratio` is that of the viscosities."""
    return (1.0 + math.sqrt(ratio / math.sqrt(mass_ratio))) ** 2 / math.sqrt(8.0 * (1.0 + mass_ratio))


@compiled
def _mixed(fluid: Fluid, helium3: Model, helium4: Model, a: Result, is_conductivity: bool) -> float:
    thin3, added3 = transport_parts(helium3, fluid.work, a.T, a.rho)
    thin4, added4 = transport_parts(helium4, fluid.work, a.T, a.rho)
    mass_ratio = fluid.data.helium3.molar_mass / fluid.data.helium4.molar_mass
    # A monatomic gas conducts as its viscosity over its mass.
    x, rest, ratio = a.x, 1.0 - a.x, thin3 / thin4 * (mass_ratio if is_conductivity else 1.0)
    light = added3 + thin3 / (x + rest * _wilke_weight(ratio, mass_ratio))
    return x * light + rest * (added4 + thin4 / (rest + x * _wilke_weight(1.0 / ratio, 1.0 / mass_ratio)))


@compiled
def _superfluid_viscosity(fluid: Fluid, T: float, p: float, x: float) -> float:
    """When cold, the saturated dilute liquid's. When warm, a share of helium-4's at the same T/T_λ."""
    data = fluid.data.mixture_transport
    fits, ratios = data.fits, data.ratios
    if p <= data.highest_viscosity_Pa:
        for i in range(len(fits) if x >= data.leanest_saturated else 0):
            if T <= fits[i, 0]:
                return fits[i, 1] / T**2 + fits[i, 2] / T + fits[i, 3]
        for i in range(1, len(ratios) if T >= data.coldest_ratio_K else 0):
            if x <= ratios[i, 0]:
                share = (x - ratios[i - 1, 0]) / (ratios[i, 0] - ratios[i - 1, 0])
                helium4 = b_spline(fluid.data.superfluid.viscosity, T / lambda_ratio(fluid.tables.cold, x), 0.0)
                return helium4 * (ratios[i - 1, 1] + share * (ratios[i, 1] - ratios[i - 1, 1]))
    return missing(fluid.work, NO_MIXTURE_TRANSPORT_DATA)


@compiled
def mixture_transport(fluid: Fluid, a: Result, is_conductivity: bool) -> float:
    data, is_liquid = fluid.data, a.rho > LIQUID_DENSITY
    if a.is_split and (is_conductivity or a.x > _NEARLY_DILUTE * rough_sides(fluid.tables.cold, a.T, a.p)[0]):
        return missing(fluid.work, NEEDS_ONE_LIQUID)
    if not is_liquid and a.T < data.superfluid.coldest_gas_transport_K:
        return missing(fluid.work, NO_GAS_TRANSPORT_SO_COLD)
    if is_liquid and a.T < data.superfluid.lambda_point_K:
        is_superfluid = is_superfluid_mixture(fluid, a.T, a.p, a.x)
        if is_superfluid and not is_conductivity:
            return _superfluid_viscosity(fluid, a.T, a.p, a.x)
        if is_superfluid or a.T < fluid.tables.T_cold_K * (1.0 - _SLACK):
            return missing(fluid.work, NO_MIXTURE_TRANSPORT_DATA)
    if is_conductivity:
        return _mixed(fluid, data.helium3_transport.conductivity, data.helium4_transport.conductivity, a, True)
    return _mixed(fluid, data.helium3_transport.viscosity, data.helium4_transport.viscosity, a, False)
