"""Prints rows as a table, CSV or JSON, and progress while they are computed."""

import csv
import json
import sys
import time
from collections.abc import Iterator, Sequence
from typing import Any

from he3_backend._interface.text_table import format_table

Rows = list[dict[str, Any]]

_QUIET_SECONDS = 1.0


def with_progress(steps: range) -> Iterator[int]:
    """Counts on a terminal once the work has taken a second."""
    last_shown, shown = time.monotonic(), False
    for i, step in enumerate(steps):
        if time.monotonic() - last_shown > (0.2 if shown else _QUIET_SECONDS) and sys.stderr.isatty():
            print(f"\rhe3: {100 * i // len(steps)} %", end="", file=sys.stderr, flush=True)
            last_shown, shown = time.monotonic(), True
        yield step
    if shown:
        print("\r" + " " * 12 + "\r", end="", file=sys.stderr, flush=True)


def print_rows(rows: Sequence[dict[str, Any]], style: str) -> None:
    columns = list(rows[0])
    if style == "json":
        print(json.dumps(list(rows), indent=1, allow_nan=False))
    elif style == "csv":
        writer = csv.DictWriter(sys.stdout, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows(
            {**row, "reason": row["reason"].replace("\n", " ")} if row.get("reason") else row for row in rows
        )
    else:
        print(format_table(columns, rows))
