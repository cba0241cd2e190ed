"""Packs a pure fluid's first guesses into a GUESSES record."""

from typing import Any

import numpy as np

from he3_backend._definitions import Definition
from he3_backend._kernel.records.guesses import GUESS_TREES


def pack_guesses(record: Any, definition: Definition) -> None:
    forks, boxes = np.array(definition["forks"]), np.array(definition["boxes"])
    record.patch_count = len(boxes)
    for field in ("origins", "roots"):
        record[field] = [definition[field][tree] for tree in GUESS_TREES]
    record.fork_axis[: len(forks)], record.fork_at[: len(forks)] = forks[:, 0], forks[:, 1]
    record.fork_links[: len(forks)] = forks[:, 2:]
    record.boxes[: len(boxes)] = np.hstack([boxes[:, :2], 1 / boxes[:, 2:]])
    record.series[: len(boxes)].reshape(len(boxes), -1)[:] = definition["series"]
    record.series[: len(boxes)] *= definition["unit"]
