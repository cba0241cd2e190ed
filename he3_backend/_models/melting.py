"""The melting curve: a sum of powers of temperature, each over its own range."""

import math
from typing import Any

import numpy as np

from he3_backend._jit import FLOAT, compiled, entry_point
from he3_backend._models.factors import power
from he3_backend._models.layout import MODEL_TYPE, Floats, Model, Records


def melting_terms(segments: list[dict[str, Any]]) -> Floats:
    """Rows of (T_from, T_to, coefficient, exponent) for a definition's segments.

    A segment marked `bridge` gains the straight line that makes it meet both neighbours.
    """

    def pressure(segment: dict[str, Any], T: float) -> float:
        return float(segment["p_unit_Pa"] * sum(c * T**n for c, n in segment["terms"]))

    rows = []
    for i, segment in enumerate(segments):
        start, end = segment["T_range_K"]
        terms = [(c * segment["p_unit_Pa"], n) for c, n in segment["terms"]]
        if segment.get("bridge"):
            step_at_start = pressure(segments[i - 1], start) - pressure(segment, start)
            step_at_end = pressure(segments[i + 1], end) - pressure(segment, end)
            slope = (step_at_end - step_at_start) / (end - start)
            terms += [(step_at_start - slope * start, 0), (slope, 1)]
        # The last segment runs on: beyond its range it lies far above any model's pressure limit.
        # The first starts at 0, for a state a rounding error below its range.
        rows += [(start if i else 0.0, end if i + 1 < len(segments) else math.inf, c, n) for c, n in terms]
    return np.array(rows)


@compiled
def melting_pressure(model: Model, T: float) -> float:
    pressure = 0.0
    terms = model.melting_terms
    for i in range(model.melting_count):
        if terms[i, 0] <= T < terms[i, 1]:
            pressure += terms[i, 2] * power(T, terms[i, 3])
    return pressure


@entry_point("the melting curve", MODEL_TYPE, FLOAT)
def melting_pressure_at(model: Records, T: float) -> float:
    return melting_pressure(model[0], T)
