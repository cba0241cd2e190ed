"""Checks that this process can run the compiled kernel, since trying would crash it."""

import ctypes
import mmap
import os
import platform
import sys

_OTHER_WAYS = (
    "set the environment variable HE3_BACKEND_KERNEL=python, which runs the same physics far more slowly, "
    "or call the C library, which `he3 export --format library` builds in an ordinary CPython process"
)


def _why_memory_cannot_run() -> str:
    """Empty if memory that was written may be made executable. llvmlite does not check that this succeeds."""
    if sys.platform != "linux":
        return ""
    protect = ctypes.CDLL(None, use_errno=True).mprotect
    protect.argtypes = ctypes.c_void_p, ctypes.c_size_t, ctypes.c_int
    with mmap.mmap(-1, mmap.PAGESIZE, flags=mmap.MAP_PRIVATE) as page:
        address = ctypes.addressof(ctypes.c_char.from_buffer(page))
        has_failed = protect(address, mmap.PAGESIZE, mmap.PROT_READ | mmap.PROT_EXEC)
        return os.strerror(ctypes.get_errno()) if has_failed else ""


def check_host() -> None:
    if (interpreter := platform.python_implementation()) != "CPython":
        raise ImportError(
            f"he3_backend's compiled kernel calls CPython's own functions, and this is {interpreter}. "
            f"Use CPython, or {_OTHER_WAYS}."
        )
    if reason := _why_memory_cannot_run():
        raise ImportError(
            f"he3_backend loads its kernel into executable memory, which this process may not make ({reason}). "
            "The usual causes are systemd's MemoryDenyWriteExecute=yes, and an SELinux policy without execmem. "
            f"Lift that rule for this program, or {_OTHER_WAYS}."
        )
