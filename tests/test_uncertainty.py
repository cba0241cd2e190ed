"""The stated uncertainties exist wherever a value does, and cover the data."""

import copy
import pickle
from functools import partial

import numpy as np
import pytest

from he3_backend import PropsSI, Uncertainty, set_reference_state, uncertainty
from he3_backend._cli.main import main
from he3_backend._definitions import read_definition
from he3_backend._kernel.outputs.uncertainty import QUANTITY_OF_KEY
from he3_backend._vocabulary.keys import known_key
from tools.fitting.cold_mixture.literature import gap
from tools.fitting.compressed.literature import mills_helium4
from tools.fitting.gas import isotherms
from tools.fitting.landau.literature import arp, cited
from tools.fitting.path_integrals import reference
from tools.fitting.shared import literature as lit
from tools.fitting.shared.files import read_json
from tools.validation import cold_mixture, compressed, critical, figures, gas, helium4
from tools.validation.figures import ask, percent
from tools.validation.pages import DOCS, markdown_table
from tools.validation.uncertainty_tables import uncertainty_tables

MIXTURE = "Helium3&Helium4"
_OF_THE_SOLID_ALONE = ("isothermal_compressibility", "isobaric_expansion_coefficient")


def _saturated_density(Q):
    T = np.linspace(1.7, 3.31, 60)
    return percent(T, ask("Dmolar", T, "Q", Q, "Helium3"), lit.saturated_densities(T)[Q])


def _thin_helium4():
    T, B, _, _ = (column[8:] for column in lit.virial_table("44"))
    p = np.minimum(99 * lit.R * T, np.where(T < 3, 0.9 * PropsSI("P", "T", np.minimum(T, 3), "Q", 1, "He4"), np.inf))
    return percent(
        T, ask("Dmolar", T, "P", p, "Helium4"), 2 * p / (lit.R * T) / (1 + np.sqrt(1 + 4 * B * p / (lit.R * T)))
    )


def _gap(side, bar):
    T = np.linspace(0.15, 0.7 if bar else 0.8, 60)
    dilute, rich = gap(T, bar)
    found = cold_mixture.liquid(("x_dilute", "x_concentrated")[side], T, (dilute + rich) / 2, 1e5 * bar)
    return percent(T, found, np.minimum((dilute, rich)[side], 1))


_OF_HELIUM3 = (
    *(figures.vapour_pressure, figures.liquid_cv, figures.volume_at_zero, figures.sound_at_zero),
    *(figures.saturated_liquid, figures.cold_dense_fluid, figures.chaudhry_volume),
    *(figures.reference_density, figures.reference_cv, figures.reference_sound, figures.greywall_1986_cv),
    *(critical.heat_capacity, figures.saturated_sound, gas.heat_capacity, gas.sound),
)
# Each gives deviations in percent, of the last output that it asks for.
DATA = {
    **{measure.__name__: partial(measure, "Helium3") for measure in _OF_HELIUM3},
    "simulated isotherms": partial(gas.density, "Helium3", lowest=3.6),
    "thin helium-4, ab initio": _thin_helium4,
    **{f"saturated density at Q = {Q}": partial(_saturated_density, Q) for Q in (0, 1)},
    **{key: partial(figures.dilute_transport, key) for key in ("viscosity", "conductivity")},
    **{name: partial(figures.liquid_transport, *data[:2]) for name, data in figures.liquid_transport_data().items()},
    **{
        f"helium-4's {key}": partial(figures.helium4_transport, key, 2.2, 1500) for key in ("viscosity", "conductivity")
    },
    **{f"helium-4: {check.title}": check.measure for check in helium4.CHECKS},
    **{
        f"Karnatsevich, {where}": partial(figures.mixture_volumes, where)
        for where in ("followed", "between", "critical")
    },
    **{f"the mixture's cv at {x}": partial(figures.reference_cv, figures.blend(x), x) for x in (0.1, 0.5, 0.9)},
    **{
        f"the mixture's density at {x}": partial(figures.reference_density, figures.blend(x), x)
        for x in (0.1, 0.5, 0.9)
    },
    **{check.title: check.measure for check in compressed.CHECKS},
    **{f"side {side} of the gap at {bar} bar": partial(_gap, side, bar) for side in (0, 1) for bar in (0, 10)},
    **{check.title: check.measure for check in cold_mixture.CHECKS if check.title.startswith(("Entropy of", "Molar"))},
}
_SATURATED_HEAT_CAPACITY = "d(Smolar)/d(T)|sigma"


@pytest.mark.parametrize("name", DATA)
def test_they_cover_each_data_set(name, monkeypatch):
    calls = []

    def recording(output, *arguments, **keywords):
        key = "Cpmolar" if output == _SATURATED_HEAT_CAPACITY else known_key(output)
        if key in QUANTITY_OF_KEY and key not in ("T", "Hmolar") and len(arguments) == 5:
            calls.append(partial(uncertainty, key, *arguments, **keywords))
        return PropsSI(output, *arguments, **keywords)

    for module in (figures, cold_mixture):
        monkeypatch.setattr(module, "PropsSI", recording)
    error = DATA[name]().error
    stated = calls[-1]().relative
    assert np.isfinite(error).mean() > 0.9 and np.array_equal(np.isfinite(stated), np.isfinite(error))
    assert np.mean(np.abs(error[np.isfinite(error)]) <= 100 * stated[np.isfinite(error)]) >= 0.95


def test_they_cover_the_disagreements_between_sources():
    def covers(other, *call, x=None):
        return abs(other / PropsSI(*call, x=x) - 1) <= uncertainty(*call, x=x).relative

    assert covers(0.064, "x_dilute", "T", 0.005, "P", 1, "He3He4")  # Edwards
    assert covers(6.47, "Smolar_absolute", "T", 2.1768, "Q", 0, "Helium4")  # CoolProp

    # Henry's law, with Seligmann's binding energy and Kuerten's mass and volume
    T, x, kuerten = np.linspace(0.2, 1, 9), 1e-3, read_json("he34_dilute_kuerten1985")
    henry = x * lit.R * T / kuerten["V4_m3_mol"] / kuerten["effective_mass_over_m3"] ** 1.5 * np.exp(-2.785 / T)
    assert covers(henry + PropsSI("P", "T", T, "Q", 0, "Helium4"), "P", "T", T, "Q", 0, MIXTURE, x=x).all()

    # Arp's equation, where it is too cold to have been fitted
    T, p = (each.ravel() for each in np.meshgrid(np.linspace(1.0, 1.3, 7), np.linspace(1e5, 24e5, 6)))
    assert covers(arp(T, p).cp, "Cpmolar", "T", T, "P", p, "Helium4").all()


@pytest.mark.parametrize("fluid", ["Helium3", "Helium4", MIXTURE])
@pytest.mark.parametrize("name", ["P", "Q"])
def test_every_value_has_one(fluid, name):
    rng = np.random.default_rng(23)
    T = np.exp(rng.uniform(np.log(0.005), np.log(1500 if name == "P" else 5.19), 600))
    value = np.exp(rng.uniform(0, np.log(1e9), 600)) if name == "P" else rng.choice([0, 0.4, 1], 600)
    x = rng.choice([0, 1e-9, 1e-3, 0.05, 0.3, 0.8, 1 - 1e-6, 1], 600) if fluid == MIXTURE else None
    keys = [key for key in QUANTITY_OF_KEY if key not in _OF_THE_SOLID_ALONE and (key not in ("P", "T") or name == "Q")]
    relative, basis = stated = uncertainty(keys, "T", T, name, value, fluid, x=x)
    values = PropsSI(keys, "T", T, name, value, fluid, x=x)
    exists, has_a_zero = np.isfinite(values), ~np.isin(keys, ["Hmass", "Hmolar"])
    assert np.array_equal(np.isfinite(relative), exists) and relative[exists & has_a_zero].max() <= 2
    assert stated.absolute[exists] == pytest.approx(relative[exists] * np.abs(values[exists]), rel=1e-9, abs=0)
    assert np.isinf(stated.absolute[~exists]).all()
    assert set(basis[exists]) <= {"measured", "theory", "estimate"} and set(basis[~exists]) == {""}


def test_helium4_at_a_gigapascal_is_an_estimate_that_covers_the_measured_volume():
    T, p, measured = mills_helium4(np.array([75.0, 300.0]), np.full(2, 1e9))
    relative, basis = uncertainty("Dmolar", "T", T, "P", p, "Helium4")
    error = measured / PropsSI("Dmolar", "T", T, "P", p, "Helium4") - 1
    assert np.all((error < relative) & (relative < 1.5 * error)) and set(basis) == {"estimate"}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("fluid", "T"), [("Helium3", 50), ("Helium4", 80), ("He3He4", 100)])
def test_no_pressure_falls_between_two_regions(fluid, T):
    for edge in (2e7, 1e8, 2e8, 5e8):
        if edge < PropsSI("pmax", fluid):
            relative = uncertainty("D", "T", T, "P", edge + np.linspace(-2, 3, 21), fluid).relative
            assert (np.diff(relative) >= 0).all()


def test_an_extrapolated_cell_has_none():
    assert np.isinf(uncertainty("D", "T", [2000, 2001], "P", 1e5, "Helium4").relative).tolist() == [False, True]


def test_a_trace_of_the_other_isotope_adds_only_what_it_changes():
    pure, trace, blend = uncertainty("D", "T", 2, "P", 1e5, MIXTURE, x=[1, 1 - 1e-6, 0.9]).relative
    assert pure == uncertainty("D", "T", 2, "P", 1e5, "Helium3").relative < trace < 1.01 * pure < blend / 3


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (("G", "T", 4, "P", 1e5, "Helium3"), "No uncertainty is stated for Gmass"),
        (("T", "T", 4, "P", 1e5, "Helium3"), "only at saturation"),
        (("T", "T", 1, "P", 1e7, "Helium3"), "solid"),
        (("isothermal_compressibility", "T", 4, "P", 1e5, "Helium3"), "No uncertainty .* outside the solid"),
        (("P", "T", 4, "D", 10, "Helium3"), "only at saturation"),
        (("D", "T", 4, "P", 1e5, "HUANG::Helium3"), "not for 'HUANG"),
        (("D", "T", 300, "P", 1e5, "Water"), "not for 'Water"),
        (("D", "T", 1, "P", 1e7, "Helium3"), "solid"),
        (("D", "T", 1e5, "P", 1e5, "Helium4"), "above the highest temperature, 2000 K"),
        (("D", "T", 300, "P", 1.1e9, "LANDAU::Helium4"), "above the highest, 1e.09 Pa"),
    ],
)
def test_refusals(call, reason):
    with pytest.raises(ValueError, match=reason):
        uncertainty(*call)


def test_the_command_and_the_docs_show_them(capsys):
    assert not main(["state", "P=1atm", "Q=0", "--outputs", "T", "C", "H", "Hmolar"])
    printed = capsys.readouterr().out
    assert all(
        text in printed for text in ("± 0.00047 K, measured", "± 25 %, theory", " J/kg, estimate", " J/mol, est")
    )
    page = (DOCS / "models/uncertainty.md").read_text(encoding="utf-8")
    tables = (table for of_fluid in uncertainty_tables().values() for table in of_fluid.values())
    assert all("\n".join(markdown_table(*table)) in page for table in tables)


def test_the_result_is_still_a_pair_and_keeps_its_absolute_figure():
    relative, basis = result = uncertainty("D", "T", 1.0, "P", 1e5, "Helium3")
    assert result == (relative, basis) == Uncertainty(0.002, "measured")
    for twin in (result, copy.copy(result), pickle.loads(pickle.dumps(result))):
        assert twin.absolute == pytest.approx(0.002 * PropsSI("D", "T", 1.0, "P", 1e5, "Helium3"))


@pytest.mark.parametrize("fluid", ["Helium3", "Helium4", MIXTURE])
def test_each_row_of_the_manual_is_true_by_itself(fluid):
    """Every state within a row's bounds, and outside its exceptions, gets that row's figures."""
    rng, count = np.random.default_rng(33), 12000
    T = np.exp(rng.uniform(*np.log(rng.choice([(0.005, 2000), (1, 7), (3.25, 3.4)], count, p=[0.5, 0.45, 0.05])).T))
    x = rng.choice([0.02, 0.05, 0.07, 0.3, 0.5, 0.9], count) if fluid == MIXTURE else None
    names = ["T", "P", "Dmolar", "Q", "lambda_temperature"]
    keys = [key for key in QUANTITY_OF_KEY if key != "T" and not key.endswith(("mass", "mass_absolute"))]
    met = set()
    for name, value in (
        ("P", np.exp(rng.uniform(np.log(1e-3), np.log(1e9), count))),
        ("P", np.exp(rng.uniform(np.log(3e4), np.log(4e6), count))),
        ("Q", np.zeros(count)),
    ):
        inputs = "T", T, name, value, fluid
        state = dict(zip(names, PropsSI(names, *inputs, x=x).T, strict=True), x=x)
        with np.errstate(invalid="ignore"):
            state["from_lambda"] = np.abs(T / state["lambda_temperature"] - 1)
        relative, basis = (dict(zip(keys, each.T, strict=True)) for each in uncertainty(keys, *inputs, x=x))

        def holds(row, state=state):
            inside = [(state[k] > low) & (state[k] < (high or np.inf)) for k, (low, high) in row["where"].items()]
            return np.all([np.ones(count, bool), *inside], axis=0)

        for title, rows in read_definition("uncertainty")[fluid].items():
            for i, row in enumerate(rows):
                for key in (key for key in keys if QUANTITY_OF_KEY[key] in row["percent"]):
                    quantity, within = QUANTITY_OF_KEY[key], holds(row) & (basis[key] != "")
                    within &= (state["Q"] <= 0) | (
                        key not in ("Dmolar", "Hmolar", "Smolar_absolute")
                    )  # with vapour, rules come on top
                    for other in rows:
                        if other["name"] in row.get("except", ()) and quantity in other["percent"]:
                            within &= ~holds(other)
                    stated, stated_basis = row["percent"][quantity]
                    assert set(basis[key][within]) <= {stated_basis}, (row, key)
                    assert key == "Hmolar" or set(relative[key][within]) <= {stated / 100}, (row, key)
                    met |= {(title, i)} if within.any() else set()
    assert len(met) >= sum(map(len, read_definition("uncertainty")[fluid].values())) - 2


def test_the_cold_saturation_pressure_carries_the_error_of_the_coldest_measured_one():
    """An error in the liquid's Gibbs energy moves ln p by that over R T. A band has the figure of its cold end."""
    T_measured = read_json("he3_vapour_pressure_other_scales")["PTB2006"]["T_range_K"][0]
    T, anchor = np.geomspace(0.005, 0.999 * T_measured, 60), uncertainty("P", "T", T_measured, "Q", 0, "Helium3")
    relative, basis = uncertainty("P", "T", T, "Q", 0, "Helium3")
    over_carried = relative / (anchor.relative * T_measured / T)
    assert 1 <= over_carried.min() and over_carried.max() < 3
    assert anchor.basis == "measured" and "measured" not in basis


def test_the_cold_heat_capacity_covers_the_change_to_plts_2000():
    """Greywall's γ of 1986, on that scale, is 2.914/K at zero pressure and 4.559/K at 30 bar."""
    state = "T", 0.005, "P", [1, 30e5], "Helium3"
    for key in ("Cvmolar", "Smolar_absolute"):
        error = np.array([2.914, 4.559]) * lit.R * 0.005 / PropsSI(key, *state) - 1
        assert np.all(error < uncertainty(key, *state).relative) and error.max() > 0.05


@pytest.mark.parametrize(
    ("call", "basis"),
    [
        (("second_sound", "T", 0.3, "Q", 0, "Helium4"), "theory"),
        (("second_sound", "T", 0.6, "Q", 0, "Helium4"), "measured"),
        (("V", "T", 2.9, "P", 1e5, "He3[0.05]&He4[0.95]"), "estimate"),
        (("V", "T", 1.8, "P", 1e4, "He3[0.05]&He4[0.95]"), "measured"),
        (("V", "T", 0.1, "P", 2e6, "Helium3"), "estimate"),
        (("V", "T", 0.005, "P", 3.3e6, "Helium3"), "estimate"),
        (("V", "T", 3.1, "Q", 0, "Helium3"), "measured"),
        (("A", "T|liquid", 0.1, "Dmolar", 24000, "Helium3"), "estimate"),
        (("P", "T", 1.5, "Q", 0, "He3[0.001]&He4[0.999]"), "estimate"),
        (("P", "T", 1.5, "Q", 0, "He3[1e-7]&He4[0.9999999]"), "measured"),
        (("H", "T", 1.0, "Q", 0.1, "Helium3"), "measured"),
        (("H", "T", 1.0, "Q", 0.999, "Helium3"), "theory"),
    ],
)
def test_measured_means_that_something_was(call, basis):
    assert uncertainty(*call).basis == basis


@pytest.mark.parametrize(
    ("p", "fluid"), [(1.0, "Helium3"), (5e4, "Helium3"), (3e3, "Helium4"), (1e3, "He3[.2]&He4[.8]")]
)
def test_a_boiling_points_uncertainty_is_how_far_the_pressures_moves_it(p, fluid):
    T, nudged = PropsSI("T", "P", [p, p * (1 + 1e-5)], "Q", 0, fluid)
    of_pressure, of_T = uncertainty("P", "T", T, "Q", 0, fluid), uncertainty("T", "P", p, "Q", 0, fluid)
    assert of_T.absolute == pytest.approx((nudged - T) / 1e-5 * of_pressure.relative, rel=1e-3)
    assert of_T.basis == of_pressure.basis


def test_an_enthalpys_uncertainty_is_a_share_of_its_departure_whatever_the_zeros():
    state = "T", 10, "P", 2e6, "Helium3"
    u, ideal_u, Z = PropsSI(["Umolar", "Umolar_idealgas", "Z"], *state)
    expected = 0.03 * (abs(u - ideal_u) + abs(Z - 1) * lit.R * 10)
    set_reference_state("Helium3", 300, 40, 1e5, 0)
    try:
        found = uncertainty(["Hmolar", "Hmass"], *state).absolute
        mixed, value = uncertainty("H", *state[:4], MIXTURE, x=0.5), PropsSI("H", *state[:4], MIXTURE, x=0.5)
        assert mixed.relative == pytest.approx(mixed.absolute / value)
    finally:
        set_reference_state("Helium3", "DEF")
    assert found == pytest.approx([expected, expected / PropsSI("M", "Helium3")], rel=1e-6)
    liquid, both, vapour = uncertainty("H", "T", 2.4, "Q", [0, 0.3, 1], "Helium3").absolute
    assert both == pytest.approx(0.7 * liquid + 0.3 * vapour)


def test_the_enthalpies_of_two_states_cover_their_difference():
    T, measured = cited("donnelly1998", "latent_heat_J_mol")
    error = np.abs(PropsSI("Hvapmolar", "T", T, "Q", 0, "Helium4") - measured)
    stated = uncertainty("Hmolar", "T", T, "Q", [[0], [1]], "Helium4").absolute.sum(axis=0)
    assert np.all(error < stated) and np.all(stated < 0.02 * measured)

    thin = isotherms.states(isotherms.temperatures(), np.linspace(1e3, 30e3, 8))
    T_dense, _, dense = reference.helium3_states(np.geomspace(7, 150, 12), np.linspace(1e3, 48e3, 8))
    for T, p, residual in ((thin.T, thin.p, thin.enthalpy), (T_dense, dense.p, dense.enthalpy)):
        state = "Hmolar", "T", T, "P", [p, 0 * p + 1e-3], "Helium3"
        ours, stated = PropsSI(*state), uncertainty(*state).absolute.sum(axis=0)
        assert np.mean(np.abs(ours[0] - ours[1] - residual) < stated) >= 0.95


def test_a_trace_adds_exactly_what_it_changes_and_leaves_the_state_as_it_was():
    for state in (("T", 2, "P", 1e5), ("T", 2, "Q", 0), ("T|liquid", 2, "P", 1.9e4)):
        keys = ["D", "C", "D"]
        pure, trace = PropsSI(keys, *state, MIXTURE, x=[1, 0.991])
        expected = uncertainty(keys, *state, "Helium3").relative + np.abs(pure / trace - 1)
        found = uncertainty(keys, *state, MIXTURE, x=0.991)
        assert found.relative == pytest.approx(expected, rel=1e-9) and found.absolute == pytest.approx(expected * trace)
    assert uncertainty("D", "T", 2, "P", 1e5, MIXTURE, x=0.989).relative == 0.02
    assert uncertainty("superfluid_fraction", "T", 2, "P", 1e5, MIXTURE, x=0.999).relative == 0


@pytest.mark.parametrize(("T", "Q", "fluid"), [(0.01, 1e-6, "He3"), (0.3, 0.2, "He3"), (1.5, 0.003, "He4")])
def test_each_phase_brings_its_own_uncertainty_to_the_entropy(T, Q, fluid):
    liquid, both, vapour = uncertainty("Smolar_absolute", "T", T, "Q", [0, Q, 1], fluid).absolute
    assert both == pytest.approx((1 - Q) * liquid + Q * vapour, rel=1e-6)


@pytest.mark.parametrize(("fluid", "temperatures"), [("He3", [0.7, 1, 1.3, 2, 2.4]), ("He4", [0.8, 1.5, 2.15, 2.2])])
def test_the_two_enthalpies_are_about_as_uncertain_as_the_latent_heat(fluid, temperatures):
    both = uncertainty("H", "T", temperatures, "Q", [[0], [1]], fluid).absolute.sum(axis=0)
    ratio = both / uncertainty("latent_heat", "T", temperatures, "Q", 0, fluid).absolute
    assert np.all((ratio > 0.85) & (ratio < 2))


def test_rounding_does_not_take_a_state_off_the_narrower_side_of_an_edge():
    below, *on_it, above = uncertainty("D", "T", 50, "P", 2e7 + np.array([-1, -1e-5, 1e-5, 1]), "Helium3").relative
    assert on_it == [below, below] and below < above


def test_no_states_give_no_figures():
    assert uncertainty("D", "T", [], "P", 1e5, "Helium3").absolute.shape == (0,)
