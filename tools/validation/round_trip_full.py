"""Round trips in the phases that FULL::Helium3 and FULL::Helium4 add."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from he3_backend import AmbiguousStateError, He3Error, PropsSI
from he3_backend._interface.curves import melting_pressure
from he3_backend._kernel.records.model import Floats
from tools.validation.pages import markdown_table

FLUIDS = {"FULL::Helium3": (0.002, 4.22), "FULL::Helium4": (0.005, 5.14)}  # with the solid's range of temperature
PAIRS = ("DT", "HP", "PS", "PU", "DP", "DH", "DS", "DU", "HS", "ST", "HT", "TU")
OUTCOMES = FOUND, NAMED, LEVEL, FAILED = ("Found", "Named among several", "Refused as level", "Failed")
_KEYS = {"T": "T", "P": "P", "D": "Dmolar", "H": "Hmolar", "S": "Smolar", "U": "Umolar"}
_T_TOLERANCE, _COLD_T_TOLERANCE, _DENSITY_TOLERANCE = 2e-3, 1e-2, 2e-5
_ALL_BUT_FROZEN_K = {"FULL::Helium3": 3e-4, "FULL::Helium4": 0.01}  # below it, an isochore's p, h and u are level
_HIGHEST_PA = 2e7
_SIDES = ("solid", "liquid")

State = dict[str, float]


def _regions(fluid: str, count: int, seed: int) -> Iterator[tuple[Floats, str, Floats]]:
    """Each is a temperature, and the name and the value of a second input."""
    rng, (coldest, warmest) = np.random.default_rng(seed), FLUIDS[fluid]

    def even(low: float = 0.0, high: float = 1.0) -> Floats:
        return rng.uniform(low, high, count)

    def melting(T: Floats, solid_share: Floats) -> tuple[Floats, str, Floats]:
        solid, liquid = (PropsSI("Dmolar", "T", T, f"P|{side}", melting_pressure(fluid, T), fluid) for side in _SIDES)
        return T, "Dmolar", 1 / (solid_share / solid + (1 - solid_share) / liquid)

    for T in (np.exp(even(np.log(coldest), np.log(warmest))), even(0.2, warmest)):
        p = melting_pressure(fluid, T)
        yield T, "P", p + (_HIGHEST_PA - p) * even() ** 3
        yield melting(T, even())
        yield from ((T, f"P|{side}", p) for side in _SIDES)
    if fluid == "FULL::Helium3":
        T = np.exp(even(np.log(1e-4), np.log(0.005)))
        yield T, "P", even() * melting_pressure(fluid, np.maximum(T, 0.000902))
        yield even(1.8e-3, 2.6e-3), "P", even(2e6, 3.43e6)  # about the A phase
        yield melting(even(0.28, 0.35), even(-0.2, 1.2))  # about the minimum
        yield even(0.01, 3.2), "Dmolar", 1e6 / even(18.7, 19.95)  # about the line between the crystals
        yield even(3.1, 3.25), "Dmolar", 1e6 / even(18.7, 19.9)  # where that meets the melting curve


def sample_states(fluid: str, count: int, seed: int) -> list[State]:
    """`count` in each region. One that cannot be solved keeps its place, and fails every pair."""
    tables = [PropsSI(list(_KEYS.values()), "T", T, name, b, fluid) for T, name, b in _regions(fluid, count, seed)]
    return [dict(zip(_KEYS, row, strict=True)) for row in np.vstack(tables).tolist()]


def outcome(fluid: str, pair: str, state: State) -> str:
    def is_it(T: float, rho: float) -> bool:
        allowed = _COLD_T_TOLERANCE if T < 0.05 else _T_TOLERANCE
        return abs(T / state["T"] - 1) < allowed and abs(rho / state["D"] - 1) < _DENSITY_TOLERANCE

    inputs = _KEYS[pair[0]], state[pair[0]], _KEYS[pair[1]], state[pair[1]], fluid
    try:
        PropsSI("Z", *inputs)  # an input would be echoed without a flash
        return FOUND if is_it(PropsSI("T", *inputs), PropsSI("Dmolar", *inputs)) else FAILED
    except AmbiguousStateError as error:
        if any(map(is_it, error.temperatures, error.molar_densities)):
            return NAMED
        is_level = pair in ("DP", "DH", "DU") and state["T"] < _ALL_BUT_FROZEN_K[fluid]
        return LEVEL if is_level or not error.temperatures else FAILED
    except He3Error:
        return FAILED


def table(fluid: str, count: int) -> list[str]:
    states, rows = sample_states(fluid, count, seed=1), []
    for pair in PAIRS:
        counts = Counter(outcome(fluid, pair, state) for state in states)
        rows.append([pair, str(len(states)), *(str(counts[each]) for each in OUTCOMES)])
    return markdown_table(("Pair", "States", *OUTCOMES), rows)
