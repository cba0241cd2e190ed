"""The mixture below 3 K: superfluid and normal liquid, the two liquids, and their vapour."""

import copy
import math

import numpy as np
import pytest
from scipy.signal import find_peaks

import he3_backend as he3
from he3_backend import AbstractState, PropsSI, UnavailableError, dilution
from tools.fitting.shared.files import read_json
from tools.validation.cold_mixture import CHECKS, FREE, entropy, liquid
from tools.validation.round_trip import PURE_PAIRS, round_trip, sample_states

R = 8.314462618
FRACTIONS = [0.01, 0.066, 0.25, 0.507, 0.95]


def state_at(x, pair, a, b):
    state = AbstractState("HEOS", FREE)
    state.set_mole_fractions([x, 1 - x])
    state.update(pair, a, b)
    return state


@pytest.mark.parametrize("check", CHECKS, ids=lambda check: check.title)
def test_against_the_data(check):
    deviation = check.measure()
    assert np.isfinite(deviation.error).all()
    assert deviation.worst < check.target


def test_henrys_law_has_the_measured_binding_energy():
    """Not fitted: 2.785 K, from Seligmann et al., Phys. Rev. 181, 415 (1969), and Kuerten's mass and volume."""
    T, x, kuerten = 0.3, 1e-5, read_json("he34_dilute_kuerten1985")
    free = x * R * T / kuerten["V4_m3_mol"] / kuerten["effective_mass_over_m3"] ** 1.5
    assert T * math.log(free / PropsSI("P", "T", T, "Q", 0, FREE, x=x)) == pytest.approx(2.785, abs=0.02)


@pytest.mark.parametrize("p", [100.0, 1e5, 5e5, 1.1e6])
def test_every_liquid_is_stable(p):
    T, x = np.meshgrid(np.geomspace(0.005, 3.2, 160), np.linspace(0.002, 0.998, 167))
    keys = ["Cpmolar", "Cvmolar", "isothermal_compressibility"]
    assert np.all(np.array([liquid(key, T, x, p)[T < 2.6] for key in keys]) > 0)
    # The equilibrium Gibbs energy is convex in composition: straight across the gap, and bent upwards outside it.
    bend, split = np.diff(liquid("Gmolar", T, x, p), 2, axis=0), np.isfinite(liquid("x_dilute", T, x, p))
    inside, outside = split[:-2] & split[2:], ~(split[:-2] | split[1:-1] | split[2:]) & (T[2:] < 2.6)
    assert np.abs(bend[inside]).max() < 1e-10 < bend[outside].min()


@pytest.mark.parametrize("x", [0.01, 0.05, 0.25, 0.507, 0.8, 0.95])
def test_heat_capacity_has_no_peak_but_at_a_transition(x):
    T = np.geomspace(0.005, 3.5, 3000)
    cp, dilute, T_lambda = PropsSI(["Cpmolar", "x_dilute", "lambda_temperature"], "T", T, "P", 3e5, FREE, x=x).T
    peaks, _ = find_peaks(np.log(cp), prominence=0.005)
    transitions = [*T[np.isfinite(dilute)][-1:], *T_lambda[np.isfinite(T_lambda)][:1]]
    assert T[peaks] == pytest.approx(transitions, rel=0.02)


@pytest.mark.parametrize("x", FRACTIONS)
def test_a_cool_down_is_one_call_with_no_step(x):
    T = np.geomspace(300, 0.01, 40_000)
    h, s, cp, rho, Q = PropsSI(["Hmolar", "Smolar", "Cpmolar", "Dmolar", "Q"], "T", T, "P", 5e5, FREE, x=x).T
    assert np.all(Q == -1)
    for change, slope in ((np.diff(h) / np.diff(T), cp), (np.diff(s) / np.diff(T), cp / T)):
        assert np.all(change > 0.98 * np.minimum(slope[1:], slope[:-1]))
        assert np.all(change < 1.02 * np.maximum(slope[1:], slope[:-1]))
    assert np.abs(np.diff(np.log(rho)))[T[1:] < 3.5].max() < 1e-4


LIQUIDS = [(0.02, 1e4, 0.03), (0.3, 1e5, 0.1), (1.0, 5e5, 0.3), (1.0, 1e5, 0.8), (2.0, 1e6, 0.5), (2.6, 1e5, 0.1)]


@pytest.mark.parametrize(("T", "p", "x"), LIQUIDS)
def test_gibbs_duhem(T, p, x):
    def potentials(T, p, x):
        return np.array(state_at(x, he3.PT_INPUTS, p, T).chemical_potentials())

    here, z = state_at(x, he3.PT_INPUTS, p, T), np.array([x, 1 - x])
    assert z @ potentials(T, p, x) == pytest.approx(here.gibbsmolar(), rel=1e-12)
    by_x = potentials(T, p, x + 1e-5) - potentials(T, p, x - 1e-5)
    assert x * by_x[0] == pytest.approx(-(1 - x) * by_x[1], rel=1e-6)
    assert z @ (potentials(T + 1e-5, p, x) - potentials(T - 1e-5, p, x)) / 2e-5 == pytest.approx(-here.smolar(), 1e-6)
    assert z @ (potentials(T, p + 10, x) - potentials(T, p - 10, x)) / 20 * here.rhomolar() == pytest.approx(1, 1e-6)


@pytest.mark.parametrize(("T", "p", "x"), [*LIQUIDS, (0.1, 1e5, 0.5), (0.7, 5e5, 0.6)])
def test_derivatives_are_those_of_equilibrium(T, p, x):
    def slope(key, dT, dp):
        high, low = (liquid(key, T + sign * dT, x, p + sign * dp) for sign in (1, -1))
        return (high - low) / (2 * (dT + dp))

    assert liquid("Cpmolar", T, x, p) == pytest.approx(slope("Hmolar", 1e-4 * T, 0), rel=1e-6)
    assert liquid("d(Dmolar)/d(P)|T", T, x, p) == pytest.approx(slope("Dmolar", 0, 30), rel=1e-6)
    assert liquid("d(Smolar)/d(P)|T", T, x, p) == pytest.approx(slope("Smolar", 0, 30), rel=1e-5)
    assert liquid("d(Cpmolar)/d(T)|P", T, x, p) == pytest.approx(slope("Cpmolar", 1e-4 * T, 0), rel=1e-4)


@pytest.mark.parametrize(("T", "p"), [(0.06, 1e3), (0.3, 1e5), (0.7, 1e6), (0.86, 1e3)])
def test_two_liquids_share_their_potentials_and_obey_the_lever_rule(T, p):
    x = 0.668
    whole = state_at(x, he3.PT_INPUTS, p, T)
    share, sides = whole.concentrated_fraction(), (whole.x_dilute(), whole.x_concentrated())
    assert (whole.Q(), whole.phase(), PropsSI("x_dilute", "T", T, "P", p, FREE, x=x)) == (
        -1,
        he3.iphase_liquid,
        sides[0],
    )
    assert (1 - share) * sides[0] + share * sides[1] == pytest.approx(x, rel=1e-12)
    dilute, rich = (
        state_at(side, he3.PT_INPUTS, p, T) for side in (sides[0] * (1 - 1e-8), 1 - (1 - sides[1]) * (1 - 1e-8))
    )
    for phase in (dilute, rich):
        assert phase.chemical_potentials() == pytest.approx(whole.chemical_potentials(), abs=1e-6)
        assert phase.fugacities() == pytest.approx(whole.fugacities(), rel=1e-6, abs=0)
        with pytest.raises(UnavailableError):
            phase.x_dilute()
    for read in (lambda a: 1 / a.rhomolar(), AbstractState.hmolar, AbstractState.smolar):
        assert (1 - share) * read(dilute) + share * read(rich) == pytest.approx(read(whole), rel=1e-6)


@pytest.mark.parametrize(("T", "x"), [(0.7, 0.01), (1.2, 0.25), (1.8, 0.1), (1.0, 0.9), (2.3, 0.5)])
@pytest.mark.parametrize("Q", [0.0, 0.3, 1.0])
def test_liquid_and_vapour_share_their_fugacities(T, x, Q):
    state = state_at(x, he3.QT_INPUTS, Q, T)
    fractions = state.mole_fractions_liquid()[0], state.mole_fractions_vapor()[0]
    assert (1 - Q) * fractions[0] + Q * fractions[1] == pytest.approx(x, rel=1e-9)
    for fraction, phase in zip(fractions, (he3.iphase_liquid, he3.iphase_gas), strict=True):
        alone = AbstractState("HEOS", FREE)
        alone.set_mole_fractions([fraction, 1 - fraction])
        alone.specify_phase(phase)
        alone.update(he3.PT_INPUTS, state.p(), T)
        assert alone.fugacities() == pytest.approx(state.fugacities(), rel=1e-7)


@pytest.mark.parametrize(("T", "x"), [(0.7, 0.01), (1.2, 0.25), (1.8, 0.1), (1.0, 0.9), (0.5, 0.5)])
def test_clapeyron(T, x):
    """Along the bubble curve, with the liquid's partial molar values taken for the vapour's composition."""
    state = state_at(x, he3.QT_INPUTS, 0, T)
    p, y = state.p(), state.mole_fractions_vapor()[0]

    def change(key, of):
        low, here, high = of(liquid(key, T, x + np.array([-1e-5, 0, 1e-5]), p))
        return (
            of(state.saturated_vapor_keyed_output(he3.get_parameter_index(key))) - here - (y - x) * (high - low) / 2e-5
        )

    slope = change("Smolar", lambda s: s) / change("Dmolar", lambda rho: 1 / rho)
    assert np.diff(PropsSI("P", "T", [T - 1e-5, T + 1e-5], "Q", 0, FREE, x=x))[0] / 2e-5 == pytest.approx(slope, 1e-6)
    assert state.first_saturation_deriv(he3.iP, he3.iT) == pytest.approx(slope, rel=1e-5)


@pytest.mark.parametrize("p", [300.0, 1e4, 1e6])
@pytest.mark.parametrize(("key", "share"), [("x_dilute", 0), ("x_concentrated", 1)])
def test_a_side_of_the_gap_fed_back_in_is_that_liquid(key, share, p):
    T = np.append(np.geomspace(0.025, 0.72, 5000), 0.04905356704061256)
    side = PropsSI(key, "T", T, "P", p, FREE, x=0.66)
    just_outside = side - 1e-7 * (1 - side) * (1 - 2 * share) + 2e-16 * share
    assert liquid("Cpmolar", T, side, p) == pytest.approx(liquid("Cpmolar", T, just_outside, p), rel=1e-4)
    assert np.isfinite(liquid("speed_of_sound", T, side, p)).all()
    assert liquid("concentrated_fraction", T, side, p) == pytest.approx(share, abs=1e-12)
    for pair in (("P", "Hmolar"), ("P", "Smolar")):
        a, b = (liquid(name, T[::10], side[::10], p) for name in pair)
        assert np.isfinite(PropsSI("speed_of_sound", pair[0], a, pair[1], b, FREE, x=side[::10])).all()


def test_vapour_over_two_liquids_has_one_pressure():
    p = PropsSI("P", "T", 0.5, "Q", [[0], [0.1]], FREE, x=[0.4, 0.6, 0.8])
    assert p == pytest.approx(p[0, 0], rel=1e-10)
    assert 0.9 < p[0, 0] / PropsSI("P", "T", 0.5, "Q", 0, "Helium3") < 1
    state = state_at(0.6, he3.QT_INPUTS, 0.1, 0.5)
    share, y = state.concentrated_fraction(), state.mole_fractions_vapor()[0]
    assert (0.9 - share) * state.x_dilute() + share * state.x_concentrated() + 0.1 * y == pytest.approx(0.6, rel=1e-10)
    with pytest.raises(he3.AmbiguousStateError):
        state.update(he3.PT_INPUTS, state.p(), 0.5)


def test_a_charge_condenses_to_a_superfluid():
    bubble, dew = PropsSI("P", "T", 1.2, "Q", [0, 1], FREE, x=0.25)
    helium3, helium4 = (PropsSI("P", "T", 1.2, "Q", 0, name) for name in ("Helium3", "Helium4"))
    assert 0.25 * helium3 + 0.75 * helium4 < bubble < helium3  # above Raoult's law, as in any pair that unmixes
    assert dew == pytest.approx(helium4 / 0.75, rel=0.01)
    assert PropsSI("lambda_temperature", "T", 1.2, "Q", 0, FREE, x=0.25) > 1.2


def test_the_last_of_the_helium3_evaporates_without_a_hitch():
    s = PropsSI("Smolar", "T", np.geomspace(0.007, 0.02, 20_000), "Dmolar", 8.66e-149, FREE, x=0.9)
    assert np.all(np.diff(s) > 0)
    assert np.isfinite(s).all()


@pytest.mark.parametrize("x", [0.01, 0.066, 0.25, 0.95])
def test_round_trips(x):
    fluid = f"Helium3[{x}]&Helium4[{1 - x:.3f}]"
    states = sample_states(fluid, 4000, seed=3)
    assert [pair for pair in PURE_PAIRS[:7] if round_trip(fluid, pair, states).failed.any()] == []


def test_osmotic_pressure_follows_van_t_hoff_when_thin():
    T, x = 0.6, 1e-4
    assert liquid("osmotic_pressure", T, x) == pytest.approx(x * R * T * liquid("Dmolar", T, 0.0), rel=2e-3)


def test_osmotic_enthalpy():
    T, x = 0.05, 0.04
    helium3 = state_at(x, he3.PT_INPUTS, 1e3, T).chemical_potential(0)
    entropy_change = liquid("Smolar", T, x, 1e3) - liquid("Smolar", T, x)
    expected = helium3 + T * (entropy(T, np.array(x)) + entropy_change) / x
    assert liquid("osmotic_enthalpy", T, x, 1e3) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("key", "T", "x", "cause"),
    [
        ("viscosity", 0.05, 0.5, "two liquids"),
        ("speed_of_sound", 0.05, 0.5, "two liquids"),
        ("x_dilute", 1.0, 0.5, "two liquids"),
        ("osmotic_pressure", 2.5, 0.1, "superfluid"),
    ],
)
def test_refused_outputs(key, T, x, cause):
    with pytest.raises(UnavailableError, match=cause):
        PropsSI(key, "T", T, "P", 1e5, FREE, x=x)


def test_viscosity_of_the_saturated_dilute_phase_is_a_fermi_liquids():
    T = np.array([0.005, 0.01])
    assert liquid("viscosity", T, dilution.solubility(T).x_dilute) * T**2 == pytest.approx(3e-8, rel=0.1)


def test_a_state_of_two_liquids_is_copied_whole():
    state = state_at(0.3, he3.PT_INPUTS, 1e5, 0.05)
    twin = copy.deepcopy(state)
    for read in (AbstractState.p, AbstractState.cpmolar, AbstractState.concentrated_fraction):
        assert read(twin) == pytest.approx(read(state), rel=1e-8)


@pytest.mark.parametrize("T", [0.03, 0.05, 0.09])
def test_the_concentrated_liquid_has_nearly_helium3s_viscosity(T):
    x = PropsSI("x_concentrated", "T", T, "P", 1e4, "He3He4")
    assert PropsSI("V", "T", T, "P", 1e4, FREE, x=x) == pytest.approx(PropsSI("V", "T", T, "P", 1e4, "He3"), rel=0.1)


def test_the_gas_in_a_condenser_is_nearly_helium3():
    assert PropsSI("D", "T", 1.4, "P", 4300, "Helium3[0.995]&Helium4[0.005]") == pytest.approx(1.20, abs=0.005)
    T = np.linspace(1.1, 1.6, 51)[:, None]
    p = PropsSI("P", "T", T, "Q", 1, FREE, x=0.999) * np.linspace(0.5, 0.999, 20)
    assert PropsSI("Z", "T", T, "P", p, FREE, x=0.999) == pytest.approx(PropsSI("Z", "T", T, "P", p, "He3"), abs=3e-4)


@pytest.mark.parametrize("p", [1e5, 1e6])
def test_the_heat_capacity_falls_at_the_lambda_temperature(p):
    x = np.array([0.1, 0.3, 0.5])
    T = PropsSI("lambda_temperature", "T", 2, "P", p, FREE, x=x)
    below, above = liquid("Cpmolar", T * [[1 - 1e-6], [1 + 1e-6]], x, p)
    assert np.all(below > 1.05 * above)


@pytest.mark.parametrize("p", [1e4, 5e5, 1e6])
def test_the_concentrated_liquids_cp_has_no_ripple(p):
    for x in np.linspace(0.74, 0.995, 18):
        T = np.linspace(0.05, 1.8, 300)
        cp = liquid("Cpmolar", T, x, p)[np.isnan(liquid("x_dilute", T, x, p))]
        start = np.argmax(np.diff(cp) > 0)  # it may first fall from the lambda peak's tail
        assert np.min(cp[start:] / np.maximum.accumulate(cp[start:])) > 0.98


@pytest.mark.parametrize("pair", ["PT", "HP", "PS", "PU", "DT", "PQ"])
def test_every_pair_finds_the_same_boiling_state(pair):
    """Newton's method and the bracketed search share this range between them."""
    rng = np.random.default_rng(24)
    T, Q, x = rng.uniform(0.3, 2.3, 400), rng.uniform(0.0005, 0.9995, 400), rng.uniform(0.01, 0.99, 400)
    a, b, rho, is_split = PropsSI([*pair, "D", "x_dilute"], "T", T, "Q", Q, FREE, x=x).T
    found = PropsSI(["T", "Q", "D"], pair[0], a, pair[1], b, FREE, x=x)
    named = np.isinf(is_split) | (pair != "PT")  # two liquids boil at one T and p
    assert found[named] == pytest.approx(np.transpose([T, Q, rho])[named], rel=1e-7)


def test_the_two_liquids_do_not_depend_on_the_state_before():
    state, key = he3.AbstractState("HEOS", "He3He4"), he3.get_parameter_index("x_dilute")
    for T, p in ((0.3, 1e5), (0.3, 5e5), (0.5, 5e5)):
        state.update(he3.PT_INPUTS, p, T)
        state.fundamental_derivative_of_gas_dynamics()  # it solves for the liquids at other states nearby
        assert state.keyed_output(key) == pytest.approx(dilution.solubility(T, p).x_dilute, rel=1e-13)
        assert state.keyed_output(key) == PropsSI("x_dilute", "T", T, "P", p, "He3He4")
