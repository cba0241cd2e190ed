"""Tells exactly why a flash or an output was refused, so that no front end has to probe in order to choose its words.

A solver's status says which limit it met. What that means to a user also depends on the inputs and on the fluid.
"""

import math

import numpy as np

from he3_backend._kernel import codes
from he3_backend._kernel.flashes.limits import freezing_pressure
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.models.melting import melting_pressure
from he3_backend._kernel.outputs.derivatives import SPLINED
from he3_backend._kernel.outputs.table import OF_A_FLUID, OUTPUTS
from he3_backend._kernel.outputs.values import output_value
from he3_backend._kernel.records.fluid import Fluid
from he3_backend._kernel.records.state import LIQUID_SIDE, WHOLE, is_melting, is_saturated

_KEYS = [output.key for output in OUTPUTS]
_OF_LIQUID_MIXTURE = np.isin(
    _KEYS, ("x_dilute", "x_concentrated", "concentrated_fraction", "osmotic_pressure", "osmotic_enthalpy")
)
_VIRIAL = np.array(["virial" in key for key in _KEYS])
_IS_CONSTANT = np.array([output in OF_A_FLUID for output in OUTPUTS])
_TRIPLE_PRESSURE_ROW = _KEYS.index("p_triple")
_AT_THE_LIMIT = 1 + 1e-5
_NEAR_MELTING = 1e-4  # as a melting pressure is that has been typed with five digits
_THINNEST_HELIUM4_VAPOUR_K = 0.012


@inlined
def _has(pair: int, molar: int, per_mass: int) -> bool:
    """Tell whether either input is this quantity, in either of its forms."""
    first, second = pair // codes.VARIABLE_COUNT, pair % codes.VARIABLE_COUNT
    return first in (molar, per_mass) or second in (molar, per_mass)


@inlined
def _value_of(variable: int, pair: int, a: float, b: float) -> float:
    """Give that input's value, or NaN if it is not one of the pair."""
    return a if pair // codes.VARIABLE_COUNT == variable else b if pair % codes.VARIABLE_COUNT == variable else math.nan


@compiled
def _fault_of(variable: int, value: float) -> int:
    """Say what is wrong with one input, or give OK."""
    if not math.isfinite(value):
        return codes.NOT_A_NUMBER
    if variable in (codes.QUALITY, codes.MASS_QUALITY):
        return codes.OK if 0.0 <= value <= 1.0 else codes.NOT_A_FRACTION
    if variable == codes.PRESSURE and value == 0.0:
        return codes.ZERO_PRESSURE
    is_positive_by_nature = variable in (codes.TEMPERATURE, codes.PRESSURE, codes.DENSITY, codes.MASS_DENSITY)
    return codes.NOT_POSITIVE if is_positive_by_nature and value <= 0.0 else codes.OK


@inlined
def _of_pressure_equation(status: int) -> int:
    """Give the cause for a published equation that has the pressure alone, and so has other limits."""
    if status == codes.TOO_DILUTE:
        return codes.BELOW_ITS_PRESSURES
    if status == codes.UNSTABLE or status == codes.NO_STATE:
        return codes.NO_STABLE_DENSITY
    return codes.IN_EXCLUDED_BOX if status == codes.CRITICAL_GAP else status


@compiled
def _of_solid(fluid: Fluid, status: int, pair: int, T: float, melting: float) -> int:
    """Give the cause for a state that is SOLID or TOO_DENSE."""
    extension = fluid.data.extension
    if not _has(pair, codes.TEMPERATURE, codes.TEMPERATURE):
        return codes.BEYOND_MELTING if status == codes.SOLID else codes.TOO_DENSE
    if _has(pair, codes.PRESSURE, codes.PRESSURE):
        return codes.SOLID
    if melting >= fluid.model.p_max:
        return codes.WOULD_BE_TOO_COMPRESSED
    has_solid_there = extension.is_present and T >= extension.solid_T_min_K and melting < extension.solid_p_max_Pa
    return codes.DENSER_THAN_SOLID if has_solid_there else codes.PARTLY_FROZEN


@compiled
def _of_cold(fluid: Fluid, status: int, pair: int, a: float, b: float) -> int:
    """Give the cause for a state that is TOO_COLD or TOO_COLD_FOR_ITS_PHASE."""
    has_quality = _has(pair, codes.QUALITY, codes.MASS_QUALITY)
    if status == codes.TOO_COLD:
        return codes.TOO_COLD_TO_BOIL if has_quality and fluid.kind == codes.HELMHOLTZ else status
    T, extension = _value_of(codes.TEMPERATURE, pair, a, b), fluid.data.extension
    if T < extension.T_min_K:
        return status
    is_thin = _value_of(codes.PRESSURE, pair, a, b) < output_value(fluid, _TRIPLE_PRESSURE_ROW, WHOLE)
    # A solid that is given by its density has another status.
    is_no_solid = T >= extension.solid_T_min_K or (T > 0.0 and _has(pair, codes.DENSITY, codes.MASS_DENSITY))
    return codes.VAPOUR_TOO_COLD if has_quality or is_thin or is_no_solid else status


@compiled
def _of_limit(fluid: Fluid, status: int, pair: int, a: float, b: float, melting: float) -> int:
    work = fluid.work
    T, p = work.refused[0, 0], work.refused[0, 1]
    if status == codes.SOLID or status == codes.TOO_DENSE:
        return _of_solid(fluid, status, pair, T, melting)
    if status == codes.TOO_COLD or status == codes.TOO_COLD_FOR_ITS_PHASE:
        return _of_cold(fluid, status, pair, a, b)
    if status == codes.PRESSURE_TOO_HIGH and p < _AT_THE_LIMIT * fluid.model.p_max:  # where a search ran into it
        return status if _has(pair, codes.PRESSURE, codes.PRESSURE) else codes.WOULD_BE_TOO_COMPRESSED
    if status == codes.TOO_DILUTE and fluid.kind == codes.LANDAU and T < _THINNEST_HELIUM4_VAPOUR_K:
        return codes.VAPOUR_TOO_THIN
    if status == codes.UNDETERMINED and not _has(pair, codes.TEMPERATURE, codes.TEMPERATURE):
        return codes.ISOCHORE_LEVEL
    if status == codes.UNSTABLE and work.imposed_phase == codes.NOT_IMPOSED:
        is_thinner_than_liquid = fluid.data.extension.is_present and T < fluid.model.T_min
        return codes.VAPOUR_TOO_COLD if is_thinner_than_liquid else codes.NOT_CONVERGED
    if status == codes.UNSTABLE and work.imposed_phase == codes.SOLID_LIQUID and fluid.data.extension.is_present:
        on_curve = freezing_pressure(fluid, _value_of(codes.TEMPERATURE, pair, a, b))
        return (
            codes.MELT_UNDETERMINED
            if abs(_value_of(codes.PRESSURE, pair, a, b) / on_curve - 1.0) < _NEAR_MELTING
            else status
        )
    return status


@inlined
def cause_of_flash(fluid: Fluid, status: int, pair: int, a: float, b: float) -> tuple[int, int, float]:
    """Give the cause of the last flash's status, the variable of any input at fault, and any melting pressure met."""
    if status == codes.BAD_INPUT:
        for variable, value in ((pair // codes.VARIABLE_COUNT, a), (pair % codes.VARIABLE_COUNT, b)):
            if _fault_of(variable, value) != codes.OK:
                return _fault_of(variable, value), variable, math.nan
    if fluid.kind == codes.GIBBONS or fluid.kind == codes.KARNATSEVICH:
        status = _of_pressure_equation(status)
    T, melting = fluid.work.refused[0, 0], math.nan
    if status == codes.SOLID or status == codes.TOO_DENSE:
        melting = freezing_pressure(fluid, T) if fluid.data.extension.is_present else melting_pressure(fluid.model, T)
    return _of_limit(fluid, status, pair, a, b, melting), 0, melting


@inlined
def cause_of_output(fluid: Fluid, row: int, derivative_kind: int) -> int:
    """Give the cause for which the last output was missing. `row` is negative if the table of outputs lacks it."""
    work, why = fluid.work, fluid.work.why
    if why == codes.NEEDS_ONE_PHASE and is_saturated(work) and row >= 0:
        # It would be no help to send the user to the liquid, if the model lacks the output there too.
        work.why = codes.NOT_FINITE
        is_lacking = math.isnan(output_value(fluid, row, LIQUID_SIDE)) and work.why == codes.NOT_IN_MODEL
        why = codes.NOT_IN_MODEL if is_lacking else why
    if is_melting(work) and (why == codes.NEEDS_ONE_PHASE or why == codes.NEEDS_SATURATION):
        return codes.NEEDS_SOLID_OR_LIQUID if why == codes.NEEDS_ONE_PHASE else codes.MELT_HAS_NO_VAPOUR
    if why != codes.NOT_IN_MODEL or (row >= 0 and _IS_CONSTANT[row]):
        return why
    if fluid.kind == codes.GIBBONS or fluid.kind == codes.KARNATSEVICH:
        return codes.ONLY_PRESSURE
    if row < 0:
        return codes.NEEDS_PURE_FLUID if derivative_kind == SPLINED else why
    return codes.ONLY_OF_LIQUID_MIXTURE if _OF_LIQUID_MIXTURE[row] else codes.NO_VIRIALS if _VIRIAL[row] else why
