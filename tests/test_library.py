"""The C library against Python, and its clients in C, Fortran and ctypes."""

import ctypes
import importlib.util
import math
import shutil
import subprocess
import sys
from ctypes import byref, c_char_p, c_double, c_long

import CoolProp.CoolProp as CP
import numpy as np
import pytest
from conftest import ROOT

import he3_backend as he3
from examples.library import he3pak_ctypes
from he3_backend import PropsSI, he3pak
from he3_backend._export.library.build import export_library
from he3_backend._export.library.signatures import COOLPROP
from he3_backend._vocabulary.keys import CONSTANTS, STATE_KEYS
from tools.validation.round_trip import ANY_MIXTURE, MOLAR_KEYS, sample_states

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux" or not shutil.which("cc"), reason="needs Linux and a C compiler"),
    pytest.mark.xdist_group("library"),
]
EXAMPLES = ROOT / "examples" / "library"
PAIRS = ("PT", "DT", "QT", "PQ", "HP", "PS", "PU", "DP", "DH", "DS", "DU", "HS", "ST", "DQ", "HT", "TU", "QS", "HQ")
DERIVATIVES = ("d(H)/d(T)|P", "d(Dmolar)/d(P)|Hmolar", "d(P)/d(T)|sigma", "d(C)/d(T)|P")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return he3.export("library", tmp_path_factory.mktemp("a folder; with $odd characters")).parent


@pytest.fixture(scope="module")
def library(folder):
    loaded = ctypes.CDLL(str(folder / "libhe3.so"))
    plain = {"double": c_double, "long": c_long, "int": ctypes.c_int, "const char *": c_char_p, "void": None}
    for each in COOLPROP:
        function = getattr(loaded, each.name)
        function.restype = plain[each.result]
        function.argtypes = [plain.get(kind.strip(), ctypes.c_void_p) for kind, _ in each.typed_names]
    return loaded


def c_props(library, *arguments):
    return library.PropsSI(*(each.encode() if isinstance(each, str) else each for each in arguments))


def last_error(library):
    buffer = ctypes.create_string_buffer(600)
    assert library.get_global_param_string(b"errstring", buffer, 600) == 1
    return buffer.value.decode()


def python_props(*arguments):
    try:
        return PropsSI(*arguments)
    except ValueError:
        return math.inf


def run_client(folder, tmp_path, compiler, *sources):
    linking = ["-I", folder, "-L", folder, "-lhe3", "-lm", "-lpthread"]
    subprocess.run([compiler, *sources, "-o", "client", *linking], cwd=tmp_path, check=True)
    shutil.copy(folder / "libhe3.so", tmp_path)
    done = subprocess.run(["./client"], cwd=tmp_path, env={"LD_LIBRARY_PATH": "."}, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.mark.parametrize("fluid", ["Helium3", "LANDAU::Helium4", "He3He4", ANY_MIXTURE])
def test_it_equals_python_and_refuses_the_same_states(library, fluid):
    states, ours, theirs = sample_states(fluid, 90, 25), [], []
    for i in range(len(states["T"])):
        x = float(states["x"][i]) if fluid == ANY_MIXTURE else None
        name = fluid if x is None else f"Helium3[{x!r}]&Helium4[{1 - x!r}]"
        for k, pair in enumerate(PAIRS):
            inputs = [item for letter in pair for item in (MOLAR_KEYS[letter], float(states[letter][i]))]
            keys = (*STATE_KEYS, *CONSTANTS, *DERIVATIVES) if k == i % len(PAIRS) or k == 0 else ("Z",)
            ours += [c_props(library, key, *inputs, name.removeprefix("LANDAU::")) for key in keys]
            theirs += [python_props(key, *inputs, name) for key in keys]
    assert np.isfinite(theirs).sum() > 8000 < np.isinf(theirs).sum() * 4
    assert np.array_equal(np.isinf(ours), np.isinf(theirs))
    np.testing.assert_allclose(ours, theirs, rtol=1e-12)


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (("D", "T", 1, "P", 1e7, "Helium3"), "the melting pressure at 1 K is 39991"),
        (("D", "T", 0.001, "P", 1e5, "He4"), "below the lowest temperature, 0.005 K"),
        (("D", "T", 1, "P", 2e6, "He3He4"), "below 1.5 K the model reaches only 1.1e+06 Pa"),
        (("D", "T", math.nan, "P", 1e5, "He3"), "must be finite"),
        (("L", "T", 1.5, "P", 1e5, "He4"), "counterflow"),
        (("D", "T", 300, "P", 1e5, "Water"), "no fluid 'Water'"),
        (("D", "T", 4, "P", 1e5, "HUANG::He3"), "no backend 'HUANG'"),
        (("D", "T", 4, "P", 1e5, "He3&He4"), "no composition"),
        (("D", "T", 4, "P", 1e5, "He3[0.5]&He4[0.6]"), "sum to one"),
        (("Density", "T", 4, "P", 1e5, "He3"), "Unknown key 'Density'"),
    ],
)
def test_a_failure_names_its_cause_once(library, call, reason):
    assert c_props(library, *call) == math.inf
    assert reason in last_error(library) and last_error(library) == ""


def test_a_state_takes_coolprops_constants_and_agrees_with_pythons(library):
    error, buffer = c_long(), ctypes.create_string_buffer(600)

    def call(name, *arguments, code=0):
        result = getattr(library, f"AbstractState_{name}")(*arguments, byref(error), buffer, 600)
        assert error.value == code, buffer.value
        return result

    assert library.get_param_index(b"D") == CP.iDmass and library.get_input_pair_index(b"QT_INPUTS") == CP.QT_INPUTS
    handle, state = call("factory", b"HEOS", b"Helium4&Helium3"), he3.AbstractState("HEOS", "Helium4&Helium3")
    call("set_fractions", handle, (c_double * 2)(0.7, 0.3), 2)
    state.set_mole_fractions([0.7, 0.3])
    call("update", handle, int(CP.QT_INPUTS), 0.4, 3.0)
    state.update(CP.QT_INPUTS, 0.4, 3.0)
    call("update", handle, int(CP.PT_INPUTS), 1e9, 3.0, code=1)
    D, H, P, T = map(int, (CP.iDmass, CP.iHmass, CP.iP, CP.iT))
    for name, keys in {
        **dict.fromkeys(("keyed_output", "saturated_liquid_keyed_output", "saturated_vapor_keyed_output"), (D,)),
        **dict.fromkeys(("first_partial_deriv", "first_two_phase_deriv"), (D, H, P)),
        **{"first_saturation_deriv": (P, T), "second_partial_deriv": (D, H, P, P, H), "phase": ()},
    }.items():
        assert call(name, handle, *keys) == pytest.approx(float(getattr(state, name)(*keys)), rel=1e-12), name

    p, temperatures, out = np.array([1e5, 1e9]), np.array([10.0, 10.0]), np.zeros(2)
    call("update_and_1_out", handle, int(CP.PT_INPUTS), p.ctypes, temperatures.ctypes, 2, D, out.ctypes)
    assert out.tolist() == PropsSI("D", "P", p, "T", temperatures, "He3[0.3]&He4[0.7]").tolist()
    call("free", handle)
    assert call("factory", b"", b"He3") != handle
    assert call("keyed_output", handle, D, code=1) == math.inf and b"freed" in buffer.value


def test_he3paks_entry_points_equal_our_python_ones(library, folder, capsys):
    liquid, vapour, T = (c_double * 40)(), (c_double * 40)(), c_double()
    library.SatXFunTdll(liquid, vapour, byref(c_double(2.0)))
    expected = [he3pak.He3SaturatedProp(number, 2.0) for number in range(1, 36)] + 5 * [(math.nan, math.nan)]
    np.testing.assert_allclose(np.transpose([liquid, vapour]), expected, rtol=1e-12)
    library.TIPsatdll(byref(T), byref(c_double(101325)))
    assert T.value == he3pak.He3SaturatedTemperature(101325.0)
    library.Fundtdll(liquid, byref(c_double(-1)), byref(T))
    assert np.isnan(liquid).all()

    he3pak_ctypes.main(str(folder / "libhe3.so"))
    density = he3pak.He3Density(50e3, 5.0)
    assert f"density {density!r} kg/m3, cp {he3pak.He3Prop(9, density, 5.0)!r}" in capsys.readouterr().out


def test_the_c_example(folder, tmp_path):
    cooling, refusal = run_client(folder, tmp_path, "cc", EXAMPLES / "pot.c").splitlines()
    expected = PropsSI("Hmolar", "T", 0.5, "Q", 1, "He3") - PropsSI("Hmolar", "T", 1.5, "P", 2e4, "He3")
    assert float(cooling.split()[1]) == pytest.approx(expected, rel=1e-13) and "solid" in refusal
    assert (folder / "libhe3.so").stat().st_size < 5e6


@pytest.mark.skipif(not shutil.which("gfortran"), reason="needs gfortran")
def test_the_fortran_examples_energy_balance_closes(folder, tmp_path):
    words = run_client(folder, tmp_path, "gfortran", folder / "he3.f90", EXAMPLES / "recuperator.f90").split()
    assert float(words[1]) == pytest.approx(float(words[4]), rel=1e-5) and float(words[1]) > 10


def test_threads_that_misuse_it_are_clean_under_sanitizers(tmp_path):
    sanitizers = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-Wall", "-Werror"]
    folder = export_library(tmp_path / "lib", None, sanitizers).parent
    assert run_client(folder, tmp_path, "cc", *sanitizers[:2], ROOT / "tests" / "library" / "misuse.c") == "survived\n"


def test_without_a_linker_the_error_says_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(ValueError, match="a C compiler, or ziglang: pip install ziglang"):
        he3.export("library", tmp_path)
    with pytest.raises(ValueError, match="No target 'amiga'"):
        he3.export("library", tmp_path, "amiga")
