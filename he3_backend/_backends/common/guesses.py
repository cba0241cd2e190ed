"""Chooses, of the states that have the same inputs, the one nearest a `GuessesStructure`."""

import math
from typing import Any

import numpy as np

from he3_backend._backends.common.fluid import Fluid
from he3_backend._models.layout import LIQUID_SIDE, VAPOUR_SIDE, WHOLE, Records
from he3_backend._solvers.shared.codes import NOT_IMPOSED, OK, ON_SATURATION, TWO_ROOTS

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


def settle_by_guesses(fluid: Fluid, status: int, guesses: Any, helium3_place: int) -> int:
    """After a flash that ended so. The status stands unless the guesses tell the candidates apart."""
    state, twin = fluid.state[0], fluid.twin()
    if status == TWO_ROOTS:
        T, _, rho, _ = state.refused[: state.root_count].T.copy()
        name, values = "Dmolar", rho
    elif status == ON_SATURATION:
        T, name, values = np.full(2, state.refused[0, 0]), "Q", np.array([0.0, 1.0])
    else:
        return status
    candidates = twin.states("T", T, name, values)
    distances = [_distance(candidates[:, i], guesses, helium3_place) for i in range(len(T))]
    nearest, next_nearest = np.argsort(distances)[:2]
    if not math.sqrt(distances[next_nearest]) - math.sqrt(distances[nearest]) > 1e-10:
        return status
    return OK if fluid.flash_in_phase(NOT_IMPOSED, T[nearest], name, values[nearest]) == OK else status
