"""The T-s and p-h charts, on which a cycle is designed."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from he3_backend._interface.numbers import Floats, as_array
from he3_backend._interface.props import PropsSI
from he3_backend._plots.cycle import Cycle, paths, solved_states
from he3_backend._plots.drawing import (
    OUR_HELIUM4_LABEL,
    Range,
    Units,
    axis_label,
    checked_range,
    line_of,
    mark_our_helium4,
    new_axes,
    quantity,
    saturation_temperatures,
    scale_of,
    values_of,
)
from he3_backend._vocabulary.names import HELIUM3
from he3_backend._vocabulary.shown_units import ShownUnits

_USUAL_UNITS = {"Hmass": "kJ/kg", "Smass": "kJ/(kg K)"}
_SYMBOLS = {"T": "T", "P": "P", "Hmass": "h", "Smass": "s"}
_LINE_NAMES = {"Hmass": "constant enthalpy", "Smass": "constant entropy"}
_USUAL_TOP = 4.5  # of the critical temperature, which for helium-3 is 15 K
_POINTS, _GUIDE_COUNT = 500, 12
_GUIDE_COLOUR = "0.45"
_UNKNOWN_PATH = "a step whose path is not known"
_LABEL_ROOM = 0.05, 0.025  # of the axes' width and height


class _Chart:
    """Axes that are drawn on in SI units."""

    def __init__(self, ax: Any, fluid: str, x_key: str, y_key: str, units: Units) -> None:
        self.fluid, self.keys, self.units = fluid, (x_key, y_key), ShownUnits(_USUAL_UNITS, units)
        self.x_unit, self.y_unit = map(self.units.of, self.keys)
        self.ax = new_axes(ax, title=fluid)
        self.ax.set(xlabel=axis_label(_SYMBOLS[x_key], self.x_unit), ylabel=axis_label(_SYMBOLS[y_key], self.y_unit))
        self.seen: list[Floats] = []  # the x of the lines that set its range
        self._line_labels: list[Any] = []

    def plot(self, x: Any, y: Any, *marks: str, is_ours: Any = None, **style: Any) -> None:
        x, y = self.x_unit.from_si(x), self.y_unit.from_si(y)
        self.ax.plot(x, y, *marks, **style)
        if is_ours is not None:
            mark_our_helium4(self.ax, x, y, is_ours)

    def dome(self) -> None:
        T = saturation_temperatures(self.fluid)
        labels = {0.0: "saturated liquid and vapour", 0.2: "20, 40, 60 and 80 % vapour"}
        for Q in (0.0, 0.2, 0.4, 0.6, 0.8, 1.0):
            style = {"color": "black"} if Q in (0, 1) else {"color": "0.75", "linewidth": 0.7}
            (x, is_ours), (y, _) = (line_of(key, "T", T, "Q", Q, self.fluid) for key in self.keys)
            self.plot(x, y, is_ours=is_ours if Q in (0, 1) else None, label=labels.get(Q), **style)

    def isolines(self, fixed: str, levels: Any, sweep: Floats) -> None:
        """Isobars or isotherms, each in its own colour and with its two-phase part."""
        x_key, swept = self.keys
        for level in as_array(levels, fixed).flat:

            def joined(key: str, level: float = level) -> Any:
                qualities = np.linspace(0, 1, 11)
                parts = (line_of(key, fixed, level, *other, self.fluid) for other in ((swept, sweep), ("Q", qualities)))
                return [np.concatenate(pair) for pair in zip(*parts, strict=True)]

            (x, is_ours), (y, _), (density, _) = map(joined, (x_key, swept, "Dmass"))
            order = np.lexsort((density if swept == "P" else -density, y))
            if np.isfinite(x).any():
                label = quantity(level, self.units.of(fixed))
                self.plot(x[order], y[order], is_ours=(is_ours & np.isfinite(x))[order], linewidth=1, label=label)
                self.seen.append(x[(y >= sweep[0]) & (y <= sweep[-1])])

    def cycle(self, states: list[dict[str, float]]) -> None:
        x_key, y_key = self.keys
        style = {"color": "black", "linewidth": 2.2, "zorder": 3}
        for path, is_known in paths(self.fluid, states):
            is_listed = is_known or _UNKNOWN_PATH in self.ax.get_legend_handles_labels()[1]
            dashes, label = "-" if is_known else (0, (2, 1)), None if is_listed else _UNKNOWN_PATH
            self.plot(path[x_key], path[y_key], linestyle=dashes, label=label, **style)
            self.seen.append(path[x_key])
        x, y = (np.array([state[key] for state in states]) for key in self.keys)
        self.plot(
            x, y, "o", markerfacecolor="gold", markersize=11, label="your cycle's states" if states else None, **style
        )
        self.seen.append(x)
        for number, state in enumerate(states, start=1):
            if state not in states[: number - 1]:  # a closed cycle ends where it began
                place = self.x_unit.from_si(state[x_key]), self.y_unit.from_si(state[y_key])
                self.ax.annotate(str(number), place, ha="center", va="center_baseline", fontsize=7.5, zorder=4)

    def set_ranges(self, x_range: Range, y_range: tuple[float, float]) -> None:
        seen = np.concatenate([[np.nan], *self.seen])
        if x_range is None and np.ptp(seen := seen[np.isfinite(seen)] if np.isfinite(seen).any() else np.zeros(1)):
            x_range = seen.min() - 0.04 * np.ptp(seen), seen.max() + 0.04 * np.ptp(seen)
        self.ax.set_xlim(x_range and self.x_unit.from_si(np.array(x_range)))
        self.ax.set_ylim(self.y_unit.from_si(np.array(y_range)))

    def _is_in_view(self, x: Floats, y: Floats) -> Any:
        (left, right), (bottom, top) = self.ax.get_xlim(), self.ax.get_ylim()
        x, y = self.x_unit.from_si(x), self.y_unit.from_si(y)
        return (x >= left) & (x <= right) & (y >= bottom) & (y <= top)

    def round_levels(self, key: str, T: Floats, p: Floats, percentile: float) -> Floats:
        """A dozen that cross the view, from a grid of states. The highest values crowd into a corner."""
        x, y, values = (values_of(each, "T", T[:, None], "P", p, self.fluid) for each in (*self.keys, key))
        if len(values := values[self._is_in_view(x, y) & np.isfinite(values)]) < 2:
            return np.empty(0)
        unit = self.units.of(key)
        return np.asarray(
            unit.to_si(MaxNLocator(_GUIDE_COUNT).tick_values(*unit.from_si(np.percentile(values, [0, percentile]))))
        )

    def _label_line(self, text: str, x: float, y: float) -> None:
        """Unless another label is in the way."""
        place, to_share = (self.x_unit.from_si(x), self.y_unit.from_si(y)), self.ax.transData - self.ax.transAxes
        distances = (abs(to_share.transform(other.xy) - to_share.transform(place)) for other in self._line_labels)
        if not any((distance < _LABEL_ROOM).all() for distance in distances):
            style = {"color": _GUIDE_COLOUR, "fontsize": 7, "bbox": {"color": "white", "pad": 0.5}, "zorder": 2.5}
            self._line_labels.append(self.ax.annotate(text, place, ha="center", va="center", **style))

    def guides(self, key: str, levels: Any, pressures: Floats, share: float) -> None:
        """Thin lines of constant enthalpy or entropy. Each has its value on it, that share of the way along."""
        unit = self.units.of(key)
        label: str | None = axis_label(_LINE_NAMES[key], unit)
        for level in as_array(levels, key).flat:
            x, y = (values_of(each, key, level, "P", pressures, self.fluid) for each in self.keys)
            if len(shown := np.flatnonzero(self._is_in_view(x, y))):
                self.plot(x, y, color=_GUIDE_COLOUR, linewidth=0.7, linestyle="--", label=label)
                i, label = shown[int(share * (len(shown) - 1))], None
                self._label_line(f"{unit.from_si(level):g}", x[i], y[i])

    def finish(self, title: str) -> Any:
        lines = sorted(self.ax.get_legend_handles_labels()[0], key=lambda line: line.get_label() == OUR_HELIUM4_LABEL)
        self.ax.legend(
            handles=lines, loc="center left", bbox_to_anchor=(1, 0.5), title=title, fontsize=8, alignment="left"
        )
        return self.ax


def ts_diagram(
    fluid: str = HELIUM3,
    pressures: Sequence[float] | Floats = (1e2, 1e3, 1e4, 5e4, 1.2e5, 3e5, 1e6, 1e7),
    ax: Axes | None = None,
    *,
    enthalpies: Sequence[float] | Floats | None = None,
    T_range: Range = None,
    s_range: Range = None,
    cycle: Cycle = (),
    units: Units = None,
) -> Axes:
    """Temperature against entropy, with isobars, isenthalps and lines of constant quality.

    Args:
        fluid: The fluid's name.
        pressures: Of the isobars, in Pa.
        ax: The matplotlib axes to draw on; by default a new figure's.
        enthalpies: Of the isenthalps, in J/kg; by default about a dozen round ones.
        T_range, s_range: The ends of the axes, in K and J/(kg K). By default they take in the cycle.
        cycle: States to number and join, each as two inputs such as {"T": 12, "P": 5e5}. The value "same" is that of
            the state before. Two states that share a pressure, enthalpy, entropy or temperature are joined along that
            line, and any others by a dotted straight one.
        units: Those to draw in, as {"T": "mK", "P": "mbar"} or "lab". By default they are K, Pa, kJ/kg and kJ/(kg K).

    >>> ts_diagram(pressures=[1e4, 1e5], T_range=(0, 20)).get_xlabel()
    's [kJ/(kg K)]'
    """
    states, s_range = solved_states(fluid, cycle), checked_range(s_range, "Smass")
    T_top = max([_USUAL_TOP * PropsSI("Tcrit", fluid), *(1.1 * state["T"] for state in states)])
    T_low, T_high = checked_range(T_range, "T") or (0.0, T_top)
    T_min = max(T_low, PropsSI("Tmin", fluid))
    T = np.union1d(np.geomspace(T_min, max(T_high, T_min), _POINTS), np.linspace(T_min, T_high, _POINTS // 2))
    chart = _Chart(ax, fluid, "Smass", "T", units)
    chart.isolines("P", pressures, T)
    chart.dome()
    chart.cycle(states)
    chart.set_ranges(s_range, (T_low, T_high))
    p = np.geomspace(1e-2, PropsSI("pmax", fluid), _POINTS)
    chart.guides(
        "Hmass", chart.round_levels("Hmass", T[::10], p[::10], 96) if enthalpies is None else enthalpies, p, 0.04
    )
    return chart.finish("Isobars and other lines")


def ph_diagram(
    fluid: str = HELIUM3,
    temperatures: Sequence[float] | Floats = (0.7, 1, 1.5, 2, 3, 4, 5, 7, 10),
    ax: Axes | None = None,
    *,
    entropies: Sequence[float] | Floats | None = None,
    p_range: Range = None,
    h_range: Range = None,
    cycle: Cycle = (),
    units: Units = None,
) -> Axes:
    """Pressure against enthalpy, with isotherms, isentropes and lines of constant quality.

    Args:
        fluid: The fluid's name.
        temperatures: Of the isotherms, in K.
        ax: The matplotlib axes to draw on; by default a new figure's.
        entropies: Of the isentropes, in J/(kg K); by default about a dozen round ones.
        p_range, h_range: The ends of the axes, in Pa and J/kg. By default they take in the cycle.
        cycle, units: As in `ts_diagram`.

    >>> ph_diagram(temperatures=[1, 2], units={"P": "bar"}).get_ylabel()
    'P [bar]'
    """
    states, h_range = solved_states(fluid, cycle), checked_range(h_range, "Hmass")
    usual = min([1e2, *(state["P"] / 2 for state in states)]), max([5e6, *(2 * state["P"] for state in states)])
    p_low, p_high = checked_range(p_range, "P", is_positive=True) or usual
    chart, p = _Chart(ax, fluid, "Hmass", "P", units), np.geomspace(p_low, p_high, _POINTS)
    chart.ax.set_yscale(scale_of(chart.y_unit))
    chart.isolines("T", temperatures, p)
    chart.dome()
    chart.seen.append(values_of("Hmass", "P", p[:, None], "Q", [0, 1], fluid).ravel())
    chart.cycle(states)
    chart.set_ranges(h_range, (p_low, p_high))
    T = np.geomspace(PropsSI("Tmin", fluid), PropsSI("Tmax", fluid), 150)
    chart.guides("Smass", chart.round_levels("Smass", T, p[::10], 100) if entropies is None else entropies, p, 0.975)
    return chart.finish("Isotherms and other lines")
