"""Writes helium-3 as a fluid file for other programs."""

import os
from pathlib import Path

from he3_backend._definitions import FLUIDS_DIRECTORY, read_definition
from he3_backend._errors import InputError
from he3_backend._export.refprop import fld_text

FILE_NAMES = {"coolprop": "Helium3.json", "refprop": "HE3.FLD"}
_SOURCE = "helium3_conventional"


def export(format: str = "coolprop", path: str | os.PathLike[str] | None = None) -> Path:
    """Write helium-3, from 0.3 K, as a fluid file for stock CoolProp or for REFPROP. Returns the file's path.

    Args:
        format: "coolprop" or "refprop".
        path: A file, which is replaced, or a folder. By default Helium3.json or HE3.FLD in the current folder.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     export("refprop", folder).name
    'HE3.FLD'
    """
    name = format.lower() if isinstance(format, str) else None
    if name not in FILE_NAMES:
        raise InputError(f"No format {format!r}. Use {' or '.join(map(repr, FILE_NAMES))}.")
    target = Path(path or ".")
    if target.is_dir() or os.fspath(path or "").endswith(("/", os.sep)):
        target /= FILE_NAMES[name]
    if name == "coolprop":
        text = (FLUIDS_DIRECTORY / f"{_SOURCE}.json").read_text(encoding="utf-8")
    else:
        text = fld_text(read_definition(_SOURCE))
    # REFPROP's Windows program misreads a file whose lines end in LF alone.
    target.write_text(text, encoding="ascii", newline="\r\n" if name == "refprop" else "\n")
    return target
