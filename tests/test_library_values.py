"""Every function of the C library, under both of its names, against Python's value or refusal."""

import ctypes
import math
import sys
import warnings
from ctypes import byref, c_double, c_int, c_long

import CoolProp.CoolProp as CP
import numpy as np
import pytest
from library.calls import HE3PAK_NAMES, Library, Refused, coolprops_header, plain_type

import he3_backend as he3
from he3_backend import PropsSI, he3pak
from he3_backend._backends.own.description import parameter_names
from he3_backend._export.library.signatures import COOLPROP, exported
from he3_backend._vocabulary.coolprop_constants import input_pairs, key_names
from he3_backend._vocabulary.keys import CONSTANTS, SPELLINGS, STATE_KEYS
from tools.validation.round_trip import ANY_MIXTURE, MOLAR_KEYS, sample_states

pytestmark = [pytest.mark.xdist_group("library"), pytest.mark.filterwarnings("ignore:GIBBONS_1967")]

SIGNATURES = {each.name: (each.result, [plain_type(a.kind) for a in each.arguments]) for each in COOLPROP}
PAIRS = ("PT", "DT", "QT", "PQ", "HP", "PS", "PU", "DP", "DH", "DS", "DU", "HS", "ST", "DQ", "HT", "TU", "QS", "HQ")
DERIVATIVES = ("d(H)/d(T)|P", "d(Dmolar)/d(P)|Hmolar", "d(P)/d(T)|sigma", "d(C)/d(T)|P")
DERIVATIVES += ("d(d(P)/d(D)|T)/d(T)|D", "d(d(P)/d(T)|sigma)/d(T)|sigma")
MIXTURE = "Helium4[0.7]&Helium3[0.3]"
FLUIDS = ("Helium3", "Helium4", "He3He4", MIXTURE, "HUANG::Helium3", "GIBBONS::He3", "KARNATSEVICH::He3He4")
FLUIDS += ("FULL::Helium3", "FULL::Helium4")
INPUTS = (("T", 10, "P", 1e6), ("Q", 0.2, "T", 2.5), ("Q", 0, "T", 1.2), ("P", 2e5, "T", 0.3), ("T", 1, "P", 1e8))
INPUTS += (("T", 1, "P", 1e7), ("T", 0.001, "P", 1e6), ("T", 0.1, "Dmolar", 39000), ("T", 1.2, "Dmolar", 45000))
D, H, P, S, T = CP.iDmass, CP.iHmass, CP.iP, CP.iSmass, CP.iT
CHECKS = {}
# Elsewhere the library's exp and log round otherwise than Python's, and some derivatives magnify that.
HAS_PYTHONS_DIGITS = sys.platform == "linux"
CLOSE = 1e-9 if HAS_PYTHONS_DIGITS else 1e-7


def check_of(*names):
    """The check is given the library and one of the names, and must call that function."""

    def register(check):
        CHECKS.update(dict.fromkeys(names, check))
        return check

    return register


def of_state(*methods):
    return check_of(*(f"AbstractState_{method}" for method in methods))


def or_inf(function, *arguments):
    try:
        return function(*arguments)
    except ValueError:
        return math.inf


def assert_same(pairs):
    """Each pair has the library's value and Python's. Refusals must match too, but cannot be all that there is."""
    ours, theirs = (np.hstack([np.ravel(each) for each in side]).astype(float) for side in zip(*pairs, strict=True))
    np.testing.assert_allclose(ours, theirs, rtol=CLOSE, atol=1e-200)
    assert np.isfinite(theirs).any()


def new_states(library, fluid):
    backend, _, name = fluid.rpartition("::")
    return library.AbstractState_factory(backend or "HEOS", name), he3.AbstractState(backend or "HEOS", name)


def update_both(library, handle, state, name1, a, name2, b):
    update = CP.generate_update_pair(CP.get_parameter_index(name1), a, CP.get_parameter_index(name2), b)
    outcomes = or_inf(library.AbstractState_update, handle, *update), or_inf(state.update, *update)
    assert outcomes[0] == outcomes[1]
    return outcomes[0] is None


def solved_states(library):
    for fluid in FLUIDS:
        handle, state = new_states(library, fluid)
        yield from ((handle, state) for inputs in INPUTS if update_both(library, handle, state, *inputs))
        library.AbstractState_free(handle)


# Functions that take names


@check_of("PropsSI", "propssi_")
def _props(library, name):
    def by_reference(key, name1, a, name2, b, fluid):
        result = np.zeros(1)
        library.propssi_(key, name1, np.array([a], float), name2, np.array([b], float), fluid, result)
        return result[0]

    imposed = (
        ("T", 3, "P|liquid", 8e4),
        ("T|gas", 3, "P", 8.3e4),
        ("T|IPHASE_GAS", 4, "P", 8.3e4),
        ("T|gas", 3, "P|gas", 1),
        ("T", 0.31524, "P|solid", 2.93113e6),
    )
    assert PropsSI("D", *imposed[0], "He3") > 50 > PropsSI("D", "T", 3, "P", 8e4, "He3")
    function = library.PropsSI if name == "PropsSI" else by_reference
    keys = ("D", "H", "T", "V", "Tcrit", "Phase", *DERIVATIVES, "d(H)/d(T)", "d(d(P)/d(T)|sigma)/d(T)|D", "d(")
    calls = [(key, *inputs, fluid) for fluid in FLUIDS for inputs in (*INPUTS, *imposed) for key in keys]
    assert_same((function(*call), or_inf(PropsSI, *call)) for call in calls)


@check_of("Props1SI")
def _constants(library, name):
    calls = [(fluid, key) for fluid in FLUIDS for key in (*CONSTANTS, "D")]
    assert_same((library.Props1SI(*c), or_inf(he3.Props1SI, *c)) for call in calls for c in (call, call[::-1]))


@check_of("PhaseSI")
def _phase_names(library, name):
    for call in ((*inputs, fluid) for fluid in FLUIDS for inputs in (*INPUTS, ("T", 2, "P", 10), ("T", 9, "P", 10))):
        assert library.text("PhaseSI", *call).partition(":")[0] == he3.PhaseSI(*call).partition(":")[0]


def c_table(library, keys, name1, a, name2, b, backend, fluids, fractions, room=(4, 5), delimiter=","):
    result, rows, columns = np.zeros(room[0] * room[1]), c_long(room[0]), c_long(room[1])
    inputs = name1, np.array(a, float), len(a), name2, np.array(b, float), len(b)
    mixture = backend, delimiter.join(fluids), np.array(fractions, float), len(fractions)
    library.PropsSImulti(delimiter.join(keys), *inputs, *mixture, result, byref(rows), byref(columns))
    return result[: rows.value * columns.value].reshape(rows.value, columns.value).tolist()


MULTI_FLUIDS = (("HEOS", ["He3"], [1]), ("", ["Helium4", "Helium3"], [0.7, 0.3]), ("HEOS", ["He3He4"], []))


@check_of("PropsSImulti")
def _tables(library, name):
    for keys in (["D", "T", "d(H)/d(T)|P", "Tcrit"], ["P", "T"], ["M"], ["L"]):
        for inputs in (
            ("T", [4, 1, 10], "P", [1e5, 1e8, 2e5]),
            ("T", [3, 30], "P|gas", [1e4]),
            ("T", [-1], "P", [1]),
            ("T", [5], "P", [1e4, 1e5, 1e6]),
        ):
            for call in ((keys, *inputs, *fluid) for fluid in MULTI_FLUIDS):
                ours, theirs = c_table(library, *call), he3.PropsSImulti(*call)
                assert np.shape(ours) == np.shape(theirs)
                np.testing.assert_allclose(ours, theirs, rtol=1e-9)
    for room in ((1, 5), (4, 1)):
        assert c_table(library, ["D", "H"], "T", [4, 5], "P", [1, 2], *MULTI_FLUIDS[0], room) == []
        assert "room for 1" in library.last_error()


@check_of("Props1SImulti")
def _several_constants(library, name):
    for backend, fluids, fractions in MULTI_FLUIDS:
        result, count, keys = np.zeros(3), c_long(3), ["Tcrit", "M"]
        fluid = backend, ",".join(fluids), np.array(fractions, float), len(fractions)
        library.Props1SImulti(",".join(keys), *fluid, result, byref(count))
        assert_same([(result[: count.value], he3.PropsSImulti(keys, "T", [4], "P", [1], backend, fluids, fractions))])
        library.Props1SImulti("Tcrit,D", *fluid, result, byref(count))
        assert count.value == 0 and "depends on the state" in library.last_error()


@check_of("saturation_ancillary")
def _saturation(library, name):
    inputs = (("P", 0, "T", 2.0), ("Dmolar", 1, "T", 2.0), ("T", 1, "P", 1e4), ("P", 0, "T", 20.0))
    calls = [(fluid, *each) for fluid in FLUIDS for each in inputs]
    assert_same((library.saturation_ancillary(*call), or_inf(he3.saturation_ancillary, *call)) for call in calls)


@check_of("Props", "PropsS", "Props1")
def _old_units(library, name):
    function = getattr(library, name)
    if name == "Props1":
        assert function("He3", "pcrit") == function("pcrit", "He3") == PropsSI("pcrit", "He3") / 1000
        assert (function("He3", "Tcrit"), function("He3", "M")) == (PropsSI("Tcrit", "He3"), math.inf)
        return
    units = {"D": 1, "A": 1, "V": 1, "T": 1, "S": 1000, "C": 1000, "U": 1000, "L": 1000, "pcrit": 1000}
    assert_same(
        (function(key, "H", 70.0, "P", 200.0, "He3") * unit, PropsSI(key, "H", 7e4, "P", 2e5, "He3"))
        for key, unit in units.items()
    )
    assert function("Hmolar", "T", 4.0, "P", 200.0, "He3") == math.inf and "Use PropsSI" in library.last_error()


@check_of("F2K", "K2F")
def _fahrenheit(library, name):
    assert [library.F2K(32.0), library.F2K(212.0)] == pytest.approx([273.15, 373.15], rel=1e-14)
    assert [library.K2F(273.15), library.K2F(373.15)] == pytest.approx([32, 212], rel=1e-14)


@check_of("set_reference_stateS", "set_reference_stateD")
def _reference_states(library, name):
    references = [("NBP",), ("IIR",), ("RESET",), ("NBP",)]
    if name.endswith("D"):
        references = [
            (300.0, 40.0, 100.0, 5.0),
            (1.0, 0.01, -3.0, 2.0),
            (0.007, 28000.0, 1.0, 1.0),
            (4.0, 1.0, math.nan, 0.0),
        ]
    inputs = (*INPUTS, ("Hmolar", 500, "P", 1e5), ("Smolar", 9, "P", 1e5), ("Q", 0.5, "T", 3.2))
    calls = [
        (key, *each, fluid) for key in ("H", "S", "G", "T", "Smass_absolute") for each in inputs for fluid in FLUIDS
    ]
    handle, state = new_states(library, MIXTURE)
    try:
        for fluid in ("Helium3", "Helium4", "HUANG::Helium3", "He3He4"):
            for reference in references:
                if fluid == "Helium4" and (reference[0] == 0.007 or math.nan in reference):
                    continue  # Python leaves these to CoolProp
                library.PropsSI("H", *INPUTS[0], fluid)  # the next call must not go on with this one's zeros
                is_taken = or_inf(he3.set_reference_state, fluid, *reference) is None
                assert getattr(library, name)(fluid, *reference) == is_taken
                assert library.PropsSI("H", *INPUTS[0], fluid) == pytest.approx(PropsSI("H", *INPUTS[0], fluid))
                ours, theirs = zip(*((library.PropsSI(*call), or_inf(PropsSI, *call)) for call in calls), strict=True)
                np.testing.assert_allclose(ours, theirs, rtol=1e-7, atol=1e-3)
        update_both(library, handle, state, *INPUTS[0])  # it keeps the zeros of its birth
        assert_same([(library.AbstractState_keyed_output(handle, H), state.hmass())])
        assert abs(state.hmass() - PropsSI("H", *INPUTS[0], MIXTURE)) > 100
    finally:
        for fluid in ("Helium3", "Helium4"):
            he3.set_reference_state(fluid, "DEF")
            library.set_reference_stateS(fluid, "DEF")


@check_of("he3_uncertainty")
def _uncertainties(library, name):
    for fluid in (*FLUIDS, "He3[0.999]&He4[0.001]"):
        for call in ((key, *inputs, fluid) for key in ("D", "H", "T", "P", "V", "G") for inputs in INPUTS):
            numbers, expected = np.zeros((2, 1)), or_inf(he3.uncertainty, *call)
            basis = library.text(name, *call, *numbers)
            expected = he3.Uncertainty(math.inf, None, math.inf) if expected == math.inf else expected
            assert basis == expected.basis, call
            assert numbers[:, 0] == pytest.approx([expected.relative, expected.absolute], rel=CLOSE)
    assert library.he3_uncertainty("D", *INPUTS[0], "He3", None, None, None, 0) == 1
    assert library.he3_uncertainty("D", *INPUTS[0], "HUANG::He3", None, None, None, 0) == 0
    assert "no uncertainty of Dmass here: none is stated" in library.last_error()


# Information


@check_of("get_global_param_string")
def _global_strings(library, name):
    assert library.text(name, "version") == he3.__version__
    assert library.text(name, "FluidsList") == "Helium3,Helium4,He3He4"
    assert set(library.text(name, "parameter_list").split(",")) == set(key_names().values())
    assert (library.text(name, "predefined_mixtures"), library.text(name, "colour")) == ("", None)
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert_same([(library.PropsSI(*(call := ("D", *INPUTS[0], "GIBBONS_1967::He3"))), PropsSI(*call))])
    assert [library.text(name, "warnstring") for _ in range(2)] == [str(caught[0].message), ""]


@check_of("get_parameter_information_string")
def _key_information(library, name):
    for number, key in key_names().items():
        for kind in ("short", "long", "units", "IO"):
            assert library.text(name, key, start=kind.encode()) == he3.get_parameter_information(number, kind)
    assert library.text(name, "T", start=b"colour") is None
    short = ctypes.create_string_buffer(b"long", 8)
    assert (library.get_parameter_information_string("T", short, 8), short.value) == (0, b"long")


@check_of("get_fluid_param_string", "get_fluid_param_string_len", "AbstractState_fluid_param_string")
def _fluid_strings(library, name):
    for fluid in FLUIDS:
        handle, _ = new_states(library, fluid)
        for parameter in (*parameter_names(), "colour"):
            expected = or_inf(he3.get_fluid_param_string, fluid, parameter)
            expected = None if expected == math.inf or parameter == "JSON" else expected
            expected = "Helium4" if fluid.endswith("Helium4") and parameter == "name" else expected
            assert library.text("get_fluid_param_string", fluid, parameter) == expected
            assert library.get_fluid_param_string_len(fluid, parameter) == (
                -1 if expected is None else len(expected.encode())
            )
            of_handle = or_inf(library.text, "AbstractState_fluid_param_string", handle, parameter)
            assert of_handle == (math.inf if expected is None else expected)


@check_of("get_param_index")
def _key_numbers(library, name):
    for key in set(he3.get_global_param_string("parameter_list").split(",")) & set(SPELLINGS):
        assert library.get_param_index(key) == int(he3.get_parameter_index(key))
    assert library.get_param_index("colour") == -1


@check_of("get_input_pair_index")
def _pair_numbers(library, name):
    for pair in (f"{first}{second}_INPUTS" for first, second in input_pairs().values()):
        assert library.get_input_pair_index(pair) == int(getattr(CP, pair))
    assert library.get_input_pair_index("TP_INPUTS") == -1


@check_of("C_is_valid_fluid_string")
def _fluid_spellings(library, name):
    spellings = [
        "he-3",
        "3He",
        "14762-55-1",
        "He3-He4",
        "He3[1]",
        "He3He4[1.0]",
        "LANDAU::Helium",
        "landau::He4",
        "?::He3",
    ]
    spellings += [
        f"{backend}::{fluid}"
        for backend in ("BICUBIC&HEOS", "ttse&heos", "HelmholtzEOSBackend")
        for fluid in FLUIDS[:4]
    ]
    spellings += [
        f"Helium3[{x}]&Helium[0.7]" for x in (" 0.3", "0.30  ", "+.3", "3e-1", " 3.0E-01 ", "0. 3", "0.3e", "", "-0.3")
    ]
    spellings += ["He3[0.5]", "He3&He3", "He3[.3]&He4", "LANDAU::He3", "HUANG::He4", " He3", "He3[-0.0]&He4[1]"]
    spellings += [f"KARNATSEVICH::He4[{1 - x:g}]&He3[{x}]" for x in (0.507, 0.493)] + [
        "GIBBONS_REFIT::He3",
        "He3[.5]&He3He4[.5]",
    ]
    for fluid in spellings:
        expected = or_inf(PropsSI, "D", *INPUTS[0], fluid)
        assert library.PropsSI("D", *INPUTS[0], fluid) == pytest.approx(expected, rel=1e-9), fluid
        assert library.C_is_valid_fluid_string(fluid) == (expected < math.inf)


@check_of("C_extract_backend")
def _backend_of_a_name(library, name):
    backend, fluid = ctypes.create_string_buffer(20), ctypes.create_string_buffer(20)
    for text in ("Helium3", "BICUBIC&HEOS::He3", "HUANG::He3"):
        assert library.C_extract_backend(text, backend, 20, fluid, 20) == 0
        assert (backend.value.decode(), fluid.value.decode()) == tuple(CP.extract_backend(text))
    assert library.C_extract_backend("HUANG::He3", backend, 5, fluid, 20) == -1


@check_of("set_config_string")
def _delimiter(library, name):
    call = ["D", "H"], "T", [4], "P", [1e4], *MULTI_FLUIDS[1]
    library.set_config_string("LIST_STRING_DELIMITER", ";")
    try:
        assert_same([(c_table(library, *call, delimiter=";"), he3.PropsSImulti(*call))])
        assert library.text("get_global_param_string", "FluidsList") == "Helium3;Helium4;He3He4"
    finally:
        library.set_config_string("LIST_STRING_DELIMITER", ",")
    library.set_config_string("ALTERNATIVE_REFPROP_PATH", "/")
    assert "no setting 'ALTERNATIVE_REFPROP_PATH'" in library.last_error()


@check_of("get_debug_level", "set_debug_level")
def _debug_level(library, name):
    for level in (7, 0):
        library.set_debug_level(level)
        assert library.get_debug_level() == level


# States


@of_state("factory", "free")
def _handles(library, name):
    handle, state = new_states(library, "BICUBIC&HEOS::Helium3")
    update_both(library, handle, state, *INPUTS[0])
    assert_same([(library.AbstractState_keyed_output(handle, D), state.rhomass())])
    library.AbstractState_free(handle)
    later, _ = new_states(library, "Helium3")
    for dead, cause in ((handle, "freed"), (later, "Call update first")):
        with pytest.raises(Refused, match=cause):
            library.AbstractState_keyed_output(dead, D)
    with pytest.raises(Refused, match="no fluid 'Water'"):
        library.AbstractState_factory("HEOS", "Water")


@of_state("specify_phase", "unspecify_phase")
def _imposed_phase(library, name):
    (handle, state), densities = new_states(library, "Helium3"), []
    for method, arguments, constants in (
        ("specify_phase", ["phase_liquid"], [CP.iphase_liquid]),
        ("unspecify_phase", [], []),
    ):
        getattr(library, f"AbstractState_{method}")(handle, *arguments)
        getattr(state, method)(*constants)
        update_both(library, handle, state, "T", 3, "P", 8e4)
        densities.append((library.AbstractState_keyed_output(handle, D), state.rhomass()))
    assert_same(densities)
    assert densities[0][0] > 2 * densities[1][0]


KEYED = [(number,) for number in (*key_names(), 9999)]
FIRST = [(D, H, P), (H, T, P), (S, P, T), (CP.iCpmass, T, P), (CP.iviscosity, T, P)]
SECOND = [(D, H, P, P, H), (D, H, P, H, P), (P, T, D, D, T)]
SPLINED = [(*keys, Q) for keys in ((D, H, P), (CP.iDmolar, P, CP.iHmolar), (D, D, D), (H, D, P)) for Q in (0.1, 0.5, 2)]
READERS = {
    **dict.fromkeys(("keyed_output", "saturated_liquid_keyed_output", "saturated_vapor_keyed_output"), KEYED),
    **dict.fromkeys(("first_partial_deriv", "first_two_phase_deriv"), FIRST),
    **dict.fromkeys(("second_partial_deriv", "second_two_phase_deriv"), SECOND),
    **dict.fromkeys(("get_fugacity", "get_fugacity_coefficient", "get_chemical_potential"), [(-1,), (0,), (1,), (2,)]),
    "first_two_phase_deriv_splined": SPLINED,
    "first_saturation_deriv": [(P, T), (H, P), (CP.iCpmass, T)],
    "phase": [()],
}


@of_state(*READERS, "update")
def _readers(library, name):
    method = name.removeprefix("AbstractState_").replace("update", "keyed_output")
    function = getattr(library, f"AbstractState_{method}")
    assert_same(
        (or_inf(function, handle, *arguments), float(or_inf(getattr(state, method.removeprefix("get_")), *arguments)))
        for handle, state in solved_states(library)
        for arguments in READERS[method]
    )


@of_state("keyed_output_satState", "get_mole_fractions_satState")
def _sides(library, name):
    for handle, state in solved_states(library):
        for side, pythons in (("liquid", "liquid"), ("gas", "vapor")):
            density = or_inf(getattr(state, f"saturated_{pythons}_keyed_output"), D)
            fractions = getattr(state, f"mole_fractions_{pythons}")() if density < math.inf else math.inf
            assert or_inf(library.AbstractState_keyed_output_satState, handle, side, D) == pytest.approx(density)
            ours = or_inf(library.listed, "AbstractState_get_mole_fractions_satState", handle, side)
            assert ours == pytest.approx(fractions, rel=1e-9)
        with pytest.raises(Refused, match="Write liquid or gas"):
            library.AbstractState_keyed_output_satState(handle, "solid", D)


@of_state("get_fugacities", "get_fugacity_coefficients", "get_chemical_potentials", "get_mole_fractions")
def _lists(library, name):
    method = "get_mole_fractions" if "fractions" in name else name.removeprefix("AbstractState_get_")
    assert_same(
        (or_inf(library.listed, name, h), or_inf(getattr(state, method))) for h, state in solved_states(library)
    )
    handle, state = new_states(library, MIXTURE)
    update_both(library, handle, state, *INPUTS[0])
    with pytest.raises(Refused, match="2 components, and room for 1"):
        getattr(library, name)(handle, np.zeros(1), 1, byref(c_long()))


@of_state("set_fractions", "set_mole_fractions", "set_mass_fractions")
def _fractions(library, name):
    for fluid in ("Helium4&Helium3", "Helium3&Helium4", "He3He4"):
        handle, state = new_states(library, fluid)
        assert library.listed("AbstractState_get_mole_fractions", handle) == state.get_mole_fractions()
        for fractions in ([0.2, 0.8], [0.2, 0.8], [0.5, 0.6], [1.0, 0.0], [0.33333, 0.66666], [-0.5, 1.5]):
            theirs = or_inf(state.set_mass_fractions if "mass" in name else state.set_mole_fractions, fractions)
            assert or_inf(getattr(library, name), handle, np.array(fractions), 2) == theirs
            kept = or_inf(library.AbstractState_keyed_output, handle, S), or_inf(state.keyed_output, S)
            update_both(library, handle, state, *INPUTS[0])
            moles = library.listed("AbstractState_get_mole_fractions", handle), state.get_mole_fractions()
            assert_same([kept, moles, (library.AbstractState_keyed_output(handle, D), state.rhomass())])


@of_state("update_and_1_out", "update_and_5_out", "update_and_common_out")
def _arrays(library, name):
    keys = {"1": ["C"], "5": ["D", "H", "S", "A", "V"], "common": ["T", "P", "Dmolar", "Hmolar", "Smolar"]}[
        name.split("_")[3]
    ]
    numbers = np.array([int(CP.get_parameter_index(key)) for key in keys], c_long)
    chosen = [] if "common" in name else [numbers] if len(keys) > 1 else [int(numbers[0])]
    p, temperatures, out = np.array([1e5, 1e10, 3e5]), np.array([10.0, 10.0, 3.0]), np.zeros((len(keys), 3))
    getattr(library, name)(new_states(library, MIXTURE)[0], CP.PT_INPUTS, p, temperatures, 3, *chosen, *out)
    assert_same([(out.T, PropsSI(keys, "P", p, "T", temperatures, MIXTURE))])


@of_state("build_phase_envelope", "get_phase_envelope_data", "get_phase_envelope_data_checkedMemory")
def _envelopes(library, name):
    def read(handle, length, count):
        columns, fractions, sizes = np.zeros((4, 199)), np.zeros((2, 199, count)), (c_long(), c_long())
        if name.endswith("Memory"):
            getattr(library, name)(handle, length, count, *columns, *fractions, *map(byref, sizes))
            assert (sizes[0].value, sizes[1].value) == (199, count)
        else:
            library.AbstractState_get_phase_envelope_data(handle, length, *columns, *fractions)
        return *columns, fractions[0].T, fractions[1].T

    for fluid in (*FLUIDS[:5], "He3[1]&He4[0]", "He3[0]&He4[1]"):
        handle, state = new_states(library, fluid)
        count = len(state.fluid_names())
        with pytest.raises(Refused, match="build it first"):
            read(handle, 199, count)
        library.AbstractState_build_phase_envelope(handle, "none")
        state.build_phase_envelope("none")
        data = state.get_phase_envelope_data()
        for ours, field in zip(
            read(handle, 199, count), ("T", "p", "rhomolar_vap", "rhomolar_liq", "x", "y"), strict=True
        ):
            np.testing.assert_allclose(ours, getattr(data, field), rtol=1e-9, atol=1e-15 * (field in "xy"))
        with pytest.raises(Refused, match="room for 199 points"):
            read(handle, 198, count)
        if name.endswith("Memory"):
            with pytest.raises(Refused, match=f"points of {count} components"):
                read(handle, 199, count - 1)
        if count == 2:  # it belongs to one composition
            library.AbstractState_set_fractions(handle, np.array([0.4, 0.6]), 2)
            with pytest.raises(Refused, match="build it first"):
                read(handle, 199, count)
        library.AbstractState_free(handle)  # so the next state takes its place
    with pytest.raises(Refused, match="GIBBONS: this model has no phase envelope"):
        library.AbstractState_build_phase_envelope(new_states(library, FLUIDS[5])[0], "")


@of_state("all_critical_points")
def _critical_points(library, name):
    for handle, state in (new_states(library, fluid) for fluid in FLUIDS[:5]):
        values, stable, (point,) = np.zeros((3, 1)), c_long(), state.all_critical_points()
        getattr(library, name)(handle, 1, *values, byref(stable))
        assert_same([([*values[:, 0], stable.value], [point.T, point.p, point.rhomolar, point.stable])])


@of_state("fluid_names", "fluid_names_checkedMemory", "backend_name", "backend_name_checkedMemory")
def _names(library, name):
    for fluid in (*FLUIDS, "LANDAU::Helium4"):
        (handle, state), buffer = new_states(library, fluid), ctypes.create_string_buffer(600)
        getattr(library, name)(handle, buffer, *[600] * name.endswith("Memory"))
        names = "Helium4" if fluid == "Helium4" else ",".join(state.fluid_names())
        assert buffer.value.decode() == (state.backend_name() if "backend" in name else names)


@check_of(*(function.name for function in COOLPROP if function.is_refused))
def _refusals(library, name):
    result, (returned, kinds) = np.zeros(1), SIGNATURES[name]
    has_code = kinds[-3:] == ["long*", "char*", "long"]
    arguments = [{"char*": "T", "double*": result}.get(kind, 1) for kind in (kinds[:-3] if has_code else kinds)]
    outcome = or_inf(getattr(library, name), *arguments)
    assert outcome == (math.inf if has_code or returned == "double" else {"long": 0, "void": None}[returned])
    assert result[0] == (math.inf if name.endswith("_") else 0)
    assert library.last_error().startswith(f"The helium library has no {name}, since it")


# HE3PAK's entry points


def he3paks(function, *arguments):
    values = [or_inf(function, number, *arguments) for number in range(1, 36)] + [math.inf] * 5
    return np.where(np.isinf(values), math.nan, values)


@check_of("DFPTdll")
def _he3pak_density(library, name):
    for p, temperature in ((5e4, 5.0), (1e5, 2.0), (PropsSI("P", "T", 2.0, "Q", 0, "He3"), 2.0), (1e8, 1.0)):
        density, status, expected = c_double(), c_int(), or_inf(he3pak.He3Density, p, temperature)
        library.DFPTdll(byref(density), byref(status), np.array([p]), np.array([temperature]))
        assert status.value == (expected == math.inf)
        assert density.value == pytest.approx(math.nan if status.value else expected, rel=1e-9, nan_ok=True)


@check_of("Fundtdll")
def _he3pak_properties(library, name):
    def properties(density, temperature):
        out = np.zeros(40)
        library.Fundtdll(out, np.array([density]), np.array([temperature]))
        return out

    states = ((4.0, 5.0), (85.0, 1.0), (30.0, 2.0), (-1.0, 2.0))
    assert_same((properties(*state), he3paks(he3pak.He3Prop, *state)) for state in states)


@check_of("SatXFunTdll")
def _he3pak_saturation(library, name):
    out = np.zeros((2, 40))
    library.SatXFunTdll(*out, np.array([2.0]))
    assert_same([(out, [he3paks(f, 2.0) for f in (he3pak.He3SaturatedLiquidProp, he3pak.He3SaturatedVaporProp)])])


@check_of("TIPsatdll")
def _he3pak_boiling_point(library, name):
    out = np.zeros((2, 1))
    for place, p in zip(out, (101325.0, 1e6), strict=True):
        library.TIPsatdll(place, np.array([p]))
    assert_same([(out, [he3pak.He3SaturatedTemperature(101325.0), math.nan])])


@pytest.mark.parametrize("symbol", exported())
def test_each_function_gives_what_python_does(library_folder, symbol):
    name = symbol if symbol in CHECKS else symbol.removeprefix("he3_")
    library = Library(library_folder, SIGNATURES, symbol.removesuffix(name))
    CHECKS[name](library, name)
    assert name in library.called


def test_it_has_every_function_of_coolprops_header_with_the_same_types(library_folder):
    header, library = coolprops_header(), Library(library_folder, SIGNATURES).loaded
    assert len(header) > 65 and {name: SIGNATURES.get(name) for name in header} == header
    assert all(hasattr(library, name) for name in (*header, *(f"he3_{name}" for name in header), *HE3PAK_NAMES))


@pytest.mark.parametrize("fluid", ["Helium3", "LANDAU::Helium4", "He3He4", ANY_MIXTURE, "HUANG::Helium3"])
def test_it_equals_python_and_refuses_the_same_states(library_folder, fluid):
    library, states, ours, theirs = Library(library_folder, SIGNATURES), sample_states(fluid, 90, 25), [], []
    derivatives = DERIVATIVES if HAS_PYTHONS_DIGITS else DERIVATIVES[:4]
    for i in range(len(states["T"])):
        x = float(states["x"][i]) if fluid == ANY_MIXTURE else None
        name = fluid if x is None else f"Helium3[{x!r}]&Helium4[{1 - x!r}]"
        for k, pair in enumerate(PAIRS):
            inputs = [item for letter in pair for item in (MOLAR_KEYS[letter], float(states[letter][i]))]
            keys = (*STATE_KEYS, *CONSTANTS, *derivatives) if k == i % len(PAIRS) or k == 0 else ("Z",)
            ours += [library.PropsSI(key, *inputs, name.removeprefix("LANDAU::")) for key in keys]
            theirs += [or_inf(PropsSI, key, *inputs, name) for key in keys]
    assert np.isfinite(theirs).sum() > 8000 < np.isinf(theirs).sum() * 4
    assert np.array_equal(np.isinf(ours), np.isinf(theirs))
    # Near 10 mK, helium-4's enthalpy gives its temperature only to 1e-4.
    np.testing.assert_allclose(ours, theirs, *((1e-12, 0) if HAS_PYTHONS_DIGITS else (2e-4, 1e-9)))


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (("D", "T", 1, "P", 1e7, "Helium3"), "the melting pressure at 1 K is 3.9991"),
        (("D", "T", 0.001, "P", 1e5, "He4"), "below the lowest temperature, 0.005 K"),
        (("D", "T", 1, "P", 2e6, "He3He4"), "below 1.5 K the model reaches only 1.1e+06 Pa"),
        (("D", "T", math.nan, "P", 1e5, "He3"), "must be a finite number"),
        (("L", "T", 1.5, "P", 1e5, "He4"), "counterflow"),
        (("D", "T", 300, "P", 1e5, "Water"), "no fluid 'Water'"),
        (("D", "T", 300, "P", 1e5, "Helium"), "CoolProp's own. Write Helium4"),
        (("D", "T", 4, "P", 1e5, "REFPROP::He3"), "no backend 'REFPROP'"),
        (("D", "T", 30, "P", 1e5, "GIBBONS::He3"), "GIBBONS: Helium with x = 1 of helium-3, at T = 30"),
        (("D", "T", 10, "P", 1e4, "GIBBONS::He3"), "below the lowest, 100000 Pa"),
        (("D", "T", 4, "P", 1e5, "He3&He4"), "no composition"),
        (("D", "T", 4, "P", 1e5, "He3[0.5]&He4[0.6]"), "sum to one"),
        (("D", "T", 4, "P", 1e5, "He3[3D-1]&He4[7D-1]"), "Cannot read the fractions"),
        (("Density", "T", 4, "P", 1e5, "He3"), "Unknown key 'Density'"),
    ],
)
def test_a_failure_names_its_cause_once(library_folder, call, reason):
    library = Library(library_folder, SIGNATURES)
    assert library.PropsSI(*call) == math.inf
    assert reason in library.last_error() and library.last_error() == ""


def test_fortran_may_pad_the_end_of_any_name(library_folder):
    padded = Library(library_folder, SIGNATURES).PropsSI("D  ", "T ", 4, "P   ", 1e5, "He3[ .3]&He4[ .7]    ")
    assert padded == pytest.approx(PropsSI("D", "T", 4, "P", 1e5, "He3[.3]&He4[.7]"), rel=CLOSE)


def test_a_misspelt_constant_is_named_in_either_order(library_folder):
    library = Library(library_folder, SIGNATURES)
    for call in (("Tcirt", "He3"), ("He3", "Tcirt")):
        assert library.Props1SI(*call) == math.inf and "'Tcirt'" in library.last_error()
