"""The static dielectric constant of either isotope, or of any mixture of them."""

from typing import Any

from he3_backend._kernel.marks import compiled


@compiled
def clausius_mossotti(polarizability: Any, rho: float) -> float:
    """(ε - 1)/(ε + 2) = A ρ, where the molar polarizability A falls slightly as atoms crowd."""
    fall = (polarizability.gas_m3_mol - polarizability.liquid_m3_mol) / polarizability.liquid_density_mol_m3
    filled = (polarizability.gas_m3_mol - fall * rho) * rho
    return (1.0 + 2.0 * filled) / (1.0 - filled)
