"""CoolProp's `fast_evaluate`, which fills the caller's arrays, for any backend of ours."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from he3_backend._errors import InputError, is_of_one_state
from he3_backend._kernel.codes import PHASE_NAMES
from he3_backend._vocabulary.coolprop_constants import name_of_number, pair_names, phase_constants

# CoolProp's fast_evaluate_status
_OK, _OUT_OF_RANGE, _TWO_PHASE_DISALLOWED, _UNSUPPORTED_OUTPUT = 0, 1, 2, 4


def fill_buffers(
    table_of: Callable[..., Any], pair: Any, a: Any, b: Any, outputs: Any, out: Any, status: Any, phase: Any = None
) -> None:
    """`table_of` is as a backend's `table`. A state that lacks any output gets a row of NaN, and a status."""
    keys, (first, second) = [name_of_number(key) for key in outputs], pair_names(pair)
    if not (np.shape(a) == np.shape(b) == status.shape == (len(a),) and out.shape == (len(a), len(keys))):
        raise InputError("fast_evaluate needs two inputs and a status for each state, and an `out` with a row for each")
    if out.dtype != np.float64:
        raise TypeError(f"`out` must hold float64, not {out.dtype}")
    if phase is not None and phase not in phase_constants():
        raise InputError(f"Unknown phase {phase!r}")
    hint = "" if phase is None else "|" + PHASE_NAMES[phase_constants().index(phase)]
    try:
        table = table_of([*keys, "Q"], first + hint.removesuffix("|not_imposed"), a, second, b)
    except ValueError as error:
        if not is_of_one_state(error):
            raise
        table = np.full((len(a), len(keys) + 1), math.inf)
    values, Q = table[:, :-1], table[:, -1]
    reasons = np.where(
        np.isinf(Q), _OUT_OF_RANGE, np.where((Q > 0) & (Q < 1), _TWO_PHASE_DISALLOWED, _UNSUPPORTED_OUTPUT)
    )
    status[:] = np.where(np.isfinite(values).all(axis=1), _OK, reasons)
    out[:] = np.where(status[:, None] == _OK, values, math.nan)
