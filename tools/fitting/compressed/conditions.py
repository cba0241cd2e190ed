"""The compressed surface and its sources, as rows for the fits of helium-3 and of the mixture."""

from collections.abc import Iterator

import numpy as np

from he3_backend._kernel.records.model import Floats
from tools.fitting.compressed import surface
from tools.fitting.compressed.surface import HIGHEST_PRESSURE, compressed_states, compressed_surface
from tools.fitting.shared.equations import residual_jet
from tools.fitting.shared.literature import R
from tools.fitting.shared.plain_solver import pressure_and_stiffness
from tools.fitting.shared.regression import Rows, at_least, near, within
from tools.fitting.shared.surface import SurfaceAt

_TEMPERATURES = np.geomspace(4, 1500, 44)
_MARGIN = 1.25  # the solvers evaluate an equation a little beyond its limits


def _cold_doubt(T: Floats) -> Floats:
    """Towards 4 K the surface leaves its simulated states, and other sources take over."""
    return 1 + (7 / T) ** 4


def compressed_conditions(at: SurfaceAt, x: float, density_doubt: float, cv_doubt: float) -> Iterator[Rows]:
    """The doubts are relative."""
    T, p, rho = compressed_states(_TEMPERATURES, 12, x, _MARGIN)
    equation, fluid = compressed_surface(x), at(T, rho)
    stiffness, cv = pressure_and_stiffness(equation, T, rho)[1], 1.5 * R - residual_jet(equation, T, rho).tt / T
    looseness = _cold_doubt(T) * np.where(p > HIGHEST_PRESSURE, 3, 1)
    yield near("compressed density", fluid.pressure(), p, density_doubt * looseness * rho * stiffness)
    yield near("compressed stiffness", fluid.stiffness(), stiffness, 8 * density_doubt * looseness * stiffness)
    yield near("compressed cv", fluid.cv(), cv, cv_doubt * looseness * cv)


def helium3_source_conditions(at: SurfaceAt) -> Iterator[Rows]:
    for name, (T, p, rho) in surface.helium3_sources().items():
        modulus = rho * pressure_and_stiffness(compressed_surface(), T, rho)[1]
        yield within(f"{name}, limit", at(T, rho).pressure(), p, np.where(p < 1e8, 0.013, 0.027) * modulus, 100)
    T, p, rho = compressed_states(_TEMPERATURES[_TEMPERATURES < 600], 12)
    heavy, stiffness = pressure_and_stiffness(compressed_surface(0.0), T, rho)
    yield at_least("swollen", at(T, rho).pressure(), heavy + 0.3 * (p - heavy), 1e-4 * rho * stiffness)
