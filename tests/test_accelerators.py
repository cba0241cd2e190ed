"""The accelerators decide nothing: against the plain solvers, and a 50-digit equation."""

import numpy as np
import pytest
from scipy.optimize import brentq

from he3_backend import PT_INPUTS, AbstractState, HmassP_INPUTS, PropsSI, iDmass, iP, iT
from he3_backend._backends.entries import default_entry
from he3_backend._backends.packing.fluid import packed
from he3_backend._backends.packing.helmholtz import Factor, Term, pack_terms, terms_of
from he3_backend._backends.zeros import NO_SHIFTS
from he3_backend._definitions import read_definition
from he3_backend._kernel.codes import ON_SATURATION, TOO_COLD, TOO_HOT, pair_code
from he3_backend._kernel.records.guesses import GUESS_ORDER
from he3_backend._kernel.records.state import WHOLE
from he3_backend._loader.handle import Handle
from he3_backend._vocabulary.readings import parse_output
from tools.fitting.shared.plain_solver import pressure_and_stiffness
from tools.fitting.shared.precise import PreciseEquation, mp
from tools.validation.round_trip import ANY_MIXTURE

KEYS = ["T", "Dmolar", "Cvmolar", "Cpmolar", "A", "PIP"]


def handle_with(change=None, fluid="Helium3"):
    data, blank_state = packed(default_entry(fluid), NO_SHIFTS)
    data = data.copy()
    if change:
        change(data[0])
    return Handle(data, blank_state)


def turn_off(data):
    data.is_plain = 1


def always_guess(T, rho):
    def change(data):
        guesses = data.helium3_guesses
        guesses.boxes[:], guesses.series[:] = 0, 0
        guesses.series[:, 0, 0], guesses.series[:, 0, GUESS_ORDER] = np.log(T), np.log(rho)

    return change


def inputs(key, count):
    """Over the whole range, and crowded about saturation and the critical point. Some are solid or have two phases."""
    rng = np.random.default_rng(5)
    boxes = ([(0.005, 1500), (1, 2e8)], [(0.5, 5), (1e2, 1e6)], [(3.25, 3.4), (1.05e5, 1.25e5)])
    T, p = np.vstack([np.exp(rng.uniform(*np.log(box).T, (count, 2))) for box in boxes]).T
    value = PropsSI(key, "T", T, "P", p, "Helium3")
    return np.where(np.isfinite(value), value, 1.0) * rng.choice([1, 1, 0.9], len(T)), p


def table(handle, key, value, p):
    return handle.tabulate(pair_code(key, "P"), value, p, 1.0, [parse_output(name).request(WHOLE) for name in KEYS])


@pytest.mark.parametrize("key", ["T", "Hmolar", "Smolar"])
@pytest.mark.parametrize("spoiling", [0, 1e-5, 1e-2, 0.5])
def test_no_result_depends_on_the_guess(key, spoiling):
    def spoil(data):
        guesses = data.helium3_guesses
        guesses.series[:] += spoiling * np.random.default_rng(1).normal(size=guesses.series.shape) / 8

    value, p = inputs(key, 4000)
    quick, safe = (table(handle_with(change), key, value, p) for change in (spoil, turn_off))
    assert (np.isfinite(quick) == np.isfinite(safe)).all()
    # A colder liquid's enthalpy hardly tells its temperature.
    known = np.isfinite(safe).all(axis=1) & (safe[:, 0] > (0.3 if key == "Hmolar" else 0))
    errors = np.abs(quick[known] / safe[known] - 1)
    assert (errors.max(axis=0)[:5] < [2e-11, 2e-11, 2e-9, 2e-8, 2e-9]).all()
    assert (np.median(errors, axis=0) < [1e-14, 1e-14, 1e-12, 1e-12, 1e-12, 1e-10]).all()


@pytest.mark.parametrize("key", ["T", "Hmolar", "Smolar"])
def test_the_stored_guesses_fit_the_present_equation(run_python, key):
    code = f"""
import numpy as np
from unittest.mock import patch
from he3_backend import PropsSI
from he3_backend._kernel.flashes.accelerators import one_phase as quick
T, p = np.exp(np.random.default_rng(2).uniform(np.log([0.5, 10]), np.log([1000, 2e6]), (100, 2))).T
value = PropsSI({key!r}, "T", T, "P", p, "Helium3")
with patch.object(quick, "residual", wraps=quick.residual) as evaluate:
    with patch.object(quick, "of_one_phase", wraps=quick.of_one_phase) as answer:
        PropsSI("D", {key!r}, value, "P", p, "Helium3")
print(answer.call_count, evaluate.call_count)
"""
    answered, evaluations = map(int, run_python(code, HE3_BACKEND_KERNEL="python").split())
    assert answered >= 98 and evaluations <= 110


@pytest.mark.parametrize(("T", "p"), [(0.02, 1e5), (1.5, 2e3), (2.5, 8e5), (3.4, 1.3e5), (5, 3e5), (300, 1e7)])
def test_a_quick_state_satisfies_the_precise_equation(T, p):
    precise, state = PreciseEquation(read_definition("helium3")), AbstractState("HEOS", "Helium3")
    state.update(PT_INPUTS, p, T)
    rho, step = precise.density(mp.mpf(T), mp.mpf(p), mp.mpf(state.rhomolar())), mp.mpf(10) ** -10
    colder, here, warmer = (precise.helmholtz(T + k * step, rho) for k in (-1, 0, 1))
    assert state.rhomolar() == pytest.approx(float(rho), rel=1e-13)
    assert state.smolar() == pytest.approx(float((colder - warmer) / (2 * step)), rel=1e-11)
    assert state.cvmolar() == pytest.approx(float(-T * (colder - 2 * here + warmer) / step**2), rel=1e-10)


def test_no_output_depends_on_what_was_called_before():
    used, fresh = AbstractState("HEOS", "Helium3"), AbstractState("HEOS", "Helium3")
    used.update(HmassP_INPUTS, 9e3, 3e5)
    for state in (used, fresh):
        state.update(PT_INPUTS, 2e5, 3.5)
    cp = fresh.cpmass()
    assert used.second_partial_deriv(iP, iT, iDmass, iT, iDmass) == fresh.second_partial_deriv(
        iP, iT, iDmass, iT, iDmass
    )
    assert (used.cpmass(), used.hmass()) == (cp, fresh.hmass())


@pytest.mark.parametrize("key", ["Hmolar", "Smolar"])
@pytest.mark.parametrize("Q", [0, 1])
def test_a_saturated_state_is_left_to_the_solver_that_snaps_it(key, Q):
    p, value = PropsSI(["P", key], "T", np.linspace(0.33, 3.3, 20_000), "Q", Q, "Helium3").T
    assert (PropsSI("Q", "P", p, key, value, "Helium3") == Q).all()


def status_and_state(change, key, value, p):
    handle = handle_with(change)
    return handle.flasher(pair_code(key, "P"))(value, p), float(handle.state["whole"]["rho"][0])


@pytest.mark.parametrize("key", ["T", "Hmolar", "Smolar"])
@pytest.mark.parametrize(("phase", "share"), [("liquid", 0.9), ("gas", 1.05)])
def test_a_guess_that_lands_on_a_metastable_root_is_declined(key, phase, share):
    T, p = 2.5, share * PropsSI("P", "T", 2.5, "Q", 0, "Helium3")
    value, metastable = PropsSI([key, "Dmolar"], "T", T, f"P|{phase}", p, "Helium3")
    status, rho = status_and_state(always_guess(T, metastable), key, value, p)
    assert (status, rho) == status_and_state(turn_off, key, value, p) and abs(rho / metastable - 1) > 0.01


@pytest.mark.parametrize(("phase", "share"), [("liquid", 1 + 9e-7), ("gas", 1 - 9e-7)])
def test_a_perfect_guess_within_the_band_of_saturation_is_declined(phase, share):
    T = 3.3156  # so near the critical point, that band is wide in density
    p = share * PropsSI("P", "T", T, "Q", 0, "Helium3")
    guess = always_guess(T, PropsSI("Dmolar", "T", T, f"P|{phase}", p, "Helium3"))
    assert status_and_state(guess, "T", T, p)[0] == ON_SATURATION


@pytest.mark.parametrize("key", ["T", "Hmolar", "Smolar"])
@pytest.mark.parametrize(
    ("T", "p", "beyond", "status"), [(1500, 1e5, 1 + 3e-7, TOO_HOT), (0.005, 1e5, 1 - 3e-7, TOO_COLD)]
)
def test_a_guess_on_a_limit_does_not_lead_beyond_it(key, T, p, beyond, status):
    value, rho, cp = PropsSI([key, "Dmolar", "Cpmolar"], "T", T, "P", p, "Helium3")
    value += (beyond - 1) * {"T": T, "Hmolar": T * cp, "Smolar": cp}[key]
    assert status_and_state(always_guess(T, rho), key, value, p)[0] == status


def test_a_short_step_is_shorter_on_a_flat_isotherm():
    T = PropsSI("Tcrit", "Helium3") * (1 + 2e-5)
    for rho in PropsSI("rhomolar_critical", "Helium3") * np.array([0.99, 1, 1.01]):
        p, cp = PropsSI(["P", "Cpmolar"], "T", T, "Dmolar", rho, "Helium3")
        quick = table(handle_with(always_guess(T, rho * (1 + 9e-7))), "T", [T], [p])[0, 3]
        assert quick == pytest.approx(cp, rel=1e-8)


def with_false_roots(data):
    """Two steep terms, too small to matter below the ceiling, turn the pressure down and up again far above it."""
    definition, tables = read_definition("helium3"), data.helium3.copy()
    steep = [Term(c, Factor(n), Factor(0)) for c, n in ((-(12.0**-35), 40), (12.0**-39, 44))]
    pack_terms(tables, [*terms_of(definition), *steep], tables.R * tables.T_reducing)
    data.helium3 = tables


@pytest.mark.parametrize(("T", "p"), [(1.0, 1e5), (10.0, 1e6), (300.0, 1e8)])
def test_a_guess_that_lands_on_a_false_root_is_declined(T, p):
    handle = handle_with(with_false_roots)
    model = handle.data["helium3"]
    bracket = np.array([11.5, 13]) * model["rho_reducing"]
    rho = brentq(lambda rho: pressure_and_stiffness(model, T, rho)[0][0] - p, *bracket, rtol=1e-15)
    assert rho > model["rho_top"][0] and pressure_and_stiffness(model, T, rho)[1][0] > 0
    handle.evaluate("place_unchecked", T, rho)
    for key, value in (("T", T), ("Smolar", float(handle.state["whole"]["s"][0]))):
        guessed, plain = (
            status_and_state(lambda data, change=change: (with_false_roots(data), change(data)), key, value, p)
            for change in (always_guess(T, rho), turn_off)
        )
        assert guessed == plain


@pytest.mark.parametrize("pair", ["T Q", "P Q", "T P", "T Dmolar", "P Hmolar", "P Smolar", "P Umolar", "Dmolar Smolar"])
def test_the_mixture_boils_alike_without_newtons_method(pair):
    rng, keys = np.random.default_rng(3), ["T", "P", "Dmolar", "Hmolar", "Q"]
    T, Q, x = rng.uniform(0.9, 2.9, 300), rng.uniform(0.002, 0.998, 300), rng.uniform(0.01, 0.99, 300)
    a, b = PropsSI(pair.split(), "T", T, "Q", Q, ANY_MIXTURE, x=x).T
    requests = [parse_output(key).request(WHOLE) for key in keys]
    quick, plain = (
        handle_with(change, "He3He4").tabulate(pair_code(*pair.split()), a, b, x, requests)
        for change in (None, turn_off)
    )
    assert np.isfinite(plain).all() and quick == pytest.approx(plain, rel=1e-9, abs=1e-10)
    assert (quick != plain).any(axis=1).mean() > 0.3  # so the accelerator did answer
