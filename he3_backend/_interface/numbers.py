"""Takes in the numbers that users pass. Each comes with the name of its key, for the refusal of units."""

import math
from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from he3_backend._errors import ShapeError, UnitsError
from he3_backend._interface.labels import check_labels
from he3_backend._vocabulary.keys import known_key
from he3_backend._vocabulary.units import si_unit

Floats = NDArray[np.float64]
Value = TypeVar("Value", float, Floats)  # a field of a result, which is an array if an argument was
_PLAIN = {float, int, bool, np.float64, np.float32, np.int64}


def _without_units(value: Any, name: str) -> Any:
    """pint, unyt and quantities have `units`, astropy `unit`, and pint-pandas puts them on the dtype."""
    for holder, attribute in ((value, "units"), (value, "unit"), (getattr(value, "dtype", None), "units")):
        unit = getattr(holder, attribute, None)
        if unit is None or isinstance(unit, str):  # a string is only a label, as on an xarray
            continue
        wanted = si_unit(known_key(str(name).partition("|")[0]) or str(name))
        if str(unit) in ("", "dimensionless") or (not wanted and getattr(value, "dimensionless", False)):
            return value.m_as("") if hasattr(value, "m_as") else value
        raise UnitsError(f"{name} carries units ({unit}). Give a plain number" + (f" in {wanted}." if wanted else "."))
    return value


def as_float(number: Any, name: str) -> float:
    try:
        return float(number if type(number) in _PLAIN else _without_units(number, name))
    except OverflowError:
        return math.inf
    except UnitsError:
        raise
    except (TypeError, ValueError):
        raise TypeError(f"{name} must be a number, not {number!r:.60}") from None


def as_fractions(fractions: Iterable[Any]) -> list[float]:
    return [as_float(fraction, "A fraction") for fraction in fractions]


def _check_items(value: Any, name: str) -> Any:
    if not isinstance(value, list | tuple):
        return _without_units(value, name)
    return value if set(map(type, value)) <= _PLAIN else [_check_items(item, name) for item in value]


def as_array(value: object, name: str) -> NDArray[Any]:
    if isinstance(value, str | bytes):
        return np.array(as_float(value, name))
    plain = _check_items(value, name)
    try:
        # A masked cell has no value, whatever lies under the mask.
        masked = isinstance(plain, np.ma.MaskedArray)
        array = np.ma.filled(plain.astype(float), math.nan) if masked else np.asarray(plain)
    except ValueError as error:
        raise ShapeError(f"{name} is not a regular array: {error}") from None
    if array.dtype.kind == "O" or (array.dtype.kind in "US" and isinstance(value, np.ndarray)):
        return np.array([as_float(item, name) for item in array.flat]).reshape(array.shape)
    if isinstance(value, range) or array.dtype.kind not in "fiub":
        raise TypeError(f"{name} must be a number or an array of numbers, not {value!r:.60}")
    return array


def as_numbers(value: object, name: str) -> Any:
    """A float, or an array of them."""
    array = as_array(value, name)
    return array.astype(float) if array.ndim else float(array)


def broadcast(*named: tuple[object, str]) -> list[NDArray[Any]]:
    arrays = [as_array(value, name) for value, name in named]
    check_labels(named)
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays))
    except ValueError:
        raise ShapeError(
            f"Inputs of shapes {' and '.join(str(array.shape) for array in arrays)} do not broadcast"
        ) from None
    return [np.broadcast_to(array, shape) for array in arrays]
