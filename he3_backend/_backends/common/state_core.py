"""The core of a state of our own fluids: its model, its updates and its stored result."""

import math
from array import array
from collections.abc import Callable
from typing import Any

from he3_backend._backends.common.failures import flash_error
from he3_backend._backends.common.fluid import Fluid, Selection
from he3_backend._backends.common.guesses import settle_by_guesses
from he3_backend._backends.common.stored import restore, saved_result
from he3_backend._backends.protocol import OnDemand
from he3_backend._backends.zeros import Shift, Shifts
from he3_backend._errors import InputError, UnavailableError
from he3_backend._models.layout import RESULT, new_state, place_of
from he3_backend._solvers.shared.codes import NOT_IMPOSED, UNKNOWN_PHASE
from he3_backend._vocabulary.coolprop_constants import native, pair_names, phase_constants
from he3_backend._vocabulary.keys import PHASE_NAMES

_VERSION_1_LABELS = {"reference": "Helium3", "huang": "HUANG::Helium3", "helium4": "Helium4"}
_PHASE = place_of("phase")


def _no_result() -> Any:
    """CoolProp reports -inf for T, p, density and Q before the first update."""
    values = array("d", [math.nan] * (RESULT.itemsize // 8) + [0.0] * (2 * RESULT.itemsize // 8))
    for field in ("T", "p", "rho", "rho_mass", "Q"):
        values[place_of(field)] = -math.inf
    for field, value in (("phase", UNKNOWN_PHASE), ("has_jet", 1), ("h_mass", 0), ("s_mass", 0)):
        values[place_of(field)] = value
    return values


_NO_RESULT = _no_result()


class StateCore:
    def __init__(self, selection: Selection, shifts: Shifts) -> None:
        self._shifts, self._state, self._selection = shifts, new_state(), selection
        self._bound: list[OnDemand[Any, Any]] = []
        self.flashes: dict[Any, Callable[[float, float], int]] = {}
        self._build(selection)
        self.stored = self._model.view
        self._select(selection)

    def _on_demand(self, make: Callable[[Any], Any]) -> OnDemand[Any, Any]:
        """For functions that are bound to the fluid, and must go when it does."""
        self._bound.append(OnDemand(make))
        return self._bound[-1]

    def _build(self, selection: Selection) -> None:
        x = selection.entry.first_fraction if selection.fractions is None else selection.first_fraction
        self._model = selection.build(selection.entry, x, self._shifts, self._state)
        for functions in (self.flashes, *self._bound):
            functions.clear()

    def _select(self, selection: Selection) -> None:
        """Take on a composition, and forget the result that belonged to the last."""
        if selection is not self._selection and not self._model.set_composition(selection.first_fraction):
            self._build(selection)
        self._selection = selection
        self._envelope: Any = None
        self.clear()

    def clear(self) -> bool:
        self.stored[: len(_NO_RESULT)] = _NO_RESULT
        return True

    @property
    def _fluid(self) -> Fluid:
        """Refuses while a mixture has no composition; `_model` does not."""
        return self._model if self._selection.fractions else self._selection.fluid(self._shifts)

    def _in_order(self, first_fraction: float) -> list[float]:
        """In the order in which the user named the components."""
        others = self._selection.entry.components[1:]
        return [1 - first_fraction if name in others else first_fraction for name in self._selection.components]

    def flash_for(self, pair: Any) -> Callable[[float, float], int]:
        if pair not in self.flashes:
            self.flashes[pair] = self._fluid.flasher(self._fluid.pair(*pair_names(pair)))
        return self.flashes[pair]

    def refusal(self, status: int, pair: Any, a: float, b: float) -> ValueError:
        first, second = pair_names(pair)
        return flash_error(self._fluid, status, (first, a), (second, b))

    def update_nogil(self, pair: Any, a: float, b: float) -> None:
        if status := self.flash_for(pair)(a, b):
            raise self.refusal(status, pair, a, b)

    def update_with_guesses(self, pair: Any, a: float, b: float, guesses: Any) -> None:
        status = self.flash_for(pair)(a, b)
        if settle_by_guesses(self._model, status, guesses, self._in_order(1.0).index(1.0)):
            raise self.refusal(status, pair, a, b)

    def update_QT_pure_superanc(self, Q: float, T: float) -> None:
        self.update_nogil(native().QT_INPUTS, Q, T)

    def coolprop_only(self, method: str, *_: Any) -> Any:
        raise UnavailableError(f"{method} is not available for {'&'.join(self._selection.components)}")

    def specify_phase(self, phase: Any) -> None:
        if phase not in phase_constants():
            raise InputError(f"Unknown phase {phase!r}")
        self._state["imposed_phase"] = phase_constants().index(phase)

    def unspecify_phase(self) -> None:
        self._state["imposed_phase"] = NOT_IMPOSED

    def phase(self) -> Any:
        return phase_constants()[int(self.stored[_PHASE])]

    def saved(self) -> dict[str, Any]:
        return {
            "version": 2,
            "fractions": self._selection.fractions,
            "shifts": {label: tuple(shift) for label, shift in self._shifts},
            "results": saved_result(self._model),
            "imposed": PHASE_NAMES[int(self._state[0].imposed_phase)],
        }

    def resume(self, saved: dict[str, Any]) -> None:
        labels = _VERSION_1_LABELS if saved["version"] == 1 else {}
        shifts = saved["shifts"].items()
        self._shifts = frozenset((labels.get(name, name), Shift(*shift)) for name, shift in shifts if any(shift))
        self._selection = self._selection._replace(fractions=saved["fractions"])
        self._build(self._selection)
        self._state["imposed_phase"] = PHASE_NAMES.index(saved["imposed"])
        restore(self._model, saved["results"])
