"""Rows as an aligned table of text."""

from collections.abc import Mapping, Sequence
from typing import Any

_MOST_NOTES = 12


def _text(value: Any) -> str:
    return "" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)


def format_table(columns: Sequence[str], rows: Sequence[Mapping[str, Any]]) -> str:
    """The lines of a `reason` column become numbered notes below, each given once."""
    notes: dict[str, int] = {}

    def mark(note: str) -> str:
        if note not in notes and len(notes) >= _MOST_NOTES:
            note = "No answer either; the reason column of the CSV, JSON or DataFrame says why."
        return f"[{notes.setdefault(note, len(notes) + 1)}]"

    shown = [column for column in columns if column != "reason"]
    lines, marks = [shown], [""]
    for row in rows:
        lines.append([_text(row[column]) for column in shown])
        marks.append("".join(dict.fromkeys(mark(note) for note in row.get("reason", "").splitlines())))
    widths = [max(len(line[i]) for line in lines) for i in range(len(shown))]
    numeric = [any(isinstance(row[column], float) for row in rows) for column in shown]
    text = [
        "  ".join(
            [
                *(
                    cell.rjust(w) if right else cell.ljust(w)
                    for cell, w, right in zip(line, widths, numeric, strict=True)
                ),
                tail,
            ]
        ).rstrip()
        for line, tail in zip(lines, marks, strict=True)
    ]
    return "\n".join([*text, *([""] if notes else []), *(f"[{number}] {note}" for note, number in notes.items())])
