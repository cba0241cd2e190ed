"""Fits the Gibbs energy of cold liquid helium-4."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from scipy.interpolate import BSpline
from scipy.optimize import least_squares
from scipy.special import factorial

from he3_backend._backends.packing.helium4 import pack_helium4
from he3_backend._backends.packing.helmholtz import pack_equation
from he3_backend._definitions import Definition, read_definition
from he3_backend._kernel.forms import HANDOVER_END_K, HANDOVER_WIDTH_K, HIGHEST_PRESSURE
from he3_backend._kernel.maths.gibbs_jet import Gibbs
from he3_backend._kernel.records.helium4 import PRESSURE_ORDER, SPLINE_ORDER
from he3_backend._kernel.records.model import Floats
from tools.fitting.landau import literature as he4
from tools.fitting.landau.literature import LAMBDA_K, MOLAR_MASS
from tools.fitting.shared.equations import cold_helium4_at, lambda_temperature, melting_pressure, stretched_pressure
from tools.fitting.shared.files import read_table
from tools.fitting.shared.liquid import cv, handed_over, helmholtz_gibbs
from tools.fitting.shared.literature import HELIUM4_R
from tools.fitting.shared.surface import grid

_THETA_EDGES = np.array([6, 2.2, 1.55, 1.3, 1.15, 1.06, 1, 0.93, 0.8, 0.64, 0.52, 0.43, 0.36, 0.3, 0.25, 0.19, 0.12, 0])
_EDGES = [-1.0, *np.round((1 - _THETA_EDGES) / (1 + _THETA_EDGES), 4).tolist()]
# The repeated knot leaves only g and its slopes continuous on the lambda line.
_KNOTS = np.sort([*_EDGES, *[-1, 1] * (SPLINE_ORDER - 1), *[0] * (SPLINE_ORDER - 3)])
_COUNT = len(_KNOTS) - SPLINE_ORDER
_BASIS = BSpline(_KNOTS, np.eye(_COUNT), SPLINE_ORDER - 1)
_TO_PIECES = np.stack([_BASIS(_EDGES[:-1], k) / factorial(k) for k in range(SPLINE_ORDER)], axis=-1)
_LATENT_HEAT_AT_ZERO = 59.83
_LAMBDA_AT_TOP_K = 0.6


class _Condition(NamedTuple):
    name: str
    T: Floats
    p: Floats
    misfit: Callable[[Gibbs], Floats]  # in units of its uncertainty; the liquid's g has the latent heat's error added


def _lambda_line() -> list[float]:
    """Kierstead's, continued smoothly beyond the melting curve, where it only scales the temperature."""
    T = LAMBDA_K - (LAMBDA_K - 1.7673) * np.linspace(0, 1, 80) ** 2
    q = stretched_pressure(he4.lambda_pressure(T))
    # A low degree: the line's every wrinkle would show in the compressibility far from it.
    weights = np.concatenate([[30], np.ones(len(T) - 1), [0.1]])
    series = chebyshev.chebfit(np.append(q, 1), np.append(T, _LAMBDA_AT_TOP_K), 6, w=weights)
    series[0] += LAMBDA_K - chebyshev.chebval(stretched_pressure(he4.LAMBDA_PA), series)
    return list(series.tolist())


def _liquid(fixed: Definition, parameters: Floats) -> Definition:
    spline, peak, volume, (latent_error,) = np.split(parameters, np.cumsum([_COUNT * PRESSURE_ORDER, 3, 8]))
    return {
        **fixed,
        "energy_zero_J_mol": fixed["energy_zero_J_mol"] + latent_error,
        "rough_vapour_pressure": [
            math.log(HELIUM4_R) - 1 + he4.sackur_tetrode_constant() / HELIUM4_R,
            (latent_error - _LATENT_HEAT_AT_ZERO) / HELIUM4_R,
        ],
        "ground_volume_m3_mol": 1e-5 * volume,
        "peak": peak,
        "spline_edges": _EDGES,
        "spline": np.einsum("ibk,bj->ijk", _TO_PIECES, spline.reshape(_COUNT, PRESSURE_ORDER)),
    }


def _relative(
    name: str, T: Floats, p: Floats, of: Callable[[Gibbs], Floats], value: Floats, sigma: Floats | float
) -> _Condition:
    return _Condition(name, T, p, lambda g: (of(g) / value - 1) / sigma)


def _beyond(error: Floats, limit: Floats | float) -> Floats:
    return 200 * np.maximum(np.abs(error) / limit - 1, 0)


def _per_squared_sound(g: Gibbs) -> Floats:
    return MOLAR_MASS * (g.Tp**2 / g.TT - g.pp) / g.p**2


def _saturation_conditions(fixed: Definition) -> Iterator[_Condition]:
    near = np.geomspace(3e-4, 0.06, 16)
    T = np.concatenate([np.linspace(0.2, 2.1, 60), LAMBDA_K - near, LAMBDA_K + near, np.linspace(2.26, 2.6, 10)])
    p, slope = he4.vapour_pressure(T), (he4.vapour_pressure(T + 1e-4) - he4.vapour_pressure(T - 1e-4)) / 2e-4
    yield _relative("saturated C", T, p, lambda g: -T * (g.TT + g.Tp * slope), he4.saturated_heat_capacity(T), 0.005)
    yield _relative("saturated s", T, p, lambda g: -g.T, he4.saturated_entropy(T), np.where(T < 2.2, 0.003, 0.006))
    T_cold = np.linspace(0.15, 1.2, 43)
    entropy = he4.saturated_entropy(T_cold)
    yield _Condition("saturated s limit", T_cold, 0 * T_cold, lambda g: _beyond(-g.T / entropy - 1, 0.017))
    sound = he4.donnelly("first_sound_m_s", T)
    yield _relative(
        "saturated sound",
        T,
        p,
        _per_squared_sound,
        sound**-2,
        np.interp(T, [2.15, 2.17, 2.2, 2.3], [8e-4, 4e-3, 8e-3, 0.05]),
    )

    T_cited, rho = he4.cited("donnelly1998", "density_kg_m3")
    T_cited = np.maximum(T_cited, 0.05)
    yield _relative(
        "saturated density",
        T_cited,
        he4.vapour_pressure(T_cited),
        lambda g: g.p,
        MOLAR_MASS / rho,
        np.where(T_cited < 2.25, 3e-5, 2e-4),
    )

    T_boiling, equation = np.linspace(0.65, 2.5, 50), pack_equation(read_definition("helium4"))
    p_boiling, RT = he4.vapour_pressure(T_boiling), equation[0].R * T_boiling
    vapour = helmholtz_gibbs(equation, T_boiling, p_boiling, p_boiling / RT).value
    vapour += T_boiling * fixed["entropy_zero_J_molK"] - fixed["energy_zero_J_mol"]
    sigma = np.interp(T_boiling, [0.65, 1.25, 2.18, 2.3], [8e-4, 1.5e-4, 1.5e-4, 6e-4])
    yield _Condition("vapour pressure", T_boiling, p_boiling, lambda g: (g.value - vapour) / RT / sigma)


def _latent_heat_limit(fixed: Definition) -> _Condition:
    """Donnelly's values lie 0.4 % below what ITS-90 and the gas imply, so they serve only as a limit."""
    T, latent = he4.cited("donnelly1998", "latent_heat_J_mol")[:, 2:]
    p, equation = he4.vapour_pressure(T), pack_equation(read_definition("helium4"))
    vapour = helmholtz_gibbs(equation, T, p, p / (equation[0].R * T))
    h = vapour.value - T * vapour.T - fixed["energy_zero_J_mol"]
    return _Condition("latent heat", T, p, lambda g: np.maximum((h - g.value + T * g.T) / latent - 1.0046, 0) / 3e-5)


def _expansivity(name: str, T: Floats, p: Floats, value: Floats, share: Floats | float) -> _Condition:
    """Near the value, and firmly within 17 % or 8.5e-5/K of it."""
    sigma = share * np.hypot(value, 5e-4 * T**3 / (1 + p / 1e6) ** 2)  # it passes through zero
    band = 0.85 * np.maximum(0.2 * np.abs(value), 1e-4)

    def misfit(g: Gibbs) -> Floats:
        error = g.Tp / g.p - value
        return np.append(error / sigma, 0.15 * _beyond(error, band))

    return _Condition(name, T, p, misfit)


def _pressure_conditions(fixed: Definition) -> Iterator[_Condition]:
    rho = np.linspace(145.13, 174, 20) / MOLAR_MASS
    p, stiffness = he4.ground_state(rho)
    yield _relative("Abraham's density", 0 * p + 0.05, p, lambda g: g.p, 1 / rho, 1e-4)
    yield _relative("Abraham's stiffness", 0 * p + 0.05, p, lambda g: -g.pp / g.p**2, 1 / stiffness, 2e-3)

    # Phonons alone: their entropy goes as v/c³.
    beyond = he4.ground_state(rho * 1.0001)
    gruneisen = 1 / 3 + 0.5 * np.log(beyond[1] / stiffness) / np.log(1.0001)
    cold, p, gruneisen = np.repeat([0.02, 0.08], len(p)), np.tile(p, 2), np.tile(gruneisen, 2)
    yield _relative(
        "Grüneisen parameter", cold, p, lambda g: g.p * g.Tp / (g.pp * g.TT * cold), gruneisen, 0.015 + cold / 5
    )

    T, p = grid(np.linspace(0.3, 1, 15), np.append(np.linspace(0, 2e5, 5), np.linspace(3e5, 1.5e6, 7)))
    yield _expansivity("Tanaka's expansivity", T, p, he4.tanaka_expansivity(T, p), 0.035 + p / 3e6)
    T_cited, atm, expansivity = he4.cited("brooks1977", "expansivity_per_K")
    yield _expansivity("Brooks's expansivity", T_cited, atm * he4.ATM, expansivity, 0.04)

    # Above 1 K the spectrum itself softens, which these sums leave out.
    table = read_table("he4_spectrum_thermal_derived")
    table = table[table["T_K"] <= 1]
    T, sigma = table["T_K"], np.interp(table["T_K"], [0.8, 1], [0.007, 0.025])
    yield _relative("spectrum's cv", T, 1e5 * table["p_bar"], lambda g: cv(g, T), table["cv_J_molK"], sigma)
    yield _Condition(
        "spectrum's cv limit",
        T,
        1e5 * table["p_bar"],
        lambda g: (T < 0.91) * _beyond(cv(g, T) / table["cv_J_molK"] - 1, 0.045),
    )
    yield _relative("spectrum's s", T, 1e5 * table["p_bar"], lambda g: -g.T, table["s_J_molK"], sigma)

    T_cited, atm, rho = he4.cited("brooks1977", "density_kg_m3")
    yield _relative(
        "Brooks's density", T_cited * LAMBDA_K / 2.172, atm * he4.ATM, lambda g: g.p, MOLAR_MASS / rho, 1e-3
    )


def _like(
    name: str, T: Floats, p: Floats, other: he4.Liquid, looseness: Floats, slack: Floats | float
) -> Iterator[_Condition]:
    yield _relative(f"{name} v", T, p, lambda g: g.p, other.v, 6e-4 * looseness)
    yield _relative(f"{name} s", T, p, lambda g: -g.T, other.s, 0.009 * looseness * slack)
    yield _relative(f"{name} cp", T, p, lambda g: -T * g.TT, other.cp, 0.03 * looseness)
    yield _relative(f"{name} compressibility", T, p, lambda g: -g.pp / g.p, other.compressibility, 0.02 * looseness)
    sigma = looseness * (0.002 + 0.1 * np.abs(other.expansivity))
    yield _Condition(f"{name} expansivity", T, p, lambda g: (g.Tp / g.p - other.expansivity) / sigma)


def _coolprop(fixed: Definition, T: Floats, p: Floats) -> Gibbs:
    """On the liquid's own zeros."""
    g, entropy = helmholtz_gibbs(pack_equation(read_definition("helium4")), T, p, 45e3), fixed["entropy_zero_J_molK"]
    return g._replace(value=g.value + T * entropy - fixed["energy_zero_J_mol"], T=g.T + entropy)


def _equation_conditions(fixed: Definition) -> Iterator[_Condition]:
    equation, near = pack_equation(read_definition("helium4")), np.geomspace(2e-3, 0.1, 7)
    theta, p = grid(
        np.concatenate([np.arange(0.6, 0.89, 0.03), 1 - near, 1 + near, [1.14, 1.2]]), np.linspace(1e5, 2.9e6, 15)
    )
    T = theta * lambda_temperature(fixed, p)
    kept = (T > 1.35) & (T < 2.35) & (p < melting_pressure(equation, T))
    T, p, theta = T[kept], p[kept], theta[kept]
    yield from _like("Arp's", T, p, he4.arp(T, p), np.where(T < 1.48, 2, 1), 1.0)

    # No data reach the normal liquid beyond 3 MPa. An estimate: its peak keeps the shape that it has there.
    theta, p_high = grid(np.append(1 + near, np.arange(1.13, 1.3, 0.03)), np.linspace(3.1e6, 4.5e6, 5))
    T_high, last = (
        theta * lambda_temperature(fixed, p_high),
        he4.arp(theta * lambda_temperature(fixed, 2.9e6), 2.9e6 + 0 * theta),
    )
    yield _relative(
        "the peak beyond the line", T_high, p_high, lambda g: -T_high * g.TT, last.cp, 0.05 * (p_high / 3e6) ** 3
    )

    T, p = grid(np.arange(2.0, 3.21, 0.025), np.append(2e4, np.geomspace(1e5, HIGHEST_PRESSURE, 20)))
    kept = (T > 2.39) | ((p > 3e6) & (T > 1.35 * lambda_temperature(fixed, p)))
    T, p = (values[kept & (p < 1.15 * melting_pressure(equation, T))] for values in (T, p))
    warm = _coolprop(fixed, T, p)
    liquid = he4.Liquid(warm.p, -warm.T, -T * warm.TT, warm.Tp / warm.p, -warm.pp / warm.p)
    # Its volume is 0.17 % above the measured one, so its g is too high: entropy has to make that up on the way.
    looseness = np.interp(T, [2.2, 2.5, 2.8], [4, 1.5, 0.7])
    yield from _like("CoolProp's", T, p, liquid, looseness, np.interp(T, [2.5, 2.9], [6, 1]))
    sigma = np.interp(T, [2.6, 3], [0.2, 0.003])
    yield _Condition("CoolProp's g", T, p, lambda g: (g.value - warm.value) / sigma)

    band_T, pressures = np.arange(1.9, 3.06, 0.025), np.append(2e4, np.geomspace(2e5, 4e6, 13))
    T_band, p_band = (values.ravel() for values in np.meshgrid(band_T, pressures))
    warm_band, shape = _coolprop(fixed, np.maximum(T_band, 2.3), p_band), (len(pressures), -1)
    normal = np.reshape(
        (T_band > 1.08 * lambda_temperature(fixed, p_band)) & (p_band < melting_pressure(equation, T_band)), shape
    )

    def ripple(g: Gibbs) -> Floats:
        """Past the peak's tail cp has one minimum, so it may bend only upwards."""
        TT = handed_over(g, warm_band, T_band, HANDOVER_END_K - HANDOVER_WIDTH_K, HANDOVER_WIDTH_K).TT
        in_band = np.diff(np.reshape(TT / warm_band.TT, shape), 2)[:, band_T[:-2] > 2.3]
        bends = np.diff(np.reshape(-T_band * TT, shape), 2)[normal[:, :-2] & (band_T[:-2] < 2.6)]
        return np.append(in_band / 1e-3, np.minimum(bends, 0) / 1e-3)

    yield _Condition("cp has no ripple", T_band, p_band, ripple)


def _smoothness(size: int) -> Floats:
    """Rows that are linear in the parameters. They alone decide the spline in the solid and above 3.2 K."""
    t = np.concatenate([np.linspace(a, b, 5)[1:-1] for a, b in zip(_EDGES, _EDGES[1:], strict=False)])
    orders = np.arange(PRESSURE_ORDER)
    blocks = [
        np.kron(_BASIS(t, 4) * np.where((t > 0.4) & (t < 0.8), 2e-5, 4e-4)[:, None], np.diag(1.0 + orders)),
        np.kron(_BASIS(t, 2) * np.where(t < -0.45, 1, 1e-3)[:, None], np.diag(1.0 + orders)),
        np.kron(_BASIS(t), np.diag(0.1 * np.maximum(orders - 1.0, 0) ** 2)),
        np.kron(_BASIS([1.0], 1), np.diag(orders > 0)),
    ]
    rows = np.pad(np.vstack(blocks), ((0, 0), (0, size - _COUNT * PRESSURE_ORDER)))
    others = np.diag([0] * (_COUNT * PRESSURE_ORDER) + [0, 0.5, 3] + [0] * 8 + [100])
    return np.vstack([rows, others])


def fit_liquid() -> Definition:
    helium4 = pack_equation(read_definition("helium4"))[0]
    fixed = {
        "energy_zero_J_mol": float(helium4.ideal_energy - _LATENT_HEAT_AT_ZERO),
        "entropy_zero_J_molK": float(helium4.ideal_entropy - he4.sackur_tetrode_constant()),
        "lambda_T_K": _lambda_line(),
    }
    conditions = [
        *_saturation_conditions(fixed),
        _latent_heat_limit(fixed),
        *_pressure_conditions(fixed),
        *_equation_conditions(fixed),
    ]
    T, p = (np.concatenate([getattr(condition, name) for condition in conditions]) for name in "Tp")
    ends = np.cumsum([len(condition.T) for condition in conditions])[:-1]

    # The start has the saturated liquid's free energy at every pressure.
    theta = np.geomspace(0.02, 2.0, 400)
    start_T, t = theta * LAMBDA_K, (1 - theta) / (1 + theta)
    free_energy = np.cumsum(he4.saturated_entropy(np.maximum(start_T, 0.1)) * np.gradient(start_T))
    exponent = np.log(free_energy * (1 + theta) ** 3 / (LAMBDA_K * theta**4))
    start = np.zeros(_COUNT * PRESSURE_ORDER + 12)
    smoothness, own = _smoothness(len(start)), slice(0, _COUNT * PRESSURE_ORDER, PRESSURE_ORDER)
    system = np.vstack([100 * _BASIS(t[theta > 0.1]), smoothness[:, own]])
    start[own] = np.linalg.lstsq(system, np.append(100 * exponent[theta > 0.1], np.zeros(len(smoothness))))[0]
    ground_p = np.linspace(1e4, HIGHEST_PRESSURE, 60)
    mean_volume = 2.758 * ((1 + ground_p / 0.95e6) ** 0.876 - 1) * 0.95e6 / (0.876 * ground_p)
    start[-12], start[-9:-1] = -5, chebyshev.chebfit(stretched_pressure(ground_p), mean_volume, 7)

    def misfits(parameters: Floats) -> list[Floats]:
        g = np.array(cold_helium4_at(pack_helium4(_liquid(fixed, parameters)), T, p))
        g[0] += parameters[-1]
        return [c.misfit(Gibbs(*part)) for c, part in zip(conditions, np.split(g, ends, axis=1), strict=True)]

    def residuals(parameters: Floats) -> Floats:
        return np.concatenate([*misfits(parameters), smoothness @ parameters])

    best = least_squares(residuals, start, method="lm", ftol=1e-5, max_nfev=8000).x
    return _liquid(fixed, best)
