"""How the hot path is compiled."""

import sys
import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from he3_backend._compile_cache import CompileCache

_Function = TypeVar("_Function", bound=Callable[..., Any])

FLOAT = numba.float64
INTEGER = numba.int64
VECTOR = numba.float64[::1]
MATRIX = numba.float64[:, ::1]


def records(dtype: np.dtype[Any]) -> Any:
    """The numba type of an array of `dtype` records."""
    return numba.from_dtype(dtype)[::1]


def codes(count: int) -> list[int]:
    """Distinct codes. As NumPy integers, since numba compiles a callee anew for each Python literal."""
    return cast(list[int], list(np.arange(count, dtype=np.int64)))


_loading = threading.RLock()


def _jit(function: Callable[..., Any], **options: bool) -> Any:
    # Nothing here allocates, so reference counting (_nrt) would only cost time.
    dispatcher = numba.njit(error_model="numpy", _nrt=False, no_cfunc_wrapper=True, **options)(function)
    dispatcher._cache = CompileCache(function)
    return dispatcher


def compiled(function: _Function) -> _Function:
    """Compile a function that only other compiled code calls."""
    return cast(_Function, _jit(function, no_cpython_wrapper=True))


def inlined(function: _Function) -> _Function:
    """As `compiled`, for the small functions of the innermost loops."""
    return cast(_Function, _jit(function, no_cpython_wrapper=True, forceinline=True))


class _Announcer(event.Listener):
    """Tells a terminal why the first call is slow. Silent when the cache answers."""

    def __init__(self, purpose: str) -> None:
        self._message = f"he3_backend: compiling {purpose} (once; the result is cached)...\n"

    def on_start(self, _: object) -> None:
        if self._message and sys.stderr is not None and sys.stderr.isatty():
            sys.stderr.write(self._message)
            sys.stderr.flush()
        self._message = ""

    def on_end(self, _: object) -> None:
        pass


class EntryPoint:
    """A compiled function that Python calls as `.call(...)`, compiled or loaded on first use.

    `call` skips numba's type dispatch, which costs more than a flash. Array arguments must
    therefore have exactly the declared type, and be contiguous.
    """

    def __init__(self, function: Callable[..., Any], purpose: str, types: tuple[Any, ...], nogil: bool):
        self._dispatcher = _jit(function, nogil=nogil)
        self._purpose = purpose
        self._types = types
        self.call: Callable[..., Any] = self._dispatcher if numba.config.DISABLE_JIT else self._first_call

    def load(self) -> Callable[..., Any]:
        """`call`, ready to run: for callers that keep it."""
        if self.call == self._first_call:
            with _loading, event.install_listener("numba:compile", _Announcer(self._purpose)):
                self.call = self._dispatcher.compile(self._types)
        return self.call

    def _first_call(self, *arguments: Any) -> Any:
        return self.load()(*arguments)


def entry_point(purpose: str, *types: Any, nogil: bool = False) -> Callable[[Callable[..., Any]], EntryPoint]:
    """Declare an `EntryPoint`. Only loops over arrays gain from releasing the GIL."""
    return lambda function: EntryPoint(function, purpose, types, nogil)
