"""Links the C library as WebAssembly."""

import tempfile
from pathlib import Path

from he3_backend._export.library.build import compile_library, zig_compiler
from he3_backend._export.library.objects import Target

_TARGET = Target("wasm32-unknown-wasi", "wasm32-wasi", "he3.wasm", ("generic",))
_EXPORTS = ("PropsSI", "PhaseSI", "he3_uncertainty", "get_global_param_string", "malloc")
_STACK_BYTES = 1 << 20


def web_assembly() -> bytes:
    """A module that imports nothing. Its caller must run `_initialize` first."""
    options = ["-mexec-model=reactor", f"-Wl,-z,stack-size={_STACK_BYTES}"]
    options += [f"-Wl,--export={name}" for name in _EXPORTS]
    with tempfile.TemporaryDirectory() as name:
        compile_library(Path(name), _TARGET, zig_compiler(_TARGET), options)
        return (Path(name) / _TARGET.file).read_bytes()
