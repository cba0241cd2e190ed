"""Diagrams of the phases."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from he3_backend import dilution
from he3_backend._interface import curves
from he3_backend._interface.numbers import Floats, as_float
from he3_backend._interface.props import PropsSI
from he3_backend._plots.drawing import (
    Units,
    axis_label,
    new_axes,
    quantity,
    saturation_temperatures,
    scale_of,
    values_of,
)
from he3_backend._plots.whole_diagram import whole_diagram
from he3_backend._vocabulary.names import FULL_BACKEND, HELIUM3, HELIUM4, LANDAU_BACKEND, backend_name
from he3_backend._vocabulary.shown_units import ShownUnits

_OUR_HELIUM4 = f"{LANDAU_BACKEND}::{HELIUM4}"  # by this name no part of a line is CoolProp's


def _draw_boundaries(draw: Callable[..., Any], fluid: str, prefix: str = "", **style: Any) -> tuple[Floats, Floats]:
    """Returns the melting curve."""
    x, T = curves.helium3_fraction(fluid), saturation_temperatures(fluid)
    pure = x in (0, 1)
    for Q, label in [(0, "saturation")] if pure else [(0, "bubble"), (1, "dew")]:
        draw(T, values_of("P", "T", T, "Q", Q, fluid), color=f"C{Q}", label=prefix + label, **style)
    T = np.geomspace(max(curves.coldest_melting(fluid), 0.02), 20, 400)
    melting = curves.melting_pressure(fluid, T)
    draw(T, melting, color="tab:red", label=prefix + ("melting" if pure else "freezing (estimate)"), **style)
    if x == 0:
        p = np.geomspace(*curves.lambda_line_pressures(), 100)
        draw(
            values_of("lambda_temperature", "T", 3.0, "P", p, fluid), p, color="tab:green", label="lambda line", **style
        )
    draw(
        PropsSI("T_critical", fluid),
        PropsSI("p_critical", fluid),
        "ko",
        markersize=4,
        label=None if prefix else "critical point",
    )
    return T, melting


def phase_diagram(fluid: str = HELIUM3, ax: Axes | None = None, *, units: Units = None) -> Axes:
    """Saturation and melting on logarithmic axes. Helium-3's has helium-4's beside it, with the lambda line.

    Args:
        fluid: One of our fluids. FULL::Helium3 and FULL::Helium4 are drawn with all their solids and superfluids.
        ax: The matplotlib axes to draw on; by default a new figure's.
        units: As in `ts_diagram`. By default T is drawn in K and P in Pa.

    >>> phase_diagram().get_xlabel()
    'T [K]'
    """
    x = curves.helium3_fraction(fluid)
    if backend_name(fluid.rpartition("::")[0]) == FULL_BACKEND:
        return whole_diagram(fluid, ax, *map(ShownUnits(units).of, "TP"))
    fluid = _OUR_HELIUM4 if x == 0 else fluid
    T_low = max(PropsSI("Tmin", fluid), 0.02)
    kelvins, pascals = map(ShownUnits(units).of, "TP")
    ax = new_axes(
        ax, xscale=scale_of(kelvins), xlabel=axis_label("T", kelvins), xlim=kelvins.from_si(np.array([T_low, 20]))
    )
    ax.set(
        yscale=scale_of(pascals), ylabel=axis_label("P", pascals), ylim=pascals.from_si(np.array([1, 1e8])), title=fluid
    )

    def draw(T: Any, p: Any, *marks: str, on: Any = ax, **style: Any) -> None:
        on.plot(kelvins.from_si(T), pascals.from_si(p), *marks, **style)

    T, melting = _draw_boundaries(draw, fluid)
    for text, T_text, p_text in (("solid", 1.3 * T_low, 2e7), ("liquid", 0.3, 3e5), ("gas", 8, 3e4)):
        ax.text(kelvins.from_si(max(T_text, 1.1 * T_low)), pascals.from_si(p_text), text)
    if x == 1:
        _draw_boundaries(draw, _OUR_HELIUM4, "helium-4: ", linestyle="--", linewidth=1)
        inset = ax.inset_axes((0.1, 0.2, 0.27, 0.34))
        draw(T[T < 0.9], melting[T < 0.9], on=inset, color="tab:red")
        inset.set_title(axis_label("melting minimum", pascals), fontsize=8)
        inset.tick_params(labelsize=8)
        inset.yaxis.get_offset_text().set_size(8)
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=2, fontsize=8, frameon=False)
    return ax


def tx_diagram(pressure: float = 0.0, ax: Axes | None = None, *, units: Units = None) -> Axes:
    """The liquid mixture's phases: superfluid, normal, and the two liquids of the miscibility gap.

    Args:
        pressure: In Pa.
        ax: The matplotlib axes to draw on; by default a new figure's.
        units: As in `ts_diagram`. By default T is drawn in K, against the mole fraction of helium-3.

    >>> tx_diagram().get_xlabel()
    'mole fraction of helium-3'
    """
    p = as_float(pressure, "P")
    T_top, x_top = curves.of_mixture("tricritical_point", p)
    T, x = T_top - (T_top - 0.005) * np.linspace(1, 0.01, 200) ** 2, np.linspace(0, x_top, 100)
    dilute, concentrated = dilution.solubility(np.maximum(T, 0.005), p)
    kelvins, pascals = map(ShownUnits(units).of, "TP")
    ax = new_axes(
        ax, xlabel="mole fraction of helium-3", xlim=(0, 1), title=f"Liquid mixture at {quantity(p, pascals)}"
    )
    ax.set(ylabel=axis_label("T", kelvins), ylim=kelvins.from_si(np.array([0, 2.3])))
    T, T_top, T_lambda = map(kelvins.from_si, (T, T_top, curves.of_mixture("lambda_line", p, x)[0]))
    ax.plot(x, T_lambda, color="tab:green", label="lambda line")
    ax.plot(dilute, T, label="dilute")
    ax.plot(concentrated, T, label="concentrated")
    ax.fill_betweenx(T, dilute, concentrated, color="0.92")
    ax.plot(x_top, T_top, "ko", markersize=4, label="tricritical point")
    for text, x_text, T_text in (("superfluid", 0.08, 1.1), ("normal", 0.7, 1.4), ("two liquids", 0.48, 0.3)):
        ax.text(x_text, kelvins.from_si(T_text), text)
    ax.legend(loc="upper right", fontsize=8)
    return ax
