"""One phase as a Gibbs energy g(T, p, x), whichever equation gave it: all that equilibrium needs."""

import math
from typing import NamedTuple

from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.composition import Composition
from he3_backend._kernel.maths.gibbs_jet import Gibbs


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
def potentials(a: Phase) -> tuple[float, float]:
    """The chemical potentials of helium-3 and helium-4."""
    return a.g + a.c.rest * a.exchange, a.g - a.c.x * a.exchange


@compiled
def changes(a: Phase, ln_T_step: float, ln_p_step: float, logit_step: float) -> tuple[float, float]:
    """Of its volume and its entropy, to first order."""
    T_step, p_step, x_step = a.T * ln_T_step, a.p * ln_p_step, a.c.x * a.c.rest * logit_step
    return (
        a.v * (a.expansivity * T_step - a.compressibility * p_step) + a.exchange_by_p * x_step,
        a.cp * ln_T_step - a.v * p_step * a.expansivity - a.exchange_by_T * x_step,
    )


@compiled
def phase_of_gibbs(g: Gibbs, T: float, p: float, c: Composition) -> Phase:
    """s = -∂g/∂T, v = ∂g/∂p, and their slopes."""
    per_x = 1.0 / (c.x * c.rest) if c.x * c.rest > 0.0 else math.inf  # a pure fluid's slopes by x come out NaN
    by_logit = (g.xx - (c.rest - c.x) * g.x) * per_x
    return Phase(
        T,
        p,
        c,
        g.value,
        -g.T,
        g.p,
        -T * g.TT,
        g.Tp / g.p,
        -g.pp / g.p,
        g.x * per_x,
        g.Tx * per_x,
        g.px * per_x,
        by_logit,
    )


@compiled
def gibbs_of_phase(a: Phase) -> Gibbs:
    slope = a.c.x * a.c.rest
    return Gibbs(
        a.g,
        -a.s,
        a.v,
        a.exchange * slope,
        -a.cp / a.T,
        a.v * a.expansivity,
        a.exchange_by_T * slope,
        -a.v * a.compressibility,
        a.exchange_by_p * slope,
        slope * (a.exchange_by_logit + (a.c.rest - a.c.x) * a.exchange),
    )
