"""Packs one fluid's stated uncertainties."""

import math
from functools import cache

import numpy as np

from he3_backend._definitions import Definition, read_definition
from he3_backend._kernel.records.model import Records
from he3_backend._kernel.records.uncertainty import BASES, COORDINATES, FIGURES, QUANTITIES


def _bounds(row: Definition) -> list[tuple[float, float]]:
    """0 and null are no limit: a metastable liquid may have a negative pressure."""
    bounds = dict.fromkeys(COORDINATES, (0, None)) | row["where"]
    return [(low or -math.inf, high or math.inf) for low, high in bounds.values()]


@cache
def pack_uncertainties(fluid: str) -> Records:
    """The kernel takes the first figure that holds a state, so exceptions go first. On an edge the narrower wins."""
    listed = []
    for rows in read_definition("uncertainty")[fluid].values():
        depths: dict[str, int] = {}
        for row in rows:
            depth = depths[row["name"]] = max((depths[name] + 1 for name in row.get("except", ())), default=0)
            listed += [
                (depth, percent / 100, QUANTITIES.index(quantity), BASES.index(basis), _bounds(row))
                for quantity, (percent, basis) in row["percent"].items()
            ]
    record = np.zeros(1, FIGURES)
    record["count"] = count = len(listed)
    _, *columns = zip(*sorted(listed), strict=True)
    for name, column in zip(("fraction", "quantity", "basis", "bounds"), columns, strict=True):
        record[name][0, :count] = column
    return record
