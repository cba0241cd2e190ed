"""What Python asks of a mixture's liquid after a flash."""

import math
from typing import Any

from he3_backend._jit import MATRIX, VECTOR, compiled, entry_point
from he3_backend._models.gibbs import polynomial
from he3_backend._models.layout import RESULTS_TYPE, Floats, Records, Result
from he3_backend._models.liquid_helium4 import cold_helium4, helium4_lambda
from he3_backend._models.liquid_mixture import homogeneous_liquid
from he3_backend._models.mixture import compose
from he3_backend._models.phase import Phase, logarithms, of_fraction, of_logit, potentials
from he3_backend._solvers.mixture.gap import as_one, both_liquids, liquid, rough_sides
from he3_backend._solvers.mixture.tie_lines import MIXTURE_TYPES, Mixture
from he3_backend._solvers.shared.gibbs_results import third_order_adder
from he3_backend._solvers.shared.results import sides_at

# The sides are those of the gap at the liquid's T and p, be it in the gap or not.
DETAILS = (
    "helium3_potential",
    "helium4_potential",
    "osmotic_pressure",
    "osmotic_enthalpy",
    "x_dilute",
    "x_concentrated",
    "helium4_third_law_potential",  # CoolProp's zero of entropy would spoil a comparison between temperatures
    "helium3_fugacity_ratio",  # ln(f/x)
    "helium4_fugacity_ratio",
)
_PURPOSE = "the cold mixture's outputs"


@compiled
def _ln_fugacity(parts: Any, i: int, T: float, potential: float) -> float:
    R = parts.R[i]
    at_one_pascal = parts.ideal_energy[i] + T * (R * (1.0 - 2.5 * math.log(T) - math.log(R)) - parts.ideal_entropy[i])
    return (potential - at_one_pascal) / (R * T)


@entry_point(_PURPOSE, *MIXTURE_TYPES, VECTOR, VECTOR, VECTOR, MATRIX)
def liquid_details(
    tables: Records, blend: Records, model: Records, work: Records, T: Floats, p: Floats, x: Floats, table: Floats
) -> None:
    """A row for each of DETAILS, and a column for each liquid."""
    m = Mixture(tables[0], blend[0], model[0], work[0])
    cold = m.tables.cold
    for i in range(len(T)):
        m.work.gave_up = 0
        a, pure = liquid(m, T[i], p[i], of_fraction(x[i]), True), cold_helium4(cold.helium4, T[i], p[i])
        table[0, i], table[1, i] = helium3, helium4 = potentials(a)
        table[2, i] = (pure.value + cold.helium4.energy_zero - a.T * cold.helium4.entropy_zero - helium4) / pure.p
        table[3, i] = helium3 + a.T * (a.s - a.c.rest * cold.helium4.entropy_zero) / a.c.x
        table[4, i] = table[5, i] = math.nan
        table[6, i] = helium4 + a.T * cold.helium4.entropy_zero
        ln_x, ln_rest = logarithms(a.c)
        table[7, i] = _ln_fugacity(m.tables.parts, 0, a.T, helium3) - ln_x
        table[8, i] = _ln_fugacity(m.tables.parts, 1, a.T, helium4) - ln_rest
        dilute_x, rich_logit = rough_sides(cold, a.T, a.p)
        if dilute_x > 0.0:
            dilute, rich = both_liquids(m, a.T, a.p, dilute_x, rich_logit)
            table[4, i], table[5, i] = dilute.c.x, rich.c.x
        for k in range(len(DETAILS) if m.work.gave_up else 0):
            table[k, i] = math.nan
    compose(m.tables.parts, m.model, m.blend.z)


@compiled
def _same_mixture(m: Mixture, a: Result, T: float, p: float) -> Phase:
    """On the same side of the lambda line and of the gap as `a`, so that no difference spans a kink."""
    cold, c = m.tables.cold, of_logit(a.logit)
    if a.is_split:
        dilute_x, rich_logit = rough_sides(cold, T, p)
        dilute, rich = both_liquids(m, T, p, dilute_x, rich_logit)
        return as_one(dilute, rich, c)
    T_lambda = helium4_lambda(cold.helium4, a.p) * math.exp(polynomial(cold.ln_lambda_ratio, c.x)[0])
    return homogeneous_liquid(m.tables, m.model, m.work, T, p, c, math.copysign(1.0, T_lambda - a.T), False)


_add_third_order = third_order_adder(_same_mixture)


@entry_point(_PURPOSE, *MIXTURE_TYPES, RESULTS_TYPE)
def add_third_order(tables: Records, blend: Records, model: Records, work: Records, results: Records) -> None:
    m = Mixture(tables[0], blend[0], model[0], work[0])
    for i in range(results.shape[1]):
        _add_third_order(m, sides_at(results, i))
    compose(m.tables.parts, m.model, m.blend.z)
