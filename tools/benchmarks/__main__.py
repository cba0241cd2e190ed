"""Measure speed and memory, print each figure with its target, and rewrite the tables in docs/reference/speed.md."""

import argparse
import os
import platform
from collections.abc import Iterator
from pathlib import Path

import CoolProp
import llvmlite

import he3_backend
from tools.benchmarks import page, report, sweep_results
from tools.benchmarks.cycle import tespy_figure
from tools.benchmarks.figures import Figure
from tools.benchmarks.from_c import library_figures
from tools.benchmarks.props import large_array_figure, props_figures
from tools.benchmarks.start import first_result_figure, start_figures
from tools.benchmarks.states import States, corresponding_states
from tools.benchmarks.sweep import run_sweep
from tools.benchmarks.tables import table_figures
from tools.benchmarks.updates import against_coolprop, against_ourselves
from tools.benchmarks.web import web_figures
from tools.validation.pages import replace_section


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m tools.benchmarks", description=__doc__)
    part = parser.add_mutually_exclusive_group()
    part.add_argument("--quick", action="store_true", help="print the main ratios alone and leave the docs as they are")
    part.add_argument("--sweep", action="store_true", help="run the sweep alone and leave the docs as they are")
    parser.add_argument("--rounds", type=int, default=5, help="of the sweep; each case counts its best (default: 5)")
    parser.add_argument("--save", type=Path, metavar="FILE", help="write the time of each case of the sweep")
    parser.add_argument(
        "--compare", type=Path, metavar="FILE", help="list the cases over 10 %% slower than those saved"
    )
    options = parser.parse_args()
    if options.quick and (options.save or options.compare):
        parser.error("--save and --compare need the sweep, which --quick leaves out")
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    return options


def _figures(helium3: States, helium4: States, quick: bool) -> Iterator[Figure]:
    yield from against_coolprop(helium3, helium4)
    yield from props_figures(helium3, helium4)
    yield first_result_figure()
    yield tespy_figure()
    yield from against_ourselves(helium3, helium4)
    if not quick:
        yield from table_figures(helium3, helium4)
        yield from (large_array_figure(helium3, count) for count in (10**6, 10**7))
        yield from library_figures(helium3)
        yield from web_figures(helium3, helium4)
        yield from start_figures()


def main() -> None:
    options = _options()
    earlier = sweep_results.load(options.compare) if options.compare else None
    he3_backend.set_threads(1)
    helium3, helium4 = (corresponding_states(fluid, 2000) for fluid in ("Helium3", "Helium"))
    machine = (
        f"The machine is {platform.machine()} with {os.cpu_count()} cores, and has Python {platform.python_version()}, "
        f"CoolProp {CoolProp.__version__} and llvmlite {llvmlite.__version__}."
    )
    print(machine)
    figures = []
    for figure in () if options.sweep else _figures(helium3, helium4, options.quick):
        print(report.figure_line(figure), flush=True)
        figures.append(figure)
    if options.quick:
        return
    sweep = run_sweep(helium4, options.rounds)
    print("", *report.sweep_lines(sweep), sep="\n")
    if earlier:
        print("", *report.comparison_lines(sweep, earlier), sep="\n")
    if options.save:
        sweep_results.save(sweep, options.save)
    if not options.sweep:
        for name, lines in {**page.sections(figures, sweep), "machine": [machine]}.items():
            replace_section("reference/speed.md", name, lines)


if __name__ == "__main__":
    main()
