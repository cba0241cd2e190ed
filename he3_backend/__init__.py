"""Helium-3 and helium-3/helium-4 properties behind CoolProp's interface. Other fluids pass to CoolProp.

CoolProp's constants (`PT_INPUTS`, `iHmass`, ...) and its other functions are available under their own
names. The first use of one imports CoolProp.
"""

import importlib
from typing import TYPE_CHECKING

from he3_backend._backends.own.blocks import set_threads
from he3_backend._errors import (
    AmbiguousStateError,
    FailedCallWarning,
    He3Error,
    InaccurateModelWarning,
    InputError,
    OutOfRangeError,
    SuperfluidWarning,
    UnavailableError,
)
from he3_backend._export.files import export
from he3_backend._interface.compare import Comparison, compare
from he3_backend._interface.fluid_info import (
    FluidsList,
    get_aliases,
    get_BibTeXKey,
    get_fluid_param_string,
    get_global_param_string,
    get_REFPROPname,
    saturation_ancillary,
    set_reference_state,
    set_reference_stateD,
    set_reference_stateS,
)
from he3_backend._interface.key_info import (
    generate_update_pair,
    get_parameter_index,
    get_parameter_information,
    get_phase_index,
    is_trivial_parameter,
)
from he3_backend._interface.patching import install, uninstall
from he3_backend._interface.props import PhaseSI, Props1SI, PropsSI, PropsSImulti
from he3_backend._interface.state import AbstractState
from he3_backend._interface.uncertainty import Uncertainty, uncertainty
from he3_backend._vocabulary.coolprop_constants import coolprop_has as _coolprop_has
from he3_backend._vocabulary.coolprop_constants import native as _native
from he3_backend._vocabulary.coolprop_names import COOLPROP_NAMES as _COOLPROP_NAMES
from he3_backend._vocabulary.keys import OWN_CONSTANTS as _OWN_CONSTANTS

__version__ = "0.1.0"

__all__ = [
    "AbstractState",
    "AmbiguousStateError",
    "Comparison",
    "FailedCallWarning",
    "FluidsList",
    "He3Error",
    "InaccurateModelWarning",
    "InputError",
    "OutOfRangeError",
    "PhaseSI",
    "Props1SI",
    "PropsSI",
    "PropsSImulti",
    "SuperfluidWarning",
    "UnavailableError",
    "Uncertainty",
    "compare",
    "export",
    "generate_update_pair",
    "get_BibTeXKey",
    "get_REFPROPname",
    "get_aliases",
    "get_fluid_param_string",
    "get_global_param_string",
    "get_parameter_index",
    "get_parameter_information",
    "get_phase_index",
    "install",
    "is_trivial_parameter",
    "saturation_ancillary",
    "set_reference_state",
    "set_reference_stateD",
    "set_reference_stateS",
    "set_threads",
    "uncertainty",
    "uninstall",
]
globals().update(_OWN_CONSTANTS)  # iHvapmass and the like
__all__ += sorted(_OWN_CONSTANTS)

# Each is imported on first use. Two need a package that may not be installed.
_SUBMODULES = dict.fromkeys(("CoolProp", "dilution", "he3pak", "hepak", "thermometry"), "") | {
    "plots": "matplotlib",
    "tespy": "tespy",
}

if TYPE_CHECKING:  # a checker that saw `__getattr__` would accept any name
    from he3_backend import CoolProp as CoolProp
    from he3_backend import dilution as dilution
    from he3_backend import he3pak as he3pak
    from he3_backend import hepak as hepak
    from he3_backend import plots as plots
    from he3_backend import tespy as tespy
    from he3_backend import thermometry as thermometry
    from he3_backend._vocabulary.coolprop_types import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name in _SUBMODULES:
            return importlib.import_module(f"{__name__}.{name}")
        if not _coolprop_has(name):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = globals()[name] = getattr(_native(), name)
        return value


def __dir__() -> list[str]:
    """List the public names. `help` fetches each one, so a submodule that could not be imported is left out."""
    from importlib.util import find_spec

    submodules = (name for name, needed in _SUBMODULES.items() if not needed or find_spec(needed))
    return sorted({*__all__, *submodules, *_COOLPROP_NAMES, *(name for name in globals() if name.startswith("__"))})
