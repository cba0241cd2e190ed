"""Viscosity, conductivity and surface tension."""

import math

from he3_backend._kernel.codes import (
    HELMHOLTZ,
    LANDAU,
    MIXTURE,
    NEEDS_SATURATION,
    NOT_IN_MODEL,
)
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.maths.series import b_spline
from he3_backend._kernel.models.helium3.surface import helium3_surface_tension
from he3_backend._kernel.models.helium4.transport import helium4_conductivity, helium4_viscosity
from he3_backend._kernel.models.mixture.transport import mixture_transport
from he3_backend._kernel.models.transport import correlated
from he3_backend._kernel.outputs.thermodynamic import cp
from he3_backend._kernel.records.fluid import Fluid
from he3_backend._kernel.records.model import Model
from he3_backend._kernel.records.state import Result, missing


@inlined
def _of_helium3(fluid: Fluid, terms: Model, a: Result) -> float:
    return correlated(terms, fluid.work, a.T, a.rho) if terms.density_count else missing(fluid.work, NOT_IN_MODEL)


@compiled
def viscosity(fluid: Fluid, a: Result) -> float:
    if math.isnan(a.viscosity):
        if fluid.kind == HELMHOLTZ:
            a.viscosity = _of_helium3(fluid, fluid.data.helium3_transport.viscosity, a)
        else:
            a.viscosity = helium4_viscosity(fluid, a) if fluid.kind == LANDAU else mixture_transport(fluid, a, False)
    return a.viscosity


@compiled
def conductivity(fluid: Fluid, a: Result) -> float:
    if math.isnan(a.conductivity):
        if fluid.kind == HELMHOLTZ:
            a.conductivity = _of_helium3(fluid, fluid.data.helium3_transport.conductivity, a)
        else:
            a.conductivity = (
                helium4_conductivity(fluid, a) if fluid.kind == LANDAU else mixture_transport(fluid, a, True)
            )
    return a.conductivity


@compiled
def prandtl_number(fluid: Fluid, a: Result) -> float:
    """cp η/λ."""
    return cp(fluid, a) / a.molar_mass * viscosity(fluid, a) / conductivity(fluid, a)


@compiled
def surface_tension(fluid: Fluid, a: Result) -> float:
    if fluid.kind == MIXTURE or (fluid.kind == HELMHOLTZ and fluid.data.helium3_surface.at_zero_N_m == 0.0):
        return missing(fluid.work, NOT_IN_MODEL)
    if a.Q < 0.0:
        return missing(fluid.work, NEEDS_SATURATION)
    if fluid.kind == LANDAU:
        return max(b_spline(fluid.data.superfluid.surface_tension, a.T, 0.0), 0.0)
    return helium3_surface_tension(fluid.data.helium3_surface, a.T)
