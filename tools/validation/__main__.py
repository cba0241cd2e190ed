"""Rewrite the tables and pictures of docs/models/validation.md: `python -m tools.validation`."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import matplotlib.pyplot as plt
import numpy as np

from he3_backend import PropsSI
from tools.fitting.mixture.equation import REFERENCE_FRACTIONS, X
from tools.validation import (
    cold_mixture,
    cold_transport,
    compressed,
    critical,
    exported,
    extension,
    figures,
    gas,
    helium4,
    pictures,
    tutorial,
    uncertainty,
)
from tools.validation.figures import Deviation
from tools.validation.pages import markdown_table, replace_section, save_figure, write_listings

_MODELS = ("Helium3", "HUANG::Helium3")
_PAGE = "models/validation.md"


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
    _Check("Saturated liquid's speed of sound, Laquer, as a limit", figures.saturated_sound, "%", "2.5"),
    _Check("Dense fluid density, HUANG, 1.2-3.5 K", figures.cold_dense_fluid, "%", "0.3 rms"),
    _Check("Compressibility, the scaling model", critical.compressibility, "%", "15", "r"),
    _Check("cv, the scaling model", critical.heat_capacity, "%", "6", "r"),
    _Check("Difference of the saturated densities, to 0.997 Tc", critical.coexistence_width, "%", "2", "1 − T/Tc"),
    _Check("Density, the simulated isotherms, 3.6-4 K", partial(gas.density, lowest=3.6, highest=4), "%", "1.3"),
    _Check("The same, 4.3-6 K", partial(gas.density, lowest=4.3, highest=6), "%", "0.8"),
    _Check("The same, 6.5-40 K", gas.density, "%", "0.2"),
    _Check("cp, the simulated isotherms, from 4.3 K", gas.heat_capacity, "%", "2.5"),
    _Check("cv, the same, from 3.6 K", gas.isochoric_heat_capacity, "%"),
    _Check("Speed of sound, the simulated isotherms, from 4.3 K", gas.sound, "%", "0.7"),
    _Check("Throttling, the same, to 15 K", gas.throttling, "%", "0.6"),
    _Check("C, simulated, 4-30 K", gas.third_virial, "%", "4"),
    _Check("Density, the dense surface, to 160 K", figures.reference_density, "%", "0.35"),
    _Check("The same, from 37 mol/L or 70 K", figures.followed_reference_density, "%", "0.1 rms"),
    _Check("cv, the dense surface", figures.reference_cv, "%", "0.7 rms, 3"),
    _Check("Speed of sound, the dense surface", figures.reference_sound, "%"),
    _Check("C, semiclassical, from 30 K", figures.third_virial, "%", "8"),
    _Check("Z, shifted helium-4, 160-1500 K", figures.hot_gas, "× (0.1 % + 2 % of (Z − 1))", "1"),
)
_LEFT_OUT = (
    _Check(
        "Density, the simulated isotherm at 5.5 K",
        partial(gas.density, lowest=5, highest=6, is_left_out=True),
        "%",
        "0.8",
    ),
    _Check("The same at 12 K", partial(gas.density, is_left_out=True), "%", "0.2"),
    _Check("cp on those two isotherms", partial(gas.heat_capacity, is_left_out=True), "%", "2.5"),
    _Check("Speed of sound on them", partial(gas.sound, is_left_out=True), "%", "0.7"),
    _Check("Throttling on them", partial(gas.throttling, is_left_out=True), "%", "0.6"),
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
    if check.measure is figures.cold_dense_fluid and fluid != _MODELS[0]:
        return None
    try:
        return check.measure(fluid)
    except ValueError:  # HUANG has no virial coefficients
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
        _PAGE, name, [*markdown_table(header, rows), "", f"![Deviations of both equations](../images/{name}.png)"]
    )


def _transport_rows() -> Iterator[tuple[str, ...]]:
    for quantity in ("viscosity", "conductivity"):
        yield (f"Dilute gas {quantity}, ab initio, 0.3-1500 K", _summary(figures.dilute_transport(quantity)), "0.3")
    for label, (quantity, states, target) in figures.liquid_transport_data().items():
        yield f"Liquid: {label}", _summary(figures.liquid_transport(quantity, states)), f"{target:g}"
    for quantity in ("viscosity", "conductivity"):
        for low, high in ((2.2, 3.5), (3.5, 1500)):
            deviation = figures.helium4_transport(quantity, low, high)
            yield f"Normal helium-4: {quantity}, CoolProp, {low}-{high} K, to 20 MPa", _summary(deviation), ""


def _mixture_rows() -> Iterator[tuple[str, ...]]:
    for x in REFERENCE_FRACTIONS:
        measures = figures.reference_density, figures.reference_cv
        rho, cv = (_summary(measure(figures.blend(x), x)) for measure in measures)
        yield (
            f"Density and cv at {100 * x:g} %, the dense surface: rms / worst",
            f"{rho} %; {cv} %",
            "0.2 / 0.7; 1.2 / 4",
        )
    for region, title, target in (
        ("followed", "in the liquid and from 36 mol/L", "0.3 %, 1.5 %"),
        ("between", "above 4.29 K and below 36 mol/L (not fitted)", ""),
        ("critical", "in the critical region, less 4.19-4.6 K (not fitted)", ""),
    ):
        volume = figures.mixture_volumes(region)
        yield f"Volume, Karnatsevich, {title}", f"{volume.mean:.2g} % mean, {volume.worst:.2g} % worst", target
    yield "Z, the simulated isotherms of equal parts at 5 and 6.5 K", f"{gas.equimolar_Z().worst:.4f} worst", "0.005"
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


def _published_rows() -> Iterator[tuple[str, ...]]:
    for fluid in ("HUANG::Helium3", "GIBBONS::Helium3", "GIBBONS_REFIT::Helium3", "KARNATSEVICH::He3He4"):
        deviation = figures.published_density(fluid, X if fluid.endswith("He4") else 1)
        yield f"`{fluid}`", f"{deviation.x.min():g}-{deviation.x.max():.0f} K", _summary(deviation)


def main() -> None:
    _helium3_section(_FITTED, "fitted")
    _helium3_section(_LEFT_OUT, "left_out")
    replace_section(
        _PAGE, "transport", markdown_table(("Quantity and source", "rms / worst, %", "Target, %"), _transport_rows())
    )
    replace_section(_PAGE, "mixture", markdown_table(("Quantity", "Result", "Target"), _mixture_rows()))
    header: tuple[str, ...] = ("Quantity and source", "Fitted", "rms / worst, %", "Target, %")
    replace_section(_PAGE, "helium4", markdown_table(header, helium4.rows()))
    helium4.draw()
    replace_section(
        _PAGE, "cold_mixture", markdown_table(("Quantity and source", "Unit", "Worst", "Target"), cold_mixture.rows())
    )
    cold_mixture.draw()
    header = ("Quantity and source", "Fitted", "Worst to 100 MPa, %", "Worst beyond, %", "Target, %")
    replace_section(_PAGE, "compressed", markdown_table(header, compressed.rows()))
    compressed.draw()
    header = ("Quantity and source", "Fitted", "Unit", "Worst", "Target")
    replace_section(_PAGE, "extension", markdown_table(header, extension.rows()))
    extension.draw()
    cold_transport.draw()
    critical.draw()
    gas.draw_slopes()
    gas.draw_coolers()
    uncertainty.draw()
    tutorial.draw()
    replace_section(
        "models/fluid-file.md", "exported", markdown_table(("Quantity", "rms / worst, %", "Target, %"), exported.rows())
    )
    replace_section("models/fluid-file.md", "failures", exported.failure_table())
    exported.draw()
    header = (
        "Equation",
        "Mean",
        "Worst",
        "Points over 5 %",
        "Points over 3 %",
        "The paper's, against 600 measurements",
    )
    replace_section("models/published.md", "gibbons", markdown_table(header, _gibbons_rows()))
    write_listings()
    columns = ("Equation", "Compared over", "Density: rms / worst, %")
    replace_section("models/published.md", "deviations", markdown_table(columns, _published_rows()))
    for draw in (pictures.draw_surface, pictures.draw_transport, pictures.draw_mixture, pictures.draw_overview):
        draw()


if __name__ == "__main__":
    main()
