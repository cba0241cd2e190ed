"""The correlations of viscosity and thermal conductivity.

Each is one sum of products f(density) g(temperature), packed as a Helmholtz energy is.
"""

import numpy as np

from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.models.factors import POWER, factor_values
from he3_backend._kernel.records.model import Model
from he3_backend._kernel.records.state import Work


@compiled
def transport_parts(terms: Model, work: Work, T: float, rho: float) -> tuple[float, float]:
    """The dilute gas's value, and what density adds."""
    g, f = work.factor_values, work.isotherm_sums
    factor_values(terms.temperature_factors, terms.plain_count, terms.temperature_count, T / terms.T_reducing, g)
    factor_values(terms.density_factors, 0, terms.density_count, rho / terms.rho_reducing, f)
    dilute, added, first = 0.0, 0.0, np.uint64(0)
    for i in range(terms.density_count):
        total = 0.0
        for term in range(first, terms.term_ends[i]):
            total += terms.term_coefficient[term] * g[0, terms.term_temperature_factor[term]]
        first = terms.term_ends[i]
        if terms.density_factors[POWER, i] == 0.0:
            dilute += total * f[0, i]
        else:
            added += total * f[0, i]
    return dilute, added


@inlined
def correlated(terms: Model, work: Work, T: float, rho: float) -> float:
    dilute, added = transport_parts(terms, work, T, rho)
    return dilute + added
