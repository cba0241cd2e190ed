"""Compiles the kernel whenever a wheel is built, an editable one too, and tags the wheel with this platform."""

import platform
import subprocess
import sys
import sysconfig
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class KernelHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        subprocess.run([sys.executable, "-m", "tools.kernel_build"], cwd=self.root, check=True)
        # The kernel is no extension module, so one wheel serves every version of Python.
        own = sysconfig.get_platform().replace("universal2", platform.machine())
        build_data.update(pure_python=False, tag="py3-none-" + own.replace("-", "_").replace(".", "_"))
        if version == "editable":  # pip compiles the bytecode of other installations
            subprocess.run([sys.executable, "-m", "compileall", "-q", "he3_backend"], cwd=self.root, check=False)
