"""Code that was written for CoolProp's tabular backends."""

import pickle

import numpy as np
import pytest

import he3_backend as he3
from he3_backend import AbstractState, PropsSI


@pytest.mark.parametrize("backend", ["BICUBIC&HEOS", "TTSE&HEOS", "SVDSBTL&HEOS"])
@pytest.mark.parametrize("fluid", ["Helium3", "Helium4", "He3He4"])
def test_the_tabular_backends_answer_from_the_equation(backend, fluid):
    state, expected = AbstractState(backend, fluid), PropsSI("D", "T", 1.8, "P", 1e5, fluid)
    state.update(he3.PT_INPUTS, 1e5, 1.8)
    assert (
        pickle.loads(pickle.dumps(state)).rhomass()
        == PropsSI("D", "T", 1.8, "P", 1e5, f"{backend}::{fluid}")
        == expected
    )


def _evaluate(state, pair, a, b, keys, *phase):
    out, status = np.zeros((len(a), len(keys))), np.full(len(a), -1, np.int32)
    state.fast_evaluate(pair, np.array(a, float), np.array(b, float), np.array(keys, np.int32), out, status, *phase)
    return out, status.tolist()


@pytest.mark.parametrize("fluid", ["Helium3", "Helium4", "He3He4"])
def test_fast_evaluate_fills_its_arrays_and_leaves_the_state(fluid):
    state = AbstractState("HEOS", fluid)
    state.update(he3.PT_INPUTS, 1e5, 300)
    out, status = _evaluate(state, he3.PT_INPUTS, [1e5, 1e5, 1e7], [1.8, 20, 1], [he3.iT, he3.iCpmass])
    assert status == [0, 0, 1] and np.isnan(out[2]).all() and state.T() == 300
    assert out[:2] == pytest.approx(PropsSI(["T", "C"], "P", 1e5, "T", [1.8, 20], fluid), rel=1e-12)
    assert _evaluate(state, he3.QT_INPUTS, [0, 0.5], [2, 2], [he3.iCpmass])[1] == [0, 2]
    assert _evaluate(state, he3.PT_INPUTS, [1e5], [2], [he3.isurface_tension])[1] == [4]
    assert _evaluate(state, he3.PT_INPUTS, [1e7], [1], [he3.iT])[1] == [1]


def test_fast_evaluate_imposes_a_phase_and_checks_its_arrays():
    state, p = AbstractState("HEOS", "Helium3"), PropsSI("P", "T", 2, "Q", 0, "He3")
    out, _ = _evaluate(state, he3.PT_INPUTS, [p], [2], [he3.iDmass], he3.iphase_liquid)
    assert out[0, 0] == pytest.approx(PropsSI("D", "T", 2, "Q", 0, "He3"))
    with pytest.raises(ValueError, match="a row for each"):
        _evaluate(state, he3.PT_INPUTS, [1e5, 1e5], [2], [he3.iDmass])
