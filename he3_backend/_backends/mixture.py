"""The Helmholtz mixture."""

from collections.abc import Callable
from functools import cache, lru_cache, partial
from typing import Any

import numpy as np

from he3_backend._backends import helmholtz
from he3_backend._backends.common.fluid import Flash, Fluid, Pair, virial_coefficient
from he3_backend._backends.entries import Entry, default_entry
from he3_backend._backends.zeros import Shift, Shifts, shift_of
from he3_backend._models.definitions import read_definition
from he3_backend._models.layout import LIQUID_SIDE, WHOLE, Floats, Records, new_results, new_state
from he3_backend._models.mixture import MixtureEquation
from he3_backend._models.mixture_layout import BLEND
from he3_backend._models.mixture_tables import pack_tables
from he3_backend._models.mixture_transport import mixture_transport
from he3_backend._models.transport import QUANTITIES, correlations_of
from he3_backend._properties.derivatives import ABSENT, PARTIAL, Request, derivative_from_table
from he3_backend._properties.kernels import Kernel
from he3_backend._solvers.mixture.composition import change_composition, trace_envelopes
from he3_backend._solvers.mixture.flash import PAIRS, add_jets, flashes, fugacity_ratios, on_tie_lines
from he3_backend._solvers.mixture.neighbours import two_phase_neighbourhood
from he3_backend._solvers.pure.flash import place_unchecked
from he3_backend._solvers.shared.codes import SUPERFLUID, TOO_COLD


@cache
def _equation(entry: Entry) -> MixtureEquation:
    return MixtureEquation(entry.definition)


@lru_cache(maxsize=8)
def _tables(entry: Entry, *shifts: Shift) -> Records:
    tables = pack_tables(_equation(entry), *zip(*shifts, strict=True))
    trace_envelopes.call(tables, np.zeros(1, BLEND), _equation(entry).template.copy(), new_state())
    return tables


class MixtureFluid(Fluid):
    pairs = PAIRS

    def __init__(self, entry: Entry, x: float, shifts: Shifts, state: Records | None = None) -> None:
        super().__init__(entry, x, shifts, state)
        self.model = _equation(entry).template.copy()
        self._tables = _tables(entry, *(shift_of(shifts, name) for name in entry.components))
        self._records = self._tables, np.zeros(1, BLEND), self.model, self.state
        self._sides = [self.results[side:] for side in range(len(self.results))]
        self.set_composition(x)

    def set_composition(self, x: float) -> bool:
        if x == 1:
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
        return [self.constants["T_min"], self.component(self.entry.components[0]).melting_branches()[-1]]

    def flasher(self, pair: Pair) -> Flash:
        return partial(flashes(pair.letters)[0].load(), *self._records, pair.code)

    def flash_over(self, pair: Pair, a: Floats, b: Floats, x: Floats, results: Records) -> None:
        flashes(pair.letters)[1].call(*self._records, pair.code, a, b, x, results)
        self.set_composition(self.x)

    def jet_adder(self) -> Callable[[Records], None]:
        return partial(add_jets.load(), *self._records)

    def place_unchecked(self, T: float, rho: float) -> bool:
        place_unchecked.call(self.model, self.state, T, rho)
        return True

    def _on_tie_lines(self, Q: Any, spread: Any) -> Records:
        Q, spread = (np.array(values, float, ndmin=1) for values in np.broadcast_arrays(Q, spread))
        results = new_results(len(Q))
        on_tie_lines.call(*self._records, Q, spread, results)
        return results

    def _lambda_temperature(self, x: float) -> float:
        """Of a saturated liquid."""
        return float(np.polynomial.polynomial.polyval(x, self._tables[0].lambda_T[0]))

    def _coldest_spread(self, Q: float) -> float:
        """Where the line of constant quality meets the lambda line or the lowest temperature."""
        low, high = 0.0, float(self._tables[0].spread_edges.max())
        for _ in range(50):
            liquid = self._on_tie_lines(Q, middle := (low + high) / 2)[LIQUID_SIDE, 0]
            covered = liquid["T"] >= max(self._lambda_temperature(liquid.x), self.constants["T_min"])
            low, high = (middle, high) if covered else (low, middle)
        return low

    def envelope(self, Q: float, distances: Floats) -> Records:
        return self._on_tie_lines(Q, distances * self._coldest_spread(Q))

    def constant(self, name: str) -> float:
        if name in ("P_min", "p_triple", "T_triple"):  # where the bubble curve starts
            return float(self.envelope(0.0, np.ones(1))[WHOLE, 0]["T" if name == "T_triple" else "p"])
        return super().constant(name)

    def explain(self, status: int, T: float, p: float) -> str | None:
        if status == TOO_COLD:
            return f"it is below the lowest temperature, {self.constants['T_min']:g} K"
        if status == SUPERFLUID:
            own = self._lambda_temperature(self.x)
            liquid = (
                f". A liquid of this composition is superfluid below {own:.4g} K"
                if own > self.constants["T_min"]
                else ""
            )
            return (
                "it is superfluid, or would coexist with a superfluid liquid, which the model does not cover. "
                f"What condenses from the gas is rich in helium-4, and can be superfluid up to 2.1768 K{liquid}"
            )
        return None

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
        return fugacity_ratios.call(*self._records, self._sides[side])

    def virial(self, order: int, states: Records) -> tuple[Floats, Floats]:
        T_min = self.definition["limits"]["T_min_B_K" if order == 2 else "T_min_C_K"]
        return self.by_composition(lambda own, some: virial_coefficient(own.model, order, some["T"], T_min), states)

    def transport(self, quantity: str) -> Kernel:
        correlations = correlations_of(*(read_definition(name)["transport"] for name in self.definition["components"]))
        return partial(mixture_transport.load(), correlations, self.state, QUANTITIES.index(quantity))


def build(entry: Entry, x: float, shifts: Shifts, state: Records | None = None) -> Fluid:
    if x == 1:
        return helmholtz.build(default_entry(entry.components[0]), x, shifts, state)
    return MixtureFluid(entry, x, shifts, state)
