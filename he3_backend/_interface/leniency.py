"""How HE3PAK's and HEPAK's functions take arrays, and give NaN where they would raise if they are asked to."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from he3_backend._errors import FailedCallWarning, is_of_one_state, warn
from he3_backend._interface.numbers import broadcast

_gives_nan = False


def set_nan_on_error(enabled: bool) -> None:
    """Have a state with no answer give NaN and a `FailedCallWarning`, for scripts whose root finders stray.

    It holds for the whole process. By default such a state raises a `ValueError`.

    Args:
        enabled: True for NaN, False to raise again.

    >>> set_nan_on_error(False)
    """
    global _gives_nan
    _gives_nan = bool(enabled)


def _leniently(function: Callable[..., float], *values: float) -> float:
    """A mistake in the call itself, such as an unknown number, raises still."""
    try:
        return function(*values)
    except ValueError as error:
        if not (_gives_nan and is_of_one_state(error)):
            raise
        warn(f"{error} The result is NaN.", FailedCallWarning)
        return math.nan


def for_each_state(function: Callable[..., float], *named: tuple[Any, str]) -> Any:
    """Call a function of floats on numbers, or on each cell of arrays that broadcast. Each comes with its key."""
    if all(isinstance(value, float) for value, _ in named):
        return _leniently(function, *(value for value, _ in named))
    arrays = broadcast(*named)
    results = [_leniently(function, *map(float, cell)) for cell in zip(*(array.flat for array in arrays), strict=True)]
    return np.reshape(results, arrays[0].shape) if arrays[0].ndim else results[0]
