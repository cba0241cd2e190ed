"""What Python calls of the mixture's solvers, and how their results are stored."""

import math
from functools import cache

from he3_backend._jit import VECTOR, EntryPoint, compiled, entry_point
from he3_backend._models.layout import RESULTS_TYPE, Floats, Records
from he3_backend._models.liquid_mixture import helmholtz_from
from he3_backend._models.melting import melting_pressure
from he3_backend._models.mixture import average, compose, residual_potentials
from he3_backend._models.phase import of_fraction
from he3_backend._plain_number import value_of
from he3_backend._solvers.mixture.boiling import ln_dew_pressure_bound
from he3_backend._solvers.mixture.chords import NOWHERE
from he3_backend._solvers.mixture.cold_pairs import WARM_BOILING_PA, cold_state
from he3_backend._solvers.mixture.composition import set_composition
from he3_backend._solvers.mixture.pairs import solve
from he3_backend._solvers.mixture.tie_lines import MIXTURE_TYPES, Mixture, Tie, overall, split
from he3_backend._solvers.shared.codes import OK, PRESSURE, SOLID, TEMPERATURE, TOO_COLD
from he3_backend._solvers.shared.inputs import Inputs
from he3_backend._solvers.shared.nested import solvers_by_pair
from he3_backend._solvers.shared.point import Point, with_status
from he3_backend._solvers.shared.results import (
    Sides,
    evaluate_jet,
    final_status,
    forget_phases,
    mark_failed,
    refuse,
    share_jet,
    sides_at,
    sides_of,
    store_single_phase,
    write_constants,
    write_values,
)
from he3_backend._solvers.shared.solver import Solver, flash_entries, with_inputs_checked

_PURPOSE = "the mixture's solvers"


@compiled
def _store_split(m: Mixture, a: Point, tie: Tie, out: Sides) -> int:
    for side, x in ((out.liquid, tie.x), (out.vapour, tie.y), (out.whole, m.blend.z)):
        compose(m.tables.parts, m.model, x)
        write_constants(side, m.model)
        side.logit = of_fraction(x).logit
    write_values(out.whole, a.T, a.p, a.rho, a.h, a.s, a.Q)
    write_values(out.liquid, a.T, a.p, tie.rho_liquid, tie.h_liquid, tie.s_liquid, 0.0)
    write_values(out.vapour, a.T, a.p, tie.rho_vapour, tie.h_vapour, tie.s_vapour, 1.0)
    out.whole.spread = tie.spread
    if 0.0 < a.Q < 1.0:
        out.whole.Q_mass = min(a.Q * average(m.tables.parts.molar_mass, tie.y) / m.model.molar_mass, 1.0)
    return OK


@compiled
def _may_be_warm(m: Mixture, given: Inputs) -> bool:
    if given.first == TEMPERATURE:
        return given.a >= helmholtz_from(m.blend.z)
    return given.a >= WARM_BOILING_PA


@compiled
def _needs_cold_liquid(m: Mixture, given: Inputs, found: Point) -> bool:
    """After the Helmholtz mixture has answered."""
    if given.first == PRESSURE:
        return found.status in (TOO_COLD, SOLID) and given.a < melting_pressure(m.model, helmholtz_from(m.blend.z))
    if found.status != OK or found.T >= m.blend.warm_from:
        return found.status == TOO_COLD
    is_gas = found.Q < 0.0 and found.rho < m.model.rho_critical
    return is_gas and math.log(found.p) > ln_dew_pressure_bound(m, found.T, of_fraction(m.blend.z))


@compiled
def _mixture(m: Mixture, given: Inputs, out: Sides) -> int:
    tie, m.work.gave_up = NOWHERE, 0
    if _may_be_warm(m, given):
        found, tie = solve(m, given)
        if not _needs_cold_liquid(m, given, found):
            found = with_status(found, final_status(m.work, found.status, found.T))
            if found.status != OK:
                return refuse(m.work, found)
            return (
                _store_split(m, found, tie, out)
                if found.Q >= 0.0
                else store_single_phase(m.model, m.work, found, out.whole)
            )
    return cold_state(m, given, tie, out)


_FAMILIES = solvers_by_pair(_mixture, 20.0)
PAIRS = tuple(_FAMILIES)


@cache
def _entries(solver: Solver) -> tuple[EntryPoint, EntryPoint]:
    flash = with_inputs_checked(solver)

    def one(tables: Records, blend: Records, model: Records, state: Records, pair: int, a: float, b: float) -> int:
        m = Mixture(tables[0], blend[0], model[0], state[0])
        return forget_phases(m.work, flash(m, pair, value_of(a), value_of(b), sides_of(m.work)))

    def many(
        tables: Records,
        blend: Records,
        model: Records,
        state: Records,
        pair: int,
        a: Floats,
        b: Floats,
        x: Floats,
        results: Records,
    ) -> None:
        m = Mixture(tables[0], blend[0], model[0], state[0])
        for i in range(len(a)):
            if x[i] != m.blend.z:
                set_composition(m, x[i])
            out = sides_at(results, i)
            if flash(m, pair, a[i], b[i], out) != OK:
                mark_failed(out.whole)

    return flash_entries(solver, _PURPOSE, MIXTURE_TYPES, one, many, arrays=3)


def flashes(letters: str) -> tuple[EntryPoint, EntryPoint]:
    """For one state, which changes only if the status returned is OK; and for arrays, each at its own composition."""
    return _entries(_FAMILIES[letters])


@entry_point(_PURPOSE, *MIXTURE_TYPES, VECTOR, VECTOR, RESULTS_TYPE)
def on_tie_lines(
    tables: Records, blend: Records, model: Records, work: Records, Q: Floats, spread: Floats, results: Records
) -> None:
    """The states at these places in the two-phase region, whatever the limits."""
    m = Mixture(tables[0], blend[0], model[0], work[0])
    for i in range(len(Q)):
        tie = split(m, Q[i], spread[i], 0.0)
        _store_split(m, overall(m, tie), tie, sides_at(results, i))


@entry_point(_PURPOSE, *MIXTURE_TYPES, RESULTS_TYPE)
def add_jets(tables: Records, blend: Records, model: Records, work: Records, results: Records) -> None:
    for i in range(results.shape[1]):
        out = sides_at(results, i)
        if not out.whole.has_jet:
            for side in (out.liquid, out.vapour):
                compose(tables[0].parts, model[0], side.x)
                evaluate_jet(model[0], work[0], side)
            share_jet(out)
    compose(tables[0].parts, model[0], blend[0].z)


@entry_point(_PURPOSE, *MIXTURE_TYPES, RESULTS_TYPE)
def fugacity_ratios(
    tables: Records, blend: Records, model: Records, work: Records, results: Records
) -> tuple[float, float]:
    """ln(f/x) of helium-3 and helium-4, in the first result, which is of one phase and has its jet."""
    parts, a = tables[0].parts, results[0, 0]
    compose(parts, model[0], a.x)
    helium3, helium4 = residual_potentials(parts, model[0], work[0], a.T, a.rho, a.r)
    compose(parts, model[0], blend[0].z)
    RT3, RT4 = parts.R[0] * a.T, parts.R[1] * a.T
    return math.log(a.rho * RT3) + helium3 / RT3, math.log(a.rho * RT4) + helium4 / RT4
