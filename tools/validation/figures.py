"""Deviations from data, one function for each. The tests and the validation page share them."""

from typing import Any, NamedTuple

import numpy as np

from he3_backend import PropsSI
from he3_backend._backends.packing.published import gibbons_equation
from he3_backend._definitions import read_definition
from he3_backend._kernel.records.model import Floats
from tools.fitting.gas import isotherms
from tools.fitting.mixture.equation import (
    X,
    follows_karnatsevich,
    in_critical_region,
    mixture_virial,
    published_volumes,
)
from tools.fitting.path_integrals import reference as ref
from tools.fitting.shared import literature as lit
from tools.fitting.shared.equations import pressure_of
from tools.fitting.shared.files import read_json
from tools.fitting.shared.surface import grid
from tools.fitting.transport import literature as transport


class Deviation(NamedTuple):
    """Model less data, against x. NaN where the model has no answer."""

    x: Floats
    error: Floats

    @property
    def worst(self) -> float:
        return float(np.nanmax(np.abs(self.error)))

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.nanmean(self.error**2)))

    @property
    def mean(self) -> float:
        return float(np.nanmean(np.abs(self.error)))


def ask(output: str, T: Any, name: str, value: Any, fluid: str) -> Floats:
    result = np.asarray(PropsSI(output, "T", T, name, value, fluid))
    return np.where(np.isfinite(result), result, np.nan)


def percent(x: Floats, model: Floats, data: Floats) -> Deviation:
    return Deviation(x, 100 * (model / data - 1))


def _liquid(output: str, T: Any, p: Floats, fluid: str) -> Floats:
    """Zero pressure means saturation."""
    return ask(output, T, "P|liquid", np.maximum(p, ask("P", T, "Q", 0, fluid)), fluid)


def vapour_pressure(fluid: str) -> Deviation:
    T = np.linspace(0.65, 3.2, 200)
    return percent(T, ask("P", T, "Q", 0, fluid), lit.vapour_pressure("PTB2006", T))


def _boiling_point(fluid: str, p: Floats, T: Floats) -> Deviation:
    return Deviation(T, 1e3 * (PropsSI("T", "P", p, "Q", 0, fluid) - T))


def cold_boiling_point(fluid: str) -> Deviation:
    T = np.linspace(0.2, 0.65, 46)
    return _boiling_point(fluid, lit.vapour_pressure("Huang2006", T), T)


def its90_boiling_point(fluid: str) -> Deviation:
    p = np.geomspace(116, 101600, 100)
    return _boiling_point(fluid, p, lit.its90_temperature("He3", p))


def _virial(fluid: str, T: Floats, B: Floats, share: float, floor: float) -> Deviation:
    """In units of the tolerance."""
    return Deviation(T, (ask("Bvirial", T, "Dmolar", 1e-9, fluid) - B) / (share * np.abs(B) + floor))


def second_virial(fluid: str) -> Deviation:
    T, B, _, _ = lit.virial_table("33")
    return _virial(fluid, T[T >= 0.5], B[T >= 0.5], 1e-3, 2e-8)


def liquid_cv(fluid: str) -> Deviation:
    T, V = grid(np.geomspace(0.005, 2.5, 97), np.linspace(25.8, 36.85, 15))
    return percent(T, ask("Cvmolar", T, "Dmolar|liquid", 1e6 / V, fluid), lit.greywall_cv(T, 1e6 / V))


def volume_at_zero(fluid: str) -> Deviation:
    """Against Greywall's table of 1983 and his polynomial of 1986."""
    p_table, rho_table, _ = lit.liquid_at_zero()
    p_line = np.linspace(0, 34e5, 69)
    p, rho = np.append(p_table[:-1], p_line), np.append(rho_table[:-1], lit.greywall_1986_density(p_line))
    return percent(p / 1e5, rho, _liquid("Dmolar", PropsSI("Tmin", fluid), p, fluid))


def sound_at_zero(fluid: str) -> Deviation:
    p, _, sound = lit.liquid_at_zero()
    return percent(p / 1e5, _liquid("speed_of_sound", PropsSI("Tmin", fluid), p, fluid), sound)


def saturated_liquid(fluid: str) -> Deviation:
    T = np.linspace(0.01, 3, 150)
    return percent(T, ask("Dmolar", T, "Q", 0, fluid), lit.saturated_densities(T)[0])


def saturated_sound(fluid: str) -> Deviation:
    T, measured = lit.saturated_sound(57)
    return percent(T, ask("speed_of_sound", T, "Q", 0, fluid), measured)


def cold_dense_fluid(fluid: str) -> Deviation:
    """Against HUANG, on a grid even in ln T and ln p, less the states above 3.2 K at 0.1-0.2 MPa."""
    T, p = grid(np.geomspace(1.2, 3.5, 20), np.geomspace(1e4, 20e6, 80))
    rho = ask("Dmass", T, "P", p, "HUANG::Helium3")
    kept = (rho > 15) & ~((T > 3.2) & (p > 1e5) & (p < 2e5))
    return percent(T[kept], ask("Dmass", T[kept], "P", p[kept], fluid), rho[kept])


def _reference_grid(x: float) -> tuple[Floats, Floats, ref.Reference]:
    """Even in ln T and density, and not the grid of the fit."""
    axes = np.geomspace(ref.LOWEST_K, ref.HIGHEST_K, 47), np.linspace(1e3, 48e3, 48)
    return ref.helium3_states(*axes) if x == 1 else ref.mixture_states(*axes, x)


def reference_density(fluid: str, x: float = 1.0) -> Deviation:
    T, rho, state = _reference_grid(x)
    return percent(T, ask("Dmolar", T, "P", state.p, fluid), rho)


def followed_reference_density(fluid: str) -> Deviation:
    """As `reference_density`, without the gap in which helium-3 passes from one reference to the other."""
    T, rho, _ = _reference_grid(1.0)
    return Deviation(*(values[~ref.is_in_gap(T, rho)] for values in reference_density(fluid)))


def reference_cv(fluid: str, x: float = 1.0) -> Deviation:
    T, rho, state = _reference_grid(x)
    return percent(T, ask("Cvmolar", T, "Dmolar", rho, fluid), state.cv)


def reference_sound(fluid: str, x: float = 1.0) -> Deviation:
    T, rho, state = _reference_grid(x)
    squared = (state.stiffness + state.thermal**2 / (T * state.cv)) / PropsSI("molar_mass", fluid)
    return percent(T, ask("speed_of_sound", T, "Dmolar", rho, fluid), np.sqrt(squared))


def third_virial(fluid: str) -> Deviation:
    T, C = lit.semiclassical_third_virial(3)
    return percent(T[T >= 30], ask("Cvirial", T[T >= 30], "Dmolar", 1e-9, fluid), C[T >= 30])


def hot_gas(fluid: str) -> Deviation:
    """Z against helium-4 with the difference in B added to its volume, in units of the tolerance."""
    T, p = grid(np.geomspace(ref.HIGHEST_K, 1500, 23), np.linspace(0.05, 1, 20) ** 2 * 19.5e6)
    rho = lit.shifted_helium4_density(T, p)
    Z = p / (rho * lit.R * T)
    return Deviation(T, (ask("Z", T, "Dmolar", rho, fluid) - Z) / (1e-3 + 0.02 * (Z - 1)))


def gas_entropy(fluid: str) -> Deviation:
    T = np.geomspace(0.01, 1500, 40)
    return Deviation(T, (ask("Smolar", T, "Dmolar", 1e-120, fluid) - lit.sackur_tetrode_entropy(T, 1e-120)) / lit.R)


def chaudhry_volume(fluid: str) -> Deviation:
    T, p = grid(np.linspace(0.15, 1, 18), np.linspace(0, 10e5, 11))
    return percent(T, lit.chaudhry_density(T, p), _liquid("Dmolar", T, p, fluid))


def greywall_1986_cv(fluid: str) -> Deviation:
    bar, T = np.linspace(0, 33, 34), PropsSI("Tmin", fluid)
    gamma = np.polynomial.polynomial.polyval(bar, read_json("he3_greywall1986")["gamma_Cv_over_RT_per_K"])
    return percent(bar, _liquid("Cvmolar", T, 1e5 * bar, fluid), gamma * lit.R * T)


def entropy_at_melting_minimum(fluid: str) -> Deviation:
    """There the liquid's entropy equals the solid's, which is the R ln 2 of its spins."""
    T = np.array([0.31524])
    return percent(T, ask("Smolar", T, "P", 2.9311e6, fluid), lit.R * np.log(2 + 0 * T))


def dilute_transport(quantity: str) -> Deviation:
    T, value = transport.dilute_gas(quantity)
    return percent(T[T >= 0.3], ask(quantity, T[T >= 0.3], "Dmolar", 1e-6, "Helium3"), value[T >= 0.3])


def helium4_transport(quantity: str, lowest: float, highest: float) -> Deviation:
    """The mixture's helium-4 part against CoolProp."""
    T, rho = transport.helium4_states(quantity, np.geomspace(lowest, highest, 41), 23)
    return percent(T, ask(quantity, T, "Dmolar", rho, blend(1e-9)), lit.helium4(quantity, T, "Dmolar", rho))


def liquid_transport(quantity: str, states: transport.States) -> Deviation:
    T, bar, _, value = states
    return percent(T, _liquid(quantity, T, 1e5 * bar, "Helium3"), value)


def mixture_volumes(region: str = "followed") -> Deviation:
    """Against Karnatsevich: where he is "followed", in the "critical" region, or "between" his liquid and 36 mol/L."""
    T, p, rho = published_volumes(np.geomspace(1.5, 14, 70), np.geomspace(1e4, 1e7, 90))
    followed, critical = follows_karnatsevich(T, p, rho), in_critical_region(T, p)
    chosen = {"followed": followed, "critical": critical, "between": ~followed & ~critical}[region]
    chosen &= ask("Q", T, "P", p, "He3He4") == -1
    return percent(T[chosen], rho[chosen], ask("Dmolar", T[chosen], "P", p[chosen], "He3He4"))


def published_density(fluid: str, x: float) -> Deviation:
    """Compare a published equation, within its range, with the dense surface and the isotherms from 6.5 K."""
    T, rho, state = _reference_grid(x)
    gas = isotherms.states((T for T in isotherms.temperatures() if T >= ref.LOWEST_K), np.linspace(1e3, 30e3, 30))
    T, rho, p = np.hstack([(T, rho, state.p), (gas.T, gas.rho, gas.p)]) if x == 1 else (T, rho, state.p)
    own = (T <= min(PropsSI("Tmax", fluid), 14 if x < 1 else np.inf)) & (p >= 1e5) & (p <= 1e7)
    return percent(T[own], ask("Dmolar", T[own], "P", p[own], fluid), rho[own])


def blend(x: float) -> str:
    return f"Helium3[{x:g}]&Helium4[{1 - x:g}]"


def mixture_second_virial(x: float = X) -> Deviation:
    T = np.geomspace(2, 1500, 80)
    return _virial(blend(x), T, mixture_virial(x, T), 0.01, 2e-7)


def gibbons_pressure(backend: str) -> Deviation:
    """At the default equation's densities, from the bare formula: the published range is one of true pressure."""

    equation = gibbons_equation(read_definition(f"helium3_{backend.lower()}"))
    T, p = grid(np.linspace(4, 20, 25), np.geomspace(1e5, 1e7, 24))
    rho = ask("Dmolar", T, "P", p, "Helium3")
    return percent(T, np.array([pressure_of(equation, *state) for state in zip(T, rho, strict=True)]), p)


def liquid_transport_data() -> dict[str, tuple[str, transport.States, float]]:
    """Each source's quantity and states, and the most in percent that we may differ from it."""
    # Kerrisk and Keller's polynomial has no critical enhancement, so it cannot test saturation above 3.15 K.
    T, bar, rho, value = transport.kerrisk_keller(31)
    kept = (T < 3.15) | (bar > 0)
    return {
        "Viscosity, Carless, 5-9 mK": ("viscosity", transport.carless(np.linspace(0.005, 0.009, 6)), 5),
        "Viscosity, Bradley, to 0.3 K": ("viscosity", transport.bradley(np.geomspace(0.006, 0.3, 50)), 8),
        "Viscosity, Bradley, 0.3-1.6 K": ("viscosity", transport.bradley(np.geomspace(0.3, 1.6, 30)), 12),
        "Viscosity, Taylor and Dash": ("viscosity", transport.taylor_dash(), 12),
        "Viscosity, Dyugaev's as we scale it": (
            "viscosity",
            transport.corrected_dyugaev(np.geomspace(0.005, 3.3, 80)),
            5,
        ),
        "Conductivity, Greywall": ("conductivity", transport.greywall_conductivity(47), 5),
        "Conductivity, Kerrisk and Keller": ("conductivity", (T[kept], bar[kept], rho[kept], value[kept]), 5),
    }
