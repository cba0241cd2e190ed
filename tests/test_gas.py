"""Helium-3 and the mixture against the simulated isotherms, where coolers run."""

from functools import partial

import numpy as np
import pytest

from he3_backend import PropsSI
from he3_backend._definitions import read_definition
from tools.fitting.conventional.transport import surface_tension as conventional_surface_tension
from tools.fitting.gas import conditions, isotherms
from tools.fitting.shared.equations import MixtureEquation
from tools.fitting.shared.files import read_table
from tools.fitting.shared.literature import MOLAR_MASS
from tools.fitting.shared.surface import Surface
from tools.fitting.transport.dilute_gas import interpolated_dilute_gas
from tools.fitting.transport.helium3 import _surface_tension
from tools.fitting.transport.literature import density_part_from_helium4
from tools.validation import gas

ISOBARS = read_table("he3_gas_isobars_computed")


@pytest.mark.parametrize("is_left_out", [False, True], ids=["fitted", "left out"])
@pytest.mark.parametrize(
    ("measure", "target"),
    [
        (partial(gas.density, lowest=4.3, highest=6), 0.8),
        (gas.density, 0.2),
        (gas.heat_capacity, 2.5),
        (gas.sound, 0.7),
        (gas.throttling, 0.6),
    ],
)
def test_accuracy_target(measure, target, is_left_out):
    error = measure("Helium3", is_left_out=is_left_out).error
    assert len(error) > 100 and np.all(np.abs(error) < target)


def test_the_coldest_isotherms_and_the_third_virial_coefficient():
    assert np.all(np.abs(gas.density("Helium3", 3.6, 4).error) < 1.3)
    assert np.all(np.abs(gas.third_virial("Helium3").error) < 4)


def test_the_published_equations_cooling_power_misses_the_target():
    assert gas.throttling("HUANG::Helium3").rms > 3


def test_no_fit_sees_the_isotherms_that_test_it():
    assert set(isotherms.temperatures()) - set(conditions._fitted_states().T) == {5.5, 12}


def test_the_isotherms_give_what_their_authors_own_surface_gives_on_isobars():
    rows = ISOBARS[np.isin(ISOBARS["T_K"], isotherms.temperatures())]
    for row in rows:
        state = isotherms.on_isobar(1e5 * row["p_bar"], [row["T_K"]])
        found = np.ravel([state.rho / 1e3, state.cp / MOLAR_MASS, state.sound])
        assert found == pytest.approx([row["rho_mol_L"], row["cp_J_kg_K"], row["w_m_s"]], rel=5e-4)
        assert -state.enthalpy[0] / MOLAR_MASS / 1e3 == pytest.approx(row["h0_minus_h_J_g"], abs=2e-3)
    assert len(rows) > 30


def test_a_coolers_isobars_between_the_isotherms():
    rows = ISOBARS[np.isin(ISOBARS["T_K"], (4.53, 8, 20))]
    T, p = rows["T_K"], 1e5 * rows["p_bar"]
    fall = PropsSI("H", "T", T, "P", 1e-3, "Helium3") - PropsSI("H", "T", T, "P", p, "Helium3")
    assert PropsSI("C", "T", T, "P", p, "Helium3") == pytest.approx(rows["cp_J_kg_K"], rel=0.025)
    assert fall / 1e3 == pytest.approx(rows["h0_minus_h_J_g"], rel=6e-3) and len(rows) == 9


def test_the_compressed_liquids_cv_has_no_kink():
    assert 1 < gas.kink() < 1.4


@pytest.mark.parametrize("rho", [1e3, 2e3, 3e3])
def test_the_thin_gass_cv_has_no_ripple(rho):
    slopes = np.diff(PropsSI("Cvmolar", "T", np.linspace(2.7, 5, 231), "Dmolar", rho, "Helium3"))
    assert slopes.min() > 0 and np.max(slopes / np.minimum.accumulate(slopes)) < 1.05


def test_the_mixture_of_equal_parts():
    assert np.all(np.abs(gas.equimolar_Z().error) < 0.005)


@pytest.mark.parametrize("T", [2, 3, 5, 8])
def test_the_speed_of_sound_has_no_wave_in_the_dense_fluid(T):
    slopes = np.diff(PropsSI("A", "T", T, "Dmolar", np.arange(31e3, 44e3, 1e3), "Helium3"))
    assert np.diff(slopes).min() > 0.15  # m/s; a wave of 0.5 % in the speed would bring it to 0


@pytest.mark.parametrize("p", [1e6, 2e6, 3.5e6])
def test_the_conductivity_does_not_swing_past_its_estimate(p):
    T = np.geomspace(7, 30, 20)
    rho, ours = PropsSI(["Dmolar", "L"], "T", T, "P", p, "Helium3").T
    estimate = interpolated_dilute_gas("conductivity", 3, T) + density_part_from_helium4("conductivity", T, rho)
    assert np.max(ours / estimate) < 1.03


def test_the_mixtures_fit_is_given_the_simulated_Z():
    equation = MixtureEquation(read_definition("he3he4")).at_composition(0.5)
    rows = next(conditions.equimolar_conditions(partial(Surface, equation, [], 1.0)))
    table = read_table("he34_gas_isotherms_computed")
    assert np.ravel(rows.form) * (table["Z_error"] + 3e-4) == pytest.approx(gas.equimolar_Z().error, abs=1e-6)


def test_the_stored_surface_tensions_are_those_that_a_refit_writes():
    assert _surface_tension() == pytest.approx(read_definition("helium3_transport")["surface_tension"])
    series, T = conventional_surface_tension(), np.linspace(0.1, 3.3, 9)
    summed = sum(a * (1 - T / series["Tc"]) ** n for a, n in zip(series["a"], series["n"], strict=True))
    assert summed == pytest.approx(PropsSI("I", "T", T, "Q", 0, "Helium3"), rel=1e-6)


@pytest.mark.parametrize("rho", [30e3, 33e3, 36e3])
def test_the_dense_mixtures_cv_levels_off_steadily(rho):
    cv = PropsSI("Cvmolar", "T", np.linspace(4, 14, 51), "Dmolar", rho, "Helium3[0.5]&Helium4[0.5]")
    assert np.diff(cv, 2).max() < 0
