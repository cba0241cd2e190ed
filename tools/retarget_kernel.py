"""Compiles the built kernel again, for ARM Linux, into a copy of its folder: `python -m tools.retarget_kernel FOLDER`.

It also checks that the loader knows every function that the kernel would call on macOS.
"""

import re
import sys
from pathlib import Path
from typing import Any

from he3_backend._loader import built
from he3_backend._loader.compiling import optimise, read_assembly, target_machine
from he3_backend._loader.machine_code import ADDED_BY_LLVM


def _optimised(triple: str, processor: str) -> tuple[Any, Any]:
    module = read_assembly(built.assembly_path(built.PORTABLE))
    machine = target_machine(triple, processor, codemodel="jitdefault", jit=True)
    module.triple, module.data_layout = triple, str(machine.target_data)
    optimise(module, machine)
    return module, machine


def _unknown_to_the_loader(triple: str, processor: str) -> set[str]:
    module, machine = _optimised(triple, processor)
    assembly = re.sub(r"\.(section|zerofill).*", "", machine.emit_assembly(module))  # whose names are no functions
    named, defined = (set(re.findall(pattern, assembly, re.MULTILINE)) for pattern in (r"[\s$]_(\w+)", r"^_(\w+)"))
    return named - defined - {*built.manifest()["symbols"], *ADDED_BY_LLVM}


def main() -> None:
    module, machine = _optimised("aarch64-unknown-linux-gnu", "generic")
    (Path(sys.argv[1]) / "generic.o").write_bytes(machine.emit_object(module))
    for triple, processor in (("arm64-apple-macosx11.0.0", "generic"), ("x86_64-apple-macosx11.0.0", "x86-64-v3")):
        if unknown := _unknown_to_the_loader(triple, processor):
            sys.exit(f"On {triple} the loader would not find {', '.join(sorted(unknown))}")


if __name__ == "__main__":
    main()
