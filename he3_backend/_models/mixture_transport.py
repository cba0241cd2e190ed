"""Estimates of the mixture's viscosity and conductivity from those of the pure isotopes.

The dilute gases mix by Wilke's rule, J. Chem. Phys. 18, 517 (1950), which Mason and Saxena, Phys. Fluids 1,
361 (1958), carried over to conductivity. What density adds is averaged by mole fraction, each isotope
taken at the mixture's own temperature and molar density: their atoms are the same size.

That suits a normal liquid alone, so below the correlations' `T_min` a liquid gives NaN, for the caller to look at.
"""

import math

from he3_backend._jit import compiled
from he3_backend._models.definitions import read_definition
from he3_backend._models.layout import Records, Result, Work
from he3_backend._models.transport import transport_entry, transport_parts

COLDEST_GAS_K = 0.1  # where the ab initio values start
_LIQUID_DENSITY = 1e4
_MASS_RATIO = read_definition("helium3")["molar_mass_kg_mol"] / read_definition("helium4")["molar_mass_kg_mol"]


@compiled
def _wilke_weight(ratio: float, mass_ratio: float) -> float:
    """`ratio` is that of the viscosities."""
    return (1.0 + math.sqrt(ratio / math.sqrt(mass_ratio))) ** 2 / math.sqrt(8.0 * (1.0 + mass_ratio))


@compiled
def _mixture_transport(correlations: Records, work: Work, quantity: int, a: Result) -> float:
    if a.T < correlations[0].T_min and (a.rho > _LIQUID_DENSITY or a.T < COLDEST_GAS_K):
        return math.nan
    thin3, added3 = transport_parts(correlations[2 * quantity], work, a.T, a.rho)
    thin4, added4 = transport_parts(correlations[2 * quantity + 1], work, a.T, a.rho)
    # A monatomic gas conducts as its viscosity over its mass.
    x, rest, ratio = a.x, 1.0 - a.x, thin3 / thin4 * (_MASS_RATIO if quantity else 1.0)
    light = added3 + thin3 / (x + rest * _wilke_weight(ratio, _MASS_RATIO))
    return x * light + rest * (added4 + thin4 / (rest + x * _wilke_weight(1.0 / ratio, 1.0 / _MASS_RATIO)))


mixture_transport = transport_entry(_mixture_transport)
