"""The estimates of the cold liquid mixture's transport and superfluidity."""

import numpy as np
import pytest

from he3_backend import PropsSI, dilution, hepak

R, HELIUM3_MASS, HELIUM4_MASS = 8.314463, 3.016029e-3, 4.002602e-3
EFFECTIVE_MASS = 2.46 * HELIUM3_MASS  # Kuerten et al. (1985)
# Dash and Taylor (1957): T, x, the viscosity over their pure helium-4's at the same T/T_λ, and the normal density
DASH_AND_TAYLOR = [
    (1.311, 0.0363, 0.82, 15.64),
    (1.704, 0.0321, 0.93, 43.02),
    (2.106, 0.035, 0.96, 129.09),
    (1.318, 0.0622, 0.81, 22.16),
    (1.659, 0.0568, 0.87, 45.23),
    (2.028, 0.0595, 0.93, 112.14),
    (1.286, 0.1081, 0.93, 29.3),
    (1.659, 0.1, 0.98, 55.79),
    (1.982, 0.0915, 1.0, 111.36),
]


def ask(key, T, x, p=3e4):
    return PropsSI(key, "T", T, "P", p, "Helium3&Helium4", x=x)


def test_the_saturated_dilute_liquids_viscosity_is_zeegers():
    T = np.geomspace(0.005, 0.1, 30)
    found = ask("V", T, dilution.solubility(T, 100).x_dilute, 100)
    assert found == pytest.approx(2.77e-8 / T**2 + 3.4e-7 / T, rel=0.1, abs=0)


@pytest.mark.parametrize(("T", "x", "ratio", "normal_density"), DASH_AND_TAYLOR)
def test_the_warm_superfluid_follows_dash_and_taylor(T, x, ratio, normal_density):
    T *= 2.1768 / 2.172  # from their temperature scale
    mixed, pure = ask("lambda_temperature", 3, [x, 0])
    assert ask("V", T, x) / ask("V", T * pure / mixed, 0) == pytest.approx(ratio, rel=0.1)
    # Nothing was chosen to fit this.
    found = (1 - ask("superfluid_fraction", T, x)) * ask("D", T, x)
    assert found == pytest.approx(normal_density, rel=0.25 if T < 1.5 else 0.07)


@pytest.mark.parametrize("p", [1e4, 1e6])
@pytest.mark.parametrize("x", [0.001, 0.005, 0.03, 0.066])
def test_the_viscosity_falls_from_the_fermi_liquid_to_one_minimum(x, p):
    slopes = np.diff(ask("V", np.geomspace(0.005, 0.97 * ask("lambda_temperature", 3, x, 1e5 + p), 2000), x, p))
    assert slopes[:1800].max() < 0
    assert np.count_nonzero(np.diff(np.sign(slopes))) == 1


def test_the_cold_viscosity_goes_as_the_four_thirds_power_of_x():
    lean, rich = ask("V", 0.005, [0.02, 0.06])
    assert np.log(rich / lean) / np.log(3) == pytest.approx(4 / 3, abs=0.06)


def test_each_output_exists_in_just_the_liquids_that_should_have_it():
    rng = np.random.default_rng(22)
    T, p = np.exp(rng.uniform(np.log([0.005, 1.2e5]), np.log([3, 1.1e6]), (4000, 2))).T
    x = 1 / (1 + np.exp(-rng.uniform(-6.9, 20, len(T))))
    keys = ["V", "L", "second_sound", "superfluid_fraction", "A"]
    viscosity, conductivity, second_sound, fraction, sound = ask(keys, T, x, p).T
    one_liquid = np.isfinite(sound)
    assert ((fraction >= 0) & (fraction < 1)).all() and (viscosity > 1e-6).all()
    assert np.isfinite(viscosity[one_liquid]).all()
    assert np.array_equal(np.isfinite(conductivity), one_liquid & (fraction == 0))
    assert np.array_equal(np.isfinite(second_sound), one_liquid & (fraction > 0))


@pytest.mark.parametrize(
    ("key", "T", "x", "reason"), [("L", 1.0, 0.05, "phonons carry the heat"), ("V", 0.5, 1e-4, "below x = 0.001")]
)
def test_refusals_give_the_reason(key, T, x, reason):
    with pytest.raises(ValueError, match=reason):
        ask(key, T, x)


@pytest.mark.parametrize("x", [1e-3, 0.06])
def test_near_zero_kelvin_only_the_solutes_effective_mass_is_normal(x):
    expected = x * EFFECTIVE_MASS / (x * HELIUM3_MASS + (1 - x) * HELIUM4_MASS)
    assert 1 - ask("superfluid_fraction", 0.005, x, 1) == pytest.approx(expected, rel=0.005)


def test_second_sound_is_the_ordinary_sound_of_the_solute_gas():
    assert ask("second_sound", 0.15, 5e-4, 1) ** 2 == pytest.approx(5 / 3 * R * 0.15 / EFFECTIVE_MASS, rel=0.02)
    fermi_velocity = 1.054572e-34 * (3 * np.pi**2 * 0.002 * 2.183e28) ** (1 / 3) / (EFFECTIVE_MASS / 6.02214e23)
    # The attraction between solute atoms lowers it a little.
    assert 0.93 < ask("second_sound", 0.005, 0.002, 1) / (fermi_velocity / 3**0.5) < 1.05


@pytest.mark.parametrize(
    ("key", "x"),
    [("heat_conductivity_function", 0), ("second_sound", 0), ("second_sound", 0.3), ("superfluid_fraction", 0.3)],
)
def test_what_a_superfluid_has_is_zero_on_the_lambda_line(key, x):
    assert ask(key, ask("lambda_temperature", 3, x, 1e5), x, 1e5) == 0


def test_hepaks_mutual_friction_on_the_lambda_line_is_refused():
    assert hepak.HeCalc(38, 0, "P", 1e5, "L", 0, 1) == 0
    with pytest.raises(ValueError):
        hepak.HeCalc(37, 0, "P", 1e5, "L", 0, 1)
