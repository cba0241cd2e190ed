"""The command's units, amounts and shorthand."""

import json

import pytest
from scipy import constants

from he3_backend import PropsSI, dilution, uncertainty

MOLAR_MASS = 3.01602932e-3
LITRES_PER_MOLE = 1e3 * constants.value("molar volume of ideal gas (273.15 K, 101.325 kPa)")


@pytest.fixture
def rows(he3):
    return lambda line: json.loads(he3(line + " --json"))


@pytest.mark.parametrize(
    ("typed", "pascals"),
    [
        ("10psig", 10 * constants.psi + constants.atm),
        ("-5psig", -5 * constants.psi + constants.atm),
        ("10psia", 10 * constants.psi),
        ("2barg", 2e5 + constants.atm),
        ("0mbarg", constants.atm),
        ("2bara", 2e5),
        ("0.1GPa", 0.1 * constants.giga),
        ("1.5kbar", 1500 * constants.bar),
        ("20kPag", 2e4 + constants.atm),
        ("0.3MPaG", 3e5 + constants.atm),
        ("30inHg", 30 * 3386.389),  # NIST's Special Publication 811
        ("2kgf/cm²", 2 * constants.kgf / constants.centi**2),
        ("50micron", 0.05 * constants.torr),
        ("'50 microns'", 0.05 * constants.torr),
    ],
)
def test_pressures(rows, typed, pascals):
    assert rows(f"state 300K {typed}")[0]["P [Pa]"] == pytest.approx(pascals, rel=2e-7 if "Hg" in typed else 1e-9)


@pytest.mark.parametrize(
    ("typed", "moles_per_second"),
    [
        ("600sccm", 0.6 / 60 / LITRES_PER_MOLE),
        ("0.5slm", 0.5 / 60 / LITRES_PER_MOLE),
        ("1.5mg/s", 1.5e-6 / MOLAR_MASS),
        ("0.002g/s", 2e-6 / MOLAR_MASS),
    ],
)
def test_flows(rows, typed, moles_per_second):
    expected = dilution.cooling_power(moles_per_second, 0.02, 0.02)
    assert rows(f"dilution {typed} T=20mK")[0]["cooling [W]"] == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    ("short", "full"),
    [
        ("state 4K 1bar", "state T=4 P=1e5"),
        ("state 1 bar 4000 mK", "state P=1e5 T=4"),
        ("state 20C P=1bar", "state T=293.15 P=1e5"),
        ("state P=1bar -20C", "state P=1e5 T=253.15"),
        ("state 4°K 1bar", "state T=4 P=1e5"),
        ("state 9°R 1bar", "state T=5 P=1e5"),
        ("state 300MK 1000MBAR", "state T=0.3 P=1e5"),
        ("state 4K 10g/L", "state T=4 D=10"),
        ("sat 1.7K", "sat T=1.7"),
        ("sat 1,2,3K", "sat T=1:3:3"),
        ("sat T=1.0,2.0", "sat T=1:2:2"),
        ("sat T=1K,2000mK", "sat T=1:2:2"),
        ("table 4K:6K:3 --outputs D 1bar", "table T=4:6:3 P=1e5 --outputs D"),
        ("compare 5K 1bar", "compare T=5 P=1e5"),
        ("state 4K 1bar x=0.1", "state T=4 P=1e5 --fluid 'Helium3[0.1]&Helium4[0.9]'"),
        ("state 4K 1bar x=10%", "state 4K 1bar x=0.1"),
        ("dilution 0.6slm 20mK", "dilution 0.6slm T=0.02"),
        ("dilution 5e-4", "dilution 500umol/s"),
        ("table 4K 1bar --output D --c", "table 4K 1bar --outputs D --csv"),
        ("sat 1K --o D", "sat 1K --outputs D"),
        ("state --units lab 4K 1bar", "state 4K 1bar --units lab"),
        ("state --units P=bar T=4K P=1bar", "state 4K 1bar --units P=bar"),
    ],
)
def test_shorthand(he3, short, full):
    assert he3(short) == he3(full)


def test_a_list_of_compositions_is_a_column(rows):
    table = rows("table 4K 1bar x=0.2,0.7 --outputs D")
    expected = [PropsSI("D", "T", 4, "P", 1e5, "He3&He4", x=x) for x in (0.2, 0.7)]
    assert [row["x"] for row in table] == [0.2, 0.7]
    assert [row["Dmass [kg/m3]"] for row in table] == pytest.approx(expected)


def test_output_units_convert_and_are_named(rows):
    (row,) = rows("sat T=0.3 --outputs P D H --units lab T=mK P=Torr")
    p, rho, h = PropsSI(["P", "D", "H"], "T", 0.3, "Q", 0, "He3")
    assert row["T [mK]"] == 300
    assert row["P [Torr]"] == pytest.approx(p / constants.torr)
    assert (row["liquid Dmass [g/cm3]"], row["liquid Hmass [J/g]"]) == pytest.approx((rho / 1e3, h / 1e3))


def test_a_scale_with_its_own_zero_is_not_used_for_a_difference(rows):
    (row,) = rows("state 0.1K 0.5barg x=0.05 --outputs T P osmotic_pressure --units P=barg T=C")
    assert (row["T [degC]"], row["P [barg]"]) == pytest.approx((-273.05, 0.5))
    assert row["osmotic_pressure [Pa]"] > 0


def test_the_uncertainty_follows_the_unit(he3):
    kelvins, millikelvins = (he3(f"state 1mbar Q=0 --outputs T --units T={unit}").split("±")[1] for unit in ("K", "mK"))
    assert float(millikelvins.split()[0]) == pytest.approx(1e3 * float(kelvins.split()[0]))


def test_a_comparison_converts_its_values_and_not_its_ratios(rows):
    (si,), (lab,) = (rows(f"compare 10K 1bar --outputs D --units {preset}") for preset in ("si", "lab"))
    assert (lab["output"], lab["P [mbar]"], lab["Helium3/Helium4"]) == ("Dmass [g/cm3]", 1000, si["Helium3/Helium4"])
    assert lab["Helium4"] == pytest.approx(si["Helium4"] / 1e3)


def test_the_amount_in_a_tank_is_nearly_the_ideal_gass(rows):
    (row,) = rows("state T=293K P=750mbar V=100L")
    moles = 75e3 * 0.1 / (constants.R * 293) / row["Z"]
    assert row["Z"] == pytest.approx(1, abs=5e-4)
    assert [row[title] for title in ("n [mol]", "m [g]", "n_STP [L STP]")] == pytest.approx(
        [moles, 1e3 * MOLAR_MASS * moles, LITRES_PER_MOLE * moles], rel=1e-5
    )


@pytest.mark.parametrize("amount", ["n=2mol", "2mol", f"n={2 * LITRES_PER_MOLE}L", f"m={2e3 * MOLAR_MASS}g"])
def test_an_amount_and_a_volume_name_the_state(rows, amount):
    (row,) = rows(f"state 20C V=10L {amount}")
    assert row["P [Pa]"] == pytest.approx(PropsSI("P", "T", 293.15, "Dmolar", 200, "He3"), rel=1e-5)
    assert (row["n [mol]"], row["V [m3]"]) == pytest.approx((2, 0.01), rel=1e-5)


def test_an_amount_alone_gives_its_volume(rows):
    (row,) = rows("table T=0.3 Q=0 m=1g --outputs D --units V=cm3")
    assert row["V [cm3]"] == pytest.approx(1e3 / row["Dmass [kg/m3]"])


def test_the_charge_comes_in_litres_too(rows):
    (row,) = rows("dilution 500umol/s T=20mK V_mixing_chamber=20cc")
    for isotope in ("helium-3", "helium-4"):
        assert row[f"{isotope} [L STP]"] == pytest.approx(LITRES_PER_MOLE * row[f"{isotope} [mol]"])


@pytest.mark.parametrize(
    ("state", "remark"),
    [
        ("T=1.3K P=33mbar", "gas, but only 38 mK above saturation"),
        ("T=1.25K P=33mbar", "For the saturated vapour, give Q=1"),
        ("4.25K 1atm --fluid Helium4", "For the saturated liquid, give Q=0"),
        ("3.8K 1bar x=0.5", "above saturation, which at this pressure is at 3.7"),  # the dew point
        ("T=1.4K P=33mbar", ""),
        ("T=1.3K Q=0", ""),
        ("3.4K 2bar", ""),
    ],
)
def test_a_state_near_saturation_gets_a_remark(he3, state, remark):
    he3(f"state {state}")
    assert remark in he3.notes and bool(remark) == bool(he3.notes)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("sat T=1,5", "could mean two things"),
        ("sat 1,5K", "could mean two things"),
        ("table T=4 P=1,000,000", "could mean two things"),
        ("table T=4 P=1,000.5", "could mean two things"),
        ("sat T=1K,2,3", "with every value"),
        ("state 4 1bar", "neither a name nor a unit"),
        ("state 1bar 20J/g", "enthalpy or an internal energy"),
        ("state 4K 5K", "same quantity"),
        ("state 4K 1bar x=1.5", "between 0 and 1"),
        ("state 4K 1bar x=0.1 --fluid Helium4", "leave out --fluid"),
        ("state 4K 1bar V=0L", "greater than 0"),
        ("state 4K V=1L n=1mol m=1g", "each be given once"),
        ("state 4K 1bar V=1L n=1mol", "Expected 2 inputs"),
        ("state 4K 1bar --units P=furlong", "unknown unit"),
        ("dilution 500umol/s load=1MW area=5m2 kapitza=0.05", "unknown unit"),
        ("sat --fluid GIBBONS::Helium3", "has no saturation"),
        ("plot cooling flow=0", "must be above 0"),
        ("state 4K 1bar --fluid 'Helium3&Helium4'", "x=0.1"),
        ("state 4K 1bar --units Z=mK", "pure number"),
        ("state 4K 1bar --units cgs", "Cannot read --units"),
    ],
)
def test_refusals(refusal, line, cause):
    assert cause in refusal(line)


@pytest.mark.parametrize(("key", "power"), [("Cvmass", 1), ("Cvmolar", 1), ("speed_of_sound", 2)])
def test_a_refusal_in_two_phases_names_the_derivative_that_it_is_in_one(key, power):
    with pytest.raises(ValueError, match="in equilibrium") as raised:
        PropsSI(key, "T", 2, "Q", 0.5, "He3")
    derivative = str(raised.value).split("'")[1]
    assert PropsSI(derivative, "T", 2, "Q", 0.5, "He3") > 0
    assert PropsSI(derivative, "T", 5, "P", 1e5, "He3") == pytest.approx(PropsSI(key, "T", 5, "P", 1e5, "He3") ** power)


def test_a_gauge_pressures_uncertainty_is_in_its_own_unit(he3):
    stated = uncertainty("P", "T", 4.23, "Q", 0, "Helium4").absolute / 1e5
    assert f"± {stated:.2g} barg" in he3("state 4.23K Q=0 --fluid Helium4 --units P=barg")


def test_a_large_uncertainty_has_no_exponent(he3):
    stated = uncertainty("H", "T", 4, "P", 1e5, "Helium3").absolute
    assert 100 < stated < 1000 and f"± {round(stated, -1):.0f} J/kg" in he3("state 4K 1bar")
