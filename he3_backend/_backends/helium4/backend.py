"""`PropsSI` and its relatives for `Helium4`."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from he3_backend._backends.coolprop.backend import CoolPropBackend
from he3_backend._backends.coolprop.own_keys import with_own_keys
from he3_backend._backends.coolprop.zeros import helium4_shift
from he3_backend._backends.helium4 import handover
from he3_backend._backends.helium4.handover import is_always_landaus
from he3_backend._backends.helium4.state import JoinedState
from he3_backend._backends.own.backend import OwnBackend, shaped
from he3_backend._backends.protocol import Cell
from he3_backend._backends.zeros import NO_SHIFTS, Shifts
from he3_backend._errors import He3Error, is_of_one_state
from he3_backend._kernel.records.model import Floats
from he3_backend._vocabulary.coolprop_constants import native
from he3_backend._vocabulary.keys import CONSTANTS, depends_on_zeros, known_key
from he3_backend._vocabulary.names import HELIUM4

_Inputs = tuple[str, Any, str, Any]
_SAME_TEMPERATURE = 1e-6
_WARMEST_TWIN_K = 5.2  # no warmer state has the same inputs as one below 3 K


def _coolprops_shifts() -> Shifts:
    shift = helium4_shift()
    return frozenset({(HELIUM4, shift)}) if any(shift) else NO_SHIFTS


def _or_failed(function: Callable[..., Any], keys: list[str], inputs: _Inputs, *fluid: str) -> Floats:
    """A column of states for each key, with inf where there is none."""
    try:
        return np.reshape(function(keys, *inputs, *fluid), (-1, len(keys))).T
    except ValueError:
        return np.full((len(keys), len(inputs[1])), np.inf)


class _Call(NamedTuple):
    """What the names alone say of a call on one state."""

    needs_zeros: bool  # an input is an enthalpy, an entropy or an energy
    has_one_root: bool  # such an input goes with the pressure, or there is none
    is_coolprops_output: bool
    warmest_of_landaus: float  # 0 for a constant, which no state decides


@lru_cache(maxsize=1024)
def _call(output: str, name1: str, name2: str) -> _Call:
    needs_zeros, is_constant = depends_on_zeros(name1) or depends_on_zeros(name2), known_key(output) in CONSTANTS
    return _Call(
        needs_zeros=needs_zeros,
        has_one_root=not needs_zeros or bool(handover.given("P", name1, True, name2, True)),
        is_coolprops_output=not (is_constant or is_always_landaus(output)),
        warmest_of_landaus=0.0 if is_constant else handover.limit_for(name1, name2),
    )


def _or_nan(calls: Any, output: str, inputs: _Inputs) -> float:
    """From a backend's `scalar_calls`."""
    name1, a, name2, b = inputs
    try:
        return calls[output, name1, name2](a, b)
    except ValueError:
        return math.nan


class JoinedHelium4(CoolPropBackend):
    def __init__(self, backend: str, fluids: str, prefix: str, landau: Callable[[], OwnBackend]) -> None:
        super().__init__(backend, fluids, prefix, HELIUM4)
        self._make_landau = landau

    @cached_property
    def _unshifted_landau(self) -> OwnBackend:
        return self._make_landau().on_zeros(lambda: NO_SHIFTS)

    @cached_property
    def _shifted_landau(self) -> OwnBackend:
        return self._make_landau().on_zeros(_coolprops_shifts)

    def _landau(self, *names: Any) -> OwnBackend:
        """On CoolProp's zeros, whoever set them. Asking for those is slow, so only names that need it do."""
        return self._shifted_landau if any(map(depends_on_zeros, names)) else self._unshifted_landau

    def _coolprop_has(self, name1: str, a: Floats, name2: str, b: Floats) -> tuple[Any, Floats]:
        """Whether it has each state, and at what temperature."""
        found = _or_failed(native().PropsSI, ["T", "P", "Q", "Dmolar"], (name1, a, name2, b), self._text)
        return handover.is_coolprops(*found), found[0]

    def _has_cold_twin(self, name1: str, a: float, name2: str, b: float) -> bool:
        try:
            self._landau(name1, name2).phase_name(name1, a, name2, b)
        except ValueError as error:
            return handover.names_a_cold_state(error)
        return False

    def is_landaus(self, name1: str, a: Any, name2: str, b: Any) -> Any:
        """For each state, whether LANDAU answers or refuses, as opposed to CoolProp."""
        a, b = np.ravel(a).astype(float), np.ravel(b).astype(float)
        T, p = (handover.given(key, name1, a, name2, b) for key in ("T", "P"))
        beyond = handover.is_beyond_landau(T, p)
        if T is not None:
            ours, refused = T < handover.HANDOVER_K, np.zeros(len(a), bool)
            if p is not None:
                doubtful = handover.coolprop_may_refuse(T, p)
            else:
                doubtful = ~beyond & any(map(depends_on_zeros, (name1, name2)))
        else:
            T, p = _or_failed(self._landau(name1, name2).table, ["T", "P"], (name1, a, name2, b))
            ours, refused = T < handover.SOLVED_HANDOVER_K, ~np.isfinite(T) & np.logical_not(beyond)
            doubtful = refused | handover.coolprop_may_refuse(T, p)
        if len(rows := np.flatnonzero(doubtful & ~ours)):
            has, T = self._coolprop_has(name1, a[rows], name2, b[rows])
            ours[rows] = ~has
            for i in rows[has & refused[rows] & (T < _WARMEST_TWIN_K)]:
                ours[i] = self._has_cold_twin(name1, a[i], name2, b[i])
        return ours

    def _joined(self, keys: list[str], inputs: _Inputs, warm: Callable[..., Any], cold: Callable[..., Any]) -> Floats:
        """A row for each state. `warm` and `cold` take keys and inputs, and raise if every state fails."""
        name1, a, name2, b = inputs
        a, b, errors = np.ravel(a).astype(float), np.ravel(b).astype(float), []
        ours = self.is_landaus(name1, a, name2, b)[:, None] | np.array([is_always_landaus(key) for key in keys])
        ours &= np.array([known_key(key) not in CONSTANTS or is_always_landaus(key) for key in keys])
        table = np.full(ours.shape, np.inf)
        for chosen, source in ((ours, cold), (~ours, warm)):
            rows, columns = np.flatnonzero(chosen.any(axis=1)), np.flatnonzero(chosen.any(axis=0))
            try:
                if len(rows):
                    values = source([keys[k] for k in columns], name1, a[rows], name2, b[rows])
                    part = np.ix_(rows, columns)
                    table[part] = np.where(chosen[part], np.reshape(values, (len(rows), -1)), table[part])
            except ValueError as error:
                if not is_of_one_state(error):
                    raise
                errors.append(error)
        if errors and not np.isfinite(table).any():
            raise errors[0]
        return table

    def _coolprops_if_at(self, T: float, output: str, inputs: _Inputs) -> float:
        """NaN unless CoolProp finds that temperature too, as on other zeros than its default it does not."""
        try:
            value, coolprops_T = np.ravel(with_own_keys([output, "T"], *inputs, self._text)).tolist()
        except ValueError:
            return math.nan
        return value if abs(coolprops_T / T - 1) < _SAME_TEMPERATURE else math.nan

    def _by_short_way(self, landau: OwnBackend, output: str, inputs: _Inputs) -> float:
        """For one state that is plainly CoolProp's, or plainly LANDAU's. NaN if in doubt, or if it is refused.

        The temperature is first found on the default zeros, since asking CoolProp for those in force is slow.
        """
        call, unshifted = _call(output, inputs[0], inputs[2]), self._unshifted_landau.scalar_calls()
        T = _or_nan(unshifted, "T", inputs) if call.has_one_root else math.nan
        may_be_coolprops = T > handover.HANDOVER_K and call.is_coolprops_output
        p = _or_nan(unshifted, "P", inputs) if may_be_coolprops else math.nan
        if not (math.isnan(p) or handover.coolprop_may_refuse(T, p)):
            if not call.needs_zeros:
                return with_own_keys(output, *inputs, self._text)
            if math.isfinite(value := self._coolprops_if_at(T, output, inputs)):
                return value
        calls = landau.scalar_calls()
        T = _or_nan(calls, "T", inputs) if call.needs_zeros else T
        return _or_nan(calls, output, inputs) if T < call.warmest_of_landaus else math.nan

    def props(self, output: Any, name1: str, a: Any, name2: str, b: Any) -> Any:
        def warm(keys: Any, name1: str, a: Any, name2: str, b: Any) -> Any:
            return with_own_keys(keys, name1, a, name2, b, self._text)

        keys = [output] if isinstance(output, str) else list(output)
        landau = self._landau(name1, name2, *keys)
        cold = landau.props
        if isinstance(output, str) and isinstance(a, float):
            if not math.isnan(value := self._by_short_way(landau, output, (name1, a, name2, b))):
                return value
            is_ours = is_always_landaus(output) or (
                known_key(output) not in CONSTANTS and self.is_landaus(name1, a, name2, b)[0]
            )
            return (cold if is_ours else warm)(output, name1, a, name2, b)
        return shaped(self._joined(keys, (name1, a, name2, b), warm, cold))

    def table(self, outputs: Sequence[str], name1: str, a: Floats, name2: str, b: Floats) -> Floats:
        return self._joined(
            list(outputs), (name1, a, name2, b), super().table, self._landau(name1, name2, *outputs).table
        )

    def cells(self, outputs: Sequence[str], name1: str, a: float, name2: str, b: float) -> list[Cell]:
        if self.is_landaus(name1, a, name2, b)[0]:
            return self._landau(name1, name2, *outputs).cells(outputs, name1, a, name2, b)
        cells = super().cells(outputs, name1, a, name2, b)
        for k in (k for k, key in enumerate(outputs) if is_always_landaus(key)):
            try:
                cells[k] = self._landau(name1, name2).props(outputs[k], name1, a, name2, b)
            except He3Error as error:
                cells[k] = error
        return cells

    def model_at(self, name1: str, a: float, name2: str, b: float) -> str:
        return handover.MODELS[int(self.is_landaus(name1, a, name2, b)[0])]

    def rows(
        self, outputs: Sequence[str], name1: str, a: Any, name2: str, b: Any, fractions: Sequence[float]
    ) -> list[list[float]]:
        try:
            return list(np.reshape(self.props(list(outputs), name1, a, name2, b), (-1, len(outputs))).tolist())
        except ValueError:
            return []

    def phase_name(self, name1: str, a: float, name2: str, b: float) -> str:
        if self.is_landaus(name1, a, name2, b)[0]:
            return self._landau(name1, name2).phase_name(name1, a, name2, b)
        return super().phase_name(name1, a, name2, b)

    def constant(self, key: str) -> float:
        return self._landau().constant(key) if is_always_landaus(key) else super().constant(key)

    def set_reference_state(self, *reference: Any) -> None:
        self._make_landau().set_reference_state(*reference)

    def new_state(self) -> JoinedState:
        warm = native().AbstractState(self._backend, self._fluids)
        return JoinedState(warm, self._backend, self._shifted_landau.new_state(), self.table)
