"""Passes a fluid to CoolProp, with a warning where its helium-4 is superfluid."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from he3_backend._backends.coolprop.limits import (
    LAMBDA_TEMPERATURE,
    below_lambda,
    needs_one_phase,
    raise_if_unknown,
    warn_of_superfluid,
)
from he3_backend._backends.coolprop.own_keys import INGREDIENTS, own_key_value, with_own_keys
from he3_backend._backends.coolprop.state import CoolPropState
from he3_backend._backends.coolprop.zeros import helium4_shift
from he3_backend._backends.protocol import Cell
from he3_backend._backends.zeros import set_shifts
from he3_backend._errors import InputError, OutOfRangeError, UnavailableError
from he3_backend._kernel.codes import PHASE_NAMES
from he3_backend._kernel.records.model import Floats
from he3_backend._vocabulary.coolprop_constants import input_pairs, native, number_of_key, phase_constants
from he3_backend._vocabulary.keys import CONSTANTS, OWN_KEYS, input_names, known_key, output_name
from he3_backend._vocabulary.names import ANY_MIXTURE, COOLPROPS_HELIUM4, HELIUM4

_Inputs = tuple[str, Any, str, Any]


class CoolPropBackend:
    def __init__(self, backend: str, fluids: str, prefix: str, fluid: str) -> None:
        """`fluids` is in CoolProp's spelling; `fluid` is our name for it, if we have one."""
        self._backend, self._fluids, self._text = backend, fluids, prefix + fluids
        self._is_helium4 = fluid == HELIUM4

    def _checked(self, function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return function(*arguments)
        except ValueError:
            raise_if_unknown(self._text)
            raise

    def _columns(self, keys: Sequence[str], inputs: _Inputs) -> dict[str, Floats]:
        """From one flash of each state, with its T, P and Q."""
        keys = list(dict.fromkeys([*keys, "T", "P", "Q"]))
        table = np.reshape(self._checked(native().PropsSI, keys, *inputs, self._text), (-1, len(keys)))
        return dict(zip(keys, table.T, strict=True))

    def _superfluid(self, columns: dict[str, Floats]) -> Any:
        return below_lambda(columns["T"], columns["P"], columns["Q"]) & self._is_helium4

    def _warning_columns(self, keys: Sequence[str], inputs: _Inputs) -> dict[str, Floats]:
        try:
            columns = self._columns(keys, inputs)
        except ValueError:  # a plain call must speak for itself
            return {}
        if self._superfluid(columns).any():
            warn_of_superfluid()
        return columns

    def props(self, output: Any, name1: str, a: Any, name2: str, b: Any) -> Any:
        inputs = (name1, a, name2, b) if isinstance(a, float) else (name1, _flat(a), name2, _flat(b))
        key = known_key(output) if isinstance(output, str) else None
        if self._is_helium4 and key not in CONSTANTS:
            plain = isinstance(output, str) and key not in OWN_KEYS.values()
            value = self._warning_columns([output] if plain else [], inputs).get(output if plain else "")
            if value is not None and np.isfinite(value).any():
                return float(value[0]) if isinstance(a, float) else value.copy()
        return self._checked(with_own_keys, output, *inputs, self._text)

    def props_by_composition(self, output: Any, name1: str, a: Any, name2: str, b: Any, x: Any) -> Any:
        raise InputError(f"x is the mole fraction of helium-3 in {ANY_MIXTURE}, not for {self._text!r}")

    def check_names(self, output: Any, name1: str, name2: str, with_x: bool) -> None:
        """CoolProp's errors are all of one class, so each name is tried alone."""
        if with_x:
            self.props_by_composition(output, name1, None, name2, None, None)
        if not (keys := [output] if isinstance(output, str) else output):
            raise InputError("The list of outputs is empty")
        for key in keys:
            if "(" in key:
                output_name(key)
            else:
                number_of_key(key)
        first, second, _ = input_names(name1, name2)
        if not {(first, second), (second, first)} & set(input_pairs().values()):
            raise InputError(f"{first} and {second} are not a pair of inputs")
        try:
            self.constant("molar_mass")
        except ValueError:  # an incompressible fluid has none
            self.constant("Tmin")

    def _meaningful(self, key: str, columns: dict[str, Floats]) -> Floats:
        T, p, Q = columns["T"], columns["P"], columns["Q"]
        inside = (Q > 0) & (Q < 1)
        with np.errstate(all="ignore"):
            if key in OWN_KEYS.values():
                values = own_key_value(key, columns.__getitem__, self._text)
            elif key == "Z" and inside.any():
                values = np.where(inside, p / (columns["Dmolar"] * self.constant("gas_constant") * T), columns[key])
            else:
                values = columns[key]
        withheld = self._superfluid(columns) | (inside & needs_one_phase(output_name(key))) | ~np.isfinite(values)
        return np.where(withheld, math.inf, values)

    def _flashed(self, keys: list[str], inputs: _Inputs) -> dict[str, Floats]:
        asked = [part for key in keys for part in (INGREDIENTS.get(key, ()) if key in OWN_KEYS.values() else [key])]
        return self._columns([*asked, "Dmolar"], inputs)

    def table(self, outputs: Sequence[str], name1: str, a: Floats, name2: str, b: Floats) -> Floats:
        keys = [output_name(key).text for key in outputs]
        columns = self._flashed(keys, (name1, _flat(a), name2, _flat(b)))
        return np.column_stack([self._meaningful(key, columns) for key in keys])

    def cells(self, outputs: Sequence[str], name1: str, a: float, name2: str, b: float) -> list[Cell]:
        keys, inputs = [output_name(key).text for key in outputs], (name1, a, name2, b)
        try:
            columns = self._flashed(keys, inputs)
        except ValueError:
            self._checked(native().PropsSI, "Z", *inputs, self._text)  # only a scalar call gives the reason
            raise
        if self._superfluid(columns).any():
            raise OutOfRangeError(
                f"below its lambda point, {LAMBDA_TEMPERATURE} K, helium-4 is superfluid and CoolProp has no model. "
                "Use the name Helium4"
            )

        def cell(key: str) -> Cell:
            if 0 < columns["Q"][0] < 1 and needs_one_phase(output_name(key)):
                return UnavailableError(f"{key} is not defined in the two-phase region")
            try:
                value = float(self._meaningful(key, columns)[0])
                if value == math.inf:  # only a call of its own gives the reason
                    value = with_own_keys(key, *inputs, self._text)
            except ValueError as error:
                return error
            if not math.isfinite(value):
                return UnavailableError(f"CoolProp has no {key} there")
            return PHASE_NAMES[phase_constants().index(value)] if key == "Phase" else value

        return [cell(key) for key in keys]

    def rows(
        self, outputs: Sequence[str], name1: str, a: Any, name2: str, b: Any, fractions: Sequence[float]
    ) -> list[list[float]]:
        arguments = (name1, _flat(a), name2, _flat(b), self._backend, self._fluids.split("&"), fractions)
        if self._is_helium4:
            T, p, Q = np.reshape(native().PropsSImulti(["T", "P", "Q"], *arguments), (-1, 3)).T
            if below_lambda(T, p, Q).any():
                warn_of_superfluid()
        return list(native().PropsSImulti(outputs, *arguments))

    def model_name(self) -> str:
        return ""

    def phase_name(self, name1: str, a: float, name2: str, b: float) -> str:
        if self._is_helium4:
            self._warning_columns([], (name1, a, name2, b))
        return str(native().PhaseSI(name1, a, name2, b, self._text))

    def constant(self, key: str) -> float:
        return float(self._checked(native().PropsSI, key, self._text))

    def describe(self, parameter: str) -> str:
        return str(self._checked(native().get_fluid_param_string, self._text, parameter))

    def gives(self, key: str) -> bool:
        return True

    def is_mixture(self) -> bool:
        return "&" in self._fluids

    def aliases(self) -> list[str]:
        return list(native().get_aliases(self._text))

    def set_reference_state(self, *reference: Any) -> None:
        native().set_reference_state(self._text, *reference)
        if self._is_helium4 and len(reference) == 4 and reference[0] < LAMBDA_TEMPERATURE:
            warn_of_superfluid()
        if self._is_helium4:  # the mixture follows
            set_shifts({HELIUM4: helium4_shift()})

    def new_state(self) -> CoolPropState:
        try:
            state = native().AbstractState(self._backend, self._fluids)
        except ValueError:
            raise_if_unknown(f"{self._backend}::{self._fluids}")
            raise
        return CoolPropState(state, self._backend, self._is_helium4)


def _flat(values: Any) -> Any:
    return np.array(values, float).ravel()


def set_helium4_reference_state(*reference: Any) -> None:
    CoolPropBackend("", COOLPROPS_HELIUM4, "", HELIUM4).set_reference_state(*reference)
