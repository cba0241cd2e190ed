"""Helium-4 as two fluids: the share of each, the wave in which they move apart, and the heat that they carry."""

import math

from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.series import b_spline
from he3_backend._kernel.models.helium4.liquid import cold_helium4, helium4_lambda, pressure_variable
from he3_backend._kernel.records.fluid import Fluid

_ON_THE_LINE = 1e-9  # of T/T_λ; closer than this there is no superfluid


@compiled
def held_lambda_temperature(fluid: Fluid, p: float) -> float:
    """Pure helium-4's; beyond the line's end on the melting curve, that of its end."""
    return helium4_lambda(fluid.helium4, min(p, fluid.data.superfluid.last_lambda_Pa))


@compiled
def superfluid_odds(fluid: Fluid, T: float, p: float) -> float:
    """ρs/ρn of the pure liquid; 0 above the lambda line.

    With θ = T/T_λ, ρn/ρs goes as θ s when cold and as (1 - θ)^-0.67 at the line. A spline corrects their product.
    """
    superfluid, theta = fluid.data.superfluid, T / held_lambda_temperature(fluid, p)
    if not theta < 1.0 - _ON_THE_LINE:
        return 0.0
    entropy, distance = -cold_helium4(fluid.helium4, T, p).T, 1.0 - theta
    correction = b_spline(superfluid.normal_fraction, math.sqrt(distance), pressure_variable(p)[0])
    return math.exp(-correction) / (theta * entropy / distance**superfluid.superfluid_density_exponent)


@compiled
def landau_second_sound(fluid: Fluid, T: float, p: float, odds: float) -> float:
    """Landau's formula: the square of the speed is (ρs/ρn) T s²/cp, per unit mass."""
    g = cold_helium4(fluid.helium4, T, p)
    return math.sqrt(odds * g.T**2 / (-g.TT * fluid.data.helium4.molar_mass))


@compiled
def van_sciver_function(fluid: Fluid, T: float, p: float, rho_mass: float) -> float:
    """An estimate, in W³/(m⁵ K), for the turbulent superfluid: ρ² s_λ⁴ T_λ³/A_λ [θ^5.7 (1 - θ^5.7)]³."""
    superfluid, T_lambda = fluid.data.superfluid, helium4_lambda(fluid.helium4, p)
    share = (T / T_lambda) ** superfluid.entropy_exponent
    at_lambda = rho_mass**2 * superfluid.lambda_entropy_J_kg_K**4 * T_lambda**3 / superfluid.mutual_friction_m_s_kg
    return at_lambda * (share * (1.0 - share)) ** 3
