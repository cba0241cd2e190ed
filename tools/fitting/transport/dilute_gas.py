"""The form that both isotopes' transport fits share, and its first part: the dilute gas."""

from collections.abc import Callable

import numpy as np
from scipy.interpolate import CubicSpline

from he3_backend._backends.packing.helmholtz import Factor, Term, pack_terms
from he3_backend._kernel.records.model import MODEL, Floats
from tools.fitting.shared.literature import RHO_CRITICAL, T_CRITICAL
from tools.fitting.shared.regression import fit_terms, near, within
from tools.fitting.shared.surface import Product, Surface
from tools.fitting.transport import literature as data

UNITS = {"viscosity": 1e-6, "conductivity": 1e-2}
REDUCING = {"T_reducing_K": T_CRITICAL, "rho_reducing_mol_m3": RHO_CRITICAL}
_DILUTE_TERM_COUNT = 11

ValueAt = Callable[[Floats, Floats], Floats]


def value_at(quantity: str, known_terms: list[Term], products: list[Product]) -> ValueAt:
    known = np.zeros(1, MODEL)
    known["T_reducing"], known["rho_reducing"] = T_CRITICAL, RHO_CRITICAL
    pack_terms(known[0], known_terms, UNITS[quantity])
    return lambda T, rho: Surface(known, products, UNITS[quantity], T, rho).value()


def _dilute_bank() -> list[Product]:
    ladder = [0.01, 0.02, 0.04, 0.08, 0.15, 0.25, 0.4, 0.6, 1, 2, 5, 20, 100]
    factors = [Factor(0.5), Factor(1), *(Factor(1, "rational", 1, s, 0.5) for s in ladder)]
    factors += [
        Factor(n, "rational", 2, round(s * s, 6), m)
        for s in ladder[:10]
        for n, m in ((1, 1), (2, 1), (2, 2), (3, 2), (4, 3), (6, 4))
    ]
    return [(Factor(0), g) for g in factors]


def fit_dilute_gas(quantity: str, isotope: int, chosen: list[Product] | None = None) -> list[Term]:
    """With those terms, or else with the best ones."""
    bank = chosen or _dilute_bank()
    at, (T, value) = value_at(quantity, [], bank), data.dilute_gas(quantity, isotope)
    lowest = 0.1 if isotope == 3 else 0.5  # helium-4's vapour is negligible below
    T, value = T[T >= lowest], value[T >= lowest]
    # Below the table, where the vapour is far too thin to be a continuum, only keep it positive and falling.
    cold = np.geomspace(0.005, 0.9 * lowest, 12)
    continued = value[0] * cold / T[0]
    rows = [
        near("ab initio", at(T, 0 * T + 1), value, value * np.where(T < 0.3, 3e-3, 5e-4)),
        within("continued", at(cold, 0 * cold + 1), 1.5 * continued, continued if isotope == 3 else 1.4 * continued),
    ]
    return fit_terms(rows, bank, _DILUTE_TERM_COUNT, ridge=0.1)


def interpolated_dilute_gas(quantity: str, isotope: int, T: Floats) -> Floats:
    T_table, table = data.dilute_gas(quantity, isotope)
    return np.exp(CubicSpline(np.log(T_table), np.log(table))(np.log(np.maximum(T, T_table[0]))))
