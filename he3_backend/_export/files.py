"""Writes helium-3 as a fluid file for other programs, or all our fluids as a C library or a calculator."""

import os
from pathlib import Path
from typing import Literal

from he3_backend._definitions import FLUIDS_DIRECTORY, read_definition
from he3_backend._errors import InputError
from he3_backend._export.refprop import fld_text

Format = Literal["coolprop", "refprop", "library", "web"]
TargetName = Literal["linux", "linux-arm", "windows", "windows32", "windows32-cdecl", "macos", "macos-intel"]

FILE_NAMES = {"coolprop": "Helium3.json", "refprop": "HE3.FLD"}
FORMATS = (*FILE_NAMES, "library", "web")
_SOURCE = "helium3_conventional"


def export(
    format: Format = "coolprop", path: str | os.PathLike[str] | None = None, target: TargetName | None = None
) -> Path:
    """Write a fluid file of helium-3 from 0.3 K, the C library, or the calculator. Returns its path.

    Args:
        format: "coolprop" or "refprop" for a fluid file, "library", or "web" for the calculator and its module.
        path: A file, which is replaced, or a folder; by default the current one. The last two need a folder.
        target: For the library: "linux", "linux-arm", "windows", "windows32", "windows32-cdecl", "macos" or
            "macos-intel". By default, this machine.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     export("refprop", folder).name
    'HE3.FLD'
    """
    name = format.lower() if isinstance(format, str) else None
    if name == "library":
        from he3_backend._export.library.build import export_library

        return export_library(Path(path or "."), target)
    if name not in FORMATS:
        raise InputError(f"No format {format!r}. Use {' or '.join(map(repr, FORMATS))}.")
    if target is not None:
        raise InputError("Only the library has a target. A fluid file or the calculator serves every platform.")
    if name == "web":
        from he3_backend._export.web.build import export_web

        return export_web(Path(path or "."))
    file = Path(path or ".")
    if file.is_dir() or os.fspath(path or "").endswith(("/", os.sep)):
        file /= FILE_NAMES[name]
    if name == "coolprop":
        text = (FLUIDS_DIRECTORY / f"{_SOURCE}.json").read_text(encoding="utf-8")
    else:
        text = fld_text(read_definition(_SOURCE))
    # REFPROP's Windows program misreads a file whose lines end in LF alone.
    file.write_text(text, encoding="ascii", newline="\r\n" if name == "refprop" else "\n")
    return file
