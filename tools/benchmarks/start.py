"""What a new process waits for: the README's example, and the first use of each fluid after that of another."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial

from he3_backend._interface.model_list import model_rows
from tools.benchmarks.timing import Job, Row, best_times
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


def start_rows() -> Iterator[Row]:
    example = python_blocks("../README.md")[0]
    yield (
        "To the end of the README's example",
        f"{best_times(Job(partial(_run, example)), repeats=7)[0]:.2f} s",
        "0.5 s",
    )
    fluids = (row["fluid"].replace("[x]", "[0.3]").replace("[y]", "[0.7]") for row in model_rows())
    seconds, slowest = max((_first_use(fluid), fluid) for fluid in fluids)
    yield f"The first use of another fluid; the slowest is `{slowest}`", f"{1e3 * seconds:.0f} ms", "50 ms"
