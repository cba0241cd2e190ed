"""A plain, slow Helmholtz energy in 50 digits. It shares no code with the kernel, which it also checks."""

from functools import lru_cache
from typing import Any

import mpmath

from he3_backend._backends.packing.helmholtz import Factor, terms_of
from he3_backend._definitions import Definition

mp = mpmath.mp.clone()
mp.dps = 50
_STEP = mp.mpf(10) ** -16
_D3_SERIES = [3 * mp.bernoulli(n) / (mp.factorial(n) * (n + 3)) for n in range(0, 160, 2)]


def debye_d3(x: Any) -> Any:
    if x < 3:
        return mp.fsum(c * x ** (2 * k) for k, c in enumerate(_D3_SERIES[: int(25 + 18 * x)])) - 3 * x / 8
    tail = mp.fsum(mp.exp(-y) * (((y + 3) * y + 6) * y + 6) / k**4 for k in range(1, int(110 / x) + 2) for y in [k * x])
    return 3 * (mp.pi**4 / 15 - tail) / x**3


@lru_cache(maxsize=4096)
def _factor(factor: Factor, z: Any) -> Any:
    y, a, b = z**factor.inner, mp.mpf(factor.a), mp.mpf(factor.b)
    shapes = {
        "none": lambda: 1,
        "exponential": lambda: mp.exp(-a * y),
        "gaussian": lambda: mp.exp(-a * (y - b) ** 2),
        "rational": lambda: (1 + y / a) ** -b,
        "fermi": lambda: 1 / (1 + mp.exp(a * (y - 1))) if a * y < 1e4 else 0,
        "cusp": lambda: mp.sqrt(a**2 + ((y - b) / (y + b)) ** 2) / (1 + y / b) ** 4,
        "saturating": lambda: (-mp.expm1(-y / a)) ** b,
    }
    return z**factor.power * shapes[factor.shape]()


class PreciseEquation:
    """A pure fluid's definition, in SI molar units."""

    def __init__(self, definition: Definition) -> None:
        self._definition, self._terms = definition, terms_of(definition)
        self.R = mp.mpf(definition["gas_constant_J_mol_K"])
        self.T_c = mp.mpf(definition["critical_point"]["T_K"])
        self.rho_c = mp.mpf(definition["critical_point"]["rho_mol_m3"])

    def helmholtz(self, T: Any, rho: Any) -> Any:
        t, delta = T / self.T_c, rho / self.rho_c
        debye, ideal = self._definition.get("debye"), self._definition["ideal_gas"]
        total = t * ideal["linear"] + ideal["constant"]
        if debye:  # its term holds the ideal gas's logarithms
            theta0 = debye["theta0_K"] / self.T_c
            x = theta0 * mp.cbrt(delta) ** 2 * (1 + debye["theta1"] * delta + debye["theta2"] * delta**2) / t
            bracket = 3 * mp.log(-mp.expm1(-x)) - debye_d3(x) + debye["zero_point"] * 9 * x / 8
            total += t * ((1 + debye["growth"] * delta**2) * bracket / 2 - 1.5 * mp.log(theta0) + 0.5)
        else:
            total += t * (mp.log(delta) - 1.5 * mp.log(t))
        total += mp.fsum(c * _factor(f, delta) * _factor(g, t) for c, f, g in self._terms)
        return self.R * self.T_c * total

    def pressure_gibbs_stiffness(self, T: Any, rho: Any) -> tuple[Any, Any, Any]:
        below, a, above = (self.helmholtz(T, rho * (1 + k * _STEP)) for k in (-1, 0, 1))
        slope = (above - below) / (2 * _STEP)
        return rho * slope, a + slope, 2 * slope + (above - 2 * a + below) / _STEP**2

    def entropy(self, T: Any, rho: Any) -> Any:
        return (self.helmholtz(T * (1 - _STEP), rho) - self.helmholtz(T * (1 + _STEP), rho)) / (2 * _STEP * T)

    def coexisting_densities(self, T: Any, liquid: Any, vapour: Any) -> tuple[Any, Any]:
        """Equal pressure and Gibbs energy, by Newton's method from the given densities."""
        for _ in range(60):
            (p_l, g_l, k_l), (p_v, g_v, k_v) = (self.pressure_gibbs_stiffness(T, rho) for rho in (liquid, vapour))
            liquid_step = (p_v - p_l - vapour * (g_v - g_l)) / (k_l * (liquid - vapour))
            vapour_step = (p_v - p_l - liquid * (g_v - g_l)) / (k_v * (liquid - vapour))
            liquid, vapour = liquid * mp.exp(liquid_step), vapour * mp.exp(vapour_step)
            if abs(liquid_step) + abs(vapour_step) < 1e-9 * (1 - vapour / liquid):
                return liquid, vapour
        raise ArithmeticError(f"no coexistence found at {T} K")

    def density(self, T: Any, p: Any, rho: Any) -> Any:
        for _ in range(60):
            pressure, _, stiffness = self.pressure_gibbs_stiffness(T, rho)
            step = (p - pressure) / stiffness
            rho += step
            if abs(step) < 1e-11 * rho:
                return rho
        raise ArithmeticError(f"no density found at {T} K")

    def critical_point(self) -> tuple[Any, Any]:
        """The equation's own temperature and density."""

        def conditions(T: Any, delta: Any) -> tuple[Any, Any]:
            h = mp.mpf(10) ** -8
            below, at, above = (self.pressure_gibbs_stiffness(T, self.rho_c * (delta + k * h))[0] for k in (-1, 0, 1))
            return (above - below) / (2 * h * self.rho_c), (above - 2 * at + below) / (h * h * self.rho_c)

        T, delta = mp.findroot(conditions, (self.T_c, 1), tol=1e-24, J=_jacobian(conditions))
        return T, delta * self.rho_c


def _jacobian(function: Any) -> Any:
    def jacobian(a: Any, b: Any) -> Any:
        h, here = mp.mpf(10) ** -6, mp.matrix(function(a, b))
        columns = [(mp.matrix(function(a + h, b)) - here) / h, (mp.matrix(function(a, b + h)) - here) / h]
        return mp.matrix([[column[i] for column in columns] for i in range(2)])

    return jacobian
