"""The command that prints the properties at one state."""

from argparse import Namespace

from he3_backend._cli.column import Column
from he3_backend._cli.inputs import Input
from he3_backend._cli.properties import chosen_outputs, model_columns, property_columns
from he3_backend._cli.report import note, shown_column
from he3_backend._cli.request import read_request
from he3_backend._cli.writers import Output, write_table
from he3_backend._interface.rows import FluidRows
from he3_backend._interface.uncertainty import uncertainty
from he3_backend._vocabulary import reports
from he3_backend._vocabulary.shown_units import ShownUnits


def _uncertainty_text(key: str, units: ShownUnits, state: tuple[str, float, str, float, str]) -> str:
    try:
        stated = uncertainty(key, *state)
    except ValueError:
        return ""
    unit = units.of(key)
    if key in reports.WITH_ABSOLUTE_UNCERTAINTY or unit.zero:
        rounded = float(f"{stated.absolute / unit.size:.2g}")  # so that 220 is not written 2.2e+02
        return f"± {rounded:g} {unit.name}, {stated.basis}"
    return f"± {100 * stated.relative:.3g} %, {stated.basis}"


def _note_if_near_boiling(fluid: FluidRows, first: Input, second: Input) -> None:
    """A measured temperature and pressure of boiling liquid rarely lie on the same side of the curve as the liquid."""
    given = {each.spelling: float(each.values[0]) for each in (first, second)}
    if given.keys() != {"T", "P"}:
        return
    T, p = given["T"], given["P"]
    (phase,) = fluid.cells(["Phase"], "T", T, "P", p)
    if phase not in ("gas", "liquid"):
        return
    try:
        (T_boiling,) = fluid.cells(["T"], "P", p, "Q", float(phase == "gas"))
    except ValueError:
        return
    if isinstance(T_boiling, float) and (distance := abs(T - T_boiling)) < reports.NEAR_BOILING * T:
        amount = f"{1e3 * distance:.2g} mK" if distance < 0.0995 else f"{distance:.2g} K"
        side, other, Q = ("above", "liquid", 0) if phase == "gas" else ("below", "vapour", 1)
        note(
            f"this is {phase}, but only {amount} {side} saturation, which at this pressure is at {T_boiling:.5g} K. "
            f"For the saturated {other}, give Q={Q} in place of T or P."
        )


def state_command(arguments: Namespace) -> None:
    (first, second), [(_, name)], amount = read_request(arguments, 2, most_states=1)
    fluid, units = FluidRows(name), arguments.units
    keys, state = chosen_outputs(arguments, fluid, reports.OF_A_STATE), (*first.single(), *second.single())
    fluid.cells(["Z"], *state)  # to raise if there is no such state
    a, b = (Column.of_numbers(given.spelling, given.values) for given in (first, second))
    columns = property_columns(keys, a, b, fluid, amount)
    if arguments.outputs and (reasons := [column.reasons[0] for column in columns if column.reasons]):
        raise ValueError(reasons[0])
    if not arguments.outputs:
        columns = [each for each in columns if not each.reasons and each.values[0] != reports.ABSENT.get(each.key)]
    columns = [shown_column(column, units) for column in columns] + model_columns(fluid, 1)
    if arguments.style == "text":  # a line for each property
        found = set(keys) - {first.name, second.name}
        stated = [_uncertainty_text(each.key, units, (*state, name)) if each.key in found else "" for each in columns]
        columns = [
            Column.of_cells("property", (each.key for each in columns)),
            Column.of_cells("value", (each.cells()[0] for each in columns)),
            Column.of_cells("unit", (each.unit for each in columns)),
            *([Column.of_cells("uncertainty", stated)] if any(stated) else []),
        ]
    write_table([columns], Output(None, arguments.style))
    _note_if_near_boiling(fluid, first, second)
