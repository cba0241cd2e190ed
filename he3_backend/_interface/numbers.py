"""Takes in the numbers that users pass."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from he3_backend._errors import ShapeError


def as_float(number: float) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf


def _numbers(value: object) -> NDArray[Any]:
    try:
        # A masked cell has no value, whatever lies under the mask.
        array = (
            np.ma.filled(value.astype(float), math.nan) if isinstance(value, np.ma.MaskedArray) else np.asarray(value)
        )
    except ValueError as error:
        raise ShapeError(f"An input is not a regular array: {error}") from None
    if isinstance(value, range) or array.dtype.kind not in "fiub":
        raise TypeError(f"An input must be a number or an array of numbers, not {value!r:.60}")
    return array


def broadcast(*values: object) -> list[NDArray[Any]]:
    arrays = [_numbers(value) for value in values]
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays))
    except ValueError:
        raise ShapeError(
            f"Inputs of shapes {' and '.join(str(array.shape) for array in arrays)} do not broadcast"
        ) from None
    return [np.broadcast_to(array, shape) for array in arrays]
