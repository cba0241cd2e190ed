"""What every flash does last: store its state whole, or not at all."""

import math

from he3_backend._kernel.codes import (
    CRITICAL_POINT,
    FROM_SLOPES,
    FROM_TAYLOR_SERIES,
    GAS,
    LIQUID,
    NO_PHASE,
    NO_QUALITY,
    OK,
    ONE_SOLID,
    SEVERAL_PHASES,
    SOLID_LIQUID,
    SOLID_PHASE,
    SUPERCRITICAL,
    SUPERCRITICAL_GAS,
    SUPERCRITICAL_LIQUID,
    TWO_LIQUIDS,
    TWO_PHASE,
    TWO_ROOTS,
    VAPOUR,
)
from he3_backend._kernel.flashes.state import Point, State, has_solid, has_two_phases, kind_of, quality
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.maths.helmholtz_jet import Jet, shifted, write_jet
from he3_backend._kernel.models.mixture.helmholtz import equation_at
from he3_backend._kernel.records.fluid import Fluid
from he3_backend._kernel.records.model import Model
from he3_backend._kernel.records.state import Result, Work

_NEAR_LAST_JET = 5e-8  # relative, in T and density; over so short a step `shifted` loses nothing
_CRITICAL_T, _CRITICAL_RHO = 1e-12, 1e-9  # this near both, a state is the critical point


@inlined
def _coolprops_phase(model: Model, a: State) -> int:
    kind = a.phases[0].kind
    if has_solid(a):
        return SOLID_LIQUID if has_two_phases(a) else SOLID_PHASE
    if has_two_phases(a) or kind == TWO_LIQUIDS:
        return TWO_PHASE if has_two_phases(a) else LIQUID
    if abs(a.T / model.T_critical - 1.0) < _CRITICAL_T and abs(a.rho / model.rho_critical - 1.0) < _CRITICAL_RHO:
        return CRITICAL_POINT
    if a.T > model.T_critical:
        return SUPERCRITICAL if a.p > model.p_critical else SUPERCRITICAL_GAS
    if a.p > model.p_critical:
        return SUPERCRITICAL_LIQUID
    return GAS if kind == VAPOUR else LIQUID


@compiled
def _write_jet_of_slopes(out: Result, cv: float, thermal: float, stiffness: float) -> None:
    """As a Helmholtz equation would give it, so that the same identities serve. The third order is not known."""
    T, R, pv, unknown = out.T, out.R, out.p / out.rho, math.nan
    spacing = math.log(out.rho) - 1.5 * math.log(T)
    value = out.h - T * out.s - pv - out.ideal_energy - T * (R * spacing - out.ideal_entropy)
    d, t = pv - R * T, T * (out.ideal_entropy + R * (1.5 - spacing) - out.s)
    dd, dt, tt = stiffness - R * T - 2.0 * d, thermal - R * T, T * (1.5 * R - cv)
    write_jet(out.r, Jet(value, d, dd, unknown, t, dt, unknown, tt, unknown, unknown))
    out.order, out.cv, out.thermal = 2, cv, thermal


@inlined
def _write(out: Result, model: Model, state: State, a: Point | State, phase: Point, kind: int, Q: float) -> None:
    """`a` is the whole state or one of its phases, and `phase` is the one whose derivatives it has."""
    out.x, out.R, out.molar_mass, out.entropy_zero = model.x, model.R, model.molar_mass, model.entropy_zero
    out.T_reducing, out.rho_reducing = model.T_reducing, model.rho_reducing
    out.ideal_energy, out.ideal_entropy = model.ideal_energy, model.ideal_entropy
    out.T, out.p, out.rho, out.h, out.s, out.Q = state.T, state.p, a.rho, a.h, a.s, Q
    out.kind, out.source, out.logit, out.order = kind, phase.source, phase.logit, 0
    out.rho_mass, out.h_mass, out.s_mass = a.rho * model.molar_mass, a.h / model.molar_mass, a.s / model.molar_mass
    out.phase, out.viscosity, out.conductivity = TWO_PHASE, math.nan, math.nan
    if phase.source >= FROM_SLOPES and kind != SEVERAL_PHASES:
        _write_jet_of_slopes(out, phase.cv, phase.thermal, phase.stiffness)


@inlined
def _keep_last_jet(work: Work, out: Result) -> None:
    """A solver nearly always ends within a last small step of where it evaluated the equation."""
    T_step, rho_step = out.T / work.last_T - 1.0, out.rho / work.last_rho - 1.0
    if abs(T_step) + abs(rho_step) < _NEAR_LAST_JET:
        write_jet(out.r, shifted(work.last_jet, T_step, rho_step))
        out.order = 2 if out.source == FROM_TAYLOR_SERIES else 3


@inlined
def _list(fluid: Fluid, state: State, phase: Point, amount: float) -> None:
    """In the place for its kind."""
    work, is_vapour = fluid.work, phase.kind == VAPOUR
    out = work.vapour if is_vapour else work.solid if phase.kind >= ONE_SOLID else work.liquid
    Q = NO_QUALITY if has_solid(state) else 1.0 if is_vapour else 0.0
    _write(out, equation_at(fluid, phase.x), state, phase, phase, phase.kind, Q)
    out.amount = amount


@inlined
def _unlist(out: Result) -> None:
    """Python reads these values directly, and asks the kernel when it finds a 0."""
    out.kind = NO_PHASE
    out.rho = out.h = out.s = out.rho_mass = out.h_mass = out.s_mass = 0.0


@inlined
def note_root(work: Work, i: int, a: State) -> None:
    """For the message of a refusal."""
    work.refused[i, 0], work.refused[i, 1], work.refused[i, 2], work.refused[i, 3] = a.T, a.p, a.rho, quality(a)
    if has_solid(a):
        work.refused[i, 4] = SOLID_LIQUID if has_two_phases(a) else SOLID_PHASE
    else:
        work.refused[i, 4] = TWO_PHASE if has_two_phases(a) else GAS if kind_of(a) == VAPOUR else LIQUID


@inlined
def store_state(fluid: Fluid, a: State) -> int:
    """Returns its status. A refusal leaves the stored state as it was."""
    work, whole = fluid.work, fluid.work.whole
    if a.status != OK:
        if a.status != TWO_ROOTS:  # those are noted already
            note_root(work, 0, a)
        return a.status
    _write(whole, fluid.model, a, a, a.phases[1] if a.amounts[0] == 0.0 else a.phases[0], kind_of(a), quality(a))
    whole.amount, whole.phase = 1.0, _coolprops_phase(fluid.model, a)
    work.solid.kind = NO_PHASE
    if has_two_phases(a):
        if has_solid(a):
            _unlist(work.vapour)
        _list(fluid, a, a.phases[0], a.amounts[0])
        _list(fluid, a, a.phases[1], a.amounts[1])
        return OK
    _unlist(work.liquid)
    _unlist(work.vapour)
    if whole.source < FROM_SLOPES:
        _keep_last_jet(work, whole)
    elif math.isnan(a.h):  # an equation for the pressure alone has none, so Python must ask and be refused
        whole.h_mass = whole.s_mass = 0.0
    return OK
