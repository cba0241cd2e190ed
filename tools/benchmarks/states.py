"""Corresponding states of helium-3 and helium-4: the same reduced temperatures and pressures."""

import numpy as np

from he3_backend import PropsSI
from he3_backend._kernel.records.model import Floats
from tools.validation.round_trip import nameable_by

States = dict[str, Floats]
_KEYS = ["T", "P", "Dmass", "Hmass", "Smass", "Q"]


def corresponding_states(fluid: str, count: int) -> States:
    """A quarter each of liquid, gas, supercritical and two-phase states, shuffled."""
    rng, n = np.random.default_rng(0), count // 4
    T_c, p_c = PropsSI("Tcrit", fluid), PropsSI("pcrit", fluid)
    t = rng.uniform(0.5, 0.95, n)
    boiling = t**4  # near the reduced vapour pressure of both isotopes and their mixture
    groups = [
        (t, "P", p_c * rng.uniform(1.4 * boiling, 5)),
        (rng.uniform(t, 3), "P", p_c * boiling * rng.uniform(0.05, 0.4, n)),
        (np.exp(rng.uniform(np.log(1.05), np.log(60), n)), "P", p_c * np.exp(rng.uniform(np.log(1.05), np.log(30), n))),
        (rng.uniform(0.55, 0.95, n), "Q", rng.uniform(0.02, 0.98, n)),
    ]
    table = rng.permutation(
        np.vstack([PropsSI(_KEYS, "T", T_c * reduced, name, value, fluid) for reduced, name, value in groups])
    )
    if not np.isfinite(table).all():
        raise ValueError(f"a benchmark state is outside the range of {fluid}")
    return dict(zip(_KEYS, table.T, strict=True))


def cold_states(fluid: str, count: int, T_low: float, T_high: float, liquid_only: bool = False) -> States:
    """Liquid up to 1 MPa, and unless told otherwise a quarter each of gas and two-phase states."""
    rng = np.random.default_rng(0)
    T = rng.uniform(T_low, T_high, (4, count // 4))
    groups = [
        (
            T.ravel() if liquid_only else T[:2].ravel(),
            "P",
            rng.uniform(1e5, 1e6, T.size if liquid_only else T.size // 2),
        )
    ]
    if not liquid_only:
        dew = PropsSI("P", "T", T[2], "Q", 1, fluid)
        groups += [(T[2], "P", dew * rng.uniform(0.05, 0.9, len(dew))), (T[3], "Q", rng.uniform(0.02, 0.98, len(dew)))]
    table = rng.permutation(np.vstack([PropsSI(_KEYS, "T", T, name, value, fluid) for T, name, value in groups]))
    return dict(zip(_KEYS, table.T, strict=True))


def inputs(states: States, first: str, second: str) -> tuple[Floats, Floats]:
    usable = nameable_by(first[0] + second[0], states)
    return usable[first], usable[second]
