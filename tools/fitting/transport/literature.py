"""Published transport data for helium-3, and the estimate that stands in where there are none."""

import numpy as np
from numpy.polynomial.polynomial import polyval, polyval2d
from scipy import constants
from scipy.interpolate import PchipInterpolator

from he3_backend import PropsSI
from he3_backend._backends.packing.helmholtz import pack_equation
from he3_backend._definitions import read_definition
from he3_backend._kernel.records.model import Floats
from tools.fitting.compressed.surface import compressed_density
from tools.fitting.shared import literature as lit
from tools.fitting.shared.equations import melting_pressure
from tools.fitting.shared.files import read_json, read_table
from tools.fitting.shared.surface import grid

_HELIUM4 = pack_equation(read_definition("helium4"))
_ERG = 1e-5  # erg/(s cm K) in W/(m K)
_MASS_RATIO = lit.MOLAR_MASS / 4.002602e-3
_CRITICAL_OFFSET = 5.1953 - lit.T_CRITICAL
_LAST_TAYLOR_DASH_K = 3.3
_WARM_OVER_DYUGAEV = 0.96  # at 1.3 K that is 7 % above Bradley, and 6 % below Taylor and Dash
SOUND_CONDUCTIVITY_PA = 200e6  # up to here we follow CoolProp's conductivity of helium-4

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


def _dyugaev_viscosity(micropoise: Floats, coldness: Floats) -> Floats:
    return 1e-7 * micropoise * polyval(coldness, [1, 1.41, 1])


def dyugaev(quantity: str, temperatures: Floats) -> States:
    """On his five isobars."""
    table = read_table("he3_liquid_transport_dyugaev1985_parameters")
    T, bar, rho = _states(np.tile(temperatures, len(table)), np.repeat(table["p_bar"], len(temperatures)))
    row = table[np.searchsorted(table["p_bar"], bar)]
    if quantity == "viscosity":
        return T, bar, rho, _dyugaev_viscosity(row["eta0_microP"], row["T_eta_K"] / T)
    return T, bar, rho, _ERG * row["K0_erg_s_cm_K"] * (row["T_K_K"] / T + T / row["T_K_K"] + row["D_K0"])


def carless(temperatures: Floats) -> States:
    """Their fit on each of their isobars, which reach 9 mK, converted from the Helsinki scale to PLTS-2000."""
    fit = read_json("he3_liquid_viscosity")["Carless1983"]
    T = np.repeat(temperatures, len(fit["p_bar"]))
    bar, A, B = (np.tile(fit[name], len(temperatures)) for name in ("p_bar", "A", "B"))
    return T, bar, liquid_density(T, bar), 0.1 / (A * (1e3 * T / fit["PLTS_over_Helsinki"]) ** 2 + B)


def _saturated(T: Floats, value: Floats) -> States:
    return T, 0 * T, liquid_density(T, 0 * T), value


def bradley(T: Floats) -> States:
    return _saturated(T, 1e-7 * polyval(T, read_json("he3_liquid_viscosity")["Bradley2013"]["c"]) / T**2)


def taylor_dash() -> States:
    """The two ends of their range. The last lies above today's critical temperature, and is moved just below that."""
    source = read_json("he3_liquid_viscosity")["TaylorDash1957"]
    return _saturated(np.minimum(source["T_K"], _LAST_TAYLOR_DASH_K), np.array(source["eta_Pa_s"]))


def corrected_dyugaev(temperatures: Floats) -> States:
    """His viscosity, scaled to the newer measurements.

    At saturation the factor is Bradley's over his, and from 0.3 K it passes to a value between Bradley's and Taylor and
    Dash's. Under pressure it is the same function of his reduced temperature, raised to the power that meets Carless.
    """
    table = read_table("he3_liquid_transport_dyugaev1985_parameters")

    def parameter(name: str, bar: Floats) -> Floats:
        return np.interp(bar, table["p_bar"], table[name])

    def ln_over_his(states: States) -> Floats:
        T, bar, _, value = states
        return np.log(value / _dyugaev_viscosity(parameter("eta0_microP", bar), parameter("T_eta_K", bar) / T))

    nodes, warm = np.geomspace(0.005, 0.3, 20), np.log(_WARM_OVER_DYUGAEV)
    at_saturation = PchipInterpolator(np.log([*nodes, 1.5, 20]), [*ln_over_his(bradley(nodes)), warm, warm])
    coldest = carless(np.array([0.007]))
    T, bar, rho, value = dyugaev("viscosity", temperatures)
    power = np.interp(bar, coldest[1], ln_over_his(coldest) / ln_over_his(coldest)[0])
    as_if_saturated = T * parameter("T_eta_K", 0 * bar) / parameter("T_eta_K", bar)
    return T, bar, rho, value * np.exp(power * at_saturation(np.log(as_if_saturated)))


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


def _enskog_excess(T: Floats, rho: Floats) -> Floats:
    """What density adds to the conductivity of hard spheres, over the thin gas's, by Enskog's theory.

    The spheres have helium-4's viscosity when thin, and Carnahan and Starling's density at contact.
    """
    thin = lit.helium4("viscosity", T, "Dmolar", np.full_like(T, 1e-6))
    diameter = np.sqrt(5 / 16 * np.sqrt(_HELIUM4[0].molar_mass * lit.R * T / np.pi) / (constants.N_A * thin))
    packing = np.pi / 6 * constants.N_A * rho * diameter**3
    contact, covolume = (1 - packing / 2) / (1 - packing) ** 3, 4 * packing
    return 1 / contact + 1.2 * covolume + 0.757 * contact * covolume**2 - 1


def helium4_density_part(quantity: str, T: Floats, rho: Floats) -> Floats:
    """What density adds in CoolProp: Arp, McCarty and Friend's viscosity, or Hands and Arp's conductivity.

    Beyond 200 MPa that conductivity falls in hot gas, even below zero. There it is made to grow as Enskog's does.
    """

    def added(density: Floats) -> Floats:
        return lit.helium4(quantity, T, "Dmolar", density) - lit.helium4(quantity, T, "Dmolar", np.full_like(T, 1e-6))

    if quantity == "viscosity":
        return added(rho)
    sound = np.minimum(rho, compressed_density(_HELIUM4, np.maximum(T, 20), np.full_like(T, SOUND_CONDUCTIVITY_PA)))
    return np.maximum(added(rho), added(sound) * _enskog_excess(T, rho) / _enskog_excess(T, sound))


def helium4_states(
    quantity: str, temperatures: Floats, count: int, lowest: float = 0.0, highest: float = 20e6
) -> tuple[Floats, Floats]:
    """Single phases between two pressures, short of melting, less those where CoolProp's conductivity has spikes."""
    temperatures = temperatures[melting_pressure(_HELIUM4, temperatures) > lowest]
    T, share = grid(temperatures, np.linspace(0.01, 1, count))
    top = compressed_density(_HELIUM4, T, np.minimum(melting_pressure(_HELIUM4, T), highest))
    bottom = compressed_density(_HELIUM4, T, np.full_like(T, lowest)) if lowest else 0.0
    rho = bottom + share * (top - bottom)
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
