"""One table from output name to thermodynamic identity.

A formula reads a `Snapshot`, whose `r` is the residual Helmholtz energy as a `Jet`. It returns NaN
where the property does not exist.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from he3_backend._models.jet import Jet
from he3_backend._properties.derivatives import one_phase, partial_derivative
from he3_backend._properties.snapshot import Snapshot, Value, only_where
from he3_backend._vocabulary.keys import HELMHOLTZ_PARTS

Formula = Callable[[Snapshot], Value]


class Property(NamedTuple):
    formula: Formula
    in_two_phases: Formula | None = None  # for 0 < Q < 1; None where it has no meaning there
    missing: str = "it is not finite there"  # why the formula may give NaN


def _anywhere(formula: Formula, missing: str = Property._field_defaults["missing"]) -> Property:
    return Property(formula, formula, missing)


def _stiffness(a: Snapshot) -> Value:
    """∂p/∂rho; exactly zero at the critical point, where rounding could give it either sign."""
    r, RT = a.r, a.RT
    stiffness = RT + 2 * r.d + r.dd
    return stiffness * (stiffness > 1e-11 * RT)


def _thermal(a: Snapshot) -> Value:
    """(T/rho) ∂p/∂T."""
    return a.RT + a.r.dt


def _cv(a: Snapshot) -> Value:
    return 1.5 * a.fluid.R - a.r.tt / a.T


def _cp(a: Snapshot) -> Value:
    r, RT = a.r, a.RT
    return (1.5 * RT - r.tt + (RT + r.dt) ** 2 / _stiffness(a)) / a.T


def _isentropic_stiffness(a: Snapshot) -> Value:
    r, RT = a.r, a.RT
    return _stiffness(a) + (RT + r.dt) ** 2 / (1.5 * RT - r.tt)


def _sound_speed(a: Snapshot) -> Value:
    return (_isentropic_stiffness(a) / a.fluid.molar_mass) ** 0.5


def _gruneisen(a: Snapshot) -> Value:
    return _thermal(a) / (a.T * _cv(a))


def _joule_thomson(a: Snapshot) -> Value:
    r = a.r
    return (r.dt - 2 * r.d - r.dd) / a.rho / (_stiffness(a) * _cv(a) + _thermal(a) ** 2 / a.T)


def _curvature(a: Snapshot) -> Value:
    """rho ∂²p/∂rho²."""
    return 2 * a.r.d + 4 * a.r.dd + a.r.ddd


def _stiffness_by_T(a: Snapshot) -> Value:
    """T ∂²p/∂rho∂T."""
    return a.RT + 2 * a.r.dt + a.r.ddt


def _fundamental_derivative(a: Snapshot) -> Value:
    return 1 + a.rho * partial_derivative(one_phase(a), ("speed_of_sound", "Dmolar", "Smolar")) / _sound_speed(a)


def _phase_identification(a: Snapshot) -> Value:
    """Venkatarathnam and Oellrich's parameter."""
    return 2 - _stiffness_by_T(a) / _thermal(a) + _curvature(a) / _stiffness(a)


def _viscosity(a: Snapshot) -> Value:
    return a.fluid.transport("viscosity", a.work, a.T, a.rho)


def _conductivity(a: Snapshot) -> Value:
    return a.fluid.transport("conductivity", a.work, a.T, a.rho)


def _ideal_entropy(a: Snapshot) -> Value:
    return a.fluid.ideal_entropy + a.fluid.R * (1.5 + 1.5 * np.log(a.T) - np.log(a.rho))


def _latent_heat(a: Snapshot) -> Value:
    liquid, vapour = a.fluid.saturated(a.T)
    return vapour.h - liquid.h


def _ideal_jet(a: Snapshot) -> Jet:
    RT, energy = a.RT, a.fluid.ideal_energy + 1.5 * a.RT
    by_T = -a.T * _ideal_entropy(a)
    return Jet(energy + by_T, RT, -RT, 2 * RT, by_T, RT, -RT, -1.5 * RT, 0 * RT, 1.5 * RT)


def _reduced_helmholtz(ideal: bool, by_delta: int, by_tau: int) -> Property:
    """A derivative of a/(R T), in the variables δ and τ = T_reducing/T."""
    # τⁿ ∂ⁿ(a/T)/∂τⁿ as a sum of the jet's T derivatives, over T
    weights = ({"": 1}, {"": 1, "t": -1}, {"tt": 1}, {"tt": -3, "ttt": -1})[by_tau]

    def formula(a: Snapshot) -> Value:
        jet = _ideal_jet(a) if ideal else a.r
        value = sum(weight * getattr(jet, "d" * by_delta + ts or "value") for ts, weight in weights.items())
        delta = a.rho / a.fluid.rho_reducing
        value = value / a.RT * (a.T / a.fluid.T_reducing) ** by_tau / delta**by_delta
        # Each further δ derivative of the residual loses a factor δ of precision.
        return value if ideal or by_delta < 2 else only_where(delta ** (by_delta - 1) > 1e-9, value)

    return _anywhere(formula) if ideal else Property(formula, missing="the gas is too thin to resolve it")


def _virial(order: int, derivative: int) -> Property:
    return _anywhere(lambda a: a.fluid.virial(order, a.T)[derivative], "it is not known at so low a temperature")


def _per_mass(molar: Property) -> Property:
    def formula(a: Snapshot) -> Value:
        return molar.formula(a) / a.fluid.molar_mass

    return Property(formula, formula if molar.in_two_phases else None, molar.missing)


_NO_LATENT_HEAT = "there is no saturation at that temperature"
_NOT_SATURATED = "it exists only for a saturated or two-phase state"

# Each has a molar and a mass form, named by filling in the braces.
_SPECIFIC: dict[str, Property] = {
    "H{}": _anywhere(lambda a: a.h),
    "S{}": _anywhere(lambda a: a.s),
    "U{}": _anywhere(lambda a: a.h - a.p / a.rho),
    "G{}": _anywhere(lambda a: a.h - a.T * a.s),
    "Helmholtz{}": _anywhere(lambda a: a.h - a.p / a.rho - a.T * a.s),
    "Cv{}": Property(_cv),
    "Cp{}": Property(_cp),
    "Cp0{}": _anywhere(lambda a: 2.5 * a.fluid.R + 0 * a.T),
    "H{}_idealgas": _anywhere(lambda a: a.fluid.ideal_energy + 2.5 * a.RT),
    "U{}_idealgas": _anywhere(lambda a: a.fluid.ideal_energy + 1.5 * a.RT),
    "S{}_idealgas": _anywhere(_ideal_entropy),
    "Hvap{}": _anywhere(_latent_heat, _NO_LATENT_HEAT),
}

PROPERTIES: dict[str, Property] = {
    "T": _anywhere(lambda a: a.T),
    "P": _anywhere(lambda a: a.p),
    "Dmolar": _anywhere(lambda a: a.rho),
    "Dmass": _anywhere(lambda a: a.rho * a.fluid.molar_mass),
    "Q": _anywhere(lambda a: a.Q),
    "Qmass": _anywhere(lambda a: only_where(a.Q >= 0, a.fluid.mass_quality(a)), _NOT_SATURATED),
    "Tau": _anywhere(lambda a: a.fluid.T_reducing / a.T),
    "Delta": _anywhere(lambda a: a.rho / a.fluid.rho_reducing),
    "Z": _anywhere(lambda a: a.p / a.rho / a.RT),
    **{name.format("molar"): molar for name, molar in _SPECIFIC.items()},
    **{name.format("mass"): _per_mass(molar) for name, molar in _SPECIFIC.items()},
    **{name: _reduced_helmholtz(*orders) for name, orders in HELMHOLTZ_PARTS.items()},
    "Hmolar_residual": Property(lambda a: a.r.value - a.r.t + a.r.d),
    "Smolar_residual": Property(lambda a: -a.r.t / a.T),
    "Gmolar_residual": Property(lambda a: a.r.value + a.r.d),
    "PIP": Property(_phase_identification),
    "neff": Property(lambda a: -3 * a.r.dt / a.r.tt),
    "speed_of_sound": Property(_sound_speed),
    "isothermal_compressibility": Property(lambda a: 1 / (a.rho * _stiffness(a))),
    "isobaric_expansion_coefficient": Property(lambda a: _thermal(a) / (a.T * _stiffness(a))),
    "isentropic_expansion_coefficient": Property(lambda a: _isentropic_stiffness(a) * a.rho / a.p),
    "fundamental_derivative_of_gas_dynamics": Property(_fundamental_derivative),
    "gruneisen_parameter": Property(_gruneisen),
    "joule_thomson_coefficient": Property(_joule_thomson),
    "debye_temperature": Property(lambda a: a.fluid.debye_temperature(a.rho)),
    "Bvirial": _virial(2, 0),
    "dBvirial_dT": _virial(2, 1),
    "Cvirial": _virial(3, 0),
    "dCvirial_dT": _virial(3, 1),
    "viscosity": Property(_viscosity),
    "conductivity": Property(_conductivity),
    "Prandtl": Property(lambda a: _cp(a) / a.fluid.molar_mass * _viscosity(a) / _conductivity(a)),
    "surface_tension": _anywhere(lambda a: only_where(a.Q >= 0, a.fluid.surface_tension(a.T)), _NOT_SATURATED),
}
