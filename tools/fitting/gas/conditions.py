"""The simulated isotherms and third virial coefficients, as rows for the fits of helium-3 and of the mixture."""

from collections.abc import Iterator

import numpy as np

from he3_backend._kernel.records.model import Floats
from tools.fitting.gas import isotherms
from tools.fitting.gas.isotherms import HIGHEST_DENSITY, LEFT_OUT_K, Gas
from tools.fitting.shared.files import read_table
from tools.fitting.shared.literature import RHO_CRITICAL, R
from tools.fitting.shared.regression import Rows, near, within
from tools.fitting.shared.surface import Surface, SurfaceAt

_DENSITIES = np.linspace(1e3, HIGHEST_DENSITY, 30)
_STEP = 10.0  # in mol/m³, for a slope along an isotherm


def _fitted_states(step: float = 0.0) -> Gas:
    return isotherms.states((T for T in isotherms.temperatures() if T not in LEFT_OUT_K), _DENSITIES + step)


def _excess(form: Floats, value: Floats) -> Floats:
    return near("", form, value, 1).form


def _at_equal_pressure(fluid: Surface, gas: Gas) -> dict[str, Floats]:
    """Give the relative errors in cp and the speed of sound, and the error in enthalpy, to first order.

    A misfit in pressure moves the density, and each property with it.
    """
    thin, dense = _fitted_states(-_STEP), _fitted_states(_STEP)
    density_shift = -_excess(fluid.pressure(), gas.p) / gas.stiffness[:, None]
    stiffness, thermal, cv = (
        _excess(form, value) / value[:, None]
        for form, value in ((fluid.stiffness(), gas.stiffness), (fluid.thermal(), gas.thermal), (fluid.cv(), gas.cv))
    )
    share = (gas.cv / gas.cp)[:, None]
    cp = share * cv + (1 - share) * (2 * thermal - stiffness)
    at_equal_density = {
        "cp": (cp, np.log(dense.cp / thin.cp)),
        "sound": ((stiffness + cp - cv) / 2, np.log(dense.sound / thin.sound)),
        "enthalpy": (_excess(fluid.residual_enthalpy(), gas.enthalpy), dense.enthalpy - thin.enthalpy),
    }
    return {
        name: error + density_shift * rise[:, None] / (2 * _STEP) for name, (error, rise) in at_equal_density.items()
    }


def gas_conditions(at: SurfaceAt) -> Iterator[Rows]:
    """Give the rows for helium-3. The weights follow the simulation's errors, and the limits lie inside the targets."""
    gas = _fitted_states()
    fluid, T = at(gas.T, gas.rho), gas.T
    # The errors are strongly correlated, and measurements confirm the method only to 0.003 in Z. So each state counts
    # for less than its own error says, the more so the denser it is.
    shared = 1e-4 + 6e-3 * (gas.rho / HIGHEST_DENSITY) ** 2
    yield near("gas Z", fluid.pressure(), gas.p, (gas.Z_error + shared) * gas.rho * R * T)
    yield near("gas energy", fluid.residual_energy(), gas.energy, gas.energy_error + shared * R * np.minimum(T, 10))
    yield near("gas cv", fluid.cv(), gas.cv, 2 * gas.cv_error + 3e-3 * R)
    limit = np.select([T >= 6.5, T >= 4.3], [1.7e-3, 7e-3], 1.25e-2)
    yield within("gas density limit", fluid.pressure(), gas.p, limit * gas.rho * gas.stiffness)

    errors, warm = _at_equal_pressure(fluid, gas), T >= 4.3
    yield within("gas cp limit", errors["cp"][warm], 0, 0.0235, firmness=300)
    yield within("gas sound limit", errors["sound"][warm], 0, 6e-3)
    greatest_fall = isotherms.greatest_fall_in_enthalpy(gas)
    cools = warm & (T <= 15)
    yield within("throttling limit", errors["enthalpy"][cools], 0, 5e-3 * greatest_fall[cools])

    table = read_table("he3_third_virial_computed")
    T, C = table["T_K"], 1e-12 * table["C_cm6_mol2"]
    third_virial = at(T, 1e-15 * RHO_CRITICAL).third_virial()
    yield near("simulated C", third_virial, C, 1e-12 * table["C_error"])
    yield within("simulated C limit", third_virial[T >= 4], C[T >= 4], 0.034 * C[T >= 4])


def equimolar_conditions(at: SurfaceAt) -> Iterator[Rows]:
    """Give the rows for the mixture of equal parts."""
    table = read_table("he34_gas_isotherms_computed")
    T, rho = table["T_K"], 1e3 * table["rho_mol_L"]
    Z = at(T, rho).pressure() / (rho * R * T)[:, None]
    yield near("equimolar Z", Z, table["Z"], table["Z_error"] + 3e-4)
    yield within("equimolar Z limit", Z, table["Z"], 4.5e-3, firmness=100)
