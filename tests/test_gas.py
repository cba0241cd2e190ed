"""Helium-3 and the mixture against the simulated isotherms, where coolers run."""

from functools import partial

import numpy as np
import pytest

from he3_backend import PropsSI
from tools.fitting.gas import conditions, isotherms
from tools.fitting.shared.files import read_table
from tools.fitting.shared.literature import MOLAR_MASS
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
    assert gas.kink() < 1.4


@pytest.mark.parametrize("rho", [1e3, 2e3, 3e3])
def test_the_thin_gass_cv_has_no_ripple(rho):
    slopes = np.diff(PropsSI("Cvmolar", "T", np.linspace(2.7, 5, 231), "Dmolar", rho, "Helium3"))
    assert slopes.min() > 0 and np.max(slopes / np.minimum.accumulate(slopes)) < 1.05


def test_the_mixture_of_equal_parts():
    assert np.all(np.abs(gas.equimolar_Z().error) < 0.005)
