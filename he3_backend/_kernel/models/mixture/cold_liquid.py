"""The Gibbs energy of the liquid mixture below 3 K, superfluid and normal, as one homogeneous phase.

    g = (1 - x) ground state of helium-4
      + k(x, p) helium-4's thermal part, with the lambda line moved to τ(x) T_λ(p) and its peak rounded
      + x f(T, T_F(x, p)), an ideal Fermi gas
      + RT (1 - x) [ln(1 - x) + ...], for helium-4 dissolved in helium-3
      + x series(T, p, x), which is even in T
      + b(x) [helium-3's own g - all of the above at x = 1]

It is 0 for each pure liquid at zero temperature and pressure, and linear in every fitted coefficient.
"""

import math
from typing import Any

from he3_backend._kernel.forms import (
    FERMI_SOFTENING,
    FLANK_WIDTHS,
    GAS_CONSTANT,
    GROWING_PEAK_ROUNDING,
    HANDOVER_END_K,
    HELIUM3_ONSET,
    HIGHEST_PRESSURE,
    PEAK_ROUNDING,
    SERIES_PRESSURE_SCALE,
    SERIES_TEMPERATURE_SCALE,
)
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.maths.composition import PURE_HELIUM3, Composition, logarithms
from he3_backend._kernel.maths.gibbs_jet import (
    Gibbs,
    add_scaled,
    chain,
    constant,
    exp,
    log,
    of_composition,
    of_pressure,
    of_temperature,
    scaled,
    smooth_step,
)
from he3_backend._kernel.maths.lanes import lanes, load, store
from he3_backend._kernel.maths.series import Slopes, chebyshev, composed, next_chebyshev, polynomial, stretched, times
from he3_backend._kernel.models.helium4.liquid import ground_state, lambda_series, pressure_variable, thermal_part
from he3_backend._kernel.models.helmholtz_phase import phase_near
from he3_backend._kernel.models.phase import gibbs_of_phase
from he3_backend._kernel.records.mixture import COLD_SERIES_SHAPE, PEAK_SHAPE
from he3_backend._kernel.records.model import LANE_COUNT
from he3_backend._kernel.records.state import Work

_ORDERS_T, _ORDERS_P, _ORDERS_X = COLD_SERIES_SHAPE


@inlined
def series_temperature(T: float) -> Slopes:
    return composed(stretched(T * T, SERIES_TEMPERATURE_SCALE**2, HANDOVER_END_K**2), (T * T, 2.0 * T, 2.0))


@compiled
def _set_section(cold: Any, work: Work, T: float, p: float) -> None:
    """Reduce the series to one in composition alone, which both of two liquids then use."""
    work.section_T, work.section_p, work.has_helium3 = T, p, 0.0
    sums, section, u = work.section_sums, work.section, series_temperature(T)
    basis, now, before = work.section_basis, (1.0, 0.0, 0.0), (u[0], 1.0, 0.0)
    for i in range(_ORDERS_T):
        basis[i, 0], basis[i, 1], basis[i, 2] = composed(now, u)
        now, before = next_chebyshev(now, before, u[0]), now
    for first in range(0, _ORDERS_P * _ORDERS_X, LANE_COUNT):
        k = min(first, _ORDERS_P * _ORDERS_X - LANE_COUNT)  # the last four overlap those before
        plain = once = twice = lanes(0.0, 0.0, 0.0, 0.0)
        for i in range(_ORDERS_T):
            c = load(cold.series[i], k)
            plain, once, twice = plain + c * basis[i, 0], once + c * basis[i, 1], twice + c * basis[i, 2]
        store(sums[0], k, plain)
        store(sums[1], k, once)
        store(sums[2], k, twice)
    for k in range(_ORDERS_X):
        section[0, k], section[1, k], section[3, k] = sums[0, k], sums[1, k], sums[2, k]
        section[2, k] = section[4, k] = section[5, k] = 0.0
    q = stretched(p, SERIES_PRESSURE_SCALE, HIGHEST_PRESSURE)
    now, before = (1.0, 0.0, 0.0), (q[0], 1.0, 0.0)
    for j in range(1, _ORDERS_P):
        f = times((1e-6 * p, 1e-6, 0.0), composed(now, q))
        for k in range(_ORDERS_X):
            value, by_T, by_TT = sums[0, j * _ORDERS_X + k], sums[1, j * _ORDERS_X + k], sums[2, j * _ORDERS_X + k]
            section[0, k] += value * f[0]
            section[1, k] += by_T * f[0]
            section[2, k] += value * f[1]
            section[3, k] += by_TT * f[0]
            section[4, k] += by_T * f[1]
            section[5, k] += value * f[2]
        now, before = next_chebyshev(now, before, q[0]), now


@inlined
def _series(work: Work, c: Composition) -> Gibbs:
    """The fitted part: x times a Chebyshev series in x, at the T and p that `_set_section` fixed."""
    z, section = 2.0 * c.x - 1.0, work.section
    value, T, p, x, TT, Tp, Tx, pp, px, xx = 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0
    now, before = (1.0, 0.0, 0.0), (z, 1.0, 0.0)
    for k in range(_ORDERS_X):
        f = times((c.x, 1.0, 0.0), (now[0], 2.0 * now[1], 4.0 * now[2]))
        value, x, xx = value + section[0, k] * f[0], x + section[0, k] * f[1], xx + section[0, k] * f[2]
        T, Tx = T + section[1, k] * f[0], Tx + section[1, k] * f[1]
        p, px = p + section[2, k] * f[0], px + section[2, k] * f[1]
        TT, Tp, pp = TT + section[3, k] * f[0], Tp + section[4, k] * f[0], pp + section[5, k] * f[0]
        now, before = next_chebyshev(now, before, z), now
    own, slope = of_composition((value, x, xx), c), c.x * c.rest
    return Gibbs(value, T, p, own.x, TT, Tp, Tx * slope, pp, px * slope, own.xx)


@compiled
def _fermi_gas(cold: Any, T: float, q: Slopes, c: Composition) -> Gibbs:
    """The free energy of the helium-3 as an ideal Fermi gas, whose Fermi temperature goes about as x^(2/3)."""
    ln_x = Gibbs(logarithms(c)[0], 0.0, 0.0, c.rest, 0.0, 0.0, 0.0, 0.0, 0.0, -c.x * c.rest)
    x, k = of_composition((c.x, 1.0, 0.0), c), cold.fermi_by_pressure
    by_pressure = of_pressure((cold.ln_fermi_T + k * (q[0] + 1.0), k * q[1], k * q[2]))
    ln_T_F = add_scaled(add_scaled(by_pressure, 2.0 / 3.0, ln_x), cold.fermi_by_x, x)
    T_F = exp(ln_T_F)
    square = add_scaled(of_temperature((T * T, 2.0 * T, 2.0)), FERMI_SOFTENING**2, T_F * T_F)
    # With `warm` the root of that, f/R = warm [1.5 ln(T_F/warm) + a series in √(T_F/warm)].
    ln_ratio, warm = add_scaled(ln_T_F, -0.5, log(square)), math.sqrt(square.value)
    root = math.exp(0.5 * ln_ratio.value) * math.sqrt(FERMI_SOFTENING)
    f = composed(chebyshev(cold.fermi_gas, 2.0 * root - 1.0), (root, root, 0.5 * root))
    bracket = chain((f[0] + 1.5 * ln_ratio.value, f[1] + 1.5, f[2]), ln_ratio)
    free_energy = chain((warm, 0.5 / warm, -0.25 / (warm * square.value)), square) * bracket
    return scaled(x * add_scaled(free_energy, cold.fermi_energy, T_F), GAS_CONSTANT)


@inlined
def _solute(cold: Any, T: float, c: Composition) -> Gibbs:
    """It starts as x⁵, so that the dilute phase has no entropy at 0 K; the series restores the rest when warm."""
    x, rest = c.x, c.rest
    ln_rest = Gibbs(logarithms(c)[1], 0.0, 0.0, -x, 0.0, 0.0, 0.0, 0.0, 0.0, -x * rest)
    start = (
        x * (1.0 + x * (0.5 + x * (1.0 / 3.0 + 0.25 * x))),
        1.0 + x * (1.0 + x * (1.0 + x)),
        1.0 + x * (2.0 + 3.0 * x),
    )
    motion = of_temperature((cold.solute_entropy - 1.5 * math.log(T), -1.5 / T, 1.5 / (T * T)))
    bracket = ln_rest + of_composition(start, c) + motion * of_composition((x**6, 6.0 * x**5, 30.0 * x**4), c)
    return of_temperature((GAS_CONSTANT * T, GAS_CONSTANT, 0.0)) * of_composition((rest, -1.0, 0.0), c) * bracket


@compiled
def _flank(cold: Any, T: float, q: Slopes, T_lambda: Gibbs, side: float) -> Gibbs:
    """Reshapes the peak's superfluid flank, which sets the gap's slope at the tricritical point."""
    d = constant(1.0) - of_temperature((T, 1.0, 0.0)) / T_lambda
    total = constant(0.0)
    if d.value > (-0.04 if side > 0.0 else 0.04 if side < 0.0 else 0.0):
        for i, width in enumerate(FLANK_WIDTHS):
            u = d.value / width
            fall = math.exp(-u) * width**2
            shape = u**3 * fall, u * u * (3.0 - u) * fall / width, u * (6.0 - u * (6.0 - u)) * fall / width**2
            total = total + chain(shape, d) * of_pressure(composed(polynomial(cold.flank[i], q[0] + 1.0), q))
    return total


@inlined
def _helium4(cold: Any, T: float, p: float, q: Slopes, c: Composition, side: float) -> Gibbs:
    """The helium-4's share: its ground state, and its excitations with the lambda line moved down to τ(x) T_λ(p)."""
    x, rest, liquid = c.x, c.rest, cold.helium4
    ln_ratio = polynomial(cold.ln_lambda_ratio, x)
    ratio = math.exp(ln_ratio[0])
    T_lambda = of_pressure(lambda_series(liquid, q)) * of_composition(composed((ratio, ratio, ratio), ln_ratio), c)
    width = PEAK_ROUNDING + GROWING_PEAK_ROUNDING * x * x, 2.0 * GROWING_PEAK_ROUNDING * x, 2.0 * GROWING_PEAK_ROUNDING
    thermal = thermal_part(liquid, T, q, T_lambda, of_composition(times(width, width), c), side)
    fitted = of_composition(polynomial(cold.peak[PEAK_SHAPE[1] - 1], x), c)
    for j in range(PEAK_SHAPE[1] - 2, -1, -1):
        fitted = fitted * of_pressure(q) + of_composition(polynomial(cold.peak[j], x), c)
    fitted = fitted + of_composition((x**5, 5.0 * x**4, 20.0 * x**3), c) * _flank(cold, T, q, T_lambda, side)
    weight = (constant(1.0) + of_composition((x, 1.0, 0.0), c) * fitted) * of_composition(
        (rest**2, -2.0 * rest, 2.0), c
    )
    return of_composition((rest, -1.0, 0.0), c) * (ground_state(liquid, p, q) + weight * thermal)


@compiled
def _helium3_correction(cold: Any, work: Work, T: float, p: float, q: Slopes) -> Gibbs:
    """Pure helium-3's own Gibbs energy, less what the other terms give at x = 1."""
    k = work.helium3_correction
    if not work.has_helium3:
        own = _series(work, PURE_HELIUM3) + _fermi_gas(cold, T, q, PURE_HELIUM3)
        guess = 1.0 / own.p if 2e-5 < own.p < 5e-5 else 3e4
        a = phase_near(cold.helium3, work, T, p, PURE_HELIUM3, guess)
        for i, value in enumerate(gibbs_of_phase(a) - own):
            k[i] = value
        work.has_helium3 = 1.0
    return Gibbs(k[0], k[1], k[2], 0.0, k[4], k[5], 0.0, k[7], 0.0, 0.0)


@compiled
def cold_mixture(cold: Any, work: Work, T: float, p: float, c: Composition, side: float) -> Gibbs:
    """`side` 1 or -1 continues the superfluid or the normal liquid across the lambda line."""
    if T != work.section_T or p != work.section_p:
        _set_section(cold, work, T, p)
    q = pressure_variable(p)
    g = _helium4(cold, T, p, q, c, side) + _fermi_gas(cold, T, q, c) + _solute(cold, T, c) + _series(work, c)
    if c.x > HELIUM3_ONSET and cold.corrects_helium3:
        width = 1.0 - HELIUM3_ONSET
        share = smooth_step(of_composition(((c.x - HELIUM3_ONSET) / width, 1.0 / width, 0.0), c))
        g = g + share * _helium3_correction(cold, work, T, p, q)
    return g
