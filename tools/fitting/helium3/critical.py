"""The critical region, by the crossover parametric model, and the rows that make the equation follow it.

The formulas and constants are recalled from Agayan, Anisimov and Sengers, Phys. Rev. E 64, 026125 (2001), and were not
checked against the paper. A state is named by its distance r from the critical point and an angle θ, which is ±1 on the
coexistence curve.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from he3_backend._kernel.records.model import Floats
from tools.fitting.shared import literature as lit
from tools.fitting.shared.literature import P_CRITICAL, RHO_CRITICAL, T_CRITICAL, R
from tools.fitting.shared.regression import Rows, at_least, near, within
from tools.fitting.shared.surface import SurfaceAt, grid

_ALPHA, _BETA, _GAMMA, _NU, _DELTA, _B_SQUARED = 0.110, 0.3255, 1.239, 0.630, 0.51, 1.691047
_W = (-1, 1.504493, -1.321901, -0.1898336, 0.05753347)
_CUTOFF, _U = np.pi, 0.528 / np.pi
_L, _M = 6.89 * 0.528 ** (2 * (_BETA + _GAMMA - 1.5)), 0.3128 * 0.528 ** (2 * (_BETA - 0.5))
_STEP = 2e-4
TRUSTED_R, WIDEST = 0.04, 0.35

_Field = Callable[[Floats, Floats], Floats]


class Scaling(NamedTuple):
    r: Floats
    T: Floats
    rho: Floats
    stiffness: Floats  # ∂p/∂rho
    singular_cv: Floats


def _crossover(r: Floats) -> Floats:
    """Y, which runs from 0 in the Ising limit to 1 in the classical one. By bisection of its logarithm."""
    low, high = np.full_like(r, -20.0), np.zeros_like(r)
    for _ in range(60):
        Y = np.exp(middle := 0.5 * (low + high))
        right = _U * Y ** (_NU / _DELTA) * np.sqrt(1 + _CUTOFF**2 / (r * Y ** ((2 * _NU - 1) / _DELTA)))
        is_low = 1 - (1 - _U) * Y > right
        low, high = np.where(is_low, middle, low), np.where(is_low, high, middle)
    return Y


def _ordering_field(r: Floats, theta: Floats) -> Floats:
    return r**1.5 * _crossover(r) ** ((2 * _BETA + 2 * _GAMMA - 3) / (2 * _DELTA)) * _L * theta * (1 - theta**2)


def _thermal_field(r: Floats, theta: Floats) -> Floats:
    return r * (1 - _B_SQUARED * theta**2)


def _potential(r: Floats, theta: Floats) -> Floats:
    angular = np.polynomial.polynomial.polyval(theta**2, _W)
    return _M * _L * r**2 * (_crossover(r) ** (-_ALPHA / _DELTA) * angular + (1 - _B_SQUARED * theta**2) ** 2)


def _by_fields(f: _Field, r: Floats, theta: Floats) -> Floats:
    """The slopes of f by the ordering and the thermal field, from central differences in r and θ."""

    def differences(g: _Field) -> tuple[Floats, Floats]:
        by_r = g(r * (1 + _STEP), theta) - g(r * (1 - _STEP), theta)
        return by_r, g(r, theta + _STEP) - g(r, theta - _STEP)

    (f_r, f_theta), (a, b), (c, d) = map(differences, (f, _ordering_field, _thermal_field))
    return np.array([f_r * d - f_theta * c, f_theta * a - f_r * b]) / (a * d - b * c)


def scaling(r: Floats, theta: Floats) -> Scaling:
    T, rho = T_CRITICAL / (1 - _thermal_field(r, theta)), RHO_CRITICAL * (1 - _by_fields(_potential, r, theta)[0])
    chi_11, chi_12 = -_by_fields(lambda *at: _by_fields(_potential, *at)[0], r, theta)
    chi_22 = -_by_fields(lambda *at: _by_fields(_potential, *at)[1], r, theta)[1]
    stiffness = rho * P_CRITICAL * T / (RHO_CRITICAL**2 * T_CRITICAL * chi_11)
    return Scaling(r, T, rho, stiffness, T_CRITICAL / T**2 * P_CRITICAL * (chi_22 - chi_12**2 / chi_11) / rho)


def scaling_states(distances: Floats, angles: int, widest: float = WIDEST) -> Scaling:
    """Those within `widest` of the critical density, and outside the measured coexistence curve."""
    states = scaling(*grid(distances, np.linspace(-0.995, 0.995, angles)))
    liquid, vapour = lit.saturated_densities(np.minimum(states.T, T_CRITICAL))
    kept = (np.abs(states.rho / RHO_CRITICAL - 1) <= widest) & ((states.rho >= liquid) | (states.rho <= vapour))
    return Scaling(*(values[kept] for values in states))


def background_terms(states: Scaling) -> Floats:
    """The smooth rest of cv, which the model does not give, is linear in density and temperature."""
    return np.column_stack([np.ones_like(states.T), states.rho / RHO_CRITICAL - 1, states.T / T_CRITICAL - 1])


def _model_rows(at: SurfaceAt) -> Iterator[Rows]:
    states = scaling_states(np.geomspace(0.003, 0.12, 17), 21, widest=0.45)
    fluid, offset = at(states.T, states.rho), np.abs(states.rho / RHO_CRITICAL - 1)
    doubt = (
        np.maximum(states.r / TRUSTED_R, 1) ** 2 * np.maximum(0.005 / states.r, 1) ** 2 * (1 + 2 * (offset > WIDEST))
    )
    yield near("scaling stiffness", fluid.stiffness(), states.stiffness, 0.04 * doubt * states.stiffness)
    cv = near("scaling cv", fluid.cv(), states.singular_cv + 0.5 * R * states.T / T_CRITICAL, 0.02 * R * doubt)
    # Whatever a background that is linear in density can take up is no misfit.
    basis = np.linalg.qr(background_terms(states)[:, :2] / doubt[:, None])[0]
    yield Rows(cv.name, cv.form - basis @ (basis.T @ cv.form))

    states = scaling_states(np.geomspace(0.005, TRUSTED_R, 10), 31)
    fluid = at(states.T, states.rho)
    stiffness, basis = fluid.stiffness(), np.linalg.qr(background_terms(states))[0]
    excess = near("", fluid.cv(), states.singular_cv, 1).form
    yield within("scaling cv limit", excess - basis @ (basis.T @ excess), 0, 0.05 * (1.2 * R + states.singular_cv))
    yield within("scaling stiffness limit", stiffness, 1.015 * states.stiffness, 0.125 * states.stiffness, firmness=60)


def _coexistence_rows(at: SurfaceAt) -> Iterator[Rows]:
    """The measured densities have equal pressure and Gibbs energy, whatever that pressure is."""
    t = np.geomspace(0.0025, 0.05, 16)
    T = T_CRITICAL * (1 - t)
    liquid, vapour = lit.saturated_densities(T)
    dense, thin, swelling = at(T, liquid), at(T, vapour), (1 / vapour - 1 / liquid)[:, None]
    maxwell = (dense.gibbs(0 * T) - thin.gibbs(0 * T)) / swelling
    sigma = 1.5e-3 * (liquid - vapour) * 33 * P_CRITICAL / RHO_CRITICAL * t**1.2
    yield near("coexisting liquid", dense.pressure() - maxwell, 0, sigma)
    yield near("coexisting vapour", thin.pressure() - maxwell, 0, sigma)


def _shape_rows(at: SurfaceAt) -> Iterator[Rows]:
    """On each isochore cv falls from saturation and then is convex to beyond its minimum, so it has no ripple."""
    step, delta = grid(np.geomspace(0.002, 1.0, 36), np.linspace(0.4, 1.6, 25))
    edge, rho = np.linspace(T_CRITICAL, 2.0, 2000), delta * RHO_CRITICAL
    liquid, vapour = lit.saturated_densities(edge)
    T = step + np.where(delta > 1, np.interp(rho, liquid, edge), np.interp(-rho, -vapour, edge))
    colder, middle, warmer = (at(T + k * 0.25 * step, rho).cv() for k in (-1, 0, 1))
    is_near = (T < T_CRITICAL + 0.05) & (np.abs(delta - 1) < 0.29)
    yield at_least(
        "cv falls",
        ((colder - warmer) / step[:, None])[(T < T_CRITICAL + 0.05) & (np.abs(delta - 0.92) < 0.5)],
        0,
        5e-3 * R,
    )
    yield at_least("cv is convex", (colder - 2 * middle + warmer)[~is_near], -2e-3 * R * step[~is_near] ** 2, 2e-4 * R)
    # Further out it has no trace of the corner at the critical temperature.
    T, delta = grid(np.linspace(2.6, 3.8, 41), [0.1, 0.15, 0.2, 0.25, 0.3, 1.65, 1.7, 1.8, 1.9, 2.0, 2.1, 2.2, 2.4])
    T, delta = (values[(delta > 1) | (T > 2.9)] for values in (T, delta))
    cv = [at(T + step, delta * RHO_CRITICAL).cv() for step in (-0.09, -0.03, 0.03, 0.09)]
    doubt = R * np.interp(np.abs(delta - 1), [0.65, 0.85], [3e-4, 5e-5])
    yield near("cv has no corner", np.diff(cv, 3, axis=0)[0], 0, doubt)
    # Nor has ∂p/∂rho any trace of the narrow terms.
    T, delta = grid(np.geomspace(3.7, 12, 14), np.linspace(0.35, 1.6, 26))
    stiffness = [at(T, (delta + step) * RHO_CRITICAL).stiffness() for step in np.linspace(-0.2, 0.2, 5)]
    yield near("stiffness has no ripple", np.diff(stiffness, 4, axis=0)[0], 0, 0.012 * R)


def critical_rows(at: SurfaceAt) -> Iterator[Rows]:
    yield from _model_rows(at)
    yield from _coexistence_rows(at)
    yield from _shape_rows(at)
