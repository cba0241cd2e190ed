"""The Helmholtz mixture."""

from collections.abc import Callable
from functools import cache, lru_cache, partial
from typing import Any

import numpy as np

from he3_backend._backends import helmholtz, landau
from he3_backend._backends.cold_liquid import ColdLiquidOutputs
from he3_backend._backends.common.fluid import Flash, Fluid, Pair, virial_coefficient
from he3_backend._backends.entries import Entry, default_entry, model_entry
from he3_backend._backends.zeros import Shift, Shifts, shift_of
from he3_backend._models.cold_mixture import COLD_LIMIT_K, COLD_LIMIT_PA
from he3_backend._models.layout import WHOLE, Floats, Records, new_results, new_state
from he3_backend._models.liquid_helium4 import HANDOVER_END_K
from he3_backend._models.liquid_mixture import handover_end
from he3_backend._models.mixture import MixtureEquation
from he3_backend._models.mixture_layout import BLEND
from he3_backend._models.mixture_tables import pack_tables
from he3_backend._properties.derivatives import ABSENT, PARTIAL, Request, derivative_from_table
from he3_backend._properties.kernels import Kernel
from he3_backend._solvers.mixture.composition import change_composition, trace_envelopes
from he3_backend._solvers.mixture.flash import PAIRS, add_jets, flashes, fugacity_ratios, on_tie_lines
from he3_backend._solvers.mixture.liquid_details import add_third_order
from he3_backend._solvers.mixture.neighbours import two_phase_neighbourhood
from he3_backend._solvers.pure.flash import place_unchecked
from he3_backend._solvers.shared.bounds import LOWEST_PRESSURE
from he3_backend._solvers.shared.codes import COLD_AND_COMPRESSED, TOO_COLD
from he3_backend._vocabulary.names import LANDAU_BACKEND

_WARM_SHARE = 0.6  # of an envelope's points, which lie above the handover


@cache
def _equation(entry: Entry) -> MixtureEquation:
    return MixtureEquation(entry.definition)


@lru_cache(maxsize=8)
def _tables(entry: Entry, *shifts: Shift) -> Records:
    tables = pack_tables(_equation(entry), *zip(*shifts, strict=True))
    trace_envelopes.call(tables, np.zeros(1, BLEND), _equation(entry).template.copy(), new_state())
    return tables


class MixtureFluid(ColdLiquidOutputs):
    pairs = PAIRS

    def __init__(self, entry: Entry, x: float, shifts: Shifts, state: Records | None = None) -> None:
        super().__init__(entry, x, shifts, state)
        self.model = _equation(entry).template.copy()
        self._tables = _tables(entry, *(shift_of(shifts, name) for name in entry.components))
        self._records = self._tables, np.zeros(1, BLEND), self.model, self.state
        self._sides = [self.results[side:] for side in range(len(self.results))]
        self.set_composition(x)

    def set_composition(self, x: float) -> bool:
        if x in (0, 1):
            return False
        change_composition.call(*self._records, x)
        self.x = x
        self.__dict__.pop("constants", None)
        return True

    @property
    def label(self) -> str:
        return (
            self.entry.label
            if self.x == self.entry.first_fraction
            else f"Helium3[{self.x:.9g}]&Helium4[{1 - self.x:.9g}]"
        )

    def component(self, name: str) -> Fluid:
        return build(self.entry, float(name == self.entry.components[0]), self.shifts)

    def by_composition(self, function: Callable[[Any, Records], Any], states: Records) -> Any:
        order = np.argsort(states["x"], kind="stable")
        fractions, starts = np.unique(states["x"][order], return_index=True)
        parts = []
        for x, chosen in zip(fractions, np.split(order, starts[1:]), strict=True):
            value = np.asarray(
                function(self if x == self.x else build(self.entry, float(x), self.shifts), states[chosen])
            )
            parts.append(np.broadcast_to(value, (*value.shape[:-1], len(chosen))))
        return np.concatenate(parts, axis=-1)[..., np.argsort(order)]

    def melting_branches(self) -> list[float]:
        return [COLD_LIMIT_K, self.component(self.entry.components[0]).melting_branches()[-1]]

    def flasher(self, pair: Pair) -> Flash:
        return partial(flashes(pair.letters)[0].load(), *self._records, pair.code)

    def flash_over(self, pair: Pair, a: Floats, b: Floats, x: Floats, results: Records) -> None:
        flashes(pair.letters)[1].call(*self._records, pair.code, a, b, x, results)
        self.set_composition(self.x)

    def jet_adder(self) -> Callable[[Records], None]:
        return partial(add_jets.load(), *self._records)

    def place_unchecked(self, T: float, rho: float) -> bool:
        if T < handover_end(self.x) and rho > self.constants["rhomolar_critical"]:
            return self.place_as_liquid(T, rho)
        place_unchecked.call(self.model, self.state, T, rho)
        return True

    def _on_tie_lines(self, Q: Any, spread: Any) -> Records:
        Q, spread = (np.array(values, float, ndmin=1) for values in np.broadcast_arrays(Q, spread))
        results = new_results(len(Q))
        on_tie_lines.call(*self._records, Q, spread, results)
        return results

    def envelope(self, Q: float, distances: Floats) -> Records:
        warm = distances <= _WARM_SHARE
        spread = self.states("T", HANDOVER_END_K, "Q", Q)[WHOLE, 0].spread
        results = new_results(len(distances))
        results[:, warm] = self._on_tie_lines(Q, distances[warm] / _WARM_SHARE * spread)
        colder = (distances[~warm] - _WARM_SHARE) / (1 - _WARM_SHARE)
        results[:, ~warm] = self.states(
            "T", HANDOVER_END_K - (HANDOVER_END_K - self.COLDEST_ENVELOPE_K) * colder, "Q", Q
        )
        return results

    def constant(self, name: str) -> float:
        if name in ("P_min", "p_triple"):  # where the bubble curve starts
            start = self.states("T", self.constants["T_min"], "Q", 0)[WHOLE, 0]
            return float(start.p) if start["T"] > 0 else LOWEST_PRESSURE
        return super().constant(name)

    def explain(self, status: int, T: float, p: float) -> str | None:
        if status == TOO_COLD:
            return f"it is below the lowest temperature, {self.constants['T_min']:g} K"
        if status == COLD_AND_COMPRESSED:
            return f"below {COLD_LIMIT_K} K the model reaches only {COLD_LIMIT_PA:g} Pa"
        return None

    def third_order_adder(self) -> Callable[[Records], None]:
        def add(results: Records) -> None:
            if (results[WHOLE]["T"] < HANDOVER_END_K + 0.5).any():  # spares warm states the compiling
                add_third_order.call(*self._records, results)

        return add

    def derivative(self, asked: Request) -> Kernel:
        in_one_phase, order = super().derivative(asked), 1 if asked.by2 == ABSENT else 2

        def kernel(results: Records) -> float:
            in_one_phase(results)
            states, table = results[WHOLE], np.zeros((5, 6))
            Q = states["Q"]
            for i in np.flatnonzero((Q > 0) & (Q < 1) if asked.kind == PARTIAL else Q >= 0):
                two_phase_neighbourhood.call(*self._records, order, i, results, table)
                states["value"][i] = derivative_from_table.call(*asked, i, results, table)
            return float(states["value"][0])

        return kernel

    def fugacity_ratios(self, side: int) -> tuple[float, float]:
        if self.view[0] < HANDOVER_END_K and self.is_cold_liquid(a := self.results[side, 0]):
            return self.cold_fugacity_ratios(a)
        return fugacity_ratios.call(*self._records, self._sides[side])

    def virial(self, order: int, states: Records) -> tuple[Floats, Floats]:
        T_min = self.definition["limits"]["T_min_B_K" if order == 2 else "T_min_C_K"]
        return self.by_composition(lambda own, some: virial_coefficient(own.model, order, some["T"], T_min), states)


def build(entry: Entry, x: float, shifts: Shifts, state: Records | None = None) -> Fluid:
    if x == 1:
        return helmholtz.build(default_entry(entry.components[0]), x, shifts, state)
    if x == 0:
        return landau.build(model_entry(LANDAU_BACKEND, entry.components[1]), x, shifts, state)
    return MixtureFluid(entry, x, shifts, state)
