"""A result as plain data, and back. The equation may have been refitted since it was stored."""

import math
from typing import Any

from he3_backend._backends.common.fluid import Fluid
from he3_backend._errors import InaccurateModelWarning, warn
from he3_backend._solvers.shared.codes import OK, TWO_ROOTS
from he3_backend._vocabulary.keys import PHASE_NAMES

Stored = dict[str, Any]
_FIELDS = ("T", "p", "rho", "h", "s", "Q", "spread")
_ROUNDING = 1e-9


def saved_result(fluid: Fluid) -> Stored:
    result = fluid.result
    saved: Stored = {field: float(result[field]) for field in _FIELDS} | {"phase": PHASE_NAMES[int(result.phase)]}
    if result.Q == -1 and result.has_jet:  # so that a copy gives the same outputs to the last bit
        saved["jet"] = result["r"].tolist()
    return saved


def _agrees(fluid: Fluid, stored: Stored) -> bool:
    result = fluid.result
    energy = result.R * (stored["T"] + fluid.constants["T_critical"])
    scales = {"p": stored["rho"] * energy, "rho": stored["rho"], "h": energy, "s": result.R}
    return not any(abs(result[name] - stored[name]) > _ROUNDING * scale for name, scale in scales.items())


def _flash(fluid: Fluid, T: float, name: str, value: float) -> int:
    return fluid.flasher(fluid.pair("T", name))(T, value)


def _set_same_quality(fluid: Fluid, stored: Stored) -> bool:
    status = _flash(fluid, stored["T"], "Q", stored["Q"])
    if status == TWO_ROOTS:
        rho = min(fluid.state[0].refused[:2, 2], key=lambda root: abs(math.log(root / stored["rho"])))
        status = _flash(fluid, stored["T"], "Dmolar", rho)
        fluid.result["Q"] = stored["Q"]
    return status == OK


def _set_same_density(fluid: Fluid, stored: Stored) -> None:
    T, rho = stored["T"], stored["rho"]
    # Unchecked first: the state may be metastable.
    if fluid.place_unchecked(T, rho) and stored["Q"] < 0 and _agrees(fluid, stored):
        return
    if _flash(fluid, T, "Dmolar", rho) != OK:
        if fluid.result["T"] < 0:
            _overwrite(fluid, stored)
        warn(
            f"A stored state of {fluid.label} lay at a limit, and by the present equation lies just beyond it, "
            f"at T = {T:.6g} K, P = {fluid.result.p:.6g} Pa. Its outputs are extrapolated.",
            InaccurateModelWarning,
        )


def _overwrite(fluid: Fluid, stored: Stored) -> None:
    result, molar_mass = fluid.result, fluid.constants["molar_mass"]
    for field in _FIELDS:
        result[field] = stored[field]
    result.phase, result.rho_mass = PHASE_NAMES.index(stored["phase"]), stored["rho"] * molar_mass
    if not fluid.only_outputs:
        result.h_mass, result.s_mass = stored["h"] / molar_mass, stored["s"] / molar_mass
    if len(stored.get("jet", ())) == len(result["r"]):
        result["r"], result.has_jet = stored["jet"], 1.0


def restore(fluid: Fluid, stored: Stored) -> None:
    """At the same temperature and quality if there is such a state, and otherwise temperature and density."""
    if stored["T"] < 0:  # never updated
        return
    if not (stored["Q"] >= 0 and _set_same_quality(fluid, stored)):
        _set_same_density(fluid, stored)
    if _agrees(fluid, stored) and (fluid.result.Q < 0) == (stored["Q"] < 0):
        _overwrite(fluid, stored)
