"""Fits helium-3's viscosity and thermal conductivity: first the dilute gas, then what density adds to it."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import constants

from he3_backend._backends.packing.helmholtz import Factor
from he3_backend._definitions import Definition, read_definition
from tools.fitting.compressed.surface import compressed_states
from tools.fitting.helium3.conditions import stable_states
from tools.fitting.shared.literature import MOLAR_MASS, RHO_CRITICAL
from tools.fitting.shared.regression import Rows, at_least, at_most, fit_terms, near, within
from tools.fitting.shared.surface import grid
from tools.fitting.transport import literature as data
from tools.fitting.transport.dilute_gas import (
    REDUCING,
    UNITS,
    ValueAt,
    fit_dilute_gas,
    interpolated_dilute_gas,
    value_at,
)

_REFERENCES = {
    "viscosity": "Ab initio dilute gas; liquid after Carless et al. (1983), Bradley et al. (2013) and Dyugaev (1985); "
    "dense gas estimated from helium-4. See docs/models/transport.md",
    "conductivity": "Ab initio dilute gas; liquid after Greywall (1984) and Kerrisk and Keller (1969); "
    "dense gas estimated from helium-4. See docs/models/transport.md",
}
_DENSE_TERM_COUNT = 24


def _liquid_conditions(quantity: str, at: ValueAt) -> Iterator[Rows]:
    if quantity == "viscosity":
        temperatures = np.concatenate([np.geomspace(0.005, 1, 30), np.linspace(1.1, 3.3, 23)])
        measured = [data.corrected_dyugaev(temperatures), data.carless(np.linspace(0.005, 0.009, 9))]
    else:
        measured = [data.greywall_conductivity(30), data.kerrisk_keller(19)]
        T, _, rho, value = data.dyugaev(quantity, np.linspace(0.55, 1.45, 10))
        yield near("between the two", at(T, rho), 0.97 * value, 0.03 * value)
    for T, _, rho, value in measured:
        yield near("liquid", at(T, rho), value, 0.01 * value)
        yield within("liquid limit", at(T, rho), value, 0.035 * value)


def _estimated_conditions(quantity: str, at: ValueAt) -> Iterator[Rows]:
    dilute = partial(interpolated_dilute_gas, quantity, 3)
    T, rho = stable_states(np.geomspace(2, 1500, 45), 20, 200.0)
    # The liquid has its own data, and helium-4's critical enhancement is not to be copied.
    kept = ((T > 4.5) | (rho < 4e3) | (rho > 42e3)) & ~(
        (T < 7) & (rho > 4e3) & (rho < 28e3) & (quantity == "conductivity")
    )
    T, rho = T[kept], rho[kept]
    excess = data.density_part_from_helium4(quantity, T, rho)
    T, rho, excess = (v[np.isfinite(excess)] for v in (T, rho, excess))
    # Towards freezing the liquid's own data are far behind, and the estimate is all there is.
    doubt = (
        np.abs(excess) * (0.05 + (2.5 / T) ** 1.5 * np.interp(rho, [38e3, 46e3], [1, 0.15]))
        + 0.1 * dilute(T) * rho / RHO_CRITICAL * np.minimum(1, 5 / T)
        + 5e-4 * dilute(T)
    )
    estimate = dilute(T) + excess
    yield near("dense gas", at(T, rho), estimate, doubt)
    if quantity == "conductivity":  # it rises from the liquid's data to the estimate, and must not swing past it
        near_liquid = (T < 30) & (rho > 12e3) & (rho < 42e3)
        T, rho, estimate = T[near_liquid], rho[near_liquid], estimate[near_liquid]
        yield at_most("no hump", at(T, rho), estimate, 0.01 * estimate)

    T, _, rho = compressed_states(np.geomspace(4, 1500, 40), 10, margin=1.15)
    value = dilute(T) + data.density_part_from_helium4(quantity, T, rho)
    yield near("compressed", at(T, rho), value, value * (0.02 + 0.3 / T))
    yield at_least("rises when compressed", at(T, 1.01 * rho) - at(T, rho), 1e-5 * value, 1e-4 * value)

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
    if quantity == "viscosity":  # between Dyugaev's liquid and the estimate, an isobar has one minimum
        T, p = grid(np.geomspace(3, 12, 9), [1.5e6, 2.5e6, 3.5e6, 5e6])
        steps = [at(T * f, np.asarray(data.PropsSI("Dmolar", "T", T * f, "P", p, "He3"))) for f in (1 / 1.2, 1, 1.2)]
        yield at_least("no hump", np.diff(steps, 2, axis=0)[0], 0, 1e-3 * dilute(T))
    # A mixture rich in helium-4 is denser than helium-3 can be.
    T, rho = grid(np.geomspace(1.5, 40, 14), np.linspace(38e3, 58e3, 11))
    yield at_least("rises beyond its range", at(T, 1.01 * rho) - at(T, rho), 0.01 * dilute(T), 1e-3 * dilute(T))
    T = np.geomspace(0.3, 2, 12)
    vapour = np.asarray(data.PropsSI("Dmolar", "T", T, "Q", 1, "He3"))
    yield near("thin vapour", at(T, vapour) - at(T, 1e-9 * vapour), 0, dilute(T) * vapour / RHO_CRITICAL)


def _fit_quantity(quantity: str) -> Definition:
    dilute = fit_dilute_gas(quantity, 3)
    temperature_factors = [
        Factor(0),
        Factor(0.5),
        *(Factor(0, "rational", 1, s, m) for s in (0.02, 0.1, 0.3, 1, 3, 10, 40) for m in (1, 2)),
    ]
    temperature_factors += [Factor(0, "rational", 2, s, 2) for s in (0.1, 0.5, 2, 8, 40)]
    bank = [(Factor(k), g) for k in (1, 2, 3, 4, 6, 8, 11) for g in temperature_factors]
    fermi_powers = (-2, -1) if quantity == "viscosity" else (-1,)
    bank += [
        (Factor(k, "rational", 2, 1, m), Factor(n))
        for k, m in ((4, 1), (4, 2), (4, 3), (4, 4), (6, 4), (6, 6), (8, 6))
        for n in fermi_powers
    ]
    at = value_at(quantity, dilute, bank)
    terms = fit_terms(
        [*_liquid_conditions(quantity, at), *_estimated_conditions(quantity, at)], bank, _DENSE_TERM_COUNT, ridge=0.02
    )
    return {
        "reference": _REFERENCES[quantity],
        "unit_SI": UNITS[quantity],
        "dilute_gas_terms": dilute,
        "density_terms": [term for term in terms if term.temperature.power >= 0],
        "fermi_liquid_terms": [term for term in terms if term.temperature.power < 0],
    }


def _surface_tension() -> Definition:
    """Choose the series so that at Tc it has the universal amplitude, and is level there. The ratio is recalled."""
    at_zero, n, universal_ratio = 0.154e-3, 1.26, 0.38
    length = read_definition("critical_conductivity")["helium3"]["correlation_length_m"]
    at_critical_point = universal_ratio * constants.k * REDUCING["T_reducing_K"] / length**2 / at_zero
    cubic, quartic = np.linalg.solve([[1, 1], [3, 4]], [at_critical_point - 1 - n, -n])
    return {
        "reference": "An estimate from the value at 0 K, 0.154 mN/m by capillary rise, and from the exponent and the "
        "amplitude ratio that all fluids share near their critical points. See docs/models/transport.md",
        "at_zero_N_m": at_zero,
        "exponent": n,
        "cubic": float(cubic),
        "quartic": float(quartic),
    }


def fit_helium3_transport() -> Definition:
    return {
        "description": "Transport properties of helium-3, each the sum of its terms. "
        "Written by `python -m tools.fitting`.",
        **REDUCING,
        **{quantity: _fit_quantity(quantity) for quantity in UNITS},
        "surface_tension": _surface_tension(),
    }
