"""The equations of Karnatsevich et al. for the equimolar mixture."""

import math

from he3_backend._backends import mixture
from he3_backend._backends.common.fluid import Fluid
from he3_backend._backends.common.pressure_only import PressureFluid, bare_model
from he3_backend._backends.entries import Entry, default_entry
from he3_backend._backends.zeros import Shifts
from he3_backend._errors import InputError
from he3_backend._models.layout import Records
from he3_backend._models.pressure_explicit import karnatsevich_fluid, karnatsevich_liquid
from he3_backend._solvers.shared import codes
from he3_backend._solvers.shared.bounds import LIMIT_SLACK, LOWEST_PRESSURE
from he3_backend._solvers.shared.codes import Refusal
from he3_backend._solvers.shared.pressure_only import (
    Share,
    Slopes,
    additive_pressure,
    additive_slopes,
    only_density,
    pressure_slopes,
)

PAIRS = PressureFluid.pairs
_VAPOUR = -1  # a status of these equations alone


class KarnatsevichFluid(PressureFluid):
    advice = " Use the default model, 'He3He4'."
    reasons = {
        codes.CRITICAL_GAP: "the equations exclude a box of 0.2 K by 0.05 MPa at the critical point, "
        "4.29 K and 0.175 MPa",
        _VAPOUR: "the equations do not cover the vapour or the two-phase region below 4.29 K",
    }
    _LEAST_LIQUID_DENSITY = 18e3

    def __init__(self, entry: Entry, x: float, shifts: Shifts, state: Records | None = None) -> None:
        if abs(x - entry.first_fraction) > 1e-9:
            raise InputError(f"{entry.backend} is for {entry.first_fraction} helium-3 alone, not {x:g}.{self.advice}")
        super().__init__(entry, entry.first_fraction, shifts, state)
        definition, x, default = self.definition, self.x, mixture.build(default_entry(entry.fluid), self.x, shifts)
        self._critical, self._limits = definition["critical_point"], definition["limits"]
        self._liquid = karnatsevich_liquid(definition)
        self._fluid = karnatsevich_fluid(definition, definition["region_II_C_restored"])
        self._mixture = default
        self._pure = [
            (share, default.component(name)) for share, name in zip((x, 1 - x), entry.components, strict=True)
        ]
        self.model = bare_model(
            default,
            R=definition["gas_constant_J_mol_K"],
            T_critical=self._critical["T_K"],
            p_critical=self._critical["p_Pa"],
            rho_critical=math.nan,
            T_min=self._limits["T_min_K"],
            T_max=self._limits["T_max_K"],
            p_triple=LOWEST_PRESSURE,
            p_max=self._limits["p_max_Pa"],
        )

    def component(self, name: str) -> Fluid:
        return self._mixture.component(name)

    def melting_branches(self) -> list[float]:
        return self._mixture.melting_branches()

    def _shares(self, T: float, p: float) -> list[Share]:
        shares = []
        for fraction, fluid in self._pure:
            if fluid.flasher(fluid.pair("T", "P"))(T, p) != codes.OK:  # a component is solid
                raise Refusal(codes.NO_STATE)
            a = fluid.result
            volume, RT = fraction / a.rho, a.R * T
            stiffness = RT + 2 * a.r.d + a.r.dd
            shares.append(Share(volume, volume * (RT + a.r.dt) / stiffness, -volume * p / a.rho / stiffness))
        return shares

    def _density(self, T: float, p: float) -> float:
        critical = self._critical
        if p > self.melting_pressure(T):
            raise Refusal(codes.SOLID, p)
        if self._is_additive(T, p):
            return 1 / sum(share.volume for share in self._shares(T, p))
        if (
            abs(T - critical["T_K"]) < critical["excluded_width_K"] / 2
            and abs(p - critical["p_Pa"]) < critical["excluded_width_Pa"] / 2
        ):
            raise Refusal(codes.CRITICAL_GAP)
        if T >= critical["T_K"]:
            return only_density(self._fluid, T, p)
        # The paper gives no bubble pressure, so the default model's stands in.
        if p < critical["p_Pa"] and not self._is_liquid(T, p):
            raise Refusal(_VAPOUR)
        return only_density(self._liquid, T, p, self._LEAST_LIQUID_DENSITY)

    def _is_liquid(self, T: float, p: float) -> bool:
        default = self._mixture
        return default.flasher(default.pair("T", "Q"))(T, 0.0) == codes.OK and p >= default.result.p

    def _is_additive(self, T: float, p: float) -> bool:
        return T > self._limits["T_additive_K"] or p > self._limits["p_additive_Pa"] * (1 + LIMIT_SLACK)

    def _slopes(self, T: float, rho: float, p: float) -> Slopes:
        if self._is_additive(T, p):
            return additive_slopes(self._shares(T, p), rho, p)
        return pressure_slopes(self._liquid if T < self._critical["T_K"] else self._fluid, T, rho)

    def _pressure(self, T: float, rho: float) -> Slopes:
        p_low = LOWEST_PRESSURE
        if T <= self._limits["T_additive_K"]:
            cold = T < self._critical["T_K"]
            if cold and rho < self._LEAST_LIQUID_DENSITY:
                raise Refusal(_VAPOUR)
            slopes, p_low = (
                pressure_slopes(self._liquid if cold else self._fluid, T, rho),
                self._limits["p_additive_Pa"],
            )
            if slopes.p <= p_low * (1 + LIMIT_SLACK):
                return slopes
        return self._additive_pressure(T, rho, p_low)

    def _additive_pressure(self, T: float, rho: float, p_low: float) -> Slopes:
        p_high = min(self.constants["P_max"], *(fluid.melting_pressure(T) for _, fluid in self._pure))
        if p_high <= p_low:
            raise Refusal(codes.SOLID, math.inf)
        return additive_pressure(lambda p: self._shares(T, p), rho, p_low, p_high)


build = KarnatsevichFluid
