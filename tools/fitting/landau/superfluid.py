"""Fits helium-4's normal fraction, which the Gibbs energy does not hold."""

from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyvander
from scipy.interpolate import BSpline

from he3_backend._backends.packing.helium4 import pack_helium4
from he3_backend._definitions import Definition
from he3_backend._kernel.maths.gibbs_jet import Gibbs
from he3_backend._kernel.records.model import Floats
from tools.fitting.landau import literature as he4
from tools.fitting.shared.equations import cold_helium4_at, lambda_temperature, normal_odds_factors, stretched_pressure
from tools.fitting.shared.files import read_table
from tools.fitting.shared.liquid import sound_speed
from tools.fitting.shared.surface import grid

_KNOTS = [0.0] * 4 + [0.12, 0.25, 0.37, 0.48, 0.57, 0.64, 0.7, 0.75, 0.8, 0.83, 0.86, 0.89, 0.92, 0.95] + [1.0] * 4
_BASIS = BSpline(_KNOTS, np.eye(len(_KNOTS) - 4), 3)
_ORDER = 4


def _liquid_at(liquid: Definition, theta: Any, p: Floats) -> Gibbs:
    return cold_helium4_at(pack_helium4(liquid), theta * lambda_temperature(liquid, p), p)


def _rows(liquid: Definition, theta: Floats, p: Floats, normal: Floats, sigma: Floats | float) -> Floats:
    place, known = normal_odds_factors(theta, -_liquid_at(liquid, theta, p).T)
    form = _BASIS(place)[:, :, None] * polyvander(stretched_pressure(p), _ORDER - 1)[:, None]
    rows = np.column_stack([form.reshape(len(theta), -1), np.log(normal / (1 - normal) / known)])
    return rows / np.reshape(sigma, (-1, 1))


def _with_second_sound(liquid: Definition, theta: Floats, p: Floats, speed: Any, sigma: float) -> Floats:
    g = _liquid_at(liquid, theta, p)
    return _rows(liquid, theta, p, 1 / (1 - speed**2 * he4.MOLAR_MASS * g.TT / g.T**2), sigma)


def _saturated_normal_fraction(theta: Floats) -> Floats:
    T = theta * he4.LAMBDA_K
    density = np.interp(T, *he4.cited("donnelly1998", "density_kg_m3"))
    return 1 - 1e3 * he4.donnelly("superfluid_density_g_cm3", T) / density


def fit_normal_fraction(liquid: Definition) -> Definition:
    theta = np.concatenate([np.linspace(0.69, 0.97, 30), 1 - np.geomspace(2e-5, 0.025, 20)])
    blocks = [_rows(liquid, theta, 0 * theta, _saturated_normal_fraction(theta), np.where(theta < 0.75, 0.02, 0.01))]

    # His spline of the superfluid density is too coarse below 1.5 K, so there second sound gives the ratio.
    T = np.linspace(0.6, 1.45, 18)
    blocks.append(_with_second_sound(liquid, T / he4.LAMBDA_K, 0 * T, he4.donnelly("second_sound_m_s", T), 0.007))

    for p_level in np.linspace(0, 2.5e6, 11):
        theta = np.linspace(0.002, 0.1, 8)
        g = _liquid_at(liquid, theta, p_level + 0 * theta)
        phonons = sound_speed(g, he4.MOLAR_MASS) / np.sqrt(3)
        blocks.append(_with_second_sound(liquid, theta, p_level + 0 * theta, phonons, 0.02))
        theta = np.linspace(0.42, 0.9, 25)  # here second sound is nearly level, and has no ripple
        blocks.append(np.diff(_with_second_sound(liquid, theta, p_level + 0 * theta, 20.0, 0.004), 3, axis=0))

    table = read_table("he4_spectrum_thermal_derived")
    table = table[table["T_K"] <= 1]
    T, p = table["T_K"], 1e5 * table["p_bar"]
    # The spectrum softens on warming, which raises the normal fraction as it does the entropy.
    softening = -cold_helium4_at(pack_helium4(liquid), T, p).T / table["s_J_molK"]
    blocks.append(
        _rows(
            liquid,
            T / lambda_temperature(liquid, p),
            p,
            table["normal_fraction"] * softening,
            np.where(T < 0.85, 0.02, 0.05),
        )
    )

    bar, distance, superfluid = he4.cited("greywall1973", "superfluid_fraction")
    blocks.append(_rows(liquid, 1 - distance, 1e5 * bar, 1 - superfluid, 0.01))
    T, atm, superfluid = he4.cited("brooks1977", "superfluid_fraction")
    theta = T * he4.LAMBDA_K / 2.172 / lambda_temperature(liquid, atm * he4.ATM)
    blocks.append(_rows(liquid, theta, atm * he4.ATM, 1 - superfluid, 0.03))

    # An estimate, between those: rotons carry mass and entropy in a ratio that depends on T/T_λ alone.
    theta, p = grid(np.linspace(0.7, 0.93, 8), np.linspace(8e5, 2.6e6, 6))

    def entropy_share(p: Floats) -> Floats:
        return _liquid_at(liquid, theta, p).T / _liquid_at(liquid, 1.0, p).T

    blocks.append(
        _rows(liquid, theta, p, _saturated_normal_fraction(theta) * entropy_share(p) / entropy_share(0 * p), 0.15)
    )
    bends = np.kron(_BASIS(np.linspace(0, 1, 60), 2), np.diag([1e-3, 2e-3, 2e-3, 5e-3]))
    rows = np.vstack([*blocks, np.pad(bends, ((0, 0), (0, 1)))])
    return {"knots": _KNOTS, "coefficients": np.linalg.lstsq(rows[:, :-1], rows[:, -1])[0].reshape(-1, _ORDER)}
