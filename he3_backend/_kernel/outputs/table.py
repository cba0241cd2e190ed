"""Every output: its key, function, unit and meaning. The keys, their constants and their page come from here.

To add one, write a function of `(fluid, a)`, where `a` is a state or one of its phases, and give it a row.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from he3_backend._kernel.marks import codes
from he3_backend._kernel.outputs import (
    constants,
    extension,
    fermi_liquid,
    liquid_mixture,
    potentials,
    superfluid,
    thermodynamic,
    transport,
)
from he3_backend._kernel.outputs.liquid_mixture import two_liquids
from he3_backend._kernel.records.fluid import Fluid
from he3_backend._kernel.records.state import Result

# What an output needs: only the fluid; a solved state; one phase; and one phase with its second or third derivatives
CONSTANT, ANY_STATE, ONE_PHASE, SECOND_ORDER, THIRD_ORDER = codes(5)


class Output(NamedTuple):
    key: str
    function: Callable[[Fluid, Result], float]
    needs: int
    unit: str
    meaning: str
    aliases: str = ""
    own: str = ""  # for a key that CoolProp lacks: the name of its constant and, for good, that one's number
    number: int = 0
    per_mass: bool = False  # whether the function's molar value is divided by the molar mass
    from_pressure: bool = False  # whether an equation that gives the pressure alone has it


def _specific(
    key: str, function: Any, needs: int, unit: str, meaning: str, alias: str = "", number: int = 0
) -> list[Output]:
    """A row per kilogram and a row per mole. Braces stand for the word that differs."""
    mass, molar = key.format("mass"), key.format("molar")
    own = (f"i{mass}", number, f"i{molar}", number + 1) if number else ("", 0, "", 0)
    return [
        Output(mass, function, needs, unit.format("kg"), meaning, alias, *own[:2], per_mass=True),
        Output(molar, function, needs, unit.format("mol"), meaning, "", *own[2:]),
    ]


def _helmholtz_part(part: str, by_delta: int, by_tau: int) -> Output:
    """Named as CoolProp's method is, such as d2alphar_dDelta_dTau."""
    order, is_ideal = by_delta + by_tau, part == "alpha0"
    steps = [f"d{name}{n if n > 1 else ''}" for name, n in (("Delta", by_delta), ("Tau", by_tau)) if n]
    key = "_".join([f"d{order if order > 1 else ''}{part}", *steps]) if order else part
    has_alias = order == 1 or (is_ideal and by_delta == order > 0)
    alias = f"{key.lower()}_const{'tau' if by_delta else 'delta'}" if has_alias else ""
    needs = ANY_STATE if is_ideal else THIRD_ORDER if order == 3 else SECOND_ORDER
    meaning = f"{'Ideal gas' if is_ideal else 'Residual'} Helmholtz energy over RT, and its derivatives by δ and τ"
    return Output(key, thermodynamic.reduced_helmholtz(is_ideal, by_delta, by_tau), needs, "", meaning, alias)


def _of_component(name: str, function: Callable[..., float], component: int) -> Output:
    return Output(
        f"{name} of Helium{3 + component}", lambda fluid, a: function(fluid, a, int(component)), ANY_STATE, "", ""
    )


def _ideal_energy(per_RT: float) -> Callable[[Fluid, Result], float]:
    return lambda _, a: a.ideal_energy + per_RT * a.R * a.T


_ENERGY, _ENTROPY = "J/{}", "J/({} K)"
# fmt: off
OF_A_STATE = (
    Output("T", lambda _, a: a.T, ANY_STATE, "K", "Temperature", from_pressure=True),
    Output("P", lambda _, a: a.p, ANY_STATE, "Pa", "Pressure", from_pressure=True),
    Output("Dmass", lambda _, a: a.rho_mass, ANY_STATE, "kg/m3", "Density", "D", from_pressure=True),
    Output("Dmolar", lambda _, a: a.rho, ANY_STATE, "mol/m3", "Density", from_pressure=True),
    Output("Q", lambda _, a: a.Q, ANY_STATE, "", "Vapour's share of the moles; -1 in one phase", from_pressure=True),
    Output("Qmass", thermodynamic.mass_quality, ANY_STATE, "", "Vapour's share of the mass"),
    Output("Phase", lambda _, a: a.phase, ANY_STATE, "", "The phase, as CoolProp's constant", from_pressure=True),
    Output("Z", lambda _, a: a.p / a.rho / (a.R * a.T), ANY_STATE, "", "p/(ρRT)", from_pressure=True),
    Output("Tau", lambda _, a: a.T_reducing / a.T, ANY_STATE, "", "τ, the reducing temperature over T"),
    Output("Delta", lambda _, a: a.rho / a.rho_reducing, ANY_STATE, "", "δ, the density over the reducing density"),
    *_specific("H{}", lambda _, a: a.h, ANY_STATE, _ENERGY, "Enthalpy", "H"),
    *_specific("S{}", lambda _, a: a.s, ANY_STATE, _ENTROPY, "Entropy", "S"),
    *_specific("U{}", thermodynamic.internal_energy, ANY_STATE, _ENERGY, "Internal energy", "U"),
    *_specific("G{}", thermodynamic.gibbs_energy, ANY_STATE, _ENERGY, "Gibbs energy", "G"),
    *_specific("Helmholtz{}", thermodynamic.helmholtz_energy, ANY_STATE, _ENERGY, "Helmholtz energy"),
    *_specific("S{}_absolute", thermodynamic.absolute_entropy, ANY_STATE, _ENTROPY,
               "Entropy from zero at 0 K, whatever the reference state", number=10015),
    *_specific("Hvap{}", thermodynamic.latent_heat, ANY_STATE, _ENERGY,
               "Enthalpy of vaporisation at the state's temperature", "latent_heat", 10004),
    *_specific("Cp{}", thermodynamic.cp, SECOND_ORDER, _ENTROPY, "Heat capacity at constant pressure", "C"),
    *_specific("Cv{}", thermodynamic.cv, SECOND_ORDER, _ENTROPY, "Heat capacity at constant volume", "O"),
    Output("speed_of_sound", thermodynamic.speed_of_sound, SECOND_ORDER, "m/s", "Speed of sound", "A"),
    Output("isothermal_compressibility", thermodynamic.isothermal_compressibility, SECOND_ORDER, "1/Pa",
           "∂ln ρ/∂p at constant T", from_pressure=True),
    Output("isobaric_expansion_coefficient", thermodynamic.expansivity, SECOND_ORDER, "1/K",
           "-∂ln ρ/∂T at constant p", from_pressure=True),
    Output("isentropic_expansion_coefficient", thermodynamic.isentropic_exponent, SECOND_ORDER, "",
           "∂ln p/∂ln ρ at constant entropy"),
    Output("gruneisen_parameter", thermodynamic.gruneisen_parameter, SECOND_ORDER, "",
           "Gruneisen parameter: the slope of ln T by ln density at constant entropy", "Gruneisen gruneisen",
           "iGruneisen", 10001),
    Output("joule_thomson_coefficient", thermodynamic.joule_thomson_coefficient, SECOND_ORDER, "K/Pa",
           "Joule-Thomson coefficient", "Joule_Thomson joule_thomson", "iJoule_Thomson", 10003),
    Output("fundamental_derivative_of_gas_dynamics", thermodynamic.fundamental_derivative, THIRD_ORDER, "",
           "1 + ∂ln w/∂ln ρ at constant entropy, where w is the speed of sound"),
    Output("PIP", thermodynamic.phase_identification, THIRD_ORDER, "", "Phase identification parameter"),
    Output("neff", lambda _, a: -3.0 * a.r.dt / a.r.tt, SECOND_ORDER, "", "Effective hardness of the interaction"),
    Output("debye_temperature", thermodynamic.debye_temperature, ONE_PHASE, "K",
           "Debye temperature of the equation: a parameter, not a measured value", "Debye_temperature",
           "iDebye_temperature", 10002),
    Output("dielectric_constant", thermodynamic.dielectric_constant, ONE_PHASE, "", "Static relative permittivity",
           own="idielectric_constant", number=10017, from_pressure=True),
    Output("refractive_index", thermodynamic.refractive_index, ONE_PHASE, "", "Refractive index at long wavelengths",
           own="irefractive_index", number=10018, from_pressure=True),
    Output("viscosity", transport.viscosity, ONE_PHASE, "Pa s", "Dynamic viscosity", "V"),
    Output("conductivity", transport.conductivity, ONE_PHASE, "W/(m K)", "Thermal conductivity", "L"),
    Output("Prandtl", transport.prandtl_number, SECOND_ORDER, "", "Prandtl number"),
    Output("surface_tension", transport.surface_tension, ANY_STATE, "N/m", "Surface tension, if saturated", "I"),
    Output("superfluid_fraction", superfluid.superfluid_fraction, ONE_PHASE, "", "Superfluid density over density",
           own="isuperfluid_fraction", number=10006),
    Output("second_sound", superfluid.second_sound, ONE_PHASE, "m/s", "Speed of second sound",
           own="isecond_sound", number=10007),
    Output("lambda_temperature", superfluid.lambda_temperature, ANY_STATE, "K",
           "Temperature of the lambda line at this pressure and composition", own="ilambda_temperature", number=10008),
    Output("heat_conductivity_function", superfluid.heat_conductivity_function, ONE_PHASE, "W3/(m5 K)",
           "Cube of the heat flux over the temperature gradient in the turbulent superfluid",
           own="iheat_conductivity_function", number=10009),
    Output("superfluid_temperature", superfluid.superfluid_temperature, ANY_STATE, "K",
           "Temperature below which the liquid is superfluid, at this pressure", own="isuperfluid_temperature",
           number=10019),
    Output("AB_temperature", extension.AB_temperature, ANY_STATE, "K",
           "Temperature between helium-3's superfluids A and B, at this pressure", own="iAB_temperature", number=10020),
    Output("superfluid_phase", extension.superfluid_phase, ONE_PHASE, "",
           "Which superfluid helium-3 is: 0 for none, 1 for A and 2 for B", own="isuperfluid_phase", number=10021),
    Output("energy_gap", extension.energy_gap, ONE_PHASE, "J", "Energy gap of superfluid helium-3",
           own="ienergy_gap", number=10022),
    Output("effective_mass_ratio", fermi_liquid.effective_mass_ratio, ONE_PHASE, "",
           "Mass of cold liquid helium-3's quasiparticles over its atom's", own="ieffective_mass_ratio", number=10023),
    Output("fermi_velocity", fermi_liquid.fermi_velocity, ONE_PHASE, "m/s", "Speed of those quasiparticles",
           own="ifermi_velocity", number=10024),
    Output("mean_free_path", fermi_liquid.mean_free_path, ONE_PHASE, "m",
           "Their mean free path for viscosity, in the normal liquid", own="imean_free_path", number=10025),
    Output("solid_fraction", extension.solid_fraction, ANY_STATE, "", "Solid's share of the moles or of the mass",
           own="isolid_fraction", number=10026),
    Output("hcp_fraction", extension.hcp_fraction, ANY_STATE, "",
           "Share of solid helium-3 that is hcp; the rest is bcc", own="ihcp_fraction", number=10027),
    *_specific("Hmelt{}", extension.melting_heat, ANY_STATE, _ENERGY,
               "Latent heat of melting at the state's temperature", "latent_heat_of_melting", 10028),
    *_specific("Vmelt{}", extension.melting_volume, ANY_STATE, "m3/{}",
               "Volume change of melting at the state's temperature", "volume_change_of_melting", 10030),
    Output("x_dilute", lambda fluid, a: two_liquids(fluid, a)[0], ANY_STATE, "",
           "Mole fraction of helium-3 in the dilute one of two liquids", own="ix_dilute", number=10011),
    Output("x_concentrated", lambda fluid, a: two_liquids(fluid, a)[1], ANY_STATE, "",
           "Mole fraction of helium-3 in the concentrated one of two liquids", own="ix_concentrated", number=10012),
    Output("concentrated_fraction", lambda fluid, a: two_liquids(fluid, a)[2], ANY_STATE, "",
           "Share of all moles that is in the concentrated one of two liquids", own="iconcentrated_fraction",
           number=10010),
    Output("osmotic_pressure", liquid_mixture.osmotic_pressure, ANY_STATE, "Pa",
           "Osmotic pressure of the liquid against pure helium-4", own="iosmotic_pressure", number=10013),
    Output("osmotic_enthalpy", liquid_mixture.osmotic_enthalpy, ANY_STATE, "J/mol",
           "Osmotic enthalpy of the liquid, per mole of helium-3", own="iosmotic_enthalpy", number=10014),
    Output("Bvirial", thermodynamic.virial(2, 0), ANY_STATE, "m3/mol", "Second virial coefficient"),
    Output("dBvirial_dT", thermodynamic.virial(2, 1), ANY_STATE, "m3/(mol K)", "Its slope"),
    Output("Cvirial", thermodynamic.virial(3, 0), ANY_STATE, "m6/mol2", "Third virial coefficient"),
    Output("dCvirial_dT", thermodynamic.virial(3, 1), ANY_STATE, "m6/(mol2 K)", "Its slope by T"),
    *_specific("Cp0{}", lambda _, a: 2.5 * a.R, ANY_STATE, _ENTROPY, "The ideal gas's cp"),
    *_specific("H{}_idealgas", _ideal_energy(2.5), ANY_STATE, _ENERGY, "The ideal gas's enthalpy"),
    *_specific("U{}_idealgas", _ideal_energy(1.5), ANY_STATE, _ENERGY, "The ideal gas's internal energy"),
    *_specific("S{}_idealgas", thermodynamic.ideal_gas_entropy, ANY_STATE, _ENTROPY,
               "The ideal gas's entropy at the same T and density"),
    Output("Hmolar_residual", lambda _, a: a.r.value - a.r.t + a.r.d, SECOND_ORDER, "J/mol", "Residual enthalpy"),
    Output("Smolar_residual", lambda _, a: -a.r.t / a.T, SECOND_ORDER, "J/(mol K)", "Residual entropy"),
    Output("Gmolar_residual", lambda _, a: a.r.value + a.r.d, SECOND_ORDER, "J/mol", "Residual Gibbs energy"),
    *(_helmholtz_part(part, i, j) for part in ("alpha0", "alphar") for i in range(4) for j in range(4 - i)),
)


def _constant(key: str, function: Any, unit: str, meaning: str, aliases: str = "") -> Output:
    return Output(key, function, CONSTANT, unit, meaning, aliases, from_pressure=True)


_zero, _unknown = (lambda fluid, _: 0.0), (lambda fluid, _: math.nan)
OF_A_FLUID = (
    _constant("molar_mass", lambda fluid, _: fluid.model.molar_mass, "kg/mol", "Molar mass", "M molarmass molemass"),
    _constant("gas_constant", lambda fluid, _: fluid.model.R, "J/(mol K)", "The equation's molar gas constant"),
    _constant("T_min", constants.lowest_temperature, "K", "Lowest temperature", "Tmin"),
    _constant("T_max", lambda fluid, _: fluid.model.T_max, "K", "Highest temperature", "Tmax"),
    _constant("P_min", constants.lowest_pressure, "Pa", "Lowest saturation pressure; gas may be thinner", "pmin"),
    _constant("P_max", lambda fluid, _: fluid.model.p_max, "Pa", "Highest pressure", "pmax"),
    _constant("T_triple", constants.triple_temperature, "K", "Helium-4's lambda point, or else where saturation starts",
              "Ttriple"),
    _constant("p_triple", constants.triple_pressure, "Pa", "The saturation pressure there", "ptriple"),
    _constant("T_critical", lambda fluid, _: fluid.model.T_critical, "K", "Critical temperature", "Tcrit"),
    _constant("p_critical", lambda fluid, _: fluid.model.p_critical, "Pa", "Critical pressure", "pcrit Pcrit"),
    _constant("rhomass_critical", lambda fluid, _: fluid.model.rho_critical * fluid.model.molar_mass, "kg/m3",
              "Critical density", "rhocrit"),
    _constant("rhomolar_critical", lambda fluid, _: fluid.model.rho_critical, "mol/m3", "Critical density"),
    _constant("T_reducing", lambda fluid, _: fluid.model.T_reducing, "K", "The temperature that scales the equation"),
    _constant("p_reducing", lambda fluid, _: fluid.model.p_critical, "Pa", "The same as the critical pressure"),
    _constant("rhomass_reducing", lambda fluid, _: fluid.model.rho_reducing * fluid.model.molar_mass, "kg/m3",
              "The density that scales the equation"),
    _constant("rhomolar_reducing", lambda fluid, _: fluid.model.rho_reducing, "mol/m3",
              "The density that scales the equation"),
    _constant("acentric", constants.acentric_factor, "", "Pitzer's acentric factor"),
    *(_constant(key, _zero, "", "0, for an element with the NFPA 704 ratings of helium gas")
      for key in ("HFORMATION", "FH", "HH", "PH")),
    *(_constant(key, _unknown, "", "Known as keys, and refused, as for CoolProp's helium")
      for key in ("dipole_moment", "T_freeze", "fraction_min", "fraction_max", "GWP20", "GWP100", "GWP500", "ODP")),
)
# fmt: on

# All that a state with solid in it has. Nothing else has a source.
_PER_AMOUNT = ("D{}", "H{}", "S{}", "U{}", "G{}", "Helmholtz{}", "S{}_absolute", "Cp{}", "Cv{}", "Hmelt{}", "Vmelt{}")
OF_SOLID = frozenset(
    (
        *(key.format(amount) for key in _PER_AMOUNT for amount in ("mass", "molar")),
        *("T", "P", "Q", "Phase", "Z", "Tau", "Delta", "solid_fraction", "hcp_fraction"),
        *("isothermal_compressibility", "isobaric_expansion_coefficient", "isentropic_expansion_coefficient"),
        *("gruneisen_parameter", "joule_thomson_coefficient", "superfluid_temperature", "AB_temperature"),
        "lambda_temperature",
    )
)
NOT_OF_SUPERFLUID_HELIUM3 = frozenset(
    ("viscosity", "conductivity", "Prandtl", "mean_free_path", "second_sound", "debye_temperature", "neff", "PIP")
)

# These have methods of `AbstractState`, and no keys.
OF_A_COMPONENT = tuple(
    _of_component(name, getattr(potentials, name), component)
    for name in ("fugacity", "fugacity_coefficient", "chemical_potential")
    for component in range(2)
)
OUTPUTS = (*OF_A_STATE, *OF_A_FLUID, *OF_A_COMPONENT)
