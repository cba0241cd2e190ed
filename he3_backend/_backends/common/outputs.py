"""From an output's name to its value at one state or many."""

import math
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from he3_backend._backends.common.fluid import Fluid
from he3_backend._errors import InputError, UnavailableError
from he3_backend._models.layout import Floats
from he3_backend._properties.derivatives import (
    ONE_PHASE_VARIABLES,
    VARIABLES,
    one_phase,
    partial_derivative,
    saturation_derivative,
    two_phases,
)
from he3_backend._properties.snapshot import Snapshot, Value
from he3_backend._properties.table import PROPERTIES, Property
from he3_backend._vocabulary.coolprop_constants import phase_constants
from he3_backend._vocabulary.keys import CONSTANTS, derivative_name, output_name

_NO_DERIVATIVE = "the derivative is not finite there, or needs a higher order than the model gives"


class Output(NamedTuple):
    name: str
    rule: Property | None  # None for a constant of the fluid
    keys: tuple[str, ...]  # the key, or a derivative's variables


def _phase_number(state: Snapshot) -> Value:
    return np.array(phase_constants(), float)[np.asarray(state.phase, int)]


def _checked_variables(names: tuple[str, ...]) -> bool:
    """Whether they all have a meaning in two phases."""
    for name in names:
        if name not in VARIABLES:
            raise InputError(f"There are no derivatives with {name}. The variables are {', '.join(VARIABLES)}.")
    return ONE_PHASE_VARIABLES.isdisjoint(names)


@lru_cache(maxsize=1024)
def partial_output(names: tuple[str, ...]) -> Output:
    """At Q = 0 or 1 it is the saturated phase's derivative, and in between the equilibrium one."""
    in_two_phases = two_phase_output(names).rule if _checked_variables(names) else None
    rule = Property(
        lambda a: partial_derivative(one_phase(a), names), in_two_phases and in_two_phases.formula, _NO_DERIVATIVE
    )
    return Output(derivative_name(names).text, rule, names)


def _saturated_output(name: str, names: tuple[str, ...], along_saturation: bool) -> Output:
    if not _checked_variables(names):
        raise UnavailableError(f"{name} has no meaning in two phases")

    def formula(a: Snapshot) -> Value:
        return saturation_derivative(a, names) if along_saturation else partial_derivative(two_phases(a), names)

    missing = "it needs a saturated or two-phase state, at which it is finite"
    return Output(name, Property(formula, formula, missing), names)


def two_phase_output(names: tuple[str, ...]) -> Output:
    return _saturated_output(derivative_name(names).text, names, along_saturation=False)


def saturation_output(names: tuple[str, ...]) -> Output:
    return _saturated_output(derivative_name(names, along_saturation=True).text, names, along_saturation=True)


@lru_cache(maxsize=1024)
def parse_output(text: str) -> Output:
    name, keys, along_saturation = output_name(text)
    if len(keys) > 1:
        return saturation_output(keys) if along_saturation else partial_output(keys)
    if name == "Phase":
        return Output(name, Property(_phase_number, _phase_number), (name,))
    return Output(name, None if name in CONSTANTS else PROPERTIES[name], (name,))


def scalar_value(output: Output, fluid: Fluid, state: Snapshot) -> float:
    name, rule, keys = output
    if rule is None:
        return fluid.constant(name)
    fluid.check_output(keys)
    formula = rule.in_two_phases if 0 < state.Q < 1 else rule.formula
    if formula is None:
        raise UnavailableError(
            f"{name} is not defined in the two-phase region ({fluid.label} at T = {state.T:.6g} K, Q = {state.Q:.6g}). "
            "Ask for it at Q = 0 or Q = 1."
        )
    try:
        value = float(formula(state))
    except ArithmeticError:
        value = math.nan
    if not math.isfinite(value):
        raise UnavailableError(
            f"{fluid.label} has no {name} at T = {state.T:.6g} K, P = {state.p:.6g} Pa: {rule.missing}."
        )
    return value


def array_values(output: Output, fluid: Fluid, states: Snapshot) -> Floats:
    """inf wherever the state or the property is missing, as in CoolProp."""
    values = np.full(len(states.T), math.inf)
    rule, solved = output.rule, ~np.isnan(states.T)
    try:
        if rule is None:
            return np.where(solved, fluid.constant(output.name), math.inf)
        fluid.check_output(output.keys)
    except UnavailableError:
        return values
    inside = (states.Q > 0) & (states.Q < 1) & (rule.in_two_phases is not rule.formula)
    for formula, chosen in ((rule.formula, solved & ~inside), (rule.in_two_phases, inside)):
        if formula is not None and chosen.any():
            with np.errstate(all="ignore"), suppress(UnavailableError):
                values[chosen] = formula(states if chosen.all() else states.select(chosen))
    values[~np.isfinite(values)] = math.inf
    return values
