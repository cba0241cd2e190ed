"""Arrays whose cells may all lack an answer."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from he3_backend._errors import is_of_one_state
from he3_backend._kernel.records.model import Floats


def values_or_gaps(compute: Callable[[], Any], shape: tuple[int, ...]) -> Floats:
    """A call on arrays raises if no state has an answer. This gives inf in every cell instead."""
    try:
        return np.reshape(compute(), shape)
    except ValueError as error:
        if not is_of_one_state(error):
            raise
        return np.full(shape, math.inf)
