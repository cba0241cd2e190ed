"""What a new process waits for: its first result, the README's example, and the first use of another fluid."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial

from he3_backend._interface.model_list import model_rows
from tools.benchmarks.figures import COOLPROP, Figure
from tools.benchmarks.timing import Job, best_times
from tools.validation.pages import python_blocks

_FIRST_USE = """
import time, warnings
from he3_backend import PropsSI
warnings.simplefilter("ignore")
PropsSI("D", "T", 4, "P", 1e5, {before!r})
start = time.perf_counter()
PropsSI("D", "T", {T}, "P", 1e6, {fluid!r})
print(time.perf_counter() - start)
"""


def _run(code: str) -> str:
    return subprocess.run([sys.executable, "-c", code], check=True, capture_output=True, text=True).stdout


def _first_use(fluid: str) -> float:
    before = "HUANG::Helium3" if fluid == "Helium3" else "Helium3"
    code = _FIRST_USE.format(before=before, fluid=fluid, T=2 if fluid == "Helium4" else 12)
    return min(float(_run(code)) for _ in range(3))


def first_result_job(module: str, fluid: str) -> Job:
    return Job(partial(_run, f"from {module} import PropsSI; PropsSI('D', 'T', 4, 'P', 1e5, {fluid!r})"))


def first_result_figure() -> Figure:
    jobs = first_result_job("he3_backend", "Helium3"), first_result_job("CoolProp.CoolProp", "Helium")
    ours, theirs = best_times(*jobs, repeats=5)
    return Figure("New process to first result", ours, {COOLPROP: theirs}, 0.4)


def start_figures() -> Iterator[Figure]:
    (seconds,) = best_times(Job(partial(_run, python_blocks("../README.md")[0])), repeats=7)
    yield Figure("New process to the end of the README's example", seconds, {}, 0.5)
    fluids = (row["fluid"].replace("[x]", "[0.3]").replace("[y]", "[0.7]") for row in model_rows())
    seconds, slowest = max((_first_use(fluid), fluid) for fluid in fluids)
    yield Figure(f"The first use of another fluid; the slowest is `{slowest}`", seconds, {}, 0.05)
