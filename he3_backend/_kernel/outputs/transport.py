"""Viscosity, conductivity, surface tension, and what a superfluid alone has."""

import math

from he3_backend._kernel.codes import (
    HELMHOLTZ,
    LANDAU,
    MIXTURE,
    NEEDS_SATURATION,
    NEEDS_SUPERFLUID,
    NO_HEAT_TRANSPORT_DATA,
    NOT_IN_MODEL,
    OFF_THE_LAMBDA_LINE,
)
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.maths.series import b_spline
from he3_backend._kernel.models.helium3.surface import helium3_surface_tension
from he3_backend._kernel.models.helium4.liquid import helium4_lambda
from he3_backend._kernel.models.helium4.superfluid import landau_second_sound, superfluid_odds, van_sciver_function
from he3_backend._kernel.models.helium4.transport import helium4_conductivity, helium4_viscosity, is_cold_helium4_liquid
from he3_backend._kernel.models.mixture.lambda_line import lambda_line
from he3_backend._kernel.models.mixture.transport import mixture_transport
from he3_backend._kernel.models.transport import correlated
from he3_backend._kernel.outputs.thermodynamic import cp
from he3_backend._kernel.records.fluid import Fluid
from he3_backend._kernel.records.model import Model
from he3_backend._kernel.records.state import Result, missing

_SLACK = 1e-9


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


@compiled
def lambda_temperature(fluid: Fluid, a: Result) -> float:
    if fluid.kind == HELMHOLTZ:
        return missing(fluid.work, NOT_IN_MODEL)
    T = lambda_line(fluid, a.p, a.x) if fluid.kind == MIXTURE else helium4_lambda(fluid.helium4, a.p)
    return T if T > 0.0 and a.p <= fluid.data.superfluid.last_lambda_Pa else missing(fluid.work, OFF_THE_LAMBDA_LINE)


@compiled
def _odds(fluid: Fluid, a: Result) -> float:
    """ρs/ρn."""
    if fluid.kind != LANDAU:
        return missing(fluid.work, NOT_IN_MODEL)
    return superfluid_odds(fluid, a.T, a.p) if is_cold_helium4_liquid(fluid, a) else 0.0


@compiled
def superfluid_fraction(fluid: Fluid, a: Result) -> float:
    odds = _odds(fluid, a)
    return odds / (1.0 + odds)


@compiled
def second_sound(fluid: Fluid, a: Result) -> float:
    odds = _odds(fluid, a)
    if odds > 0.0:
        return landau_second_sound(fluid, a.T, a.p, odds)
    return missing(fluid.work, NEEDS_SUPERFLUID) if odds == 0.0 else odds


@compiled
def heat_conductivity_function(fluid: Fluid, a: Result) -> float:
    limits, odds = fluid.data.superfluid, _odds(fluid, a)
    if math.isnan(odds):
        return odds
    if odds == 0.0 or a.T < limits.coldest_heat_transport_K * (1.0 - _SLACK) or a.p > limits.highest_heat_transport_Pa:
        return missing(fluid.work, NO_HEAT_TRANSPORT_DATA)
    return van_sciver_function(fluid, a.T, a.p, a.rho_mass)
