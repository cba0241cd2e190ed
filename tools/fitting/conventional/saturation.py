"""The conventional equation's own saturation curves: CoolProp's superancillaries, and its rough ancillaries."""

from typing import Any

import numpy as np
from numpy.polynomial import Polynomial, chebyshev

from he3_backend import PropsSI
from he3_backend._definitions import Definition
from he3_backend._kernel.records.model import Floats
from tools.fitting.conventional.conditions import T_MIN, default_equation
from tools.fitting.shared.literature import R
from tools.fitting.shared.precise import mp

_NODES = chebyshev.chebpts2(13)
_HALVINGS = 36  # of the distance to the critical point, where the densities have a square root


class _Isotherm:
    """In high precision, which the last pieces need."""

    def __init__(self, terms: Floats, coefficients: Floats, T: Any) -> None:
        tau = default_equation()[0].T_reducing / mp.mpf(T)
        self._terms = [
            (n * tau**t * mp.exp(-beta * (tau - gamma) ** 2), int(d), int(decay), mp.mpf(eta), epsilon)
            for n, (d, decay, t, eta, beta, epsilon, gamma) in zip(coefficients.tolist(), terms.T.tolist(), strict=True)
        ]

    def at(self, delta: Any) -> tuple[Any, Any, Any]:
        """Reduced pressure, Gibbs energy and ∂p/∂δ."""
        value = slope = bend = mp.zero
        for n, d, decay, eta, epsilon in self._terms:
            fall, spread = delta**decay if decay else 0, eta * (delta - epsilon)
            term, first = (
                n * delta**d * mp.exp(-fall - spread * (delta - epsilon)),
                d - decay * fall - 2 * delta * spread,
            )
            value, slope = value + term, slope + term * first
            bend += term * (first**2 - d - decay * (decay - 1) * fall - 2 * eta * delta**2)
        return delta * (1 + slope), mp.log(delta) + value + slope, 1 + 2 * slope + bend

    def coexisting(self, liquid: Any, vapour: Any) -> tuple[Any, Any, Any]:
        """Both reduced densities, from these guesses, and the reduced pressure."""
        for _ in range(40):
            (p_l, g_l, stiff_l), (p_v, g_v, stiff_v) = self.at(liquid), self.at(vapour)
            p = (g_l - g_v - p_l / liquid + p_v / vapour) / (1 / vapour - 1 / liquid)
            step_l, step_v = (p - p_l) / stiff_l, (p - p_v) / stiff_v
            liquid, vapour = liquid + step_l, vapour + step_v
            if abs(step_l) + abs(step_v / vapour) < 1e-10 * (liquid - vapour):
                return liquid, vapour, p
        raise ArithmeticError("no saturated states found")


def superancillary(terms: Floats, coefficients: Floats) -> Definition:
    model = default_equation()[0]
    T_c, rho_c = float(model.T_reducing), float(model.rho_reducing)

    def curves(T: float) -> list[float]:
        if T > T_c * (1 - 3e-14):
            return [rho_c, rho_c, float(_Isotherm(terms, coefficients, T).at(mp.one)[0] * rho_c * R * T)]
        guesses = [mp.mpf(PropsSI("Dmolar", "T", T, "Q", Q, "Helium3") / rho_c) for Q in (0, 1)]
        liquid, vapour, p = _Isotherm(terms, coefficients, T).coexisting(*guesses)
        return [float(liquid * rho_c), float(vapour * rho_c), float(p * rho_c * R * T)]

    edges = np.concatenate(
        [np.geomspace(T_MIN, T_c / 2, 15)[:-1], T_c * (1 - 0.5 * 0.5 ** np.arange(_HALVINGS)), [T_c]]
    )
    edges = np.union1d(edges, T_c * np.array([0.58, 0.66, 0.82]))
    expansions: Definition = {f"jexpansions_{name}": [] for name in ("rhoL", "rhoV", "p")}
    for low, high in zip(edges[:-1].tolist(), edges[1:].tolist(), strict=True):
        values = np.array([curves(T) for T in (low * (1 - _NODES) + high * (1 + _NODES)) / 2])
        series = chebyshev.chebfit(_NODES, values - values[0], len(_NODES) - 1)
        series[0] += values[0]
        for pieces, own in zip(expansions.values(), series.T, strict=True):
            pieces.append({"xmin": low, "xmax": high, "coef": own})
    return {**expansions, "meta": {"Tcrittrue / K": T_c, "rhocrittrue / mol/m^3": rho_c}}


def _in_theta(key: str, Q: int, kind: str, exponents: list[float]) -> Definition:
    T_c = PropsSI("Tcrit", "Helium3")
    T, critical = T_c - (T_c - T_MIN) * np.linspace(0.02, 1, 200) ** 2, PropsSI(key, "T", T_c, "Q", 0, "Helium3")
    ratio, linear = PropsSI(key, "T", np.maximum(T, T_MIN), "Q", Q, "Helium3") / critical, kind == "rhoLnoexp"
    basis = (1 - T[:, None] / T_c) ** np.array(exponents) * (1 if linear else T_c / T[:, None])
    n = np.linalg.lstsq(basis, ratio - 1 if linear else np.log(ratio))[0]
    fitted = 1 + basis @ n if linear else np.exp(basis @ n)
    return {
        "type": kind,
        "description": "With theta = 1 - T/T_r: "
        + ("1 + sum of n theta^t" if linear else "exp(T_r/T sum of n theta^t)"),
        "using_tau_r": not linear,
        "T_r": T_c,
        "Tmin": T_MIN,
        "Tmax": T_c,
        "reducing_value": critical,
        "n": n,
        "t": exponents,
        "max_abserror_percentage": 100 * np.abs(fitted / ratio - 1).max(),
    }


def _in_temperature(T: Floats, values: Floats) -> Definition:
    fitted = Polynomial.fit(T, values, 8).convert()
    error = np.abs(fitted(T) - values).max()
    return {
        "type": "rational_polynomial",
        "A": fitted.coef,
        "B": [1.0],
        "Tmin": T[0],
        "Tmax": T[-1],
        "max_abs_error": error,
    }


def ancillaries(anchor: Definition) -> Definition:
    """Starting values, so fitted to the default equation. Enthalpy and entropy count from the anchor state's."""
    curves = {
        "pS": _in_theta("P", 0, "pL", [1.0, 1.5, 2.0, 3.0, 5.0, 8.0, 14.0]),
        "rhoL": _in_theta("Dmolar", 0, "rhoLnoexp", [0.5, 1.0, 1.5, 2.0, 3.0, 5.0, 8.0]),
        "rhoV": _in_theta("Dmolar", 1, "rhoV", [0.5, 1.0, 1.5, 2.0, 3.0, 5.0, 8.0, 14.0]),
    }
    T = np.linspace(T_MIN, PropsSI("Tcrit", "Helium3") - 0.1, 200)
    for letter in "hs":
        liquid, vapour = (PropsSI(f"{letter.upper()}molar", "T", T, "Q", Q, "Helium3") for Q in (0, 1))
        curves[f"{letter}L"] = _in_temperature(T, liquid - anchor[f"{letter}molar"])
        curves[f"{letter}LV"] = _in_temperature(T, vapour - liquid)
    return curves
