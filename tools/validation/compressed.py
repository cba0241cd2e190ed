"""The fluids above 20 MPa, against what is known of them there."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import matplotlib.pyplot as plt
import numpy as np

from tools.fitting.compressed import literature as data
from tools.fitting.compressed import surface
from tools.fitting.compressed.literature import States
from tools.fitting.shared import literature as lit
from tools.fitting.shared.equations import residual_jet
from tools.fitting.shared.plain_solver import pressure_and_stiffness
from tools.fitting.shared.surface import grid
from tools.fitting.transport import literature as transport
from tools.validation.figures import Deviation, ask, blend, percent
from tools.validation.pages import save_figure

_INSIDE = 1 - 1e-6  # of a pressure on a limit


class Check(NamedTuple):
    title: str
    measure: Callable[[], Deviation]  # against the pressure
    is_fitted: bool
    targets: tuple[float, float] | None = (1.5, 3.0)  # in percent, to 100 MPa and beyond


def _density(fluid: str, states: States) -> Deviation:
    return percent(states.p, ask("Dmolar", states.T, "P", _INSIDE * states.p, fluid), states.rho)


def _on_melting_line(x: float) -> tuple[np.ndarray, np.ndarray]:
    T = np.geomspace(4, 22, 200)
    p = surface.freezing_pressure(T, x)
    kept = (p > surface.LOWEST_PRESSURE) & (p < surface.HIGHEST_PRESSURE)
    return T[kept], p[kept]


def _grilly(isotope: int) -> Deviation:
    T, p = _on_melting_line(float(isotope == 3))
    return _density(f"Helium{isotope}", States(T, p, data.grilly_melting_density(isotope, p)))


def _huang() -> Deviation:
    T, p = _on_melting_line(1.0)
    return _density("Helium3", States(T, p, data.huang_melting_density(T)))


def _mills_helium3() -> Deviation:
    return _density("Helium3", surface.helium3_sources()["Mills, Liebenberg and Bronson"])


def _mills_helium4(lowest: float, highest: float) -> Deviation:
    return _density("Helium4", data.mills_helium4(*grid(np.geomspace(75, 300, 12), np.geomspace(lowest, highest, 12))))


def _simulated(isotope: int) -> Deviation:
    """A state just beyond a limit is first carried to that limit, along the compressed surface's isotherm."""
    x, (T, p, rho) = float(isotope == 3), data.simulated_pressures(isotope, 1.01 * surface.HIGHEST_PRESSURE)
    inside = np.minimum(np.minimum(p, surface.freezing_pressure(T, x)), surface.HIGHEST_PRESSURE)
    there, here = (surface.compressed_density(surface.compressed_surface(x), T, each) for each in (p, inside))
    return _density(f"Helium{isotope}", States(T, inside, rho * here / there))


def _of_surface(output: str, x: float) -> Deviation:
    """From 6.5 K, on a grid that is not the fit's."""
    equation, (T, p, rho) = surface.compressed_surface(x), surface.compressed_states(np.geomspace(6.5, 1500, 57), 17, x)
    r, found = residual_jet(equation, T, rho), ask(output, T, "P", _INSIDE * p, blend(x))
    cv, molar_mass = 1.5 * lit.R - r.tt / T, x * lit.MOLAR_MASS + (1 - x) * equation[0].molar_mass
    squared_speed = (pressure_and_stiffness(equation, T, rho)[1] + (lit.R * T + r.dt) ** 2 / (T * cv)) / molar_mass
    return percent(p, found, {"Dmolar": rho, "Cvmolar": cv, "speed_of_sound": np.sqrt(squared_speed)}[output])


def _transport(quantity: str, highest: float) -> Deviation:
    T, rho = transport.helium4_states(quantity, np.geomspace(5, 2000, 47), 13, surface.LOWEST_PRESSURE, highest)
    p = _INSIDE * lit.helium4("P", T, "Dmolar", rho)
    return percent(p, ask(quantity, T, "P", p, "Helium4"), lit.helium4(quantity, T, "Dmolar", rho))


def _surface_checks(name: str, x: float) -> Iterator[Check]:
    for output, title, targets in (
        ("Dmolar", "density", (0.5, 0.5)),
        ("Cvmolar", "cv", (8.0, 8.0)),
        ("speed_of_sound", "speed of sound", (3.0, 3.0)),
    ):
        yield Check(f"{name}: {title}, the compressed surface", partial(_of_surface, output, x), True, targets)


CHECKS = (
    Check("Helium-3: density on the melting line, Grilly and Mills", partial(_grilly, 3), True),
    Check("Helium-3: the same, Huang", _huang, False),
    Check("Helium-3: density at 200 MPa, from Mills, Liebenberg and Bronson", _mills_helium3, True),
    Check("Helium-3: density, the simulated pressures", partial(_simulated, 3), True),
    *_surface_checks("Helium-3", 1.0),
    *(check for x in (0.1, 0.5, 0.9) for check in _surface_checks(f"{100 * x:g} % mixture", x)),
    Check("Helium-4: density on the melting line, Grilly and Mills", partial(_grilly, 4), False),
    Check("Helium-4: density, the simulated pressures", partial(_simulated, 4), False, None),
    Check("Helium-4: density to 1 GPa, Mills, Liebenberg and Bronson", partial(_mills_helium4, 2e8, 1e9), False, None),
    Check("Helium-4: viscosity to 1 GPa, CoolProp", partial(_transport, "viscosity", 1e9), True, (10.0, 10.0)),
    Check("Helium-4: conductivity to 200 MPa, CoolProp", partial(_transport, "conductivity", 2e8), True, (10.0, 10.0)),
)


def worst_by_pressure(deviation: Deviation) -> tuple[float, float]:
    """To 100 MPa, and beyond; 0 where there is no state. A state that fails makes it NaN."""
    low, high = (np.abs(deviation.error[side]).max(initial=0) for side in (deviation.x <= 1e8, deviation.x > 1e8))
    return float(low), float(high)


def rows() -> Iterator[tuple[str, ...]]:
    for check in CHECKS:
        worst = (f"{value:.2g}" if value else "" for value in worst_by_pressure(check.measure()))
        target = ", ".join(f"{value:g}" for value in dict.fromkeys(check.targets or ()))
        yield check.title, "yes" if check.is_fitted else "no", *worst, target


def draw() -> None:
    titles = {"Cvmolar": "cv / J/(mol K)", "speed_of_sound": "Speed of sound / m/s", "viscosity": "Viscosity / Pa s"}
    titles["conductivity"] = "Conductivity / W/(m K)"
    figure, axes = plt.subplots(3, 4, figsize=(16, 10), layout="constrained", sharex=True)
    T = np.geomspace(4, 1500, 600)
    for row, fluid in zip(axes, ("Helium3", "He3He4", "Helium4"), strict=True):
        for axis, (key, title) in zip(row, titles.items(), strict=True):
            for p in (1e7, 2e7, 5e7, 1e8, 2e8, *((5e8, 1e9) if fluid == "Helium4" else ())):
                axis.plot(T, ask(key, T, "P", p, fluid), label=f"{p / 1e6:g} MPa")
            scale = "log" if key in ("viscosity", "conductivity") else "linear"
            axis.set(xscale="log", yscale=scale, xlabel="T / K", ylabel=title, title=fluid)
    figure.legend(*axes[-1, 0].get_legend_handles_labels(), loc="outside lower center", ncols=7, frameon=False)
    save_figure(figure, "compressed")
