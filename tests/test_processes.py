"""Imports, threads and processes."""

import multiprocessing
import operator
import os
import threading

import numpy as np
import pytest

import he3_backend as he3
from he3_backend import PropsSI


def test_helium3_needs_none_of_the_slow_imports(run_python):
    code = "import sys, he3_backend; he3_backend.PropsSI('D', 'T', 4, 'P', 1e5, 'He3'); print(*sys.modules)"
    assert {"CoolProp", "numba", "scipy", "matplotlib"}.isdisjoint(run_python(code).split())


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
