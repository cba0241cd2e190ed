"""Reads the JSON definitions in `fluids/` and packs their equations into model records."""

import json
import math
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from he3_backend._models.factors import SHAPES, is_plain
from he3_backend._models.layout import MODEL, Floats, Model, Records
from he3_backend._models.melting import melting_terms

Definition: TypeAlias = dict[str, Any]

_PACKAGE = Path(__file__).parents[1]
# A wheel has the folder inside the package, a checkout beside it.
FLUIDS_DIRECTORY = _PACKAGE / "fluids" if (_PACKAGE / "fluids").is_dir() else _PACKAGE.parent / "fluids"


class Factor(NamedTuple):
    """z^power shape(z^inner; a, b); see `factors.SHAPES`."""

    power: float
    shape: str = "none"
    inner: float = 1
    a: float = 0
    b: float = 0


class Term(NamedTuple):
    """coefficient f(rho/rho_reducing) g(T/T_reducing), in units of R T_reducing."""

    coefficient: float
    density: Factor
    temperature: Factor


@cache
def read_definition(name: str) -> Definition:
    definition: Definition = json.loads((FLUIDS_DIRECTORY / f"{name}.json").read_text(encoding="utf-8"))
    return definition


def terms_of(definition: Definition, key: str = "terms") -> list[Term]:
    return [Term(c, Factor(*density), Factor(*temperature)) for c, density, temperature in definition[key]]


def factor_table(factors: list[Factor]) -> Floats:
    table = np.zeros((len(factors), 6))
    for i, factor in enumerate(factors):
        starts_shape = i == 0 or factor[1:] != factors[i - 1][1:] or is_plain(*factors[i - 1])
        table[i] = SHAPES.index(factor.shape), factor.inner, factor.a, factor.b, factor.power, starts_shape
    return np.ascontiguousarray(table.T)


def _distinct(factors: Iterable[Factor]) -> list[Factor]:
    return sorted(set(factors), key=lambda factor: (not is_plain(*factor), factor[1:], factor.power))


def pack_terms(model: Model, terms: list[Term], scale: float) -> list[int]:
    """Store the terms, times `scale`. Returns, for each stored term, its place in `terms`."""
    densities = _distinct(term.density for term in terms)
    temperatures = _distinct(term.temperature for term in terms)
    order = sorted(range(len(terms)), key=lambda k: densities.index(terms[k].density))
    model.density_count, model.temperature_count = len(densities), len(temperatures)
    model.density_factors[:, : len(densities)] = factor_table(densities)
    model.plain_count = sum(is_plain(*factor) for factor in temperatures)
    model.temperature_factors[:, : len(temperatures)] = factor_table(temperatures)
    model.term_ends[: len(densities)] = np.cumsum([sum(t.density == f for t in terms) for f in densities])
    model.term_temperature_factor[: len(terms)] = [temperatures.index(terms[k].temperature) for k in order]
    model.term_coefficient[: len(terms)] = [scale * terms[k].coefficient for k in order]
    return order


def pack_melting(model: Model, terms: Floats) -> None:
    model.melting_count = len(terms)
    model.melting_terms[: len(terms)] = terms


def pack_equation(definition: Definition) -> Records:
    """A model record with the Helmholtz energy, limits and melting curve, but no solver tables."""
    record = np.zeros(1, MODEL)
    model = record[0]
    R = model.R = definition["gas_constant_J_mol_K"]
    model.molar_mass = definition["molar_mass_kg_mol"]
    critical, limits = definition["critical_point"], definition["limits"]
    T_c = model.T_reducing = model.T_critical = critical["T_K"]
    rho_c = model.rho_reducing = model.rho_critical = critical["rho_mol_m3"]
    model.p_critical = critical["p_Pa"]
    model.T_min, model.T_max, model.p_max = limits["T_min_K"], limits["T_max_K"], limits["p_max_Pa"]

    # a/(R T_c) = t (ln δ - 1.5 ln t + linear) + constant
    ideal = definition["ideal_gas"]
    model.ideal_energy = R * T_c * ideal["constant"]
    model.ideal_entropy = R * (math.log(rho_c) - 1.5 * math.log(T_c) - ideal["linear"])
    if debye := definition.get("debye"):
        model.debye_scale = R * T_c
        model.debye_growth, model.zero_point = debye["growth"], debye["zero_point"]
        model.theta[:] = debye["theta0_K"] / T_c, debye["theta1"], debye["theta2"]
    pack_terms(model, terms_of(definition), R * T_c)

    melting = read_definition(definition["melting"])
    pack_melting(model, melting_terms(melting["segments"]))
    model.p_melting_min = melting["p_min_Pa"]
    return record
