"""The kernel as plain Python, for debugging and coverage. It is about a thousand times slower."""

import math
import sys
from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np

from he3_backend._kernel import api


def _use_ieee_arithmetic() -> None:
    """Compiled code carries on with inf or NaN where Python's floats raise. NumPy's floats do as it does."""
    functions = {name: getattr(np, name) for name in ("exp", "expm1", "log", "log10", "log1p", "sqrt", "copysign")}
    ieee = SimpleNamespace(**{**vars(math), **functions, "nan": np.float64("nan"), "inf": np.float64("inf")})
    for name, module in list(sys.modules.items()):
        if name.startswith("he3_backend._kernel.") and "math" in vars(module):
            vars(module)["math"] = ieee


class PlainKernel:
    """With the methods of `CompiledKernel`."""

    def __init__(self) -> None:
        _use_ieee_arithmetic()

    def bound(self, name: str, data: Any, state: Any) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            with np.errstate(all="ignore"):
                numbers = (np.float64(each) if isinstance(each, float) else each for each in arguments)
                return getattr(api, name)(data[0], state[0], *numbers)

        return call

    def bound_to_row(self, name: str, data: Any, state: Any, row: Any) -> Callable[..., Any]:
        return lambda *numbers: self.bound(name, data, state)(*numbers, row)

    def flasher(self, data: Any, state: Any, pair: int) -> Callable[[float, float], int]:
        def flash(a: float, b: float) -> int:
            if not (isinstance(a, float | int) and isinstance(b, float | int)):
                raise TypeError("A flash takes two floats or ints.")
            return int(self.bound("flash", data, state)(pair, float(a), float(b)))

        return flash

    def reader(self, data: Any, state: Any, request: Sequence[int], refuse: Callable[[], Any]) -> Callable[[], float]:
        def read() -> float:
            value = float(self.bound("read", data, state)(request))
            return refuse() if math.isnan(value) else value

        return read
