"""Viscosity, conductivity and surface tension, against plain evaluations of docs/models/transport.md."""

import numpy as np
import plain_liquids as plain
import pytest
from plain_series import cubic_spline, slope, sum_of_terms
from scipy.constants import Boltzmann
from scipy.special import betainc

import he3_backend as he3
from he3_backend import PropsSI, UnavailableError
from he3_backend._definitions import read_definition

MIXTURE, ISOTOPES = "Helium3&Helium4", ("helium3", "helium4")
MASSES = np.array([read_definition(name)["molar_mass_kg_mol"] for name in ISOTOPES])
SATURATED4 = read_definition("helium4_landau")["saturated"]
NUMBERS = {**read_definition("he3he4_transport")["solute"], **read_definition("he3he4_transport")["helium4"]}
LAMBDA_POINT = 2.1768


def close(expected, rel=1e-9):
    return pytest.approx(float(expected), rel=rel, abs=0)


def ask(key, T, p, x):
    return PropsSI(key, "T", T, "P", p, MIXTURE, x=x)


def step(u, order):
    """From 0 at u = 0 to 1 at u = 1, with that many derivatives that vanish at each end."""
    return betainc(order + 1, order + 1, np.clip(u, 0, 1))


def correlation(isotope, quantity, T, rho):
    file = read_definition(f"{isotope}_transport")
    terms = [term for name, part in file[quantity].items() if name.endswith("_terms") for term in part]
    total = sum_of_terms(terms, rho / file["rho_reducing_mol_m3"], T / file["T_reducing_K"])
    return file[quantity]["unit_SI"] * float(total)


def mixing_rule(quantity, T, rho, x):
    """Wilke's for the thin gases, plus the mean of what density adds."""
    fractions = np.array([x, 1 - x])
    thin, dense = (np.array([correlation(name, quantity, T, at) for name in ISOTOPES]) for at in (0, rho))
    viscous = thin * MASSES if quantity == "conductivity" else thin  # as Mason and Saxena have it for atoms
    ratio, mass_ratio = np.divide.outer(viscous, viscous), np.divide.outer(MASSES, MASSES)
    weights = (1 + ratio**0.5 / mass_ratio**0.25) ** 2 / np.sqrt(8 * (1 + mass_ratio))
    return fractions @ (thin / (weights @ fractions) + dense - thin)


def normal_liquid(quantity, T, rho, x):
    """Below 1.5 K its ratio to helium-3 is taken at a temperature that levels off, along a parabola, at 0.75 K."""
    level = T if T > 1.5 else 0.75 + T**2 / 3
    ratio = mixing_rule(quantity, level, rho, x) / correlation("helium3", quantity, level, rho)
    return ratio * correlation("helium3", quantity, T, rho)


def critical_enhancement(isotope, T, rho, x):
    """Olchowy and Sengers' simplified form, as Perkins et al. (2013) write it, with our rounding and fading."""
    n = read_definition("critical_conductivity")["both"] | read_definition("critical_conductivity")[isotope]
    cp, cv, viscosity, T_reducing = PropsSI(
        ["Cpmolar", "Cvmolar", "V", "T_reducing"], "T", T, "Dmolar", rho, MIXTURE, x=x
    )
    rho_c, T_reference = n["rho_critical_mol_m3"], n["background_over_critical_T"] * T_reducing
    by_pressure = PropsSI("d(Dmolar)/d(P)|T", "T", [T, T_reference], "Dmolar", rho, MIXTURE, x=x)
    chi, chi_reference = n["p_critical_Pa"] * rho / rho_c**2 * by_pressure
    excess = chi - chi_reference * T_reference / T
    if excess < 0:
        return 0
    xi = n["correlation_length_m"] * (excess / n["susceptibility_amplitude"]) ** n["nu_over_gamma"]
    y = xi / n["cutoff_length_m"]
    omega = 2 / np.pi * ((cp - cv) / cp * np.arctan(y) + cv / cp * y)
    omega_0 = 2 / np.pi * (1 - np.exp(-1 / (1 / y + (y * rho_c / rho) ** 2 / 3)))
    published = rho * cp * n["amplitude_ratio"] * Boltzmann * T / (6 * np.pi * viscosity * xi) * (omega - omega_0)
    faded_in = np.interp(np.log(chi), np.log([n["least_susceptibility"], n["full_susceptibility"]]), [0, 1])
    return published / (1 + (n["rounding"] / excess) ** 2) * step(faded_in, 2)


def saturated_helium4(name, T):
    return cubic_spline(SATURATED4[name]["knots_K"], SATURATED4[name]["coefficients"], T)


def cold_helium4(T, p, rho, saturated=lambda T: saturated_helium4("viscosity_Pa_s", T)):
    """The saturated liquid's viscosity at the same T/T_λ, raised by density as the normal liquid's is."""
    same = min(T * LAMBDA_POINT / float(plain.lambda_temperature(p)), 3.2)
    rho_free = float(1 / slope(lambda p: plain.helium4(T, p), 1e-6))
    dense, free = (correlation("helium4", "viscosity", LAMBDA_POINT, at) for at in (rho, rho_free))
    share = step((T - 2.5) / 0.5, 1)
    return (1 - share) * saturated(same) * dense / free + share * correlation("helium4", "viscosity", T, rho)


def lambda_dip(T, p, rho, x):
    """Helium-4's viscosity over its normal liquid's, at the same T/T_λ, and with the phonons' rise capped."""

    def capped(T):
        least = saturated_helium4("viscosity_Pa_s", NUMBERS["least_viscous_K"])
        rise = saturated_helium4("viscosity_Pa_s", max(T, 0.8)) - least
        if T > NUMBERS["least_viscous_K"]:
            return least + rise
        rise *= max(0.8 / T, 1) ** NUMBERS["phonon_exponent"]  # no data reach below 0.8 K
        return least + 1 / (
            1 / rise + 1 / (NUMBERS["phonon_ceiling_Pa_s"] + NUMBERS["phonon_ceiling_times_x_Pa_s"] / x)
        )

    T_lambda = float(plain.lambda_temperature(p))
    T4, u = T * T_lambda / float(plain.lambda_temperature(p, x)), x / NUMBERS["dip_deepest_at_x"]
    if x > 0.65 or T4 > 3:
        return 1
    dip = cold_helium4(T4, p, rho, capped) / correlation("helium4", "viscosity", max(T4, T_lambda), rho)
    return dip ** ((1 + NUMBERS["dip_deepening"] * u**3 * np.exp(3 - 3 * u)) * step(1 - x / 0.65, 1))


@pytest.mark.parametrize("quantity", ["viscosity", "conductivity"])
@pytest.mark.parametrize(
    ("isotope", "T", "p"),
    [("helium3", 0.02, 1e6), ("helium3", 1, 500), ("helium3", 30, 1e8), ("helium4", 3.2, 3e6), ("helium4", 300, 1e7)],
)
def test_a_pure_fluid_is_the_sum_of_its_terms(quantity, isotope, T, p):
    found, rho = PropsSI([quantity, "Dmolar"], "T", T, "P", p, isotope)
    assert found == close(correlation(isotope, quantity, T, rho))


@pytest.mark.parametrize("quantity", ["viscosity", "conductivity"])
def test_beyond_1_GPa_helium4_keeps_the_value_that_it_has_there(quantity):
    with pytest.warns(UserWarning):
        found = PropsSI(quantity, "T", 500, "P", [1.5e9, 2e9], "Helium4")
    assert found[0] == found[1] == close(PropsSI(quantity, "T", 500, "P", 1e9, "Helium4"), rel=0.05)


@pytest.mark.parametrize("quantity", ["viscosity", "conductivity"])
@pytest.mark.parametrize(("T", "p", "x"), [(1.0, 20, 0.6), (3.1, 4e6, 0.3), (12, 5e6, 0.8), (200, 1e8, 0.15)])
def test_the_mixing_rule(quantity, T, p, x):
    assert ask(quantity, T, p, x) == close(mixing_rule(quantity, T, ask("Dmolar", T, p, x), x))


@pytest.mark.parametrize(
    ("T", "rho", "x"),
    [
        *[(3.33, 13e3, 1), (3.6, 10e3, 1), (4.7, 14e3, 1), (5.25, 18e3, 0), (6.5, 15e3, 0)],
        *[(3.2, 22e3, 1), (3.3, 2e3, 1), (4.9, 28e3, 0)],  # where it fades, in the liquid and in the gas
        *[(3.7, 14e3, 0.85), (4.5, 15e3, 0.5), (5.1, 17e3, 0.15)],
    ],
)
def test_what_critical_fluctuations_add_to_the_conductivity(T, rho, x):
    added = PropsSI("L", "T", T, "Dmolar", rho, MIXTURE, x=x) - mixing_rule("conductivity", T, rho, x)
    light, heavy = (critical_enhancement(isotope, T, rho, x) for isotope in ISOTOPES)
    assert added == close(x**4 * light + (1 - x) ** 4 * heavy, rel=1e-7)


def test_each_phase_of_a_boiling_mixture_conducts_as_it_would_alone():
    state = he3.AbstractState("HEOS", "He3He4")
    state.update(he3.QT_INPUTS, 0.5, 4.1)
    for Q, side in enumerate(["liquid", "vapor"]):
        alone = PropsSI("L", "T", 4.1, "Q", Q, MIXTURE, x=getattr(state, f"mole_fractions_{side}")()[0])
        assert getattr(state, f"saturated_{side}_keyed_output")(he3.iconductivity) == close(alone, rel=1e-7)


@pytest.mark.parametrize(("T", "p"), [(0.9, 1.5e5), (1.7, 2e6), (2.3, 5e5), (2.7, 1e5), (2.85, 2.8e6)])
def test_the_viscosity_of_cold_helium4(T, p):
    assert ask("V", T, p, 0) == close(cold_helium4(T, p, ask("Dmolar", T, p, 0)))


@pytest.mark.parametrize(("T", "p", "x"), [(0.4, 1e5, 0.98), (1.3, 5e5, 0.55), (2.0, 1e6, 0.3), (2.7, 2e6, 0.04)])
def test_the_normal_liquid_mixture(T, p, x):
    rho = ask("Dmolar", T, p, x)
    assert ask("V", T, p, x) == close(lambda_dip(T, p, rho, x) * normal_liquid("viscosity", T, rho, x))
    assert ask("L", T, p, x) == close(normal_liquid("conductivity", T, rho, x))


@pytest.mark.parametrize(
    ("T", "p", "x"), [(0.02, 1e4, 0.05), (0.6, 3e5, 0.002), (1.2, 1e5, 1e-4), (1.9, 1e5, 0.06), (1.0, 8e5, 0.45)]
)
def test_the_viscosity_of_the_superfluid_mixture(T, p, x):
    rho, T_lambda, u = ask("Dmolar", T, p, x), float(plain.lambda_temperature(p, x)), (x / 0.066) ** (2 / 3) / T
    solute = (NUMBERS["fermi_Pa_s_K2"] * u**2 + NUMBERS["crossover_Pa_s_K"] * u) * (1 - T**2 / T_lambda**2) ** 2
    solvent = lambda_dip(T, p, rho, x) * normal_liquid("viscosity", T_lambda, rho, x)
    assert ask("V", T, p, x) == close(solvent + solute)


def test_two_liquids_have_a_viscosity_only_if_x_is_the_dilute_ones_to_three_digits():
    x = ask("x_dilute", 0.05, 1e4, 0.5)
    assert ask("V", 0.05, 1e4, 1.001 * x) == close(ask("V", 0.05, 1e4, x), rel=0.002)
    with pytest.raises(UnavailableError, match="two liquids"):
        ask("V", 0.05, 1e4, 1.003 * x)
    with pytest.raises(UnavailableError, match="two liquids"):
        ask("L", 0.05, 1e4, 1.001 * x)


@pytest.mark.parametrize("T", [0.5, 1.9, 3.2])
def test_surface_tension(T):
    t = T / PropsSI("Tcrit", "Helium3")
    assert PropsSI("I", "T", T, "Q", 0, "Helium3") == pytest.approx(
        0.154e-3 * (1 - t) ** 1.26 * (1 + 1.26 * t - 1.5819 * t**3 + 0.8714 * t**4), rel=1e-4
    )
    assert PropsSI("I", "T", 1.5 * T, "Q", 1, "Helium4") == close(saturated_helium4("surface_tension_N_m", 1.5 * T))
