"""Fits viscosity and thermal conductivity: first the dilute gas, then what density adds to it."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.interpolate import CubicSpline

from fitting.helium3.conditions import stable_states
from fitting.shared.literature import MOLAR_MASS, RHO_CRITICAL, T_CRITICAL
from fitting.shared.regression import Rows, at_least, fit_terms, near, within
from fitting.shared.surface import Product, Surface, grid
from fitting.transport import literature as data
from he3_backend._models.definitions import Definition, Factor, Term, pack_terms
from he3_backend._models.layout import MODEL, Floats

_UNITS = {"viscosity": 1e-6, "conductivity": 1e-2}
_REFERENCES = {
    "viscosity": "Ab initio dilute gas; liquid after Dyugaev (1985); "
    "dense gas estimated from helium-4. See docs/transport.md",
    "conductivity": "Ab initio dilute gas; liquid after Greywall (1984) and Kerrisk and Keller (1969); "
    "dense gas estimated from helium-4. See docs/transport.md",
}
_DILUTE_TERM_COUNT, _DENSE_TERM_COUNT = 11, 16

ValueAt = Callable[[Floats, Floats], Floats]


def _value_at(quantity: str, known_terms: list[Term], products: list[Product]) -> ValueAt:
    known = np.zeros(1, MODEL)
    known["T_reducing"], known["rho_reducing"] = T_CRITICAL, RHO_CRITICAL
    pack_terms(known[0], known_terms, _UNITS[quantity])
    return lambda T, rho: Surface(known, products, _UNITS[quantity], T, rho).value()


def _fit_dilute_gas(quantity: str) -> list[Term]:
    ladder = [0.01, 0.02, 0.04, 0.08, 0.15, 0.25, 0.4, 0.6, 1, 2, 5, 20, 100]
    factors = [Factor(0.5), Factor(1), *(Factor(1, "rational", 1, s, 0.5) for s in ladder)]
    factors += [
        Factor(n, "rational", 2, round(s * s, 6), m)
        for s in ladder[:10]
        for n, m in ((1, 1), (2, 1), (2, 2), (3, 2), (4, 3), (6, 4))
    ]
    bank = [(Factor(0), g) for g in factors]
    at, (T, value) = _value_at(quantity, [], bank), data.dilute_gas(quantity)
    # Below the table, where the vapour is far too thin to be a continuum, only keep it positive and falling.
    cold = np.geomspace(0.005, 0.09, 12)
    continued = value[0] * cold / T[0]
    rows = [
        near("ab initio", at(T, 0 * T + 1), value, value * np.where(T < 0.3, 3e-3, 5e-4)),
        within("continued", at(cold, 0 * cold + 1), 1.5 * continued, continued),
    ]
    return fit_terms(rows, bank, _DILUTE_TERM_COUNT, ridge=0.1)


def _liquid_conditions(quantity: str, at: ValueAt) -> Iterator[Rows]:
    if quantity == "viscosity":
        measured = [data.dyugaev(quantity, np.concatenate([np.geomspace(0.005, 1, 30), np.linspace(1.1, 3.3, 23)]))]
    else:
        measured = [data.greywall_conductivity(30), data.kerrisk_keller(19)]
        T, _, rho, value = data.dyugaev(quantity, np.linspace(0.55, 1.45, 10))
        yield near("between the two", at(T, rho), 0.97 * value, 0.03 * value)
    for T, _, rho, value in measured:
        yield near("liquid", at(T, rho), value, 0.01 * value)
        yield within("liquid limit", at(T, rho), value, 0.035 * value)


def _estimated_conditions(quantity: str, at: ValueAt) -> Iterator[Rows]:
    T_table, table = data.dilute_gas(quantity)

    def dilute(T: Floats) -> Floats:
        return np.exp(CubicSpline(np.log(T_table), np.log(table))(np.log(np.maximum(T, 0.1))))

    T, rho = stable_states(np.geomspace(2, 1500, 45), 20, 200.0)
    # The liquid has its own data, and helium-4's critical enhancement is not to be copied.
    kept = ((T > 4.5) | (rho < 4e3) | (rho > 42e3)) & ~(
        (T < 7) & (rho > 4e3) & (rho < 28e3) & (quantity == "conductivity")
    )
    T, rho = T[kept], rho[kept]
    excess = data.density_part_from_helium4(quantity, T, rho)
    T, rho, excess = (v[np.isfinite(excess)] for v in (T, rho, excess))
    doubt = (
        np.abs(excess) * (0.05 + (2.5 / T) ** 1.5)
        + 0.1 * dilute(T) * rho / RHO_CRITICAL * np.minimum(1, 5 / T)
        + 5e-4 * dilute(T)
    )
    yield near("dense gas", at(T, rho), dilute(T) + excess, doubt)

    # Positive, and smooth in density, inside the dome too: metastable states and the mixture reach there.
    T, rho = grid(np.geomspace(0.005, 8, 40), RHO_CRITICAL * np.linspace(0.02, 3.0, 40))
    size = dilute(T) * (1 + (0.3 / T) ** 2 * 30 * (rho / RHO_CRITICAL) ** 3)
    yield at_least("positive", at(T, rho), 0.5 * dilute(T), 0.02 * size)
    step = 0.015 * RHO_CRITICAL
    warm = T > 1.2
    bend = at(T[warm], rho[warm] + step) - 2 * at(T[warm], rho[warm]) + at(T[warm], rho[warm] - step)
    yield near("smooth", bend, 0, 4e-4 * dilute(T[warm]) * (1 + (rho[warm] / RHO_CRITICAL) ** 2))
    T, rho = stable_states(np.geomspace(1.5, 40, 20), 24, 110 / MOLAR_MASS / 3)
    yield at_least("rises with density", at(T, 1.01 * rho) - at(T, rho), 0, 1e-4 * dilute(T))
    T = np.geomspace(0.3, 2, 12)
    vapour = np.asarray(data.PropsSI("Dmolar", "T", T, "Q", 1, "He3"))
    yield near("thin vapour", at(T, vapour) - at(T, 1e-9 * vapour), 0, dilute(T) * vapour / RHO_CRITICAL)


def _fit_quantity(quantity: str) -> Definition:
    dilute = _fit_dilute_gas(quantity)
    temperature_factors = [
        Factor(0),
        Factor(0.5),
        *(Factor(0, "rational", 1, s, m) for s in (0.02, 0.1, 0.3, 1, 3, 10) for m in (1, 2)),
    ]
    temperature_factors += [Factor(0, "rational", 2, s, 2) for s in (0.1, 0.5, 2, 8)]
    bank = [(Factor(k), g) for k in (1, 2, 3, 4, 6) for g in temperature_factors]
    fermi_powers = (-2, -1) if quantity == "viscosity" else (-1,)
    bank += [
        (Factor(k, "rational", 2, 1, m), Factor(n))
        for k, m in ((4, 1), (4, 2), (4, 3), (4, 4), (6, 4), (6, 6), (8, 6))
        for n in fermi_powers
    ]
    at = _value_at(quantity, dilute, bank)
    terms = fit_terms(
        [*_liquid_conditions(quantity, at), *_estimated_conditions(quantity, at)], bank, _DENSE_TERM_COUNT, ridge=0.02
    )
    return {
        "reference": _REFERENCES[quantity],
        "unit_SI": _UNITS[quantity],
        "dilute_gas_terms": dilute,
        "density_terms": [term for term in terms if term.temperature.power >= 0],
        "fermi_liquid_terms": [term for term in terms if term.temperature.power < 0],
    }


def fit_transport() -> Definition:
    return {
        "description": "Transport properties of helium-3, each the sum of its terms. Written by `python -m fitting`.",
        "T_reducing_K": T_CRITICAL,
        "rho_reducing_mol_m3": RHO_CRITICAL,
        **{quantity: _fit_quantity(quantity) for quantity in _UNITS},
        "surface_tension": {
            "reference": "An estimate from the value at 0 K, 0.154 mN/m by capillary rise, and the Ising exponent. "
            "See docs/transport.md",
            "at_zero_N_m": 0.154e-3,
            "exponent": 1.26,
        },
    }
