"""The helium-4 that comparisons show: CoolProp's own wherever that is sound, and ours elsewhere.

CoolProp's is sound from 3 K, where its equation is ours, if it has the value. Its conductivity has spikes by the
critical point and falls below zero in hot gas near 1 GPa, so that must also be clear of the spikes, and near ours.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from he3_backend._backends.protocol import Cell
from he3_backend._backends.registry import select_prefixed
from he3_backend._errors import is_of_one_state
from he3_backend._kernel.forms import HANDOVER_END_K
from he3_backend._kernel.records.model import Floats
from he3_backend._vocabulary.keys import SUPERFLUID_KEYS, input_names, output_name
from he3_backend._vocabulary.names import COOLPROPS_HELIUM4, HELIUM4, LANDAU_BACKEND

THEIRS, OURS = "CoolProp", LANDAU_BACKEND
_ONLY_OURS = (*SUPERFLUID_KEYS, "T_min", "P_min", "neff")
_DOUBTFUL_KEYS, _FARTHEST_FROM_OURS = ("conductivity", "Prandtl"), 0.25
_SPIKES_BELOW_K, _SPIKES_KG_M3 = 6.5, (45.0, 95.0)
_ROUNDING = 1e-6  # in T


def _is_only_ours(key: str) -> bool:
    """CoolProp has derivatives of the Helmholtz energy as methods, but few as keys."""
    name = output_name(key).text
    return name in _ONLY_OURS or (name[0] == "d" and "alpha" in name)


def _is_sound(key: str, their_T: Any, their_value: Any, our_T: Any, our_value: Any, density: Any) -> Any:
    with np.errstate(all="ignore"):
        is_same_state = (np.abs(their_T / our_T - 1) < _ROUNDING) & (our_T > HANDOVER_END_K * (1 - 1e-9))
        if output_name(key).text in _DOUBTFUL_KEYS:
            is_clear = (our_T > _SPIKES_BELOW_K) | (density < _SPIKES_KG_M3[0]) | (density > _SPIKES_KG_M3[1])
            return is_same_state & is_clear & (np.abs(their_value / our_value - 1) < _FARTHEST_FROM_OURS)
        return is_same_state & np.isfinite(their_value)


def _number(cell: Cell) -> float:
    """NaN for a gap, and 1 for a phase's name."""
    return np.nan if isinstance(cell, ValueError) else 1.0 if isinstance(cell, str) else cell


def _cells(fluid: str, keys: Sequence[str], inputs: tuple[str, float, str, float]) -> dict[str, Cell]:
    keys = [*keys, "T", "Dmass"]
    try:
        return dict(zip(keys, select_prefixed(fluid).cells(keys, *inputs), strict=True))
    except ValueError as error:
        if not is_of_one_state(error):
            raise
        return dict.fromkeys(keys, error)


def _is_plainly_coolprops(name1: str, a: float, name2: str, b: float) -> bool:
    """Whether the inputs leave no room for a colder state, a solid or an extrapolation that CoolProp would miss."""
    first, second, imposed = input_names(name1, name2)
    given, ours = {first: a, second: b}, select_prefixed(HELIUM4)
    is_in_range = HANDOVER_END_K <= given.get("T", 0) <= ours.constant("T_max")
    return is_in_range and not imposed and 0 < given.get("P", 0) <= ours.constant("P_max")


def yardstick_cells(keys: Sequence[str], name1: str, a: float, name2: str, b: float) -> list[tuple[Cell, str]]:
    """Each output of one state, or why there is none, with the name of the model that says so."""
    inputs, shared = (name1, a, name2, b), [key for key in keys if not _is_only_ours(key)]
    theirs = _cells(COOLPROPS_HELIUM4, shared, inputs)
    has_all = all(key in shared and not isinstance(theirs[key], ValueError) for key in keys)
    has_doubt = any(output_name(key).text in _DOUBTFUL_KEYS for key in keys)
    if has_all and not has_doubt and _is_plainly_coolprops(*inputs):
        return [(theirs[key], THEIRS) for key in keys]
    ours = _cells(HELIUM4, keys, inputs)

    def chosen(key: str) -> tuple[Cell, str]:
        is_sound = key in shared and _is_sound(
            key, *map(_number, (theirs["T"], theirs[key], ours["T"], ours[key], ours["Dmass"]))
        )
        return (theirs[key], THEIRS) if is_sound else (ours[key], OURS)

    return [chosen(key) for key in keys]


def yardstick_values(key: str, name1: str, a: Floats, name2: str, b: Floats) -> tuple[Floats, Any]:
    """A flat row of values, with inf where there is none, and whether each is ours."""
    our_T, density, values = select_prefixed(HELIUM4).table(["T", "Dmass", key], name1, a, name2, b).T
    is_ours, warm = np.ones(len(values), bool), np.flatnonzero(np.isfinite(our_T) & (not _is_only_ours(key)))
    try:
        inputs = name1, np.ravel(a)[warm], name2, np.ravel(b)[warm]
        their_T, theirs = select_prefixed(COOLPROPS_HELIUM4).table(["T", key], *inputs).T
    except ValueError:  # CoolProp has none of the states
        return values, is_ours
    is_ours[warm] = ~_is_sound(key, their_T, theirs, our_T[warm], values[warm], density[warm])
    values[warm] = np.where(is_ours[warm], values[warm], theirs)
    return values, is_ours
