"""Partial derivatives in one phase, in two, and along saturation."""

import math
from typing import NamedTuple

from he3_backend._kernel.codes import (
    FROM_EXTENSION,
    GIBBONS,
    IN_TRANSITION,
    MELT_MISMATCH,
    MIXTURE,
    NEEDS_ONE_PHASE,
    NEEDS_SATURATION,
    NOT_IN_MODEL,
    NOT_OF_SOLID,
    ONE_SOLID,
    SEVERAL_PHASES,
    TOO_CRITICAL,
    TOO_LITTLE_HEAT,
    TOO_THIN,
    TWO_CRYSTALS,
    TWO_LIQUIDS,
    TWO_SUPERFLUIDS,
)
from he3_backend._kernel.marks import codes, compiled, inlined
from he3_backend._kernel.maths.taylor import Taylor, of_x, partial, reciprocal, scaled, square_root
from he3_backend._kernel.models.melting import melting_slopes
from he3_backend._kernel.outputs.jets import ensure_order
from he3_backend._kernel.outputs.mixture_neighbourhood import tabulate_neighbourhood
from he3_backend._kernel.outputs.neighbourhood import Neighbourhood, first_order, lever, lever_at, one_phase, splined
from he3_backend._kernel.records.fluid import Fluid
from he3_backend._kernel.records.model import Floats
from he3_backend._kernel.records.state import Result, is_melting, is_saturated, missing

_SPECIFIC = ("H", "S", "U", "G", "Helmholtz", "Cv", "Cp")
VARIABLES = (
    *("T", "P", "Dmolar", "Dmass", "Tau", "Delta", "speed_of_sound"),
    *(name + form for form in ("molar", "mass") for name in _SPECIFIC),
)
_T, _P, _DMOLAR, _DMASS, _TAU, _DELTA, _SOUND, _H, _S, _U, _G, _HELMHOLTZ, _CV, _CP, _FIRST_PER_MASS = codes(15)
# These are second derivatives of the Helmholtz energy, with no meaning in two phases.
ONE_PHASE_VARIABLES = frozenset({"Cvmolar", "Cvmass", "Cpmolar", "Cpmass", "speed_of_sound"})

# PARTIAL is the phase's own at Q = 0 or 1, and the equilibrium one in between. SATURATION keeps Q constant.
# SPLINED smooths the density up to the quality in the state's `values[0]`.
PARTIAL, IN_TWO_PHASES, SATURATION, SPLINED = codes(4)
ABSENT = -1
# Beyond these, rounding swamps how a heat capacity changes with pressure, and a mixture's second derivatives.
_THINNEST_MOL_M3, _LEAST_DENSITY_RATIO = 1e-7, 1.01
_LEAST_CV = 1e-10  # in J/(mol K); a jet's rounding is 2e-15
_MOST_MISMATCH = 0.1  # of the latent heat


class Derivative(NamedTuple):
    """Variables go by their place in VARIABLES."""

    kind: int
    of: int
    by: int
    constant: int
    by2: int
    constant2: int


@compiled
def _molar(n: Neighbourhood, variable: int) -> Taylor:
    if variable <= _S:
        return n.h if variable == _H else n.s
    if variable >= _CV:
        return n.T * partial(n.s, n.T, n.rho if variable == _CV else n.p)
    energy = n.h if variable == _G else n.h - n.p / n.rho
    return energy if variable == _U else energy - n.T * n.s


@compiled
def _variable(a: Result, n: Neighbourhood, variable: int) -> Taylor:
    if variable >= _FIRST_PER_MASS:
        return scaled(_molar(n, variable - _FIRST_PER_MASS + _H), 1.0 / a.molar_mass)
    if variable >= _H:
        return _molar(n, variable)
    if variable <= _P:
        return n.T if variable == _T else n.p
    if variable == _TAU:
        return scaled(reciprocal(n.T), a.T_reducing)
    if variable == _SOUND:
        return square_root(scaled(partial(n.p, n.rho, n.s), math.nan if a.kind == TWO_LIQUIDS else 1.0 / a.molar_mass))
    return scaled(n.rho, 1.0 if variable == _DMOLAR else a.molar_mass if variable == _DMASS else 1.0 / a.rho_reducing)


@compiled
def derive(a: Result, n: Neighbourhood, asked: Derivative) -> float:
    result = _variable(a, n, asked.of)
    for by, constant in ((asked.by, asked.constant), (asked.by2, asked.constant2)):
        if by == ABSENT:
            break
        step = _variable(a, n, by)
        if asked.kind == SATURATION:  # the y slopes of a very cold state can overflow, so they are dropped
            result = of_x(result.x, result.xx, 0.0) / of_x(step.x, step.xx, 0.0)
        else:
            result = partial(result, step, _variable(a, n, constant))
    return result.value


@compiled
def _row(table: Floats, k: int) -> Taylor:
    return Taylor(table[k, 0], table[k, 1], table[k, 2], table[k, 3], table[k, 4], table[k, 5])


@compiled
def _of_two_mixed_phases(fluid: Fluid, asked: Derivative) -> float:
    work, table = fluid.work, fluid.work.neighbourhood
    if asked.by2 != ABSENT and work.liquid.rho < _LEAST_DENSITY_RATIO * work.vapour.rho:
        return missing(work, TOO_CRITICAL)
    tabulate_neighbourhood(fluid, asked.by2 != ABSENT, table)
    near = Neighbourhood(_row(table, 0), _row(table, 1), reciprocal(_row(table, 2)), _row(table, 3), _row(table, 4))
    return derive(work.whole, near, asked)


@inlined
def _needs_one_phase(variable: int) -> bool:
    return variable == _SOUND or _CV <= (variable - (_FIRST_PER_MASS - _H) if variable >= _FIRST_PER_MASS else variable)


@compiled
def _in_melting(fluid: Fluid, asked: Derivative, order: int) -> float:
    """Along the stated melting curve, as the flashes go. All but its own slopes need the phases to agree with it."""
    work, solid, liquid = fluid.work, fluid.work.solid, fluid.work.liquid
    slope, bend = melting_slopes(fluid.model, work.whole.T)
    latent = work.whole.T * (liquid.s - solid.s)
    by_clapeyron, by_enthalpy = slope * (1.0 / liquid.rho - 1.0 / solid.rho), liquid.h - solid.h
    is_of_the_curve = asked.of in (_T, _P) and asked.by in (_T, _P) and asked.by2 in (_T, _P, ABSENT)
    if (
        max(abs(by_clapeyron - latent), abs(by_enthalpy - latent)) > _MOST_MISMATCH * abs(latent)
        and not is_of_the_curve
    ):
        return missing(work, MELT_MISMATCH)
    ensure_order(fluid, solid, order)
    ensure_order(fluid, liquid, order)
    both = lever_at(of_x(work.whole.p, slope, bend), one_phase(solid), one_phase(liquid), liquid.amount)
    return derive(work.whole, both, asked)


@compiled
def _why_not_of_extension(fluid: Fluid, asked: Derivative) -> int:
    """ABSENT if nothing stands in the way."""
    a = fluid.work.whole
    if a.kind in (TWO_CRYSTALS, TWO_SUPERFLUIDS):
        return IN_TRANSITION
    if a.kind == ONE_SOLID and _SOUND in (asked.of, asked.by, asked.constant, asked.by2, asked.constant2):
        return NOT_OF_SOLID
    return TOO_LITTLE_HEAT if a.kind != SEVERAL_PHASES and a.cv < _LEAST_CV else ABSENT


@compiled
def derivative(fluid: Fluid, asked: Derivative) -> float:
    """Of the whole state."""
    work, a, of_one_phase, beyond_pressure = fluid.work, fluid.work.whole, False, False
    for variable in (asked.of, asked.by, asked.constant, asked.by2, asked.constant2):
        of_one_phase, beyond_pressure = of_one_phase or _needs_one_phase(variable), beyond_pressure or variable > _DMASS
    if beyond_pressure and fluid.kind >= GIBBONS:
        return missing(work, NOT_IN_MODEL)
    order = 3 if of_one_phase or asked.by2 != ABSENT or asked.kind == SPLINED else 2
    if a.source == FROM_EXTENSION:
        why = _why_not_of_extension(fluid, asked)
        if why != ABSENT:
            return missing(work, why)
        if is_melting(work) and asked.kind != SPLINED:
            return missing(work, NEEDS_ONE_PHASE) if of_one_phase else _in_melting(fluid, asked, order)
    if asked.kind == PARTIAL and a.kind != SEVERAL_PHASES:
        ensure_order(fluid, a, order)
        is_lost = of_one_phase and asked.constant == _T and a.rho < _THINNEST_MOL_M3
        return missing(work, TOO_THIN) if is_lost else derive(a, one_phase(a), asked)
    if not is_saturated(work) or of_one_phase:
        return missing(work, NEEDS_ONE_PHASE if is_saturated(work) else NEEDS_SATURATION)
    if fluid.kind == MIXTURE:
        return missing(work, NOT_IN_MODEL) if asked.kind == SPLINED else _of_two_mixed_phases(fluid, asked)
    ensure_order(fluid, work.liquid, order)
    ensure_order(fluid, work.vapour, order)
    model, liquid, vapour, share = fluid.model, one_phase(work.liquid), one_phase(work.vapour), work.vapour.amount
    if asked.kind == SPLINED:
        return derive(a, splined(model, liquid, vapour, share, work.values[0]), asked)
    if asked.by2 == ABSENT:  # so the compiler drops the second order's arithmetic
        return derive(a, first_order(lever(model, liquid, vapour, share, False)), asked)
    return derive(a, lever(model, liquid, vapour, share, True), asked)
