"""What Python calls of helium-4's solvers."""

import math
from functools import cache

from he3_backend._jit import EntryPoint, compiled, entry_point
from he3_backend._models.layout import RESULTS_TYPE, Floats, Records, Result
from he3_backend._models.liquid_helium4 import helium4_lambda, liquid_helium4
from he3_backend._models.phase import Phase
from he3_backend._plain_number import value_of
from he3_backend._solvers.helium4.lines import along_line
from he3_backend._solvers.helium4.pairs import helium4_state
from he3_backend._solvers.helium4.saturation import LANDAU_TYPES, Landau
from he3_backend._solvers.shared.codes import OK
from he3_backend._solvers.shared.gibbs_results import third_order_adder
from he3_backend._solvers.shared.nested import solvers_by_pair
from he3_backend._solvers.shared.results import forget_phases, mark_failed, sides_at, sides_of
from he3_backend._solvers.shared.solver import Solver, flash_entries, with_inputs_checked

_PURPOSE = "helium-4's solvers"
_FAMILIES = solvers_by_pair(helium4_state, 2.0) | dict.fromkeys(("ST", "DQ", "HT", "TU", "QS", "HQ"), along_line)
PAIRS = tuple(_FAMILIES)


@cache
def _entries(solver: Solver) -> tuple[EntryPoint, EntryPoint]:
    flash = with_inputs_checked(solver)

    def one(liquid: Records, warm: Records, model: Records, state: Records, pair: int, a: float, b: float) -> int:
        he = Landau(liquid[0], warm[0], model[0], state[0])
        return forget_phases(he.work, flash(he, pair, value_of(a), value_of(b), sides_of(he.work)))

    def many(
        liquid: Records,
        warm: Records,
        model: Records,
        state: Records,
        pair: int,
        a: Floats,
        b: Floats,
        results: Records,
    ) -> None:
        for i in range(len(a)):
            out = sides_at(results, i)
            if flash(Landau(liquid[0], warm[0], model[0], state[0]), pair, a[i], b[i], out) != OK:
                mark_failed(out.whole)

    return flash_entries(solver, _PURPOSE, LANDAU_TYPES, one, many)


def flashes(letters: str) -> tuple[EntryPoint, EntryPoint]:
    """For one state, which changes only if the status returned is OK; and for arrays."""
    return _entries(_FAMILIES[letters])


@compiled
def _same_helium4(he: Landau, a: Result, T: float, p: float) -> Phase:
    """On the same side of the lambda line as `a`, so that no difference spans the kink."""
    side = math.copysign(1.0, helium4_lambda(he.liquid, a.p) - a.T)
    return liquid_helium4(he.liquid, he.model, he.work, T, p, side)


_add_third_order = third_order_adder(_same_helium4)


@entry_point(_PURPOSE, *LANDAU_TYPES, RESULTS_TYPE)
def add_third_order(liquid: Records, warm: Records, model: Records, work: Records, results: Records) -> None:
    for i in range(results.shape[1]):
        _add_third_order(Landau(liquid[0], warm[0], model[0], work[0]), sides_at(results, i))
