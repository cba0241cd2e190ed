"""The platform tag of a wheel that is built on this system."""

import platform
import sys
import sysconfig


def platform_tag() -> str:
    """The kernel is linked to nothing. It looks up a few of the C library's functions by name, when it is loaded.

    So it runs on any release of a system, and the tag names the oldest that pip knows for the processor.
    """
    machine = platform.machine()
    if sys.platform == "darwin":
        return "macosx_11_0_arm64" if machine == "arm64" else "macosx_10_9_x86_64"
    if sys.platform == "linux" and platform.libc_ver()[0] == "glibc" and machine in ("x86_64", "aarch64"):
        return f"manylinux_2_17_{machine}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")
