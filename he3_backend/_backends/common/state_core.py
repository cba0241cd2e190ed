"""The core of a state of our own fluids: its model, its updates and its stored result."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from he3_backend._backends.common.failures import flash_error
from he3_backend._backends.common.fluid import Fluid, Selection, result_view
from he3_backend._backends.common.outputs import Output, scalar_value
from he3_backend._backends.common.stored import up_to_date
from he3_backend._backends.protocol import OnDemand
from he3_backend._backends.zeros import Shift, current_shifts
from he3_backend._errors import InputError, UnavailableError
from he3_backend._models.layout import RESULT_FIELDS, new_state
from he3_backend._properties.snapshot import Snapshot
from he3_backend._solvers.shared.codes import NOT_IMPOSED, UNKNOWN_PHASE
from he3_backend._vocabulary.coolprop_constants import native, pair_names, phase_constants
from he3_backend._vocabulary.keys import PHASE_NAMES

T, P, RHO, H, S, Q, PHASE, SPREAD = range(len(RESULT_FIELDS))
# CoolProp reports -inf for T, p, density and Q before the first update.
_NO_RESULT = (-math.inf, -math.inf, -math.inf, math.nan, math.nan, -math.inf, float(UNKNOWN_PHASE), 0.0)


_VERSION_1_LABELS = {"reference": "Helium3", "huang": "HUANG::Helium3", "helium4": "Helium4"}


class StateCore:
    def __init__(self, selection: Selection) -> None:
        self._shifts, self._state = current_shifts(), new_state()
        self._results = result_view(self._state)
        self.flashes = OnDemand(self._flash_for)
        self._select(selection)

    def _select(self, selection: Selection) -> None:
        """Take on a composition, and forget the result that belonged to the last."""
        fluid = None if selection.fractions is None else selection.fluid(self._shifts)
        self._selection, self._known_fluid = selection, fluid
        self._envelope: Any = None
        self._molar_mass = fluid.molar_mass if fluid else math.nan
        self.flashes.clear()
        self.clear()

    def clear(self) -> bool:
        for i, value in enumerate(_NO_RESULT):
            self._results[i] = value
        return True

    @property
    def _fluid(self) -> Fluid:
        return self._known_fluid or self._selection.fluid(self._shifts)

    def _in_order(self, first_fraction: float) -> list[float]:
        """In the order in which the user named the components."""
        others = self._selection.entry.components[1:]
        return [1 - first_fraction if name in others else first_fraction for name in self._selection.components]

    def _flash_for(self, pair: Any) -> Callable[[float, float], int]:
        fluid = self._fluid
        code = fluid.pair(*pair_names(pair))
        return partial(fluid.flasher(), fluid.model, self._state, code)

    def refusal(self, status: int, pair: Any, a: float, b: float) -> ValueError:
        first, second = pair_names(pair)
        return flash_error(self._fluid, self._state, status, (first, a), (second, b))

    def update_nogil(self, pair: Any, a: float, b: float) -> None:
        if status := self.flashes[pair](a, b):
            raise self.refusal(status, pair, a, b)

    def update_with_guesses(self, pair: Any, a: float, b: float, guesses: Any) -> None:
        self.update_nogil(pair, a, b)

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
        return phase_constants()[int(self._results[PHASE])]

    def _snapshot(self) -> Snapshot:
        results = self._results.tolist()
        if results[T] < 0:
            raise InputError("The state has no value yet: call update first")
        return Snapshot(self._fluid, self._state, results)

    def _value(self, output: Output) -> float:
        if output.rule is None:
            return self._fluid.constant(output.name)
        return scalar_value(output, self._fluid, self._snapshot())

    def _phases(self, purpose: str) -> tuple[Any, Any]:
        """The liquid's and the vapour's snapshots."""
        state = self._snapshot()
        if state.Q < 0:
            raise UnavailableError(
                f"{purpose} needs a saturated or two-phase state; "
                f"at T = {state.T:.6g} K, P = {state.p:.6g} Pa there is one phase"
            )
        return self._fluid.phases(state)

    def saved(self) -> dict[str, Any]:
        results = dict(zip(RESULT_FIELDS, self._results.tolist(), strict=True))
        return {
            "version": 2,
            "fractions": self._selection.fractions,
            "shifts": {label: tuple(shift) for label, shift in self._shifts},
            "results": {**results, "phase": PHASE_NAMES[int(results["phase"])]},
            "imposed": PHASE_NAMES[int(self._state[0].imposed_phase)],
        }

    def resume(self, saved: dict[str, Any]) -> None:
        labels = _VERSION_1_LABELS if saved["version"] == 1 else {}
        shifts = saved["shifts"].items()
        self._shifts = frozenset((labels.get(name, name), Shift(*shift)) for name, shift in shifts if any(shift))
        self._select(self._selection._replace(fractions=saved["fractions"]))
        results = {**saved["results"], "phase": PHASE_NAMES.index(saved["results"]["phase"])}
        imposed = self._state["imposed_phase"] = PHASE_NAMES.index(saved["imposed"])
        if self._known_fluid:
            results = up_to_date(self._known_fluid, results, imposed)
        for field in RESULT_FIELDS:
            self._state[field] = results[field]
