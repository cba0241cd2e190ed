"""The fluid files for other programs, read by those programs."""

import json
import subprocess
import sys

import numpy as np
import pytest
import teqp

import he3_backend as he3
from he3_backend import PropsSI
from he3_backend._cli.main import main
from tools.fitting.conventional.definition import fingerprint
from tools.fitting.conventional.terms import ORDERS, derivatives, random_terms
from tools.validation import exported

R = 8.31446261815324


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exported")
    for name in ("coolprop", "refprop"):
        he3.export(name, folder)
    return folder


@pytest.fixture(scope="module")
def fluid(folder):
    return json.loads((folder / "Helium3.json").read_text())


def test_the_file_is_not_stale(fluid):
    assert fluid["fitted_to"] == fingerprint(), "run: python -m tools.fitting --only helium3_conventional"


def test_the_terms_fit_in_refprops_arrays(fluid):
    power, gaussian = (len(part["n"]) for part in fluid["EOS"][0]["alphar"])
    assert power + gaussian <= 56
    assert gaussian <= 20


def test_stock_coolprop_agrees_with_the_default_model():
    for title, deviation, rms, worst in exported.comparisons(6000):
        assert np.isfinite(deviation.error).all(), title
        assert deviation.rms < rms, title
        assert deviation.worst < worst, title


def test_stock_coolprop_solves_every_state():
    assert exported.failures(exported.PAIRS, 4000) == dict.fromkeys(exported.PAIRS, 0)


def test_the_critical_point_and_the_zeros_are_the_default_models():
    keys, thin = ["Hmolar", "Smolar"], ("T", 300, "P", 1e-3)
    constants, gas, dense = exported.ask_stock(
        (["Tcrit", "pcrit", "rhomolar_critical"], *thin),
        (keys, *thin),
        (["T"], "Dmolar", 52e3, "Hmolar", PropsSI("Hmolar", "T", 6, "Dmolar", 52e3, "He3")),
    )
    assert constants[0] == pytest.approx([3.3157, 114603.9, PropsSI("rhomolar_critical", "He3")], rel=1e-10)
    assert gas[0] == pytest.approx(PropsSI(keys, *thin, "Helium3"), rel=1e-10)
    assert dense[0] == pytest.approx(6, rel=0.02)  # and not a false root, far beyond the range


def test_stock_coolprop_refuses_a_liquid_that_is_too_cold():
    (found,) = exported.ask_stock((["Dmolar"], "T", [0.3, 0.29, 0.2, 0.01], "P", [1e5, 1e5, 10, 2e6]))
    assert np.isfinite(found[:, 0]).tolist() == [True, False, False, False]


_CLIENTS = """
import json, sys
import CoolProp.CoolProp as CP
import numpy as np

CP.set_config_string(CP.ALTERNATIVE_TABLES_DIRECTORY, sys.argv[1] + "/")
fluid = json.load(open(sys.argv[1] + "/Helium3.json"))
fluid["EOS"][0]["T_max"] = 20.0  # as the docs advise for tables
CP.add_fluids_as_JSON("HEOS", json.dumps(fluid))
from CoolProp.State import State

tables = CP.AbstractState("BICUBIC&HEOS", "Helium3")
tables.update(CP.PT_INPUTS, 5e5, 10.0)
densities = [CP.PropsSI("D", "T", 10, "P", 5e5, "He3"), State("Helium3", {"T": 10, "P": 500}).rho, tables.rhomass()]
tables.update(CP.HmassP_INPUTS, tables.hmass(), 5e5)
densities.append(tables.rhomass())
if hasattr(CP, "Plot"):  # from CoolProp 8.1
    chart = CP.Plot.PropertyPlot("Helium3", CP.iP, CP.iHmass, 1.0, 20.0, 1e3, 1e6)
    (isotherm,) = chart.calc_isolines(CP.iT, [10.0])
    densities.append(CP.PropsSI("D", "H", np.interp(5e5, isotherm.y, isotherm.x), "P", 5e5, "Helium3"))
    assert all(line.n_valid() > 20 for line in chart.calc_isolines(CP.iQ, [0.0, 1.0]))
print(json.dumps(densities))
"""


def test_coolprops_compiled_clients(folder):
    output = subprocess.run([sys.executable, "-c", _CLIENTS, folder], capture_output=True, text=True, check=True).stdout
    assert np.array(json.loads(output)) == pytest.approx(PropsSI("D", "T", 10, "P", 5e5, "Helium3"), rel=2e-3)


@pytest.mark.parametrize("name", ["Helium3.json", "HE3.FLD"])
def test_teqp(folder, name):
    path, one = str(folder / name), np.ones(1)
    component = teqp.convert_FLD(path, "HE3") if name.endswith("FLD") else path
    model = teqp.make_model(
        {"kind": "multifluid", "model": {"components": [component], "root": "", "BIP": "", "departure": ""}}
    )
    assert model.solve_pure_critical(3.3, 13e3) == pytest.approx([3.3157, PropsSI("rhomolar_critical", "He3")], 1e-9)
    for T, p in ((0.5, 2e6), (2, 1e4), (4.2, 1e6), (300, 1e7)):
        rho, cv = PropsSI(["Dmolar", "Cvmolar"], "T", T, "P", p, "Helium3")
        assert rho * R * T * (1 + model.get_Ar01(T, rho, one)) == pytest.approx(p, rel=5e-3)
        assert R * (1.5 - model.get_Ar20(T, rho, one)) == pytest.approx(cv, rel=0.03)
    ancillaries = model.build_ancillaries()
    for T in (0.3, 1.5, 3.2):
        guesses, expected = (
            (ancillaries.rhoL(T), ancillaries.rhoV(T)),
            PropsSI("Dmolar", "T", T, "Q", [0, 1], "Helium3"),
        )
        assert guesses == pytest.approx(expected, rel=5e-3)
        assert model.pure_VLE_T(T, *guesses, 20) == pytest.approx(expected, rel=1e-3)


def _numbers(text, opening, skipped):
    lines = text.partition(opening)[2].partition("\n\n")[0].splitlines()[skipped:]
    return [[float(word) for word in line.partition("!")[0].split()] for line in lines]


def test_the_parts_of_the_refprop_file_that_teqp_skips(folder):
    text = (folder / "HE3.FLD").read_text()
    T, kPa, h, s = map(float, text.splitlines()[14].split()[:4])
    assert [h, s] == pytest.approx(
        PropsSI(["Hmolar_idealgas", "Smolar_idealgas"], "T", T, "Dmolar", 1e3 * kPa / (R * T), "He3")
    )
    tension = sum(a * (1 - 2 / 3.3157) ** n for a, n in _numbers(text, "#STN", 10))
    assert tension == pytest.approx(PropsSI("I", "T", 2, "Q", 0, "Helium3"))
    (T_0, kPa), _, *terms = _numbers(text, "#MLT", 8)
    assert kPa * sum(a * (1 / T_0) ** n for a, n in terms) == pytest.approx(3999.14, rel=0.01)  # PLTS-2000 at 1 K
    assert max(map(len, text.splitlines())) < 255


def test_the_fits_derivatives():
    terms, step = random_terms(30, np.random.default_rng(0)), 1e-5

    def at(delta, tau):
        return dict(zip(ORDERS, derivatives(terms, np.array([delta]), np.array([tau]))[:, 0], strict=True))

    for lower, higher, by in (("value", "d", 0), ("d", "dd", 0), ("dd", "ddd", 0), ("d", "dt", 1), ("t", "tt", 1)):
        up, down = (at(*np.array([1.3, 0.8]) * np.exp(sign * step * np.eye(2)[by]))[lower] for sign in (1, -1))
        expected = (up - down) / (2 * step) - ORDERS[lower][by] * at(1.3, 0.8)[lower]
        assert at(1.3, 0.8)[higher] == pytest.approx(expected, rel=1e-6, abs=1e-8)


@pytest.mark.parametrize(
    ("words", "name", "start"),
    [
        ([], "Helium3.json", "{"),
        (["--format", "refprop"], "HE3.FLD", "Helium-3"),
        (["-o", "mine.fld"], "mine.fld", "Helium-3"),
        (["--format", "CoolProp", "-o", "a b.txt"], "a b.txt", "{"),
    ],
)
def test_the_command(words, name, start, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["export", *words]) == 0
    assert capsys.readouterr().out == name + "\n"
    assert (tmp_path / name).read_text().startswith(start)


@pytest.mark.parametrize("words", [["--format", "ees"], ["-o", "missing/Helium3.json"], ["-o", "missing/"]])
def test_the_command_refuses_in_one_line(words, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["export", *words]) == 2
    assert capsys.readouterr().err.count("\n") == 1
    assert list(tmp_path.iterdir()) == []


def test_an_unknown_format():
    with pytest.raises(he3.InputError, match="'coolprop' or 'refprop'"):
        he3.export("Helium3.json")


def test_the_refprop_file_has_windows_line_ends(folder):
    content = (folder / "HE3.FLD").read_bytes()
    assert content.count(b"\r\n") == content.count(b"\n") == content.count(b"\r") > 100
