"""FULL::Helium3 and FULL::Helium4 as whole fluids: beside the default ones, by every pair, and in the front ends."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest

import he3_backend as he3
from he3_backend import AbstractState, AmbiguousStateError, PropsSI, plots, set_reference_state, uncertainty
from he3_backend._kernel.outputs.uncertainty import QUANTITY_OF_KEY
from he3_backend._vocabulary.keys import STATE_KEYS
from tools.validation import round_trip, round_trip_full
from tools.validation.extension import HELIUM3, HELIUM4
from tools.validation.round_trip_full import FAILED, FOUND, LEVEL

FLUIDS = (HELIUM3, HELIUM4)
ONLY_IN_FULL = ("superfluid_temperature", "AB_temperature", "Hmeltmass", "Hmeltmolar", "Vmeltmass", "Vmeltmolar")


@pytest.mark.parametrize("fluid", FLUIDS)
@pytest.mark.parametrize("pair", round_trip.PURE_PAIRS)
def test_where_the_default_answers_it_gives_the_same_digits_or_names_a_twin(fluid, pair):
    default = fluid.removeprefix("FULL::")
    states = round_trip.nameable_by(pair, round_trip.sample_states(default, 400, 36))
    inputs = [each for letter in pair for each in (round_trip.MOLAR_KEYS[letter], states[letter])]
    keys = [key for key in STATE_KEYS if key not in ONLY_IN_FULL]
    theirs, ours = (round_trip.ask(keys, *inputs, name, states["x"]) for name in (default, fluid))
    answered = np.isfinite(theirs[:, keys.index("Z")])
    differing = np.flatnonzero(answered & (ours != theirs).any(axis=1))
    assert answered.sum() > 20 and (not len(differing) or pair in ("PU", "DP", "DH", "ST", "HT", "TU"))
    for i in differing:
        with pytest.raises(AmbiguousStateError) as caught:
            PropsSI("Z", inputs[0], inputs[1][i], inputs[2], inputs[3][i], fluid)
        named = np.array([caught.value.temperatures, caught.value.molar_densities]).T
        assert np.isclose(named, theirs[i, [keys.index("T"), keys.index("Dmolar")]], 1e-9, 0).all(axis=1).any()


@pytest.mark.parametrize("fluid", FLUIDS)
@pytest.mark.parametrize("pair", round_trip_full.PAIRS)
def test_every_pair_finds_its_state_or_names_it(fluid, pair):
    states = round_trip_full.sample_states(fluid, 25, 36)
    outcomes = [round_trip_full.outcome(fluid, pair, state) for state in states]
    # Helium-4's enthalpy and entropy do not find it below 9 mK.
    failed = [state for state, each in zip(states, outcomes, strict=True) if each == FAILED]
    assert [state for state in failed if (fluid, pair) != (HELIUM4, "HS") or state["T"] > 0.009] == []
    assert outcomes.count(LEVEL) < 0.25 * len(states)
    assert pair != "DT" or set(outcomes) == {FOUND}


@pytest.mark.parametrize("fluid", FLUIDS)
def test_every_value_in_the_new_phases_has_an_uncertainty(fluid):
    states = round_trip_full.sample_states(fluid, 40, 37)
    inputs = "T", [state["T"] for state in states], "Dmolar", [state["D"] for state in states], fluid
    keys = [key for key in QUANTITY_OF_KEY if key not in ("T", "P")]
    values, stated = PropsSI(keys, *inputs), uncertainty(keys, *inputs)
    is_solid, of_solid_alone = PropsSI("solid_fraction", *inputs) == 1, np.char.startswith(keys, "iso")
    assert np.array_equal(np.isfinite(stated.absolute), np.isfinite(values) & (is_solid[:, None] | ~of_solid_alone))
    assert set(stated.basis[is_solid, keys.index("Dmass")]) == {"recalled"}


def test_a_melt_has_the_wider_uncertainty_of_its_phases():
    melt, p = ("T", 0.02, "Dmolar", 40000, HELIUM3), PropsSI("P", "T", 0.02, "Dmolar", 40000, HELIUM3)
    keys = ["D", "Smolar_absolute"]
    solid, liquid = (uncertainty(keys, "T", 0.02, f"P|{side}", p, HELIUM3).relative for side in ("solid", "liquid"))
    assert solid[0] > liquid[0] and solid[1] < liquid[1]
    assert uncertainty(keys, *melt).relative.tolist() == [solid[0], liquid[1]]


@pytest.mark.parametrize(
    ("fluid", "T", "rho"), [(HELIUM3, 1, 5e4), (HELIUM3, 0.02, 4e4), (HELIUM3, 0.001, 33000), (HELIUM4, 1.2, 45000)]
)
def test_the_new_phases_follow_the_reference_state_and_survive_a_pickle(fluid, T, rho):
    def shifted():
        return PropsSI(["Hmolar", "Smolar"], "T", [T, 300], "Dmolar", [rho, 40], fluid)

    before, state = shifted(), AbstractState(*fluid.split("::"))
    state.update(he3.DmolarT_INPUTS, rho, T)
    set_reference_state(fluid, 300, 40, 100, 5)
    try:
        assert shifted() == pytest.approx(before + [100, 5] - before[1], rel=1e-9)
        twin = pickle.loads(pickle.dumps(state))
        assert (twin.phase(), twin.solid_fraction(), twin.hmolar()) == (
            state.phase(),
            pytest.approx(state.solid_fraction(), rel=1e-12),  # it is found again from the density
            before[0, 0],
        )
    finally:
        set_reference_state(fluid, "DEF")


def test_the_command_shows_what_each_new_phase_has(he3):
    solid, superfluid = (he3(f"state {inputs} --fluid FULL::Helium3") for inputs in ("1K 60bar", "1mK 10bar"))
    assert "hcp_fraction" in solid and "± 1 %, recalled" in solid and "viscosity" not in solid
    assert "energy_gap" in superfluid and "solid_fraction" not in superfluid
    assert not any(key in he3("state 10mK 1bar") for key in ("energy_gap", "superfluid_phase", "solid_fraction"))


def test_the_whole_diagrams_lines_meet_where_they_were_measured_to():
    lines = {line.get_label(): line.get_xydata() for line in plots.phase_diagram(HELIUM3).lines}
    plt.close("all")
    assert lines["melting"][0, 0] == 1e-4 and lines["critical point"][0] == pytest.approx([3.3157, 114604], rel=1e-3)
    assert lines["superfluid line"][-1] == pytest.approx([2.444e-3, 3.43407e6], rel=5e-3)  # PLTS-2000
    assert lines["A-B line"][-1] == pytest.approx([1.896e-3, 3.43609e6], rel=5e-3)
    assert lines["bcc-hcp line"][-1] == pytest.approx([3.138, 135.44 * 101325], rel=0.02)  # Straty and Adams
