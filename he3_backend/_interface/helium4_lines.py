"""The temperature and pressure at which helium-4's lambda line or melting line has a given T, p or density."""

from collections.abc import Callable
from typing import Any

from he3_backend._backends.registry import select_prefixed
from he3_backend._errors import OutOfRangeError
from he3_backend._interface.curves import lambda_line_pressures, melting_pressure
from he3_backend._interface.props import PropsSI
from he3_backend._vocabulary.names import HELIUM4
from he3_backend._vocabulary.units import si_unit

_END_SLACK = 4e-4  # published figures for a line's end are rounded, and our lambda line is up to 1 mK from them
Place = tuple[float, float]  # T and p


def _find(title: str, place_at: Callable[[float], Place], ends: tuple[float, float], key: str, value: float) -> Place:
    """Along a line on which T, p and density each run one way."""
    from scipy.optimize import brentq

    def value_at(position: float) -> float:
        T, p = place_at(position)
        return float(PropsSI(key, "T", T, "P|liquid", p, HELIUM4))

    low, high = sorted(map(value_at, ends))
    if not low * (1 - _END_SLACK) <= value <= high * (1 + _END_SLACK):
        raise OutOfRangeError(
            f"{key} = {value:.9g} is off the {title} of helium-4, "
            f"which runs from {low:.6g} to {high:.6g} {si_unit(key)}."
        )
    target = min(max(value, low), high)
    return place_at(brentq(lambda position: value_at(position) - target, *ends, xtol=1e-300, rtol=1e-14))


def on_lambda_line(key: str, value: float) -> Place:
    def place_at(p: float) -> Place:
        T = float(PropsSI("lambda_temperature", "T", 10.0, "P", p, HELIUM4))
        return T, min(p, melting_pressure(HELIUM4, T))  # the two lines' sources meet to within 0.1 %

    return _find("lambda line", place_at, lambda_line_pressures(), key, value)


def on_melting_line(key: str, value: float) -> Place:
    state: Any = select_prefixed(HELIUM4).new_state()
    ends = PropsSI("Tmin", HELIUM4), state.melting_temperatures(PropsSI("pmax", HELIUM4))[0]
    return _find("melting line", lambda T: (T, melting_pressure(HELIUM4, T)), ends, key, value)
