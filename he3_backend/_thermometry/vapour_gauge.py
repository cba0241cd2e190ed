"""A warm gauge that reads a cold liquid's vapour pressure through a tube. Arrays have NaN in each gap."""

from typing import NamedTuple

import numpy as np

from he3_backend._interface.numbers import Floats
from he3_backend._interface.rows import FluidRows
from he3_backend._thermometry.tube import UNCERTAINTY_SHARE, pressure_at_other_end

_ROUNDS = 12  # each gains more than a digit, as the vapour pressure is so much steeper in T than the correction
_FIRST_GUESS_K = 1.0


def _boiling_point(p: Floats, fluid: str) -> Floats:
    T = FluidRows(fluid).table(["T"], "P", p, "Q", np.zeros(len(p)))[:, 0]
    return np.where(np.isinf(T), np.nan, T)


class Tube(NamedTuple):
    radius: float
    T_warm: float

    def reading(self, p: Floats, T: Floats) -> Floats:
        """Give the gauge's reading, for a liquid at this pressure and temperature."""
        return pressure_at_other_end(p, T, self.T_warm, self.radius)

    def cold_pressure(self, reading: Floats, fluid: str) -> Floats:
        """Find the pressure at the liquid. This iterates, as the correction needs the temperature that it leads to."""
        reading, T = np.where(reading > 0, reading, np.nan), np.full(len(reading), _FIRST_GUESS_K)
        for _ in range(_ROUNDS):
            p = pressure_at_other_end(reading, self.T_warm, T, self.radius)
            before, T = T, np.nan_to_num(_boiling_point(p, fluid), nan=_FIRST_GUESS_K)
            if np.allclose(T, before, rtol=1e-12, atol=0):
                break
        return p


def uncertainty_from_tube(p: Floats, reading: Floats, fluid: str) -> Floats:
    """Give the uncertainty, in K, that correcting a reading to the pressure p adds to the boiling point."""
    return _boiling_point(p, fluid) - _boiling_point(p * (p / reading) ** UNCERTAINTY_SHARE, fluid)
