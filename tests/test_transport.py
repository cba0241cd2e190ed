"""Viscosity, conductivity and surface tension."""

import json

import CoolProp.CoolProp as CP
import numpy as np
import pytest

from he3_backend import PT_INPUTS, AbstractState, PropsSI
from he3_backend._definitions import read_definition
from tools.fitting.shared.files import read_table, to_json
from tools.fitting.transport import literature
from tools.fitting.transport.helium4 import fit_helium4_transport
from tools.validation import figures

QUANTITIES = ["viscosity", "conductivity"]


@pytest.mark.parametrize("quantity", QUANTITIES)
def test_dilute_gas_against_ab_initio(quantity):
    assert figures.dilute_transport(quantity).worst < 0.3


def test_the_liquid_follows_each_source():
    for label, (quantity, states, target) in figures.liquid_transport_data().items():
        assert figures.liquid_transport(quantity, states).worst < target, label


# Single points of Carless et al. (1983), on PLTS-2000: bar, mK and Pa s. We fitted their formula, and not these.
@pytest.mark.parametrize(
    ("bar", "mK", "measured"), [(2.1, 7.0216, 4.1997e-3), (9.89, 6.6506, 3.5132e-3), (29.34, 7.7304, 1.7454e-3)]
)
def test_the_cold_liquids_viscosity_is_on_plts_2000(bar, mK, measured):
    assert PropsSI("V", "T", mK / 1e3, "P", 1e5 * bar, "He3") == pytest.approx(measured, rel=0.07)


def test_the_mixtures_concentrated_side_follows_bradley():
    T = np.array([0.02, 0.05, 0.1])
    x = PropsSI("x_concentrated", "T", T, "P", 1e4, "He3He4")
    found = PropsSI("V", "T", T, "P", 1e4, "He3&He4", x=(1 + x) / 2)
    assert found == pytest.approx(literature.bradley(T)[3], rel=0.08)


@pytest.mark.parametrize("fluid", ["Helium3", "Helium4"])
@pytest.mark.parametrize("reduced_T", [1.02, 1.1, 1.3])
def test_the_critical_enhancement_has_no_kinks(fluid, reduced_T):
    reduced, step = np.linspace(0.02, 2.2, 1091, retstep=True)
    values = PropsSI("L", "T", reduced_T * PropsSI("Tcrit", fluid), "D", reduced * PropsSI("rhocrit", fluid), fluid)
    curvature = np.diff(np.log(values), 2) / step**2
    on_the_flanks = np.abs(reduced[1:-1] - 1) > 0.4
    assert np.abs(curvature[on_the_flanks]).max() < 5 and np.abs(np.diff(curvature))[on_the_flanks[1:]].max() < 0.15


def test_a_refit_gives_helium4s_stored_transport():
    refit, stored = json.loads(to_json(fit_helium4_transport())), read_definition("helium4_transport")
    for quantity in QUANTITIES:
        for part in ("dilute_gas_terms", "density_terms"):
            found, expected = ({str(term[1:]): term[0] for term in each[quantity][part]} for each in (refit, stored))
            assert found == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("quantity", "exponent"), [("viscosity", -2), ("conductivity", -1)])
def test_the_cold_liquid_is_a_fermi_liquid(quantity, exponent):
    cold, warmer = PropsSI(quantity, "T", [0.005, 0.006], "P", 1e5, "He3")
    assert np.log(warmer / cold) / np.log(1.2) == pytest.approx(exponent, abs=0.12)


@pytest.mark.parametrize("fluid", ["Helium3", "HUANG::Helium3"])
@pytest.mark.parametrize("quantity", [*QUANTITIES, "Prandtl"])
def test_finite_and_positive_everywhere(fluid, quantity):
    T, p = np.meshgrid(
        np.geomspace(0.005, 1500, 250), np.union1d(np.geomspace(1e-250, 1, 60), np.geomspace(1, 1e9, 170))
    )
    value, rho = np.moveaxis(PropsSI([quantity, "D"], "T", T, "P", p, fluid), -1, 0)
    assert np.array_equal(np.isfinite(value), np.isfinite(rho))
    assert value.min() > 0


@pytest.mark.parametrize("quantity", QUANTITIES)
def test_continuous_from_the_cold_liquid_round_the_critical_point_to_hot_gas(quantity):
    values = PropsSI(quantity, "T", np.geomspace(0.005, 1500, 20_000), "P", 2e5, "He3")
    assert np.abs(np.diff(np.log(values), 2)).max() < 1e-4


def test_state_getters_agree_with_props():
    state = AbstractState("HEOS", "Helium3")
    state.update(PT_INPUTS, 5e4, 77)
    assert [state.viscosity(), state.conductivity()] == pytest.approx(
        PropsSI(QUANTITIES, "T", 77, "P", 5e4, "He3"), rel=1e-13
    )
    assert state.Prandtl() == pytest.approx(2 / 3, rel=0.01)


def test_surface_tension():
    cold, at_1_08, at_2_32, near, nearer, critical = PropsSI(
        "I", "T", [0.005, 1.08, 2.32, 3.3147, 3.3156, 3.3157], "Q", 0, "He3"
    )
    assert cold == pytest.approx(0.154e-3, rel=1e-4)
    assert 0.4 < at_2_32 / at_1_08 < 0.5  # capillary rise showed a fall by more than half
    assert np.log10(near / nearer) == pytest.approx(1.26, abs=1e-3)
    assert critical == 0


def test_the_surface_tension_has_the_universal_ratio_from_2_5_K():
    """σ ξ²/kT is 0.38 near any critical point (recalled), and ξ is 0.27 nm times t to the power -0.63."""
    T = np.array([2.5, 2.8, 3.0, 3.2, 3.31])
    expected = 0.38 * 1.380649e-23 * 3.3157 / (2.7e-10 * (1 - T / 3.3157) ** -0.63) ** 2
    assert PropsSI("I", "T", T, "Q", 0, "Helium3") == pytest.approx(expected, rel=0.015)


@pytest.mark.parametrize("quantity", QUANTITIES)
@pytest.mark.parametrize(("T", "p"), [(3.2, 1e6), (4, 1e4), (10, 1e6), (300, 1e5)])
def test_mixture_meets_both_pure_limits(quantity, T, p):
    ends = PropsSI(quantity, "T", T, "P", p, "He3"), CP.PropsSI(quantity, "T", T, "P", p, "Helium")
    # Our helium-4 has the ab initio dilute gas, from which CoolProp's is up to 5 % away.
    for x, expected, tolerance in zip((1 - 1e-9, 1e-9), ends, (1e-6, 0.05), strict=True):
        value = PropsSI(quantity, "T", T, "P", p, f"He3[{x}]&He4[{1 - x}]")
        assert value == pytest.approx(expected, rel=tolerance, abs=0)
    assert 0.9 * min(ends) < PropsSI(quantity, "T", T, "P", p, "He3He4") < 1.1 * max(ends)


@pytest.mark.parametrize("quantity", QUANTITIES)
def test_mixture_answers_in_every_single_phase(quantity):
    T, p = np.meshgrid(np.geomspace(1.5, 1500, 60), np.geomspace(100, 200e6, 50))
    value, Q = np.moveaxis(PropsSI([quantity, "Q"], "T", T, "P", p, "He3He4"), -1, 0)
    assert np.array_equal(np.isfinite(value), Q == -1)
    assert value.min() > 0


def test_mixture_conductivity_has_no_spike_near_the_critical_point():
    T, rho = np.meshgrid(np.linspace(4.4, 5.6, 40), np.linspace(8e3, 24e3, 80))
    value = PropsSI("conductivity", "T", T, "Dmolar", rho, "He3He4")
    assert max(np.abs(np.diff(np.log(value), axis=axis)).max() for axis in (0, 1)) < 0.02


def test_cold_helium4_gas_in_the_mixture_follows_ab_initio():
    table = read_table("dilute_gas_transport_abinitio_derived")
    expected = table["eta4_Pa_s"][table["T_K"] == 1.5][0]
    assert PropsSI("V", "T", 1.5, "P", 1, "He3[0]&He4[1]") == pytest.approx(expected, rel=0.005, abs=0)


@pytest.mark.parametrize("quantity", QUANTITIES)
@pytest.mark.parametrize(("T", "p"), [(4.5, 20e6), (3, 5e6), (8, 20e6), (25, 200e6)])
def test_a_little_helium4_changes_the_compressed_liquid_little(quantity, T, p):
    pure, blend = (PropsSI(quantity, "T", T, "P", p, fluid) for fluid in ("He3", "He3[0.95]&He4[0.05]"))
    assert blend == pytest.approx(pure, rel=0.08)


@pytest.mark.parametrize("quantity", QUANTITIES)
@pytest.mark.parametrize("x", [0.0, 0.507])
def test_the_mixture_has_no_step_in_temperature(quantity, x):
    values = PropsSI(quantity, "T", np.geomspace(2.3, 1500, 20_000), "P", 5e5, figures.blend(x))
    assert np.abs(np.diff(np.log(values), 2)).max() < 1e-4


@pytest.mark.parametrize(("key", "column"), [("V", "eta{}_Pa_s"), ("L", "lambda{}_W_m_K")])
@pytest.mark.parametrize("T", [1.0, 20.0])
def test_thin_gases_mix_by_wilkes_rule(key, column, T):
    x, masses = np.array([0.4, 0.6]), np.array([3.016029, 4.002602])
    pure, viscosity = (PropsSI(name, "T", T, "P", 1e-3, "He3&He4", x=[1, 0]) for name in (key, "V"))
    table = read_table("dilute_gas_transport_abinitio_derived")
    assert pure == pytest.approx([table[column.format(n)][table["T_K"] == T][0] for n in (3, 4)], rel=0.005)
    ratio, mass_ratio = np.divide.outer(viscosity, viscosity), np.divide.outer(masses, masses)
    weights = (1 + ratio**0.5 / mass_ratio**0.25) ** 2 / np.sqrt(8 * (1 + mass_ratio))
    assert PropsSI(key, "T", T, "P", 1e-3, "He3&He4", x=0.4) == pytest.approx(
        np.sum(x * pure / (weights @ x)), rel=3e-3
    )


def test_pressure_raises_the_cold_liquids_viscosity_as_it_does_coolprops():
    ours, theirs = (
        props("V", "T", T, "P", [1e5, 2e6], name) for props, T, name in ((PropsSI, 2.45, "He4"), (CP.PropsSI, 3, "He"))
    )
    assert ours[1] / ours[0] == pytest.approx(theirs[1] / theirs[0], rel=0.25)
