"""The exported fluid file, run by stock CoolProp, against the default model."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib.pyplot as plt
import numpy as np

from he3_backend import PropsSI, export
from he3_backend._kernel.records.model import Floats
from tools.fitting.conventional.conditions import T_MIN, default_equation, highest_pressure, near_critical_point
from tools.fitting.conventional.transport import has_enhancement
from tools.fitting.shared.equations import melting_pressure
from tools.validation.figures import Deviation, percent
from tools.validation.pages import markdown_table, save_figure
from tools.validation.round_trip import MOLAR_KEYS

PAIRS = ("PT", "DT", "QT", "PQ", "HP", "PS")
OTHER_PAIRS = ("PU", "DH", "DS", "DU")
Question = tuple[list[str], str, Any, str, Any]  # as for PropsSI


def ask_stock(*questions: Question) -> list[Floats]:
    """A row for each state, which is NaN if CoolProp fails."""
    plain = [
        (keys, first, np.ravel(a).tolist(), second, np.ravel(b).tolist()) for keys, first, a, second, b in questions
    ]
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-P", str(Path(__file__).with_name("stock_coolprop.py"))]
        command.append(str(export("coolprop", Path(folder) / "Helium3.json")))
        output = subprocess.run(command, input=json.dumps(plain), stdout=subprocess.PIPE, text=True, check=True).stdout
    return [
        np.array([[np.nan] * len(keys) if isinstance(row, str) else row for row in rows])
        for (keys, *_), rows in zip(questions, json.loads(output), strict=True)
    ]


def _log_uniform(rng: np.random.Generator, low: Any, high: Any, count: int) -> Floats:
    return np.exp(rng.uniform(np.log(low), np.log(high), count))


def single_phase_states(count: int) -> tuple[Floats, Floats]:
    """T and p, even in their logarithms: a third over the whole range, a third dense, and a third about the dome."""
    rng, n = np.random.default_rng(2), count // 3 + 1
    T = np.concatenate([_log_uniform(rng, low, high, n) for low, high in ((T_MIN, 1500), (T_MIN, 30), (2, 5))])
    top = np.where(np.arange(3 * n) < 2 * n, 0.99 * highest_pressure(T), 5e5)
    p = _log_uniform(rng, np.repeat([1, 1e5, 1e4], n), top, 3 * n)
    clear = ~(np.abs(p / PropsSI("P", "T", T, "Q", 0, "Helium3") - 1) < 1e-3)  # where the two might differ in phase
    return T[clear], p[clear]


def _saturation_temperatures(count: int) -> Floats:
    rng, T_c = np.random.default_rng(3), PropsSI("Tcrit", "Helium3")
    return np.where(
        rng.random(count) < 0.8, rng.uniform(T_MIN, T_c, count), T_c * (1 - _log_uniform(rng, 1e-6, 0.1, count))
    )


class Comparison(NamedTuple):
    title: str
    deviation: Deviation
    rms_target: float
    worst_target: float


def comparisons(count: int) -> Iterator[Comparison]:
    (T, p), T_sat = single_phase_states(count), _saturation_temperatures(count // 10)
    keys, T_melt = ["Dmolar", "Cpmolar", "A", "Cvmolar", "V", "L", "Hmolar", "Smolar"], np.geomspace(T_MIN, 4.6, 200)
    questions: list[Question] = [(keys, "T", T, "P", p), (["P", "I", "Dmolar"], "T", T_sat, "Q", 0 * T_sat)]
    stock, saturated, melting = ask_stock(*questions, (["melting"], "T", T_melt, "P", 1e6 + 0 * T_melt))
    ours, ours_saturated = (PropsSI(*question, "Helium3") for question in questions)
    near, R = near_critical_point(T, ours[:, 0]), PropsSI("gas_constant", "Helium3")

    def in_percent(column: int, chosen: Any) -> Deviation:
        return percent(T[chosen], stock[chosen, column], ours[chosen, column])

    yield Comparison("Density", in_percent(0, ~near), 0.05, 0.3)
    for column, title in enumerate(("cp", "Speed of sound", "cv"), 1):
        yield Comparison(title, in_percent(column, ~near), 0.5, 3)
    for column, title, unit in ((6, "Enthalpy, in % of RT", R * T), (7, "Entropy, in % of R", R)):
        yield Comparison(title, Deviation(T[~near], (100 * (stock - ours)[:, column] / unit)[~near]), 0.2, 1)
    yield Comparison("Density near the critical point", in_percent(0, near), np.inf, 3)
    yield Comparison("cp near the critical point", in_percent(1, near), np.inf, 10)
    for column, title, target in (
        (0, "Vapour pressure", 0.05),
        (2, "Saturated liquid density", 0.3),
        (1, "Surface tension", 3),
    ):
        yield Comparison(title, percent(T_sat, saturated[:, column], ours_saturated[:, column]), np.inf, target)
    yield Comparison("Viscosity", in_percent(4, T > 0), np.inf, 3)
    yield Comparison(
        "Conductivity, away from the critical point", in_percent(5, ~has_enhancement(T, ours[:, 0])), np.inf, 3
    )
    yield Comparison(
        "Melting pressure", percent(T_melt, melting[:, 0], melting_pressure(default_equation(), T_melt)), np.inf, 3
    )


def failures(pairs: tuple[str, ...], count: int) -> dict[str, int]:
    """Of `count` states that stock CoolProp made, how many a pair does not bring back to 1e-4 in T and density."""
    (T, p), T_sat, keys = (
        single_phase_states(count + count // 50),
        _saturation_temperatures(count),
        list(MOLAR_KEYS.values()),
    )
    rng = np.random.default_rng(4)
    Q = np.clip(rng.uniform(-0.1, 1.1, count), 0, 1)
    single, saturated = ask_stock((keys, "T", T, "P", p), (keys, "T", T_sat, "Q", Q))
    single = rng.permutation(single)[:count]
    mixed = np.vstack([single[count // 4 :], saturated[: count // 4]])
    tables = [saturated if "Q" in pair else single if pair == "PT" else mixed for pair in pairs]
    columns = {letter: i for i, letter in enumerate(MOLAR_KEYS)}
    questions = [
        (["T", "Dmolar"], MOLAR_KEYS[a], table[:, columns[a]], MOLAR_KEYS[b], table[:, columns[b]])
        for (a, b), table in zip(map(tuple, pairs), tables, strict=True)
    ]
    return {
        pair: int(np.sum(~np.all(np.abs(found / table[:, [0, 2]] - 1) < 1e-4, axis=1)))
        for pair, table, found in zip(pairs, tables, ask_stock(*questions), strict=True)
    }


def rows() -> Iterator[tuple[str, ...]]:
    for title, deviation, rms, worst in comparisons(20_000):
        yield title, f"{deviation.rms:.2g} / {deviation.worst:.2g}", f"{rms:g} / {worst:g}".removeprefix("inf / ")


def failure_table() -> list[str]:
    counts = failures(PAIRS, 20_000) | failures(OTHER_PAIRS, 2000)
    states = ["20,000" if pair in PAIRS else "2,000" for pair in counts]
    return markdown_table(["Pair", *counts], [["States", *states], ["Failed", *map(str, counts.values())]])


def draw() -> None:
    figure, axes = plt.subplots(2, 3, figsize=(15, 8), layout="constrained")
    keys, T = ["Cvmolar", "A", "isobaric_expansion_coefficient"], np.geomspace(T_MIN, 100, 600)
    questions: list[Question] = [(keys, "T", T, "P", p + 0 * T) for p in (2e5, 1e6, 2.9e6, 2e7)]
    for question, stock in zip(questions, ask_stock(*questions), strict=True):
        ours = PropsSI(*question, "Helium3")
        for i, (top, bottom) in enumerate(axes.T):
            top.semilogx(T, stock[:, i], label=f"{question[4][0] / 1e5:g} bar")
            bottom.semilogx(T, 100 * (stock[:, i] - ours[:, i]) / (ours[:, i] if i < 2 else 1 / T))
    for (top, bottom), title in zip(
        axes.T, ("cv / J/(mol K)", "Speed of sound / m/s", "Expansivity / 1/K"), strict=True
    ):
        top.set(title=title)
        bottom.set(xlabel="T / K", title="Deviation from the default / %" + " of 1/T" * ("Exp" in title))
    axes[0, 0].legend()
    save_figure(figure, "exported")
