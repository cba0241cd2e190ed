"""Words a failed flash: the inputs, the limit they met, and the way forward."""

import math
from typing import Any

from he3_backend._backends.entries import entries
from he3_backend._backends.wording.outputs import advice
from he3_backend._errors import AmbiguousStateError, BadValueError, He3Error, OutOfRangeError, UnavailableError
from he3_backend._kernel import codes
from he3_backend._kernel.flashes.limits import LOWEST_PRESSURE
from he3_backend._vocabulary.names import FULL_BACKEND, HELIUM3, HELIUM4
from he3_backend._vocabulary.units import si_unit

Input = tuple[str, float]
_AT_THE_LIMIT = 1 + 1e-5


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


def _solid(fluid: Any, T: float, p: float, inputs: tuple[Input, Input]) -> str:
    melting = fluid.melting_pressure(max(T, fluid.melting_branches()[0]) if fluid.model.extends else T)
    if p > melting and any(name == "T" for name, _ in inputs):
        return f"it is solid: the melting pressure at {T:.6g} K is {melting:.6g} Pa"
    return f"it is solid: the state lies beyond the melting curve (which passes {melting:.6g} Pa at {T:.4g} K)"


def _too_dense(fluid: Any, T: float, inputs: tuple[Input, Input]) -> str:
    p_max = fluid.value("P_max")
    if not any(name == "T" for name, _ in inputs):
        solid = "a solid that is too cold or too compressed" if fluid.model.extends else "solid"
        return f"it is {solid}, or above the highest pressure, {p_max:g} Pa"
    if fluid.model.extends:
        return f"it is denser than any solid that is covered, or than the fluid at its highest pressure, {p_max:g} Pa"
    if (melting := fluid.melting_pressure(T)) < p_max:
        return f"it is solid: denser than the liquid at the melting pressure, {melting:.6g} Pa"
    return f"the pressure would be above the highest, {p_max:g} Pa"


def _out_of_range(fluid: Any, status: int, T: float, p: float, inputs: tuple[Input, Input]) -> str:
    model = fluid.model
    if status == codes.TOO_COLD:
        boils = model.fluid == HELIUM3 and any(name[0] == "Q" for name, _ in inputs)
        where = f", where the vapour pressure is {fluid.value('P_min'):.6g} Pa" if boils else ""
        return f"it is below the lowest temperature, {fluid.value('T_min'):g} K{where}"
    if status == codes.COLD_AND_COMPRESSED:
        return "below {T_cold_K} K the model reaches only {p_cold_Pa:g} Pa".format(**model.definition["limits"])
    if status == codes.TOO_HOT:
        return f"it is above the highest temperature, {fluid.value('T_max'):g} K"
    if status == codes.PRESSURE_TOO_HIGH:
        p_max = fluid.value("P_max")
        if p < _AT_THE_LIMIT * p_max and not any(name == "P" for name, _ in inputs):  # where a search ran into it
            return f"the pressure would be above the highest, {p_max:g} Pa"
        return f"the pressure, {p:.6g} Pa, is above the highest, {p_max:g} Pa"
    if status == codes.TOO_DILUTE:
        if model.fluid == HELIUM4 and T < 0.012:
            return f"below 11 mK the vapour pressure is less than the lowest pressure, {LOWEST_PRESSURE:g} Pa"
        return f"the pressure is below the lowest, {LOWEST_PRESSURE:g} Pa"
    if status == codes.SOLID:
        return _solid(fluid, T, p, inputs)
    if status == codes.TOO_DENSE:
        return _too_dense(fluid, T, inputs)
    if status == codes.ABOVE_CRITICAL:
        T_c, p_c = fluid.value("T_critical"), fluid.value("p_critical")
        return f"there is no saturation above the critical point, {T_c:.6g} K and {p_c:.7g} Pa"
    if status == codes.CRITICAL_GAP:
        return (
            "this equation has no consistent state near the critical density from {T_top_K:g} to {T_gap_K:g} K. "
            "The default Helium3 covers the critical point"
        ).format(**model.definition["saturation"])
    if status == codes.UNSTABLE and fluid.state["imposed_phase"][0] != codes.NOT_IMPOSED:
        return "the imposed phase cannot exist there: the state is beyond its spinodal"
    if status == codes.NO_STATE:
        return (
            f"no fluid state has these values from {fluid.value('T_min'):g} to {fluid.value('T_max'):g} K, "
            f"up to {fluid.value('P_max'):g} Pa or the melting curve"
        )
    return "the solver did not converge. Please report these inputs"


def _beyond_the_fluid(fluid: Any, status: int) -> str:
    """Where to turn for a state that is solid or too cold, or how far the fluid goes that has those."""
    model = fluid.model
    is_solid, is_cold = status in (codes.SOLID, codes.TOO_DENSE), status == codes.TOO_COLD and model.fluid == HELIUM3
    if model.components or not (is_solid or is_cold or status == codes.NO_STATE):
        return ""
    full = next(entry for entry in entries() if entry.extends and entry.fluid == model.fluid)
    limits = full.definition["extension"]
    solid = f"the solid from {1e3 * limits['solid_T_min_K']:g} mK and up to {1e-6 * limits['solid_p_max_Pa']:g} MPa"
    if model.extends:
        return f" It covers {solid}."
    return f" {full.label} has " + (
        f"the liquid from {1e3 * limits['T_min_K']:g} mK, and {solid}." if is_cold else f"{solid}."
    )


def _of_extension(fluid: Any, status: int, inputs: tuple[Input, Input]) -> str | None:
    if status == codes.TOO_COLD_FOR_ITS_PHASE:
        limits = fluid.model.definition["extension"]
        boils = any(name[0] == "Q" or (name == "P" and value < fluid.value("p_triple")) for name, value in inputs)
        return (
            f"it is below the lowest temperature, which is {limits['T_min_K']:g} K for the liquid, "
            f"{limits['solid_T_min_K']:g} K for the solid and {fluid.value('T_triple'):g} K for the vapour"
        ) + (". For the liquid at its vapour pressure, give T and 0 as 'P|liquid'" if boils else "")
    if status == codes.NO_SOLID:
        return f"only {FULL_BACKEND}::{HELIUM3} and {FULL_BACKEND}::{HELIUM4} have a solid"
    if status == codes.UNSTABLE and fluid.model.extends:
        return "the imposed phase cannot exist there: the state is beyond its spinodal or the melting curve"
    return None


def _beyond_published(fluid: Any, status: int, p: float) -> str | None:
    """The limits that the equations for pressure alone have in place of the usual ones."""
    reasons = {
        codes.TOO_DILUTE: f"the pressure, {p:.6g} Pa, is below the lowest, {fluid.value('P_min'):g} Pa",
        codes.UNSTABLE: "the equation is unstable there, or has more than one density at that pressure",
        codes.NO_STATE: "the equation has no stable state with these values",
        codes.CRITICAL_GAP: "the equations exclude a box of {excluded_width_K:g} K by {excluded_width_Pa:g} Pa at the "
        "critical point, {T_K:g} K and {p_Pa:g} Pa",
        codes.VAPOUR_NOT_COVERED: "the equations do not cover the vapour or the two-phase region below {T_K:g} K",
    }
    return reasons[status].format(**fluid.model.definition.get("critical_point", {})) if status in reasons else None


def pair_error(fluid: Any, first: str, second: str) -> UnavailableError:
    listed = ", ".join(fluid.model.pairs)
    return UnavailableError(
        f"{fluid.label} cannot be set by {first} and {second}. Its pairs are {listed}.{advice(fluid.model)}"
    )


def _two_roots(fluid: Any, preamble: str, roots: list[list[float]]) -> AmbiguousStateError:
    listed = " and ".join(
        f"(T = {T:.9g} K, P = {p:.9g} Pa, D = {rho * fluid.value('molar_mass'):.9g} kg/m3"
        + (f", Q = {Q:.6g})" if Q >= 0 else ")")
        for T, p, rho, Q in roots
    )
    error = AmbiguousStateError(
        f"{preamble}: {'two' if len(roots) == 2 else 'several'} states have these values, {listed}. "
        "Use another input pair or update_with_guesses, or impose the phase if they differ in it."
    )
    error.temperatures, error.pressures, error.molar_densities, _ = zip(*roots, strict=True)
    return error


def flash_error(fluid: Any, status: int, first: Input, second: Input) -> He3Error:
    inputs = (first[0], float(first[1])), (second[0], float(second[1]))
    preamble = f"{fluid.label} at {_describe(*inputs[0])}, {_describe(*inputs[1])}"
    refused = fluid.state["refused"][0].tolist()
    T, p = refused[0][:2]
    if status == codes.NO_SUCH_PAIR:
        return pair_error(fluid, first[0], second[0])
    if status == codes.BAD_INPUT:
        return BadValueError(f"{preamble}: {_bad_input(inputs)}.")
    if status == codes.TWO_ROOTS:
        return _two_roots(fluid, preamble, refused[: fluid.state["root_count"][0]])
    if status == codes.ON_SATURATION:
        return AmbiguousStateError(
            f"{preamble}: that is within 1e-6 of the saturation pressure, {p:.9g} Pa. "
            "Give Q, or impose the phase as in 'P|liquid'."
        )
    if status == codes.TOO_LEVEL:
        return AmbiguousStateError(f"{preamble}: there these values hardly depend on the state. Give T with P or D.")
    if status == codes.UNDETERMINED and "T" not in (first[0], second[0]):
        return AmbiguousStateError(
            f"{preamble}: at that density the cold liquid's pressure and enthalpy hardly change with temperature. "
            "Give T, U or S."
        )
    if status == codes.UNDETERMINED:
        return AmbiguousStateError(
            f"{preamble}: that is the ideal gas's value, which leaves the density open. Give P or D."
        )
    published = _beyond_published(fluid, status, p) if fluid.model.gives_pressure_only else None
    reason = published or _of_extension(fluid, status, inputs) or _out_of_range(fluid, status, T, p, inputs)
    return OutOfRangeError(f"{preamble}: {reason}.{advice(fluid.model) or _beyond_the_fluid(fluid, status)}")
