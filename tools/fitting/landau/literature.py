"""Published correlations for cold helium-4, in SI molar units, with h = s = 0 for the liquid at 0 K."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import constants
from scipy.interpolate import splev
from scipy.optimize import newton

from he3_backend._kernel.records.model import Floats
from tools.fitting.shared.files import read_json
from tools.fitting.shared.literature import HELIUM4_R, its90_temperature

MOLAR_MASS, LAMBDA_K, LAMBDA_PA, ATM = 4.002602e-3, 2.1768, 5041.8, 101325.0


def cited(source: str, quantity: str) -> Floats:
    """By columns."""
    return np.array(read_json("he4_cited_figures")[source][quantity], float).T


def donnelly(name: str, T: Any) -> Floats:
    """One of Donnelly and Barenghi's splines along saturation, in the units of its name."""
    spline = read_json("he4_svp_donnelly1998_splines")["splines"][name]
    return np.asarray(splev(T, (spline["knots_K"], spline["coefficients"], 3)))


def saturated_heat_capacity(T: Floats) -> Floats:
    below, above = (donnelly(f"log10_Csat_J_molK_{side}_lambda", T) for side in ("below", "above"))
    return 10 ** np.where(T < LAMBDA_K, below, above)


def saturated_entropy(T: Floats) -> Floats:
    return donnelly("entropy_J_gK", T) * 1e3 * MOLAR_MASS


def vapour_pressure(T: Floats) -> Floats:
    """ITS-90, and below its start at 1.25 K the equation that it was made from."""
    cold = np.exp(polyval(np.minimum(T, LAMBDA_K), read_json("he4_boundary_lines")["vapour_pressure_EPT76"]["c"]) / T)

    def its90(scale: str, low: float, high: float, start: float) -> Floats:
        wanted = np.clip(T, low, high)
        return np.exp(newton(lambda ln_p: its90_temperature(scale, np.exp(ln_p)) - wanted, np.log(start + 0 * T)))

    below, above = its90("He4_II", 1.25, LAMBDA_K, 1000.0), its90("He4_I", LAMBDA_K, 5.0, 3e4)
    return np.where(T < 1.25, cold, np.where(T <= LAMBDA_K, below, above))


def lambda_pressure(T: Floats) -> Floats:
    """Kierstead's."""
    b, x = read_json("he4_boundary_lines")["lambda_pressure"]["b"], T - LAMBDA_K
    return ATM * (polyval(x, b[:5]) + b[5] * np.exp(b[6] * x))


def ground_state(rho: Floats) -> tuple[Floats, Floats]:
    """Abraham's pressure and ∂p/∂rho at 0 K."""
    fit = read_json("he4_cited_figures")["abraham1970"]
    p = ATM * np.polynomial.Polynomial([0, *fit["A"]])
    excess = rho * MOLAR_MASS / 1e3 - fit["rho0_g_cm3_from_Brooks_Donnelly_table"]
    return p(excess), p.deriv()(excess) * MOLAR_MASS / 1e3


def tanaka_expansivity(T: Floats, p: Floats) -> Floats:
    """From the volume of Tanaka et al. (2000), to 1 K and 1.57 MPa: phonons, and then rotons."""
    fit = read_json("he4_cited_figures")["tanaka2000"]
    above, gap = p - fit["pc"], polyval(p, fit["D"]) / T
    phonons = (fit["A"][0] / above**2 + fit["A"][1] / above ** (5 / 3)) * T**3
    return phonons - polyval(p, fit["B"]) * np.exp(-gap) * np.sqrt(gap / np.pi) / T


def sackur_tetrode_constant() -> float:
    """The ideal gas's entropy at 1 K and 1 mol/m³, less 1.5 R."""
    wavelength = constants.h / math.sqrt(2 * math.pi * MOLAR_MASS / constants.N_A * constants.k)
    return HELIUM4_R * (1 - math.log(constants.N_A * wavelength**3))


def _arp_helmholtz(T: Floats, v: Floats) -> Floats:
    """In J/g, at v in cm³/g."""
    fit = read_json("he4_arp1990_helmholtz")
    x = v - fit["v0"]
    d = T - fit["T0"] - x * polyval(x, fit["lambda_l"])

    def integral(m: int) -> Floats:
        return d**m / math.factorial(m) * (np.log(np.abs(d)) - sum(1 / k for k in range(1, m + 1)))

    def energy(side: Any) -> Floats:
        total = side["s0"] * T + side["a0"]
        for c, (n, i) in zip(side["singular_c"], fit["n_i"], strict=True):
            for j in range(1, n + 1):
                total += c * j * (-1) ** (j - 1) * math.perm(n - 1, j - 1) * T ** (n - j) * integral(i + j + 1)
        for j, row in enumerate(side["background_b"]):
            total += T ** (2 * j) * x * polyval(x, np.divide(row, range(1, 7)))
        return -total - T**2 * polyval(T**2, np.divide(side["thermal_d"], [2, 12, 30, 56]))

    return np.where(d <= 0, energy(fit["HeII"]), energy(fit["HeI"]))


class Liquid(NamedTuple):
    v: Floats
    s: Floats
    cp: Floats
    expansivity: Floats
    compressibility: Floats


def arp(T: Floats, p: Floats) -> Liquid:
    """Arp's equation, which is HEPAK's. Not within a millikelvin of the lambda line."""
    step, v = 5e-5, 6.88 / (1 + p / 1e6) ** 0.14

    def a(i: int, j: int) -> Floats:
        return _arp_helmholtz(T + i * step, v + j * step)

    for _ in range(14):
        by_vv = (a(0, 1) - 2 * a(0, 0) + a(0, -1)) / step**2
        v = v - np.clip(((a(0, 1) - a(0, -1)) / (2 * step) + p / 1e6) / by_vv, -0.05, 0.05)
    by_Tv, grams = (a(1, 1) - a(1, -1) - a(-1, 1) + a(-1, -1)) / (4 * step**2), 1e3 * MOLAR_MASS
    cp = T * (by_Tv**2 / by_vv - (a(1, 0) - 2 * a(0, 0) + a(-1, 0)) / step**2)
    s = (a(-1, 0) - a(1, 0)) / (2 * step)
    return Liquid(1e-6 * grams * v, grams * s, grams * cp, -by_Tv / by_vv / v, 1e-6 / (v * by_vv))
