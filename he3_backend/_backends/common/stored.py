"""Brings a stored result up to date: the equation may have been refitted since it was pickled."""

import math

from he3_backend._backends.common.fluid import Fluid, results_of
from he3_backend._errors import InaccurateModelWarning, warn
from he3_backend._models.layout import RESULT_FIELDS, Records, new_state
from he3_backend._properties.snapshot import Snapshot
from he3_backend._properties.table import PROPERTIES
from he3_backend._solvers.shared.codes import OK, TWO_ROOTS, Refusal

Result = dict[str, float]  # by RESULT_FIELDS
_ROUNDING = 1e-9


def _agree(fluid: Fluid, stored: Result, fresh: Result) -> bool:
    energy = fluid.R * (stored["T"] + fluid.constants["T_critical"])
    scales = {"p": stored["rho"] * energy, "rho": stored["rho"], "h": energy, "s": fluid.R}
    return not any(abs(fresh[name] - stored[name]) > _ROUNDING * scale for name, scale in scales.items())


def _flashed(fluid: Fluid, work: Records, T: float, name: str, value: float) -> tuple[int, Result]:
    status = fluid.flasher()(fluid.model, work, fluid.pair("T", name), T, value)
    return status, dict(zip(RESULT_FIELDS, results_of(work), strict=True))


def _homogeneous(fluid: Fluid, stored: Result) -> Result:
    """One phase at the stored temperature and density, whatever the limits."""
    a = Snapshot(fluid, new_state(), [stored[field] for field in RESULT_FIELDS])
    try:
        p = a.rho * (a.RT + a.r.d)
    except Refusal:  # an equation for pressure alone that cannot be read beyond its range
        return stored
    h, s = (sum(PROPERTIES[f"{key}molar_{part}"].formula(a) for part in ("idealgas", "residual")) for key in "HS")
    return {**stored, "p": p, "h": h, "s": float(s), "Q": -1.0}


def _same_quality(fluid: Fluid, stored: Result) -> Result | None:
    work = new_state()
    status, fresh = _flashed(fluid, work, stored["T"], "Q", stored["Q"])
    if status == TWO_ROOTS:
        rho = min(work[0].refused[:, 2], key=lambda root: abs(math.log(root / stored["rho"])))
        status, fresh = _flashed(fluid, work, stored["T"], "Dmolar", rho)
    return {**fresh, "Q": stored["Q"]} if status == OK else None


def up_to_date(fluid: Fluid, stored: Result, imposed_phase: float) -> Result:
    """At the same temperature and quality if there is such a state, and otherwise temperature and density."""
    if stored["T"] < 0:  # never updated
        return stored
    fresh = _same_quality(fluid, stored) if stored["Q"] >= 0 else None
    if fresh is None:
        work, unchecked = new_state(), _homogeneous(fluid, stored)
        if stored["Q"] < 0 and _agree(fluid, stored, unchecked):
            return stored
        work["imposed_phase"] = imposed_phase
        status, fresh = _flashed(fluid, work, stored["T"], "Dmolar", stored["rho"])
        if status != OK:
            fresh = unchecked
            warn(
                f"A stored state of {fluid.label} lay at a limit, and by the present equation lies just beyond it, "
                f"at T = {fresh['T']:.6g} K, P = {fresh['p']:.6g} Pa. Its outputs are extrapolated.",
                InaccurateModelWarning,
            )
    return stored if _agree(fluid, stored, fresh) else fresh
