"""Columns as an aligned table of text."""

from collections.abc import Mapping, Sequence

_MOST_NOTES = 12


def _aligned(title: str, cells: Sequence[object]) -> list[str]:
    texts = [f"{cell:.6g}" if isinstance(cell, float) else "" if cell is None else str(cell) for cell in cells]
    width = max(map(len, [title, *texts]))
    justify = str.rjust if any(isinstance(cell, float) for cell in cells) else str.ljust
    return [justify(text, width) for text in [title, *texts]]


def format_table(columns: Mapping[str, Sequence[object]]) -> str:
    """Align the columns under their titles. The lines of a `reason` column become numbered notes, each given once."""
    notes: dict[str, int] = {}

    def mark(note: str) -> str:
        if note not in notes and len(notes) >= _MOST_NOTES:
            note = "No answer either; the reason column of the CSV, JSON or DataFrame says why."
        return f"[{notes.setdefault(note, len(notes) + 1)}]"

    shown = [_aligned(title, cells) for title, cells in columns.items() if title != "reason"]
    if "reason" in columns:
        shown.append(["", *("".join(dict.fromkeys(map(mark, str(why).splitlines()))) for why in columns["reason"])])
    lines = ["  ".join(cells).rstrip() for cells in zip(*shown, strict=True)]
    return "\n".join([*lines, *([""] if notes else []), *(f"[{number}] {note}" for note, number in notes.items())])
