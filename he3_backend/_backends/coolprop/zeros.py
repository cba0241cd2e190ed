"""The zeros of enthalpy and entropy that CoolProp's helium-4 has at this moment."""

import sys
from functools import cache
from typing import Any

from he3_backend._backends.entries import default_entry, model_entry
from he3_backend._backends.packing.helmholtz import pack_equation
from he3_backend._backends.zeros import Shift
from he3_backend._vocabulary.coolprop_constants import native
from he3_backend._vocabulary.names import HELIUM4, LANDAU_BACKEND


@cache
def _unshifted_helium4() -> Any:
    return pack_equation(default_entry(HELIUM4).definition)[0]


def helium4_shift() -> Shift:
    """CoolProp's ideal gas less that of our copy of its equation, at 1 K and 1 mol/m³.

    CoolProp tells nobody of a new reference state, so it has to be asked. That costs about as much as one of its calls.
    """
    if "CoolProp" not in sys.modules:
        return Shift()
    own, state = _unshifted_helium4(), native().AbstractState("HEOS", "Helium")  # a state keeps the zeros of its birth
    state.specify_phase(native().iphase_gas)
    state.update(native().DmolarT_INPUTS, 1.0, 1.0)
    h, s = state.hmolar_idealgas(), state.smolar_idealgas()
    shift = Shift(float(h - own.ideal_energy - 2.5 * own.R), float(s - own.ideal_entropy - 1.5 * own.R))
    return shift if abs(shift.energy) + abs(shift.entropy) > 1e-10 else Shift()


def third_law_shift() -> Shift:
    """What takes helium-4 from CoolProp's default zeros to h = s = 0 for the liquid at 0 K and zero pressure."""
    liquid = model_entry(LANDAU_BACKEND, HELIUM4).definition["liquid"]
    return Shift(-liquid["energy_zero_J_mol"], -liquid["entropy_zero_J_molK"])


def helium4_entropy_zero() -> float:
    """Its molar entropy at 0 K."""
    return helium4_shift().entropy - third_law_shift().entropy
