"""The backend protocol for any of our own models."""

import math
import threading
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from he3_backend._backends.coolprop.backend import set_helium4_reference_state
from he3_backend._backends.entries import entries, owner_of_zeros
from he3_backend._backends.own.calls import flash_table, raise_if_all_failed, scalar_call, solved, table_of_existing
from he3_backend._backends.own.description import describe
from he3_backend._backends.own.fluid import OwnFluid, Selection
from he3_backend._backends.own.reference_state import as_coolprop_takes_it, shift_to
from he3_backend._backends.own.state import OwnState
from he3_backend._backends.protocol import Cell, OnDemand
from he3_backend._backends.zeros import NO_SHIFTS, Shifts, current_shifts, set_shifts
from he3_backend._errors import InaccurateModelWarning, InputError, OutOfRangeError, UnavailableError, warn
from he3_backend._kernel.codes import PHASE_NAMES
from he3_backend._kernel.outputs.table import OUTPUTS
from he3_backend._kernel.outputs.uncertainty import ABSOLUTE, BASIS, RELATIVE
from he3_backend._kernel.records.model import Floats
from he3_backend._vocabulary.names import ANY_MIXTURE, HELIUM4, checked_fractions
from he3_backend._vocabulary.readings import Reading, parse_output, uncertainty_reading


def _outputs(keys: Any) -> list[Reading]:
    if not (outputs := [parse_output(key) for key in ([keys] if isinstance(keys, str) else keys)]):
        raise InputError("The list of outputs is empty")
    return outputs


def _table(outputs: list[Reading], name1: str, a: Any, name2: str, b: Any, fluid: OwnFluid) -> Floats:
    table = flash_table(outputs, name1, a, name2, b, fluid)
    raise_if_all_failed(table, outputs, name1, a, name2, b, fluid)
    return table


def _shaped(table: Floats) -> Floats:
    """As CoolProp does."""
    return table[0] if len(table) == 1 else table[:, 0] if table.shape[1] == 1 else table


class _Workspace(threading.local):
    """Each thread's own fluid, and the scalar calls that it has made with it."""

    shifts: Shifts | None = None
    fluid: OwnFluid
    calls: Mapping[tuple[str, str, str], Callable[[float, float], float]]


class OwnBackend:
    def __init__(self, selection: Selection, shifts: Callable[[], Shifts] = current_shifts) -> None:
        self.selection, self._own, self._shifts = selection, _Workspace(), shifts

    def within_limits(self) -> "OwnBackend":
        """The same fluid, refusing what this one may extrapolate."""
        return self

    def _workspace(self) -> _Workspace:
        """Under the reference state in force."""
        own, shifts = self._own, self._shifts()
        if own.shifts is not shifts and own.shifts != shifts:
            fluid = own.fluid = self.selection.fluid(shifts)
            own.calls, own.shifts = OnDemand(lambda names: self._scalar_call(fluid, *names)), shifts
        return own

    @property
    def fluid(self) -> OwnFluid:
        return self._workspace().fluid

    def _zeros_for(self, *names: Any) -> Shifts:
        """For a call with these inputs and outputs."""
        return self._shifts()

    def _fluid_for(self, *names: Any) -> OwnFluid:
        return self.fluid

    def _scalar_call(self, fluid: OwnFluid, output: str, name1: str, name2: str) -> Callable[[float, float], float]:
        return scalar_call(fluid, output, name1, name2)

    def _warn_if_inaccurate(self) -> None:
        if self.selection.entry.warning:
            warn(self.selection.entry.warning, InaccurateModelWarning)

    def props(self, output: Any, name1: str, a: Any, name2: str, b: Any) -> Any:
        self._warn_if_inaccurate()
        if isinstance(output, str) and isinstance(a, float):
            return self._workspace().calls[output, name1, name2](a, b)
        outputs = _outputs(output)
        fluid = self._fluid_for(name1, name2, *(each.name for each in outputs))
        return _shaped(_table(outputs, name1, np.asarray(a), name2, np.asarray(b), fluid))

    def props_by_composition(self, output: Any, name1: str, a: Any, name2: str, b: Any, x: Any) -> Any:
        entry = self.selection.entry
        if not entry.any_composition or self.selection.fractions is not None:
            raise InputError(f"x gives the composition of {ANY_MIXTURE}, which is then written without fractions")
        outputs, fluid, possible = (
            _outputs(output),
            OwnFluid(entry, entry.first_fraction, self._shifts()),
            (x >= 0) & (x <= 1),
        )
        if x.size and not possible.any():
            raise InputError(f"x is a mole fraction, and must lie between 0 and 1; got {x.flat[0]}")
        table = flash_table(outputs, name1, a, name2, b, fluid, x)
        if x.size and table.min() == math.inf:
            first = np.argmax(possible)
            fluid.set_composition(float(x.flat[first]))
            raise_if_all_failed(table, outputs, name1, a.flat[first], name2, b.flat[first], fluid)
        return _shaped(table)

    def check_names(self, output: Any, name1: str, name2: str, with_x: bool) -> None:
        no_states = np.empty(0)
        if with_x:
            self.props_by_composition(output, name1, no_states, name2, no_states, no_states)
        else:
            self.props(output, name1, no_states, name2, no_states)

    def table(self, outputs: Sequence[str], name1: str, a: Floats, name2: str, b: Floats) -> Floats:
        self._warn_if_inaccurate()
        return table_of_existing(self._fluid_for(name1, name2, *outputs), outputs, name1, a, name2, b)

    def uncertainties(self, keys: Sequence[str], name1: str, a: Floats, name2: str, b: Floats, x: Any) -> Floats:
        """The relative ones, the absolute ones and the codes of their bases, each with a column for every key."""
        readings = [uncertainty_reading(key, part) for part in (RELATIVE, ABSOLUTE, BASIS) for key in keys]
        if x is None:
            fluid = self._fluid_for(name1, name2, *keys)
        else:
            fluid = OwnFluid(self.selection.entry, self.selection.entry.first_fraction, self._shifts())
        return flash_table(readings, name1, a, name2, b, fluid, x).reshape(a.size, 3, len(keys)).swapaxes(0, 1)

    def cells(self, outputs: Sequence[str], name1: str, a: float, name2: str, b: float) -> list[Cell]:
        self._warn_if_inaccurate()
        fluid = solved(self._fluid_for(name1, name2, *outputs), name1, a, name2, b)

        def cell(key: str) -> Cell:
            try:
                return PHASE_NAMES[int(fluid.result.phase)] if parse_output(key).name == "Phase" else fluid.value(key)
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
        fluid = selection.fluid(self._zeros_for(name1, name2, *outputs))
        try:
            return list(_table(_outputs(outputs), name1, a, name2, b, fluid).tolist())
        except ValueError:
            return []

    def model_name(self) -> str:
        return ""

    def phase_name(self, name1: str, a: float, name2: str, b: float) -> str:
        return PHASE_NAMES[int(solved(self._fluid_for(name1, name2), name1, a, name2, b).result.phase)]

    def constant(self, key: str) -> float:
        output = parse_output(key)
        if not output.is_constant:
            example = f"PropsSI({key!r}, 'T', 4, 'P', 1e5, {self.selection.entry.label!r})"
            raise InputError(f"{key} depends on the state: give two inputs, as in {example}")
        return self.fluid.value(output.name)

    def describe(self, parameter: str) -> str:
        return describe(self.selection.entry, parameter)

    def gives(self, key: str) -> bool:
        return not self.selection.entry.gives_pressure_only or OUTPUTS[parse_output(key).row].from_pressure

    def is_mixture(self) -> bool:
        return 0 < self.selection.first_fraction < 1

    def aliases(self) -> list[str]:
        return [alias for alias in self.describe("aliases").split(",") if alias]

    def set_reference_state(self, *reference: Any) -> None:
        """A name with no backend prefix moves every model of the fluid."""
        entry = owner_of_zeros(self.selection.entry)
        if entry.fluid == HELIUM4:  # it keeps CoolProp's zeros
            return set_helium4_reference_state(*as_coolprop_takes_it(OwnFluid(entry, 0.0, NO_SHIFTS), reference))
        if entry.components or entry.gives_pressure_only:
            raise UnavailableError(f"{entry.label} has no reference state of its own. Set that of Helium3 or Helium4.")
        changes = {entry.label: shift_to(OwnFluid(entry, 1.0, NO_SHIFTS), reference)}
        for other in entries():
            if (
                not self.selection.prefixed
                and other != entry
                and not other.extends
                and (other.fluid, other.kind) == (entry.fluid, entry.kind)
            ):
                try:
                    changes[other.label] = shift_to(OwnFluid(other, 1.0, NO_SHIFTS), reference)
                except OutOfRangeError:  # a state that only the default model covers
                    changes[other.label] = changes[entry.label]
        set_shifts(changes)

    def new_state(self) -> OwnState:
        self._warn_if_inaccurate()
        return OwnState(self.selection, self._shifts())
