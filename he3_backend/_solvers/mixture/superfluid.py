"""Where the mixture is superfluid, or would condense to a superfluid liquid."""

import math

from he3_backend._jit import compiled
from he3_backend._solvers.mixture.tie_lines import Mixture
from he3_backend._solvers.shared.bounds import LIMIT_SLACK

_LINE_ENDS_PA = 1e6


@compiled
def saturated_lambda_temperature(m: Mixture, x: float) -> float:
    c = m.tables.lambda_T[0]
    return float(c[0] + x * (c[1] + x * c[2])) * (1.0 - LIMIT_SLACK)


@compiled
def lambda_temperature(m: Mixture, p: float) -> float:
    """Of the blend as a liquid. The line falls with pressure; beyond its data it is held, to be safe."""
    return saturated_lambda_temperature(m, m.blend.z) - float(m.blend.lambda_drop) * min(p / _LINE_ENDS_PA, 1.0)


@compiled
def cold_dew_pressure(m: Mixture, T: float) -> float:
    """Raoult's law, where the tie lines do not reach. The liquid is less than ideal, so this errs low."""
    c, z = m.tables.cold_vapour_pressure, m.blend.z
    p3 = math.exp(c[0, 0] + c[0, 1] / T + c[0, 2] * math.log(T))
    p4 = math.exp(c[1, 0] + c[1, 1] / T + c[1, 2] * math.log(T))
    return float(1.0 / (z / p3 + (1.0 - z) / p4))


@compiled
def would_condense(m: Mixture, T: float, p: float) -> bool:
    """For a gas that the tie lines leave outside the envelope."""
    return bool(T < m.blend.coldest[1, 0]) and p > cold_dew_pressure(m, T) * (1.0 + LIMIT_SLACK)
