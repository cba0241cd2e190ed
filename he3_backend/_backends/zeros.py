"""The zeros of enthalpy and entropy that are in force, for the whole process."""

from typing import NamedTuple


class Shift(NamedTuple):
    """What a reference state adds to molar enthalpy and entropy."""

    energy: float = 0.0
    entropy: float = 0.0


Shifts = frozenset[tuple[str, Shift]]  # by the label of each pure model that has been shifted
NO_SHIFTS: Shifts = frozenset()

_in_force = NO_SHIFTS


def current_shifts() -> Shifts:
    return _in_force


def shift_of(shifts: Shifts, label: str) -> Shift:
    return dict(shifts).get(label, Shift())


def set_shifts(changes: dict[str, Shift]) -> None:
    global _in_force
    _in_force = frozenset((label, shift) for label, shift in (dict(_in_force) | changes).items() if any(shift))
