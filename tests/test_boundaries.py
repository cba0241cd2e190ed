"""States on a boundary, two roots, imposed phases in the mixture, and its two-phase derivatives."""

import copy

import CoolProp.CoolProp as CP
import numpy as np
import pytest

import he3_backend as he3
from he3_backend import AbstractState, AmbiguousStateError, OutOfRangeError, PropsSI

FLUIDS = {"Helium3": (0.005, 3.3), "HUANG::Helium3": (0.01, 3.2), "LANDAU::Helium4": (0.3, 5.19), "He3He4": (2.2, 4.3)}
# No warmer liquid has the same two inputs as another state.
CONTRACTS_BELOW = {"Helium3": 1.4, "HUANG::Helium3": 1.4, "LANDAU::Helium4": 2.5, "He3He4": 0}
PAIRS = ["DT", "HP", "PS", "PU", "DP", "DH", "DS", "DU", "HS"]


def refusal(*call):
    with pytest.raises(ValueError) as caught:
        PropsSI(*call)
    return caught.value


def test_a_saturated_liquid_fed_back_has_a_heat_capacity():
    rho, cp = PropsSI(["D", "C"], "T", 0.83, "Q", 0, "He3")
    assert PropsSI("C", "T", 0.83, "D", rho, "He3") == pytest.approx(cp, rel=1e-12)  # the density is rounded to moles
    assert cp == pytest.approx(1272, rel=0.015)  # as Greywall's cv


@pytest.mark.parametrize("Q", [0, 1])
@pytest.mark.parametrize(("fluid", "pair"), [(f, p) for f in FLUIDS for p in PAIRS] + [("Helium3", "ST")])
def test_a_saturated_state_fed_back_is_saturated(fluid, pair, Q):
    T = np.linspace(*FLUIDS[fluid], 150)
    a, b = PropsSI(list(pair), "T", T, "Q", Q, fluid).T
    found = PropsSI("Q", pair[0], a, pair[1], b, fluid)
    # Only a liquid that contracts on warming has a twin, and the refusal must name the state itself as one of them.
    for i in np.flatnonzero(found != Q):
        assert (pair, Q) in (("DP", 0), ("DH", 0), ("ST", 0)) and T[i] < CONTRACTS_BELOW[fluid], T[i]
        error = refusal("Q", pair[0], a[i], pair[1], b[i], fluid)
        assert np.min(np.abs(np.subtract(error.temperatures, T[i]))) < 1e-4 * T[i]


@pytest.mark.parametrize("pair", PAIRS)
@pytest.mark.parametrize("fluid", ["Helium3", "LANDAU::Helium4", "He3He4", "He3[0.9]&He4[0.1]"])
def test_a_state_on_a_limit_fed_back_is_within_it(fluid, pair):
    state = AbstractState(*["HEOS", *fluid.split("::")][-2:])
    T_min, along = state.Tmin(), np.geomspace(1.5, 4.5, 25)
    p = np.concatenate([np.geomspace(1e-3, 2e8, 60), np.linspace(2.7e6, 3.7e6, 21), [2.916e6]])
    edges = [(T_min, p), (1.5, p), (1500, p), (np.geomspace(22, 1500, 25), 2e8)]
    edges.append((along, [state.melting_line(he3.iP, he3.iT, T) for T in along]))
    T, a, b, Z = np.vstack([PropsSI(["T", *pair, "Z"], "T", T, "P", p, fluid) for T, p in edges]).T
    T, a, b = (values[np.isfinite(Z)] for values in (T, a, b))
    found = PropsSI(["T", "Z"], pair[0], a, pair[1], b, fluid)[:, 0]
    assert found[np.isfinite(found)] == pytest.approx(T[np.isfinite(found)], abs=3e-5)
    for i in np.flatnonzero(~np.isfinite(found)):
        assert isinstance(refusal("Z", pair[0], a[i], pair[1], b[i], fluid), AmbiguousStateError), (T[i], a[i], b[i])


def guess(**fields):
    guesses = he3.GuessesStructure()
    for name, value in fields.items():
        setattr(guesses, name, value)
    return guesses


@pytest.mark.parametrize("field", ["T", "p", "smolar"])
def test_a_guess_picks_one_of_two_saturated_liquids(field):
    state = AbstractState("HEOS", "Helium3")
    state.update(he3.QT_INPUTS, 0, 0.3)
    rho, near = state.rhomolar(), 1.1 * getattr(state, field)()
    state.update_with_guesses(he3.DmolarQ_INPUTS, rho, 0, guess(T=0.9))
    assert (state.T() > 0.5, state.Q(), state.rhomolar()) == (True, 0, pytest.approx(rho, rel=1e-11))
    state.update_with_guesses(he3.DmolarQ_INPUTS, rho, 0, guess(**{field: near}))
    assert (state.T(), state.Q()) == (pytest.approx(0.3), 0)
    with pytest.raises(AmbiguousStateError):
        state.update_with_guesses(he3.DmolarQ_INPUTS, rho, 0, guess(rhomolar=rho))


def test_a_guess_picks_either_dew_point():
    T = PropsSI("Tcrit", "He3He4") + 0.003
    error, state = refusal("P", "T", T, "Q", 1, "He3He4"), AbstractState("HEOS", "He3He4")
    high, low = error.pressures
    assert high > 1.001 * low
    for p, near in ((low, 0.9 * low), (high, 1.1 * high)):
        assert f"P = {p:.9g} Pa" in str(error)
        state.update_with_guesses(he3.QT_INPUTS, 1, T, guess(p=near))
        assert (state.T(), state.p(), state.Q()) == (T, pytest.approx(p), 1)


def test_a_guess_picks_the_phase_at_saturation():
    state, (p, rho) = AbstractState("HEOS", "Helium3"), PropsSI(["P", "Dmolar"], "T", 2, "Q", 1, "He3")
    state.update_with_guesses(he3.PT_INPUTS, p, 2, guess(rhomolar=1000))
    assert state.rhomolar() == pytest.approx(rho)


@pytest.mark.parametrize("T", [1.6, 2.2, 3.0, 3.25])
@pytest.mark.parametrize("phase", ["liquid", "gas"])
def test_a_mixture_keeps_an_imposed_phase_as_the_pure_fluid_does(T, phase):
    p = PropsSI("P", "T", T, "Q", 0, "He3") * np.array([1e-3, 0.5, 0.9, 0.98, 1.02, 1.1, 2, 50])
    pure, mixed = (PropsSI("D", f"P|{phase}", p, "T", T, f) for f in ("He3", "He3[0.999999999]&He4[1e-9]"))
    assert mixed == pytest.approx(pure, rel=1e-6)


def test_an_imposed_phase_is_never_answered_with_the_other():
    assert PropsSI("D", "P|liquid", 8e4, "T", 3, "He3[0.999999999]&He4[1e-9]") == pytest.approx(64.04, rel=3e-3)
    assert PropsSI("D", "P|gas", 55600, "T", 3, "He3He4") < 20
    assert isinstance(refusal("D", "P|gas", 5e5, "T", 3, "He3He4"), OutOfRangeError)
    T, p = np.meshgrid(np.linspace(1.5, 4.3, 30), np.geomspace(1, 2e6, 60))
    for x in (0.02, 0.507, 0.9):
        below = T < PropsSI("Tcrit", f"He3[{x}]&He4[{1 - x}]")
        gas, liquid = (PropsSI("Dmolar", "T", T[below], n, p[below], "He3&He4", x=x) for n in ("P|gas", "P|liquid"))
        assert gas[np.isfinite(gas)].max() < 15e3 < liquid.min()


@pytest.mark.parametrize(("T", "Q"), [(2.5, 0.3), (3.5, 0.9), (4.2, 0.5)])
def test_the_mixtures_two_phase_derivatives_against_differences(T, Q):
    state = AbstractState("HEOS", "He3He4")
    state.update(he3.QT_INPUTS, Q, T)
    p, h, step = state.p(), state.hmass(), np.array([-1, 0, 1])
    rho = PropsSI("D", "P", p + 5 * step[:, None], "H", h + 2 * step, "He3He4")
    by_h, by_p = (he3.iDmass, he3.iHmass, he3.iP), (he3.iDmass, he3.iP, he3.iHmass)
    assert state.first_two_phase_deriv(*by_h) == pytest.approx((rho[1, 2] - rho[1, 0]) / 4, rel=1e-5)
    assert PropsSI("d(D)/d(P)|H", "T", T, "Q", Q, "He3He4") == pytest.approx((rho[2, 1] - rho[0, 1]) / 10, rel=1e-5)
    assert state.second_two_phase_deriv(*by_h, *by_p[1:]) == pytest.approx(step @ rho @ step / 40, rel=1e-3, abs=0)
    assert state.second_two_phase_deriv(*by_h, *by_h[1:]) == pytest.approx(np.diff(rho[1], 2)[0] / 4, rel=1e-3, abs=0)


@pytest.mark.parametrize("Q", [0, 0.4, 1])
@pytest.mark.parametrize("key", ["P", "H", "D"])
def test_the_mixtures_saturation_derivatives_against_differences(key, Q):
    values = PropsSI(key, "T", 3.2 + 1e-3 * np.array([-1, 0, 1]), "Q", Q, "He3He4")
    first, second = PropsSI([f"d({key})/d(T)|sigma", f"d(d({key})/d(T)|sigma)/d(T)|sigma"], "T", 3.2, "Q", Q, "He3He4")
    assert first == pytest.approx((values[2] - values[0]) / 2e-3, rel=1e-5)
    assert second == pytest.approx(np.diff(values, 2)[0] / 1e-6, rel=1e-4)


@pytest.mark.parametrize("fluid", ["Helium3", "He3He4"])
def test_the_envelope_has_every_field_of_coolprops(fluid):
    state = AbstractState("HEOS", fluid)
    state.build_phase_envelope("")
    envelope, i = state.get_phase_envelope_data(), 60
    for name in (name for name in dir(CP.PhaseEnvelopeData) if name[0] != "_"):
        assert np.shape(getattr(envelope, name))[-1] == len(envelope.T), name
    state.update(he3.QT_INPUTS, 1, envelope.T[i])
    K = np.divide(state.mole_fractions_vapor(), state.mole_fractions_liquid())
    assert np.exp(envelope.lnK)[:, i] == pytest.approx(K) == np.array(envelope.K)[:, i]
    assert envelope.cpmolar_liq[i] == pytest.approx(state.saturated_liquid_keyed_output(he3.iCpmolar))
    assert (envelope.viscosity_vap[i], envelope.speed_sound_vap[i]) == pytest.approx(
        (state.viscosity(), state.speed_sound())
    )


@pytest.mark.parametrize("fluid", ["Helium3", "HUANG::Helium3", "LANDAU::Helium4", "Helium4", "He3[0.05]&He4[0.95]"])
def test_the_liquid_at_zero_pressure_is_the_limit_of_low_ones(fluid):
    T, keys = [0.01, 0.5, 1.8], ["Dmolar", "Hmolar", "Cpmolar", "A"]
    at_zero = PropsSI(keys, "T", T, "P|liquid", 0, fluid)
    assert at_zero == pytest.approx(PropsSI(keys, "T", T, "P|liquid", 1e-6, fluid), rel=1e-9, abs=1e-10)
    state = AbstractState(*["HEOS", *fluid.split("::")][-2:])
    state.specify_phase(he3.iphase_liquid)
    state.update(he3.PT_INPUTS, 0, 0.5)
    for twin in (state, copy.copy(state)):
        assert (twin.p(), twin.compressibility_factor(), twin.rhomolar()) == (0, 0, at_zero[1, 0])
    assert "'P|liquid'" in str(refusal("D", "T", 0.5, "P", 0, fluid))
    assert "greater than 0" in str(refusal("D", "T", 0.5, "P|gas", 0, fluid))
    assert isinstance(refusal("D", "T", 6, "P|liquid", 0, fluid), ValueError)


def test_helium3_at_zero_pressure_has_greywalls_volume():
    assert 1e6 / PropsSI("Dmolar", "T", 0.005, "P|liquid", 0, "Helium3") == pytest.approx(36.84, rel=1e-3)
