"""Viscosity, thermal conductivity and surface tension of the pure isotopes.

Each transport property is one sum of products f(density) g(temperature), so the Helmholtz kernel evaluates it.
"""

from functools import cache
from typing import Any

import numpy as np

from he3_backend._jit import FLOAT, compiled, entry_point
from he3_backend._models.definitions import pack_terms, read_definition, terms_of
from he3_backend._models.factors import POWER
from he3_backend._models.helmholtz import residual, residual_jet, set_isotherm
from he3_backend._models.layout import MODEL, MODEL_TYPE, STATE_TYPE, Model, Records, Work

PARTS = ("dilute_gas_terms", "density_terms", "fermi_liquid_terms")


@cache
def correlation(file: str, quantity: str) -> Records:
    definition, record = read_definition(file), np.zeros(1, MODEL)
    record["T_reducing"], record["rho_reducing"] = (definition["T_reducing_K"], definition["rho_reducing_mol_m3"])
    terms = [term for part in PARTS if part in definition[quantity] for term in terms_of(definition[quantity], part)]
    pack_terms(record[0], terms, definition[quantity]["unit_SI"])
    return record


@compiled
def dilute_gas(terms: Model, work: Work, T: float) -> float:
    """The value at zero density. It leaves the isotherm set."""
    set_isotherm(terms, work, T)
    total = 0.0
    for i in range(terms.density_count):
        if terms.density_factors[i, POWER] == 0.0:
            total += work.isotherm_sums[i, 0]
    return total


@entry_point("the transport properties", MODEL_TYPE, STATE_TYPE, FLOAT, FLOAT)
def _sum_at(terms: Records, work: Records, T: float, rho: float) -> float:
    set_isotherm(terms[0], work[0], T)
    return residual(terms[0], work[0], rho).value


def transport_property(file: str, quantity: str, work: Records, T: Any, rho: Any) -> Any:
    """Viscosity in Pa s or conductivity in W/(m K), at two floats or two flat arrays."""
    if isinstance(T, float):
        return _sum_at.call(correlation(file, quantity), work, T, rho)
    return residual_jet(correlation(file, quantity), work, T, rho).value


def surface_tension(file: str, T: Any) -> Any:
    """An estimate, in N/m: level at T = 0, as a Fermi liquid is, and with the scaling exponent at T_c."""
    definition = read_definition(file)
    form, t = definition["surface_tension"], np.minimum(T / definition["T_reducing_K"], 1.0)
    return form["at_zero_N_m"] * (1 - t) ** form["exponent"] * (1 + form["exponent"] * t)
