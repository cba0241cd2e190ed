"""Writes the tables that the C layer reads, from the Python ones. c/internal.h describes their rows."""

import json
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from typing import Any

from he3_backend._backends.entries import default_entry, entries
from he3_backend._backends.wording.outputs import reasons
from he3_backend._kernel import codes
from he3_backend._kernel.flashes.shared.bounds import LOWEST_PRESSURE
from he3_backend._kernel.functions import FUNCTIONS
from he3_backend._kernel.outputs import derivatives
from he3_backend._kernel.outputs.reading import DERIVATIVE, REQUEST_LENGTH
from he3_backend._kernel.outputs.table import OF_A_FLUID, OF_A_STATE, OUTPUTS
from he3_backend._kernel.records import state
from he3_backend._vocabulary.coolprop_constants import input_pairs, key_names, phase_constants
from he3_backend._vocabulary.he3pak_numbers import OF_THE_BOILING_LIQUID, PROPERTIES
from he3_backend._vocabulary.keys import SPELLINGS
from he3_backend._vocabulary.names import HELIUM3, HELIUM4, MEASURED_MIXTURE, ROUNDED_SUM, plain

_KEYS = [output.key for output in (*OF_A_STATE, *OF_A_FLUID)]
_ROWS = {output.key: row for row, output in enumerate(OUTPUTS)}
# The C layer fills in the braces: a constant of the fluid, or the T, p or melting pressure of the refused state.
_REFUSALS = {
    codes.BAD_INPUT: "each input must be finite, T, P and density above 0, and Q from 0 to 1",
    codes.TOO_COLD: "it is below the lowest temperature, {T_min} K",
    codes.TOO_HOT: "it is above the highest temperature, {T_max} K",
    codes.PRESSURE_TOO_HIGH: "the pressure is above the highest, {P_max} Pa",
    codes.TOO_DILUTE: f"the pressure is below the lowest, {LOWEST_PRESSURE:g} Pa",
    codes.SOLID: "it is solid: the melting pressure at {T} K is {melting} Pa",
    codes.TOO_DENSE: "it is solid, or above the highest pressure, {P_max} Pa",
    codes.ON_SATURATION: "that is within 1e-6 of the saturation pressure, {p} Pa. Give Q, or impose the phase",
    codes.ABOVE_CRITICAL: "there is no saturation above the critical point, {T_critical} K and {p_critical} Pa",
    codes.UNSTABLE: "that phase cannot exist there: the state is beyond its spinodal",
    codes.TWO_ROOTS: "several states have these values, one at {T} K and {p} Pa. Use another pair, or impose the phase",
    codes.UNDETERMINED: "these two values hardly depend on the state there. Use another pair",
    codes.NO_STATE: "no fluid state has these values from {T_min} to {T_max} K, up to {P_max} Pa or the melting curve",
    codes.NOT_CONVERGED: "the solver did not converge. Please report these inputs",
    codes.NO_SUCH_PAIR: "this fluid cannot be set by that pair of inputs",
}
_MISSING = {
    codes.NOT_SOLVED: "the state has no value yet, so update it first",
    codes.NOT_IN_MODEL: "the model does not give it",
    codes.NEEDS_ONE_PHASE: "it is not defined in the two-phase region. Ask for it at Q = 0 or Q = 1",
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


def _literal(value: Any) -> str:
    if isinstance(value, tuple):
        return "{" + ", ".join(map(_literal, value)) + "}"
    return json.dumps(value) if isinstance(value, str | float) else str(int(value))


def _array(row_type: str, name: str, rows: Iterable[Any]) -> str:
    return f"static const {row_type} {name}[] = {{\n" + "".join(f"    {_literal(row)},\n" for row in rows) + "};\n"


def _fluid_names() -> list[tuple[str, float, bool]]:
    half = default_entry(MEASURED_MIXTURE).first_fraction
    fractions, defaults = (
        {HELIUM3: 1.0, HELIUM4: 0.0, MEASURED_MIXTURE: half},
        (e for e in entries() if e.backend == "HEOS"),
    )
    return [
        (plain(name), fractions[entry.fluid], name in entry.coolprop_names and name not in entry.aliases)
        for entry in defaults
        for name in dict.fromkeys((entry.fluid, *entry.aliases, *entry.coolprop_names))
    ]


def _he3pak_lines() -> str:
    def ask(key: str) -> _Formula:
        return _Formula(f'ask(state, "{key}")')

    lines = (
        f"    out[{number - 1}] = {ask(rule) if isinstance(rule, str) else rule(ask)}; \\\n"
        for number, rule in PROPERTIES.items()
    )
    return "#define HE3PAK_PROPERTIES(state, out) \\\n" + "".join(lines) + "\n"


def _definitions() -> dict[str, Any]:
    fields: Any = state.STATE.fields
    functions = [function.__name__ for function in FUNCTIONS]
    return {
        **{"VERSION": version("he3_backend"), "FLUIDS_LIST": f"{HELIUM3},{HELIUM4},{MEASURED_MIXTURE}"},
        **{"PARAMETER_LIST": ",".join(key_numbers()), "ROUNDED_SUM": ROUNDED_SUM},
        **{"STATE_LENGTH": state.STATE.itemsize // 8, "PHASE_PLACE": state.place_of("phase")},
        **{f"{name.upper()}_PLACE": fields[name][1] // 8 for name in ("imposed_phase", "why", "refused")},
        **{name: getattr(state, name) for name in ("WHOLE", "LIQUID_SIDE", "VAPOUR_SIDE")},
        **{name: getattr(derivatives, name) for name in ("PARTIAL", "IN_TWO_PHASES", "SATURATION", "ABSENT")},
        **{name: getattr(codes, name) for name in ("VARIABLE_COUNT", "NOT_IMPOSED", "ON_SATURATION")},
        **{"DERIVATIVE": DERIVATIVE, "REQUEST_LENGTH": REQUEST_LENGTH, "PHASE_ROW": _ROWS["Phase"]},
        **{"MELTING_PRESSURE": functions.index("_melting_pressure"), "HE3PAK_OF_BOILING": OF_THE_BOILING_LIQUID - 1},
    }


def tables_header(data: Any) -> str:
    """`data` is the mixture's FLUID record."""
    numbers, limits = key_numbers(), default_entry(MEASURED_MIXTURE).definition["limits"]
    cold = "below {T_cold_K} K the model reaches only {p_cold_Pa:g} Pa".format(**limits)
    keys = (
        (key, _ROWS[key], _place(key, codes.INPUTS), _place(key, derivatives.VARIABLES), _ROWS[key] >= len(OF_A_STATE))
        for key in _KEYS
    )
    pairs = ((f"{a}{b}_INPUTS", number, _KEYS.index(a), _KEYS.index(b)) for number, (a, b) in input_pairs().items())
    return "\n".join(
        [
            *(f"#define {name} {_literal(value)}" for name, value in _definitions().items()),
            _array("Key", "KEYS", keys),
            _array("Named", "SPELLINGS", sorted((spelling, _KEYS.index(key)) for spelling, key in SPELLINGS.items())),
            _array("Numbered", "KEY_NUMBERS", sorted((number, _KEYS.index(key)) for key, number in numbers.items())),
            _array("Pair", "PAIRS", pairs),
            _array("Named", "PHASES", zip(codes.PHASE_NAMES, phase_constants(), strict=True)),
            _array("FluidName", "FLUID_NAMES", _fluid_names()),
            _array("Named", "REFUSALS", (row[::-1] for row in {**_REFUSALS, codes.COLD_AND_COMPRESSED: cold}.items())),
            _array("Named", "MISSING", (row[::-1] for row in {**reasons(data), **_MISSING}.items())),
            _he3pak_lines(),
        ]
    )
