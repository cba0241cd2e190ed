"""Reads the JSON files in `fluids/`, which hold every coefficient and limit."""

import json
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

Definition: TypeAlias = dict[str, Any]

_PACKAGE = Path(__file__).parent
# A wheel has the folder inside the package, a clone beside it.
FLUIDS_DIRECTORY = _PACKAGE / "fluids" if (_PACKAGE / "fluids").is_dir() else _PACKAGE.parent / "fluids"
if any(folder.is_file() for folder in _PACKAGE.parents):
    raise ImportError(
        f"he3_backend cannot run from inside a zip file, as it reads its data from ordinary files: {_PACKAGE}. "
        "Unpack the file first, or install the package with pip."
    )


@cache
def read_definition(name: str) -> Definition:
    definition: Definition = json.loads((FLUIDS_DIRECTORY / f"{name}.json").read_text(encoding="utf-8"))
    return definition
