"""What a command line says about the states that it wants: their inputs, their fluid, and how much there is."""

import math
from argparse import Namespace
from typing import NamedTuple

from he3_backend._cli.column import Column
from he3_backend._cli.inputs import (
    Input,
    check_count,
    count_error,
    named_texts,
    read_values,
    split_off_extras,
    state_inputs,
)
from he3_backend._errors import InputError
from he3_backend._vocabulary.names import ANY_MIXTURE, HELIUM3, HELIUM4, plain
from he3_backend._vocabulary.units import LITRES_STP_PER_MOLE, read_quantity

_MOST_COMPOSITIONS = 1000


class Amount(NamedTuple):
    """The one that was given: V in m³, n in mol or m in kg."""

    name: str
    value: float

    def columns(self, molar_density: Column, molar_mass: Column) -> list[Column]:
        """Give the volume, and its content in three ways."""
        density, mass = molar_density.values, molar_mass.values
        moles = {"V": self.value * density, "n": self.value, "m": self.value / mass}[
            self.name
        ] + 0 * density  # with its gaps
        return [
            Column("V", "m3", self.value + 0 * moles if self.name == "V" else moles / density, molar_density.reasons),
            Column("n", "mol", moles),
            Column("m", "g", 1e3 * moles * mass),
            Column("n_STP", "L STP", moles * LITRES_STP_PER_MOLE),
        ]


class Request(NamedTuple):
    inputs: list[Input]
    fluids: list[tuple[float | None, str]]  # each x that was given, with its fluid's name
    amount: Amount | None


def mixture_name(x: float) -> str:
    if not 0 <= x <= 1:
        raise InputError(f"x is the mole fraction of helium-3, and must lie between 0 and 1; got {x:g}")
    return f"{HELIUM3}[{x!r}]&{HELIUM4}[{1 - x!r}]"


def takes_composition(fluid: str | None) -> bool:
    return fluid is None or plain(fluid) in (plain(ANY_MIXTURE), "he3&he4")


def fluids_named(fluid: str | None, x_text: str | None, has_file: bool = False) -> list[tuple[float | None, str]]:
    """Give each x with its fluid's name. A file may supply the composition later."""
    if x_text is None:
        if fluid and takes_composition(fluid) and not has_file:
            raise InputError(f"{fluid} needs its mole fraction of helium-3, as in x=0.1")
        return [(None, fluid or HELIUM3)]
    if not takes_composition(fluid):
        raise InputError(f"x names the mixture by itself, so leave out --fluid {fluid}")
    values = read_values("x", x_text)
    check_count(values.length, _MOST_COMPOSITIONS, "compositions")
    return [(x, mixture_name(x)) for x in values.make().tolist()]


def _positive(name: str, text: str) -> float:
    if (value := read_quantity(name, text)[0]) <= 0:
        raise InputError(f"{name}={text!r} must be greater than 0")
    return value


def read_request(arguments: Namespace, count: int | None, most_states: int) -> Request:
    """With `count` inputs, unless that is None. An amount and a volume together are one: the density."""
    texts, extras = split_off_extras(named_texts(arguments.inputs))
    fluids = fluids_named(arguments.fluid, extras.pop("x", None), bool(getattr(arguments, "file", None)))
    sizes = {name: _positive(name, text) for name, text in extras.items()}
    if len(sizes) == 2:
        name, density = ("n", "Dmolar") if "n" in sizes else ("m", "Dmass")
        texts.append((density, repr(sizes.pop(name) / sizes["V"])))
    if count is not None and len(texts) != count:
        raise count_error(count, arguments.inputs)
    inputs = state_inputs(texts, most_states)
    check_count(len(fluids) * math.prod(len(each.values) for each in inputs), most_states, "states")
    return Request(inputs, fluids, next((Amount(*size) for size in sizes.items()), None))
