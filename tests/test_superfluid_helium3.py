"""Helium-3 below 5 mK, against plain evaluations of docs/models/superfluid-helium3.md and against identities."""

import numpy as np
import pytest
from scipy.constants import Avogadro, Boltzmann, R, hbar
from scipy.integrate import quad
from scipy.optimize import brentq

import he3_backend as he3
from he3_backend import AbstractState, PropsSI
from tools.validation.extension import HELIUM3, transition

WEAK_COUPLING_JUMP = 1.426127  # 12/(7 ζ(3))
B_STATES = [(0.15, 2e6), (0.4, 1e3), (0.7, 2.1e6), (0.97, 1e6)]  # T/Tc and p


def at(keys, T, p):
    return PropsSI(keys, "T", T, "P", p, HELIUM3)


def weak_coupling_gap(t):
    """Δ/kTc, from the gap equation as an integral over the energy."""

    def excess(gap):
        def difference(xi):
            energy = np.hypot(xi, gap)
            return np.tanh(energy / (2 * t)) / energy - np.tanh(xi / 2) / xi

        return sum(quad(difference, *ends, epsabs=1e-12)[0] for ends in ((0, 10), (10, 100), (100, np.inf)))

    return brentq(excess, 1e-3, 2, xtol=1e-12)


def over_energy(function, gap):
    return quad(lambda xi: function(np.hypot(xi, gap)), 0, 80, epsabs=0, epsrel=1e-10)[0]


@pytest.mark.parametrize(("t", "p"), B_STATES)
def test_the_b_phase_is_a_gas_of_quasiparticles_with_the_widened_gap(t, p):
    T_c = transition("superfluid_temperature", p)
    (cv_below, _), (cv_above, s_c) = at(["Cvmolar", "Smolar"], T_c * np.array([1 - 1e-8, 1 + 1e-8]), p)
    widening = 1 + ((cv_below / cv_above - 1) / WEAK_COUPLING_JUMP - 1) * (0.72 + 0.28 * t**4)
    keys = ["energy_gap", "Smolar", "superfluid_fraction", "effective_mass_ratio", "superfluid_phase"]
    gap, s, fraction, mass, phase = at(keys, t * T_c, p)
    assert (gap / (Boltzmann * T_c), phase) == pytest.approx((weak_coupling_gap(t) * np.sqrt(widening), 2), rel=1e-3)

    x = gap / (Boltzmann * t * T_c)
    entropy = over_energy(lambda energy: np.log1p(np.exp(-energy)) + energy / (np.exp(energy) + 1), x)
    assert s == pytest.approx(s_c * t * 6 / np.pi**2 * entropy, rel=1e-5, abs=0)
    yosida = over_energy(lambda energy: 0.5 / np.cosh(energy / 2) ** 2, x)
    assert 1 - fraction == pytest.approx(mass * yosida / (1 + (mass - 1) * yosida), rel=1e-7, abs=0)


@pytest.mark.parametrize(("t", "p"), [*B_STATES[1:], (0.9, 3.2e6), (1.5, 2e6)])
def test_its_properties_are_the_slopes_of_one_gibbs_energy(t, p):
    T = t * transition("superfluid_temperature", p)
    step, keys = np.array([1 - 1e-4, 1 + 1e-4]), ["Gmolar", "Smolar", "Dmolar"]
    by_T, by_p = (
        np.diff(at(keys, T * step, p), axis=0)[0] / (2e-4 * T),
        np.diff(at(keys, T, p + np.array([-100, 100])), axis=0)[0] / 200,
    )
    s, rho, cp, kappa, alpha = at(
        ["Smolar", "Dmolar", "Cpmolar", "isothermal_compressibility", "isobaric_expansion_coefficient"], T, p
    )
    found = [-by_T[0], 1 / by_p[0], T * by_T[1], by_p[2] / rho, -by_p[1] * rho]
    assert found == pytest.approx([s, rho, cp, kappa, alpha], rel=2e-4, abs=0)


def test_entropy_and_volume_change_across_the_a_b_line_as_clapeyron_asks():
    T, (low, high) = transition("AB_temperature", 3e6), transition("AB_temperature", [3e6 - 100, 3e6 + 100])
    b, a = at(["Smolar", "Dmolar", "superfluid_phase"], T * np.array([1 - 1e-8, 1 + 1e-8]), 3e6)
    assert (1 / a[1] - 1 / b[1]) / (a[0] - b[0]) == pytest.approx((high - low) / 200, rel=1e-3, abs=0)
    assert (b[2], a[2]) == (2, 1)
    assert PropsSI("T", "P", 3e6, "Smolar", (a[0] + b[0]) / 2, HELIUM3) == pytest.approx(T, rel=1e-9)


def test_the_a_phases_gap_near_Tc_follows_from_its_jump_in_heat_capacity():
    """In Ginzburg and Landau's theory the mean of (Δ/kTc)² is ⅔ π² (ΔC/C) (1 - t)."""
    T_c = transition("superfluid_temperature", 3.4e6)
    (gap, below), (_, above) = at(["energy_gap", "Cvmolar"], T_c * np.array([1 - 1e-5, 1 + 1e-8]), 3.4e6)
    assert (gap / Boltzmann / T_c) ** 2 == pytest.approx(2 / 3 * np.pi**2 * (below / above - 1) * 1e-5, rel=5e-3)


@pytest.mark.parametrize(("fluid", "T", "p"), [(HELIUM3, 0.001, 1.0), (HELIUM3, 0.003, 3.3e6), ("Helium3", 0.005, 1e6)])
def test_the_normal_liquid_is_landaus(fluid, T, p):
    state = AbstractState(*f"HEOS::{fluid}".split("::")[-2:])
    state.update(he3.PT_INPUTS, p, T)
    n, mass = state.rhomolar() * Avogadro, state.effective_mass_ratio() * state.molar_mass() / Avogadro
    momentum = hbar * np.cbrt(3 * np.pi**2 * n)
    assert state.cvmolar() == pytest.approx(R * np.pi**2 * Boltzmann * T * mass / momentum**2, rel=0.01)
    assert state.fermi_velocity() == pytest.approx(momentum / mass, rel=1e-9)
    assert state.viscosity() == pytest.approx(n * momentum * state.mean_free_path() / 5, rel=1e-9)
    assert (state.superfluid_phase(), state.energy_gap(), state.superfluid_fraction()) == (0, 0, 0)


def test_the_effective_mass_is_greywalls():
    """His figures of 1986, which are recalled, are 2.80 at zero pressure and 5.85 at 34.36 bar."""
    assert at("effective_mass_ratio", 0.003, [1, 3.42e6]) == pytest.approx([2.80, 5.85], rel=0.03)


@pytest.mark.parametrize("p", [1, 1e6, 3.3e6])
def test_transport_goes_on_down_to_Tc_as_in_a_fermi_liquid(p):
    T = np.array([1.0001 * transition("superfluid_temperature", p), 0.005])
    cold, warm = at(["V", "L"], T, p) * T[:, None] ** [2, 1]
    assert cold == pytest.approx(warm, rel=0.1)


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        *(((key, "T", 0.001, "P", 1e6, HELIUM3), "no source .* superfluid") for key in ("V", "L", "mean_free_path")),
        (("D", "T", 0.99e-4, "P", 1e6, HELIUM3), "0.0001 K for the liquid"),
        (("D", "T", 0.004, "Q", 0, HELIUM3), "it holds vapour, .* 0.005 K"),
        (("D", "T", 0.004, "P", 1e-250, HELIUM3), "it holds vapour, .* 0.005 K"),
        (("AB_temperature", "T", 0.001, "P", 2e6, HELIUM3), "no A phase"),
        (("superfluid_temperature", "T", 2, "P", 3.5e6, HELIUM3), "freezes before"),
        (("superfluid_temperature", "T", 0.01, "P", 1e6, "Helium3"), "Use FULL::Helium3"),
        (("effective_mass_ratio", "T", 0.11, "P", 1e6, HELIUM3), "up to 0.1 K"),
        (("fermi_velocity", "T", 0.09, "Q", 1, HELIUM3), "only in the liquid"),
        (("energy_gap", "T", 1, "P", 1e5, "FULL::Helium4"), "energy_gap"),
        (("T", "P", 3e6, "Hmolar", at("Hmolar", 1.2e-4, 3e6), HELIUM3), "hardly depend on the state"),
    ],
)
def test_refusals(call, reason):
    with pytest.raises(ValueError, match=reason):
        PropsSI(*call)


@pytest.mark.parametrize("p", [0, 1e-3, 0.05])
def test_an_isochore_finds_the_liquid_at_zero_pressure_though_it_is_stretched_on_both_sides(p):
    T = np.concatenate([np.linspace(8.5e-4, 1e-3, 31), [5e-4, 2e-3, 4.9e-3]])
    rho, s, u = PropsSI(["Dmolar", "Smolar", "Umolar"], "T", T, "P|liquid", p, HELIUM3).T
    assert PropsSI("T", "Dmolar", rho, "Smolar", s, HELIUM3) == pytest.approx(T, rel=1e-9)
    assert PropsSI("T", "Dmolar", rho, "Umolar", u, HELIUM3) == pytest.approx(T, rel=1e-5)
    assert np.all(PropsSI("P", "T", T, "Dmolar", rho, HELIUM3) >= 0)
    for inputs in (("T", T[10]), ("Smolar", s[10])):
        with pytest.raises(ValueError, match="0.005 K for the vapour|it holds vapour"):
            PropsSI("P", *inputs, "Dmolar", rho[10] * (1 - 1e-6), HELIUM3)


def test_density_and_a_tiny_pressure_name_the_superfluid_with_its_warm_twin():
    with pytest.raises(he3.AmbiguousStateError) as caught:
        PropsSI("T", "D", PropsSI("D", "T", 9.1e-4, "P", 1e-3, HELIUM3), "P", 1e-3, HELIUM3)
    assert np.isclose(caught.value.temperatures, 9.1e-4, rtol=1e-4, atol=0).any()
