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
def _cold_liquid_viscosity(fluid: Fluid, T: float, p: float, rho: float) -> float:
    """The saturated liquid's measured one at the same T/T_λ, raised by pressure as the normal liquid's is."""
    superfluid, normal, work = fluid.data.superfluid, fluid.data.helium4_transport.viscosity, fluid.work
    is_compressed = T < superfluid.compressed_viscosity_from_K and p > superfluid.highest_cold_viscosity_Pa
    if is_compressed or T < superfluid.coldest_viscosity_K * (1.0 - _SLACK):
        return missing(work, NO_HELIUM4_VISCOSITY_DATA)
    T_lambda, rho_free = superfluid.lambda_point_K, 1.0 / cold_helium4(fluid.helium4, T, 0.0).p
    same = min(T * T_lambda / held_lambda_temperature(fluid, p), superfluid.warmest_measured_viscosity_K)
    saturated = b_spline(superfluid.viscosity, same, 0.0)
    return saturated * correlated(normal, work, T_lambda, rho) / correlated(normal, work, T_lambda, rho_free)


@compiled
def helium4_viscosity(fluid: Fluid, a: Result) -> float:
    """In the superfluid, that of its normal part."""
    superfluid, is_liquid = fluid.data.superfluid, is_cold_helium4_liquid(fluid, a)
    if not is_liquid and a.T < superfluid.coldest_gas_transport_K:
        return missing(fluid.work, NO_GAS_TRANSPORT_SO_COLD)
    warm = correlated(fluid.data.helium4_transport.viscosity, fluid.work, a.T, a.rho)
    if not is_liquid:
        return warm
    cold, start = _cold_liquid_viscosity(fluid, a.T, a.p, a.rho), superfluid.viscosity_handover_K
    share = max((a.T - start) / (HANDOVER_END_K - start), 0.0)
    return cold + share**2 * (3.0 - 2.0 * share) * (warm - cold) if share > 0.0 else cold


@compiled
def helium4_conductivity(fluid: Fluid, a: Result) -> float:
    if is_cold_helium4_liquid(fluid, a) and superfluid_odds(fluid, a.T, a.p) > 0.0:
        return missing(fluid.work, NO_CONDUCTION)
    if a.T < fluid.data.superfluid.coldest_gas_transport_K:
        return missing(fluid.work, NO_GAS_TRANSPORT_SO_COLD)
    return correlated(fluid.data.helium4_transport.conductivity, fluid.work, a.T, a.rho)
