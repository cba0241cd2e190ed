"""An argument type for compiled code that takes floats and ints alone.

numba's float calls `__float__`, by which some quantities shed their units. A check in Python would cost a
tenth of the quickest update.
"""

from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import NativeValue, intrinsic, models, overload, register_model, unbox


class _PlainNumber(types.Type):
    pass


PLAIN_NUMBER = _PlainNumber("plain_number")


@register_model(_PlainNumber)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, number: Any) -> None:
        super().__init__(manager, number, ir.DoubleType())


@unbox(_PlainNumber)
def _unbox(_: Any, argument: Any, context: Any) -> Any:
    builder, api = context.builder, context.pyapi
    is_instance = cgutils.get_or_insert_function(
        builder.module, ir.FunctionType(ir.IntType(32), [api.pyobj, api.pyobj]), "PyObject_IsInstance"
    )

    def is_not(name: str) -> Any:
        return cgutils.is_null(builder, builder.call(is_instance, [argument, api.get_c_object(name)]))

    value = cgutils.alloca_once(builder, ir.DoubleType())
    with builder.if_then(is_not("PyFloat_Type"), likely=False), builder.if_then(is_not("PyLong_Type")):
        api.err_set_string("PyExc_TypeError", "A flash takes floats and ints")
    with builder.if_then(builder.not_(api.c_api_error()), likely=True):
        builder.store(api.float_as_double(argument), value)
    return NativeValue(builder.load(value), is_error=api.c_api_error())


def value_of(number: float) -> float:
    """Such an argument as a float."""
    return float(number)


@intrinsic
def _same_bits(_: Any, number: Any) -> Any:
    return types.float64(number), lambda context, builder, signature, arguments: arguments[0]


@overload(value_of, inline="always")
def _compiled_value_of(number):  # type: ignore[no-untyped-def]  # numba wants the two signatures equal
    return lambda number: _same_bits(number)
