"""Chooses the terms and tunes their exponents. The coefficients are solved for at every step (variable projection)."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import null_space, qr, solve

from he3_backend._kernel.records.model import Floats
from tools.fitting.conventional.conditions import CRITICAL_ROWS, Conditions
from tools.fitting.conventional.terms import is_gaussian, moved, random_terms, tunable
from tools.fitting.shared.regression import Problem, Rows

TERM_COUNT, MOST_GAUSSIANS = 56, 20  # the sizes of REFPROP 9's arrays
_RIDGE = 3e-6  # on each term's own size, against terms that are large and cancel
_OUTLIER = 1.0  # beyond this misfit a row's weight grows
_DIFFERENCE = 1e-6


class _Fit(NamedTuple):
    terms: Floats
    coefficients: Floats
    cost: float
    columns: Floats
    ridge: Floats
    problem: Problem


class Search:
    def __init__(self) -> None:
        self._conditions = Conditions()
        self._weights = np.ones(len(self._conditions.targets))

    def _fit(self, terms: Floats, solved: int | None = None) -> _Fit:
        """Only the first `solved` terms get a coefficient."""
        columns, bounds = self._conditions.columns(terms), self._conditions.one_sided
        ridge = _RIDGE * np.linalg.norm(columns[~bounds][CRITICAL_ROWS.stop :], axis=0)
        form = np.column_stack([columns, -self._conditions.targets]) * self._weights[:, None]
        problem = Problem([Rows("values", form[~bounds]), Rows("bounds", form[bounds], one_sided=True)], ridge)
        return _Fit(terms, *problem.solve(np.arange(len(ridge))[:solved]), columns, ridge, problem)

    def _misfit(self, fit: _Fit) -> Floats:
        misfit = fit.columns @ fit.coefficients - self._conditions.targets
        return np.where(self._conditions.one_sided, np.minimum(misfit, 0), misfit)

    def _normal_equations(self, fit: _Fit) -> tuple[Floats, Floats]:
        free, misfit, slopes = tunable(fit.terms), self._misfit(fit), []
        for i, has in enumerate(free):
            step = np.zeros((len(free), has.sum()))
            step[i] = _DIFFERENCE
            change = self._conditions.columns(moved(fit.terms[:, has], step, bounded=False)) - fit.columns[:, has]
            slopes.append(change * (fit.coefficients[has] / _DIFFERENCE))
        weights = (self._weights * (~self._conditions.one_sided | (misfit < 0)))[:, None]
        basis = qr(np.vstack([weights * fit.columns, np.diag(fit.ridge)]), mode="economic")[0]
        jacobian = np.vstack([weights * np.hstack(slopes), np.zeros((len(fit.ridge), int(free.sum())))])
        jacobian -= basis @ (basis.T @ jacobian)
        return jacobian.T @ jacobian, jacobian.T @ np.append(weights[:, 0] * misfit, fit.ridge * fit.coefficients)

    def tuned(self, terms: Floats, steps: int) -> Floats:
        """By Levenberg and Marquardt's method."""
        fit, damping = self._fit(terms), 0.1
        for _ in range(steps):
            (curvature, gradient), step = self._normal_equations(fit), np.zeros(tunable(terms).shape)
            for _ in range(8):
                step[tunable(terms)] = solve(curvature + damping * fit.cost * np.eye(len(gradient)), -gradient)
                trial = self._fit(moved(fit.terms, step))
                if trial.cost < fit.cost:
                    fit, damping = trial, damping / 4
                    break
                damping *= 5
        self._weights = np.sqrt(self._weights * np.sqrt(1 + np.minimum(np.abs(self._misfit(fit)) / _OUTLIER, 5) ** 2))
        return fit.terms

    def _with_more(self, terms: Floats, count: int, rng: np.random.Generator) -> Floats:
        fit = self._fit(np.hstack([terms, random_terms(250, rng)]), terms.shape[1])
        return fit.terms[:, fit.problem.with_strongest(np.arange(terms.shape[1]), fit.coefficients, count, rng)]

    def _pruned(self, terms: Floats) -> Floats:
        for counted, most in ((is_gaussian, MOST_GAUSSIANS), (lambda terms: terms[0] > 0, TERM_COUNT)):
            if (excess := int(counted(terms).sum()) - most) > 0:
                fit, spared = self._fit(terms), np.flatnonzero(~counted(terms))
                terms = terms[
                    :, fit.problem.without_weakest(np.arange(terms.shape[1]), fit.coefficients, excess, spared)
                ]
        return terms

    def exchanged(self, terms: Floats, rounds: int) -> Floats:
        """Grow to TERM_COUNT, then trade the weakest terms for new ones."""
        rng = np.random.default_rng(5)
        for _ in range(rounds):
            trial = self.tuned(self._pruned(self.tuned(self._with_more(terms, int(rng.integers(3, 9)), rng), 3)), 6)
            terms = min(terms, trial, key=lambda candidate: self._fit(candidate).cost)
            fit = self._fit(terms)
            print(
                terms.shape[1], f"terms: cost {fit.cost:.0f}, worst {np.abs(self._misfit(fit)).max():.1f}", flush=True
            )
        return terms

    def coefficients(self, terms: Floats) -> Floats:
        """With the critical point made exact, by the least change in the other rows."""
        fit, others = self._fit(terms), ~self._conditions.one_sided
        others[CRITICAL_ROWS] = False
        scaled = fit.columns / fit.ridge
        change = np.linalg.lstsq(scaled[CRITICAL_ROWS], -self._misfit(fit)[CRITICAL_ROWS])[0]
        free = null_space(scaled[CRITICAL_ROWS])
        change -= free @ np.linalg.lstsq(scaled[others] @ free, scaled[others] @ change, rcond=1e-8)[0]
        return np.asarray(fit.coefficients + change / fit.ridge)
