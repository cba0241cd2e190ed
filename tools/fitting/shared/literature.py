"""Published correlations and tables as functions, in SI molar units. See `data/SOURCES.md`."""

import math
from functools import cache

import CoolProp
import numpy as np
from numpy.polynomial.polynomial import polyval, polyval2d
from numpy.typing import ArrayLike
from scipy import constants
from scipy.interpolate import CubicHermiteSpline, CubicSpline

from he3_backend._kernel.records.model import Floats
from tools.fitting.shared.files import read_json, read_table

R = constants.R
MOLAR_MASS = 3.01602932e-3
HELIUM4_R = 8.3144598  # the older value in CoolProp's equation
T_CRITICAL, P_CRITICAL, RHO_CRITICAL = 3.3157, 114603.9, 41.191 / MOLAR_MASS


def vapour_pressure(scale: str, T: ArrayLike) -> Floats:
    """`scale` is PTB2006, T62 or Huang2006."""
    equation, T = read_json("he3_vapour_pressure_other_scales")[scale], np.asarray(T)
    return equation["p_unit_Pa"] * np.exp(polyval(T, equation["a"]) / T + equation["b"] * np.log(T))


def its90_temperature(scale: str, p: ArrayLike) -> Floats:
    equation = read_json("its90_vapour_pressure")[scale]
    return polyval((np.log(p) - equation["B"]) / equation["C"], equation["A"])


def saturated_densities(T: ArrayLike) -> tuple[Floats, Floats]:
    """The liquid and (from 1.621 K) the vapour, by Huang, Chen and Arp's correlation."""
    equation = read_json("he3_debye_huang")["saturated_density"]
    t, k = 1 - np.asarray(T) / T_CRITICAL, equation["k"]
    half_width, diameter = t ** equation["beta"] * polyval(t, k[:4]), 1 + k[4] * t + k[5] * t**2
    return RHO_CRITICAL * (diameter + half_width), RHO_CRITICAL * (diameter - half_width)


def greywall_cv(T: Floats, rho: Floats) -> Floats:
    fit, V = read_json("he3_cv_greywall1983"), 1e6 / rho
    cold = T * polyval2d(T, 1 / V, fit["a"])
    warm = polyval2d(1 / T, V, fit["b"]) + np.exp(-polyval(V, fit["d"]) / T) * polyval2d(1 / T, V, fit["c"]) / T
    return R * np.where(T < 0.1, cold, warm)


def liquid_at_zero() -> tuple[Floats, Floats, Floats]:
    """Pressure, density and speed of sound at T → 0 (Greywall 1983)."""
    table = read_json("he3_liquid_T0")
    return (1e5 * np.array(table["p_bar"]), 1e6 / np.array(table["V_cm3_mol"]), np.array(table["sound_speed_m_s"]))


def saturated_sound(count: int) -> tuple[Floats, Floats]:
    """Temperatures across the range of Laquer, Sydoriak and Roberts, and the saturated liquid's speed of sound."""
    fit = read_json("he3_saturated_sound")
    T = np.linspace(fit["T_range_K"][0], fit["T_range_K"][1], count)
    return T, polyval(T, fit["c"])


def greywall_1986_density(p: Floats) -> Floats:
    return 1e6 / polyval(p / 1e5, read_json("he3_greywall1986")["V_T0_cm3_mol"])


def chaudhry_density(T: Floats, p: Floats) -> Floats:
    fit, bar = read_json("he3_liquid_volume_chaudhry2009"), p / 1e5
    return 1e6 / (polyval2d(T, bar, fit["a"]) + 1 / (fit["b0"] + fit["b2"] * bar**2))


def virial_table(pair: str) -> tuple[Floats, Floats, Floats, Floats]:
    """Ab initio T, B, T dB/dT and T² d²B/dT² of the pair "33", "34" or "44"."""
    table = read_table("virial_B33_B34_B44_abinitio")
    B, B1, B2 = (1e-6 * table[f"{name}_cm3_mol"] for name in (f"B{pair}", f"TdB{pair}dT", f"T2d2B{pair}dT2"))
    return table["T_K"], B, B1, B2


@cache
def _virial_splines(pair: str) -> tuple[CubicHermiteSpline, CubicHermiteSpline, CubicSpline]:
    T, B, B1, B2 = virial_table(pair)
    return (
        CubicHermiteSpline(np.log(T), B, B1),
        CubicHermiteSpline(np.log(T), B1, B1 + B2),
        CubicSpline(np.log(T), B2),
    )


def virial(pair: str, T: ArrayLike, order: int = 0) -> Floats:
    """B, T dB/dT or T² d²B/dT², interpolated."""
    return _virial_splines(pair)[order](np.log(T))


def sackur_tetrode_entropy(T: ArrayLike, rho: ArrayLike) -> Floats:
    """With the R ln 2 of nuclear spin."""
    wavelength = constants.h / np.sqrt(2 * math.pi * MOLAR_MASS / constants.N_A * constants.k * np.asarray(T))
    return R * (2.5 + math.log(2) - np.log(constants.N_A * wavelength**3) - np.log(rho))


def helium4(output: str, T: Floats, name: str, value: Floats) -> Floats:
    return np.asarray(CoolProp.CoolProp.PropsSI(output, "T", T, name, value, "Helium"))


def shifted_helium4_density(T: Floats, p: Floats) -> Floats:
    """Helium-4 with B₃₃ - B₄₄ added to its molar volume: an estimate of helium-3."""
    return 1 / (1 / helium4("Dmolar", T, "P", p) + virial("33", T) - virial("44", T))


def semiclassical_third_virial(isotope: int) -> tuple[Floats, Floats]:
    """T and C, from the pair and three-body potentials with a Feynman-Hibbs correction."""
    table = read_table("he_C_semiclassical_computed")
    rows = table[table["isotope"] == isotope]
    return rows["T_K"], 1e-12 * rows["C_cm6_mol2"]
