"""Writes the exported C functions. Each guards the caller's floating-point environment, and calls `do_<name>`."""

from he3_backend._export.library.signatures import COOLPROP, WITH_ONE_NAME, Function, exported

_FAILED = {"double": "return HUGE_VAL;", "long": "return 0;", "void": ""}


def prototypes() -> str:
    """So that the compiler checks each definition in c/ against its signature."""
    return "".join(f"static {each.result} do_{each.name}({each.parameters});\n" for each in (*COOLPROP, *WITH_ONE_NAME))


def _refusal(function: Function) -> str:
    names = [argument.name for argument in function.arguments]
    lines = [f'fail("The helium library has no {function.name}, since {function.summary}");']
    if "errcode" in names:
        lines.append("report(false, errcode, message_buffer, buffer_length);")
    if "result" in names:
        lines.append("if (result) *result = HUGE_VAL;")
    body = "\n    ".join([*lines, _FAILED[function.result]])
    return f"static {function.result} do_{function.name}({function.parameters}) {{\n    {body}\n}}\n"


def _entry_point(name: str, function: Function) -> str:
    """Both `volatile`s stop the compiler from moving arithmetic out past the guard."""
    arguments = ", ".join(argument.name for argument in function.arguments)
    has_result = function.result != "void"
    return f"""
HE3_API {function.result} HE3_CALL {name}({function.parameters}) {{
    __typeof__(do_{function.name}) *volatile work = do_{function.name};
    FloatingPoint callers = enter_library();
    {f"volatile {function.result} answer = " * has_result}work({arguments});
    leave_library(callers);
    {"return answer;" * has_result}
}}
"""


def entry_points() -> str:
    refusals = (_refusal(function) for function in COOLPROP if function.is_refused)
    return "".join([*refusals, *(_entry_point(name, function) for name, function in exported().items())])


def stdcall_names() -> str:
    """A module-definition file for 32-bit Windows, where the linker exports `PropsSI@32`: 32 bytes of arguments.

    ctypes and VBA ask for `PropsSI`, and wrappers of a library that Microsoft's compiler built for `_PropsSI@32`.
    """
    lines = ["EXPORTS"]
    for name, function in exported().items():
        size = sum(8 if argument.kind == "double" else 4 for argument in function.arguments)
        lines += [f"{name}={name}@{size}", f"_{name}@{size}={name}@{size}"]
    return "\n".join(lines) + "\n"
