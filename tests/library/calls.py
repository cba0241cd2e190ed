"""Calls the C library by ctypes, with the signatures of CoolProp's own header."""

import ctypes
import math
import re
from ctypes import byref, c_char_p, c_double, c_long, c_void_p
from pathlib import Path

import CoolProp
import numpy as np

OWN_SIGNATURES = {
    "he3_uncertainty": ("int", ["char*", *["char*", "double"] * 2, "char*", "double*", "double*", "char*", "int"])
}
HE3PAK_NAMES = ("DFPTdll", "Fundtdll", "SatXFunTdll", "TIPsatdll")
_TYPES = {"double": c_double, "long": c_long, "int": ctypes.c_int, "bool": ctypes.c_bool, "char": ctypes.c_char}


def plain_type(declared):
    """Without `const`, which makes no difference to a caller."""
    return "".join(declared.replace("const", "").split())


def coolprops_header():
    """Each function's result and the types of its arguments."""
    text = "".join(path.read_text(encoding="utf-8") for path in Path(CoolProp.__file__).parent.rglob("CoolPropLib.h"))
    text = re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)
    return {
        name: (result, [plain_type(kind) for kind in re.findall(r"([^,]*[ *])\w+(?:,|$)", parameters)])
        for result, name, parameters in re.findall(r"EXPORT_CODE (\w+) CONVENTION (\w+)\(([^)]*)\)", text)
    }


class Refused(ValueError):
    """A function has set its `errcode`."""


def _as_c(value):
    if isinstance(value, str):
        return value.encode()
    if isinstance(value, np.ndarray):
        return value.ctypes
    return int(value) if hasattr(value, "__index__") else value


class Library:
    """Its attributes are the library's functions, which here take text and arrays, and raise for an `errcode`."""

    def __init__(self, folder, signatures, prefix=""):
        (path,) = (path for path in folder.iterdir() if path.suffix in (".so", ".dll", ".dylib"))
        self.loaded, self.signatures, self.prefix, self.called = ctypes.CDLL(str(path)), signatures, prefix, set()

    def __getattr__(self, name):
        if name in HE3PAK_NAMES:
            function, kinds = self.loaded[name], []
            function.restype = None
        else:
            function, (result, kinds) = self.loaded[self.prefix + name], (self.signatures | OWN_SIGNATURES)[name]
            function.restype = _TYPES.get(result)
            function.argtypes = [c_char_p if kind == "char*" else _TYPES.get(kind, c_void_p) for kind in kinds]

        def call(*arguments):
            self.called.add(name)
            if len(arguments) != len(kinds) - 3:
                return function(*map(_as_c, arguments))
            error, message = c_long(-1), ctypes.create_string_buffer(1000)
            result = function(*map(_as_c, arguments), byref(error), message, len(message))
            if error.value:
                assert error.value == 1 and result in (None, math.inf, -1)
                raise Refused(message.value.decode())
            return result

        setattr(self, name, call)
        return call

    def text(self, name, *arguments, start=b""):
        """From a function whose last arguments are a buffer and its size; None if it says that it failed."""
        buffer = ctypes.create_string_buffer(start, 8000)
        return None if getattr(self, name)(*arguments, buffer, len(buffer)) == 0 else buffer.value.decode()

    def last_error(self):
        return self.text("get_global_param_string", "errstring")

    def listed(self, name, *arguments):
        """From a function that writes a value for each component."""
        values, count = np.full(3, math.nan), c_long(-1)
        getattr(self, name)(*arguments, values, 2, byref(count))
        assert np.isnan(values[count.value :]).all()
        return values[: count.value].tolist()
