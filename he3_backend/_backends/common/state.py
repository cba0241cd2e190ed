"""A state of our own fluids: its outputs and its names."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from he3_backend._backends.common.description import describe
from he3_backend._backends.common.fluid import Selection
from he3_backend._backends.common.outputs import (
    Output,
    parse_output,
    partial_output,
    saturation_output,
    two_phase_output,
)
from he3_backend._backends.common.state_boundaries import BoundaryMethods
from he3_backend._backends.common.state_composition import CompositionMethods
from he3_backend._backends.common.state_core import RHO, H, P, Q, S, T
from he3_backend._backends.protocol import OnDemand
from he3_backend._errors import InputError, UnavailableError
from he3_backend._properties.derivatives import partial_derivative, splined_density
from he3_backend._properties.snapshot import Snapshot
from he3_backend._properties.table import Property
from he3_backend._vocabulary.coolprop_constants import name_of_number
from he3_backend._vocabulary.keys import key_of_method
from he3_backend._vocabulary.names import DEFAULT_BACKEND

Reader = Callable[[], float]

_READ_AS_STORED = {"T": T, "P": P, "Q": Q, "Dmolar": RHO}
_CALORIC = {"Hmolar": H, "Hmass": H, "Smolar": S, "Smass": S}


def _names(keys: tuple[Any, ...]) -> tuple[str, ...]:
    return tuple(name_of_number(key) for key in keys)


class OwnState(BoundaryMethods, CompositionMethods):
    def __init__(self, selection: Selection) -> None:
        super().__init__(selection)
        self.readers = OnDemand(self._method_reader)
        self._readers_by_number: OnDemand[Any, Reader] = OnDemand(lambda key: self._reader(name_of_number(key)))

    def _method_reader(self, method: str) -> Reader:
        return partial(self.excess, method) if method.endswith("_excess") else self._reader(key_of_method(method))

    def _reader(self, name: str) -> Reader:
        """The short way for what inner loops read. Anything unusual goes the long way, which words the refusal."""
        results, output = self._results, parse_output(name)
        rule, long_way = output.rule, partial(self._value, output)
        if name in _READ_AS_STORED:
            return partial(results.__getitem__, _READ_AS_STORED[name])
        if name == "Dmass":
            return lambda: results[RHO] * self._molar_mass
        if rule is None:
            return long_way
        index, per_mass = _CALORIC.get(name), name.endswith("mass")

        def caloric() -> float:
            value = results[index]
            return long_way() if value != value else value / self._molar_mass if per_mass else value

        def transport() -> float:
            if results[Q] != -1:
                return long_way()
            value = self._fluid.transport(name, self._state, results[T], results[RHO])
            return value if value < math.inf else long_way()

        def computed() -> float:
            fluid = self._known_fluid
            if results[Q] != -1 or not fluid or fluid.only_outputs:
                return long_way()
            try:
                value = float(rule.formula(Snapshot(fluid, self._state, results.tolist())))
            except ArithmeticError:
                value = math.nan
            return value if math.isfinite(value) else long_way()

        return caloric if index else transport if name in ("viscosity", "conductivity") else computed

    def keyed_output(self, key: Any) -> float:
        return self._readers_by_number[key]()

    def trivial_keyed_output(self, key: Any) -> float:
        return self.get_fluid_constant(None, key)

    def get_fluid_constant(self, i: int | None, key: Any) -> float:
        output = parse_output(name_of_number(key))
        if output.rule is not None:
            raise InputError(f"{output.name} depends on the state; use keyed_output")
        return (self._fluid if i is None else self._component(i)).constant(output.name)

    def first_partial_deriv(self, of: Any, by: Any, constant: Any) -> float:
        return self._value(partial_output(_names((of, by, constant))))

    def second_partial_deriv(self, of: Any, by: Any, constant: Any, by2: Any, constant2: Any) -> float:
        return self._value(partial_output(_names((of, by, constant, by2, constant2))))

    def first_saturation_deriv(self, of: Any, by: Any) -> float:
        return self._value(saturation_output(_names((of, by))))

    def second_saturation_deriv(self, of: Any, by: Any, by2: Any) -> float:
        return self._value(saturation_output(_names((of, by, by2))))

    def first_two_phase_deriv(self, of: Any, by: Any, constant: Any) -> float:
        return self._value(two_phase_output(_names((of, by, constant))))

    def second_two_phase_deriv(self, of: Any, by: Any, constant: Any, by2: Any, constant2: Any) -> float:
        return self._value(two_phase_output(_names((of, by, constant, by2, constant2))))

    def first_two_phase_deriv_splined(self, of: Any, by: Any, constant: Any, Q_end: float) -> float:
        """Density's slope by h or p, smoothed from Q = 0 to Q_end. Density three times gives the smoothed density."""
        names = _names((of, by, constant))
        initials = "".join(name[0] for name in names)
        if initials not in ("DHP", "DPH", "DDD") or not set(names) <= {"P", "Dmass", "Dmolar", "Hmass", "Hmolar"}:
            raise InputError("The splined derivatives are those of density by enthalpy and by pressure")
        if not (0 <= self._results[Q] <= Q_end <= 1 and Q_end > 0):
            raise InputError(
                f"The quality, {self._results[Q]:g}, must lie between 0 and Q_end = {Q_end:g}, itself at most 1"
            )

        def formula(state: Any) -> float:
            near = splined_density(state, Q_end)
            return float(partial_derivative(near, names[:1] if initials == "DDD" else names))

        return self._value(Output("a splined derivative", Property(formula, formula), names))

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
