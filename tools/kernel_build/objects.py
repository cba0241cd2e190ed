"""From the kernel's LLVM module to object code for one kind of processor."""

from typing import Any

import llvmlite.binding as llvm

from he3_backend._loader.built import Variant


def object_code(module: Any, variant: Variant) -> bytes:
    """As llvmlite's execution engine wants it, which may load it at any distance from what it calls."""
    machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(
        cpu=variant.processor, opt=3, reloc=variant.relocation, codemodel="jitdefault", jit=True
    )
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_vectorization = tuning.slp_vectorization = True
    builder, module = llvm.create_pass_builder(machine, tuning), module.clone()
    builder.getModulePassManager().run(module, builder)
    return bytes(machine.emit_object(module))


def outside_symbols(module: Any) -> list[str]:
    """The functions of the C library and of Python that the module calls. LLVM's own may become the C library's."""
    declared = (function.name for function in module.functions if function.is_declaration)
    return sorted({name.split(".")[1] if name.startswith("llvm.") else name for name in declared})
