"""The types of the numbers that public functions take and give.

A function that takes arrays has two overloads. The first takes a `Number` for every value and gives floats, and the
second takes `Numbers` and gives `Floats`. NumPy's `ArrayLike` would not do, because it admits a string.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray


class Array(Protocol):
    """An array of NumPy's, or a container that can become one, such as a pandas Series."""

    def __array__(self) -> NDArray[Any]: ...


Floats: TypeAlias = NDArray[np.float64]
Number: TypeAlias = float | np.floating[Any] | np.integer[Any]
_Row: TypeAlias = Number | Array | Sequence[Number | Array]
_Table: TypeAlias = Number | Array | Sequence[_Row]
Numbers: TypeAlias = Number | Array | Sequence[_Table]

# The fields of a result, which are arrays if an argument was. The defaults let users write the result's bare name.
if TYPE_CHECKING:
    import typing_extensions  # every checker has it built in

    Value = typing_extensions.TypeVar("Value", bound=float | Floats, default=Any)
    Text = typing_extensions.TypeVar("Text", bound=str | NDArray[np.str_], default=Any)
else:
    Value, Text = TypeVar("Value"), TypeVar("Text")
