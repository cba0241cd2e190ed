"""Helium-4 with its superfluid."""

from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from he3_backend._backends.common.fluid import Flash, Fluid, Pair
from he3_backend._backends.entries import Entry
from he3_backend._backends.helmholtz import PureFluid
from he3_backend._backends.zeros import Shift, Shifts, shift_of
from he3_backend._models import superfluid
from he3_backend._models.layout import WHOLE, Floats, Records
from he3_backend._models.liquid_helium4 import (
    HANDOVER_END_K,
    cold_helium4_at,
    lambda_temperature,
    pack_helium4,
    warm_definition,
)
from he3_backend._models.mixture_transport import COLDEST_GAS_K
from he3_backend._models.pure import pack_pure
from he3_backend._models.superfluid import LAMBDA_POINT_K, LAMBDA_POINT_PA, LAST_LAMBDA_PA
from he3_backend._properties.kernels import Kernel
from he3_backend._solvers.helium4.flash import PAIRS, add_third_order, flashes
from he3_backend._solvers.shared.bounds import LOWEST_PRESSURE
from he3_backend._solvers.shared.codes import TOO_DILUTE

_VISCOSITY_HANDOVER_K = 2.5


@lru_cache(maxsize=8)
def _records(entry: Entry, shift: Shift) -> tuple[Records, Records, Records]:
    warm = pack_pure(warm_definition(entry.definition), *shift)
    warm["rho_critical"] = warm["dome_rho_liquid"]  # the equation's own, not its reducing density
    liquid = pack_helium4(entry.definition["liquid"], *shift)
    warm["entropy_zero"] = liquid["entropy_zero"]
    model = warm.copy()
    model["T_min"], model["p_triple"] = entry.definition["limits"]["T_min_K"], LOWEST_PRESSURE
    return liquid, warm, model


class LandauFluid(PureFluid):
    pairs = PAIRS

    def __init__(self, entry: Entry, x: float, shifts: Shifts, state: Records | None = None) -> None:
        Fluid.__init__(self, entry, 0.0, shifts, state)
        self._liquid, warm, self.model = _records(entry, shift_of(shifts, entry.fluid))
        self._records = self._liquid, warm, self.model, self.state

    @cached_property
    def constants(self) -> Mapping[str, float]:
        """Like CoolProp, it reports the lambda point as its triple point."""
        lambda_line = {"T_triple": LAMBDA_POINT_K, "p_triple": LAMBDA_POINT_PA, "p_lambda_end": LAST_LAMBDA_PA}
        return {**super().constants, **lambda_line}

    def flasher(self, pair: Pair) -> Flash:
        return partial(flashes(pair.letters)[0].load(), *self._records, pair.code)

    def flash_over(self, pair: Pair, a: Floats, b: Floats, x: Floats, results: Records) -> None:
        flashes(pair.letters)[1].call(*self._records, pair.code, a, b, results)

    def third_order_adder(self) -> Callable[[Records], None]:
        return partial(add_third_order.load(), *self._records)

    def place_unchecked(self, T: float, rho: float) -> bool:
        if T >= HANDOVER_END_K or rho < self.constants["rhomolar_critical"]:
            return super().place_unchecked(T, rho)
        return self.place_as_liquid(T, rho)

    def envelope(self, Q: float, distances: Floats) -> Records:
        T_critical = self.constants["T_critical"]
        return self.states("T", T_critical - (T_critical - self.COLDEST_ENVELOPE_K) * distances**2, "Q", Q)

    def explain(self, status: int, T: float, p: float) -> str | None:
        if status == TOO_DILUTE and T < 0.012:
            return f"below 11 mK the vapour pressure is less than the lowest pressure, {LOWEST_PRESSURE:g} Pa"
        return None

    def _is_liquid(self, states: Any) -> Any:
        return (states["rho"] > self.constants["rhomolar_critical"]) & (states["T"] < HANDOVER_END_K)

    def _superfluid_odds(self, states: Records) -> Floats:
        odds, liquid = np.zeros(len(states)), self._is_liquid(states) & (states["T"] < LAMBDA_POINT_K + 0.01)
        T, p = states["T"][liquid], states["p"][liquid]
        odds[liquid] = superfluid.superfluid_odds(self.definition, T, p, -cold_helium4_at(self._liquid, T, p).T)
        return odds

    def special(self, key: str, states: Records) -> Floats:
        T, p = states["T"], states["p"]
        if key == "surface_tension":
            return np.where(
                states["Q"] >= 0, superfluid.along_saturation(self.definition, "surface_tension_N_m", T), np.nan
            )
        if key == "lambda_temperature":
            return np.where(p <= LAST_LAMBDA_PA, lambda_temperature(self.definition["liquid"], p), np.nan)
        odds = self._superfluid_odds(states)
        if key == "superfluid_fraction":
            return odds / (1 + odds)
        if key == "second_sound":
            g = cold_helium4_at(self._liquid, T, p)
            return np.where(odds > 0, np.sqrt(odds * g.T**2 / (-g.TT * states["molar_mass"])), np.nan)
        if key == "heat_conductivity_function":
            return np.where(
                odds > 0, superfluid.heat_conductivity_function(self.definition, T, p, states["rho_mass"]), np.nan
            )
        raise self.lacks(key)

    def _liquid_viscosity(self, states: Records, normal: Kernel) -> Floats:
        """The saturated liquid's, raised by pressure as the normal liquid's is; `states` hold the normal liquid's."""
        T, p = states["T"], states["p"]
        like = np.stack([np.concatenate([states, states])] * 3)
        like["T"], like["viscosity"] = LAMBDA_POINT_K, np.nan
        like["rho"][WHOLE, len(T) :] = 1 / cold_helium4_at(self._liquid, T, 0.0).p
        normal(like)
        compressed, free = np.split(like["value"][WHOLE], 2)
        cold = superfluid.saturated_viscosity_like(self.definition, T, p) * compressed / free
        share = np.clip((T - _VISCOSITY_HANDOVER_K) / (HANDOVER_END_K - _VISCOSITY_HANDOVER_K), 0, 1)
        return cold + share**2 * (3 - 2 * share) * (states["value"] - cold)

    def transport(self, quantity: str) -> Kernel:
        normal = super().transport(quantity)

        def kernel(results: Records) -> float:
            states = results[WHOLE]
            if len(states) == 1 and states["T"][0] >= HANDOVER_END_K:
                return normal(results)
            states[quantity] = np.nan
            normal(results)
            values, liquid = states["value"], self._is_liquid(states) & (states["Q"] <= 0)
            if liquid.any() and quantity == "viscosity":
                values[liquid] = self._liquid_viscosity(states[liquid], normal)
            elif liquid.any():
                values[self._superfluid_odds(states) > 0] = np.nan
            values[states["T"] < COLDEST_GAS_K] = np.nan
            states[quantity] = values
            return float(values[0])

        return kernel

    def why_missing(self, key: str, result: Any) -> str | None:
        if key not in ("viscosity", "conductivity", "Prandtl"):
            return None
        if not self._is_liquid(result):
            return f"the gas's is known from {COLDEST_GAS_K} K"
        if key == "viscosity":
            return "no data reach below 0.8 K, nor below 1.5 K above 0.2 MPa"
        return "the superfluid carries heat by counterflow, not by conduction. Use heat_conductivity_function"


build = LandauFluid
