"""A state of `Helium4`: one of CoolProp's and one of LANDAU's, of which the last update chose one."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from types import SimpleNamespace
from typing import Any

from he3_backend._backends.buffers import fill_buffers
from he3_backend._backends.coolprop.limits import LAMBDA_TEMPERATURE
from he3_backend._backends.coolprop.state import CoolPropState
from he3_backend._backends.entries import model_entry
from he3_backend._backends.helium4 import handover
from he3_backend._backends.helium4.handover import LOWEST_LIMITS
from he3_backend._backends.protocol import KeyedReaders, OnDemand, check_plain
from he3_backend._errors import He3Error
from he3_backend._kernel.records.state import place_of
from he3_backend._vocabulary.coolprop_constants import key_names, native, pair_names
from he3_backend._vocabulary.keys import CONSTANTS, SUPERFLUID_KEYS, method_key, pair_letters
from he3_backend._vocabulary.names import HELIUM4, LANDAU_BACKEND

_OF_THE_STATE = frozenset(
    {"phase", "first_two_phase_deriv_splined", "fugacity", "fugacity_coefficient", "chemical_potential"}
    | {"fugacities", "fugacity_coefficients", "chemical_potentials", "mole_fractions_liquid", "mole_fractions_vapor"}
    | {"mole_fractions_liquid_double", "mole_fractions_vapor_double"}
)
_OF_THE_MELTING_LINE = ("melting_line", "melting_temperatures")
# Of the methods that only CoolProp has, those that read the state
_READS_THE_STATE = (
    "d4alphar",
    "viscosity_contributions",
    "conductivity_contributions",
    "conformal",
    "criticality",
    "set_T",
)
_TEMPERATURE = place_of("T")
_SAME_PLACE = 0.01  # relative, in temperature and density


class JoinedState(CoolPropState):
    def __init__(self, state: Any, backend: str, landau: Any, table_of: Callable[..., Any]) -> None:
        super().__init__(state, backend, is_helium4=False)
        self.fast_evaluate = partial(fill_buffers, table_of)
        self._landau, self._is_cold, warm = landau, False, self.keyed
        self._expected: Any = None  # where a stored state lay, while it is being opened
        self.keyed = KeyedReaders(
            *(
                OnDemand(partial(self._either, getattr(warm, kind), getattr(landau.keyed, kind)))
                for kind in KeyedReaders.__slots__
            )
        )
        self.readers = OnDemand(partial(self._either, self.readers, landau.readers))

    def flash_for(self, pair: Any) -> Callable[[float, float], None]:
        """With a short way for a state that LANDAU has below the handover, or refuses there."""
        in_full, names = partial(self._update, self._native.update, pair), pair_names(pair)
        if pair_letters(*names) not in model_entry(LANDAU_BACKEND, HELIUM4).pairs:
            return self.flashes.setdefault(pair, in_full)
        landau, limit = self._landau, handover.limit_for(*names)
        stored, T_is_first, T_is_second = landau.stored, names[0] == "T", names[1] == "T"

        def flash(a: float, b: float) -> None:
            check_plain(a, b)
            is_warm = (T_is_first and a >= limit) or (T_is_second and b >= limit)
            if is_warm or self._expected:
                return in_full(a, b)
            if status := landau.flash_for(pair)(a, b):
                refusal = landau.refusal(status, pair, a, b)
                if handover.is_final_refusal(refusal, T_is_first or T_is_second):
                    raise refusal
            if status or stored[_TEMPERATURE] >= limit:
                return in_full(a, b)
            self._is_cold, self._last_update = True, (pair, a, b, self._imposed)

        return self.flashes.setdefault(pair, flash)

    def _either(self, warm: Any, cold: Any, key: Any) -> Callable[[], float]:
        name = key_names().get(key) or (isinstance(key, str) and method_key(key))
        if name in SUPERFLUID_KEYS:
            return partial(self._from_landau, cold, key)
        if name in CONSTANTS:
            return cold[key] if name in LOWEST_LIMITS else warm[key]
        return lambda: (cold if self._is_cold else warm)[key]()

    def _from_landau(self, readers: Any, key: Any) -> float:
        """An output that CoolProp lacks, at CoolProp's state if that is the one in force."""
        if not self._is_cold and (state := self._native).T() > 0:
            saturated = 0 <= state.Q() <= 1
            pair, value = (native().QT_INPUTS, state.Q()) if saturated else (native().DmolarT_INPUTS, state.rhomolar())
            self._landau.update_nogil(pair, value, state.T())
        return float(readers[key]())

    def _try_landau(self, pair: Any, a: float, b: float, guesses: Any = None) -> ValueError | None:
        try:
            self._landau.update_with_guesses(pair, a, b, guesses or self._expected)
        except ValueError as error:
            return error
        return None

    def _landau_or_coolprop(self, coolprop: Callable[[], None], pair: Any, a: float, b: float, *guesses: Any) -> bool:
        """Update at least one of the two, and return whether LANDAU's is the one in force."""
        first, second = pair_names(pair)
        T, p = (handover.given(key, first, a, second, b) for key in ("T", "P"))
        state, is_warm = self._native, T is not None and not T < handover.HANDOVER_K
        refusal = None if is_warm else self._try_landau(pair, a, b, *guesses)
        if not is_warm and not refusal and (T is not None or self._landau.readers["T"]() < handover.SOLVED_HANDOVER_K):
            return True
        if refusal and handover.is_final_refusal(refusal, T is not None):
            raise refusal
        try:
            coolprop()
            if is_warm or handover.is_coolprops(state.T(), state.p(), state.Q(), state.rhomolar()):
                return False
        except ValueError:
            if handover.is_beyond_landau(T, p):
                raise
        if refusal := self._try_landau(pair, a, b, *guesses) if is_warm else refusal:
            raise refusal
        return True

    def _update(self, method: Callable[..., None], pair: Any, a: float, b: float, *guesses: Any) -> None:
        check_plain(a, b)
        try:
            self._is_cold = self._landau_or_coolprop(partial(method, pair, a, b, *guesses), pair, a, b, *guesses)
        except ValueError:
            self._recover()
            raise
        self._last_update = pair, a, b, self._imposed

    def _recover(self) -> None:
        """A refused update leaves LANDAU's state as it was, and CoolProp's half written."""
        if not self._last_update:
            self.clear()
        elif not self._is_cold:
            with suppress(ValueError):  # another phase may have been imposed since
                self._native.update(*self._last_update[:3])

    def __getattr__(self, method: str) -> Any:
        if method in _OF_THE_MELTING_LINE or (method in _OF_THE_STATE and self._is_cold):
            return getattr(self._landau, method)
        return super().__getattr__(method)

    def coolprop_only(self, method: str, *arguments: Any) -> Any:
        if self._is_cold and method.startswith(_READS_THE_STATE):
            T, rho, Q = (self._landau.readers[name]() for name in ("T", "rhomolar", "Q"))
            # Only the gas, and all from 3 K, is CoolProp's equation.
            is_gas = T >= LAMBDA_TEMPERATURE and rho < self._native.rhomolar_critical() and not 0 <= Q < 1
            if method == "set_T" or not (is_gas or T >= handover.HANDOVER_K):
                return self._landau.coolprop_only(method, *arguments)
            self._native.update(native().DmolarT_INPUTS, rho, T)
        return super().coolprop_only(method, *arguments)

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
        return (self._landau if key_names().get(key) in LOWEST_LIMITS else self._native).trivial_keyed_output(key)

    def get_fluid_constant(self, i: int, key: Any) -> float:
        return (self._landau if key_names().get(key) in LOWEST_LIMITS else self._native).get_fluid_constant(i, key)

    def saturation_ancillary(self, key: Any, Q: int, given: Any, value: float) -> float:
        coolprop = native()
        if given == coolprop.iT:
            is_cold = value < handover.HANDOVER_K
        else:
            is_cold = False
            with suppress(ValueError):  # then CoolProp says why there is none
                is_cold = self._landau.saturation_ancillary(coolprop.iT, Q, given, value) < handover.SOLVED_HANDOVER_K
        return float((self._landau if is_cold else self._native).saturation_ancillary(key, Q, given, value))

    def saved(self) -> dict[str, Any]:
        """The inputs are stored, and with them the place that tells the state from another with the same inputs."""
        place = {name: self.readers[name]() for name in ("T", "rhomolar")} if self._last_update else None
        return super().saved() | {"place": place}

    def resume(self, saved: dict[str, Any]) -> None:
        if "place" in saved or not (earlier := self._as_coolprop_had_it(saved)):
            return self._resume_near(saved, saved.get("place"))
        T, p, Q, rho = earlier.T(), earlier.p(), earlier.Q(), earlier.rhomolar()
        with suppress(He3Error):
            self._resume_near(saved, {"T": T, "rhomolar": rho})
            if max(abs(self.readers["T"]() / T - 1), abs(self.readers["rhomolar"]() / rho - 1)) < _SAME_PLACE:
                return
        # Its inputs now name another state, or none.
        phase = "liquid" if rho > earlier.rhomolar_critical() else "gas"
        update = (("Q", "T"), Q, T, "not_imposed") if 0 <= Q <= 1 else (("P", "T"), p, T, phase)
        self._resume_near(saved | {"update": update}, None)

    def _resume_near(self, saved: dict[str, Any], place: dict[str, float] | None) -> None:
        self._expected = place and SimpleNamespace(**place)
        try:
            super().resume(saved)
        finally:
            self._expected = None

    def _as_coolprop_had_it(self, saved: dict[str, Any]) -> Any:
        """A state stored without its place was CoolProp's from the lambda point up. None if it was colder."""
        state = native().AbstractState(self._backend, self._native.fluid_names()[0])
        with suppress(ValueError):
            CoolPropState(state, self._backend, is_helium4=False).resume(saved)
            is_true = state.p() >= state.p_triple() or state.phase() == native().iphase_gas
            return state if state.T() >= LAMBDA_TEMPERATURE and is_true else None
        return None
