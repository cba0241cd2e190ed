"""The figures that docs/reference/speed.md gives to users: one time for each call, and no targets."""

from collections.abc import Iterable
from statistics import median

from tools.benchmarks.figures import COOLPROP, TABLES, Figure, duration, rounded
from tools.benchmarks.sweep_results import Sweep
from tools.validation.pages import markdown_table

_HELIUM3 = (
    "PT, h",
    "PT, density, h, cp, cv, sound speed, viscosity, conductivity, Prandtl",
    "HP, T",
    "PS, h",
    "DT, p",
    "QT, h",
    "Scalar `PropsSI`, PT",
    "`PropsSI` on 100,000 states, PT, per state",
    "`fast_evaluate`, PT, per state",
    "From C: PT, h",
    "From JavaScript: `PropsSI`, PT",
    "A TESPy loop: time in property calls",
    "New process to first result",
    "Opening the calculator, to its first result",
)
_OTHERS = (
    "`Helium4`: PT, h",
    "`Helium4`: HP, T",
    "Mixture: PT in one phase, h",
    "Mixture: PT in two liquids, 0.01-0.75 K, h",
    "Mixture: HP, T",
    "Mixture: QT, h of the saturated liquid",
)


def _ratio(figure: Figure, reference: str) -> str:
    return rounded(figure.ratio(reference)) if reference in figure.references else ""


def sections(figures: Iterable[Figure], sweep: Sweep) -> dict[str, list[str]]:
    """The lines of each table, by the name of its place in the page."""
    by_title = {figure.title: figure for figure in figures}

    def row(title: str) -> list[str]:
        return [title, duration(by_title[title].seconds), _ratio(by_title[title], COOLPROP)]

    def against_tables(title: str) -> str:
        return _ratio(by_title.get(f"{title}, in one phase", by_title[title]), TABLES)

    def in_both_units(seconds: float) -> list[str]:
        return [duration(seconds), rounded(seconds / sweep.unit)]

    header = ("Call", "Time", "Ratio to `HEOS`")
    groups = [
        [group.title, *in_both_units(median(case.seconds for case in cases)), *in_both_units(cases[0].seconds)]
        for group, cases in sweep.by_group().items()
    ]
    return {
        "helium3": markdown_table(
            (*header, "Ratio to `SVDSBTL&HEOS`"), ([*row(title), against_tables(title)] for title in _HELIUM3)
        ),
        "others": markdown_table(header, map(row, _OTHERS)),
        "sweep": markdown_table(("Calls", "Median time", "Its ratio", "Longest time", "Its ratio"), groups),
    }
