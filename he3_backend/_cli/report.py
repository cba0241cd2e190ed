"""Tells the user of the work: remarks, progress, and the table that a command line asks for."""

import itertools
import sys
from argparse import Namespace
from collections.abc import Iterable
from typing import TypeVar

import numpy as np

from he3_backend._cli.column import Column, reason_column
from he3_backend._cli.writers import Output, write_table
from he3_backend._vocabulary.shown_units import ShownUnits, without_noise

Step = TypeVar("Step")
_QUIET_SECONDS = 1.0


def note(message: object) -> None:
    """Print one line on standard error."""
    print("he3:", " ".join(str(message).split()), file=sys.stderr)


def with_progress(steps: Iterable[Step], count: int | None = None) -> Iterable[Step]:
    """Show progress through the steps on a terminal, once they have taken a second."""
    if not sys.stderr.isatty():
        return steps
    from tqdm import tqdm

    return tqdm(steps, "he3", count, leave=False, bar_format="{l_bar}{bar}| {remaining}", delay=_QUIET_SECONDS)


def shown_column(column: Column, units: ShownUnits) -> Column:
    """Convert a column to the chosen unit so that a typed 300 mK comes back as 300, and not 299.99999999999994."""
    if (converted := column.in_units(units)) is column:
        return column
    return converted._replace(values=np.array(list(map(without_noise, converted.values.tolist()))))


def print_table(blocks: Iterable[tuple[list[Column], list[Column], list[Column]]], arguments: Namespace) -> None:
    """Print blocks of inputs, results and labels, with the reasons for gaps. A table with no result is an error."""
    output, blocks, held = Output(getattr(arguments, "output", None), arguments.style), iter(blocks), []
    for given, found, labels in blocks:
        held.append((given, found, labels))
        if any(cell is not None for column in found for cell in column.cells()):
            break
    else:
        if reason := reason_column(held[0][0] + held[0][1], None).values[0]:
            raise ValueError(reason.splitlines()[0])

    def joined(given: list[Column], found: list[Column], labels: list[Column]) -> list[Column]:
        columns = [shown_column(column, arguments.units) for column in given + found]
        return [*columns, reason_column(columns, " " if output.path or output.style == "csv" else "\n"), *labels]

    write_table(itertools.starmap(joined, itertools.chain(held, blocks)), output)
