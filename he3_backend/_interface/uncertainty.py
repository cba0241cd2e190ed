"""How good a number is, from the regions of fluids/uncertainty.json."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from he3_backend._backends.registry import select_with_uncertainties
from he3_backend._definitions import Definition, read_definition
from he3_backend._errors import UnavailableError, is_of_one_state
from he3_backend._interface.numbers import Floats, broadcast
from he3_backend._interface.props import PropsSI, props_of
from he3_backend._vocabulary.keys import SUPERFLUID_KEYS, output_name
from he3_backend._vocabulary.names import ANY_MIXTURE, HELIUM3, HELIUM4

_NAMED_AS_KEYS = (
    *("viscosity", "conductivity", "surface_tension", "x_dilute", "x_concentrated"),
    *SUPERFLUID_KEYS,
)
_SPECIFIC = {"D{}": "density", "Cp{}": "cp", "Cv{}": "cv", "S{}_absolute": "entropy", "Hvap{}": "latent_heat"}
QUANTITIES = {
    **{key.format(unit): quantity for key, quantity in _SPECIFIC.items() for unit in ("mass", "molar")},
    **{"speed_of_sound": "sound", "P": "saturation_pressure"},
    **{key: key for key in _NAMED_AS_KEYS},
}
_TRACE = 0.01  # with less of one isotope, a mixture may be as well known as the other is
_Figures = tuple[Floats, Any]  # fractions, and their bases


class Uncertainty(NamedTuple):
    """`relative` is a fraction, meant to cover 95 % of cases. `basis` is "measured", "theory" or "estimate".

    >>> Uncertainty(0.002, "measured").relative
    0.002
    """

    relative: Any
    basis: Any


def regions_of(fluid: str) -> list[Definition]:
    return list(read_definition("uncertainty")[fluid])


def _look_up(fluid: str, quantity: str, state: Mapping[str, Floats]) -> _Figures:
    relative, basis = np.full(len(state["T"]), math.inf), np.full(len(state["T"]), "", "U8")
    for region in reversed(regions_of(fluid)):
        if quantity in region["percent"]:
            is_in = np.ones(len(relative), bool)
            for name, (low, high) in region["where"].items():
                is_in &= (state[name] >= low) & (state[name] <= (math.inf if high is None else high))
            percent, basis[is_in] = region["percent"][quantity]
            relative[is_in] = percent / 100
    return relative, basis


def _either(choose_first: Any, first: _Figures, second: _Figures) -> _Figures:
    return np.where(choose_first, first[0], second[0]), np.where(choose_first, first[1], second[1])


def _of_fluid(fluid: str, quantity: str, state: Mapping[str, Floats]) -> _Figures:
    own = _look_up(fluid, quantity, state)
    if quantity != "density":
        return own
    pressure = _look_up(fluid, "saturation_pressure", state)  # which a saturated vapour's density follows
    return _either((state["Q"] > 0) & (pressure[0] > own[0]), pressure, own)


def _with_pure_limits(key: str, values: Floats, state: Mapping[str, Floats]) -> _Figures:
    """A nearly pure fluid has the pure one's uncertainty, plus all that the other isotope changes."""
    x, quantity = state["x"], QUANTITIES[key]
    nearest = _either(x > 0.5, _of_fluid(HELIUM3, quantity, state), _of_fluid(HELIUM4, quantity, state))
    mixed, change = _of_fluid(ANY_MIXTURE, quantity, state), np.where((x == 0) | (x == 1), 0, math.inf)
    is_trace = (np.minimum(x, 1 - x) < _TRACE) & (change > 0) & np.isfinite(values)
    for name, rows in (("P", is_trace & (state["Q"] < 0)), ("Q", is_trace & (state["Q"] >= 0))):
        try:
            pure = PropsSI(key, "T", state["T"][rows], name, state[name][rows], ANY_MIXTURE, x=np.round(x[rows]))
        except ValueError as error:
            if not is_of_one_state(error):
                raise
        else:
            with np.errstate(all="ignore"):
                change[rows] = np.where(pure == values[rows], 0, np.abs(pure / values[rows] - 1))
    return _either((change == 0) | (nearest[0] + change < mixed[0]), (nearest[0] + change, nearest[1]), mixed)


def uncertainty(
    output: Any, name1: str, value1: Any, name2: str, value2: Any, fluid: str, *, x: Any = None
) -> Uncertainty:
    """The uncertainty of what `PropsSI` gives for the same arguments, at that state's temperature and pressure.

    In an array, a cell with no value has inf and an empty basis.

    Args:
        output: The key of density, cp, cv, the speed of sound, absolute entropy, latent heat, viscosity, conductivity,
            surface tension, a superfluid's property or a side of the miscibility gap; "P" at saturation; or a list.
        name1, value1, name2, value2: The two inputs, as numbers or arrays.
        fluid: Helium3, Helium4 or a mixture of them, by our default models.
        x: The mole fraction of helium-3, for the fluid "Helium3&Helium4".

    >>> uncertainty("D", "T", 1.0, "P", 1e5, "Helium3")
    Uncertainty(relative=0.002, basis='measured')
    """
    keys = [output_name(key).text for key in ([output] if isinstance(output, str) else output)]
    if unknown := [key for key in keys if key not in QUANTITIES]:
        raise UnavailableError(f"No uncertainty is stated for {unknown[0]}. There is one for {', '.join(QUANTITIES)}.")
    backend = select_with_uncertainties(fluid)
    shape = np.shape(props_of(backend, output, name1, value1, name2, value2, x))  # and it raises where that would
    inputs = broadcast((value1, name1), (value2, name2), (backend.fluid.x if x is None else x, "x"))
    a, b, fraction = (values.ravel() for values in inputs)

    names = ["T", "P", "Dmolar", "Q", "lambda_temperature"]
    table = props_of(backend, [*names, *keys], name1, a, name2, b, None if x is None else fraction)
    columns = np.reshape(table, (len(a), len(names) + len(keys))).T
    state = dict(zip(names, columns, strict=False), x=fraction)
    with np.errstate(invalid="ignore"):
        state["from_lambda"] = np.abs(state["T"] / state["lambda_temperature"] - 1)
    found = []
    for key, values in zip(keys, columns[len(names) :], strict=True):
        exists = np.isfinite(values) & ((state["Q"] >= 0) | (key != "P"))
        found.append(_either(exists, _with_pure_limits(key, values, state), (np.array(math.inf), "")))
    relative, basis = (np.transpose(each).reshape(shape) for each in zip(*found, strict=True))
    if relative.size and not np.isfinite(relative).any():
        raise UnavailableError("A pressure has a stated uncertainty only at saturation. Ask for that of the density.")
    return Uncertainty(relative, basis) if shape else Uncertainty(float(relative), str(basis))


def uncertainty_summary(fluid: str) -> str:
    """The range of the figures for density and cp."""

    def span(quantity: str) -> str:
        percents = [region["percent"][quantity][0] for region in regions_of(fluid) if quantity in region["percent"]]
        return f"{min(percents):g} to {max(percents):g} %"

    return f"Density {span('density')} and cp {span('cp')}, by region"
