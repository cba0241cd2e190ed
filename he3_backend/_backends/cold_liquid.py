"""The mixture's outputs that concern its cold liquid: the split, osmosis, fugacities and transport."""

import math
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebval

from he3_backend._backends.common.fluid import Fluid
from he3_backend._models.cold_mixture import (
    COLD_LIMIT_K,
    COLD_LIMIT_PA,
    GAP_TOP_PA,
    SERIES_PRESSURE_SCALE,
    lambda_ratio,
)
from he3_backend._models.definitions import read_definition
from he3_backend._models.layout import LIQUID_SIDE, WHOLE, Floats, Records
from he3_backend._models.liquid_helium4 import stretched_pressure
from he3_backend._models.liquid_mixture import handover_end
from he3_backend._models.mixture_transport import COLDEST_GAS_K, mixture_transport
from he3_backend._models.superfluid import LAMBDA_POINT_K, LAST_LAMBDA_PA, dilute_viscosity, held_lambda_temperature
from he3_backend._models.transport import QUANTITIES, correlations_of
from he3_backend._properties.kernels import Kernel
from he3_backend._solvers.mixture.gap import FRACTION_ROUNDING, SIDE_SLACK
from he3_backend._solvers.mixture.liquid_details import DETAILS, liquid_details
from he3_backend._solvers.shared.bounds import LIMIT_SLACK

_LIQUID_DENSITY = 2e4  # mol/m³; below that of any cold liquid


@cache
def _correlations(files: tuple[str, ...], T_min: float) -> Records:
    correlations = correlations_of(*files).copy()
    correlations["T_min"] = T_min
    return correlations


def _helium4_lambda(p: Any) -> Any:
    return held_lambda_temperature(read_definition("helium4_landau"), p)


class ColdLiquidOutputs(Fluid):
    _records: tuple[Records, ...]

    def is_cold_liquid(self, states: Any) -> Any:
        return (states["rho"] > _LIQUID_DENSITY) & (states["T"] < handover_end(states["x"]))

    def details(self, T: Any, p: Any, x: Any) -> dict[str, Floats]:
        """Of the liquid, whatever the limits."""
        inputs = [np.array(values, float, ndmin=1) for values in np.broadcast_arrays(T, p, x)]
        table = np.empty((len(DETAILS), len(inputs[0])))
        liquid_details.call(*self._records, *inputs, table)
        return dict(zip(DETAILS, table, strict=True))

    def cold_fugacity_ratios(self, a: Any) -> tuple[float, float]:
        table = np.empty((len(DETAILS), 1))
        liquid_details.call(*self._records, *np.array([[a["T"]], [a["p"]], [a["x"]]]), table)
        return float(table[-2, 0]), float(table[-1, 0])

    def of_liquid(self, key: str) -> Kernel:
        def kernel(results: Records) -> float:
            states = results[WHOLE]
            T, p, Q, x = states["T"], states["p"], states["Q"], states["x"].copy()
            if (boiling := (T > 0) & (Q > 0) & (Q < 1)).any():
                x[boiling] = results[LIQUID_SIDE]["x"][boiling]
            with np.errstate(all="ignore"):  # a failed state's fields are undefined
                known = (T > 0) & (boiling | (states["rho"] > _LIQUID_DENSITY))
                known &= T < _helium4_lambda(p)
            states["value"] = math.nan
            if known.any():
                found, own = self.details(T[known], p[known], x[known]), x[known]
                dilute, rich, slack = found["x_dilute"], found["x_concentrated"], 4 * SIDE_SLACK
                share = np.clip((own - dilute) / (rich - dilute), 0, 1)
                found["concentrated_fraction"] = (1 - np.maximum(Q[known], 0)) * share
                in_gap = (own > dilute * (1 - slack)) & (1 - own > (1 - rich) * (1 - slack) - FRACTION_ROUNDING)
                states["value"][known] = np.where(in_gap | key.startswith("osmotic"), found[key], math.nan)
            return float(states["value"][0])

        return kernel

    def tricritical_point(self, p: Any) -> tuple[Any, Any]:
        """T and x."""
        cold = self.definition["cold_liquid"]
        q = stretched_pressure(np.minimum(p, GAP_TOP_PA), SERIES_PRESSURE_SCALE, GAP_TOP_PA)
        return chebval(q, cold["tricritical_T"]), chebval(q, cold["tricritical_x"])

    def lambda_line(self, p: Any, x: Any) -> Any:
        """NaN beyond its ends."""
        T = _helium4_lambda(p) * lambda_ratio(self.definition["cold_liquid"], x)
        within = (
            (p <= LAST_LAMBDA_PA) & (x <= self.tricritical_point(p)[1]) & ((T >= COLD_LIMIT_K) | (p <= COLD_LIMIT_PA))
        )
        return np.where(within, T, math.nan)

    def special(self, key: str, states: Records) -> Floats:
        if key != "lambda_temperature":
            return super().special(key, states)
        return self.lambda_line(states["p"], states["x"])

    def _cold_transport(self, quantity: str, states: Records, normal: Kernel) -> Floats:
        T, p, x = states["T"], states["p"], states["x"]
        ratio, as_normal = lambda_ratio(self.definition["cold_liquid"], x), np.stack([states] * 3)
        normal(as_normal)
        # Beyond the tricritical composition the ratio only continues the lambda line into the gap.
        superfluid = (T < _helium4_lambda(p) * ratio) & (x <= self.tricritical_point(p)[1])
        values = np.where(~superfluid & (T >= COLD_LIMIT_K * (1 - LIMIT_SLACK)), as_normal["value"][WHOLE], math.nan)
        if quantity == "viscosity":
            values[superfluid] = dilute_viscosity(read_definition("helium4_landau"), T, p, x, ratio)[superfluid]
            # The saturated dilute phase may hold a trace of the other, by rounding.
            if (split := states["is_split"] > 0).any():
                values[split] = np.where(
                    x[split] < 1.002 * self.details(T[split], p[split], x[split])["x_dilute"], values[split], math.nan
                )
        return values

    def transport(self, quantity: str) -> Kernel:
        files = tuple(read_definition(name)["transport"] for name in self.definition["components"])
        warm, normal = (
            partial(mixture_transport.load(), _correlations(files, T_min), self.state, QUANTITIES.index(quantity))
            for T_min in (LAMBDA_POINT_K + 0.001, 0.0)
        )

        def kernel(results: Records) -> float:
            first = warm(results)
            if first == first and results.size <= 3:
                return first
            states = results[WHOLE]
            if (
                cold := np.isnan(states["value"])
                & (states["T"] > 0)
                & (states["Q"] <= 0)
                & (states["rho"] > _LIQUID_DENSITY)
            ).any():
                states["value"][cold] = states[quantity][cold] = self._cold_transport(quantity, states[cold], normal)
            return float(states["value"][0])

        return kernel

    def why_missing(self, key: str, result: Any) -> str | None:
        if key not in ("viscosity", "conductivity", "Prandtl", "speed_of_sound"):
            return None
        if result.is_split:
            return "there are two liquids, each with its own. Ask at x_dilute or x_concentrated"
        if result.rho < _LIQUID_DENSITY:
            return f"the gas's is known from {COLDEST_GAS_K} K"
        if key == "viscosity":
            return (
                "no data reach there. The superfluid has them to 1 bar: from 6 % to saturation below 0.1 K, and to "
                f"11 % from 1.28 K. The normal liquid's is estimated from {COLD_LIMIT_K} K"
            )
        return f"there are no data for the cold liquid. The normal liquid's is estimated from {COLD_LIMIT_K} K"
