"""Where the compiled kernel lies, and whether it was built from the present source."""

import hashlib
import json
import os
import platform
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

FOLDER = Path(__file__).with_name("objects")
ROOT = Path(__file__).parents[2]
PORTABLE = "portable"  # the name of the kernel's LLVM assembly that is not yet optimised, and so serves any processor
_MANIFEST = FOLDER / "manifest.json"
_SOURCES = ("he3_backend/_kernel/**/*.py", "tools/kernel_build/*.py", "tools/kernel_build/*.ll", "fluids/*_forms.json")


class Variant(NamedTuple):
    """The object code for one kind of processor."""

    processor: str  # as LLVM names it
    relocation: str
    needs: tuple[str, ...] = ()  # the features that it takes beyond the baseline

    @property
    def path(self) -> Path:
        return FOLDER / f"{self.processor}.o"


def assembly_path(name: str) -> Path:
    """Of the LLVM assembly for a processor, or the portable one. The C library is made from these."""
    return FOLDER / f"{name}.ll.gz"


def _machine() -> str:
    return f"{sys.platform} {platform.machine().lower()}"


def variants() -> list[Variant]:
    """For this platform, the fastest first."""
    if _machine().endswith(("x86_64", "amd64")):
        features = ("avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe", "xsave")
        return [Variant("x86-64-v3", "static", features), Variant("x86-64-v2", "static")]
    return [Variant("generic", "default")]


def is_clone() -> bool:
    return (ROOT / "tools" / "kernel_build").is_dir()


def source_hash(content_of: Callable[[Path], bytes] = Path.read_bytes) -> str:
    digest = hashlib.sha256(_machine().encode())
    for path in sorted(path for pattern in _SOURCES for path in ROOT.glob(pattern)):
        digest.update(path.relative_to(ROOT).as_posix().encode() + content_of(path))
    return digest.hexdigest()


def manifest() -> dict[str, Any]:
    """Empty if there is no whole kernel."""
    try:
        found: dict[str, Any] = json.loads(_MANIFEST.read_text(encoding="utf-8"))
        is_whole = all((FOLDER / name).stat().st_size == size for name, size in found["files"].items())
    except (OSError, ValueError, KeyError):
        return {}
    return found if is_whole else {}


def is_fresh() -> bool:
    return manifest().get("source") == source_hash()


def store(files: dict[str, bytes], facts: dict[str, Any]) -> None:
    """The manifest comes last, so that an interrupted build leaves no kernel at all."""
    _MANIFEST.unlink(missing_ok=True)
    for earlier in FOLDER.glob("*.*"):
        earlier.unlink()
    for name, content in files.items():
        (FOLDER / name).write_bytes(content)
    write_manifest({**facts, "files": {name: len(content) for name, content in files.items()}})


def write_manifest(content: dict[str, Any]) -> None:
    unfinished = _MANIFEST.with_suffix(".new")
    unfinished.write_text(json.dumps(content), encoding="utf-8")
    os.replace(unfinished, _MANIFEST)
