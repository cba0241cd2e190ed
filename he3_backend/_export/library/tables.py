"""Writes the C tables of keys, pairs, phases and messages, from the Python ones. c/internal.h describes their rows."""

from collections.abc import Iterator, Sequence
from importlib.metadata import version
from typing import Any

from he3_backend._backends.entries import default_entry
from he3_backend._backends.packing.fluid import packed
from he3_backend._backends.wording.outputs import reasons
from he3_backend._backends.zeros import NO_SHIFTS
from he3_backend._export.library.literals import array, definitions
from he3_backend._interface.key_info import get_parameter_information
from he3_backend._kernel import codes
from he3_backend._kernel.flashes.limits import LOWEST_PRESSURE
from he3_backend._kernel.forms import HANDOVER_END_K
from he3_backend._kernel.functions import FUNCTIONS
from he3_backend._kernel.outputs import derivatives, uncertainty
from he3_backend._kernel.outputs.reading import DERIVATIVE, REQUEST_LENGTH, UNCERTAINTY
from he3_backend._kernel.outputs.table import OF_A_COMPONENT, OF_A_FLUID, OF_A_STATE, OUTPUTS
from he3_backend._kernel.records import state
from he3_backend._kernel.records.uncertainty import BASES
from he3_backend._vocabulary.coolprop_constants import input_pairs, key_names, phase_constants
from he3_backend._vocabulary.he3pak_numbers import OF_THE_BOILING_LIQUID, PROPERTIES
from he3_backend._vocabulary.keys import SPELLINGS
from he3_backend._vocabulary.names import MEASURED_MIXTURE, ROUNDED_SUM

_KEYS = [output.key for output in (*OF_A_STATE, *OF_A_FLUID)]
_ROWS = {output.key: row for row, output in enumerate(OUTPUTS)}
_SOLIDS = "FULL::Helium3 and FULL::Helium4 have the solid up to 20 MPa, from 2 and 5 mK"
# The C layer fills in the braces: a constant of the fluid, its lowest pressure, or the T, p or melting pressure of the
# refused state.
_REFUSALS = {
    codes.BAD_INPUT: "each input must be finite, T, P and density above 0, and Q from 0 to 1",
    codes.TOO_COLD: "it is below the lowest temperature, {T_min} K. Below 5 mK there is only FULL::Helium3",
    codes.TOO_HOT: "it is above the highest temperature, {T_max} K",
    codes.PRESSURE_TOO_HIGH: "the pressure is above the highest, {P_max} Pa",
    codes.TOO_DILUTE: "the pressure is below the lowest, {lowest} Pa",
    codes.SOLID: "it is solid: the melting pressure at {T} K is {melting} Pa. " + _SOLIDS,
    codes.TOO_DENSE: "it is solid, or above the highest pressure, {P_max} Pa. " + _SOLIDS,
    codes.ON_SATURATION: "that is within 1e-6 of the saturation pressure, {p} Pa. Give Q, or impose the phase",
    codes.ABOVE_CRITICAL: "there is no saturation above the critical point, {T_critical} K and {p_critical} Pa",
    codes.UNSTABLE: "that phase cannot exist there: the state is beyond its spinodal or the melting curve",
    codes.TWO_ROOTS: "several states have these values, one at {T} K and {p} Pa. Use another pair, or impose the phase "
    "if they differ in it",
    codes.UNDETERMINED: "these two values hardly depend on the state there. Use another pair",
    codes.NO_STATE: "no fluid state has these values from {T_min} to {T_max} K, up to {P_max} Pa or the melting curve",
    codes.NOT_CONVERGED: "the solver did not converge. Please report these inputs",
    codes.NO_SUCH_PAIR: "this fluid cannot be set by that pair of inputs",
    codes.CRITICAL_GAP: "this model has no saturation so close to its critical point",
    codes.VAPOUR_NOT_COVERED: "this model does not cover the vapour",
    codes.NO_SOLID: _SOLIDS + ", and this fluid has none",
    codes.TOO_COLD_FOR_ITS_PHASE: "it is below the lowest temperature, which is {T_min} K for the liquid, 0.002 K for "
    "the solid and {T_triple} K for the vapour",
    codes.TOO_LEVEL: "these two values hardly depend on the state there. Use another pair",
}
# CoolProp's old functions count these units in thousands and those as they are, and take no others.
_KILO_UNITS, _PLAIN_UNITS = ("Pa", "J/kg", "J/(kg K)", "W/(m K)"), ("", "K", "kg/m3", "m/s", "Pa s", "N/m")
_MISSING = {
    codes.NOT_SOLVED: "the state has no value yet, so update it first",
    codes.NOT_IN_MODEL: "the model does not give it",
    codes.NEEDS_ONE_PHASE: "it is not defined in the two-phase region. Ask for it at Q = 0 or Q = 1. For both phases "
    "in equilibrium, cv is d(U)/d(T)|D, and the speed of sound is the square root of d(P)/d(D)|S",
}


class _Formula(str):
    """C text that grows as one of Python's formulas is worked on it."""

    def __mul__(self, other: Any) -> Any:
        return _Formula(f"({self} * {other})")

    def __truediv__(self, other: Any) -> Any:
        return _Formula(f"({self} / {other})")

    def __rtruediv__(self, other: Any) -> Any:
        return _Formula(f"({other} / {self})")

    def __pow__(self, other: Any) -> Any:
        return _Formula(f"pow({self}, {other})")

    def __neg__(self) -> Any:
        return _Formula(f"(-{self})")


def key_numbers() -> dict[str, int]:
    return {key: number for number, key in key_names().items()}


def _place(name: str, names: Sequence[str]) -> int:
    return names.index(name) if name in names else -1


def _keys() -> Iterator[tuple[object, ...]]:
    for row, output in enumerate(OUTPUTS[: len(_KEYS)]):
        old_unit = 1000 if output.unit in _KILO_UNITS else int(output.unit in _PLAIN_UNITS)
        codes_of_key = _place(output.key, codes.INPUTS), _place(output.key, derivatives.VARIABLES)
        yield output.key, row, *codes_of_key, row >= len(OF_A_STATE), old_unit


def _numbered_keys() -> Iterator[tuple[object, ...]]:
    for number, key in sorted(key_names().items()):
        texts = (get_parameter_information(number, kind) for kind in ("short", "long", "units", "IO"))
        yield number, _KEYS.index(key), tuple(texts)


def _he3pak_lines() -> str:
    def ask(key: str) -> _Formula:
        return _Formula(f'ask(state, "{key}")')

    lines = (
        f"    out[{number - 1}] = {ask(rule) if isinstance(rule, str) else rule(ask)}; \\\n"
        for number, rule in PROPERTIES.items()
    )
    return "#define HE3PAK_PROPERTIES(state, out) \\\n" + "".join(lines) + "\n"


def _constants() -> dict[str, Any]:
    fields: Any = state.STATE.fields
    functions = [function.__name__ for function in FUNCTIONS]
    return {
        "VERSION": version("he3_backend"),
        "PARAMETER_LIST": ",".join(key_numbers()),
        "ROUNDED_SUM": ROUNDED_SUM,
        "LOWEST_PRESSURE": LOWEST_PRESSURE,
        "HANDOVER_END_K": HANDOVER_END_K,
        "HE3PAK_OF_BOILING": OF_THE_BOILING_LIQUID - 1,
        # A state, as a row of doubles
        "STATE_LENGTH": state.STATE.itemsize // 8,
        "RESULT_LENGTH": state.RESULT.itemsize // 8,
        **{f"{name.upper()}_PLACE": state.place_of(name) for name in ("T", "p", "rho", "h", "s", "Q", "x")},
        **{f"{name.upper()}_PLACE": fields[name][1] // 8 for name in ("imposed_phase", "why", "refused", "values")},
        # The kernel's codes
        **{name: getattr(state, name) for name in ("WHOLE", "LIQUID_SIDE", "VAPOUR_SIDE")},
        **{name: getattr(derivatives, name) for name in ("PARTIAL", "IN_TWO_PHASES", "SATURATION", "SPLINED")},
        **{name: getattr(codes, name) for name in ("VARIABLE_COUNT", "NOT_IMPOSED", "ON_SATURATION")},
        **{name[1:].upper(): functions.index(name) for name in ("_melting_pressure", "_place_on_tie_line")},
        "ABSENT": derivatives.ABSENT,
        "DERIVATIVE": DERIVATIVE,
        "UNCERTAINTY": UNCERTAINTY,
        **{f"{name}_PART": getattr(uncertainty, name) for name in ("RELATIVE", "ABSOLUTE", "BASIS")},
        "REQUEST_LENGTH": REQUEST_LENGTH,
        "PHASE_ROW": _ROWS["Phase"],
    }


def key_tables() -> str:
    mixture = default_entry(MEASURED_MIXTURE)
    cold = "below {T_cold_K} K the model reaches only {p_cold_Pa:g} Pa".format(**mixture.definition["limits"])
    refusals = _REFUSALS | {codes.COLD_AND_COMPRESSED: cold}
    missing = reasons(packed(mixture, NO_SHIFTS).data[0]) | _MISSING
    pairs = ((f"{a}{b}_INPUTS", number, _KEYS.index(a), _KEYS.index(b)) for number, (a, b) in input_pairs().items())
    return "\n".join(
        [
            definitions(_constants()),
            array("Key", "KEYS", _keys()),
            array("Key", "COMPONENT_KEYS", ((each.key, _ROWS[each.key], -1, -1, False, 0) for each in OF_A_COMPONENT)),
            array("Named", "SPELLINGS", sorted((spelling, _KEYS.index(key)) for spelling, key in SPELLINGS.items())),
            array("Numbered", "KEY_NUMBERS", _numbered_keys()),
            array("Pair", "PAIRS", pairs),
            array("Named", "PHASES", zip(codes.PHASE_NAMES, phase_constants(), strict=True)),
            array("char *const", "BASES", BASES),
            array("Named", "REFUSALS", ((text, code) for code, text in refusals.items())),
            array("Named", "MISSING", ((text, code) for code, text in missing.items())),
            _he3pak_lines(),
        ]
    )
