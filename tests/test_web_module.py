"""The JavaScript module in Node, and the page's reader of units, against Python."""

import itertools
import json
import re
import shutil
import subprocess
from importlib import metadata

import numpy as np
import pytest
from conftest import ROOT, need

import he3_backend as he3
from he3_backend import PhaseSI, PropsSI, uncertainty
from he3_backend._export.web import build
from he3_backend._export.web.tables import page_tables
from he3_backend._loader.built import variants
from he3_backend._vocabulary.keys import STATE_KEYS
from he3_backend._vocabulary.units import ALIASES, OTHER_UNITS, read_quantity
from tools.validation import round_trip_full
from tools.validation.round_trip import ANY_MIXTURE, MOLAR_KEYS, PURE_PAIRS, sample_states

pytestmark = pytest.mark.xdist_group("web")

FLUIDS = ("Helium3", "LANDAU::Helium4", "He3He4", ANY_MIXTURE, *round_trip_full.FLUIDS)
FLUIDS += ("HUANG::Helium3", "GIBBONS::Helium3", "KARNATSEVICH::He3He4")
# Colder helium-4 has so little heat capacity that rounding shows in it.
COLDEST_SWEPT_K = dict.fromkeys(FLUIDS, 0.1) | {"Helium3": 0.005, "FULL::Helium3": 1e-4, "HUANG::Helium3": 0.01}
CLOSE = 1e-10
NUDGES = (-3e-14, -1e-14, 1e-14, 3e-14)


def run_node(module, calls, *tables):
    command = [need(shutil.which("node"), "Node.js"), ROOT / "tests" / "web" / "call.mjs", module, *tables]
    return subprocess.run(command, input=json.dumps(calls), capture_output=True, encoding="utf-8", check=True)


@pytest.fixture
def in_node(web_folder):
    return lambda *calls: json.loads(run_node(web_folder / "he3.mjs", calls).stdout)


def or_none(function, *arguments):
    try:
        return function(*arguments)
    except ValueError:
        return None


def named_states(fluid):
    """Each is a fluid's name, and a value for each letter of a pair."""
    if fluid in round_trip_full.FLUIDS:
        return [(fluid, state) for state in round_trip_full.sample_states(fluid, 6, 37)]
    if fluid.startswith(("GIBBONS", "KARNATSEVICH")):  # these cover too little for the usual sample
        random = np.random.default_rng(37)
        T, p = random.uniform(1.5, 20, 200), random.uniform(1e5, 1e7, 200)
        return [(fluid, {"T": float(a), "P": float(b)}) for a, b in zip(T, p, strict=True)]
    columns = sample_states(fluid, 80, 37)
    states = [{letter: float(column[i]) for letter, column in columns.items()} for i in range(80)]
    name = "Helium3[{!r}]&Helium4[{!r}]" if fluid == ANY_MIXTURE else fluid
    return [(name.format(state["x"], 1 - state["x"]), state) for state in states]


def sweep(fluid):
    """The arguments of `PropsSI`: every key by T and P or Q, and the state itself by every other pair."""
    for (name, state), pair in itertools.product(named_states(fluid), PURE_PAIRS):
        if set(pair) <= set(state):
            inputs = [item for letter in pair for item in (MOLAR_KEYS[letter], state[letter])]
            for key in STATE_KEYS if pair in ("PT", "QT", "DT") else ("T", "P", "Dmolar"):
                yield key, *inputs, name


def apart(in_node, calls):
    """How many calls have an answer, and the gap of each that is not Python's. Both must refuse the same calls."""
    ours = [None if isinstance(each, dict) else each for each in in_node(*(["PropsSI", *call] for call in calls))]
    results = [(call, value, or_none(PropsSI, *call)) for call, value in zip(calls, ours, strict=True)]
    assert [call for call, a, b in results if (a is None) != (b is None)] == []
    answered = [(call, a, b) for call, a, b in results if b is not None]
    return len(answered), {call: abs(a - b) for call, a, b in answered if abs(a - b) > CLOSE * abs(b)}


@pytest.mark.parametrize(("fluid", "coldest"), COLDEST_SWEPT_K.items())
def test_every_property_on_the_page_is_pythons_to_ten_digits(in_node, fluid, coldest):
    random, keys, calls = np.random.default_rng(37), page_tables()["stateKeys"], []
    for _ in range(300):
        T, p = np.exp(random.uniform(np.log([coldest, 10]), np.log([300, 2e7]))).tolist()
        x = random.random()
        name = f"Helium3[{x!r}]&Helium4[{1 - x!r}]" if fluid == ANY_MIXTURE else fluid
        calls += [(key, "T", T, *second, name) for key in keys for second in (("P", p), ("Q", x))]
    answered, gaps = apart(in_node, calls)
    # The osmotic pressure of a mere trace of helium-3 is a difference of two large numbers.
    assert {call for call, gap in gaps.items() if call[0] != "osmotic_pressure" or gap > 1e-9} == set()
    assert answered > 250


def change_by_nudging(key, name1, value1, name2, value2, fluid):
    """How far Python's own value moves when the last two digits of an input do."""
    nudged = [(value1 * (1 + nudge), value2) for nudge in NUDGES] + [(value1, value2 * (1 + nudge)) for nudge in NUDGES]
    values = [or_none(PropsSI, key, name1, a, name2, b, fluid) for a, b in [(value1, value2), *nudged]]
    return np.ptp([value for value in values if value is not None])


@pytest.mark.skipif(len(variants()) < 2, reason="needs Python's two kernels for x86-64")
@pytest.mark.parametrize("fluid", FLUIDS)
def test_at_hard_states_it_differs_only_where_python_does_from_itself(in_node, run_python, tmp_path, fluid):
    """WebAssembly has no fused multiply-add, like Python's baseline kernel, and has its own exp and log."""
    answered, gaps = apart(in_node, list(sweep(fluid)))
    assert len(gaps) < 0.05 * answered and answered > 500
    (tmp_path / "calls.json").write_text(json.dumps(list(gaps)))
    code = "import json, he3_backend; print([he3_backend.PropsSI(*call) for call in json.load(open('calls.json'))])"
    baseline = json.loads(run_python(code, tmp_path, HE3_BACKEND_KERNEL="baseline", PYTHONPATH=str(ROOT)))
    rounding = {
        call: max(abs(PropsSI(*call) - value), change_by_nudging(*call))
        for call, value in zip(gaps, baseline, strict=True)
    }
    assert {call: (gap, rounding[call]) for call, gap in gaps.items() if gap > 5 * rounding[call]} == {}


STATES = [
    ("T", 4, "P", 1e5, "Helium3"),
    ("T", 1.8, "Q", 0, "Helium4"),
    ("T", 0.1, "P", 1e4, "He3He4"),
    ("T", 0.001, "P", 2e6, "FULL::Helium3"),
    ("T", 1, "P", 1e7, "FULL::Helium4"),
]


@pytest.mark.parametrize("state", STATES)
def test_phases_and_uncertainties_are_pythons(in_node, state):
    phase, *stated = in_node(["PhaseSI", *state], *(["uncertainty", key, *state] for key in "DHC"))
    assert phase == PhaseSI(*state)
    for key, ours in zip("DHC", stated, strict=True):
        pythons = uncertainty(key, *state)
        assert ours == pytest.approx({name: getattr(pythons, name) for name in ("relative", "absolute", "basis")})


def test_a_constant_a_derivative_and_the_version(in_node):
    calls = [("Tcrit", "He3"), ("d(H)/d(T)|P", *STATES[0])]
    assert in_node(*(["PropsSI", *call] for call in calls)) == pytest.approx([PropsSI(*call) for call in calls], CLOSE)
    assert in_node(["version"]) == [he3.__version__]


@pytest.mark.parametrize(
    ("call", "error", "reason"),
    [
        (["PropsSI", "D", "T", 1, "P", 1e7, "Helium3"], "He3Error", "solid"),
        (["PropsSI", "D", "T", 300, "P", 1e5, "Water"], "He3Error", "no fluid 'Water'"),
        (["PropsSI", "D", "T", 4, "P", 1e5, "Helium3" + " " * 300 + "x"], "He3Error", ""),
        (["uncertainty", "Z", "T", 4, "P", 1e5, "Helium3"], "He3Error", "uncertainty"),
        (["PropsSI", "D", "T", 1, "Q", None, "Helium3"], "TypeError", "number"),
        (["PropsSI", "D", "T", "4", "P", 1e5, "Helium3"], "TypeError", "number"),
        (["PropsSI", "D", "T", 4, "P", 1e5, "Helium3\0[0.5]"], "TypeError", "name"),
        (["PropsSI", "D", "T", 4, "P", 1e5], "TypeError", "name"),
    ],
)
def test_a_refusal_is_an_error_and_leaves_the_module_working(in_node, call, error, reason):
    refusal, density = in_node(call, ["PropsSI", "D", *STATES[0]])
    assert refusal["error"] == error and reason in refusal["message"]
    assert density == pytest.approx(PropsSI("D", *STATES[0]), CLOSE)


def test_a_refused_phase_gives_its_reason_as_coolprop_does(in_node):
    assert re.match("unknown: .*solid", in_node(["PhaseSI", "T", 1, "P", 1e7, "Helium3"])[0])


def test_the_misprinted_equation_warns_once(web_folder):
    calls = [["PropsSI", "D", "T", T, "P", 1e6, "GIBBONS_1967::Helium3"] for T in (10, 12)]
    assert run_node(web_folder / "he3.mjs", calls).stderr.count("GIBBONS_1967") == 1


def test_the_types_declare_what_the_module_exports(web_folder):
    def exported(name):
        return set(re.findall(r"^export (?:class|const|function) (\w+)", (web_folder / name).read_text("utf-8"), re.M))

    assert exported("he3.mjs") == exported("he3.d.mts") == {"PropsSI", "PhaseSI", "uncertainty", "He3Error", "version"}


def test_the_page_reads_quantities_as_the_command_does(tmp_path):
    tables = page_tables()
    (tmp_path / "tables.json").write_text(json.dumps(tables))
    units = {*STATE_KEYS.values(), *itertools.chain(*OTHER_UNITS.values()), *ALIASES, "", "µbar", "°C", "kJ/kg·K", "m³"}
    spellings = {change(unit) for unit in units for change in (str, str.lower, str.upper, str.title, str.swapcase)}
    texts = [f"{number}{unit}" for number in ("2.5", " -1e-3 ") for unit in spellings]
    texts += ["", "K", "1 2", "1e", "1e999", "nan", "0x10", "1_000", "٤", "+.5", "5.", "--1"]
    calls = list(itertools.product([*tables["inputs"], "x"], texts))
    printed = run_node(
        build._SOURCE / "units.mjs", [["readQuantity", *call] for call in calls], tmp_path / "tables.json"
    )
    ours = [(each["value"], each["hasUnit"]) if "value" in each else None for each in json.loads(printed.stdout)]
    assert dict(zip(calls, ours, strict=True)) == {call: or_none(read_quantity, *call) for call in calls}
    assert sum(each is not None for each in ours) > 300


def test_without_the_extra_the_export_says_what_to_install(monkeypatch, tmp_path):
    def missing(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "distribution", missing)
    with pytest.raises(ValueError, match=r"needs bokeh.*\[web\]"):
        he3.export("web", tmp_path)
    with pytest.raises(ValueError, match="Only the library has a target"):
        he3.export("web", tmp_path, "linux")


def test_the_manuals_example_prints_what_it_shows(web_folder):
    code = re.search(r"```js\n(.*?)```", (ROOT / "docs/how-to/calculator.md").read_text("utf-8"), re.DOTALL)[1]
    command = [need(shutil.which("node"), "Node.js"), "--input-type=module", "--eval", code]
    printed = subprocess.run(command, cwd=web_folder, capture_output=True, text=True, check=True).stdout
    assert printed.split() == re.findall(r"// (.*)", code) != []
