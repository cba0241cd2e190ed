"""`python -m tools.kernel_build` compiles the kernel, unless it is built from the present source already."""

import argparse
import ast
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType

# Importing the package would load the kernel, so an empty one stands in for it.
sys.modules["he3_backend"] = ModuleType("he3_backend")
sys.modules["he3_backend"].__path__ = [str(Path(__file__).parents[2] / "he3_backend")]


@contextmanager
def _one_build_at_a_time(folder: Path) -> Iterator[None]:
    with open(folder / "lock", "w") as lock:
        if sys.platform != "win32":  # there two builds at once only repeat each other's work
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def _without_prose(path: Path) -> bytes:
    """Comments, docstrings and layout do not change what is compiled."""
    if path.suffix != ".py":
        return path.read_bytes()
    tree = ast.parse(path.read_bytes())
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.FunctionDef | ast.ClassDef) and ast.get_docstring(node):
            del node.body[0]
    return ast.dump(tree).encode()


def main() -> None:
    from he3_backend._loader import built

    parser = argparse.ArgumentParser(prog="python -m tools.kernel_build", description=__doc__)
    parser.add_argument("--force", action="store_true", help="build even if the source has not changed")
    force = parser.parse_args().force
    built.FOLDER.mkdir(exist_ok=True)
    with _one_build_at_a_time(built.FOLDER):
        hashes, manifest = {"source": built.source_hash(), "code": built.source_hash(_without_prose)}, built.manifest()
        if not force and any(manifest.get(name) == value for name, value in hashes.items()):
            return built.write_manifest({**manifest, **hashes})
        from tools.kernel_build.front_end import kernel_module
        from tools.kernel_build.objects import compile_variant, outside_symbols, stored_assembly

        print("he3_backend: compiling the kernel, which takes about a minute...", file=sys.stderr, flush=True)
        start, module = time.perf_counter(), kernel_module()
        files = stored_assembly(built.PORTABLE, module)
        for variant in built.variants():
            files |= compile_variant(module.as_bitcode(), variant)
        built.store(files, {**hashes, "symbols": outside_symbols(module)})
        print(f"he3_backend: compiled in {time.perf_counter() - start:.0f} s", file=sys.stderr)


if __name__ == "__main__":
    main()
