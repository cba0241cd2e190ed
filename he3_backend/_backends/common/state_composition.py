"""A state's methods that concern composition: fractions, fugacities, excess properties."""

import math
from collections.abc import Sequence

from he3_backend._backends.common.calls import solved
from he3_backend._backends.common.fluid import Fluid, Selection
from he3_backend._backends.common.outputs import check_saturated, check_solved, scalar_value
from he3_backend._backends.common.state_core import StateCore
from he3_backend._backends.entries import default_entry
from he3_backend._backends.protocol import P, Q, T
from he3_backend._errors import InputError, UnavailableError
from he3_backend._models.layout import LIQUID_SIDE, VAPOUR_SIDE, WHOLE, place_of
from he3_backend._vocabulary.keys import key_of_method
from he3_backend._vocabulary.names import HELIUM3, checked_fractions

_X, _HAS_JET = [place_of("x", side) for side in (WHOLE, LIQUID_SIDE, VAPOUR_SIDE)], place_of("has_jet")


class CompositionMethods(StateCore):
    """Lists follow the order in which the user named the components."""

    def _molar_masses(self) -> list[float]:
        return [default_entry(name).definition["molar_mass_kg_mol"] for name in self._selection.components]

    def _check_component(self, i: int) -> None:
        if not 0 <= i < len(self._selection.components):
            raise InputError(f"No component {i}: there are {len(self._selection.components)}, counted from 0")

    def _component(self, i: int) -> Fluid:
        self._check_component(i)
        # Any composition knows its components, so this works before the fractions are set.
        fluid = self._selection.build(self._selection.entry, self._selection.entry.first_fraction, self._shifts)
        return fluid.component(self._selection.components[i])

    def set_mole_fractions(self, fractions: Sequence[float]) -> None:
        entry, build, components, before, prefixed = self._selection
        if (checked := checked_fractions(fractions, len(components))) != before:
            self._select(Selection(entry, build, components, checked, prefixed))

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
        check_saturated(self._model, "mole_fractions_liquid")
        return self._in_order(self.stored[_X[LIQUID_SIDE]])

    def mole_fractions_vapor(self) -> list[float]:
        check_saturated(self._model, "mole_fractions_vapor")
        return self._in_order(self.stored[_X[VAPOUR_SIDE]])

    mole_fractions_liquid_double, mole_fractions_vapor_double = mole_fractions_liquid, mole_fractions_vapor

    def _fugacity_parts(self, i: int) -> tuple[float, float]:
        """ln(f/x) and x of a component; in two phases, those of one of them."""
        fluid, stored = self._model, self.stored
        self._check_component(i)
        check_solved(fluid)
        if not stored[_HAS_JET]:
            fluid.jet_adder()(fluid.results)
        # A cold vapour can hold too little helium-4 for a float.
        side = WHOLE if not 0 < stored[Q] < 1 else LIQUID_SIDE if 0 < fluid.x < 1 else VAPOUR_SIDE
        helium3, helium4 = fluid.fugacity_ratios(side)
        return (
            (helium3, stored[_X[side]]) if self._selection.components[i] == HELIUM3 else (helium4, 1 - stored[_X[side]])
        )

    def fugacity(self, i: int) -> float:
        ln_ratio, x = self._fugacity_parts(i)
        return math.exp(ln_ratio) * x if x else 0.0

    def fugacity_coefficient(self, i: int) -> float:
        ln_ratio = self._fugacity_parts(i)[0]
        if math.isnan(ln_ratio) or (0 < self.stored[Q] < 1 and len(self._selection.components) > 1):
            raise UnavailableError(
                "A fugacity coefficient belongs to one phase that holds the component; ask at Q = 0 or 1"
            )
        if self.stored[P] <= 0:
            raise UnavailableError("A fugacity coefficient needs a pressure above 0; ask for the fugacity")
        return math.exp(ln_ratio - math.log(self.stored[P]))

    def chemical_potential(self, i: int) -> float:
        (ln_ratio, x), pure, temperature = self._fugacity_parts(i), self._component(i).model[0], self.stored[T]
        if x == 0:
            raise UnavailableError(
                f"{self._selection.components[i]} is absent, so its chemical potential is minus infinity"
            )
        ideal_gas = pure.R * (ln_ratio + math.log(x / pure.R) - 2.5 * math.log(temperature) + 1) - pure.ideal_entropy
        return float(pure.ideal_energy + temperature * ideal_gas)

    def fugacities(self) -> list[float]:
        return [self.fugacity(i) for i in range(len(self._selection.components))]

    def fugacity_coefficients(self) -> list[float]:
        return [self.fugacity_coefficient(i) for i in range(len(self._selection.components))]

    def chemical_potentials(self) -> list[float]:
        return [self.chemical_potential(i) for i in range(len(self._selection.components))]

    def excess(self, method: str) -> float:
        """What a method such as `hmass_excess` gives."""
        key = key_of_method(method.removesuffix("_excess").replace("volume", "rho").replace("mass", "molar"))
        return self._molar_excess(key) / (self._fluid.constant("molar_mass") if "mass" in method else 1)

    def _molar_excess(self, key: str) -> float:
        """Molar, over the ideal solution of the pure fluids at the same T and p. Dmolar stands for volume."""
        check_solved(self._fluid)

        def value(fluid: Fluid) -> float:
            return scalar_value(key, fluid) ** (-1 if key == "Dmolar" else 1)

        excess, temperature = value(self._fluid), self.stored[T]
        if 1 in self.get_mole_fractions():
            return 0.0
        for i, x in enumerate(self.get_mole_fractions()):
            pure = solved(self._component(i), "T", temperature, "P", self.stored[P])
            mixing_entropy = -pure.constant("gas_constant") * math.log(x)
            mixing = {"Smolar": 1, "Gmolar": -temperature, "Helmholtzmolar": -temperature}.get(key, 0) * mixing_entropy
            excess -= x * (value(pure) + mixing)
        return excess
