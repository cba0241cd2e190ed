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

from he3_backend._backends.entries import default_entry
from he3_backend._backends.packing.fluid import packed
from he3_backend._backends.zeros import NO_SHIFTS
from he3_backend._errors import InputError, UnavailableError
from he3_backend._export.library.bindings import c_header, coolprop_names, fortran_module
from he3_backend._export.library.objects import TARGETS, write_objects
from he3_backend._export.library.signatures import COOLPROP, HE3PAK
from he3_backend._export.library.tables import tables_header
from he3_backend._vocabulary.names import MEASURED_MIXTURE

_C_SOURCE = Path(__file__).with_name("c") / "library.c"


def _own_target() -> str:
    is_arm = platform.machine().lower() in ("arm64", "aarch64")
    if sys.platform == "darwin":
        return "macos" if is_arm else "macos-intel"
    return "windows" if sys.platform == "win32" else "linux-arm" if is_arm else "linux"


def _compiler(target: str) -> list[str]:
    if target == _own_target() and (own := next(filter(None, map(shutil.which, ("cc", "gcc", "clang"))), None)):
        return [own]
    if importlib.util.find_spec("ziglang"):
        return [sys.executable, "-m", "ziglang", "cc", "-target", TARGETS[target].zig, "-s"]
    either = "a C compiler, or " if target == _own_target() else ""
    raise UnavailableError(f"Linking the library for {target} needs {either}ziglang: pip install ziglang")


def _link_options(target: str) -> list[str]:
    file = TARGETS[target].file
    if target.startswith("linux"):
        return ["-fPIC", f"-Wl,-soname,{file}", "-Wl,-z,defs", "-lm"]
    return [f"-Wl,-install_name,@rpath/{file}"] if target.startswith("macos") else []


def export_library(folder: Path, target: str | None, options: Sequence[str] = ()) -> Path:
    """Write the library, he3.h and he3.f90. `options` go to the compiler."""
    target = target or _own_target()
    if target not in TARGETS:
        raise InputError(f"No target {target!r}. Use {', '.join(TARGETS)}.")
    compiler, chosen = _compiler(target), TARGETS[target]
    folder.mkdir(parents=True, exist_ok=True)
    # At x = 0 and 1 the mixture is the pure fluid, so its record serves all three.
    data, blank_state = packed(default_entry(MEASURED_MIXTURE), NO_SHIFTS)
    public = {"he3.h": c_header(), "he3.f90": fortran_module()}
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        for file, text in {**public, "tables.h": tables_header(data[0]), "coolprop_names.h": coolprop_names()}.items():
            (work / file).write_text(text, encoding="ascii")
        inputs = [_C_SOURCE, *write_objects(work, chosen, data.tobytes(), blank_state)]
        if target == "windows32":
            inputs.append(_plain_names(work))
        flags = ["-shared", "-O2", "-std=c11", "-fvisibility=hidden", "-I.", f"-DKERNELS={len(chosen.processors)}"]
        command = [*compiler, *flags, *options, *map(os.fspath, inputs), "-o", chosen.file, *_link_options(target)]
        done = subprocess.run(command, cwd=work, capture_output=True, text=True, errors="replace")
        if done.returncode:
            raise UnavailableError(f"The library did not link: {done.stderr[-2000:]}")
        for made in [*(work / file for file in (chosen.file, *public)), *work.glob("*.lib")]:
            placed = folder / ("he3.lib" if made.suffix == ".lib" else made.name)
            placed.unlink(missing_ok=True)  # a running program may have the old one mapped
            shutil.copy(made, placed)
    return folder / chosen.file


def _plain_names(work: Path) -> Path:
    """32-bit Windows adds the size of its arguments to each function's name. Excel and ctypes ask for it without."""
    lines = ["EXPORTS"]
    for function in (*COOLPROP, *HE3PAK):
        size = sum(8 if kind.strip() == "double" else 4 for kind, _ in function.typed_names)
        names = [function.name, *(["he3_" + function.name] if function in COOLPROP else [])]
        lines += [f"{name}={name}@{size}" for name in names]
    (work / "he3.def").write_text("\n".join(lines) + "\n", encoding="ascii")
    return work / "he3.def"
