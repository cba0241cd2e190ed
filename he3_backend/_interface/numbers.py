"""Takes in the numbers that users pass. Each comes with the name of its key, for the refusal of units."""

import math
from collections import UserList, deque
from collections.abc import Iterable, Iterator
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from he3_backend._errors import ShapeError, UnitsError
from he3_backend._interface.labels import check_labels
from he3_backend._vocabulary.keys import known_key
from he3_backend._vocabulary.numeric import Floats as Floats
from he3_backend._vocabulary.units import si_unit

_PLAIN = {float, int, bool, np.float64, np.float32, np.int64}


def _contents(value: Any) -> list[Any]:
    """Return what a container wraps, in which units may hide. It computes nothing."""
    if hasattr(value, "dims") or isinstance(value, np.ma.MaskedArray):  # xarray's arrays, and masked ones
        return [getattr(value, "data", None)]
    if hasattr(value, "columns"):  # pint-pandas puts units on the dtype of each column
        return list(getattr(value, "dtypes", ()))
    return [getattr(value, "dtype", None), getattr(value, "_meta", None)]  # Dask's `_meta` is an empty chunk


def _units_in(value: Any) -> Iterator[Any]:
    """Yield the units at every depth. pint, unyt and quantities have `units`, and astropy has `unit`."""
    if value is None or type(value) is np.ndarray or isinstance(value, np.dtype):
        return
    for attribute in ("units", "unit"):
        unit = getattr(value, attribute, None)
        # pandas and xarray also give a row, a column, a coordinate or a note of that name as an attribute.
        is_label = isinstance(unit, str | Real) or hasattr(unit, "axes") or hasattr(unit, "coords")
        if unit is not None and not is_label:
            yield unit
    for part in _contents(value):
        yield from _units_in(part)


def _without_units(value: Any, name: str) -> Any:
    """Refuse a value that carries units. A pure number passes, and one of pint's, such as 5 %, is converted."""
    for unit in _units_in(value):
        wanted = si_unit(known_key(str(name).partition("|")[0]) or str(name))
        is_pure_number = str(unit) in ("", "dimensionless")
        if hasattr(value, "m_as") and (is_pure_number or (not wanted and value.dimensionless)):
            return value.m_as("")
        if not is_pure_number:
            advice = f"Give a plain number in {wanted}." if wanted else "Give a plain number."
            raise UnitsError(f"{name} carries units ({unit}). {advice}")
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
    if type(value) in _PLAIN or type(value) is np.ndarray:
        return value
    if not isinstance(value, list | tuple | deque | UserList):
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
