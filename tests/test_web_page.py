"""The calculator in a real Chromium, opened as a file."""

import csv
import io
import re
from urllib.parse import quote

import numpy as np
import pytest
from conftest import need

import he3_backend as he3
from he3_backend import PropsSI, uncertainty
from tools import chromium

pytestmark = pytest.mark.xdist_group("web")

HELIUM3, HELIUM4, MIXTURE = "FULL::Helium3", "FULL::Helium4", "Helium3[0.1]&Helium4[0.9]"
SHOWN = 6e-6  # the page shows six digits
DOUBLE_CLICK_MS = 350  # a second click that comes sooner is not a click of its own
# Where a point of a diagram is on the screen, by the first figure of Bokeh's in that part of the page
PLACE_OF = """([id, x, y]) => {
    const view = Bokeh.index.roots.find((each) => document.getElementById(id).contains(each.el));
    view.el.scrollIntoView();
    const box = view.canvas_view.el.getBoundingClientRect();
    return [box.left + view.frame.x_scale.compute(x), box.top + view.frame.y_scale.compute(y)];
}"""
DRAWN_IN = """(id) => Bokeh.index.roots
    .find((each) => document.getElementById(id).contains(each.el))
    .model.renderers.map(({ data_source: { data } }) => [[...data.x], [...data.y]])"""
HAS_ANSWERED_CLICK = "(before) => location.hash.slice(1) !== before || document.getElementById('click-note').value"
LABELS_IN = """(id) => Bokeh.index.roots
    .find((each) => document.getElementById(id).contains(each.el))
    .model.renderers.map((each) => each.data_source.data)
    .flatMap(({ x, y, text }) => (text ? [[x[0], y[0], text[0]]] : []))"""


@pytest.fixture(scope="module")
def browser():
    need(chromium.path(), "Chromium on the PATH, or its path in HE3_TEST_BROWSER")
    with chromium.launched() as running:
        yield running


class Calculator:
    def __init__(self, page, file):
        self.page, self.address = page, file.as_uri()

    def open(self, inputs=""):
        self.page.goto("about:blank")
        self.page.goto(f"{self.address}#{inputs}")
        return self.settled()

    def settled(self):
        self.page.wait_for_selector("#form[aria-busy=false]")
        return self

    def inputs(self):
        """As the address has them now. Playwright's own copy of it lags."""
        return self.page.evaluate("() => location.hash.slice(1)")

    def field(self, name):
        return self.page.locator(f"#form [name={name}]")

    def text(self, selector):
        return self.page.inner_text(selector).replace("\xa0", " ")

    def values(self, key):
        return [float(text) for text in self.page.locator(f"#row-{key} .value").all_inner_texts()]

    def phases(self):
        return self.page.locator("#row-phase td").all_inner_texts()[:-1]

    def drawn(self, place):
        """The x and y of each line and label, and last of the mark."""
        self.settled().page.wait_for_selector(f"#{place} canvas")
        return self.page.evaluate(DRAWN_IN, place)

    def click_at(self, place, x, y):
        self.drawn(place)
        self.page.wait_for_function("() => Bokeh.index.roots.every((view) => view.is_idle)")
        self.page.wait_for_timeout(DOUBLE_CLICK_MS)
        before = self.inputs()
        self.page.mouse.click(*self.page.evaluate(PLACE_OF, [place, x, y]))
        self.page.wait_for_function(HAS_ANSWERED_CLICK, arg=before)

    def saved_rows(self):
        with self.page.expect_download() as download:
            self.page.click("#save")
        return list(csv.reader(io.StringIO(download.value.path().read_text("utf-8"))))


@pytest.fixture
def calculator(browser, web_folder):
    """Every test also checks that the page asks for nothing, and has no fault."""
    context, faults = browser.new_context(offline=True, permissions=["clipboard-read", "clipboard-write"]), []
    context.set_default_timeout(20_000)
    page = context.new_page()
    opened = Calculator(page, web_folder / "he3.html")
    page.on("request", lambda asked: asked.url.startswith((opened.address, "data:")) or faults.append(asked.url))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error.stack))
    yield opened
    context.close()
    assert faults == []


def test_it_is_one_small_file_with_its_version_and_licences(calculator, web_folder):
    assert (web_folder / "he3.html").stat().st_size < 4e6
    assert calculator.open().text("#version") == he3.__version__
    assert calculator.values("Dmass") == pytest.approx([PropsSI("D", "T", 4, "P", 1e5, HELIUM3)], SHOWN)
    calculator.page.click("footer summary")
    assert all(words in calculator.text("footer pre") for words in ("MIT License", "Bokeh Contributors"))


@pytest.mark.parametrize(
    ("inputs", "state", "phase"),
    [
        ("fluid=Helium3&T=300mK&P=33mbar", ("T", 0.3, "P", 3300, HELIUM3), "liquid"),
        ("fluid=He3&T=1mK&P=20bar", ("T", 1e-3, "P", 2e6, HELIUM3), "superfluid B"),
        ("T=2.3mK&P=32bar", ("T", 2.3e-3, "P", 3.2e6, HELIUM3), "superfluid A"),
        ("T=1K&P=15MPa", ("T", 1, "P", 1.5e7, HELIUM3), "solid (hcp)"),
        ("T=0.1&Dmolar=39mol/L", ("T", 0.1, "Dmolar", 39e3, HELIUM3), "solid and liquid (bcc)"),
        ("P=0barg&H=10kJ/kg", ("P", 101325, "H", 1e4, HELIUM3), "liquid"),
        ("P=1e+4&S=8J/(g K)", ("P", 1e4, "S", 8e3, HELIUM3), "liquid and vapour"),
        ("T=2K&P=0.21bar&phase=gas", ("T", 2, "P|gas", 21e3, HELIUM3), "gas"),
        ("fluid=Helium4&T=1.8&Q=0", ("T", 1.8, "Q", 0, HELIUM4), "saturated superfluid"),
        ("fluid=Helium4&T=1.8&Q=100%25", ("T", 1.8, "Q", 1, HELIUM4), "saturated vapour"),
        ("fluid=Helium4&T=1K&P=50bar", ("T", 1, "P", 5e6, HELIUM4), "solid"),
        ("fluid=Helium4&T=20degC&P=200bar", ("T", 293.15, "P", 2e7, HELIUM4), "supercritical fluid"),
        ("x=10%25&T=50mK&P=1bar", ("T", 0.05, "P", 1e5, MIXTURE), "two liquids"),
        ("fluid=mixture&T=1K&P=1bar", ("T", 1, "P", 1e5, MIXTURE), "superfluid"),
        ("fluid=He3He4&T=10K&P=1bar", ("T", 10, "P", 1e5, "He3He4"), "gas"),
    ],
)
def test_an_address_names_a_state(calculator, inputs, state, phase):
    assert calculator.open(inputs).phases() == [phase]
    keys = [row.get_attribute("id").removeprefix("row-") for row in calculator.page.locator("tr[id]").all()[1:]]
    assert {"T", "P", "Dmass", "Hmass", "Smass"} <= set(keys)
    assert [calculator.values(key)[0] for key in keys] == pytest.approx(PropsSI(keys, *state), SHOWN)
    assert calculator.drawn("phase-diagram")[-1] == [pytest.approx([PropsSI(key, *state)]) for key in "TP"]


def test_each_value_has_its_uncertainty_in_its_own_unit(calculator):
    calculator.open("fluid=Helium4&T=1.8K&P=1bar&units=lab")
    density, enthalpy, entropy = (uncertainty(key, "T", 1.8, "P", 1e5, HELIUM4) for key in ("D", "H", "Smass_absolute"))
    assert calculator.text("#row-Dmass small") == f"± {100 * density.relative:g} %, {density.basis}"
    assert calculator.text("#row-Hmass small") == f"± {enthalpy.absolute / 1e3:.2g}, {enthalpy.basis}"
    assert calculator.text("#row-Smass_absolute small") == f"± {100 * entropy.relative:g} %, {entropy.basis}"
    assert [calculator.text(f"#row-{key} small") for key in ("T", "Smass")] == ["given", "see the next row"]


def test_a_value_with_no_natural_zero_has_an_absolute_uncertainty(calculator):
    calculator.open("fluid=Helium4&T=2K&Q=0&units=barg,degC&per=mol")
    for key, size in (("P", 1e5), ("Hmolar", 1), ("superfluid_temperature", 1)):
        stated = uncertainty(key, "T", 2, "Q", 0, HELIUM4)
        assert float(re.match(r"± (\S+),", calculator.text(f"#row-{key} small"))[1]) == pytest.approx(
            stated.absolute / size, 0.05
        )
    calculator.open("x=0.05&T=0.1K&P=1bar&units=barg")  # a difference of pressures has no gauge
    assert calculator.values("osmotic_pressure") == pytest.approx(
        [PropsSI("osmotic_pressure", "T", 0.1, "P", 1e5, "He3[0.05]&He4[0.95]")], SHOWN
    )


@pytest.mark.parametrize(
    ("inputs", "rows"),
    [
        ("fluid=Helium4&T=2K&Q=0", {"Hvapmass", "surface_tension", "superfluid_temperature"}),
        ("fluid=Helium4&T=1K&P=1Pa", set()),
        ("x=0.5&T=1.5K&Q=0.5", set()),
        ("T=1K&P=100bar", set()),
        ("T=0.1K&Dmolar=39000", {"Hmeltmass"}),
    ],
)
def test_a_lines_properties_are_shown_only_where_they_are_the_states(calculator, inputs, rows):
    keys = ("Hvapmass", "surface_tension", "superfluid_temperature", "Hmeltmass")
    calculator.open(inputs)
    assert {key for key in keys if calculator.values(key)} == rows


@pytest.mark.parametrize(
    ("inputs", "remark"),
    [
        ("fluid=Helium4&T=4.2K&P=1bar", "This is liquid, but only 9.8 mK from saturation"),
        ("fluid=Helium4&T=4.4K&P=1atm&phase=liquid", "metastable.* it is gas"),
        ("T=1K&P=1bar&phase=twophase", "changes nothing"),
        ("T=1K&P=1bar", "^$"),
    ],
)
def test_a_doubtful_answer_has_a_remark(calculator, inputs, remark):
    assert re.search(remark, calculator.open(inputs).text("#remarks")) and calculator.values("Dmass")


def test_a_mixture_and_its_table_come_back_from_the_address(calculator):
    calculator.open("fluid=mixture&from=1K&to=2K&points=2").field("x").fill("30 %")
    header, first, _ = calculator.open(calculator.inputs()).saved_rows()
    assert header[1:3] + header[-1:] == [
        "Bubble point: pressure [Pa]",
        "Dew point: pressure [Pa]",
        "Mole fraction of helium-3",
    ]
    expected = [*PropsSI("P", "T", 1, "Q", [0, 1], "He3[0.3]&He4[0.7]"), 0.3]
    assert [float(cell) for cell in first[1:3] + first[-1:]] == pytest.approx(expected, 1e-9)


def test_the_mixtures_lines_are_pythons(calculator):
    bubble, end, lambda_line, separation, dew, _ = (
        np.array(line) for line in calculator.open("x=0.1").drawn("phase-diagram")
    )
    for Q, (T, p) in enumerate([bubble, dew]):
        assert p == pytest.approx(PropsSI("P", "T", T, "Q", Q, MIXTURE), 1e-8, 0)
    assert end[1, end[0] < 1.5] == pytest.approx(1.1e6)
    T, p = lambda_line[:, np.isfinite(lambda_line[0])]
    assert len(T) > 20 and T == pytest.approx(PropsSI("lambda_temperature", "T", T, "P", p, MIXTURE))
    T, p = separation[:, np.isfinite(separation[0])]
    assert len(T) > 20 and PropsSI("x_dilute", "T", T * (1 - 1e-6), "P", p, MIXTURE) == pytest.approx(0.1, 1e-4)


@pytest.mark.parametrize(
    ("diagram", "keys", "unit"), [("ts", ("Smass", "T", "P"), 1e5), ("ph", ("Hmass", "P", "T"), 1)]
)
def test_each_label_of_a_cycle_diagram_is_true_where_it_stands(calculator, diagram, keys, unit):
    calculator.open(f"diagram={diagram}").drawn("cycle-diagram")
    labels = calculator.page.evaluate(LABELS_IN, "cycle-diagram")
    assert len(labels) >= 6
    for x, y, text in labels:
        assert PropsSI(keys[0], keys[1], y, keys[2], float(text.split()[0]) * unit, HELIUM3) == pytest.approx(x)


def test_a_click_serves_in_any_units_and_one_beside_every_state_changes_nothing(calculator):
    calculator.open("units=barg,mK,J/(g K)").click_at("cycle-diagram", 25, 1500)
    assert calculator.values("T") + calculator.values("Smass") == pytest.approx([1500, 25], 0.04)
    before = calculator.inputs()
    calculator.click_at("cycle-diagram", 0.5, 6000)
    assert calculator.inputs() == before and "No state" in calculator.text("#click-note")


def test_the_three_fluids_stand_side_by_side_and_one_may_be_refused(calculator):
    calculator.open("T=1K&P=1bar").page.get_by_label("All three side by side").check()
    densities = [PropsSI("D", "T", 1, "P", 1e5, fluid) for fluid in (HELIUM3, HELIUM4, MIXTURE)]
    assert calculator.values("Dmass") == pytest.approx(densities, SHOWN)
    calculator.field("value2").fill("30 bar")
    assert calculator.phases() == ["liquid", "solid", "no answer"] and len(calculator.values("Dmass")) == 2
    assert calculator.text("#refusals").startswith("Mixture: ")


def test_chosen_units_serve_everywhere_and_travel_in_the_address(calculator):
    page = calculator.open("T=1K&Q=0").page
    page.select_option("#unit-P", "Torr")
    page.select_option("#unit-T", "degC")
    calculator.field("per").select_option("mol")
    calculator.open(calculator.inputs())
    torr = PropsSI("P", "T", 1, "Q", 0, HELIUM3) * 760 / 101325
    assert calculator.values("P") + calculator.values("T") == pytest.approx([torr, -272.15], SHOWN)
    assert calculator.values("Hmolar") == pytest.approx([PropsSI("Hmolar", "T", 1, "Q", 0, HELIUM3)], SHOWN)
    assert calculator.drawn("phase-diagram")[-1] == [pytest.approx([1]), pytest.approx([torr])]
    T, p = calculator.drawn("phase-diagram")[0]
    assert p[-20:] == pytest.approx(PropsSI("P", "T", T[-20:], "Q", 0, HELIUM3) * 760 / 101325, 1e-4)
    assert "[Torr]" in calculator.text("#rows thead")


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("value1", "0.01 mK", "below the lowest temperature"),
        ("value1", "4,2 K", "has a comma"),
        ("value1", "", "Temperature needs a value"),
        ("value2", "3 mpa", "could mean mPa or MPa"),
        ("value2", "1 K", "has an unknown unit. Pressure takes Pa"),
        ("value2", "1e9", "above the highest"),
        ("x", "2", "between 0 and 1"),
    ],
)
def test_a_refusal_says_why_and_leaves_no_number(calculator, name, text, reason):
    calculator.open("x=0.5").field(name).fill(text)
    assert reason in calculator.text("#refusals") and calculator.text("#properties") == ""
    assert not calculator.settled().page.locator(".legend li:visible", has_text="this state").count()
    calculator.field(name).fill({"value1": "4", "value2": "1e5", "x": "0.5"}[name])
    assert calculator.text("#refusals") == "" and calculator.values("T") == [4]


def test_a_refusal_gives_its_figures_in_the_chosen_units(calculator):
    calculator.open("fluid=Helium3&T=1K&P=500bar&units=bar")
    melting = he3.AbstractState("HEOS", "Helium3").melting_line(he3.iP, he3.iT, 1)
    assert f"the melting pressure at 1 K is {melting / 1e5:.6g} bar" in calculator.text("#refusals")
    assert "FULL" not in calculator.text("#refusals")


def test_a_missing_property_says_why(calculator):
    calculator.open("fluid=Helium4&T=1.5K&P=1bar").page.click("#missing summary")
    assert re.search("Thermal conductivity.*counterflow", calculator.text("#missing")) and not calculator.values(
        "conductivity"
    )


@pytest.mark.parametrize(
    "inputs",
    [
        "fluid=Water",
        "T=4K",
        "T=4K&P=1bar&Q=0",
        "t=4&P=1",
        "T=4%&P=1",
        "units=furlong",
        "per=lb",
        "constructor=1",
        "compare=false",
        "fluid=Helium3&x=0.5",
    ],
)
def test_a_bad_address_shows_no_state_of_its_own_choosing(calculator, inputs):
    calculator.open().page.evaluate("(inputs) => { location.hash = inputs; }", inputs)
    calculator.page.wait_for_selector("#refusals p")
    assert calculator.text("#refusals").startswith("The address has") and calculator.text("#properties") == ""
    assert calculator.page.locator("#rows tr, canvas").count() == 0


@pytest.mark.parametrize("field", ["P=1&T", "x", "fluid", "from", "units", "plot"])
def test_a_users_text_stays_text(calculator, field):
    markup = '"><img id=injected src=x>'
    calculator.open(f"{field}={quote(markup)}")
    assert calculator.page.locator("#injected").count() == 0
    assert field == "plot" or markup in calculator.text("form")


def test_a_saturation_table_is_shown_plotted_saved_and_copied(calculator):
    calculator.open("from=1K&to=3.5K&points=6&plot=Dmass&units=mbar")
    header, *rows = calculator.saved_rows()
    assert header[:4] == ["Temperature [K]", "Pressure [mbar]", "Liquid: density [kg/m3]", "Vapour: density [kg/m3]"]
    T = [1, 1.5, 2, 2.5, 3]
    p, liquid, vapour = (PropsSI(key, "T", T, "Q", Q, HELIUM3) for key, Q in (("P", 0), ("D", 0), ("D", 1)))
    for column, expected in enumerate([T, p / 100, liquid, vapour]):
        assert [float(row[column]) for row in rows[:5]] == pytest.approx(expected, 1e-9)
    assert rows[5][:4] == ["3.5", "", "", ""] and "above the critical point" in rows[5][-1]
    assert calculator.drawn("table-plot")[2][1][:5] == pytest.approx(vapour)
    assert float(calculator.text("#rows tbody tr td:nth-child(3)")) == pytest.approx(liquid[0], SHOWN)
    calculator.page.click("#copy")
    calculator.page.wait_for_selector("#copied:not(:empty)")
    copied = calculator.page.evaluate("() => navigator.clipboard.readText()")
    assert [line.split("\t") for line in copied.splitlines()] == [header, *rows]


def test_isobars_and_isotherms_name_each_rows_phase(calculator):
    rows = calculator.open("table=isobar&at=31bar&from=10mK&to=1K&points=5&log=1").saved_rows()[1:]
    assert [row[-1] for row in rows] == ["liquid", "liquid", "liquid", "solid (bcc)", "liquid"]
    T = [10 ** (power / 2) for power in range(-4, 1)]
    assert [float(row[2]) for row in rows] == pytest.approx(PropsSI("D", "T", T, "P", 31e5, HELIUM3), 1e-9)
    calculator.field("table").select_option("isotherm")
    first = calculator.settled().saved_rows()[1]
    assert [float(cell) for cell in first[:3]] == pytest.approx([4, 5e4, PropsSI("D", "T", 4, "P", 5e4, HELIUM3)])
    calculator.field("points").fill("1e6")
    assert "from 2 to 1000" in calculator.settled().text("#table-refusal") and not calculator.page.is_visible("#rows")


@pytest.mark.parametrize(("inputs", "fluid"), [("", HELIUM3), ("fluid=Helium4", HELIUM4), ("x=0.1", MIXTURE)])
def test_a_click_on_each_diagram_sets_the_state(calculator, inputs, fluid):
    calculator.open(inputs).click_at("phase-diagram", 1.2, 3e5)
    assert calculator.values("T") + calculator.values("P") == pytest.approx([1.2, 3e5], 0.06)
    entropy, enthalpy = PropsSI(["S", "H"], "T", 7, "P", 2e5, fluid)
    calculator.click_at("cycle-diagram", entropy, 7)
    assert calculator.values("T") + calculator.values("Smass") == pytest.approx([7, entropy], 0.02)
    assert calculator.drawn("cycle-diagram")[-1] == [pytest.approx(calculator.values(k), SHOWN) for k in ("Smass", "T")]
    calculator.field("diagram").select_option("ph")
    calculator.click_at("cycle-diagram", enthalpy, 1e4)
    assert calculator.values("P") + calculator.values("Hmass") == pytest.approx([1e4, enthalpy], 0.04)


def test_it_works_by_keyboard_alone(calculator):
    keyboard = calculator.open().page.keyboard
    for key in ("Tab", "ArrowRight", "Tab", "Tab", "Tab", *"2K", "Enter", "Tab", "ArrowDown", "Tab", "0"):
        keyboard.press(key)
    assert calculator.inputs() == "fluid=Helium4&T=2K&Q=0"
    calculator.page.focus("#unit-T")
    for _ in range(2):  # the list must keep the focus
        keyboard.press("ArrowDown")
    assert calculator.values("T") == [2e6]


@pytest.mark.parametrize("inputs", ["fluid=Helium4&T=1.5K&P=1bar", "T=0.1K&P=1bar&compare=1&table=isobar"])
def test_it_fits_a_phones_width(calculator, inputs):
    calculator.page.set_viewport_size({"width": 360, "height": 700})
    calculator.open(inputs).drawn("table-plot")
    for selector in ("html", ".scrolling:has(#properties)"):
        assert calculator.page.eval_on_selector(selector, "(box) => box.scrollWidth - box.clientWidth") == 0
