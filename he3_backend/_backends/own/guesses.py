"""Chooses, of the states that have the same inputs, the one nearest a `GuessesStructure`."""

import math
from typing import Any

import numpy as np

from he3_backend._backends.own.fluid import OwnFluid
from he3_backend._kernel.codes import NOT_IMPOSED, OK, ON_SATURATION, TWO_ROOTS
from he3_backend._kernel.records.model import Records
from he3_backend._kernel.records.state import LIQUID_SIDE, VAPOUR_SIDE, WHOLE

_POSITIVE = {
    **{"T": (WHOLE, "T"), "p": (WHOLE, "p"), "rhomolar": (WHOLE, "rho")},
    **{"rhomolar_liq": (LIQUID_SIDE, "rho"), "rhomolar_vap": (VAPOUR_SIDE, "rho")},
}


def _distance(results: Records, guesses: Any, helium3_place: int) -> float:
    """Over the fields that are set; CoolProp leaves the others infinite or empty."""
    whole, total = results[WHOLE], 0.0
    for name, (side, field) in _POSITIVE.items():
        if 0 < (guess := getattr(guesses, name, math.inf)) < math.inf and (side == WHOLE or whole.Q >= 0):
            total += (math.log(results[side][field]) - math.log(guess)) ** 2
    for name, value, scale in (("hmolar", whole.h, whole.R * whole["T"]), ("smolar", whole.s, whole.R)):
        if math.isfinite(guess := getattr(guesses, name, math.inf)):
            total += ((value - guess) / scale) ** 2
    for name, side in (("x", LIQUID_SIDE), ("y", VAPOUR_SIDE)):
        if len(fractions := getattr(guesses, name, ())) > helium3_place and whole.Q >= 0:
            total += (results[side].x - fractions[helium3_place]) ** 2
    return total


def settle_by_guesses(fluid: OwnFluid, status: int, guesses: Any, helium3_place: int) -> int:
    """After a flash that ended so. The status stands unless the guesses tell the candidates apart."""
    state, twin = fluid.state[0], fluid.twin()
    if status == TWO_ROOTS:
        candidates: list[tuple[float, str, float]] = [
            (T, "Dmolar", rho) for T, _, rho, *_ in state.refused[: state.root_count].tolist()
        ]
    elif status == ON_SATURATION:
        candidates = [(float(state.refused[0, 0]), "Q", Q) for Q in (0.0, 1.0)]
    else:
        return status
    distances = [
        _distance(twin.results, guesses, helium3_place) if twin.flash("T", *candidate) == OK else math.inf
        for candidate in candidates
    ]
    nearest, next_nearest = np.argsort(distances)[:2]
    if not math.sqrt(distances[next_nearest]) - math.sqrt(distances[nearest]) > 1e-10:
        return status
    T, name, value = candidates[nearest]
    return OK if fluid.flash("T", T, name, value, NOT_IMPOSED) == OK else status
