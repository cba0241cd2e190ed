"""Fits the Gibbs energy of the cold liquid mixture."""

import numpy as np

from he3_backend._backends.packing.mixture import pack_cold
from he3_backend._definitions import Definition
from he3_backend._kernel.records.model import Floats
from tools.fitting.cold_mixture import conditions
from tools.fitting.cold_mixture.forms import OTHERS_SIZE, SERIES_SIZE, Forms, fixed_part, with_coefficients
from tools.fitting.shared.equations import MixtureEquation, cold_mixture_at
from tools.fitting.shared.literature import R
from tools.fitting.shared.regression import Problem, Rows

_SIZE = SERIES_SIZE + OTHERS_SIZE


def _widened(rows: Rows, columns: list[Floats]) -> Rows:
    """With the two columns of the warm side's excess enthalpy and entropy."""
    added = np.transpose(columns) if columns else np.zeros((len(rows.form), 2))
    return Rows(rows.name, np.hstack([rows.form[:, :-1], added, rows.form[:, -1:]]), rows.one_sided)


def _fit(warm: Definition, may_move_warm: bool) -> tuple[Definition, Floats]:
    fixed, equation = fixed_part(), MixtureEquation(warm)
    joining = list(conditions.handover(fixed, equation))
    moved = [list(conditions.handover(fixed, equation, unit)) for unit in np.eye(2)] if may_move_warm else []
    rows = [
        _widened(block, [other[i].form[:, -1] - block.form[:, -1] for other in moved])
        for i, block in enumerate(joining)
    ]
    for blocks in (
        conditions.dilute_solution(fixed),
        conditions.volumes(fixed),
        conditions.sound(fixed, equation),
        conditions.pure_helium3(fixed),
        conditions.stability(fixed, equation),
        conditions.smoothness(fixed, equation),
    ):
        rows += [_widened(block, []) for block in blocks]
    reduced = np.linalg.qr(np.vstack([block.form for block in rows if not block.one_sided]), mode="r")
    rows = [Rows("all that is two-sided", np.asarray(reduced)), *(block for block in rows if block.one_sided)]
    liquid: Definition = {}
    coefficients = None

    def bends(at: Forms, side: float) -> Floats:
        if not liquid:
            return np.where(at.x > 0.7, 0.6 * R * at.T / (1 - at.x), 10 * (0.75 - at.x))
        return np.maximum(cold_mixture_at(pack_cold(liquid), at.T, at.p, at.x, side).xx, 0.3)

    # An error in a side's composition goes with the curvature there, which each round takes from the last.
    for _ in range(3):
        diagram = [_widened(block, []) for block in conditions.phase_diagram(fixed, bends)]
        problem = Problem([*rows, *diagram], np.full(_SIZE + 2, 1e-3))
        coefficients, _ = problem.solve(np.arange(_SIZE + 2), coefficients)
        liquid, excess = with_coefficients(fixed, coefficients[:_SIZE]), coefficients[_SIZE:]
    return liquid, excess


def missing_excess(warm: Definition) -> Floats:
    """The enthalpy and entropy, over x (1 - x), that the warm liquid needs if it is to meet the cold one smoothly."""
    return _fit(warm, may_move_warm=True)[1]


def fit_cold_liquid(warm: Definition) -> Definition:
    return _fit(warm, may_move_warm=False)[0]
