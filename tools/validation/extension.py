"""The solids and superfluid helium-3 against their sources."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import matplotlib.pyplot as plt
import numpy as np
from numpy.polynomial.polynomial import polyval

from he3_backend import PropsSI, plots
from he3_backend._interface.curves import melting_pressure
from he3_backend._kernel.records.model import Floats
from tools.fitting.extension import solids
from tools.fitting.shared.files import read_json
from tools.validation.figures import Deviation, percent
from tools.validation.pages import save_figure

HELIUM3, HELIUM4 = "FULL::Helium3", "FULL::Helium4"
_MELTING_K = {HELIUM3: np.geomspace(0.002, 4.22, 600), HELIUM4: np.geomspace(0.005, 5.14, 3000)}
_R = 8.314462618


class Check(NamedTuple):
    title: str
    measure: Callable[[], Deviation]
    target: float  # for the worst
    fitted: str = "yes"
    unit: str = "%"


def melting_changes(fluid: str, T: Floats) -> Floats:
    """The liquid's molar Gibbs energy, entropy and volume, less the solid's."""
    keys, p = ["Gmolar", "Smolar", "Dmolar"], melting_pressure(fluid, T)
    solid, liquid = (PropsSI(keys, "T", T, f"P|{side}", p, fluid).T for side in ("solid", "liquid"))
    return np.array([liquid[0] - solid[0], liquid[1] - solid[1], 1 / liquid[2] - 1 / solid[2]])


def _gibbs_mismatch(fluid: str) -> Deviation:
    g, _, v = melting_changes(fluid, T := _MELTING_K[fluid])
    return Deviation(T, -100 * g / v / melting_pressure(fluid, T))


def _clapeyron(low: float, high: float) -> Deviation:
    T = np.geomspace(low, high, 100)
    _, s, v = melting_changes(HELIUM3, T)
    return percent(T, s / v, (melting_pressure(HELIUM3, T * (1 + 1e-7)) - melting_pressure(HELIUM3, T)) / (1e-7 * T))


def _volume_change(fluid: str, crystal: str) -> Deviation:
    p = solids.cited_pressures(crystal, 12)
    T = np.array([solids.melting_point(fluid, each) for each in p])
    return percent(T, melting_changes(fluid, T)[2], solids.cited_volume_change(crystal, p))


def _single(value: Any, cited: Any) -> Deviation:
    return percent(np.zeros(np.size(cited)), np.ravel(value), np.ravel(cited))


def _cold_volume_change() -> Deviation:
    ours = 1e6 * PropsSI("Vmeltmolar", "T", 0.005, "P", 3e6, HELIUM4)
    return _single(ours, solids.cited()["helium4_at_melting"]["volume_change"])


def _line_between_crystals() -> Deviation:
    line, p = solids.cited()["bcc_hcp"], np.linspace(1e7, 1.45e7, 4501)
    ours = [p[np.argmax(PropsSI("hcp_fraction", "T", T, "P", p, HELIUM3) == 1)] for T in line["T_K"]]
    return _single(ours, solids.ATMOSPHERE * np.array(line["p_atm"]))


def _helium4_density() -> Deviation:
    point = solids.cited()["helium4_density_test"]
    return _single(PropsSI("D", "T", point["T_K"], "P", point["p_atm"] * 101325, HELIUM4), 1e3 * point["g_cm3"])


def _helium3_energy() -> Deviation:
    points = solids.cited()["helium3_energy_test"]
    ours = PropsSI("Umolar", "T", 0.1, "Dmolar", 1e6 / np.array(points["volumes"]), HELIUM3)
    return _single(np.diff(ours) / _R, np.diff(points["energies_K"]))


def _cited() -> Any:
    return read_json("he3_superfluid_cited_figures")


def transition(key: str, p: Any) -> Any:
    return PropsSI(key, "T", 1.0, "P", p, HELIUM3)


def _fixed_points() -> Deviation:
    """Of PLTS-2000, on the melting curve."""
    ours = transition("superfluid_temperature", 3.43407e6), transition("AB_temperature", 3.43609e6)
    return _single(ours, [2.444e-3, 1.896e-3])


def _relative_cv(t: Any, p: Any) -> Any:
    """To the normal liquid's at Tc."""
    T_c = transition("superfluid_temperature", p)
    return PropsSI("Cvmolar", "T", t * T_c, "P", p, HELIUM3) / PropsSI("Cvmolar", "T", 1.000001 * T_c, "P", p, HELIUM3)


def _b_phase_cv() -> Deviation:
    bar, t, ratio = np.transpose(_cited()["heat_capacity_test"]["points"])
    return percent(t, _relative_cv(t, 1e5 * bar), ratio * t**3)


def _cv_below_Tc(phase: str) -> Deviation:
    jumps = _cited()["jumps"]
    bar, jump = (jumps["p_bar"][:6], jumps["B"][:6]) if phase == "B" else (jumps["p_bar"][6:], jumps["A_test"])
    return percent(np.array(bar), _relative_cv(0.999999, 1e5 * np.array(bar) + 1), 1 + np.array(jump))


def _AB_latent_heat() -> Deviation:
    heats = _cited()["AB_latent_heat"]
    T = transition("AB_temperature", p := 1e5 * np.array(heats["p_bar"]))
    b, a = PropsSI("Smolar", "T", T * np.array([[1 - 1e-8], [1 + 1e-8]]), "P", p, HELIUM3)
    return Deviation(p, 1e6 * T * (a - b) - heats["uJ_mol"])


def _lines() -> Deviation:
    bar, lines = np.linspace(22, 34.3, 30), _cited()["lines"]
    ours = [transition(key, 1e5 * bar) for key in ("superfluid_temperature", "AB_temperature")]
    return _single(ours, [1e-3 * polyval(bar, lines[name]) for name in ("critical", "AB")])


CHECKS = (
    Check("Helium-3: melting pressure from equal Gibbs energies", lambda: _gibbs_mismatch(HELIUM3), 0.5),
    Check("Helium-4: the same", lambda: _gibbs_mismatch(HELIUM4), 0.5),
    Check("Slope of PLTS-2000 by Clapeyron's equation, 2 mK to 0.2 K", lambda: _clapeyron(0.002, 0.2), 3),
    Check("The same, 0.5 to 1 K", lambda: _clapeyron(0.5, 0.999), 3.5),
    Check("bcc helium-3: volume change, Grilly and Mills, recalled", lambda: _volume_change(HELIUM3, "helium3_bcc"), 5),
    Check("hcp helium-3: the same", lambda: _volume_change(HELIUM3, "helium3_hcp"), 15),
    Check("Helium-4: the same, from 17 MPa", lambda: _volume_change(HELIUM4, "helium4_hcp"), 5),
    Check("Helium-4: volume change at 0 K, Grilly, recalled", _cold_volume_change, 5),
    Check("Pressure between bcc and hcp helium-3, Straty and Adams", _line_between_crystals, 0.1),
    Check("Density of solid helium-4, Henshaw, who allows 3 %", _helium4_density, 3, "no"),
    Check("Energy to compress solid helium-3, Pandorf and Edwards", _helium3_energy, 5, "no"),
    Check("Superfluid and A-B temperatures, Tian et al.", _lines, 0.5, "taken over"),
    Check("The same at melting, PLTS-2000's fixed points", _fixed_points, 0.5, "no"),
    Check("B phase: heat capacity just below Tc, Greywall", lambda: _cv_below_Tc("B"), 5),
    Check("B phase: heat capacity from 0.5 Tc and 10 bar, Greywall", _b_phase_cv, 5, "one number"),
    Check("A phase: heat capacity just below Tc, Greywall", lambda: _cv_below_Tc("A"), 5, "no"),
    Check("A-B latent heat, Greywall", _AB_latent_heat, 0.05, unit="µJ/mol"),
)


def rows() -> Iterator[tuple[str, ...]]:
    for check in CHECKS:
        yield check.title, check.fitted, check.unit, f"{check.measure().worst:.3g}", f"{check.target:g}"


def draw() -> None:
    figure, axes = plt.subplots(2, 3, figsize=(13, 7.5), layout="constrained")
    for fluid, T in _MELTING_K.items():
        axes[0, 0].plot(*_gibbs_mismatch(fluid), label=fluid)
        axes[0, 1].plot(T, 1e6 * melting_changes(fluid, T)[2], label=fluid)
        for p, style in ((5e6, "-"), (1.5e7, "--")):
            cv = PropsSI("Cvmolar", "T", T, "P|solid", p, fluid)
            axes[0, 2].loglog(T, cv, style, color=f"C{int(fluid == HELIUM4)}", label=f"{fluid}, {p / 1e6:g} MPa")
    T = np.linspace(1e-4, 3.2e-3, 800)
    for bar in (0, 10, 25, 34):
        for axis, key in zip(axes[1], ("Cpmolar", "superfluid_fraction", "energy_gap"), strict=True):
            axis.plot(1e3 * T, PropsSI(key, "T", T, "P|liquid", 1e5 * bar, HELIUM3), label=f"{bar} bar")
    titles = (
        *("Equal Gibbs energies less the melting curve / %", "Volume change of melting / (cm³/mol)"),
        *("cv of the solid / (J/(mol K))", "cp of liquid helium-3 / (J/(mol K))", "Its superfluid fraction"),
        "Its energy gap / J",
    )
    for i, (axis, title) in enumerate(zip(axes.flat, titles, strict=True)):
        axis.set(title=title, xlabel="T / K" if i < 3 else "T / mK")
        axis.legend(fontsize=8)
    save_figure(figure, "extension")

    figure, axes = plt.subplots(1, 2, figsize=(13, 5.6), layout="constrained")
    for fluid, axis in zip((HELIUM3, HELIUM4), axes, strict=True):
        plots.phase_diagram(fluid, axis, units={"P": "bar"})
    save_figure(figure, "whole_diagram")
