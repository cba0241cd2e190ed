"""Writes the C tables of keys, pairs, phases and messages, from the Python ones. c/internal.h describes their rows."""

from collections.abc import Iterator, Sequence
from importlib.metadata import version
from typing import Any

from he3_backend._export.library.literals import array, definitions
from he3_backend._export.library.wording_tables import wording_tables
from he3_backend._interface.key_info import get_parameter_information
from he3_backend._kernel import codes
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
from he3_backend._vocabulary.names import ROUNDED_SUM

_KEYS = [output.key for output in (*OF_A_STATE, *OF_A_FLUID)]
_ROWS = {output.key: row for row, output in enumerate(OUTPUTS)}
# CoolProp's old functions count these units in thousands and those as they are, and take no others.
_KILO_UNITS, _PLAIN_UNITS = ("Pa", "J/kg", "J/(kg K)", "W/(m K)"), ("", "K", "kg/m3", "m/s", "Pa s", "N/m")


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
        "HANDOVER_END_K": HANDOVER_END_K,
        "HE3PAK_OF_BOILING": OF_THE_BOILING_LIQUID - 1,
        # A state, as a row of doubles
        "STATE_LENGTH": state.STATE.itemsize // 8,
        "RESULT_LENGTH": state.RESULT.itemsize // 8,
        **{f"{name.upper()}_PLACE": state.place_of(name) for name in ("T", "p", "rho", "h", "s", "Q", "x")},
        **{
            f"{name.upper()}_PLACE": fields[name][1] // 8
            for name in ("imposed_phase", "refused", "root_count", "values")
        },
        # The kernel's codes
        **{name: getattr(state, name) for name in ("WHOLE", "LIQUID_SIDE", "VAPOUR_SIDE", "ROOT_LENGTH")},
        **{name: getattr(derivatives, name) for name in ("PARTIAL", "IN_TWO_PHASES", "SATURATION", "SPLINED")},
        **{name: getattr(codes, name) for name in ("VARIABLE_COUNT", "NOT_IMPOSED", "ON_SATURATION")},
        **{
            name[1:].upper(): functions.index(name)
            for name in ("_cause_of_flash", "_cause_of_output", "_place_on_tie_line")
        },
        "ABSENT": derivatives.ABSENT,
        "DERIVATIVE": DERIVATIVE,
        "UNCERTAINTY": UNCERTAINTY,
        **{f"{name}_PART": getattr(uncertainty, name) for name in ("RELATIVE", "ABSOLUTE", "BASIS")},
        "REQUEST_LENGTH": REQUEST_LENGTH,
        "PHASE_ROW": _ROWS["Phase"],
    }


def key_tables() -> str:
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
            wording_tables(_KEYS),
            _he3pak_lines(),
        ]
    )
