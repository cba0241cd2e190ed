"""The Gibbs energy of liquid helium-4 below 3 K, on both sides of the lambda line.

    g = ground state(p) - T_λ θ⁴/(1 + θ)³ exp[S(t, p) + A(p) t² ln((t² + ε²)/(t² + w²))]

with θ = T/T_λ(p) and t = (1 - θ)/(1 + θ). The power of θ is Landau's phonon gas, and the spline S adds the rotons.
S has a kink in its slope at t = 0, and with the logarithm that makes the lambda peak.
g is 0 at zero temperature and pressure.
"""

import math
from typing import Any

import numpy as np

from he3_backend._jit import MATRIX, VECTOR, compiled, entry_point, inlined, records
from he3_backend._models.definitions import Definition, read_definition
from he3_backend._models.gibbs import (
    Gibbs,
    chain,
    chebyshev,
    composed,
    constant,
    exp,
    gibbs_of_phase,
    log,
    next_chebyshev,
    of_pressure,
    of_temperature,
    phase_of_gibbs,
    polynomial,
    scaled,
    smooth_step,
    stretched,
    times,
)
from he3_backend._models.helmholtz_phase import phase_near
from he3_backend._models.layout import Floats, Model, Records, Work, float_fields, record_type
from he3_backend._models.phase import Composition, Phase

HIGHEST_PRESSURE = 9e6  # of every cold liquid's series; above any melting pressure that they meet
PRESSURE_SCALE = 0.8e6
HANDOVER_END_K, HANDOVER_WIDTH_K = 3.0, 0.6
PEAK_ROUNDING, _PEAK_WIDTH = 1e-5, 0.1  # ε and w
SPLINE_ORDER, PRESSURE_ORDER, _MAX_PIECES = 6, 8, 24
_FARTHEST_CONTINUATION = 0.02
ROUGHNESS = 0.04
PURE = Composition(-np.inf, 0.0, 1.0)

HELIUM4 = record_type(
    # What puts this zero on the Helmholtz equation's
    *float_fields("energy_zero entropy_zero"),
    ("rough_vapour_pressure", "f8", 2),
    # Chebyshev series in `stretched` pressure
    ("lambda_T", "f8", 7),
    ("ground_volume", "f8", 8),  # g/p at 0 K
    ("peak", "f8", 3),
    ("piece_count", "i8"),
    ("first_superfluid_piece", "i8"),
    ("edges", "f8", _MAX_PIECES + 1),
    ("pieces", "f8", (_MAX_PIECES, PRESSURE_ORDER, SPLINE_ORDER)),  # in powers of the distance from the lower edge
)
HELIUM4_TYPE = records(HELIUM4)


def pack_helium4(definition: Definition, energy_shift: float = 0.0, entropy_shift: float = 0.0) -> Records:
    record = np.zeros(1, HELIUM4)
    liquid, edges = record[0], definition["spline_edges"]
    liquid.energy_zero, liquid.entropy_zero = (
        definition["energy_zero_J_mol"] + energy_shift,
        definition["entropy_zero_J_molK"] + entropy_shift,
    )
    liquid.rough_vapour_pressure[:] = definition["rough_vapour_pressure"]
    liquid.lambda_T[:], liquid.ground_volume[:] = definition["lambda_T_K"], definition["ground_volume_m3_mol"]
    liquid.peak[:], liquid.piece_count, liquid.first_superfluid_piece = (
        definition["peak"],
        len(edges) - 1,
        edges.index(0),
    )
    liquid.edges[: len(edges)], liquid.pieces[: len(edges) - 1] = edges, definition["spline"]
    return record


def warm_definition(landau: Definition) -> Definition:
    """The Helmholtz equation from the end of the handover, with the solver tables that `landau` has for it."""
    helium4 = read_definition("helium4")
    tables: Definition = {key: landau[key] for key in ("ceiling", "saturation") if key in landau}
    return {**helium4, **tables, "helium3_fraction": 0.0, "limits": {**helium4["limits"], "T_min_K": HANDOVER_END_K}}


@inlined
def pressure_variable(p: float) -> tuple[float, float, float]:
    return stretched(p, PRESSURE_SCALE, HIGHEST_PRESSURE)


@inlined
def lambda_line(liquid: Any, q: tuple[float, float, float]) -> tuple[float, float, float]:
    return composed(chebyshev(liquid.lambda_T, q[0]), q)


@inlined
def ground_state(liquid: Any, p: float, q: tuple[float, float, float]) -> Gibbs:
    return of_pressure(times((p, 1.0, 0.0), composed(chebyshev(liquid.ground_volume, q[0]), q)))


@inlined
def _spline(liquid: Any, t: Gibbs, q: tuple[float, float, float], side: float) -> Gibbs:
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
def thermal_part(
    liquid: Any, T: float, q: tuple[float, float, float], T_lambda: Gibbs, rounding: Gibbs, side: float
) -> Gibbs:
    """At any lambda line and ε², as a mixture needs. `side` 1 or -1 continues the superfluid or the normal."""
    theta = of_temperature((T, 1.0, 0.0)) / T_lambda
    z, inverse = theta.value, 1.0 / (1.0 + theta.value)
    t = chain(((1.0 - z) * inverse, -2.0 * inverse**2, 4.0 * inverse**3), theta)
    square = t * t
    peak = (
        of_pressure(composed(chebyshev(liquid.peak, q[0]), q))
        * square
        * log((square + rounding) / (square + constant(_PEAK_WIDTH**2)))
    )
    share = z * inverse
    phonons = chain((z * share**3, share**3 * (4.0 - 3.0 * share), 12.0 * share**2 * inverse**3), theta)
    return scaled(T_lambda * phonons * exp(_spline(liquid, t, q, side) + peak), -1.0)


@compiled
def helium4_lambda(liquid: Any, p: float) -> float:
    return lambda_line(liquid, pressure_variable(p))[0]


@compiled
def cold_helium4(liquid: Any, T: float, p: float, side: float = 0.0) -> Gibbs:
    q = pressure_variable(p)
    T_lambda = of_pressure(lambda_line(liquid, q))
    return ground_state(liquid, p, q) + thermal_part(liquid, T, q, T_lambda, constant(PEAK_ROUNDING**2), side)


@compiled
def rough_ln_vapour_pressure(liquid: Any, T: float) -> float:
    """Within ROUGHNESS, to 3 K. It starts and bounds searches."""
    return liquid.rough_vapour_pressure[0] + liquid.rough_vapour_pressure[1] / T + 2.5 * math.log(T) - 2.5e-3 * T**4


@compiled
def rough_boiling_point(liquid: Any, ln_p: float) -> float:
    T, energy = 1.0, -liquid.rough_vapour_pressure[1]
    for _ in range(5):
        T = min(T / max(1.0 + (rough_ln_vapour_pressure(liquid, T) - ln_p) / (energy / T + 2.3), 0.5), 3.5)
    return T


@compiled
def liquid_helium4(liquid: Any, model: Model, work: Work, T: float, p: float, side: float) -> Phase:
    """Handed over to the Helmholtz equation in `model` as T rises, and on that one's zeros."""
    zero = of_temperature((liquid.energy_zero - T * liquid.entropy_zero, -liquid.entropy_zero, 0.0))
    g, start = cold_helium4(liquid, T, p, side) + zero, HANDOVER_END_K - HANDOVER_WIDTH_K
    if T > start:
        warm = gibbs_of_phase(phase_near(model, work, T, p, PURE, 1.0 / g.p))
        weight = smooth_step(of_temperature(((T - start) / HANDOVER_WIDTH_K, 1.0 / HANDOVER_WIDTH_K, 0.0)))
        g = g + weight * (warm - g)
    return phase_of_gibbs(g, T, p, PURE)


@entry_point("liquid helium-4", HELIUM4_TYPE, VECTOR, VECTOR, MATRIX)
def _cold_helium4_over(liquid: Records, T: Floats, p: Floats, out: Floats) -> None:
    for i in range(len(T)):
        for k, value in enumerate(cold_helium4(liquid[0], T[i], p[i])):
            out[k, i] = value


def cold_helium4_at(liquid: Records, T: Any, p: Any) -> Gibbs:
    """For Python, at arrays."""
    T, p = (np.array(values, float, ndmin=1) for values in np.broadcast_arrays(T, p))
    out = np.empty((len(Gibbs._fields), len(T)))
    _cold_helium4_over.call(liquid, T, p, out)
    return Gibbs(*out)


def stretched_pressure(p: Any, scale: float = PRESSURE_SCALE, top: float = HIGHEST_PRESSURE) -> Any:
    """`stretched`, for Python."""
    return 2 * np.log1p(p / scale) / np.log1p(top / scale) - 1


def lambda_temperature(definition: Definition, p: Any) -> Any:
    return np.polynomial.chebyshev.chebval(stretched_pressure(p), definition["lambda_T_K"])
