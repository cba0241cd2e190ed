"""The reference for the dense fluid: CoolProp's helium-4, plus x times the simulated difference of the isotopes.

At equal temperature and molar density, with x the mole fraction of helium-3. docs/models/dense-fluid.md has the method.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from he3_backend._kernel.records.model import Floats
from tools.fitting.path_integrals.simulation import MOLAR_MASSES
from tools.fitting.shared import literature as lit
from tools.fitting.shared.files import read_json, read_table
from tools.fitting.shared.literature import R
from tools.fitting.shared.surface import grid

LOWEST_K, HIGHEST_K, HIGHEST_DENSITY, HIGHEST_PRESSURE = 6.5, 160.0, 48e3, 20e6
_WELL_DIFFERENCE = 2.4e-4  # of the two isotopes' pair potentials, as a share of the pair energy
_ATOMS = 64
_I, _J = np.arange(1, 5)[:, None, None], np.arange(4)[None, :, None]


class Reference(NamedTuple):
    """SI and molar. Energy and enthalpy are residual."""

    p: Floats
    stiffness: Floats  # ∂p/∂rho
    thermal: Floats  # (T/rho) ∂p/∂T
    cv: Floats
    energy: Floats
    enthalpy: Floats


def stored_coefficients() -> Floats:
    return np.array(read_json("he3_minus_he4_helmholtz")["c"])


def virial_difference(T: Floats, order: int = 0) -> Floats:
    return lit.virial("33", T, order) - lit.virial("44", T, order)


def _series_terms(T: Floats, rho: Floats) -> Floats:
    return (rho / 30e3) ** _I * (10 / T) ** (_J / 2)


def difference(T: Floats, rho: Floats, coefficients: Floats, by_T: int = 0, by_rho: int = 0) -> Floats:
    """a₃ - a₄ = R T rho ΔB (1 + series) in J/mol, or Tⁿ rhoᵐ times its derivative of those orders."""
    B = [virial_difference(T, order) for order in range(3)]

    def part(size: Floats, n: ArrayLike, m: ArrayLike) -> Floats:
        """Of ΔB times `size`, which goes as Tⁿ rhoᵐ."""
        n, m = np.asarray(n), np.asarray(m)
        warmed = (B[0], B[1] + n * B[0], B[2] + 2 * n * B[1] + n * (n - 1) * B[0])[by_T]
        return size * warmed * (1, m, m * (m - 1))[by_rho]

    series = part(coefficients[:, :, None] * _series_terms(T, rho), 1 - _J / 2, 1 + _I).sum(axis=(0, 1))
    return R * T * rho * (part(np.ones(1), 1, 1) + series)


def reference(T: ArrayLike, rho: ArrayLike, x: float = 1.0) -> Reference:
    T, rho = (np.array(v, float, ndmin=1) for v in np.broadcast_arrays(T, rho))
    coefficients = stored_coefficients()

    def helium4(key: str) -> Floats:
        return lit.helium4(key, T, "Dmolar|gas", rho)

    def added(by_T: int, by_rho: int) -> Floats:
        return x * difference(T, rho, coefficients, by_T, by_rho)

    p = helium4("P") * R / lit.HELIUM4_R + rho * added(0, 1)
    enthalpy = helium4("Hmolar_residual") + added(0, 0) - added(1, 0) + added(0, 1)
    return Reference(
        p,
        helium4("d(P)/d(Dmolar)|T") + 2 * added(0, 1) + added(0, 2),
        T / rho * helium4("d(P)/d(T)|Dmolar") + added(1, 1),
        helium4("Cvmolar") - added(2, 0) / T,
        enthalpy - (p / rho - R * T),
        enthalpy,
    )


def reference_density(T: Floats, p: Floats, x: float = 1.0) -> Floats:
    rho = lit.helium4("Dmolar", T, "P", p)
    for _ in range(30):
        state = reference(T, rho, x)
        step = np.clip((p - state.p) / (rho * state.stiffness), -0.2, 0.2)
        rho = rho * (1 + step)
        if np.abs(step).max() < 1e-10:
            return rho
    raise ArithmeticError("no reference density found")


def is_covered(T: Floats, rho: Floats) -> NDArray[np.bool_]:
    """Below 6.5 K it reaches only the compressed liquid, where helium-4 is far from its critical point."""
    warm_enough = (T >= LOWEST_K) | ((T >= 5) & (rho >= 30e3)) | ((T >= 4) & (rho >= 36e3))
    return warm_enough & (T <= HIGHEST_K) & (rho <= HIGHEST_DENSITY)


def reference_states(temperatures: Floats, densities: Floats, x: float = 1.0) -> tuple[Floats, Floats, Reference]:
    """Those of the grid that the simulated surface covers, up to 20 MPa."""
    T, rho = grid(temperatures, densities)
    kept = is_covered(T, rho)
    kept[kept] = reference(T[kept], rho[kept], x).p <= HIGHEST_PRESSURE
    return T[kept], rho[kept], reference(T[kept], rho[kept], x)


def mass_integral(kinetic3: Floats, kinetic4: Floats) -> Floats:
    """∫ K d ln m from helium-3 to helium-4. K is nearly a power of m, so its logarithmic mean serves."""
    return math.log(MOLAR_MASSES[1] / MOLAR_MASSES[0]) * (kinetic3 - kinetic4) / np.log(kinetic3 / kinetic4)


def simulated_differences(name: str = "path_integral_energies") -> tuple[Floats, Floats, Floats, Floats]:
    """T, density, a₃ - a₄ in J/mol and its error, at each state of that table that has both pure isotopes."""
    table = read_table(name)
    light, heavy = ({(r["T_K"], r["rho_mol_L"]): r for r in table if r["helium3_atoms"] == n} for n in (_ATOMS, 0))
    three, four = (np.array([rows[state] for state in heavy if state in light]) for rows in (light, heavy))
    T, rho = four["T_K"], 1e3 * four["rho_mol_L"]
    # A box of fixed size lacks the longest density fluctuations.
    finite_box = T / (2 * _ATOMS) * np.log(reference(T, rho, 0).stiffness / reference(T, rho).stiffness)
    wells = _WELL_DIFFERENCE * (three["U_K"] + four["U_K"]) / 2
    value = mass_integral(three["K3_K"], four["K4_K"]) + wells - finite_box
    relative_error = np.hypot(three["K3_error_K"] / three["K3_K"], four["K4_error_K"] / four["K4_K"]) / 2
    return T, rho, R * value, R * value * relative_error


def fit_difference() -> tuple[Floats, float]:
    """The series' coefficients afresh from the table, and χ² for each degree of freedom."""
    T, rho, value, error = simulated_differences()
    thin_limit = R * T * rho * virial_difference(T)
    matrix, wanted = (_series_terms(T, rho).reshape(-1, len(T)) * thin_limit / error).T, (value - thin_limit) / error
    coefficients = np.linalg.lstsq(matrix, wanted)[0]
    chi_squared = float(np.sum((matrix @ coefficients - wanted) ** 2))
    return coefficients.reshape(len(_I), -1), chi_squared / (len(T) - len(coefficients))


def cold_helium3_energies() -> tuple[Floats, Floats, Floats, Floats]:
    """T, density, residual energy in J/mol and its error, below the simulated surface.

    Each is the simulated surface's energy at 6.5 K plus the simulated change from there, in which the missing
    three-body energy and most of the finite box's error cancel.
    """
    table = read_table("path_integral_energies")
    table = table[table["helium3_atoms"] == _ATOMS]
    anchors = {row["rho_mol_L"]: row for row in table if row["T_K"] == LOWEST_K}
    cold = table[~is_covered(table["T_K"], 1e3 * table["rho_mol_L"])]
    warm, rho = np.array([anchors[density] for density in cold["rho_mol_L"]]), 1e3 * cold["rho_mol_L"]
    change = cold["K3_K"] + cold["U_K"] - warm["K3_K"] - warm["U_K"]
    error = np.sqrt(sum(rows[column] ** 2 for rows in (cold, warm) for column in ("K3_error_K", "U_error_K")))
    return cold["T_K"], rho, reference(LOWEST_K, rho).energy + R * change, R * error
