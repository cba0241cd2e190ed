"""Gibbons' equations for helium-3 gas."""

from he3_backend._backends import helmholtz
from he3_backend._backends.common.pressure_only import PressureFluid, bare_model
from he3_backend._backends.entries import Entry, default_entry
from he3_backend._backends.zeros import Shifts
from he3_backend._models.layout import Records
from he3_backend._models.pressure_explicit import gibbons_equation
from he3_backend._solvers.shared.pressure_only import Slopes, only_density, pressure_slopes

PAIRS = PressureFluid.pairs


class GibbonsFluid(PressureFluid):
    advice = " Use the default model, 'Helium3'."

    def __init__(self, entry: Entry, x: float, shifts: Shifts, state: Records | None = None) -> None:
        super().__init__(entry, x, shifts, state)
        helium3 = helmholtz.build(default_entry(entry.fluid), x, shifts)
        definition = entry.definition
        limits, self._equation = definition["limits"], gibbons_equation(definition)
        self.model = bare_model(
            helium3,
            R=definition["gas_constant_J_mol_K"],
            T_min=limits["T_min_K"],
            T_max=limits["T_max_K"],
            p_triple=limits["p_min_Pa"],
            p_max=limits["p_max_Pa"],
        )
        self._default = helium3

    def melting_branches(self) -> list[float]:
        return self._default.melting_branches()

    def _density(self, T: float, p: float) -> float:
        return only_density(self._equation, T, p)

    def _pressure(self, T: float, rho: float) -> Slopes:
        return pressure_slopes(self._equation, T, rho)


build = GibbonsFluid
