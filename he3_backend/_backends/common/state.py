"""A state of our own fluids: its outputs and its names."""

from functools import partial
from typing import Any

from he3_backend._backends.common.description import describe
from he3_backend._backends.common.fluid import Selection
from he3_backend._backends.common.outputs import Output, Reader, derivative_output, parse_output, reader
from he3_backend._backends.common.state_boundaries import BoundaryMethods
from he3_backend._backends.common.state_composition import CompositionMethods
from he3_backend._backends.protocol import LIQUID_PLACES, VAPOUR_PLACES, KeyedReaders, Q
from he3_backend._backends.zeros import Shifts
from he3_backend._errors import InputError, UnavailableError
from he3_backend._models.layout import LIQUID_SIDE, VAPOUR_SIDE, WHOLE, place_of
from he3_backend._properties.derivatives import PARTIAL, SATURATION, TWO_PHASE, request, splined_derivative
from he3_backend._properties.kernels import Property
from he3_backend._vocabulary.coolprop_constants import name_of_number
from he3_backend._vocabulary.keys import key_of_method
from he3_backend._vocabulary.names import DEFAULT_BACKEND


def _names(keys: tuple[Any, ...]) -> tuple[str, ...]:
    return tuple(name_of_number(key) for key in keys)


class OwnState(BoundaryMethods, CompositionMethods):
    def __init__(self, selection: Selection, shifts: Shifts) -> None:
        super().__init__(selection, shifts)
        self.readers = self._on_demand(self._method_reader)
        self.keyed = KeyedReaders(
            *(self._on_demand(partial(self._keyed_reader, side)) for side in (WHOLE, LIQUID_SIDE, VAPOUR_SIDE)),
            *(self._on_demand(partial(self._derivative_reader, kind)) for kind in (PARTIAL, TWO_PHASE, SATURATION)),
        )

    def _reader(self, name: str, side: int = WHOLE) -> Reader:
        output = parse_output(name)
        return reader(output, self._model if output.rule else self._fluid, side)

    def _method_reader(self, method: str) -> Reader:
        return partial(self.excess, method) if method.endswith("_excess") else self._reader(key_of_method(method))

    def _keyed_reader(self, side: int, key: Any) -> Reader:
        name = name_of_number(key)
        read, rule = self._reader(name, side), parse_output(name).rule
        if side != WHOLE and rule and rule.field.partition("_")[0] in ("rho", "h", "s"):
            (LIQUID_PLACES if side == LIQUID_SIDE else VAPOUR_PLACES)[key] = place_of(rule.field, side)
        return read

    def _derivative_reader(self, kind: int, keys: tuple[Any, ...]) -> Reader:
        return reader(derivative_output(kind, _names(keys)), self._model)

    def trivial_keyed_output(self, key: Any) -> float:
        return self.get_fluid_constant(None, key)

    def get_fluid_constant(self, i: int | None, key: Any) -> float:
        output = parse_output(name_of_number(key))
        if output.rule is not None:
            raise InputError(f"{output.name} depends on the state; use keyed_output")
        return (self._fluid if i is None else self._component(i)).constant(output.name)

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
        if 0 < self._model.x < 1:
            raise self._model.lacks("splined derivatives, which are defined for a pure fluid")
        asked = request(TWO_PHASE, names[:1] if initials == "DDD" else names)
        rule = Property(
            lambda _: partial(splined_derivative.call, *asked, Q_end), True, needs_jet=True, third_order=True
        )
        return reader(Output("a splined derivative", rule, names), self._model)()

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
