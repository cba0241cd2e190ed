"""Calls the library as wrappers of HE3PAK's do: `python he3pak_ctypes.py lib/libhe3.so`, or with he3eos.dll."""

import ctypes
import os
import sys
from ctypes import byref, c_double, c_int


def main(path: str) -> None:
    path = os.path.abspath(path)  # for a bare name, Python on Windows looks neither beside the script nor on the PATH
    library = getattr(ctypes, "WinDLL", ctypes.CDLL)(path)  # on Windows, by stdcall
    density, status, properties = c_double(), c_int(), (c_double * 40)()
    library.DFPTdll(byref(density), byref(status), byref(c_double(50e3)), byref(c_double(5.0)))
    library.Fundtdll(properties, byref(density), byref(c_double(5.0)))
    print(f"density {density.value!r} kg/m3, cp {properties[9 - 1]!r} J/(kg K)")


if __name__ == "__main__":
    main(sys.argv[1])
