"""Rewrite the tables and pictures of docs/validation.md: `python -m validation`."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import matplotlib.pyplot as plt
import numpy as np

from he3_backend import PropsSI
from validation import figures, pictures
from validation.figures import Deviation
from validation.pages import markdown_table, model_table, replace_section, save_figure

_MODELS = ("Helium3", "HUANG::Helium3")
_PAGE = "validation.md"


class _Check(NamedTuple):
    title: str
    measure: Callable[[str], Deviation]
    unit: str
    target: str = ""
    x_label: str = "T / K"


_FITTED = (
    _Check("Vapour pressure, PTB-2006, 0.65-3.2 K", figures.vapour_pressure, "%", "0.03"),
    _Check("B, ab initio, 0.5-1500 K", figures.second_virial, "× (0.1 % + 0.02 cm³/mol)", "1"),
    _Check("Liquid cv, Greywall 1983, 5 mK-2.5 K", figures.liquid_cv, "%", "0.4 rms, 1.5"),
    _Check("Volume at T → 0, Greywall, 0-34 bar", figures.volume_at_zero, "%", "0.2", "p / bar"),
    _Check("Speed of sound at T → 0", figures.sound_at_zero, "%", "1.5", "p / bar"),
    _Check("Saturated liquid density, to 3 K", figures.saturated_liquid, "%", "0.15"),
    _Check("Dense fluid density, HUANG, 1.2-30 K", figures.dense_fluid, "%", "0.3 rms"),
    _Check("Z, helium-4 shifted at equal p, 40-1500 K", figures.hot_gas, "× (0.1 % + 2 % of (Z − 1))", "1"),
    _Check("Z, helium-4 shifted at equal density", figures.hot_gas_shifted_at_density, "× (0.1 % + 2 % of (Z − 1))"),
)
_LEFT_OUT = (
    _Check("Boiling point, Huang 2006, 0.2-0.65 K", figures.cold_boiling_point, "mK", "2"),
    _Check("Boiling point, ITS-90, 0.65-3.2 K", figures.its90_boiling_point, "mK"),
    _Check("Liquid volume, Chaudhry, 0.15-1 K, 0-10 bar", figures.chaudhry_volume, "%"),
    _Check("Liquid cv/T at T → 0, Greywall 1986", figures.greywall_1986_cv, "%", x_label="p / bar"),
    _Check("Entropy at the melting minimum, R ln 2", figures.entropy_at_melting_minimum, "%"),
    _Check("Gas entropy, Sackur-Tetrode (built in)", figures.gas_entropy, "R", "1e-4"),
)


def _summary(deviation: Deviation) -> str:
    return f"{deviation.rms:.2g} / {deviation.worst:.2g}"


def _measure(check: _Check, fluid: str) -> Deviation | None:
    if check.measure is figures.dense_fluid and fluid != _MODELS[0]:
        return None
    try:
        return check.measure(fluid)
    except ValueError:  # HUANG has no B
        return None


def _helium3_section(checks: tuple[_Check, ...], name: str) -> None:
    rows = []
    figure, axes = plt.subplots(len(checks), 2, figsize=(11, 1.9 * len(checks)), layout="constrained")
    for check, pair in zip(checks, axes, strict=True):
        deviations = [_measure(check, fluid) for fluid in _MODELS]
        rows.append((check.title, check.unit, *(_summary(d) if d else "none" for d in deviations), check.target))
        for fluid, deviation, axis in zip(_MODELS, deviations, pair, strict=True):
            axis.set_title(f"{fluid}: {check.title}", fontsize=9)
            if deviation is None:
                axis.set_axis_off()
                axis.text(0.5, 0.5, "not applicable", ha="center")
                continue
            axis.plot(*deviation, ".", markersize=2 if len(deviation.x) > 20 else 6)
            axis.axhline(0, color="0.6", linewidth=0.6)
            wide = 0 < 30 * deviation.x.min() < deviation.x.max()
            axis.set(
                xscale="log" if wide else "linear",
                xlabel=check.x_label,
                ylabel="tolerances" if "×" in check.unit else check.unit,
            )
    save_figure(figure, name)
    header = ("Quantity and source", "Unit", "Default: rms / worst", "`HUANG`: rms / worst", "Target")
    replace_section(
        _PAGE, name, [*markdown_table(header, rows), "", f"![Deviations of both equations](images/{name}.png)"]
    )


def _transport_rows() -> Iterator[tuple[str, ...]]:
    for quantity in ("viscosity", "conductivity"):
        yield (f"Dilute gas {quantity}, ab initio, 0.3-1500 K", _summary(figures.dilute_transport(quantity)), "0.3")
    for label, (quantity, states) in figures.liquid_transport_data().items():
        yield f"Liquid: {label}", _summary(figures.liquid_transport(quantity, states)), "5"


def _mixture_rows() -> Iterator[tuple[str, ...]]:
    outside, inside = figures.mixture_volumes(), figures.mixture_volumes(critical=True)
    yield (
        "Volume, outside the critical region",
        f"{outside.mean:.2f} % mean, {outside.worst:.2f} % worst",
        "0.3 %, 1.5 %",
    )
    yield "Volume, inside it (less 4.19-4.6 K)", f"{inside.mean:.1f} % mean, {inside.worst:.0f} % worst", ""
    yield ("B, 2-1500 K, in units of 1 % + 0.2 cm³/mol", f"{figures.mixture_second_virial().worst:.2f} worst", "1")
    T_c, p_c = (PropsSI(key, "He3He4") for key in ("Tcrit", "pcrit"))
    yield "Critical point", f"{T_c:.3f} K, {p_c / 1e6:.4f} MPa", "4.29 ± 0.05 K, 0.175 MPa ± 5 %"


def _gibbons_rows() -> Iterator[tuple[str, ...]]:
    papers = {
        "GIBBONS_1967": "27.27 %, 182.03 %, 498, 531",
        "GIBBONS_REFIT": "1.194 %, 14.18 %, 16, 45",
        "GIBBONS": "1.117 %, 9.94 %, 10, 40",
    }
    for backend, paper in papers.items():
        deviation = figures.gibbons_pressure(backend)
        counts = (str(np.sum(np.abs(deviation.error) > limit)) for limit in (5, 3))
        yield f"`{backend}`", f"{deviation.mean:.2f} %", f"{deviation.worst:.1f} %", *counts, paper


def main() -> None:
    _helium3_section(_FITTED, "fitted")
    _helium3_section(_LEFT_OUT, "left_out")
    replace_section(
        _PAGE, "transport", markdown_table(("Quantity and source", "rms / worst, %", "Target, %"), _transport_rows())
    )
    replace_section(_PAGE, "mixture", markdown_table(("Quantity, at 50.7 %", "Result", "Target"), _mixture_rows()))
    header = (
        "Equation",
        "Mean",
        "Worst",
        "Points over 5 %",
        "Points over 3 %",
        "The paper's, against 600 measurements",
    )
    replace_section(_PAGE, "gibbons", markdown_table(header, _gibbons_rows()))
    replace_section("models.md", "models", model_table())
    for draw in (pictures.draw_surface, pictures.draw_transport, pictures.draw_mixture, pictures.draw_overview):
        draw()


if __name__ == "__main__":
    main()
