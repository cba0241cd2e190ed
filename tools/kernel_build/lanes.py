"""The compiled form of he3_backend/_kernel/maths/lanes.py, through numba's interface for extensions.

LLVM will not make vector code of loops as short as the kernel's by itself, nor of any that call `exp`.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

_COUNT = 4
_VECTOR, _BITS = ir.VectorType(ir.DoubleType(), _COUNT), ir.VectorType(ir.IntType(64), _COUNT)
_ARITHMETIC = {operator.add: "fadd", operator.sub: "fsub", operator.mul: "fmul", operator.truediv: "fdiv"}
_MAY_FUSE = ("contract",)

# ln 2 in two parts, of which the first times a whole number is exact (Cody and Waite 1980)
_LN2_HEAD = math.floor(math.log(2) * 2**32) / 2**32
_LN2_TAIL = 1.9082149292705877e-10
_ROUNDER = 1.5 * 2**52  # adding it leaves the nearest whole number in the lowest bits
_EXP_DEGREE = 13  # of Taylor's series, which is then good to 4e-18 within ln 2 / 2 of zero
_LEAST_EXPONENT, _GREATEST_EXPONENT = -707.0, 709.0


class _LanesType(types.Type):
    pass


LANES = _LanesType("Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _joined(builder: Any, numbers: list[Any]) -> Any:
    vector = _VECTOR(ir.Undefined)
    for i, number in enumerate(numbers):
        vector = builder.insert_element(vector, number, ir.IntType(32)(i))
    return vector


def _vectors(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """One number stands for four of it."""
    return [
        value if kind == LANES else _joined(builder, [context.cast(builder, value, kind, types.float64)] * _COUNT)
        for value, kind in zip(arguments, signature.args, strict=True)
    ]


def _register_operator(function: Callable[..., Any], instruction: str) -> None:
    @type_callable(function)
    def result_type(_: Any) -> Any:
        return lambda a, b: LANES if LANES in (a, b) else None

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return getattr(builder, instruction)(*_vectors(context, builder, signature, arguments), flags=_MAY_FUSE)

    for operands in ((LANES, LANES), (LANES, types.Number), (types.Number, LANES)):
        lower_builtin(function, *operands)(code)


for _function, _instruction in _ARITHMETIC.items():
    _register_operator(_function, _instruction)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    row = context.make_array(signature.args[0])(context, builder, arguments[0])
    start = context.cast(builder, arguments[1], signature.args[1], types.intp)
    return builder.bitcast(builder.gep(row.data, [start], inbounds=True), _VECTOR.as_pointer())


def _is_row(kind: Any) -> bool:
    return bool(kind.ndim == 1 and kind.is_c_contig and kind.dtype == types.float64)


@intrinsic
def lanes(_: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    return LANES(*[types.float64] * _COUNT), lambda context, builder, signature, numbers: _joined(builder, numbers)


@intrinsic
def unpacked(_: Any, values: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        numbers = [builder.extract_element(arguments[0], ir.IntType(32)(i)) for i in range(_COUNT)]
        return context.make_tuple(builder, signature.return_type, numbers)

    return types.UniTuple(types.float64, _COUNT)(LANES), code


@intrinsic
def transposed(_: Any, four: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def mixed(first: Any, second: Any, places: list[int]) -> Any:
            return builder.shuffle_vector(first, second, ir.VectorType(ir.IntType(32), _COUNT)(places))

        a, b, c, d = cgutils.unpack_tuple(builder, arguments[0])
        pairs = [(mixed(a, b, places), mixed(c, d, places)) for places in ([0, 4, 2, 6], [1, 5, 3, 7])]
        rows = [mixed(*pair, places) for places in ([0, 1, 4, 5], [2, 3, 6, 7]) for pair in pairs]
        return context.make_tuple(builder, four, rows)

    return four(four), code


@intrinsic
def load(_: Any, row: Any, start: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=8)

    return (LANES(row, start), code) if _is_row(row) else None


@intrinsic
def store(_: Any, row: Any, start: Any, values: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=8)
        return context.get_dummy_value()

    return (types.none(row, start, LANES), code) if _is_row(row) else None


@intrinsic
def where_below(_: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first, second, *choices = _vectors(context, builder, signature, arguments)
        return builder.select(builder.fcmp_ordered("<", first, second), *choices)

    return LANES(a, b, then, otherwise), code


@intrinsic
def sqrt(_: Any, values: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        root = cgutils.get_or_insert_function(builder.module, ir.FunctionType(_VECTOR, [_VECTOR]), "llvm.sqrt.v4f64")
        return builder.call(root, arguments)

    return LANES(LANES), code


def _exponential(builder: Any, x: Any) -> Any:
    """exp(x) = 2^k exp(r), with k whole and r small."""

    def constant(value: float) -> Any:
        return _VECTOR([value] * _COUNT)

    def times_plus(a: Any, b: Any, c: Any) -> Any:
        return builder.fadd(builder.fmul(a, b, flags=_MAY_FUSE), c, flags=_MAY_FUSE)

    rounded = times_plus(x, constant(1 / math.log(2)), constant(_ROUNDER))
    k = builder.fsub(rounded, constant(_ROUNDER))
    r = times_plus(k, constant(-_LN2_TAIL), times_plus(k, constant(-_LN2_HEAD), x))
    # The even and the odd terms are summed apart, so that neither waits for the other.
    square, halves = builder.fmul(r, r), []
    for top in (_EXP_DEGREE - 1, _EXP_DEGREE):
        total = constant(1 / math.factorial(top))
        for n in range(top - 2, 1, -2):
            total = times_plus(total, square, constant(1 / math.factorial(n)))
        halves.append(total)
    near_one = builder.fadd(times_plus(times_plus(halves[1], r, halves[0]), square, r), constant(1.0))
    exponent_bits = builder.shl(builder.bitcast(rounded, _BITS), _BITS([52] * _COUNT))
    scale = builder.bitcast(builder.add(exponent_bits, builder.bitcast(constant(1.0), _BITS)), _VECTOR)
    result = builder.fmul(near_one, scale)
    result = builder.select(builder.fcmp_ordered("<", x, constant(_LEAST_EXPONENT)), constant(0.0), result)
    return builder.select(builder.fcmp_ordered(">", x, constant(_GREATEST_EXPONENT)), constant(math.inf), result)


@intrinsic
def exp(_: Any, values: Any) -> Any:
    return LANES(LANES), lambda context, builder, signature, arguments: _exponential(builder, arguments[0])
