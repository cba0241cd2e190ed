"""Imports, threads, processes and read-only installs."""

import multiprocessing
import operator
import os
import shutil
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import he3_backend as he3
from he3_backend import PropsSI
from he3_backend._models.definitions import FLUIDS_DIRECTORY


def test_helium3_needs_neither_coolprop_nor_scipy_solvers_nor_matplotlib(run_python):
    code = "import sys, he3_backend; he3_backend.PropsSI('D', 'T', 4, 'P', 1e5, 'He3'); print(*sys.modules)"
    assert {"CoolProp", "scipy.optimize", "matplotlib"}.isdisjoint(run_python(code).split())


def test_pypis_fluids_package_is_not_hidden_by_our_folder(run_python):
    assert "site-packages" in run_python("import chemicals, he3_backend, fluids; print(fluids.__file__)")


def test_threads_make_their_first_call_together(run_python):
    code = """
import threading
from concurrent.futures import ThreadPoolExecutor
from he3_backend import PropsSI
barrier = threading.Barrier(8)
def work(i):
    barrier.wait()
    fluid = ("He3", "He3He4")[i % 2]
    return [PropsSI("C", "T", 6.0 + i + k, "P", 1e5, fluid) for k in range(500)]
together = list(ThreadPoolExecutor(8).map(work, range(8)))
barrier = threading.Barrier(1)
print(together == [work(i) for i in range(8)])
"""
    assert run_python(code).strip() == "True"


def _large_sum():
    return PropsSI("D", "T", np.linspace(4, 40, 50_000), "P", 1e5, "He3").sum()


def test_threaded_arrays_equal_serial_ones():
    try:
        he3.set_threads(1)
        serial = _large_sum()
        he3.set_threads(4)
        assert _large_sum() == serial
    finally:
        he3.set_threads(None)
    with pytest.raises(he3.InputError):
        he3.set_threads(0)


def test_the_caller_works_alone_if_no_thread_can_start(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    expected = _large_sum()
    monkeypatch.setenv("HE3_BACKEND_THREADS", "4")
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert _large_sum() == expected


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_large_arrays_work_after_a_fork():
    expected = _large_sum()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(_large_sum).get(60) == expected


def test_a_state_works_in_a_spawned_process():
    state = he3.AbstractState("HEOS", "Helium3")
    state.update(he3.PT_INPUTS, 1e5, 4)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply_async(operator.methodcaller("cpmass"), (state,)).get(120) == state.cpmass()


# The melting curve is the quickest thing to compile.
MELTING = """
import io, sys
class Terminal(io.StringIO):
    def isatty(self): return True
sys.stderr = Terminal()
import he3_backend
from he3_backend._backends.registry import select_prefixed
print(round(select_prefixed("He3").fluid.melting_pressure(0.31524), -1), "compiling" in sys.stderr.getvalue())
"""
COMPILED, LOADED = "2931130.0 True\n", "2931130.0 False\n"


def test_it_works_with_nowhere_to_cache_and_says_that_it_compiles(run_python, tmp_path):
    (tmp_path / "file").touch()  # a file in the directory's place stops even root from writing there
    assert run_python(MELTING, NUMBA_CACHE_DIR=str(tmp_path / "file")) == COMPILED


@pytest.mark.parametrize("damage", [lambda content: content[:100], lambda content: content[:-900] + bytes(900)])
def test_a_damaged_cache_is_compiled_afresh_and_mended(run_python, tmp_path, damage):
    run_python(MELTING, NUMBA_CACHE_DIR=str(tmp_path))
    for path in tmp_path.glob("he3_backend/*/*"):
        path.write_bytes(damage(path.read_bytes()))
    assert [run_python(MELTING, NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2)] == [COMPILED, LOADED]


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on file sizes")
def test_a_full_disk_does_not_fail_a_call(run_python, tmp_path):
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))"
    assert run_python(full + MELTING, NUMBA_CACHE_DIR=str(tmp_path), PYTHONDONTWRITEBYTECODE="1") == COMPILED
    assert run_python(MELTING, NUMBA_CACHE_DIR=str(tmp_path)) == COMPILED


@pytest.mark.skipif(sys.platform != "linux", reason="XDG_CACHE_HOME moves the cache on Linux")
def test_the_cache_lies_outside_the_package_and_stale_versions_go(run_python, tmp_path):
    def install(place):
        package, ignore = tmp_path / place / "he3_backend", shutil.ignore_patterns("__pycache__")
        shutil.copytree(Path(he3.__file__).parent, package, ignore=ignore)
        shutil.copytree(FLUIDS_DIRECTORY, package / "fluids", dirs_exist_ok=True)
        return package

    def versions_after_a_run(package):
        run_python(MELTING, cwd=package.parent, XDG_CACHE_HOME=str(tmp_path / "cache"), NUMBA_CACHE_DIR="")
        assert {path.suffix for path in package.rglob("__pycache__/*")} <= {".pyc"}
        return set((tmp_path / "cache" / "he3_backend").iterdir())

    first, second = install("first"), install("second")
    versions_after_a_run(first)
    both = versions_after_a_run(second)
    shutil.rmtree(first)
    (second / "_models" / "new.py").write_text("# an upgrade")
    now = versions_after_a_run(second)
    assert (len(both), len(now), both & now) == (2, 1, set())
