"""The terms that CoolProp and REFPROP both evaluate, each δ^d τ^t exp(-δ^l) or δ^d τ^t exp(-η (δ - ε)² - β (τ - γ)²).

A set of terms is a matrix with a column for each and a row for each of PARAMETERS.
"""

import numpy as np
from numpy.typing import NDArray

from he3_backend._kernel.records.model import Floats

PARAMETERS = ("d", "l", "t", "eta", "beta", "epsilon", "gamma")
TUNABLE = slice(2, None)
_LOWEST, _HIGHEST = np.array([[0.1, 0.01, 0.001, -1, -4], [12, 30, 30, 5, 12]])[:, :, None]
# Of the derivatives δ^i τ^j ∂^(i+j)/∂δ^i ∂τ^j that are kept
ORDERS = {"value": (0, 0), "d": (1, 0), "dd": (2, 0), "ddd": (3, 0), "t": (0, 1), "dt": (1, 1), "tt": (0, 2)}


def is_gaussian(terms: Floats) -> NDArray[np.bool_]:
    return np.asarray(terms[PARAMETERS.index("eta")] > 0)


def _factor(z: Floats, power: Floats, decay: Floats, width: Floats, centre: Floats) -> list[Floats]:
    z = z[:, None]
    fall = np.where(decay > 0, z**decay, 0)
    value = z**power * np.exp(-fall - width * (z - centre) ** 2)
    # z^k times the kth derivative of its logarithm
    first = power - decay * fall - 2 * width * z * (z - centre)
    second = -power - decay * (decay - 1) * fall - 2 * width * z * z
    third = 2 * power - decay * (decay - 1) * (decay - 2) * fall
    return [value, value * first, value * (first**2 + second), value * (first * (first**2 + 3 * second) + third)]


def derivatives(terms: Floats, delta: Floats, tau: Floats) -> Floats:
    """[order, state, term]."""
    d, decay, t, eta, beta, epsilon, gamma = terms
    distinct, places = np.unique(tau, return_inverse=True)
    f, g = _factor(delta, d, decay, eta, epsilon), _factor(distinct, t, 0 * t, beta, gamma)
    return np.array([f[i] * g[j][places] for i, j in ORDERS.values()])


def tunable(terms: Floats) -> NDArray[np.bool_]:
    """Which of the TUNABLE parameters each term has."""
    return np.vstack([np.ones(terms.shape[1], bool), *[is_gaussian(terms)] * 4])


def moved(terms: Floats, step: Floats, bounded: bool = True) -> Floats:
    """The widths move by their logarithms."""
    values = terms[TUNABLE] + step
    values[1:3] = terms[TUNABLE][1:3] * np.exp(np.clip(step[1:3], -1, 1))
    return np.vstack([terms[:2], (np.clip(values, _LOWEST, _HIGHEST) if bounded else values) * tunable(terms)])


def random_terms(count: int, rng: np.random.Generator) -> Floats:
    gaussian = rng.random(count) < 0.4
    d = np.where(gaussian, rng.integers(1, 5, count), rng.integers(1, 11, count))
    widths = np.exp(rng.uniform(np.log([[0.1], [0.01]]), np.log(12), (2, count)))
    bell = np.vstack([widths, rng.uniform(0, 4, count), rng.uniform(0, 2.5, count)])
    t = np.exp(rng.uniform(np.log(0.15), np.log(6), count))
    return np.vstack([d, rng.integers(0, 5, count) * ~gaussian, t, bell * gaussian])
