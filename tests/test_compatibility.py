"""What was released keeps working: its names, arguments, flags and stored pickles."""

import base64
import copy
import importlib
import inspect
import json
import math
import pickle
from pathlib import Path

import pytest

from he3_backend import (
    PT_INPUTS,
    AbstractState,
    DmolarT_INPUTS,
    InaccurateModelWarning,
    PropsSI,
    iDmolar,
    iP,
    iphase_liquid,
    iT,
    set_reference_state,
)
from he3_backend._cli.main import _parser
from he3_backend._vocabulary.keys import known_key

# These files were written by the released code.
RELEASED = Path(__file__).parent / "released"
SURFACE = json.loads((RELEASED / "surface.json").read_text())
PICKLES = json.loads((RELEASED / "pickles_version_1.json").read_text())


def _assert_takes_the_same_calls(function, released):
    namespace = {}
    exec(f"def old{released}: pass", namespace)
    old, new = (list(inspect.signature(f).parameters.values()) for f in (namespace["old"], function))
    assert len(new) >= len(old)
    for before, now in zip(old, new, strict=False):
        if before.kind is before.POSITIONAL_ONLY:
            assert now.kind in (now.POSITIONAL_ONLY, now.POSITIONAL_OR_KEYWORD)
        else:
            assert (now.name, now.kind) == (before.name, before.kind)
        assert before.default in (before.empty, now.default)
    assert all(added.default is not added.empty for added in new[len(old) :])


@pytest.mark.parametrize("module", SURFACE["modules"])
def test_released_names_and_arguments(module):
    loaded = importlib.import_module(module)
    assert set(SURFACE["modules"][module]) <= set(loaded.__all__)
    for name, signature in SURFACE["modules"][module].items():
        if signature:
            _assert_takes_the_same_calls(getattr(loaded, name), signature)


def test_released_methods():
    state = AbstractState("HEOS", "Helium3")
    for name, signature in SURFACE["methods"].items():
        assert callable(getattr(state, name))
        if signature != "(*_)":  # those only refused
            _assert_takes_the_same_calls(getattr(state, name), signature)


def test_released_keys_commands_and_flags():
    assert [key for key in SURFACE["keys"].split() if known_key(key) is None] == []
    commands = next(action for action in _parser()._actions if action.dest == "command").choices
    for name, flags in SURFACE["commands"].items():
        assert set(flags) <= {flag for action in commands[name]._actions for flag in action.option_strings}


def opened(name):
    return pickle.loads(base64.b64decode(PICKLES[name]["pickle"]))


REFITTED = [name for name in PICKLES if name.startswith(("helium3", "mixture")) and "T" in PICKLES[name]["read"]]


@pytest.mark.parametrize("name", sorted(set(PICKLES) - set(REFITTED)))
def test_version_1_pickles_of_unchanged_models_open_exactly(name):
    state, read = opened(name), PICKLES[name]["read"]
    assert {method: getattr(state, method)() for method in read} == read
    assert state.T() == read.get("T", -math.inf)


@pytest.mark.filterwarnings("ignore:A stored state")
@pytest.mark.parametrize("name", REFITTED)
def test_version_1_pickles_open_at_the_same_place_on_the_present_equation(name):
    state, read = opened(name), PICKLES[name]["read"]
    assert (state.T(), state.get_mole_fractions()) == (read["T"], read["get_mole_fractions"])
    if name != "mixture_retrograde":  # there a quality says little about the density
        assert state.hmolar() == pytest.approx(read["hmolar"], abs=0.5 * read["T"])
    if state.Q() >= 0:
        # A liquid stored at 1 Pa can now lie just inside the dome.
        assert state.Q() == read["Q"] if read["Q"] >= 0 else state.rhomolar() == read["rhomolar"]
        fresh = copy.copy(state)
        fresh.update(DmolarT_INPUTS, state.rhomolar(), state.T())
        assert (state.p(), state.hmolar(), state.Q()) == pytest.approx((fresh.p(), fresh.hmolar(), fresh.Q()), rel=1e-8)
        return
    assert state.rhomolar() == read["rhomolar"]
    # Stored values must agree with those that are always computed afresh.
    RT = state.gas_constant() * state.T()
    assert state.compressibility_factor() == pytest.approx(1 + state.delta() * state.dalphar_dDelta(), abs=1e-8)
    assert state.helmholtzmolar() / RT == pytest.approx(state.alpha0() + state.alphar(), abs=1e-8)


def test_a_stored_state_that_a_refit_has_moved_past_a_limit_opens_with_a_warning():
    state = AbstractState("HEOS", "Helium3")
    state.update(PT_INPUTS, 200e6, 30)
    restore, (*arguments, saved), _ = state.__reduce__()
    saved["results"]["rho"] *= 1.005
    with pytest.warns(InaccurateModelWarning, match="just beyond"):
        moved = restore(*arguments, saved)
    rise = state.first_partial_deriv(iP, iDmolar, iT) * 0.005 * state.rhomolar()
    assert moved.p() - 200e6 == pytest.approx(rise, rel=0.02)


@pytest.mark.parametrize("fluid", ["Helium3", "He3He4"])
def test_a_metastable_state_survives_pickling_without_its_imposed_phase(fluid):
    state = AbstractState("HEOS", fluid)
    state.specify_phase(iphase_liquid)
    state.update(PT_INPUTS, 0.99 * PropsSI("P", "T", 3, "Q", 0, fluid), 3)
    state.unspecify_phase()
    twin = pickle.loads(pickle.dumps(state))
    assert (twin.Q(), twin.p(), twin.hmolar()) == (-1, state.p(), state.hmolar())


def test_version_1_pickles_keep_their_settings():
    assert opened("helium3_with_attribute").label == "mine"
    assert opened("helium3_installed").Ttriple() == 0.2
    metastable = opened("helium3_metastable")
    metastable.update(PT_INPUTS, 3.1e4, 2.5)
    assert (metastable.phase(), metastable.rhomass() > 60) == (iphase_liquid, True)
    shifted = opened("helium3_shifted")
    shifted.update(PT_INPUTS, shifted.p(), 300)
    assert (shifted.hmolar(), shifted.smolar()) == pytest.approx((1, 2), abs=0.01)
    assert PropsSI("Hmolar", "T", 300, "Dmolar", 40, "He3") > 6000


PICKLES_2 = json.loads((RELEASED / "pickles_version_2.json").read_text())


@pytest.mark.parametrize("name", PICKLES_2)
def test_version_2_pickles_open_at_the_same_place(name):
    state, read = pickle.loads(base64.b64decode(PICKLES_2[name]["pickle"])), PICKLES_2[name]["read"]
    # Helium4 was CoolProp's from 2.18 K, and below 3 K its liquid is now LANDAU's.
    is_moved = name.startswith("helium4") and 2.18 < read["T"] < 3
    assert state.T() == pytest.approx(read["T"], rel=0.01 if is_moved else 0)
    assert state.rhomolar() == pytest.approx(read["rhomolar"], rel=0.015)  # a boiling one keeps its quality instead
    assert state.get_mole_fractions() == read["get_mole_fractions"]
    twin = copy.copy(state)
    assert (twin.T(), twin.rhomolar()) == pytest.approx((state.T(), state.rhomolar()), rel=1e-9)


JOINED = json.loads((RELEASED / "pickles_helium4_joined.json").read_text())


@pytest.mark.parametrize("name", JOINED)
def test_pickles_of_helium4_from_when_it_passed_to_coolprop_open_at_the_same_state(name, recwarn):
    state, read = pickle.loads(base64.b64decode(JOINED[name]["pickle"])), JOINED[name]["read"]
    for each in (state, copy.copy(state)):
        assert {method: getattr(each, method)() for method in read} == pytest.approx(read, rel=1e-7)
    assert read or state.T() == -math.inf
    assert len(recwarn) == 0 or name == "solid"
    state.unspecify_phase()
    state.update(PT_INPUTS, 1e6, 10)
    assert (state.rhomass() == PropsSI("D", "T", 10, "P", 1e6, "Helium4")) == (name != "edited")


def test_such_a_pickle_keeps_its_place_under_another_reference_state():
    set_reference_state("Helium4", 300, 40, 6300.0, 0.0)
    try:
        state = pickle.loads(base64.b64decode(JOINED["gas_HP"]["pickle"]))
        assert state.T() == pytest.approx(JOINED["gas_HP"]["read"]["T"], rel=1e-7)
    finally:
        set_reference_state("Helium4", "DEF")
