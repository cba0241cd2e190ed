"""`he3 table FILE`: adds properties to each row of a file."""

import re
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from he3_backend._cli.column import Column
from he3_backend._cli.files.extend import extend, opened
from he3_backend._cli.files.headings import recognised_sources
from he3_backend._cli.files.sources import Named, Wanted, read_named_columns
from he3_backend._cli.inputs import Input
from he3_backend._cli.properties import chosen_outputs, model_columns, property_columns
from he3_backend._cli.report import note
from he3_backend._cli.request import read_request, takes_composition
from he3_backend._errors import InputError
from he3_backend._interface.rows import FluidRows
from he3_backend._vocabulary import reports
from he3_backend._vocabulary.names import HELIUM3, MEASURED_MIXTURE, plain
from he3_backend._vocabulary.units import si_unit

_COMPOSITION = re.compile(r"(?i)x([ _]?(he-?3|3(he)?))?\s*($|[\[(/%,])|.*(he-?3|3he).*(frac|conc|share)")


def _wanted(named: list[Named], fixed: Sequence[Input]) -> Wanted:
    if len(fixed) > 1:
        raise InputError("With a file, at most one input can be fixed on the command line")
    taken = [each.name[0] for each in fixed] + [each.name[0] for each in named if each.name != "x"]
    if len(taken) > 2 or len(set(taken)) < len(taken):
        raise InputError("A state needs two different inputs, from columns or from the command line")
    return Wanted(named, 2 - len(taken), "".join(letter for letter in "TPDHSUQ" if letter not in taken))


def _with_composition(wanted: Wanted, fluid: str | None, x: float | None, headers: Sequence[str]) -> Wanted:
    """Settle whether the composition comes from a column. A column x is never passed over in silence."""
    if any(each.name == "x" for each in wanted.named):
        if x is not None or not takes_composition(fluid):
            raise InputError("A column gives the composition, so leave out x and --fluid")
        return wanted
    places = [k for k, header in enumerate(headers) if _COMPOSITION.match(header)]
    if x is None and fluid and takes_composition(fluid):
        if len(places) != 1 or headers[places[0]][0] not in "xX":
            raise InputError(f"{fluid} needs its mole fraction of helium-3, as in x=0.1 or --columns x=HEADER")
        return wanted._replace(named=[*wanted.named, Named("x", "x", f"#{places[0] + 1}")])
    if places:
        header, advice = headers[places[0]], f'--columns "x=#{places[0] + 1}"'
        if fluid and plain(fluid.rpartition("::")[2]) == plain(MEASURED_MIXTURE):
            raise InputError(
                f"{fluid} has one fixed composition, but the file has a column {header!r}. Leave out --fluid, and "
                f"write {advice} to use the column, or x=0.507 to use that composition"
            )
        note(
            f"the column {header!r} is not used, and the fluid is {fluid or HELIUM3 if x is None else f'x = {x:g}'}. "
            f"If the column is the mole fraction of helium-3, write {advice}, and leave out x and --fluid."
        )
    return wanted


def _say_what_is_fixed(given: Input, headers: Sequence[str]) -> None:
    unused = [repr(source.header) for source in recognised_sources(headers) if source.name[0] == given.name[0]]
    value = f"{given.values[0]:.10g} {si_unit(given.name)}".strip()
    remark = f" The file's own {' and '.join(unused)} is not used." if unused else ""
    note(f"{given.name} is {value} in every row, from the command line.{remark}")


def _count_near_boiling(fluid: FluidRows, T: Column, p: Column) -> int:
    with suppress(ValueError):  # some models have no saturation
        T_boiling = fluid.table(["T"], "P", p.values, "Q", np.zeros(len(p.values)))[:, 0]
        return int(np.sum(abs(T.values - T_boiling) < reports.NEAR_BOILING * T.values))
    return 0


def file_table_command(arguments: Namespace) -> None:
    fixed, [(x, name)], amount = read_request(arguments, None, most_states=1)
    wanted, near_boiling = _wanted(read_named_columns(arguments.columns), fixed), 0

    def new_columns(inputs: list[Column]) -> list[Column]:
        nonlocal near_boiling
        length = len(inputs[0].values)
        by_key = {column.key: column for column in inputs}
        by_key |= {given.spelling: Column.of_numbers(given.spelling, given.values.repeat(length)) for given in fixed}
        if (xs := by_key.pop("x", None)) is not None:
            xs = xs.without((xs.values < 0) | (xs.values > 1), lambda x: f"x must lie between 0 and 1; got {x:g}")
        elif by_key.keys() == {"T", "P"}:
            near_boiling += _count_near_boiling(fluid, by_key["T"], by_key["P"])
        first, second = by_key.values()
        return property_columns(keys, first, second, xs or fluid, amount) + model_columns(fluid, length)

    with opened(arguments, wanted) as table:
        sources = _with_composition(wanted, arguments.fluid, x, table.headers).chosen(table.headers)
        names = [each.name for each in sources] + [each.name for each in fixed]
        fluid = FluidRows(MEASURED_MIXTURE if "x" in names else name)
        keys = chosen_outputs(arguments, fluid, [key for key in reports.OF_A_TABLE if key not in names])
        for given in fixed:
            _say_what_is_fixed(given, table.headers)
        extend(arguments, table, sources, new_columns)
    if near_boiling:
        note(
            f"in {near_boiling:,} row{'s' * (near_boiling > 1)} the temperature is within "
            f"{100 * reports.NEAR_BOILING:g} % of the boiling point, so a small error turns liquid into gas. For "
            "boiling liquid, give Q=0 and name one column."
        )
