"""From the name of an output or a derivative to the kernel's request for it."""

from functools import lru_cache
from typing import NamedTuple

from he3_backend._errors import InputError, UnavailableError
from he3_backend._kernel.outputs.derivatives import ABSENT, ONE_PHASE_VARIABLES, PARTIAL, SATURATION, VARIABLES
from he3_backend._kernel.outputs.reading import DERIVATIVE, UNCERTAINTY
from he3_backend._kernel.outputs.table import OUTPUTS
from he3_backend._vocabulary.keys import CONSTANTS, derivative_name, output_name

_ROWS = {output.key: row for row, output in enumerate(OUTPUTS)}


class Reading(NamedTuple):
    name: str
    row: int  # in the kernel's table, or DERIVATIVE or UNCERTAINTY
    keys: tuple[str, ...]  # the key, or a derivative's variables
    derivative: tuple[int, ...] = (ABSENT,) * 6  # or for an uncertainty, its output's row and its part

    def request(self, side: int) -> tuple[int, ...]:
        return self.row, side, *self.derivative

    @property
    def is_constant(self) -> bool:
        return self.name in CONSTANTS


def table_reading(key: str) -> Reading:
    return Reading(key, _ROWS[key], (key,))


def uncertainty_reading(key: str, part: int) -> Reading:
    return Reading(f"uncertainty of {key}", UNCERTAINTY, (key,), (_ROWS[key], int(part), *[ABSENT] * 4))


@lru_cache(maxsize=1024)
def derivative_reading(kind: int, names: tuple[str, ...]) -> Reading:
    """`names` is (of, by, constant, ...), or along saturation (of, by, ...)."""
    for name in names:
        if name not in VARIABLES:
            raise InputError(f"There are no derivatives with {name}. The variables are {', '.join(VARIABLES)}.")
    text, places = derivative_name(names, kind == SATURATION).text, [VARIABLES.index(name) for name in names]
    if kind != PARTIAL and not ONE_PHASE_VARIABLES.isdisjoint(names):
        raise UnavailableError(f"{text} has no meaning in two phases")
    if kind == SATURATION:
        places.insert(2, ABSENT)
    return Reading(text, DERIVATIVE, names, (int(kind), *places, *[ABSENT] * (5 - len(places))))


@lru_cache(maxsize=1024)
def parse_output(text: str) -> Reading:
    name, keys, along_saturation = output_name(text)
    return (
        derivative_reading(SATURATION if along_saturation else PARTIAL, keys) if len(keys) > 1 else table_reading(name)
    )
