"""The stated uncertainties exist wherever a value does, and cover the data."""

from functools import partial

import numpy as np
import pytest

from he3_backend import PropsSI, uncertainty
from he3_backend._cli.main import main
from he3_backend._interface.uncertainty import QUANTITIES
from he3_backend._vocabulary.keys import known_key
from tools.fitting.cold_mixture.literature import gap
from tools.fitting.compressed.literature import mills_helium4
from tools.fitting.shared import literature as lit
from tools.fitting.shared.files import read_json
from tools.validation import cold_mixture, compressed, critical, figures, helium4
from tools.validation.figures import ask, percent
from tools.validation.pages import DOCS, uncertainty_tables

MIXTURE = "Helium3&Helium4"


def _vapour_pressure(T, p):
    return percent(T, ask("P", T, "Q", 0, "Helium3"), p)


def _measured_viscosity():
    sources = read_json("he3_viscosity_measured")
    T, value = np.vstack([points for name, points in sources.items() if name != "description"]).T
    return percent(T, ask("V", T, "Q", 0, "Helium3"), value)


def _saturated_density(Q):
    T = np.linspace(1.7, 3.31, 60)
    return percent(T, ask("Dmolar", T, "Q", Q, "Helium3"), lit.saturated_densities(T)[Q])


def _gap(side, bar):
    T = np.linspace(0.15, 0.7 if bar else 0.8, 60)
    dilute, rich = gap(T, bar)
    found = cold_mixture.liquid(("x_dilute", "x_concentrated")[side], T, (dilute + rich) / 2, 1e5 * bar)
    return percent(T, found, np.minimum((dilute, rich)[side], 1))


_OF_HELIUM3 = (
    *(figures.vapour_pressure, figures.liquid_cv, figures.volume_at_zero, figures.sound_at_zero),
    *(figures.saturated_liquid, figures.cold_dense_fluid, figures.bridged_fluid, figures.chaudhry_volume),
    *(figures.reference_density, figures.reference_cv, figures.reference_sound, figures.greywall_1986_cv),
    critical.heat_capacity,
)
_COLD, _PRESSURES = np.linspace(0.2, 0.64, 45), np.geomspace(116, 101600, 100)
# Each gives deviations in percent, of the last output that it asks for.
DATA = {
    **{measure.__name__: partial(measure, "Helium3") for measure in _OF_HELIUM3},
    "Huang's vapour pressure": lambda: _vapour_pressure(_COLD, lit.vapour_pressure("Huang2006", _COLD)),
    "ITS-90": lambda: _vapour_pressure(lit.its90_temperature("He3", _PRESSURES), _PRESSURES),
    "measured viscosity": _measured_viscosity,
    **{f"saturated density at Q = {Q}": partial(_saturated_density, Q) for Q in (0, 1)},
    **{key: partial(figures.dilute_transport, key) for key in ("viscosity", "conductivity")},
    **{name: partial(figures.liquid_transport, *data) for name, data in figures.liquid_transport_data().items()},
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
        if key in QUANTITIES and len(arguments) == 5:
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
    assert uncertainty("P", "T", [0.3, 1], "Q", 0, MIXTURE, x=1e-3).relative.min() >= 0.11  # Henry's law
    assert uncertainty("Cvmolar", "T", 1.2, "P", 24e5, "Helium4").relative >= 0.16  # Arp


@pytest.mark.parametrize("fluid", ["Helium3", "Helium4", MIXTURE])
@pytest.mark.parametrize("name", ["P", "Q"])
def test_every_value_has_one(fluid, name):
    rng = np.random.default_rng(23)
    T = np.exp(rng.uniform(np.log(0.005), np.log(1500 if name == "P" else 5.19), 600))
    value = np.exp(rng.uniform(0, np.log(1e9), 600)) if name == "P" else rng.choice([0, 0.4, 1], 600)
    x = rng.choice([0, 1e-9, 1e-3, 0.05, 0.3, 0.8, 1 - 1e-6, 1], 600) if fluid == MIXTURE else None
    keys = [key for key in QUANTITIES if key != "P" or name == "Q"]
    relative, basis = uncertainty(keys, "T", T, name, value, fluid, x=x)
    exists = np.isfinite(PropsSI(keys, "T", T, name, value, fluid, x=x))
    assert np.array_equal(np.isfinite(relative), exists) and relative[exists].max() <= 2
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
    assert pure == uncertainty("D", "T", 2, "P", 1e5, "Helium3").relative < trace < 1.01 * pure < blend / 4


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (("H", "T", 4, "P", 1e5, "Helium3"), "No uncertainty is stated for Hmass"),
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
    assert not main(["state", "T=1K", "P=1bar", "--outputs", "D"])
    assert "± 0.2 %, measured" in capsys.readouterr().out
    page = (DOCS / "models/uncertainty.md").read_text(encoding="utf-8")
    assert all("\n".join(lines) in page for lines in uncertainty_tables().values())
