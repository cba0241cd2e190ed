"""`AbstractState`: its contract, its independence of history, copying, and the melting curve."""

import copy
import math
import pickle

import CoolProp
import numpy as np
import pytest

import he3_backend as he3
from he3_backend import PT_INPUTS, QT_INPUTS, AbstractState, PropsSI, iP, iT


class Labelled(AbstractState):
    def __init__(self, backend, fluids):
        self.label = "mine"

    def T(self):
        return super().T() + 1000


@pytest.fixture
def state():
    return AbstractState("HEOS", "Helium3")


def _reading(state):
    return state.T(), state.p(), state.rhomass(), state.Q(), state.hmass(), state.smolar(), state.phase()


def test_it_has_every_method_of_coolprops(state):
    assert [name for name in dir(CoolProp.AbstractState) if name[0] != "_" and not hasattr(state, name)] == []


def test_before_the_first_update(state):
    assert (state.T(), state.p(), state.Q(), state.phase()) == (
        -math.inf,
        -math.inf,
        -math.inf,
        he3.iphase_unknown,
    )
    for read in (state.hmass, state.cpmass, state.viscosity):
        with pytest.raises(ValueError, match="update first"):
            read()


@pytest.mark.parametrize("fluid", ["Helium3", "He3He4"])
def test_a_failed_update_leaves_the_state_whole(fluid):
    state = AbstractState("HEOS", fluid)
    state.update(QT_INPUTS, 0.3, 3.0)
    before = _reading(state), state.saturated_liquid_keyed_output(he3.iDmass)
    for bad in (
        (PT_INPUTS, 1e7, 1.6),
        (he3.HmassP_INPUTS, 1e12, 1e5),
        (QT_INPUTS, math.nan, 2),
        (he3.SmassUmass_INPUTS, 1, 1),
    ):
        with pytest.raises(ValueError):
            state.update(*bad)
        assert (_reading(state), state.saturated_liquid_keyed_output(he3.iDmass)) == before


def test_no_result_depends_on_history(state):
    fresh = AbstractState("HEOS", "Helium3")
    fresh.update(he3.HmassP_INPUTS, 2e4, 5e4)
    state.specify_phase(he3.iphase_liquid)
    state.update(PT_INPUTS, 3e4, 2.5)
    assert state.rhomass() > 60
    state.update(QT_INPUTS, 1, 2.5)  # a quality ignores the imposed phase
    assert state.rhomass() < 20
    state.unspecify_phase()
    state.update(he3.HmassP_INPUTS, 2e4, 5e4)
    assert _reading(state) == _reading(fresh)


def test_keyed_and_saturated_outputs(state):
    state.update(QT_INPUTS, 0.25, 2.0)
    assert state.keyed_output(he3.iHmass) == PropsSI("H", "T", 2, "Q", 0.25, "He3")
    assert state.keyed_output(he3.iHvapmass) == state.latent_heat()
    assert state.saturated_vapor_keyed_output(he3.iCpmass) == PropsSI("C", "T", 2, "Q", 1, "He3")
    assert state.trivial_keyed_output(he3.iT_critical) == 3.3157
    with pytest.raises(ValueError, match="depends on the state"):
        state.trivial_keyed_output(he3.iHmass)
    state.update(PT_INPUTS, 1e5, 4)
    with pytest.raises(ValueError, match="one phase"):
        state.saturated_liquid_keyed_output(he3.iHmass)
    with pytest.raises(TypeError):
        state.update(PT_INPUTS, np.array([1e5, 2e5]), 4)


@pytest.mark.parametrize(
    ("backend", "fluid"), [("HEOS", "He3"), ("HUANG", "He3"), ("HEOS", "He3He4"), ("KARNATSEVICH", "He3He4")]
)
def test_clients_can_clone_it_from_its_names(backend, fluid):
    state = AbstractState(backend, fluid)
    clone = AbstractState(state.backend_name(), "&".join(state.fluid_names()))
    clone.set_mass_fractions(state.get_mass_fractions())
    for each in (state, clone):
        each.update(PT_INPUTS, 1e6, 6)
    assert clone.rhomass() == pytest.approx(state.rhomass(), rel=1e-12)


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda state: pickle.loads(pickle.dumps(state))])
@pytest.mark.parametrize("kind", [AbstractState, Labelled])
@pytest.mark.parametrize("fluid", ["Helium3", "He4&He3", "Helium4", "Neon&Argon"])
def test_copies_are_whole_and_independent(duplicate, kind, fluid):
    state = kind("HEOS", fluid)
    if "&" in fluid:
        state.set_mole_fractions([0.3, 0.7])
    state.update(PT_INPUTS, 1e5, 300)
    twin = duplicate(state)
    assert isinstance(twin, kind)
    assert _reading(twin) == _reading(state)
    assert getattr(twin, "label", None) == getattr(state, "label", None)
    twin.update(PT_INPUTS, 1e5, 310)
    assert twin.T() - state.T() == 10


def test_helium4_state_is_coolprops_and_warns_below_lambda():
    ours, theirs = AbstractState("HEOS", "Helium"), CoolProp.AbstractState("HEOS", "Helium")
    with pytest.warns(he3.SuperfluidWarning):
        ours.update(QT_INPUTS, 0, 2.0)
    theirs.update(QT_INPUTS, 0, 2.0)
    assert _reading(ours) == _reading(theirs)
    with pytest.raises(ValueError, match="Did you mean 'Nitrogen'"):
        AbstractState("HEOS", "Nitrogn")


@pytest.mark.parametrize(
    ("T", "MPa"), [(0.31524, 2.93113), (0.002444, 3.43407), (0.001896, 3.43609), (0.000902, 3.43934)]
)
def test_melting_curve_passes_the_plts_2000_fixed_points(state, T, MPa):
    assert state.melting_line(iP, iT, T) == pytest.approx(MPa * 1e6, abs=10)


def test_melting_curve_is_continuous_and_ends_on_mills_and_grilly(state):
    for join in (1.0, 3.15):
        assert state.melting_line(iP, iT, join - 1e-12) == pytest.approx(
            state.melting_line(iP, iT, join + 1e-12), rel=1e-10
        )
    assert state.melting_line(iP, iT, 31) == pytest.approx(98066.5 * (25.16 + 20.08201 * 31**1.517083))
    for bad in ((iP, iT, 32), (iT, iP, 2.9e6), (iT, iP, math.nan)):
        with pytest.raises(he3.OutOfRangeError):
            state.melting_line(*bad)


def test_one_pressure_has_two_melting_temperatures(state):
    cold, warm = state.melting_temperatures(3.1e6)
    assert cold < 0.315 < warm == state.melting_line(iT, iP, 3.1e6)
    assert [state.melting_line(iP, iT, T) for T in (cold, warm)] == pytest.approx([3.1e6, 3.1e6], rel=1e-12)


@pytest.mark.parametrize("fluid", ["Helium3", "He3He4"])
def test_no_output_outlives_its_state(fluid):
    state = AbstractState("HEOS", fluid)
    for T in (2.5, 3.0):
        state.update(QT_INPUTS, 0, T)
        for key, name in ((he3.iDmass, "D"), (he3.iCpmass, "C"), (he3.iviscosity, "V")):
            expected = pytest.approx(PropsSI(name, "T", T, "Q", 0, fluid), rel=1e-12)
            assert state.saturated_liquid_keyed_output(key) == expected == state.keyed_output(key)
    for forget in (lambda: state.update(PT_INPUTS, 1e5, 10), state.clear):
        state.update(QT_INPUTS, 0, 3)
        forget()
        for key in (he3.iDmass, he3.iCpmass, he3.iT):
            with pytest.raises(ValueError):
                state.saturated_liquid_keyed_output(key)


@pytest.mark.parametrize("fluid", ["Helium3", "He3He4"])
def test_the_derivatives_kept_from_a_flash_are_those_of_its_result(fluid):
    keys = ["Cvmolar", "Cpmolar", "speed_of_sound", "isobaric_expansion_coefficient"]
    h, p = np.meshgrid(np.geomspace(40, 2e4, 30), np.geomspace(3e5, 2e6, 10))
    T, rho, *kept = PropsSI(["T", "Dmolar", *keys], "Hmolar", h.ravel(), "P", p.ravel(), fluid).T
    solved = np.isfinite(T)
    assert np.transpose(kept)[solved] == pytest.approx(
        PropsSI(keys, "T", T[solved], "Dmolar", rho[solved], fluid), rel=1e-11
    )
