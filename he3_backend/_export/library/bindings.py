"""Writes what a program compiles against: the C header and the Fortran module."""

import textwrap

from he3_backend._backends.own.envelope import POINT_COUNT
from he3_backend._export.library.signatures import COOLPROP, IN_KILO_UNITS, WITH_ONE_NAME, Function, Parameter
from he3_backend._export.library.tables import key_numbers
from he3_backend._kernel.codes import PHASE_NAMES
from he3_backend._vocabulary.coolprop_constants import input_pairs, native, phase_constants

_FORTRAN_TYPES = {"double": "real(c_double)", "long": "integer(c_long)", "int": "integer(c_int)"}
_FORTRAN_TYPES["char"] = "character(kind=c_char)"
_FORTRAN_HELPERS = """
contains
  ! PropsSI, for ordinary Fortran strings. A failure gives infinity, and he3_error() says why.
  real(c_double) function he3_props(output, name1, value1, name2, value2, fluid)
    character(*), intent(in) :: output, name1, name2, fluid
    real(c_double), intent(in) :: value1, value2
    he3_props = he3_PropsSI(trim(output)//c_null_char, trim(name1)//c_null_char, value1, &
      trim(name2)//c_null_char, value2, trim(fluid)//c_null_char)
  end function

  function he3_error() result(message)
    character(:), allocatable :: message
    character(1024) :: buffer
    message = ""
    if (he3_get_global_param_string("errstring"//c_null_char, buffer, len(buffer, c_int)) == 1) &
      message = buffer(:index(buffer, c_null_char) - 1)
  end function
end module he3
"""


def _constants() -> dict[str, int]:
    return {
        **{f"HE3_i{key}": number for key, number in key_numbers().items()},
        **{f"HE3_{first}{second}_INPUTS": number for number, (first, second) in input_pairs().items()},
        **{f"HE3_iphase_{name}": int(number) for name, number in zip(PHASE_NAMES, phase_constants(), strict=True)},
        "HE3_ENVELOPE_POINTS": POINT_COUNT,
    }


def _declaration(function: Function, prefix: str = "") -> str:
    return f"HE3_API {function.result} HE3_CALL {prefix}{function.name}({function.parameters});"


def _described(function: Function, prefix: str = "") -> str:
    summary = f"This library refuses it, since {function.summary}." if function.is_refused else function.summary
    return f"/* {summary} */\n{_declaration(function, prefix)}"


def _preamble() -> list[str]:
    return [
        "Helium-3, helium-4 and their mixtures, from he3_backend. Units are SI.",
        f"The constants have the values of CoolProp {native().get_global_param_string('version')}.",
    ]


def c_header(is_cdecl: bool) -> str:
    """Only 32-bit Windows has a choice of convention, so one header serves every target but its cdecl one."""
    stdcall = "#if defined(_WIN32) && !defined(_WIN64)\n#define HE3_CALL __stdcall\n#else\n#define HE3_CALL\n#endif\n"
    lines = [
        *(f"/* {line} */" for line in _preamble()),
        "#ifndef HE3_H\n#define HE3_H\n",
        "#ifndef HE3_API\n#define HE3_API\n#endif",
        "#define HE3_CALL __cdecl\n" if is_cdecl else stdcall,
        '#ifdef __cplusplus\nextern "C" {\n#else\n#include <stdbool.h>\n#endif\n',
        *(_described(function, "he3_") for function in COOLPROP),
        "\n/* The same under CoolProp's names, unless a program that links CoolProp too defines this. */",
        "#ifndef HE3_NO_COOLPROP_NAMES",
        *map(_declaration, COOLPROP),
        "#endif\n",
        *map(_described, WITH_ONE_NAME),
        "\n#ifdef __cplusplus\n}\n#endif\n",
        *(f"#define {name} {number}" for name, number in _constants().items()),
        "\n#endif\n",
    ]
    return "\n".join(lines)


def _fortran_argument(argument: Parameter) -> str:
    kind = _FORTRAN_TYPES[argument.kind.replace("const", "").strip(" *")]
    if "*" not in argument.kind:
        return f"{kind}, value :: {argument.name}"
    return f"{kind}{', intent(in)' * ('const' in argument.kind)} :: {argument.name}{'(*)' * argument.is_array}"


def _fortran_interface(function: Function, prefix: str, is_stdcall: bool) -> list[str]:
    unit, name = "subroutine" if function.result == "void" else "function", prefix + function.name
    listed = textwrap.wrap(f"{', '.join(argument.name for argument in function.arguments)})", 100)
    # gfortran reads the first directive, and Intel's compiler the second.
    conventions = [f"!{compiler}$ ATTRIBUTES STDCALL :: {name}" for compiler in ("GCC", "DEC")] * is_stdcall
    return [
        f"    ! {function.summary}",
        f"    {unit} {name}( &",
        *(f"        {line} &" for line in listed),
        f'        bind(C, name="{name}")',
        "      import",
        *(f"      {line}" for line in (*conventions, *map(_fortran_argument, function.arguments))),
        *([f"      {_FORTRAN_TYPES[function.result]} :: {name}"] if unit == "function" else []),
        f"    end {unit}",
    ]


def fortran_module(is_stdcall: bool) -> str:
    # Fortran ignores case, so the old `Props` would take the name of `he3_props`.
    useful = [function for function in COOLPROP if not (function.is_refused or function in IN_KILO_UNITS)]
    lines = [
        *(f"! {line}" for line in _preamble()),
        "! A string for any function but he3_props must end in c_null_char.",
        "module he3\n  use, intrinsic :: iso_c_binding\n  implicit none\n",
        *(f"  integer(c_long), parameter :: {name} = {number}" for name, number in _constants().items()),
        "\n  interface",
        *(line for function in useful for line in _fortran_interface(function, "he3_", is_stdcall)),
        *(line for function in WITH_ONE_NAME for line in _fortran_interface(function, "", is_stdcall)),
        "  end interface",
    ]
    return "\n".join(lines) + "\n" + _FORTRAN_HELPERS
