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

import numpy as np

from he3_backend._jit import MATRIX, VECTOR, compiled, entry_point, inlined, records
from he3_backend._models.definitions import Definition, read_definition
from he3_backend._models.gibbs import (
    Derivatives,
    Gibbs,
    add_scaled,
    chain,
    chebyshev,
    composed,
    constant,
    exp,
    gibbs_of_phase,
    log,
    next_chebyshev,
    of_composition,
    of_pressure,
    of_temperature,
    polynomial,
    scaled,
    smooth_step,
    stretched,
    times,
)
from he3_backend._models.helmholtz_phase import phase_near
from he3_backend._models.layout import (
    COLD_SERIES_SHAPE,
    MODEL,
    STATE_TYPE,
    Floats,
    Records,
    Work,
    float_fields,
    new_state,
    record_type,
)
from he3_backend._models.liquid_helium4 import (
    HANDOVER_END_K,
    HELIUM4,
    HIGHEST_PRESSURE,
    PEAK_ROUNDING,
    ground_state,
    lambda_line,
    pack_helium4,
    pressure_variable,
    thermal_part,
)
from he3_backend._models.phase import Composition, logarithms, of_fraction
from he3_backend._models.pure import pack_pure

R = 8.31446261815324
SERIES_PRESSURE_SCALE, SERIES_TEMPERATURE_SCALE = 0.3e6, 0.25
HELIUM3_ONSET = 0.75  # where b(x) leaves zero
FERMI_SOFTENING = 0.5  # the Fermi gas is a function of √(T² + (this T_F)²)
PEAK_SHAPE = (5, 3)
FLANK_WIDTHS, FLANK_ORDER = (0.025, 0.07), 3
GAP_SHAPE, GAP_EDGES = (12, 7), (0.0, 0.35, 0.7, 0.92, 1.0)  # pieces in T over the tricritical temperature
COLD_LIMIT_K, COLD_LIMIT_PA = 1.5, 1.1e6  # colder liquid is covered only up to this pressure
GAP_TOP_PA = 1.6e6
_GROWING_ROUNDING = 0.08
_ORDERS_T, _ORDERS_P, _ORDERS_X = COLD_SERIES_SHAPE
_PURE_HELIUM3 = Composition(math.inf, 1.0, 0.0)

COLD = record_type(
    ("helium4", HELIUM4),
    ("helium3", MODEL),
    *float_fields("helium3_energy_shift helium3_entropy_shift"),
    ("corrects_helium3", "f8"),  # 1, except while fitting
    *float_fields("ln_fermi_T fermi_by_x fermi_by_pressure fermi_energy solute_entropy"),
    ("fermi_gas", "f8", 18),
    ("ln_lambda_ratio", "f8", 7),  # in powers of x
    ("peak", "f8", PEAK_SHAPE[::-1]),
    ("flank", "f8", (len(FLANK_WIDTHS), FLANK_ORDER)),
    ("series", "f8", (_ORDERS_T, _ORDERS_P * _ORDERS_X)),
    # Where the solver for two liquids starts: see _solvers/mixture/gap.py
    ("tricritical_T", "f8", 14),
    ("tricritical_x", "f8", 14),
    ("gap_sides", "f8", (len(GAP_EDGES) - 1, 2, *GAP_SHAPE[::-1])),
)


def pack_cold(liquid: Definition, energy_shifts: Any = (0.0, 0.0), entropy_shifts: Any = (0.0, 0.0)) -> Records:
    record = np.zeros(1, COLD)
    record["helium4"] = pack_helium4(read_definition("helium4_landau")["liquid"], energy_shifts[1], entropy_shifts[1])
    record["helium3"] = pack_pure(read_definition("helium3"))
    record["helium3_energy_shift"], record["helium3_entropy_shift"] = energy_shifts[0], entropy_shifts[0]
    record["corrects_helium3"] = 1
    for name in set(liquid) & set(COLD.names or ()):
        record[name] = np.reshape(liquid[name], record[name].shape)
    return record


@inlined
def series_temperature(T: float) -> Derivatives:
    return composed(stretched(T * T, SERIES_TEMPERATURE_SCALE**2, HANDOVER_END_K**2), (T * T, 2.0 * T, 2.0))


@compiled
def _set_section(cold: Any, work: Work, T: float, p: float) -> None:
    """Reduce the series to one in composition alone, which both of two liquids then use."""
    work.section_T, work.section_p, work.has_helium3 = T, p, 0.0
    sums, section, u = work.section_sums, work.section, series_temperature(T)
    for k in range(_ORDERS_P * _ORDERS_X):
        sums[0, k] = sums[1, k] = sums[2, k] = 0.0
    now, before = (1.0, 0.0, 0.0), (u[0], 1.0, 0.0)
    for i in range(_ORDERS_T):
        f = composed(now, u)
        for k in range(_ORDERS_P * _ORDERS_X):
            c = cold.series[i, k]
            sums[0, k] += c * f[0]
            sums[1, k] += c * f[1]
            sums[2, k] += c * f[2]
        now, before = next_chebyshev(now, before, u[0]), now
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
def _fermi_gas(cold: Any, T: float, q: Derivatives, c: Composition) -> Gibbs:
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
    return scaled(x * add_scaled(free_energy, cold.fermi_energy, T_F), R)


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
    return of_temperature((R * T, R, 0.0)) * of_composition((rest, -1.0, 0.0), c) * bracket


@compiled
def _flank(cold: Any, T: float, q: Derivatives, T_lambda: Gibbs, side: float) -> Gibbs:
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
def _helium4(cold: Any, T: float, p: float, q: Derivatives, c: Composition, side: float) -> Gibbs:
    x, rest, liquid = c.x, c.rest, cold.helium4
    ln_ratio = polynomial(cold.ln_lambda_ratio, x)
    ratio = math.exp(ln_ratio[0])
    T_lambda = of_pressure(lambda_line(liquid, q)) * of_composition(composed((ratio, ratio, ratio), ln_ratio), c)
    width = PEAK_ROUNDING + _GROWING_ROUNDING * x * x, 2.0 * _GROWING_ROUNDING * x, 2.0 * _GROWING_ROUNDING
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
def _helium3_correction(cold: Any, work: Work, T: float, p: float, q: Derivatives) -> Gibbs:
    k = work.helium3_correction
    if not work.has_helium3:
        own = _series(work, _PURE_HELIUM3) + _fermi_gas(cold, T, q, _PURE_HELIUM3)
        guess = 1.0 / own.p if 2e-5 < own.p < 5e-5 else 3e4
        a = phase_near(cold.helium3, work, T, p, _PURE_HELIUM3, guess)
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


@entry_point("the cold mixture's equation", records(COLD), STATE_TYPE, VECTOR, VECTOR, VECTOR, VECTOR, MATRIX)
def _cold_mixture_over(
    cold: Records, work: Records, T: Floats, p: Floats, x: Floats, side: Floats, out: Floats
) -> None:
    for i in range(len(T)):
        for k, value in enumerate(cold_mixture(cold[0], work[0], T[i], p[i], of_fraction(x[i]), side[i])):
            out[k, i] = value


def cold_mixture_at(cold: Records, T: Any, p: Any, x: Any, side: Any = 0.0) -> Gibbs:
    """For Python, at arrays; here the derivatives by composition are by the mole fraction."""
    T, p, x, side = (np.array(values, float, ndmin=1) for values in np.broadcast_arrays(T, p, x, side))
    out = np.empty((len(Gibbs._fields), len(T)))
    _cold_mixture_over.call(cold, new_state(), T, p, x, side, out)
    g, slope = Gibbs(*out), x * (1 - x)
    return g._replace(x=g.x / slope, Tx=g.Tx / slope, px=g.px / slope, xx=(g.xx - (1 - 2 * x) * g.x) / slope**2)


def lambda_ratio(liquid: Definition, x: Any) -> Any:
    """τ. Beyond the tricritical point it only continues the superfluid into the gap."""
    return np.exp(np.polynomial.polynomial.polyval(x, liquid["ln_lambda_ratio"]))
