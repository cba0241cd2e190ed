"""Diagrams of a dilution refrigerator."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from he3_backend import dilution
from he3_backend._errors import InputError
from he3_backend._interface.numbers import Floats, as_array
from he3_backend._interface.props import PropsSI
from he3_backend._plots.drawing import Range, Units, axis_label, checked_range, new_axes, quantity, scale_of, unit_name
from he3_backend._vocabulary.names import ANY_MIXTURE, HELIUM3
from he3_backend._vocabulary.shown_units import ShownUnits

_USUAL_UNITS = {"T": "mK", "load": "uW", "flow": "umol/s"}
_LOADS_PER_FLOW = 2e-4, 2.0  # in J/mol; the second holds the chamber near 0.2 K
_MOST_LOAD_PER_FLOW = 12.0


def enthalpy_chart(
    mixing_chambers: Sequence[float] | Floats = (0.01, 0.1, 0.2), ax: Axes | None = None, *, units: Units = None
) -> Axes:
    """The dilution cycle's chart: pure helium-3's enthalpy, and the osmotic enthalpy of the dilute side.

    Args:
        mixing_chambers: Their temperatures in K. From each runs the line that leads to the still.
        ax: The matplotlib axes to draw on; by default a new figure's.
        units: As in `ts_diagram`. By default they are K and J/mol.

    >>> enthalpy_chart().get_xlabel()
    'T [K]'
    """
    kelvins, joules = map(ShownUnits(units).of, ("T", "Hmolar"))
    ax = new_axes(ax, xlabel=axis_label("T", kelvins), ylabel=f"enthalpy [{unit_name(joules)} of helium-3]")
    ax.set(xscale=scale_of(kelvins), yscale="log", title="Dilution cycle")

    def draw(T: Floats, x: Any, **style: Any) -> None:
        h = PropsSI("osmotic_enthalpy", "T", T, "P|liquid", 0.0, ANY_MIXTURE, x=x)
        ax.plot(kelvins.from_si(T), joules.from_si(h), **style)

    T = np.geomspace(0.005, 0.86, 150)
    pure = PropsSI("Hmolar", "T", T, "Q", 0, HELIUM3)
    ax.plot(kelvins.from_si(T), joules.from_si(pure), color="black", label="pure helium-3")
    draw(T, dilution.solubility(T).x_dilute, color="tab:red", label="saturated dilute phase")
    for T_chamber in as_array(mixing_chambers, "T").flat:
        T = np.geomspace(T_chamber, 0.9, 80)
        draw(
            T,
            dilution.concentration(T, T_chamber),
            linewidth=1,
            label=f"towards the still, from {1e3 * T_chamber:g} mK",
        )
    ax.legend(fontsize=8)
    return ax


def cooling_curves(
    flows: Sequence[float] | Floats = (100e-6, 300e-6, 1e-3),
    area: float = 5.0,
    kapitza: float = 0.05,
    x_circulated: float | Literal["still"] = 1.0,
    ax: Axes | None = None,
    *,
    T_range: Range = None,
    load_range: Range = None,
    points: Sequence[tuple[float, float]] = (),
    units: Units = None,
) -> Axes:
    """A dilution refrigerator's cooling power against its mixing chamber's temperature.

    Args:
        flows: Of helium-3, in mol/s. Each has a line.
        area, kapitza, x_circulated: As in `dilution.operating_point`.
        ax: The matplotlib axes to draw on; by default a new figure's.
        T_range, load_range: The ends of the axes, in K and W. By default the lines run to about 0.2 K.
        points: A machine's own, to mark: each a temperature in K and a load in W.
        units: As in `ts_diagram`, for the keys T, load and flow. By default they are mK, µW and µmol/s.

    >>> len(cooling_curves([500e-6]).lines)
    1
    """
    kelvins, watts, per_second = map(ShownUnits(_USUAL_UNITS, units).of, ("T", "load", "flow"))
    T_range, load_range = checked_range(T_range, "T", True), checked_range(load_range, "load", True)
    if (marked := as_array(points, "T")).size and (marked.shape[1:] != (2,) or not (marked > 0).all()):
        raise InputError("Each point is a temperature and a load, both above 0, since the axes are logarithmic")
    if not ((lines := np.atleast_1d(as_array(flows, "flow"))) > 0).all():
        raise InputError("Each flow must be above 0")
    ax = new_axes(ax, xlabel=axis_label("Mixing chamber", kelvins), ylabel=axis_label("Cooling power", watts))
    ax.set(xscale=scale_of(kelvins), yscale="log")
    ax.set_title(f"An exchanger of {area:g} m² with a boundary resistance of {kapitza:g} m² K⁴/W")
    for flow in lines:
        least, most = flow * np.array(_LOADS_PER_FLOW)
        most = flow * _MOST_LOAD_PER_FLOW if T_range or load_range else most
        loads = np.geomspace(min(least, load_range[0]) if load_range else least, most, 30)
        T = dilution.operating_point(flow, loads, area, kapitza, x_circulated=x_circulated).T_mixing_chamber
        is_shown = np.isfinite(T)
        ax.plot(kelvins.from_si(T[is_shown]), watts.from_si(loads[is_shown]), label=quantity(flow, per_second))
    if marked.size:
        ax.plot(
            kelvins.from_si(marked[:, 0]),
            watts.from_si(marked[:, 1]),
            "ko",
            markerfacecolor="gold",
            label="your points",
        )
    ax.set_xlim(T_range and kelvins.from_si(np.array(T_range)))
    ax.set_ylim(load_range and watts.from_si(np.array(load_range)))
    if not kelvins.zero:
        ax.xaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), major_formatter=FormatStrFormatter("%g"))
        ax.xaxis.set_minor_formatter(NullFormatter())
    ax.legend(loc="lower right", title="Flow of helium-3")
    return ax
