"""The equations of Karnatsevich et al. and of Gibbons."""

import numpy as np
import pytest

from he3_backend import InaccurateModelWarning, PropsSI
from he3_backend._backends.packing.published import karnatsevich_fluid
from he3_backend._definitions import read_definition
from tools.fitting.karnatsevich.restoration import half_intervals, restore
from tools.fitting.shared.equations import pressure_of
from tools.validation import figures

MIXTURE = "KARNATSEVICH::He3He4"
# p in MPa, T in K, V in cm³/mol; computed independently from Eqs. (2) to (4)
CHECK_VALUES = [
    *[(1, 1.5, 27.5), (0.2, 2, 30.79), (3, 3, 24.47), (10, 4, 20.21), (0.5, 4.2, 33.57), (1, 5, 31.66)],
    *[(5, 5, 23.24), (0.5, 7, 83.55), (2, 7, 30.67), (0.1, 10, 811.82), (10, 10, 22.06), (2, 14, 57.28)],
]


@pytest.mark.parametrize(("p", "T", "V"), CHECK_VALUES)
def test_karnatsevich_check_values(p, T, V):
    assert 1e6 / PropsSI("Dmolar", "P", p * 1e6, "T", T, MIXTURE) == pytest.approx(V, rel=1e-3)


def test_beyond_14_k_or_10_mpa_volumes_add():
    for T, p in ((20, 1e6), (8, 15e6)):
        pure = [PropsSI("Dmolar", "T", T, "P", p, fluid) for fluid in ("Helium3", "Helium4")]
        assert 1 / PropsSI("Dmolar", "T", T, "P", p, MIXTURE) == pytest.approx(
            0.507 / pure[0] + 0.493 / pure[1], rel=1e-9, abs=0
        )


@pytest.mark.parametrize(
    ("fluid", "T", "p"),
    [
        (MIXTURE, 3, 1e6),
        (MIXTURE, 7, 1e6),
        (MIXTURE, 20, 1e6),
        (MIXTURE, 8, 15e6),
        ("GIBBONS::He3", 9, 2e6),
        ("GIBBONS_REFIT::He3", 9, 2e6),
    ],
)
def test_slopes_match_differences_and_density_gives_pressure_back(fluid, T, p):
    rho, compressibility, expansivity = PropsSI(
        ["D", "isothermal_compressibility", "isobaric_expansion_coefficient"], "T", T, "P", p, fluid
    )
    steps = np.array([1 - 1e-3, 1 + 1e-3])
    assert np.diff(PropsSI("D", "T", T, "P", p * steps, fluid))[0] / (2e-3 * p * rho) == pytest.approx(
        compressibility, rel=1e-4, abs=0
    )
    assert np.diff(PropsSI("D", "T", T * steps, "P", p, fluid))[0] / (-2e-3 * T * rho) == pytest.approx(
        expansivity, rel=1e-4
    )
    assert PropsSI("P", "T", T, "D", rho, fluid) == pytest.approx(p, rel=1e-7)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (("D", "T", 3, "P", 1e3, MIXTURE), "vapour"),
        (("P", "T", 3, "D", 5, MIXTURE), "vapour"),
        (("D", "T", 4.3, "P", 0.18e6, MIXTURE), "critical point"),
        (("P", "T", 4.42, "Dmolar", 16e3, MIXTURE), "unstable"),
        (("H", "T", 7, "P", 1e6, MIXTURE), "Hmass"),
        (("d(H)/d(T)|P", "T", 7, "P", 1e6, MIXTURE), "Hmass"),
        (("T", "H", 1e4, "P", 1e6, MIXTURE), "PT, DT"),
        (("D", "T", 7, "P", 1e6, "KARNATSEVICH::He3[0.3]&He4[0.7]"), "0.507"),
        (("C", "T", 7, "P", 1e6, "GIBBONS::He3"), "Cpmass"),
        (("D", "T", 25, "P", 1e6, "GIBBONS::He3"), "20 K"),
        (("D", "T", 10, "P", 1e4, "GIBBONS::He3"), "100000 Pa"),
    ],
)
def test_refusals_point_to_the_default_model(call, cause):
    with pytest.raises(ValueError, match=f"{cause}.*default model"):
        PropsSI(*call)


def test_table_2_is_unusable_as_printed_and_the_script_restores_it():
    published = read_definition("he3he4_karnatsevich")
    printed, shipped = published["region_II_C_as_printed"], published["region_II_C_restored"]
    assert pressure_of(karnatsevich_fluid(published, printed), 10, 1e6 / 22.06) < 5e6
    for restored in (shipped, restore()):
        assert np.all(np.abs(np.concatenate(restored) - np.concatenate(printed)) <= half_intervals())
        for p, T, V in CHECK_VALUES[5:]:
            assert pressure_of(karnatsevich_fluid(published, restored), T, 1e6 / V) == pytest.approx(p * 1e6, rel=0.015)


def test_gibbons_deviations_are_like_those_of_the_papers_table_4():
    assert figures.gibbons_pressure("GIBBONS").mean < figures.gibbons_pressure("GIBBONS_REFIT").mean < 2.5
    assert figures.gibbons_pressure("GIBBONS_1967").mean > 20


def test_the_1967_set_warns():
    with pytest.warns(InaccurateModelWarning, match="tens of percent"):
        assert PropsSI("Z", "T", 20, "P", 1e5, "GIBBONS_1967::He3") == pytest.approx(1, abs=0.01)
