"""How good an output is. docs/models/uncertainty.md explains the figures, and the rules that come on top of them."""

import math
from typing import Any, NamedTuple

import numpy as np

from he3_backend._kernel.codes import (
    FROM_EXTENSION,
    HELMHOLTZ,
    LANDAU,
    MIXTURE,
    NEEDS_SATURATION,
    NO_STATED_UNCERTAINTY,
    OK,
    ONE_SOLID,
    PRESSURE,
    QUALITY,
    SEVERAL_PHASES,
    TEMPERATURE,
)
from he3_backend._kernel.flashes.direct import direct_flash
from he3_backend._kernel.flashes.inputs import Inputs
from he3_backend._kernel.flashes.store import store_state
from he3_backend._kernel.marks import codes, compiled
from he3_backend._kernel.outputs.derivatives import ABSENT, SATURATION, VARIABLES, Derivative, derivative
from he3_backend._kernel.outputs.extension import holds_solid, is_superfluid_helium3
from he3_backend._kernel.outputs.superfluid import superfluid_temperature
from he3_backend._kernel.outputs.table import OUTPUTS
from he3_backend._kernel.outputs.values import output_value
from he3_backend._kernel.records.fluid import Fluid, fluid_of
from he3_backend._kernel.records.state import WHOLE, Result, is_melting, is_saturated, missing
from he3_backend._kernel.records.uncertainty import BASES, QUANTITIES

_SPECIFIC = {"D{}": "density", "H{}": "enthalpy", "Cp{}": "cp", "Cv{}": "cv"}
_SPECIFIC |= {"S{}_absolute": "entropy", "Hvap{}": "latent_heat", "Hmelt{}": "melting_heat"}
_SPECIFIC |= {"Vmelt{}": "melting_volume"}
QUANTITY_OF_KEY = {
    **{key.format(unit): quantity for key, quantity in _SPECIFIC.items() for unit in ("mass", "molar")},
    **{"speed_of_sound": "sound", "P": "saturation_pressure", "T": "saturation_pressure"},
    **{"isothermal_compressibility": "compressibility", "isobaric_expansion_coefficient": "expansivity"},
    "lambda_temperature": "superfluid_temperature",
    **{output.key: output.key for output in OUTPUTS if output.key in QUANTITIES},
}
RELATIVE, ABSOLUTE, BASIS = codes(3)  # the parts of an uncertainty

_KEYS = [output.key for output in OUTPUTS]
_QUANTITY_OF_ROW = np.array([QUANTITIES.index(QUANTITY_OF_KEY[key]) if key in QUANTITY_OF_KEY else -1 for key in _KEYS])
# As `codes`, so that numba compiles each callee once
_DENSITY, _ENTHALPY, _ENTROPY, _SATURATION_PRESSURE = (
    codes(len(QUANTITIES))[QUANTITIES.index(name)] for name in ("density", "enthalpy", "entropy", "saturation_pressure")
)
_MELTING_HEAT = codes(len(QUANTITIES))[QUANTITIES.index("melting_heat")]
_IS_OF_MELTING = np.array([name in ("melting_heat", "melting_volume") for name in QUANTITIES])
_LEAST_MELTING_ENTROPY = 0.03  # of R; the latent heat passes through 0, but its uncertainty does not
_HMELTMASS_ROW = _KEYS.index("Hmeltmass")
_T_ROW, _P_ROW, _HMASS_ROW = (codes(len(_KEYS))[_KEYS.index(key)] for key in ("T", "P", "Hmass"))
_P_BY_T = Derivative(*np.array([SATURATION, VARIABLES.index("P"), VARIABLES.index("T"), ABSENT, ABSENT, ABSENT]))
_ESTIMATE = float(BASES.index("estimate"))
_TRACE = 0.01  # with less of one isotope, a mixture may be as well known as the other is
_SLACK = 1e-9  # so that rounding cannot take a state on an edge out of the narrower region


class Figure(NamedTuple):
    fraction: float
    basis: float  # its place in BASES


@compiled
def _look_up(fluid: Fluid, figures: Any, quantity: int, a: Result) -> Figure:
    """The first that holds the state, in the order of packing/uncertainty.py. Stretched liquid is an estimate."""
    from_lambda = abs(a.T / superfluid_temperature(fluid, a) - 1.0)
    place = (a.T, a.p, a.rho, a.x, math.inf if math.isnan(from_lambda) else from_lambda)
    for i in range(figures.count):
        holds = figures.quantity[i] == quantity
        for k in range(len(place)):
            low, high = figures.bounds[i, k, 0], figures.bounds[i, k, 1]
            holds = holds and low * (1.0 - _SLACK) <= place[k] <= high * (1.0 + _SLACK)
        if holds:
            return Figure(figures.fraction[i], _ESTIMATE if a.p < 0.0 else figures.basis[i])
    return Figure(math.nan, math.nan)


@compiled
def _departure(a: Result) -> float:
    """How far one phase's molar enthalpy is from the ideal gas's, by energy and by pv. Those two cannot cancel here."""
    pv, RT = a.p / a.rho, a.R * a.T
    return abs(a.h - pv - a.ideal_energy - 1.5 * RT) + abs(pv - RT)


@compiled
def _size(fluid: Fluid, row: int) -> float:
    """What the output's figure is a fraction of; NaN if the state has no such output."""
    work = fluid.work
    if _QUANTITY_OF_ROW[row] == _MELTING_HEAT:
        size, least = abs(output_value(fluid, row, WHOLE)), _LEAST_MELTING_ENTROPY * work.whole.R * work.whole.T
        least /= work.whole.molar_mass if row == _HMELTMASS_ROW else 1.0
        return least if size < least else size
    if _QUANTITY_OF_ROW[row] != _ENTHALPY:
        return abs(output_value(fluid, row, WHOLE))
    liquid, vapour, molar = work.liquid, work.vapour, _departure(work.whole)
    if is_saturated(work):
        molar = liquid.amount * _departure(liquid) + vapour.amount * _departure(vapour)
    return molar / work.whole.molar_mass if row == _HMASS_ROW else molar


@compiled
def _of_two_phases(fluid: Fluid, figures: Any, quantity: int) -> Figure:
    """Of enthalpy or entropy, to which each phase brings its own uncertainty. The basis is that of the larger part."""
    liquid, vapour = fluid.work.liquid, fluid.work.vapour
    in_liquid = liquid.amount * (_departure(liquid) if quantity == _ENTHALPY else abs(liquid.s - liquid.entropy_zero))
    in_vapour = vapour.amount * (_departure(vapour) if quantity == _ENTHALPY else abs(vapour.s - vapour.entropy_zero))
    first, second = _look_up(fluid, figures, quantity, liquid), _look_up(fluid, figures, quantity, vapour)
    of_liquid, of_vapour = in_liquid * first.fraction, in_vapour * second.fraction
    fraction = (of_liquid + of_vapour) / (in_liquid + in_vapour)
    return Figure(fraction, first.basis if of_liquid > of_vapour else second.basis)


@compiled
def _of_tables(fluid: Fluid, figures: Any, quantity: int) -> Figure:
    a = fluid.work.whole
    if quantity in (_ENTHALPY, _ENTROPY) and a.kind == SEVERAL_PHASES:
        return _of_two_phases(fluid, figures, quantity)
    own = _look_up(fluid, figures, quantity, a)
    if quantity == _DENSITY and is_saturated(fluid.work) and fluid.work.vapour.amount > 0.0:
        # A saturated vapour's density follows its pressure.
        pressure = _look_up(fluid, figures, _SATURATION_PRESSURE, a)
        return pressure if pressure.fraction > own.fraction else own
    return own


@compiled
def _of_extension(fluid: Fluid, of_liquid: Any, quantity: int) -> Figure:
    """A melting state has the wider of its two phases' figures, and the superfluid has some of the normal liquid's."""
    data, work = fluid.data, fluid.work
    has_liquid = not work.whole.kind >= ONE_SOLID
    liquid = work.liquid if is_melting(work) else work.whole
    own = _look_up(fluid, data.superfluid_uncertainty, quantity, liquid)
    if math.isnan(own.fraction) or not is_superfluid_helium3(fluid, liquid):
        own = _look_up(fluid, of_liquid, quantity, liquid)
    if not (holds_solid(fluid, work.whole) or _IS_OF_MELTING[quantity]):
        return own
    solid = _look_up(fluid, data.solid_uncertainty, quantity, work.solid if is_melting(work) else work.whole)
    is_wider = has_liquid and quantity != _SATURATION_PRESSURE and own.fraction > solid.fraction
    return own if is_wider or math.isnan(solid.fraction) else solid


@compiled
def _size_without_trace(fluid: Fluid, row: int) -> float:
    """Of the nearer pure fluid at the same T, and p or Q. The state is put back afterwards."""
    work = fluid.work
    pure = fluid_of(fluid.data, work, HELMHOLTZ if work.x > 0.5 else LANDAU)
    variable, value = (QUALITY, work.vapour.amount) if is_saturated(work) else (PRESSURE, work.whole.p)
    work.kept_whole, work.kept_liquid, work.kept_vapour = work.whole, work.liquid, work.vapour
    given = Inputs(TEMPERATURE, work.whole.T, variable, value, int(work.imposed_phase), math.nan)
    size = _size(pure, row) if store_state(pure, direct_flash(pure, given)) == OK else math.nan
    work.whole, work.liquid, work.vapour = work.kept_whole, work.kept_liquid, work.kept_vapour
    return size


@compiled
def _figure(fluid: Fluid, row: int) -> Figure:
    """A nearly pure mixture may have the pure fluid's figure, plus all that the other isotope changes."""
    data, x, quantity = fluid.data, fluid.work.whole.x, _QUANTITY_OF_ROW[row]
    figures = data.helium3_uncertainty if x > 0.5 else data.helium4_uncertainty
    if fluid.work.whole.source == FROM_EXTENSION or _IS_OF_MELTING[quantity]:
        return _of_extension(fluid, figures, quantity)
    pure = _of_tables(fluid, figures, quantity)
    if fluid.kind != MIXTURE:
        return pure
    mixed = _of_tables(fluid, data.mixture_uncertainty, quantity)
    if min(x, 1.0 - x) >= _TRACE:
        return mixed
    size, pure_size = _size(fluid, row), _size_without_trace(fluid, row)
    change = 0.0 if pure_size == size else abs(pure_size / size - 1.0)  # both may be 0
    if not pure.fraction + change < mixed.fraction:
        return mixed
    return Figure(pure.fraction + change, mixed.basis if change > pure.fraction else pure.basis)


@compiled
def stated_uncertainty(fluid: Fluid, row: int, part: int) -> float:
    """One part of the uncertainty of the output in that row."""
    work, quantity = fluid.work, _QUANTITY_OF_ROW[row]
    if quantity < 0:
        return missing(work, NO_STATED_UNCERTAINTY)
    if quantity == _SATURATION_PRESSURE and not (is_saturated(work) or is_melting(work)):
        return missing(work, NEEDS_SATURATION)
    size = _size(fluid, row)
    if not math.isfinite(size):
        return math.nan
    fraction, basis = _figure(fluid, _P_ROW if row == _T_ROW else row)
    if math.isnan(fraction):
        return missing(work, NO_STATED_UNCERTAINTY)
    if row == _T_ROW:  # the pressure's, divided by the slope of ln p by ln T
        slope = derivative(fluid, _P_BY_T)
        fraction *= abs(work.whole.p / (work.whole.T * slope))
    if part == RELATIVE:
        is_of_another_size = quantity in (_ENTHALPY, _MELTING_HEAT)
        return fraction * size / abs(output_value(fluid, row, WHOLE)) if is_of_another_size else fraction
    return fraction * size if part == ABSOLUTE else basis
