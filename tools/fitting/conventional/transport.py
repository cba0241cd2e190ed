"""Transport, surface tension and melting of the default model, in the forms that CoolProp offers."""

from itertools import product
from typing import Any

import numpy as np

from he3_backend import PropsSI
from he3_backend._definitions import Definition, read_definition
from he3_backend._kernel.records.model import Floats
from tools.fitting.conventional.conditions import T_MIN, default_equation, highest_pressure
from tools.fitting.shared.equations import melting_pressure
from tools.fitting.shared.regression import Columns, Problem, choose_terms, near, within
from tools.fitting.shared.surface import grid

SOURCE = "he3_backend"
_DILUTE_POWERS = np.arange(-4, 1.6, 0.25)
_DENSE_POWERS = np.array(
    [(d, t, decay) for d, t, decay in product((1, 2, 3, 4, 6, 8, 11), np.arange(-0.5, 3.1, 0.25), (0, 1, 2))]
)


def _sparse_fit(basis: Floats, values: Floats, sigma: Floats, count: int) -> tuple[Columns, Floats]:
    """Which columns, and their coefficients."""
    rows = near("values", np.column_stack([basis, 0 * values]), values, sigma)
    problem = Problem(
        [rows, within("limit", np.column_stack([basis, 0 * values]), values, 0.02 * sigma, 0.1)],
        1e-5 * np.linalg.norm(rows.form[:, :-1], axis=0),
    )
    columns = choose_terms(problem, np.arange(basis.shape[1]), count, exchanges=300)
    return columns, problem.solve(columns)[0][columns]


def _states() -> tuple[Floats, Floats]:
    model = default_equation()[0]
    T, share = grid(np.geomspace(T_MIN, model.T_max, 90), np.linspace(0.01, 1, 60))
    rho = share * PropsSI("Dmolar", "T", T, "P", highest_pressure(T), "Helium3")
    cold, Q = grid(np.geomspace(T_MIN, 0.999 * model.T_reducing, 60), [0, 1])
    single = PropsSI("Q", "T", T, "Dmolar", rho, "Helium3") < 0
    return np.append(T[single], cold), np.append(rho[single], PropsSI("Dmolar", "T", cold, "Q", Q, "Helium3"))


def has_enhancement(T: Floats, rho: Floats) -> Any:
    """Where critical fluctuations may add to the default model's conductivity. The file leaves them out."""
    return (T > 2.7) & (T < 4.9) & (rho > 2.7e3) & (rho < 22.5e3)


def _fit(quantity: str) -> tuple[Floats, Floats, Floats, Floats]:
    """The dilute gas's coefficients and powers of T/T_c; the rest's coefficients and (d, t, l)."""
    model, (T, rho) = default_equation()[0], _states()
    T, rho = (values[~(has_enhancement(T, rho) & (quantity == "conductivity"))] for values in (T, rho))
    tau, delta = model.T_reducing / T[:, None], rho[:, None] / model.rho_reducing
    thin, whole = (PropsSI(quantity, "T", T, "Dmolar", density, "Helium3") for density in (1e-9, rho))
    dilute, a = _sparse_fit(tau**-_DILUTE_POWERS, thin, thin, 14)
    d, t, decay = _DENSE_POWERS.T
    dense, n = _sparse_fit(delta**d * tau**t * np.exp(-(delta**decay) * (decay > 0)), whole - thin, whole, 58)
    return a, _DILUTE_POWERS[dilute], n, _DENSE_POWERS[dense].T


def viscosity() -> Definition:
    model, (a, powers, n, (d, t, decay)) = default_equation()[0], _fit("viscosity")
    higher_order = {
        "type": "modified_Batschinski_Hildebrand",
        **{"T_reduce": model.T_reducing, "rhomolar_reduce": model.rho_reducing},
        **{"a": n, "d1": d, "t1": t, "gamma": -np.sign(decay), "l": decay},
        **{"f": [0.0], "d2": [1.0], "t2": [0.0], "g": [1000.0], "h": [0.0], "p": [1.0], "q": [0.0]},  # no pole
    }
    dilute = {"type": "powers_of_Tr", "T_reducing": model.T_reducing, "a": a, "t": powers}
    return {"BibTeX": SOURCE, "dilute": dilute, "higher_order": higher_order}


def conductivity() -> Definition:
    T_c, (a, powers, n, (d, t, decay)) = default_equation()[0].T_reducing, _fit("conductivity")
    return {
        "BibTeX": SOURCE,
        "dilute": {"type": "ratio_of_polynomials", "T_reducing": T_c, "A": a, "n": powers, "B": [1.0], "m": [0.0]},
        "residual": {"type": "polynomial_and_exponential", "A": n, "d": d, "t": t, "gamma": np.sign(decay), "l": decay},
        "critical": {"hardcoded": "None"},
    }


def surface_tension() -> Definition:
    """The default model's formula, multiplied out."""
    form = read_definition("helium3_transport")["surface_tension"]
    n = form["exponent"]
    by_distance = np.polynomial.Polynomial([1, n, 0, form["cubic"], form["quartic"]])(np.polynomial.Polynomial([1, -1]))
    kept = [0, 2, 3, 4]  # the series is level at Tc
    return {
        "BibTeX": SOURCE,
        "Tc": default_equation()[0].T_reducing,
        "a": (form["at_zero_N_m"] * by_distance.coef[kept]).tolist(),
        "n": [n + k for k in kept],
    }


def melting_line() -> Definition:
    """CoolProp needs one that only rises, so it is level at T_MIN, just below the true minimum."""
    T, powers = np.geomspace(T_MIN, 6, 200), np.array([-2, -1, 0.5, 1, 1.5, 2])
    p = melting_pressure(default_equation(), T)
    weights = p[0] / p
    level = np.vstack([((T[:, None] / T_MIN) ** powers - 1) * weights[:, None], 1e4 * powers])
    a = np.linalg.lstsq(level, np.append(1 - weights, 1.0))[0]
    part = {"T_0": T_MIN, "p_0": p[0], "T_min": T_MIN, "T_max": T[-1], "a": a, "t": powers}
    # CoolProp refuses a liquid below the melting line, but not below T_MIN. So the line starts with a wall there.
    foot, p_foot = T_MIN - 1e-6, 0.5 * PropsSI("P", "T", T_MIN, "Q", 0, "Helium3")
    rise = (p[0] / p_foot - 1) / (T_MIN / foot - 1)
    wall = {"T_0": foot, "p_0": p_foot, "T_min": foot, "T_max": T_MIN, "a": [rise * (1 + 1e-8)], "t": [1.0]}
    return {"BibTeX": SOURCE, "type": "polynomial_in_Tr", "T_m": -1.0, "parts": [wall, part]}
