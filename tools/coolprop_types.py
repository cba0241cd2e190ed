"""Writes the names and the types of what we pass on from CoolProp, whose wheel has no stubs.

Run `python -m tools.coolprop_types` after a release of CoolProp, or after adding a key that has a constant.
"""

import enum
import re
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Any

import he3_backend
from he3_backend._vocabulary.coolprop_constants import native
from he3_backend._vocabulary.keys import OWN_CONSTANTS, SolidPhase

FOLDER = Path(he3_backend.__file__).parent / "_vocabulary"
_NOTICE = "# Written by `python -m tools.coolprop_types`. Do not edit it."
_STUB_IMPORTS = """\
from collections.abc import Sequence
from enum import IntEnum
from types import ModuleType
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from he3_backend._vocabulary.numeric import Floats, Number, Numbers
"""

# The signatures that CoolProp's compiled functions report use these names of C++'s side.
_IN_PYTHON = {
    r"ndarray\[dtype=(\w+)[^\]]*\]": r"NDArray[np.\1]",
    r"CoolProp\.CoolProp\.AbstractState": "Any",  # CoolProp's own class, which ours is not
    r"CoolProp\.CoolProp\.|collections\.abc\.": "",
}
# Where they say only `tuple` or `object`
_SHARPER = {
    "extract_backend": {"-> tuple": "-> tuple[str, str]"},
    "extract_fractions": {"-> tuple": "-> tuple[list[str], list[float]]"},
    "HAProps_Aux": {"-> tuple": "-> tuple[float, str]"},
    "HAPropsSI": {": float": ": Number", ": object": ": Numbers", "-> object": "-> Floats"},
}


def _signatures(function: Any, name: str = "") -> list[str]:
    signatures = [signature for signature, *_ in function.__nb_signature__]
    for pattern, replacement in (_IN_PYTHON | _SHARPER.get(name, {})).items():
        signatures = [re.sub(pattern, replacement, signature) for signature in signatures]
    return signatures


def _function(name: str, function: Any) -> Iterator[str]:
    signatures = _signatures(function, name)
    for signature in signatures:
        if len(signatures) > 1:
            yield "@overload"
        yield f"{signature}: ..."


def _members(cls: type) -> Iterator[str]:
    for name, member in vars(cls).items():
        if isinstance(member, property):
            kind = _signatures(member.fget)[0].partition(" -> ")[2]
            yield from [f"{name}: {kind}"] if member.fset else ["@property", f"def {name}(self) -> {kind}: ..."]
        elif hasattr(member, "__nb_signature__"):
            yield from _function(name, member)


def _declaration(name: str, value: Any) -> Iterator[str]:
    if isinstance(value, enum.Enum):
        yield f"{name}: {type(value).__name__}"
    elif isinstance(value, enum.EnumType):  # without the numbers, which change between CoolProp's versions
        yield f"class {name}(IntEnum):"
        yield from (f"    {member} = ..." for member in value.__members__)
    elif isinstance(value, type) and value.__name__ != name:
        yield f"{name} = {value.__name__}"
    elif isinstance(value, type):
        base = value.__bases__[0]
        yield f"class {name}:" if base is object else f"class {name}({base.__name__}):"
        yield from (f"    {line}" for line in _members(value))
    elif callable(value):
        yield from _function(name, value)
    elif isinstance(value, type(enum)):
        yield f"{name}: ModuleType"


def generated_files() -> dict[Path, str]:
    """Return the text of each file, for the CoolProp that is installed."""
    passed_on = {name: value for name, value in vars(native()).items() if name not in he3_backend.__all__}
    stub = [_NOTICE, _STUB_IMPORTS]
    for name, value in passed_on.items():
        stub += _declaration(name, value)
    stub += [f"{name}: {'phases' if name in SolidPhase.__members__ else 'int'}" for name in OWN_CONSTANTS]
    names = [
        _NOTICE,
        '"""The names that one version of CoolProp has, so that we can know them without its slow import."""\n',
        f'COOLPROP_VERSION = "{version("CoolProp")}"',
        "COOLPROP_NAMES = (",
        *(f'    "{name}",' for name in sorted(passed_on)),
        ")",
    ]
    return {
        FOLDER / "coolprop_types.pyi": "\n".join(stub) + "\n",
        FOLDER / "coolprop_names.py": "\n".join(names) + "\n",
    }


if __name__ == "__main__":
    for path, text in generated_files().items():
        path.write_text(text, encoding="utf-8")
