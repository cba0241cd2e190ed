"""How the hot path is compiled."""

import operator
import sys
import threading
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.extending import overload

from he3_backend._compile_cache import CompileCache

_Function = TypeVar("_Function", bound=Callable[..., Any])

IS_PLAIN_PYTHON = bool(numba.config.DISABLE_JIT)
FLOAT = numba.float64
INTEGER = numba.int64
VECTOR = numba.float64[::1]
MATRIX = numba.float64[:, ::1]


def records(dtype: np.dtype[Any], dimensions: int = 1) -> Any:
    """The numba type of an array of `dtype` records."""
    return numba.types.Array(numba.from_dtype(dtype), dimensions, "C")


def named(function: _Function, name: str) -> _Function:
    """A closure or a lambda needs a name of its own, for the cache and for the linker."""
    function.__qualname__ = function.__name__ = name
    return function


def codes(count: int) -> list[int]:
    """Distinct codes. As NumPy integers, since numba compiles a callee anew for each Python literal."""
    return cast(list[int], list(np.arange(count, dtype=np.int64)))


_loading = threading.RLock()
# Nothing here allocates, so reference counting (_nrt) would only cost time. "contract" allows fused multiply-adds.
_OPTIONS = {"error_model": "numpy", "fastmath": {"contract"}, "_nrt": False, "no_cfunc_wrapper": True}


class _LinkOnlyLibrary(JITCodeLibrary):
    """Code that is optimised and turned into machine code only as part of an entry point.

    numba would do both for every function with all that it calls, which takes over twice as long.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    @property
    def codegen(self) -> Any:
        return SimpleNamespace(set_env=lambda *_: None) if self._finalized else self._codegen


class _LinkOnlyCompiler(Compiler):
    def __init__(self, typing: Any, target: Any, _: Any, *others: Any) -> None:
        super().__init__(typing, target, _LinkOnlyLibrary(target.codegen(), "he3_backend"), *others)


def compiled(function: _Function, forceinline: bool = False) -> _Function:
    """Compile a function that only other compiled code calls."""
    # forceinline is always stated, or a callee would inherit its caller's.
    jit = numba.njit(pipeline_class=_LinkOnlyCompiler, no_cpython_wrapper=True, forceinline=forceinline, **_OPTIONS)
    return cast(_Function, jit(function))


def inlined(function: _Function) -> _Function:
    """As `compiled`, for the small functions of the innermost loops."""
    return compiled(function, forceinline=True)


def with_operators(cls: Any) -> Any:
    """Lets compiled code use a named tuple's own + - * and /, between two of its kind."""

    def register(name: str) -> None:
        def choose(self: Any, other: Any) -> Any:
            return getattr(cls, f"__{name}__") if getattr(self, "instance_class", None) is cls else None

        overload(getattr(operator, name), jit_options={"error_model": "numpy", "forceinline": True}, strict=False)(
            choose
        )

    for name in ("add", "sub", "mul", "truediv"):
        register(name)
    return cls


class _Announcer(event.Listener):
    """Tells a terminal why the first call is slow. Silent when the cache answers."""

    _told: set[str] = set()

    def __init__(self, purpose: str) -> None:
        self._purpose = purpose

    def on_start(self, _: object) -> None:
        if self._purpose not in self._told and sys.stderr is not None and sys.stderr.isatty():
            sys.stderr.write(f"he3_backend: compiling {self._purpose} (once; the result is cached)...\n")
            sys.stderr.flush()
        self._told.add(self._purpose)

    def on_end(self, _: object) -> None:
        pass


class EntryPoint:
    """A compiled function that Python calls as `.call(...)`, compiled or loaded on first use.

    `call` skips numba's type dispatch, which costs more than a flash. Array arguments must
    therefore have exactly the declared type, and be contiguous.
    """

    def __init__(self, function: Callable[..., Any], purpose: str, types: tuple[Any, ...], nogil: bool = False):
        self._dispatcher = numba.njit(nogil=nogil, **_OPTIONS)(function)
        self._dispatcher._cache = CompileCache(function)
        self._purpose = purpose
        self._types = types
        self.call: Callable[..., Any] = self._dispatcher if IS_PLAIN_PYTHON else self._first_call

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
