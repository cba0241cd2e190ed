"""Every input pair, and the kinds of state that trip other libraries."""

import math
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import he3_backend as he3
from he3_backend import AbstractState, AmbiguousStateError, OutOfRangeError, PhaseSI, PropsSI
from he3_backend._vocabulary.coolprop_constants import input_pairs
from tools.validation import round_trip as trips
from tools.validation.round_trip import ANY_MIXTURE, MIXTURE_PAIRS, PURE_PAIRS, round_trip, sample_states

T_C, P_C = 3.3157, 114603.9
MOST_ILL_CONDITIONED = {"Helium3": 0.01, "LANDAU::Helium4": 0.12, "He3He4": 0.02, ANY_MIXTURE: 0.03}


@cache
def _states(fluid):
    return sample_states(fluid, 8000, seed=7)


@pytest.mark.parametrize(
    ("fluid", "pair"),
    [(fluid, pair) for fluid in ("Helium3", "LANDAU::Helium4") for pair in PURE_PAIRS]
    + [(fluid, pair) for fluid in ("He3He4", ANY_MIXTURE) for pair in MIXTURE_PAIRS],
)
def test_round_trip(fluid, pair):
    outcome = round_trip(fluid, pair, _states(fluid))
    assert not outcome.failed.any()
    assert outcome.conditioned.mean() < MOST_ILL_CONDITIONED[fluid]
    assert outcome.precise.sum() > 500


def test_the_round_trips_count_a_state_whose_first_flash_fails(monkeypatch):
    def broken(keys, name1, T, name2, *others, **keywords):
        table = PropsSI(keys, name1, T, name2, *others, **keywords)
        if (name1, name2) == ("T", "P"):
            table[(T > 10) & (T < 100)] = np.inf
        return table

    monkeypatch.setattr(trips, "PropsSI", lambda *call, **x: (broken if len(call) > 2 else PropsSI)(*call, **x))
    states = sample_states("Helium3", 2000, seed=1)
    for pair in ("HP", "QT"):
        assert round_trip("Helium3", pair, states).failed.sum() > 100


def test_the_compositions_of_the_round_trips_reach_both_ends():
    x = _states(ANY_MIXTURE)["x"]
    assert (x.min(), 1 - x.max()) == pytest.approx((1e-12, 1e-12), rel=0.5, abs=0)


def test_dense_vapour_over_a_liquid_rich_in_helium3():
    """The search for its liquid passes pure helium-4, which has no vapour at this pressure."""
    T, p, x = 2.1823043196334484, 26646.405759870657, 0.9985196029427287
    assert PropsSI("Z", "T", T, "P", p, ANY_MIXTURE, x=x) == pytest.approx(
        PropsSI("Z", "T", T, "P", p, "He3"), rel=1e-3
    )


@pytest.mark.parametrize("pair", ["PT", "DT", "QT", "PQ", "HP", "PS", "DU"])
def test_round_trip_of_huang(pair):
    assert round_trip("HUANG::Helium3", pair, _states("HUANG::Helium3")).precise.mean() > 0.995


@pytest.mark.parametrize(("T", "name", "value"), [(2.5, "Q", 0.4), (50.0, "P", 1e6)])
def test_every_pair_constant_takes_its_values_in_order(T, name, value):
    state, solved = AbstractState("HEOS", "Helium3"), 0
    for number, names in input_pairs().items():
        letters = "".join(sorted(key[0] for key in names))
        if letters in PURE_PAIRS and letters != ("PT" if name == "Q" else "") and (name == "Q" or "Q" not in letters):
            if name == "Q" and letters in ("HT", "TU"):
                state.specify_phase(he3.iphase_twophase)
            elif letters == "TU" and T == 50:  # a state at 64 MPa has the same energy
                state.specify_phase(he3.iphase_gas)
            state.update(number, *(PropsSI(key, "T", T, name, value, "Helium3") for key in names))
            assert (state.T(), state.rhomass()) == pytest.approx(
                (T, PropsSI("D", "T", T, name, value, "Helium3")), rel=1e-8
            ), names
            solved += 1
    assert solved >= 22


def test_generate_update_pair_feeds_update():
    state = AbstractState("HEOS", "Helium3")
    state.update(*he3.generate_update_pair(he3.iT, 4.0, he3.iP, 1e5))
    assert (state.T(), state.p()) == (4.0, 1e5)


@pytest.mark.parametrize("key", ["H", "S", "U"])
@pytest.mark.parametrize("offset", [0, -1e-15, -1e-12, -1e-9, -1e-6, 1e-12])
def test_isobars_at_and_beside_the_critical_pressure(key, offset):
    p, middle = P_C * (1 + offset), PropsSI(key, "T", T_C, "Q", 0.5, "Helium3")
    values = middle * (1 + np.concatenate([-np.geomspace(0.5, 1e-12, 60), [0], np.geomspace(1e-12, 5, 60)]))
    T, rho = PropsSI(["T", "D"], "P", p, key, values, "Helium3").T
    assert PropsSI(key, "T", T, "D", rho, "Helium3") == pytest.approx(values, rel=1e-7)
    assert np.all(np.diff(T) > -1e-11)


@pytest.mark.parametrize("key", ["H", "S", "U"])
@pytest.mark.parametrize("Q", [0, 1])
def test_a_rounding_error_either_side_of_saturation(key, Q):
    T = np.geomspace(0.005, 3.3, 150)
    p, value, rho = PropsSI(["P", key, "D"], "T", T, "Q", Q, "Helium3").T
    for nudged in (
        np.nextafter(value, np.inf),
        np.nextafter(value, -np.inf),
        value * (1 + 1e-14),
        value * (1 - 1e-14),
    ):
        found_T, found_rho, found_Q = PropsSI(["T", "D", "Q"], "P", p, key, nudged, "Helium3").T
        assert found_T == pytest.approx(T, rel=1e-8)
        assert found_rho / rho == pytest.approx(1, rel=1e-8)
        assert np.all((found_Q == -1) | ((found_Q >= 0) & (found_Q <= 1)))


def test_saturation_pressure_turns_back_into_its_temperature():
    T = np.concatenate([np.geomspace(0.005, T_C, 3000), T_C * (1 - np.geomspace(1e-15, 1e-3, 200))])
    assert PropsSI("T", "P", PropsSI("P", "T", T, "Q", 0, "He3"), "Q", 1, "He3") == pytest.approx(T, rel=1e-13)


@pytest.mark.parametrize(("T", "p"), [(0.005, 1e5), (0.005, 1e-250), (1500, 200e6), (1500, 1e-3), (21, 200e6)])
@pytest.mark.parametrize("pair", ["HP", "PS", "DU", "DS", "HS"])
def test_states_on_the_limits_come_back(T, p, pair):
    a, b = (PropsSI(key, "T", T, "P", p, "Helium3") for key in pair)
    assert PropsSI("T", pair[0], a, pair[1], b, "Helium3") == pytest.approx(T, rel=1e-7)


def test_flashes_are_smooth_under_a_solvers_steps():
    h, p = PropsSI("H", "T", 2.0, "P", 4e5, "Helium3"), 4e5
    slopes = np.diff(PropsSI("T", "H", h + 0.1 * np.arange(20), "P", p, "Helium3")) / 0.1
    assert slopes == pytest.approx(1 / PropsSI("C", "H", h + 0.1 * np.arange(0.5, 19), "P", p, "Helium3"), rel=1e-7)


def test_an_isobar_crosses_the_solid_between_two_liquids():
    cold, warm = PropsSI("H", "T", [0.05, 0.8], "P", 3.05e6, "Helium3")
    assert PropsSI("T", "H", [cold, warm], "P", 3.05e6, "Helium3") == pytest.approx([0.05, 0.8])
    with pytest.raises(OutOfRangeError, match="solid"):
        PropsSI("T", "H", 0.6 * cold + 0.4 * warm, "P", 3.05e6, "Helium3")


@pytest.mark.parametrize(("name", "value"), [("P", 1e6), ("Q", 0)])
def test_two_temperatures_with_one_density_are_both_named(name, value):
    rho = PropsSI("D", "T", 0.25, name, value, "Helium3")
    with pytest.raises(AmbiguousStateError, match="two states") as refusal:
        PropsSI("T", "D", rho, name, value, "Helium3")
    cold, warm = refusal.value.temperatures
    assert cold == pytest.approx(0.25)
    assert warm > 0.5
    assert PropsSI("D", "T", warm, name, value, "Helium3") == pytest.approx(rho, rel=1e-11)


@pytest.mark.parametrize("T", [0.006, 0.01, 0.014])
def test_a_level_enthalpy_never_gives_the_wrong_temperature(T):
    rho = np.linspace(29.5e3, 30.6e3, 2000)
    found = PropsSI("T", "Dmolar", rho, "H", PropsSI("H", "T", T, "Dmolar", rho, "He3"), "He3")
    assert found[np.isfinite(found)] == pytest.approx(T, rel=1e-5)


@pytest.mark.parametrize("rho", [32040.0, 32070.0, 32100.0])
def test_every_root_is_named_where_the_enthalpy_turns_twice_within_40_mK(rho):
    T = np.linspace(0.005, 0.5, 1000)
    h = PropsSI("Hmolar", "T", T, "Dmolar", rho, "He3He4")
    for level in PropsSI("Hmolar", "T", np.linspace(0.121, 0.201, 9), "Dmolar", rho, "He3He4"):
        crossings = T[np.flatnonzero(np.diff(h > level))]
        with pytest.raises(AmbiguousStateError) as refusal:
            PropsSI("T", "Dmolar", rho, "Hmolar", level, "He3He4")
        assert [root for root in refusal.value.temperatures if root < 0.5] == pytest.approx(crossings, abs=1e-3)


def test_an_imposed_phase_chooses_between_two_roots():
    h = PropsSI("H", "T", 2, "P", 5e5, "Helium3")
    with pytest.raises(AmbiguousStateError):
        PropsSI("P", "T", 2, "H", h, "Helium3")
    assert PropsSI("P", "T|liquid", 2, "H", h, "Helium3") == pytest.approx(5e5)
    assert PhaseSI("T|twophase", 2, "H", h, "Helium3") == "twophase"


def test_imposed_phases_reach_saturated_and_metastable_states():
    p = PropsSI("P", "T", 2.5, "Q", 0, "Helium3")
    liquid, vapour = PropsSI("D", "T", 2.5, "Q", [0, 1], "Helium3")
    with pytest.raises(AmbiguousStateError, match="saturation"):
        PropsSI("D", "T", 2.5, "P", p * (1 + 5e-7), "Helium3")
    assert PropsSI("D", "T", 2.5, "P|liquid", p, "Helium3") == pytest.approx(liquid)
    assert PropsSI("D", "T|phase_gas", 2.5, "P", p, "Helium3") == pytest.approx(vapour)
    superheated = PropsSI("D", "T", 2.5, "P|liquid", 0.7 * p, "Helium3")
    assert 0.9 * liquid < superheated < liquid
    assert PropsSI("P", "T", 2.5, "D|liquid", superheated, "Helium3") == pytest.approx(0.7 * p)
    for name, value in (("P|gas", 3 * p), ("D|gas", 41.0)):
        with pytest.raises(OutOfRangeError, match="spinodal"):
            PropsSI("H", "T", 2.5, name, value, "Helium3")


def test_huang_takes_its_own_vapour_pressure_and_refuses_its_critical_region():
    T = 1.5
    ln_p = (
        -2.50943 / T
        + 9.70876
        - 0.304433 * T
        + 0.210429 * T**2
        - 0.0545145 * T**3
        + 0.0056067 * T**4
        + 2.25484 * math.log(T)
    )
    assert PropsSI("P", "T", T, "Q", 0, "HUANG::He3") == pytest.approx(math.exp(ln_p), rel=1e-12)
    for name, value in (("Q", 0), ("D", 41.0)):
        with pytest.raises(OutOfRangeError, match="default model, 'Helium3'"):
            PropsSI("H", "T", 3.314, name, value, "HUANG::He3")


_ANYTHING = st.floats() | st.floats(-1e3, 1e5) | st.floats(0, 5) | st.floats(1e3, 3e7)


@given(
    st.sampled_from(["Helium3", "LANDAU::Helium4", "HUANG::Helium3", "He3He4"]),
    st.sampled_from(PURE_PAIRS),
    _ANYTHING,
    _ANYTHING,
)
def test_any_input_gives_a_state_that_has_those_inputs_or_a_reason(fluid, pair, a, b):
    state = AbstractState(*(["HEOS", fluid] if "::" not in fluid else fluid.split("::")))
    keys = [he3.get_parameter_index(letter) for letter in pair]
    try:
        state.update(*he3.generate_update_pair(keys[0], a, keys[1], b))
    except he3.He3Error as error:
        assert "converge" not in str(error)
        return
    assert [state.keyed_output(key) for key in keys] == pytest.approx([a, b], rel=1e-7, abs=1e-4)
    assert state.Tmin() * 0.999999 <= state.T() <= (math.inf if fluid.endswith("Helium4") else 1500.001)


def test_density_and_pressure_of_a_trace_of_vapour_over_a_trace_of_helium3():
    T, x = 0.012754894802534101, 2.8106209156750474e-11
    rho, p = PropsSI(["D", "P"], "T", T, "Q", 1.3e-15, ANY_MIXTURE, x=x)
    assert PropsSI("T", "D", rho, "P", p, ANY_MIXTURE, x=x) == pytest.approx(T)


@pytest.mark.parametrize(
    ("key", "T", "p"),
    [("P", 1.1560414726818173, 59.15834243541568), ("Hmolar", 1.957643142084677, 1776170.1234153039)],
    ids=["liquid that boils on both sides of its least density", "beside the lambda line"],
)
def test_twins_within_one_step_of_the_scan_are_both_found(key, T, p):
    rho, value = PropsSI(["Dmolar", key], "T", T, "P", p, "LANDAU::Helium4")
    with pytest.raises(AmbiguousStateError) as refusal:
        PropsSI("T", "Dmolar", rho, key, value, "LANDAU::Helium4")
    assert any(root == pytest.approx(T, rel=1e-6) for root in refusal.value.temperatures)


@pytest.mark.parametrize("fluid", ["LANDAU::Helium4", "Helium3"])
@pytest.mark.parametrize(("Q", "sign"), [(0, -1), (1, 1)])
def test_a_state_beside_saturation_by_the_critical_point_keeps_its_entropy(fluid, Q, sign):
    p = PropsSI("pcrit", fluid) - np.geomspace(0.1, 100, 60)[:, None]
    s = PropsSI("Smolar", "P", p, "Q", Q, fluid) + sign * np.geomspace(1e-6, 1e-2, 20)
    found = PropsSI("Smolar_absolute", "P", p, "Smolar", s, fluid)
    zero = PropsSI("Smolar_absolute", "T", 300, "P", 1e5, fluid) - PropsSI("Smolar", "T", 300, "P", 1e5, fluid)
    assert found - zero == pytest.approx(s, abs=1e-8)
