"""Published transport data for helium-3, and the estimate that stands in where there are none."""

import numpy as np
from numpy.polynomial.polynomial import polyval, polyval2d

from he3_backend import PropsSI
from he3_backend._backends.packing.helmholtz import pack_equation
from he3_backend._definitions import read_definition
from he3_backend._kernel.records.model import Floats
from tools.fitting.shared import literature as lit
from tools.fitting.shared.equations import melting_pressure
from tools.fitting.shared.files import read_json, read_table
from tools.fitting.shared.plain_solver import density
from tools.fitting.shared.surface import grid

_HELIUM4 = pack_equation(read_definition("helium4"))
_ERG = 1e-5  # erg/(s cm K) in W/(m K)
_MASS_RATIO = lit.MOLAR_MASS / 4.002602e-3
_CRITICAL_OFFSET = 5.1953 - lit.T_CRITICAL

States = tuple[Floats, Floats, Floats, Floats]  # T, p in bar, density, and the property


def dilute_gas(quantity: str, isotope: int = 3) -> tuple[Floats, Floats]:
    table = read_table("dilute_gas_transport_abinitio_derived")
    return table["T_K"], table[f"eta{isotope}_Pa_s" if quantity == "viscosity" else f"lambda{isotope}_W_m_K"]


def liquid_density(T: Floats, bar: Floats) -> Floats:
    """Zero pressure means the saturated liquid."""
    return np.asarray(
        PropsSI("Dmolar", "T", T, "P|liquid", np.maximum(1e5 * bar, PropsSI("P", "T", T, "Q", 0, "He3")), "He3")
    )


def _states(T: Floats, bar: Floats) -> tuple[Floats, Floats, Floats]:
    """Less the solid ones."""
    rho = liquid_density(T, bar)
    return T[np.isfinite(rho)], bar[np.isfinite(rho)], rho[np.isfinite(rho)]


def dyugaev(quantity: str, temperatures: Floats) -> States:
    """On his five isobars."""
    table = read_table("he3_liquid_transport_dyugaev1985_parameters")
    T, bar, rho = _states(np.tile(temperatures, len(table)), np.repeat(table["p_bar"], len(temperatures)))
    row = table[np.searchsorted(table["p_bar"], bar)]
    if quantity == "viscosity":
        return T, bar, rho, 1e-7 * row["eta0_microP"] * polyval(row["T_eta_K"] / T, [1, 1.41, 1])
    return T, bar, rho, _ERG * row["K0_erg_s_cm_K"] * (row["T_K_K"] / T + T / row["T_K_K"] + row["D_K0"])


def greywall_conductivity(count: int) -> States:
    """From 7 mK to where his isobars end: 0.5 K at 0 bar, 1 K at 30 bar."""
    fit, isobars = read_json("he3_liquid_conductivity")["Greywall1984"], np.linspace(0, 30, 7)
    temperatures = np.geomspace(0.007, np.interp(isobars, [0, 10, 20, 30], [0.5, 0.6, 0.8, 1.0]), count)
    T, bar, rho = _states(temperatures.ravel(), np.tile(isobars, count))
    V = 1e6 / rho
    cold = 1 / (T * sum(T**i / polyval(V, row) for i, row in enumerate(fit["a"])))
    return T, bar, rho, _ERG * np.where(T < 0.05, cold, polyval2d(T, V, fit["b"]) / T**2)


def kerrisk_keller(count: int) -> States:
    T, bar, rho = _states(np.repeat(np.linspace(1.5, 3.3, count), 7), np.tile(np.linspace(0, 30, 7), count))
    return T, bar, rho, _ERG * (185.01 + 655.01 * T - 62.602 * T**2 - 0.22759 * bar**2 + 8.2703 * bar * T)


def helium4_density_part(quantity: str, T: Floats, rho: Floats) -> Floats:
    """What density adds in CoolProp: Arp, McCarty and Friend's viscosity, or Hands and Arp's conductivity."""
    return lit.helium4(quantity, T, "Dmolar", rho) - lit.helium4(quantity, T, "Dmolar", np.full_like(rho, 1e-6))


def helium4_states(quantity: str, temperatures: Floats, count: int) -> tuple[Floats, Floats]:
    """Single phases to 20 MPa or melting, less those where CoolProp's conductivity has its critical spikes."""
    T, share = grid(temperatures, np.linspace(0.01, 1, count))
    highest = np.minimum(melting_pressure(_HELIUM4, T), 20e6)
    rho = share * density(_HELIUM4, T, highest, np.minimum(45e3, highest / (lit.R * T)))
    kept = lit.helium4("Q", T, "Dmolar", rho) == -1
    if quantity == "conductivity":
        kept &= ~((T < 12) & (rho > 6e3) & (rho < 28e3))
    return T[kept], rho[kept]


def density_part_from_helium4(quantity: str, T: Floats, rho: Floats) -> Floats:
    """An estimate by corresponding states: the same molar density, and the same distance from the critical temperature.

    That is exact for hot gas, where the isotopes differ in mass alone.
    """
    excess = helium4_density_part(quantity, T + _CRITICAL_OFFSET, rho)
    return excess * _MASS_RATIO ** (0.5 if quantity == "viscosity" else -0.5)
