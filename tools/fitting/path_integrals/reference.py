"""The reference for the dense fluid: CoolProp's helium-4, plus x times the simulated difference of the isotopes.

At equal temperature and molar density, with x the mole fraction of helium-3. docs/models/dense-fluid.md has the method.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from he3_backend._backends.packing.helmholtz import pack_equation
from he3_backend._definitions import read_definition
from he3_backend._kernel.records.model import Floats
from tools.fitting.gas import isotherms
from tools.fitting.path_integrals.simulation import MOLAR_MASSES
from tools.fitting.shared import literature as lit
from tools.fitting.shared.equations import residual_jet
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


def is_covered(T: Floats, rho: Floats) -> NDArray[np.bool_]:
    """Below 6.5 K it reaches only the compressed liquid, where helium-4 is far from its critical point."""
    warm_enough = (T >= LOWEST_K) | ((T >= 5) & (rho >= 30e3)) | ((T >= 4) & (rho >= 36e3))
    return warm_enough & (T <= HIGHEST_K) & (rho <= HIGHEST_DENSITY)


def is_in_gap(T: Floats, rho: Floats) -> NDArray[np.bool_]:
    """Tell where helium-3 may pass freely from the isotherms to this surface, which has helium-4's slight wave."""
    return (T < 70) & (rho < 37e3)


def _covered_states(temperatures: Floats, densities: Floats, x: float) -> tuple[Floats, Floats]:
    T, rho = grid(temperatures, densities)
    kept = is_covered(T, rho)
    kept[kept] = reference(T[kept], rho[kept], x).p <= HIGHEST_PRESSURE
    return T[kept], rho[kept]


def helium3_states(temperatures: Floats, densities: Floats) -> tuple[Floats, Floats, Reference]:
    """Give the states of a grid that this surface covers up to 20 MPa, and that the simulated isotherms do not."""
    T, rho = _covered_states(temperatures, densities, 1.0)
    T, rho = (values[(T > isotherms.HIGHEST_K) | (rho > isotherms.HIGHEST_DENSITY)] for values in (T, rho))
    return T, rho, reference(T, rho)


def mixture_states(temperatures: Floats, densities: Floats, x: float) -> tuple[Floats, Floats, Reference]:
    """Give the states of a grid that this surface covers up to 20 MPa, with our fitted helium-3 at its end x = 1."""
    T, rho = _covered_states(temperatures, densities, x)
    r, RT = residual_jet(pack_equation(read_definition("helium3")), T, rho), R * T
    energy = np.asarray(r.value - r.t)
    helium3 = Reference(rho * (RT + r.d), RT + 2 * r.d + r.dd, RT + r.dt, 1.5 * R - r.tt / T, energy, energy + r.d)
    return (
        T,
        rho,
        Reference(*(x * light + (1 - x) * heavy for light, heavy in zip(helium3, reference(T, rho, 0), strict=True))),
    )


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
