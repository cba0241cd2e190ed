"""`PropsSI` and its relatives keep CoolProp's contract."""

import math
import warnings

import CoolProp.CoolProp as CP
import numpy as np
import pandas as pd
import pytest

import he3_backend as he3
from he3_backend import (
    InputError,
    OutOfRangeError,
    PhaseSI,
    Props1SI,
    PropsSI,
    PropsSImulti,
    SuperfluidWarning,
)

VALUES = [
    5.0,
    6,
    np.float32(6),
    np.array(6.0),
    [6.0],
    [6.0, 7.0],
    (6, 7, 8),
    np.array([6, 7]),
    pd.Series([6.0, 7.0]),
    [],
    [6.0, math.nan],
]


@pytest.mark.parametrize("output", ["D", "Tcrit", "T", ["D"], ["D", "H"]])
@pytest.mark.parametrize("T", VALUES, ids=repr)
def test_result_has_coolprops_shape(output, T):
    ours, theirs = (
        PropsSI(output, "T", T, "P", 1e5, "Helium3"),
        CP.PropsSI(output, "T", T, "P", 1e5, "Helium"),
    )
    assert type(ours) is type(theirs)
    assert np.size(ours) == np.size(theirs) == 0 or np.array_equal(np.isfinite(ours), np.isfinite(theirs))


@pytest.mark.parametrize("fluid", ["Helium3", "He3He4", "Helium4", "Nitrogen"])
def test_arrays_broadcast(fluid):
    T, p = np.array([[[200.0]], [[300.0]]]), np.array([[1e5, 2e5, 3e5]])
    table = PropsSI(["D", "C"], "T", T, "P", p, fluid)
    assert table.shape == (2, 1, 3, 2)
    assert table[1, 0, 2] == pytest.approx([PropsSI(key, "T", 300, "P", 3e5, fluid) for key in "DC"], rel=1e-14)


def test_failed_cells_are_inf_and_total_failure_raises():
    assert np.isfinite(PropsSI("A", "T", 2, "Q", [0, 0.5, 1, 2], "He3")).tolist() == [
        True,
        False,
        True,
        False,
    ]
    assert PropsSI("D", "T", np.ma.masked_array([4.0, 5.0], [False, True]), "P", 1e5, "He3")[1] == math.inf
    with pytest.raises(OutOfRangeError, match="1500 K"):
        PropsSI("D", "T", [2e3, 3e3], "P", 1e5, "He3")


@pytest.mark.parametrize("T", [None, range(4, 6), "four", ["4"], [4.0, 5.0, 6.0], 4j])
def test_wrong_types_and_lengths_are_type_errors(T):
    with pytest.raises(TypeError):
        PropsSI("D", "T", T, "P", [1e5, 2e5], "Helium3")


def test_constants():
    assert (
        PropsSI("Tcrit", "He3")
        == PropsSI("He3", "Tcrit")
        == PropsSI("Tcrit", "", 0, "", math.nan, "He3")
        == Props1SI("He3", "Tcrit")
        == 3.3157
    )
    assert PropsSI("rhocrit", "He3") == pytest.approx(41.191)
    assert 0 < PropsSI("ptriple", "He3") < 1e-100
    assert PropsSI("acentric", "He3") == pytest.approx(-0.47, abs=0.02)
    with pytest.raises(InputError, match="depends on the state"):
        PropsSI("D", "He3")


@pytest.mark.parametrize(
    "name", ["He3", "helium-3", "3He", "HELIUM3", "14762-55-1", "HEOS::He-3", "Helium3[1.0]", "He4[0]&He3[1]"]
)
def test_names_of_helium3(name):
    assert PropsSI("D", "T", 0.5, "P", 1e5, name) == PropsSI("D", "T", 0.5, "P", 1e5, "Helium3")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (("D", "T", math.nan, "P", 1e5, "He3"), "T must be a finite"),
        (("D", "T", 4, "P", -1, "He3"), "P = -1 Pa: the pressure P must be greater than 0"),
        (("D", "T", 10**400, "P", 1, "He3"), "finite"),
        (("D", "T", 2, "Q", 1 + 1e-12, "He3"), "between 0 and 1"),
        (("D", "T", 0.001, "P", 1e5, "He3"), "T = 0.001 K.*0.005 K"),
        (("D", "T", 4, "P", 1e-300, "He3"), "1e-290 Pa"),
        (("D", "T", 300, "P", 3e8, "He3"), "2e\\+08 Pa"),
        (("P", "T", 300, "D", 150, "He3"), "2e\\+08 Pa"),
        (("D", "T", 1, "P", 5e6, "He3"), "solid.*3.999"),
        (("P", "T", 1, "D", 140, "He3"), "solid"),
        (("T", "H", 1e4, "P", 1e7, "He3"), "solid"),
        (("T", "H", 1e9, "P", 1e5, "He3"), "1500 K"),
        (("T", "H", -1e3, "P", 1e5, "He3"), "0.005 K"),
        (("P", "T", 3.4, "Q", 0, "He3"), "critical point, 3.3157 K"),
        (("dmass", "T", 4, "P", 1e5, "He3"), "Did you mean 'Dmass'"),
        (("D", "T", 4, "P", 1e5, "Helum3"), "Did you mean 'Helium3'"),
        (("D", "T", 4, "P|liqid", 1e5, "He3"), "Did you mean 'liquid'"),
        (("D", "T|gas", 4, "P|gas", 1e5, "He3"), "one input only"),
        (("D", "T", 4, "T", 5, "He3"), "cannot be set by"),
        (("D", "T", 4, "C", 5, "He3"), "cannot be an input"),
        (("D", "T", 4, "P", 1e5, "PR::He3"), "HUANG"),
        (("D", "T", 4, "P", 1e5, "HUANG::Water"), "for Helium3"),
        (("D", "T", 4, "P", 1e5, "He3[0.5]&Neon[0.5]"), "Helium4 alone"),
        (("D", "T", 4, "P", 1e5, "He3[0.3]&He4[0.3]"), "sum to one"),
        (("D", "T", 4, "P", 1e5, "He3[0,5]&He4[0,5]"), "Cannot read"),
        (("D", "T", 4, "P", 1e5, "He3&He4"), "no composition"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(he3.He3Error, match=message):
        PropsSI(*call)


@pytest.mark.parametrize(
    ("T", "p", "phase"),
    [
        (2, 1e5, "liquid"),
        (2, 1e3, "gas"),
        (5, 1e5, "supercritical_gas"),
        (2, 2e5, "supercritical_liquid"),
        (5, 2e5, "supercritical"),
        (3.3157, 114603.9, "critical_point"),
    ],
)
def test_phases(T, p, phase):
    assert PhaseSI("T", T, "P", p, "He3") == phase
    assert PropsSI("Phase", "T", T, "P", p, "He3") == getattr(CP, f"iphase_{phase}")


def test_functions_that_return_their_failures():
    assert PhaseSI("T", 1, "P", 1e7, "He3").startswith("unknown: ")
    assert Props1SI("Tcrit", "Nonesuch") == math.inf
    table = PropsSImulti(["D", "T"], "T", [4, -1], "P", [1e5, 1e5], "HEOS", ["Helium3"], [1.0])
    assert table == [[PropsSI("D", "T", 4, "P", 1e5, "He3"), 4], [math.inf, math.inf]]
    assert PropsSImulti(["D"], "T", [-1], "P", [1e5], "HEOS", ["Helium3"], []) == []
    mixed = PropsSImulti(["D"], "T", [9], "P", [1e5], "HEOS", ["He4", "He3"], [0.7, 0.3])
    assert mixed == [[PropsSI("D", "T", 9, "P", 1e5, "He3[0.3]&He4[0.7]")]]


def test_fluid_strings():
    assert he3.get_fluid_param_string("he-3", "CAS") == "14762-55-1"
    assert "Huang" in he3.get_fluid_param_string("HUANG::He3", "BibTeX-EOS")
    assert he3.get_fluid_param_string("He4", "name") == "Helium"
    assert all(he3.get_fluid_param_string(alias, "name") == "Helium3" for alias in he3.get_aliases("Helium3"))


def test_reference_state_moves_new_states_only():
    old = he3.AbstractState("HEOS", "Helium3")
    h = PropsSI("H", "T", 4, "P", 1e5, "He3")
    try:
        he3.set_reference_state("Helium3", "NBP")
        for fluid in ("He3", "HUANG::He3"):
            assert PropsSI(["H", "S"], "P", 101325, "Q", 0, fluid) == pytest.approx([0, 0], abs=1e-8)
        assert PropsSI("T", "H", PropsSI("H", "T", 4, "P", 1e5, "He3"), "P", 1e5, "He3") == pytest.approx(4)
        old.update(he3.PT_INPUTS, 1e5, 4)
        assert old.hmass() == h
        he3.set_reference_state("Helium3", 0.006, 30e3, 0.0, 0.0)  # colder than HUANG goes
        assert PropsSI("Hmolar", "T", 0.006, "Dmolar", 30e3, "He3") == pytest.approx(0, abs=1e-10)
        he3.set_reference_state("Helium3", 300, 40, 1.0, 2.0)
        assert PropsSI(["Hmolar", "Smolar"], "T", 300, "Dmolar", 40, "He3") == pytest.approx([1, 2])
        he3.set_reference_state("Helium4", 300, 40, 1.0, 2.0)
        assert PropsSI("Hmolar", "T", 300, "Dmolar", 40, "He3He4") == pytest.approx(1, abs=0.01)
        with pytest.raises(InputError, match="IIR"):
            he3.set_reference_state("Helium3", "IIR")
    finally:
        he3.set_reference_state("Helium3", "DEF")
        he3.set_reference_state("Helium4", "DEF")
    assert PropsSI("H", "T", 4, "P", 1e5, "He3") == h


@pytest.mark.parametrize(
    "call",
    [
        ("D", "T", 4, "P", 1e5, "Helium"),
        ("D", "H", 5e4, "P", 1e5, "Helium"),
        ("D", "H", [5e4], "P", 1e5, "Helium"),
        (["D", "S"], "H", [5e4, math.nan], "P", 1e5, "Helium"),
        ("H", "P", [1e5, 2e5], "Q", 0.5, "Water"),
        ("D", "T", 300, "P", 1e5, "PR::Nitrogen[0.8]&Oxygen[0.2]"),
        ("C", "T", 300, "P", 1e5, "INCOMP::MEG-20%"),
        ("Tcrit", "Neon"),
    ],
)
def test_other_fluids_are_coolprops_bit_for_bit(call):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        ours, theirs = PropsSI(*call), CP.PropsSI(*call)
    assert type(ours) is type(theirs)
    assert np.array_equal(ours, theirs)


@pytest.mark.parametrize(
    "inputs", [("T", 1.0, "P", 1e5), ("T", [4, 2], "Q", 0), ("P", 100, "Q", 0), ("P", 1e3, "Q", 1)]
)
def test_helium4_below_its_lambda_point_warns(inputs):
    with pytest.warns(SuperfluidWarning, match="2.1768.*'Helium4'") as caught:
        assert np.array_equal(PropsSI("D", *inputs, "He"), CP.PropsSI("D", *inputs, "Helium"))
    assert caught[0].filename == __file__


@pytest.mark.parametrize("key", ["gruneisen_parameter", "joule_thomson_coefficient"])
def test_own_keys_for_a_coolprop_fluid(key):
    assert PropsSI(key, "T", 9, "P", 1e6, "Helium4") == pytest.approx(
        PropsSI(key, "T", 9, "P", 1e6, "He3[0]&He4[1]"), rel=1e-8
    )


def test_the_module_stands_in_for_coolprop():
    import he3_backend.CoolProp as stand_in

    assert stand_in.PropsSI is he3.CoolProp.PropsSI is PropsSI
    assert (stand_in.PT_INPUTS, he3.iHmass, he3.iphase_gas) == (CP.PT_INPUTS, CP.iHmass, CP.iphase_gas)
    assert not hasattr(he3, "iNonesuch")
