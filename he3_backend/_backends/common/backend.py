"""The backend protocol for any of our own models."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from he3_backend._backends.common.calls import flash_table, scalar_call, solve_state
from he3_backend._backends.common.description import describe
from he3_backend._backends.common.fluid import Fluid, Selection
from he3_backend._backends.common.outputs import parse_output, scalar_value
from he3_backend._backends.common.reference_state import shift_to
from he3_backend._backends.common.state import OwnState
from he3_backend._backends.entries import entries
from he3_backend._backends.protocol import Cell
from he3_backend._backends.zeros import NO_SHIFTS, current_shifts, set_shifts
from he3_backend._errors import InaccurateModelWarning, InputError, OutOfRangeError, UnavailableError, warn
from he3_backend._models.layout import Floats
from he3_backend._vocabulary.keys import PHASE_NAMES
from he3_backend._vocabulary.names import checked_fractions


class OwnBackend:
    def __init__(self, selection: Selection) -> None:
        self.selection = selection
        self._built: tuple[Any, Any] = None, None

    @property
    def fluid(self) -> Fluid:
        """Under the reference state in force."""
        shifts, fluid = self._built
        if shifts is not current_shifts():
            shifts = current_shifts()
            fluid = self.selection.fluid(shifts)
            self._built = shifts, fluid
        return fluid

    def _warn_if_inaccurate(self) -> None:
        if self.selection.entry.warning:
            warn(self.selection.entry.warning, InaccurateModelWarning)

    def props(self, output: Any, name1: str, a: Any, name2: str, b: Any) -> Any:
        self._warn_if_inaccurate()
        if isinstance(output, str) and isinstance(a, float):
            return scalar_call(output, name1, name2, self.fluid)(a, b)
        outputs = [parse_output(key) for key in ([output] if isinstance(output, str) else output)]
        if not outputs:
            raise InputError("The list of outputs is empty")
        table = flash_table(outputs, name1, np.asarray(a), name2, np.asarray(b), self.fluid)
        return table[0] if len(table) == 1 else table[:, 0] if len(outputs) == 1 else table

    def table(self, outputs: Sequence[str], name1: str, a: Floats, name2: str, b: Floats) -> Floats:
        self._warn_if_inaccurate()
        # Z is never an input, so an output that is one is echoed only for a state that exists.
        return flash_table([parse_output(key) for key in (*outputs, "Z")], name1, a, name2, b, self.fluid)[:, :-1]

    def cells(self, outputs: Sequence[str], name1: str, a: float, name2: str, b: float) -> list[Cell]:
        self._warn_if_inaccurate()
        fluid = self.fluid
        state = solve_state(fluid, name1, a, name2, b)

        def cell(key: str) -> Cell:
            output = parse_output(key)
            try:
                return PHASE_NAMES[int(state.phase)] if output.name == "Phase" else scalar_value(output, fluid, state)
            except UnavailableError as error:
                return error

        return [cell(key) for key in outputs]

    def rows(
        self, outputs: Sequence[str], name1: str, a: Any, name2: str, b: Any, fractions: Sequence[float]
    ) -> list[list[float]]:
        self._warn_if_inaccurate()
        selection = self.selection
        if len(fractions) and (selection.fractions is None or list(fractions) != [1]):
            selection = selection._replace(fractions=checked_fractions(fractions, len(selection.components)))
        fluid = selection.fluid(current_shifts())
        try:
            return list(flash_table([parse_output(key) for key in outputs], name1, a, name2, b, fluid).tolist())
        except ValueError:
            return []

    def phase_name(self, name1: str, a: float, name2: str, b: float) -> str:
        return PHASE_NAMES[int(solve_state(self.fluid, name1, a, name2, b).phase)]

    def constant(self, key: str) -> float:
        output = parse_output(key)
        if output.rule is not None:
            example = f"PropsSI({key!r}, 'T', 4, 'P', 1e5, {self.selection.entry.label!r})"
            raise InputError(f"{key} depends on the state: give two inputs, as in {example}")
        return self.fluid.constant(output.name)

    def describe(self, parameter: str) -> str:
        return describe(self.selection.entry, parameter)

    def gives(self, key: str) -> bool:
        return not self.fluid.only_outputs or key in self.fluid.only_outputs

    def is_mixture(self) -> bool:
        return self.selection.first_fraction < 1

    def aliases(self) -> list[str]:
        return [alias for alias in self.describe("aliases").split(",") if alias]

    def set_reference_state(self, *reference: Any) -> None:
        """A name with no backend prefix moves every model of the fluid."""
        entry, build = self.selection.entry, self.selection.build
        if entry.components or build(entry, 1.0, NO_SHIFTS).only_outputs:
            raise UnavailableError(f"{entry.label} has no reference state of its own. Set that of Helium3 or Helium4.")
        changes = {entry.label: shift_to(build(entry, 1.0, NO_SHIFTS), reference)}
        for other in entries():
            if (
                not self.selection.prefixed
                and other != entry
                and (other.fluid, other.kind) == (entry.fluid, entry.kind)
            ):
                try:
                    changes[other.label] = shift_to(build(other, 1.0, NO_SHIFTS), reference)
                except OutOfRangeError:  # a state that only the default model covers
                    changes[other.label] = changes[entry.label]
        set_shifts(changes)

    def new_state(self) -> OwnState:
        self._warn_if_inaccurate()
        return OwnState(self.selection)
