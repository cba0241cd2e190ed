"""The dew and bubble curves, laid out as CoolProp's phase envelope is."""

import math
from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any

import numpy as np

from he3_backend._backends.own.calls import solved
from he3_backend._backends.own.fluid import Fluid
from he3_backend._kernel.forms import HANDOVER_END_K
from he3_backend._kernel.records.model import Floats
from he3_backend._kernel.records.state import LIQUID_SIDE, VAPOUR_SIDE
from he3_backend._vocabulary.names import HELIUM3, HELIUM4
from he3_backend._vocabulary.readings import parse_output

_POINTS = 100  # on each side of the critical point
_COLDEST_K = 0.2  # for helium-4 and the mixture, whose dew pressure underflows before their lowest temperature
_WARM_SHARE = 0.6  # of a mixture's points, which lie on its stored tie lines
_OUTPUTS = {
    **{"T": "T", "p": "P", "Q": "Q", "rhomolar": "Dmolar", "hmolar": "Hmolar", "smolar": "Smolar"},
    **{"cpmolar": "Cpmolar", "cvmolar": "Cvmolar", "viscosity": "viscosity", "conductivity": "conductivity"},
    "speed_sound": "speed_of_sound",
}


def _walk(fluid: Fluid, Q: float, distances: Floats) -> Iterator[None]:
    """Set the state at each distance along a curve, from 0 at the critical point to 1 at its cold end."""
    if fluid.model.components:
        solve = solved(fluid, "T", HANDOVER_END_K, "Q", Q).results
        warm_ln_ratio = math.log(solve[LIQUID_SIDE].rho / solve[VAPOUR_SIDE].rho)
    is_helium4 = fluid.model.fluid == HELIUM4
    T_top = (
        fluid.value("T_critical") if fluid.model.fluid != HELIUM3 else fluid.model.definition["saturation"]["T_top_K"]
    )
    T_low = _COLDEST_K if is_helium4 else fluid.value("T_min")
    for distance in distances:
        if not fluid.model.components:
            fluid.flash("T", T_top - (T_top - T_low) * distance**2, "Q", Q)
        elif distance <= _WARM_SHARE:
            fluid.evaluate("place_on_tie_line", Q, distance / _WARM_SHARE * warm_ln_ratio)
        else:
            colder = (distance - _WARM_SHARE) / (1 - _WARM_SHARE)
            fluid.flash("T", HANDOVER_END_K - (HANDOVER_END_K - _COLDEST_K) * colder, "Q", Q)
        yield


def trace_envelope(fluid: Fluid, in_order: Callable[[Any], list[Any]]) -> SimpleNamespace:
    """Up the dew curve and down the bubble curve. The blend itself is the "vap" phase, and the new one "liq"."""
    fluid, rows = fluid.twin(), []
    fluid.pair("T", "Q")
    curves = (
        (1.0, np.linspace(1, 0, _POINTS), (LIQUID_SIDE, VAPOUR_SIDE)),
        (0.0, np.linspace(0, 1, _POINTS)[1:], (VAPOUR_SIDE, LIQUID_SIDE)),
    )
    for Q, distances, sides in curves:
        requests = [[parse_output(key).request(side) for key in _OUTPUTS.values()] for side in sides]
        readers = [[fluid.handle.reader(request, lambda: math.inf) for request in each] for each in requests]
        for _ in _walk(fluid, Q, distances):
            rows.append(
                [[fluid.results[side].x, *(read() for read in each)] for side, each in zip(sides, readers, strict=True)]
            )
    new, own = (dict(zip(("x", *_OUTPUTS), phase, strict=True)) for phase in np.transpose(rows, (1, 2, 0)))
    x, y = (np.array(in_order(phase["x"])) for phase in (new, own))
    with np.errstate(all="ignore"):  # an absent component has no K
        envelope = {"T": own["T"], "p": own["p"], "Q": own["Q"], "x": x, "y": y, "K": y / x}
        for name, phase in (("liq", new), ("vap", own)):
            envelope |= {f"{field}_{name}": phase[field] for field in list(_OUTPUTS)[3:]}
        envelope |= {f"ln{name}": np.log(envelope[name]) for name in ("T", "p", "K", "rhomolar_liq", "rhomolar_vap")}
    return SimpleNamespace(**{name: values.tolist() for name, values in envelope.items()})
