"""The tables that the mixture's solvers read: tie lines and the density ceiling; and its cold liquid."""

import numpy as np
from numpy.polynomial import chebyshev

from he3_backend._definitions import Definition
from he3_backend._kernel.models.mixture.liquid import handover_end
from he3_backend._kernel.records.mixture import CEILING_COMPOSITIONS, COMPOSITION_ORDER, LN_RATIO_ORDER, TIE_CURVES
from he3_backend._kernel.records.model import Floats
from tools.fitting.cold_mixture.equation import fit_cold_liquid
from tools.fitting.cold_mixture.gap import with_gap_tables
from tools.fitting.shared.equations import MixtureEquation
from tools.fitting.shared.solver_tables import ceiling_table

# The first piece reaches across the critical point, where a tie line can only be interpolated.
_LN_RATIO_EDGES = [-0.1, 0.1, 0.2, 0.32, 0.5, 0.7, 0.9, 1.1, 1.3, 1.55, 1.9, 2.4, 3.0, 3.7, 4.3]
# Helium-4's critical isotherm is so flat that a little helium-3 moves its critical density far.
_COMPOSITION_EDGES = [0.0, 0.012, 0.03, 0.07, 0.17, 0.4, 0.7, 0.92, 1.0]


def _nodes(edges: list[float], order: int) -> Floats:
    """Both ends of each piece are nodes, so that pieces join and the pure limits are exact."""
    return (np.array(edges[:-1])[:, None] + np.diff(edges)[:, None] * (1 + chebyshev.chebpts2(order)) / 2).ravel()


def _phases(equation: MixtureEquation, x: Floats, ln_ratio: float, unknowns: Floats) -> tuple[Floats, Floats]:
    """The three conditions of equilibrium, and the TIE_CURVES."""
    T, ln_rho, ln_volatility = unknowns
    enrichment = 1 + x * np.expm1(ln_volatility)
    y = x * np.exp(ln_volatility) / enrichment
    p, mu3, mu4, h, s = [], [], [], [], []
    for fraction, rho in ((x, np.exp(ln_rho)), (y, np.exp(ln_rho - ln_ratio))):
        r, residual3, residual4 = equation.residual(T, rho, fraction)
        R = equation.average("R", fraction)
        p.append(rho * (R * T + r.d))
        mu3.append(residual3 / (equation.average("R", 1) * T))
        mu4.append(residual4 / (equation.average("R", 0) * T))
        h.append(equation.average("ideal_energy", fraction) + 2.5 * R * T + r.value - r.t + r.d)
        s.append(equation.average("ideal_entropy", fraction) + R * (1.5 + 1.5 * np.log(T) - np.log(rho)) - r.t / T)
    common = ln_ratio + np.log(enrichment)
    conditions = [(p[0] - p[1]) / 1e5, common - ln_volatility + mu3[0] - mu3[1], common + mu4[0] - mu4[1]]
    return np.array(conditions), np.array([T, np.log(p[1]), ln_rho, ln_volatility, *h, *s])


def _solve(equation: MixtureEquation, x: Floats, ln_ratio: float, unknowns: Floats) -> Floats:
    for _ in range(50):
        shifts = 1e-5 * np.eye(3)[:, :, None]
        slopes = [
            _phases(equation, x, ln_ratio, unknowns + d)[0] - _phases(equation, x, ln_ratio, unknowns - d)[0]
            for d in shifts
        ]
        jacobian = np.transpose(slopes, (2, 1, 0)) / 2e-5
        step = np.linalg.solve(jacobian, -_phases(equation, x, ln_ratio, unknowns)[0].T[:, :, None])[:, :, 0].T
        unknowns = unknowns + step / np.maximum(1, np.abs(step).max(axis=0) / 0.05)
        if np.abs(step).max() < 1e-8 / min(1, 3 * abs(ln_ratio)) ** 2:
            return unknowns
    raise ArithmeticError(f"no tie lines found at ln_ratio {ln_ratio}")


def _tie_lines(equation: MixtureEquation) -> Definition:
    x, ln_ratios = _nodes(_COMPOSITION_EDGES, COMPOSITION_ORDER), _nodes(_LN_RATIO_EDGES, LN_RATIO_ORDER)

    # Outwards from a ln_ratio at which a rough start will do, each solution starting the next.
    T_r, v_r = equation.average("T_reducing", x), equation.average("volume", x)
    middle = int(np.searchsorted(ln_ratios, 2.0))
    solved = {middle: _solve(equation, x, ln_ratios[middle], np.array([0.8 * T_r, np.log(1.8 / v_r), 0.6 + 0 * x]))}
    for i in [*range(middle + 1, len(ln_ratios)), *range(middle - 1, -1, -1)]:
        near, far = (i - 1, i - 2) if i > middle else (i + 1, i + 2)
        trend = (
            (solved[near] - solved[far]) / (ln_ratios[near] - ln_ratios[far])
            if far in solved and abs(ln_ratios[near] - ln_ratios[far]) > 1e-9
            else 0
        )
        solved[i] = _solve(equation, x, ln_ratios[i], solved[near] + trend * (ln_ratios[i] - ln_ratios[near]))

    values = np.array([_phases(equation, x, ln_ratio, solved[i])[1] for i, ln_ratio in enumerate(ln_ratios)])
    _check_wide_end(x, values[-1])
    by_ln_ratio, by_x = (
        np.linalg.inv(chebyshev.chebvander(chebyshev.chebpts2(n), n - 1)) for n in (LN_RATIO_ORDER, COMPOSITION_ORDER)
    )
    pieces = values.reshape(len(_LN_RATIO_EDGES) - 1, LN_RATIO_ORDER, len(TIE_CURVES), -1, COMPOSITION_ORDER)
    coefficients = np.einsum("ka,pacqi,ji->pqkcj", by_ln_ratio, pieces, by_x, optimize=True)
    return {
        "description": "Chebyshev coefficients [ln_ratio piece][x piece][order in ln_ratio][curve, then order in x], "
        "in units of 1e-13. "
        "x is the liquid's helium-3 fraction, ln_ratio is ln(rho_liquid/rho_vapour), entropies omit ideal mixing.",
        "curves": TIE_CURVES,
        "unit": 1e-13,
        "ln_ratio_edges": _LN_RATIO_EDGES,
        "composition_edges": _COMPOSITION_EDGES,
        "coefficients": np.rint(coefficients / 1e-13).astype(np.int64).reshape(*coefficients.shape[:3], -1),
    }


def _check_wide_end(x: Floats, curves: Floats) -> None:
    """The solvers rely on both of these."""
    y = 1 / (1 + (1 - x) / np.maximum(x, 1e-300) * np.exp(-curves[3]))
    if np.any(curves[0] > handover_end(y)):
        raise ArithmeticError("the tie lines end before the cold liquid's solvers take over")
    if np.any(np.diff(curves[:2]) > 1e-9):
        raise ArithmeticError("T and p do not fall with x along the widest tie lines")


def with_mixture_tables(definition: Definition) -> Definition:
    equation = MixtureEquation(definition)
    ceilings = [
        ceiling_table(equation.at_composition(x), handover_end(x) - 0.1)
        for x in np.linspace(0, 1, CEILING_COMPOSITIONS)
    ]
    return {
        **definition,
        "cold_liquid": with_gap_tables(fit_cold_liquid(definition)),
        "ceiling": {key: [ceiling[key] for ceiling in ceilings] for key in ceilings[0]},
        "tie_lines": _tie_lines(equation),
    }
