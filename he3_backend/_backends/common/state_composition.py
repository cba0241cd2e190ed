"""A state's methods that concern composition: fractions, fugacities, excess properties."""

import math
from collections.abc import Sequence
from typing import Any

from he3_backend._backends.common.calls import solve_state
from he3_backend._backends.common.fluid import Fluid
from he3_backend._backends.common.outputs import parse_output, scalar_value
from he3_backend._backends.common.state_core import StateCore
from he3_backend._backends.entries import default_entry
from he3_backend._errors import InputError, UnavailableError
from he3_backend._vocabulary.keys import key_of_method
from he3_backend._vocabulary.names import HELIUM3, checked_fractions


class CompositionMethods(StateCore):
    """Lists follow the order in which the user named the components."""

    def _molar_masses(self) -> list[float]:
        return [default_entry(name).definition["molar_mass_kg_mol"] for name in self._selection.components]

    def _component(self, i: int) -> Fluid:
        if not 0 <= i < len(self._selection.components):
            raise InputError(f"No component {i}: there are {len(self._selection.components)}, counted from 0")
        # Any composition knows its components, so this works before the fractions are set.
        fluid = self._selection.build(self._selection.entry, self._selection.entry.first_fraction, self._shifts)
        return fluid.component(self._selection.components[i])

    def set_mole_fractions(self, fractions: Sequence[float]) -> None:
        selection = self._selection._replace(fractions=checked_fractions(fractions, len(self._selection.components)))
        if selection != self._selection:
            self._select(selection)

    def set_mass_fractions(self, fractions: Sequence[float]) -> None:
        by_mass = checked_fractions(fractions, len(self._selection.components))
        moles = [share / mass for share, mass in zip(by_mass, self._molar_masses(), strict=True)]
        self.set_mole_fractions([amount / sum(moles) for amount in moles])

    def get_mole_fractions(self) -> list[float]:
        return list(self._selection.fractions or ())

    def get_mass_fractions(self) -> list[float]:
        masses = [x * mass for x, mass in zip(self.get_mole_fractions(), self._molar_masses(), strict=False)]
        return [mass / sum(masses) for mass in masses]

    def using_mole_fractions(self) -> bool:
        return True

    def using_mass_fractions(self) -> bool:
        return False

    using_volu_fractions = using_mass_fractions

    def mole_fractions_liquid(self) -> list[float]:
        return self._in_order(self._phases("mole_fractions_liquid")[0].fluid.helium3_fraction)

    def mole_fractions_vapor(self) -> list[float]:
        return self._in_order(self._phases("mole_fractions_vapor")[1].fluid.helium3_fraction)

    mole_fractions_liquid_double, mole_fractions_vapor_double = mole_fractions_liquid, mole_fractions_vapor

    def _fugacity_over_fraction(self, i: int) -> tuple[float, float]:
        """f/x and x of a component; in two phases, the vapour's."""
        R = self._component(i).R
        state: Any = self._snapshot()
        if 0 < state.Q < 1:
            state = self._phases("fugacity")[1]
        potentials, x = (state.fluid.residual_potentials(state), self._in_order(state.fluid.helium3_fraction)[i])
        index = int(self._selection.components[i] != HELIUM3)
        if index == len(potentials):  # helium-4 in pure helium-3
            return math.nan, x
        return math.exp(math.log(state.rho * R * state.T) + potentials[index] / (R * state.T)), x

    def fugacity(self, i: int) -> float:
        ratio, x = self._fugacity_over_fraction(i)
        return ratio * x if x else 0.0

    def fugacity_coefficient(self, i: int) -> float:
        state, ratio = self._snapshot(), self._fugacity_over_fraction(i)[0]
        if math.isnan(ratio) or (0 < state.Q < 1 and len(self._selection.components) > 1):
            raise UnavailableError(
                "A fugacity coefficient belongs to one phase that holds the component; ask at Q = 0 or 1"
            )
        return float(ratio / state.p)

    def chemical_potential(self, i: int) -> float:
        pure, T = self._component(i), self._snapshot().T
        if (fugacity := self.fugacity(i)) == 0:
            raise UnavailableError(
                f"{self._selection.components[i]} is absent, so its chemical potential is minus infinity"
            )
        ideal_gas = pure.R * (math.log(fugacity / (pure.R * T)) - 1.5 * math.log(T) + 1) - pure.ideal_entropy
        return float(pure.ideal_energy + T * ideal_gas)

    def fugacities(self) -> list[float]:
        return [self.fugacity(i) for i in range(len(self._selection.components))]

    def fugacity_coefficients(self) -> list[float]:
        return [self.fugacity_coefficient(i) for i in range(len(self._selection.components))]

    def chemical_potentials(self) -> list[float]:
        return [self.chemical_potential(i) for i in range(len(self._selection.components))]

    def excess(self, method: str) -> float:
        """What a method such as `hmass_excess` gives."""
        key = key_of_method(method.removesuffix("_excess").replace("volume", "rho").replace("mass", "molar"))
        return self._molar_excess(key) / (self._molar_mass if "mass" in method else 1)

    def _molar_excess(self, key: str) -> float:
        """Molar, over the ideal solution of the pure fluids at the same T and p. Dmolar stands for volume."""
        state, output = self._snapshot(), parse_output(key)

        def value(fluid: Fluid, of: Any) -> float:
            number = scalar_value(output, fluid, of)
            return 1 / number if key == "Dmolar" else number

        excess = value(self._fluid, state)
        if 1 in self.get_mole_fractions():
            return 0.0
        for i, x in enumerate(self.get_mole_fractions()):
            pure = self._component(i)
            mixing_entropy = -pure.R * math.log(x)
            mixing = {"Smolar": 1, "Gmolar": -state.T, "Helmholtzmolar": -state.T}.get(key, 0) * mixing_entropy
            excess -= x * (value(pure, solve_state(pure, "T", state.T, "P", state.p)) + mixing)
        return excess
