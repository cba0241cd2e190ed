"""From the kernel's LLVM module to object code for one kind of processor."""

from typing import Any

import llvmlite.binding as llvm

from he3_backend._loader.built import Variant
from he3_backend._loader.compiling import optimise, target_machine


def compile_variant(bitcode: bytes, variant: Variant) -> dict[str, bytes]:
    """Its files: the object that the loader wants, and the optimised bitcode from which the C library is made."""
    module = llvm.parse_bitcode(bitcode)
    # llvmlite's execution engine may load the object at any distance from what it calls.
    settings = {"reloc": variant.relocation, "codemodel": "jitdefault", "jit": True}
    machine = target_machine(llvm.get_process_triple(), variant.processor, **settings)
    optimise(module, machine)
    return {f"{variant.processor}.bc": module.as_bitcode(), variant.path.name: machine.emit_object(module)}


def outside_symbols(module: Any) -> list[str]:
    """The functions of the C library and of Python that the module calls. LLVM's own may become the C library's."""
    declared = (function.name for function in module.functions if function.is_declaration)
    return sorted({name.split(".")[1] if name.startswith("llvm.") else name for name in declared})
