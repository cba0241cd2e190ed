"""The cold liquid mixture against its data."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import matplotlib.pyplot as plt
import numpy as np

from he3_backend import PropsSI, dilution, plots
from he3_backend._kernel.records.model import Floats
from tools.fitting.cold_mixture import literature as data
from tools.fitting.landau.literature import ATM
from tools.fitting.shared import literature as lit
from tools.fitting.shared.files import read_json
from tools.fitting.shared.surface import grid
from tools.validation.figures import Deviation, percent
from tools.validation.pages import save_figure

FREE = "Helium3&Helium4"


class Check(NamedTuple):
    title: str
    measure: Callable[[], Deviation]
    unit: str
    target: float  # for the worst


def liquid(key: str, T: Any, x: Any, p: Any = 0.0) -> Floats:
    values = np.asarray(PropsSI(key, "T", T, "P|liquid", p, FREE, x=x))
    return np.where(np.isfinite(values), values, np.nan)


def entropy(T: Floats, x: Floats) -> Floats:
    """From zero at 0 K."""
    return liquid("Smolar_absolute", T, x)


def _side(side: int, bar: float, top: float) -> Deviation:
    T = np.linspace(0.15, top, 66)
    return Deviation(T, dilution.solubility(T, 1e5 * bar)[side] - np.minimum(data.gap(T, bar)[side], 1))


def tricritical_point() -> tuple[float, float]:
    """Where `solubility` stops."""
    T = np.linspace(0.85, 0.89, 4001)
    sides = np.array(dilution.solubility(T))
    last = np.flatnonzero(np.isfinite(sides[0]))[-1]
    return float(T[last]), float(sides[:, last].mean())


def _one(value: float, expected: float) -> Deviation:
    return Deviation(np.zeros(1), np.array([value - expected]))


def _kuerten(key: str) -> Deviation:
    T, x = grid(np.geomspace(0.005, 0.25, 30), np.append([1e-4, 1e-3], np.linspace(0.005, 0.08, 16)))
    T, x = (values[x <= dilution.solubility(T).x_dilute] for values in (T, x))
    _, s, osmotic = data.kuerten(T, x)
    if key == "osmotic_pressure":
        return percent(T, liquid(key, T, x), osmotic)
    return percent(T, entropy(T, x) - (1 - x) * entropy(T, 0 * x), s)


def _saturated_entropy(side: int) -> Deviation:
    table = np.transpose(read_json("he34_cited_figures")["rows"])
    T, sides = table[0], table[1:]
    return percent(T, entropy(T, dilution.solubility(T)[side]), sides[side])


def _volume() -> Deviation:
    T, x = grid(np.linspace(0.15, 1.5, 28), np.linspace(0.02, 0.98, 49))
    T, x = (values[np.isnan(liquid("x_dilute", T, x))] for values in (T, x))
    v = x / lit.chaudhry_density(T, 0 * T) + (1 - x) / liquid("Dmolar", T, 0 * x) + data.excess_volume(T, 0.0, x)
    return percent(T, 1 / liquid("Dmolar", T, x), v)


def _lambda_line() -> Deviation:
    x = np.linspace(0.01, 0.67, 60)
    return Deviation(x, liquid("lambda_temperature", 2.0, x) - data.lambda_temperature(x))


def _dissolved_helium4() -> Deviation:
    T = np.linspace(0.05, 0.15, 11)
    return percent(T, 1 - dilution.solubility(T).x_concentrated, data.dissolved_helium4(T))


def _heat_of_mixing() -> Deviation:
    """From the abstract of "Heat of Mixing of He³ in He⁴", scilit.com/publications/789321d0691a0e1946074cf68006c0a9."""
    x, measured = 0.086, 0.17 * 4.184
    helium4, mixed, helium3 = liquid("Hmolar", 1.0, [0, x, 1])
    return percent(np.ones(1), np.array([mixed - x * helium3 - (1 - x) * helium4]), np.array([measured]))


CHECKS = (
    Check("Dilute side of the gap, Chaudhry, 0.15-0.8 K", lambda: _side(0, 0, 0.8), "x", 0.005),
    Check("Concentrated side", lambda: _side(1, 0, 0.8), "x", 0.005),
    Check("Dilute side at 10 bar, to 0.7 K", lambda: _side(0, 10, 0.7), "x", 0.03),
    Check("Concentrated side at 10 bar", lambda: _side(1, 10, 0.7), "x", 0.03),
    Check("Tricritical temperature, 0.867 K", lambda: _one(tricritical_point()[0], 0.867), "K", 0.01),
    Check("Tricritical composition, 0.674", lambda: _one(tricritical_point()[1], 0.674), "x", 0.015),
    Check("Solubility at 5 mK, 0.066", lambda: _one(dilution.solubility(0.005).x_dilute, 0.066), "x", 0.001),
    Check("The same at 10 atm, 0.095", lambda: _one(dilution.solubility(0.005, 10 * ATM).x_dilute, 0.095), "x", 0.007),
    Check("Helium-4 in cold helium-3, the classical law, 50-150 mK", _dissolved_helium4, "%", 30),
    Check("Lambda line, Chaudhry", _lambda_line, "K", 0.02),
    Check("Entropy, Kuerten, to 0.25 K and 8 %", lambda: _kuerten("Smolar"), "%", 1.5),
    Check("Osmotic pressure, the same", lambda: _kuerten("osmotic_pressure"), "%", 1.5),
    Check("Entropy of the saturated dilute phase, Chaudhry", lambda: _saturated_entropy(0), "%", 2),
    Check("Entropy of the saturated concentrated phase", lambda: _saturated_entropy(1), "%", 2),
    Check("Molar volume at zero pressure, Chaudhry, to 1.5 K", _volume, "%", 0.3),
    Check("Heat of mixing at 1 K and 8.6 %, 0.71 J/mol (not fitted)", _heat_of_mixing, "%", 20),
)


def rows() -> Iterator[tuple[str, ...]]:
    for check in CHECKS:
        yield check.title, check.unit, f"{check.measure().worst:.2g}", f"{check.target:g}"


def draw() -> None:
    figure, axes = plt.subplots(2, 3, figsize=(15, 9), layout="constrained")
    diagram, cp, compressed, sound, expansivity, boiling = axes.flat
    plots.tx_diagram(ax=diagram)
    T = np.linspace(0.15, 0.867, 25)
    diagram.plot(np.minimum(data.gap(T), 1).T, T, "k.", markersize=3)
    T = np.linspace(0.005, 3.1, 1500)
    for x in (0.01, 0.066, 0.15, 0.25, 0.4, 0.507, 0.674, 0.8, 0.95):
        cp.plot(T, liquid("Cpmolar", T, x, 1e5), linewidth=1, label=f"x = {x}")
        compressed.plot(T, liquid("Cpmolar", T, x, 1e6), linewidth=1)
        sound.plot(T, liquid("A", T, x, 1e5), linewidth=1)
        expansivity.plot(T, liquid("isobaric_expansion_coefficient", T, x, 1e5), linewidth=1)
    fractions = np.linspace(0, 1, 201)
    for i, level in enumerate((0.7, 1.0, 1.5, 2.0, 2.5)):
        for Q in (0, 1):
            p = PropsSI("P", "T", level, "Q", Q, FREE, x=fractions)
            boiling.plot(fractions, p / p[-1], color=f"C{i}", linewidth=1, label=f"{level} K" if Q else None)
    cp.set(xlabel="T / K", title="cp at 1 bar / J/(mol K)", ylim=(0, 25))
    compressed.set(xlabel="T / K", title="cp at 10 bar / J/(mol K)", ylim=(0, 25))
    sound.set(xlabel="T / K", title="Speed of sound at 1 bar / m/s", ylim=(130, 250))
    expansivity.set(xlabel="T / K", title="Expansivity at 1 bar / 1/K", ylim=(-0.06, 0.15))
    boiling.set(xlabel="x", title="Bubble and dew pressure over helium-3's (predicted)")
    for axis in (cp, boiling):
        axis.legend(fontsize=8)
    save_figure(figure, "cold_mixture")
