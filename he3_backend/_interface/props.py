"""`PropsSI` and its relatives."""

import math
from collections.abc import Sequence
from typing import Any, Literal, overload

import numpy as np

from he3_backend._backends.protocol import Backend
from he3_backend._backends.registry import helium4_on_third_law_zeros, mentions_own_name, select, select_prefixed
from he3_backend._errors import AmbiguousStateError, InputError
from he3_backend._interface.numbers import as_float, as_fractions, broadcast
from he3_backend._vocabulary.coolprop_constants import native
from he3_backend._vocabulary.keys import known_key
from he3_backend._vocabulary.numeric import Floats, Number, Numbers

Errors = Literal["raise", "nan"]


def _constant(first: str, second: str) -> float:
    fluid_first = mentions_own_name(first) or (known_key(second) is not None and not mentions_own_name(second))
    key, fluid = (second, first) if fluid_first else (first, second)
    return select_prefixed(fluid).constant(key)


def _in_shape(result: Any, shape: tuple[int, ...], output: Any) -> Any:
    one_output = isinstance(output, str) or len(output) == 1
    return result if len(shape) <= 1 else np.reshape(result, shape if one_output else (*shape, len(output)))


@overload
def PropsSI(constant: str, fluid: str, /, *, errors: Errors = "raise") -> float: ...
@overload
def PropsSI(
    output: str,
    name1: str,
    value1: Number,
    name2: str,
    value2: Number,
    fluid: str,
    /,
    *,
    x: Number | None = None,
    errors: Errors = "raise",
) -> float: ...
@overload
def PropsSI(
    output: str | Sequence[str],
    name1: str,
    value1: Numbers,
    name2: str,
    value2: Numbers,
    fluid: str,
    /,
    *,
    x: Numbers | None = None,
    errors: Errors = "raise",
) -> Floats: ...
def PropsSI(*arguments: Any, x: Any = None, errors: Errors = "raise") -> Any:
    """`PropsSI(output, name1, value1, name2, value2, fluid)` or `PropsSI(constant, fluid)`, as in CoolProp.

    Args:
        output: A key such as "Dmass", a derivative such as "d(Hmass)/d(T)|P", or a list of them.
        name1, name2: The two inputs, such as "T" and "P". One may impose a phase, as in "P|liquid".
        value1, value2: Their values in SI units: numbers, or arrays of any shapes that broadcast.
        fluid: A name such as "Helium3", "HUANG::Helium3" or "Helium3[0.3]&Helium4[0.7]".
        x: For "Helium3&Helium4", the mole fraction of helium-3: a number, or an array that broadcasts with the values.
        errors: With "nan", a state that has no answer gives NaN, alone or in an array. A misspelt name still raises.

    Returns:
        The output in SI units. A list of outputs adds a last axis. By default, a cell that fails is inf.

    Raises:
        ValueError: If a name is unknown. By default, also if a scalar call fails, or every cell of an array does.

    >>> round(PropsSI("D", "T", 4.0, "P", 1e5, "Helium3"), 1)
    11.6
    >>> PropsSI(["D", "C"], "T", [4.0, 10.0, 20.0], "P", 1e5, "Helium3").shape
    (3, 2)
    >>> PropsSI("D", "T", 10.0, "P", 1e5, "Helium3&Helium4", x=[0.1, 0.9]).round(1).tolist()
    [4.8, 3.8]
    >>> PropsSI("D", "T", 0.5, "P", 5e6, "Helium3", errors="nan")  # it is solid
    nan
    """
    if len(arguments) == 6:  # the commonest call comes first, since every test here shows in its time
        output, name1, a, name2, b, fluid = arguments
        if type(a) is float is type(b) and type(fluid) is str and x is None and errors == "raise":
            return select_prefixed(fluid).props(output, name1, a, name2, b)
    if errors not in ("raise", "nan"):
        raise InputError(f"errors must be 'raise' or 'nan', not {errors!r}")
    if len(arguments) == 2 and all(isinstance(argument, str) for argument in arguments) and x is None:
        return _constant(*arguments)
    if len(arguments) != 6 or not isinstance(fluid, str):
        raise TypeError("PropsSI takes (output, name1, value1, name2, value2, fluid) or (constant, fluid)")
    return (_props_or_nan if errors == "nan" else props_of)(select_prefixed(fluid), output, name1, a, name2, b, x)


def _props_or_nan(backend: Backend, output: Any, name1: str, a: Any, name2: str, b: Any, x: Any) -> Any:
    """Give NaN for each state that has no answer. The result's shape never depends on which those are."""
    a, b, fractions = broadcast((a, name1), (b, name2), (0.0 if x is None else x, "x"))
    has_axis_of_outputs = not isinstance(output, str) and (len(output) > 1 or not a.ndim)
    shape = (*a.shape, len(output)) if has_axis_of_outputs else a.shape
    try:
        values = props_of(backend, output, name1, a, name2, b, None if x is None else fractions)
    except ValueError:
        backend.check_names(output, name1, name2, with_x=x is not None)
        values = np.full(shape, math.nan)
    values = np.where(np.isfinite(values), values, math.nan).reshape(shape)
    return values if shape else float(values)


def props_of(backend: Backend, output: Any, name1: str, a: Any, name2: str, b: Any, x: Any) -> Any:
    """`PropsSI`, once its fluid has been chosen."""
    if x is not None:
        a, b, x = broadcast((a, name1), (b, name2), (x, "x"))
        result = backend.props_by_composition(output, name1, a, name2, b, x)
        return float(result[0]) if not a.ndim and isinstance(output, str) else _in_shape(result, a.shape, output)
    if not (isinstance(a, (float, int)) and isinstance(b, (float, int))):
        a, b = broadcast((a, name1), (b, name2))
        if a.ndim:
            return _in_shape(backend.props(output, name1, a, name2, b), a.shape, output)
    return backend.props(output, name1, as_float(a, name1), name2, as_float(b, name2))


def Props1SI(first: str, second: str, /) -> float:
    """A constant of a fluid, in SI units. An unknown CoolProp fluid gives inf.

    Args:
        first, second: The constant's key and the fluid's name, in either order.

    >>> Props1SI("Helium3", "Tcrit")
    3.3157
    """
    if mentions_own_name(first) or mentions_own_name(second):
        return _constant(first, second)
    return float(native().Props1SI(first, second))


def PhaseSI(name1: str, value1: Number, name2: str, value2: Number, fluid: str, /) -> str:
    """The phase's name. Like CoolProp's, it returns "unknown: <reason>" where other functions raise.

    Args:
        name1, name2: The two inputs, such as "T" and "P".
        value1, value2: Their values, in SI units.
        fluid: The fluid's name.

    >>> PhaseSI("T", 2.0, "P", 1e5, "Helium3")
    'liquid'
    """
    a, b = as_float(value1, name1), as_float(value2, name2)
    try:
        return select_prefixed(fluid).phase_name(name1, a, name2, b)
    except ValueError as error:
        return f"unknown: {error}"


def PropsSImulti(
    outputs: Sequence[str],
    name1: str,
    values1: Numbers,
    name2: str,
    values2: Numbers,
    backend: str,
    fluids: Sequence[str],
    fractions: Sequence[float] | Floats,
    /,
) -> list[list[float]]:
    """A list of outputs for each state. Like CoolProp's, it gives inf in a failed cell and [] if all fail.

    Args:
        outputs: Keys or derivatives; the results are in SI units.
        name1, name2: The two inputs, such as "T" and "P".
        values1, values2: One value of each for every state, in SI units.
        backend: "HEOS" for the default model.
        fluids, fractions: The components and their mole fractions.

    >>> PropsSImulti(["T", "Q"], "T", [4.0, 5.0], "P", [1e5, 1e5], "HEOS", ["Helium3"], [1.0])
    [[4.0, -1.0], [5.0, -1.0]]
    """
    a, b = broadcast((values1, name1), (values2, name2))
    return select(backend, "&".join(fluids)).rows(outputs, name1, a, name2, b, as_fractions(fractions))


def liquid_if_saturated(T: float, p: float) -> tuple[str, float, str, float]:
    """The inputs that name helium-4 at T and p. On the saturation curve those two name none, and it is the liquid."""
    try:
        helium4_on_third_law_zeros().props("Z", "T", T, "P", p)
    except AmbiguousStateError:
        return "T", T, "Q", 0.0
    return "T", T, "P", p


def third_law_helium4(output: str, name1: str, value1: float, name2: str, value2: float) -> float:
    """`PropsSI` for helium-4, with h = s = 0 for the liquid at 0 K and zero pressure."""
    return float(helium4_on_third_law_zeros().props(output, name1, float(value1), name2, float(value2)))


def third_law_phase(name1: str, value1: float, name2: str, value2: float) -> str:
    """`PhaseSI` on the zeros of `third_law_helium4`."""
    return helium4_on_third_law_zeros().phase_name(name1, value1, name2, value2)
