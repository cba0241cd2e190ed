"""The reference, as rows for the fits of helium-3 and of the mixture."""

from collections.abc import Iterator

import numpy as np

from tools.fitting.path_integrals.reference import HIGHEST_K, LOWEST_K, reference_states
from tools.fitting.shared.regression import Rows, near, within
from tools.fitting.shared.surface import SurfaceAt


def reference_conditions(at: SurfaceAt, x: float, density_limit: float, cv_limit: float) -> Iterator[Rows]:
    """The limits are relative deviations that no state from 6.5 K up should exceed."""
    temperatures = np.concatenate([np.linspace(4, 6, 5), np.geomspace(LOWEST_K, HIGHEST_K, 30)])
    T, rho, state = reference_states(temperatures, np.linspace(1.5e3, 48e3, 32), x)
    fluid, modulus, warm = at(T, rho), rho * state.stiffness, T >= LOWEST_K
    pressure, cv, looseness = fluid.pressure(), fluid.cv(), np.where(warm, 1, 3)
    yield near("reference density", pressure, state.p, looseness * density_limit / 3 * modulus)
    yield near("reference cv", cv, state.cv, looseness**2 * cv_limit / 3 * state.cv)
    yield within("reference density limit", pressure[warm], state.p[warm], density_limit * modulus[warm])
    yield within("reference cv limit", cv[warm], state.cv[warm], cv_limit * state.cv[warm])
