"""A pure fluid from a Helmholtz equation."""

import math
from functools import lru_cache

from he3_backend._backends.common.fluid import Flash, Fluid, virial_coefficient
from he3_backend._backends.entries import Entry
from he3_backend._backends.zeros import Shift, Shifts, shift_of
from he3_backend._models.layout import Floats, Records
from he3_backend._models.pure import pack_pure
from he3_backend._models.transport import surface_tension, transport_property
from he3_backend._properties.snapshot import Snapshot, Value
from he3_backend._solvers.pure.flash import flash, flash_over
from he3_backend._solvers.shared.codes import pair_code

PAIRS = ("PT", "DT", "QT", "PQ", "HP", "PS", "PU", "DP", "DH", "DS", "DU", "HS", "ST", "DQ", "HT", "TU")
_TQ = pair_code("T", "Q")


class PureFluid(Fluid):
    pairs = PAIRS

    def __init__(self, entry: Entry, shift: Shift) -> None:
        super().__init__(entry, pack_pure(entry.definition, *shift))

    def flasher(self) -> Flash:
        return flash.load()

    def flash_over(self, state: Records, pair: int, a: Floats, b: Floats, results: Floats) -> None:
        flash_over.call(self.model, state, pair, a, b, results)

    def constant(self, name: str) -> float:
        if name == "acentric":
            p = self.saturated(0.7 * self.constants["T_critical"])[0].p
            return -1 - math.log10(p / self.constants["p_critical"])
        return super().constant(name)

    def saturated(self, T: Value) -> tuple[Snapshot, Snapshot]:
        return self.states(_TQ, T, 0 * T), self.states(_TQ, T, 0 * T + 1)

    def residual_potentials(self, state: Snapshot) -> tuple[float, ...]:
        return (state.r.value + state.r.d,)

    def vapour_pressure_slopes(self, T: Value) -> tuple[Value, Value] | None:
        if (scale := self.definition.get("vapour_pressure")) is None:
            return None
        # ln p = Σ a T^n + b ln T
        terms = [(n, a * T**n) for n, a in enumerate(scale["a"], start=-1)]
        slope = scale["b"] + sum(n * term for n, term in terms)
        return slope, slope**2 - scale["b"] + sum(n * (n - 1) * term for n, term in terms)

    def virial(self, order: int, T: Value) -> tuple[Value, Value]:
        T_min = self.definition["limits"].get("T_min_B_K" if order == 2 else "T_min_C_K")
        if T_min is None:
            raise self.lacks("virial coefficients: its Z - 1 starts as rho^(2/3). The default Helium3 has them")
        return virial_coefficient(self, order, T, T_min)

    def debye_temperature(self, rho: Value) -> Value:
        if "debye" not in self.definition:
            return super().debye_temperature(rho)
        debye, delta = self.definition["debye"], rho / self.rho_reducing
        return debye["theta0_K"] * delta ** (2 / 3) * (1 + delta * (debye["theta1"] + delta * debye["theta2"]))

    def transport(self, quantity: str, work: Records, T: Value, rho: Value) -> Value:
        if "transport" not in self.definition:
            raise self.lacks(quantity)
        return transport_property(self.definition["transport"], quantity, work, T, rho)

    def surface_tension(self, T: Value) -> Value:
        if "transport" not in self.definition:
            return super().surface_tension(T)
        return surface_tension(self.definition["transport"], T)


@lru_cache(maxsize=32)
def build(entry: Entry, _: float, shifts: Shifts) -> Fluid:
    return PureFluid(entry, shift_of(shifts, entry.label))
