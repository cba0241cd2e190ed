"""Stands in for `CoolProp.CoolProp`, so that `import he3_backend.CoolProp as CP` is the one change needed."""

from typing import Any

import he3_backend as _package
from he3_backend._vocabulary.coolprop_constants import native as _native


def __getattr__(name: str) -> Any:
    if name == "__all__":  # made on demand, since CoolProp's names cost its import
        return sorted({*_package.__all__, *vars(_native())})
    if name.startswith("_"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_package, name)


def __dir__() -> list[str]:
    return list(__getattr__("__all__"))
