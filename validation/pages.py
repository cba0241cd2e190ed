"""Writing measured tables and pictures into `docs/`."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from he3_backend._model_list import model_rows

DOCS = Path(__file__).parents[1] / "docs"


def replace_section(page: str, name: str, lines: Sequence[str]) -> None:
    """Rewrite what lies between `<!-- name -->` and `<!-- /name -->`."""
    path, opening, closing = DOCS / page, f"<!-- {name} -->\n", f"<!-- /{name} -->"
    before, rest = path.read_text(encoding="utf-8").split(opening)
    path.write_text(before + opening + "\n".join(lines) + "\n" + rest[rest.index(closing) :], encoding="utf-8")


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> list[str]:
    return [f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows)]


def model_table() -> list[str]:
    columns = ("model", "range", "inputs", "outputs", "accuracy")
    rows = ([f"`{row['fluid']}`", *(row[column] for column in columns)] for row in model_rows())
    return markdown_table(["Name", *(column.capitalize() for column in columns)], rows)


def save_figure(figure: Any, name: str) -> None:
    (DOCS / "images").mkdir(exist_ok=True)
    figure.savefig(DOCS / "images" / f"{name}.png", dpi=85)
