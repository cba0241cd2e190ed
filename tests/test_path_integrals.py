"""The simulation, and the dense surface that is built from its stored table."""

import numpy as np
import pytest

from tools.fitting.path_integrals import reference as ref
from tools.fitting.path_integrals.simulation import simulate
from tools.fitting.shared import literature as lit
from tools.fitting.shared.files import read_json


def test_thin_gas_gives_the_exact_difference_in_second_virial_coefficients():
    T, rho = 20.0, 3000.0
    light, heavy = (simulate(T, rho, count, atoms=8, sweeps=20_000, seed=1) for count in (8, 0))
    integral = ref.mass_integral(light.kinetic3.value, heavy.kinetic4.value) * 8 / 7  # an atom has 7 partners
    assert integral / (T * rho) == pytest.approx(lit.virial("33", T) - lit.virial("44", T), rel=0.08, abs=0)


def test_the_simulation_refuses_where_exchange_matters():
    with pytest.raises(ValueError, match="at least 4"):
        simulate(3.0, 2e4, 64)


def test_the_stored_difference_follows_from_the_table():
    coefficients, chi_squared = ref.fit_difference()
    T, rho, _, error = ref.simulated_differences()
    fresh, stored = (ref.difference(T, rho, c) for c in (coefficients, ref.stored_coefficients()))
    assert chi_squared < 1.3
    assert np.abs((fresh - stored) / error).max() < 0.2


def test_the_difference_in_compressibility_factor_matches_a_direct_pressure_estimator():
    Z3, Z4 = (ref.reference(10, 24e3, x).p / (24e3 * lit.R * 10) for x in (1, 0))
    assert Z3 - Z4 == pytest.approx(0.227, abs=0.004)


def test_the_difference_gives_its_check_values():
    T, density, expected = np.transpose(read_json("he3_minus_he4_helmholtz")["check_T_rho_da_over_R"])
    assert ref.difference(T, 1e3 * density, ref.stored_coefficients()) / lit.R == pytest.approx(expected, rel=1e-4)
