"""Properties of a Helmholtz equation as linear forms in its unknown coefficients.

A form is a matrix with a row per state, a column per term, and a last column for the known part.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from he3_backend._backends.packing.helmholtz import Factor
from he3_backend._kernel.records.model import Floats, Records
from tools.fitting.shared.equations import factor_slopes, residual_jet

Product = tuple[Factor, Factor]


def _factor_values(factors: list[Factor], z: Floats) -> tuple[Floats, list[int]]:
    distinct = {factor: i for i, factor in enumerate(dict.fromkeys(factors))}
    return factor_slopes(list(distinct), z), [distinct[factor] for factor in factors]


def grid(*axes: ArrayLike) -> tuple[Floats, ...]:
    """Every combination of the axes' values, as flat arrays."""
    return tuple(values.ravel() for values in np.meshgrid(*(np.asarray(axis, float) for axis in axes), indexing="ij"))


class Surface:
    """The equation `known` + scale Σ c f(δ) g(t), at the states (T, rho)."""

    def __init__(self, known: Records, products: list[Product], scale: float, T: ArrayLike, rho: ArrayLike):
        self.T, self.rho = (np.array(v, float, ndmin=1) for v in np.broadcast_arrays(T, rho))
        self._model = model = known[0]
        self._scale = scale
        self._known = residual_jet(known, self.T, self.rho)
        self._f, self._f_index = _factor_values([f for f, _ in products], self.rho / model.rho_reducing)
        self._g, self._g_index = _factor_values([g for _, g in products], self.T / model.T_reducing)

    def _form(self, ideal: ArrayLike, divisor: ArrayLike = 1.0, **weights: float) -> Floats:
        """(ideal + Σ weight · field of the residual jet) / divisor."""
        form = np.zeros((len(self.T), len(self._f_index) + 1))
        form[:, -1] = ideal
        for field, weight in weights.items():
            f, g = self._f[:, :, field.count("d")], self._g[:, :, field.count("t")]
            form[:, :-1] += weight * self._scale * f[:, self._f_index] * g[:, self._g_index]
            form[:, -1] += weight * getattr(self._known, field)
        return form / np.reshape(divisor, (-1, 1))

    @property
    def _RT(self) -> Floats:
        return self._model.R * self.T

    def value(self) -> Floats:
        return self._form(0, value=1)

    def pressure(self) -> Floats:
        return self._form(self._RT, 1 / self.rho, d=1)

    def stiffness(self) -> Floats:
        """∂p/∂rho."""
        return self._form(self._RT, d=2, dd=1)

    def curvature(self) -> Floats:
        """rho ∂²p/∂rho²."""
        return self._form(0, d=2, dd=4, ddd=1)

    def thermal(self) -> Floats:
        """(T/rho) ∂p/∂T."""
        return self._form(self._RT, dt=1)

    def throttling(self) -> Floats:
        """rho ∂h/∂rho, which is zero on the inversion curve."""
        return self._form(0, d=2, dd=1, dt=-1)

    def residual_energy(self) -> Floats:
        return self._form(0, value=1, t=-1)

    def residual_enthalpy(self) -> Floats:
        return self._form(0, value=1, t=-1, d=1)

    def cv(self) -> Floats:
        return self._form(1.5 * self._RT, self.T, tt=-1)

    def gibbs(self, p: Floats) -> Floats:
        """a + p/rho, less what depends on temperature alone."""
        return self._form(self._RT * np.log(self.rho) + p / self.rho, value=1)

    def virial(self, order: int = 0) -> Floats:
        """B, T dB/dT or T² d²B/dT², if rho is vanishingly small."""
        weights = ({"d": 1}, {"dt": 1, "d": -1}, {"dtt": 1, "dt": -2, "d": 2})[order]
        return self._form(0, self._RT * self.rho, **weights)

    def third_virial(self) -> Floats:
        return self._form(0, self._RT * self.rho**2, dd=1)


SurfaceAt = Callable[[ArrayLike, ArrayLike], Surface]


def evaluate(form: Floats, coefficients: Floats) -> Floats:
    return form[:, :-1] @ coefficients + form[:, -1]


def fitted_part(form: Floats) -> Floats:
    """Without the known part."""
    return np.column_stack([form[:, :-1], np.zeros(len(form))])


def ripple(at: SurfaceAt, T: Floats, rho: Floats) -> Floats:
    """The third difference of cv over steps of 10 % in T."""
    return np.diff([at(T * 1.1**k, rho).cv() for k in (-1.5, -0.5, 0.5, 1.5)], 3, axis=0)[0]
