"""CoolProp's `fast_evaluate`, which fills the caller's arrays, for any backend of ours."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from he3_backend._backends.gaps import values_or_gaps
from he3_backend._errors import InputError
from he3_backend._kernel.codes import PHASE_NAMES
from he3_backend._vocabulary.coolprop_constants import name_of_number, pair_names, phase_constants

# CoolProp's fast_evaluate_status
_OK, _OUT_OF_RANGE, _TWO_PHASE_DISALLOWED, _UNSUPPORTED_OUTPUT = 0, 1, 2, 4


def fill_buffers(
    table_of: Callable[..., Any], pair: Any, a: Any, b: Any, outputs: Any, out: Any, status: Any, phase: Any = None
) -> None:
    """`table_of` is as a backend's `table`. A state that lacks any output gets a row of NaN, and a status."""
    keys, (first, second) = [name_of_number(key) for key in outputs], pair_names(pair)
    a, b = np.asarray(a), np.asarray(b)
    if not (a.shape == b.shape == status.shape == (a.size,) and out.shape == (a.size, len(keys))):
        raise InputError("fast_evaluate needs two inputs and a status for each state, and an `out` with a row for each")
    if out.dtype != np.float64:
        raise TypeError(f"`out` must hold float64, not {out.dtype}")
    if phase is not None:
        if phase not in phase_constants():
            raise InputError(f"Unknown phase {phase!r}")
        first += "|" + PHASE_NAMES[phase_constants().index(phase)]
    values = _or_failed(table_of, keys or ["Z"], first, a, second, b)  # no outputs still get a status
    out[:], status[:] = values[:, : len(keys)], _OK
    if not np.isfinite(values).all():
        failed = np.flatnonzero(~np.isfinite(values).all(axis=1))
        Q = _or_failed(table_of, ["Q"], first, a[failed], second, b[failed])[:, 0]
        of_existing = np.where((Q > 0) & (Q < 1), _TWO_PHASE_DISALLOWED, _UNSUPPORTED_OUTPUT)
        out[failed], status[failed] = math.nan, np.where(np.isinf(Q), _OUT_OF_RANGE, of_existing)


def _or_failed(table_of: Callable[..., Any], keys: list[str], first: str, a: Any, second: str, b: Any) -> Any:
    return values_or_gaps(lambda: table_of(keys, first, a, second, b), (len(a), len(keys)))
