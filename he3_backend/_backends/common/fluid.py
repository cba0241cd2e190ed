"""What each of our own models provides."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from functools import cached_property, partial
from typing import Any, NamedTuple, Self

import numpy as np

from he3_backend._backends.entries import Entry
from he3_backend._backends.zeros import Shifts
from he3_backend._errors import InputError, UnavailableError
from he3_backend._models.definitions import read_definition
from he3_backend._models.helmholtz import residual_jet
from he3_backend._models.layout import WHOLE, Floats, Records, floats_in, new_results, new_state, results_in
from he3_backend._models.melting import melting_pressure_at
from he3_backend._properties.derivatives import Request, derivatives
from he3_backend._properties.kernels import Kernel
from he3_backend._solvers.shared.codes import LIQUID, OK, pair_code
from he3_backend._vocabulary.keys import pair_letters

Flash = Callable[[float, float], int]  # gives a status, and changes the state only if that is OK


class Pair(NamedTuple):
    letters: str
    code: int


class Fluid(ABC):
    """One model at one composition, with one state. It serves one thread; `twin` gives another.

    What a model lacks it leaves as here, which refuses.
    """

    pairs: tuple[str, ...]  # the input pairs that it solves, by their initials
    only_outputs: frozenset[str] = frozenset()  # empty if it gives all
    advice = ""  # where to turn for what it lacks
    COLDEST_ENVELOPE_K = 0.2  # for a fluid whose vapour pressure underflows before its lowest temperature
    model: Records  # at least its constants and melting curve

    def __init__(self, entry: Entry, x: float, shifts: Shifts, state: Records | None = None) -> None:
        """x is the mole fraction of helium-3."""
        self.entry, self.x, self.shifts, self.definition = entry, x, shifts, entry.definition
        self.state = new_state() if state is None else state
        self.results = results_in(self.state)
        self.view = floats_in(self.state)

    def twin(self) -> Self:
        return type(self)(self.entry, self.x, self.shifts)

    def set_composition(self, x: float) -> bool:
        """False if another fluid must be built for it."""
        return False

    @property
    def label(self) -> str:
        return self.entry.label

    @property
    def result(self) -> Any:
        return self.results[WHOLE, 0]

    @abstractmethod
    def flasher(self, pair: Pair) -> Flash: ...

    @abstractmethod
    def flash_over(self, pair: Pair, a: Floats, b: Floats, x: Floats, results: Records) -> None:
        """Leaves the fluid's own state as it is."""

    @abstractmethod
    def jet_adder(self) -> Callable[[Records], None]:
        """Gives saturated results the jets that a flash leaves out."""

    def third_order_adder(self) -> Callable[[Records], None] | None:
        """For a model whose results, once they have jets, may lack the third derivatives."""
        return None

    def place_unchecked(self, T: float, rho: float) -> bool:
        """Set one phase at T and rho, whatever the limits, if the model can."""
        return False

    def flash_in_phase(self, phase: int, T: float, name: str, value: float) -> int:
        """With `phase` imposed for this flash alone."""
        imposed, self.state["imposed_phase"] = self.state["imposed_phase"][0], phase
        status = self.flasher(self.pair("T", name))(T, value)
        self.state["imposed_phase"] = imposed
        return status

    def place_as_liquid(self, T: float, rho: float) -> bool:
        """For a liquid that only a flash can set. It may be metastable."""
        return self.flash_in_phase(LIQUID, T, "Dmolar", rho) == OK

    def pair(self, first: str, second: str) -> Pair:
        if (letters := pair_letters(first, second)) not in self.pairs:
            listed = ", ".join(self.pairs)
            raise UnavailableError(
                f"{self.label} cannot be set by {first} and {second}. Its pairs are {listed}.{self.advice}"
            )
        return Pair(letters, pair_code(first, second))

    def states(self, first: str, a: Any, second: str, b: Any, x: Any = None) -> Records:
        """The results for inputs that broadcast to a row."""
        a, b, x = (np.array(v, float, ndmin=1) for v in np.broadcast_arrays(a, b, self.x if x is None else x))
        results = new_results(len(a))
        self.flash_over(self.pair(first, second), a, b, x, results)
        return results

    def by_composition(self, function: Callable[[Any, Records], Any], states: Records) -> Any:
        """function(fluid, states), with the fluid at those states' own composition."""
        return function(self, states)

    @cached_property
    def constants(self) -> Mapping[str, float]:
        record = self.model[0]
        constants = {
            "molar_mass": record.molar_mass,
            "gas_constant": record.R,
            "T_critical": record.T_critical,
            "p_critical": record.p_critical,
            "rhomolar_critical": record.rho_critical,
            "rhomass_critical": record.rho_critical * record.molar_mass,
            "T_reducing": record.T_reducing,
            "p_reducing": record.p_critical,
            "rhomolar_reducing": record.rho_reducing,
            "rhomass_reducing": record.rho_reducing * record.molar_mass,
            "T_min": record.T_min,
            "T_max": record.T_max,
            "P_max": record.p_max,
            # Helium has no triple point. Like CoolProp, report where the saturation curve starts.
            "T_triple": record.T_min,
            "p_triple": record.p_triple,
            "P_min": record.p_triple,
            # An element, with the NFPA 704 ratings of helium gas
            **dict.fromkeys(("HFORMATION", "FH", "HH", "PH"), 0.0),
        }
        return {key: float(value) for key, value in constants.items() if not math.isnan(value)}

    def constant(self, name: str) -> float:
        if name not in self.constants:
            raise self.lacks(name)
        return self.constants[name]

    def component(self, name: str) -> "Fluid":
        """One of its components, pure."""
        return self.twin()

    def lacks(self, what: str) -> UnavailableError:
        return UnavailableError(f"{self.label} does not give {what}.{self.advice}")

    def check_output(self, names: tuple[str, ...]) -> None:
        """Refuse an output, or a derivative among these variables, that the model cannot give anywhere."""
        for name in names:
            if self.only_outputs and name not in self.only_outputs:
                raise self.lacks(f"{name}, only pressure, density, Z, compressibility and expansivity")

    def explain(self, status: int, T: float, p: float) -> str | None:
        """The model's own wording of a failure, if the general one will not do."""
        return None

    def why_missing(self, key: str, result: Any) -> str | None:
        """The model's own reason for an output that it lacks at this state."""
        return None

    def melting_branches(self) -> list[float]:
        """The temperatures between which the melting pressure is monotonic."""
        melting = read_definition(self.definition["melting"])
        segments = melting["segments"]
        return [segments[0]["T_range_K"][0], melting["T_at_minimum_K"], segments[-1]["T_range_K"][1]]

    def melting_pressure(self, T: float) -> float:
        return float(melting_pressure_at.call(self.model, T))

    def envelope(self, Q: float, distances: Floats) -> Records:
        """Results along the bubble or dew curve, at distances from 0 (the critical point) to 1 (its cold end)."""
        model = self.model[0]
        return self.states("T", model.T_dome - (model.T_dome - model.T_min) * distances**2, "Q", Q)

    def derivative(self, asked: Request) -> Kernel:
        return partial(derivatives.load(), *asked)

    def fugacity_ratios(self, side: int) -> tuple[float, float]:
        """ln(f/x) of helium-3 and helium-4 in one phase of the state, which has its jets. NaN if unknown."""
        raise self.lacks("fugacities or chemical potentials")

    def transport(self, quantity: str) -> Kernel:
        raise self.lacks(quantity)

    def of_liquid(self, key: str) -> Kernel:
        raise self.lacks(f"{key}, which belongs to the liquid mixture")

    def virial(self, order: int, states: Records) -> tuple[Floats, Floats]:
        raise self.lacks("virial coefficients")

    def latent_heat(self, states: Records) -> Floats:
        raise self.lacks("a latent heat")

    def special(self, key: str, states: Records) -> Floats:
        raise self.lacks(key)


class Selection(NamedTuple):
    """What a fluid string names."""

    entry: Entry
    build: Callable[..., Fluid]  # takes the arguments of a Fluid
    components: tuple[str, ...]  # in the user's order
    fractions: tuple[float, ...] | None  # by moles; None until they are set
    prefixed: bool  # as in HEOS::Helium3

    @property
    def first_fraction(self) -> float:
        """Of the model's first component, which in a mixture is helium-3."""
        if self.fractions is None:
            raise InputError(
                "The mixture has no composition. Write Helium3[0.3]&Helium4[0.7], or call set_mole_fractions."
            )
        return self.fractions[self.components.index(self.entry.components[0])] if self.entry.components else 1.0

    def fluid(self, shifts: Shifts, state: Records | None = None) -> Fluid:
        return self.build(self.entry, self.first_fraction, shifts, state)


def virial_coefficient(model: Records, order: int, T: Floats, T_min: float) -> tuple[Floats, Floats]:
    """B (order 2) or C (order 3) and its temperature derivative, from the residual at vanishing density."""
    # C balances the δ^(7/3) term, which a higher density would keep, against rounding in δ^(4/3).
    rho = model[0].rho_reducing * (1e-60 if order == 2 else 1e-16)
    r = residual_jet(model, T, rho + 0 * T)
    value, by_T = (r.d, r.dt) if order == 2 else (r.dd, r.ddt)
    scale = np.where(T >= T_min, model[0].R * T * rho ** (order - 1), math.nan)
    return value / scale, (by_T - value) / (scale * T)
