"""The outputs of the solid and of superfluid helium-3, and which of the others those phases have."""

import math

from he3_backend._kernel.codes import (
    HELMHOLTZ,
    NEEDS_FULL,
    NEEDS_SOLID,
    NO_A_PHASE,
    NO_MELTING,
    NOT_IN_MODEL,
    OFF_THE_SUPERFLUID_LINE,
    ONE_SOLID,
    SEVERAL_PHASES,
)
from he3_backend._kernel.flashes.gibbs.melting import melting_phases
from he3_backend._kernel.flashes.limits import LIMIT_SLACK, freezing_pressure
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.maths.physical_constants import BOLTZMANN
from he3_backend._kernel.models.fermi_liquid import mass_ratio
from he3_backend._kernel.models.helium3 import superfluid as model
from he3_backend._kernel.models.solid import solid_gibbs
from he3_backend._kernel.records.fluid import Fluid
from he3_backend._kernel.records.state import Result, is_melting, missing


@inlined
def holds_solid(fluid: Fluid, a: Result) -> bool:
    return a.kind >= ONE_SOLID or (a.kind == SEVERAL_PHASES and is_melting(fluid.work))


@compiled
def solid_fraction(fluid: Fluid, a: Result) -> float:
    return 1.0 if a.kind >= ONE_SOLID else fluid.work.solid.amount if holds_solid(fluid, a) else 0.0


@compiled
def hcp_fraction(fluid: Fluid, a: Result) -> float:
    """Helium-4's narrow region of bcc is not modelled, so its crystal is not named."""
    if fluid.kind != HELMHOLTZ or not holds_solid(fluid, a):
        return missing(fluid.work, NEEDS_SOLID if fluid.kind == HELMHOLTZ else NOT_IN_MODEL)
    return solid_gibbs(fluid.data.extension, a.R, a.T, a.p)[1]


@compiled
def _melting_changes(fluid: Fluid, a: Result) -> tuple[float, float]:
    """Of entropy and volume, at the state's temperature."""
    extension = fluid.data.extension
    if not extension.solid_T_min_K * (1.0 - LIMIT_SLACK) <= a.T <= extension.solid_T_max_K * (1.0 + LIMIT_SLACK):
        return missing(fluid.work, NO_MELTING if extension.is_present else NEEDS_FULL), math.nan
    solid, liquid = melting_phases(fluid, a.T, freezing_pressure(fluid, a.T))
    return liquid.s - solid.s, liquid.v - solid.v


@compiled
def melting_heat(fluid: Fluid, a: Result) -> float:
    """T Δs. The difference of the enthalpies would also hold the mismatch of the Gibbs energies."""
    return a.T * _melting_changes(fluid, a)[0]


@compiled
def melting_volume(fluid: Fluid, a: Result) -> float:
    return _melting_changes(fluid, a)[1]


@compiled
def _has_superfluid_line(fluid: Fluid, a: Result) -> bool:
    """At the state's pressure. If not, the state says why."""
    extension, work = fluid.data.extension, fluid.work
    work.why = OFF_THE_SUPERFLUID_LINE if extension.is_present else NEEDS_FULL
    if fluid.kind != HELMHOLTZ:
        work.why = NOT_IN_MODEL
        return False
    return extension.is_present != 0 and 0.0 <= a.p <= freezing_pressure(fluid, 0.0) * (1.0 + LIMIT_SLACK)


@compiled
def helium3_critical_temperature(fluid: Fluid, a: Result) -> float:
    has_line = _has_superfluid_line(fluid, a)
    return model.critical_temperature(fluid.data.extension.superfluid, a.p) if has_line else math.nan


@compiled
def AB_temperature(fluid: Fluid, a: Result) -> float:
    if not _has_superfluid_line(fluid, a):
        return math.nan
    T = model.AB_temperature(fluid.data.extension.superfluid, a.p)
    return T if T > 0.0 else missing(fluid.work, NO_A_PHASE)


@compiled
def superfluid_phase(fluid: Fluid, a: Result) -> float:
    """Above 5 mK every state is normal."""
    if fluid.kind != HELMHOLTZ:
        return missing(fluid.work, NOT_IN_MODEL)
    is_cold = a.T < fluid.model.T_min and a.kind < ONE_SOLID
    return float(model.superfluid_phase(fluid.data.extension.superfluid, a.T, a.p) if is_cold else model.NORMAL)


@inlined
def is_superfluid_helium3(fluid: Fluid, a: Result) -> bool:
    return fluid.kind == HELMHOLTZ and a.T < fluid.model.T_min and superfluid_phase(fluid, a) != model.NORMAL


@compiled
def energy_gap(fluid: Fluid, a: Result) -> float:
    if not is_superfluid_helium3(fluid, a):
        return 0.0 if fluid.kind == HELMHOLTZ else missing(fluid.work, NOT_IN_MODEL)
    superfluid = fluid.data.extension.superfluid
    return BOLTZMANN * model.critical_temperature(superfluid, a.p) * math.sqrt(model.squared_gap(superfluid, a.T, a.p))


@compiled
def helium3_superfluid_fraction(fluid: Fluid, a: Result) -> float:
    """Leggett's: (1 - Y)/(1 + (m*/m - 1) Y), with Yosida's function Y."""
    if not is_superfluid_helium3(fluid, a):
        return 0.0
    Y = model.yosida(energy_gap(fluid, a) / (BOLTZMANN * a.T))
    return max(1.0 - Y, 0.0) / (1.0 + (mass_ratio(fluid.model, fluid.work, a.rho) - 1.0) * Y)
