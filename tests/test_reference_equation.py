"""The default helium-3 equation against its data, and against physics where there are none."""

import numpy as np
import pytest

from he3_backend import PropsSI
from he3_backend._backends.packing.helmholtz import Factor, pack_equation
from he3_backend._definitions import read_definition
from he3_backend._plots.properties import _inversion_pressures
from tools.fitting.helium3.critical import scaling
from tools.fitting.helium3.equation import fit_helium3
from tools.fitting.shared.files import read_json
from tools.fitting.shared.literature import RHO_CRITICAL, R
from tools.fitting.shared.plain_solver import pressure_and_stiffness
from tools.fitting.shared.precise import PreciseEquation, mp
from tools.fitting.shared.surface import grid
from tools.validation import critical, figures
from tools.validation.figures import ask

DEFINITION = read_definition("helium3")


@pytest.mark.parametrize(
    ("measure", "statistic", "target"),
    [
        (figures.vapour_pressure, "worst", 0.03),
        (figures.cold_boiling_point, "worst", 2),
        (figures.second_virial, "worst", 1),
        (figures.liquid_cv, "rms", 0.4),
        (figures.liquid_cv, "worst", 1.5),
        (figures.volume_at_zero, "worst", 0.2),
        (figures.sound_at_zero, "worst", 1.5),
        (figures.saturated_liquid, "worst", 0.15),
        (figures.cold_dense_fluid, "rms", 0.3),
        (critical.compressibility, "worst", 15),
        (critical.heat_capacity, "worst", 6),
        (critical.coexistence_width, "worst", 2),
        (figures.saturated_sound, "worst", 2.5),
        (figures.followed_reference_density, "rms", 0.1),
        (figures.reference_density, "worst", 0.35),
        (figures.reference_cv, "rms", 0.7),
        (figures.reference_cv, "worst", 3),
        (figures.third_virial, "worst", 8),
        (figures.hot_gas, "worst", 1),
        (figures.gas_entropy, "worst", 1e-4),
        (figures.chaudhry_volume, "worst", 0.3),
        (figures.entropy_at_melting_minimum, "worst", 1),
    ],
)
def test_accuracy_target(measure, statistic, target):
    deviation = measure("Helium3")
    assert np.isfinite(deviation.error).mean() > 0.9  # the rest lie in the solid
    assert getattr(deviation, statistic) < target


def test_at_most_130_terms():
    assert len(DEFINITION["terms"]) <= 130


def test_the_scaling_model_gives_separately_computed_values():
    found = scaling(np.array([0.002, 0.002]), np.array([0.0, -0.4]))
    expected = [[3.322345, 3.320544], [13657.4, 12906.4], [0.02387, 0.02999], [6.11, 6.241]]
    assert np.array(found[1:]) == pytest.approx(np.array(expected), rel=5e-4)


@pytest.mark.parametrize("delta", np.linspace(0.45, 2.1, 12))
def test_cv_on_an_isochore_has_at_most_one_minimum_and_no_ripple(delta):
    cv = ask("Cvmolar", np.geomspace(2.6, 8, 3000), "Dmolar", delta * RHO_CRITICAL, "Helium3")
    falling, rising = np.split(cv[np.isfinite(cv)], [np.argmin(cv[np.isfinite(cv)]) + 1])
    assert np.max(falling / np.minimum.accumulate(falling)) < 1.003
    assert np.min(rising / np.maximum.accumulate(rising)) > 0.997
    assert abs(delta - 1) > 0.11 or falling[0] > 1.2 * falling[-1]


def test_fluctuations_add_about_a_third_to_the_conductivity_one_percent_above_the_critical_point():
    thin, critical, dense = ask("L", 1.01 * 3.3157, "Dmolar", RHO_CRITICAL * np.array([0.1, 1, 1.9]), "Helium3")
    assert 1.2 < critical / ((thin + dense) / 2) < 1.7


def test_its_own_critical_point_is_the_stated_one():
    equation = PreciseEquation(DEFINITION)
    T, rho = equation.critical_point()
    found = T, equation.pressure_gibbs_stiffness(T, rho)[0], rho * DEFINITION["molar_mass_kg_mol"]
    assert [float(value) for value in found] == pytest.approx([3.3157, 114603.9, 41.191], rel=1e-9)


@pytest.mark.parametrize("T", [0.005, 0.0123, 0.077, 0.41, 1.3, 2.7, 3.3, 3.3156])
def test_saturation_curves_solve_the_maxwell_condition_to_1e_10(T):
    equation = PreciseEquation(DEFINITION)
    liquid, vapour = PropsSI("Dmolar", "T", T, "Q", [0, 1], "Helium3")
    exact = equation.coexisting_densities(mp.mpf(T), mp.mpf(liquid), mp.mpf(vapour))
    p = equation.pressure_gibbs_stiffness(mp.mpf(T), exact[1])[0]
    ratios = liquid / exact[0], vapour / exact[1], PropsSI("P", "T", T, "Q", 0, "Helium3") / p
    assert [float(ratio) for ratio in ratios] == pytest.approx([1, 1, 1], rel=1e-10)


def test_liquid_entropy_tends_to_that_of_a_fermi_liquid():
    s, cv = PropsSI(["Smolar", "Cvmolar"], "T", 0.005, "P", [1e3, 1e6, 3e6], "Helium3").T
    assert s == pytest.approx(cv, rel=0.01)
    assert s.max() < 0.025 * R


def test_every_state_is_stable():
    T, rho = grid(np.geomspace(0.005, 1500, 500), np.union1d(np.geomspace(1e-6, 1e3, 30), np.linspace(1e3, 86e3, 700)))
    Q, cv, stiffness = PropsSI(["Q", "Cvmolar", "d(P)/d(Dmolar)|T"], "T", T, "Dmolar", rho, "Helium3").T
    assert (Q == -1).sum() > 50_000
    assert np.all(cv[Q == -1] > 0)
    assert np.all(stiffness[Q == -1] > 0)


def test_one_loop_on_each_isotherm():
    equation, rho = (
        pack_equation(DEFINITION),
        RHO_CRITICAL * np.union1d(np.geomspace(1e-9, 0.01, 100), np.linspace(0.01, 2.8, 2000)),
    )
    for T in np.union1d(np.geomspace(0.005, 3.3, 120), np.linspace(0.5, 3.315, 120)):
        assert np.count_nonzero(np.diff(np.sign(pressure_and_stiffness(equation, T, rho)[1]))) == 2, T


def test_the_liquid_is_densest_near_half_a_kelvin():
    T = np.linspace(0.05, 1.5, 300)
    assert T[np.argmax(ask("Dmolar", T, "Q", 0, "Helium3"))] == pytest.approx(0.5, abs=0.04)


def test_the_inversion_curve_is_one_smooth_arch():
    T = np.linspace(5, 38, 34)
    p = _inversion_pressures("Helium3", T)
    assert np.diff(p, 2).max() < 0.01 * p.max()
    assert 2.4e6 < p.max() < 2.9e6
    # It ends where the ab initio B equals T dB/dT, between the table's 37.5 and 40 K.
    cooling = PropsSI("joule_thomson_coefficient", "T", [37.5, 40], "P", 100, "Helium3")
    assert cooling[0] > 0 > cooling[1]


def test_a_refit_gives_the_shipped_equation():
    refit = pack_equation(fit_helium3([(Factor(*f), Factor(*g)) for f, g in read_json("helium3_terms")]))
    T, rho = grid([0.01, 1, 5, 30], [28e3, 35e3])
    assert pressure_and_stiffness(refit, T, rho)[0] == pytest.approx(ask("P", T, "Dmolar", rho, "Helium3"), rel=1e-5)
