"""One phase as a Gibbs energy g(T, p, x), whichever equation gave it: all that equilibrium needs."""

import math
from typing import NamedTuple

from he3_backend._jit import compiled


class Composition(NamedTuple):
    """Cold phases can hold 1e-200 of either isotope, so both fractions are kept, and solvers work in the logit."""

    logit: float  # ln(x/rest)
    x: float  # the mole fraction of helium-3
    rest: float


class Phase(NamedTuple):
    """The slopes by composition mean nothing where they were not asked for."""

    T: float
    p: float
    c: Composition
    g: float
    s: float
    v: float
    cp: float
    expansivity: float  # ∂ln v/∂T
    compressibility: float  # -∂ln v/∂p
    exchange: float  # ∂g/∂x: helium-3's chemical potential less helium-4's
    exchange_by_T: float
    exchange_by_p: float
    exchange_by_logit: float


@compiled
def of_logit(logit: float) -> Composition:
    odds = math.exp(-abs(logit))
    minor = odds / (1.0 + odds)
    return Composition(logit, 1.0 - minor, minor) if logit > 0.0 else Composition(logit, minor, 1.0 - minor)


@compiled
def of_fraction(x: float) -> Composition:
    return Composition(math.log(x) - math.log1p(-x) if 0.0 < x < 1.0 else math.copysign(math.inf, x - 0.5), x, 1.0 - x)


@compiled
def logarithms(c: Composition) -> tuple[float, float]:
    """Of x and of the rest, be one too small for a float."""
    if c.logit > 0.0:
        ln_x = math.log1p(-c.rest)
        return ln_x, ln_x - c.logit
    ln_rest = math.log1p(-c.x)
    return ln_rest + c.logit, ln_rest


@compiled
def excess_over(c: Composition, other: Composition) -> float:
    """The difference in x, from whichever fractions are the smaller."""
    return other.rest - c.rest if c.x + other.x > 1.0 else c.x - other.x


@compiled
def potentials(a: Phase) -> tuple[float, float]:
    """The chemical potentials of helium-3 and helium-4."""
    return a.g + a.c.rest * a.exchange, a.g - a.c.x * a.exchange
