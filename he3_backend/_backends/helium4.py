"""`Helium4`: CoolProp's result from its lambda point up, and `LANDAU`'s below."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np

from he3_backend._backends.common.backend import OwnBackend, shaped
from he3_backend._backends.coolprop.backend import CoolPropBackend
from he3_backend._backends.coolprop.limits import LAMBDA_TEMPERATURE, LOWEST_COVERED_K, is_covered
from he3_backend._backends.coolprop.own_keys import with_own_keys
from he3_backend._backends.coolprop.state import CoolPropState
from he3_backend._backends.protocol import Cell, KeyedReaders, OnDemand, check_plain
from he3_backend._errors import He3Error, is_of_one_state
from he3_backend._models.layout import Floats
from he3_backend._vocabulary.coolprop_constants import key_names, native, pair_names
from he3_backend._vocabulary.keys import CONSTANTS, INPUTS, SUPERFLUID_KEYS, known_key, method_key
from he3_backend._vocabulary.names import HELIUM4

MODELS = ("CoolProp", "LANDAU")
_LOWEST_LIMITS = ("T_min", "P_min")
# CoolProp's enthalpy and entropy at the lambda point are too high, so values just under them belong to a LANDAU
# state just over it.
_WIDEST_STEP_K = 0.1
_Inputs = tuple[str, Any, str, Any]


def _bare(name: str) -> str | None:
    return known_key(name.partition("|")[0]) if isinstance(name, str) else None


def _given_temperature(name1: str, a: Any, name2: str, b: Any) -> Any:
    return a if _bare(name1) == "T" else b if _bare(name2) == "T" else None


class JoinedHelium4(CoolPropBackend):
    def __init__(self, backend: str, fluids: str, prefix: str, landau: Callable[[], OwnBackend]) -> None:
        super().__init__(backend, fluids, prefix, HELIUM4)
        self._make_landau = landau

    @cached_property
    def _landau(self) -> OwnBackend:
        return self._make_landau()

    def is_cold(self, name1: str, a: Any, name2: str, b: Any) -> Any:
        """For each state, whether it is LANDAU's."""
        if (T := _given_temperature(name1, a, name2, b)) is not None:
            return np.ravel(T) < LOWEST_COVERED_K
        a, b = np.ravel(a).astype(float), np.ravel(b).astype(float)
        if _bare(name1) not in INPUTS or _bare(name2) not in INPUTS:
            return np.zeros(len(a), bool)
        found = np.reshape(
            _or_failed(native().PropsSI, len(a), ["T", "P", "Q", "Dmolar"], name1, a, name2, b, self._text), (-1, 4)
        )
        cold, failed = ~is_covered(*found.T), ~np.isfinite(found[:, 0])
        if failed.any():
            T = _or_failed(self._landau.table, failed.sum(), ["T"] * 4, name1, a[failed], name2, b[failed])[:, 0]
            cold[failed] = T < LAMBDA_TEMPERATURE + _WIDEST_STEP_K
        return cold

    def _joined(self, keys: list[str], inputs: _Inputs, warm: Callable[..., Any], cold: Callable[..., Any]) -> Floats:
        """A row for each state. `warm` and `cold` take keys and inputs, and raise if every state fails."""
        name1, a, name2, b = inputs
        a, b, errors = np.ravel(a).astype(float), np.ravel(b).astype(float), []
        ours = self.is_cold(name1, a, name2, b)[:, None] | np.array([_is_landaus(key) for key in keys])
        ours &= np.array([known_key(key) not in CONSTANTS or _is_landaus(key) for key in keys])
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

    def props(self, output: Any, name1: str, a: Any, name2: str, b: Any) -> Any:
        def warm(keys: Any, name1: str, a: Any, name2: str, b: Any) -> Any:
            return with_own_keys(keys, name1, a, name2, b, self._text)

        if isinstance(output, str) and isinstance(a, float):
            is_ours = _is_landaus(output) or (
                known_key(output) not in CONSTANTS and self.is_cold(name1, a, name2, b)[0]
            )
            return (self._landau.props if is_ours else warm)(output, name1, a, name2, b)
        keys = [output] if isinstance(output, str) else list(output)
        return shaped(self._joined(keys, (name1, a, name2, b), warm, self._landau.props))

    def table(self, outputs: Sequence[str], name1: str, a: Floats, name2: str, b: Floats) -> Floats:
        return self._joined(list(outputs), (name1, a, name2, b), super().table, self._landau.table)

    def cells(self, outputs: Sequence[str], name1: str, a: float, name2: str, b: float) -> list[Cell]:
        if self.is_cold(name1, a, name2, b)[0]:
            return self._landau.cells(outputs, name1, a, name2, b)
        cells = super().cells(outputs, name1, a, name2, b)
        for k in (k for k, key in enumerate(outputs) if _is_landaus(key)):
            try:
                cells[k] = self._landau.props(outputs[k], name1, a, name2, b)
            except He3Error as error:
                cells[k] = error
        return cells

    def model_at(self, name1: str, a: float, name2: str, b: float) -> str:
        return MODELS[int(self.is_cold(name1, a, name2, b)[0])]

    def rows(
        self, outputs: Sequence[str], name1: str, a: Any, name2: str, b: Any, fractions: Sequence[float]
    ) -> list[list[float]]:
        try:
            return list(np.reshape(self.props(list(outputs), name1, a, name2, b), (-1, len(outputs))).tolist())
        except ValueError:
            return []

    def phase_name(self, name1: str, a: float, name2: str, b: float) -> str:
        if self.is_cold(name1, a, name2, b)[0]:
            return self._landau.phase_name(name1, a, name2, b)
        return super().phase_name(name1, a, name2, b)

    def constant(self, key: str) -> float:
        return self._landau.constant(key) if _is_landaus(key) else super().constant(key)

    def new_state(self) -> "JoinedState":
        return JoinedState(native().AbstractState(self._backend, self._fluids), self._backend, self._landau.new_state())


def _is_landaus(key: Any) -> bool:
    """At any temperature."""
    return known_key(key) in SUPERFLUID_KEYS + _LOWEST_LIMITS


def _or_failed(function: Callable[..., Any], count: int, *arguments: Any) -> Any:
    try:
        return function(*arguments)
    except ValueError:
        return np.full((count, 4), np.inf)


class JoinedState(CoolPropState):
    """Both states, of which the last update chose one."""

    _OF_THE_STATE = frozenset(
        {"phase", "first_two_phase_deriv_splined", "fugacity", "fugacity_coefficient", "chemical_potential"}
        | {
            "fugacities",
            "fugacity_coefficients",
            "chemical_potentials",
            "mole_fractions_liquid",
            "mole_fractions_vapor",
        }
        | {"mole_fractions_liquid_double", "mole_fractions_vapor_double"}
    )

    def __init__(self, state: Any, backend: str, landau: Any) -> None:
        super().__init__(state, backend, is_helium4=False)
        self._landau, self._is_cold, warm = landau, False, self.keyed
        self.keyed = KeyedReaders(
            *(
                OnDemand(partial(self._either, getattr(warm, kind), getattr(landau.keyed, kind)))
                for kind in KeyedReaders.__slots__
            )
        )
        self.readers = OnDemand(partial(self._either, self.readers, landau.readers))

    def _either(self, warm: Any, cold: Any, key: Any) -> Callable[[], float]:
        name = key_names().get(key) or (isinstance(key, str) and method_key(key))
        if name in SUPERFLUID_KEYS:
            return partial(self._from_landau, cold, key)
        if name in CONSTANTS:
            return cold[key] if name in _LOWEST_LIMITS else warm[key]
        return lambda: (cold if self._is_cold else warm)[key]()

    def _from_landau(self, readers: Any, key: Any) -> float:
        """An output that CoolProp lacks, at CoolProp's state if that is the one in force."""
        if not self._is_cold and (state := self._native).T() > 0:
            saturated = 0 <= state.Q() <= 1
            pair, value = (native().QT_INPUTS, state.Q()) if saturated else (native().DmolarT_INPUTS, state.rhomolar())
            self._landau.update_nogil(pair, value, state.T())
        return float(readers[key]())

    def _update(self, method: Callable[..., None], pair: Any, a: float, b: float, *guesses: Any) -> None:
        check_plain(a, b)
        first, second = pair_names(pair)
        T, state, failure = _given_temperature(first, a, second, b), self._native, None
        if T is None or not T < LOWEST_COVERED_K:
            try:
                method(pair, a, b, *guesses)
                if T is not None or is_covered(state.T(), state.p(), state.Q(), state.rhomolar()):
                    self._is_cold, self._last_update = False, (pair, a, b, self._imposed)
                    return
            except ValueError as error:
                if T is not None:
                    raise
                failure = error
        try:
            self._landau.update_with_guesses(pair, a, b, *(guesses or [None]))
        except ValueError:
            if failure is None:
                self._recover()
                raise
        else:
            if failure is None or self._landau.readers["T"]() < LAMBDA_TEMPERATURE + _WIDEST_STEP_K:
                self._is_cold, self._last_update = True, (pair, a, b, self._imposed)
                return
            self._recover()
        raise failure

    def _recover(self) -> None:
        """After a refused update that one of the two states took."""
        if self._last_update:
            (self._landau.update_nogil if self._is_cold else self._native.update)(*self._last_update[:3])
        else:
            self.clear()

    def __getattr__(self, method: str) -> Any:
        if method in self._OF_THE_STATE and self._is_cold:
            return getattr(self._landau, method)
        return super().__getattr__(method)

    def coolprop_only(self, method: str, *arguments: Any) -> Any:
        return (self._landau.coolprop_only if self._is_cold else super().coolprop_only)(method, *arguments)

    def clear(self) -> bool:
        self._is_cold, self._last_update = False, None
        return bool(self._landau.clear() & self._native.clear())

    def specify_phase(self, phase: Any) -> None:
        super().specify_phase(phase)
        self._landau.specify_phase(phase)

    def unspecify_phase(self) -> None:
        super().unspecify_phase()
        self._landau.unspecify_phase()

    def trivial_keyed_output(self, key: Any) -> float:
        return (self._landau if key_names().get(key) in _LOWEST_LIMITS else self._native).trivial_keyed_output(key)

    def get_fluid_constant(self, i: int, key: Any) -> float:
        return (self._landau if key_names().get(key) in _LOWEST_LIMITS else self._native).get_fluid_constant(i, key)

    def _from_either(self, method: str, key: Any, given: Any, value: float, *arguments: Any) -> float:
        """For a curve: CoolProp's, where its temperature is one that CoolProp covers."""
        iT, call = native().iT, getattr(self._native, method)
        try:
            T = value if given == iT else call(iT, *arguments, given, value)
        except ValueError:
            T = 0.0
        if T >= LOWEST_COVERED_K or key_names().get(key) in ("T_max", "P_max"):
            return float(call(key, *arguments, given, value))
        return float(getattr(self._landau, method)(key, *arguments, given, value))

    def melting_line(self, key: Any, given: Any, value: float) -> float:
        return self._from_either("melting_line", key, given, value)

    def saturation_ancillary(self, key: Any, Q: int, given: Any, value: float) -> float:
        if given == native().iP and value < self._native.p_triple():
            return float(self._landau.saturation_ancillary(key, Q, given, value))
        return self._from_either("saturation_ancillary", key, given, value, Q)
