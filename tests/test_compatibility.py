"""What was released keeps working: its names, arguments, flags and stored pickles."""

import base64
import importlib
import inspect
import json
import math
import pickle
from pathlib import Path

import pytest

from he3_backend import PT_INPUTS, AbstractState, PropsSI
from he3_backend._cli.main import _parser
from he3_backend._vocabulary.keys import known_key

# Both files were written by the released code.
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


@pytest.mark.parametrize("name", PICKLES)
def test_version_1_pickles_open(name):
    state, read = opened(name), PICKLES[name]["read"]
    assert {method: getattr(state, method)() for method in read} == read
    assert state.T() == read.get("T", -math.inf)


def test_version_1_pickles_keep_their_settings():
    assert opened("helium3_with_attribute").label == "mine"
    assert opened("helium3_installed").Ttriple() == 0.2
    shifted = opened("helium3_shifted")
    shifted.update(PT_INPUTS, shifted.p(), 300)
    assert (shifted.hmolar(), shifted.smolar()) == pytest.approx((1, 2), abs=0.01)
    assert PropsSI("Hmolar", "T", 300, "Dmolar", 40, "He3") > 6000
