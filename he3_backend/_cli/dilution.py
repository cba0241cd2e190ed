"""The command that prints a dilution refrigerator's figures."""

import re
from argparse import Namespace
from collections import defaultdict
from typing import Any

import numpy as np

from he3_backend import dilution
from he3_backend._cli.column import Column
from he3_backend._cli.inputs import read_named
from he3_backend._cli.report import print_table, with_progress
from he3_backend._errors import InputError
from he3_backend._interface.numbers import Floats
from he3_backend._vocabulary.units import DILUTION_INPUTS

_NAMES = {name: name for name in DILUTION_INPUTS} | {"T": "T_mixing_chamber"}
_CHAMBER_TEMPERATURES = np.array([0.01, 0.02, 0.05, 0.1])
_EXCHANGER = ("load", "area", "kapitza", "heat_leak", "chamber_area", "chamber_kapitza")
_FROM_STILL = re.compile(r"(?<!\S)x_circulated\s*=\s*still(?!\S)", re.IGNORECASE)


def _figures(
    flow: float, T_still: float = 0.7, x_circulated: Any = 1.0, **others: float
) -> dict[tuple[str, str], float]:
    """Work out one row, by key and unit. `others` has the two temperatures or else the exchanger, and any volumes."""
    if exchanger := {name: others.pop(name) for name in _EXCHANGER if name in others}:
        point = dilution.operating_point(flow, T_still=T_still, x_circulated=x_circulated, **exchanger)
        T_mixing_chamber, T_inlet = point.T_mixing_chamber, point.T_inlet
        row = {("T_flange", "K"): point.T_flange} if "chamber_area" in exchanger else {}
        row |= {("T_mixing_chamber", "K"): T_mixing_chamber, ("T_inlet", "K"): T_inlet}
    else:
        T_mixing_chamber, T_inlet, row = others.pop("T_mixing_chamber"), others.pop("T_inlet"), {}
    sides, still, volumes = dilution.solubility(T_mixing_chamber), dilution.still(T_still, T_mixing_chamber), others
    cooling = dilution.cooling_power(flow, T_mixing_chamber, T_inlet, x_circulated, T_still)
    row |= {
        ("cooling", "W"): cooling,
        **{(side, ""): x for side, x in sides._asdict().items()},
        ("still x_liquid", ""): still.x_liquid,
        ("still x_vapour", ""): still.x_vapour,
        ("still P", "Pa"): still.pressure,
        ("still heat", "W"): dilution.still_heat(flow, cooling, T_mixing_chamber, T_still, x_circulated),
        ("evaporation heat", "W"): flow * still.heat_per_mole,
    }
    if volumes:
        moles = dilution.charge(**volumes, T_mixing_chamber=T_mixing_chamber, T_still=T_still)
        row |= {("helium-3", "mol"): moles.helium3, ("helium-4", "mol"): moles.helium4}
        row |= {("helium-3", "L STP"): moles.helium3_litres, ("helium-4", "L STP"): moles.helium4_litres}
    return row


def dilution_command(arguments: Namespace) -> None:
    numbers, from_still = _FROM_STILL.subn("", " ".join(arguments.inputs))
    given = read_named([numbers], _NAMES, most_values=1000)
    if from_still and "x_circulated" in given:
        raise InputError("x_circulated is given twice")
    if "flow" not in given:
        raise InputError("dilution needs the flow of helium-3, as in: he3 dilution 500umol/s")
    if any(name[0] in "Vb" for name in given) and "V_mixing_chamber" not in given:
        raise InputError("The charge needs V_mixing_chamber")
    if given.keys().isdisjoint(_EXCHANGER):
        given.setdefault("T_inlet", given.setdefault("T_mixing_chamber", _CHAMBER_TEMPERATURES))
    elif not {"area", "kapitza"} <= given.keys() or given.keys() & {"T_mixing_chamber", "T_inlet"}:
        raise InputError("An operating point needs area and kapitza. It finds T and T_inlet, so leave those out")
    else:
        given.setdefault("load", np.zeros(1))
    count = max(map(len, given.values()))
    if any(len(values) not in (1, count) for values in given.values()):
        raise InputError("Ranges must be equally long. T is one of four values unless it is given")
    always = ("T_mixing_chamber", "T_inlet", "load")
    shown = [name for name in DILUTION_INPUTS if name in given and (name in always or len(given[name]) > 1)]
    given = {name: np.resize(values, count) for name, values in given.items()}
    words: dict[str, Any] = {"x_circulated": "still"} if from_still else {}
    figures: dict[tuple[str, str], Floats] = defaultdict(lambda: np.full(count, np.nan))
    reasons = {}
    for i in with_progress(range(count)):
        try:
            for title, value in _figures(**{name: float(values[i]) for name, values in given.items()}, **words).items():
                figures[title][i] = value
        except ValueError as error:
            reasons[i] = str(error)
    inputs = [Column.of_numbers(name, given[name], reasons) for name in shown]
    print_table([(inputs, [Column(*title, values) for title, values in figures.items()], [])], arguments)
