"""Compiles the kernel whenever a wheel is built, an editable one too, and tags the wheel with this platform."""

import runpy
import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class KernelHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        subprocess.run([sys.executable, "-m", "tools.kernel_build"], cwd=self.root, check=True)
        # The project is not importable here.
        platform_tag = runpy.run_path(str(Path(__file__).with_name("wheel_tag.py")))["platform_tag"]
        # The kernel is no extension module, so one wheel serves every version of Python.
        build_data.update(pure_python=False, tag=f"py3-none-{platform_tag()}")
        if version == "editable":  # pip compiles the bytecode of other installations
            subprocess.run([sys.executable, "-m", "compileall", "-q", "he3_backend"], cwd=self.root, check=False)
