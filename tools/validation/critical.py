"""Helium-3's critical region against the scaling model and the measured coexistence curve."""

import matplotlib.pyplot as plt
import numpy as np

from he3_backend._kernel.records.model import Floats
from tools.fitting.helium3.critical import TRUSTED_R, Scaling, background_terms, scaling_states
from tools.fitting.shared import literature as lit
from tools.fitting.shared.literature import RHO_CRITICAL, T_CRITICAL, R
from tools.validation.figures import Deviation, ask, percent
from tools.validation.pages import save_figure


def _states() -> Scaling:
    return scaling_states(np.geomspace(0.005, TRUSTED_R, 23), 57)


def _one_phase(key: str, at: Scaling, fluid: str) -> Floats:
    """The model's own saturated states may lie just inside an equation's dome, so the phase is imposed."""
    liquid, gas, free = (ask(key, at.T, "Dmolar" + hint, at.rho, fluid) for hint in ("|liquid", "|gas", ""))
    return np.where(at.T >= T_CRITICAL, free, np.where(at.rho > RHO_CRITICAL, liquid, gas))


def compressibility(fluid: str) -> Deviation:
    at = _states()
    return percent(at.r, at.stiffness, _one_phase("d(P)/d(Dmolar)|T", at, fluid))


def heat_capacity(fluid: str) -> Deviation:
    """With the background, linear in T and density, that suits the equation best."""
    at = _states()
    cv, terms = ask("Cvmolar", at.T, "Dmolar", at.rho, fluid), background_terms(at)
    exists = np.isfinite(cv)
    return percent(at.r, cv, at.singular_cv + terms @ np.linalg.lstsq(terms[exists], (cv - at.singular_cv)[exists])[0])


def coexistence_width(fluid: str) -> Deviation:
    t = np.geomspace(0.003, 0.1, 40)
    T = T_CRITICAL * (1 - t)
    liquid, vapour = lit.saturated_densities(T)
    return percent(t, ask("Dmolar", T, "Q", 0, fluid) - ask("Dmolar", T, "Q", 1, fluid), liquid - vapour)


def draw() -> None:
    figure, axes = plt.subplots(2, 3, figsize=(15, 8), layout="constrained")
    T, delta = np.linspace(2.8, 5, 1200), np.linspace(0.05, 2, 600)
    for (isochores, isotherms), key, title, unit in zip(
        axes.T,
        ("Cvmolar", "A", "L"),
        ("cv / R", "Speed of sound / m/s", "Conductivity / mW/(m K)"),
        (R, 1, 1e-3),
        strict=True,
    ):
        for level in (0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6):
            isochores.plot(T, ask(key, T, "Dmolar", level * RHO_CRITICAL, "Helium3") / unit, label=f"{level:g} ρc")
        for level in (3.33, 3.35, 3.4, 3.5, 3.7, 4, 4.5):
            isotherms.plot(
                delta, ask(key, level, "Dmolar", delta * RHO_CRITICAL, "Helium3") / unit, label=f"{level:g} K"
            )
        isochores.set(xlabel="T / K", title=title)
        isotherms.set(xlabel="ρ/ρc")
    axes[0, 2].set_ylim(5, 30)
    for axis in axes[:, 0]:
        axis.legend(fontsize=8)
    save_figure(figure, "critical")
