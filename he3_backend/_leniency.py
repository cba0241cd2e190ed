"""The switch by which HE3PAK's and HEPAK's functions give NaN where they would raise."""

import functools
import math
from collections.abc import Callable
from typing import ParamSpec

from he3_backend._errors import FailedCallWarning, is_of_one_state, warn

_Arguments = ParamSpec("_Arguments")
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


def lenient(function: Callable[_Arguments, float]) -> Callable[_Arguments, float]:
    """A mistake in the call itself, such as units or an unknown number, raises still."""

    @functools.wraps(function)
    def call(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> float:
        try:
            return function(*arguments, **keywords)
        except ValueError as error:
            if not (_gives_nan and is_of_one_state(error)):
                raise
            warn(f"{error} The result is NaN.", FailedCallWarning)
            return math.nan

    return call
