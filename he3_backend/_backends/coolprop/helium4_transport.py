"""CoolProp's viscosity and conductivity of helium-4, as the mixture needs them."""

import threading
from typing import Any

import numpy as np

from he3_backend._models.mixture_transport import LOWEST_HELIUM4_K
from he3_backend._vocabulary.coolprop_constants import native

# Just above its critical point CoolProp's conductivity has spikes and NaNs, so a straight line bridges them.
_SPIKES_RHO, _SPIKES_END_K = (12e3, 22.5e3), (6.2, 6.6)
_per_thread = threading.local()


def _helium4_state() -> Any:
    if not hasattr(_per_thread, "state"):
        _per_thread.state = native().AbstractState("HEOS", "Helium")
    return _per_thread.state


def _across_dome(quantity: str, T: float, rho: float) -> float:
    """CoolProp's value for helium-4; inside its dome, the straight line between the saturated phases."""
    coolprop, state = native(), _helium4_state()
    state.update(coolprop.DmolarT_INPUTS, rho, T)
    if state.phase() != coolprop.iphase_twophase:
        return float(getattr(state, quantity)())
    densities, values = [], []
    for Q in (1, 0):
        state.update(coolprop.QT_INPUTS, Q, T)
        densities.append(state.rhomolar())
        values.append(getattr(state, quantity)())
    return float(np.interp(rho, densities, values))


def helium4_transport(quantity: str, T: float, rho: float) -> float:
    T = max(T, LOWEST_HELIUM4_K)
    if quantity != "conductivity" or not _SPIKES_RHO[0] < rho < _SPIKES_RHO[1] or T >= _SPIKES_END_K[1]:
        return _across_dome(quantity, T, rho)
    bridged = float(np.interp(rho, _SPIKES_RHO, [_across_dome(quantity, T, edge) for edge in _SPIKES_RHO]))
    if T <= _SPIKES_END_K[0]:
        return bridged
    return float(np.interp(T, _SPIKES_END_K, [bridged, _across_dome(quantity, T, rho)]))
