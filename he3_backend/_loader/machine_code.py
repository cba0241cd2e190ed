"""The compiled kernel, loaded by llvmlite's execution engine. Nothing is compiled or written."""

import ctypes
import importlib.util
import struct
import subprocess
import sys
from collections.abc import Callable, Sequence
from typing import Any

import llvmlite.binding as llvm

from he3_backend._kernel.api import SIGNATURES
from he3_backend._loader import built

_C_TYPES: dict[str, Any] = {"i": ctypes.c_int64, "d": ctypes.c_double, "I": ctypes.c_void_p, "D": ctypes.c_void_p}
ADDED_BY_LLVM: tuple[str, ...] = ("memset", "memcpy", "memmove", "cbrt", "exp2", "ldexp", "sqrt")
ADDED_BY_LLVM += ("__chkstk",)  # for Windows
ADDED_BY_LLVM += ("memset_pattern16", "bzero", "__bzero")  # for macOS
_NO_ARGUMENTS, _FASTCALL = 0x4, 0x80  # Python's METH_ flags


def _ensure_built() -> None:
    if not built.is_clone():
        if not built.manifest():
            raise ImportError("he3_backend's compiled kernel is missing or damaged. Install the package again.")
    elif not built.is_fresh():
        if importlib.util.find_spec("numba") is None:
            raise ImportError(
                "he3_backend's kernel is missing, or older than its source. To build it, run:\n"
                f'    "{sys.executable}" -m pip install -e "{built.ROOT}"'
            )
        if subprocess.run([sys.executable, "-m", "tools.kernel_build"], cwd=built.ROOT).returncode:
            raise ImportError("he3_backend's kernel did not compile, for the reason that is printed above.")


def _register(symbols: Sequence[str]) -> None:
    """Tell LLVM where Python's functions and the C library's lie."""
    names = ("ucrtbase", "ntdll") if sys.platform == "win32" else (None,)
    libraries = [ctypes.pythonapi, *map(ctypes.CDLL, names)]
    for symbol in {*symbols, *ADDED_BY_LLVM}:
        if function := next((getattr(each, symbol) for each in libraries if hasattr(each, symbol)), None):
            llvm.add_symbol(symbol, ctypes.cast(function, ctypes.c_void_p).value)


class _MethodDefinition(ctypes.Structure):
    _fields_ = [("name", ctypes.c_char_p), ("code", ctypes.c_void_p), ("flags", ctypes.c_int), ("doc", ctypes.c_char_p)]


class CompiledKernel:
    """`data` and `state` are arrays of one record each, which `Handle` has checked."""

    def __init__(self, baseline: bool) -> None:
        _ensure_built()
        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        features = llvm.get_host_cpu_features() if len(built.variants()) > 1 and not baseline else {}
        self.variant = next(each for each in built.variants() if all(map(features.get, each.needs)))
        _register(built.manifest()["symbols"])
        machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(jit=True)
        engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
        engine.add_object_file(llvm.ObjectFileRef.from_data(self.variant.path.read_bytes()))
        engine.finalize_object()

        self._entries = {}
        for entry, (arguments, result) in SIGNATURES.items():
            # Only the loop over arrays lets other threads run, and it works on a state of its own.
            prototype = ctypes.CFUNCTYPE if entry.__name__ == "tabulate" else ctypes.PYFUNCTYPE
            signature = prototype(*(_C_TYPES[letter] for letter in result + "DD" + arguments))
            self._entries[entry.__name__] = signature(engine.get_function_address(f"he3_{entry.__name__}"))
        self._methods = {
            name: _MethodDefinition(name.encode(), engine.get_function_address(f"he3_python_{name}"), flags)
            for name, flags in (("flash", _FASTCALL), ("read", _NO_ARGUMENTS))
        }
        self._new_function = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.py_object, ctypes.c_void_p)(
            ("PyCFunction_NewEx", ctypes.pythonapi)
        )
        # Functions may be called while the interpreter shuts down, so their code is never freed.
        self._engine = engine
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(self))

    def bound(self, name: str, data: Any, state: Any) -> Callable[..., Any]:
        """An entry point that lacks only its arguments after the first two."""
        entry, addresses = self._entries[name], (data.ctypes.data, state.ctypes.data)

        def call(*arguments: Any, _kept: Any = (data, state)) -> Any:
            return entry(*addresses, *[each.ctypes.data if hasattr(each, "ctypes") else each for each in arguments])

        return call

    def bound_to_row(self, name: str, data: Any, state: Any, row: Any) -> Callable[..., Any]:
        """As `bound`, and to its last argument too, since finding an array's address costs more than a call."""
        entry, first, second, last = self._entries[name], data.ctypes.data, state.ctypes.data, row.ctypes.data
        return lambda *numbers, _kept=(data, state, row): entry(first, second, *numbers, last)

    def _method(self, name: str, data: Any, state: Any, request: Sequence[int], refuse: Any) -> Any:
        """tools/kernel_build/python_calls.ll reads this binding."""
        pointers = data.ctypes.data, state.ctypes.data, *map(id, (float, int, TypeError, refuse))
        binding = struct.pack("6P8q", *pointers, *request)
        return self._new_function(ctypes.addressof(self._methods[name]), (binding, data, state, refuse), None)

    def flasher(self, data: Any, state: Any, pair: int) -> Callable[[float, float], int]:
        return self._method("flash", data, state, [pair] * 8, None)

    def reader(self, data: Any, state: Any, request: Sequence[int], refuse: Callable[[], Any]) -> Callable[[], float]:
        return self._method("read", data, state, request, refuse)
