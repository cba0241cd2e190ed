"""States from equations that give only pressure: by scanning an isotherm, or by adding volumes."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from he3_backend._models.pressure_explicit import PressureEquation
from he3_backend._solvers.shared import codes
from he3_backend._solvers.shared.bounds import LIMIT_SLACK
from he3_backend._solvers.shared.codes import Refusal

_SCAN_POINTS = 300
_HIGHEST_DENSITY = 60e3  # mol/m³; above any state in range, below the equations' spurious roots


def stable_densities(equation: PressureEquation, T: float, p: float, low: float, high: float) -> list[float]:
    """Every density from low to high at which the isotherm rises through p."""
    rho = np.linspace(low, high, _SCAN_POINTS)
    above = equation.pressure(T, rho) >= p
    return [
        float(
            brentq(
                lambda trial: equation.pressure(T, trial) / p - 1,
                rho[i],
                rho[i + 1],
                xtol=1e-300,
                rtol=1e-13,
                maxiter=1200,
            )
        )
        for i in np.flatnonzero(~above[:-1] & above[1:])
    ]


class Slopes(NamedTuple):
    p: float
    by_T: float  # T ∂p/∂T
    by_rho: float  # rho ∂p/∂rho


def only_density(equation: PressureEquation, T: float, p: float, low: float = 0.0) -> float:
    roots = stable_densities(equation, T, p, low, _HIGHEST_DENSITY)
    if len(roots) != 1:
        raise Refusal(codes.UNSTABLE if roots else codes.NO_STATE)
    return roots[0]


def pressure_slopes(equation: PressureEquation, T: float, rho: float) -> Slopes:
    if rho > _HIGHEST_DENSITY:
        raise Refusal(codes.NO_STATE)
    return Slopes(float(equation.pressure(T, rho)), *equation.slopes(T, rho))


class Share(NamedTuple):
    """One pure fluid's part of a mixture's molar volume, and that part's slopes by ln T and ln p."""

    volume: float
    by_T: float
    by_p: float


def additive_pressure(shares: Callable[[float], list[Share]], rho: float, p_low: float, p_high: float) -> Slopes:
    """Where the volumes that `shares` gives for a pressure add up to 1/rho."""

    def excess(ln_p: float) -> float:
        return -math.log(rho * sum(share.volume for share in shares(math.exp(ln_p))))

    ends = math.log(p_low), math.log(p_high) + LIMIT_SLACK / 2
    if excess(ends[0]) > 0 or excess(ends[1]) < 0:
        raise Refusal(codes.NO_STATE)
    p = math.exp(brentq(excess, *ends, xtol=1e-14))
    return additive_slopes(shares(p), rho, p)


def additive_slopes(shares: list[Share], rho: float, p: float) -> Slopes:
    _, by_T, by_p = (sum(column) for column in zip(*shares, strict=True))
    return Slopes(p, -p * by_T / by_p, -p / (rho * by_p))
