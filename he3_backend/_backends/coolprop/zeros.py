"""The zeros of enthalpy and entropy that CoolProp's helium-4 has at this moment."""

import sys
from functools import cache
from typing import Any

from he3_backend._backends.entries import default_entry
from he3_backend._backends.packing.helmholtz import pack_equation
from he3_backend._backends.zeros import NO_SHIFTS, Shift, Shifts
from he3_backend._definitions import read_definition
from he3_backend._vocabulary.coolprop_constants import native
from he3_backend._vocabulary.names import COOLPROPS_HELIUM4, DEFAULT_BACKEND, HELIUM4


@cache
def _unshifted_ideal_gas() -> Shift:
    """The enthalpy and entropy of our copy of CoolProp's equation, at 1 K and 1 mol/m³."""
    own = pack_equation(read_definition("helium4"))[0]
    return Shift(float(own.ideal_energy + 2.5 * own.R), float(own.ideal_entropy + 1.5 * own.R))


def new_helium4_state() -> Any:
    """CoolProp's own. It keeps the zeros of its birth."""
    return native().AbstractState(DEFAULT_BACKEND, COOLPROPS_HELIUM4)


def shift_of_state(state: Any) -> Shift:
    """How far the zeros of one of CoolProp's states are from its default ones. It updates the state."""
    coolprop, unshifted = native(), _unshifted_ideal_gas()
    state.specify_phase(coolprop.iphase_gas)
    state.update(coolprop.DmolarT_INPUTS, 1.0, 1.0)
    shift = Shift(state.hmolar_idealgas() - unshifted.energy, state.smolar_idealgas() - unshifted.entropy)
    state.unspecify_phase()
    return shift if abs(shift.energy) + abs(shift.entropy) > 1e-10 else Shift()


def helium4_shift() -> Shift:
    """CoolProp tells nobody of a new reference state, so it must be asked. That costs as much as one of its calls."""
    return shift_of_state(new_helium4_state()) if "CoolProp" in sys.modules else Shift()


def coolprops_shifts() -> Shifts:
    shift = helium4_shift()
    return frozenset({(HELIUM4, shift)}) if any(shift) else NO_SHIFTS


def third_law_shift() -> Shift:
    """What takes helium-4 from CoolProp's default zeros to h = s = 0 for the liquid at 0 K and zero pressure."""
    liquid = default_entry(HELIUM4).definition["liquid"]
    return Shift(-liquid["energy_zero_J_mol"], -liquid["entropy_zero_J_molK"])


def helium4_entropy_zero() -> float:
    """Its molar entropy at 0 K."""
    return helium4_shift().entropy - third_law_shift().entropy
