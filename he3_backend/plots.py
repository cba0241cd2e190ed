"""Diagrams. Each function draws on `ax`, or on a new figure, and returns the axes. Needs the `plot` extra."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from he3_backend import dilution
from he3_backend._errors import InputError, is_of_one_state
from he3_backend._interface import curves
from he3_backend._interface.compare import FLUIDS, plotted_values
from he3_backend._interface.numbers import Floats, as_array, as_float
from he3_backend._interface.props import PropsSI
from he3_backend._vocabulary.keys import key_name, output_name
from he3_backend._vocabulary.names import ANY_MIXTURE, HELIUM3, HELIUM4, LANDAU_BACKEND
from he3_backend._vocabulary.units import heading

try:
    import matplotlib.pyplot as plt
except ImportError as error:
    raise ImportError("Plots need matplotlib: pip install matplotlib") from error

__all__ = [
    "cooling_curves",
    "enthalpy_chart",
    "inversion_curve",
    "ph_diagram",
    "phase_diagram",
    "property_plot",
    "ts_diagram",
    "tx_diagram",
]


_OUR_HELIUM4 = f"{LANDAU_BACKEND}::{HELIUM4}"  # by this name no part of a line is CoolProp's


def _axes(ax: Any, **settings: Any) -> Any:
    ax = ax or plt.subplots(figsize=(7.5, 5), layout="constrained")[1]
    ax.set(**settings)
    ax.grid(alpha=0.25)
    return ax


def _line(output: str, name1: str, a: ArrayLike, name2: str, b: ArrayLike, fluid: str) -> tuple[Floats, Any]:
    """The values, and which of Helium4's are not CoolProp's. NaN leaves a gap where there is no meaningful answer."""
    a, b = np.broadcast_arrays(np.asarray(a, float), np.asarray(b, float))
    try:
        values, is_ours = plotted_values(output, name1, a, name2, b, fluid)
    except ValueError as error:
        if not is_of_one_state(error):
            raise
        values, is_ours = np.full(a.size, np.nan), np.zeros(a.size, bool)
    return np.where(np.isfinite(values), values, np.nan).reshape(a.shape), is_ours.reshape(a.shape)


def _values(output: str, name1: str, a: ArrayLike, name2: str, b: ArrayLike, fluid: str) -> Floats:
    return _line(output, name1, a, name2, b, fluid)[0]


def _mark_landau(ax: Any, x: Floats, y: Floats, is_ours: Any) -> None:
    """Dots on the parts of a line of Helium4 that are not CoolProp's."""
    if (is_ours & np.isfinite(y)).any():
        label = "LANDAU, not CoolProp"
        labelled = label in ax.get_legend_handles_labels()[1]
        span = slice(np.argmax(is_ours), len(is_ours) - np.argmax(is_ours[::-1]))
        ax.plot(x[span], np.where(is_ours, y, np.nan)[span], "k:", linewidth=1.8, label=None if labelled else label)


def _saturation_temperatures(fluid: str) -> Floats:
    """Crowded towards both ends, where the curves bend."""
    T_min, T_c = PropsSI("Tmin", fluid), PropsSI("Tcrit", fluid)
    return np.union1d(np.geomspace(T_min, T_c, 150)[:-1], T_c - (T_c - T_min) * np.linspace(0, 1, 150)[:-1] ** 2)


def _draw_dome(ax: Any, fluid: str, x_key: str, x_unit: float, y_key: str) -> None:
    T = _saturation_temperatures(fluid)
    for Q in np.linspace(0, 1, 6):
        style = {"color": "black"} if Q in (0, 1) else {"color": "0.7", "linewidth": 0.7}
        (x, is_ours), y = _line(x_key, "T", T, "Q", Q, fluid), _values(y_key, "T", T, "Q", Q, fluid)
        ax.plot(x / x_unit, y, **style)
        _mark_landau(ax, x / x_unit, y, is_ours)


def _isoline(fluid: str, fixed: str, level: float, swept: str, sweep: Floats, x_key: str) -> tuple[Floats, Floats, Any]:
    """`x_key` and the swept input along an isobar or an isotherm, with its two-phase part, in order; and its marks."""

    def joined(key: str) -> Any:
        parts = (
            _line(key, fixed, level, swept, sweep, fluid),
            _line(key, fixed, level, "Q", np.linspace(0, 1, 11), fluid),
        )
        return [np.concatenate(pair) for pair in zip(*parts, strict=True)]

    (x, is_ours), (along, _), (density, _) = map(joined, (x_key, swept, "Dmass"))
    order = np.lexsort((density if swept == "P" else -density, along))
    return x[order], along[order], (is_ours & np.isfinite(x))[order]


def _draw_boundaries(ax: Any, fluid: str, prefix: str = "", **style: Any) -> tuple[Floats, Floats]:
    """Returns the melting curve."""
    x, T = curves.helium3_fraction(fluid), _saturation_temperatures(fluid)
    pure = x in (0, 1)
    for Q, label in [(0, "saturation")] if pure else [(0, "bubble"), (1, "dew")]:
        ax.plot(T, _values("P", "T", T, "Q", Q, fluid), color=f"C{Q}", label=prefix + label, **style)
    T = np.geomspace(max(curves.coldest_melting(fluid), 0.02), 20, 400)
    melting = curves.melting_pressure(fluid, T)
    ax.plot(T, melting, color="tab:red", label=prefix + ("melting" if pure else "freezing (estimate)"), **style)
    if x == 0:
        p = np.geomspace(*curves.lambda_line_pressures(), 100)
        ax.plot(
            _values("lambda_temperature", "T", 3.0, "P", p, fluid), p, color="tab:green", label="lambda line", **style
        )
    ax.plot(
        PropsSI("T_critical", fluid),
        PropsSI("p_critical", fluid),
        "ko",
        markersize=4,
        label=None if prefix else "critical point",
    )
    return T, melting


def phase_diagram(fluid: str = HELIUM3, ax: Any = None) -> Any:
    """Saturation and melting on logarithmic axes. Helium-3's has helium-4's beside it, with the lambda line.

    Args:
        fluid: One of our fluids. T is drawn in K and P in Pa.
        ax: The matplotlib axes to draw on; by default a new figure's.

    >>> phase_diagram().get_xlabel()
    'T [K]'
    """
    x = curves.helium3_fraction(fluid)
    fluid = _OUR_HELIUM4 if x == 0 else fluid
    T_low = max(PropsSI("Tmin", fluid), 0.02)
    ax = _axes(
        ax, xscale="log", yscale="log", xlim=(T_low, 20), ylim=(1, 1e8), xlabel="T [K]", ylabel="P [Pa]", title=fluid
    )
    T, melting = _draw_boundaries(ax, fluid)
    for text, T_text, p_text in (("solid", 1.3 * T_low, 2e7), ("liquid", 0.3, 3e5), ("gas", 8, 3e4)):
        ax.text(max(T_text, 1.1 * T_low), p_text, text)
    if x == 1:
        _draw_boundaries(ax, _OUR_HELIUM4, "helium-4 (LANDAU) ", linestyle="--", linewidth=1)
        inset = ax.inset_axes((0.1, 0.2, 0.27, 0.36))
        inset.plot(T[T < 0.9], melting[T < 0.9] / 1e6, color="tab:red")
        inset.set_title("melting minimum [MPa]", fontsize=8)
        inset.tick_params(labelsize=8)
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=2, fontsize=8, frameon=False)
    return ax


def ts_diagram(
    fluid: str = HELIUM3, pressures: Sequence[float] = (1e2, 1e3, 1e4, 5e4, 1.2e5, 3e5, 1e6, 1e7), ax: Any = None
) -> Any:
    """Temperature against entropy, with isobars and lines of constant quality.

    Args:
        fluid: The fluid's name.
        pressures: Of the isobars, in Pa.
        ax: The matplotlib axes to draw on; by default a new figure's.

    >>> ts_diagram(pressures=[1e4, 1e5]).get_xlabel()
    's [kJ/(kg K)]'
    """
    T_top = 2.5 * PropsSI("Tcrit", fluid)
    ax = _axes(ax, xlabel="s [kJ/(kg K)]", ylabel="T [K]", title=fluid, ylim=(0, T_top))
    for p in as_array(pressures, "P").flat:
        s, T, is_ours = _isoline(fluid, "P", p, "T", np.geomspace(PropsSI("Tmin", fluid), T_top, 500), "Smass")
        ax.plot(s / 1e3, T, linewidth=1, label=f"{p / 1e5:g} bar")
        _mark_landau(ax, s / 1e3, T, is_ours)
    limits = ax.get_xlim()
    _draw_dome(ax, fluid, "Smass", 1e3, "T")
    ax.set_xlim(limits)
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return ax


def ph_diagram(
    fluid: str = HELIUM3, temperatures: Sequence[float] = (0.7, 1, 1.5, 2, 3, 4, 5, 7, 10), ax: Any = None
) -> Any:
    """Pressure against enthalpy, with isotherms and lines of constant quality.

    Args:
        fluid: The fluid's name.
        temperatures: Of the isotherms, in K.
        ax: The matplotlib axes to draw on; by default a new figure's.

    >>> ph_diagram(temperatures=[1, 2]).get_xlabel()
    'h [kJ/kg]'
    """
    ax = _axes(ax, xlabel="h [kJ/kg]", ylabel="P [Pa]", title=fluid, yscale="log", ylim=(1e2, 5e6))
    _draw_dome(ax, fluid, "Hmass", 1e3, "P")
    for T in as_array(temperatures, "T").flat:
        h, p, is_ours = _isoline(fluid, "T", T, "P", np.geomspace(1e2, 5e6, 500), "Hmass")
        if np.isfinite(h).any():
            ax.plot(h / 1e3, p, linewidth=1, label=f"{T:g} K")
            _mark_landau(ax, h / 1e3, p, is_ours)
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return ax


def tx_diagram(pressure: float = 0.0, ax: Any = None) -> Any:
    """The liquid mixture's phases: superfluid, normal, and the two liquids of the miscibility gap.

    Args:
        pressure: In Pa. T is drawn in K, against the mole fraction of helium-3.
        ax: The matplotlib axes to draw on; by default a new figure's.

    >>> tx_diagram().get_xlabel()
    'mole fraction of helium-3'
    """
    p = as_float(pressure, "P")
    T_top, x_top = curves.of_mixture("tricritical_point", p)
    T, x = T_top - (T_top - 0.005) * np.linspace(1, 0.01, 200) ** 2, np.linspace(0, x_top, 100)
    dilute, concentrated = dilution.solubility(np.maximum(T, 0.005), p)
    ax = _axes(
        ax,
        xlabel="mole fraction of helium-3",
        ylabel="T [K]",
        xlim=(0, 1),
        ylim=(0, 2.3),
        title=f"Liquid mixture at {p / 1e5:g} bar",
    )
    ax.plot(x, curves.of_mixture("lambda_line", p, x)[0], color="tab:green", label="lambda line")
    ax.plot(dilute, T, label="dilute")
    ax.plot(concentrated, T, label="concentrated")
    ax.fill_betweenx(T, dilute, concentrated, color="0.92")
    ax.plot(x_top, T_top, "ko", markersize=4, label="tricritical point")
    for text, x_text, T_text in (("superfluid", 0.08, 1.1), ("normal", 0.7, 1.4), ("two liquids", 0.48, 0.3)):
        ax.text(x_text, T_text, text)
    ax.legend(loc="upper right", fontsize=8)
    return ax


def enthalpy_chart(mixing_chambers: Sequence[float] = (0.01, 0.1, 0.2), ax: Any = None) -> Any:
    """The dilution cycle's chart: pure helium-3's enthalpy, and the osmotic enthalpy of the dilute side.

    Args:
        mixing_chambers: Their temperatures in K. From each runs the line that leads to the still.
        ax: The matplotlib axes to draw on; by default a new figure's.

    >>> enthalpy_chart().get_xlabel()
    'T [K]'
    """
    ax = _axes(
        ax, xlabel="T [K]", ylabel="enthalpy [J/mol of helium-3]", xscale="log", yscale="log", title="Dilution cycle"
    )

    def draw(T: Floats, x: Any, **style: Any) -> None:
        ax.plot(T, PropsSI("osmotic_enthalpy", "T", T, "P|liquid", 0.0, ANY_MIXTURE, x=x), **style)

    T = np.geomspace(0.005, 0.86, 150)
    ax.plot(T, PropsSI("Hmolar", "T", T, "Q", 0, HELIUM3), color="black", label="pure helium-3")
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


def _inversion_pressures(fluid: str, T: Floats) -> Floats:
    p = np.geomspace(2e3, 6e6, 160)
    cooling = _values("joule_thomson_coefficient", "T", T[:, None], "P", p, fluid)
    density = _values("Dmass", "T", T[:, None], "P", p, fluid)
    # A change of sign across the saturation line is a jump, not an inversion.
    crossing = (cooling[:, :-1] > 0) & (cooling[:, 1:] <= 0) & (density[:, 1:] < 1.5 * density[:, :-1])
    rows, i = np.arange(len(T)), crossing.argmax(axis=1)
    weight = cooling[rows, i] / (cooling[rows, i] - cooling[rows, i + 1])
    return np.where(crossing.any(axis=1), p[i] + weight * (p[i + 1] - p[i]), np.nan)


def inversion_curve(fluids: Sequence[str] = FLUIDS, ax: Any = None) -> Any:
    """Where the Joule-Thomson coefficient changes sign. Throttling cools to the left of each curve.

    Args:
        fluids: One name or several. P is drawn in MPa and T in K.
        ax: The matplotlib axes to draw on; by default a new figure's.

    >>> len(inversion_curve("Helium3").lines)
    1
    """
    ax = _axes(ax, xlabel="P [MPa]", ylabel="T [K]", title="Joule-Thomson inversion")
    T = np.linspace(2.25, 48, 184)
    for fluid in [fluids] if isinstance(fluids, str) else fluids:
        ax.plot(_inversion_pressures(fluid, T) / 1e6, T, label=fluid)
    ax.set_xlim(left=0)
    ax.legend(loc="upper right")
    return ax


def cooling_curves(
    flows: Sequence[float] = (100e-6, 300e-6, 1e-3),
    area: float = 5.0,
    kapitza: float = 0.05,
    x_circulated: float = 1.0,
    ax: Any = None,
) -> Any:
    """A dilution refrigerator's cooling power against its mixing chamber's temperature, up to about 0.2 K.

    Args:
        flows: Of helium-3, in mol/s. Each has a line.
        area, kapitza, x_circulated: As in `dilution.operating_point`.
        ax: The matplotlib axes to draw on; by default a new figure's.

    >>> len(cooling_curves([500e-6]).lines)
    1
    """
    title = f"An exchanger of {area:g} m² with a boundary resistance of {kapitza:g} m² K⁴/W"
    ax = _axes(ax, xlabel="Mixing chamber [mK]", ylabel="Cooling power [µW]", xscale="log", yscale="log", title=title)
    for flow in np.atleast_1d(as_array(flows, "flow")):
        loads = flow * np.geomspace(2e-4, 2.0, 25)
        T = dilution.operating_point(flow, loads, area, kapitza, x_circulated=x_circulated).T_mixing_chamber
        ax.plot(1e3 * T[np.isfinite(T)], 1e6 * loads[np.isfinite(T)], label=f"{1e6 * flow:g} µmol/s")
    ax.legend(loc="lower right")
    return ax


def property_plot(
    output: str,
    name1: str,
    value1: ArrayLike,
    name2: str,
    value2: ArrayLike,
    fluids: Sequence[str] = FLUIDS,
    ax: Any = None,
) -> Any:
    """One output for each fluid. One input is an array, which makes the x axis, and the other a number.

    Args:
        output: A key or a derivative, drawn in SI units.
        name1, name2: The two inputs, such as "T" and "P".
        value1, value2: Their values, in SI units.
        fluids: One name or several.
        ax: The matplotlib axes to draw on; by default a new figure's.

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
        fluid: _line(output, name1, x, name2, level, fluid)
        for fluid in ([fluids] if isinstance(fluids, str) else fluids)
    }
    if not any(np.isfinite(y).any() for y, _ in lines.values()):
        PropsSI(output, name1, x[0], name2, level, next(iter(lines)))  # raises, with the reason
    swept, fixed = (heading(key_name(name.partition("|")[0])) for name in (name1, name2))
    ax = _axes(ax, xlabel=swept, ylabel=heading(output_name(output).text), title=f"{fixed} = {level:g}")
    for fluid, (y, is_ours) in lines.items():
        ax.plot(x, y, label=fluid)
        _mark_landau(ax, x, y, is_ours)
    drawn = np.concatenate([y[np.isfinite(y)] for y, _ in lines.values()])
    for values, set_scale in ((x, ax.set_xscale), (drawn, ax.set_yscale)):
        if len(values) and 0 < 20 * values.min() < values.max():
            set_scale("log")
    ax.legend()
    return ax
