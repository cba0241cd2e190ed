"""The cold mixture's Gibbs energy as a linear form in its coefficients, and the parts that are not fitted."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev, polynomial
from scipy.integrate import quad
from scipy.optimize import brentq

from he3_backend._backends.packing.mixture import pack_cold
from he3_backend._definitions import Definition
from he3_backend._kernel.forms import (
    FERMI_SOFTENING,
    HANDOVER_END_K,
    HELIUM3_ONSET,
    HIGHEST_PRESSURE,
    SERIES_PRESSURE_SCALE,
    SERIES_TEMPERATURE_SCALE,
)
from he3_backend._kernel.maths.gibbs_jet import Gibbs
from he3_backend._kernel.records.mixture import COLD, COLD_SERIES_SHAPE, PEAK_SHAPE
from he3_backend._kernel.records.model import Floats
from tools.fitting.cold_mixture import literature as data
from tools.fitting.landau.literature import LAMBDA_K
from tools.fitting.shared.equations import cold_mixture_at, stretched_pressure
from tools.fitting.shared.files import read_json
from tools.fitting.shared.liquid import STEP

SERIES_SIZE, OTHERS_SIZE = math.prod(COLD_SERIES_SHAPE), math.prod(PEAK_SHAPE) + COLD["flank"].itemsize // 8 + 2
# An estimate: the effective mass grows faster with pressure than the density does.
_FERMI_T_AT_10_ATM = 0.945
# In any analytic model the concentrated side leaves the tricritical point along the lambda line, which the measured
# one does not. Raising the point a little keeps that side within reach.
TRICRITICAL_SHIFT_K = 0.005


def _fermi_gas_series() -> Floats:
    """From the ideal Fermi gas itself."""

    def integral(order: float, eta: float) -> float:
        """Over the Fermi function, in the root of the energy; by parts."""
        top = math.sqrt(max(eta, 0) + 45)
        peak = [math.sqrt(max(eta - 45, 0)), math.sqrt(max(eta, 0))]
        return float(
            quad(
                lambda k: k ** (2 * order + 3) / (2 * math.cosh((k * k - eta) / 2) ** 2),
                peak[0],
                top,
                points=peak[1:],
                epsabs=0,
                epsrel=1e-12,
            )[0]
            / (order + 1)
        )

    def bracket(root: float) -> float:
        warm = FERMI_SOFTENING / root**2
        t = math.sqrt(warm**2 - FERMI_SOFTENING**2)
        eta = brentq(lambda eta: math.log(1.5 * integral(0.5, eta) * t**1.5), -30, 1 / t + 1, xtol=1e-13)
        return t * (eta - 2 / 3 * integral(1.5, eta) / integral(0.5, eta)) / warm + 1.5 * math.log(warm)

    z = chebyshev.chebpts1(80)[4:]
    return np.asarray(chebyshev.chebfit(z, [bracket((value + 1) / 2) for value in z], COLD["fermi_gas"].shape[0] - 1))


def _lambda_ratio() -> Floats:
    """Chaudhry's line, made to start at helium-4's lambda point, and continued through the gap."""
    x = np.linspace(0, 0.7, 40)
    T = data.lambda_temperature(x) + (LAMBDA_K - data.lambda_temperature(x[:1])) * (1 - x / 0.674) ** 2
    T += 3 * TRICRITICAL_SHIFT_K * (x / 0.674) ** 4
    x, T = np.append(x, [0.8, 0.9, 1]), np.append(T, [0.53, 0.28, 0.12])
    weights = np.where(x > 0.75, 0.03, 1)
    return np.asarray(
        polynomial.polyfit(x, np.log(T / LAMBDA_K), range(1, COLD["ln_lambda_ratio"].shape[0]), w=weights)
    )


def fixed_part() -> Definition:
    thin = 1e-12
    return {
        "ln_fermi_T": float(np.log(data.fermi_temperature(thin) / thin ** (2 / 3))),
        "fermi_by_x": -2 / 3 * read_json("he34_dilute_kuerten1985")["alpha"],
        "fermi_by_pressure": float(np.log(_FERMI_T_AT_10_ATM) / (stretched_pressure(1013250.0) + 1)),
        "fermi_gas": _fermi_gas_series(),
        "ln_lambda_ratio": _lambda_ratio(),
    }


def with_coefficients(fixed: Definition, coefficients: Floats) -> Definition:
    ends = [SERIES_SIZE, SERIES_SIZE + math.prod(PEAK_SHAPE), len(coefficients) - 2]
    series, peak, flank, (fermi_energy, solute_entropy) = np.split(coefficients, ends)
    return {
        **fixed,
        "fermi_energy": float(fermi_energy),
        "solute_entropy": float(solute_entropy),
        "peak": peak.reshape(PEAK_SHAPE[::-1]),
        "flank": flank.reshape(COLD["flank"].shape),
        "series": series.reshape(COLD_SERIES_SHAPE),
    }


def _chebyshev_basis(count: int, z: Floats, slope: Floats, bend: Floats) -> list[Floats]:
    """With the first two derivatives by the variable that z is a function of."""
    f: list[Any] = [chebyshev.chebval(z, chebyshev.chebder(np.eye(count), order)).T for order in range(3)]
    return [f[0], f[1] * slope[:, None], f[1] * bend[:, None] + f[2] * slope[:, None] ** 2]


def _times_variable(f: list[Floats], v: Floats, unit: float) -> list[Floats]:
    v = v[:, None]
    return [unit * v * f[0], unit * (v * f[1] + f[0]), unit * (v * f[2] + 2 * f[1])]


class Forms:
    """At some states. Each form has a row for each state: the coefficients' factors, then the fixed part."""

    def __init__(
        self, fixed: Definition, T: Any, p: Any, x: Any, side: float = 0.0, without_helium3: bool = False
    ) -> None:
        self.T, self.p, self.x = T, p, x = [np.array(v, float, ndmin=1) for v in np.broadcast_arrays(T, p, x)]
        self._fixed, self._side, self._corrects = fixed, side, not without_helium3

        scale, (orders_T, orders_p, orders_x) = SERIES_TEMPERATURE_SCALE**2, COLD_SERIES_SHAPE
        size, inverse = 2 / np.log1p(HANDOVER_END_K**2 / scale), 1 / (scale + T**2)
        u = size * np.log1p(T**2 / scale) - 1
        self._by_T = _chebyshev_basis(
            orders_T, u, 2 * T * size * inverse, 2 * size * inverse * (1 - 2 * T**2 * inverse)
        )
        size, inverse = 2 / np.log1p(HIGHEST_PRESSURE / SERIES_PRESSURE_SCALE), 1 / (SERIES_PRESSURE_SCALE + p)
        volume = _chebyshev_basis(
            orders_p - 1, stretched_pressure(p, SERIES_PRESSURE_SCALE), size * inverse, -size * inverse**2
        )
        self._by_p = [np.column_stack([0 * p + (k == 0), f]) for k, f in enumerate(_times_variable(volume, p, 1e-6))]
        width = 1 - HELIUM3_ONSET
        shares = [
            self._corrects * STEP.deriv(k)(np.clip((x - HELIUM3_ONSET) / width, 0, 1)) / width**k for k in range(3)
        ]
        own = _times_variable(_chebyshev_basis(orders_x, 2 * x - 1, 0 * x + 2, 0 * x), x, 1.0)
        self._by_x = [f - b[:, None] for f, b in zip(own, shares, strict=True)]
        self._own_by_x = own

    @cached_property
    def _others(self) -> Gibbs:
        """The columns that are not the series', from the model itself."""
        cold, columns, states = pack_cold(self._fixed), [], (self.T, self.p, self.x, self._side)
        cold["corrects_helium3"] = self._corrects
        known = np.array(cold_mixture_at(cold, *states))
        for unit in np.eye(OTHERS_SIZE):
            for name, value in with_coefficients({}, np.append(np.zeros(SERIES_SIZE), unit)).items():
                cold[name] = np.reshape(value, cold[name].shape)
            columns.append(np.array(cold_mixture_at(cold, *states)) - known)
        return Gibbs(*np.stack([*columns, known], axis=-1))

    def of(self, letters: str, series_alone: bool = False) -> Floats:
        """The derivative that a field of `Gibbs` names."""
        by_x = (self._own_by_x if series_alone else self._by_x)[letters.count("x")]
        factors = self._by_T[letters.count("T")], self._by_p[letters.count("p")], by_x
        series = np.einsum("ni,nj,nk->nijk", *factors).reshape(len(self.T), -1)
        others = np.zeros((len(series), OTHERS_SIZE + 1)) if series_alone else getattr(self._others, letters or "value")
        return np.column_stack([series, others])

    def cp(self) -> Floats:
        return -self.T[:, None] * self.of("TT")

    def helium4_potential(self) -> Floats:
        return self.of("") - self.x[:, None] * self.of("x")
