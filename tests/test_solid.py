"""The solids and their melt, against plain evaluations of docs/models/solids.md and against identities."""

import mpmath as mp
import numpy as np
import pytest

import he3_backend as he3
from he3_backend import AbstractState, AmbiguousStateError, PhaseSI, PropsSI, thermometry
from he3_backend._definitions import read_definition
from tools.validation import extension
from tools.validation.extension import HELIUM3, HELIUM4

FILES = {HELIUM3: "helium3_full", HELIUM4: "helium4_full"}
MELTING = [(HELIUM3, 0.0022), (HELIUM3, 0.02), (HELIUM3, 1.4), (HELIUM3, 3.8), (HELIUM4, 1.3), (HELIUM4, 3.2)]


def melting_pressure(fluid, T):
    return AbstractState(*fluid.split("::")).melting_line(he3.iP, he3.iT, T)


def on_the_line(keys, fluid, T):
    """Of the solid, and of the liquid."""
    return [PropsSI(keys, "T", T, f"P|{side}", melting_pressure(fluid, T), fluid) for side in ("solid", "liquid")]


def plain_gibbs(c, R, T, p):
    def volume(p):
        return c["volume_m3_mol"] * (1 + c["modulus_slope"] * (p - c["reference_Pa"]) / c["modulus_Pa"]) ** (
            -1 / mp.mpf(c["modulus_slope"])
        )

    size = volume(p) / c["debye_volume_m3_mol"]
    x = c["debye_K"] * size ** -c["gruneisen"] * mp.exp(c["gruneisen_by_volume"] * (1 - size)) / T
    debye = 9 / x**3 * mp.quad(lambda y: y * y * mp.log(-mp.expm1(-y)), [0, 1, 5, min(x, 15), min(x, 120)])
    einstein = c["einstein_weight"] * mp.log1p(-mp.exp(-c["einstein_K"] * size ** -c["einstein_gruneisen"] / T))
    spins = mp.log(c["spin_states"])
    if c["spin_states"] > 1:
        exchange = c["exchange_K"] * (volume(p) / c["exchange_volume_m3_mol"]) ** c["exchange_exponent"]
        spins += sum(term * (exchange / T) ** n for n, term in enumerate(c["spin_terms"], start=2))
    return c["energy_J_mol"] + mp.quad(volume, [c["reference_Pa"], p]) + R * T * (debye + einstein - spins)


@pytest.mark.parametrize(
    ("fluid", "crystal", "T", "p"),
    [
        *((HELIUM3, "bcc", 0.0025, 3.5e6), (HELIUM3, "bcc", 0.9, 4.2e6), (HELIUM3, "bcc", 2.9, 1.25e7)),
        *((HELIUM3, "hcp", 1.0, 1.1e7), (HELIUM3, "hcp", 4.0, 1.95e7)),
        *((HELIUM4, "hcp", 1.5, 2.8e6), (HELIUM4, "hcp", 4.9, 1.9e7)),
    ],
)
def test_each_crystal_is_its_gibbs_energy(fluid, crystal, T, p):
    c, R = read_definition(FILES[fluid])[crystal], PropsSI("gas_constant", fluid)
    with mp.workdps(30):
        dT, dp = mp.mpf(T) * 1e-6, mp.mpf(p) * 1e-6
        g = mp.matrix([[plain_gibbs(c, R, T + i * dT, p + j * dp) for j in (-1, 0, 1)] for i in (-1, 0, 1)])
        s, v = (g[0, 1] - g[2, 1]) / (2 * dT), (g[1, 2] - g[1, 0]) / (2 * dp)
        expected = {
            "Dmolar": 1 / v,
            "Smolar_absolute": s,
            "Hmolar": g[1, 1] + T * s,
            "Cpmolar": -T * (g[2, 1] - 2 * g[1, 1] + g[0, 1]) / dT**2,
            "isothermal_compressibility": -(g[1, 2] - 2 * g[1, 1] + g[1, 0]) / dp**2 / v,
            "isobaric_expansion_coefficient": (g[2, 2] - g[2, 0] - g[0, 2] + g[0, 0]) / (4 * dT * dp) / v,
        }
    _, _, _, cp, kappa, alpha = expected.values()
    expected["Cvmolar"] = cp - T * v * alpha**2 / kappa
    assert PropsSI(list(expected), "T", T, "P", p, fluid) == pytest.approx(list(map(float, expected.values())), 1e-7, 0)
    assert (PhaseSI("T", T, "P", p, fluid), PropsSI("solid_fraction", "T", T, "P", p, fluid)) == ("solid", 1)
    assert fluid == HELIUM4 or PropsSI("hcp_fraction", "T", T, "P", p, fluid) == (crystal == "hcp")


@pytest.mark.parametrize("check", extension.CHECKS, ids=lambda check: check.title)
def test_the_new_phases_meet_their_targets(check):
    error = check.measure().error
    assert np.isfinite(error).all() and np.abs(error).max() <= check.target


def test_cold_solid_helium3_has_the_entropy_of_its_spins():
    assert PropsSI("Smolar", "T", 0.1, "P", [3.5e6, 1.5e7], HELIUM3) == pytest.approx(8.314463 * np.log(2), rel=2e-4)


@pytest.mark.parametrize(("fluid", "T"), MELTING)
def test_a_melt_is_its_two_phases_by_the_lever_rule(fluid, T):
    keys = ["Dmolar", "Hmolar", "Smolar", "Umolar"]
    solid, liquid = on_the_line(keys, fluid, T)
    rho, whole = 1 / (0.3 / solid[0] + 0.7 / liquid[0]), 0.3 * solid + 0.7 * liquid
    found = PropsSI(["P", "solid_fraction", "Q", *keys[1:]], "T", T, "Dmolar", rho, fluid)
    assert found == pytest.approx([melting_pressure(fluid, T), 0.3, -1, *whole[1:]], rel=1e-9)
    assert PhaseSI("T", T, "Dmolar", rho, fluid) == "solid_liquid"
    changes = PropsSI(["Hmeltmolar", "Vmeltmolar"], "T", T, "P", 1e5, fluid)
    assert changes == pytest.approx([T * (liquid[2] - solid[2]), 1 / liquid[0] - 1 / solid[0]], rel=1e-9, abs=0)

    state = AbstractState(*fluid.split("::"))
    state.update(he3.DmolarT_INPUTS, rho, T)
    assert state.phase() == he3.iphase_solid_liquid
    assert [state.latent_heat_of_melting(), state.volume_change_of_melting()] == pytest.approx(
        changes / state.molar_mass()
    )
    of_liquid = [state.saturated_liquid_keyed_output(key) for key in (he3.iDmolar, he3.iCpmolar)]
    assert of_liquid == pytest.approx(on_the_line(["Dmolar", "Cpmolar"], fluid, T)[1], rel=1e-7)


@pytest.mark.parametrize(("fluid", "T"), [*MELTING[:4], (HELIUM4, 1.55), (HELIUM4, 3.2)])
def test_a_melts_derivatives_are_the_slopes_of_its_states(fluid, T):
    rho, slopes = np.mean(on_the_line("Dmolar", fluid, T)), ["d(P)/d(T)|Dmolar", "d(Smolar)/d(T)|Dmolar"]
    low, high = PropsSI(["P", "Smolar", *slopes], "T", [T * (1 - 1e-5), T * (1 + 1e-5)], "Dmolar", rho, fluid)
    found = PropsSI([*slopes, *(f"d({slope})/d(T)|Dmolar" for slope in slopes)], "T", T, "Dmolar", rho, fluid)
    assert found == pytest.approx((high - low) / (2e-5 * T), rel=1e-4, abs=1e-4)


@pytest.mark.parametrize(("fluid", "coldest", "answered_from"), [(HELIUM3, 0.002, 0.365), (HELIUM4, 0.005, 1.8)])
def test_a_melts_derivatives_obey_thermodynamics_or_are_refused(fluid, coldest, answered_from):
    T = np.concatenate([np.geomspace(coldest, 4.2, 500), np.linspace(0.28, 0.35, 100), np.linspace(0.75, 1.8, 500)])
    rho = np.mean(on_the_line("Dmolar", fluid, T), axis=0)
    keys = ["d(Hmolar)/d(Smolar)|P", "d(Hmolar)/d(P)|Smolar", "d(Umolar)/d(T)|Dmolar", "d(Dmolar)/d(P)|Smolar"]
    found = PropsSI([*keys, "d(P)/d(T)|Dmolar"], "T", T, "Dmolar", rho, fluid)
    answered = np.isfinite(found[:, 0])
    assert answered[T > answered_from].all() and np.isfinite(found[:, 4]).all()
    assert found[answered, 0] == pytest.approx(T[answered], rel=0.1)
    assert found[answered, 1] == pytest.approx(1 / rho[answered], rel=0.1) and (found[answered, 2:4] > 0).all()


def test_the_latent_heats_uncertainty_covers_clapeyrons_equation_through_the_minimum():
    T = np.linspace(0.2, 0.5, 601)
    slope = (melting_pressure(HELIUM3, T + 1e-6) - melting_pressure(HELIUM3, T - 1e-6)) / 2e-6
    heat, volume = PropsSI(["Hmeltmass", "Vmeltmass"], "T", T, "P", 1e6, HELIUM3).T
    stated = he3.uncertainty("Hmeltmass", "T", T, "P", 1e6, HELIUM3)
    assert 0.6 < np.max(np.abs(heat - T * volume * slope) / stated.absolute) < 1
    assert stated.relative == pytest.approx(stated.absolute / np.abs(heat))


def test_the_solid_has_the_lambda_temperature_of_its_pressure_and_a_melt_no_vapour():
    state = AbstractState("FULL", "Helium4")
    state.update(he3.PT_INPUTS, 2.8e6, 1)
    assert state.lambda_temperature() == PropsSI("lambda_temperature", "T", 3, "P", 2.8e6, "Helium4")
    state.update(he3.DmolarT_INPUTS, 45000, 1.2)
    with pytest.raises(ValueError, match="solid and liquid, but no vapour"):
        state.saturated_vapor_keyed_output(he3.iDmolar)


def test_at_the_minimum_enthalpy_and_entropy_need_the_liquid_imposed():
    h, s = PropsSI(["H", "S"], "T", 0.315, "P", 2.931e6, "Helium3")
    assert PropsSI("T", "H|liquid", h, "S", s, HELIUM3) == PropsSI("T", "H", h, "S", s, "Helium3")
    with pytest.raises(AmbiguousStateError):
        PropsSI("T", "H", h, "S", s, HELIUM3)


def test_melting_takes_up_heat_above_the_minimum_and_gives_it_off_below():
    assert np.sign(PropsSI("Hmeltmolar", "T", [0.01, 0.3, 0.33, 2], "P", 1e5, HELIUM3)).tolist() == [-1, -1, 1, 1]


def test_an_isobar_freezes_and_melts_again_and_its_entropy_finds_every_state():
    p = 3.1e6
    T_cold, T_warm = (thermometry.plts2000(p, branch) for branch in ("cold", "warm"))
    s = np.linspace(0.1, 7.5, 400)
    T, solid = PropsSI(["T", "solid_fraction"], "P", p, "Smolar", s, HELIUM3).T
    assert np.all(np.diff(T) > -1e-12)
    assert T[solid == 1].min() > T_cold and T[solid == 1].max() < T_warm
    assert np.unique(T[(solid > 0) & (solid < 1)].round(7)) == pytest.approx([T_cold, T_warm], abs=1e-6)
    assert np.all((T[solid == 0] < T_cold) | (T[solid == 0] > T_warm))


def test_a_melts_density_and_pressure_name_both_sides_of_the_minimum():
    with pytest.raises(AmbiguousStateError) as caught:
        PropsSI("T", "P", 3.1e6, "Dmolar", 39500, HELIUM3)
    both = [thermometry.plts2000(3.1e6, branch) for branch in ("cold", "warm")]
    assert sorted(caught.value.temperatures) == pytest.approx(both, rel=1e-6)


def test_a_side_can_be_chosen_only_on_the_line():
    p = melting_pressure(HELIUM4, 2.0)
    assert PhaseSI("T", 2, "P|solid", p * (1 - 5e-7), HELIUM4) == "solid"
    assert PropsSI("solid_fraction", "T", 2, "P|liquid", p * (1 + 5e-7), HELIUM4) == 0
    for name, value in (("P|solid", 0.999 * p), ("P|liquid", 1.001 * p), ("P|solid_liquid", 1.001 * p)):
        with pytest.raises(ValueError, match="imposed phase cannot exist"):
            PropsSI("D", "T", 2, name, value, HELIUM4)


def test_between_the_crystals_the_lever_rule_holds_too():
    p = 105.4 * 101325  # Straty and Adams' point at 1 K
    bcc, hcp = 1 / PropsSI("Dmolar", "T", 1, "P", [p - 500, p + 500], HELIUM3)
    found = PropsSI(["P", "hcp_fraction"], "T", 1, "Dmolar", 1 / (0.75 * bcc + 0.25 * hcp), HELIUM3)
    assert found == pytest.approx([p, 0.25], rel=0.005) and bcc > hcp


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        *(((key, "T", 1, "P", 1e7, HELIUM3), "no source for it in the solid") for key in ("V", "L", "A", "Bvirial")),
        (("V", "T", 1.2, "Dmolar", 45000, HELIUM4), "no source for it in the solid"),
        (("C", "T", 1.2, "Dmolar", 45000, HELIUM4), "both solid and liquid"),
        (("C", "T", 1, "Dmolar", 50650, HELIUM3), "between two crystals"),
        (("d(speed_of_sound)/d(T)|P", "T", 1, "P", 1e7, HELIUM3), "no source for it in the solid"),
        (("d(H)/d(T)|P", "T", 1e-4, "P", 3.4e6, HELIUM3), "too small there"),
        (("d(H)/d(S)|P", "T", 0.1, "D", 182, HELIUM4), "latent heat is over 10 %"),
        *(
            (("Z", "T", T, name, value, fluid), "imposed phase cannot exist")
            for T, name, value, fluid in (
                *((0.002, "P|gas", 1e5, HELIUM3), (1, "P|gas", 6e6, HELIUM3), (1, "P|gas", 6e6, HELIUM4)),
                *((1, "D|gas", 150, HELIUM3), (1, "D|twophase", 150, HELIUM3), (1, "D|solid", 80, HELIUM3)),
                *((1, "D|solid_liquid", 80, HELIUM3), (10, "D|solid", 100, HELIUM3)),
            )
        ),
        # A melt at 1 mK, whose solid is not covered
        (("T", "P", 3.4391e6, "Smolar", 2, HELIUM3), "0.002 K for the solid and 0.005 K for the vapour.$"),
        (("T", "Dmolar", 41000, "Smolar", 0.5, HELIUM3), "it is solid, .* covers the solid from 2 mK and up to 20 MPa"),
        (("hcp_fraction", "T", 1, "P", 1e7, HELIUM4), "hcp_fraction"),
        (("hcp_fraction", "T", 1, "P", 1e6, HELIUM3), "only where there is solid"),
        (("D", "T", 0.0019, "P", 4e6, HELIUM3), "covers the solid from 2 mK and up to 20 MPa"),
        (("D", "T", 0.0019, "Dmolar", 40000, HELIUM3), "covers the solid from 2 mK"),
        (("D", "T", 1, "P", 2.001e7, HELIUM4), "covers the solid from 5 mK and up to 20 MPa"),
        (("P", "T", 1, "D", 260, HELIUM4), "denser than any solid"),
        (("Hmeltmolar", "T", 6, "P", 1e5, HELIUM4), "at which it takes 20 MPa"),
        (("Hmeltmolar", "T", 0.0019, "P", 1e5, HELIUM3), "from 2 mK"),
        (("Hmeltmolar", "T", 1, "P", 1e5, "Helium3"), "Use FULL::Helium3"),
        (("D", "T", 1, "P|solid", 1e7, "Helium4"), "no solid. FULL::Helium4 has the solid"),
        (("D", "T", 1, "P", 1e7, "Helium4"), "solid.*FULL::Helium4 has the solid"),
        (("D", "T", 0.003, "P", 1e5, "Helium3"), "FULL::Helium3 has the liquid from 0.1 mK"),
    ],
)
def test_refusals(call, reason):
    with pytest.raises(ValueError, match=reason):
        PropsSI(*call)


@pytest.mark.parametrize(
    ("name", "inputs"), [("solid", (he3.PT_INPUTS, 5e6, 0.5)), ("solid_liquid", (he3.DmassT_INPUTS, 118.0, 0.5))]
)
def test_the_solids_phases_work_as_coolprops_do(name, inputs):
    state, phase = he3.AbstractState("FULL", "Helium3"), he3.get_phase_index(f"phase_{name}")
    state.specify_phase(phase)
    state.update(*inputs)
    assert state.phase() is phase is getattr(he3, f"iphase_{name}")
    assert (state.phase().name, state.phase().value) == (f"iphase_{name}", state.keyed_output(he3.iPhase))


def test_get_phase_index_is_otherwise_coolprops_and_is_installed():
    import CoolProp.CoolProp as CP

    assert he3.get_phase_index("phase_gas") is CP.get_phase_index("phase_gas")
    with pytest.raises(ValueError, match="phase_soild"):
        he3.get_phase_index("phase_soild")
    he3.install()
    try:
        assert CP.get_phase_index("phase_solid") is he3.iphase_solid
    finally:
        he3.uninstall()
