"""The helium-3/helium-4 mixture as a multi-fluid Helmholtz model; x is the mole fraction of helium-3.

    a = ideal mixture + R T_r(x) [x A₃ + (1 - x) A₄ + x (1 - x) departure + ((1 - x) - (1 - x)¹⁵) normal]

Each part is a function of δ = rho v_r(x) and t = T/T_r(x). `normal` takes out the steep rise of
helium-4's heat capacity towards its lambda point, which helium-3 moves to lower temperatures.
At one composition the sum is again a Debye term plus products, and packs like a pure fluid.
"""

import math
from typing import Any

import numpy as np

from he3_backend._jit import FLOAT, MATRIX, VECTOR, compiled, entry_point
from he3_backend._models.definitions import (
    Definition,
    pack_equation,
    pack_melting,
    pack_terms,
    read_definition,
    terms_of,
)
from he3_backend._models.helmholtz import residual, set_isotherm
from he3_backend._models.jet import Jet
from he3_backend._models.layout import MODEL_TYPE, STATE_TYPE, Floats, Model, Records, Work, new_state
from he3_backend._models.mixture_layout import PARTS, PARTS_TYPE, PER_COMPONENT

_NORMAL_ONSET = 14


@compiled
def normal_share(x: float) -> float:
    """How much of helium-4's lambda rise is taken out."""
    return 1.0 - (1.0 - x) ** _NORMAL_ONSET


@compiled
def average(pair: Floats, x: float) -> float:
    return x * pair[0] + (1.0 - x) * pair[1]


@compiled
def mixing_entropy(parts: Any, x: float) -> float:
    rest = max(1.0 - x, 1e-300)
    return -parts.R[0] * x * math.log(max(x, 1e-300)) - parts.R[1] * rest * math.log(rest)


@compiled
def _reducing(pair: Floats, excess: float, x: float) -> tuple[float, float]:
    """T_r or v_r, and the slope of its logarithm by x."""
    value = x * pair[0] + (1.0 - x) * (pair[1] + x * excess)
    return value, (pair[0] - pair[1] + (1.0 - 2.0 * x) * excess) / value


@compiled
def _weigh(parts: Any, model: Model, weights: tuple[float, float, float, float]) -> None:
    model.debye_scale = parts.R[0] * model.T_reducing * weights[0]
    for part in range(4):
        weight = model.T_reducing * weights[part]
        for k in range(parts.part_starts[part], parts.part_starts[part + 1]):
            model.term_coefficient[parts.term_place[k]] = weight * parts.term_coefficient[k]


@compiled
def compose(parts: Any, model: Model, x: float) -> None:
    """Make `model` the Helmholtz energy at x."""
    model.x, model.R, model.molar_mass = x, average(parts.R, x), average(parts.molar_mass, x)
    model.T_reducing = _reducing(parts.T_reducing, parts.T_excess, x)[0]
    model.rho_reducing = 1.0 / _reducing(parts.volume, parts.volume_excess, x)[0]
    model.entropy_zero = average(parts.entropy_zero, x)
    model.ideal_energy = average(parts.ideal_energy, x)
    model.ideal_entropy = average(parts.ideal_entropy, x) + mixing_entropy(parts, x)
    _weigh(parts, model, (x, 1.0 - x, x * (1.0 - x), (1.0 - x) * normal_share(x)))


@compiled
def compose_freezing_line(parts: Any, model: Model, x: float) -> None:
    """An estimate: the pure melting pressures, weighted by mole fraction."""
    model.p_melting_min = average(parts.p_melting_min, x)
    for i in range(model.melting_count):
        model.melting_terms[i, 2] = parts.melting_coefficient[i] * (x if i < parts.helium3_melting_count else 1.0 - x)


@compiled
def reducing_slopes(parts: Any, x: float) -> tuple[float, float, float, float]:
    """The first and second derivatives by x of ln T_r, and of ln v_r."""
    (T_r, a), (v_r, b) = _reducing(parts.T_reducing, parts.T_excess, x), _reducing(parts.volume, parts.volume_excess, x)
    return a, -2.0 * parts.T_excess / T_r - a * a, b, -2.0 * parts.volume_excess / v_r - b * b


@compiled
def weighed_residual(parts: Any, model: Model, work: Work, T: float, rho: float, order: int) -> Jet:
    """With the first or second derivatives of the parts' weights in their place. `compose` undoes that."""
    x, rest, n = model.x, 1.0 - model.x, _NORMAL_ONSET
    if order == 1:
        _weigh(parts, model, (1.0, -1.0, rest - x, (n + 1) * rest**n - 1.0))
    else:
        _weigh(parts, model, (0.0, 0.0, -2.0, -(n + 1) * n * rest ** (n - 1)))
    set_isotherm(model, work, T)
    return residual(model, work, rho)


@compiled
def residual_potentials(parts: Any, model: Model, work: Work, T: float, rho: float, r: Any) -> tuple[float, float]:
    """Of helium-3 and helium-4. `r` is the jet there, and `model` is at that composition."""
    x, (a, _, b, _) = model.x, reducing_slopes(parts, model.x)
    by_x = weighed_residual(parts, model, work, T, rho, 1).value + a * (r.value - r.t) + b * r.d
    compose(parts, model, x)
    return r.value + r.d + (1.0 - x) * by_x, r.value + r.d - x * by_x


@entry_point("the mixture's equation", PARTS_TYPE, MODEL_TYPE, FLOAT)
def _compose_whole(parts: Records, model: Records, x: float) -> None:
    compose(parts[0], model[0], x)
    compose_freezing_line(parts[0], model[0], x)


@entry_point("the mixture's equation", PARTS_TYPE, MODEL_TYPE, STATE_TYPE, VECTOR, VECTOR, VECTOR, MATRIX)
def _residual_over(
    parts: Records, model: Records, work: Records, T: Floats, rho: Floats, x: Floats, out: Floats
) -> None:
    for i in range(len(T)):
        compose(parts[0], model[0], x[i])
        set_isotherm(model[0], work[0], T[i])
        r = residual(model[0], work[0], rho[i])
        for k, value in enumerate(r[:] + residual_potentials(parts[0], model[0], work[0], T[i], rho[i], r)):
            out[k, i] = value


class MixtureEquation:
    """A definition, packed: its `parts`, and the `template` of a model record for `compose` to fill in."""

    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        components = [read_definition(name) for name in definition["components"]]
        self.pure = [pack_equation(component) for component in components]
        self.parts, self.template = np.zeros(1, PARTS), self.pure[0].copy()
        parts, model, pure = self.parts[0], self.template[0], [record[0] for record in self.pure]
        for field in PER_COMPONENT:
            parts[field] = [1 / each.rho_reducing if field == "volume" else each[field] for each in pure]
        parts.T_excess, parts.volume_excess = (definition["reducing"][key] for key in ("T_excess_K", "v_excess_m3_mol"))

        groups = [*(terms_of(source) for source in (*components, definition)), terms_of(definition, "normal_terms")]
        order = pack_terms(model, [term for group in groups for term in group], 1.0)
        parts.part_starts[1:] = np.cumsum([len(group) for group in groups])
        parts.term_place[: len(order)] = np.argsort(order)
        parts.term_coefficient[: len(order)] = [
            R * term.coefficient for R, group in zip(parts.R[[0, 1, 0, 0]], groups, strict=True) for term in group
        ]

        pack_melting(model, np.vstack([each.melting_terms[: each.melting_count] for each in pure]))
        parts.helium3_melting_count, parts.melting_coefficient = pure[0].melting_count, model.melting_terms[:, 2]
        model.T_min, model.T_max, model.p_max = (
            definition["limits"][key] for key in ("T_min_K", "T_max_K", "p_max_Pa")
        )
        model.T_critical = model.p_critical = model.rho_critical = model.p_triple = math.nan

    def average(self, field: str, x: Any) -> Any:
        return x * self.parts[0][field][0] + (1 - x) * self.parts[0][field][1]

    def residual(self, T: Any, rho: Any, x: Any) -> tuple[Jet, Floats, Floats]:
        """The residual Helmholtz energy, and the residual chemical potentials of helium-3 and helium-4."""
        inputs = [np.array(values, float, ndmin=1) for values in np.broadcast_arrays(T, rho, x)]
        out = np.empty((len(Jet._fields) + 2, len(inputs[0])))
        _residual_over.call(self.parts, self.template.copy(), new_state(), *inputs, out)
        return Jet(*out[:-2]), out[-2], out[-1]

    def at_composition(self, x: float) -> Records:
        """A model record with the Helmholtz energy, limits and freezing line, but no solver tables."""
        record = self.template.copy()
        _compose_whole.call(self.parts, record, x)
        return record
