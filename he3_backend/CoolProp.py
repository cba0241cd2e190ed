"""Stands in for `CoolProp.CoolProp`, so that `import he3_backend.CoolProp as CP` is the one change needed."""

from typing import TYPE_CHECKING

import he3_backend as _package
from he3_backend._vocabulary.coolprop_constants import native as _native
from he3_backend._vocabulary.coolprop_names import COOLPROP_NAMES as _COOLPROP_NAMES

if TYPE_CHECKING:  # a checker that saw `__getattr__` would accept any name
    from he3_backend import *  # noqa: F403
    from he3_backend._vocabulary.coolprop_types import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name == "__all__":  # made on demand, since CoolProp's names cost its import
            return sorted({*_package.__all__, *vars(_native())})
        if name.startswith("_"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(_package, name)


def __dir__() -> list[str]:
    return sorted({*_package.__all__, *_COOLPROP_NAMES})
