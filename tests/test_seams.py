"""Across every seam, every output joins its neighbour, or is listed here with the reason why it does not."""

import re
from functools import cache

import numpy as np
import pytest
from seams import MIXTURE, seams

from he3_backend import PropsSI, dilution, iphase_gas, iphase_liquid, iphase_supercritical_liquid, iphase_twophase
from he3_backend._vocabulary.keys import STATE_KEYS

SEAMS = dict(seams())
JOINED = 1e-5
DERIVATIVES = ("d(Dmolar)/d(Hmolar)|P", "d(Dmolar)/d(P)|Smolar")  # with two phases, of both in equilibrium
SECOND_ORDER = r"C[pv]m.*|speed_of_sound|iso.*|isentropic.*|gruneisen.*|joule.*|neff|d2alphar.*|d\(.*"
THIRD_ORDER = "PIP|fundamental.*|d3alphar.*"
KINKS = ".*lambda line|the gap's.*"
TRANSPORT = "viscosity|conductivity|Prandtl"
HELIUM3_LINES = "helium-3's (superfluid|A-B) line"
OF_ANY_STATE = "T|P|Q|Phase|Z|(D|H|S|U|G|Helmholtz|Hmelt|Vmelt)(mass|molar)(_absolute)?|solid_fraction"
VIRIAL = "d?[BC]virial.*"

REFUSED, JUMPS = "one side is refused", "it jumps"

# Each row is (seams, outputs, what happens, why). A test below checks the size of each jump.
PHYSICS = [
    (KINKS, SECOND_ORDER, JUMPS, "the free energy's second derivatives do, at a continuous transition"),
    (KINKS, THIRD_ORDER, JUMPS, "so do its third"),
    (".*lambda line|the gap's concentrated side", "superfluid_fraction", JUMPS, "it falls to zero there"),
    ("the mixture's lambda line", "second_sound", JUMPS, "it falls to zero there"),
    (".*lambda line", "second_sound|heat_conductivity_function", REFUSED, "only a superfluid has them"),
    (".*lambda line", "conductivity|Prandtl", REFUSED, "a superfluid carries heat by counterflow"),
    (
        "the gap's.*",
        f"speed_of_sound|second_sound|dielectric_constant|refractive_index|{TRANSPORT}",
        REFUSED,
        "each of two liquids has its own",
    ),
    ("the gap's.*", "x_dilute|x_concentrated|concentrated_fraction", REFUSED, "they describe two liquids"),
    ("the gap's.*|saturation.*", "Phase|Q", JUMPS, "they are labels"),
    ("saturation.*", "Qmass|surface_tension", REFUSED, "they need two phases"),
    ("x to.*", "Hvap.*|surface_tension|debye_temperature", REFUSED, "they are defined for a pure fluid"),
    ("x to.*", "osmotic.*", REFUSED, "they are defined for a mixture"),
    ("x to 0.*", "heat_conductivity_function", REFUSED, "any helium-3 stops the counterflow"),
    ("helium-4's liquid at 3.0134e.06 Pa", "(lambda|superfluid)_temperature", REFUSED, "the line ends on melting"),
    ("x to 1.*", "superfluid_phase|energy_gap", REFUSED, "they are pure helium-3's"),
    (HELIUM3_LINES, f"{SECOND_ORDER}|superfluid_.*|energy_gap", JUMPS, "each phase has its own"),
    ("helium-3's A-B line", "S(mass|molar).*", JUMPS, "that transition has a latent heat"),
    ("helium-3's superfluid line", f"{TRANSPORT}|mean_free_path|neff|debye.*", REFUSED, "they are the normal liquid's"),
    ("melting.*", "Phase|solid_fraction|d\\(.*", JUMPS, "a second phase appears"),
    ("melting.*solid", SECOND_ORDER, REFUSED, "they need one phase"),
    ("melting.*liquid", f"(?!({OF_ANY_STATE})$).*", REFUSED, "they need one phase, or the solid has none"),
]
# Where knowledge ends, or rounding limits a derivative
LIMITS = [
    ("x to 1.*|.*3(.0)? K|.*gas at.*", VIRIAL, REFUSED, "each fluid's are known from a temperature of its own"),
    ("the dilute liquid at x = 0.001", "viscosity", REFUSED, "leaner liquid has one only where helium-4 has"),
    ("liquid helium-3 at 5 mK", "Hvap.*", REFUSED, "the vapour starts there"),
    ("liquid helium-3 at 5 mK", THIRD_ORDER, JUMPS, "below it they come by differences"),
    (".*gas at 0.1 K", TRANSPORT, REFUSED, "the ab initio values start there"),
    ("helium-4's liquid at (0.8 K|1.5 K|200000 Pa)", "viscosity", REFUSED, "no data reach beyond"),
    ("helium-4's liquid at (0.8 K|500000 Pa)", "heat_conductivity_function", REFUSED, "its correlation ends there"),
]
EXCEPTIONS = PHYSICS + LIMITS


def matching(pattern):
    return [name for name in SEAMS if re.fullmatch(pattern, name)]


def on_both_sides(key, name, warming=1.0):
    """A row for each side. `warming` multiplies the temperature."""
    seam = SEAMS[name]
    T, value, x = np.broadcast_arrays(seam.T, seam.value, 0.0 if seam.x is None else seam.x)
    assert T.shape[0] == 2 and (T[0] != T[1]).any() | (value[0] != value[1]).any() | (x[0] != x[1]).any()
    try:
        return PropsSI(key, "T", T * warming, seam.name, value, seam.fluid, x=None if seam.x is None else x)
    except ValueError:
        return np.full(T.shape, np.inf)


@cache
def breaks(name):
    """Each output that does not join, and how."""
    found = []
    for key in (*STATE_KEYS, *DERIVATIVES):
        a, b = on_both_sides(key, name)
        both = np.isfinite(a) & np.isfinite(b)
        assert both.all() or key != "Dmolar"
        if np.any(np.isfinite(a) != np.isfinite(b)):
            found.append((key, REFUSED))
        if both.any():
            a, b = a[both], b[both]
            scale = np.maximum(abs(a), abs(b)) + 1e-2 * np.median(abs(a)) + 1e-300  # some outputs pass through zero
            if np.max(abs(a - b) / scale) > JOINED:
                found.append((key, JUMPS))
    return found


def covers(exception, name, key, how):
    names, keys, listed, _ = exception
    return how == listed and re.fullmatch(names, name) and re.fullmatch(keys, key)


@pytest.mark.parametrize("name", SEAMS)
def test_every_output_joins_its_neighbour_or_is_listed(name):
    assert [found for found in breaks(name) if not any(covers(row, name, *found) for row in EXCEPTIONS)] == []


def test_nothing_is_listed_that_joins():
    assert [
        row for row in EXCEPTIONS if not any(covers(row, name, *found) for name in SEAMS for found in breaks(name))
    ] == []


def test_the_third_derivatives_all_but_join_at_5_millikelvins():
    below, above = on_both_sides("d3alphar_dDelta3", "liquid helium-3 at 5 mK")
    assert below == pytest.approx(above, rel=2e-4)


def slope_of_boundary(name):
    """dT/dp along it, at one composition."""
    (T, _), (p, _), steps = on_both_sides("T", name), on_both_sides("P", name), np.array([[1 - 1e-4], [1 + 1e-4]])
    if "lambda" in name:
        low, high = PropsSI("lambda_temperature", "T", 3, "P", p * steps, SEAMS[name].fluid, x=SEAMS[name].x)
        return (high - low) / (2e-4 * p)
    side = int("concentrated" in name)
    by_T, by_p = (np.diff(dilution.solubility(*at)[side], axis=0)[0] for at in ((T * steps, p), (T, p * steps)))
    return -T * by_p / (p * by_T)


@pytest.mark.parametrize("name", matching(KINKS))
def test_the_jumps_at_a_kink_obey_ehrenfests_relations(name):
    """Entropy and volume join all along the boundary, which ties the jumps in their slopes to its own slope."""
    cp, expansivity, compressibility = (
        np.diff(on_both_sides(key, name), axis=0)[0]
        for key in ("Cpmolar", "isobaric_expansion_coefficient", "isothermal_compressibility")
    )
    (T, _), (rho, _), slope = on_both_sides("T", name), on_both_sides("Dmolar", name), slope_of_boundary(name)
    # The superfluid, on the first side, and two liquids, on the second, have the larger heat capacity.
    assert np.all(cp < 0 if "lambda" in name else cp > 0)
    assert expansivity == pytest.approx(slope * cp * rho / T, rel=1e-3, abs=0)
    assert compressibility == pytest.approx(slope * expansivity, rel=1e-3, abs=1e-16)  # of 1e-7 on each side


@pytest.mark.parametrize("name", matching(KINKS))
def test_the_third_derivatives_beside_a_kink_are_the_slopes_of_the_second_on_that_side(name):
    away = 1 + 1e-7 * np.array([[-1], [1]] if "lambda" in name else [[1], [-1]])

    def change(key):
        return on_both_sides(key, name, away) - on_both_sides(key, name)

    def midway(key):
        return on_both_sides(key, name, away**0.5)

    for second, by_delta, by_tau in (
        ("dDelta2", "dDelta3", "dDelta2_dTau"),
        ("dDelta_dTau", "dDelta2_dTau", "dDelta_dTau2"),
        ("dTau2", "dDelta_dTau2", "dTau3"),
    ):
        parts = midway(f"d3alphar_{by_delta}") * change("Delta"), midway(f"d3alphar_{by_tau}") * change("Tau")
        error = abs(change(f"d2alphar_{second}") - sum(parts)) / sum(map(abs, parts))
        assert error.max() < (0.03 if name.startswith("helium-4") else 0.003)  # its peak is the narrowest


@pytest.mark.parametrize("name", matching(".*lambda line|the gap's concentrated side"))
def test_the_superfluid_vanishes_at_its_boundary(name):
    superfluid, normal = on_both_sides("superfluid_fraction", name)[:: 1 if "lambda" in name else -1]
    assert np.all((superfluid > 0) & (superfluid < 1e-5)) and np.all(normal == 0)


@pytest.mark.parametrize("name", matching(".*lambda line"))
def test_second_sound_all_but_stops_at_the_lambda_line(name):
    superfluid, normal = on_both_sides("second_sound", name)
    assert np.all(superfluid < 0.2) and np.all((normal == 0) | np.isinf(normal))  # from about 20 m/s


@pytest.mark.parametrize("name", matching("saturation.*|the gap's.*"))
def test_each_side_of_a_boundary_has_its_own_labels(name):
    Q, phase = (list(map(set, on_both_sides(key, name))) for key in ("Q", "Phase"))
    if "gap" in name:  # one liquid is called supercritical above the critical pressure, and two never are
        assert Q == [{-1}, {-1}] and phase == [{iphase_liquid, iphase_supercritical_liquid}, {iphase_liquid}]
    elif name.endswith("liquid"):
        assert Q == [{0}, {-1}] and phase == [{iphase_twophase}, {iphase_liquid}]
    else:
        assert Q == [{1}, {-1}] and phase == [{iphase_twophase}, {iphase_gas}]


@pytest.mark.parametrize("side", [-1, 1])
def test_the_slope_of_cp_beside_a_kink_is_that_of_its_own_side(side):
    def check(T, x, distance):
        T, farther = T * (1 + side * 1e-8), T * (1 + side * distance)
        rise = np.diff(PropsSI("Cpmolar", "T", [T, farther], "P", 1e5, MIXTURE, x=x))[0] / (farther - T)
        assert PropsSI("d(Cpmolar)/d(T)|P", "T", T, "P", 1e5, MIXTURE, x=x) == pytest.approx(rise, rel=0.05)

    for x in dilution.solubility(0.3, 1e5):
        check(0.3, x, 1e-4)
    mixed, pure = PropsSI("lambda_temperature", "T", 3, "P", 1e5, MIXTURE, x=[0.3, 0])
    check(mixed, 0.3, 1e-5)
    # Pure helium-4's peak is rounded over 0.05 mK, so its top is level beside its flanks.
    top, flank = PropsSI("d(Cpmolar)/d(T)|P", "T", pure * (1 + side * np.array([1e-8, 3e-5])), "P", 1e5, "Helium4")
    assert abs(top) < 0.05 * abs(flank)
