"""What the cold mixture is fitted to: measurements, the Helmholtz mixture, and smoothness where there is neither."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyvander

from he3_backend._backends.packing.helium4 import pack_helium4
from he3_backend._backends.packing.helmholtz import pack_equation
from he3_backend._definitions import Definition, read_definition
from he3_backend._kernel.forms import GAP_TOP_PA, HANDOVER_WIDTH_K
from he3_backend._kernel.maths.gibbs_jet import Gibbs
from he3_backend._kernel.models.mixture.liquid import handover_end
from he3_backend._kernel.records.mixture import PEAK_SHAPE
from he3_backend._kernel.records.model import Floats
from tools.fitting.cold_mixture import literature as data
from tools.fitting.cold_mixture.forms import OTHERS_SIZE, SERIES_SIZE, TRICRITICAL_SHIFT_K, Forms
from tools.fitting.landau.literature import ATM
from tools.fitting.landau.literature import MOLAR_MASS as HELIUM4_MASS
from tools.fitting.shared import literature as lit
from tools.fitting.shared.equations import (
    COLD_LIMIT_K,
    MixtureEquation,
    cold_helium4_at,
    lambda_ratio,
    lambda_temperature,
    melting_pressure,
    stretched_pressure,
)
from tools.fitting.shared.liquid import STEP, helmholtz_gibbs, sound_speed
from tools.fitting.shared.literature import R
from tools.fitting.shared.regression import Rows, at_least, at_most, near, within
from tools.fitting.shared.surface import grid

_PRESSURES = np.array([0, 5e4, 1.5e5, 3.5e5, 7e5, 1.3e6, 2e6, 3e6, 4.2e6, 5.5e6, 7e6, 8.5e6])
_FRACTIONS = np.array(
    [0.01, 0.04, 0.08, 0.13, 0.2, 0.27, 0.35, 0.43, 0.507, 0.58, 0.65, 0.72, 0.78, 0.84, 0.9, 0.95, 0.985]
)


def _landau() -> Definition:
    return dict(read_definition("helium4_landau")["liquid"])


def _helium4(T: Floats, p: Any) -> Gibbs:
    return cold_helium4_at(pack_helium4(_landau()), T, p)


def _helium3(T: Floats, p: Any) -> Gibbs:
    return helmholtz_gibbs(pack_equation(read_definition("helium3")), T, p + 0 * T, 32e3)


def lambda_line(fixed: Definition, p: Any, x: Any) -> Floats:
    return np.asarray(lambda_temperature(_landau(), p) * lambda_ratio(fixed, x))


def lambda_fraction(fixed: Definition, T: Floats, p: Any) -> Floats:
    x = np.linspace(1, 0, 4001)
    return np.interp(T / lambda_temperature(_landau(), p), lambda_ratio(fixed, x), x)


def rough_gap(T: Floats, p: Any) -> tuple[Floats, Floats]:
    """Chaudhry's, with the limiting laws at its cold end. Above the tricritical point both are its composition."""
    bar = np.minimum(p / 1e5, 10) + 0 * T
    dilute, rich = data.gap(np.clip(T, 0.15, data.tricritical_point(bar)[0]), bar)
    at_zero = data.SOLUBILITY_AT_ZERO + (data.SOLUBILITY_AT_10_ATM - data.SOLUBILITY_AT_ZERO) * (
        1 - (1 - bar / 10) ** 2.5
    )
    dilute = np.where(T < 0.15, at_zero + (dilute - at_zero) * (T / 0.15) ** 2, dilute)
    # His concentrated side is of no use below 0.25 K, where it holds 0.73 of the helium-4 that the law gives.
    law = data.dissolved_helium4(T) * np.interp(T, [0.08, 0.2], [1, 0.73])
    share = np.clip((T - 0.22) / 0.08, 0, 1)
    return dilute, share * rich + (1 - share) * (1 - law)


def _outside_gap(T: Floats, p: Floats, x: Floats, margin: float = 0.0) -> Any:
    dilute, rich = rough_gap(T, p)
    return (x <= dilute + margin) | (x >= rich - margin * (1 - rich) / 0.3)


def _tangent(
    fixed: Definition,
    T: Floats,
    p: Any,
    sides: tuple[Floats, Floats],
    sigmas: tuple[Any, Any],
    bends: Callable[..., Floats],
) -> Iterator[Rows]:
    """Each side's misfit is the error in its composition."""
    dilute, rich = (Forms(fixed, T, p, x, side) for x, side in zip(sides, (1, -1), strict=True))
    slope = (rich.of("") - dilute.of("")) / (rich.x - dilute.x)[:, None]
    for name, at, sigma, side in (("dilute", dilute, sigmas[0], 1), ("concentrated", rich, sigmas[1], -1)):
        yield near(f"{name} side", at.of("x") - slope, 0, sigma * bends(at, side))


def phase_diagram(fixed: Definition, bends: Callable[..., Floats]) -> Iterator[Rows]:
    """`bends` gives ∂²g/∂x² at the states of some forms, from the last round."""
    T = np.linspace(0.15, 0.86, 72)
    dilute, rich = sides = rough_gap(T, 0.0)
    top = np.interp(T, [0.8, 0.82, 0.86], [1, 4, 15])
    yield from _tangent(
        fixed, T, 0.0, sides, (4e-4 * top, top * np.minimum(np.where(T > 0.74, 4e-4, 1e-3), 0.1 * (1 - rich))), bends
    )
    for name, x, side in (("dilute", dilute, 1), ("concentrated", rich, -1)):
        at, (h, s) = Forms(fixed, T, 0.0, x, side), data.two_liquids(T, x)
        yield near(f"{name} entropy", -at.of("T"), s, (0.002 if side > 0 else 0.004) * s)
        yield within(f"{name} entropy limit", -at.of("T"), s, 0.016 * s)
        yield near(f"{name} Gibbs energy", at.of(""), h - T * s, 0.004 + 0.01 * T)

    T = np.linspace(0.04, 0.14, 6)
    sides = rough_gap(T, 0.0)
    yield from _tangent(fixed, T, 0.0, sides, (3e-3, 0.05 * (1 - sides[1])), bends)
    for p, limit, sigma in ((0.0, data.SOLUBILITY_AT_ZERO, 2e-5), (10 * ATM, data.SOLUBILITY_AT_10_ATM, 3e-4)):
        T = np.array([0.003])
        at = Forms(fixed, T, p, limit)
        potential = at.of("") + (1 - limit) * at.of("x")
        yield near("solubility at 0 K", potential, _helium3(T, p).value, sigma * bends(at, 1))

    reduced, bar = grid(np.linspace(0.06, 0.96, 25), [1, 2, 3.5, 5, 7.5, 10])
    T = reduced * data.tricritical_point(bar)[0]
    dilute, rich = sides = rough_gap(T, 1e5 * bar)
    yield from _tangent(
        fixed, T, 1e5 * bar, sides, (0.004 + 0.01 * reduced**4, np.minimum(0.01, 0.3 * (1 - rich))), bends
    )

    bar = np.linspace(0, 16, 17)
    T = data.tricritical_point(bar)[0] + TRICRITICAL_SHIFT_K
    at = Forms(fixed, T, 1e5 * bar, lambda_fraction(fixed, T, 1e5 * bar), 1)
    yield near("tricritical point", at.of("xx"), 0, np.interp(bar, [0, 1, 10, 15], [0.003, 0.02, 0.02, 0.05]))


def dilute_solution(fixed: Definition) -> Iterator[Rows]:
    T, x = grid(np.geomspace(0.005, 0.25, 16), [1e-4, 1e-3, 0.004, 0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.07, 0.08])
    at, helium4, (_, s, osmotic) = Forms(fixed, T, 0.0, x), _helium4(T, 0.0), data.kuerten(T, x)
    s = s - (1 - x) * helium4.T
    yield near("Kuerten's entropy", -at.of("T"), s, 0.003 * s)
    yield near(
        "Kuerten's osmotic pressure",
        at.helium4_potential(),
        helium4.value - osmotic * helium4.p,
        0.003 * osmotic * helium4.p,
    )

    # An estimate: warmer, and under pressure, helium-3 is still a gas beside helium-4's own excitations.
    T, p, x = grid(
        np.append(np.geomspace(0.01, 0.3, 6), np.linspace(0.4, 1.5, 12)),
        [0, 3e5, 7e5, 1.3e6],
        [1e-3, 0.02, 0.05, 0.1, 0.15],
    )
    T, p, x = (values[_outside_gap(T, p, x, 0.03)] for values in (T, p, x))
    helium4, lighter = _helium4(T, p), np.exp(fixed["fermi_by_pressure"] * (stretched_pressure(p) + 1))
    gas, own = data.kuerten(T / lighter, x)[0], -(1 - x) * T * helium4.TT
    yield near("a gas in the superfluid", Forms(fixed, T, p, x).cp(), gas + own, (0.02 + 0.2 * x) * gas + 1.5 * x * own)


def volumes(fixed: Definition) -> Iterator[Rows]:
    fractions = np.concatenate([[0.005, 0.02, 0.04, 0.06], np.linspace(0.08, 0.96, 23), [0.99]])
    T, bar, x = grid(np.linspace(0.15, 1.5, 19), [0, 1, 2.5, 5, 7.5, 10], fractions)
    T, bar, x = (values[_outside_gap(T, 1e5 * bar, x) & ((bar == 0) | (T < 0.65))] for values in (T, bar, x))
    p = 1e5 * bar
    # Towards pure helium-3 his volume gives way to ours.
    helium3 = 1 / lit.chaudhry_density(T, p)
    helium3 += x**3 * (_helium3(T, p).p - helium3)
    v = x * helium3 + (1 - x) * _helium4(T, p).p + data.excess_volume(T, bar, x)
    yield near(
        "Chaudhry's volume",
        Forms(fixed, T, p, x).of("p"),
        v,
        v * np.where(bar == 0, 6e-4, 3e-3) * np.minimum(0.05 + 4 * x, 1),
    )

    T, x = grid([0.005, 0.05, 0.1], [0.005, 0.02, 0.04, 0.06])
    yield near("Kuerten's volume", Forms(fixed, T, 0.0, x).of("p"), _helium4(T, 0.0).p * (1 + 0.286 * x), 1e-7 * x)


def sound(fixed: Definition, equation: MixtureEquation) -> Iterator[Rows]:
    """An estimate: when cold, the speed of sound departs from linear in x as it does at 1.7 K."""
    T, p, x = grid([0.02, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9, 1.1], [0, 1e5, 3e5, 7e5, 1.3e6], _FRACTIONS)
    T, p, x = (values[_outside_gap(T, p, x, 0.03)] for values in (T, p, x))
    helium3, helium4, masses = _helium3(T, p), _helium4(T, p), (lit.MOLAR_MASS, HELIUM4_MASS)
    speed = x * sound_speed(helium3, masses[0]) + (1 - x) * sound_speed(helium4, masses[1])
    half, warm = 0 * T + 0.5, 0 * T + 1.7
    linear = sound_speed(_helium3(warm, p), masses[0]) + sound_speed(helium4, masses[1])
    speed += 4 * x * (1 - x) * (sound_speed(_warm(equation, warm, p, half), sum(masses) / 2) - linear / 2)
    softness = (x * helium3.p + (1 - x) * helium4.p) ** 2 / ((x * masses[0] + (1 - x) * masses[1]) * speed**2)
    yield near("speed of sound", Forms(fixed, T, p, x).of("pp"), -softness, softness * (0.002 + 0.1 * x * (1 - x)))


def _warm(equation: MixtureEquation, T: Floats, p: Floats, x: Floats, excess: Any = (0.0, 0.0)) -> Gibbs:
    """The Helmholtz liquid, on the cold one's zeros, with x (1 - x) times the `excess` enthalpy and entropy added."""
    g = np.empty((len(Gibbs._fields), len(T)))
    for fraction in np.unique(x):
        g[:, x == fraction] = helmholtz_gibbs(
            equation.at_composition(fraction), T[x == fraction], p[x == fraction], 42e3
        )
    warm, entropy = Gibbs(*g), (1 - x) * _landau()["entropy_zero_J_molK"]
    entropy, energy = entropy - x * (1 - x) * excess[1], (1 - x) * (_landau()["energy_zero_J_mol"] - x * excess[0])
    return warm._replace(value=warm.value + T * entropy - energy, T=warm.T + entropy)


def _is_liquid(equation: MixtureEquation, T: Floats, p: Floats, x: Floats) -> Any:
    """With a margin."""
    pure = [melting_pressure(model, np.maximum(T, 0.01)) for model in equation.pure]
    return p <= np.where(T < COLD_LIMIT_K - 0.1, GAP_TOP_PA, np.minimum(1.1 * (x * pure[0] + (1 - x) * pure[1]), 9e6))


def handover(fixed: Definition, equation: MixtureEquation, excess: Any = (0.0, 0.0)) -> Iterator[Rows]:
    below, p, x = grid(np.arange(-0.05, 1.2, 0.1), _PRESSURES, _FRACTIONS)
    T = handover_end(x) - below
    kept = _is_liquid(equation, T, p, x) & (T > np.maximum(1.45, lambda_line(fixed, p, x) + 0.25))
    below, T, p, x = (values[kept] for values in (below, T, p, x))
    at, warm, loose = (
        Forms(fixed, T, p, x),
        _warm(equation, T, p, x, excess),
        np.interp(below, [0, 0.3, 0.6, 1.2], [1, 2, 6, 20]),
    )
    # Its volumes are measured at 50.7 %, whereas its heat capacity is only continued from above.
    yield near("warm volume", at.of("p"), warm.p, 4e-4 * loose**0.6 * warm.p)
    yield near("warm compressibility", at.of("pp"), warm.pp, 0.01 * loose * np.abs(warm.pp))
    yield near("warm expansivity", at.of("Tp"), warm.Tp, 1.5e-3 * loose * warm.p)
    yield near("warm cp", at.cp(), -T * warm.TT, 0.1 * loose)
    yield near("warm Gibbs energy", at.of(""), warm.value, 0.002 * loose**3)
    yield near("warm entropy", at.of("T"), warm.T, 0.015 * loose**2)

    below = np.arange(0.8, -0.16, -0.05)
    p, x, drop = grid(_PRESSURES[::2], _FRACTIONS, below)
    T = handover_end(x) - drop
    kept = np.repeat(_is_liquid(equation, T, p, x).reshape(-1, len(below))[:, 6], len(below))
    T, p, x, position = T[kept], p[kept], x[kept], np.clip(1 - drop[kept] / HANDOVER_WIDTH_K, 0, 1)
    at, warm = Forms(fixed, T, p, x), _warm(equation, np.maximum(T, handover_end(x) - HANDOVER_WIDTH_K), p, x, excess)
    w = [STEP.deriv(k)(position) / HANDOVER_WIDTH_K**k for k in range(3)]
    whole = (1 - w[0])[:, None] * at.of("TT") - 2 * w[1][:, None] * at.of("T") - w[2][:, None] * at.of("")
    whole[:, -1] += w[0] * warm.TT + 2 * w[1] * warm.T + w[2] * warm.value
    ripple = np.diff(np.reshape(-T[:, None] * whole, (-1, len(below), whole.shape[1])), 3, axis=1)
    clear = np.reshape(T > lambda_line(fixed, p, x) + 0.3, (-1, len(below)))[:, :-3]
    yield near("cp has no ripple in the handover", ripple[clear], 0, 0.01)


def pure_helium3(fixed: Definition) -> Iterator[Rows]:
    """So that what b(x) corrects is small."""
    T, p = grid(np.geomspace(0.02, 2.2, 30), _PRESSURES[1:])
    T, p = (values[(p < 1.4e6) | ((T > 1.4) & (p < 3.5e6 * T))] for values in (T, p))
    at, helium3 = Forms(fixed, T, p, 1 - 1e-9, without_helium3=True), _helium3(T, p)
    yield near("helium-3's Gibbs energy", at.of(""), helium3.value, 5e-4 + 1e-9 * p)
    yield near("helium-3's cp", at.cp(), -T * helium3.TT, 0.05)
    yield near("helium-3's entropy", at.of("T"), helium3.T, 0.005)
    yield near("helium-3's volume", at.of("p"), helium3.p, 3e-4 * helium3.p)
    yield near("helium-3's compressibility", at.of("pp"), helium3.pp, 0.01 * np.abs(helium3.pp))


def stability(fixed: Definition, equation: MixtureEquation) -> Iterator[Rows]:
    T, p, x = grid(
        np.append(np.geomspace(0.005, 0.5, 10), np.arange(0.55, 2.9, 0.1)),
        _PRESSURES[[0, 3, 5, 7, 9]],
        np.append(np.linspace(0.02, 0.98, 25), 0.995),
    )
    by_tricritical_point = (T < 0.92) & (np.abs(x - 0.66) < 0.12)
    kept = _is_liquid(equation, T, p, x) & _outside_gap(T, p, x) & (T < handover_end(x)) & ~by_tricritical_point
    T, p, x = T[kept], p[kept], x[kept]
    at = Forms(fixed, T, p, x)
    yield at_least("stable", at.of("xx"), 0.1 * R * T + 1, 0.05)

    x, p, behind = grid(np.linspace(0.05, 0.6, 23), [0, 5e5, 1.3e6, 2.5e6], [0, 0.002, 0.01])
    T = lambda_line(fixed, p, x)
    kept = _is_liquid(equation, T, p, x)
    yield at_least(
        "stable at the peak",
        Forms(fixed, T[kept], p[kept], (x - behind)[kept], 1).of("xx"),
        14 * (T[kept] - 0.85),
        0.05,
    )

    # Towards the tricritical point the superfluid softens steadily, so that no gap opens before it.
    above, p, behind = grid(np.linspace(0, 0.25, 11), [0, 2e5, 5e5, 1e6, 1.5e6], np.linspace(0, 0.3, 16))
    T = data.tricritical_point(p / 1e5)[0] + TRICRITICAL_SHIFT_K + above
    at = Forms(fixed, T, p, lambda_fraction(fixed, T, p) - behind, 1)
    yield at_least("one tricritical point", at.of("xx"), 8 * above + 6 * behind - 0.05, 0.02)
    p, behind = grid(np.linspace(0, GAP_TOP_PA, 17), [0.003, 0.01, 0.02, 0.03, 0.045])
    T = data.tricritical_point(p / 1e5)[0] + TRICRITICAL_SHIFT_K
    softest, beside = (Forms(fixed, T, p, lambda_fraction(fixed, T, p) - dx, 1).of("xx") for dx in (0, behind))
    yield near("the dilute side's slope at the top", beside - softest, 12 * behind, 2 * behind)
    p, beyond = grid(np.linspace(0, GAP_TOP_PA, 9), np.linspace(0.01, 0.05, 5))
    x = lambda_fraction(fixed, data.tricritical_point(p / 1e5)[0] + TRICRITICAL_SHIFT_K, p) + beyond
    yield at_most("unstable beyond it", Forms(fixed, lambda_line(fixed, p, x), p, x, 1).of("xx"), -15 * beyond, 0.02)


def smoothness(fixed: Definition, equation: MixtureEquation) -> Iterator[Rows]:
    temperatures = np.append(np.geomspace(0.01, 0.4, 12)[:-1], np.linspace(0.4, 3, 27))
    T, p, x = grid(temperatures, _PRESSURES[[0, 2, 4, 5, 7, 9, 11]], np.linspace(0.02, 0.98, 17))
    covered = _is_liquid(equation, T, p, x) & _outside_gap(T, p, x, 0.05) & (T < handover_end(x))
    size = np.where(covered, 1, 30) * np.minimum(0.1 + 3 * x, 1)
    T_step, x_step, p_step = 0.1 * np.minimum(T, 0.7), 0.015, 0.1 * (p + 3e5)

    def series(letters: str, dT: float = 0, dp: float = 0, dx: float = 0) -> Floats:
        return Forms(fixed, T + dT * T_step, p + dp * p_step, x + dx * x_step).of(letters, series_alone=True)

    def bend(letters: str, **step: float) -> Floats:
        return series(letters, **step) - 2 * series(letters) + series(letters, **dict.fromkeys(step, -1.0))

    yield near("cp is smooth in T", T[:, None] * bend("TT", dT=1), 0, 0.04 * size)
    yield near("cp is smooth in x", T[:, None] * bend("TT", dx=1), 0, 0.02 * size)
    yield near("cp is smooth in p", T[:, None] * bend("TT", dp=1), 0, 0.01 * size)
    yield near("stability is smooth in x", bend("xx", dx=1), 0, 0.3 * size)
    yield near("volume is smooth in x", bend("p", dx=1), 0, 5e-9 * size)
    yield near("expansivity is smooth", bend("Tp", dT=1), 0, 1e-8 * size)
    yield near("compressibility is smooth", bend("pp", dp=1), 0, 2e-13 * size * (3e5 / (p + 3e5)) ** 1.4)
    yield near("compressibility is smooth in T", bend("pp", dT=1), 0, 3e-14 * size * (3e5 / (p + 3e5)) ** 1.4)
    yield near("compressibility is smooth in x", bend("pp", dx=1), 0, 2e-14 * size * (3e5 / (p + 3e5)) ** 1.4)

    # Away from the lambda line cp has no maximum: nearly pure helium-3's rises with T, and richer liquid's is convex.
    T, p, x = grid(np.arange(0.2, 1.5, 0.04), [0, 2e5, 5e5, 8e5, 1.1e6], np.linspace(0.76, 0.99, 24))
    T, p, x = (values[_outside_gap(T, p, x)] for values in (T, p, x))
    colder, middle, warmer = (Forms(fixed, T + step, p, x).cp() for step in (-0.03, 0, 0.03))
    yield at_least("cp rises", (warmer - colder)[x > 0.925], 0, 0.004)
    yield at_least("cp is convex", (warmer - 2 * middle + colder)[x < 0.925], 0, 0.001)

    # An estimate: the peak's weight falls a little faster than helium-4's share.
    x, p = grid(np.linspace(0.03, 0.97, 30), [0, 5e5, 1.5e6, 3e6, 8e6])
    powers = (
        polyvander(stretched_pressure(p), PEAK_SHAPE[1] - 1)[:, :, None] * polyvander(x, PEAK_SHAPE[0] - 1)[:, None]
    )
    weight = np.zeros((len(x), SERIES_SIZE + OTHERS_SIZE + 1))
    weight[:, SERIES_SIZE : SERIES_SIZE + powers[0].size], weight[:, -1] = x[:, None] * powers.reshape(len(x), -1), 1
    yield near("the peak's weight", weight * (1 - x[:, None]) ** 3, (1 - x) ** (1.5 + x), 0.15 * x * (1 - x))
