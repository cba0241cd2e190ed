"""Estimates of the mixture's viscosity and conductivity from those of helium-3 and helium-4.

The dilute gases mix by Wilke's rule, J. Chem. Phys. 18, 517 (1950), which Mason and Saxena, Phys. Fluids 1,
361 (1958), carried over to conductivity. What density adds is averaged by mole fraction, each fluid
taken at the mixture's reduced density and temperature.
"""

import math
from collections.abc import Callable

from he3_backend._models.layout import Records
from he3_backend._models.mixture import MixtureEquation
from he3_backend._models.transport import transport_property

_HELIUM3 = "helium3_transport"
_DILUTE = 1e-12  # mol/m³
_COLD_GAS_EXPONENT = 0.82  # of both properties of helium-4 gas, ab initio, between 1.5 and 2.2 K
LOWEST_HELIUM4_K = 2.1768

Helium4 = Callable[[str, float, float], float]  # a quantity at T and rho


def _wilke(
    values: tuple[float, float], viscosities: tuple[float, float], masses: tuple[float, float], x: float
) -> float:
    def weight(i: int, j: int) -> float:
        ratio = math.sqrt(viscosities[i] / viscosities[j]) * (masses[j] / masses[i]) ** 0.25
        return float((1 + ratio) ** 2 / math.sqrt(8 * (1 + masses[i] / masses[j])))

    return x * values[0] / (x + (1 - x) * weight(0, 1)) + (1 - x) * values[1] / (1 - x + x * weight(1, 0))


def mixture_transport(
    helium4: Helium4, quantity: str, equation: MixtureEquation, x: float, work: Records, T: float, rho: float
) -> float:
    def dilute(name: str) -> tuple[float, float]:
        colder = min(T / LOWEST_HELIUM4_K, 1) ** _COLD_GAS_EXPONENT
        return transport_property(_HELIUM3, name, work, T, _DILUTE), colder * helium4(name, T, _DILUTE)

    def density_part(pure: float) -> float:
        (T_r, v_r, _, _), (T_pure, v_pure, _, _) = equation.reducing(x), equation.reducing(pure)
        T_like = float(T * T_pure / T_r)
        dense, thin = (
            transport_property(_HELIUM3, quantity, work, T_like, density)
            if pure
            else helium4(quantity, T_like, density)
            for density in (float(rho * v_r / v_pure), _DILUTE)
        )
        return float(dense - thin)

    masses = equation.average("molar_mass", 1), equation.average("molar_mass", 0)
    try:
        return (
            _wilke(dilute(quantity), dilute("viscosity"), masses, x) + x * density_part(1) + (1 - x) * density_part(0)
        )
    except ValueError:  # helium-4 has no value there
        return math.nan
