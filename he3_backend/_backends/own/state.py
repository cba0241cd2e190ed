"""A state of our own fluids: its outputs and its names."""

from collections.abc import Callable
from functools import partial
from typing import Any

from he3_backend._backends.buffers import fill_buffers
from he3_backend._backends.own.calls import table_of_existing
from he3_backend._backends.own.description import describe
from he3_backend._backends.own.fluid import Selection
from he3_backend._backends.own.state_boundaries import BoundaryMethods
from he3_backend._backends.own.state_composition import CompositionMethods
from he3_backend._backends.protocol import LIQUID_PLACES, VAPOUR_PLACES, KeyedReaders, Q, State
from he3_backend._backends.zeros import Shifts
from he3_backend._errors import InputError, UnavailableError
from he3_backend._kernel.outputs.derivatives import IN_TWO_PHASES, PARTIAL, SATURATION, SPLINED
from he3_backend._kernel.records.state import LIQUID_SIDE, VAPOUR_SIDE, WHOLE, place_of
from he3_backend._vocabulary.coolprop_constants import name_of_number
from he3_backend._vocabulary.keys import key_of_method
from he3_backend._vocabulary.names import DEFAULT_BACKEND
from he3_backend._vocabulary.readings import derivative_reading, parse_output

Reader = Callable[[], float]
_STORED_FIELDS = {
    "Dmolar": "rho",
    "Hmolar": "h",
    "Smolar": "s",
    "Dmass": "rho_mass",
    "Hmass": "h_mass",
    "Smass": "s_mass",
}


def _names(keys: tuple[Any, ...]) -> tuple[str, ...]:
    return tuple(name_of_number(key) for key in keys)


class OwnState(BoundaryMethods, CompositionMethods):
    def __init__(self, selection: Selection, shifts: Shifts) -> None:
        super().__init__(selection, shifts)
        self.readers = self._on_demand(self._method_reader)
        self.keyed = KeyedReaders(
            *(self._on_demand(partial(self._keyed_reader, side)) for side in (WHOLE, LIQUID_SIDE, VAPOUR_SIDE)),
            *(self._on_demand(partial(self._derivative_reader, kind)) for kind in (PARTIAL, IN_TWO_PHASES, SATURATION)),
        )

    def _reader(self, name: str, side: int = WHOLE) -> Reader:
        output = parse_output(name)
        return (self._fluid if output.is_constant else self._model).reader(output, side)

    def _method_reader(self, method: str) -> Reader:
        return partial(self.excess, method) if method.endswith("_excess") else self._reader(key_of_method(method))

    def _keyed_reader(self, side: int, key: Any) -> Reader:
        name = name_of_number(key)
        if side != WHOLE and name in _STORED_FIELDS:
            (LIQUID_PLACES if side == LIQUID_SIDE else VAPOUR_PLACES)[key] = place_of(_STORED_FIELDS[name], side)
        return self._reader(name, side)

    def _derivative_reader(self, kind: int, keys: tuple[Any, ...]) -> Reader:
        return self._model.reader(derivative_reading(kind, _names(keys)))

    def with_editable_model(self) -> State:
        return self

    def fast_evaluate(self, *arguments: Any) -> None:
        fill_buffers(lambda *call: table_of_existing(self._fluid, *call), *arguments)

    def trivial_keyed_output(self, key: Any) -> float:
        return self.get_fluid_constant(None, key)

    def get_fluid_constant(self, i: int | None, key: Any) -> float:
        output = parse_output(name_of_number(key))
        if not output.is_constant:
            raise InputError(f"{output.name} depends on the state; use keyed_output")
        return (self._fluid if i is None else self._component(i)).value(output.name)

    def first_two_phase_deriv_splined(self, of: Any, by: Any, constant: Any, Q_end: float) -> float:
        """Density's slope by h or p, smoothed from Q = 0 to Q_end. Density three times gives the smoothed density."""
        names = _names((of, by, constant))
        initials = "".join(name[0] for name in names)
        if initials not in ("DHP", "DPH", "DDD") or not set(names) <= {"P", "Dmass", "Dmolar", "Hmass", "Hmolar"}:
            raise InputError("The splined derivatives are those of density by enthalpy and by pressure")
        if not (0 <= self.stored[Q] <= Q_end <= 1 and Q_end > 0):
            raise InputError(
                f"The quality, {self.stored[Q]:g}, must lie between 0 and Q_end = {Q_end:g}, itself at most 1"
            )
        self._model.state["values"][0, 0] = Q_end
        return self._model.reader(derivative_reading(SPLINED, names[:1] if initials == "DDD" else names))()

    def name(self) -> str:
        selection = self._selection
        if selection.fractions and selection.first_fraction == selection.entry.first_fraction:
            return selection.entry.fluid
        raise UnavailableError("A mixture has no single name; use fluid_names")

    def fluid_names(self) -> list[str]:
        return list(self._selection.components)

    def backend_name(self) -> str:
        if self._selection.entry.backend != DEFAULT_BACKEND:
            return self._selection.entry.backend
        return "HelmholtzEOSBackend" if len(self._selection.components) == 1 else "HelmholtzEOSMixtureBackend"

    def fluid_param_string(self, parameter: str) -> str:
        return describe(self._selection.entry, parameter)

    def available_in_high_level(self) -> bool:
        return True
