"""Links the C library, with the system's compiler or with ziglang."""

import importlib.util
import os
import platform
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from he3_backend._errors import InputError, UnavailableError
from he3_backend._export.library.bindings import c_header, fortran_module
from he3_backend._export.library.entry_points import entry_points, prototypes, stdcall_names
from he3_backend._export.library.fluid_tables import fluid_tables
from he3_backend._export.library.objects import TARGETS, Target, write_objects
from he3_backend._export.library.records import stored_records
from he3_backend._export.library.tables import key_tables

_C_SOURCE = Path(__file__).with_name("c") / "library.c"
_VBA_MODULE = Path(__file__).with_name("he3.bas")


def _own_target() -> str:
    is_arm = platform.machine().lower() in ("arm64", "aarch64")
    if sys.platform == "darwin":
        return "macos" if is_arm else "macos-intel"
    return "windows" if sys.platform == "win32" else "linux-arm" if is_arm else "linux"


def zig_compiler(target: Target) -> list[str]:
    return [sys.executable, "-m", "ziglang", "cc", "-target", target.zig, "-s"]


def _compiler(target: str, is_for_others: bool) -> list[str]:
    is_own = target == _own_target() and not is_for_others
    if is_own and (own := next(filter(None, map(shutil.which, ("cc", "gcc", "clang"))), None)):
        return [own]
    if importlib.util.find_spec("ziglang"):
        return zig_compiler(TARGETS[target])
    either = "a C compiler, or " if is_own else ""
    raise UnavailableError(f"Linking the library for {target} needs {either}ziglang: pip install ziglang")


def _link_options(target: str) -> list[str]:
    file = TARGETS[target].file
    if target.startswith("linux"):
        return ["-fPIC", f"-Wl,-soname,{file}", "-Wl,-z,defs", "-lm"]
    return [f"-Wl,-install_name,@rpath/{file}"] if target.startswith("macos") else []


def _write_bindings(folder: Path, convention: str) -> list[Path]:
    """What programs compile against. VBA needs CR LF, and cannot call by cdecl."""
    files = {"he3.h": c_header(convention == "cdecl"), "he3.f90": fortran_module(convention == "stdcall")}
    if convention != "cdecl":
        files["he3.bas"] = _VBA_MODULE.read_text(encoding="ascii").replace("\n", "\r\n")
    return _write(folder, files)


def _write(folder: Path, files: dict[str, str]) -> list[Path]:
    for name, text in files.items():
        (folder / name).write_bytes(text.encode("ascii"))
    return [folder / name for name in files]


def compile_library(work: Path, target: Target, compiler: Sequence[str], options: Sequence[str]) -> list[Path]:
    """Leaves the target's file in the folder `work`. Returns the header and the modules that it wrote there too."""
    stored, bindings = stored_records(), _write_bindings(work, target.convention)
    tables = key_tables() + fluid_tables() + stored.tables
    _write(work, {"tables.h": tables, "prototypes.h": prototypes(), "entry_points.h": entry_points()})
    inputs = [_C_SOURCE, *write_objects(work, target, stored.block, stored.blank_state)]
    if target.convention == "stdcall":
        inputs += _write(work, {"he3.def": stdcall_names()})
    flags = ["-O2", "-std=c11", "-fvisibility=hidden", "-I.", f"-DKERNELS={len(target.processors)}"]
    command = [*compiler, *flags, *map(os.fspath, inputs), "-o", target.file, *options]
    done = subprocess.run(command, cwd=work, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise UnavailableError(f"The library did not link: {done.stderr[-2000:]}")
    return bindings


def export_library(folder: Path, target: str | None, options: Sequence[str] = (), is_for_others: bool = False) -> Path:
    """Write the library, its header and its modules. `options` go to the compiler.

    One that `is_for_others` is linked by ziglang, since the system's compiler would tie it to this system's C runtime.
    """
    target = target or _own_target()
    if target not in TARGETS:
        raise InputError(f"No target {target!r}. Use {', '.join(TARGETS)}.")
    compiler, chosen = _compiler(target, is_for_others), TARGETS[target]
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        bindings = compile_library(work, chosen, compiler, ["-shared", *options, *_link_options(target)])
        (folder / _VBA_MODULE.name).unlink(missing_ok=True)  # an earlier one must not stay beside a cdecl library
        for made in [work / chosen.file, *bindings, *work.glob("*.lib")]:
            placed = folder / ("he3.lib" if made.suffix == ".lib" else made.name)
            placed.unlink(missing_ok=True)  # a running program may have the old one mapped
            shutil.copy(made, placed)
    return folder / chosen.file
