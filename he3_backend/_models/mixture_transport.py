"""Estimates of the mixture's viscosity and conductivity from those of the pure isotopes.

The dilute gases mix by Wilke's rule, J. Chem. Phys. 18, 517 (1950), which Mason and Saxena, Phys. Fluids 1,
361 (1958), carried over to conductivity. What density adds is averaged by mole fraction, each isotope
taken at the mixture's own temperature and molar density: their atoms are the same size.
"""

import math
from functools import cache

import numpy as np

from he3_backend._jit import FLOAT, INTEGER, VECTOR, compiled, entry_point
from he3_backend._models.definitions import read_definition
from he3_backend._models.helmholtz import residual
from he3_backend._models.layout import MODEL_TYPE, STATE_TYPE, Floats, Records, Work
from he3_backend._models.transport import correlation, dilute_gas

QUANTITIES = ("viscosity", "conductivity")


@cache
def pack_correlations(components: tuple[str, ...]) -> Records:
    """Both isotopes' viscosity, then their conductivity."""
    definitions = [read_definition(name) for name in components]
    records = np.concatenate([correlation(d["transport"], quantity) for quantity in QUANTITIES for d in definitions])
    records["molar_mass"] = [definition["molar_mass_kg_mol"] for definition in definitions] * len(QUANTITIES)
    return records.view(correlation(definitions[0]["transport"], QUANTITIES[0]).dtype)


@compiled
def _wilke_weight(viscosity_ratio: float, mass_ratio: float) -> float:
    return (1.0 + math.sqrt(viscosity_ratio / math.sqrt(mass_ratio))) ** 2 / math.sqrt(8.0 * (1.0 + mass_ratio))


@compiled
def mixture_transport(correlations: Records, work: Work, quantity: int, x: float, T: float, rho: float) -> float:
    light, heavy = correlations[2 * quantity], correlations[2 * quantity + 1]
    thin3 = dilute_gas(light, work, T)
    added3 = residual(light, work, rho).value - thin3
    thin4 = dilute_gas(heavy, work, T)
    added4 = residual(heavy, work, rho).value - thin4
    ratio = dilute_gas(correlations[0], work, T) / dilute_gas(correlations[1], work, T) if quantity else thin3 / thin4
    masses, rest = light.molar_mass / heavy.molar_mass, 1.0 - x
    return x * (added3 + thin3 / (x + rest * _wilke_weight(ratio, masses))) + rest * (
        added4 + thin4 / (rest + x * _wilke_weight(1.0 / ratio, 1.0 / masses))
    )


@entry_point("the mixture's transport", MODEL_TYPE, STATE_TYPE, INTEGER, FLOAT, VECTOR, VECTOR, VECTOR, nogil=True)
def mixture_transport_over(
    correlations: Records, work: Records, quantity: int, x: float, T: Floats, rho: Floats, values: Floats
) -> None:
    for i in range(len(T)):
        values[i] = mixture_transport(correlations, work[0], quantity, x, T[i], rho[i])
