"""What the default equation is fitted to, and what it must obey where there are no data."""

from collections.abc import Callable, Iterator

import numpy as np

from he3_backend._backends.packing.helmholtz import pack_equation
from he3_backend._kernel.records.model import Floats, Records
from tools.fitting.compressed.conditions import compressed_conditions, helium3_source_conditions
from tools.fitting.gas.conditions import gas_conditions
from tools.fitting.helium3.critical import critical_rows
from tools.fitting.huang.equation import huang_definition
from tools.fitting.path_integrals import reference as ref
from tools.fitting.path_integrals.conditions import helium3_reference_conditions
from tools.fitting.shared import literature as lit
from tools.fitting.shared.equations import melting_pressure, residual_jet
from tools.fitting.shared.literature import P_CRITICAL, RHO_CRITICAL, T_CRITICAL, R
from tools.fitting.shared.plain_solver import density, pressure_and_stiffness
from tools.fitting.shared.regression import Rows, at_least, at_most, near, within
from tools.fitting.shared.surface import Surface, SurfaceAt, grid, ripple

_HUANG = pack_equation(huang_definition())
_VANISHING_DENSITY = 1e-40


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
    limit = np.clip(melting_pressure(_HUANG, T), 3.44e6, ref.HIGHEST_PRESSURE)
    return density(_HUANG, T, margin * limit, np.minimum(45e3, limit / (R * T)))


def stable_states(T: Floats, count: int, lowest: float, margin: float = 1.0) -> tuple[Floats, Floats]:
    """`count` densities on each isotherm, from `lowest` to freezing or 20 MPa, less the two-phase ones."""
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

    T = np.concatenate([np.linspace(0.05, 3.0, 60), np.linspace(3.04, 3.16, 4)])
    p, (liquid, vapour) = _scale_pressure(np.maximum(T, 0.1)), _dome(T)
    bulk_modulus = liquid * pressure_and_stiffness(_HUANG if previous is None else previous, T, liquid)[1]
    pressure, loosening = at(T, liquid).pressure(), 1 + 150 * np.maximum(T - 3, 0)
    yield near("saturated liquid", pressure, p, 6e-4 * loosening * np.abs(bulk_modulus))
    yield within("saturated liquid limit", pressure[T <= 3], p[T <= 3], 1.2e-3 * bulk_modulus[T <= 3], firmness=70)
    warm = T > 2
    yield at_least("saturated vapour cv", at(T[warm], vapour[warm]).cv(), 1.41 * R, 0.01 * R)
    yield near("saturated vapour", at(T[warm], vapour[warm]).pressure(), p[warm], 5e-3 * p[warm])


def _saturated_sound(at: SurfaceAt, previous: Records) -> Rows:
    """Limit the distance from Laquer's measurements, to first order about the last round's equation."""
    T, measured = lit.saturated_sound(20)
    rho = _dome(T)[0]
    r, liquid = residual_jet(previous, T, rho), at(T, rho)
    gruneisen = ((R * T + r.dt) / (1.5 * R * T - r.tt))[:, None]
    squared = liquid.stiffness() + 2 * gruneisen * liquid.thermal() - gruneisen**2 * T[:, None] * liquid.cv()
    wanted = lit.MOLAR_MASS * measured**2
    return within("saturated sound limit", squared, wanted, 2 * 0.021 * wanted, firmness=60)


def _liquid(at: SurfaceAt) -> Iterator[Rows]:
    T, V = grid(np.geomspace(0.005, 2.5, 70), np.linspace(25.8, 36.85, 12))
    cv, measured = at(T, 1e6 / V).cv(), lit.greywall_cv(T, 1e6 / V)
    yield near("Greywall cv", cv, measured, 3e-3 * measured)
    yield within("Greywall cv limit", cv, measured, 0.0125 * measured, firmness=150)
    coldest = T < 0.007  # which sets the effective mass, and so the heat capacity of the superfluid
    yield within("Greywall cv limit, coldest", cv[coldest], measured[coldest], 3e-3 * measured[coldest])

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

    T, C = lit.semiclassical_third_virial(3)
    yield near("semiclassical C", at(T[T > 30], 1e-15 * RHO_CRITICAL).third_virial(), C[T > 30], 0.01 * C[T > 30])
    T = np.geomspace(100, 1500, 14)
    C = lit.helium4("Cvirial", T, "Dmolar", np.ones_like(T)) * (1 + 1.5 / T)
    yield near("helium-4 C", at(T, 1e-15 * RHO_CRITICAL).third_virial(), C, 0.05 * C)

    # Below the simulated isotherms only B is known. As a loose guide, we guess that C goes on rising and levels off.
    T, rho = grid(np.geomspace(0.7, 3.4, 17), [30, 100, 300, 700, 1200, 2000, 3000])
    T, rho = T[rho < _dome(T)[1]], rho[rho < _dome(T)[1]]
    C = np.interp(T, [2.0, 3.5], [1.7e-9, 1.47e-9])
    doubt, gas = C * rho**2 * (0.05 + 0.1 * (3 / T) ** 2), at(T, rho)
    Z = 1 + lit.virial("33", T) * rho + C * rho**2
    yield near("thin gas pressure", gas.pressure(), Z * rho * R * T, (doubt + 2e-5) * rho * R * T)
    cv = R * (1.5 - rho * (2 * lit.virial("33", T, 1) + lit.virial("33", T, 2)))
    yield near("thin gas cv", gas.cv(), cv, R * (4 * doubt + 1e-3))


def _cold_dense_fluid(at: SurfaceAt) -> Iterator[Rows]:
    """HUANG, in the liquid and near the critical point, up to where the simulated isotherms take over."""
    T, rho = stable_states(np.append(np.geomspace(1.2, 6.2, 22), [3.35, 3.45]), 36, 15 / lit.MOLAR_MASS)
    T, rho = (values[(T < 3.55) | (rho > 33e3)] for values in (T, rho))
    fluid, (p, stiffness) = at(T, rho), pressure_and_stiffness(_HUANG, T, rho)
    critical = np.exp(-(((T - 3.45) / 0.35) ** 2) - ((rho / RHO_CRITICAL - 1) / 0.5) ** 2)  # where scaling rules
    # The share of p matters only near the critical point, where density is ill-conditioned.
    # Below 2.5 K Greywall's data take precedence, and in the thinner gas the virial equation does.
    doubt = np.interp(T, [1.2, 2.5], [3e-3, 1.7e-3]) + 0.01 * (rho < 0.6 * RHO_CRITICAL)
    doubt += 0.03 * critical
    yield near("HUANG density", fluid.pressure(), p, doubt * np.maximum(rho * stiffness, 0.6 * p))
    cv = 1.5 * R - residual_jet(_HUANG, T, rho).tt / T
    beyond_greywall = (T > 2.7) | (rho > 1e6 / 25.5)
    sigma = cv * np.where(rho < 1.5 * RHO_CRITICAL, 0.03, 0.05) * (1 + 10 * critical)
    yield near("HUANG cv", fluid.cv()[beyond_greywall], cv[beyond_greywall], sigma[beyond_greywall])


def _hot_gas(at: SurfaceAt) -> Iterator[Rows]:
    """Beyond the dense surface the isotopes differ by little more than their second virial coefficients."""
    T, p = grid(np.geomspace(ref.HIGHEST_K, 1500, 18), np.linspace(0.01, 1, 18) ** 1.5 * 22e6)
    rho = lit.shifted_helium4_density(T, p)
    Z, gas = p / (rho * R * T), at(T, rho)
    yield near("helium-4 Z", gas.pressure() / (rho * R * T)[:, None], Z, 2e-4 + 4e-3 * (Z - 1))
    shift = sum(weight * (lit.virial("33", T, k) - lit.virial("44", T, k)) for k, weight in ((1, 2), (2, 1)))
    cv = lit.helium4("Cvmolar", T, "Dmolar", rho) - R * rho * shift
    yield near("helium-4 cv", gas.cv(), cv, R * (1e-3 + 0.015 * rho / RHO_CRITICAL))


def _stability(at: SurfaceAt) -> Iterator[Rows]:
    temperatures = np.concatenate([np.geomspace(0.005, 1500, 70), T_CRITICAL + np.geomspace(1e-3, 0.5, 8)])
    T, rho = stable_states(temperatures, 40, 10.0, margin=1.25)
    fluid = at(T, rho)
    yield at_least("cv > 0", fluid.cv(), R * np.minimum(1.5 * T, 0.25), 1e-2 * R * np.minimum(T, 1))
    least = 0.15 * R * np.maximum(T - T_CRITICAL, 0)
    yield at_least("stiffness > 0", fluid.stiffness(), least, 1e-3 * R)

    # One loop: across the dome, ∂p/∂rho falls, stays negative, then rises.
    temperatures = np.concatenate([np.geomspace(0.005, 0.5, 14), np.linspace(0.6, 2.8, 23), np.linspace(2.85, 3.3, 16)])
    T, across = grid(temperatures, np.linspace(0.02, 1, 50))
    liquid, vapour = _dome(T)
    inside = at(T, vapour + across * (liquid - vapour))
    # Near the critical point the peak in cv leaves the middle of the loop no simple shape, so that part is wider.
    falling_ends, rising_starts = (
        np.interp(T, [0.5, 2.3, 2.7], [0.13, 0.33, 0.26]),
        np.interp(T, [2.3, 2.7], [0.61, 0.72]),
    )
    falling, rising = (across < falling_ends) & (T > 0.45), across > rising_starts
    unstable = (across >= falling_ends) & ~rising
    yield at_most("loop, vapour side", inside.curvature()[falling], 0, 1e-2 * R)
    yield at_most("loop, middle", inside.stiffness()[unstable], -0.1 * R * (T_CRITICAL - T[unstable]), 3e-3 * R)
    yield at_least("loop, liquid side", inside.curvature()[rising], 0, 1e-2 * R)
    yield at_least("metastable cv > 0", inside.cv()[across > 0.8], R * np.minimum(T, 0.25)[across > 0.8], 0.05 * R)

    offset = np.concatenate([np.linspace(-0.6, -0.02, 30), np.linspace(0.02, 0.6, 30)])
    curvature = at(T_CRITICAL, RHO_CRITICAL * (1 + offset)).curvature() / (offset * (1 + offset))[:, None]
    yield at_least("critical isotherm", curvature, 0.06 * R * T_CRITICAL, 0.01 * R)


def _smoothness(at: SurfaceAt) -> Iterator[Rows]:
    """Second differences of cv and of ∂p/∂rho are small, outside the critical region."""
    T, rho = stable_states(np.geomspace(0.3, 1200, 75), 24, 300.0, margin=1.2)
    slack = 1 + 40 * np.exp(-(np.log(T / T_CRITICAL) ** 2) / 0.1 - (rho / RHO_CRITICAL - 1) ** 2 / 0.6)

    def second_difference(form: Callable[[Surface], Floats], T_factor: float, step: Floats | float) -> Floats:
        return form(at(T * T_factor, rho + step)) - 2 * form(at(T, rho)) + form(at(T / T_factor, rho - step))

    size, step = R * slack * np.clip(8 / T, 0.15, 1), np.minimum(0.05 * RHO_CRITICAL, 0.5 * rho)
    yield near("cv smooth in T", second_difference(Surface.cv, 1.1, 0), 0, 4e-3 * size)
    yield near("cv smooth in density", second_difference(Surface.cv, 1, step), 0, 4e-3 * size)
    stiffness = R * T + np.abs(pressure_and_stiffness(_HUANG, T, rho)[1])
    yield near("stiffness smooth in density", second_difference(Surface.stiffness, 1, step), 0, 0.01 * stiffness)

    # Where one source hands over to the next, a slight disagreement would show as a ripple.
    T, rho = grid(np.geomspace(4.2, 16, 16), np.linspace(1.5e3, 36e3, 17))
    T, rho = (values[T > 4.1 + 1.2 * np.exp(-(((rho / RHO_CRITICAL - 0.9) / 0.5) ** 2))] for values in (T, rho))
    yield near("cv has no ripple", ripple(at, T, rho), 0, R * np.interp(T, [4.5, 6.5], [9e-4, 3e-4]))
    yield at_least("cv rises with T", at(T * 1.1**1.5, rho).cv() - at(T * 1.1**0.5, rho).cv(), 0, 2e-4 * R)
    T, rho = grid(np.geomspace(0.5, 14, 18), np.linspace(30e3, 40e3, 11))
    steps = [at(T, rho + 2e3 * step).stiffness() for step in range(-2, 3)]
    yield near("sound has no wave", np.diff(steps, 4, axis=0)[0], 0, 1.5e-3 * pressure_and_stiffness(_HUANG, T, rho)[1])
    # The narrow terms of the critical region must leave no trace in the compressed liquid or in the thin gas.
    for densities, coldest in ((np.linspace(27e3, 42e3, 9), 2.4), (np.linspace(0.5e3, 3e3, 6), 2.7)):
        T, rho = grid(np.linspace(coldest, 4.6, 27), densities)
        for name, form in (("cv", Surface.cv), ("the thermal pressure", lambda at: at.thermal() / at.T[:, None])):
            steps = [form(at(T + step, rho)) for step in (-0.3, -0.1, 0.1, 0.3)]
            yield near(f"{name} has no kink", np.diff(steps, 3, axis=0)[0], 0, 1.5e-3 * R)
    # Away from the critical density, cv rises ever more slowly towards the ideal gas's.
    for densities, doubt in ((np.linspace(25e3, 37e3, 7), 3e-5), (np.linspace(0.5e3, 3.5e3, 7), 3e-6)):
        T, rho = grid(np.geomspace(2.3, 12, 45), densities)
        bend = at(1.03 * T, rho).cv() - 2 * at(T, rho).cv() + at(0.97 * T, rho).cv()
        yield at_most("cv levels off steadily", bend, 0, doubt * R)
    T, rho = grid(np.geomspace(12, 50, 14), np.linspace(2e3, 22e3, 21))
    steps = [at(T, rho + step).throttling() / (rho + step)[:, None] for step in (-1500, -500, 500, 1500)]
    yield near("inversion curve has no ripple", np.diff(steps, 3, axis=0)[0], 0, 5e-5 * R * T / RHO_CRITICAL)


def conditions(at: SurfaceAt, previous: Records | None) -> list[Rows]:
    """All rows of the fit. `previous` is the last round's equation, for what is not linear."""
    return [
        near("critical point", critical_conditions(at), 0, 1e-5),
        *_saturation(at, previous),
        _saturated_sound(at, _HUANG if previous is None else previous),
        *critical_rows(at),
        *_liquid(at),
        *_gas(at),
        *_cold_dense_fluid(at),
        *gas_conditions(at),
        *helium3_reference_conditions(at),
        *_hot_gas(at),
        *compressed_conditions(at, 1.0, density_doubt=2e-3, cv_doubt=0.01),
        *helium3_source_conditions(at),
        *_stability(at),
        *_smoothness(at),
    ]
