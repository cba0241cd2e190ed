"""What the reference equation is fitted to, and what it must obey where there are no data."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from fitting.huang.equation import huang_definition
from fitting.shared import literature as lit
from fitting.shared.literature import P_CRITICAL, RHO_CRITICAL, T_CRITICAL, R
from fitting.shared.plain_solver import density, melting_pressure, pressure_and_stiffness, residual_jet
from fitting.shared.regression import Rows, at_least, at_most, near, within
from fitting.shared.surface import Surface, grid
from he3_backend._models.definitions import pack_equation
from he3_backend._models.layout import Floats, Records

SurfaceAt = Callable[[ArrayLike, ArrayLike], Surface]

_HUANG = pack_equation(huang_definition())
_VANISHING_DENSITY = 1e-40
_THROTTLING_DOUBT = 5e-3


def critical_conditions(at: SurfaceAt) -> Floats:
    """Three forms that vanish when the critical point is the stated one."""
    critical = at(T_CRITICAL, RHO_CRITICAL)
    pressure = critical.pressure() / P_CRITICAL
    pressure[:, -1] -= 1
    return np.vstack([pressure, critical.stiffness() / (R * T_CRITICAL), critical.curvature() / (R * T_CRITICAL)])


def _scale_pressure(T: Floats) -> Floats:
    return np.where(T <= 3.2, lit.vapour_pressure("PTB2006", T), lit.vapour_pressure("Huang2006", T))


def _dome(T: Floats) -> tuple[Floats, Floats]:
    """Rough saturated densities; zero width above the critical temperature."""
    T = np.minimum(T, T_CRITICAL)
    liquid, vapour = lit.saturated_densities(T)
    return liquid, np.where(T > 1.621, vapour, 1.1 * _scale_pressure(np.maximum(T, 0.1)) / (R * T))


def _highest_density(T: Floats, margin: float = 1.0) -> Floats:
    limit = np.clip(melting_pressure(_HUANG, T), 3.44e6, 20e6)
    return density(_HUANG, T, margin * limit, np.minimum(45e3, limit / (R * T)))


def stable_states(T: Floats, count: int, lowest: float, margin: float = 1.0) -> tuple[Floats, Floats]:
    """`count` densities on each isotherm, from `lowest` to the pressure limit, less the two-phase ones."""
    T, fraction = grid(T, np.linspace(0, 1, count))
    rho = lowest + fraction * (_highest_density(T, margin) - lowest)
    liquid, vapour = _dome(T)
    stable = (rho >= liquid) | (rho <= vapour)
    return T[stable], rho[stable]


def _saturation(at: SurfaceAt, previous: Records | None) -> Iterator[Rows]:
    T = np.concatenate([np.linspace(0.65, 3.2, 52), np.linspace(3.22, 3.3, 5)])
    p, (liquid, vapour) = _scale_pressure(T), _dome(T)
    if previous is not None:
        # Equal Gibbs energy is stationary in both densities, so the last round's are close enough.
        on_scale = T <= 3.2
        liquid[on_scale] = density(previous, T[on_scale], p[on_scale], 1.1 * liquid[on_scale])
        vapour[on_scale] = density(previous, T[on_scale], p[on_scale], (p / (R * T))[on_scale])
    work = p * (1 / vapour - 1 / liquid)
    pressure_error = (at(T, liquid).gibbs(p) - at(T, vapour).gibbs(p)) / work[:, None]
    yield near("vapour pressure", pressure_error, 0, np.where(T <= 3.2, 6e-5, 5e-4))
    yield within("vapour pressure limit", pressure_error[T <= 3.2], 0, 1.8e-4, firmness=60)

    T = np.concatenate([np.linspace(0.05, 3.0, 60), np.linspace(3.04, 3.28, 7)])
    p, (liquid, vapour) = _scale_pressure(np.maximum(T, 0.1)), _dome(T)
    bulk_modulus = liquid * pressure_and_stiffness(_HUANG if previous is None else previous, T, liquid)[1]
    pressure, loosening = at(T, liquid).pressure(), 1 + 150 * np.maximum(T - 3, 0)
    yield near("saturated liquid", pressure, p, 6e-4 * loosening * np.abs(bulk_modulus))
    yield within("saturated liquid limit", pressure[T <= 3], p[T <= 3], 1.2e-3 * bulk_modulus[T <= 3], firmness=70)
    warm = T > 2
    yield at_least("saturated vapour cv", at(T[warm], vapour[warm]).cv(), 1.43 * R, 0.01 * R)
    yield near("saturated vapour", at(T[warm], vapour[warm]).pressure(), p[warm], 5e-3 * p[warm])


def _liquid(at: SurfaceAt) -> Iterator[Rows]:
    T, V = grid(np.geomspace(0.005, 2.5, 70), np.linspace(25.8, 36.85, 12))
    cv, measured = at(T, 1e6 / V).cv(), lit.greywall_cv(T, 1e6 / V)
    yield near("Greywall cv", cv, measured, 3e-3 * measured)
    yield within("Greywall cv limit", cv, measured, 0.011 * measured)

    p, rho, sound = lit.liquid_at_zero()
    cold, stiffness = at(0.005, rho), lit.MOLAR_MASS * sound**2
    yield near("volume at 0 K", cold.pressure(), p, 3e-4 * rho * stiffness)
    yield near("sound at 0 K", cold.stiffness(), stiffness, 4e-3 * stiffness)
    yield within("volume at 0 K limit", cold.pressure(), p, 1.6e-3 * rho * stiffness)
    yield within("sound at 0 K limit", cold.stiffness(), stiffness, 0.018 * stiffness)
    p_1986 = np.linspace(0, 34e5, 69)
    rho_1986 = lit.greywall_1986_density(p_1986)
    tolerance = 1.75e-3 * rho_1986 * np.interp(p_1986, p, stiffness)
    yield within("volume at 0 K limit, 1986", at(0.005, rho_1986).pressure(), p_1986, tolerance, firmness=120)


def _gas(at: SurfaceAt) -> Iterator[Rows]:
    T = np.geomspace(0.5, 1500, 120)
    dilute, tolerance = at(T, _VANISHING_DENSITY), 1e-3 * np.abs(lit.virial("33", T)) + 2e-8
    for order, looseness in enumerate((0.5, 3, 15)):
        yield near(f"B, order {order}", dilute.virial(order), lit.virial("33", T, order), looseness * tolerance)
    yield within("B limit", dilute.virial(), lit.virial("33", T), 0.75 * tolerance)
    T = np.geomspace(0.2, 0.48, 8)
    yield near("B below 0.5 K", at(T, _VANISHING_DENSITY).virial(), lit.virial("33", T), 2e-5 * (0.2 / T) ** 2)

    T = np.geomspace(3.5, 1500, 30)
    C = lit.helium4("Cvirial", T, "Dmolar", np.ones_like(T)) * (1 + 1 / T)
    yield near("helium-4 C", at(T, 1e-15 * RHO_CRITICAL).third_virial(), C, 0.06 * C)

    # Between B and the dense fluid there are no data: helium-4's third virial coefficient is a loose guide.
    T, rho = grid(np.geomspace(0.7, 8, 25), [30, 100, 300, 700, 1200, 2000, 3000])
    T, rho = T[rho < _dome(T)[1]], rho[rho < _dome(T)[1]]
    C = 1.1 * lit.helium4("Cvirial", np.maximum(T, 4.0), "Dmolar", np.ones_like(T))
    doubt, gas = C * rho**2 * (0.3 + (3 / T) ** 2), at(T, rho)
    Z = 1 + lit.virial("33", T) * rho + C * rho**2
    yield near("thin gas pressure", gas.pressure(), Z * rho * R * T, (doubt + 1e-4) * rho * R * T)
    cv = R * (1.5 - rho * (2 * lit.virial("33", T, 1) + lit.virial("33", T, 2)))
    yield near("thin gas cv", gas.cv(), cv, R * (2 * doubt + 2e-3))


def _dense_fluid(at: SurfaceAt) -> Iterator[Rows]:
    temperatures = np.concatenate([np.geomspace(1.2, 30, 40), [3.35, 3.45, 3.6, 3.8]])
    T, rho = stable_states(temperatures, 36, 15 / lit.MOLAR_MASS)
    p, stiffness = pressure_and_stiffness(_HUANG, T, rho)
    fluid = at(T, rho)
    # The share of p matters only near the critical point, where density is ill-conditioned.
    # Below 2.5 K Greywall's data take precedence.
    sigma = np.interp(T, [1.2, 2.5], [3e-3, 1.7e-3]) * np.maximum(rho * stiffness, 0.6 * p)
    yield near("HUANG density", fluid.pressure(), p, sigma)
    cv = 1.5 * R - residual_jet(_HUANG, T, rho).tt / T
    beyond_greywall = (T > 2.7) | (rho > 1e6 / 25.5)
    sigma = cv * np.where((T < 4.5) & (rho < 1.5 * RHO_CRITICAL), 0.02, 0.05)
    yield near("HUANG cv", fluid.cv()[beyond_greywall], cv[beyond_greywall], sigma[beyond_greywall])


def _shifted_helium4(at: SurfaceAt) -> Iterator[Rows]:
    T, p = grid(np.geomspace(40, 1500, 26), np.linspace(0.01, 1, 18) ** 1.5 * 22e6)
    rho = lit.shifted_helium4_density(T, p)
    Z, gas = p / (rho * R * T), at(T, rho)
    z_form, tolerance = gas.pressure() / (rho * R * T)[:, None], 1e-3 + 0.02 * (Z - 1)
    yield near("helium-4 Z", z_form, Z, 0.4 * tolerance)
    yield within("helium-4 Z limit", z_form, Z, 0.82 * tolerance, firmness=60)
    yield near("helium-4 Z, shifted at density", z_form, lit.helium4_z_shifted_at_density(T, rho), 0.7 * tolerance)

    T, rho = stable_states(np.geomspace(10, 1500, 40), 12, 100.0)
    shift = sum(weight * (lit.virial("33", T, k) - lit.virial("44", T, k)) for k, weight in ((1, 2), (2, 1)))
    cv = lit.helium4("Cvmolar", T, "Dmolar", rho) - R * rho * shift
    yield near("helium-4 cv", at(T, rho).cv(), cv, R * (1e-3 + 0.015 * rho / RHO_CRITICAL * np.maximum(1, 20 / T)))

    # Handing over from HUANG to helium-4 too abruptly would put a step in the inversion curve.
    T, p = grid(np.geomspace(14, 70, 20), np.linspace(0.2e6, 4e6, 14))
    rho = lit.shifted_helium4_density(T, p)
    shift = sum(weight * (lit.virial("33", T, k) - lit.virial("44", T, k)) for k, weight in ((0, 1), (1, -1)))
    by_pressure = lit.helium4("d(Hmolar)/d(P)|T", T, "P", p) + shift
    throttling = by_pressure * rho * lit.helium4("d(P)/d(Dmolar)|T", T, "Dmolar", rho)
    sigma = _THROTTLING_DOUBT * R * T * rho / RHO_CRITICAL * (1 + (30 / T) ** 6)
    yield near("helium-4 throttling", at(T, rho).throttling(), throttling, sigma)

    T, rho = grid(np.linspace(26, 44, 7), np.linspace(600, 12e3, 30))
    below, here, above = (at(T, rho + step).throttling() / (rho + step)[:, None] for step in (-400, 0, 400))
    yield at_least(
        "inversion curve bends one way", (above - 2 * here + below) * RHO_CRITICAL / (R * T)[:, None], 0, 2e-6
    )

    T, rho = grid(np.geomspace(8, 40, 10), [300, 700, 1200, 2000])
    p = lit.helium4_z_shifted_at_density(T, rho) * rho * R * T
    yield near("helium-4 thin gas", at(T, rho).pressure(), p, (1e-4 + 1e-3 * (rho / 2000) ** 2) * p)


def _stability(at: SurfaceAt) -> Iterator[Rows]:
    temperatures = np.concatenate([np.geomspace(0.005, 1500, 70), T_CRITICAL + np.geomspace(1e-3, 0.5, 8)])
    T, rho = stable_states(temperatures, 40, 10.0, margin=1.25)
    fluid = at(T, rho)
    yield at_least("cv > 0", fluid.cv(), R * np.minimum(1.5 * T, 0.25), 1e-2 * R * np.minimum(T, 1))
    least = 0.3 * R * np.maximum(T - T_CRITICAL, 0)
    yield at_least("stiffness > 0", fluid.stiffness(), least, 1e-3 * R)

    # One loop: across the dome, ∂p/∂rho falls, stays negative, then rises.
    temperatures = np.concatenate([np.geomspace(0.005, 0.5, 14), np.linspace(0.6, 3.3, 28)])
    T, across = grid(temperatures, np.linspace(0.02, 1, 50))
    liquid, vapour = _dome(T)
    inside = at(T, vapour + across * (liquid - vapour))
    falling_ends = np.interp(T, [0.5, 2.5], [0.13, 0.35])
    falling, rising = (across < falling_ends) & (T > 0.45), across > 0.61
    unstable = (across >= falling_ends) & ~rising
    yield at_most("loop, vapour side", inside.curvature()[falling], 0, 1e-2 * R)
    yield at_most("loop, middle", inside.stiffness()[unstable], -0.1 * R * (T_CRITICAL - T[unstable]), 1e-2 * R)
    yield at_least("loop, liquid side", inside.curvature()[rising], 0, 1e-2 * R)
    yield at_least("metastable cv > 0", inside.cv()[across > 0.8], R * np.minimum(T, 0.25)[across > 0.8], 0.05 * R)

    offset = np.concatenate([np.linspace(-0.6, -0.02, 30), np.linspace(0.02, 0.6, 30)])
    curvature = at(T_CRITICAL, RHO_CRITICAL * (1 + offset)).curvature() / (offset * (1 + offset))[:, None]
    yield at_least("critical isotherm", curvature, 0.15 * R * T_CRITICAL, 0.01 * R)


def _smoothness(at: SurfaceAt) -> Iterator[Rows]:
    """Second differences of cv and of ∂p/∂rho are small, outside the critical region."""
    T, rho = stable_states(np.geomspace(0.3, 1200, 75), 24, 300.0, margin=1.2)
    slack = 1 + 10 * np.exp(-(np.log(T / T_CRITICAL) ** 2) / 0.1 - (rho / RHO_CRITICAL - 1) ** 2 / 0.6)

    def second_difference(form: Callable[[Surface], Floats], T_factor: float, step: Floats | float) -> Floats:
        return form(at(T * T_factor, rho + step)) - 2 * form(at(T, rho)) + form(at(T / T_factor, rho - step))

    size, step = R * slack * np.clip(8 / T, 0.15, 1), np.minimum(0.05 * RHO_CRITICAL, 0.5 * rho)
    yield near("cv smooth in T", second_difference(Surface.cv, 1.1, 0), 0, 4e-3 * size)
    yield near("cv smooth in density", second_difference(Surface.cv, 1, step), 0, 4e-3 * size)
    stiffness = R * T + np.abs(pressure_and_stiffness(_HUANG, T, rho)[1])
    yield near("stiffness smooth in density", second_difference(Surface.stiffness, 1, step), 0, 0.01 * stiffness)

    # HUANG is over 1 % off the virial equation at 20 kg/m³; following it closely would put a dip in cv.
    T, rho = stable_states(np.geomspace(4.6, 50, 25), 20, 10 / lit.MOLAR_MASS)
    yield at_least("cv rises with T", at(1.05 * T, rho).cv() - at(T, rho).cv(), 0, 1.5e-4 * R)
    T, rho = grid(np.linspace(T_CRITICAL, 4.2, 10), RHO_CRITICAL * np.linspace(0.7, 1.3, 5))
    bend = at(T + 0.16, rho).cv() - 2 * at(T + 0.08, rho).cv() + at(T, rho).cv()
    yield at_least("cv has no bump above the critical point", bend, 0, 3e-4 * R)


def conditions(at: SurfaceAt, previous: Records | None) -> list[Rows]:
    """All rows of the fit. `previous` is the last round's equation, for what is not linear."""
    return [
        near("critical point", critical_conditions(at), 0, 1e-5),
        *_saturation(at, previous),
        *_liquid(at),
        *_gas(at),
        *_dense_fluid(at),
        *_shifted_helium4(at),
        *_stability(at),
        *_smoothness(at),
    ]
