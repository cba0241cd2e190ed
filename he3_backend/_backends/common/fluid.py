"""What each of our own models provides, and what every Helmholtz model does alike."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from he3_backend._backends.entries import Entry
from he3_backend._backends.zeros import Shifts
from he3_backend._errors import InputError, UnavailableError
from he3_backend._models.definitions import read_definition
from he3_backend._models.helmholtz import residual_at, residual_jet
from he3_backend._models.jet import Jet
from he3_backend._models.layout import RESULT_FIELDS, Floats, Records, new_state
from he3_backend._models.melting import melting_pressure_at
from he3_backend._properties.snapshot import Snapshot, Value, only_where
from he3_backend._solvers.shared.codes import OK, pair_code
from he3_backend._vocabulary.keys import pair_letters

Flash = Callable[[Records, Records, int, float, float], int]


class Fluid(ABC):
    """One model at one composition. Never changed once built, so threads and states share it.

    What a model lacks it leaves as here, which refuses.
    """

    pairs: tuple[str, ...]  # the input pairs that it solves, by their initials
    only_outputs: frozenset[str] = frozenset()  # empty if it gives all
    helium3_fraction = 1.0
    advice = ""  # where to turn for what it lacks

    def __init__(self, entry: Entry, model: Records) -> None:
        self.label, self.model, self.definition = entry.label, model, entry.definition
        record = model[0]
        self.R, self.molar_mass = float(record.R), float(record.molar_mass)
        self.T_reducing, self.rho_reducing = float(record.T_reducing), float(record.rho_reducing)
        self.ideal_energy, self.ideal_entropy = float(record.ideal_energy), float(record.ideal_entropy)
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
        self.constants: Mapping[str, float] = {key: float(v) for key, v in constants.items() if not math.isnan(v)}

    @abstractmethod
    def flasher(self) -> Flash:
        """The function (model, state, pair, a, b) -> status."""

    @abstractmethod
    def flash_over(self, state: Records, pair: int, a: Floats, b: Floats, results: Floats) -> None: ...

    def component(self, name: str) -> "Fluid":
        """One of its components, pure."""
        return self

    def melting_branches(self) -> list[float]:
        """The temperatures between which the melting pressure is monotonic."""
        melting = read_definition(self.definition["melting"])
        segments = melting["segments"]
        return [segments[0]["T_range_K"][0], melting["T_at_minimum_K"], segments[-1]["T_range_K"][1]]

    def pair(self, first: str, second: str) -> int:
        if pair_letters(first, second) not in self.pairs:
            listed = ", ".join(self.pairs)
            raise UnavailableError(
                f"{self.label} cannot be set by {first} and {second}. Its pairs are {listed}.{self.advice}"
            )
        return pair_code(first, second)

    def states(self, pair: int, a: Value, b: Value, state: Records | None = None) -> Snapshot:
        """For two floats or two flat arrays; NaN where there is no state."""
        state = new_state() if state is None else state
        if isinstance(a, np.ndarray):
            results = np.empty((len(RESULT_FIELDS), len(a)))
            self.flash_over(state, pair, np.ascontiguousarray(a, float), np.ascontiguousarray(b, float), results)
            return Snapshot(self, state, results)
        solved = self.flasher()(self.model, state, pair, a, b) == OK
        return Snapshot(self, state, results_of(state) if solved else [math.nan] * len(RESULT_FIELDS))

    def residual(self, work: Records, T: Value, rho: Value) -> Jet:
        if type(T) is float:  # one call fewer on the scalar path
            return tuple.__new__(Jet, residual_at.call(self.model, work, T, rho))
        return residual_jet(self.model, work, T, rho)

    def constant(self, name: str) -> float:
        if name not in self.constants:
            raise self.lacks(name)
        return self.constants[name]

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

    def melting_pressure(self, T: float) -> float:
        return float(melting_pressure_at.call(self.model, T))

    def phases(self, state: Snapshot) -> tuple[Snapshot, Snapshot]:
        """The liquid and the vapour of one two-phase state."""
        return self.saturated(state.T)

    def envelope_phases(self, Q: float, distances: Floats) -> list[tuple[Snapshot, Snapshot]]:
        """Both phases along the bubble or dew curve, at distances from 0 (the critical point) to 1 (its cold end)."""
        model = self.model[0]
        return [self.saturated(float(model.T_dome - (model.T_dome - model.T_min) * u * u)) for u in distances]

    def saturated(self, T: Value) -> tuple[Snapshot, Snapshot]:
        raise self.lacks("a latent heat, a saturation curve or derivatives in two phases")

    def vapour_pressure_slopes(self, T: Value) -> tuple[Value, Value] | None:
        """(T/p) dp/dT and (T²/p) d²p/dT², unless the Clapeyron equation gives them."""
        return None

    def residual_potentials(self, state: Snapshot) -> tuple[float, ...]:
        """The residual chemical potential of helium-3 in one phase, and of helium-4 if the model has it."""
        raise self.lacks("fugacities or chemical potentials")

    def mass_quality(self, state: Snapshot) -> Value:
        return state.Q

    def virial(self, order: int, T: Value) -> tuple[Value, Value]:
        raise self.lacks("virial coefficients")

    def debye_temperature(self, rho: Value) -> Value:
        raise self.lacks("a Debye temperature")

    def transport(self, quantity: str, work: Records, T: Value, rho: Value) -> Value:
        raise self.lacks(quantity)

    def surface_tension(self, T: Value) -> Value:
        raise self.lacks("surface tension")


class Selection(NamedTuple):
    """What a fluid string names."""

    entry: Entry
    build: Callable[[Entry, float, Shifts], Fluid]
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

    def fluid(self, shifts: Shifts) -> Fluid:
        return self.build(self.entry, self.first_fraction, shifts)


def result_view(state: Records) -> Any:
    """The RESULT_FIELDS of a state record, as live Python floats."""
    return state.view(np.float64)[: len(RESULT_FIELDS)].data


def results_of(state: Records) -> list[float]:
    values: list[float] = result_view(state).tolist()
    return values


def virial_coefficient(fluid: Fluid, order: int, T: Value, T_min: float) -> tuple[Value, Value]:
    """B (order 2) or C (order 3) and its temperature derivative, from the residual at vanishing density."""
    # C balances the δ^(7/3) term, which a higher density would keep, against rounding in δ^(4/3).
    rho = fluid.rho_reducing * (1e-60 if order == 2 else 1e-16)
    r = fluid.residual(new_state(), T, rho + 0 * T)
    value, by_T = (r.d, r.dt) if order == 2 else (r.dd, r.ddt)
    scale = only_where(T >= T_min, fluid.R * T * rho ** (order - 1))
    return value / scale, (by_T - value) / (scale * T)
