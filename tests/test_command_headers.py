"""A file is read as it is, or the command stops: headers, instruments' formats, and rows that do not fit."""

import csv
import io
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import constants
from shell import words

from he3_backend import PropsSI
from he3_backend._cli.main import main


@pytest.fixture(autouse=True)
def in_a_new_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def save(content):
    Path("log.txt").write_text(content, encoding="utf-8", newline="")


@pytest.fixture
def states(he3):
    """The temperature and the pressure, in SI units, that each row is taken to have."""

    def run(content, options=""):
        save(content)
        rows = json.loads(he3(f"table log.txt {options} --outputs T P --json"))
        return [tuple(row.values())[-3:-1] for row in rows]

    return run


@pytest.fixture
def stop(refusal):
    def run(content, options=""):
        save(content)
        return refusal(f"table log.txt {options}")

    return run


@pytest.mark.parametrize(
    ("header", "pascals"),
    [
        *[(f"P [{unit}]", 2e5) for unit in ("10^5 Pa", "10**5 Pa", "1E5 Pa", "0.1 MPa", "10⁵ Pa", "1e+02 kPa")],
        *[("p / 10⁶ Pa", 2e6), ("p/(10^6 Pa)", 2e6), ("p / 100 Pa", 200), ("P in 10^5 Pa", 2e5)],
        *[("P [1e-3 mbar]", 0.2), ("P [10⁻³ mbar]", 0.2), ("P [10^(−3) bar]", 200), ("P [0.1 barg]", 121325)],
        *[("Gauge pressure [barg]", 301325), ("P [bar(g)]", 301325), ("P (abs, bar)", 2e5), ("P_in_bar", 2e5)],
        *[
            (f"{name} [mbar]", 200)
            for name in (
                "Gauge 2 pressure",
                "Pre-cool P",
                "Full range pressure",
                "P_foreline",
                "Pressure Gauge A",
                "P_He3",
                "Pressione",
                "P_atm",
            )
        ],
    ],
)
def test_a_pressures_header_with_one_meaning(states, header, pascals):
    assert states(f"T;{header}\n300;2\n") == [pytest.approx((300, pascals))]


@pytest.mark.parametrize(
    "header",
    [
        *(
            f"{name} [mK]"
            for name in (
                "Still temp",
                "Zeus temp",
                "T_MXC",
                "T CH6",
                "TempA",
                "T (ITS-90)",
                "Température",
                "T-1",
                "T_c",
            )
        ),
        *(f"{name} [mK]" for name in ("1K pot temp", "100 K shield T", "³He pot temp", "fridge/still/T", "Pt 1000 T")),
        *("T [mK] sample", "T (still, mK)", "Still_T_mK", "T [10^-3 K]", "T/10⁻³ K", "TEMP (MK)", "T (4K) [mK]"),
    ],
)
def test_a_label_changes_nothing(states, header):
    assert states(f"{header};P\n300;2\n") == [pytest.approx((0.3, 2))]


DOUBTFUL = {
    "T": [
        *(f"{name} [K]" for name in ("1/T", "1000/T", "T-Tlambda", "Tc - T", "T-273.15", "T1-T2", "T_still - Bath T")),
        *(
            f"{name} [K]"
            for name in ("T rise", "log10 T", "Change in temp", "T²", "u(T)", "d T", "T/Tc", "T mK", "T ±")
        ),
        *(
            "log10T [K]",
            "Rel T [K]",
            "S.D. T [K]",
            "T [E-3 K]",
            "T x2 [K]",
            "T (4 K)",
            "T 1/K",
            "T_m_K",
            "T (milli K)",
            "T [K] [mK]",
            "T_mK_2",
            "T_C",
            "Temp F",
        ),
    ],
    "P": [
        *(f"{name} [Pa]" for name in ("P x1000", "P*1e3", "P/1000", "P 1000", "10^-5 P", "log P", "P drop", "P-Patm")),
        *(f"{name} [bar]" for name in ("P gauge", "P_rel", "P_g", "P (g)", "Gauge pressure", "Partial pressure")),
        *(
            "P (0.1 Torr)",
            "P vac [inHg]",
            "P [10 -3 mbar]",
            "P_g_in [bar]",
            "Thousands P [Pa]",
            "P [x1000 Pa]",
            "P [×10³ Pa]",
            "P [105 Pa]",
            "P [10-3 mbar]",
            "P [10E5 Pa]",
            "P (100 Torr)",
            "P [MPA]",
        ),
    ],
}


@pytest.mark.parametrize(("key", "header"), [(key, header) for key in DOUBTFUL for header in DOUBTFUL[key]])
def test_a_header_with_two_meanings_stops_until_its_unit_is_given(states, stop, key, header):
    content, fixed, unit = f"id;{header}\n1;300\n", *{"T": ("P=3", "mK"), "P": ("T=0.3", "0.01 Pa")}[key]
    for options in (fixed, f"{fixed} --columns {key}=#2"):
        message = stop(content, options)
        assert repr(header) in message and f'--columns "{key}=#2:UNIT"' in message
    assert states(content, f"{fixed} --columns '{key}=#2:{unit}'") == [pytest.approx((0.3, 3))]


def test_an_unknown_word_after_the_quantity_is_settled_by_naming_the_column(states, stop):
    assert "'zeus' could be a label" in stop("T_zeus [K],P\n4,1\n")
    assert states("T_zeus [K],P\n4,1\n", "--columns T=T_zeus") == [(4, 1)]
    assert "'zeus' could be a label" in stop("T_zeus,P\n4,1\n", "--columns T=T_zeus")  # here it may be the unit
    assert "unknown unit" in stop("T,P in inH2O\n4,1\n", "--columns P=#2")


@pytest.mark.parametrize("name", ["T-bath", "Temp - Setpoint", "T-4K", "T max-min", "T-101"])
def test_a_dash_after_the_quantity_may_be_a_minus_sign(states, stop, name):
    assert "could change its meaning" in stop(f"{name} [K],P\n4,1\n")
    assert states(f"{name} [K],P\n4,1\n", "--columns T=#1") == [(4, 1)]


def test_a_derived_column_is_no_rival_but_a_doubtful_one_is(states, stop):
    assert states("delta T [K],Still temp [K],P err [Pa],Pot pressure [Pa]\n1,4,2,3\n") == [(4, 3)]
    assert "Any of" in stop("T-101 [K],T_bath [K],P\n4,2,3\n")
    assert "Any of" in stop("T,P x1000 [Pa],Pot pressure [Pa]\n4,2,3\n")
    assert "do not give 2 inputs" in stop("1/T [1/K],P\n4,1\n")
    assert "two inputs" in stop("a,b\n4,1\n", "--columns T=a P=a")


def test_a_name_goes_to_the_column_whose_unit_suits(states):
    assert states("MC RuO2 t(s),MC RuO2 T(K),MC RuO2 R(Ohm)\n1,4,900\n", "P=2 --columns 'T=MC RuO2'") == [(4, 2)]


def test_the_thermometer_uses_a_multiplier(he3):
    save("P [1e-3 mbar]\n200\n")
    (row,) = json.loads(he3("thermometer log.txt --json"))
    assert row["thermodynamic T [K]"] == pytest.approx(PropsSI("T", "P", 20, "Q", 0, "He3"))
    assert "T90 in 1 of 1" in he3.notes and "no answer" not in he3.notes


@pytest.mark.parametrize(
    ("content", "options", "line"),
    [
        ("T [K],P [bar]\n4,1\n\nP [bar],T [K]\n2,5\n", "", 4),
        ('T [K],P [bar],Note\n4,1,"a\nb"\nP [bar],T [K],Note\n2,5,c\n', "", 4),
        ("T,P\nK,bar\n4,1\nP,T\nbar,K\n2,5\n", "", 4),
        ("# T[K] P[bar]\n4 1\n# P[bar] T[K]\n2 5\n", "", 3),
        ("T [K],P [bar]\n4,1\nT2 [K],P [bar]\n5,2\n", "", 3),
        ("a,b\n4,1\nc,d\n5,2\n", "--columns T=#1:K P=#2:bar", 3),
    ],
)
def test_a_second_header_stops_the_command_before_any_output(states, stop, content, options, line):
    assert f"--header-line {line}" in stop(content, options)
    assert states(content, f"{options} --header-line {line}") == [(5, 2e5)]


def test_a_second_header_is_found_in_any_block_and_so_is_a_second_unit(stop):
    assert "Line 3002" in stop("T [K],P [bar]\n" + "4,1\n" * 3000 + "Field,Volt\n1,4\n")
    for content, options in [
        ("Pot [mbar]\n45\nPot [Torr]\n30\n", "T=4 --columns P=Pot"),
        ("# t Still[K]\n1 4\n# t R[ohm]\n2 300\n", "P=1 --columns T=Still"),
        ("T [K],P [bar]\n4,1\nDruck,Temperatur\n1,4\n", "--header-line 1"),
        ("T [K],P [bar]\n4,1\n# T now in mK\n300,1\n", ""),
        ("T [K],P [bar]\n4,1\n,barg\n4,1\n", ""),
        ("T,P,a,b\n4,1,0,1\nT,P,b,a\n4,1,1,0\n", "--where a=0"),
    ]:
        assert "Line 3" in stop(content, options)
    assert "seems to be another" in stop(QUANTUM_DESIGN + "Comment,Pressure (mbar),Temperature (K)\n,3,0.4\n")
    assert "Line 5" in stop("T,P\nK,bar\n4,1\nT,P\nmK,bar\n400,1\n")


@pytest.mark.parametrize("between", ["T,P\nK,bar", "T [K],P [bar]", "n/a,off", "# P gauge replaced", "OVER,1", "End"])
def test_other_rows_of_words_have_no_answer_and_do_not_stop_it(states, between):
    first, *others, last = states(f"T,P\nK,bar\n4,1\n{between}\n5,2\n")
    assert (first, last, set(others)) == ((4, 1e5), (5, 2e5), {(None, None)})


def test_a_footer_is_no_header_and_words_among_unnamed_rows_lose_none(states):
    assert states("T P\n4 1\nMeasurement finished\n") == [(4, 1), (None, None)]
    assert states("1.5\n1.6\nOVERLOAD\n1.7\nEND\n", "P=1 --columns T=#1:K")[::3] == [(1.5, 1), (1.7, 1)]
    assert states("1,4,1\n# end, user, stop\n", "--columns T=#2:K P=#3:Pa")[0] == (4, 1)


def test_a_given_header_line_makes_other_words_a_gap(states, stop):
    assert "If it is no header, give --header-line 1" in stop("T,P\n4,1\nvalve,closed\n5,2\n")
    assert states("T,P\n4,1\nvalve,closed\n5,2\n", "--header-line 1") == [(4, 1), (None, None), (5, 2)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("T [K],P [bar]\n4,2,1,5\n4,3,1,5\n", "A decimal comma needs"),
        ("T [K],P [bar],Note\n4,2,1,5\n4,2,1\n4,2,1\n", "as if commas were decimal marks"),
        ("T [K]  P [bar]  Flow\n4  1\n", "3 names, and the rows below it have 2 cells"),
        ("Time\t\tT [K]\tP [bar]\tNote\n2026-03-01\t12:00:00\t4\t1\n", "--delimiter space or --delimiter tab"),
        ("T,P\nPressure,Temperature\n4,1\n", "Line 1 or 2 could be the header"),
        ("T in mK\nT,P\n300,1\n", "mentions mK"),
        ("T,unit,P\n300,mK,1\n", "mentions mK"),
        ("T,P, mbar\n300,1,5\n", "mentions mbar"),
        ("T,P\n300 mK,1\n310,1\n", "mentions mK"),
        ("T,P\nVolts,Volts\n3,1\n", "stands 'Volts'"),
        ("T [K],P [bar]\n,gauge\n3,1\n", "stands 'gauge'"),
        ("T,P,t,Unit\n3,1,0,Pa\n3,1,0,mbar\n", "mentions mbar"),
        ("#F a\n#C all in mK\n#L T  P\n300 1\n", "mentions mK"),
        ("T,P\n-,x1000 Pa\n3,1\n", "could be a multiplier"),
        ("title\n" * 501 + "T,P\n4,1\n", "--header-line"),
    ],
    ids=lambda value: value[:30],
)
def test_rows_that_do_not_fit_their_header_stop_it(stop, content, cause):
    assert cause in stop(content)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("title\n" * 500 + "T [K],P [bar]\n4,2\n", ""),
        ("title\n" * 600 + "T [K],P [bar]\n4,2\n", "--header-line 601"),
        ('"Still\ntemp [K]","P\r\n[bar]"\n4,2\n', ""),
        ("sep=:\nT [K]:P [bar]\n4:2\n", ""),
        ("T [K]~P [bar]\n4~2\n", "--delimiter '~'"),
        ("T,P\nK,10^5 Pa\n4,2\n", ""),
        ("Run at 100 mK\nT,P\n4,2e5\n", ""),
        ("Temperature,1.5,Pressure,1\nTime,T,P,n\n0,4,2e5,1\n", ""),
        ("Time,4K,50K,T [K],P [bar]\n0,3,50,4,2\n", ""),
        ("Time\t\tT [K]\tP [bar]\tNote\n2026-03-01\t12:00:00\t4\t2\t\n", ""),
        ("Time\t\tT [K]\tP [bar]\tNote\n2026-03-01\t12:00:00\t4\t2\n", "--delimiter tab"),
        ("Time\t\t\tT [K]\t\tP [bar]\t\tSpare [bar]\n2026-03-01 12:00:00\t4.0\t\t2.0\t\t9.0\n", ""),
        ("T [K],P [bar],Note\n4,2\n", ""),
        ("Time,101,102\n1,4,2\n", "--columns T=101:K P=102:bar"),
        ("0,1,2\n1,4,2\n", "--header-line 1 --columns T=#2:K P=#3:bar"),
        ("Rate,10\na,b\n4,2\n", "T=4 --columns P=#2:bar"),
        ("[Header]\n[Data]\nT;P\nK;bar\n4;2\n", ""),
        ("4,2\n", "--header-line 0 --columns T=#1:K P=#2:bar --d point"),
    ],
    ids=lambda value: value[:30],
)
def test_layouts_with_one_meaning(states, content, options):
    assert states(content, options) == [(4, 2e5)]


def test_a_sensor_may_be_off_for_long(states):
    assert states("T [K],P [bar]\n" + "n/a,n/a\n" * 1100 + "4,2\n")[-2:] == [(None, None), (4, 2e5)]


LABVIEW = """LabVIEW Measurement|
Separator|Tab
Decimal_Separator|.
***End_of_Header***|

Channels|2||
Samples|2|2|
Y_Unit_Label|mK|mbar|
Delta_X|5.000|5.000|
***End_of_Header***|||
X_Value|RuOx|Baratron|Comment
0.000|300.000|2.000|start
***Start_Special***
1.000|9.000|9.000
***End_Special***

Channels|2||
Y_Unit_Label|mbar|mK|
Delta_X|5.000|5.000|
***End_of_Header***|||
X_Value|Baratron|RuOx|Comment
|3.000|400.000
""".replace("|", "\t")
QUANTUM_DESIGN = """[Header]
INFO, Temperature, Pressure
[Data]
Comment,Time Stamp (sec),Temperature (K),Pressure (mbar),Field (Oe),Map 20 (),Map 21 ()
,1.5,0.3,2,
[Header]
BYAPP, Resistivity, 2.1, 1.0
[Data]
Comment,Temperature (K),Pressure (mbar)
"cold, at last",0.4,3
"""
SPEC = """#F run
#S 1  ascan
#N 3
#L Two Theta  Tsample  Pcell
1 300 2
@A 1 2 3\\
 4 5 6
#C Tsample Pcell changed
#S 2  timescan
#N 3
#L Pcell Time Tsample
3 1 400
"""


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (LABVIEW, "--columns T=RuOx P=Baratron"),
        (LABVIEW.replace(".", ",").replace("\n", "\r\n"), "--columns T=#2 P=#3"),
        (LABVIEW.replace("\t", ",").replace("Tab", "Comma"), "--columns T=#2 P=#3"),
        (QUANTUM_DESIGN, ""),
        (SPEC, "--columns T=Tsample:mK P=Pcell:mbar"),
    ],
    ids=["LabVIEW", "with decimal commas", "with commas", "Quantum Design", "SPEC"],
)
def test_an_instruments_file_is_read_by_its_own_rules(states, content, options):
    assert states(content, options) == [pytest.approx((0.3, 200)), pytest.approx((0.4, 300))]


def test_an_instruments_section_keeps_its_own_units_and_its_misfits(states, stop):
    in_kelvins = LABVIEW.replace("mbar\tmK", "mbar\tK")
    assert "#2 for 'RuOx [mK]' or #5 for 'RuOx [K]'" in stop(in_kelvins, "--columns T=RuOx P=Baratron")
    assert "unknown unit" in stop(LABVIEW.replace("mK", "Volts"), "--columns T=#2 P=#3")
    assert states(SPEC + "3 400\n3 1 2 400\n", "--columns T=Tsample P=Pcell")[2:] == [(None, None)] * 2
    assert states(SPEC + "3 1\n", "T=4 --columns P=Pcell")[2:] == [(None, None)]
    without_units = LABVIEW.replace("Y_Unit_Label\tmbar\tmK\t\n", "")
    assert states(without_units, "P=1 --columns T=#6:mK")[1] == pytest.approx((0.4, 1))
    assert "'Baratron', 'RuOx'" in stop(without_units)


def test_a_last_line_that_was_cut_off_has_no_answer_or_a_remark(he3, states):
    log = "T,P\n4,1.500E+2\n4,1.600E+2\n4,1.7"
    assert states(log)[-1] == (None, None) and states(log + "\n")[-1] == (4, 1.7)
    assert states(log + "00E+2")[-1] == (4, 170) and "cut off" not in he3.notes
    assert states("T,P\n4,150.25\n4,15")[-1] == (4, 15) and "'15' may have been cut off" in he3.notes


def test_where_leaves_the_other_rows_in_their_places(he3, states, stop):
    log = "T,P,Status,Gauge\n4,9,4,on\n4,1,0.0E+0,on\n4,2,0,off\n4,3,0,on\n"
    assert states(log, "--where Status=0 --where '#4 = on'") == [(None, None), (4, 1), (None, None), (4, 3)]
    assert "Its first value is 1 Pa" in he3.notes and "2 of 4 rows have no answer" in he3.notes
    assert "No column is called 'State'" in stop(log, "--where State=0")
    assert "Cannot read --where" in stop(log, "--where Status")


def test_a_column_that_is_passed_over_is_named(he3, states, stop):
    log = "T [K],P [bar],x\n4,1,0.1\n"
    assert states(log, "P=2bar") == [(4, 2e5)]
    assert "200000 Pa in every row" in he3.notes and "'P [bar]' is not used" in he3.notes
    for options in ("", "x=0.3", "--fluid Helium4"):
        states(log, options)
        assert "the column 'x' is not used" in he3.notes
    for header in ("x", "x_He3 [ppm]", "He3 fraction"):
        assert "one fixed composition" in stop(log.replace("x", header), "--fluid He3He4")
    assert "x=0.1" in stop("X_Value,T,P\n0.1,4,1\n", "--fluid 'Helium3&Helium4'")


def test_each_row_has_the_molar_mass_of_its_own_composition(he3):
    save("T [K],P [bar],x [%]\n300,1,0\n300,1,100\n")
    rows = json.loads(he3("table log.txt --fluid 'Helium3&Helium4' n=1mol --outputs D --json"))
    assert [row["m [g]"] for row in rows] == pytest.approx([4.002602, 3.016029], rel=1e-5)


def test_a_long_table_names_the_phases_as_a_short_one_does(he3):
    long, short = (json.loads(he3(f"table T=1:5:{count} P=0.5bar --outputs Phase D --json")) for count in (2001, 5))
    assert long[::500] == short and [row["Phase"] for row in short[1:3]] == ["liquid", "gas"]


def test_sat_gives_the_reason_for_a_gap_on_the_vapours_side_alone(he3):
    (row,) = json.loads(he3("sat T=1.5 --fluid Helium4 --outputs second_sound --json"))
    assert row["liquid second_sound [m/s]"] > 0 and row["vapour second_sound [m/s]"] is None and row["reason"]


def test_a_state_does_not_import_coolprop(run_python):
    code = "import sys, he3_backend._cli.main as m; m.main(['state', '4K', '1bar']); print('CoolProp' in sys.modules)"
    assert run_python(code).endswith("False\n")


def test_a_code_page_of_dos(he3):
    Path("log.txt").write_bytes("Примечание,T,P\nЗаполнение криостата гелием,4,1\n".encode("cp866"))
    assert "Заполнение криостата" in he3("table log.txt")


def test_a_protected_file_is_not_replaced(refusal):
    Path("out.csv").write_text("old")
    Path("out.csv").chmod(0o444)
    assert "write-protected" in refusal("sat -o out.csv") and Path("out.csv").read_text() == "old"


@pytest.mark.skipif(sys.platform != "linux", reason="needs a shell and signals")
def test_a_closed_input_and_a_signal_leave_nothing_behind(tmp_path):
    command = [sys.executable, "-m", "he3_backend", "table"]
    done = subprocess.run([*command, "-"], preexec_fn=lambda: os.close(0), capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (2, "he3: Standard input is closed\n")
    long = [*command, "T=4:9:1000", "P=1:9:1000", "-o", "out.xlsx"]
    with subprocess.Popen(long, env={**os.environ, "TMPDIR": str(tmp_path)}) as process:
        while not list(tmp_path.glob("*/*")) and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(signal.SIGTERM)
    assert (process.returncode, os.listdir()) == (143, [])


# For each header, the number that a cell holds for an SI value; and whether the header has one meaning
T_HEADERS = [
    *((header, lambda T: T, True) for header in ("T [K]", "Temperature (K)", "T/K", "Still temp [K]", "T_in_K")),
    *((header, lambda T: T * 1e3, True) for header in ("T [mK]", "T_mK", "T / 10⁻³ K", "MXC T(mK)")),
    ("Temp [°C]", lambda T: T - constants.zero_Celsius, True),
    ("T [°R]", lambda T: T / constants.degree_Fahrenheit, True),
    *((header, lambda T: 1 / T, False) for header in ("1/T [1/K]", "inverse T [K]")),
    *((header, lambda T: T - 2, False) for header in ("T-Tlambda [K]", "T rise [K]", "T overshoot [K]", "dT [K]")),
    *((header, lambda T: T * 1e3, False) for header in ("T x1000 [K]", "T*10^3 [K]", "Temp in millikelvin")),
]
P_HEADERS = [
    *((header, lambda p: p / 1e5, True) for header in ("P [bar]", "P [10^5 Pa]", "p / 0.1 MPa", "Pot pressure (bar)")),
    *((header, lambda p: p / 1e2, True) for header in ("P [mbar]", "p2 [hPa]", "P [1e-3 bar]")),
    ("P [kPag]", lambda p: (p - constants.atm) / 1e3, True),
    *((header, lambda p: p / 1e5 - 1, False) for header in ("P gauge [bar]", "P_rel [bar]", "P-Patm [bar]")),
    *((header, lambda p: p / 1e3, False) for header in ("P x1000 [Pa]", "P [103 Pa]", "P/1000 [Pa]", "log P [Pa]")),
]
KNOWN = [(4.25, 120000.0), (5.5, 253125.0), (12.75, 300000.0)]


@settings(max_examples=400)
@given(
    T=st.sampled_from(T_HEADERS),
    P=st.sampled_from(P_HEADERS),
    order=st.permutations(range(4)),
    second_order=st.none() | st.permutations(range(4)),
    delimiter=st.sampled_from([",", ";", "\t", "|", "   ", ", "]),
    mark=st.sampled_from(".,"),
    quotes=st.booleans(),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    above=st.sampled_from([[], ["Pressure test", ""], ["# T in K", "# 2 sensors"], ["Rate,10", "Temperature;4"]]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_a_known_table_in_any_dialect_is_read_rightly_or_not_at_all(
    tmp_path_factory, T, P, order, second_order, delimiter, mark, quotes, line_end, above, encoding
):
    def line(cells, order):
        return delimiter.join(f'"{cells[k]}"' if quotes else cells[k] for k in order)

    def row(state, order):
        numbers = [f"{value:.12g}".replace(".", mark) for value in (T[1](state[0]), P[1](state[1]), 0.25)]
        return line([*numbers, "ok"], order)

    titles = [T[0], P[0], "Heater [W]", "Note"]
    lines = [*above, line(titles, order), *(row(state, order) for state in KNOWN[:2])]
    lines += ([line(titles, second_order)] if second_order else []) + [row(KNOWN[2], second_order or order), ""]
    source, output = (tmp_path_factory.getbasetemp() / name for name in ("dialect.txt", "dialect.csv"))
    source.write_bytes(line_end.join(lines).encode(encoding))
    status = main(words(f"table '{source}' --outputs D -o '{output}'"))
    has_one_meaning = T[2] and P[2] and not second_order and (mark not in delimiter or quotes) and mark == "."
    assert status == 0 if has_one_meaning else status in (0, 2)
    if status == 0:
        rows = csv.DictReader(io.StringIO(output.read_text(encoding="utf-8-sig")))
        densities = [float(row["Dmass [kg/m3]"]) for row in rows if not row["reason"]]
        assert densities == pytest.approx([PropsSI("D", "T", T, "P", p, "He3") for T, p in KNOWN], rel=1e-9)
