"""Every front end gives the same reason for a refusal, and each remedy leads to an answer."""

import itertools
import json
import math
import random
import re
import warnings

import pytest
from library.calls import Library, coolprops_header
from test_web_module import run_node

import he3_backend as he3
from he3_backend import PhaseSI, PropsSI
from he3_backend._backends.entries import entries
from he3_backend._backends.wording.errors import worded_for_the_command
from he3_backend._backends.wording.table import REFUSALS
from he3_backend._backends.wording.texts import template
from he3_backend._kernel import codes
from he3_backend._vocabulary.keys import STATE_KEYS

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

MIXTURE = "Helium3[0.3]&Helium4[0.7]"
FLUIDS = ("Helium3", "LANDAU::Helium4", "FULL::Helium3", "FULL::Helium4", "He3He4", MIXTURE)
FLUIDS += ("Helium3[0.004]&Helium4[0.996]", "Helium3[1]&Helium4[0]", "Helium3[0]&Helium4[1]")
FLUIDS += ("HUANG::Helium3", "GIBBONS::Helium3", "KARNATSEVICH::He3He4")
# The decades that each input is drawn from, which reach well beyond every model
DECADES = {
    "T": (-4.5, 3.5),
    "P": (-3, 9.5),
    "Dmolar": (-3, 5),
    "Hmolar": (-3, 5),
    "Smolar": (-4, 2.2),
    "Umolar": (-3, 5),
}
PAIRS = [("T", "P")] * 6 + [("T", "Q"), ("P", "Q")] * 2 + list(itertools.combinations((*DECADES, "Q"), 2))


def drawn(draw, key):
    if draw.random() < 0.04:
        return draw.choice((0.0, -1.0, 50.0))
    return draw.choice((0.0, 1.0, draw.random())) if key == "Q" else 10 ** draw.uniform(*DECADES[key])


def refused_calls(fluid, count=1500):
    """The arguments of `PropsSI` that Python refuses, with its message."""
    draw, found = random.Random(fluid), {}
    for _ in range(count):
        first, second = draw.choice(PAIRS)
        phase = draw.choice(("|liquid", "|gas", "|solid", "|solid_liquid")) if draw.random() < 0.1 else ""
        call = draw.choice(list(STATE_KEYS)), first, drawn(draw, first), second + phase, drawn(draw, second), fluid
        with warnings.catch_warnings(record=True) as remarks:
            warnings.simplefilter("always")
            try:
                PropsSI(*call)
            except he3.He3Error as error:
                # Python alone follows CoolProp beyond helium-4's limits, where the others refuse the state itself.
                if not any("is extrapolated" in str(remark.message) for remark in remarks):
                    found[call] = str(error)
    return found


def words_of(message):
    """The reason and the remedy, without the fluid and the inputs that come before them."""
    return re.split(r"(?<![A-Z]{4}): ", message, maxsplit=1)[1]  # C starts with any backend and a colon


def reason_in(words):
    return words.partition(". ")[0].rstrip(".")


def to_five_digits(words):
    return re.sub(r"\d+\.\d+(e[-+]\d+)?", lambda number: f"{float(number[0]):.5g}", words)


def in_python(*call):
    with pytest.raises(he3.He3Error) as refusal:
        PropsSI(*call)
    return words_of(str(refusal.value))


@pytest.fixture
def library(library_folder):
    return Library(library_folder, coolprops_header())


@pytest.fixture
def in_c(library):
    def words(*call):
        assert library.PropsSI(*call) == math.inf, call
        return words_of(library.last_error())

    return words


def test_every_cause_has_a_row_whose_names_are_all_known():
    assert sorted(REFUSALS) == sorted(set(codes.CAUSES) - {codes.OK})
    by_the_call = {"T", "p", "melting", "input", "count", "roots", "equilibrium"}
    constants = {"T_min", "T_max", "T_triple", "P_min", "P_max", "T_critical", "p_critical"}
    for cause in REFUSALS:  # a published equation's limits are known only for that equation
        left = [set(re.findall(r"{(\w+)", template(cause, model, "code"))) for model in entries()]
        assert any(names <= by_the_call | constants for names in left), left


def test_a_reason_is_one_sentence_and_the_pages_words_have_no_code():
    for cause, model in itertools.product(REFUSALS, entries()):
        assert ". " not in REFUSALS[cause].reason
        if not model.gives_pressure_only and cause != codes.NOT_SOLVED:
            assert not re.search(r"::|\||\b[a-z]+_[a-z]+\b|\bQ\b", re.sub(r"{.*?}", "", template(cause, model, "page")))


@pytest.mark.xdist_group("library")
@pytest.mark.parametrize("fluid", FLUIDS)
def test_c_says_what_python_says(in_c, fluid):
    refused = refused_calls(fluid)
    for call, message in refused.items():
        assert in_c(*call) == words_of(message).replace(" or update_with_guesses", ""), call
        assert not re.search(r"[{}]|\bnan\b|\binf\b|did not converge", words_of(message)), message
    assert len({re.sub(r"[\d.e+-]{2,}|\d", "", words_of(message)) for message in refused.values()}) > 6


@pytest.mark.xdist_group("web")
def test_the_module_the_page_and_the_command_give_pythons_reason(web_folder):
    refused = {call: message for fluid in FLUIDS for call, message in refused_calls(fluid, 600).items()}
    errors = json.loads(run_node(web_folder / "he3.mjs", [["PropsSI", *call] for call in refused]).stdout)
    for (call, message), error in zip(refused.items(), errors, strict=True):
        with worded_for_the_command():
            others = words_of(error["message"]), error["plain"], in_python(*call)
        assert {to_five_digits(reason_in(words)) for words in others} == {to_five_digits(reason_in(words_of(message)))}


@pytest.mark.xdist_group("library")
def test_c_takes_the_names_that_python_gives_to_our_own_models(library):
    backends = ("", "HEOS::", "FULL::", "LANDAU::", "HUANG::", "GIBBONS::", "KARNATSEVICH::")
    names = ("Helium", "He", "R704", "Helium4", "He4", "Helium3", "he3", "He3He4", MIXTURE, "Helium3[0.3]&Helium[0.7]")
    for backend, name in itertools.product(backends, names):
        call = "Dmolar", "T", 12.0, "P", 2e6, backend + name
        if backend in ("", "HEOS::") and name in ("Helium", "He", "R704"):
            continue  # CoolProp's
        try:
            assert library.PropsSI(*call) == pytest.approx(PropsSI(*call), rel=1e-9), call
        except ValueError:
            assert library.PropsSI(*call) == math.inf, call
    assert library.PhaseSI("T", 1.0, "P", 5e6, "FULL::Helium", bytes(20), 20)


MELTING_AT_100_MK = PropsSI("P", "T", 0.1, "D", 121, "FULL::Helium3")
BOILING_AT_2_K = PropsSI("P", "T", 2, "Q", 0, "Helium3")
# A refused call, what its message says, and the changes to its arguments, by their places, that the message asks for
REMEDIES = [
    (("D", "T", 0.001, "P", 1e5, "Helium3"), "FULL::Helium3 has the liquid from 0.1 mK", {5: "FULL::Helium3"}),
    (("D", "T", 1, "P", 1e7, "Helium3"), "FULL::Helium3 has the solid from 2 mK", {5: "FULL::Helium3"}),
    (("D", "T", 1, "P", 1e7, "Helium4"), "FULL::Helium4 has the solid from 5 mK", {5: "FULL::Helium4"}),
    (("P", "T", 1, "D", 150, "Helium3"), "FULL::Helium3 has the solid", {5: "FULL::Helium3"}),
    (("Hmeltmolar", "T", 0.01, "P", 1e5, "Helium3"), "Use FULL::Helium3", {5: "FULL::Helium3"}),
    (("D", "T", 0.003, "Q", 0, "FULL::Helium3"), "give T and 0 as 'P|liquid'", {3: "P|liquid", 4: 0}),
    (("D", "T", 0.003, "Q", 0, "Helium3"), "FULL::Helium3 has the liquid", {3: "P|liquid", 4: 0, 5: "FULL::Helium3"}),
    (("D", "T", 0.008, "Q", 0, "Helium4"), "give T and 0 as 'P|liquid'", {3: "P|liquid", 4: 0}),
    (("D", "T", 0.1, "P", 0, "Helium3"), "pressure P must be greater than 0. For the liquid", {3: "P|liquid"}),
    (("D", "T", 0.1, "P", 0, MIXTURE), "give T and 0 as 'P|liquid'", {3: "P|liquid"}),
    (("D", "T", 2, "P", BOILING_AT_2_K, "Helium3"), "Give Q, or", {3: "Q", 4: 0}),
    (("D", "T", 2, "P", BOILING_AT_2_K, "Helium3"), "impose the phase as in 'P|liquid'", {3: "P|liquid"}),
    (
        ("H", "T", 0.1, "P|solid_liquid", MELTING_AT_100_MK, "FULL::Helium3"),
        "do not say how much has frozen. Give T with D",
        {3: "D|solid_liquid", 4: 121},
    ),
    (("C", "T", 2, "Q", 0.5, "Helium3"), "Ask for it at Q = 0 or Q = 1", {4: 1}),
    (("Cvmass", "T", 2, "Q", 0.5, "Helium3"), "it is 'd(Umass)/d(T)|Dmass'", {0: "d(Umass)/d(T)|Dmass"}),
    (("Cvmolar", "T", 2, "Q", 0.5, "Helium3"), "it is 'd(Umolar)/d(T)|Dmolar'", {0: "d(Umolar)/d(T)|Dmolar"}),
    (("A", "T", 2, "Q", 0.5, "Helium3"), "root of 'd(P)/d(Dmass)|Smass'", {0: "d(P)/d(Dmass)|Smass"}),
    (("Cvmass", "T", 0.1, "D", 121, "FULL::Helium3"), "it is 'd(Umass)/d(T)|Dmass'", {0: "d(Umass)/d(T)|Dmass"}),
    (("C", "T", 0.1, "D", 121, "FULL::Helium3"), "with 'P|solid'", {3: "P|solid", 4: MELTING_AT_100_MK}),
    (("C", "T", 0.1, "D", 121, "FULL::Helium3"), "or 'P|liquid'", {3: "P|liquid", 4: MELTING_AT_100_MK}),
    (("L", "T", 1.8, "P", 1e5, "Helium4"), "Use heat_conductivity_function", {0: "heat_conductivity_function"}),
    (("H", "T", 10, "P", 1e6, "GIBBONS::Helium3"), "Use the default model, 'Helium3'", {5: "Helium3"}),
    (("D", "T", 1.2, "P", 1e5, "KARNATSEVICH::He3He4"), "Use the default model, 'He3He4'", {5: "He3He4"}),
    (("Bvirial", "T", 10, "P", 1e6, "HUANG::Helium3"), "Use the default model, 'Helium3'", {5: "Helium3"}),
]


@pytest.mark.xdist_group("library")
@pytest.mark.parametrize(("call", "words", "changes"), REMEDIES)
def test_a_remedy_leads_to_an_answer(library, in_c, call, words, changes):
    assert words in in_python(*call) and words in in_c(*call)
    followed = [changes.get(place, argument) for place, argument in enumerate(call)]
    assert library.PropsSI(*followed) == pytest.approx(PropsSI(*followed), rel=1e-9)


def test_each_of_two_liquids_answers_at_the_composition_that_the_remedy_names():
    state = "T", 0.3, "P", 1e5
    assert "Ask at x_dilute or x_concentrated" in in_python("V", *state, MIXTURE)
    for key in ("x_dilute", "x_concentrated"):
        x = PropsSI(key, *state, MIXTURE)
        assert PropsSI("V", *state, f"Helium3[{x!r}]&Helium4[{1 - x!r}]") > 0


@pytest.mark.xdist_group("library")
def test_both_solutions_are_listed_with_the_phase_that_picks_each(library, in_c):
    call = "P", "T", 2.5, "Hmolar", PropsSI("Hmolar", "T", 2.5, "P", 5e5, "Helium3"), "Helium3"
    for words in (in_python(*call), in_c(*call)):
        roots = re.findall(r"(\w+) \(T = 2.5 K, P = (\S+) Pa", words)
        assert len(roots) == 2 and pytest.approx(5e5) in [float(p) for _, p in roots]
        for phase, p in roots:
            imposed = *call[:3], f"Hmolar|{phase}", *call[4:]
            assert (PropsSI(*imposed), library.PropsSI(*imposed)) == pytest.approx((float(p), float(p)), rel=1e-8)


def test_a_solution_in_the_solid_or_the_melt_is_listed_with_its_own_phase():
    p = PropsSI("P", "T", 0.1, "D", 121, "FULL::Helium3")
    words = in_python("T", "P", p, "D", 121, "FULL::Helium3")
    roots = re.findall(r"(\w+) \(T = (\S+) K", words)
    assert len(roots) > 1
    assert [phase for phase, _ in roots] == [PhaseSI("T", float(T), "D", 121, "FULL::Helium3") for _, T in roots]


def test_the_commands_remedies_can_be_typed(he3, refusal):
    assert "--fluid FULL::Helium3 has the solid" in refusal("state T=1 P=10MPa")
    assert "solid" in he3("state T=1 P=10MPa --fluid FULL::Helium3")
    assert "give T and 'P|liquid=0'" in refusal("state T=0.1 P=0")
    assert "liquid" in he3("state T=0.1 'P|liquid=0'")
    assert "--fluid" not in in_python("D", "T", 1, "P", 1e7, "Helium3")


@pytest.mark.parametrize(
    ("call", "start"),
    [
        (("D", "T", -1, "P", 1e5, "Helium3"), "the temperature T must be greater than 0"),
        (("D", "P", 1e4, "T", -1, "FULL::Helium4"), "the temperature T must be greater than 0"),
        (("D", "T", 2, "Q", 50, "Helium3"), "the vapour's share Q must lie between 0 and 1"),
        (("D", "T", 2, "Q", -0.1, MIXTURE), "the vapour's share Q must lie between 0 and 1"),
        (("P", "T", 2, "D", 0, "Helium3"), "the density Dmass must be greater than 0"),
        (("T", "P", 1e5, "H", math.nan, "Helium3"), "the enthalpy Hmass must be a finite number"),
        (("D", "T", 0.003, "Q", 0, "FULL::Helium3"), "it holds vapour, and is below the lowest temperature for that"),
        (("D", "T", 0.003, "P", 1e-250, "FULL::Helium3"), "it holds vapour"),
        (("P", "T", 0.004, "D", 1, "FULL::Helium3"), "it holds vapour"),
        (("P", "T", 0.003, "D", 40, "FULL::Helium3"), "it holds vapour"),
        (("P", "T", 0.001, "D", 80, "FULL::Helium3"), "it holds vapour"),
        (("P", "T", 0.003, "S", 1e5, "FULL::Helium3"), "it holds vapour"),
        (("P", "T", 5, "D", 300, "FULL::Helium3"), "it is solid, wholly or in part: denser than the liquid"),
        (("T", "P", 1e7, "Smolar", 1, "Helium3"), "it is solid, wholly or in part: it lies beyond the melting curve"),
        (("D", "T", 0.1, "P|solid_liquid", 1.01 * MELTING_AT_100_MK, "FULL::Helium3"), "the imposed phase cannot"),
        (("D", "T", 5e-5, "Q", 0, "FULL::Helium3"), "it is below the lowest temperature, which is 0.0001 K"),
        (("P", "T", 0.001, "D", 120.9, "FULL::Helium3"), "it is solid, wholly or in part"),
        (("P", "T", 1, "D", 300, "FULL::Helium3"), "it is denser than any solid that is covered"),
        (("P", "T", 300, "D", 400, "Helium3"), "the pressure would be above the highest"),
        (("D", "T", 0.1, "P|solid_liquid", 1e6, "FULL::Helium3"), "the imposed phase cannot exist there"),
    ],
)
def test_the_reason_is_the_true_one(call, start):
    assert in_python(*call).startswith(start)


def test_inputs_that_leave_the_state_open_are_refused_as_ambiguous():
    for call in (
        ("P", BOILING_AT_2_K, "T", 2, "Helium3"),
        ("P|solid_liquid", MELTING_AT_100_MK, "T", 0.1, "FULL::He3"),
    ):
        with pytest.raises(he3.AmbiguousStateError):
            PropsSI("H", *call)


def test_no_remedy_sends_the_user_to_another_fluid():
    assert in_python("D", "T", 0.001, "P", 1e5, "Helium4") == "it is below the lowest temperature, 0.005 K."
    assert in_python("D", "T", 1, "P", 1e7, "Helium3").endswith("has the solid from 2 mK and up to 20 MPa.")
    assert in_python("D", "T", 1.6, "P", 1e7, MIXTURE).endswith("No model covers the solid mixture.")
    assert PhaseSI("T", 1, "P", 1e7, "FULL::Helium") == "solid"
