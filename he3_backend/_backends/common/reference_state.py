"""Moves the zeros of enthalpy and entropy of our pure fluids."""

import math
from typing import Any

from he3_backend._backends.common.calls import solved
from he3_backend._backends.common.fluid import Fluid
from he3_backend._backends.zeros import Shift
from he3_backend._errors import InputError


def shift_to(fluid: Fluid, reference: tuple[Any, ...]) -> Shift:
    """`fluid` has its own zeros still."""
    if reference in (("DEF",), ("RESET",)):
        return Shift()
    if reference == ("NBP",):
        state, h, s = solved(fluid, "P", 101325.0, "Q", 0.0).result, 0.0, 0.0
    elif len(reference) == 4:
        T, rho, h, s = (float(value) for value in reference)
        if not (math.isfinite(h) and math.isfinite(s)):
            raise InputError(f"The reference enthalpy and entropy must be finite, not {h} and {s}")
        state = solved(fluid, "T", T, "Dmolar", rho).result
    else:
        raise InputError(
            f"No reference state {reference!r} for helium-3 (IIR and ASHRAE lie above its critical point). "
            "Use 'NBP', 'DEF', 'RESET', or T, rhomolar, hmolar, smolar."
        )
    return Shift(float(h - state.h), float(s - state.s))
