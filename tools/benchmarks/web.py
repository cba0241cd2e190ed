"""The calculator and the JavaScript module in Chromium, against CoolProp in Python."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from CoolProp.CoolProp import PropsSI

import he3_backend
from tools import chromium
from tools.benchmarks.figures import COOLPROP, Figure
from tools.benchmarks.start import first_result_job
from tools.benchmarks.states import States, inputs
from tools.benchmarks.timing import Job, best_times

# The second frame that has a value begins when the first has been painted.
_NOTE_FIRST_RESULT = """window.firstResult = new Promise(function look(done) {
    const hasValue = document.querySelector("#row-Dmass .value");
    requestAnimationFrame(() => (hasValue ? done(performance.now() / 1000) : look(done)));
});"""
_TIME_CALLS = """async ([source, states]) => {
    const { PropsSI } = await import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
    const passes = Array.from({ length: 30 }, () => {
        const start = performance.now();
        for (const [p, T] of states) PropsSI("Hmass", "P", p, "T", T, "Helium3");
        return (performance.now() - start) / 1000 / states.length;
    });
    return Math.min(...passes);
}"""


def _first_result(browser: Any, file: Path) -> float:
    """Each context starts with no cache."""
    with browser.new_context() as context:
        context.add_init_script(_NOTE_FIRST_RESULT)
        page = context.new_page()
        page.goto(file.as_uri())
        return float(page.evaluate("firstResult"))


def web_figures(helium3: States, helium4: States) -> Iterator[Figure]:
    ours, theirs = (np.transpose(inputs(states, "P", "T")).tolist() for states in (helium3, helium4))
    with tempfile.TemporaryDirectory() as folder, chromium.launched() as browser:
        file = he3_backend.export("web", folder)
        opening = median(_first_result(browser, file) for _ in range(7))
        call = browser.new_page().evaluate(_TIME_CALLS, [file.with_suffix(".mjs").read_text("utf-8"), ours])
    (coolprops_call,) = best_times(
        Job(lambda: [PropsSI("H", "P", p, "T", T, "Helium") for p, T in theirs], len(theirs))
    )
    (start,) = best_times(first_result_job("CoolProp.CoolProp", "Helium"), repeats=3)
    one_second = round(1 / start, 2)  # as a ratio to that
    yield Figure("From JavaScript: `PropsSI`, PT", call, {COOLPROP: coolprops_call}, 1.0)
    yield Figure("Opening the calculator, to its first result", opening, {COOLPROP: start}, one_second)
