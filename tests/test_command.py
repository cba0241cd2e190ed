"""The `he3` command."""

import csv
import io
import json
import os
import shlex
import subprocess
import sys

import pytest
from shell import words

from he3_backend import PropsSI
from he3_backend._cli.main import main


@pytest.mark.parametrize(
    ("typed", "pascals"),
    [
        ("1bar", 1e5),
        ("1 bar", 1e5),
        ("'5 mbar'", 500),
        ("760Torr", 101325),
        ("1atm", 101325),
        ("1 psi", 6894.757),
        (".2MPa", 2e5),
        ("2mPa", 2e-3),
        ("1e3", 1e3),
        *[("2kpa", 2e3), ("1Bar", 1e5), ("3µbar", 0.3), ("3μbar", 0.3), ("760mmHg", 101325), (".2Mpa", 2e5)],
    ],
)
def test_units(he3, typed, pascals):
    (row,) = json.loads(he3(f"state T=4000 mK P={typed} --json"))
    assert (row["T [K]"], row["P [Pa]"]) == pytest.approx((4, pascals))


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("state t=4k p=1BAR", "state T=4 P=1e5"),
        ("state T=300mk q=0", "state T=0.3 Q=0"),
        ("state T=26.85degC P=1bar", "state T=300 P=1e5"),
        ("state T=32°F P=1bar", "state T=273.15 P=1e5"),
        ("state T=4 rho=10kg/m³", "state T=4 D=10"),
        ("state T=4 rho=10 kg/m^3", "state T=4 D=10"),
        ("state P=1bar 's=20 kJ/(kg K)'", "state P=1e5 S=2e4"),
        ("state P=1bar S=20kJ/kg/K", "state P=1e5 S=2e4"),
        ("state T=4 P=1bar --outputs cp,rho 'd(h)/d(t)|p'", "state T=4 P=1bar --outputs C D 'd(H)/d(T)|P'"),
        ("table --outputs cv D T=4 K P=1 bar", "table T=4 P=1e5 --outputs O D"),
        ("table T=4 --outputs D P=1bar", "table T=4 P=1e5 --outputs D"),
        ("--fluid He3He4 sat --outputs D T=3", "sat T=3 --fluid He3He4 --outputs D"),
        ("compare --outputs cp T=5 P=1bar", "compare T=5 P=1e5 --outputs C"),
    ],
)
def test_spellings_with_one_meaning(he3, typed, plain):
    assert he3(typed) == he3(plain)


@pytest.mark.parametrize("line", ["table T=4K P=0bar:10bar:11", "sat T=0:3:11", "compare T=5 P=0:1e5:11 --outputs D"])
def test_one_impossible_value_costs_one_row(he3, line):
    rows = json.loads(he3(line + " --json"))
    assert ["greater than 0" in row["reason"] for row in rows] == [True] + 10 * [False]


@pytest.mark.parametrize("name", ["out", "out.", "out.svg"])
def test_plot_prints_the_name_that_it_wrote(he3, tmp_path, name):
    printed = he3(f"plot cp T=4:5:3 P=1bar -o {tmp_path / name}")
    assert [f"{path}\n" for path in tmp_path.iterdir()] == [printed]


@pytest.mark.skipif(sys.platform != "linux", reason="needs a shell and /dev/full")
@pytest.mark.parametrize(
    ("line", "said"),
    [("models --csv >&-", ""), ("models | true", ""), ("--help | true", ""), ("models >/dev/full", "he3: ")],
)
def test_a_closed_output_gives_no_traceback(line, said):
    done = subprocess.run(f"{shlex.quote(sys.executable)} -m he3_backend {line}", shell=True, capture_output=True)
    assert [text[:5] for text in done.stderr.decode().splitlines()] == [said] * bool(said)


def test_state_prints_values_with_units(he3):
    lines = [line.split() for line in he3("state T=300mK Q=0").splitlines()]
    assert ["Dmass", f"{PropsSI('D', 'T', 0.3, 'Q', 0, 'He3'):.6g}", "kg/m3"] in [line[:3] for line in lines]


def test_table_as_csv_leaves_a_failed_cell_empty_with_its_reason(he3):
    rows = list(csv.DictReader(io.StringIO(he3("table --csv T=1K:4K:2 P=1bar:100bar:2:log --outputs D,C"))))
    assert [row["Dmass [kg/m3]"] == "" for row in rows] == [False, True, False, False]
    assert "solid" in rows[1]["reason"]
    assert float(rows[3]["Cpmass [J/(kg K)]"]) == pytest.approx(PropsSI("C", "T", 4, "P", 1e7, "He3"))


def test_sat(he3):
    (row,) = json.loads(he3("sat P=1atm --json"))
    assert row["T [K]"] == pytest.approx(3.1968, abs=1e-3)
    assert row["liquid Dmass [kg/m3]"] > row["vapour Dmass [kg/m3]"]
    (row,) = json.loads(he3("sat T=3 --fluid He3He4 --json"))
    assert row["bubble P [Pa]"] > row["dew P [Pa]"]
    assert len(he3("sat").splitlines()) == 32


def test_helium4_is_printed_all_the_way_down_with_its_model(he3):
    assert "LANDAU" in he3("compare T=1 Q=0")
    for line in ("table T=2:3:2 P=1bar", "sat T=1:4:2"):
        rows = json.loads(he3(line + " --fluid He4 --json"))
        assert [(row["model"], row["reason"]) for row in rows] == [("LANDAU", ""), ("LANDAU", "")]
    assert "lambda point" in json.loads(he3("table T=2:3:2 P=1bar --fluid Helium --json"))[0]["reason"]


@pytest.mark.filterwarnings("ignore")
def test_every_listed_model_answers(he3):
    for row in json.loads(he3("models --json")):
        fluid = row["fluid"].replace("[x]", "[0.2]").replace("[y]", "[0.8]")
        assert "kg/m3" in he3(f"state T=15 P=2bar --fluid '{fluid}'")


@pytest.mark.parametrize("what", ["phase", "ts", "ph", "inversion", "Cpmass T=2:20:50 P=5bar"])
def test_plot_writes_a_picture(he3, tmp_path, what):
    he3(f"plot {what} -o {tmp_path}/picture.png")
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("state T=4,2 P=1bar", "comma"),
        ("state T=4 P=1,000", "comma"),
        ("state T=4 P=1 000", "unknown unit"),
        ("state T=4bar P=1", "unknown unit"),
        ("state T=4 P=1Mbar", "unknown unit"),
        ("state T=4 P=1mpa", "mPa or MPa"),
        ("state T=4 P=1bar --outputs v", "Unknown key"),
        ("state T=nan P=1", "not a number"),
        ("state T=4", "Expected 2"),
        ("state T=4 T=5", "same quantity"),
        ("state T=-4 P=1bar", "greater than 0"),
        ("state T=1 P=50bar", "solid"),
        ("state T=2 Q=0.5 --outputs Cpmass", "two-phase"),
        ("state T=4 P=1bar --fluid Helum3", "Helium3"),
        ("state T=4 P=1bar --outputs Dmas", "Dmass"),
        ("state T=4 P=1bar --nonsense", "unrecognized"),
        ("table T=1:2:100000 P=1:2:100000", "at most"),
        ("table T=1:2:99999999999999999999 P=1", "at most"),
        ("table T=300:800mK:5 P=1", "one end"),
        ("table T=2000:3000:3 P=1", "1500 K"),
        ("sat T=5", "critical"),
        ("compare T=1K P=1 --reduced", "no unit"),
        ("plot ts -o /nonexistent/folder/picture.png", "No such file"),
        ("plot Dmass T=4 P=1", "range"),
        ("run nonexistent.py", "No such script"),
        ("", "required"),
    ],
)
def test_bad_input_is_one_line_and_a_failure(capsys, line, cause):
    assert main(words(line)) != 0
    printed = capsys.readouterr()
    assert printed.out == ""
    assert len(printed.err.splitlines()) == 1
    assert cause in printed.err


def test_run_gives_a_coolprop_script_helium3_its_arguments_and_its_exit_code(tmp_path):
    script = tmp_path / "my script.py"
    script.write_text(
        "import sys\nfrom CoolProp.CoolProp import PropsSI\n"
        "print(PropsSI('Tcrit', 'Helium3'), *sys.argv[1:])\nsys.exit(7)"
    )
    done = subprocess.run(
        [sys.executable, "-m", "he3_backend", "run", str(script), "--flag", "x"],
        capture_output=True,
        text=True,
    )
    assert (done.stdout.split(), done.returncode) == (["3.3157", "--flag", "x"], 7)


WORKERS = """
import multiprocessing, os
import CoolProp.CoolProp as CP, he3pak, joblib

def work(T):
    density = CP.PropsSI("D", "T", T, "P", 1e5, "Helium3")
    return round(density, 1), he3pak.He3Density(-1, T), os.environ.pop("SITE", None)

if __name__ == "__main__":
    del os.environ["SITE"]
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        print(*pool.apply_async(work, [4]).get(120))
    print(*joblib.Parallel(2)([joblib.delayed(work)(4)])[0])
"""


def test_run_reaches_new_interpreters_and_keeps_their_own_start_up(tmp_path):
    (tmp_path / "script.py").write_text(WORKERS)
    (tmp_path / "sitecustomize.py").write_text("import os; os.environ['SITE'] = 'theirs'")
    done = subprocess.run(
        [sys.executable, "-m", "he3_backend", "run", "--nan", tmp_path / "script.py"],
        env={**os.environ, "PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.stdout.splitlines() == ["11.6 nan theirs"] * 2, done.stderr
