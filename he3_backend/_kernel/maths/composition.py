"""The composition of a phase, kept precise however pure it is."""

import math
from typing import NamedTuple

from he3_backend._kernel.marks import compiled


class Composition(NamedTuple):
    """Cold phases can hold 1e-200 of either isotope, so both fractions are kept, and solvers work in the logit."""

    logit: float  # ln(x/rest)
    x: float  # the mole fraction of helium-3
    rest: float


PURE_HELIUM3, PURE_HELIUM4 = Composition(math.inf, 1.0, 0.0), Composition(-math.inf, 0.0, 1.0)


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
