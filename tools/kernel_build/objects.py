"""From the kernel's LLVM module to object code for one kind of processor."""

import gzip
import re
from typing import Any

import llvmlite.binding as llvm

from he3_backend._loader.built import Variant, assembly_path
from he3_backend._loader.compiling import optimise, target_machine

# What LLVM 21 and 22 write, and how LLVM 20, which is llvmlite 0.45's, says the same or nothing
_TO_LLVM_20 = {
    r" nocreateundeforpoison| dead_on_return|, (target_mem\d|errnomem): \w+": "",
    r"captures\(none\)": "nocapture",
    r" captures\([^)]*\)": "",
    r"(call void @llvm\.lifetime\.\w+\.p0\()ptr": r"\1i64 -1, ptr",
    r"(declare void @llvm\.lifetime\.\w+\.p0\()ptr": r"\1i64, ptr",
}


def stored_assembly(name: str, module: Any) -> dict[str, bytes]:
    """A user's llvmlite may be older than the build's. It could not read bitcode, so this is text in its dialect."""
    text = str(module)
    for newer, older in _TO_LLVM_20.items():
        text = re.sub(newer, older, text)
    return {assembly_path(name).name: gzip.compress(text.encode(), compresslevel=6, mtime=0)}


def compile_variant(bitcode: bytes, variant: Variant) -> dict[str, bytes]:
    """Its files: the object that the loader wants, and the optimised assembly from which the C library is made."""
    module = llvm.parse_bitcode(bitcode)
    # llvmlite's execution engine may load the object at any distance from what it calls.
    settings = {"reloc": variant.relocation, "codemodel": "jitdefault", "jit": True}
    machine = target_machine(llvm.get_process_triple(), variant.processor, **settings)
    optimise(module, machine)
    return stored_assembly(variant.processor, module) | {variant.path.name: machine.emit_object(module)}


def outside_symbols(module: Any) -> list[str]:
    """The functions of the C library and of Python that the module calls. LLVM's own may become the C library's."""
    declared = (function.name for function in module.functions if function.is_declaration)
    return sorted({name.split(".")[1] if name.startswith("llvm.") else name for name in declared})
