"""Keeps compiled code between processes, in the user's cache directory. No fault here can fail a call.

numba's own cache lies beside the package, where `pip uninstall` leaves it behind; it misses an edit to a
callee in another file, cannot hold closures, and raises when a file is damaged or the disk is full.
"""

import hashlib
import os
import pickle
import shutil
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps
from platformdirs import user_cache_path

_PACKAGE = Path(__file__).parent
_COMPILED_SOURCES = (
    "_jit.py",
    "_plain_number.py",
    "_vocabulary/keys.py",
    "_models/**/*.py",
    "_solvers/**/*.py",
    "_properties/*.py",
)
_ORIGIN = "installed-at"  # the file that says which installation a version belongs to


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()


def _name(*parts: object) -> str:
    return _digest(repr(parts).encode()).hex()[:16]


@cache
def _directory() -> Path:
    """One for each installation and version of the source."""
    sources = [path.read_bytes() for pattern in _COMPILED_SOURCES for path in sorted(_PACKAGE.glob(pattern))]
    version = _name(str(_PACKAGE), _digest(b"".join(sources)), numba.__version__, sys.version)
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return (Path(chosen, "he3_backend") if chosen else user_cache_path("he3_backend", appauthor=False)) / version


def _start_directory() -> None:
    """Also drops this installation's earlier versions, and those of installations that are gone."""
    _directory().mkdir(parents=True, exist_ok=True)
    (_directory() / _ORIGIN).write_bytes(os.fsencode(_PACKAGE))
    for note in _directory().parent.glob(f"*/{_ORIGIN}"):
        origin = Path(os.fsdecode(note.read_bytes()))
        if note.parent != _directory() and (origin == _PACKAGE or not (origin / "__init__.py").exists()):
            shutil.rmtree(note.parent, ignore_errors=True)


class CompileCache(NullCache):
    """For one function, which its module and qualified name must identify."""

    def __init__(self, function: Any) -> None:
        self._function = function

    def _path(self, signature: Any, codegen: Any) -> Path:
        module, name = self._function.__module__, self._function.__qualname__
        return _directory() / _name(module, name, str(signature), codegen.magic_tuple())

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)  # all that loading needs of `refresh`, which takes half a second
        with suppress(OSError, RuntimeError):  # RuntimeError: no home directory
            content = self._path(signature, target_context.codegen()).read_bytes()
            if _digest(content[32:]) == content[:32]:
                return CompileResult._rebuild(target_context, *pickle.loads(content[32:]))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:  # addresses that hold in this process alone
            return
        with suppress(OSError, RuntimeError):
            if not (_directory() / _ORIGIN).exists():
                _start_directory()
            # A reader that meets a half-written file fails the checksum and compiles for itself.
            content = dumps(result._reduce())
            self._path(signature, result.codegen).write_bytes(_digest(content) + content)
