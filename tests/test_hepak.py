"""HEPAK's functions."""

import math
import subprocess
import sys

import numpy as np
import pytest
from scipy.integrate import trapezoid
from scipy.optimize import fsolve

import he3_backend as he3
from he3_backend import hepak
from he3_backend.hepak import HeCalc
from tools.fitting.landau import literature as he4
from tools.fitting.shared.literature import R


def test_hepak_numbers_obey_their_identities():
    v = {n: HeCalc(n, 0, "P", 1e5, "T", 1.8, 1) for n in (*range(26), 29, *range(34, 39))}
    assert (v[0], v[1], v[2], v[3] * v[4]) == pytest.approx((-1, 1e5, 1.8, 1))
    assert [v[9], v[10], v[12]] == pytest.approx([v[11] + 1e5 * v[4], v[11] - 1.8 * v[8], v[9] - 1.8 * v[8]])
    assert [v[16], v[22] * v[16], v[24] * v[17], v[18]] == pytest.approx(
        [v[14] / v[15], v[20] ** 2, 1.8 * v[14], v[4] * v[23] / v[15]]
    )
    assert v[13] == pytest.approx(1638 * math.exp(1e5 * 27.4e-6 / (R * 1.8) - 220e-6 * 1638 / (R * 1.8)), rel=3e-3)
    s = he4.saturated_entropy(np.array(1.8)) / he4.MOLAR_MASS
    assert v[38] == pytest.approx(v[3] ** 2 * v[34] ** 3 * s**4 * 1.8**3 / (v[37] * (1 - v[34])), rel=0.05)
    assert v[36] == pytest.approx(v[20] * v[34] ** 0.5, rel=0.01)
    assert HeCalc("D", 4, "T", 1.8, "P", 0, 1) == HeCalc(3, 0, 2, 1.8, "SL", 5, 1) > 145
    assert HeCalc("T", 0, "V", v[4], "U", v[11], 1) == pytest.approx(1.8)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (("H", 0, "P", 1e5, "T", 4, 2), "SI"),
        ((32, 0, "P", 1e5, "T", 4, 1), "not available"),
        (("H", 3, "P", 1e5, "T", 4, 1), "two phases"),
        (("H", 0, "P", 1e5, "G", 4, 1), "cannot be an input"),
        (("P", 0, "T", 6, "SV", 0, 1), "critical"),
        (("P", 0, "T", 2.3, "L", 0, 1), "off the lambda line"),
        (("T", 0, "P", 1e6, "M", 0, 1), "off the melting line"),
        (("T", 0, "H", 1e3, "L", 0, 1), "goes with T, P, D or V"),
        (("D", 0, "P", 1e5, "T", [4, -4], 1), "greater than 0"),
    ],
)
def test_hepak_refuses(call, cause):
    with pytest.raises(ValueError, match=cause):
        HeCalc(*call)


def test_run_finds_our_hepak_ahead_of_the_scripts_own(tmp_path):
    (tmp_path / "hepak.py").write_text("import win32com")
    (tmp_path / "script.py").write_text(
        "import hepak, he3pak\nlabels = [(hepak.HeProperty(n), hepak.HeUnit(n, 2)) for n in range(40)]\n"
        "constants = [hepak.HeConst(n) for n in range(1, 16)]\n"
        "print(f'{hepak.HeSaturatedPressure(1.5):.0f}', he3pak.He3SaturatedTemperature(-969))"
    )
    done = subprocess.run(
        [sys.executable, "-m", "he3_backend", "run", "--nan", tmp_path / "script.py"], capture_output=True, text=True
    )
    assert done.stdout.split() in (["471", "nan"], ["472", "nan"]), done.stderr


def test_the_zeros_are_hepaks_whatever_the_reference_state():
    he3.set_reference_state("Helium4", 300, 40, 1.0, 2.0)
    try:
        h, s = (HeCalc(key, 0, "T", 0.8, "SL", 0, 1) for key in "HS")
    finally:
        he3.set_reference_state("Helium4", "DEF")
    T = np.linspace(0.01, 0.8, 400)
    assert h == pytest.approx(trapezoid(he4.saturated_heat_capacity(T), T) / he4.MOLAR_MASS, rel=0.03)
    assert s == pytest.approx(4.71, rel=0.08)  # as HEPAK prints it
    assert HeCalc("T", 0, "P", 1e5, "S", HeCalc("S", 0, "P", 1e5, "T", 1.8, 1), 1) == pytest.approx(1.8)


def test_the_fountain_pressure_is_londons():
    """Pure superfluid keeps its Gibbs energy, so dp = rho s dT."""
    rho, s = (HeCalc(key, 0, "P", 1e4, "T", 1.8, 1) for key in "DS")
    assert s == pytest.approx(540, rel=0.02)
    g = HeCalc("G", 0, "P", 1e4, "T", 1.799, 1)
    (p,) = fsolve(lambda p: HeCalc("G", 0, "P", p, "T", 1.801, 1) - g, 1e4)
    assert p - 1e4 == pytest.approx(rho * s * 0.002, rel=1e-4)


def test_quality_rises_from_the_liquid_to_the_dried_out_gas():
    quality = HeCalc("X", 0, "P", 1e5, "H", np.linspace(1e3, 1e5, 200), 1)
    assert quality[0] <= 0 < quality[30] < 1 <= quality[-1]
    assert np.all(np.diff(quality) >= 0)
    assert HeCalc("X", 0, "P", 1e6, "T", 3, 1) <= 0 < 1 <= HeCalc("X", 0, "P", 1e6, "T", 300, 1)


def test_the_saturation_curve_by_pressure_and_temperature_is_the_liquid():
    p = np.array([100, 3e3, 1e5])
    assert HeCalc("D", 0, "P", p, "T", hepak.HeSaturatedTemperature(p), 1) == pytest.approx(
        HeCalc("D", 0, "P", p, "SL", None, 1)
    )


def test_the_lambda_line_is_kiersteads_and_the_melting_line_swensons():
    T = np.array([1.7673, 1.9, 2.1, 2.1768])
    p, rho = (HeCalc(key, 0, "T", T, "L", 0, 1) for key in "PD")
    assert p == pytest.approx(he4.lambda_pressure(T), rel=5e-3, abs=5e3)
    assert HeCalc("T", 0, "L", None, "P", p, 1) == pytest.approx(T, abs=1e-3)
    assert HeCalc("T", 0, "V", 1 / rho, "l", 0, 1) == pytest.approx(T, abs=1e-3)
    assert HeCalc("P", 0, "T", 1.5, "M", 0, 1) == pytest.approx(26.22 * 101325, rel=1e-4)
    assert HeCalc("T", 0, "M", 0, "P", 128.6 * 101325, 1) == pytest.approx(4, rel=1e-4)
    assert [hepak.HeValidate(*pair) for pair in ("TL", "MP", "HL", "LM")] == ["valid", "valid", "invalid", "invalid"]


def test_the_numbers_that_are_formulas_in_others():
    def at(T, *numbers):
        return [HeCalc(n, 0, "P", 1e5, "T", T, 1) for n in numbers]

    rise = np.diff(hepak.HeSaturatedPressure([1.7999, 1.8001]))[0] / 2e-4
    assert at(1.8, 6) == pytest.approx([rise], rel=1e-6)
    diffusivity, conductivity, rho, cp = at(3.5, 28, 26, 3, 14)
    assert diffusivity == pytest.approx(conductivity / (rho * cp), rel=1e-12, abs=0)
    fourth, share, first, second = at(2.1, 36, 34, 20, 35)
    assert fourth**2 == pytest.approx(share * first**2 + (1 - share) * second**2)
