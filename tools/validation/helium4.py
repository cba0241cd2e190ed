"""`Helium4` against its data."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import matplotlib.pyplot as plt
import numpy as np

from he3_backend._kernel.records.model import Floats
from tools.fitting.landau import literature as he4
from tools.fitting.landau.literature import ATM, LAMBDA_K
from tools.fitting.shared.files import read_table
from tools.fitting.shared.surface import grid
from tools.validation.figures import Deviation, ask, percent
from tools.validation.pages import save_figure

FLUID = "Helium4"
_COLD = np.linspace(0.1, 2.15, 83)
_NEAR = np.geomspace(1e-3, 0.0268, 12)


class Check(NamedTuple):
    title: str
    measure: Callable[[], Deviation]
    target: float  # for the worst, in %
    fitted: str = "yes"


def _saturated(key: str, T: Floats, data: Floats) -> Deviation:
    return percent(T, ask(key, np.maximum(T, 0.02), "Q", 0, FLUID), data)


def _entropy(T: Floats, name: str, value: Any) -> Floats:
    """From zero at 0 K."""
    return ask("Smolar_absolute", T, name, value, FLUID)


def _heat_capacity(T: Floats) -> Deviation:
    return percent(T, T * ask("d(Smolar)/d(T)|sigma", T, "Q", 0, FLUID), he4.saturated_heat_capacity(T))


def _vapour_pressure(low: float) -> Deviation:
    T = np.linspace(low, LAMBDA_K, 80)
    return _saturated("P", T, he4.vapour_pressure(T))


def _brooks_density() -> Deviation:
    T58, atm, rho = he4.cited("brooks1977", "density_kg_m3")
    return percent(T58, ask("Dmass", T58 * LAMBDA_K / 2.172, "P", atm * ATM, FLUID), rho)


def _spectrum_cv() -> Deviation:
    table = read_table("he4_spectrum_thermal_derived")
    table = table[table["T_K"] <= 0.9]
    return percent(
        table["T_K"], ask("Cvmolar", table["T_K"], "P", 1e5 * table["p_bar"] + 100, FLUID), table["cv_J_molK"]
    )


def _arp(key: str) -> Deviation:
    T, p = grid(np.linspace(1.5, 2.3, 33), np.linspace(1e5, 2.5e6, 13))
    away = np.abs(T - ask("lambda_temperature", T, "P", p, FLUID)) > 0.01
    T, p = T[away], p[away]
    arp = he4.arp(T, p)
    return (
        percent(T, _entropy(T, "P", p), arp.s) if key == "s" else percent(T, ask("Cpmolar", T, "P", p, FLUID), arp.cp)
    )


def _second_sound(T: Floats) -> Deviation:
    return _saturated("second_sound", T, he4.donnelly("second_sound_m_s", T))


def _near_lambda() -> Deviation:
    bar, distance, fraction = he4.cited("greywall1973", "superfluid_fraction")
    p = 1e5 * bar + 100
    T = (1 - distance) * ask("lambda_temperature", 3.0, "P", p, FLUID)
    return percent(T, ask("superfluid_fraction", T, "P", p, FLUID), fraction)


def _lambda_line() -> Deviation:
    T = np.linspace(1.77, LAMBDA_K, 60)
    return percent(T, ask("lambda_temperature", 3.0, "P", he4.lambda_pressure(T), FLUID), T)


CHECKS = (
    Check("Vapour pressure, ITS-90, 1.25-2.1768 K", lambda: _vapour_pressure(1.25), 0.1),
    Check("Vapour pressure, Donnelly and Barenghi, from 0.65 K", lambda: _vapour_pressure(0.65), 0.3),
    Check(
        "Saturated density, to 2.15 K",
        lambda: _saturated("Dmass", *he4.cited("donnelly1998", "density_kg_m3")[:, :10]),
        0.05,
    ),
    Check("Saturated speed of sound", lambda: _saturated("A", _COLD, he4.donnelly("first_sound_m_s", _COLD)), 0.3),
    Check(
        "Saturated entropy, from 0.15 K",
        lambda: percent(_COLD[2:], _entropy(_COLD[2:], "Q", 0), he4.saturated_entropy(_COLD[2:])),
        2,
    ),
    Check("Saturated heat capacity", lambda: _heat_capacity(_COLD), 4),
    Check(
        "The same from 2.15 to 2.6 K, to 1 mK from the lambda point",
        lambda: _heat_capacity(np.concatenate([LAMBDA_K - _NEAR, LAMBDA_K + _NEAR, np.linspace(2.21, 2.6, 40)])),
        8,
    ),
    Check(
        "Latent heat",
        lambda: _saturated("Hvapmolar", *he4.cited("donnelly1998", "latent_heat_J_mol")),
        0.5,
        "as a limit",
    ),
    Check("Density to 25 atm, Brooks and Donnelly", _brooks_density, 0.2),
    Check("cv to 24 bar, the spectrum, to 0.9 K", _spectrum_cv, 5),
    Check("Entropy to 25 bar, Arp, from 1.5 K", lambda: _arp("s"), 3),
    Check("cp, the same, 10 mK from the lambda line", lambda: _arp("cp"), 12),
    Check("Second sound, 1.2-1.45 K", lambda: _second_sound(np.linspace(1.2, 1.45, 11)), 4),
    Check("Second sound, 1.45-2.15 K", lambda: _second_sound(np.linspace(1.45, 2.15, 29)), 4, "no"),
    Check("Superfluid fraction near the lambda line, to 29 bar", _near_lambda, 4),
    Check("Lambda temperature, Kierstead", _lambda_line, 0.05),
)


def rows() -> Iterator[tuple[str, ...]]:
    for check in CHECKS:
        deviation = check.measure()
        yield check.title, check.fitted, f"{deviation.rms:.2g} / {deviation.worst:.2g}", f"{check.target:g}"


def draw() -> None:
    figure, axes = plt.subplots(2, 3, figsize=(15, 9), layout="constrained")
    T, keys = (
        np.linspace(0.02, 3.4, 1700),
        ("Cpmolar", "Cvmolar", "A", "isobaric_expansion_coefficient", "second_sound", "V"),
    )
    titles = (
        "cp / J/(mol K)",
        "cv/T³",
        "speed of sound / m/s",
        "expansivity / 1/K",
        "second sound / m/s",
        "viscosity / Pa s",
    )
    for axis, key, title in zip(axes.flat, keys, titles, strict=True):
        for p in (5e4, 5e5, 1e6, 1.5e6, 2e6, 2.5e6, 4e6):
            values = ask(key, T, "P", p, FLUID) if p < 3e6 or key != "second_sound" else np.nan * T
            axis.plot(T, values / T**3 if key == "Cvmolar" else values, linewidth=1, label=f"{p / 1e5:g} bar")
        axis.set(xlabel="T / K", title=title, yscale="log" if key in ("Cvmolar", "second_sound") else "linear")
    axes[0, 0].set_ylim(0, 25)
    axes[1, 0].set_ylim(-0.1, 0.08)
    axes[0, 0].legend(fontsize=8)
    save_figure(figure, "helium4")
