"""The residual Helmholtz energy: a Debye term plus a sum of products f(density) g(temperature)."""

import numpy as np

from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.helmholtz_jet import Jet, add_product
from he3_backend._kernel.models.factors import evaluate_factors
from he3_backend._kernel.models.helium3.debye import debye_residual
from he3_backend._kernel.records.model import Model
from he3_backend._kernel.records.state import Work


@compiled
def set_isotherm(model: Model, work: Work, T: float) -> None:
    """Sum the temperature side of each density factor, so that density iterations reuse it."""
    work.isotherm_T = T
    g = work.factor_values
    evaluate_factors(model.temperature_factors, model.plain_count, model.temperature_count, T / model.T_reducing, g)
    first = np.uint64(0)  # unsigned indices spare the test for counting from the end
    for i in range(model.density_count):
        g0, g1, g2, g3 = 0.0, 0.0, 0.0, 0.0
        end = model.term_ends[i]
        for term in range(first, end):
            j, c = model.term_temperature_factor[term], model.term_coefficient[term]
            g0 += c * g[0, j]
            g1 += c * g[1, j]
            g2 += c * g[2, j]
            g3 += c * g[3, j]
        first = end
        work.isotherm_sums[0, i] = g0
        work.isotherm_sums[1, i] = g1
        work.isotherm_sums[2, i] = g2
        work.isotherm_sums[3, i] = g3


@compiled
def residual(model: Model, work: Work, rho: float) -> Jet:
    """The residual Helmholtz energy in J/mol, on the isotherm that was set last."""
    delta = rho / model.rho_reducing
    total = Jet(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    if model.debye_scale != 0.0:
        total = debye_residual(model, delta, work.isotherm_T / model.T_reducing)
    f, g = work.factor_values, work.isotherm_sums
    evaluate_factors(model.density_factors, 0, model.density_count, delta, f)
    for i in range(model.density_count):
        total = add_product(total, (f[0, i], f[1, i], f[2, i], f[3, i]), (g[0, i], g[1, i], g[2, i], g[3, i]))
    return total
