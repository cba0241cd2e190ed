"""Composition as an argument: arrays of it, and one state that takes many."""

import numpy as np
import pytest

import he3_backend as he3
from he3_backend import AbstractState, InputError, PropsSI

FREE = "Helium3&Helium4"
KEYS = ["D", "H", "C", "V", "Q", "Tcrit", "molar_mass", "Bvirial", "d(D)/d(P)|H"]


def named(x):
    return f"Helium3[{x!r}]&Helium4[{1 - x!r}]"


@pytest.mark.parametrize("inputs", [("T", 3.0, "P", 5e4), ("T", 3.1, "Q", 1.0), ("P", 1e6, "Hmolar", 500.0)])
def test_an_array_of_compositions_equals_each_by_name(inputs):
    x = [0.9, 0.0, 0.3, 1.0, 0.3, 0.507]
    expected = [PropsSI(KEYS, *inputs, named(value)) for value in x]
    assert np.array_equal(PropsSI(KEYS, *inputs, FREE, x=x), expected)
    assert np.array_equal(PropsSI(KEYS, *inputs, "Helium4&Helium3", x=x), expected)


def test_compositions_broadcast_and_fail_cell_by_cell():
    rho = PropsSI("Dmolar", "T", [[100], [300]], "P", 10, FREE, x=[0.2, -0.1, np.nan, 1])
    assert rho[:, ::3] == pytest.approx(10 / 8.3145 / np.array([[100, 100], [300, 300]]), rel=1e-4)
    assert np.isinf(rho[:, 1:3]).all()
    assert PropsSI("D", "T", 4, "P", 1e5, FREE, x=0.507) == PropsSI("D", "T", 4, "P", 1e5, "He3He4")
    assert PropsSI("D", "T", 4, "P", 1e5, FREE, x=[]).shape == (0,)
    with pytest.raises(he3.OutOfRangeError, match="highest temperature"):
        PropsSI("D", "T", 4000, "P", 1e5, FREE, x=[0.2, 0.3])


@pytest.mark.parametrize(
    ("fluid", "x"), [(FREE, 1.5), ("He3He4", 0.5), ("Helium3", 1), (named(0.5), 0.5), ("Water", 0.5)]
)
def test_a_composition_is_never_ignored(fluid, x):
    with pytest.raises(InputError, match="x "):
        PropsSI("D", "T", 300, "P", 1e5, fluid, x=x)


def test_a_state_forgets_its_earlier_compositions():
    state = AbstractState("HEOS", FREE)
    for x in (0.3, 1.0, 0.8, 0.0, 1.0, 0.3):
        fresh = AbstractState("HEOS", named(x))
        state.set_mole_fractions([x, 1 - x])
        readings = []
        for each in (state, fresh):
            each.update(he3.QT_INPUTS, 1, 3.0)
            liquid_cp = each.saturated_liquid_keyed_output(he3.iCpmass)
            readings.append(
                (each.p(), liquid_cp, each.viscosity(), each.fugacities(), each.T_critical(), each.cpmass())
            )
        assert readings[0] == readings[1]


def test_interpolated_envelopes_never_misplace_a_state():
    rng, n = np.random.default_rng(0), 20_000
    x = np.clip(rng.beta(0.5, 0.5, n), 1e-3, 1 - 1e-3)
    T = 2.3 + (PropsSI("Tcrit", "T", 300, "P", 1e5, FREE, x=x) - 2.3) * (1 - rng.random(n) ** 3 * 0.99 - 1e-4)
    bubble, dew = (PropsSI("P", "T", T, "Q", Q, FREE, x=x) for Q in (0, 1))
    gap = 1e-3 * (bubble - dew)
    for p, two_phases in ((bubble + gap, False), (bubble - gap, True), (dew + gap, True), (dew - gap, False)):
        assert np.all((PropsSI("Q", "T", T, "P", p, FREE, x=x) >= 0) == two_phases)


@pytest.mark.parametrize(("present", "absent"), [("Helium3", "Helium4"), ("Helium4", "Helium3")])
def test_a_boiling_mixture_of_one_isotope_has_that_ones_fugacity_coefficient_alone(present, absent):
    pure, mixture = AbstractState("HEOS", present), AbstractState("HEOS", f"{present}[1]&{absent}[0]")
    for state in (pure, mixture):
        state.update(he3.QT_INPUTS, 0.3, 2.5)
    assert mixture.fugacity_coefficient(0) == pure.fugacity_coefficient(0)
    with pytest.raises(ValueError, match="two-phase"):
        mixture.fugacity_coefficient(1)
