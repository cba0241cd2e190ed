"""Processes that cannot run the compiled kernel, and the tags and requirements of a wheel on other systems."""

import ctypes
import platform
import sys
import tomllib
import zipfile
from types import SimpleNamespace

import pytest
from conftest import ROOT
from packaging import tags
from packaging.requirements import Requirement

from he3_backend._loader import machine_code
from tools.kernel_build.wheel_tag import platform_tag

DENSITY = """
try:
    import he3_backend
    print(round(he3_backend.PropsSI('D', 'T', 4, 'P', 1e5, 'He3'), 1))
except ImportError as error:
    print(error)
"""
FORBID_EXECUTABLE_MEMORY = """
import ctypes
PR_SET_MDWE, REFUSE_EXEC_GAIN = 65, 1
if ctypes.CDLL(None).prctl(PR_SET_MDWE, REFUSE_EXEC_GAIN, 0, 0, 0):
    print("unsupported")
"""
AS_PYPY = "import platform, numpy; platform.python_implementation = lambda: 'PyPy'"


@pytest.mark.skipif(sys.platform != "linux", reason="is a setting of Linux")
def test_without_executable_memory_it_names_the_cause_and_a_way_that_works(run_python):
    printed = run_python(FORBID_EXECUTABLE_MEMORY + DENSITY)
    if "unsupported" in printed:
        pytest.skip("needs Linux 6.3")
    assert "executable memory" in printed and "HE3_BACKEND_KERNEL=python" in printed
    assert run_python(FORBID_EXECUTABLE_MEMORY + DENSITY, HE3_BACKEND_KERNEL="python") == "11.6\n"


def test_another_interpreter_is_named(run_python):
    assert "this is PyPy. Use CPython" in run_python(AS_PYPY + DENSITY)


def test_an_import_from_a_zip_file_says_to_unpack_it(run_python, tmp_path):
    import he3_backend

    with zipfile.PyZipFile(tmp_path / "packed.zip", "w") as archive:
        archive.writepy(he3_backend.__path__[0])
    printed = run_python("import sys; sys.path.insert(0, 'packed.zip')" + DENSITY, cwd=tmp_path)
    assert "inside a zip file" in printed and "Unpack" in printed


@pytest.mark.parametrize(("machine", "version"), [("arm64", (11, 0)), ("arm64", (26, 0)), ("x86_64", (10, 15))])
def test_pip_accepts_the_tag_of_a_mac(monkeypatch, machine, version):
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(platform, "machine", lambda: machine)
    assert platform_tag() in tags.mac_platforms(version, machine)


def test_pip_accepts_the_tag_of_this_system_and_an_index_would():
    assert platform_tag() in tags.platform_tags()
    assert not platform_tag().startswith("linux") or platform.libc_ver()[0] != "glibc"


@pytest.mark.parametrize(("machine", "is_capped"), [("x86_64", True), ("arm64", False)])
def test_only_an_intel_mac_is_held_to_the_last_versions_with_wheels_for_it(machine, is_capped):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    system = {"sys_platform": "darwin", "platform_machine": machine}

    def allows(listed, name, version):
        own = [each for each in map(Requirement, listed) if each.name == name]
        return all(version in each.specifier for each in own if not each.marker or each.marker.evaluate(system))

    for listed, name, last, next_one in (
        (project["build-system"]["requires"], "numba", "0.62.1", "0.63.0"),
        (project["project"]["optional-dependencies"]["fit"], "numba", "0.62.1", "0.63.0"),
        (project["project"]["dependencies"], "llvmlite", "0.45.1", "0.46.0"),
    ):
        assert allows(listed, name, last) and allows(listed, name, next_one) != is_capped


def test_the_loader_registers_what_llvm_calls_on_macos_and_windows(monkeypatch):
    def stand_in():
        pass

    registered, address = [], ctypes.CFUNCTYPE(None)(stand_in)
    system = SimpleNamespace(memset_pattern16=address, **{"__chkstk": address})
    monkeypatch.setattr(ctypes, "CDLL", lambda name: system)
    monkeypatch.setattr(machine_code.llvm, "add_symbol", lambda name, address: registered.append(name))
    machine_code._register([])
    assert {"memset_pattern16", "__chkstk"} <= set(registered)
