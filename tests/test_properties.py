"""The identities: against CoolProp's for helium-4, which the mixture equals at x = 0, and against differences."""

import CoolProp
import numpy as np
import pytest

import he3_backend as he3
from he3_backend import AbstractState, PropsSI, UnavailableError
from he3_backend._vocabulary.keys import CONSTANTS, known_key
from tools.fitting.shared.literature import virial

AS_HELIUM4 = "Helium3[0]&Helium4[1]"
COOLPROP_KEYS = sorted(CoolProp.CoolProp.get_global_param_string("parameter_list").split(","))
_NOT_AT_THIS_STATE = (
    *CONSTANTS,
    "Qmass",
    "surface_tension",
    "Bvirial",
    "Cvirial",
    "dBvirial_dT",
    "dCvirial_dT",
    # The mixture has its own transport.
    *("viscosity", "conductivity", "Prandtl"),
)


def test_every_coolprop_spelling_means_what_it_means_there():
    for spelling in COOLPROP_KEYS:
        long_name = CoolProp.CoolProp.get_parameter_information(
            CoolProp.CoolProp.get_parameter_index(spelling), "short"
        )
        assert known_key(spelling) == known_key(long_name) is not None, spelling


@pytest.mark.parametrize(("T", "p"), [(3.0, 2e5), (4.5, 3e4), (7, 6e5), (300, 1e7)])
def test_every_key_equals_coolprops_for_helium4(T, p):
    keys = [key for key in COOLPROP_KEYS if known_key(key) not in _NOT_AT_THIS_STATE]
    keys += [
        "d(Hmass)/d(T)|P",
        "d(Dmolar)/d(Umolar)|Smolar",
        "d(d(H)/d(T)|P)/d(P)|T",
        "d(d(P)/d(D)|S)/d(G)|T",
    ]
    rho = CoolProp.CoolProp.PropsSI("Dmolar", "T", T, "P", p, "Helium")
    for key in keys:
        expected = CoolProp.CoolProp.PropsSI(key, "T", T, "Dmolar", rho, "Helium")
        assert PropsSI(key, "T", T, "Dmolar", rho, AS_HELIUM4) == pytest.approx(expected, rel=1e-9), key


def test_every_getter_equals_coolprops_for_helium4():
    ours, theirs = AbstractState("HEOS", AS_HELIUM4), CoolProp.AbstractState("HEOS", "Helium")
    compared = 0
    for state in (ours, theirs):
        state.update(CoolProp.DmolarT_INPUTS, 9e3, 7)
    for method in (name for name in dir(theirs) if not name.startswith(("_", "clear", "build", "unspecify"))):
        try:
            value, expected = getattr(ours, method)(), getattr(theirs, method)()
        except (TypeError, ValueError):
            continue
        if (
            isinstance(expected, float)
            and method not in ("Tmin", "Tmax", "pmax", *_NOT_AT_THIS_STATE[-3:])
            and "excess" not in method
        ):
            is_rounded = "triple" in method or "acentric" in method  # CoolProp stores these
            assert value == pytest.approx(expected, rel=1e-3 if is_rounded else 1e-6, abs=1e-12), method
            compared += 1
    assert compared > 70


STATES = [(0.05, 1e6), (0.8, 100.0), (2.0, 1e5), (3.6, 1.5e5), (20.0, 5e6), (300.0, 1e5)]


@pytest.mark.parametrize("fluid", ["Helium3", "HUANG::Helium3"])
@pytest.mark.parametrize(("T", "p"), STATES)
def test_derivatives_match_differences(fluid, T, p):
    h, s, rho = PropsSI(["H", "S", "D"], "T", T, "P", p, fluid)

    def slope(key, name, value, other, fixed, step=3e-5):
        low, high = PropsSI(key, name, [value * (1 - step), value * (1 + step)], other, fixed, fluid)
        return (high - low) / (2 * step * value)

    expected = {
        "Cpmass": slope("H", "T", T, "P", p),
        "Cvmass": slope("U", "T", T, "D", rho),
        "speed_of_sound": slope("D", "P", p, "S", s) ** -0.5,
        "isothermal_compressibility": slope("D", "P", p, "T", T) / rho,
        "isobaric_expansion_coefficient": -slope("D", "T", T, "P", p) / rho,
        "joule_thomson_coefficient": slope("T", "P", p, "H", h, 1e-5 if T < 10 else 1e-3),
        "gruneisen_parameter": slope("T", "D", rho, "S", s) * rho / T,
        "d(Smass)/d(P)|T": slope("S", "P", p, "T", T),
        "d(Cpmass)/d(T)|P": slope("C", "T", T, "P", p),
        "d(speed_of_sound)/d(P)|T": slope("A", "P", p, "T", T),
        "d(d(Dmass)/d(P)|T)/d(T)|P": slope("d(Dmass)/d(P)|T", "T", T, "P", p),
    }
    for key, value in expected.items():
        assert PropsSI(key, "T", T, "P", p, fluid) == pytest.approx(value, rel=5e-4), key


def test_joule_thomson_coefficient_of_thin_gas_follows_the_ab_initio_virial():
    T = np.array([2.0, 10.0, 100.0])
    expected = (virial("33", T, 1) - virial("33", T)) / (2.5 * 8.314462618)
    assert PropsSI("joule_thomson_coefficient", "T", T, "P", 1e-30, "He3") == pytest.approx(expected, rel=5e-3)


@pytest.mark.parametrize("fluid", ["Helium3", "HUANG::Helium3"])
@pytest.mark.parametrize("T", [0.03, 0.7, 3.0])
@pytest.mark.parametrize("Q", [0, 0.3, 1])
def test_saturation_derivatives_match_differences(fluid, T, Q):
    for key in ("P", "D", "H", "S", "d(P)/d(T)|sigma", "d(H)/d(T)|sigma"):
        low, high = PropsSI(key, "T", [T * (1 - 1e-5), T * (1 + 1e-5)], "Q", Q, fluid)
        assert PropsSI(f"d({key})/d(T)|sigma", "T", T, "Q", Q, fluid) == pytest.approx(
            (high - low) / (2e-5 * T), rel=1e-4, abs=0 if "P" in key or key == "D" else 1e-3
        ), key


def test_two_phase_derivatives_match_differences():
    state = AbstractState("HEOS", "Helium3")
    D, H, P, h, p = he3.iDmass, he3.iHmass, he3.iP, 5e3, 2e4

    def at(h, p, read):
        state.update(he3.HmassP_INPUTS, h, p)
        return read()

    def slopes(read):
        return (at(h + 0.1, p, read) - at(h - 0.1, p, read)) / 0.2, (at(h, p + 0.1, read) - at(h, p - 0.1, read)) / 0.2

    first = at(h, p, lambda: (state.first_two_phase_deriv(D, H, P), state.first_two_phase_deriv(D, P, H)))
    assert first == pytest.approx(slopes(state.rhomass), rel=1e-6)
    assert at(h, p, lambda: state.first_partial_deriv(D, H, P)) == first[0]
    second = at(h, p, lambda: state.second_two_phase_deriv(D, H, P, P, H))
    assert second == pytest.approx(slopes(lambda: state.first_two_phase_deriv(D, H, P))[1], rel=1e-6, abs=0)
    splined = at(
        h,
        p,
        lambda: (
            state.first_two_phase_deriv_splined(D, H, P, 0.3),
            state.first_two_phase_deriv_splined(D, P, H, 0.3),
        ),
    )
    assert splined == pytest.approx(slopes(lambda: state.first_two_phase_deriv_splined(D, D, D, 0.3)), rel=1e-6)
    state.update(he3.PQ_INPUTS, p, 0)
    assert state.first_two_phase_deriv_splined(D, H, P, 0.3) == pytest.approx(state.first_partial_deriv(D, H, P))


def test_virial_coefficients_are_the_limits_of_z():
    T, rho = 10.0, 0.05
    B, C, Z = PropsSI(["Bvirial", "Cvirial", "Z"], "T", T, "Dmolar", rho, "Helium3")
    assert ((Z - 1) / rho - B) / rho == pytest.approx(C, rel=0.01, abs=0)
    for key in ("Bvirial", "Cvirial"):
        low, high = PropsSI(key, "T", [9.9, 10.1], "Dmolar", rho, "Helium3")
        assert PropsSI(f"d{key}_dT", "T", T, "Dmolar", rho, "Helium3") == pytest.approx(
            (high - low) / 0.2, rel=2e-3, abs=0
        )


def test_latent_heat_obeys_clapeyron():
    v_liquid, v_vapour = 1 / PropsSI("D", "T", 1.2, "Q", [0, 1], "Helium3")
    low, high = PropsSI("P", "T", [1.19999, 1.20001], "Q", 0, "Helium3")
    assert PropsSI("latent_heat", "T", 1.2, "Q", 0.5, "Helium3") == pytest.approx(
        1.2 * (v_vapour - v_liquid) * (high - low) / 2e-5, rel=1e-7
    )


def test_huangs_debye_temperature_is_the_papers_formula():
    expected = 3.27280152204 * 2 ** (2 / 3) * (1 + 2 * 0.304642606843 + 4 * 0.0619839028499)
    assert PropsSI("debye_temperature", "T", 5, "D", 2 * 41.191, "HUANG::He3") == pytest.approx(expected)


@pytest.mark.parametrize(
    "key",
    ["Cpmass", "Cvmolar", "A", "isothermal_compressibility", "alphar", "V", "L", "Prandtl", "Gruneisen"],
)
def test_one_phase_properties_are_refused_inside_the_dome(key):
    with pytest.raises(UnavailableError, match="two-phase"):
        PropsSI(key, "T", 2, "Q", 0.4, "Helium3")
    p = PropsSI("P", "T", 2, "Q", 0, "Helium3")
    assert PropsSI(key, "T", 2, "Q", 0, "Helium3") == pytest.approx(PropsSI(key, "T", 2, "P|liquid", p, "Helium3"))


@pytest.mark.parametrize(
    "call",
    [
        ("Qmass", "T", 4, "P", 1e5, "He3"),
        ("surface_tension", "T", 2, "P", 1e5, "He3"),
        ("latent_heat", "T", 4, "P", 1e5, "He3"),
        ("d(P)/d(T)|sigma", "T", 2, "P", 1e5, "He3"),
        ("Bvirial", "T", 0.1, "P", 1e5, "He3"),
        ("Bvirial", "T", 4, "P", 1e5, "HUANG::He3"),
        ("Cpmass", "T", 3.3157, "P", 114603.9, "He3"),
        ("d(H)/d(T)|P", "T", 2, "Q", 0.5, "He3"),
        ("GWP100", "He3"),
    ],
)
def test_what_does_not_exist_is_refused(call):
    with pytest.raises(UnavailableError):
        PropsSI(*call)


def test_cold_helium4s_mixed_derivative_is_that_of_its_phonons():
    """Their thermal expansion goes as T³, and so does its slope by pressure."""
    cold, warmer = PropsSI("d(d(D)/d(P)|T)/d(T)|P", "T", [0.006, 0.012], "P", 1e4, "LANDAU::Helium4")
    assert warmer / cold == pytest.approx(8, rel=0.05)


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (("d(A)/d(P)|T", "T", 0.1, "Q", 1, "LANDAU::Helium4"), "too thin"),
        (("d(d(P)/d(T)|sigma)/d(T)|sigma", "T", PropsSI("Tcrit", "He3He4") - 1e-5, "Q", 0, "He3He4"), "too alike"),
        (("heat_conductivity_function", "T", 1, "Q", 0.5, "Helium3"), "does not give"),
    ],
)
def test_an_output_is_refused_for_its_true_reason(call, reason):
    with pytest.raises(ValueError, match=reason):
        PropsSI(*call)
