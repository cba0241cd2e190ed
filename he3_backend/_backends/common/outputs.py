"""From an output's name to its value at one state or many."""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple, NoReturn

import numpy as np

from he3_backend._backends.common.fluid import Fluid
from he3_backend._errors import InputError, UnavailableError
from he3_backend._models.layout import WHOLE, Floats, Records, place_of
from he3_backend._properties.derivatives import ABSENT, ONE_PHASE_VARIABLES, PARTIAL, SATURATION, VARIABLES, request
from he3_backend._properties.kernels import Property, modelled
from he3_backend._properties.table import PROPERTIES
from he3_backend._vocabulary.coolprop_constants import phase_constants
from he3_backend._vocabulary.keys import CONSTANTS, derivative_name, output_name

Reader = Callable[[], float]

_PHASE = modelled(lambda _, states: np.array(phase_constants(), float)[states["phase"].astype(int)], True)
_Q, _HAS_JET = place_of("Q"), place_of("has_jet")


class Output(NamedTuple):
    name: str
    rule: Property | None  # None for a constant of the fluid
    keys: tuple[str, ...]  # the key, or a derivative's variables


@lru_cache(maxsize=1024)
def derivative_output(kind: int, names: tuple[str, ...]) -> Output:
    for name in names:
        if name not in VARIABLES:
            raise InputError(f"There are no derivatives with {name}. The variables are {', '.join(VARIABLES)}.")
    text, in_two_phases = derivative_name(names, kind == SATURATION).text, ONE_PHASE_VARIABLES.isdisjoint(names)
    if kind == PARTIAL:
        missing = "the derivative is not finite there, or needs a higher order than the model gives"
    elif in_two_phases:
        missing = "it needs a saturated or two-phase state, at which it is finite"
    else:
        raise UnavailableError(f"{text} has no meaning in two phases")
    asked = request(kind, names)
    third_order = asked.by2 != ABSENT or not in_two_phases
    rule = Property(lambda fluid: fluid.derivative(asked), in_two_phases, missing, True, third_order=third_order)
    return Output(text, rule, names)


@lru_cache(maxsize=1024)
def parse_output(text: str) -> Output:
    name, keys, along_saturation = output_name(text)
    if len(keys) > 1:
        return derivative_output(SATURATION if along_saturation else PARTIAL, keys)
    return Output(name, None if name in CONSTANTS else _PHASE if name == "Phase" else PROPERTIES[name], (name,))


def check_solved(fluid: Fluid) -> None:
    if fluid.view[0] < 0:
        raise InputError("The state has no value yet: call update first")


def check_saturated(fluid: Fluid, purpose: str) -> None:
    if fluid.view[_Q] < 0:
        check_solved(fluid)
        T, p = fluid.result[["T", "p"]]
        raise UnavailableError(
            f"{purpose} needs a saturated or two-phase state; at T = {T:.6g} K, P = {p:.6g} Pa there is one phase"
        )


def _refuse(output: Output, rule: Property, fluid: Fluid, side: int) -> NoReturn:
    check_solved(fluid)
    if side != WHOLE:
        check_saturated(fluid, "A saturated phase's output")
    T, p, Q = fluid.results[side, 0][["T", "p", "Q"]]
    if 0 < Q < 1 and not rule.in_two_phases:
        raise UnavailableError(
            f"{output.name} is not defined in the two-phase region ({fluid.label} at T = {T:.6g} K, Q = {Q:.6g}). "
            "Ask for it at Q = 0 or Q = 1."
        )
    why = fluid.why_missing(output.name, fluid.results[side, 0]) or rule.missing
    raise UnavailableError(f"{fluid.label} has no {output.name} at T = {T:.6g} K, P = {p:.6g} Pa: {why}.")


def _constant_of_phase(name: str, fluid: Fluid, side: int) -> float:
    check_saturated(fluid, "A saturated phase's output")
    return float(np.ravel(fluid.by_composition(lambda own, _: own.constant(name), fluid.results[side]))[0])


def _after(prepare: Callable[[], None], compute: Reader) -> float:
    prepare()
    return compute()


def reader(output: Output, fluid: Fluid, side: int = WHOLE) -> Reader:
    """Reads the fluid's state, or one of its phases. Inner loops call this, so all that can be is decided here."""
    name, rule, keys = output
    if rule is None:
        return lambda: fluid.constant(name) if side == WHOLE else _constant_of_phase(name, fluid, side)
    fluid.check_output(keys)
    view, refuse = fluid.view, partial(_refuse, output, rule, fluid, side)
    if rule.field:
        place = place_of(rule.field, side)

        def of_whole() -> float:
            value = view[place]
            return value if value == value and (value or view[0] > 0.0) else refuse()

        return of_whole if side == WHOLE else lambda: view[place] if view[_Q] >= 0.0 else refuse()
    compute = partial(rule.kernel(fluid), fluid.results[side:])
    if rule.third_order and (add_third_order := fluid.third_order_adder()):
        compute = partial(_after, partial(add_third_order, fluid.results), compute)
    add_jets = partial(fluid.jet_adder(), fluid.results) if rule.needs_jet else lambda: None
    # The qualities of the whole at which there is no such output
    low, high = (-math.inf, 0.0) if side != WHOLE else (0.0, 0.0) if rule.in_two_phases else (0.0, 1.0)

    def computed() -> float:
        if not view[_HAS_JET]:
            add_jets()
        value = compute()
        return value if value - value == 0.0 and not low < view[_Q] < high else refuse()  # finite

    return computed


def scalar_value(key: str, fluid: Fluid) -> float:
    return reader(parse_output(key), fluid)()


def array_values(output: Output, fluid: Fluid, results: Records) -> Floats:
    """inf wherever the state or the property is missing, as in CoolProp."""
    states, rule = results[WHOLE], output.rule
    try:
        if rule is None:
            rule = modelled(lambda _, some: fluid.by_composition(lambda own, _: own.constant(output.name), some), True)
        else:
            fluid.check_output(output.keys)
        if rule.needs_jet:
            fluid.jet_adder()(results)
        if rule.third_order and (add_third_order := fluid.third_order_adder()):
            add_third_order(results)
        if not rule.field:
            rule.kernel(fluid)(results)
    except UnavailableError:
        return np.full(len(states), math.inf)
    values = states[rule.field or "value"].copy()
    known = (states["T"] > 0) & np.isfinite(values)
    if not rule.in_two_phases:
        known &= (states["Q"] <= 0) | (states["Q"] >= 1)
    values[~known] = math.inf
    return values
