"""Turns the kernel's LLVM assembly, and the packed fluid, into object code for a target."""

from pathlib import Path
from typing import Any, NamedTuple

import llvmlite.binding as llvm

from he3_backend._kernel.api import SIGNATURES
from he3_backend._loader import built
from he3_backend._loader.compiling import optimise, read_assembly, target_machine

_X86 = ("x86-64-v2", "x86-64-v3")


class Target(NamedTuple):
    triple: str  # as LLVM names it
    zig: str
    file: str
    processors: tuple[str, ...]  # the baseline, and then any faster one that the library picks at run time
    convention: str = ""  # of calls, where the system has more than one


TARGETS = {
    "linux": Target("x86_64-unknown-linux-gnu", "x86_64-linux-gnu.2.17", "libhe3.so", _X86),
    "linux-arm": Target("aarch64-unknown-linux-gnu", "aarch64-linux-gnu.2.17", "libhe3.so", ("generic",)),
    "windows": Target("x86_64-w64-windows-gnu", "x86_64-windows-gnu", "he3.dll", _X86),
    "windows32": Target("i686-w64-windows-gnu", "x86-windows-gnu", "he3.dll", ("pentium4",), "stdcall"),
    "windows32-cdecl": Target("i686-w64-windows-gnu", "x86-windows-gnu", "he3.dll", ("pentium4",), "cdecl"),
    "macos": Target("arm64-apple-macosx11.0.0", "aarch64-macos.11.0", "libhe3.dylib", ("apple-m1",)),
    "macos-intel": Target("x86_64-apple-macosx11.0.0", "x86_64-macos.11.0", "libhe3.dylib", _X86),
}


def _machine(target: Target, processor: str) -> Any:
    if target.triple.startswith("wasm"):
        return target_machine(target.triple, processor, features="+simd128", reloc="static")
    return target_machine(
        target.triple, processor, reloc="default" if "windows" in target.triple else "pic", codemodel="small"
    )


def _retargeted(module: Any, target: Target, machine: Any) -> Any:
    module.triple, module.data_layout = target.triple, str(machine.target_data)
    return module


def _kernel(target: Target, processor: str, prefix: str) -> bytes:
    """The assembly that Python's own kernel was made from is used if it fits, so that both give the same digits."""
    machine, optimised = _machine(target, processor), built.assembly_path(processor)
    source = optimised if processor in _X86 and optimised.exists() else built.assembly_path(built.PORTABLE)
    module = _retargeted(read_assembly(source), target, machine)
    entries = {f"he3_{entry.__name__}" for entry in SIGNATURES}
    for function in module.functions:
        if function.name in entries:
            function.name, function.visibility = function.name.replace("he3", prefix), "hidden"
        elif not function.is_declaration:
            function.linkage = "internal"
    if source == optimised:  # only what Python alone calls has to go
        passes = llvm.create_new_module_pass_manager()
        passes.add_global_dead_code_eliminate_pass()
        passes.run(module, llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options()))
    else:
        optimise(module, machine)
    return bytes(machine.emit_object(module))


def _constants(target: Target, contents: dict[str, bytes]) -> bytes:
    text = ""
    for name, content in contents.items():
        escaped = "\\" + content.hex("\\")
        text += f'@{name} = hidden constant [{len(content)} x i8] c"{escaped}", align 64\n'
    machine = _machine(target, target.processors[0])
    return bytes(machine.emit_object(_retargeted(llvm.parse_assembly(text), target, machine)))


def write_objects(folder: Path, target: Target, block: bytes, blank_state: bytes) -> list[Path]:
    """c/kernel.c and c/records.c declare what they define."""
    objects = {"data": _constants(target, {"packed_block": block, "blank_state": blank_state})}
    for prefix, processor in zip(("baseline", "faster"), target.processors, strict=False):
        objects[prefix] = _kernel(target, processor, prefix)
    for name, code in objects.items():
        (folder / f"{name}.o").write_bytes(code)
    return [folder / f"{name}.o" for name in objects]
