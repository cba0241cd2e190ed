"""The steps from an LLVM module to object code, which the package's build and the C library's share."""

import gzip
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm


def read_assembly(path: Path) -> Any:
    """The module in one of the built kernel's compressed files."""
    return llvm.parse_assembly(gzip.decompress(path.read_bytes()).decode())


def target_machine(triple: str, processor: str, **settings: Any) -> Any:
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    return llvm.Target.from_triple(triple).create_target_machine(cpu=processor, opt=3, **settings)


def optimise(module: Any, machine: Any) -> None:
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_vectorization = tuning.slp_vectorization = True
    builder = llvm.create_pass_builder(machine, tuning)
    builder.getModulePassManager().run(module, builder)
