"""From any input pair to the state of a pure fluid. Each family of pairs compiles by itself, when first used."""

import math
from functools import cache
from typing import NamedTuple

from he3_backend._jit import FLOAT, EntryPoint, compiled, entry_point, inlined
from he3_backend._models.helmholtz import residual
from he3_backend._models.jet import write_jet
from he3_backend._models.layout import MODEL_TYPE, RESULTS_TYPE, STATE_TYPE, Floats, Model, Records, Work
from he3_backend._plain_number import value_of
from he3_backend._solvers.pure.density import homogeneous
from he3_backend._solvers.pure.isobar import isobar
from he3_backend._solvers.pure.isochore import density_and_quality, isentrope, isochore
from he3_backend._solvers.pure.isotherm import density_and_temperature, isotherm, pressure_and_temperature
from he3_backend._solvers.pure.saturation import (
    Coexistence,
    blend,
    coexistence,
    saturation_status,
    saturation_temperature,
)
from he3_backend._solvers.shared.bounds import range_status
from he3_backend._solvers.shared.codes import DENSITY, OK, PRESSURE, QUALITY, TEMPERATURE
from he3_backend._solvers.shared.inputs import Inputs
from he3_backend._solvers.shared.point import Point, failure, with_pressure, with_status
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
from he3_backend._solvers.shared.snapping import snapper
from he3_backend._solvers.shared.solver import Solver, flash_entries, with_inputs_checked


@inlined
def _store_saturated(model: Model, a: Point, c: Coexistence, out: Sides) -> int:
    for side in out:
        write_constants(side, model)
    write_values(out.whole, a.T, a.p, a.rho, a.h, a.s, a.Q)
    write_values(out.liquid, a.T, a.p, c.rho_liquid, c.h_liquid, c.s_liquid, 0.0)
    write_values(out.vapour, a.T, a.p, c.rho_vapour, c.h_vapour, c.s_vapour, 1.0)
    return OK


@compiled
def store(model: Model, work: Work, a: Point, out: Sides) -> int:
    a = with_status(a, final_status(work, a.status, a.T))
    if a.status != OK:
        return refuse(work, a)
    if a.Q >= 0.0:
        return _store_saturated(model, a, coexistence(model, a.T), out)
    return store_single_phase(model, work, a, out.whole)


@compiled
def saturated(model: Model, work: Work, given: Inputs, out: Sides) -> int:
    first, value, _, Q = given
    if first == TEMPERATURE:
        T, status = value, saturation_status(value, model.T_min, model.T_dome, model.T_critical)
    else:
        status = saturation_status(value, model.p_triple, model.p_dome, model.p_critical)
        T = saturation_temperature(model, value) if status == OK else math.nan
    status = final_status(work, status, T)
    if status != OK:
        return refuse(work, failure(status, T, value if first == PRESSURE else math.nan))
    c = coexistence(model, T)
    return _store_saturated(model, with_pressure(blend(c, Q), value if first == PRESSURE else c.p), c, out)


class _Pure(NamedTuple):
    model: Model
    work: Work


@inlined
def _by_quality(pure: _Pure, given: Inputs, out: Sides) -> int:
    return saturated(pure.model, pure.work, given, out)


@compiled
def _by_pressure_and_temperature(pure: _Pure, given: Inputs, out: Sides) -> int:
    model, work = pure
    return store(model, work, pressure_and_temperature(model, work, given.a, given.b), out)


@compiled
def _by_density_and_temperature(pure: _Pure, given: Inputs, out: Sides) -> int:
    model, work = pure
    return store(model, work, density_and_temperature(model, work, given.a, given.b), out)


@compiled
def _on_isobar(pure: _Pure, given: Inputs, out: Sides) -> int:
    (model, work), (_, p, variable, target) = pure, given
    status = range_status(model, model.T_max, p)
    return store(
        model, work, isobar(model, work, p, variable, target) if status == OK else failure(status, math.nan, p), out
    )


_snap = snapper(_by_quality, 1.0)


@compiled
def _by_other_pairs(pure: _Pure, given: Inputs, out: Sides) -> int:
    (model, work), (first, a, second, b) = pure, given
    if first == TEMPERATURE:
        found = isotherm(model, work, a, second, b)
    elif first == PRESSURE:
        status = range_status(model, model.T_max, a)
        found = isochore(model, work, b, PRESSURE, a) if status == OK else failure(status, math.nan, a)
    elif first == DENSITY:
        found = density_and_quality(model, work, a, b) if second >= QUALITY else isochore(model, work, a, second, b)
    else:
        found = isentrope(model, work, a, b)
    status = store(model, work, found, out)
    if status == OK and second < QUALITY:
        _snap(pure, given, out)
    return status


_FAMILIES: dict[str, Solver] = {
    **dict.fromkeys(("QT", "PQ"), _by_quality),
    "PT": _by_pressure_and_temperature,
    "DT": _by_density_and_temperature,
    **dict.fromkeys(("HP", "PS", "PU"), _on_isobar),
    **dict.fromkeys(("DP", "DH", "DS", "DU", "HS", "ST", "DQ", "HT", "TU"), _by_other_pairs),
}
PAIRS = ("PT", "DT", *(pair for pair in _FAMILIES if pair not in ("PT", "DT")))


@cache
def _entries(solver: Solver) -> tuple[EntryPoint, EntryPoint]:
    flash = with_inputs_checked(solver)

    def one(model: Records, state: Records, pair: int, a: float, b: float) -> int:
        pure = _Pure(model[0], state[0])
        return forget_phases(pure.work, flash(pure, pair, value_of(a), value_of(b), sides_of(pure.work)))

    def many(model: Records, state: Records, pair: int, a: Floats, b: Floats, results: Records) -> None:
        for i in range(len(a)):
            out = sides_at(results, i)
            if flash(_Pure(model[0], state[0]), pair, a[i], b[i], out) != OK:
                mark_failed(out.whole)

    return flash_entries(solver, "a pure fluid's solvers", (MODEL_TYPE, STATE_TYPE), one, many)


def flashes(letters: str) -> tuple[EntryPoint, EntryPoint]:
    """For one state, which changes only if the status returned is OK; and for arrays."""
    return _entries(_FAMILIES[letters])


@entry_point("the Helmholtz energy", MODEL_TYPE, STATE_TYPE, RESULTS_TYPE)
def add_jets(model: Records, work: Records, results: Records) -> None:
    for i in range(results.shape[1]):
        out = sides_at(results, i)
        if not out.whole.has_jet:
            evaluate_jet(model[0], work[0], out.liquid)
            write_jet(out.vapour.r, residual(model[0], work[0], out.vapour.rho))  # on the same isotherm
            share_jet(out)


@entry_point("the Helmholtz energy", MODEL_TYPE, STATE_TYPE, FLOAT, FLOAT)
def place_unchecked(model: Records, state: Records, T: float, rho: float) -> None:
    """One phase at T and rho, whatever the limits."""
    store_single_phase(model[0], state[0], homogeneous(model[0], state[0], T, rho), state[0].whole)
