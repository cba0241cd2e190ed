"""Helium-3 and the mixture against the simulated isotherms, where coolers run."""

from collections.abc import Sequence

import matplotlib.pyplot as plt
import numpy as np

from he3_backend._kernel.records.model import Floats
from tools.fitting.gas import isotherms
from tools.fitting.gas.isotherms import LEFT_OUT_K, Gas
from tools.fitting.shared.files import read_table
from tools.fitting.shared.literature import R
from tools.validation.figures import Deviation, ask, blend, percent
from tools.validation.pages import save_figure

_DENSITIES = np.linspace(250, isotherms.HIGHEST_DENSITY, 120)  # finer than the fit's
_COOLERS_BARS = (3, 5, 10, 20)


def _states(lowest: float, highest: float, is_left_out: bool) -> Gas:
    chosen = (T for T in isotherms.temperatures() if lowest <= T <= highest and (T in LEFT_OUT_K) == is_left_out)
    return isotherms.states(chosen, _DENSITIES)


def _compared(key: str, at: Gas, expected: Floats, fluid: str) -> Deviation:
    """Compare at equal temperature and pressure, as a user would."""
    return percent(at.T, ask(key, at.T, "P", at.p, fluid), expected)


def density(fluid: str, lowest: float = 6.5, highest: float = 40, is_left_out: bool = False) -> Deviation:
    at = _states(lowest, highest, is_left_out)
    return _compared("Dmolar", at, at.rho, fluid)


def heat_capacity(fluid: str, is_left_out: bool = False) -> Deviation:
    at = _states(4.3, 40, is_left_out)
    return _compared("Cpmolar", at, at.cp, fluid)


def isochoric_heat_capacity(fluid: str) -> Deviation:
    at = _states(3.6, 40, False)
    return percent(at.T, ask("Cvmolar", at.T, "Dmolar", at.rho, fluid), at.cv)


def sound(fluid: str, is_left_out: bool = False) -> Deviation:
    at = _states(4.3, 40, is_left_out)
    return _compared("speed_of_sound", at, at.sound, fluid)


def _fall_in_enthalpy(at: Gas, fluid: str) -> Floats:
    """Give the enthalpy of the gas at a pressure that is as good as zero, less that at each state."""
    return ask("Hmolar", at.T, "P", 1e-3, fluid) - ask("Hmolar", at.T, "P", at.p, fluid)


def throttling(fluid: str, is_left_out: bool = False) -> Deviation:
    """Compare the fall in enthalpy to zero pressure.

    Beyond the inversion curve the fall shrinks and passes through zero, so there it is in percent of its peak.
    """
    at = _states(4.3, 15, is_left_out)
    greatest = isotherms.greatest_fall_in_enthalpy(at)
    return Deviation(at.T, 100 * (_fall_in_enthalpy(at, fluid) + at.enthalpy) / greatest)


def third_virial(fluid: str) -> Deviation:
    table = read_table("he3_third_virial_computed")
    table = table[table["T_K"] >= 4]
    return percent(table["T_K"], ask("Cvirial", table["T_K"], "Dmolar", 1e-9, fluid), 1e-12 * table["C_cm6_mol2"])


def equimolar_Z() -> Deviation:
    table = read_table("he34_gas_isotherms_computed")
    return Deviation(table["T_K"], ask("Z", table["T_K"], "Dmolar", 1e3 * table["rho_mol_L"], blend(0.5)) - table["Z"])


def slopes_on_isobar(key: str, T: Floats, p: float, fluid: str = "Helium3") -> Floats:
    """Give the slope of a property by temperature, from central differences."""
    return (ask(key, T + 1e-4, "P", p, fluid) - ask(key, T - 1e-4, "P", p, fluid)) / 2e-4


def kink() -> float:
    """Give the steepest slope of the compressed liquid's cv over its flattest, at 2 MPa from 2.4 to 3.6 K."""
    slopes = slopes_on_isobar("Cvmolar", np.linspace(2.4, 3.6, 241), 2e6)
    return float(slopes.max() / slopes.min())


def draw_slopes() -> None:
    """Draw the slopes of cv and of the Grüneisen parameter, which show a ripple that the curves themselves hide."""
    figure, axes = plt.subplots(2, 3, figsize=(15, 8), layout="constrained")
    panels: Sequence[tuple[str, Floats, Sequence[float], float, str]] = (
        ("P", np.linspace(1, 8, 700), (0.7, 1, 2, 4, 7), 1e6, "MPa"),
        ("Dmolar", np.linspace(2, 8, 600), (0.5, 1, 2, 3, 4), 1e3, "mol/L"),
        ("Dmolar", np.geomspace(3.7, 60, 600), (6, 10, 14, 18, 22, 26, 30, 36), 1e3, "mol/L"),
    )
    for (top, bottom), (name, T, levels, size, unit) in zip(axes.T, panels, strict=True):
        for level in levels:
            cv, gruneisen = (ask(key, T, name, level * size, "Helium3") for key in ("Cvmolar", "gruneisen_parameter"))
            top.plot(T, T * np.gradient(cv, T) / R, label=f"{level:g} {unit}")
            bottom.plot(T, T * np.gradient(gruneisen, T))
        top.set(title="T times the slope of cv / R", xscale="log" if T[-1] > 10 else "linear")
        bottom.set(title="T times the slope of the Grüneisen parameter", xlabel="T / K", xscale=top.get_xscale())
        top.legend(fontsize=8)
    for axis in axes[:, 2]:
        axis.set_xticks(ticks := [4, 6, 10, 20, 40, 60], list(map(str, ticks)))
        axis.minorticks_off()
    save_figure(figure, "slopes")


def draw_coolers() -> None:
    """Draw our deviations and HUANG's along the isobars of a cooler."""
    figure, (heat, power) = plt.subplots(1, 2, figsize=(12, 4.5), layout="constrained")
    for k, bar in enumerate(_COOLERS_BARS):
        at = isotherms.on_isobar(1e5 * bar, (T for T in isotherms.temperatures() if 4 <= T <= 17))
        for fluid, style in (("Helium3", "-o"), ("HUANG::Helium3", "--x")):
            settings = {"color": f"C{k}", "markersize": 4, "label": f"{fluid}, {bar} bar"}
            heat.plot(*_compared("Cpmolar", at, at.cp, fluid), style, **settings)
            power.plot(*percent(at.T, _fall_in_enthalpy(at, fluid), -at.enthalpy), style, **settings)
    for axis, title in ((heat, "cp"), (power, "Fall in enthalpy on throttling to zero pressure")):
        axis.axhline(0, color="0.6", linewidth=0.6)
        axis.set(title=title, xlabel="T / K", ylabel="Equation less simulation, %", xscale="log")
        axis.set_xticks(ticks := [4, 5, 7, 10, 15], list(map(str, ticks)))
        axis.minorticks_off()
    figure.legend(*heat.get_legend_handles_labels(), loc="outside right center", fontsize=9)
    save_figure(figure, "coolers")
