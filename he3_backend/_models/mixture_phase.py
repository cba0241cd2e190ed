"""A phase of the Helmholtz mixture, with its slopes by composition."""

import math
from typing import Any

from he3_backend._jit import compiled
from he3_backend._models.helmholtz import residual, set_isotherm
from he3_backend._models.jet import Jet
from he3_backend._models.layout import Model, Work
from he3_backend._models.mixture import compose, reducing_slopes, weighed_residual
from he3_backend._models.phase import Composition, Phase, logarithms

IDEAL_DENSITY = 1e-20  # mol/m³; thinner gas is ideal to rounding


@compiled
def _residual_slopes(parts: Any, model: Model, work: Work, T: float, rho: float, r: Jet) -> tuple[float, ...]:
    """∂r/∂x at constant T and rho; that one's slopes by ln T and ln rho; and ∂²r/∂x²."""
    first, second = weighed_residual(parts, model, work, T, rho, 1), weighed_residual(parts, model, work, T, rho, 2)
    compose(parts, model, model.x)
    a, a_slope, b, b_slope = reducing_slopes(parts, model.x)
    return (
        first.value + a * (r.value - r.t) + b * r.d,
        first.t - a * r.tt + b * r.dt,
        first.d + a * (r.d - r.dt) + b * (r.d + r.dd),
        second.value
        + 2.0 * (a * (first.value - first.t) + b * first.d + a * b * (r.d - r.dt))
        + (a * a + a_slope) * (r.value - r.t)
        + (b * b + b_slope) * r.d
        + a * a * r.tt
        + b * b * r.dd,
    )


@compiled
def helmholtz_phase(parts: Any, model: Model, work: Work, T: float, rho: float, c: Composition) -> Phase:
    """`model` must be at that composition."""
    r, (by_x, by_x_T, by_x_rho, by_x_x) = Jet(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0), (0.0, 0.0, 0.0, 0.0)
    if rho > IDEAL_DENSITY:
        set_isotherm(model, work, T)
        r = residual(model, work, rho)
        by_x, by_x_T, by_x_rho, by_x_x = _residual_slopes(parts, model, work, T, rho, r)
    R, RT, (ln_x, ln_rest) = model.R, model.R * T, logarithms(c)
    spacing = math.log(rho) - 1.5 * math.log(T)
    thermal, stiffness, R_step = RT + r.dt, RT + 2.0 * r.d + r.dd, parts.R[0] - parts.R[1]
    ideal = R_step * (spacing + 1.0) - parts.ideal_entropy[0] + parts.ideal_entropy[1]
    ideal += parts.R[0] * ln_x - parts.R[1] * ln_rest
    swelling = (R_step * T + by_x_rho) / stiffness  # ∂ln v/∂x at constant p
    return Phase(
        T,
        rho * (RT + r.d),
        c,
        model.ideal_energy + RT * (spacing + 1.0) - T * model.ideal_entropy + r.value + r.d,
        model.ideal_entropy + R * (1.5 - spacing) - r.t / T,
        1.0 / rho,
        1.5 * R - r.tt / T + thermal * thermal / (T * stiffness),
        thermal / (T * stiffness),
        1.0 / (rho * stiffness),
        parts.ideal_energy[0] - parts.ideal_energy[1] + T * ideal + by_x,
        ideal - 1.5 * R_step + (by_x_T - swelling * thermal) / T,
        swelling / rho,
        T * (parts.R[0] * c.rest + parts.R[1] * c.x) + c.x * c.rest * (by_x_x - swelling * swelling * stiffness),
    )


@compiled
def helmholtz_phase_near(parts: Any, model: Model, work: Work, T: float, p: float, c: Composition, rho: float) -> Phase:
    """At the density nearest the given one that has pressure p. It leaves `model` at that composition."""
    compose(parts, model, c.x)
    if rho > IDEAL_DENSITY:
        set_isotherm(model, work, T)
        for _ in range(30):
            r = residual(model, work, rho)
            stiffness = model.R * T + 2.0 * r.d + r.dd
            step = (p / rho - model.R * T - r.d) / stiffness
            step /= max(1.0 + 0.5 * step * (2.0 * r.d + 4.0 * r.dd + r.ddd) / stiffness, 0.5)  # Halley's correction
            rho *= 1.0 + step
            if not abs(step) > 1e-6:
                break
    else:
        rho = p / (model.R * T)
    a = helmholtz_phase(parts, model, work, T, rho, c)
    return Phase(T, p, *a[2:])
