"""`AbstractState`: CoolProp's methods, declared. Each hands its work to the backend's state."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self, overload

import numpy as np
from numpy.typing import NDArray

from he3_backend._backends.protocol import (
    H_MASS,
    LIQUID_PLACES,
    RHO_MASS,
    RHO_MOLAR,
    S_MASS,
    VAPOUR_PLACES,
    KeyedReaders,
    P,
    Q,
    State,
    T,
)
from he3_backend._backends.registry import select
from he3_backend._interface.numbers import as_array, as_float, as_fractions, as_numbers
from he3_backend._vocabulary.coolprop_constants import key_names, pair_names
from he3_backend._vocabulary.numeric import Floats, Number, Numbers

if TYPE_CHECKING:
    from he3_backend._vocabulary.coolprop_types import (
        CriticalState,
        GuessesStructure,
        PhaseEnvelopeData,
        SimpleState,
        SpinodalData,
        input_pairs,
        phases,
    )


def _values(pair: int, a: Any, b: Any) -> tuple[float, float]:
    first, second = pair_names(pair)
    return as_float(a, first), as_float(b, second)


def _value(key: int, value: Any) -> float:
    return as_float(value, key_names().get(key, "The value"))


def _set_slots(owner: "AbstractState", **slots: Any) -> None:
    for name, value in slots.items():  # past any __setattr__ of a subclass
        object.__setattr__(owner, f"_AbstractState__he3_{name}", value)


def _hand_to(owner: "AbstractState", state: State) -> None:
    _set_slots(owner, state=state, flash=state.flashes, read=state.readers, keyed=state.keyed, stored=state.stored)


class AbstractState:
    """CoolProp's state object, for helium-3, its mixtures and every fluid of CoolProp's. Units are SI.

    Methods that say "CoolProp's fluids only" also serve Helium4, by falling back to CoolProp.

    It can be subclassed, pickled and copied. As in CoolProp the fluid is loaded in `__new__`, so a subclass's
    `__init__` need not call this one's, and overriding one method changes no other.

    Args:
        backend: "HEOS" for the default model, or another's name, such as "HUANG".
        fluids: A name such as "Helium3" or "Helium3&Helium4".

    >>> state = AbstractState("HEOS", "Helium3")
    >>> state.update(PT_INPUTS, 1e5, 4.0)
    >>> round(state.rhomass(), 1)
    11.6
    """

    # Mangled slots, so that every attribute name is the user's to pick.
    __slots__ = (
        "__dict__",
        "__he3_arguments",
        "__he3_flash",
        "__he3_keyed",
        "__he3_read",
        "__he3_state",
        "__he3_stored",
        "__weakref__",
    )
    __he3_arguments: tuple[str, str]
    __he3_flash: Mapping[Any, Callable[[float, float], Any]]
    __he3_read: Mapping[str, Callable[[], float]]
    __he3_keyed: KeyedReaders
    __he3_stored: Sequence[float]
    __he3_state: Any

    def __new__(cls, backend: str, fluids: str, *_: Any, **__: Any) -> Self:
        if not (isinstance(backend, str) and isinstance(fluids, str)):
            raise TypeError("AbstractState takes a backend and a fluid, both strings")
        self = super().__new__(cls)
        _set_slots(self, arguments=(backend, fluids))
        _hand_to(self, select(backend, fluids).new_state())
        return self

    def __init__(self, backend: str, fluids: str) -> None:
        pass

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (type(self), *self.__he3_arguments, self.__he3_state.saved()), vars(self) or None

    # Setting the state

    def update(self, pair: "input_pairs", a: float, b: float, /) -> None:
        """Set the state from two values in SI units, in the order of the pair's name.

        If that fails, one of our fluids keeps its previous state whole.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.update(PT_INPUTS, 1e5, 300)
        >>> state.p(), state.T()
        (100000.0, 300.0)
        """
        try:
            status = (self.__he3_flash.get(pair) or self.__he3_state.flash_for(pair))(a, b)
        except TypeError:  # a flash takes floats and ints alone
            a, b = _values(pair, a, b)
            status = self.__he3_state.flash_for(pair)(a, b)
        if status:
            self.__he3_state.handle_failure(status, pair, a, b)

    def update_nogil(self, input_pair: "input_pairs", value1: float, value2: float) -> None:
        """As `update`, and it takes keywords. For CoolProp's fluids other threads run meanwhile.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.update_nogil(input_pair=PT_INPUTS, value1=1e5, value2=4)
        """
        self.__he3_state.update_nogil(input_pair, *_values(input_pair, value1, value2))

    def update_with_guesses(self, pair: "input_pairs", a: float, b: float, guesses: "GuessesStructure", /) -> None:
        """As `update`, with a `GuessesStructure` in molar SI units. Of two states that fit, it gives the nearer.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.update_with_guesses(PT_INPUTS, 1e5, 4, GuessesStructure())
        """
        self.__he3_state.update_with_guesses(pair, *_values(pair, a, b), guesses)

    def update_QT_pure_superanc(self, Q: float, T: float, /) -> None:
        """Set a saturated state from the vapour's mole fraction and T in K.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.update_QT_pure_superanc(0.5, 2.0)
        """
        self.__he3_state.update_QT_pure_superanc(as_float(Q, "Q"), as_float(T, "T"))

    def specify_phase(self, phase: "phases", /) -> None:
        """Impose a phase, to reach a saturated or metastable state or to choose between two states. It persists.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.specify_phase(iphase_liquid)
        >>> state.update(PT_INPUTS, 3e4, 2.5)
        >>> state.rhomass() > 60
        True
        """
        self.__he3_state.specify_phase(phase)

    def unspecify_phase(self) -> None:
        """Let the inputs decide the phase again."""
        self.__he3_state.unspecify_phase()

    def clear(self) -> bool:
        """Forget the state."""
        return self.__he3_state.clear()

    def set_T(self, T: float, /) -> None:
        """Overwrite the temperature, in K, and nothing else. CoolProp's fluids only."""
        self.__he3_state.coolprop_only("set_T", as_float(T, "T"))

    def fast_evaluate(
        self,
        input_pair: "input_pairs",
        val1: NDArray[Any],
        val2: NDArray[Any],
        outputs: Sequence[int] | NDArray[np.integer[Any]],
        out: Floats,
        status: NDArray[np.int32],
        imposed_phase: "phases | None" = None,
    ) -> None:
        """Fill `out`, a row for each state, from arrays of inputs in SI units. The state itself does not change.

        Where `status` is not 0 the row is NaN: 1 is out of range, 2 needs one phase, and 4 is an output that it lacks.

        >>> import numpy as np
        >>> out, status, state = np.empty((2, 1)), np.empty(2, np.int32), AbstractState("HEOS", "Helium3")
        >>> state.fast_evaluate(PT_INPUTS, np.array([1e5, 1e9]), np.array([4.0, 4.0]), [iDmass], out, status)
        >>> status.tolist()
        [0, 1]
        """
        if type(val1) is not np.ndarray or type(val2) is not np.ndarray:  # anything else may carry units
            val1, val2 = map(as_array, (val1, val2), pair_names(input_pair))
        phase = () if imposed_phase is None else (imposed_phase,)
        self.__he3_state.fast_evaluate(input_pair, val1, val2, outputs, out, status, *phase)

    # The state

    def T(self) -> float:
        """Temperature, in K."""
        return self.__he3_stored[T] or self.__he3_read["T"]()

    def p(self) -> float:
        """Pressure, in Pa."""
        return self.__he3_stored[P] or self.__he3_read["p"]()

    def Q(self) -> float:
        """The vapour's share of the moles; -1 in a single phase."""
        return self.__he3_stored[Q] or self.__he3_read["Q"]()

    def Qmass(self) -> float:
        """The vapour's share of the mass."""
        return self.__he3_read["Qmass"]()

    def rhomass(self) -> float:
        """Density, in kg/m³."""
        return self.__he3_stored[RHO_MASS] or self.__he3_read["rhomass"]()

    def rhomolar(self) -> float:
        """Density, in mol/m³."""
        return self.__he3_stored[RHO_MOLAR] or self.__he3_read["rhomolar"]()

    def tau(self) -> float:
        """The reducing temperature over T."""
        return self.__he3_read["tau"]()

    def delta(self) -> float:
        """Density over the reducing density."""
        return self.__he3_read["delta"]()

    def compressibility_factor(self) -> float:
        """Z = p/(ρRT)."""
        return self.__he3_read["compressibility_factor"]()

    def phase(self) -> "phases":
        """The phase, as a constant such as `iphase_liquid`."""
        return self.__he3_state.phase()

    def keyed_output(self, key: int, /) -> float:
        """The output that a constant such as `iHmass` names, in SI units.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.update(PT_INPUTS, 1e5, 300)
        >>> state.keyed_output(iT)
        300.0
        """
        return self.__he3_keyed.whole[key]()

    def hmass(self) -> float:
        """Enthalpy, in J/kg."""
        return self.__he3_stored[H_MASS] or self.__he3_read["hmass"]()

    def hmolar(self) -> float:
        """Enthalpy, in J/mol."""
        return self.__he3_read["hmolar"]()

    def smass(self) -> float:
        """Entropy, in J/(kg K)."""
        return self.__he3_stored[S_MASS] or self.__he3_read["smass"]()

    def smolar(self) -> float:
        """Entropy, in J/(mol K)."""
        return self.__he3_read["smolar"]()

    def smass_absolute(self) -> float:
        """Entropy from zero at 0 K, whatever the reference state, in J/(kg K). For helium."""
        return self.__he3_read["smass_absolute"]()

    def smolar_absolute(self) -> float:
        """Entropy from zero at 0 K, whatever the reference state, in J/(mol K). For helium."""
        return self.__he3_read["smolar_absolute"]()

    def umass(self) -> float:
        """Internal energy, in J/kg."""
        return self.__he3_read["umass"]()

    def umolar(self) -> float:
        """Internal energy, in J/mol."""
        return self.__he3_read["umolar"]()

    def gibbsmass(self) -> float:
        """Gibbs energy, in J/kg."""
        return self.__he3_read["gibbsmass"]()

    def gibbsmolar(self) -> float:
        """Gibbs energy, in J/mol."""
        return self.__he3_read["gibbsmolar"]()

    def helmholtzmass(self) -> float:
        """Helmholtz energy, in J/kg."""
        return self.__he3_read["helmholtzmass"]()

    def helmholtzmolar(self) -> float:
        """Helmholtz energy, in J/mol."""
        return self.__he3_read["helmholtzmolar"]()

    def cpmass(self) -> float:
        """Heat capacity at constant pressure, in J/(kg K)."""
        return self.__he3_read["cpmass"]()

    def cpmolar(self) -> float:
        """Heat capacity at constant pressure, in J/(mol K)."""
        return self.__he3_read["cpmolar"]()

    def cvmass(self) -> float:
        """Heat capacity at constant volume, in J/(kg K)."""
        return self.__he3_read["cvmass"]()

    def cvmolar(self) -> float:
        """Heat capacity at constant volume, in J/(mol K)."""
        return self.__he3_read["cvmolar"]()

    def cp0mass(self) -> float:
        """The ideal gas's heat capacity at constant pressure, in J/(kg K)."""
        return self.__he3_read["cp0mass"]()

    def cp0molar(self) -> float:
        """The ideal gas's heat capacity at constant pressure, in J/(mol K)."""
        return self.__he3_read["cp0molar"]()

    # Derived properties

    def speed_sound(self) -> float:
        """Speed of sound, in m/s."""
        return self.__he3_read["speed_sound"]()

    def isothermal_compressibility(self) -> float:
        """∂ln ρ/∂p at constant T, in 1/Pa."""
        return self.__he3_read["isothermal_compressibility"]()

    def isobaric_expansion_coefficient(self) -> float:
        """-∂ln ρ/∂T at constant p, in 1/K."""
        return self.__he3_read["isobaric_expansion_coefficient"]()

    def isentropic_expansion_coefficient(self) -> float:
        """∂ln p/∂ln ρ at constant entropy."""
        return self.__he3_read["isentropic_expansion_coefficient"]()

    def fundamental_derivative_of_gas_dynamics(self) -> float:
        """1 + ∂ln w/∂ln ρ at constant entropy, where w is the speed of sound."""
        return self.__he3_read["fundamental_derivative_of_gas_dynamics"]()

    def PIP(self) -> float:
        """The phase identification parameter: above 1 in a liquid."""
        return self.__he3_read["PIP"]()

    def neff(self) -> float:
        """The effective hardness of the interaction."""
        return self.__he3_read["neff"]()

    def gruneisen_parameter(self) -> float:
        """∂ln T/∂ln ρ at constant entropy."""
        return self.__he3_read["gruneisen_parameter"]()

    def joule_thomson_coefficient(self) -> float:
        """∂T/∂p at constant enthalpy, in K/Pa."""
        return self.__he3_read["joule_thomson_coefficient"]()

    def debye_temperature(self) -> float:
        """The Debye temperature of helium-3's equation at this density, in K. It is a parameter, and not measured."""
        return self.__he3_read["debye_temperature"]()

    def latent_heat(self) -> float:
        """Enthalpy of vaporisation at this temperature, in J/kg."""
        return self.__he3_read["latent_heat"]()

    def dielectric_constant(self) -> float:
        """The static relative permittivity. For helium."""
        return self.__he3_read["dielectric_constant"]()

    def refractive_index(self) -> float:
        """The refractive index at long wavelengths. For helium."""
        return self.__he3_read["refractive_index"]()

    def Bvirial(self) -> float:
        """The second virial coefficient, in m³/mol."""
        return self.__he3_read["Bvirial"]()

    def Cvirial(self) -> float:
        """The third virial coefficient, in m⁶/mol²."""
        return self.__he3_read["Cvirial"]()

    def dBvirial_dT(self) -> float:
        """The slope of the second virial coefficient, in m³/(mol K)."""
        return self.__he3_read["dBvirial_dT"]()

    def dCvirial_dT(self) -> float:
        """The slope of the third virial coefficient, in m⁶/(mol² K)."""
        return self.__he3_read["dCvirial_dT"]()

    # Transport

    def viscosity(self) -> float:
        """Dynamic viscosity, in Pa s."""
        return self.__he3_read["viscosity"]()

    def conductivity(self) -> float:
        """Thermal conductivity, in W/(m K)."""
        return self.__he3_read["conductivity"]()

    def Prandtl(self) -> float:
        """The Prandtl number."""
        return self.__he3_read["Prandtl"]()

    def surface_tension(self) -> float:
        """Surface tension of a saturated state, in N/m."""
        return self.__he3_read["surface_tension"]()

    def superfluid_fraction(self) -> float:
        """The superfluid part's share of the density; 0 in a normal fluid. For helium."""
        return self.__he3_read["superfluid_fraction"]()

    def second_sound(self) -> float:
        """The speed of second sound, a wave of temperature, in superfluid helium-4 or a superfluid mixture, in m/s."""
        return self.__he3_read["second_sound"]()

    def lambda_temperature(self) -> float:
        """The temperature below which the liquid is superfluid at this pressure and composition, in K."""
        return self.__he3_read["lambda_temperature"]()

    def heat_conductivity_function(self) -> float:
        """The heat flux cubed over the temperature gradient, in turbulent superfluid helium-4, in W³/(m⁵ K)."""
        return self.__he3_read["heat_conductivity_function"]()

    def superfluid_temperature(self) -> float:
        """The temperature below which the liquid is superfluid at this pressure, in K. Helium-3 needs FULL."""
        return self.__he3_read["superfluid_temperature"]()

    def AB_temperature(self) -> float:
        """The temperature between helium-3's superfluids A and B at this pressure, in K. For FULL::Helium3."""
        return self.__he3_read["AB_temperature"]()

    def superfluid_phase(self) -> float:
        """Which superfluid helium-3 is: 0 for none, 1 for A and 2 for B."""
        return self.__he3_read["superfluid_phase"]()

    def energy_gap(self) -> float:
        """The energy gap of superfluid helium-3, in J; 0 in the normal fluid."""
        return self.__he3_read["energy_gap"]()

    def effective_mass_ratio(self) -> float:
        """The mass of a quasiparticle over the atom's, in liquid helium-3 up to 0.1 K."""
        return self.__he3_read["effective_mass_ratio"]()

    def fermi_velocity(self) -> float:
        """The speed of the quasiparticles in liquid helium-3 up to 0.1 K, in m/s."""
        return self.__he3_read["fermi_velocity"]()

    def mean_free_path(self) -> float:
        """The quasiparticles' mean free path for viscosity, in normal liquid helium-3 up to 0.1 K, in m."""
        return self.__he3_read["mean_free_path"]()

    def solid_fraction(self) -> float:
        """The solid's share of the moles or of the mass. For helium."""
        return self.__he3_read["solid_fraction"]()

    def hcp_fraction(self) -> float:
        """The share of solid helium-3 that is hcp; the rest is bcc."""
        return self.__he3_read["hcp_fraction"]()

    def latent_heat_of_melting(self) -> float:
        """The heat that melts the solid at this temperature, in J/kg. For FULL::Helium3 and FULL::Helium4."""
        return self.__he3_read["latent_heat_of_melting"]()

    def volume_change_of_melting(self) -> float:
        """The liquid's volume less the solid's at this temperature, in m³/kg. For FULL::Helium3 and FULL::Helium4."""
        return self.__he3_read["volume_change_of_melting"]()

    def viscosity_contributions(self) -> dict[str, float]:
        """The parts of the viscosity, in Pa s. CoolProp's fluids only."""
        return self.__he3_state.coolprop_only("viscosity_contributions")

    def conductivity_contributions(self) -> dict[str, float]:
        """The parts of the conductivity, in W/(m K). CoolProp's fluids only."""
        return self.__he3_state.coolprop_only("conductivity_contributions")

    def conformal_state(self, fluid: str, T: float, rhomolar: float, /) -> dict[str, float]:
        """Another fluid's corresponding state, from guesses in K and mol/m³. CoolProp's fluids only."""
        return self.__he3_state.coolprop_only("conformal_state", fluid, as_float(T, "T"), as_float(rhomolar, "Dmolar"))

    # Derivatives. Their variables are constants such as iP, and their units SI.

    def first_partial_deriv(self, of: int, by: int, constant: int, /) -> float:
        """∂of/∂by with `constant` held.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.update(PT_INPUTS, 1e5, 300)
        >>> round(state.first_partial_deriv(iHmolar, iT, iP), 1)
        20.8
        """
        return self.__he3_keyed.partial[of, by, constant]()

    def second_partial_deriv(self, of: int, by: int, constant: int, by2: int, constant2: int, /) -> float:
        """The slope of ∂of/∂by by `by2`, with `constant2` held.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.update(PT_INPUTS, 1e5, 300)
        >>> round(state.second_partial_deriv(iP, iT, iDmolar, iDmolar, iT), 1)
        8.3
        """
        return self.__he3_keyed.partial[of, by, constant, by2, constant2]()

    def first_saturation_deriv(self, of: int, by: int, /) -> float:
        """d of/d by along saturation, at constant quality.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.update(QT_INPUTS, 0.2, 2.0)
        >>> round(state.first_saturation_deriv(iP, iT), -3)
        36000.0
        """
        return self.__he3_keyed.saturation[of, by]()

    def second_saturation_deriv(self, of: int, by: int, by2: int, /) -> float:
        """The slope of d of/d by along saturation, by `by2`.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.update(QT_INPUTS, 0.2, 2.0)
        >>> state.second_saturation_deriv(iP, iT, iT) > 0
        True
        """
        return self.__he3_keyed.saturation[of, by, by2]()

    def first_two_phase_deriv(self, of: int, by: int, constant: int, /) -> float:
        """∂of/∂by with `constant` held, and both phases in equilibrium.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.update(QT_INPUTS, 0.2, 2.0)
        >>> round(state.first_two_phase_deriv(iHmass, iSmass, iP), 6)
        2.0
        """
        return self.__he3_keyed.two_phase[of, by, constant]()

    def second_two_phase_deriv(self, of: int, by: int, constant: int, by2: int, constant2: int, /) -> float:
        """The slope of a two-phase ∂of/∂by by `by2`, with `constant2` held.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.update(QT_INPUTS, 0.2, 2.0)
        >>> state.second_two_phase_deriv(iDmass, iHmass, iP, iHmass, iP) > 0
        True
        """
        return self.__he3_keyed.two_phase[of, by, constant, by2, constant2]()

    def first_two_phase_deriv_splined(self, of: int, by: int, constant: int, Q_end: float, /) -> float:
        """Density's slope by h or p, smoothed from Q = 0 to Q_end. Density three times gives the smoothed density.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.update(QT_INPUTS, 0.2, 2.0)
        >>> state.first_two_phase_deriv_splined(iDmass, iHmass, iP, 0.3) < 0
        True
        """
        return self.__he3_state.first_two_phase_deriv_splined(of, by, constant, as_float(Q_end, "Q"))

    # Phase boundaries

    def saturated_liquid_keyed_output(self, key: int, /) -> float:
        """An output of the liquid in a saturated or two-phase state, in SI units.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.update(QT_INPUTS, 0.2, 2.0)
        >>> round(state.saturated_liquid_keyed_output(iDmass))
        78
        """
        if key in LIQUID_PLACES:
            return self.__he3_stored[LIQUID_PLACES[key]] or self.__he3_keyed.liquid[key]()
        return self.__he3_keyed.liquid[key]()

    def saturated_vapor_keyed_output(self, key: int, /) -> float:
        """An output of the vapour in a saturated or two-phase state, in SI units.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.update(QT_INPUTS, 0.2, 2.0)
        >>> round(state.saturated_vapor_keyed_output(iDmass))
        4
        """
        if key in VAPOUR_PLACES:
            return self.__he3_stored[VAPOUR_PLACES[key]] or self.__he3_keyed.vapour[key]()
        return self.__he3_keyed.vapour[key]()

    def saturation_ancillary(self, key: int, Q: int, given: int, value: float, /) -> float:
        """`key` on the saturation curve where `given` has `value`, in SI units. Ours is the model's own saturation.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> round(state.saturation_ancillary(iT, 0, iP, 101325), 3)
        3.197
        """
        return self.__he3_state.saturation_ancillary(key, Q, given, _value(given, value))

    def has_melting_line(self) -> bool:
        """Whether `melting_line` answers."""
        return self.__he3_state.has_melting_line()

    @overload
    def melting_line(self, key: int, given: int, value: Number, /) -> float: ...
    @overload
    def melting_line(self, key: int, given: int, value: Numbers, /) -> Floats: ...
    def melting_line(self, key: int, given: int, value: Numbers, /) -> float | Floats:
        """iP in Pa from iT in K, or iT from iP. Of two temperatures it gives the warmer.

        Our fluids also take an array, and give inf in each cell that is off the curve.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> round(state.melting_line(iP, iT, 0.31524), -2)
        2931100.0
        """
        return self.__he3_state.melting_line(key, given, as_numbers(value, key_names().get(given, "The value")))

    @overload
    def melting_temperatures(self, p: Number, /) -> list[float]: ...
    @overload
    def melting_temperatures(self, p: Numbers, /) -> list[Floats]: ...
    def melting_temperatures(self, p: Numbers, /) -> list[float] | list[Floats]:
        """Every temperature, in K and ascending, at which p in Pa is the melting pressure. Our fluids only.

        For an array it gives one array for each branch of the curve, with inf where that branch does not reach.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> len(state.melting_temperatures(3.1e6))
        2
        """
        return self.__he3_state.melting_temperatures(as_numbers(p, "P"))

    def build_phase_envelope(self, level: str = "", /) -> None:
        """Trace the dew and bubble curves. Our fluids ignore `level`.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.build_phase_envelope()
        >>> round(max(state.get_phase_envelope_data().T), 4)
        3.3157
        """
        self.__he3_state.build_phase_envelope(level)

    def get_phase_envelope_data(self) -> "PhaseEnvelopeData":
        """What `build_phase_envelope` traced: lists such as `T` and `p`, in molar SI units."""
        return self.__he3_state.get_phase_envelope_data()

    def all_critical_points(self) -> list["CriticalState"]:
        """The critical points, each with `T` in K, `p` in Pa and `rhomolar` in mol/m³."""
        return self.__he3_state.all_critical_points()

    def true_critical_point(self) -> tuple[float, float]:
        """The equation's own critical T in K and density in mol/m³."""
        return self.__he3_state.true_critical_point()

    def build_spinodal(self) -> None:
        """Trace the spinodal. CoolProp's fluids only."""
        self.__he3_state.coolprop_only("build_spinodal")

    def get_spinodal_data(self) -> "SpinodalData":
        """What `build_spinodal` traced. CoolProp's fluids only."""
        return self.__he3_state.coolprop_only("get_spinodal_data")

    def criticality_contour_values(self) -> tuple[float, float]:
        """The two determinants that vanish at a critical point. CoolProp's fluids only."""
        return self.__he3_state.coolprop_only("criticality_contour_values")

    def tangent_plane_distance(self, T: float, p: float, fractions: Sequence[float], rhomolar_guess: float, /) -> float:
        """The stability measure of a trial phase, at T in K and p in Pa. CoolProp's fluids only."""
        inputs = as_float(T, "T"), as_float(p, "P"), as_fractions(fractions), as_float(rhomolar_guess, "Dmolar")
        return self.__he3_state.coolprop_only("tangent_plane_distance", *inputs)

    def ideal_curve(self, kind: str, /) -> tuple[list[float], list[float]]:
        """Temperatures in K and pressures in Pa along a curve such as "Boyle". CoolProp's fluids only."""
        return self.__he3_state.coolprop_only("ideal_curve", kind)

    # Composition. Lists and indices follow the order in which the components were named.

    def set_mole_fractions(self, fractions: Sequence[float] | Floats, /) -> None:
        """Set the composition by moles. Update the state afterwards.

        >>> state = AbstractState("HEOS", "Helium3&Helium4")
        >>> state.set_mole_fractions([0.25, 0.75])
        >>> state.get_mole_fractions()
        [0.25, 0.75]
        """
        self.__he3_state.set_mole_fractions(as_fractions(fractions))

    def set_mass_fractions(self, fractions: Sequence[float] | Floats, /) -> None:
        """Set the composition by mass. Update the state afterwards.

        >>> state = AbstractState("HEOS", "Helium3&Helium4")
        >>> state.set_mass_fractions([0.5, 0.5])
        >>> round(state.get_mole_fractions()[0], 3)
        0.57
        """
        self.__he3_state.set_mass_fractions(as_fractions(fractions))

    def set_volu_fractions(self, fractions: Sequence[float] | Floats, /) -> None:
        """Set the composition by volume. CoolProp's fluids only."""
        self.__he3_state.coolprop_only("set_volu_fractions", fractions)

    def get_mole_fractions(self) -> list[float]:
        """The composition by moles."""
        return self.__he3_state.get_mole_fractions()

    def get_mass_fractions(self) -> list[float]:
        """The composition by mass."""
        return self.__he3_state.get_mass_fractions()

    def using_mole_fractions(self) -> bool:
        """Whether the model counts its composition by moles."""
        return self.__he3_state.using_mole_fractions()

    def using_mass_fractions(self) -> bool:
        """Whether the model counts its composition by mass."""
        return self.__he3_state.using_mass_fractions()

    def using_volu_fractions(self) -> bool:
        """Whether the model counts its composition by volume."""
        return self.__he3_state.using_volu_fractions()

    def mole_fractions_liquid(self) -> list[float]:
        """The liquid's composition in a saturated or two-phase state."""
        return self.__he3_state.mole_fractions_liquid()

    def mole_fractions_liquid_double(self) -> list[float]:
        """The same as `mole_fractions_liquid`."""
        return self.__he3_state.mole_fractions_liquid_double()

    def mole_fractions_vapor(self) -> list[float]:
        """The vapour's composition in a saturated or two-phase state."""
        return self.__he3_state.mole_fractions_vapor()

    def mole_fractions_vapor_double(self) -> list[float]:
        """The same as `mole_fractions_vapor`."""
        return self.__he3_state.mole_fractions_vapor_double()

    def concentrated_fraction(self) -> float:
        """Where there are two liquids, the concentrated one's share of all the moles."""
        return self.__he3_read["concentrated_fraction"]()

    def x_dilute(self) -> float:
        """Where there are two liquids, the dilute one's mole fraction of helium-3."""
        return self.__he3_read["x_dilute"]()

    def x_concentrated(self) -> float:
        """Where there are two liquids, the concentrated one's mole fraction of helium-3."""
        return self.__he3_read["x_concentrated"]()

    def osmotic_pressure(self) -> float:
        """The liquid mixture's osmotic pressure against pure superfluid helium-4 at the same T and p, in Pa."""
        return self.__he3_read["osmotic_pressure"]()

    def osmotic_enthalpy(self) -> float:
        """The energy that helium-3 carries through the resting superfluid, in J per mole of helium-3."""
        return self.__he3_read["osmotic_enthalpy"]()

    def fugacity(self, i: int, /) -> float:
        """The fugacity of component i, in Pa.

        >>> state = AbstractState("HEOS", "He3He4")
        >>> state.update(PT_INPUTS, 100, 300)
        >>> round(state.fugacity(0), 1)
        50.7
        """
        return self.__he3_state.fugacity(i)

    def fugacity_coefficient(self, i: int, /) -> float:
        """The fugacity of component i over its partial pressure.

        >>> state = AbstractState("HEOS", "He3He4")
        >>> state.update(PT_INPUTS, 100, 300)
        >>> round(state.fugacity_coefficient(0), 3)
        1.0
        """
        return self.__he3_state.fugacity_coefficient(i)

    def chemical_potential(self, i: int, /) -> float:
        """The chemical potential of component i, in J/mol.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.update(PT_INPUTS, 1e5, 300)
        >>> round(state.chemical_potential(0) / state.gibbsmolar(), 9)
        1.0
        """
        return self.__he3_state.chemical_potential(i)

    def fugacities(self) -> list[float]:
        """The fugacity of every component, in Pa."""
        return self.__he3_state.fugacities()

    def fugacity_coefficients(self) -> list[float]:
        """The fugacity coefficient of every component."""
        return self.__he3_state.fugacity_coefficients()

    def chemical_potentials(self) -> list[float]:
        """The chemical potential of every component, in J/mol."""
        return self.__he3_state.chemical_potentials()

    def hmass_excess(self) -> float:
        """Enthalpy less the ideal solution's, in J/kg."""
        return self.__he3_read["hmass_excess"]()

    def hmolar_excess(self) -> float:
        """Enthalpy less the ideal solution's, in J/mol."""
        return self.__he3_read["hmolar_excess"]()

    def smass_excess(self) -> float:
        """Entropy less the ideal solution's, in J/(kg K)."""
        return self.__he3_read["smass_excess"]()

    def smolar_excess(self) -> float:
        """Entropy less the ideal solution's, in J/(mol K)."""
        return self.__he3_read["smolar_excess"]()

    def umass_excess(self) -> float:
        """Internal energy less the ideal solution's, in J/kg."""
        return self.__he3_read["umass_excess"]()

    def umolar_excess(self) -> float:
        """Internal energy less the ideal solution's, in J/mol."""
        return self.__he3_read["umolar_excess"]()

    def gibbsmass_excess(self) -> float:
        """Gibbs energy less the ideal solution's, in J/kg."""
        return self.__he3_read["gibbsmass_excess"]()

    def gibbsmolar_excess(self) -> float:
        """Gibbs energy less the ideal solution's, in J/mol."""
        return self.__he3_read["gibbsmolar_excess"]()

    def helmholtzmass_excess(self) -> float:
        """Helmholtz energy less the ideal solution's, in J/kg."""
        return self.__he3_read["helmholtzmass_excess"]()

    def helmholtzmolar_excess(self) -> float:
        """Helmholtz energy less the ideal solution's, in J/mol."""
        return self.__he3_read["helmholtzmolar_excess"]()

    def volumemass_excess(self) -> float:
        """Volume less the ideal solution's, in m³/kg."""
        return self.__he3_read["volumemass_excess"]()

    def volumemolar_excess(self) -> float:
        """Volume less the ideal solution's, in m³/mol."""
        return self.__he3_read["volumemolar_excess"]()

    # The ideal gas and the residual

    def hmass_idealgas(self) -> float:
        """The ideal gas's enthalpy at this T and density, in J/kg."""
        return self.__he3_read["hmass_idealgas"]()

    def hmolar_idealgas(self) -> float:
        """The ideal gas's enthalpy at this T and density, in J/mol."""
        return self.__he3_read["hmolar_idealgas"]()

    def smass_idealgas(self) -> float:
        """The ideal gas's entropy at this T and density, in J/(kg K)."""
        return self.__he3_read["smass_idealgas"]()

    def smolar_idealgas(self) -> float:
        """The ideal gas's entropy at this T and density, in J/(mol K)."""
        return self.__he3_read["smolar_idealgas"]()

    def umass_idealgas(self) -> float:
        """The ideal gas's internal energy at this T and density, in J/kg."""
        return self.__he3_read["umass_idealgas"]()

    def umolar_idealgas(self) -> float:
        """The ideal gas's internal energy at this T and density, in J/mol."""
        return self.__he3_read["umolar_idealgas"]()

    def hmolar_residual(self) -> float:
        """Enthalpy less the ideal gas's at this T and density, in J/mol."""
        return self.__he3_read["hmolar_residual"]()

    def smolar_residual(self) -> float:
        """Entropy less the ideal gas's at this T and density, in J/(mol K)."""
        return self.__he3_read["smolar_residual"]()

    def gibbsmolar_residual(self) -> float:
        """Gibbs energy less the ideal gas's at this T and density, in J/mol."""
        return self.__he3_read["gibbsmolar_residual"]()

    def alpha0(self) -> float:
        """The ideal gas's Helmholtz energy over RT."""
        return self.__he3_read["alpha0"]()

    def dalpha0_dTau(self) -> float:
        """∂/∂τ of `alpha0`."""
        return self.__he3_read["dalpha0_dTau"]()

    def d2alpha0_dTau2(self) -> float:
        """∂²/∂τ² of `alpha0`."""
        return self.__he3_read["d2alpha0_dTau2"]()

    def d3alpha0_dTau3(self) -> float:
        """∂³/∂τ³ of `alpha0`."""
        return self.__he3_read["d3alpha0_dTau3"]()

    def dalpha0_dDelta(self) -> float:
        """∂/∂δ of `alpha0`."""
        return self.__he3_read["dalpha0_dDelta"]()

    def d2alpha0_dDelta_dTau(self) -> float:
        """∂²/∂δ∂τ of `alpha0`."""
        return self.__he3_read["d2alpha0_dDelta_dTau"]()

    def d3alpha0_dDelta_dTau2(self) -> float:
        """∂³/∂δ∂τ² of `alpha0`."""
        return self.__he3_read["d3alpha0_dDelta_dTau2"]()

    def d2alpha0_dDelta2(self) -> float:
        """∂²/∂δ² of `alpha0`."""
        return self.__he3_read["d2alpha0_dDelta2"]()

    def d3alpha0_dDelta2_dTau(self) -> float:
        """∂³/∂δ²∂τ of `alpha0`."""
        return self.__he3_read["d3alpha0_dDelta2_dTau"]()

    def d3alpha0_dDelta3(self) -> float:
        """∂³/∂δ³ of `alpha0`."""
        return self.__he3_read["d3alpha0_dDelta3"]()

    def alphar(self) -> float:
        """The residual Helmholtz energy over RT."""
        return self.__he3_read["alphar"]()

    def dalphar_dTau(self) -> float:
        """∂/∂τ of `alphar`."""
        return self.__he3_read["dalphar_dTau"]()

    def d2alphar_dTau2(self) -> float:
        """∂²/∂τ² of `alphar`."""
        return self.__he3_read["d2alphar_dTau2"]()

    def d3alphar_dTau3(self) -> float:
        """∂³/∂τ³ of `alphar`."""
        return self.__he3_read["d3alphar_dTau3"]()

    def dalphar_dDelta(self) -> float:
        """∂/∂δ of `alphar`."""
        return self.__he3_read["dalphar_dDelta"]()

    def d2alphar_dDelta_dTau(self) -> float:
        """∂²/∂δ∂τ of `alphar`."""
        return self.__he3_read["d2alphar_dDelta_dTau"]()

    def d3alphar_dDelta_dTau2(self) -> float:
        """∂³/∂δ∂τ² of `alphar`."""
        return self.__he3_read["d3alphar_dDelta_dTau2"]()

    def d2alphar_dDelta2(self) -> float:
        """∂²/∂δ² of `alphar`."""
        return self.__he3_read["d2alphar_dDelta2"]()

    def d3alphar_dDelta2_dTau(self) -> float:
        """∂³/∂δ²∂τ of `alphar`."""
        return self.__he3_read["d3alphar_dDelta2_dTau"]()

    def d3alphar_dDelta3(self) -> float:
        """∂³/∂δ³ of `alphar`."""
        return self.__he3_read["d3alphar_dDelta3"]()

    def d4alphar_dDelta4(self) -> float:
        """∂⁴/∂δ⁴ of `alphar`. CoolProp's fluids only."""
        return self.__he3_state.coolprop_only("d4alphar_dDelta4")

    def d4alphar_dDelta3_dTau(self) -> float:
        """∂⁴/∂δ³∂τ of `alphar`. CoolProp's fluids only."""
        return self.__he3_state.coolprop_only("d4alphar_dDelta3_dTau")

    def d4alphar_dDelta2_dTau2(self) -> float:
        """∂⁴/∂δ²∂τ² of `alphar`. CoolProp's fluids only."""
        return self.__he3_state.coolprop_only("d4alphar_dDelta2_dTau2")

    def d4alphar_dDelta_dTau3(self) -> float:
        """∂⁴/∂δ∂τ³ of `alphar`. CoolProp's fluids only."""
        return self.__he3_state.coolprop_only("d4alphar_dDelta_dTau3")

    def d4alphar_dTau4(self) -> float:
        """∂⁴/∂τ⁴ of `alphar`. CoolProp's fluids only."""
        return self.__he3_state.coolprop_only("d4alphar_dTau4")

    # Constants of the fluid

    def trivial_keyed_output(self, key: int, /) -> float:
        """The constant that a key such as `iT_critical` names, in SI units.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.trivial_keyed_output(iT_critical)
        3.3157
        """
        return self.__he3_state.trivial_keyed_output(key)

    def get_fluid_constant(self, i: int, key: int, /) -> float:
        """A constant of component i, in SI units.

        >>> state = AbstractState("HEOS", "Helium3&Helium4")
        >>> state.get_fluid_constant(0, iT_critical)
        3.3157
        """
        return self.__he3_state.get_fluid_constant(i, key)

    def molar_mass(self) -> float:
        """The molar mass, in kg/mol."""
        return self.__he3_read["molar_mass"]()

    def gas_constant(self) -> float:
        """The molar gas constant of the equation, in J/(mol K)."""
        return self.__he3_read["gas_constant"]()

    def acentric_factor(self) -> float:
        """Pitzer's acentric factor."""
        return self.__he3_read["acentric_factor"]()

    def dipole_moment(self) -> float:
        """The dipole moment, in C m. CoolProp's fluids only."""
        return self.__he3_read["dipole_moment"]()

    def Tmin(self) -> float:
        """The lowest temperature, in K."""
        return self.__he3_read["Tmin"]()

    def Tmax(self) -> float:
        """The highest temperature, in K."""
        return self.__he3_read["Tmax"]()

    def pmax(self) -> float:
        """The highest pressure, in Pa."""
        return self.__he3_read["pmax"]()

    def Ttriple(self) -> float:
        """The triple point's temperature, or where the saturation curve starts, in K."""
        return self.__he3_read["Ttriple"]()

    def p_triple(self) -> float:
        """The saturation pressure at `Ttriple`, in Pa."""
        return self.__he3_read["p_triple"]()

    def T_critical(self) -> float:
        """The critical temperature, in K."""
        return self.__he3_read["T_critical"]()

    def p_critical(self) -> float:
        """The critical pressure, in Pa."""
        return self.__he3_read["p_critical"]()

    def T_reducing(self) -> float:
        """The temperature that scales the equation, in K."""
        return self.__he3_read["T_reducing"]()

    def rhomass_critical(self) -> float:
        """The critical density, in kg/m³."""
        return self.__he3_read["rhomass_critical"]()

    def rhomolar_critical(self) -> float:
        """The critical density, in mol/m³."""
        return self.__he3_read["rhomolar_critical"]()

    def rhomass_reducing(self) -> float:
        """The density that scales the equation, in kg/m³."""
        return self.__he3_read["rhomass_reducing"]()

    def rhomolar_reducing(self) -> float:
        """The density that scales the equation, in mol/m³."""
        return self.__he3_read["rhomolar_reducing"]()

    def get_reducing_state(self) -> "SimpleState":
        """The `T` in K, `p` in Pa and `rhomolar` in mol/m³ that scale the equation."""
        return self.__he3_state.get_reducing_state()

    def get_state(self, name: str, /) -> "SimpleState":
        """A fixed state such as "critical", in molar SI units. CoolProp's fluids only."""
        return self.__he3_state.coolprop_only("get_state", name)

    # Names

    def name(self) -> str:
        """The fluid's name."""
        return self.__he3_state.name()

    def fluid_names(self) -> list[str]:
        """The components' names."""
        return self.__he3_state.fluid_names()

    def backend_name(self) -> str:
        """The backend's name, which the constructor takes back."""
        return self.__he3_state.backend_name()

    def fluid_param_string(self, parameter: str, /) -> str:
        """A name, an identifier or a citation.

        >>> state = AbstractState("HEOS", "Helium3")
        >>> state.fluid_param_string("CAS")
        '14762-55-1'
        """
        return self.__he3_state.fluid_param_string(parameter)

    def available_in_high_level(self) -> bool:
        """Whether `PropsSI` takes this backend."""
        return self.__he3_state.available_in_high_level()

    def build_options_json(self) -> str:
        """The backend's options. CoolProp's fluids only."""
        return self.__he3_state.coolprop_only("build_options_json")

    # Editing a model

    def get_binary_interaction_double(self, i: int | str, j: int | str, parameter: str, /) -> float:
        """A numerical parameter of two components, by index or CAS number. CoolProp's fluids only."""
        return self.__he3_state.coolprop_only("get_binary_interaction_double", i, j, parameter)

    def get_binary_interaction_string(self, i: str, j: str, parameter: str, /) -> str:
        """A text parameter of two components, by CAS number. CoolProp's fluids only."""
        return self.__he3_state.coolprop_only("get_binary_interaction_string", i, j, parameter)

    def set_binary_interaction_double(self, i: int | str, j: int | str, parameter: str, value: float, /) -> None:
        """Change a numerical parameter of two components. CoolProp's fluids only."""
        self.__he3_state.coolprop_only("set_binary_interaction_double", i, j, parameter, value)

    def set_binary_interaction_string(self, i: int | str, j: int | str, parameter: str, value: str, /) -> None:
        """Change a text parameter of two components. CoolProp's fluids only."""
        self.__he3_state.coolprop_only("set_binary_interaction_string", i, j, parameter, value)

    def get_fluid_parameter_double(self, i: int, parameter: str, /) -> float:
        """A parameter of component i. CoolProp's fluids only."""
        return self.__he3_state.coolprop_only("get_fluid_parameter_double", i, parameter)

    def set_fluid_parameter_double(self, i: int, parameter: str, value: float, /) -> None:
        """Change a parameter of component i. CoolProp's fluids only."""
        self.__he3_state.coolprop_only("set_fluid_parameter_double", i, parameter, value)

    def apply_simple_mixing_rule(self, i: int, j: int, rule: str, /) -> None:
        """Mix two components by a rule such as "linear". CoolProp's fluids only."""
        self.__he3_state.coolprop_only("apply_simple_mixing_rule", i, j, rule)

    def set_cubic_alpha_C(self, i: int, kind: str, c1: float, c2: float, c3: float, /) -> None:
        """Set the attraction term of component i in a cubic equation. CoolProp's fluids only."""
        self.__he3_state.coolprop_only("set_cubic_alpha_C", i, kind, c1, c2, c3)

    def change_EOS(self, i: int, name: str, /) -> None:
        """Give component i another equation. CoolProp's fluids only; a state of Helium4 becomes one of `Helium`."""
        state = self.__he3_state.with_editable_model()
        state.coolprop_only("change_EOS", i, name)
        _hand_to(self, state)


def _restore(declared: type[AbstractState], backend: str, fluids: str, saved: dict[str, Any]) -> AbstractState:
    """Stored pickles name this function, so it keeps its module, name and arguments."""
    state: Any = AbstractState.__new__(declared, backend, fluids)
    if any(method == "change_EOS" for method, _ in saved.get("settings", ())):
        _hand_to(state, state._AbstractState__he3_state.with_editable_model())
    state._AbstractState__he3_state.resume(saved)
    return state
