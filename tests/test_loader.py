"""The three ways to run the kernel, and a clone whose kernel is missing or stale."""

import json
import platform
import shutil
import subprocess
import sys

import numpy as np
import pytest
from conftest import ROOT

from he3_backend._kernel.records.fluid import FLUID
from he3_backend._loader.handle import Handle

EVERY_MODEL = """
import json, warnings
from he3_backend import PropsSI, dilution
warnings.simplefilter("ignore")
KEYS = ["T", "P", "D", "S", "C", "V", "PIP", "second_sound", "x_dilute", "dielectric_constant", "d(D)/d(T)|P"]
values = [
    PropsSI(KEYS, *call).tolist()
    for call in [
        ("T", 4, "P", 1e5, "He3"),
        ("H", 2e4, "P", 5e4, "He3"),
        ("H", 9e3, "S", 8e3, "He3"),
        ("T", 2, "Q", 0, "HUANG::He3"),
        ("T", 6, "P", 1e6, "GIBBONS::He3"),
        ("T", 6, "P", 1e6, "KARNATSEVICH::He3He4"),
        ("T", 0.05, "P", 1e5, "Helium4"),
        ("T", 1.5, "Q", 0, "Helium4"),
        ("H", -9e3, "P", 1e5, "LANDAU::Helium4"),
        ("T", 3, "Q", 0.5, "He3He4"),
        ("T", 1, "Q", 0.2, "He3He4"),
        ("T", 0.3, "P", 1e5, "He3He4"),
        ("T", 1.5, "P", 1e4, "Helium3[0.05]&Helium4[0.95]"),
    ]
]
values.append([*dilution.still(0.7, 0.02)])
print(json.dumps(sum(values, [])))
"""
DENSITY = "import he3_backend; print(round(he3_backend.PropsSI('D', 'T', 4, 'P', 1e5, 'He3'), 1))"
WITHOUT_NUMBA = "import sys; sys.modules['numba'] = None\n"


@pytest.mark.parametrize("setting", ["baseline", "python"])
def test_every_model_gives_the_same_numbers_however_the_kernel_runs(run_python, setting):
    usual, other = (json.loads(run_python(EVERY_MODEL, HE3_BACKEND_KERNEL=each)) for each in ("", setting))
    assert np.isfinite(usual).sum() > 90
    assert other == pytest.approx(usual, rel=1e-7, abs=0)


@pytest.mark.skipif(platform.machine() != "x86_64" or not shutil.which("objdump"), reason="reads x86 instructions")
def test_only_the_faster_object_needs_avx(run_python):
    def needs_avx(setting):
        code = "from he3_backend._loader.handle import KERNEL; print(KERNEL.variant.path)"
        path = run_python(code, HE3_BACKEND_KERNEL=setting).strip()
        return b"\tvmulsd" in subprocess.run(["objdump", "-d", path], capture_output=True, check=True).stdout

    with open("/proc/cpuinfo") as processor:
        assert (needs_avx("baseline"), needs_avx("")) == (False, {"avx2", "fma"} <= set(processor.read().split()))


@pytest.fixture
def clone(tmp_path):
    for folder in ("he3_backend", "fluids", "tools/kernel_build"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "tools" / "__init__.py").touch()
    return tmp_path


def _run(code, folder):
    return subprocess.run([sys.executable, "-B", "-c", code], cwd=folder, capture_output=True, text=True)


def _append(path, text):
    path.write_text(path.read_text(encoding="utf-8") + text, encoding="utf-8")


def test_a_process_needs_no_numba_and_writes_nothing(clone, monkeypatch):
    def listing():
        return {path: path.stat().st_mtime_ns for path in clone.rglob("*")}

    monkeypatch.setenv("HOME", str(clone))
    before = listing()
    assert _run(WITHOUT_NUMBA + DENSITY, clone).stdout == "11.6\n"
    assert listing() == before


@pytest.mark.parametrize(
    "spoil",
    [
        lambda package: _append(package / "_kernel" / "codes.py", "CHANGED = 1\n"),
        lambda package: shutil.rmtree(package / "_loader" / "objects"),
        lambda package: next((package / "_loader" / "objects").glob("*.o")).write_bytes(b"cut short"),
    ],
)
def test_a_stale_or_missing_kernel_is_never_used(clone, spoil):
    spoil(clone / "he3_backend")
    done = _run(WITHOUT_NUMBA + DENSITY, clone)
    assert (done.stdout, f'-m pip install -e "{clone}"' in done.stderr) == ("", True)


def test_with_numba_a_changed_kernel_is_built_and_a_new_comment_is_not(clone):
    _append(clone / "he3_backend" / "_kernel" / "codes.py", "# a comment\n")
    done = _run(DENSITY, clone)
    assert (done.stdout, done.stderr) == ("11.6\n", "")

    _append(clone / "he3_backend" / "_kernel" / "api.py", "raise SystemExit('the build read this')\n")
    done = subprocess.run([sys.executable, "-m", "tools.kernel_build"], cwd=clone, capture_output=True, text=True)
    assert "compiling the kernel" in done.stderr and "the build read this" in done.stderr


def test_the_build_compiles_a_function_once_for_constants_and_defaults():
    code = """
import numba
from tools.kernel_build.front_end import _compiled

@_compiled
def callee(n, flag, pair, scale=2.0):
    return scale * n + pair[0] if flag else pair[1]

@_compiled
def caller(n):
    some = callee(1, True, (1, 2.0)) + callee(2, False, (3, 4.0), 3.0)
    return some + callee(n, n > 0, (n, 5.0)) + callee(flag=True, n=4, pair=(5, 6.0), scale=1.0)

caller.compile((numba.int64,))
print(len(callee.signatures))
"""
    assert _run(code, ROOT).stdout == "1\n"


def test_each_variant_from_a_process_of_its_own_is_what_one_process_would_make():
    code = """
import llvmlite.binding as llvm
from tools.kernel_build.__main__ import _variant_files
from he3_backend._loader.built import variants
from tools.kernel_build.objects import compile_variant

text = "define double @f(double %x) { %y = fadd double %x, 1.0 ret double %y }"
bitcode = llvm.parse_assembly(f'target triple = "{llvm.get_process_triple()}" {text}').as_bitcode()
print({_variant_files(each.processor, bitcode) == compile_variant(bitcode, each) for each in variants()})
"""
    assert _run(code, ROOT).stdout == "{True}\n"


def test_a_handle_keeps_wrong_sizes_from_the_kernel():
    handle = Handle(np.zeros(1, FLUID))
    with pytest.raises(TypeError):
        Handle(np.zeros(3))
    with pytest.raises(ValueError):
        handle.tabulate(1, [1.0, 2.0], [1.0, 2.0, 3.0], 1.0, [(0,) * 8])
    with pytest.raises(BufferError):
        handle.view.append(0.0)
    assert all(handle.flasher(pair)(4.0, 1e5) for pair in (-5, 10**6))


def test_a_32_bit_python_is_refused_by_name(run_python):
    code = """
import sys, numpy, llvmlite.binding
sys.maxsize = 2**31 - 1
try:
    import he3_backend
except ImportError as error:
    print(error)
"""
    assert "needs a 64-bit Python" in run_python(code)
