"""Words a failed flash: the inputs, the limit they met, and the way forward."""

import math

from he3_backend._backends.common.fluid import Fluid
from he3_backend._errors import AmbiguousStateError, BadValueError, He3Error, OutOfRangeError
from he3_backend._solvers.shared import codes
from he3_backend._solvers.shared.bounds import LOWEST_PRESSURE
from he3_backend._vocabulary.units import si_unit

Input = tuple[str, float]


def _describe(name: str, value: float) -> str:
    return f"{name} = {value:.15g} {si_unit(name)}".rstrip()


def _bad_input(inputs: tuple[Input, Input]) -> str:
    for name, value in inputs:
        if not math.isfinite(value):
            return f"{name} must be a finite number"
        if name[0] == "Q" and not 0 <= value <= 1:
            return f"{name} must lie between 0 and 1"
        if name[0] in "TPD" and value <= 0:
            advice = ". For the liquid at zero pressure, give T and 'P|liquid'" if (name, value) == ("P", 0) else ""
            return f"{name} must be greater than 0{advice}"
    return "the value is too large or too small to compute with"


def _solid(fluid: Fluid, T: float, p: float, inputs: tuple[Input, Input]) -> str:
    melting = fluid.melting_pressure(T)
    if p > melting and any(name == "T" for name, _ in inputs):
        return f"it is solid: the melting pressure at {T:.6g} K is {melting:.6g} Pa"
    return f"it is solid: the state lies beyond the melting curve (which passes {melting:.6g} Pa at {T:.4g} K)"


def _too_dense(fluid: Fluid, T: float, inputs: tuple[Input, Input]) -> str:
    p_max = fluid.constants["P_max"]
    if not any(name == "T" for name, _ in inputs):
        return f"it is solid, or above the highest pressure, {p_max:g} Pa"
    if (melting := fluid.melting_pressure(T)) < p_max:
        return f"it is solid: denser than the liquid at the melting pressure, {melting:.6g} Pa"
    return f"the pressure would be above the highest, {p_max:g} Pa"


def _out_of_range(fluid: Fluid, status: int, T: float, p: float, inputs: tuple[Input, Input]) -> str:
    limits, model = fluid.constants, fluid.model[0]
    saturated = any(name[0] == "Q" for name, _ in inputs)
    if status == codes.TOO_COLD:
        where = f", where the vapour pressure is {model.p_triple:.6g} Pa" if saturated else ""
        return f"it is below the lowest temperature, {limits['T_min']:g} K{where}"
    if status == codes.TOO_HOT:
        return f"it is above the highest temperature, {limits['T_max']:g} K"
    if status == codes.PRESSURE_TOO_HIGH:
        return f"the pressure, {p:.6g} Pa, is above the highest, {limits['P_max']:g} Pa"
    if status == codes.TOO_DILUTE:
        return f"the pressure is below the lowest, {LOWEST_PRESSURE:g} Pa"
    if status == codes.SOLID:
        return _solid(fluid, T, p, inputs)
    if status == codes.TOO_DENSE:
        return _too_dense(fluid, T, inputs)
    if status == codes.ABOVE_CRITICAL:
        return (
            f"there is no saturation above the critical point, {model.T_critical:.6g} K and {model.p_critical:.7g} Pa"
        )
    if status == codes.CRITICAL_GAP:
        return (
            f"this equation has no consistent state near the critical density from {model.T_dome:g} to "
            f"{model.T_gap:g} K. The default Helium3 covers the critical point"
        )
    if status == codes.UNSTABLE and fluid.state["imposed_phase"][0] != codes.NOT_IMPOSED:
        return "the imposed phase cannot exist there: the state is beyond its spinodal"
    if status == codes.NO_STATE:
        return (
            f"no fluid state has these values from {limits['T_min']:g} to {limits['T_max']:g} K, "
            f"up to {limits['P_max']:g} Pa or the melting curve"
        )
    return "the solver did not converge. Please report these inputs"


def _two_roots(fluid: Fluid, preamble: str, roots: list[list[float]]) -> AmbiguousStateError:
    listed = " and ".join(
        f"(T = {T:.9g} K, P = {p:.9g} Pa, D = {rho * fluid.constants['molar_mass']:.9g} kg/m3"
        + (f", Q = {Q:.6g})" if Q >= 0 else ")")
        for T, p, rho, Q in roots
    )
    error = AmbiguousStateError(
        f"{preamble}: {'two' if len(roots) == 2 else 'several'} states have these values, {listed}. "
        "Use another input pair or update_with_guesses, or impose the phase if they differ in it."
    )
    error.temperatures, error.pressures, error.molar_densities, _ = zip(*roots, strict=True)
    return error


def flash_error(fluid: Fluid, status: int, first: Input, second: Input) -> He3Error:
    inputs = (first[0], float(first[1])), (second[0], float(second[1]))
    preamble = f"{fluid.label} at {_describe(*inputs[0])}, {_describe(*inputs[1])}"
    refused = fluid.state["refused"][0].tolist()
    T, p = refused[0][:2]
    if status == codes.BAD_INPUT:
        return BadValueError(f"{preamble}: {_bad_input(inputs)}.")
    if status == codes.TWO_ROOTS:
        return _two_roots(fluid, preamble, refused[: fluid.state["root_count"][0]])
    if status == codes.ON_SATURATION:
        return AmbiguousStateError(
            f"{preamble}: that is within 1e-6 of the saturation pressure, {p:.9g} Pa. "
            "Give Q, or impose the phase as in 'P|liquid'."
        )
    if status == codes.UNDETERMINED and "T" not in (first[0], second[0]):
        return AmbiguousStateError(
            f"{preamble}: at that density the cold liquid's pressure and enthalpy hardly change with temperature. "
            "Give T, U or S."
        )
    if status == codes.UNDETERMINED:
        return AmbiguousStateError(
            f"{preamble}: that is the ideal gas's value, which leaves the density open. Give P or D."
        )
    return OutOfRangeError(f"{preamble}: {fluid.explain(status, T, p) or _out_of_range(fluid, status, T, p, inputs)}.")
