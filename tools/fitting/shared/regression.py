"""Linear least squares with one-sided conditions, and the choice of terms."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import qr, solve_triangular
from scipy.optimize import minimize_scalar

from he3_backend._backends.packing.helmholtz import Term
from he3_backend._kernel.records.model import Floats
from tools.fitting.shared.surface import Product

Columns = NDArray[np.intp]


@dataclass(frozen=True)
class Rows:
    """Misfits in units of their uncertainty. One-sided rows count only while negative."""

    name: str
    form: Floats
    one_sided: bool = False


def _misfit(form: Floats, value: ArrayLike, sigma: ArrayLike) -> Floats:
    form = form.copy()
    form[:, -1] -= np.asarray(value, float)
    return form / np.reshape(sigma, (-1, 1))


def near(name: str, form: Floats, value: ArrayLike, sigma: ArrayLike) -> Rows:
    return Rows(name, _misfit(form, value, sigma))


def at_least(name: str, form: Floats, value: ArrayLike, sigma: ArrayLike) -> Rows:
    return Rows(name, _misfit(form, value, sigma), one_sided=True)


def at_most(name: str, form: Floats, value: ArrayLike, sigma: ArrayLike) -> Rows:
    return Rows(name, -_misfit(form, value, sigma), one_sided=True)


def within(name: str, form: Floats, value: ArrayLike, tolerance: ArrayLike, firmness: float = 30) -> Rows:
    """A band, whose edges act like data `firmness` times as precise as the band is wide."""
    value, tolerance = np.asarray(value), np.asarray(tolerance)
    sigma = tolerance / firmness
    edges = [_misfit(form, value - tolerance, sigma), -_misfit(form, value + tolerance, sigma)]
    return Rows(name, np.vstack(edges), one_sided=True)


class Problem:
    """Minimises the squared misfits plus Σ (ridge · coefficient)², over a subset of the columns."""

    def __init__(self, rows: list[Rows], ridge: Floats) -> None:
        two_sided = [block.form for block in rows if not block.one_sided]
        ridge_rows = np.diag(np.append(ridge, 0))[:-1]
        self._data = qr(np.vstack([*two_sided, ridge_rows]), mode="r")[0][: len(ridge) + 1]
        self._bounds = np.vstack([ridge_rows[:0], *(block.form for block in rows if block.one_sided)])

    def solve(self, columns: Columns, start: Floats | None = None) -> tuple[Floats, float]:
        """All coefficients (zero outside `columns`), and the cost: Newton's method with a line search."""
        kept = np.append(columns, -1)
        data, bounds = qr(self._data[:, kept], mode="r")[0][: len(kept)], self._bounds[:, kept]
        x = np.append(np.zeros(len(columns)) if start is None else start[columns], 1)
        active = np.zeros(len(bounds), bool) if start is None else bounds @ x < 0
        for iteration in range(200):
            r = qr(np.vstack([data, bounds[active]]), mode="r")[0]
            target = np.append(solve_triangular(r[: len(columns), :-1], -r[: len(columns), -1]), 1)
            if np.array_equal(bounds @ target < 0, active):
                x = target
                break
            length = _best_length(data, bounds, x, target - x) if iteration or start is not None else 1
            x = x + length * (target - x)
            active = bounds @ x < 0
        coefficients = np.zeros(self._data.shape[1] - 1)
        coefficients[columns] = x[:-1]
        return coefficients, float(np.sum((data @ x) ** 2) + np.sum(np.minimum(bounds @ x, 0) ** 2))

    def _active_rows(self, coefficients: Floats) -> Floats:
        return np.vstack([self._data, self._bounds[self._bounds @ np.append(coefficients, 1) < 0]])

    def without_weakest(self, columns: Columns, coefficients: Floats, count: int, spared: ArrayLike = ()) -> Columns:
        """Drop, one after another, the `count` terms whose loss costs least, bar the `spared` columns."""
        r = qr(self._active_rows(coefficients)[:, columns], mode="r")[0][: len(columns)]
        root, x = solve_triangular(r, np.eye(len(columns))), coefficients[columns]  # covariance = root rootᵀ
        for _ in range(count):
            variance = np.sum(root**2, axis=1)
            weakest = int(np.argmin(np.where(np.isin(columns, spared), np.inf, x**2 / variance)))
            share = root @ root[weakest] / variance[weakest]
            x, root = x - share * x[weakest], root - np.outer(share, root[weakest])
            columns, x, root = np.delete(columns, weakest), np.delete(x, weakest), np.delete(root, weakest, axis=0)
        return columns

    def with_strongest(self, columns: Columns, coefficients: Floats, count: int, rng: np.random.Generator) -> Columns:
        """Add `count` terms that gain much; chance keeps the search from circling."""
        rows = self._active_rows(coefficients)
        basis = qr(rows[:, columns], mode="economic")[0]
        rest = rows - basis @ (basis.T @ rows)
        for _ in range(count):
            gain = (rest[:, -1] @ rest[:, :-1]) ** 2 / np.maximum(np.sum(rest[:, :-1] ** 2, axis=0), 1e-300)
            gain[columns] = 0
            chosen = int(np.argmax(gain * rng.uniform(size=len(gain)) ** 3))
            direction = rest[:, chosen] / np.linalg.norm(rest[:, chosen])
            rest -= np.outer(direction, direction @ rest)
            columns = np.append(columns, chosen)
        return np.sort(columns)


def _best_length(data: Floats, bounds: Floats, x: Floats, step: Floats) -> float:
    d, d_step, b, b_step = data @ x, data @ step, bounds @ x, bounds @ step

    def cost(length: float) -> float:
        return float(np.sum((d + length * d_step) ** 2) + np.sum(np.minimum(b + length * b_step, 0) ** 2))

    return float(minimize_scalar(cost, bounds=(0, 1), method="bounded", options={"xatol": 1e-8}).x)


def choose_terms(problem: Problem, columns: Columns, count: int, exchanges: int) -> Columns:
    """Take `columns` down or up to `count`, then make seeded exchanges that lower the cost."""
    coefficients, cost = problem.solve(columns)
    while len(columns) > count:
        columns = problem.without_weakest(columns, coefficients, max(1, (len(columns) - count) // 6))
        coefficients, cost = problem.solve(columns, coefficients)
    rng = np.random.default_rng(3)
    if len(columns) < count:
        columns = problem.with_strongest(columns, coefficients, count - len(columns), rng)
        coefficients, cost = problem.solve(columns, coefficients)
    for _ in range(exchanges):
        size = int(rng.integers(1, 9))
        wider = problem.with_strongest(columns, coefficients, size, rng)
        wider_coefficients, _ = problem.solve(wider, coefficients)
        trial = problem.without_weakest(wider, wider_coefficients, size)
        if not np.array_equal(trial, columns):
            trial_coefficients, trial_cost = problem.solve(trial, wider_coefficients)
            if trial_cost < cost:
                columns, coefficients, cost = trial, trial_coefficients, trial_cost
    return columns


def fit_terms(rows: list[Rows], bank: list[Product], count: int, ridge: float) -> list[Term]:
    """The best `count` terms of the bank, whose columns the rows have, with their coefficients."""
    problem = Problem(rows, np.full(len(bank), ridge))
    columns = choose_terms(problem, np.arange(len(bank)), count, exchanges=300 if len(bank) > count else 0)
    coefficients, _ = problem.solve(columns)
    return [Term(float(coefficients[k]), *bank[k]) for k in columns]
