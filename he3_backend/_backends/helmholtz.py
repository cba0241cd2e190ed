"""A pure fluid from a Helmholtz equation."""

import math
from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np

from he3_backend._backends.common.fluid import Flash, Fluid, Pair, virial_coefficient
from he3_backend._backends.entries import Entry
from he3_backend._backends.zeros import Shift, Shifts, shift_of
from he3_backend._models.layout import LIQUID_SIDE, VAPOUR_SIDE, WHOLE, Floats, Records
from he3_backend._models.pure import pack_pure
from he3_backend._models.transport import QUANTITIES, correlations_of, pure_transport, surface_tension
from he3_backend._properties.kernels import Kernel
from he3_backend._solvers.pure.flash import PAIRS, add_jets, flashes, place_unchecked


@lru_cache(maxsize=32)
def _model(entry: Entry, shift: Shift) -> Records:
    """Never written again, so every state shares it."""
    return pack_pure(entry.definition, *shift)


class PureFluid(Fluid):
    pairs = PAIRS

    def __init__(self, entry: Entry, x: float, shifts: Shifts, state: Records | None = None) -> None:
        super().__init__(entry, x, shifts, state)
        self.model = _model(entry, shift_of(shifts, entry.label))

    def flasher(self, pair: Pair) -> Flash:
        return partial(flashes(pair.letters)[0].load(), self.model, self.state, pair.code)

    def flash_over(self, pair: Pair, a: Floats, b: Floats, x: Floats, results: Records) -> None:
        flashes(pair.letters)[1].call(self.model, self.state, pair.code, a, b, results)

    def jet_adder(self) -> Callable[[Records], None]:
        if "vapour_pressure" in self.definition:
            return self._add_jets_and_vapour_pressure_slopes
        return partial(add_jets.load(), self.model, self.state)

    def _add_jets_and_vapour_pressure_slopes(self, results: Records) -> None:
        """For a model whose vapour pressure is a separate equation: ln p = Σ a T^n + b ln T."""
        add_jets.call(self.model, self.state, results)
        scale, states = self.definition["vapour_pressure"], results[WHOLE]
        terms = [(n, a * states["T"] ** n) for n, a in enumerate(scale["a"], start=-1)]
        slope = states["p_slope"] = scale["b"] + sum(n * term for n, term in terms)
        states["p_bend"] = slope**2 - scale["b"] + sum(n * (n - 1) * term for n, term in terms)

    def place_unchecked(self, T: float, rho: float) -> bool:
        place_unchecked.call(self.model, self.state, T, rho)
        return True

    def constant(self, name: str) -> float:
        if name == "acentric":
            p = self.states("T", 0.7 * self.constants["T_critical"], "Q", 0)[WHOLE, 0].p
            return -1 - math.log10(p / self.constants["p_critical"])
        return super().constant(name)

    def fugacity_ratios(self, side: int) -> tuple[float, float]:
        a = self.results[side, 0]
        RT = a.R * a["T"]
        own = float(math.log(a.rho * RT) + (a.r.value + a.r.d) / RT)
        return (own, math.nan) if a.x else (math.nan, own)

    def transport(self, quantity: str) -> Kernel:
        if "transport" not in self.definition:
            raise self.lacks(quantity)
        correlations = correlations_of(self.definition["transport"])
        return partial(pure_transport.load(), correlations, self.state, QUANTITIES.index(quantity))

    def virial(self, order: int, states: Records) -> tuple[Floats, Floats]:
        T_min = self.definition["limits"].get("T_min_B_K" if order == 2 else "T_min_C_K")
        if T_min is None:
            raise self.lacks("virial coefficients: its Z - 1 starts as rho^(2/3). The default Helium3 has them")
        return virial_coefficient(self.model, order, states["T"], T_min)

    def latent_heat(self, states: Records) -> Floats:
        found = self.states("T", states["T"], "Q", 0)
        return np.where(found[WHOLE]["T"] > 0, found[VAPOUR_SIDE]["h"] - found[LIQUID_SIDE]["h"], math.nan)

    def special(self, key: str, states: Records) -> Floats:
        if key == "debye_temperature" and (debye := self.definition.get("debye")):
            delta = states["rho"] / states["rho_reducing"]
            return debye["theta0_K"] * delta ** (2 / 3) * (1 + delta * (debye["theta1"] + delta * debye["theta2"]))
        if key == "surface_tension" and "transport" in self.definition:
            return np.where(states["Q"] >= 0, surface_tension(self.definition["transport"], states["T"]), math.nan)
        return super().special(key, states)


build = PureFluid
