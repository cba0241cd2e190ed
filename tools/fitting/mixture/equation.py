"""Fits the mixture's departure function to the dense surface, the published liquid volumes and the ab initio B."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from he3_backend._backends.packing.helmholtz import Factor, Term, terms_of
from he3_backend._backends.packing.published import karnatsevich_fluid, karnatsevich_liquid
from he3_backend._definitions import Definition, read_definition
from he3_backend._kernel.models.mixture.liquid import handover_end
from he3_backend._kernel.records.model import Floats
from tools.fitting.cold_mixture.equation import missing_excess
from tools.fitting.compressed.conditions import compressed_conditions
from tools.fitting.compressed.surface import HIGHEST_PRESSURE, compressed_density
from tools.fitting.gas.conditions import equimolar_conditions
from tools.fitting.path_integrals import reference as ref
from tools.fitting.path_integrals.conditions import mixture_reference_conditions
from tools.fitting.shared import literature as lit
from tools.fitting.shared.equations import (
    COLD_LIMIT_K,
    COLD_LIMIT_PA,
    MixtureEquation,
    melting_pressure,
    residual_jet,
    stable_densities,
)
from tools.fitting.shared.literature import R
from tools.fitting.shared.plain_solver import density, pressure_and_stiffness
from tools.fitting.shared.regression import Rows, at_least, at_most, fit_terms, near, within
from tools.fitting.shared.surface import Product, Surface, SurfaceAt, fitted_part, grid, ripple

DEPARTURE_TERM_COUNT = 26
NORMAL_TERM_COUNT = 24
X = 0.507
REFERENCE_FRACTIONS = (0.1, 0.3, X, 0.7, 0.9)
_LEAST_BEND = 2.0
_CRITICAL_K, _CRITICAL_PA, _CRITICAL_DENSITY = 4.33, 0.183e6, 15.3e3
# Round values with which the pure fluids alone come closest to the dense surface; the departure does the rest.
T_EXCESS, V_EXCESS = -0.15, -3.5e-6


def _definition(terms: Sequence[Term] = (), normal_terms: Sequence[Term] = ()) -> Definition:
    return {
        "description": "The helium-3/helium-4 mixture: departure function and tie lines. "
        "Written by `python -m tools.fitting`.",
        "reference": "he3_backend, docs/models/mixture.md",
        "components": ["helium3", "helium4"],
        "limits": {
            "T_min_K": 0.005,
            "T_max_K": 1500.0,
            "p_max_Pa": HIGHEST_PRESSURE,
            "T_min_B_K": 2.0,
            "T_min_C_K": 3.0,
            "T_cold_K": COLD_LIMIT_K,
            "p_cold_Pa": COLD_LIMIT_PA,
        },
        "reducing": {"T_excess_K": T_EXCESS, "v_excess_m3_mol": V_EXCESS},
        "terms": terms,
        "normal_terms": normal_terms,
    }


def in_critical_region(T: Floats, p: Floats) -> NDArray[np.bool_]:
    """Where a volume is too sensitive to compare: the paper's box, continued along the critical isochore."""
    return (T > 3.9) & (T < 5.4) & (np.abs(p - 0.175e6 - 0.17e6 * (T - 4.29)) < 0.06e6 + 0.02e6 * (T - 4.29))


def follows_karnatsevich(T: Floats, p: Floats, rho: Floats) -> NDArray[np.bool_]:
    """In the liquid, and where he agrees with the dense surface. In between he is up to 5 % off."""
    return ((T < 4.29) | (rho >= 36e3)) & ~in_critical_region(T, p)


def published_volumes(temperatures: Floats, pressures: Floats) -> tuple[Floats, Floats, Floats]:
    """T, p and density from Karnatsevich's equations, wherever they apply."""
    published = read_definition("he3he4_karnatsevich")
    liquid, fluid = (karnatsevich_liquid(published), karnatsevich_fluid(published, published["region_II_C_restored"]))
    T, p = grid(temperatures, pressures)
    freezing = melting_pressure(MixtureEquation(_definition()).at_composition(X), T)
    bubble = 0.185e6 * (T / 4.29) ** 3.4  # roughly
    kept = (p < freezing) & ((T >= 4.29) | (p > bubble)) & ~((T > 4.19) & (T < 4.6) & in_critical_region(T, p))
    T, p = T[kept], p[kept]
    rho = [
        stable_densities(liquid, t, pressure, 18e3, 60e3) if t < 4.29 else stable_densities(fluid, t, pressure, 0, 60e3)
        for t, pressure in zip(T, p, strict=True)
    ]
    return T, p, np.array(rho).ravel()


def mixture_virial(x: float, T: Floats, order: int = 0) -> Floats:
    weights = {"33": x * x, "34": 2 * x * (1 - x), "44": (1 - x) ** 2}
    return np.sum([weight * lit.virial(pair, T, order) for pair, weight in weights.items()], axis=0)


def _surface_at(equation: MixtureEquation, products: list[Product], x: float) -> SurfaceAt:
    known = equation.at_composition(x)
    return partial(Surface, known, products, x * (1 - x) * R * known[0].T_reducing)


def _normal_conditions(products: list[Product]) -> Iterator[Rows]:
    """Helium-4 as it would be without its lambda transition: an estimate, continued from 2.7 K."""
    known = MixtureEquation(_definition()).pure[1]
    T_c, rho_c = known[0].T_reducing, known[0].rho_reducing
    at, T_join = partial(Surface, known, products, R * T_c), 2.7

    T, delta = grid(np.linspace(1.4, T_join, 20), np.linspace(1.7, 3.2, 16))
    cv = at(T_join, delta * rho_c).cv()[:, -1] * (T / T_join) ** 0.7
    yield near("normal liquid cv", at(T, delta * rho_c).cv(), cv, 0.03 * R * np.where(T < 1.7, 4, 1))

    T, delta = grid(np.geomspace(1.7, 4.4, 24), np.linspace(1.9, 3.1, 13))
    yield near("normal liquid cv has no ripple", ripple(at, T, delta * rho_c), 0, 1e-3 * R)

    T, delta = grid(np.geomspace(T_join, 300, 30), np.linspace(0.1, 3.2, 24))
    warm = at(T, delta * rho_c)
    yield near("unchanged cv", fitted_part(warm.cv()), 0, 0.03 * R)
    yield near("unchanged energy", fitted_part(warm.gibbs(0 * T)), 0, 3e-3 * R * T)
    yield near(
        "unchanged pressure", fitted_part(warm.pressure()), 0, np.where(T > 5, 2e-3, 0.01) * R * T * delta**2 * rho_c
    )

    # Its weight rises steeply with x, so a trace of it would move the critical point of a dilute mixture.
    T, delta = grid(np.linspace(0.8, 1.2, 9) * T_c, np.linspace(0.3, 1.8, 16))
    critical = at(T, delta * rho_c)
    for form in (critical.gibbs(0 * T), critical.stiffness(), critical.curvature() / 3):
        yield near("unchanged critical region", fitted_part(form), 0, 3e-4 * R * T)

    T, delta = grid(np.geomspace(T_c, 1500, 20), np.linspace(3.2, 6.6, 12))
    compressed = at(T, delta * rho_c)
    yield near("unchanged compressed cv", fitted_part(compressed.cv()), 0, 0.03 * R)
    yield near("unchanged compressed pressure", fitted_part(compressed.pressure()), 0, 2e3 * delta**4)

    T = np.geomspace(1.5, 3, 10)
    B = lit.virial("44", T)
    yield near("helium-4 B", at(T, 1e-40).virial(), B, 3e-3 * np.abs(B) + 1e-7)


def _composition_slopes(equation: MixtureEquation, x: float, T: Floats, rho: Floats) -> tuple[Floats, Floats]:
    """The Helmholtz energy's rho a_x,rho and a_xx."""

    def by_x(rho: Floats, x: float) -> Floats:
        _, helium3, helium4 = equation.residual(T, rho, x)
        return helium3 - helium4

    step = 1e-4
    a_x_rho = (by_x(rho * (1 + step), x) - by_x(rho * (1 - step), x)) / (2 * step)
    a_xx = R * T / (x * (1 - x)) + (by_x(rho, x + step) - by_x(rho, x - step)) / (2 * step)
    return a_x_rho, a_xx


def _critical_stiffness(equation: MixtureEquation, x: float, T: Floats, rho: Floats) -> Floats:
    """The ∂p/∂rho below which the mixture splits."""
    a_x_rho, a_xx = _composition_slopes(equation, x, T, rho)
    return a_x_rho**2 / a_xx


def _critical_conditions(previous: MixtureEquation, products: list[Product]) -> Iterator[Rows]:
    bare = MixtureEquation({**previous.definition, "terms": []})

    def margin(x: float, T: Floats, rho: Floats) -> Floats:
        """Of stability."""
        form = _surface_at(bare, products, x)(T, rho).stiffness()
        form[:, -1] -= _critical_stiffness(previous, x, T, rho)
        return form

    # The measured critical point is a little colder than the volumes alone would make it.
    T, rho = grid([_CRITICAL_K], np.linspace(11e3, 20e3, 19))
    yield at_least("critical temperature", margin(X, T, rho), 1.3 * R * (rho / _CRITICAL_DENSITY - 1) ** 2, 1e-3 * R)
    pressure = _surface_at(bare, products, X)(_CRITICAL_K, _CRITICAL_DENSITY).pressure()
    yield at_most("critical pressure", pressure, _CRITICAL_PA, 20)

    step = 0.03
    for x in (0.15, 0.3, X, 0.7, 0.85):
        # A margin with two minima in density would fold the dew curve.
        blend = bare.at_composition(x)[0]
        T, rho = grid(blend.T_reducing * np.linspace(1.0, 1.06, 5), np.linspace(0.55, 1.5, 24) * blend.rho_reducing)
        low, middle, high = (margin(x, T, rho + k * step * blend.rho_reducing) for k in (-1, 0, 1))
        yield at_least("one critical point", (low - 2 * middle + high) / step**2, _LEAST_BEND * R, 0.1 * R)

        # At a critical point the margin is level in the direction in which the phases part.
        # Its density is put between the pure fluids'.
        T = np.array([bare.average("T_reducing", x) + 0.3 * x * (1 - x)])
        rho = np.array([x * bare.pure[0][0].rho_reducing + (1 - x) * bare.pure[1][0].rho_reducing])
        shift = -step * float(np.divide(*_composition_slopes(previous, x, T, rho))[0])
        slope = (margin(x + shift, T, rho * (1 + step)) - margin(x - shift, T, rho * (1 - step))) / (2 * step)
        yield near("critical density", slope, 0, 0.01 * R)


def _departure_conditions(previous: MixtureEquation, products: list[Product]) -> Iterator[Rows]:
    bare = MixtureEquation({**previous.definition, "terms": []})
    at, known = _surface_at(bare, products, X), bare.at_composition(X)

    temperatures = np.concatenate([np.linspace(1.5, 4.28, 20), [3.75, 3.8, 3.87, 3.899], np.geomspace(4.3, 14, 20)])
    T, p, rho = published_volumes(temperatures, np.union1d(np.geomspace(1e4, 1e7, 90), np.geomspace(1e5, 5e5, 30)))
    T, p, rho = (values[follows_karnatsevich(T, p, rho)] for values in (T, p, rho))
    modulus = rho * np.maximum(pressure_and_stiffness(previous.at_composition(X), T, rho)[1], 0.1 * R * T)
    yield near("published volumes", at(T, rho).pressure(), p, 2e-3 * modulus)
    yield within("published volumes limit", at(T, rho).pressure(), p, 0.01 * modulus, firmness=40)

    for x in REFERENCE_FRACTIONS:
        yield from mixture_reference_conditions(_surface_at(bare, products, x), x)
        yield from compressed_conditions(_surface_at(bare, products, x), x, density_doubt=6e-3, cv_doubt=0.025)
    yield from equimolar_conditions(_surface_at(bare, products, 0.5))

    T, p = grid(np.geomspace(5, 600, 24), np.linspace(1e6, 20e6, 10))
    v3, v4 = (1 / density(pure, T, p, np.minimum(45e3, p / (R * T))) for pure in bare.pure)
    rho = 1 / (X * v3 + (1 - X) * v4)
    T, p, rho = (values[(T > ref.HIGHEST_K) | (rho > ref.HIGHEST_DENSITY)] for values in (T, p, rho))
    yield near("additive volumes", at(T, rho).pressure(), p, 2e-3 * rho * pressure_and_stiffness(known, T, rho)[1])

    T = np.geomspace(1.5, 1500, 60)
    B = mixture_virial(X, T)
    tolerance = 0.01 * np.abs(B) + 2e-7
    yield near("B", at(T, 1e-40).virial(), B, 0.25 * tolerance)
    yield within("B limit", at(T[T >= 1.9], 1e-40).virial(), B[T >= 1.9], 0.75 * tolerance[T >= 1.9])

    yield from _critical_conditions(previous, products)

    T, rho = grid(np.geomspace(5.2, 10, 10), np.linspace(4e3, 32e3, 15))
    yield near("cv has no ripple", ripple(at, T, rho), 0, 3e-3 * R)
    T, rho = grid(np.geomspace(5, 14, 16), np.linspace(24e3, 40e3, 9))  # where the dense surface's limits begin
    yield near("the dense gas's cv has no ripple", ripple(at, T, rho), 0, 3e-4 * R)
    T, rho = grid(np.geomspace(1.7, 5, 14), np.linspace(30e3, 44e3, 8))
    yield near("the liquid's cv has no ripple", ripple(at, T, rho), 0, 1e-3 * R)
    T, p = grid(np.geomspace(3.2, 12, 16), np.geomspace(5e6, 6e7, 10))
    T, p = (values[p < 1.2 * melting_pressure(known, T)] for values in (T, p))
    rho = compressed_density(previous.at_composition(X), T, p)
    yield near("the compressed cv has no ripple", ripple(at, T, rho), 0, 2e-3 * R)
    warming = np.diff([at(T * 1.1**k, rho).pressure() for k in range(-2, 3)], 4, axis=0)[0]
    yield near("nor has its thermal pressure", warming, 0, 4e-4 * rho * R * T)

    # No caloric data exist, so the departure must not invent heat capacity or structure in the dome.
    T, delta = grid(np.geomspace(1.3, 30, 24), np.linspace(0.1, 3.2, 24))
    everywhere = at(T, delta * known[0].rho_reducing)
    yield near("departure cv", fitted_part(everywhere.cv()), 0, 0.03 * R)
    yield near("departure curvature", fitted_part(everywhere.curvature()), 0, 2 * R * T * (0.3 + delta**2))


def _cold_conditions(definition: Definition, products: list[Product]) -> Iterator[Rows]:
    """The liquid's Gibbs energy and entropy where it meets the cold one, which rests on calorimetry."""
    previous, bare = MixtureEquation(definition), MixtureEquation({**definition, "terms": []})
    enthalpy, entropy = missing_excess(definition)
    for x in REFERENCE_FRACTIONS:
        T, p = grid([handover_end(x) - 0.2], [5e4, 5e5, 2e6])
        known, share = previous.at_composition(x), x * (1 - x)
        rho = density(known, T, p, 40e3 + 0 * T)
        at, r = _surface_at(bare, products, x)(T, rho), residual_jet(known, T, rho)
        yield near("cold Gibbs energy", at.value(), r.value + share * (enthalpy - T * entropy), 0.06 * share)
        yield near("cold enthalpy", at.residual_energy(), r.value - r.t + share * enthalpy, 0.25 * share)


def _candidates() -> list[Product]:
    density_factors = [
        *(Factor(k) for k in range(1, 5)),
        *(Factor(k, "exponential", n, 1) for n in (1, 2) for k in range(1, 6)),
    ]
    temperature_factors = [Factor(0), *(Factor(0, "rational", 2, s, m) for s in (0.2, 0.6, 2, 6) for m in (0.5, 1, 2))]
    temperature_factors += [Factor(0, "exponential", 2, a) for a in (6, 10, 14, 20, 28, 40)]
    return [(f, g) for f in density_factors for g in temperature_factors]


def _compressed_candidates() -> list[Product]:
    """Steeper in density, and reaching hot gas. Helium-3 has each of these factors, so they cost little time."""
    rising = [Factor(2, "rational", 1, s, m) for s in (5, 12, 100) for m in (1, 2)]
    falling = [Factor(0), *(Factor(0, "rational", 2, s, m) for s in (1.44, 25) for m in (0.5, 1))]
    return [(Factor(k), g) for k in range(2, 7) for g in rising] + [(Factor(k), g) for k in (5, 6) for g in falling]


def fit_mixture() -> Definition:
    bank = [(f, g) for _, f, g in terms_of(read_definition("helium4"))] + _candidates()
    normal_terms = fit_terms(list(_normal_conditions(bank)), bank, NORMAL_TERM_COUNT, ridge=0.5)
    bank = (
        _candidates()
        + _compressed_candidates()
        + [
            (Factor(k, "gaussian", 1, width, 1), Factor(0, "gaussian", 1, sharpness, centre))
            for k in (2, 3, 4, 6)
            for width in (1.5, 3)
            for sharpness in (3, 10)
            for centre in (0.9, 1.05)
        ]
    )
    definition = _definition((), normal_terms)
    # The critical and the cold conditions are not linear, so each round takes them from the last.
    # The third fixes the terms.
    for round_number in range(6):
        rows = list(_departure_conditions(MixtureEquation(definition), bank))
        if round_number:
            rows += _cold_conditions(definition, bank)
        departure = fit_terms(rows, bank, DEPARTURE_TERM_COUNT, ridge=0.5)
        definition = _definition(departure, normal_terms)
        if round_number > 1:
            bank = [(f, g) for _, f, g in departure]
    return definition
