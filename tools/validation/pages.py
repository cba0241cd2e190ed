"""Writes tables and pictures into `docs/`. As a command it rewrites the lists of models, keys and uncertainties."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from he3_backend import uncertainty
from he3_backend._interface.model_list import model_rows
from he3_backend._kernel.outputs.table import OF_A_FLUID, OF_A_STATE, ONE_PHASE, Output
from tools.validation.uncertainty_tables import uncertainty_tables

DOCS = Path(__file__).parents[2] / "docs"
_BASES = {"measured": "Measurement", "theory": "Theory", "estimate": "An estimate", "recalled": "Recalled figures"}
# Each has a state in the region that its title names.
_HEADLINES = (
    ("Liquid helium-3 to 2.5 K and 35 bar: density", "D", "T", 2.4, "P", 1e6, "Helium3"),
    ("Liquid helium-3 from 50 mK to 2.5 K, to 35 bar: heat capacity", "C", "T", 2.4, "P", 1e6, "Helium3"),
    ("Liquid helium-3 to 0.3 K and 1.2 bar: viscosity", "V", "T", 0.1, "P", 1e4, "Helium3"),
    ("Helium-3 from 2 to 3.2 K: vapour pressure", "P", "T", 3.0, "Q", 0, "Helium3"),
    ("Dense helium-3 gas from 4.3 to 6.5 K, to 20 mol/L: density", "D", "T", 5.0, "P", 4e5, "Helium3"),
    ("Helium-3 from 6.5 K, to 20 MPa: density", "D", "T", 10.0, "P", 2e6, "Helium3"),
    ("Helium-3 to 200 MPa: density", "D", "T", 75.0, "P", 2e8, "Helium3"),
    ("Boiling helium-4 from 0.15 to 2.15 K: the liquid's heat capacity", "C", "T", 1.8, "Q", 0, "Helium4"),
    ("The mixture from 0.1 to 1.5 K: boiling pressure", "P", "T", 0.7, "Q", 0, "He3[0.05]&He4[0.95]"),
    ("Solid helium-3 from 20 mK, to 10 MPa: density", "D", "T", 0.3, "P", 5e6, "FULL::Helium3"),
    ("Superfluid helium-3 from half its Tc and 5 bar: heat capacity", "C", "T", 1.5e-3, "P", 2e6, "FULL::Helium3"),
)


def replace_section(page: str, name: str, lines: Sequence[str]) -> None:
    """Rewrite what lies between `<!-- name -->` and `<!-- /name -->`."""
    path, opening, closing = DOCS / page, f"<!-- {name} -->\n", f"<!-- /{name} -->"
    before, rest = path.read_text(encoding="utf-8").split(opening)
    path.write_text(before + opening + "\n".join(lines) + "\n" + rest[rest.index(closing) :], encoding="utf-8")


def python_blocks(page: str) -> list[str]:
    return re.findall(r"```python\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> list[str]:
    return [f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows)]


def model_table() -> list[str]:
    columns = ("model", "range", "inputs", "outputs", "accuracy")
    rows = ([f"`{row['fluid']}`", *(row[column] for column in columns)] for row in model_rows())
    return markdown_table(["Name", *(column.capitalize() for column in columns)], rows)


def save_figure(figure: Any, name: str) -> None:
    (DOCS / "images").mkdir(exist_ok=True)
    figure.savefig(DOCS / "images" / f"{name}.png", dpi=85)


def _key_rows(outputs: Sequence[Output]) -> Iterator[list[str]]:
    """Neighbours that share a meaning, such as a key per kilogram and its twin per mole, share a row."""
    for meaning, group in groupby(outputs, lambda output: output.meaning):
        rows = list(group)
        names = (f"`{row.key}`" + "".join(f" (`{alias}`)" for alias in row.aliases.split()[:1]) for row in rows)
        units = ", ".join(dict.fromkeys(row.unit for row in rows))
        yield [", ".join(names), meaning, units, ", ".join(f"`{row.own}`" for row in rows if row.own)]


def key_tables() -> dict[str, list[str]]:
    """For each section of docs/reference/keys.md."""
    groups = {
        "any_state": [output for output in OF_A_STATE if output.needs < ONE_PHASE],
        "one_phase": [output for output in OF_A_STATE if output.needs >= ONE_PHASE],
        "constants": list(OF_A_FLUID),
    }
    header = ("Key (alias)", "Meaning", "Unit", "Constant, if CoolProp has none")
    return {name: markdown_table(header, _key_rows(outputs)) for name, outputs in groups.items()}


def headline_table() -> list[str]:
    """For the README."""

    def row(title: str, key: str, *state: Any) -> list[str]:
        stated = uncertainty(key, *state)
        return [title, f"{100 * stated.relative:g} %", _BASES[stated.basis]]

    return markdown_table(("Property", "Uncertainty", "It rests on"), (row(*headline) for headline in _HEADLINES))


def write_listings() -> None:
    for name, tables in uncertainty_tables().items():
        lines = [
            line
            for title, (header, rows) in tables.items()
            for line in (f"### {title}", "", *markdown_table(header, rows), "")
        ]
        replace_section("models/uncertainty.md", name, lines[:-1])
    replace_section("reference/fluids.md", "models", model_table())
    replace_section("../README.md", "accuracy", headline_table())
    for name, lines in key_tables().items():
        replace_section("reference/keys.md", name, lines)


if __name__ == "__main__":
    write_listings()
