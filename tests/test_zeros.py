"""The zeros of enthalpy and entropy, and the third law's entropy."""

import math

import CoolProp.CoolProp as CP
import numpy as np
import pytest

import he3_backend as he3
from he3_backend import AbstractState, PropsSI, UnavailableError

R, PLANCK, AVOGADRO = 8.31446261815324, 6.62607015e-34, 6.02214076e23


@pytest.fixture(autouse=True)
def default_zeros_afterwards():
    yield
    for fluid in ("Helium3", "Helium4"):
        he3.set_reference_state(fluid, "DEF")


def sackur_tetrode(T, p, molar_mass, spin_states):
    kT = R / AVOGADRO * T
    return R * (2.5 + math.log(spin_states * kT / p * (2 * math.pi * molar_mass / AVOGADRO * kT / PLANCK**2) ** 1.5))


@pytest.mark.parametrize("shifted", [False, True])
@pytest.mark.parametrize(
    ("fluid", "x"), [("Helium3", 1), ("Helium4", 0), ("Helium", 0), ("LANDAU::Helium4", 0), ("He3He4", 0.507)]
)
def test_the_absolute_entropy_of_thin_gas_is_sackur_and_tetrodes(fluid, x, shifted):
    if shifted:
        he3.set_reference_state("Helium3", 300, 40, 1.0, 2.0)
        he3.set_reference_state("Helium4", 300, 40, 3.0, 4.0)
    parts = (x, 3.01602932e-3, 2), (1 - x, 4.002602e-3, 1)
    expected = sum(share * sackur_tetrode(20, share, *atom) for share, *atom in parts if share)
    molar, per_mass = PropsSI(["Smolar_absolute", "Smass_absolute"], "T", 20, "P", 1, fluid)
    assert (molar, per_mass * PropsSI("M", fluid)) == pytest.approx((expected, expected), abs=2e-3)
    state = AbstractState(*["HEOS", *fluid.split("::")][-2:])
    state.update(he3.PT_INPUTS, 1, 20)
    assert (state.smolar_absolute(), state.keyed_output(he3.iSmass_absolute)) == pytest.approx((molar, per_mass))


@pytest.mark.parametrize("fluid", ["Helium3", "HUANG::Helium3", "Helium4", "He3[0.05]&He4[0.95]", "He3He4"])
def test_the_absolute_entropy_of_the_liquid_vanishes_with_temperature(fluid):
    he3.set_reference_state("Helium3", "NBP")
    colder, cold = PropsSI("Smolar_absolute", "T", [0.01, 0.02], "P", 1e5, fluid)
    assert 0 < colder < 0.53 * cold


def test_the_superfluids_absolute_entropy_is_donnellys():
    assert PropsSI("Smass_absolute", "T", 1.8, "Q", 0, "Helium4") == pytest.approx(545, rel=0.02)


def test_two_phases_share_out_the_absolute_entropy():
    state = AbstractState("HEOS", "He3He4")
    for T in (1.2, 3.5):
        state.update(he3.QT_INPUTS, 0.3, T)
        reads = state.saturated_liquid_keyed_output, state.saturated_vapor_keyed_output
        assert np.dot([0.7, 0.3], [read(he3.iSmolar_absolute) for read in reads]) == pytest.approx(
            state.smolar_absolute()
        )


@pytest.mark.parametrize("fluid", ["Nitrogen", "PR::Helium"])
def test_other_fluids_have_no_absolute_entropy(fluid):
    assert CP.PropsSI("S", "T", 300, "P", 1e5, fluid) != 0
    with pytest.raises(UnavailableError, match="helium-3, helium-4"):
        PropsSI("Smass_absolute", "T", 300, "P", 1e5, fluid)


HELIUM4_NAMES = ["LANDAU::Helium4", "Helium4", "He3[0]&He4[1]"]


@pytest.mark.parametrize("name", HELIUM4_NAMES[:2])
@pytest.mark.parametrize(("T", "p"), [(0.1, 1e4), (1.8, 1e4), (2.5, 1e6), (1.5, 100), (300, 1e5)])
def test_helium4_has_its_reference_values_at_its_reference_state(name, T, p):
    rho = PropsSI("Dmolar", "T", T, "P", p, name)
    warm_step = np.subtract(*PropsSI("Hmolar", "T", [20, T], "Dmolar", [40, rho], name))
    he3.set_reference_state(name, T, rho, 1.0, 2.0)
    for fluid in HELIUM4_NAMES:
        assert PropsSI(["Hmolar", "Smolar"], "T", T, "Dmolar", rho, fluid) == pytest.approx([1, 2], abs=1e-8)
    assert CP.PropsSI("Hmolar", "T", 20, "Dmolar", 40, "Helium") == pytest.approx(1 + warm_step)
    assert PropsSI("P", "T", 1.0, "Q", 0, name) == pytest.approx(15.58, rel=3e-3)


def test_coolprops_own_function_moves_the_whole_of_helium4():
    T, keys = [1.8, 2.9999, 3.0, 10.0], ["Hmolar", "Smolar"]
    before = PropsSI(keys, "T", T, "P", 1e5, "Helium4")
    CP.set_reference_state("Helium", 300, 40, 1.0, 2.0)
    after = PropsSI(keys, "T", T, "P", 1e5, "Helium4")
    assert np.abs(after - before).min() > 1
    assert after - before == pytest.approx(np.tile(after[-1] - before[-1], (4, 1)), rel=1e-9)
    assert PropsSI("T", "Hmolar", after[:, 0], "P", 1e5, "Helium4") == pytest.approx(T)
    state = AbstractState("HEOS", "Helium4")
    state.update(he3.PT_INPUTS, 1e5, 1.8)
    assert state.hmolar() == PropsSI("Hmolar", "T", 1.8, "P", 1e5, "Helium4") == pytest.approx(after[0, 0])


def test_a_superfluid_reference_state_for_coolprops_name_warns():
    with pytest.warns(he3.SuperfluidWarning):
        he3.set_reference_state("Helium", 1.8, 36.4e3, 0, 0)


@pytest.mark.parametrize("fluid", ["Helium3", "Helium4"])
def test_reset_brings_back_the_default_zeros(fluid):
    default = PropsSI(["H", "S"], "T", 10, "P", 1e5, fluid)
    he3.set_reference_state(fluid, 300, 40, 1.0, 2.0)
    he3.set_reference_state(fluid, "RESET")
    assert PropsSI(["H", "S"], "T", 10, "P", 1e5, fluid) == pytest.approx(default, rel=1e-12)
