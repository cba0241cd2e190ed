"""What `he3 thermometer` works out from a column of pressures or of temperatures."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from he3_backend import thermometry
from he3_backend._interface.numbers import Floats
from he3_backend._interface.props import PropsSI
from he3_backend._interface.rows import values_or_gaps
from he3_backend._interface.uncertainty import uncertainty
from he3_backend._thermometry.tube import UNCERTAINTY_SHARE, pressure_at_other_end

Reasons = dict[int, str]
Columns = dict[str, Floats]  # by title, in SI units, with NaN in each gap
_TUBE_ROUNDS = 12  # each gains more than a digit, as the vapour pressure is so much steeper in T than the correction
_FIRST_GUESS_K = 1.0
BEYOND_ANY_VAPOUR_PA, _PLTS_HINT_BELOW_K = 1e6, 0.6
_MELTING_HINT = "For the melting curve, give --scale plts2000."


def _each(function: Callable[[Any], Any], values: Floats, reasons: Reasons | None) -> Floats:
    """The function of a column, with NaN in each gap. A gap's row gets its reason, unless it has one."""
    results, is_known = np.full(len(values), math.inf), np.isfinite(values)
    if len(known := values[is_known]):
        results[is_known] = values_or_gaps(lambda: function(known), known.shape)
    for i in np.flatnonzero(is_known & np.isinf(results)).tolist():
        if reasons is not None and i not in reasons:
            try:
                function(float(values[i]))
            except ValueError as error:
                reasons[i] = str(error)
    return np.where(np.isinf(results), math.nan, results)


def _scale_uncertainty(T: Floats, scale: str) -> Floats:
    return _each(lambda T: thermometry.scale_uncertainty(T, scale), T, None)


class Tube(NamedTuple):
    radius: float
    T_warm: float


class VapourGauge(NamedTuple):
    fluid: str
    tube: Tube | None

    def _boiling_point(self, p: Floats, reasons: Reasons | None) -> Floats:
        return _each(lambda p: PropsSI("T", "P", p, "Q", 0, self.fluid), p, reasons)

    def _cold_pressure(self, reading: Floats, tube: Tube) -> Floats:
        """The correction needs the temperature that it leads to."""
        reading, T = np.where(reading > 0, reading, math.nan), np.full(len(reading), _FIRST_GUESS_K)
        for _ in range(_TUBE_ROUNDS):
            p = pressure_at_other_end(reading, tube.T_warm, T, tube.radius)
            before, T = T, np.nan_to_num(self._boiling_point(p, None), nan=_FIRST_GUESS_K)
            if np.allclose(T, before, rtol=1e-12, atol=0):
                break
        return p

    def _temperatures(self, p: Floats, reading: Floats, reasons: Reasons) -> Columns:
        """From the pressure at the liquid. A tube's uncertainty is added to each temperature's own."""
        T = self._boiling_point(p, reasons)
        T90 = _each(lambda p: thermometry.its90(p, self.fluid), p, reasons)
        ours = _each(lambda p: uncertainty("T", "P", p, "Q", 0, self.fluid).absolute, p, None)
        of_tube = T - self._boiling_point(p * (p / reading) ** UNCERTAINTY_SHARE, None) if self.tube else 0.0
        return {
            "T90 [K]": T90,
            "T90 uncertainty [mK]": 1e3 * np.hypot(_scale_uncertainty(T90, "its90"), of_tube),
            "thermodynamic T [K]": T,
            "thermodynamic T uncertainty [mK]": 1e3 * np.hypot(ours, of_tube),
        }

    def from_pressure(self, reading: Floats, reasons: Reasons) -> Columns:
        for i in np.flatnonzero(reading > BEYOND_ANY_VAPOUR_PA).tolist():
            reasons.setdefault(i, f"P = {reading[i]:g} Pa is no vapour pressure. {_MELTING_HINT}")
        if self.tube is None:
            return self._temperatures(reading, reading, reasons)
        self._boiling_point(np.where(reading > 0, math.nan, reading), reasons)  # to say why those are refused
        p = self._cold_pressure(reading, self.tube)
        columns = self._temperatures(p, reading, reasons)
        return {"cold P [Pa]": np.where(np.isnan(columns["thermodynamic T [K]"]), math.nan, p), **columns}

    def from_temperature(self, T90: Floats, reasons: Reasons) -> Columns:
        p = _each(lambda T: thermometry.its90_pressure(T, self.fluid), T90, reasons)
        for i in np.flatnonzero(T90 < _PLTS_HINT_BELOW_K).tolist():
            reasons[i] += f" {_MELTING_HINT}"
        known = np.where(np.isnan(p), math.nan, T90)
        reading = pressure_at_other_end(p, known, self.tube.T_warm, self.tube.radius) if self.tube else p
        others = self._temperatures(p, reading, reasons)
        del others["T90 [K]"]
        return {"P [Pa]": reading} | ({"cold P [Pa]": p} if self.tube else {}) | others


class MeltingGauge(NamedTuple):
    branch: str | None  # as it was given
    origin: str | None  # the fixed point from which it measures
    is_greywalls: bool  # of the temperatures that it is given

    def _beside(self, T2000: Floats) -> Columns:
        """His scale is left empty where it does not reach, which is no failure."""
        columns = {"T2000 uncertainty [mK]": 1e3 * _scale_uncertainty(T2000, "plts2000")}
        if self.branch != "warm" and not self.is_greywalls:
            columns["T_Greywall [K]"] = _each(thermometry.plts2000_to_greywall, T2000, None)
        return columns

    def from_pressure(self, p: Floats, reasons: Reasons) -> Columns:
        T2000 = _each(lambda p: thermometry.plts2000(p, self.branch or "cold", self.origin), p, reasons)
        return {"T2000 [K]": T2000, **self._beside(T2000)}

    def from_temperature(self, T: Floats, reasons: Reasons) -> Columns:
        T2000 = _each(thermometry.greywall_to_plts2000, T, reasons) if self.is_greywalls else T
        is_warm = T2000 > thermometry.FIXED_POINTS["minimum"].T
        for i in np.flatnonzero(np.isfinite(T2000) & (is_warm != (self.branch == "warm")) & bool(self.branch)).tolist():
            reasons.setdefault(i, f"T = {T2000[i]:g} K is not on the {self.branch} branch")
        T2000 = np.where(np.isin(np.arange(len(T)), list(reasons)), math.nan, T2000)
        p = _each(lambda T: thermometry.plts2000_pressure(T, self.origin), T2000, reasons)
        converted = {"T2000 [K]": T2000} if self.is_greywalls else {}
        return {self.pressure_title(): p, **converted, **self._beside(T2000)}

    def pressure_title(self) -> str:
        return f"P - P_{self.origin} [Pa]" if self.origin else "P [Pa]"
