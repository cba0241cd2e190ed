"""The dilution refrigerator: its functions, command, plots and example."""

import json

import numpy as np
import pytest
from scipy.integrate import trapezoid

import he3_backend as he3
from examples import dilution_refrigerator
from he3_backend import PropsSI, dilution, plots
from he3_backend._cli.main import main
from tools.fitting.cold_mixture.literature import kuerten
from tools.validation.cold_mixture import FREE, entropy, liquid


def test_cooling_power_at_20_mK():
    assert 80 < dilution.cooling_power(5e-4, 0.02, 0.02) / (5e-4 * 0.02**2) < 84


def test_a_reversible_chamber_takes_the_latent_heat():
    T = np.array([0.01, 0.03, 0.06])
    x = dilution.solubility(T).x_dilute
    latent = T * (entropy(T, x) / x - liquid("Smolar", T, 1.0))
    assert dilution.cooling_power(1, T, T) == pytest.approx(latent, rel=1e-4)


def test_an_inlet_about_three_times_as_warm_leaves_no_cooling():
    assert dilution.cooling_power(1e-4, 0.01, 0.026) > 0 > dilution.cooling_power(1e-4, 0.01, 0.031)


def test_concentration_keeps_kuertens_osmotic_pressure():
    T = np.linspace(0.02, 0.25, 8)
    x = dilution.concentration(T, 0.02)
    assert x[0] == dilution.solubility(0.02).x_dilute
    assert kuerten(T, x)[2] == pytest.approx(kuerten(T, x)[2][0], rel=0.015)


def test_concentration_allows_for_the_fountain_pressure():
    T = np.linspace(0.01, 1.1, 4000)
    fountain = trapezoid(entropy(T, 0 * T) * liquid("Dmolar", T, 0.0), T)
    osmotic = liquid("osmotic_pressure", T[[0, -1]], dilution.concentration(T[[0, -1]], 0.01))
    assert osmotic[0] - osmotic[1] == pytest.approx(fountain, rel=1e-3)
    assert fountain > 0.2 * osmotic[0]


def test_the_still_is_at_its_bubble_point():
    still = dilution.still(0.7, 0.01)
    assert still.pressure == pytest.approx(PropsSI("P", "T", 0.7, "Q", 0, FREE, x=still.x_liquid), rel=1e-12)
    helium4 = (1 - still.x_liquid) * PropsSI("P", "T", 0.7, "Q", 0, "Helium4")  # Raoult's law, for the solvent
    assert (1 - still.x_vapour) * still.pressure == pytest.approx(helium4, rel=3e-3)


def test_a_cold_stills_heat_is_the_binding_energy():
    """Per mole, the solute and the gas carry nearly the same 2.5 RT. The figure is Seligmann et al.'s."""
    assert dilution.still(0.5, 0.01).heat_per_mole == pytest.approx(8.3145 * 2.785, rel=0.02)


def test_charge():
    """From the molar volumes: 36.84 cm³ for helium-3, and 27.58 (1 + 0.286 x) for the dilute phase."""
    dilute, in_still = 25 / (27.58 * (1 + 0.286 * 0.0662)), 10 / (27.58 * (1 + 0.286 * 0.0103))
    moles = dilution.charge(40e-6, V_concentrated=5e-6, V_dilute=15e-6, V_still=10e-6, boundary=0.25)
    expected = 35 / 36.84 + 0.0662 * dilute + 0.0103 * in_still, 0.9338 * dilute + 0.9897 * in_still
    assert moles == pytest.approx(expected, rel=2e-3)


def test_arrays_broadcast_and_a_cell_with_no_answer_is_inf():
    still = dilution.still([[0.6], [0.7], [1.6]], [0.01, 0.001, 0.05])
    assert np.array_equal(np.isfinite(still.pressure), np.outer([1, 1, 0], [1, 0, 1]))
    assert [values[1, 2] for values in still] == pytest.approx(dilution.still(0.7, 0.05), rel=1e-12)
    assert dilution.solubility([]).x_dilute.shape == (0,)
    assert type(dilution.concentration(0.5, 0.01)) is float


def test_the_zeros_of_enthalpy_and_entropy_change_nothing():
    def results():
        return [dilution.cooling_power(1, 0.02, 0.03), *dilution.still(0.7, 0.02)]

    before = results()
    try:
        for name in ("Helium3", "Helium4"):
            he3.set_reference_state(name, 4.0, 100.0, 50.0, 20.0)
        assert results() == pytest.approx(before, rel=1e-9)
    finally:
        for name in ("Helium3", "Helium4"):
            he3.set_reference_state(name, "DEF")


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        (dilution.solubility, (0.9,), "tricritical"),
        (dilution.solubility, (0.8, 1e6), "tricritical"),
        (dilution.solubility, (0.001,), "lowest temperature"),
        (dilution.solubility, (0.1, 2e6), "above the highest"),
        (dilution.solubility, (float("nan"),), "finite"),
        (dilution.concentration, (0.01, 0.02), "below the mixing chamber"),
        (dilution.concentration, (1.5, 0.02), "fountain"),
        (dilution.concentration, (5, 0.8), "not superfluid"),
        (dilution.still, (2.2, 0.8), "not superfluid"),
        (dilution.still, (0.7, 1.0), "tricritical"),
        (dilution.cooling_power, (-1, 0.02, 0.02), "not negative"),
        (dilution.cooling_power, (1, 0.02, 20), "T_inlet"),
        (dilution.charge, (1e-5, 0, 0, 0, 1.5), "between 0 and 1"),
    ],
)
def test_refusals(function, arguments, cause):
    with pytest.raises(he3.He3Error, match=cause):
        function(*arguments)


def test_the_examples_energy_balance_closes():
    """Around the whole: liquid from the condenser and two heats go in, and the still's vapour comes out."""
    example, flow = dilution_refrigerator, 5e-4
    design, still = example.design(flow), dilution.still(example.T_STILL, 0.02)
    entering = PropsSI("Hmolar", "T", example.T_CONDENSER, "P", example.CONDENSING_PRESSURE, "Helium3")
    vapour = PropsSI("Hmolar", "T", example.T_STILL, "P|gas", still.pressure, FREE, x=still.x_vapour)
    # The little helium-4 in that vapour is made good from the resting superfluid.
    helium4 = (1 - still.x_vapour) * PropsSI("Hmolar", "T", 0.02, "Q", 0, "Helium4")
    assert design.cooling + design.still_heater == pytest.approx(
        flow * ((vapour - helium4) / still.x_vapour - entering), rel=1e-4
    )
    assert 0 < design.cooling < 1e-3 * design.still_heater
    assert 0.02 < design.T_dilute_outlet < example.T_STILL


def test_the_example_prints(capsys):
    dilution_refrigerator.main()
    assert "10.0 µW at 1" in capsys.readouterr().out


def test_the_command(capsys):
    assert not main(["dilution", "500umol/s", "T=20mK", "V_mixing_chamber=20cm3", "--json"])
    (row,) = json.loads(capsys.readouterr().out)
    assert row["cooling [W]"] == pytest.approx(82 * 5e-4 * 0.02**2, rel=0.025)
    assert row["helium-3 [mol]"] == pytest.approx(dilution.charge(20e-6).helium3)


def test_the_commands_charge_follows_the_stills_temperature(he3):
    rows = json.loads(he3("dilution 500umol/s T=20mK T_still=0.6K:0.9K:2 V_mixing_chamber=1cc V_still=50cc --json"))
    expected = [dilution.charge(1e-6, V_still=50e-6, T_mixing_chamber=0.02, T_still=T).helium3 for T in (0.6, 0.9)]
    assert [row["helium-3 [mol]"] for row in rows] == pytest.approx(expected) and expected[0] > 1.1 * expected[1]


@pytest.mark.parametrize("inputs", [[], ["500furlongs"], ["1mmol/s", "T=1K"], ["1mmol/s", "V_still=1cm3"]])
def test_the_command_refuses_in_one_line(inputs, capsys):
    assert main(["dilution", *inputs]) == 2
    assert capsys.readouterr().err.count("\n") == 1


def test_the_diagrams_lines_meet_at_the_tricritical_point():
    lines = [line.get_xydata() for line in plots.tx_diagram().lines]
    assert sum(np.nanmin(np.hypot(*(line - [0.674, 0.867]).T)) < 0.02 for line in lines) >= 3


def test_the_enthalpy_chart_has_helium3_below_the_dilute_phase():
    lines = {line.get_label(): line.get_xydata() for line in plots.enthalpy_chart().lines}
    (T, pure), (_, dilute) = lines["pure helium-3"].T, lines["saturated dilute phase"].T
    assert (dilute - pure)[T < 0.03] == pytest.approx(82 * T[T < 0.03] ** 2, rel=0.025)
