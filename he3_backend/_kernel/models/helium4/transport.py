"""The viscosity and conductivity of helium-4. Away from the cold liquid they are the plain correlations."""

from he3_backend._kernel.codes import NO_CONDUCTION, NO_GAS_TRANSPORT_SO_COLD, NO_HELIUM4_VISCOSITY_DATA
from he3_backend._kernel.forms import HANDOVER_END_K
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.series import b_spline
from he3_backend._kernel.models.helium4.liquid import cold_helium4
from he3_backend._kernel.models.helium4.superfluid import held_lambda_temperature, superfluid_odds
from he3_backend._kernel.models.transport import correlated
from he3_backend._kernel.records.fluid import Fluid
from he3_backend._kernel.records.state import Result, missing

_SLACK = 1e-9


@compiled
def is_cold_helium4_liquid(fluid: Fluid, a: Result) -> bool:
    return a.T < HANDOVER_END_K and a.rho > fluid.data.helium4.rho_critical


@compiled
def has_cold_viscosity(fluid: Fluid, T: float, p: float) -> bool:
    limits = fluid.data.superfluid
    is_compressed = T < limits.compressed_viscosity_from_K and p > limits.highest_cold_viscosity_Pa
    return not is_compressed and T >= limits.coldest_viscosity_K * (1.0 - _SLACK)


@compiled
def as_if_saturated(fluid: Fluid, T: float, p: float) -> float:
    """The temperature at which the saturated liquid has the same T/T_λ, up to the end of its measured viscosity."""
    superfluid = fluid.data.superfluid
    same = T * superfluid.lambda_point_K / held_lambda_temperature(fluid, p)
    return min(same, superfluid.warmest_measured_viscosity_K)


@compiled
def compressed_viscosity(fluid: Fluid, saturated: float, T: float, rho: float) -> float:
    """The saturated liquid's, raised by density as the normal liquid's is. By 3 K it has become the correlation."""
    superfluid, normal, work = fluid.data.superfluid, fluid.data.helium4_transport.viscosity, fluid.work
    T_lambda, start = superfluid.lambda_point_K, superfluid.viscosity_handover_K
    rho_free = 1.0 / cold_helium4(fluid.helium4, T, 0.0).p
    cold = saturated * correlated(normal, work, T_lambda, rho) / correlated(normal, work, T_lambda, rho_free)
    share = (T - start) / (HANDOVER_END_K - start)
    return cold + share**2 * (3.0 - 2.0 * share) * (correlated(normal, work, T, rho) - cold) if share > 0.0 else cold


@compiled
def helium4_viscosity(fluid: Fluid, a: Result, rho: float) -> float:
    """In the superfluid, that of its normal part. `rho` is the density that the correlation is given."""
    superfluid = fluid.data.superfluid
    if is_cold_helium4_liquid(fluid, a):
        if not has_cold_viscosity(fluid, a.T, a.p):
            return missing(fluid.work, NO_HELIUM4_VISCOSITY_DATA)
        saturated = b_spline(superfluid.viscosity, as_if_saturated(fluid, a.T, a.p), 0.0)
        return compressed_viscosity(fluid, saturated, a.T, a.rho)
    if a.T < superfluid.coldest_gas_transport_K:
        return missing(fluid.work, NO_GAS_TRANSPORT_SO_COLD)
    return correlated(fluid.data.helium4_transport.viscosity, fluid.work, a.T, rho)


@compiled
def helium4_conductivity(fluid: Fluid, a: Result, rho: float) -> float:
    if is_cold_helium4_liquid(fluid, a) and superfluid_odds(fluid, a.T, a.p) > 0.0:
        return missing(fluid.work, NO_CONDUCTION)
    if a.T < fluid.data.superfluid.coldest_gas_transport_K:
        return missing(fluid.work, NO_GAS_TRANSPORT_SO_COLD)
    return correlated(fluid.data.helium4_transport.conductivity, fluid.work, a.T, rho)
