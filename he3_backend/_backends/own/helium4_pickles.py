"""Opens a state of `Helium4` that was stored in CoolProp's format, version 1: as the inputs of its last update.

Some also have the `place` that those inputs named. Those without one were CoolProp's from the lambda point up.
"""

from contextlib import suppress
from types import SimpleNamespace
from typing import Any

from he3_backend._backends.coolprop.limits import LAMBDA_TEMPERATURE
from he3_backend._backends.coolprop.state import CoolPropState
from he3_backend._backends.coolprop.zeros import new_helium4_state
from he3_backend._backends.own.fluid import OwnFluid
from he3_backend._backends.own.guesses import settle_by_guesses
from he3_backend._backends.own.stored import Stored, saved_result
from he3_backend._backends.wording.errors import flash_error
from he3_backend._kernel.codes import GAS, LIQUID, OK, PHASE_NAMES, TWO_PHASE
from he3_backend._kernel.forms import HANDOVER_END_K
from he3_backend._vocabulary.coolprop_constants import native, phase_constants
from he3_backend._vocabulary.names import DEFAULT_BACKEND

_ROUNDING, _SAME_PLACE = 1e-7, 0.01  # relative, in temperature and density


def _coolprops_result(saved: dict[str, Any]) -> Stored | None:
    """None below the lambda point, where CoolProp finds false liquids and boiling points."""
    state = new_helium4_state()
    with suppress(ValueError):
        CoolPropState(state, DEFAULT_BACKEND, is_helium4=False).resume(saved)
        Q = state.Q() if 0 <= state.Q() <= 1 else -1.0
        is_thin_gas = Q < 0 and state.phase() in (native().iphase_gas, native().iphase_supercritical_gas)
        if state.T() >= LAMBDA_TEMPERATURE and (state.p() >= state.p_triple() or is_thin_gas):
            values = {"T": state.T(), "p": state.p(), "rho": state.rhomolar(), "h": state.hmolar(), "s": state.smolar()}
            return values | {"Q": Q, "phase": PHASE_NAMES[phase_constants().index(state.phase())]}
    return None


def _is_near(result: Stored, place: Stored, tolerance: float) -> bool:
    return all(abs(result[field] / place[field] - 1) < tolerance for field in ("T", "rho"))


def _replay(fluid: OwnFluid, update: tuple[Any, ...], place: Stored | None) -> int:
    (first, second), a, b, imposed = update
    status = fluid.flash(first, a, second, b, PHASE_NAMES.index(imposed))
    return settle_by_guesses(fluid, status, place and SimpleNamespace(T=place["T"], rhomolar=place["rho"]), 0)


def _result_without_place(fluid: OwnFluid, update: tuple[Any, ...], earlier: Stored) -> Stored:
    """Between the lambda point and the handover, where the liquid that CoolProp gave is now ours."""
    if _replay(fluid, update, earlier) == OK and _is_near(saved_result(fluid), earlier, _SAME_PLACE):
        return saved_result(fluid)
    phase = LIQUID if earlier["rho"] > fluid.value("rhomolar_critical") else GAS
    second, value = ("Q", earlier["Q"]) if earlier["Q"] >= 0 else ("P", earlier["p"])
    status = fluid.flash("T", earlier["T"], second, value, TWO_PHASE if second == "Q" else phase)
    return saved_result(fluid) if status == OK else earlier


def _result(saved: dict[str, Any], fluid: OwnFluid) -> Stored:
    update, earlier = saved["update"], _coolprops_result(saved)
    place = saved.get("place") and {"T": saved["place"]["T"], "rho": saved["place"]["rhomolar"]}
    if earlier and earlier["T"] >= HANDOVER_END_K and (not place or _is_near(earlier, place, _ROUNDING)):
        return earlier
    if earlier and not place:
        return _result_without_place(fluid, update, earlier)
    status = _replay(fluid, update, place)
    # An enthalpy or an entropy names another state if the reference state has changed since.
    if place and not (status == OK and _is_near(saved_result(fluid), place, _ROUNDING)):
        status = fluid.flash("T", place["T"], "Dmolar", place["rho"], PHASE_NAMES.index(update[3]))
    if status != OK:
        (first, second), a, b, _ = update
        raise flash_error(fluid, status, (first, a), (second, b))
    return saved_result(fluid)


def migrated(saved: dict[str, Any], blank: OwnFluid) -> dict[str, Any]:
    """In our own format, on the zeros of that fluid, which has no result yet."""
    return {
        "version": 2,
        "fractions": None,
        "shifts": {label: tuple(shift) for label, shift in blank.shifts},
        "results": _result(saved, blank.twin()) if saved["update"] else saved_result(blank),
        "imposed": saved["imposed"],
    }
