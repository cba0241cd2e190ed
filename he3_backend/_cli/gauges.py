"""The columns that `he3 thermometer` adds to one of pressures or of temperatures."""

from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from he3_backend import thermometry
from he3_backend._cli.column import Column
from he3_backend._interface.numbers import Floats
from he3_backend._interface.props import PropsSI
from he3_backend._interface.uncertainty import uncertainty
from he3_backend._thermometry.vapour_gauge import Tube, uncertainty_from_tube

BEYOND_ANY_VAPOUR_PA, _PLTS_HINT_BELOW_K = 1e6, 0.6
_MELTING_HINT = "For the melting curve, give --scale plts2000."


def _uncertainty_column(T: Column, own: Floats, of_tube: Floats | float = 0.0) -> Column:
    """Add a tube's uncertainty to a temperature's own. Both are in K."""
    return Column(f"{T.key} uncertainty", "mK", 1e3 * np.hypot(own, of_tube))


def _scale_uncertainty(T: Column, scale: str) -> Floats:
    return T.derived("", "K", partial(thermometry.scale_uncertainty, scale=scale), explains=False).values


class VapourGauge(NamedTuple):
    fluid: str
    tube: Tube | None

    def pressure_key(self) -> str:
        return "P"

    def _temperatures(self, p: Column, reading: Floats) -> list[Column]:
        """Give ITS-90's temperature and ours, each with its uncertainty, from the pressure at the liquid."""
        T = p.derived("thermodynamic T", "K", lambda p: PropsSI("T", "P", p, "Q", 0, self.fluid))
        p = p._replace(values=np.where(np.isnan(T.values), np.nan, p.values), reasons=T.reasons)
        T90 = p.derived("T90", "K", partial(thermometry.its90, fluid=self.fluid))
        ours = p.derived("", "K", lambda p: uncertainty("T", "P", p, "Q", 0, self.fluid).absolute, explains=False)
        of_tube = uncertainty_from_tube(p.values, reading, self.fluid) if self.tube else 0.0
        of_scale = _scale_uncertainty(T90, "its90")
        return [T90, _uncertainty_column(T90, of_scale, of_tube), T, _uncertainty_column(T, ours.values, of_tube)]

    def from_pressure(self, reading: Column) -> list[Column]:
        is_melting = reading.values > BEYOND_ANY_VAPOUR_PA
        reading = reading.without(is_melting, lambda p: f"P = {p:g} Pa is no vapour pressure. {_MELTING_HINT}")
        if self.tube is None:
            return self._temperatures(reading, reading.values)
        # A reading that is not positive is passed on, so that its refusal says so.
        p = np.where(reading.values > 0, self.tube.cold_pressure(reading.values, self.fluid), reading.values)
        T90, T90_uncertainty, T, T_uncertainty = self._temperatures(reading._replace(values=p), reading.values)
        return [Column("cold P", "Pa", np.where(np.isnan(T.values), np.nan, p)), T90, T90_uncertainty, T, T_uncertainty]

    def from_temperature(self, T90: Column) -> list[Column]:
        p = T90.derived("P", "Pa", partial(thermometry.its90_pressure, fluid=self.fluid))
        reasons = {
            i: why + f" {_MELTING_HINT}" * bool(T90.values[i] < _PLTS_HINT_BELOW_K) for i, why in p.reasons.items()
        }
        p = p._replace(reasons=reasons)
        if self.tube is None:
            return [p, *self._temperatures(p, p.values)[1:]]
        reading = self.tube.reading(p.values, np.where(np.isnan(p.values), np.nan, T90.values))
        return [p._replace(values=reading), p._replace(key="cold P"), *self._temperatures(p, reading)[1:]]


class MeltingGauge(NamedTuple):
    branch: Literal["cold", "warm"] | None  # as it was given
    origin: thermometry._Point | None  # the fixed point from which it measures
    is_greywalls: bool  # of the temperatures that it is given

    def pressure_key(self) -> str:
        return f"P - P_{self.origin}" if self.origin else "P"

    def _beside(self, T2000: Column) -> list[Column]:
        """Give the uncertainty, and Greywall's scale wherever that reaches."""
        columns = [_uncertainty_column(T2000, _scale_uncertainty(T2000, "plts2000"))]
        if self.branch != "warm" and not self.is_greywalls:
            columns.append(T2000.derived("T_Greywall", "K", thermometry.plts2000_to_greywall, explains=False))
        return columns

    def from_pressure(self, p: Column) -> list[Column]:
        T2000 = p.derived("T2000", "K", lambda p: thermometry.plts2000(p, self.branch or "cold", self.origin))
        return [T2000, *self._beside(T2000)]

    def from_temperature(self, T: Column) -> list[Column]:
        T2000 = T.derived("T2000", "K", thermometry.greywall_to_plts2000 if self.is_greywalls else np.asarray)
        if self.branch:
            is_warm = T2000.values > thermometry.FIXED_POINTS["minimum"].T
            is_on_other = is_warm != (self.branch == "warm")
            T2000 = T2000.without(is_on_other, lambda T: f"T = {T:g} K is not on the {self.branch} branch")
        p = T2000.derived(self.pressure_key(), "Pa", partial(thermometry.plts2000_pressure, relative_to=self.origin))
        return [p, *([T2000] if self.is_greywalls else []), *self._beside(T2000)]
