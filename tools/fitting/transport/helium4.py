"""Fits a smooth viscosity and conductivity of helium-4: the ab initio dilute gas, plus CoolProp's density part."""

from collections.abc import Iterator

import numpy as np

from he3_backend._backends.packing.helmholtz import Factor
from he3_backend._definitions import Definition
from tools.fitting.shared.files import read_json
from tools.fitting.shared.literature import RHO_CRITICAL
from tools.fitting.shared.regression import Rows, at_least, fit_terms, near
from tools.fitting.shared.surface import Product, grid
from tools.fitting.transport import literature as data
from tools.fitting.transport.dilute_gas import (
    REDUCING,
    UNITS,
    ValueAt,
    fit_dilute_gas,
    interpolated_dilute_gas,
    value_at,
)

Choice = dict[str, list[Product]]  # the terms of each part of one quantity

_PARTS = ("dilute_gas_terms", "density_terms")
_DENSE_TERM_COUNT = 26
_REFERENCES = {
    "viscosity": "Ab initio dilute gas; density part after Arp, McCarty and Friend (1998), as in CoolProp",
    "conductivity": "Ab initio dilute gas; density part after Hands and Arp (1981), as in CoolProp; "
    "beyond 200 MPa an estimate by Enskog's theory",
}


def _conditions(quantity: str, at: ValueAt) -> Iterator[Rows]:
    T, rho = data.helium4_states(quantity, np.geomspace(2.2, 2000, 60), 30)
    value = interpolated_dilute_gas(quantity, 4, T) + data.helium4_density_part(quantity, T, rho)
    yield near("CoolProp", at(T, rho), value, value * np.interp(T, [2.2, 3.5, 100], [0.03, 0.006, 0.002]))
    for lowest, highest, doubt in ((20e6, 200e6, 0.008), (200e6, 1.1e9, 0.02)):
        T, rho = data.helium4_states(quantity, np.geomspace(5, 2000, 50), 12, lowest, highest)
        value = interpolated_dilute_gas(quantity, 4, T) + data.helium4_density_part(quantity, T, rho)
        yield near("compressed", at(T, rho), value, doubt * value)
        yield at_least("rises when compressed", at(T, 1.01 * rho) - at(T, rho), 1e-5 * value, 1e-4 * value)

    # A mixture is a single phase where helium-4 has two, and a normal liquid where helium-4 is superfluid.
    T, rho = grid(np.geomspace(0.5, 12, 24), np.linspace(500, 54e3, 50))
    size, step = interpolated_dilute_gas(quantity, 4, np.maximum(T, 3)), 500
    yield at_least("rises with density", at(T, rho + step) - at(T, rho), 3e-3 * size, 1e-3 * size)
    inner = rho < 36e3
    bend = at(T, rho + step) - 2 * at(T, rho) + at(T, rho - step)
    yield near("smooth", bend[inner], 0, 1e-3 * size[inner] * (1 + (rho[inner] / RHO_CRITICAL) ** 3))
    T, rho = grid(np.linspace(1.2, 2.1, 5), np.linspace(6e3, 46e3, 11))
    held = at(0 * T + 2.2, rho) * ((T / 2.2) ** 0.5 if quantity == "conductivity" else 1 + 0 * T)[:, None]
    yield near("continued", at(T, rho) - held, 0, 0.3 * size.min() * (1 + (rho / 25e3) ** 4))


def _dense_bank() -> list[Product]:
    temperature_factors = [Factor(0), Factor(0.5)]
    temperature_factors += [Factor(0, "rational", 1, s, m) for s in (0.3, 1, 3, 10, 30, 100) for m in (1, 2)]
    temperature_factors += [Factor(0, "rational", 2, s, m) for s in (0.5, 1.5, 4, 10, 40, 300) for m in (1, 2)]
    return [(Factor(k), g) for k in (1, 2, 3, 4, 5, 6, 8, 11, 14) for g in temperature_factors]


def _fit_quantity(quantity: str, chosen: Choice) -> Definition:
    """With the best terms, if none are chosen."""
    dilute = fit_dilute_gas(quantity, 4, chosen.get("dilute_gas_terms"))
    bank = chosen.get("density_terms") or _dense_bank()
    rows = list(_conditions(quantity, value_at(quantity, dilute, bank)))
    return {
        "reference": _REFERENCES[quantity],
        "unit_SI": UNITS[quantity],
        "dilute_gas_terms": dilute,
        "density_terms": fit_terms(rows, bank, _DENSE_TERM_COUNT, ridge=0.02),
    }


def choose_helium4_transport_terms() -> dict[str, Choice]:
    """Rounding decides among nearly equal terms, so the choice is stored, and a refit keeps to it."""
    fits = {quantity: _fit_quantity(quantity, {}) for quantity in UNITS}
    return {quantity: {part: [term[1:] for term in fit[part]] for part in _PARTS} for quantity, fit in fits.items()}


def _stored_choice(quantity: str) -> Choice:
    stored = read_json("helium4_transport_terms")[quantity]
    return {part: [(Factor(*f), Factor(*g)) for f, g in stored[part]] for part in _PARTS}


def fit_helium4_transport() -> Definition:
    return {
        "description": "Transport properties of normal helium-4, each the sum of its terms. "
        "Written by `python -m tools.fitting`.",
        **REDUCING,
        **{quantity: _fit_quantity(quantity, _stored_choice(quantity)) for quantity in UNITS},
    }
