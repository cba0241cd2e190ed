"""The simulated isotherms of helium-3 from 3.6 to 40 K and up to 30 mol/L. docs/models/dense-fluid.md has the method.

Z, the energy and cv along one isotherm give all its other properties, so nothing is interpolated in temperature.
"""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline

from he3_backend._kernel.records.model import Floats
from tools.fitting.shared.files import read_table
from tools.fitting.shared.literature import MOLAR_MASS, R

HIGHEST_K, HIGHEST_DENSITY = 40.0, 30e3
LEFT_OUT_K = (5.5, 12.0)  # no fit sees these, so they test it
_TABLE = "he3_gas_surface_computed"


class Gas(NamedTuple):
    """States in SI molar units. Energy and enthalpy are residual, which is less the ideal gas's at that temperature."""

    T: Floats
    rho: Floats
    p: Floats
    stiffness: Floats  # ∂p/∂rho
    thermal: Floats  # (T/rho) ∂p/∂T
    cv: Floats
    energy: Floats
    Z_error: Floats
    energy_error: Floats
    cv_error: Floats

    @property
    def enthalpy(self) -> Floats:
        return self.energy + self.p / self.rho - R * self.T

    @property
    def cp(self) -> Floats:
        return self.cv + self.thermal**2 / (self.T * self.stiffness)

    @property
    def sound(self) -> Floats:
        return np.sqrt(self.stiffness * self.cp / (self.cv * MOLAR_MASS))


def temperatures() -> list[float]:
    return [float(T) for T in np.unique(read_table(_TABLE)["T_K"])]


@cache
def _splines(T: float) -> list[BSpline]:
    """Interpolate Z, u/RT, cv/R and their errors in density, from the ideal gas's values at zero."""
    table = read_table(_TABLE)
    rows = table[table["T_K"] == T]
    ideal = {"Z": 1.0, "u_residual_over_RT": 0.0, "cv_over_R": 1.5, "Z_error": 0.0, "u_error": 0.0, "cv_error": 0.0}
    rho = np.append(0.0, 1e3 * rows["rho_mol_L"])
    return [
        make_interp_spline(rho, np.append(value, rows[name]), 1 if "error" in name else 5)
        for name, value in ideal.items()
    ]


def on_isotherm(T: float, rho: Floats) -> Gas:
    """Give the states at these densities, on one of the table's isotherms."""
    Z, energy, cv, Z_error, energy_error, cv_error = _splines(T)
    RT = R * T
    stiffness, thermal = RT * (Z(rho) + rho * Z(rho, 1)), RT * (Z(rho) - rho * energy(rho, 1))
    errors = Z_error(rho), RT * energy_error(rho), R * cv_error(rho)
    return Gas(T + 0 * rho, rho, Z(rho) * rho * RT, stiffness, thermal, R * cv(rho), RT * energy(rho), *errors)


def _joined(isotherms: Iterable[Gas]) -> Gas:
    return Gas(*map(np.concatenate, zip(*isotherms, strict=True)))


def states(chosen: Iterable[float], densities: Floats) -> Gas:
    """Give the states at these densities on each of the chosen isotherms."""
    return _joined(on_isotherm(T, densities) for T in chosen)


def greatest_fall_in_enthalpy(gas: Gas) -> Floats:
    """Give for each of `states` the most that throttling can gain, from its density or a lower one on its isotherm."""
    by_isotherm = -gas.enthalpy.reshape(len(np.unique(gas.T)), -1)
    return np.maximum.accumulate(by_isotherm, axis=1).ravel()


def on_isobar(p: float, chosen: Iterable[float]) -> Gas:
    """Give the state at this pressure on each of the chosen isotherms that reaches it."""
    rho = np.linspace(0, HIGHEST_DENSITY, 3001)
    pressures = {T: on_isotherm(T, rho).p for T in chosen}
    return _joined(on_isotherm(T, np.interp([p], each, rho)) for T, each in pressures.items() if p <= each[-1])
