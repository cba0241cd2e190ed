"""The dense surface, as rows for the fits of helium-3 and of the mixture."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from tools.fitting.path_integrals import reference as ref
from tools.fitting.path_integrals.reference import HIGHEST_K, LOWEST_K, Reference
from tools.fitting.shared.regression import Rows, near, within
from tools.fitting.shared.surface import Surface, SurfaceAt

_TEMPERATURES = np.concatenate([np.linspace(4, 6, 5), np.geomspace(LOWEST_K, HIGHEST_K, 30)])
_DENSITIES = np.linspace(1.5e3, 48e3, 32)


def _rows(fluid: Surface, state: Reference, limits: tuple[float, float], is_followed: ArrayLike) -> Iterator[Rows]:
    """The limits are relative deviations in density and in cv that no state from 6.5 K up should exceed."""
    modulus, warm, pressure, cv = fluid.rho * state.stiffness, fluid.T >= LOWEST_K, fluid.pressure(), fluid.cv()
    looseness = np.where(warm, 1, 3) * np.where(is_followed, 1, 5)
    yield near("reference density", pressure, state.p, looseness * limits[0] / 3 * modulus)
    yield near("reference cv", cv, state.cv, looseness**2 * limits[1] / 3 * state.cv)
    yield within("reference density limit", pressure[warm], state.p[warm], limits[0] * modulus[warm])
    yield within("reference cv limit", cv[warm], state.cv[warm], limits[1] * state.cv[warm])


def helium3_reference_conditions(at: SurfaceAt) -> Iterator[Rows]:
    T, rho, state = ref.helium3_states(_TEMPERATURES, _DENSITIES)
    return _rows(at(T, rho), state, (3.2e-3, 0.026), ~ref.is_in_gap(T, rho))


def mixture_reference_conditions(at: SurfaceAt, x: float) -> Iterator[Rows]:
    T, rho, state = ref.mixture_states(_TEMPERATURES, _DENSITIES, x)
    return _rows(at(T, rho), state, (6e-3, 0.036), True)
