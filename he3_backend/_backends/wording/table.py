"""The one table of refusals: for each of the kernel's causes, its kind of error, its reason and its remedy.

A reason is one sentence, and is the same for every reader. A remedy may depend on the reader and on the fluid.
A name in braces is filled in; `texts.py` lists the names.
"""

from collections.abc import Callable
from typing import NamedTuple

from he3_backend._backends.entries import Entry
from he3_backend._errors import (
    AmbiguousStateError,
    BadValueError,
    He3Error,
    InputError,
    OutOfRangeError,
    UnavailableError,
)
from he3_backend._kernel import codes
from he3_backend._vocabulary.names import HELIUM3


class Remedy(NamedTuple):
    """What to do, for one who writes code. A reader that has no words of its own here gets those."""

    code: str = ""
    page: str | None = None
    command: str | None = None
    python: str | None = None


class Refusal(NamedTuple):
    error: type[He3Error]
    reason: str
    remedy: Remedy | Callable[[Entry], Remedy] = Remedy()


# For a published equation that gives the pressure alone, this takes the place of every other remedy but a bad input's.
USE_THE_DEFAULT = Remedy(
    "Use the default model, '{default}'.", command="Use the default model, with --fluid {default}."
)
# What stands for {equilibrium}, by key
IN_EQUILIBRIUM = {
    **{f"Cv{per}": f" For both phases in equilibrium, it is 'd(U{per})/d(T)|D{per}'." for per in ("mass", "molar")},
    "speed_of_sound": " For both phases in equilibrium, it is the square root of 'd(P)/d(Dmass)|Smass'.",
}
# What stands for {input}, by the key's initial
QUANTITIES = {"T": "temperature", "P": "pressure", "D": "density", "Q": "vapour's share"} | {
    "H": "enthalpy",
    "S": "entropy",
    "U": "internal energy",
}

_SOLID_RANGE = "the solid from {solid_T_min_mK} mK and up to {solid_p_max_MPa} MPa"
_AT_ZERO_PRESSURE = Remedy(
    "For the liquid at zero pressure, give T and 0 as 'P|liquid'.",
    page="For the liquid at zero pressure, give the temperature and a pressure of 0, and impose the liquid.",
    command="For the liquid at zero pressure, give T and 'P|liquid=0'.",
)


def _to_the_solid(model: Entry) -> Remedy:
    if model.components:
        return Remedy("No model covers the solid mixture.")
    return Remedy(f"It covers {_SOLID_RANGE}." if model.extends else f"{{full}} has {_SOLID_RANGE}.")


def _to_the_colder_liquid(model: Entry) -> Remedy:
    is_of_use = model.fluid == HELIUM3 and not model.extends
    return Remedy(f"{{full}} has the liquid from {{liquid_T_min_mK}} mK, and {_SOLID_RANGE}." if is_of_use else "")


def _to_the_colder_liquid_without_vapour(model: Entry) -> Remedy:
    if model.fluid != HELIUM3:
        return Remedy()
    start = "{full} has the liquid from {liquid_T_min_mK} mK, but not its vapour."
    code, page, command, _ = _AT_ZERO_PRESSURE
    return Remedy(f"{start} {code}", f"{start} {page}", f"{start} {command}")


def _to_the_solid_if_any(model: Entry) -> Remedy:
    return Remedy() if model.components else _to_the_solid(model)


def _bad(reason: str, remedy: Remedy = Remedy()) -> Refusal:  # noqa: B008
    return Refusal(BadValueError, reason, remedy)


def _outside(reason: str, remedy: Remedy | Callable[[Entry], Remedy] = Remedy()) -> Refusal:  # noqa: B008
    return Refusal(OutOfRangeError, reason, remedy)


def _open(reason: str, remedy: Remedy) -> Refusal:
    return Refusal(AmbiguousStateError, reason, remedy)


def _lacking(reason: str, remedy: Remedy = Remedy()) -> Refusal:  # noqa: B008
    return Refusal(UnavailableError, reason, remedy)


_OF_FLASHES = {
    codes.BAD_INPUT: _bad("the value is too large or too small to compute with"),
    codes.NOT_A_NUMBER: _bad("the {input} must be a finite number"),
    codes.NOT_A_FRACTION: _bad("the {input} must lie between 0 and 1"),
    codes.NOT_POSITIVE: _bad("the {input} must be greater than 0"),
    codes.ZERO_PRESSURE: _bad("the {input} must be greater than 0", _AT_ZERO_PRESSURE),
    codes.NO_SUCH_PAIR: _lacking(
        "it cannot be set by that pair of inputs, but only by {pairs}",
        Remedy(page="Pressure goes with any other input."),
    ),
    codes.TOO_COLD: _outside("it is below the lowest temperature, {T_min} K", _to_the_colder_liquid),
    codes.TOO_COLD_TO_BOIL: _outside(
        "it is below the lowest temperature, {T_min} K, where the vapour pressure is {P_min} Pa",
        _to_the_colder_liquid_without_vapour,
    ),
    codes.TOO_COLD_FOR_ITS_PHASE: _outside(
        "it is below the lowest temperature, which is {T_min} K for the liquid, {solid_T_min_K} K for the solid and "
        "{T_triple} K for the vapour"
    ),
    codes.VAPOUR_TOO_COLD: _outside(
        "it holds vapour, and is below the lowest temperature for that, {T_triple} K", _AT_ZERO_PRESSURE
    ),
    codes.COLD_AND_COMPRESSED: _outside("below {T_cold_K} K the model reaches only {p_cold_Pa} Pa"),
    codes.TOO_HOT: _outside("it is above the highest temperature, {T_max} K"),
    codes.PRESSURE_TOO_HIGH: _outside("the pressure, {p} Pa, is above the highest, {P_max} Pa"),
    codes.WOULD_BE_TOO_COMPRESSED: _outside("the pressure would be above the highest, {P_max} Pa"),
    codes.TOO_DILUTE: _outside("the pressure is below the lowest, {lowest_Pa} Pa"),
    codes.VAPOUR_TOO_THIN: _outside(
        "below 11 mK the vapour pressure is less than the lowest pressure, {lowest_Pa} Pa", _AT_ZERO_PRESSURE
    ),
    codes.SOLID: _outside("it is solid: the melting pressure at {T} K is {melting} Pa", _to_the_solid),
    codes.BEYOND_MELTING: _outside(
        "it is solid, wholly or in part: it lies beyond the melting curve, which passes {melting} Pa at {T:4} K",
        _to_the_solid,
    ),
    codes.PARTLY_FROZEN: _outside(
        "it is solid, wholly or in part: denser than the liquid at the melting pressure, {melting} Pa", _to_the_solid
    ),
    codes.TOO_DENSE: _outside("it is solid, or above the highest pressure, {P_max} Pa", _to_the_solid),
    codes.DENSER_THAN_SOLID: _outside("it is denser than any solid that is covered", _to_the_solid),
    codes.NO_SOLID: _outside("this model has no solid", _to_the_solid),
    codes.NO_STATE: _outside(
        "no fluid state has these values from {T_min} to {T_max} K, up to {P_max} Pa or the melting curve",
        _to_the_solid_if_any,
    ),
    codes.ABOVE_CRITICAL: _outside(
        "there is no saturation above the critical point, {T_critical} K and {p_critical:7} Pa"
    ),
    codes.CRITICAL_GAP: _outside(
        "this equation has no consistent state near the critical density from {T_top_K} to {T_gap_K} K", USE_THE_DEFAULT
    ),
    codes.UNSTABLE: _outside(
        "the imposed phase cannot exist there: the state is beyond its spinodal or the melting curve"
    ),
    codes.NOT_CONVERGED: _outside("the solver did not converge", Remedy("Please report these inputs.")),
    codes.BELOW_ITS_PRESSURES: _outside("the pressure, {p} Pa, is below the lowest, {P_min} Pa"),
    codes.NO_STABLE_DENSITY: _outside(
        "the equation is unstable there, and has no stable state or more than one density with these values"
    ),
    codes.IN_EXCLUDED_BOX: _outside(
        "the equations exclude a box of {excluded_width_K} K by {excluded_width_Pa} Pa at the critical point, {T_K} K "
        "and {p_Pa} Pa"
    ),
    codes.VAPOUR_NOT_COVERED: _outside("the equations do not cover the vapour or the two-phase region below {T_K} K"),
    codes.ON_SATURATION: _open(
        "that is within 1e-6 of the saturation pressure, {p:9} Pa",
        Remedy(
            "Give Q, or impose the phase as in 'P|liquid'.",
            page="Make the vapour's share an input, or impose the liquid or the gas.",
        ),
    ),
    codes.MELT_UNDETERMINED: _open(
        "on the melting curve, temperature and pressure do not say how much has frozen",
        Remedy("Give T with D.", page="Give the temperature and the density."),
    ),
    codes.TWO_ROOTS: _open(
        "{count} states have these values, {roots}",
        Remedy(
            "Use another input pair, or impose the phase if they differ in it.",
            python="Use another input pair or update_with_guesses, or impose the phase if they differ in it.",
        ),
    ),
    codes.TOO_LEVEL: _open(
        "there these values hardly depend on the state",
        Remedy("Give T with P or D.", page="Give the temperature, with the pressure or the density."),
    ),
    codes.ISOCHORE_LEVEL: _open(
        "at that density the cold liquid's pressure and enthalpy hardly change with temperature",
        Remedy("Give T, U or S.", page="Give the temperature, the internal energy or the entropy."),
    ),
    codes.UNDETERMINED: _open(
        "that is the ideal gas's value, which leaves the density open",
        Remedy("Give P or D.", page="Give the pressure or the density."),
    ),
}
# The model has these outputs at no state.
OF_NO_STATE = {
    codes.NOT_IN_MODEL: _lacking("the model does not have it"),
    codes.ONLY_PRESSURE: _lacking("it gives only pressure, density, Z, compressibility and expansivity"),
    codes.ONLY_OF_LIQUID_MIXTURE: _lacking("it belongs to the liquid mixture"),
    codes.NEEDS_PURE_FLUID: _lacking("splined derivatives are defined for a pure fluid"),
    codes.NO_VIRIALS: _lacking("its Z - 1 starts as rho^(2/3), so it has no virial coefficients", USE_THE_DEFAULT),
}
_NO_VISCOSITY_DATA = (
    "no data reach below {coldest_viscosity_K} K, nor below {compressed_viscosity_from_K} K above "
    "{highest_cold_viscosity_Pa} Pa"
)
_OF_OUTPUTS = {
    codes.NOT_SOLVED: Refusal(InputError, "the state has no value yet", Remedy("Call update first.")),
    codes.NOT_FINITE: _lacking("it is not finite there, or needs a derivative of higher order than the model gives"),
    codes.NEEDS_ONE_PHASE: _lacking(
        "it is not defined in the two-phase region",
        Remedy(
            "Ask for it at Q = 0 or Q = 1, with that T.{equilibrium}",
            page="Each phase has its own, at a vapour's share of 0 or 1.",
        ),
    ),
    codes.NEEDS_SOLID_OR_LIQUID: _lacking(
        "it is not defined where there is both solid and liquid",
        Remedy(
            "Ask for it at that T and P, with 'P|solid' or 'P|liquid'.{equilibrium}",
            page="Give that temperature and pressure, and impose the solid or the liquid.",
        ),
    ),
    codes.NEEDS_ONE_LIQUID: _lacking(
        "there are two liquids, each with its own",
        Remedy("Ask at x_dilute or x_concentrated.{equilibrium}", page="Ask at the composition of one of them."),
    ),
    codes.NEEDS_SATURATION: _lacking("it needs a saturated or two-phase state, and there is one phase"),
    codes.MELT_HAS_NO_VAPOUR: _lacking("there is solid and liquid, but no vapour"),
    codes.NEEDS_TWO_LIQUIDS: _lacking("it exists only where there are two liquids"),
    codes.NEEDS_SUPERFLUID: _lacking("it exists only in the superfluid"),
    codes.NEEDS_SUPERFLUID_SOLVENT: _lacking(
        "it needs a liquid, at a temperature at which pure helium-4 is superfluid"
    ),
    codes.NEEDS_THE_COMPONENT: _lacking("that component is absent, so its chemical potential is minus infinity"),
    codes.NO_BOILING: _lacking("there is no saturation at that temperature"),
    codes.TOO_THIN: _lacking("the gas is too thin to resolve it"),
    codes.TOO_CRITICAL: _lacking("the two phases are too alike to resolve it"),
    codes.NO_VIRIAL_SO_COLD: _lacking("it is not known at so low a temperature"),
    codes.NO_GAS_TRANSPORT_SO_COLD: _lacking("the gas's is known from {coldest_gas_transport_K} K"),
    codes.NO_HELIUM4_VISCOSITY_DATA: _lacking(_NO_VISCOSITY_DATA),
    codes.TOO_LEAN: _lacking("below x = {leanest} it rests on helium-4's, where " + _NO_VISCOSITY_DATA),
    codes.PHONONS_CONDUCT: _lacking(
        "in the superfluid mixture phonons carry the heat, and their path depends on the channel"
    ),
    codes.NO_HEAT_TRANSPORT_DATA: _lacking(
        "it is known only in the superfluid, from {coldest_heat_transport_K} K and to {highest_heat_transport_MPa} MPa"
    ),
    codes.NO_CONDUCTION: _lacking(
        "the superfluid carries heat by counterflow, not by conduction",
        Remedy("Use heat_conductivity_function.", page="See the Gorter-Mellink conductivity function."),
    ),
    codes.OFF_THE_LAMBDA_LINE: _lacking("the lambda line does not reach that pressure or composition"),
    codes.NEEDS_FULL: Refusal(
        UnavailableError,
        "it belongs to the solid or to superfluid helium-3, which this model lacks",
        lambda model: Remedy() if model.components else Remedy("Use {full}."),
    ),
    codes.NEEDS_SOLID: _lacking("it exists only where there is solid"),
    codes.NEEDS_FERMI_LIQUID: _lacking("it exists only in the liquid, up to {warmest_fermi_liquid_K} K"),
    codes.NOT_OF_SOLID: _lacking("we have no source for it in the solid"),
    codes.NOT_OF_SUPERFLUID: _lacking("we have no source for it in superfluid helium-3"),
    codes.IN_TRANSITION: _lacking("the state lies on the line between two crystals or two superfluids, and holds both"),
    codes.NO_MELTING: _lacking(
        "melting is covered from {solid_T_min_mK} mK up to the temperature at which it takes {solid_p_max_MPa} MPa"
    ),
    codes.NO_A_PHASE: _lacking("there is no A phase below the polycritical point, near 2.12 MPa"),
    codes.OFF_THE_SUPERFLUID_LINE: _lacking("at that pressure helium-3 freezes before it becomes superfluid"),
    codes.TOO_LITTLE_HEAT: _lacking("its heat capacity is too small there to resolve a derivative"),
    codes.MELT_MISMATCH: _lacking("the model's latent heat is over 10 % from what the melting curve implies there"),
    codes.NO_STATED_UNCERTAINTY: _lacking("none is stated for that output or that model"),
}
REFUSALS = _OF_FLASHES | OF_NO_STATE | _OF_OUTPUTS
