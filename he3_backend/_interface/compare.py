"""Helium-3, the mixture and helium-4 side by side."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from he3_backend._backends.own.helium4_backend import Helium4Backend
from he3_backend._backends.protocol import Cell
from he3_backend._backends.registry import select_prefixed
from he3_backend._backends.yardstick import yardstick_cells, yardstick_values
from he3_backend._errors import InputError, is_of_one_state
from he3_backend._interface.numbers import Floats, broadcast
from he3_backend._interface.props import PropsSI
from he3_backend._interface.text_table import format_table
from he3_backend._vocabulary.keys import key_name, output_name
from he3_backend._vocabulary.names import HELIUM3, HELIUM4, MEASURED_MIXTURE
from he3_backend._vocabulary.numeric import Numbers

if TYPE_CHECKING:
    import pandas

FLUIDS = (HELIUM3, MEASURED_MIXTURE, HELIUM4)
HELIUM4_MODEL = f"{HELIUM4} model"
_CRITICAL_KEYS = {"T": "T_critical", "P": "p_critical", "Dmass": "rhomass_critical", "Dmolar": "rhomolar_critical"}


@dataclass(frozen=True)
class Comparison:
    """A row for each state and output. A cell with no answer is None, and the row's `reason` says why.

    The last column names the model of helium-4: CoolProp wherever that is sound, and elsewhere our own, LANDAU.

    >>> compare("D", "T", 300, "P", 1e5).columns[:4]
    ('T', 'P', 'output', 'Helium3')
    """

    columns: tuple[str, ...]
    rows: tuple[dict[str, Any], ...]

    def to_dataframe(self) -> "pandas.DataFrame":
        """As a pandas DataFrame, with NaN in the empty cells.

        >>> compare(["D", "C"], "T", 300, "P", 1e5).to_dataframe()["output"].tolist()
        ['D', 'C']
        """
        import pandas

        rows = [{key: math.nan if value is None else value for key, value in row.items()} for row in self.rows]
        return pandas.DataFrame(rows, columns=list(self.columns))

    def __str__(self) -> str:
        return format_table({title: [row[title] for row in self.rows] for title in self.columns})

    __repr__ = __str__


def _scale(name: str, fluid: str) -> float:
    key = key_name(name.partition("|")[0])
    if key.startswith("Q"):
        return 1.0
    if key not in _CRITICAL_KEYS:
        raise InputError(f"{name} has no reduced form. Reduced states take T, P, D and Q.")
    return float(PropsSI(_CRITICAL_KEYS[key], fluid))


def _inputs(name1: str, a: float, name2: str, b: float, fluid: str, reduced: bool) -> tuple[str, float, str, float]:
    scale1, scale2 = (_scale(name, fluid) if reduced else 1.0 for name in (name1, name2))
    return name1, a * scale1, name2, b * scale2


def _cells(keys: list[str], name1: str, a: float, name2: str, b: float, fluid: str, reduced: bool) -> list[Cell]:
    try:
        return select_prefixed(fluid).cells(keys, *_inputs(name1, a, name2, b, fluid, reduced))
    except ValueError as error:
        if not is_of_one_state(error):
            raise
        return [error] * len(keys)


def _row(cells: dict[str, Cell]) -> dict[str, Any]:
    """From one output's cell for each fluid."""
    row: dict[str, Any] = {fluid: None if isinstance(cell, ValueError) else cell for fluid, cell in cells.items()}
    for fluid in FLUIDS[:2]:
        comparable = isinstance(row[fluid], float) and isinstance(row[HELIUM4], float) and row[HELIUM4] != 0
        row[f"{fluid}/{HELIUM4}"] = row[fluid] / row[HELIUM4] if comparable else None
    errors = [(fluid, str(cell)) for fluid, cell in cells.items() if isinstance(cell, ValueError)]
    return {**row, "reason": "\n".join(why if why.startswith(fluid) else f"{fluid}: {why}" for fluid, why in errors)}


def compare(
    outputs: str | Sequence[str], name1: str, value1: Numbers, name2: str, value2: Numbers, *, reduced: bool = False
) -> Comparison:
    """Helium-3, the 50.7 % mixture and helium-4 at the same states, with ratios to helium-4.

    Enthalpy, entropy and energy have a different zero in each fluid, so compare their differences and not their ratios.

    Args:
        outputs: One key or a list of them; the results are in SI units.
        name1, name2: The two inputs, such as "T" and "P".
        value1, value2: Their values in SI units: numbers, or arrays that broadcast.
        reduced: Take T, P and D as multiples of each fluid's own critical value.

    >>> row = compare("D", "T", 300, "P", 1e5).rows[0]
    >>> round(row["Helium3/Helium4"], 3)
    0.754
    """
    keys = [outputs] if isinstance(outputs, str) else list(outputs)
    for key in keys:
        output_name(key)
    labels = [f"{name}/{name}c" if reduced and name[0] != "Q" else name for name in (name1, name2)]
    rows = []
    for a, b in zip(*(map(float, values.flat) for values in broadcast((value1, name1), (value2, name2))), strict=True):
        light, mixed = (_cells(keys, name1, a, name2, b, fluid, reduced) for fluid in FLUIDS[:2])
        heavy = yardstick_cells(keys, *_inputs(name1, a, name2, b, HELIUM4, reduced))
        for key, first, second, (third, model) in zip(keys, light, mixed, heavy, strict=True):
            row = _row(dict(zip(FLUIDS, (first, second, third), strict=True)))
            rows.append({labels[0]: a, labels[1]: b, "output": key, **row, HELIUM4_MODEL: model})
    ratios = (f"{fluid}/{HELIUM4}" for fluid in FLUIDS[:2])
    return Comparison((*labels, "output", *FLUIDS, *ratios, "reason", HELIUM4_MODEL), tuple(rows))


def plotted_values(output: str, name1: str, a: Floats, name2: str, b: Floats, fluid: str) -> tuple[Floats, Any]:
    """A flat row, with inf where there is no meaningful number; and where it is ours in the place of CoolProp's."""
    backend = select_prefixed(fluid)
    if isinstance(backend, Helium4Backend) and not backend.as_landau:
        return yardstick_values(output, name1, a, name2, b)
    return backend.table([output], name1, a, name2, b)[:, 0], np.zeros(a.size, bool)
