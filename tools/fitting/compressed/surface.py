"""The compressed surface: what helium-3 and the mixture are fitted to from 20 to 200 MPa.

It is helium-4's equation, plus x times the simulated difference of the isotopes, plus x times a correction for that
equation's own error. docs/models/dense-fluid.md has the method.
"""

from collections.abc import Iterator
from functools import cache, partial

import numpy as np

from he3_backend._backends.packing.helmholtz import Factor, Term, pack_equation, terms_of
from he3_backend._definitions import read_definition
from he3_backend._kernel.records.model import Floats, Records
from tools.fitting.compressed import literature as data
from tools.fitting.compressed.literature import States
from tools.fitting.path_integrals import reference as ref
from tools.fitting.shared.equations import melting_pressure
from tools.fitting.shared.literature import R
from tools.fitting.shared.plain_solver import density, pressure_and_stiffness
from tools.fitting.shared.regression import Rows, at_least, fit_terms, near, within
from tools.fitting.shared.surface import Product, Surface, SurfaceAt, fitted_part, grid

LOWEST_PRESSURE, HIGHEST_PRESSURE = ref.HIGHEST_PRESSURE, 200e6
_TABLES = ("path_integral_energies", "path_integral_energies_compressed")
_DENSE_START = 60e3  # in mol/m³; from there Newton's method finds any compressed state
_LEAST_SWELLING = 0.1  # the share of the isotopes' difference in pressure that the correction must leave


def with_helium4(added: list[Term]) -> Records:
    helium4 = read_definition("helium4")
    return pack_equation({**helium4, "gas_constant_J_mol_K": R, "terms": [*terms_of(helium4), *added]})


def _surface_at(known: Records, bank: list[Product]) -> SurfaceAt:
    return partial(Surface, known, bank, R * known[0].T_reducing)


def compressed_density(equation: Records, T: Floats, p: Floats) -> Floats:
    return density(equation, T, p, np.minimum(p / (R * T), _DENSE_START))


def freezing_pressure(T: Floats, x: float = 1.0) -> Floats:
    helium3, helium4 = (melting_pressure(pack_equation(read_definition(name)), T) for name in ("helium3", "helium4"))
    return x * helium3 + (1 - x) * helium4


def simulated_differences() -> tuple[Floats, Floats, Floats, Floats]:
    """T, density, a₃ - a₄ and its error, at the simulated states that are dense or hot enough to matter here."""
    T, rho, value, error = np.hstack([ref.simulated_differences(name) for name in _TABLES])
    kept = rho >= np.interp(T, [10, 50, 160], [36e3, 18e3, 6e3])
    return T[kept], rho[kept], value[kept], error[kept]


@cache
def isotope_terms() -> list[Term]:
    """Of a₃ - a₄. Each is level at 0 K, so that the cold fluid gets no false entropy."""
    fallings = [Factor(0, "rational", 2, s, m) for s, m in ((0.5, 0.5), (9, 0.5), (200, 0.5), (9, 0.15))]
    bank = [(Factor(k), g) for k in range(1, 5) for g in fallings]
    at, (T, rho, value, error) = _surface_at(with_helium4([]), bank), simulated_differences()
    hot = np.geomspace(100, 1500, 12)
    thin_limit = ref.virial_difference(hot)
    rows = [
        near("simulated", fitted_part(at(T, rho).value()), value, error),
        near("thin gas", fitted_part(at(hot, 1e-40).virial()), thin_limit, 0.02 * thin_limit),
    ]
    return fit_terms(rows, bank, len(bank), ridge=1e-3)


def helium3_sources() -> dict[str, States]:
    """Its densities from 20 to 200 MPa. The second is helium-4's measured pressure plus the simulated difference."""
    T = np.geomspace(4.3, 20.8, 25)
    melting = States(T, freezing_pressure(T), data.grilly_melting_density(3, freezing_pressure(T)))
    T, p, rho = data.mills_helium4(np.geomspace(75, 300, 12), np.full(12, HIGHEST_PRESSURE))
    light, heavy = (compressed_density(with_helium4(added), T, p) for added in (isotope_terms(), []))
    return {
        "Grilly and Mills": melting,
        "Mills, Liebenberg and Bronson": States(T, p, rho * light / heavy),
        "simulated pressures": data.simulated_pressures(3, 1.01 * HIGHEST_PRESSURE),
    }


def _correction_rows(bank: list[Product]) -> Iterator[Rows]:
    known, helium4 = with_helium4(isotope_terms()), with_helium4([])
    at = _surface_at(known, bank)
    for name, (T, p, rho) in helium3_sources().items():
        modulus = rho * pressure_and_stiffness(known, T, rho)[1]
        yield near(name, at(T, rho).pressure(), p, 0.01 * modulus)
        yield within(f"{name}, limit", at(T, rho).pressure(), p, np.where(p < 1e8, 0.012, 0.026) * modulus)

    T, p = grid(np.geomspace(4, 1500, 30), np.geomspace(5e6, HIGHEST_PRESSURE, 16))
    T, p = (values[p < 1.25 * freezing_pressure(T)] for values in (T, p))
    rho = compressed_density(known, T, p)
    fluid, modulus = at(T, rho), rho * pressure_and_stiffness(known, T, rho)[1]
    yield near("small", fitted_part(fluid.pressure()), 0, 0.03 * modulus * (p / 1e8) ** 1.5)
    yield near("no heat capacity", fitted_part(fluid.cv()), 0, 0.1 * R)
    # Helium-4 keeps its equation, error and all, and the lighter isotope must still take up more room.
    heavy = pressure_and_stiffness(helium4, T, rho)[0]
    yield at_least("swollen", fluid.pressure(), heavy + _LEAST_SWELLING * (p - heavy), 1e-4 * modulus)


@cache
def _correction_terms() -> list[Term]:
    bank = [(Factor(k), Factor(0, "rational", 2, s, 0.5)) for k in (6, 7) for s in (9, 50, 300, 2500)]
    return fit_terms(list(_correction_rows(bank)), bank, len(bank), ridge=1e-3)


def compressed_surface(x: float = 1.0) -> Records:
    """As a Helmholtz equation, at that mole fraction of helium-3."""
    return with_helium4([Term(x * c, f, g) for c, f, g in (*isotope_terms(), *_correction_terms())])


def compressed_states(temperatures: Floats, count: int, x: float = 1.0, margin: float = 1.0) -> States:
    """`count` on each isotherm, from 20 MPa to `margin` times the freezing pressure or 200 MPa."""
    highest = margin * np.minimum(freezing_pressure(temperatures, x), HIGHEST_PRESSURE)
    T, share = grid(temperatures[highest > LOWEST_PRESSURE], np.linspace(0, 1, count))
    p = LOWEST_PRESSURE * (np.repeat(highest[highest > LOWEST_PRESSURE], count) / LOWEST_PRESSURE) ** share
    return States(T, p, compressed_density(compressed_surface(x), T, p))
