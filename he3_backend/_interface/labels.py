"""Arrays are paired by position. This refuses those of xarray or pandas whose labels pair them otherwise."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from he3_backend._errors import ShapeError


def _labels(value: Any) -> list[Any]:
    """Along each axis, from the last, as broadcasting pairs them; None for an axis that has none."""
    if hasattr(value, "dims"):
        return [getattr(value, "indexes", {}).get(dimension) for dimension in reversed(value.dims)]
    return list(reversed(getattr(value, "axes", ())))


def _is_reordered(first: Any, second: Any) -> bool:
    return first is not None and second is not None and not first.equals(second) and set(first) == set(second)


def _is_transposed(first: list[Any], second: list[Any]) -> bool:
    if not len(first) == len(second) == 2 or any(labels is None for labels in first + second):
        return False
    return first[0].equals(second[1]) and first[1].equals(second[0]) and not first[0].equals(first[1])


def check_labels(named: Sequence[tuple[Any, str]]) -> None:
    labelled = [(value, name) for value, name in named if hasattr(value, "dims") or hasattr(value, "axes")]
    for (first, name1), (second, name2) in combinations(labelled, 2):
        dimensions = [getattr(value, "dims", ()) for value in (first, second)]
        if any(one != other for one, other in zip(*map(reversed, dimensions), strict=False)):
            raise ShapeError(
                f"{name1} has the dimensions {dimensions[0]} and {name2} has {dimensions[1]}, but inputs are paired by "
                "position. Align them first, as in: a, b = xarray.broadcast(a, b)"
            )
        labels = _labels(first), _labels(second)
        if any(map(_is_reordered, *labels)) or _is_transposed(*labels):
            raise ShapeError(
                f"{name1} and {name2} have the same labels in another order, but inputs are paired by position. Align "
                "them first, as in: b = b.reindex_like(a). To pair them by position, pass b.values"
            )
