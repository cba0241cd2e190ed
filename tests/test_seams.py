"""Across every seam, every output joins its neighbour, or is listed here with the reason why it does not."""

import re
from functools import cache

import numpy as np
import pytest
from seams import MIXTURE, seams

from he3_backend import PropsSI, dilution
from he3_backend._vocabulary.keys import STATE_KEYS

SEAMS = dict(seams())
JOINED = 1e-5
DERIVATIVES = ("d(Dmolar)/d(Hmolar)|P", "d(Dmolar)/d(P)|Smolar")  # with two phases, of both in equilibrium
SECOND_ORDER = r"C[pv]m.*|speed_of_sound|iso.*|isentropic.*|gruneisen.*|joule.*|neff|PIP|fundamental.*|d[23]alphar.*"
SECOND_ORDER += r"|d\(.*"
TRANSPORT = "viscosity|conductivity|Prandtl"
VIRIAL = "d?[BC]virial.*"

# Each row is (seams, outputs, the largest relative step, why). A step of None means that one side is refused.
PHYSICS = [
    (".*lambda line", SECOND_ORDER, 2, "second derivatives of the free energy jump at a continuous transition"),
    (".*lambda line|the gap's concentrated side", "superfluid_fraction", 1, "it falls to zero there"),
    ("the mixture's lambda line", "second_sound", 1, "it falls to zero there"),
    (".*lambda line", "second_sound|heat_conductivity_function", None, "only a superfluid has them"),
    (".*lambda line", "conductivity|Prandtl", None, "a superfluid carries heat by counterflow"),
    ("the gap's.*", SECOND_ORDER, 2, "in two liquids, helium-3 crosses between them as T or p changes"),
    (
        "the gap's.*",
        f"speed_of_sound|second_sound|dielectric_constant|refractive_index|{TRANSPORT}",
        None,
        "each of two liquids has its own",
    ),
    ("the gap's.*", "x_dilute|x_concentrated|concentrated_fraction", None, "they describe two liquids"),
    ("the gap's.*|saturation.*", "Phase|Q", 2, "they are labels"),
    ("saturation.*", "Qmass|surface_tension", None, "they need two phases"),
    ("x to.*", "Hvap.*|surface_tension|debye_temperature", None, "they are defined for a pure fluid"),
    ("x to.*", "osmotic.*", None, "they are defined for a mixture"),
    ("x to 0.*", "heat_conductivity_function", None, "any helium-3 stops the counterflow"),
    ("helium-4's liquid at 3.0134e.06 Pa", "lambda_temperature", None, "the line ends on the melting curve"),
]
# Where knowledge ends, or rounding limits a derivative
LIMITS = [
    ("x to 1.*|.*3(.0)? K|.*gas at.*", VIRIAL, None, "each fluid's are known from a temperature of its own"),
    ("the dilute liquid at x = 0.001", "viscosity", None, "leaner liquid has one only where helium-4 has"),
    (".*gas at 0.1 K", TRANSPORT, None, "the ab initio values start there"),
    ("helium-4's liquid at (0.8 K|1.5 K|200000 Pa)", "viscosity", None, "no data reach beyond"),
    ("helium-4's liquid at (0.8 K|500000 Pa)", "heat_conductivity_function", None, "its correlation ends there"),
]
EXCEPTIONS = PHYSICS + LIMITS


@cache
def breaks(name):
    """For each output that does not join: its largest relative step, and None if one side is refused."""
    seam = SEAMS[name]
    T, value, x = np.broadcast_arrays(seam.T, seam.value, 0.0 if seam.x is None else seam.x)
    assert T.shape[0] == 2 and (T[0] != T[1]).any() | (value[0] != value[1]).any() | (x[0] != x[1]).any()
    found = []
    for key in (*STATE_KEYS, *DERIVATIVES):
        try:
            a, b = PropsSI(key, "T", T, seam.name, value, seam.fluid, x=None if seam.x is None else x)
        except ValueError:
            a = b = np.full(T.shape[1], np.inf)
        both = np.isfinite(a) & np.isfinite(b)
        assert both.all() or key != "Dmolar"
        if np.any(np.isfinite(a) != np.isfinite(b)):
            found.append((key, None))
        if both.any():
            a, b = a[both], b[both]
            scale = np.maximum(abs(a), abs(b)) + 1e-2 * np.median(abs(a)) + 1e-300  # some outputs pass through zero
            if (step := np.max(abs(a - b) / scale)) > JOINED:
                found.append((key, step))
    return found


def covers(exception, name, key, step):
    names, keys, largest, _ = exception
    is_of_its_kind = step is None if largest is None else step is not None and step <= largest
    return is_of_its_kind and re.fullmatch(names, name) and re.fullmatch(keys, key)


@pytest.mark.parametrize("name", SEAMS)
def test_every_output_joins_its_neighbour_or_is_listed(name):
    assert [found for found in breaks(name) if not any(covers(row, name, *found) for row in EXCEPTIONS)] == []


def test_nothing_is_listed_that_joins():
    assert [
        row for row in EXCEPTIONS if not any(covers(row, name, *found) for name in SEAMS for found in breaks(name))
    ] == []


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
