"""Viscosity, thermal conductivity and surface tension of the pure isotopes.

Each transport property is one sum of products f(density) g(temperature), packed as a Helmholtz energy is.
"""

import math
from collections.abc import Callable
from functools import cache
from itertools import product
from typing import Any

import numpy as np

from he3_backend._jit import INTEGER, EntryPoint, compiled, named
from he3_backend._models.definitions import pack_terms, read_definition, terms_of
from he3_backend._models.factors import POWER, factor_values
from he3_backend._models.layout import MODEL, MODEL_TYPE, RESULTS_TYPE, STATE_TYPE, WHOLE, Model, Records, Result, Work

QUANTITIES = ("viscosity", "conductivity")
PARTS = ("dilute_gas_terms", "density_terms", "fermi_liquid_terms")


@cache
def correlations_of(*files: str) -> Records:
    """Each fluid's viscosity, then each one's conductivity."""
    records = np.zeros(len(QUANTITIES) * len(files), MODEL)
    for record, (quantity, file) in zip(records, product(QUANTITIES, files), strict=True):
        definition = read_definition(file)
        record.T_reducing, record.rho_reducing = definition["T_reducing_K"], definition["rho_reducing_mol_m3"]
        parts = definition[quantity]
        pack_terms(
            record, [term for part in PARTS if part in parts for term in terms_of(parts, part)], parts["unit_SI"]
        )
    return records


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


def transport_entry(formula: Callable[..., float]) -> EntryPoint:
    """Evaluates formula(correlations, work, quantity, result) once for each state, in Pa s or W/(m K)."""

    def evaluate(correlations: Records, work: Records, quantity: int, results: Records) -> float:
        for i in range(results.shape[1]):
            a = results[WHOLE, i]
            a.value = a.conductivity if quantity else a.viscosity
            if not a.T > 0.0 or 0.0 < a.Q < 1.0:
                a.value = math.nan
            elif math.isnan(a.value):
                a.value = formula(correlations, work[0], quantity, a)
                a.viscosity, a.conductivity = (a.viscosity, a.value) if quantity else (a.value, a.conductivity)
        return results[WHOLE, 0].value

    types = (MODEL_TYPE, STATE_TYPE, INTEGER, RESULTS_TYPE)
    return EntryPoint(named(evaluate, f"evaluate{formula.__name__}"), "the transport properties", types)


@compiled
def _pure_transport(correlations: Records, work: Work, quantity: int, a: Result) -> float:
    dilute, added = transport_parts(correlations[quantity], work, a.T, a.rho)
    return dilute + added


pure_transport = transport_entry(_pure_transport)


def surface_tension(file: str, T: Any) -> Any:
    """An estimate, in N/m: level at T = 0, as a Fermi liquid is, and with the scaling exponent at T_c."""
    definition = read_definition(file)
    form, t = definition["surface_tension"], np.minimum(T / definition["T_reducing_K"], 1.0)
    return form["at_zero_N_m"] * (1 - t) ** form["exponent"] * (1 + form["exponent"] * t)
