"""One of our models at one composition, with one state: a thin layer of names and errors over the kernel."""

from array import array
from collections.abc import Callable
from typing import Any, NamedTuple, NoReturn

import numpy as np

from he3_backend._backends.entries import Entry, default_entry
from he3_backend._backends.packing.fluid import packed
from he3_backend._backends.wording.errors import advice, output_error, pair_error
from he3_backend._backends.zeros import Shifts
from he3_backend._definitions import Definition, read_definition
from he3_backend._errors import InputError
from he3_backend._kernel.codes import pair_code
from he3_backend._kernel.records.model import Records
from he3_backend._kernel.records.state import IMPOSED_PHASE_PLACE, RESULT, WHOLE
from he3_backend._loader.handle import Handle
from he3_backend._vocabulary.coolprop_constants import phase_constants
from he3_backend._vocabulary.keys import pair_letters
from he3_backend._vocabulary.names import HELIUM3, HELIUM4
from he3_backend._vocabulary.readings import Reading, parse_output


class OwnFluid:
    """It serves one thread; `twin` gives another."""

    def __init__(self, entry: Entry, x: float, shifts: Shifts, extrapolates: bool = False) -> None:
        """x is the mole fraction of helium-3. It counts for a mixture alone."""
        self.entry, self.shifts, self.extrapolates = entry, shifts, extrapolates
        self.handle = Handle(*packed(entry, shifts))
        self.view, self.state, self.evaluate = self.handle.view, self.handle.state, self.handle.evaluate
        self.results: Records = np.ndarray(3, RESULT, buffer=self.state)
        self.x = 0.0 if entry.fluid == HELIUM4 else entry.first_fraction
        self.set_composition(x)

    def twin(self) -> "OwnFluid":
        return OwnFluid(self.entry, self.x, self.shifts, self.extrapolates)

    def set_composition(self, x: float) -> None:
        entry = self.entry
        if entry.any_composition and x != self.x:
            self.handle.set_mole_fraction(x)
            self.x = x
        elif entry.components and abs(x - self.x) > 1e-9:
            raise InputError(f"{entry.backend} is for {entry.first_fraction} helium-3 alone, not {x:g}.{advice(entry)}")

    def set_shifts(self, shifts: Shifts) -> None:
        """The state keeps its place in memory, and loses its result. Flashers and readers must be made anew."""
        data, blank_state = packed(self.entry, shifts)
        self.shifts, self.view[:] = shifts, array("d", blank_state)
        self.handle.set_data(data, blank_state)
        self.handle.set_mole_fraction(self.x)

    @property
    def model(self) -> Entry:
        """The one in force: a mixture at x = 0 or 1 is a pure fluid."""
        if not self.entry.any_composition or 0 < self.x < 1:
            return self.entry
        return default_entry(HELIUM3 if self.x else HELIUM4)

    @property
    def label(self) -> str:
        if self.entry.any_composition and self.x not in (0, 1, self.entry.first_fraction):
            return f"{HELIUM3}[{self.x:.9g}]&{HELIUM4}[{1 - self.x:.9g}]"
        return self.model.label

    @property
    def result(self) -> Any:
        return self.results[WHOLE]

    def pair(self, first: str, second: str) -> int:
        """Its code, if the model takes it."""
        if pair_letters(first, second) not in self.model.pairs:
            raise pair_error(self, first, second)
        return pair_code(first, second)

    def flash(self, first: str, a: float, second: str, b: float, phase: int | None = None) -> int:
        """Returns a status. A phase is imposed for this flash alone."""
        imposed = self.view[IMPOSED_PHASE_PLACE]
        self.view[IMPOSED_PHASE_PLACE] = imposed if phase is None else phase
        status = self.handle.flasher(self.pair(first, second))(a, b)
        self.view[IMPOSED_PHASE_PLACE] = imposed
        return status

    def reader(self, output: Reading, side: int = WHOLE) -> Callable[[], float]:
        """Reads the state, or one of its phases."""

        def refuse() -> NoReturn:
            raise output_error(self, output, side)

        read = self.handle.reader(output.request(side), refuse)
        return (lambda: float(phase_constants()[int(read())])) if output.name == "Phase" else read

    def value(self, key: str, side: int = WHOLE) -> float:
        return self.reader(parse_output(key), side)()

    def melting_pressure(self, T: float) -> float:
        return float(self.evaluate("melting_pressure", T)[0])

    def _melting(self) -> Definition:
        is_helium4 = self.model.fluid == HELIUM4
        return read_definition((self.model if is_helium4 else default_entry(HELIUM3)).definition["melting"])

    def melting_branches(self) -> list[float]:
        """The temperatures between which the melting pressure runs one way."""
        melting = self._melting()
        lowest, highest = melting["segments"][0]["T_range_K"][0], melting["segments"][-1]["T_range_K"][1]
        if self.model.components:
            return [default_entry(self.model.fluid).definition["limits"]["T_cold_K"], highest]
        return sorted({lowest, melting["T_at_minimum_K"], highest})

    def melting_rounding(self) -> float:
        """How far, in Pa, the printed pressure of a fixed point may lie beyond the end of its branch."""
        return 0.0 if self.model.components else float(self._melting()["fixed_point_rounding_Pa"])


class Selection(NamedTuple):
    """What a fluid string names."""

    entry: Entry
    components: tuple[str, ...]  # in the user's order
    fractions: tuple[float, ...] | None  # by moles; None until they are set
    prefixed: bool  # as in HEOS::Helium3
    extrapolates: bool = False  # see extrapolation.py

    @property
    def first_fraction(self) -> float:
        """Of the model's first component, which in a mixture is helium-3."""
        if self.fractions is None:
            raise InputError(
                "The mixture has no composition. Write Helium3[0.3]&Helium4[0.7], or call set_mole_fractions."
            )
        return self.fractions[self.components.index(self.entry.components[0])] if self.entry.components else 1.0

    def fluid(self, shifts: Shifts) -> OwnFluid:
        return OwnFluid(self.entry, self.first_fraction, shifts, self.extrapolates)
