"""The Helmholtz mixture."""

import math

import numpy as np
import pytest

import he3_backend as he3
from he3_backend import AbstractState, OutOfRangeError, PropsSI
from tools.validation import figures


def blend(x):
    return f"Helium3[{x!r}]&Helium4[{1 - x!r}]"


def state_at(x, pair, a, b):
    state = AbstractState("HEOS", blend(x))
    state.update(pair, a, b)
    return state


def test_volumes_against_karnatsevich():
    deviation = figures.mixture_volumes()
    assert np.isfinite(deviation.error).all()
    assert deviation.mean < 0.3
    assert deviation.worst < 1.5


@pytest.mark.parametrize("x", [0.1, 0.3, 0.507, 0.7, 0.9])
def test_density_and_cv_against_the_reference(x):
    density, cv = figures.reference_density(blend(x), x), figures.reference_cv(blend(x), x)
    assert np.isfinite(density.error).all()
    assert (density.rms < 0.2, density.worst < 0.7, cv.rms < 1.2, cv.worst < 4) == (True,) * 4


@pytest.mark.parametrize("p", [1e6, 3e6])
def test_cv_rises_steadily_on_an_isobar_as_in_both_pure_fluids(p):
    assert np.all(np.diff(PropsSI("Cvmolar", "T", np.geomspace(2, 20, 200), "P", p, "He3He4")) > 0)


def test_second_virial_against_ab_initio():
    assert figures.mixture_second_virial().worst < 1


def test_critical_point_against_wallace_and_meyer():
    assert PropsSI("Tcrit", "He3He4") == pytest.approx(4.29, abs=0.05)
    assert PropsSI("pcrit", "He3He4") == pytest.approx(0.175e6, rel=0.05)


def test_the_critical_line_runs_steadily_between_the_pure_fluids():
    for key in ("Tcrit", "pcrit", "rhomolar_critical"):
        assert np.all(np.diff([PropsSI(key, blend(k / 10)) for k in range(11)]) < 0), key
    pure = [PropsSI("rhomolar_critical", name) for name in ("Helium3", "Helium4")]
    assert PropsSI("rhomolar_critical", blend(0.5)) == pytest.approx(np.mean(pure), rel=0.02)


@pytest.mark.parametrize(
    "inputs",
    [
        ("T", 0.05, "P", 1e3),
        ("T", 0.9, "P", 1e6),
        ("T", 1.9, "P", 1e5),
        ("T", 1.5, "Q", 0.5),
        ("T", 2.5, "P", 1e6),
        ("T", 3, "P", 1e3),
        ("T", 300, "P", 1e7),
        ("T", 2.2, "Q", 0.5),
        ("T", 3.2, "Q", 1),
        ("P", 1e5, "Q", 0),
    ],
)
def test_pure_limits(inputs):
    keys = ["T", "P", "Dmolar", "Hmolar", "Smolar"]
    assert PropsSI(keys, *inputs, blend(1 - 1e-14)) == pytest.approx(PropsSI(keys, *inputs, "Helium3"), rel=1e-9)
    for x in (0.0, 1e-14):
        expected = PropsSI(keys, *inputs, "Helium4")
        assert PropsSI(keys, *inputs, blend(x)) == pytest.approx(expected, rel=1e-8, abs=1e-7)


@pytest.mark.parametrize("x", [0.02, 0.2, 0.507, 0.8, 0.99])
@pytest.mark.parametrize("reduced_T", [0.62, 0.8, 0.95, 0.9999])
def test_coexisting_phases_are_in_equilibrium_by_the_equation_itself(x, reduced_T):
    T, Q = reduced_T * PropsSI("Tcrit", blend(x)), 0.4
    state = state_at(x, he3.QT_INPUTS, Q, T)
    fractions = state.mole_fractions_liquid()[0], state.mole_fractions_vapor()[0]
    assert fractions[0] < x < fractions[1]
    assert (1 - Q) * fractions[0] + Q * fractions[1] == pytest.approx(x, rel=1e-13)
    enthalpy = 0
    for fraction, share, phase, read in zip(
        fractions,
        (1 - Q, Q),
        (he3.iphase_liquid, he3.iphase_gas),
        (state.saturated_liquid_keyed_output, state.saturated_vapor_keyed_output),
        strict=True,
    ):
        alone = AbstractState("HEOS", blend(fraction))
        alone.specify_phase(phase)
        alone.update(he3.DmolarT_INPUTS, read(he3.iDmolar), T)
        assert alone.p() == pytest.approx(state.p(), rel=1e-7)
        assert alone.fugacities() == pytest.approx(state.fugacities(), rel=1e-7)
        enthalpy += share * alone.hmolar()
    assert enthalpy == pytest.approx(state.hmolar(), abs=1e-6)


@pytest.mark.parametrize(("T", "p"), [(2.0, 1e6), (6, 3e5), (100, 1e7)])
def test_chemical_potentials_are_the_slopes_of_the_gibbs_energy(T, p):
    x, step = 0.4, 1e-5
    low, here, high = (state_at(x + shift, he3.PT_INPUTS, p, T) for shift in (-step, 0, step))
    mu3, mu4 = here.chemical_potentials()
    assert x * mu3 + (1 - x) * mu4 == pytest.approx(here.gibbsmolar(), rel=1e-10)
    assert mu3 - mu4 == pytest.approx((high.gibbsmolar() - low.gibbsmolar()) / (2 * step), rel=1e-7)


def test_thin_gas_is_ideal():
    state = state_at(0.3, he3.PT_INPUTS, 1e-3, 20)
    assert state.fugacities() == pytest.approx([3e-4, 7e-4], rel=1e-6)  # helium-4's equation has an older R
    assert (state.smolar_excess(), state.gibbsmolar_excess(), state.hmolar_excess()) == pytest.approx(
        (0, 0, 0), abs=1e-6
    )


def test_excess_volume():
    pure = [PropsSI("Dmolar", "T", 3, "P", 5e5, fluid) for fluid in ("Helium3", "Helium4")]
    expected = 1 / PropsSI("Dmolar", "T", 3, "P", 5e5, "He3He4") - 0.507 / pure[0] - 0.493 / pure[1]
    assert state_at(0.507, he3.PT_INPUTS, 5e5, 3).volumemolar_excess() == pytest.approx(expected, rel=1e-7, abs=0)
    assert expected < 0


def test_mass_quality_and_mass_fractions():
    state = AbstractState("HEOS", "He4&He3")
    state.set_mass_fractions([0.5, 0.5])
    assert state.get_mole_fractions()[1] == pytest.approx(4.002602 / (4.002602 + 3.01602932))
    state.update(he3.QmassT_INPUTS, 0.5, 3)
    assert state.Qmass() == pytest.approx(0.5)
    assert state.Q() * state.saturated_vapor_keyed_output(he3.imolar_mass) == pytest.approx(0.5 * state.molar_mass())
    assert state.Q() > 0.5


@pytest.mark.parametrize("x", [0.001, 0.03, 0.1, 0.3, 0.507, 0.7, 0.9, 0.999])
def test_the_envelope_is_one_loop(x):
    state = AbstractState("HEOS", blend(x))
    state.build_phase_envelope("")
    envelope = state.get_phase_envelope_data()
    for values in (envelope.T, envelope.p):
        assert np.count_nonzero(np.diff(np.sign(np.diff(values)))) == 1
    assert np.all(np.diff(envelope.rhomolar_vap)[:-40] > 0)
    assert envelope.p[10] == pytest.approx(PropsSI("P", "T", envelope.T[10], "Q", 1, blend(x)))


def test_retrograde_dew_points_are_both_named():
    T = PropsSI("Tcrit", "He3He4") + 0.003
    with pytest.raises(he3.AmbiguousStateError) as refusal:
        PropsSI("P", "T", T, "Q", 1, "He3He4")
    assert 0.5 < PropsSI("Q", "T", T, "Dmolar", np.mean(refusal.value.molar_densities), "He3He4") < 1


@pytest.mark.parametrize(
    ("x", "inputs", "cause"),
    [
        (0.507, ("T", 2, "P", 9e6), "solid"),
        (0.507, ("T", 1.4, "P", 2e6), "below 1.5 K the model reaches only"),
        (0.1, ("T", 0.1, "Dmolar", 42e3), "below 1.5 K the model reaches only"),
        (0.1, ("Smolar", -12, "P", 2e6), "below 1.5 K the model reaches only"),
        (0.507, ("T", 0.004, "P", 1e5), "0.005 K"),
        (0.507, ("Hmolar", -30, "P", 1e5), "0.005 K"),
        (0.507, ("T", 4.5, "Q", 0), "critical"),
    ],
)
def test_refusals(x, inputs, cause):
    with pytest.raises(OutOfRangeError, match=cause):
        PropsSI("Z", *inputs, blend(x))


@pytest.mark.parametrize("x", [0.0, 0.1, 0.507, 0.9])
def test_ordinary_cold_gas(x):
    Z, h = PropsSI(["Z", "H"], "T", 1.5, "P", 300, blend(x))
    assert 0.99 < Z < 1
    assert PropsSI("T", "H", h, "P", 300, blend(x)) == pytest.approx(1.5)


@pytest.mark.parametrize("x", [0.0, 0.02, 0.1, 0.3, 0.507, 0.9])
def test_every_single_phase_is_stable(x):
    T, p = np.meshgrid(np.geomspace(2.4, 1500, 150), np.geomspace(10, 200e6, 120))
    Q, cv, compressibility, found = np.moveaxis(
        PropsSI(["Q", "Cvmolar", "isothermal_compressibility", "Dmolar"], "T", T, "P", p, blend(x)), -1, 0
    )
    single = Q == -1
    assert single.mean() > 0.9
    assert np.all((cv[single] > 2) & (cv[single] < 18) & (compressibility[single] > 0))
    assert PropsSI("P", "T", T[single], "Dmolar", found[single], blend(x)) == pytest.approx(p[single], rel=1e-8)


@pytest.mark.parametrize("fractions", [[0.5, 0.6], [1.0], [-0.1, 1.1], [math.nan, 0.5]])
def test_bad_fractions(fractions):
    with pytest.raises(he3.InputError):
        AbstractState("HEOS", "Helium3&Helium4").set_mole_fractions(fractions)
