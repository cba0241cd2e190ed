"""Where the liquid mixture is superfluid: below the lambda line, which ends at the tricritical point."""

import math
from typing import Any

from he3_backend._kernel.forms import GAP_TOP_PA, SERIES_PRESSURE_SCALE
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.series import chebyshev, polynomial, stretched
from he3_backend._kernel.models.helium4.superfluid import held_lambda_temperature
from he3_backend._kernel.records.fluid import Fluid

LIQUID_DENSITY = 2e4  # mol/m³; below that of any cold liquid


@compiled
def tricritical_point(cold: Any, p: float) -> tuple[float, float]:
    """Its T and x."""
    q = stretched(min(max(p, 0.0), GAP_TOP_PA), SERIES_PRESSURE_SCALE, GAP_TOP_PA)[0]
    return chebyshev(cold.tricritical_T, q)[0], chebyshev(cold.tricritical_x, q)[0]


@compiled
def lambda_ratio(cold: Any, x: float) -> float:
    """The lambda temperature over pure helium-4's. Beyond the tricritical point it only continues into the gap."""
    return math.exp(polynomial(cold.ln_lambda_ratio, x)[0])


@compiled
def lambda_line(fluid: Fluid, p: float, x: float) -> float:
    """Its temperature; NaN beyond its ends, and beyond the model's limits."""
    tables = fluid.tables
    T = held_lambda_temperature(fluid, p) * lambda_ratio(tables.cold, x)
    is_on_it = p <= fluid.data.superfluid.last_lambda_Pa and x <= tricritical_point(tables.cold, p)[1]
    return T if is_on_it and (T >= tables.T_cold_K or p <= tables.p_cold_Pa) else math.nan


@compiled
def is_superfluid_mixture(fluid: Fluid, T: float, p: float, x: float) -> bool:
    """Of one liquid."""
    cold = fluid.tables.cold
    return T < held_lambda_temperature(fluid, p) * lambda_ratio(cold, x) and x <= tricritical_point(cold, p)[1]
