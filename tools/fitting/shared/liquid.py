"""A cold liquid's properties from its Gibbs energy, and the Helmholtz liquid that it hands over to."""

from typing import Any

import numpy as np

from he3_backend._kernel.maths.gibbs_jet import Gibbs
from he3_backend._kernel.records.model import Floats, Records
from tools.fitting.shared.equations import residual_jet
from tools.fitting.shared.plain_solver import density

STEP = np.polynomial.Polynomial([0, 0, 0, 0, 35, -84, 70, -20])  # the models' `smooth_step`


def helmholtz_gibbs(equation: Records, T: Floats, p: Floats, start: Floats | float) -> Gibbs:
    """On the branch of the density `start`, without derivatives by composition."""
    rho = density(equation, T, p, start + 0 * T)
    model, r, zero = equation[0], residual_jet(equation, T, rho), 0 * T
    RT, spacing = model.R * T, np.log(rho) - 1.5 * np.log(T)
    thermal, stiffness = RT + r.dt, RT + 2 * r.d + r.dd
    g = model.ideal_energy + RT * spacing - T * model.ideal_entropy + r.value + p / rho
    s = model.ideal_entropy + model.R * (1.5 - spacing) - r.t / T
    cp = 1.5 * model.R - r.tt / T + thermal**2 / (T * stiffness)
    return Gibbs(
        g, -s, 1 / rho, zero, -cp / T, thermal / (T * stiffness * rho), zero, -1 / (rho**2 * stiffness), zero, zero
    )


def handed_over(cold: Gibbs, warm: Gibbs, T: Floats, start: Any, width: float) -> Gibbs:
    """As the models blend them, at constant composition."""
    w, by_T, by_TT = (STEP.deriv(k)(np.clip((T - start) / width, 0, 1)) / width**k for k in range(3))
    d = Gibbs(*(other - own for own, other in zip(cold, warm, strict=True)))
    g = Gibbs(*(own + w * change for own, change in zip(cold, d, strict=True)))
    return g._replace(T=g.T + by_T * d.value, TT=g.TT + 2 * by_T * d.T + by_TT * d.value, Tp=g.Tp + by_T * d.p)


def cv(g: Gibbs, T: Floats) -> Floats:
    return T * (g.Tp**2 / g.pp - g.TT)


def sound_speed(g: Gibbs, molar_mass: float) -> Floats:
    return g.p / np.sqrt(np.abs(molar_mass * (g.Tp**2 / g.TT - g.pp)))
