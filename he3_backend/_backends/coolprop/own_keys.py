"""Our own keys for CoolProp's fluids, from outputs that CoolProp does have."""

from collections.abc import Callable
from typing import Any

import numpy as np

from he3_backend._errors import UnavailableError
from he3_backend._vocabulary.coolprop_constants import native
from he3_backend._vocabulary.keys import OWN_KEYS, known_key

# What each asks of the state itself
INGREDIENTS = {
    "joule_thomson_coefficient": ("d(T)/d(P)|Hmass",),
    "gruneisen_parameter": ("d(P)/d(Umass)|Dmass", "Dmass"),
}


def own_key_value(name: str, ask: Callable[[str], Any], ask_saturated: Callable[[str, float], Any]) -> Any:
    if name.startswith("Hvap"):
        enthalpy = name.replace("vap", "")
        return ask_saturated(enthalpy, 1.0) - ask_saturated(enthalpy, 0.0)
    if name == "debye_temperature":
        raise UnavailableError("Only helium-3 has a Debye temperature")
    if name not in INGREDIENTS:
        raise UnavailableError(f"CoolProp's fluids have no {name}. For helium-4, use the name Helium4")
    Q = np.asarray(ask("Q"))
    one_phase = (Q <= 0) | (Q >= 1)
    if not one_phase.any():
        raise UnavailableError(f"{name} is not defined in the two-phase region")
    value, *divisor = (ask(key) for key in INGREDIENTS[name])
    value = value / divisor[0] if divisor else value
    return np.where(one_phase, value, np.inf)


def with_own_keys(output: Any, name1: str, a: Any, name2: str, b: Any, text: str) -> Any:
    def ask(key: Any) -> Any:
        return native().PropsSI(key, name1, a, name2, b, text)

    if isinstance(output, str):
        if (name := known_key(output)) not in OWN_KEYS.values():
            return ask(output)
        with np.errstate(invalid="ignore"):
            value = own_key_value(str(name), ask, lambda key, Q: native().PropsSI(key, "T", ask("T"), "Q", Q, text))
        return np.where(np.isfinite(value), value, np.inf) if np.ndim(value) else float(value)
    if not isinstance(output, list | tuple) or all(known_key(key) not in OWN_KEYS.values() for key in output):
        return ask(output)
    return np.squeeze(np.column_stack([with_own_keys(key, name1, a, name2, b, text) for key in output]))
