"""What the conventional equation must share with the default one, as rows that are linear in its derivatives."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from he3_backend import PropsSI
from he3_backend._backends.packing.helmholtz import pack_equation
from he3_backend._definitions import read_definition
from he3_backend._kernel.records.model import Floats, Records
from tools.fitting.conventional.terms import ORDERS, derivatives
from tools.fitting.shared.equations import melting_pressure, residual_jet
from tools.fitting.shared.literature import R

T_MIN, P_MAX = 0.3, 20e6
CRITICAL_ROWS = slice(3)
Weights = dict[str, Any]


class _Block(NamedTuple):
    T: Floats
    delta: Floats
    rows: list[Weights]  # each gives a row for every state
    paired: bool = False  # a row is the first half's less the second's
    floor: Any = None  # for one-sided rows; others equal the default equation's


def default_equation() -> Records:
    return pack_equation(read_definition("helium3"))


def near_critical_point(T: Floats, rho: Floats) -> Any:
    model = default_equation()[0]
    return (np.abs(T / model.T_reducing - 1) < 0.06) & (np.abs(rho / model.rho_reducing - 1) < 0.5)


def highest_pressure(T: Floats) -> Floats:
    return np.minimum(melting_pressure(default_equation(), T), P_MAX)


def _reference(T: Floats, delta: Floats) -> dict[str, Floats]:
    r = residual_jet(default_equation(), T, delta * default_equation()[0].rho_reducing)
    values = r.value, r.d, r.dd, r.ddd, r.value - r.t, r.d - r.dt, r.tt
    return {name: value / (R * T) for name, value in zip(ORDERS, values, strict=True)}


def _over(weights: Weights, sigma: Any) -> Weights:
    return {name: weight / sigma for name, weight in weights.items()}


def _properties(T: Floats, delta: Floats, looseness: Any = 1.0) -> _Block:
    """Density, cp, cv, the speed of sound, enthalpy and entropy, each to first order in the error."""
    a = _reference(T, delta)
    stiffness, thermal, cv = np.maximum(1 + 2 * a["d"] + a["dd"], 0.01), 1 + a["d"] - a["dt"], 1.5 - a["tt"]
    ratio, adiabatic = thermal / stiffness, thermal / cv
    cp, squared_speed = cv + thermal * ratio, stiffness + thermal * adiabatic
    looseness = looseness * np.minimum(0.03 + 3 * delta, 1)  # which holds the virial coefficients too
    rows: list[tuple[Weights, Any]] = [
        ({"d": 1}, 3e-4 * stiffness),
        ({"tt": -1, "d": 2 * ratio * (1 - ratio), "dt": -2 * ratio, "dd": -(ratio**2)}, 3e-3 * cp),
        ({"tt": 1}, 4e-3 * cv),
        ({"tt": adiabatic**2, "d": 2 + 2 * adiabatic, "dt": -2 * adiabatic, "dd": 1}, 5e-3 * squared_speed),
        ({"t": 1}, 2e-3),
        ({"t": 1, "value": -1}, 2e-3),
    ]
    return _Block(T, delta, [_over(weights, sigma * looseness) for weights, sigma in rows])


def _blocks() -> Iterator[_Block]:
    T_c, rho_c = default_equation()[0].T_reducing, default_equation()[0].rho_reducing
    yield _Block(np.array([T_c]), np.ones(1), [{"d": 1e7}, {"dd": 1e7}, {"ddd": 1e6}])

    cold = np.concatenate([np.geomspace(T_MIN, 0.94 * T_c, 32), T_c * np.array([0.97, 0.99, 0.998])])
    warm = np.concatenate([T_c * np.array([1.002, 1.012, 1.03, 1.06]), np.geomspace(1.1 * T_c, 20, 20)])
    warm = np.append(warm, np.geomspace(23, 1500, 18))
    top, top_warm = (PropsSI("Dmolar", "T", T, "P", highest_pressure(T), "Helium3") / rho_c for T in (cold, warm))
    liquid, vapour = (PropsSI("Dmolar", "T", cold, "Q", Q, "Helium3") / rho_c for Q in (0, 1))

    def between(T: Floats, low: Any, high: Any, shares: Floats) -> tuple[Floats, Floats]:
        return np.repeat(T, len(shares)), ((low + 0 * T)[:, None] + np.outer(high - low, shares)).ravel()

    yield _properties(*between(cold, 0, vapour, np.array([0.05, 0.2, 0.4, 0.6, 0.8, 0.9, 1])))
    yield _properties(*between(cold, liquid, top, np.linspace(0, 1, 22) ** 1.4))
    yield _properties(*between(warm, 0, top_warm, np.linspace(0.05, 1, 36) ** 1.4))
    yield _properties(*between(np.append(cold, warm), 0, np.append(top, top_warm), np.array([1.03, 1.07])), 15)

    T = np.append(np.geomspace(T_MIN, 0.98 * T_c, 40), T_c * np.array([0.99, 0.997]))
    p, *sides = (PropsSI(key, "T", T, "Q", Q, "Helium3") for key, Q in (("P", 0), ("Dmolar", 0), ("Dmolar", 1)))
    weight = R * T / (5e-5 * p * (1 / sides[1] - 1 / sides[0]))
    yield _Block(np.tile(T, 2), np.concatenate(sides) / rho_c, [{"value": np.tile(weight, 2)}], paired=True)

    # Other programs' solvers stray inside the dome and past the limits, so there must be no false roots there.
    T, delta = between(cold, vapour, liquid, np.linspace(0.04, 0.96, 24))
    yield _Block(T, delta, [{"d": 10 * (T / T_c) ** 2}, {"d": 4 * (T / T_c) ** 2, "dd": 2 * (T / T_c) ** 2}])
    T = np.append(cold[::2], np.geomspace(T_c, 2500, 24))
    top = PropsSI("Dmolar", "T", np.minimum(T, 1500), "P", highest_pressure(T), "Helium3") / rho_c
    T, delta = between(T, 1.1 * top, np.maximum(2 * top, 6), np.linspace(0, 1, 14))
    yield _Block(T, delta, [{"d": 2, "dd": 1}, {"tt": -10}], floor=[0, -13])  # stiffness and cv
    yield _Block(T[T > 5], delta[T > 5], [{"d": 5, "dt": -5}], floor=[-3])  # thermal pressure


class Conditions:
    """The misfits, in units of their tolerance, are `columns(terms) @ coefficients - targets`."""

    def __init__(self) -> None:
        blocks = list(_blocks())
        T, self._delta = (np.concatenate([block[i] for block in blocks]) for i in (0, 1))
        self._tau = default_equation()[0].T_reducing / T
        matrices, floors, start = [], [], 0
        for block in blocks:
            count = len(block.T)
            for i, weights in enumerate(block.rows):
                parts = [
                    sparse.diags(weights.get(name, 0) + np.zeros(count), start, shape=(count, len(T)), format="csr")
                    for name in ORDERS
                ]
                matrix = sparse.hstack(parts, format="csr")
                matrices.append(matrix[: count // 2] - matrix[count // 2 :] if block.paired else matrix)
                floors.append(np.full(matrices[-1].shape[0], block.floor[i] if block.floor else np.nan))
            start += count
        self._matrix, floor = sparse.vstack(matrices, format="csr"), np.concatenate(floors)
        self.one_sided = np.isfinite(floor)
        reference = np.concatenate(list(_reference(T, self._delta).values()))
        self.targets = np.where(self.one_sided, floor, self._matrix @ np.nan_to_num(reference))

    def columns(self, terms: Floats) -> Floats:
        return np.asarray(self._matrix @ derivatives(terms, self._delta, self._tau).reshape(-1, terms.shape[1]))
