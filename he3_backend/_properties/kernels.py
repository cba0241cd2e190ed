"""How a row of the table becomes a function of results."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, Protocol

import numpy as np

from he3_backend._jit import EntryPoint, inlined, named
from he3_backend._models.layout import RESULTS_TYPE, WHOLE, Floats, Records, Result

# Writes each state's `value`, NaN where there is none, and returns the first.
Kernel = Callable[[Records], float]
Formula = Callable[[Result], float]
NOT_FINITE = "it is not finite there"


class Substance(Protocol):
    """What a row may ask of the model. `states` is one row of results."""

    def transport(self, quantity: str) -> Kernel: ...
    def of_liquid(self, key: str) -> Kernel: ...
    def virial(self, order: int, states: Records) -> tuple[Floats, Floats]: ...
    def latent_heat(self, states: Records) -> Floats: ...
    def special(self, key: str, states: Records) -> Floats:
        """An output that few models have."""


class Property(NamedTuple):
    kernel: Callable[[Any], Kernel]  # of a Substance
    in_two_phases: bool = False  # whether it has a meaning for 0 < Q < 1
    missing: str = NOT_FINITE  # why it may be NaN
    needs_jet: bool = False
    field: str = ""  # where a flash has stored it already
    third_order: bool = False  # whether it reads the jet's third derivatives, which a cold liquid gets on demand


def stored(field: str, missing: str = NOT_FINITE) -> Property:
    return modelled(lambda _, states: states[field], True, missing)._replace(field=field)


@cache
def _compiled(name: str, formula: Formula, per_mass: bool) -> Kernel:
    of_one = inlined(named(formula, name))

    def evaluate(results: Records) -> float:
        for i in range(results.shape[1]):
            a = results[WHOLE, i]
            a.value = of_one(a) / (a.molar_mass if per_mass else 1.0) if a.T > 0.0 else math.nan
        return results[WHOLE, 0].value

    return EntryPoint(
        named(evaluate, f"{name}_per_{'mass' if per_mass else 'mole'}"), "the identities", (RESULTS_TYPE,)
    ).load()


class Identity(NamedTuple):
    """A formula in a result's fields, compiled when first used. One that reads the jet holds in one phase only."""

    formula: Formula
    reads_jet: bool = True
    missing: str = NOT_FINITE
    third_order: bool = False

    def row(self, name: str, per_mass: bool = False) -> Property:
        return Property(
            lambda _: _compiled(name, self.formula, per_mass),
            not self.reads_jet,
            self.missing,
            self.reads_jet,
            third_order=self.third_order,
        )


def modelled(
    formula: Callable[[Any, Records], Any], in_two_phases: bool = False, missing: str = NOT_FINITE
) -> Property:
    """A row that asks the model, in NumPy."""

    def for_fluid(fluid: Substance) -> Kernel:
        def kernel(results: Records) -> float:
            states = results[WHOLE]
            solved, values = states["T"] > 0, states["value"]
            values[:] = math.nan
            if solved.any():
                with np.errstate(all="ignore"):
                    values[solved] = formula(fluid, states if solved.all() else states[solved])
            return float(values[0])

        return kernel

    return Property(for_fluid, in_two_phases, missing)
