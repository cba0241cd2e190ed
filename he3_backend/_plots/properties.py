"""Diagrams that set the three fluids side by side."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from he3_backend._errors import InputError
from he3_backend._interface.compare import FLUIDS
from he3_backend._interface.numbers import Floats, as_array
from he3_backend._interface.props import PropsSI
from he3_backend._plots.drawing import Units, axis_label, line_of, mark_our_helium4, new_axes, values_of
from he3_backend._vocabulary.keys import key_name, output_name
from he3_backend._vocabulary.numeric import Numbers
from he3_backend._vocabulary.shown_units import ShownUnits


def _inversion_pressures(fluid: str, T: Floats) -> Floats:
    p = np.geomspace(2e3, 6e6, 160)
    cooling = values_of("joule_thomson_coefficient", "T", T[:, None], "P", p, fluid)
    density = values_of("Dmass", "T", T[:, None], "P", p, fluid)
    # A change of sign across the saturation line is a jump, not an inversion.
    crossing = (cooling[:, :-1] > 0) & (cooling[:, 1:] <= 0) & (density[:, 1:] < 1.5 * density[:, :-1])
    rows, i = np.arange(len(T)), crossing.argmax(axis=1)
    weight = cooling[rows, i] / (cooling[rows, i] - cooling[rows, i + 1])
    return np.where(crossing.any(axis=1), p[i] + weight * (p[i + 1] - p[i]), np.nan)


def inversion_curve(fluids: Sequence[str] = FLUIDS, ax: Axes | None = None, *, units: Units = None) -> Axes:
    """Where the Joule-Thomson coefficient changes sign. Throttling cools to the left of each curve.

    Args:
        fluids: One name or several.
        ax: The matplotlib axes to draw on; by default a new figure's.
        units: As in `ts_diagram`. By default P is drawn in MPa and T in K.

    >>> len(inversion_curve("Helium3").lines)
    1
    """
    kelvins, pascals = map(ShownUnits({"P": "MPa"}, units).of, "TP")
    ax = new_axes(ax, xlabel=axis_label("P", pascals), ylabel=axis_label("T", kelvins), title="Joule-Thomson inversion")
    T = np.linspace(2.25, 48, 184)
    for fluid in [fluids] if isinstance(fluids, str) else fluids:
        ax.plot(pascals.from_si(_inversion_pressures(fluid, T)), kelvins.from_si(T), label=fluid)
    ax.set_xlim(left=0)
    ax.legend(loc="upper right")
    return ax


def property_plot(
    output: str,
    name1: str,
    value1: Numbers,
    name2: str,
    value2: Numbers,
    fluids: Sequence[str] = FLUIDS,
    ax: Axes | None = None,
    *,
    units: Units = None,
) -> Axes:
    """One output for each fluid. One input is an array, which makes the x axis, and the other a number.

    Args:
        output: A key or a derivative.
        name1, name2: The two inputs, such as "T" and "P".
        value1, value2: Their values, in SI units.
        fluids: One name or several.
        ax: The matplotlib axes to draw on; by default a new figure's.
        units: As in `ts_diagram`. By default they are SI units.

    >>> property_plot("Cpmass", "T", [5, 10, 20], "P", 5e5).get_ylabel()
    'Cpmass [J/(kg K)]'
    """
    value1, value2 = as_array(value1, name1), as_array(value2, name2)
    if np.size(value1) == 1:
        name1, value1, name2, value2 = name2, value2, name1, value1
    if np.ndim(value1) != 1 or np.size(value1) < 2 or np.size(value2) != 1:
        raise InputError("A property plot needs a range of one input and a single value of the other")
    x, level = np.asarray(value1, float), float(np.ravel(value2)[0])
    lines = {
        fluid: line_of(output, name1, x, name2, level, fluid)
        for fluid in ([fluids] if isinstance(fluids, str) else fluids)
    }
    if not any(np.isfinite(y).any() for y, _ in lines.values()):
        PropsSI(output, name1, x[0], name2, level, next(iter(lines)))  # raises, with the reason
    names = *(key_name(name.partition("|")[0]) for name in (name1, name2)), output_name(output).text
    (swept, x_unit), (fixed, unit), (drawn_key, y_unit) = map(ShownUnits(units).titled, names)
    ax = new_axes(ax, xlabel=swept, ylabel=drawn_key, title=f"{fixed} = {unit.from_si(level):g}")
    x, lines = x_unit.from_si(x), {fluid: (y_unit.from_si(y), is_ours) for fluid, (y, is_ours) in lines.items()}
    for fluid, (y, is_ours) in lines.items():
        ax.plot(x, y, label=fluid)
        mark_our_helium4(ax, x, y, is_ours)
    drawn = np.concatenate([y[np.isfinite(y)] for y, _ in lines.values()])
    for values, set_scale in ((x, ax.set_xscale), (drawn, ax.set_yscale)):
        if len(values) and 0 < 20 * values.min() < values.max():
            set_scale("log")
    ax.legend()
    return ax
