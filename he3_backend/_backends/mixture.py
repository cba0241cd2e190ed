"""The Helmholtz mixture at one composition."""

import math
from functools import cache, lru_cache, partial

import numpy as np

from he3_backend._backends import helmholtz
from he3_backend._backends.common.fluid import Flash, Fluid, virial_coefficient
from he3_backend._backends.entries import Entry, default_entry
from he3_backend._backends.zeros import Shifts, shift_of
from he3_backend._models.layout import Floats, Records, new_state
from he3_backend._models.mixture import MixtureEquation
from he3_backend._models.mixture_tables import pack_blend, pack_ceiling, pack_ties
from he3_backend._models.mixture_transport import QUANTITIES, mixture_transport_over, pack_correlations
from he3_backend._properties.snapshot import Snapshot, Value
from he3_backend._solvers.mixture.flash import mixture_flash, mixture_flash_over
from he3_backend._solvers.mixture.tie_lines import Tie, tie_line, trace_envelope
from he3_backend._solvers.shared.codes import SUPERFLUID, TOO_COLD, TWO_PHASE

PAIRS = ("PT", "DT", "QT", "PQ", "HP", "PS", "PU")


@cache
def _shared(entry: Entry) -> tuple[MixtureEquation, Records]:
    equation = MixtureEquation(entry.definition)
    return equation, pack_ties(equation)


class MixtureFluid(Fluid):
    pairs = PAIRS

    def __init__(self, entry: Entry, x: float, shifts: Shifts) -> None:
        self._equation, self._ties = _shared(entry)
        self._entry, self._shifts = entry, shifts
        helium3_shift, helium4_shift = (shift_of(shifts, name) for name in entry.components)
        self.helium3_fraction = x
        self.shift = tuple(x * a + (1 - x) * b for a, b in zip(helium3_shift, helium4_shift, strict=True))
        model = self._equation.at_composition(x)
        model["ideal_energy"] += self.shift[0]
        model["ideal_entropy"] += self.shift[1]
        pack_ceiling(self._equation, model[0], x)
        self._blend = pack_blend(self._equation, x, *self.shift)
        trace_envelope.call(self._ties, self._blend, model, new_state())
        super().__init__(entry, model)
        if x != entry.first_fraction:
            self.label = f"Helium3[{x:.9g}]&Helium4[{1 - x:.9g}]"

    def component(self, name: str) -> Fluid:
        return build(self._entry, float(name == self._entry.components[0]), self._shifts)

    def melting_branches(self) -> list[float]:
        return [self.constants["T_min"], self.component(self._entry.components[0]).melting_branches()[-1]]

    def flasher(self) -> Flash:
        return partial(mixture_flash.load(), self._ties, self._blend)

    def flash_over(self, state: Records, pair: int, a: Floats, b: Floats, results: Floats) -> None:
        mixture_flash_over.call(self._ties, self._blend, self.model, state, pair, a, b, results)

    def _tie(self, Q: float, spread: float) -> Tie:
        return Tie(*tie_line.call(self._ties, self._blend, self.model, new_state(), Q, spread))

    def _lambda_temperature(self, x: float) -> float:
        """Of a saturated liquid."""
        return float(np.polynomial.polynomial.polyval(x, self._ties[0].lambda_T))

    def _coldest_spread(self, Q: float) -> float:
        """Where the line of constant quality meets the lambda line or the lowest temperature."""
        low, high = 0.0, float(self._ties[0].spread_edges.max())
        for _ in range(50):
            tie = self._tie(Q, middle := (low + high) / 2)
            covered = tie.T >= max(self._lambda_temperature(tie.x), self.constants["T_min"])
            low, high = (middle, high) if covered else (low, middle)
        return low

    def constant(self, name: str) -> float:
        if name in ("P_min", "p_triple", "T_triple"):  # where the bubble curve starts
            tie = self._tie(0.0, self._coldest_spread(0.0))
            return tie.T if name == "T_triple" else math.exp(tie.ln_p)
        return super().constant(name)

    def explain(self, status: int, T: float, p: float) -> str | None:
        if status == TOO_COLD:
            return f"it is below the lowest temperature, {self.constants['T_min']:g} K"
        if status == SUPERFLUID:
            own = self._lambda_temperature(self.helium3_fraction)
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

    def phases(self, state: Snapshot) -> tuple[Snapshot, Snapshot]:
        return self._phases_on(self._tie(state.Q, state.spread), state.T, state.p, state.work)

    def _phases_on(self, tie: Tie, T: float, p: float, work: Records) -> tuple[Snapshot, Snapshot]:
        def phase(Q: float, x: float, rho: float, h: float, s: float) -> Snapshot:
            fluid = MixtureFluid(self._entry, x, self._shifts)
            return Snapshot(fluid, work, (T, p, rho, h + fluid.shift[0], s + fluid.shift[1], Q, TWO_PHASE, tie.spread))

        return (
            phase(0.0, tie.x, tie.rho_liquid, tie.h_liquid, tie.s_liquid),
            phase(1.0, tie.y, tie.rho_vapour, tie.h_vapour, tie.s_vapour),
        )

    def envelope_phases(self, Q: float, distances: Floats) -> list[tuple[Snapshot, Snapshot]]:
        ties = [self._tie(Q, spread) for spread in distances * self._coldest_spread(Q)]
        return [self._phases_on(tie, tie.T, math.exp(tie.ln_p), new_state()) for tie in ties]

    def residual_potentials(self, state: Snapshot) -> tuple[float, ...]:
        return tuple(float(mu) for mu in self._equation.residual(state.T, state.rho, self.helium3_fraction)[1:])

    def mass_quality(self, state: Snapshot) -> Value:
        def of_one(Q: float, spread: float) -> float:
            if not 0 < Q < 1:
                return Q
            return min(Q * self._equation.average("molar_mass", self._tie(Q, spread).y) / self.molar_mass, 1.0)

        return np.vectorize(of_one, otypes=[float])(state.Q, state.spread)

    def virial(self, order: int, T: Value) -> tuple[Value, Value]:
        return virial_coefficient(self, order, T, self.definition["limits"]["T_min_B_K" if order == 2 else "T_min_C_K"])

    def transport(self, quantity: str, work: Records, T: Value, rho: Value) -> Value:
        correlations, values = pack_correlations(tuple(self.definition["components"])), np.empty(np.size(T))
        inputs = (np.array(values, float, ndmin=1) for values in (T, rho))
        mixture_transport_over.call(
            correlations, work, QUANTITIES.index(quantity), self.helium3_fraction, *inputs, values
        )
        return values if np.ndim(T) else float(values[0])


@lru_cache(maxsize=256)
def build(entry: Entry, x: float, shifts: Shifts) -> Fluid:
    if x == 1:
        return helmholtz.build(default_entry(entry.components[0]), x, shifts)
    return MixtureFluid(entry, x, shifts)
