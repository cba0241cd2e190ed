"""From any input pair to the state of a pure fluid."""

import math

from he3_backend._kernel.codes import DENSITY, OK, PRESSURE, QUALITY, TEMPERATURE
from he3_backend._kernel.flashes.helium3.isobar import pure_HP_PS_PU
from he3_backend._kernel.flashes.helium3.isochore import pure_DP_DH_DS_DU, pure_DQ, pure_HS
from he3_backend._kernel.flashes.helium3.isotherm import pure_DT, pure_PT, pure_ST_HT_TU
from he3_backend._kernel.flashes.helium3.saturation import (
    Coexistence,
    blend,
    coexistence,
    saturation_status,
    saturation_temperature,
)
from he3_backend._kernel.flashes.shared.bounds import range_status
from he3_backend._kernel.flashes.shared.inputs import Inputs
from he3_backend._kernel.flashes.shared.point import Point, failure, with_pressure, with_status
from he3_backend._kernel.flashes.shared.results import (
    Sides,
    final_status,
    refuse,
    store_single_phase,
    write_constants,
    write_values,
)
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.records.model import Model
from he3_backend._kernel.records.state import Work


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
def pure_QT_PQ(model: Model, work: Work, given: Inputs, out: Sides) -> int:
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


@inlined
def pure_flash(model: Model, work: Work, given: Inputs, out: Sides) -> int:
    """By PT, DT, QT, PQ, HP, PS or PU."""
    first, a, second, b = given
    if second >= QUALITY:
        return pure_QT_PQ(model, work, given, out)
    if first == TEMPERATURE:
        found = pure_PT(model, work, a, b) if second == PRESSURE else pure_DT(model, work, a, b)
    else:
        status = range_status(model, model.T_max, a)
        found = pure_HP_PS_PU(model, work, a, second, b) if status == OK else failure(status, math.nan, a)
    return store(model, work, found, out)


@compiled
def pure_flash_by_rarer_pair(model: Model, work: Work, given: Inputs, out: Sides) -> int:
    first, a, second, b = given
    if first == TEMPERATURE:
        found = pure_ST_HT_TU(model, work, a, second, b)
    elif first == PRESSURE:
        status = range_status(model, model.T_max, a)
        found = pure_DP_DH_DS_DU(model, work, b, PRESSURE, a) if status == OK else failure(status, math.nan, a)
    elif first == DENSITY:
        found = pure_DQ(model, work, a, b) if second >= QUALITY else pure_DP_DH_DS_DU(model, work, a, second, b)
    else:
        found = pure_HS(model, work, a, b)
    return store(model, work, found, out)
