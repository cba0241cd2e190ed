"""Published correlations for the cold liquid mixture, with h = s = 0 for both pure liquids at 0 K."""

from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.polynomial import polyval, polyval2d
from scipy import constants
from scipy.integrate import cumulative_trapezoid

from he3_backend._kernel.records.model import Floats
from tools.fitting.shared.files import read_json
from tools.fitting.shared.literature import MOLAR_MASS, R

SOLUBILITY_AT_ZERO, SOLUBILITY_AT_10_ATM = 0.066, 0.095  # Phys. Rev. 188, 309 and 384 (1969)


def tricritical_point(bar: Any) -> tuple[Floats, Floats]:
    """Chaudhry's T and x."""
    drop = 0.12992576 * bar / (bar + 2.5967345) + 6.457263e-4 * bar
    return 0.867 - drop, 0.674 + 0.3037124 * drop - 4.41225e6 * drop**9


def _coefficients(curve: str, bar: Any) -> dict[str, Floats]:
    fit = read_json("he34_phase_diagram_chaudhry2009")[curve]
    return {name: polyval(bar, series) for name, series in fit.items() if name != "formula"}


def gap(T: Floats, bar: Any = 0.0) -> tuple[Floats, Floats]:
    """Chaudhry's dilute and concentrated sides, from 0.15 K."""
    (T_t, x_t), dilute, rich = tricritical_point(bar), _coefficients("dilute", bar), _coefficients("concentrated", bar)
    d = T - T_t
    return (
        x_t + dilute["K0"] * d / (d - dilute["Ka"]) + d * (dilute["K1"] + d * dilute["K2"]),
        x_t + d * (rich["K1"] + d * (rich["K2"] + d * rich["K3"])),
    )


def dissolved_helium4(T: Floats) -> Floats:
    """1 - x of the cold concentrated phase: the usual law for a classical solute, with figures from memory."""
    return 0.85 * T**1.5 * np.exp(-0.56 / T)


def lambda_temperature(x: Floats, bar: float = 0.0) -> Floats:
    (T_t, x_t), line = tricritical_point(bar), _coefficients("lambda_line", bar)
    return T_t + (x - x_t) * (line["K1"] + (x - x_t) * line["K2"])


def two_liquids(T: Floats, x: Any) -> tuple[Floats, Floats]:
    """Chaudhry's enthalpy and entropy in the gap at zero pressure."""
    fit = read_json("he34_two_phase_chaudhry2009")
    h, s = fit["h0_J_mol"] + fit["dh0_dx_J_mol"] * (x - fit["xt"]), 0 * T
    for part, low, high in (
        (fit["below_0p15K"], 0, np.minimum(T, 0.15)),
        (fit["above_0p15K"], 0.15, np.maximum(T, 0.15)),
    ):
        for name, weight in (("A", 1), ("B", x - fit["xt"])):
            heat, entropy = Polynomial([0, *part[name]]).integ(), Polynomial(part[name]).integ()
            h, s = h + weight * (heat(high) - heat(low)), s + weight * (entropy(high) - entropy(low))
    return h, s


def excess_volume(T: Floats, bar: Any, x: Floats) -> Floats:
    """Chaudhry's. One coefficient, of T³ p, is lost; an estimate stands in, so under pressure use it only when cold."""
    fit = read_json("he34_molar_volume_chaudhry2009")
    r10, r11, r12, r2 = (np.nan_to_num(np.array(fit[name], float), nan=-1.45) for name in ("r10", "r11", "r12", "r2"))
    parts = [polyval2d(x, T, r) for r in (r10, r11, r12, r2)]
    return 1e-6 * x * (1 - x) * (parts[0] + bar * (parts[1] + bar * parts[2]) + parts[3] / (bar + fit["pr_bar"]))


def fermi_temperature(x: Any) -> Floats:
    """Kuerten's."""
    fit = read_json("he34_dilute_kuerten1985")
    mass, volume = fit["effective_mass_over_m3"] * MOLAR_MASS / constants.N_A, fit["V4_m3_mol"] * (1 + fit["alpha"] * x)
    return constants.hbar**2 / (2 * mass * constants.k) * (3 * np.pi**2 * constants.N_A * x / volume) ** (2 / 3)


def kuerten(T: Floats, x: Floats) -> tuple[Floats, Floats, Floats]:
    """Helium-3's share of the heat capacity and the entropy, and the osmotic pressure; to 0.25 K and 8 %."""
    fit = read_json("he34_dilute_kuerten1985")
    series, t, T_F = fit["CF_over_R"], np.geomspace(1e-4, 1e5, 20001), fermi_temperature(x)
    ranges = t * polyval(t**2, series["A1"]), polyval(t, series["A2"])
    C = R * np.select([t <= 0.15, t <= 0.7], ranges, polyval(t**-1.5, series["A3"]))
    S, U = (cumulative_trapezoid(f, np.log(t), initial=0) + f[0] / n for n, f in ((1, C), (2, C * t)))
    C, S, U = (np.exp(np.interp(np.log(T / T_F), np.log(t), np.log(values))) for values in (C, S, U))
    y, P = x / (1 + fit["alpha"] * x), fit["osmotic_pressure_0K"]["P"]
    return (
        x * C,
        x * S,
        P[0] * y ** (5 / 3) + P[1] * y**2 + P[2] * y ** (8 / 3) + 2 / 3 * y * T_F * U / fit["V4_m3_mol"],
    )
