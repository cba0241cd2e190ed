"""The default equation for helium-3: its form, and the fit of its coefficients."""

import math
from functools import partial

import numpy as np

from he3_backend._backends.packing.helmholtz import Factor, Term, pack_equation
from he3_backend._definitions import Definition
from he3_backend._kernel.records.model import Floats, Records
from tools.fitting.compressed.surface import HIGHEST_PRESSURE
from tools.fitting.helium3.conditions import conditions, critical_conditions
from tools.fitting.shared import literature as lit
from tools.fitting.shared.equations import residual_jet
from tools.fitting.shared.files import read_json
from tools.fitting.shared.literature import RHO_CRITICAL, T_CRITICAL, R
from tools.fitting.shared.plain_solver import density
from tools.fitting.shared.regression import Problem, Rows, choose_terms
from tools.fitting.shared.surface import Product, Surface, evaluate

TERM_COUNT = 123
THETA_1, THETA_2 = 0.6, 0.15
_SCALE = R * T_CRITICAL

# This θ₀ makes the Debye term's gas limit Sackur-Tetrode's. Every other term is flat at T = 0,
# so the liquid's entropy vanishes there: both limits hold whatever the coefficients.
_IDEAL_LINEAR = 1.5 - float(lit.sackur_tetrode_entropy(T_CRITICAL, RHO_CRITICAL)) / R
_THETA_0 = math.exp((_IDEAL_LINEAR + 0.5) / 1.5)

# Cancels the Debye term's δ^(4/3)/t in the gas above 0.5 K, so that C exists.
_VIRIAL_REPAIR = Term(
    -3 / 80 * _THETA_0**2, Factor(4 / 3, "exponential", 2, 4), Factor(-1, "saturating", 4, (0.2 / T_CRITICAL) ** 4, 1)
)


def candidate_terms() -> list[Product]:
    """The bank that the terms are chosen from."""
    density_factors = [
        *(Factor(k) for k in range(1, 7)),
        *(Factor(k, "exponential", inner, 1) for inner in (1, 2) for k in range(1, 6)),
        *(Factor(k, "exponential", 2, 3) for k in range(1, 4)),
        *(Factor(2 * m, "rational", 2, 0.3, m) for m in (1, 2)),
    ]
    ladder = [0.02, 0.04, 0.08, 0.15, 0.3, 0.6, 1.2, 2.5, 5, 12, 30, 100, 400]
    temperature_factors = [
        Factor(0),
        *(Factor(2, "rational", 1, s, m) for s in ladder for m in (1, 2)),
        *(Factor(0, "rational", 2, round(s * s, 6), m) for s in ladder[:9] for m in (1, 0.5)),
    ]
    critical = [
        (Factor(k, "gaussian", 1, width, 1), Factor(2, "gaussian", 1, sharpness, 1))
        for k in (2, 3, 4)
        for width in (1.5, 3)
        for sharpness in (2, 6, 20)
    ]
    critical += [  # broad ones, for the gas that coolers use
        (Factor(k, "gaussian", 1, width, 1), g)
        for k in (2, 3, 4, 6)
        for width in (1.5, 3, 8)
        for g in (
            *(Factor(2, "gaussian", 1, sharpness, centre) for sharpness, centre in ((6, 1.1), (6, 1.25), (20, 1.15))),
            *(Factor(2, "rational", 1, s, m) for s in (0.6, 2.5) for m in (1, 2)),
            *(Factor(0, "rational", 2, s, 1) for s in (0.36, 1.44, 6.25)),
        )
    ]
    critical += [
        (Factor(k, "gaussian", 1, width, 1), Factor(4, "cusp", 2, rounding, centre))
        for k in (2, 3, 4, 5, 6)
        for width, roundings in (
            (1.5, (0.1, 0.25)),
            (3, (0.04, 0.1, 0.25)),
            (8, (0.006, 0.015, 0.04, 0.1)),
            (20, (0.006, 0.015, 0.04)),
            (50, (0.006, 0.015)),
        )
        for rounding in roundings
        for centre in (1, round(1 - 2 * rounding, 3))
    ]
    critical += [  # beside the critical density the peak lies colder, within the dome
        (Factor(k, "gaussian", 1, 12, side), Factor(4, "cusp", 2, rounding, round(1 - drop * rounding, 3)))
        for k in (2, 3, 4, 6)
        for side in (0.7, 1.2)
        for rounding in (0.015, 0.04, 0.1)
        for drop in (2, 4)
    ]
    return [(f, g) for f in density_factors for g in temperature_factors] + critical


def _definition(terms: list[Term], energy_zero: float = 0.0) -> Definition:
    return {
        "description": "The default equation for helium-3. Written by `python -m tools.fitting`.",
        "reference": "he3_backend, docs/models/helium3.md; "
        "Debye term of Arp et al., Int. J. Thermophys. 28, 417 (2007)",
        "molar_mass_kg_mol": lit.MOLAR_MASS,
        "gas_constant_J_mol_K": R,
        "critical_point": {"T_K": T_CRITICAL, "p_Pa": lit.P_CRITICAL, "rho_mol_m3": RHO_CRITICAL},
        "limits": {
            "T_min_K": 0.005,
            "T_max_K": 1500.0,
            "p_max_Pa": HIGHEST_PRESSURE,
            "T_min_B_K": 0.5,
            "T_min_C_K": 3.0,
        },
        "melting": "helium3_melting",
        "transport": "helium3_transport",
        "guesses": "guesses/helium3",
        "ideal_gas": {"constant": energy_zero, "linear": _IDEAL_LINEAR},
        "debye": {
            "theta0_K": _THETA_0 * T_CRITICAL,
            "theta1": THETA_1,
            "theta2": THETA_2,
            "growth": 0,
            "zero_point": 1,
        },
        "terms": [_VIRIAL_REPAIR, *terms],
    }


def _terms(products: list[Product], coefficients: Floats) -> list[Term]:
    return [Term(float(c), f, g) for c, (f, g) in zip(coefficients, products, strict=True)]


def _rows(products: list[Product], previous: Records | None) -> list[Rows]:
    return conditions(partial(Surface, pack_equation(_definition([])), products, _SCALE), previous)


def _problem(products: list[Product], previous: Records | None) -> Problem:
    # Large terms that cancel would cost digits, so each is charged for its size in the fluid.
    T, delta = np.array([0.005, 0.5, 3, 3, 10, 300]), np.array([2.8, 2, 1, 3, 3, 0.3])
    sizes = Surface(pack_equation(_definition([])), products, _SCALE, T, delta * RHO_CRITICAL).gibbs(0 * T)
    ridge = np.max(np.abs(sizes[:, :-1]) / (R * (T + T_CRITICAL))[:, None], axis=0) / 10
    return Problem(_rows(products, previous), ridge)


def _fit_coefficients(products: list[Product], rounds: int) -> Floats:
    equation = None
    for _ in range(rounds):
        coefficients, _ = _problem(products, equation).solve(np.arange(len(products)))
        equation = pack_equation(_definition(_terms(products, coefficients)))
    return coefficients


def stored_terms() -> list[Product]:
    return [(Factor(*f), Factor(*g)) for f, g in read_json("helium3_terms")]


def choose_helium3_terms(products: list[Product], exchanges: int = 600) -> list[Product]:
    """Improve a choice of terms by exchanges with the bank."""
    bank = candidate_terms()
    draft = pack_equation(_definition(_terms(products, _fit_coefficients(products, rounds=3))))
    start = np.sort([bank.index(product) for product in products])
    return [bank[k] for k in choose_terms(_problem(bank, draft), start, TERM_COUNT, exchanges)]


def fit_helium3(products: list[Product]) -> Definition:
    coefficients = _fit_coefficients(products, rounds=5)
    # The fit leaves about 1e-7 of the critical conditions; the terms centred there take it up.
    critical = critical_conditions(partial(Surface, pack_equation(_definition([])), products, _SCALE))
    movable = np.array([f.shape == "gaussian" or f.shape == "exponential" and f.power > 1 for f, _ in products])
    for _ in range(2):
        coefficients[movable] -= np.linalg.lstsq(critical[:, :-1][:, movable], evaluate(critical, coefficients))[0]

    terms = _terms(products, coefficients)
    equation, near_zero = pack_equation(_definition(terms)), 1e-7
    liquid_energy = residual_jet(equation, near_zero, density(equation, near_zero, 0, 27e3))
    energy = 1.5 * R * near_zero + np.asarray(liquid_energy.value - liquid_energy.t).item()
    return _definition(terms, energy_zero=-energy / _SCALE)
