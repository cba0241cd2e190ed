"""Measure speed and memory, and rewrite the figures in docs/reference/speed.md."""

import argparse
import os
import platform
import subprocess
import sys
import tracemalloc
from collections.abc import Iterator
from functools import partial
from typing import Any

import CoolProp
import llvmlite
import numpy as np

import he3_backend
from tools.benchmarks.cycle import tespy_row
from tools.benchmarks.from_c import library_rows
from tools.benchmarks.start import start_rows
from tools.benchmarks.states import States, corresponding_states, inputs
from tools.benchmarks.sweep import sweep_rows
from tools.benchmarks.tables import table_rows
from tools.benchmarks.timing import Job, Row, best_times, row
from tools.benchmarks.updates import against_coolprop, against_ourselves
from tools.validation.pages import markdown_table, replace_section


def _scalar_job(props: Any, states: States, names: tuple[str, str, str, str], count: int) -> Job:
    output, first, second, fluid = names
    cases = np.transpose(inputs(states, first, second))[:count].tolist()

    def run() -> None:
        for a, b in cases:
            props(output, first, a, second, b, fluid)

    return Job(run, len(cases))


def _props_rows(helium3: States, helium4: States) -> Iterator[Row]:
    sides = ((he3_backend.PropsSI, helium3, "Helium3"), (CoolProp.CoolProp.PropsSI, helium4, "Helium"))

    times = best_times(*(_scalar_job(props, states, ("Dmass", "P", "T", fluid), 500) for props, states, fluid in sides))
    yield row("Scalar `PropsSI`, PT", times[0], times[1], 0.1)
    for output, first, second in (("Dmass", "P", "T"), ("T", "Hmass", "P")):
        jobs = [
            _scalar_job(props, helium4, (output, first, second, fluid), 100)
            for props, fluid in ((he3_backend.PropsSI, "Helium4"), (CoolProp.CoolProp.PropsSI, "Helium"))
        ]
        times = best_times(*jobs, repeats=20)
        yield row(f"Scalar `PropsSI` on `Helium4`, {first[0]}{second[0]}", times[0], times[1], None)
    for output, first, second, target in (("Hmass", "P", "T", 0.5), ("T", "Hmass", "P", 0.1)):
        jobs = []
        for props, states, fluid in sides:
            a, b = (np.resize(values, 100_000) for values in inputs(states, first, second))
            jobs.append(Job(partial(props, output, first, a, second, b, fluid), len(a)))
        times = best_times(*jobs, repeats=3)
        yield row(f"`PropsSI` on 100,000 states, {first[0]}{second[0]}, per state", times[0], times[1], target)

    starts = ("he3_backend", "Helium3"), ("CoolProp.CoolProp", "Helium")
    times = best_times(*(Job(partial(_first_result, *start)) for start in starts), repeats=5)
    yield row("New process to first result", times[0], times[1], 0.4, "s")


def _first_result(module: str, fluid: str) -> None:
    code = f"from {module} import PropsSI; PropsSI('D', 'T', 4, 'P', 1e5, {fluid!r})"
    subprocess.run([sys.executable, "-c", code], check=True)


def _large_arrays(helium3: States) -> Iterator[Row]:
    for count in (10**6, 10**7):
        p, T = (np.resize(values, count) for values in inputs(helium3, "P", "T"))
        job, times = partial(he3_backend.PropsSI, "Hmass", "P", p, "T", T, "Helium3"), []
        for threads in (1, None):
            he3_backend.set_threads(threads)
            times.append(best_times(Job(job), repeats=1)[0])
        tracemalloc.start()
        job()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        yield f"{count:,}", *(f"{1e6 * seconds / count:.2f} µs" for seconds in times), f"{peak / count:.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.benchmarks", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="print the ratios alone and leave the docs as they are")
    quick = parser.parse_args().quick
    he3_backend.set_threads(1)
    helium3, helium4 = (corresponding_states(fluid, 2000) for fluid in ("Helium3", "Helium"))
    lines = [
        f"{platform.machine()}, {os.cpu_count()} cores; Python {platform.python_version()}, "
        f"CoolProp {CoolProp.__version__}, llvmlite {llvmlite.__version__}.",
        "",
        *markdown_table(
            ("Update, then outputs", "Ours", "CoolProp, helium-4", "Ratio", "Target"),
            [*against_coolprop(helium3, helium4), *_props_rows(helium3, helium4), tespy_row()],
        ),
        "",
        *markdown_table(("Call", "Time", "Helium-3 PT update", "Ratio", "Target"), against_ourselves(helium3)),
    ]
    if not quick:
        sweep = markdown_table(("Calls", "Median", "Target", "Cases that meet it", "The slowest"), sweep_rows(helium4))
        replace_section("reference/speed.md", "sweep", sweep)
        header = ("Update, then output", "Ours", "`SVDSBTL&HEOS`, helium-4", "Ratio", "Target")
        replace_section("reference/speed.md", "tables", markdown_table(header, table_rows(helium3, helium4)))
        lines += [
            "",
            *markdown_table(("States, PT", "One thread", "All cores", "Peak bytes per state"), _large_arrays(helium3)),
        ]
        lines += [
            "",
            *markdown_table(("The C library", "From C", "From Python", "Ratio", "Target"), library_rows(helium3)),
        ]
        lines += ["", *markdown_table(("In a new process", "Time", "Target"), start_rows())]
        replace_section("reference/speed.md", "figures", lines)
    print("\n".join(lines))


if __name__ == "__main__":
    main()
