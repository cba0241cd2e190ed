"""Our helium-4. test_helium4_and_coolprop.py has what it keeps of CoolProp's."""

import copy
import pickle

import CoolProp.CoolProp as CP
import numpy as np
import pytest

import he3_backend as he3
from examples import two_pots
from examples.tespy_loop import solve
from he3_backend import AbstractState, OutOfRangeError, PropsSI, UnavailableError
from tools.fitting.landau import literature as he4
from tools.fitting.landau.literature import tanaka_expansivity
from tools.fitting.shared.literature import R
from tools.validation.helium4 import CHECKS, FLUID


def mesh(T, p):
    T, p = (values.ravel() for values in np.meshgrid(T, p))
    fluid = np.isfinite(PropsSI("Z", "T", T, "P", p, FLUID))
    return T[fluid], p[fluid]


@pytest.mark.parametrize("check", CHECKS, ids=lambda check: check.title)
def test_against_data(check):
    deviation = check.measure()
    assert np.isfinite(deviation.error).all()
    assert deviation.worst < check.target


def test_figures_that_were_not_fitted():
    T, cv = he4.cited("godfrin2021", "cv_J_molK")
    assert PropsSI("Cvmolar", "T", T, "Q", 0, FLUID) == pytest.approx(cv, rel=0.03)
    T, p = he4.cited("donnelly1998", "vapour_pressure_Pa")
    assert PropsSI("P", "T", T, "Q", 1, FLUID) == pytest.approx(p, rel=3e-3)
    # The liquid at 0 K, on CoolProp's zeros by Sackur-Tetrode and the latent heat
    assert PropsSI(["Hmolar", "Smolar"], "T", 0.005, "P", 1e-3, FLUID) == pytest.approx([-39.64, -14.178], abs=0.015)


def test_it_is_stable_everywhere():
    T, p = mesh(np.concatenate([np.geomspace(0.005, 1.5, 150), np.linspace(1.5, 3.1, 700)]), np.linspace(30, 8e6, 160))
    assert np.all(PropsSI(["Cpmolar", "Cvmolar", "isothermal_compressibility"], "T", T, "P", p, FLUID) > 0)


@pytest.mark.parametrize("p", [3e4, 5e5, 1.5e6, 2.5e6])
def test_it_is_continuous_and_cp_has_one_peak(p):
    T_lambda = PropsSI("lambda_temperature", "T", 3, "P", p, FLUID)
    for T in (T_lambda, 2.4, 3.0):
        below, above = PropsSI(["Gmolar", "Smolar", "Dmolar"], "T", [T - 1e-9, T + 1e-9], "P", p, FLUID)
        assert below == pytest.approx(above, rel=1e-7)
    T = np.linspace(0.01, 3.15, 1500)
    turns = T[1:-1][np.diff(np.sign(np.diff(PropsSI("Cpmolar", "T", T, "P", p, FLUID)))) < 0]
    assert turns == pytest.approx([T_lambda], abs=0.003)
    assert PropsSI("superfluid_fraction", "T", T_lambda + 1e-6, "P", p, FLUID) == 0


@pytest.mark.parametrize(("T", "p"), [(0.3, 1e6), (1.0, 2e3), (1.9, 1e5), (2.3, 2e6), (2.85, 1e5)])
def test_derivatives_against_differences(T, p):
    for key in ("Gmolar", "Smolar", "Dmolar", "Cpmolar", "Cvmolar", "A"):
        by_T, by_p = PropsSI([f"d({key})/d(T)|P", f"d({key})/d(P)|T"], "T", T, "P", p, FLUID)
        assert by_T == pytest.approx(
            np.diff(PropsSI(key, "T", [T - 2e-4, T + 2e-4], "P", p, FLUID))[0] / 4e-4, rel=2e-3
        ), key
        assert by_p == pytest.approx(
            np.diff(PropsSI(key, "T", T, "P", [p - 200, p + 200], FLUID))[0] / 400, rel=2e-3, abs=0
        ), key


def test_the_phase_changes_at_the_vapour_pressure():
    T = np.geomspace(0.011, 3, 400)
    p = PropsSI("P", "T", T, "Q", 0, FLUID)
    gas, liquid = PropsSI("D", "T", T, "P", p * [[1 - 1e-5], [1 + 1e-5]], FLUID)
    assert gas.max() < 5 < 140 < liquid.min()


def test_clapeyron():
    T = np.array([0.05, 0.8, 2.0, 2.8])
    slope = np.diff(np.log(PropsSI("P", "T", T * [[1 - 1e-6], [1 + 1e-6]], "Q", 0, FLUID)), axis=0)[0] / (2e-6 * T)
    p, by_T = PropsSI(["P", "d(P)/d(T)|sigma"], "T", T, "Q", 0.5, FLUID).T
    assert by_T / p == pytest.approx(slope, rel=1e-7)


def test_transport_against_donnelly_and_van_sciver():
    T = np.array([0.9, 1.5, 2.1, 2.3])
    assert PropsSI("V", "T", T, "Q", 0, FLUID) == pytest.approx(he4.donnelly("viscosity_Pa_s", T), rel=5e-3)
    assert PropsSI("I", "T", 0.1, "Q", 0, FLUID) == pytest.approx(0.3544e-3, rel=3e-3)
    T = np.linspace(1.5, 2.15, 66)
    function = PropsSI("heat_conductivity_function", "T", T, "Q", 0, FLUID)
    assert (T[function.argmax()], function.max()) == pytest.approx(
        (1.923, 145.5**2 * 1559**4 * 2.1768**3 / 1450 / 64), rel=5e-3
    )
    V, L, cp, Pr = PropsSI(["V", "L", "C", "Prandtl"], "T", 2.4, "P", 1e5, FLUID)
    assert Pr == pytest.approx(V * cp / L)
    assert PropsSI("V", "T", 3 - 1e-9, "P", 1e6, FLUID) == pytest.approx(PropsSI("V", "T", 3, "P", 1e6, FLUID))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (("L", "T", 1.8, "P", 1e5), "heat_conductivity_function"),
        (("V", "T", 0.5, "P", 1e5), "no data"),
        (("V", "T", 1.2, "P", 1e6), "no data"),
        (("second_sound", "T", 2.5, "P", 1e5), "superfluid"),
        (("heat_conductivity_function", "T", 1.8, "P", 2e6), "0.5 MPa"),
        (("D", "T", 1.0, "P", 2.6e6), "solid"),
        (("D", "T", 0.004, "P", 1e5), "0.005 K"),
        (("D", "T", 0.008, "Q", 0), "11 mK"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises((OutOfRangeError, UnavailableError), match=cause):
        PropsSI(*call, FLUID)


def test_helium4_has_the_flank_of_the_lambda_peak():
    T = np.array([2.18, 2.2, 2.5])
    heat_capacity = T * PropsSI("d(Smolar)/d(T)|sigma", "T", T, "Q", 0, "Helium4")
    assert heat_capacity == pytest.approx(he4.saturated_heat_capacity(T), rel=0.1)
    assert PropsSI("V", "T", T, "Q", 0, "Helium4") == pytest.approx(he4.donnelly("viscosity_Pa_s", T), rel=0.01)


@pytest.mark.parametrize("rho", [20.0, 140.0, 150.0, 170.0])
def test_a_closed_tank_of_helium4_warms_when_heated(rho):
    u = np.linspace(*PropsSI("U", "T", [2.0, 3.2], "D", rho, "Helium4"), 2000)
    assert np.all(np.diff(PropsSI("T", "U", u, "D", rho, "Helium4")) > 0)


def test_helium4_melts_where_swenson_saw_it():
    state = AbstractState("HEOS", "Helium4")
    assert state.melting_line(he3.iT, he3.iP, 3e6) == pytest.approx(1.763, abs=0.002)
    assert state.melting_line(he3.iP, he3.iT, 4.0) == pytest.approx(128.6 * 101325, rel=1e-3)
    for T in (5, 10, 30):  # Mills and Grilly
        assert state.melting_line(he3.iP, he3.iT, T) == pytest.approx(98066.5 * (17.31457 * T**1.555414 - 17.8))
    # Far up, the same Simon equation as CoolProp's
    theirs = CP.AbstractState("HEOS", "Helium").melting_line(CP.iP, CP.iT, 300)
    assert state.melting_line(he3.iP, he3.iT, 300) == pytest.approx(theirs, rel=1e-3)


@pytest.mark.parametrize("T", [2.2, 2.35, 2.9, 3.0, 3.5, 4.5, 5.1, 5.6, 17, 55])
@pytest.mark.parametrize("pair", ["PT", "HP", "PS", "PU", "DU", "ST"])
def test_helium4_is_liquid_right_up_to_its_melting_line(T, pair):
    state = AbstractState("HEOS", "Helium4")
    p = state.melting_line(he3.iP, he3.iT, T)
    a, b, rho = PropsSI([*pair, "D"], "T", T, "P", 0.999 * p, FLUID)
    state.update(*he3.generate_update_pair(he3.get_parameter_index(pair[0]), a, he3.get_parameter_index(pair[1]), b))
    found = (
        state.rhomass(),
        PropsSI("D", pair[0], a, pair[1], b, "Helium4"),
        *PropsSI("D", pair[0], [a], pair[1], b, "He4"),
    )
    assert found == pytest.approx([rho] * 3, rel=1e-7)
    for call in (
        lambda: PropsSI("D", "T", T, "P", 1.001 * p, "Helium4"),
        lambda: state.update(he3.PT_INPUTS, 1.001 * p, T),
    ):
        with pytest.raises(OutOfRangeError, match="solid"):
            call()


def test_helium4_does_not_take_a_superfluid_for_a_warm_liquid_of_the_same_density():
    rho, state = PropsSI("D", "T", 1.0, "P", 2.45e6, "Helium4"), AbstractState("HEOS", "Helium4")
    assert PropsSI("T", "D", rho, "P", 2.45e6, "Helium") > 3
    for call in (
        lambda: PropsSI("T", "D", rho, "P", 2.45e6, "Helium4"),
        lambda: state.update(he3.DmassP_INPUTS, rho, 2.45e6),
    ):
        with pytest.raises(he3.AmbiguousStateError):
            call()


def test_a_helium4_state_on_either_side():
    state = AbstractState("HEOS", "Helium4")
    assert state.Tmin() == PropsSI("Tmin", "He4") == state.trivial_keyed_output(he3.iT_min) == 0.005
    for T, fraction in ((1.8, 0.68), (4.0, 0), (1.0, 0.993)):
        state.update(he3.QT_INPUTS, 0, T)
        with pytest.raises(ValueError):
            state.update(he3.PT_INPUTS, 1e7, 1.0)
        for twin in (state, copy.copy(state), pickle.loads(pickle.dumps(state))):
            assert (twin.T(), twin.phase(), twin.superfluid_fraction()) == (
                T,
                he3.iphase_twophase,
                pytest.approx(fraction, abs=0.01),
            )
            assert twin.saturated_vapor_keyed_output(he3.iDmass) == pytest.approx(PropsSI("D", "T", T, "Q", 1, "He4"))
    assert state.melting_line(he3.iP, he3.iT, 1.5) == pytest.approx(2.6567e6)  # Swenson


def test_two_pots_against_a_hand_estimate():
    cold, warm = two_pots.size()
    assert warm.pressure == pytest.approx(15.58, rel=3e-3)
    # The condenser takes the gas's sensible heat from 4.2 K and the latent heat, 38 J/mol.
    assert warm.load == pytest.approx(cold.flow * (2.5 * R * 3.2 + 38), rel=0.03)
    assert warm.flow == pytest.approx(warm.load / (80.33 - 39.4), rel=0.02)


def test_tespy_solves_a_superfluid_loop():
    network = solve(1.8, fluid=FLUID, high_pressure=8e5)
    cooling = PropsSI("H", "T", 9.7, "P", 1638, "Helium") - PropsSI("H", "T", 10, "P", 8e5, "Helium")
    assert network.get_conn("suction").m.val_SI == pytest.approx(1 / cooling, rel=1e-4)
    assert network.get_conn("valve out").T.val_SI == pytest.approx(1.8)


def test_the_liquid_exists_where_its_vapour_pressure_underflows():
    T = np.linspace(0.0105, 0.011, 2000)
    rho = PropsSI("Dmolar", "T", T, "P", 1e-100, FLUID)
    assert np.all(PropsSI("P", "T", T, "Dmolar", rho, FLUID) < 1e-5)


@pytest.mark.parametrize(("pair", "T", "Q"), [("QS", 2.5, 0), ("QS", 1.2, 1), ("HQ", 1.8, 0), ("HQ", 4.9, 0.1)])
def test_quality_with_entropy_or_enthalpy(pair, T, Q):
    key = pair.replace("Q", "")
    assert PropsSI("T", key, PropsSI(key, "T", T, "Q", Q, FLUID), "Q", Q, FLUID) == pytest.approx(T, rel=1e-9)


@pytest.mark.parametrize(("key", "T", "Q"), [("H", 3.2, 1), ("D", 2.3, 0), ("D", 2.183, 0)])
def test_both_temperatures_about_a_maximum_on_the_saturation_curve_are_named(key, T, Q):
    value = PropsSI(key, "T", T, "Q", Q, FLUID)
    with pytest.raises(he3.AmbiguousStateError) as refusal:
        PropsSI("T", key, value, "Q", Q, FLUID)
    assert min(abs(root - T) for root in refusal.value.temperatures) < 1e-7
    assert PropsSI(key, "T", refusal.value.temperatures, "Q", Q, FLUID) == pytest.approx(value, rel=1e-11)


def test_a_liquid_too_cold_for_its_pressure_to_tell_its_temperature_is_refused():
    with pytest.raises(he3.AmbiguousStateError):
        PropsSI("T", "D", PropsSI("D", "T", 0.006, "P", 1e-59, FLUID), "P", 1e-59, FLUID)


def test_the_superfluids_expansivity_and_second_sound_follow_their_sources():
    T = np.linspace(0.3, 1, 15)
    tanaka, expansivity = tanaka_expansivity(T, 0 * T), PropsSI("isobaric_expansion_coefficient", "T", T, "Q", 0, "He4")
    assert expansivity == pytest.approx(tanaka, rel=0.2, abs=1e-4)
    assert expansivity[-1] == pytest.approx(3.294e-4, abs=1e-4)  # Brooks and Donnelly
    assert PropsSI("Gruneisen", "T", 0.3, "Q", 0, "He4") == pytest.approx(2.84, rel=0.05)
    assert PropsSI("second_sound", "T", 0.702125, "Q", 0, "He4") == pytest.approx(46.5, rel=0.015)  # Peshkov
