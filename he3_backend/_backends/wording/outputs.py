"""Words a missing output."""

from typing import Any

from he3_backend._backends.entries import Entry
from he3_backend._errors import He3Error, InputError, UnavailableError
from he3_backend._kernel import codes
from he3_backend._kernel.outputs.derivatives import SPLINED
from he3_backend._kernel.records.state import LIQUID_SIDE, WHOLE
from he3_backend._vocabulary.readings import Reading

_PURE_LACKS = {
    **dict.fromkeys(("x_dilute", "x_concentrated", "concentrated_fraction"), ", which belongs to the liquid mixture"),
    **dict.fromkeys(("osmotic_pressure", "osmotic_enthalpy"), ", which belongs to the liquid mixture"),
    **dict.fromkeys(
        ("Bvirial", "Cvirial", "dBvirial_dT", "dCvirial_dT"),
        ": its Z - 1 starts as rho^(2/3), so it has no virial coefficients. The default Helium3 has them",
    ),
}
_IN_EQUILIBRIUM = {
    **{f"Cv{per}": f" For both phases in equilibrium, it is 'd(U{per})/d(T)|D{per}'." for per in ("mass", "molar")},
    "speed_of_sound": " For both phases in equilibrium, it is the square root of 'd(P)/d(Dmass)|Smass'.",
}
# Braces name the limits in the fluid's data.
_HELIUM4_VISCOSITY_ENDS = (
    "no data reach below {helium4.coldest_viscosity_K:g} K, nor below "
    "{helium4.compressed_viscosity_from_K:g} K above {helium4.highest_cold_viscosity_Pa:.0f} Pa"
)
_REASONS = {
    codes.NOT_FINITE: "it is not finite there, or needs a derivative of higher order than the model gives",
    codes.NEEDS_SATURATION: "it needs a saturated or two-phase state, and there is one phase",
    codes.NEEDS_ONE_LIQUID: "there are two liquids, each with its own. Ask at x_dilute or x_concentrated",
    codes.NEEDS_TWO_LIQUIDS: "it exists only where there are two liquids",
    codes.NEEDS_SUPERFLUID: "it exists only in the superfluid",
    codes.NEEDS_SUPERFLUID_SOLVENT: "it needs a liquid, at a temperature at which pure helium-4 is superfluid",
    codes.NEEDS_THE_COMPONENT: "that component is absent, so its chemical potential is minus infinity",
    codes.NO_BOILING: "there is no saturation at that temperature",
    codes.TOO_THIN: "the gas is too thin to resolve it",
    codes.TOO_CRITICAL: "the two phases are too alike to resolve it",
    codes.NO_VIRIAL_SO_COLD: "it is not known at so low a temperature",
    codes.NO_GAS_TRANSPORT_SO_COLD: "the gas's is known from {helium4.coldest_gas_transport_K:g} K",
    codes.NO_HELIUM4_VISCOSITY_DATA: _HELIUM4_VISCOSITY_ENDS,
    codes.TOO_LEAN: "below x = {mixture.leanest:g} it rests on helium-4's, where " + _HELIUM4_VISCOSITY_ENDS,
    codes.PHONONS_CONDUCT: "in the superfluid mixture phonons carry the heat, and their path depends on the channel",
    codes.NO_HEAT_TRANSPORT_DATA: "it is known only in the superfluid, from {helium4.coldest_heat_transport_K:g} K and "
    "to {highest_heat_transport_MPa:g} MPa",
    codes.NO_CONDUCTION: "the superfluid carries heat by counterflow, not by conduction. "
    "Use heat_conductivity_function",
    codes.OFF_THE_LAMBDA_LINE: "the lambda line does not reach that pressure or composition",
    codes.NEEDS_FULL: "only FULL::Helium3 and FULL::Helium4 have the solid, and superfluid helium-3",
    codes.NEEDS_SOLID: "it exists only where there is solid",
    codes.NEEDS_FERMI_LIQUID: "it exists only in the liquid, up to {warmest_fermi_liquid_K:g} K",
    codes.NOT_OF_SOLID: "we have no source for it in the solid",
    codes.NOT_OF_SUPERFLUID: "we have no source for it in superfluid helium-3",
    codes.IN_TRANSITION: "the state lies on the line between two crystals or two superfluids, and holds both",
    codes.NO_MELTING: "melting is covered from 2 mK for helium-3, and up to 20 MPa",
    codes.NO_A_PHASE: "there is no A phase below the polycritical point, near 2.12 MPa",
    codes.OFF_THE_SUPERFLUID_LINE: "at that pressure helium-3 freezes before it becomes superfluid",
    codes.TOO_LITTLE_HEAT: "its heat capacity is too small there to resolve a derivative",
    codes.MELT_MISMATCH: "the model's latent heat is over 10 % from what the melting curve implies there",
    codes.NO_STATED_UNCERTAINTY: "none is stated for that output or that model",
}


def reasons(data: Any) -> dict[int, str]:
    """For each code, with the limits of this FLUID record."""
    limits = {"helium4": data.superfluid, "mixture": data.mixture_transport}
    limits["warmest_fermi_liquid_K"] = data.warmest_fermi_liquid_K
    limits["highest_heat_transport_MPa"] = 1e-6 * data.superfluid.highest_heat_transport_Pa
    return {why: reason.format(**limits) for why, reason in _REASONS.items()}


def advice(entry: Entry) -> str:
    """Where to turn for what a model lacks."""
    return f" Use the default model, {entry.fluid!r}." if entry.gives_pressure_only else ""


def lacks(fluid: Any, what: str) -> UnavailableError:
    return UnavailableError(f"{fluid.label} does not give {what}.{advice(fluid.model)}")


def _not_in_model(fluid: Any, output: Reading) -> UnavailableError:
    if fluid.model.gives_pressure_only and not output.is_constant:
        beyond = next((key for key in output.keys if key not in ("T", "P", "Dmolar", "Dmass")), output.name)
        return lacks(fluid, f"{beyond}, only pressure, density, Z, compressibility and expansivity")
    if output.derivative[0] == SPLINED:
        return lacks(fluid, "splined derivatives, which are defined for a pure fluid")
    return lacks(fluid, output.name + _PURE_LACKS.get(output.name, ""))


def _liquid_lacks_it_too(fluid: Any, output: Reading) -> bool:
    return bool(
        fluid.handle.reader(output.request(LIQUID_SIDE), lambda: None)() is None
        and fluid.state["why"][0] == codes.NOT_IN_MODEL
    )


def output_error(fluid: Any, output: Reading, side: int) -> He3Error:
    """After the kernel has found no value."""
    why, data = fluid.state["why"][0], fluid.handle.data[0]
    T, p, Q = fluid.result[["T", "p", "Q"]]
    if why == codes.NOT_SOLVED:
        return InputError("The state has no value yet: call update first")
    if why == codes.NOT_IN_MODEL or (why == codes.NEEDS_ONE_PHASE and Q >= 0 and _liquid_lacks_it_too(fluid, output)):
        return _not_in_model(fluid, output)
    is_melting = fluid.result.phase == codes.SOLID_LIQUID
    if why == codes.NEEDS_ONE_PHASE and is_melting:
        return UnavailableError(
            f"{output.name} is not defined where there is both solid and liquid ({fluid.label} at T = {T:.6g} K). "
            f"Ask for it at that T with 'P|solid' or 'P|liquid'.{_IN_EQUILIBRIUM.get(output.name, '')}"
        )
    if why == codes.NEEDS_ONE_PHASE:
        return UnavailableError(
            f"{output.name} is not defined in the two-phase region ({fluid.label} at T = {T:.6g} K, Q = {Q:.6g}). "
            f"Ask for it at Q = 0 or Q = 1.{_IN_EQUILIBRIUM.get(output.name, '')}"
        )
    reason = (
        "there is solid and liquid, but no vapour"
        if is_melting and why == codes.NEEDS_SATURATION
        else reasons(data)[why]
    )
    instead = _IN_EQUILIBRIUM.get(output.name, "") if why == codes.NEEDS_ONE_LIQUID else ""
    what = output.name if side == WHOLE or Q >= 0 or is_melting else "saturated phase"
    return UnavailableError(f"{fluid.label} has no {what} at T = {T:.6g} K, P = {p:.6g} Pa: {reason}.{instead}")
