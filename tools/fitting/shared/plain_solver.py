"""Densities from a bare equation, for use before its solver tables exist."""

import numpy as np
from numpy.typing import ArrayLike

from he3_backend._kernel.records.model import Floats, Records
from tools.fitting.shared.equations import residual_jet


def pressure_and_stiffness(equation: Records, T: ArrayLike, rho: ArrayLike) -> tuple[Floats, Floats]:
    r, RT = residual_jet(equation, T, rho), equation[0].R * np.asarray(T)
    return np.asarray(rho) * (RT + r.d), RT + 2 * r.d + r.dd


def density(equation: Records, T: ArrayLike, p: ArrayLike, start: ArrayLike) -> Floats:
    """The root on the branch that `start` lies on, by Newton's method in short steps."""
    rho = np.asarray(start, float)
    for _ in range(300):
        pressure, stiffness = pressure_and_stiffness(equation, T, rho)
        step = np.clip((np.asarray(p) - pressure) / (rho * np.abs(stiffness)), -0.05, 0.05)
        rho = rho * (1 + step)
        if np.max(np.abs(step)) < 1e-10:
            return rho
    raise ArithmeticError(f"no density found at {np.sum(np.abs(step) >= 1e-10)} states")
