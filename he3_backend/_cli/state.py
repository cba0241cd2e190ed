"""The command that prints the properties at one state."""

from argparse import Namespace
from typing import Any

from he3_backend._cli.inputs import Input
from he3_backend._cli.report import note, print_rows
from he3_backend._cli.request import read_request
from he3_backend._cli.tables import chosen_outputs, model_column
from he3_backend._interface.rows import FluidRows
from he3_backend._interface.uncertainty import uncertainty
from he3_backend._vocabulary import reports
from he3_backend._vocabulary.shown_units import ShownUnits, shown
from he3_backend._vocabulary.units import heading


def _uncertainty_text(key: str, units: ShownUnits, *state: Any) -> str:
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
    cells = dict(zip(keys, fluid.cells(keys, *state), strict=True))
    for key, cell in list(cells.items()):
        if arguments.outputs and isinstance(cell, ValueError):
            raise cell
        if not arguments.outputs and (isinstance(cell, ValueError) or cell == reports.ABSENT.get(key)):
            del cells[key]
    row = {heading(key): value for key, value in cells.items()}
    if amount:
        row |= amount.columns(*fluid.cells(["Dmolar", "molar_mass"], *state))
    row |= model_column(fluid)
    if arguments.style != "text":
        print_rows([units.row(row)], arguments.style)
    else:
        lines = []
        for title, value in row.items():
            key, unit = title.partition(" [")[0], units.column(title)[1]
            is_found = key in cells and key not in (first.name, second.name)
            lines.append({"property": key, "value": shown(unit, value), "unit": unit.name})
            lines[-1]["uncertainty"] = _uncertainty_text(key, units, *state, name) if is_found else ""
        titles = [title for title in lines[0] if title != "uncertainty" or any(line[title] for line in lines)]
        print_rows([{title: line[title] for title in titles} for line in lines], "text")
    _note_if_near_boiling(fluid, first, second)
