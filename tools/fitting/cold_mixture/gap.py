"""The model's own tricritical line and the sides of its gap, as the series from which the solver starts."""

from itertools import pairwise

import numpy as np
from numpy.polynomial import chebyshev
from scipy.optimize import brentq
from scipy.special import expit, logit

from he3_backend._backends.packing.mixture import pack_cold
from he3_backend._definitions import Definition
from he3_backend._kernel.forms import GAP_EDGES, GAP_TOP_PA, SERIES_PRESSURE_SCALE
from he3_backend._kernel.records.mixture import COLD, GAP_SHAPE
from he3_backend._kernel.records.model import Floats, Records
from tools.fitting.cold_mixture.conditions import lambda_line, rough_gap
from tools.fitting.cold_mixture.literature import tricritical_point
from tools.fitting.shared.equations import cold_mixture_at
from tools.fitting.shared.surface import grid

_COLDEST = 0.03  # of the tricritical temperature; colder, 1 - x is lost in a float


def _pressure(q: Floats) -> Floats:
    return SERIES_PRESSURE_SCALE * np.expm1((q + 1) / 2 * np.log1p(GAP_TOP_PA / SERIES_PRESSURE_SCALE))


def _tricritical_fraction(liquid: Definition, cold: Records, p: float) -> float:
    """Where the superfluid on the lambda line loses its stability."""
    return float(
        brentq(lambda x: cold_mixture_at(cold, lambda_line(liquid, p, x), p, x, 1).xx[0], 0.62, 0.73, xtol=1e-14)
    )


def _common_tangent(cold: Records, T: Floats, p: Floats, logits: Floats) -> Floats:
    for _ in range(200):
        x = expit(logits)
        dilute, rich = cold_mixture_at(cold, T, p, x[0], 1), cold_mixture_at(cold, T, p, x[1], -1)
        slope = (rich.value - dilute.value) / (x[1] - x[0])
        step = np.array(
            [(slope - g.x) / np.abs(g.xx * own * (1 - own)) for g, own in zip((dilute, rich), x, strict=True)]
        )
        logits = logits + np.clip(step, -0.3 * (x[1] - x[0]), 0.3 * (x[1] - x[0]))
        if np.all(np.abs(step) < 1e-7 + 1e-14 / (1 - x[1])):
            return np.asarray(logits)
    raise ArithmeticError("no common tangent found")


def _piece(cold: Records, T_series: Floats, x_series: Floats, low: float, high: float) -> Floats:
    first, last = max(low, _COLDEST), min(high, 0.999)
    reduced, q = grid(first + (last - first) * (chebyshev.chebpts2(30) + 1) / 2, chebyshev.chebpts2(14))
    p, x_t = _pressure(q), chebyshev.chebval(q, x_series)
    T, (T_his, x_his) = reduced * chebyshev.chebval(q, T_series), tricritical_point(np.minimum(p / 1e5, 10))
    start = logit(rough_gap(reduced * T_his, p)) + (logit(x_t) - logit(x_his)) * reduced**6
    dilute, rich = _common_tangent(cold, T, p, start)
    sides = (x_t - expit(dilute)) / (1 - reduced), (rich - logit(x_t)) / (1 / reduced - 1)
    basis = chebyshev.chebvander2d(q, (2 * reduced - low - high) / (high - low), [GAP_SHAPE[1] - 1, GAP_SHAPE[0] - 1])
    return np.asarray(np.linalg.lstsq(basis, np.transpose(sides))[0].T.reshape(2, *GAP_SHAPE[::-1]))


def with_gap_tables(liquid: Definition) -> Definition:
    cold, count = pack_cold(liquid), COLD["tricritical_T"].shape[0]
    q = chebyshev.chebpts2(count)
    x_t = np.array([_tricritical_fraction(liquid, cold, p) for p in _pressure(q)])
    T_series, x_series = (chebyshev.chebfit(q, v, count - 1) for v in (lambda_line(liquid, _pressure(q), x_t), x_t))
    pieces = [_piece(cold, T_series, x_series, low, high) for low, high in pairwise(GAP_EDGES)]
    return {**liquid, "tricritical_T": T_series, "tricritical_x": x_series, "gap_sides": np.array(pieces)}
