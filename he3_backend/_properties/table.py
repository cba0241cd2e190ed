"""One table from output name to thermodynamic identity.

A formula reads a RESULT record, whose `r` is the residual Helmholtz energy as a jet. It gives NaN where the
property does not exist.
"""

import math

from he3_backend._jit import inlined
from he3_backend._models.jet import Jet
from he3_backend._models.layout import Records, Result
from he3_backend._properties.kernels import Identity, Kernel, Property, Substance, modelled, stored
from he3_backend._properties.neighbourhood import one_phase
from he3_backend._properties.taylor import partial
from he3_backend._vocabulary.keys import HELMHOLTZ_PARTS


@inlined
def _stiffness(a: Result) -> float:
    """∂p/∂rho; exactly zero at the critical point, where rounding could give it either sign."""
    stiffness = a.R * a.T + 2.0 * a.r.d + a.r.dd
    return stiffness if stiffness > 1e-11 * a.R * a.T else 0.0


@inlined
def _thermal(a: Result) -> float:
    """(T/rho) ∂p/∂T."""
    return a.R * a.T + a.r.dt


@inlined
def _cv(a: Result) -> float:
    return 1.5 * a.R - a.r.tt / a.T


@inlined
def _cp(a: Result) -> float:
    return _cv(a) + _thermal(a) ** 2 / (a.T * _stiffness(a))


@inlined
def _isentropic_stiffness(a: Result) -> float:
    return _stiffness(a) + _thermal(a) ** 2 / (a.T * _cv(a))


@inlined
def _ideal_entropy(a: Result) -> float:
    return a.ideal_entropy + a.R * (1.5 + 1.5 * math.log(a.T) - math.log(a.rho))


def _joule_thomson(a: Result) -> float:
    return (a.r.dt - 2.0 * a.r.d - a.r.dd) / a.rho / (_stiffness(a) * _cv(a) + _thermal(a) ** 2 / a.T)


def _fundamental_derivative(a: Result) -> float:
    n = one_phase(a)
    squared_speed = partial(n.p, n.rho, n.s)
    return 1.0 + 0.5 * a.rho * partial(squared_speed, n.rho, n.s).value / _isentropic_stiffness(a)


def _phase_identification(a: Result) -> float:
    """Venkatarathnam and Oellrich's parameter."""
    r = a.r
    return 2.0 - (a.R * a.T + 2.0 * r.dt + r.ddt) / _thermal(a) + (2.0 * r.d + 4.0 * r.dd + r.ddd) / _stiffness(a)


@inlined
def _ideal_jet(a: Result) -> Jet:
    RT, by_T = a.R * a.T, -a.T * _ideal_entropy(a)
    return Jet(a.ideal_energy + 1.5 * RT + by_T, RT, -RT, 2.0 * RT, by_T, RT, -RT, -1.5 * RT, 0.0, 1.5 * RT)


def _reduced_helmholtz(ideal: bool, by_delta: int, by_tau: int) -> Identity:
    """A derivative of a/(R T), in the variables δ and τ = T_reducing/T."""
    # τⁿ ∂ⁿ(a/T)/∂τⁿ is a sum of two of the jet's T derivatives, over T.
    ends, (weight, other_weight) = (
        (("", ""), (1, 0)),
        (("", "t"), (1, -1)),
        (("tt", "tt"), (1, 0)),
        (("tt", "ttt"), (-3, -1)),
    )[by_tau]
    first, second = (Jet._fields.index("d" * by_delta + end or "value") for end in ends)

    def formula(a: Result) -> float:
        r, delta = a.r, a.rho / a.rho_reducing
        jet = _ideal_jet(a) if ideal else Jet(r.value, r.d, r.dd, r.ddd, r.t, r.dt, r.ddt, r.tt, r.dtt, r.ttt)
        # Each further δ derivative of the residual loses a factor δ of precision.
        if not ideal and by_delta >= 2 and delta ** (by_delta - 1) <= 1e-9:
            return math.nan
        return (
            (weight * jet[first] + other_weight * jet[second])
            / (a.R * a.T)
            * (a.T / a.T_reducing) ** by_tau
            / delta**by_delta
        )

    return (
        Identity(formula, reads_jet=False)
        if ideal
        else Identity(formula, missing="the gas is too thin to resolve it", third_order=by_delta + by_tau == 3)
    )


def _virial(order: int, derivative: int) -> Property:
    return modelled(
        lambda fluid, a: fluid.virial(order, a)[derivative], True, "it is not known at so low a temperature"
    )


def _special(key: str, in_two_phases: bool, missing: str = "the model does not reach that state") -> Property:
    return modelled(lambda fluid, states: fluid.special(key, states), in_two_phases, missing)


def _of_liquid(key: str, missing: str) -> Property:
    return Property(lambda fluid: fluid.of_liquid(key), True, missing)


_PRANDTL = Identity(lambda a: _cp(a) / a.molar_mass * a.viscosity / a.conductivity).row("Prandtl")


def _prandtl(fluid: Substance) -> Kernel:
    viscosity, conductivity, ratio = (
        fluid.transport("viscosity"),
        fluid.transport("conductivity"),
        _PRANDTL.kernel(fluid),
    )

    def kernel(results: Records) -> float:
        viscosity(results)
        conductivity(results)
        return ratio(results)

    return kernel


_NO_LATENT_HEAT = "there is no saturation at that temperature"
_NOT_SATURATED = "it exists only for a saturated or two-phase state"

# Each has a molar and a mass form, named by filling in the braces.
_SPECIFIC = {
    "U{}": Identity(lambda a: a.h - a.p / a.rho, reads_jet=False),
    "G{}": Identity(lambda a: a.h - a.T * a.s, reads_jet=False),
    "Helmholtz{}": Identity(lambda a: a.h - a.p / a.rho - a.T * a.s, reads_jet=False),
    "S{}_absolute": Identity(lambda a: a.s - a.entropy_zero, reads_jet=False),
    "Cv{}": Identity(lambda a: _cv(a)),
    "Cp{}": Identity(lambda a: _cp(a)),
    "Cp0{}": Identity(lambda a: 2.5 * a.R, reads_jet=False),
    "H{}_idealgas": Identity(lambda a: a.ideal_energy + 2.5 * a.R * a.T, reads_jet=False),
    "U{}_idealgas": Identity(lambda a: a.ideal_energy + 1.5 * a.R * a.T, reads_jet=False),
    "S{}_idealgas": Identity(lambda a: _ideal_entropy(a), reads_jet=False),
}

_OTHERS = {
    "Tau": Identity(lambda a: a.T_reducing / a.T, reads_jet=False),
    "Delta": Identity(lambda a: a.rho / a.rho_reducing, reads_jet=False),
    "Z": Identity(lambda a: a.p / a.rho / (a.R * a.T), reads_jet=False),
    **{name: _reduced_helmholtz(*orders) for name, orders in HELMHOLTZ_PARTS.items()},
    "Hmolar_residual": Identity(lambda a: a.r.value - a.r.t + a.r.d),
    "Smolar_residual": Identity(lambda a: -a.r.t / a.T),
    "Gmolar_residual": Identity(lambda a: a.r.value + a.r.d),
    "PIP": Identity(_phase_identification, third_order=True),
    "neff": Identity(lambda a: -3.0 * a.r.dt / a.r.tt),
    "speed_of_sound": Identity(
        lambda a: math.nan if a.is_split else math.sqrt(_isentropic_stiffness(a) / a.molar_mass)
    ),
    "isothermal_compressibility": Identity(lambda a: 1.0 / (a.rho * _stiffness(a))),
    "isobaric_expansion_coefficient": Identity(lambda a: _thermal(a) / (a.T * _stiffness(a))),
    "isentropic_expansion_coefficient": Identity(lambda a: _isentropic_stiffness(a) * a.rho / a.p),
    "fundamental_derivative_of_gas_dynamics": Identity(_fundamental_derivative, third_order=True),
    "gruneisen_parameter": Identity(lambda a: _thermal(a) / (a.T * _cv(a))),
    "joule_thomson_coefficient": Identity(_joule_thomson),
}

PROPERTIES: dict[str, Property] = {
    **{key: stored(field) for key, field in (("T", "T"), ("P", "p"), ("Q", "Q"))},
    **{f"{key}molar": stored(field) for key, field in (("D", "rho"), ("H", "h"), ("S", "s"))},
    **{f"{key}mass": stored(field) for key, field in (("D", "rho_mass"), ("H", "h_mass"), ("S", "s_mass"))},
    "Qmass": stored("Q_mass", _NOT_SATURATED),
    **{
        name.format(form): identity.row(name.format(""), per_mass=form == "mass")
        for name, identity in _SPECIFIC.items()
        for form in ("molar", "mass")
    },
    **{name: identity.row(name) for name, identity in _OTHERS.items()},
    "Hvapmolar": modelled(lambda fluid, a: fluid.latent_heat(a), True, _NO_LATENT_HEAT),
    "Hvapmass": modelled(lambda fluid, a: fluid.latent_heat(a) / a["molar_mass"], True, _NO_LATENT_HEAT),
    "Bvirial": _virial(2, 0),
    "dBvirial_dT": _virial(2, 1),
    "Cvirial": _virial(3, 0),
    "dCvirial_dT": _virial(3, 1),
    "viscosity": Property(lambda fluid: fluid.transport("viscosity")),
    "conductivity": Property(lambda fluid: fluid.transport("conductivity")),
    "Prandtl": _PRANDTL._replace(kernel=_prandtl),
    "debye_temperature": _special("debye_temperature", False),
    "surface_tension": _special("surface_tension", True, _NOT_SATURATED),
    **{
        key: _of_liquid(key, "it exists only where there are two liquids")
        for key in ("concentrated_fraction", "x_dilute", "x_concentrated")
    },
    **{
        key: _of_liquid(key, "it needs a liquid, at a temperature at which pure helium-4 is superfluid")
        for key in ("osmotic_pressure", "osmotic_enthalpy")
    },
    "superfluid_fraction": _special("superfluid_fraction", False),
    "second_sound": _special("second_sound", False, "it exists only in the superfluid"),
    "lambda_temperature": _special(
        "lambda_temperature", True, "the lambda line does not reach that pressure or composition"
    ),
    "heat_conductivity_function": _special(
        "heat_conductivity_function", False, "it is known only in the superfluid, from 0.8 K and to 0.5 MPa"
    ),
}
