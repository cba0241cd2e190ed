"""The temperature scales, the gauge's tube, and `he3 thermometer`."""

import csv
import io
import json
import math

import CoolProp
import mpmath
import numpy as np
import pytest

from he3_backend import AbstractState, PropsSI, iP, iT, uncertainty
from he3_backend import thermometry as scales
from tools.fitting.shared import literature

# As the text of PLTS-2000 prints them, in K and Pa
PRINTED = {
    "minimum": (0.31524, 2.93113e6),
    "A": (2.444e-3, 3.43407e6),
    "AB": (1.896e-3, 3.43609e6),
    "Neel": (0.902e-3, 3.43934e6),
}


@pytest.fixture
def rows(he3):
    return lambda line: json.loads(he3(f"thermometer {line} --json"))


@pytest.mark.parametrize(
    ("fluid", "p", "T", "digits"),
    [("Helium3", 101325, 3.19684, 5), ("He4", 101325, 4.2221, 4), ("helium-4", 5041.8, 2.1768, 4)],
)
def test_its90_passes_the_boiling_points_and_the_lambda_point(fluid, p, T, digits):
    assert round(scales.its90(p, fluid), digits) == T


@pytest.mark.parametrize(
    ("fluid", "equation", "ends"),
    [("Helium3", "He3", (116, 101600)), ("Helium4", "He4_II", (115, 5041)), ("Helium4", "He4_I", (5042, 196000))],
)
def test_its90_is_its_equations_and_inverts(fluid, equation, ends):
    p = np.geomspace(*ends, 50)
    T = scales.its90(p, fluid)
    assert T == pytest.approx(literature.its90_temperature(equation, p), rel=1e-14)
    assert scales.its90_pressure(T, fluid) == pytest.approx(p, rel=1e-13)


@pytest.mark.parametrize(("fluid", "ends"), [("Helium3", (0.65, 3.2)), ("Helium4", (1.25, 5.0))])
def test_its90_ends_where_it_is_defined_to(fluid, ends):
    p = scales.its90_pressure(ends, fluid)
    assert scales.its90(p, fluid) == pytest.approx(ends, rel=1e-13)
    for function, values in ((scales.its90, p), (scales.its90_pressure, ends)):
        for outside in (values[0] * (1 - 1e-9), values[1] * (1 + 1e-9)):
            with pytest.raises(ValueError, match=f"outside ITS-90 for {fluid}"):
                function(float(outside), fluid)


def test_helium4s_two_equations_meet_within_a_microkelvin_and_never_step_back():
    T = scales.its90(np.linspace(5041.7, 5041.9, 2001), "Helium4")
    assert np.diff(T).min() > 0 and np.diff(T).max() < 1e-6


@pytest.mark.parametrize("name", PRINTED)
def test_the_fixed_points_are_accepted_as_printed(name):
    T, p = PRINTED[name]
    state = AbstractState("HEOS", "Helium3")
    assert scales.FIXED_POINTS[name] == (T, p)
    assert [scales.plts2000(p), state.melting_temperatures(p)[0]] == pytest.approx([T, T], abs=5e-7)
    assert state.melting_line(iT, iP, p) == pytest.approx(scales.plts2000(p, "warm"))
    assert scales.plts2000_pressure(T) == pytest.approx(p, abs=5)
    assert scales.plts2000(0, relative_to=name) == pytest.approx(T, rel=1e-6)
    assert scales.plts2000(p - PRINTED["A"][1], relative_to="A") == pytest.approx(T, rel=1e-2 if T > 0.3 else 1e-3)


@pytest.mark.parametrize(("branch", "ends"), [("cold", (0.000902, 0.31)), ("warm", (0.32, 1.0))])
@pytest.mark.parametrize("origin", [None, "A", "minimum"])
def test_plts2000_inverts_on_each_branch(branch, ends, origin):
    T = np.geomspace(*ends, 40)
    assert scales.plts2000(scales.plts2000_pressure(T, origin), branch, origin) == pytest.approx(T, rel=1e-9)


def test_greywalls_scale_agrees_with_tians_conversion():
    """Tian, Smith and Parpia (2022), in mK."""
    cold = [-0.14265343150487, 1.2810635032153, -0.22689947807354, 0.084337673002034, -0.016928990685839]
    cold += [0.0017611612884063, -7.4461876859237e-05]
    T = np.linspace(0.93, 5.6, 30)
    converted = scales.greywall_to_plts2000(1e-3 * T)
    assert 1e3 * converted == pytest.approx(np.polynomial.polynomial.polyval(T, cold), abs=1e-3)
    warm = [0.020353327019475, 0.96670033496024, 0.0019559314169033, -9.5551084662924e-05, 3.2167457655106e-06]
    warm += [-7.0097586342143e-08, 9.6909878738352e-10, -8.212651394929e-12, 3.8886762300964e-14, -7.871354012755e-17]
    T = np.linspace(5.6, 100, 30)
    assert 1e3 * scales.greywall_to_plts2000(1e-3 * T) == pytest.approx(
        np.polynomial.polynomial.polyval(T, warm), abs=1e-3
    )
    T = np.geomspace(0.93e-3, 0.1, 30)
    assert scales.plts2000_to_greywall(scales.greywall_to_plts2000(T)) == pytest.approx(T, rel=1e-9)


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        (scales.plts2000, (2931120,), "outside the cold branch"),
        (scales.plts2000, (3439350,), "outside the cold branch"),
        (scales.plts2000, (3999142, "warm"), "outside the warm branch"),
        (scales.plts2000, (6000, "cold", "A"), "outside the cold branch"),
        (scales.plts2000, (3e6, "hot"), "'cold' or 'warm'"),
        (scales.plts2000, (0, "cold", "B"), "'AB'"),
        (scales.plts2000_pressure, (0.0009,), "outside PLTS-2000"),
        (scales.plts2000_pressure, (1.0001,), "outside PLTS-2000"),
        (scales.greywall_to_plts2000, (0.00092,), "from Greywall's"),
        (scales.greywall_to_plts2000, (0.101,), "from Greywall's"),
        (scales.plts2000_to_greywall, (0.1,), "to Greywall's"),
        (scales.its90, (1e4, "He3He4"), "'Helium3' or 'Helium4'"),
        (scales.its90, (math.nan,), "finite"),
        (scales.scale_uncertainty, (0.6, "ITS-90"), "outside ITS-90"),
        (scales.thermomolecular, (10, 293, 1, 1e-3), "is above T_warm"),
        (scales.thermomolecular, (10, 1, 293, 0), "above 0"),
    ],
)
def test_refusals(function, arguments, cause):
    with pytest.raises(ValueError, match=cause):
        function(*arguments)


def test_every_argument_may_be_an_array():
    T = scales.its90([[1e3], [1.5e5]], ["Helium3", "Helium4"])
    assert T.tolist() == [[scales.its90(1e3), scales.its90(1e3, "He4")], [math.inf, scales.its90(1.5e5, "He4")]]
    T = scales.plts2000([1e5, 1e5, -1e5], ["cold", "warm", "cold"], ["minimum", "minimum", "A"])
    assert scales.plts2000_pressure(T, ["minimum", "minimum", "A"]) == pytest.approx([1e5, 1e5, -1e5])
    assert T[0] < 0.315 < T[1] and scales.its90([]).shape == (0,)


def test_the_melting_functions_take_arrays():
    state, p = AbstractState("HEOS", "Helium3"), [2e6, 3.1e6, 3.9e6]
    cold, warm = state.melting_temperatures(p)
    assert cold == pytest.approx(scales.plts2000(p)) and warm == pytest.approx(scales.plts2000(p, "warm"))
    assert state.melting_line(iT, iP, p).tolist() == warm.tolist()
    assert state.melting_line(iP, iT, [warm]) == pytest.approx(np.array([[math.inf, *p[1:]]]))
    assert len(AbstractState("HEOS", "Helium4").melting_temperatures(p)) == 1
    with pytest.raises(ValueError, match="off the melting curve"):
        state.melting_temperatures([1e6, 2931120])


def test_coolprops_melting_line_takes_one_number_as_before():
    ours, theirs = AbstractState("HEOS", "Nitrogen"), CoolProp.AbstractState("HEOS", "Nitrogen")
    assert ours.melting_line(iT, iP, 10_000_000) == theirs.melting_line(iT, iP, 1e7)
    with pytest.raises(TypeError, match="not an array"):
        ours.melting_line(iT, iP, [1e7, 2e7])


def test_its90s_uncertainty_covers_its_distance_from_ptb_2006():
    T = np.linspace(0.65, 3.19, 100)
    T90 = scales.its90(literature.vapour_pressure("PTB2006", T))
    share = abs(T90 - T) / scales.scale_uncertainty(T90, "its90")
    assert 0.9 < share.max() <= 1
    assert scales.scale_uncertainty([0.000902, 0.1, 0.7], "plts2000") == pytest.approx([0.02 * 0.0009, 2e-4, 5e-4])


def test_helium4s_stated_uncertainty_covers_its90():
    p = np.geomspace(115, 196000, 300)
    error = PropsSI("T", "P", p, "Q", 0, "Helium4") - scales.its90(p, "Helium4")
    assert 0.9 < np.max(abs(error) / uncertainty("T", "P", p, "Q", 0, "Helium4").absolute) <= 1


@pytest.mark.parametrize("p_warm", [0.01, 1, 30, 1000])
def test_the_tube_solves_weber_and_schmidts_equation(p_warm):
    def y(p, T):
        return (273.15 / T) ** 1.147 * 0.1 * (p * 760_000 / 101325) / 13.42  # in cm and mTorr

    def residual(p):
        terms = ((0.18131, 0.1878), (0.41284, 1.8311), (-0.15823, 4.9930))
        logs = sum(c * mpmath.log((y(p, 1.5) + a) / (y(p_warm, 293) + a)) for c, a in terms)
        return mpmath.log(p / p_warm) - mpmath.log(1.5 / 293) / 2 - logs

    expected = mpmath.findroot(residual, (0.05 * p_warm, p_warm), solver="anderson")
    assert scales.thermomolecular(p_warm, 1.5, 293, 1e-3) == pytest.approx(float(expected), rel=1e-8)


def test_the_tubes_limits_are_those_of_kinetic_theory():
    thin, dense, level = scales.thermomolecular([1e-9, 1e6, 1], [3, 3, 300], 300, 1e-3)
    assert (thin / 1e-9, dense / 1e6, level) == pytest.approx((0.1, 1, 1), rel=1e-5)


def test_the_command_shows_both_temperatures_and_their_uncertainties(rows):
    inside, below = rows("P=200Pa,10Pa")
    assert (inside["T90 [K]"], below["T90 [K]"]) == (scales.its90(200), None) and "outside ITS-90" in below["reason"]
    assert inside["T90 uncertainty [mK]"] == pytest.approx(1e3 * scales.scale_uncertainty(inside["T90 [K]"], "its90"))
    assert below["thermodynamic T [K]"] == pytest.approx(PropsSI("T", "P", 10, "Q", 0, "Helium3"))
    stated = uncertainty("T", "P", 10, "Q", 0, "Helium3").absolute
    assert below["thermodynamic T uncertainty [mK]"] == pytest.approx(1e3 * stated)


def test_the_command_corrects_for_the_tube_at_the_temperature_that_it_finds(rows):
    row, hot = rows("10Pa,2bar diameter=4mm T_warm=80K")
    T, p = row["thermodynamic T [K]"], row["cold P [Pa]"]
    assert (scales.thermomolecular(10, T, 80, 2e-3), PropsSI("P", "T", T, "Q", 0, "He3")) == pytest.approx(
        (p, p), rel=1e-10
    )
    uncorrected = PropsSI("T", "P", 10, "Q", 0, "He3")
    assert row["thermodynamic T uncertainty [mK]"] == pytest.approx(300 * (uncorrected - T), rel=0.3)
    assert hot["cold P [Pa]"] is None


def test_the_tubes_iteration_converges_where_the_correction_is_large(rows):
    (row,) = rows("2Pa radius=0.5mm")
    assert scales.thermomolecular(2, row["thermodynamic T [K]"], 293.15, 5e-4) == pytest.approx(
        row["cold P [Pa]"], rel=1e-10
    )


def test_the_commands_uncertainties_are_in_millikelvins(rows):
    (bare,), (corrected,) = rows("130Pa"), rows("130Pa radius=0.3mm")
    of_tube = 0.3e3 * (bare["T90 [K]"] - scales.its90(130 * 0.9))
    added = math.sqrt(
        corrected["thermodynamic T uncertainty [mK]"] ** 2 - bare["thermodynamic T uncertainty [mK]"] ** 2
    )
    assert added == pytest.approx(of_tube, rel=0.6)
    (row,) = rows("T=0.66K radius=0.3mm")
    assert row["T90 uncertainty [mK]"] > 1.5e3 * scales.scale_uncertainty(0.66, "its90")
    assert rows("T=0.1 --scale plts2000")[0]["T2000 uncertainty [mK]"] == pytest.approx(0.2)


def test_a_log_is_told_of_the_melting_curve_and_of_a_second_gauge(he3, refusal, tmp_path):
    (log := tmp_path / "log.csv").write_text("time,P [bar]\n0,33\n")
    assert "--scale plts2000" in he3(f"thermometer {log}")
    log.write_text("P1 [bar],P2 [bar]\n1,1\n")
    assert 'Name it, as in --columns "P=#3:mbar"' in refusal(f"thermometer {log}")


def test_the_command_inverts(rows):
    (row,) = rows("1.3K --fluid Helium4 radius=0.5mm")
    assert row["cold P [Pa]"] == scales.its90_pressure(1.3, "He4")
    assert scales.thermomolecular(row["P [Pa]"], 1.3, 293.15, 5e-4) == pytest.approx(row["cold P [Pa]"])
    (row,) = rows("2.491mK --scale greywall --relative-to A --units T=mK")
    assert (row["T2000 [mK]"], row["P - P_A [Pa]"]) == (pytest.approx(2.444, abs=1e-3), pytest.approx(0, abs=2))


def test_the_command_knows_a_melting_pressure_and_says_which_branch_it_takes(he3, rows):
    assert rows("33bar")[0]["T2000 [K]"] == scales.plts2000(3.3e6) and "cold branch" in he3.notes
    assert rows("33bar --branch warm")[0]["T2000 [K]"] == scales.plts2000(3.3e6, "warm") and not he3.notes
    (row,) = rows("-100mbar --relative-to A")
    assert row["T_Greywall [K]"] == scales.plts2000_to_greywall(scales.plts2000(-1e4, relative_to="A"))


def test_the_command_reads_a_log(he3, tmp_path):
    (tmp_path / "log.csv").write_text("time;T [K];Pot pressure (mbar)\n0;9;33,5\n1;9;\n2;9;-1\n")
    good, empty, negative = csv.DictReader(io.StringIO(he3(f"thermometer {tmp_path}/log.csv --units T=mK")))
    assert float(good["T90 [mK]"]) == pytest.approx(1e3 * scales.its90(3350))
    assert (empty["reason"], empty["T90 [mK]"]) == ("P is empty", "") and "greater than 0" in negative["reason"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("1K 1bar", "Expected 1 input"),
        ("T=20mK", "--scale plts2000"),
        ("T=10mK --branch warm", "not on the warm branch"),
        ("-1barg --relative-to neel", "no gauge unit"),
        ("1mbar radius=1mm radius=2mm", "twice"),
        ("D=4", "takes P or T"),
        ("1mbar radius=1", "has a unit"),
        ("1mbar T_warm=300K", "needs its inner radius"),
        ("33bar radius=1mm", "no correction"),
        ("33bar --fluid Helium4", "holds helium-3"),
        ("1mbar --scale its90 --branch warm", "belong to the melting curve"),
        ("33bar --scale greywall", "converts temperatures"),
        ("5bar radius=1mm", "critical point"),
    ],
)
def test_the_commands_refusals(refusal, line, cause):
    assert cause in refusal(f"thermometer {line}")
