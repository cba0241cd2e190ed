"""The Gibbs energy of liquid helium-4 below 3 K, on both sides of the lambda line.

    g = ground state(p) - T_λ θ⁴/(1 + θ)³ exp[S(t, p) + A(p) t² ln((t² + ε²)/(t² + w²))]

with θ = T/T_λ(p) and t = (1 - θ)/(1 + θ). The power of θ is Landau's phonon gas, and the spline S adds the rotons.
S has a kink in its slope at t = 0, and with the logarithm that makes the lambda peak.
g is 0 at zero temperature and pressure.
"""

import math
from typing import Any

from he3_backend._kernel.forms import (
    HANDOVER_END_K,
    HANDOVER_WIDTH_K,
    HIGHEST_PRESSURE,
    PEAK_ROUNDING,
    PEAK_WIDTH,
    PRESSURE_SCALE,
    ROUGH_VAPOUR_PRESSURE_PER_K4,
)
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.maths.composition import PURE_HELIUM4
from he3_backend._kernel.maths.gibbs_jet import (
    Gibbs,
    chain,
    constant,
    exp,
    log,
    of_pressure,
    of_temperature,
    of_zeros,
    scaled,
    smooth_step,
)
from he3_backend._kernel.maths.series import Slopes, chebyshev, composed, next_chebyshev, polynomial, stretched, times
from he3_backend._kernel.models.helmholtz_phase import phase_near
from he3_backend._kernel.models.phase import Phase, gibbs_of_phase, phase_of_gibbs
from he3_backend._kernel.records.helium4 import PRESSURE_ORDER
from he3_backend._kernel.records.model import Model
from he3_backend._kernel.records.state import Work

_FARTHEST_CONTINUATION = 0.02
ROUGHNESS = 0.04  # of `rough_ln_vapour_pressure`


@inlined
def pressure_variable(p: float) -> Slopes:
    return stretched(p, PRESSURE_SCALE, HIGHEST_PRESSURE)


@inlined
def lambda_series(liquid: Any, q: Slopes) -> Slopes:
    return composed(chebyshev(liquid.lambda_T, q[0]), q)


@inlined
def ground_state(liquid: Any, p: float, q: Slopes) -> Gibbs:
    return of_pressure(times((p, 1.0, 0.0), composed(chebyshev(liquid.ground_volume, q[0]), q)))


@inlined
def _spline(liquid: Any, t: Gibbs, q: Slopes, side: float) -> Gibbs:
    i = liquid.piece_count - 1
    while i > 0 and t.value < liquid.edges[i]:
        i -= 1
    if side != 0.0 and abs(t.value) < _FARTHEST_CONTINUATION:
        i = max(i, liquid.first_superfluid_piece) if side > 0.0 else min(i, liquid.first_superfluid_piece - 1)
    value, by_t, by_tt, by_q, by_tq, by_qq = 0.0, 0.0, 0.0, 0.0, 0.0, 0.0
    now, before = (1.0, 0.0, 0.0), (q[0], 1.0, 0.0)
    for j in range(PRESSURE_ORDER):
        f = polynomial(liquid.pieces[i, j], t.value - liquid.edges[i])
        value, by_t, by_tt = value + f[0] * now[0], by_t + f[1] * now[0], by_tt + f[2] * now[0]
        by_q, by_tq, by_qq = by_q + f[0] * now[1], by_tq + f[1] * now[1], by_qq + f[0] * now[2]
        now, before = next_chebyshev(now, before, q[0]), now
    cross = by_tq * q[1]
    mixed = Gibbs(0.0, 0.0, 0.0, 0.0, 0.0, cross * t.T, 0.0, 2.0 * cross * t.p, cross * t.x, 0.0)
    return chain((value, by_t, by_tt), t) + of_pressure(composed((0.0, by_q, by_qq), q)) + mixed


@compiled
def thermal_part(liquid: Any, T: float, q: Slopes, T_lambda: Gibbs, rounding: Gibbs, side: float) -> Gibbs:
    """At any lambda line and ε², as a mixture needs. `side` 1 or -1 continues the superfluid or the normal."""
    theta = of_temperature((T, 1.0, 0.0)) / T_lambda
    z, inverse = theta.value, 1.0 / (1.0 + theta.value)
    t = chain(((1.0 - z) * inverse, -2.0 * inverse**2, 4.0 * inverse**3), theta)
    square = t * t
    peak = (
        of_pressure(composed(chebyshev(liquid.peak, q[0]), q))
        * square
        * log((square + rounding) / (square + constant(PEAK_WIDTH**2)))
    )
    share = z * inverse
    phonons = chain((z * share**3, share**3 * (4.0 - 3.0 * share), 12.0 * share**2 * inverse**3), theta)
    return scaled(T_lambda * phonons * exp(_spline(liquid, t, q, side) + peak), -1.0)


@compiled
def helium4_lambda(liquid: Any, p: float) -> float:
    return lambda_series(liquid, pressure_variable(p))[0]


@compiled
def cold_helium4(liquid: Any, T: float, p: float, side: float = 0.0) -> Gibbs:
    q = pressure_variable(p)
    T_lambda = of_pressure(lambda_series(liquid, q))
    return ground_state(liquid, p, q) + thermal_part(liquid, T, q, T_lambda, constant(PEAK_ROUNDING**2), side)


@compiled
def rough_ln_vapour_pressure(liquid: Any, T: float) -> float:
    """Within ROUGHNESS, to 3 K. It starts and bounds searches."""
    return (
        liquid.rough_vapour_pressure[0]
        + liquid.rough_vapour_pressure[1] / T
        + 2.5 * math.log(T)
        + ROUGH_VAPOUR_PRESSURE_PER_K4 * T**4
    )


@compiled
def rough_boiling_point(liquid: Any, ln_p: float) -> float:
    T, energy = 1.0, -liquid.rough_vapour_pressure[1]
    for _ in range(5):
        T = min(T / max(1.0 + (rough_ln_vapour_pressure(liquid, T) - ln_p) / (energy / T + 2.3), 0.5), 3.5)
    return T


@inlined
def cold_helium4_on_zeros(liquid: Any, T: float, p: float, side: float) -> Gibbs:
    """`cold_helium4`, on the zeros of the Helmholtz equation."""
    return cold_helium4(liquid, T, p, side) + of_zeros(liquid.energy_zero, liquid.entropy_zero, T)


@compiled
def liquid_helium4(liquid: Any, model: Model, work: Work, T: float, p: float, side: float) -> Phase:
    """Handed over to the Helmholtz equation in `model` as T rises."""
    g, start = cold_helium4_on_zeros(liquid, T, p, side), HANDOVER_END_K - HANDOVER_WIDTH_K
    if T > start:
        warm = gibbs_of_phase(phase_near(model, work, T, p, PURE_HELIUM4, 1.0 / g.p))
        weight = smooth_step(of_temperature(((T - start) / HANDOVER_WIDTH_K, 1.0 / HANDOVER_WIDTH_K, 0.0)))
        g = g + weight * (warm - g)
    return phase_of_gibbs(g, T, p, PURE_HELIUM4)
