"""The one search names every root that a dense scan of its line shows."""

import numpy as np
import pytest

from he3_backend import AmbiguousStateError, OutOfRangeError, PropsSI
from tools.validation.round_trip import ANY_MIXTURE

HELIUM4 = "LANDAU::Helium4"
TEMPERATURES = np.append(np.geomspace(0.005, 0.2, 100, endpoint=False), np.arange(0.2, 3.2, 0.004))
DENSITY, TEMPERATURE = "molar_densities", "temperatures"


def roots(attribute, *call, **composition):
    try:
        return [PropsSI("T" if attribute == TEMPERATURE else "Dmolar", *call, **composition)]
    except AmbiguousStateError as error:
        return list(getattr(error, attribute))


def targets(values, rng, least_change):
    """A few at random, and more beside each turn, where roots come in close pairs. Each lies between two points."""
    with np.errstate(invalid="ignore"):
        change = np.diff(values)
        turns = np.flatnonzero(change[1:] * change[:-1] < 0)[:4]
    places = [*rng.integers(0, len(change), 3), *(turn + rng.integers(-8, 9) for turn in turns for _ in range(2))]
    return [
        values[i] + change[i] / 2 for i in places if 0 <= i < len(change) and least_change < abs(change[i]) < np.inf
    ]


def missed(places, values, target, found):
    exists = np.isfinite(values)
    crossings = np.flatnonzero(np.diff(values > target) & exists[1:] & exists[:-1])
    return [places[i] for i in crossings if not any(places[i] <= root <= places[i + 1] for root in found)]


def check_isochore(rho, x, key, levels):
    values = PropsSI(key, "T", TEMPERATURES, "Dmolar", rho, ANY_MIXTURE, x=x)
    levels = levels(values) if callable(levels) else levels
    for target in levels:
        found = roots(TEMPERATURE, "Dmolar", rho, key, target, ANY_MIXTURE, x=x)
        assert missed(TEMPERATURES, values, target, found) == [], (rho, x, target)
    return len(levels)


@pytest.mark.parametrize(("key", "least_change"), [("P", 1e-2), ("Hmolar", 1e-7)])
def test_on_seeded_isochores_of_the_cold_liquids(key, least_change):
    rng, checked = np.random.default_rng(32), 0
    for x in (*rng.random(60), *10 ** rng.uniform(-3, -1, 10), *10 * [0.0, 1.0]):
        T, p = rng.uniform(0.02, 2.5), rng.choice([rng.uniform(1e5, 1.1e6), 10 ** rng.uniform(2, 5)])
        rho = PropsSI("Dmolar", "T", T, "P|liquid", p, ANY_MIXTURE, x=x)
        checked += check_isochore(rho, x, key, lambda values: targets(values, rng, least_change))
    assert checked > 300


@pytest.mark.parametrize(
    ("x", "rho", "key", "target"),
    [
        pytest.param(0.0, 44606.17854215427, "P", 2922235.061610146, id="beside the solid"),
        pytest.param(0.45275977088646824, 43378.84220023849, "P", 3851070.0, id="turning at a limit"),
        pytest.param(0.39592153884353765, 32510.34395184495, "Hmolar", -21.571870609025908, id="at the gap's side"),
        pytest.param(0.5306729697261191, 30912.73153749101, "Hmolar", -18.2292860955925, id="level where it boils"),
    ],
)
def test_where_the_slopes_at_both_ends_of_a_stretch_hide_a_turn(x, rho, key, target):
    check_isochore(rho, x, key, [target])


@pytest.mark.parametrize("key", ["Hmolar", "Umolar", "Smolar"])
@pytest.mark.parametrize("fluid", ["Helium3", HELIUM4, "HUANG::Helium3"])
def test_on_isotherms(fluid, key):
    rng, checked = np.random.default_rng(1), 0
    rho = np.append(np.geomspace(20, 2e4, 400), np.linspace(2.001e4, 6e4, 3000))
    for T in (0.9, 1.4, 1.9, 2.15, 2.7, 3.2, 4.5, 12, 23, 29, 42):
        values = PropsSI(key, "T", T, "Dmolar", rho, fluid)
        for target in targets(values, rng, 1e-7):
            assert missed(rho, values, target, roots(DENSITY, "T", T, key, target, fluid)) == [], (T, target)
            checked += 1
    assert checked > 20


@pytest.mark.parametrize(
    ("fluid", "key"), [("Helium3", "Dmolar"), *((HELIUM4, k) for k in ("Dmolar", "Hmolar", "Smolar"))]
)
def test_at_constant_quality(fluid, key):
    rng, checked = np.random.default_rng(2), 0
    T = PropsSI("Tcrit", fluid) - np.linspace(np.sqrt(PropsSI("Tcrit", fluid) - 0.3), 1e-3, 1500) ** 2
    for Q in (0, 1e-6, 1e-3, 0.1, 0.45, 0.498, 0.55, 0.58, 0.9, 1):
        values = PropsSI(key, "T", T, "Q", Q, fluid)
        for target in targets(values, rng, 1e-7):
            assert missed(T, values, target, roots(TEMPERATURE, key, target, "Q", Q, fluid)) == [], (Q, target)
            checked += 1
    assert checked > 20


@pytest.mark.parametrize(("fluid", "T"), [(HELIUM4, 0.02), (HELIUM4, 0.08), ("Helium3", 0.007), ("He3He4", 0.015)])
@pytest.mark.parametrize("rho", [1e2, 1.6e4, 2.5e4])
def test_a_pressure_hundreds_of_decades_below_the_first_probes_is_found(fluid, T, rho):
    p = PropsSI("P", "T", T, "Dmolar", rho, fluid)
    assert PropsSI("T", "Dmolar", rho, "P", p, fluid) == pytest.approx(T, rel=1e-9)


def test_the_density_of_liquid_that_boils_a_few_nanokelvin_from_the_critical_point():
    T = PropsSI("Tcrit", "Helium3") - 7e-9
    rho = PropsSI("Dmolar", "T", T, "Q", 0, "Helium3")
    assert PropsSI("Z", "Dmolar", rho, "Q", 0, "He3") == pytest.approx(PropsSI("Z", "T", T, "Q", 0, "He3"), rel=1e-8)


def test_boiling_helium4_has_a_compressed_twin_with_its_energy():
    """While the liquid expands on warming, compression first lowers its energy: by (∂u/∂p) = v (p κ - T α)."""
    u, expansivity, compressibility = PropsSI(
        ["Umolar", "isobaric_expansion_coefficient", "isothermal_compressibility"], "T", 0.55, "Q", 0, HELIUM4
    )
    with pytest.raises(AmbiguousStateError) as refusal:
        PropsSI("P", "T", 0.55, "Umolar", u, HELIUM4)
    assert refusal.value.pressures[1] == pytest.approx(2 * 0.55 * expansivity / compressibility, rel=0.01)


@pytest.mark.parametrize("fluid", ["Helium3", HELIUM4, "He3He4"])
def test_a_line_without_a_root_says_which_limit_it_met(fluid):
    rho = PropsSI("Dmolar", "T", 1.6, "P", 9e5, fluid)
    for density, p, words in (
        (rho, 1e3, "no fluid state"),
        (1.0, 1e6, "highest temperature"),
        (8e4, 1e6, "melting|solid"),
    ):
        with pytest.raises(OutOfRangeError, match=words):
            PropsSI("T", "Dmolar", density, "P", p, fluid)


def test_an_enthalpy_that_is_level_along_helium3s_isochore_is_refused():
    rho, T = np.linspace(29.5e3, 30.6e3, 400), 0.007
    h, gruneisen = PropsSI(["Hmolar", "gruneisen_parameter"], "T", T, "Dmolar", rho, "Helium3").T
    level = np.flatnonzero(abs(gruneisen + 1) < 0.015)
    assert len(level) > 10
    for i in level:
        with pytest.raises(AmbiguousStateError):
            PropsSI("T", "Dmolar", rho[i], "Hmolar", h[i], "Helium3")
