"""The pictures of the stated uncertainties: a map for each fluid, and the boiling point against temperature scales."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import BoundaryNorm

from he3_backend import PropsSI, uncertainty
from tools.fitting.shared import literature as lit
from tools.validation.pages import save_figure

_FLUIDS = {"Helium3": "Helium-3", "Helium4": "Helium-4", "He3He4": "The 50.7 % mixture"}
_OUTPUTS = {"D": "density", "C": "cp", "V": "viscosity", "L": "conductivity"}
_PERCENTS = [0, 0.1, 0.3, 1, 3, 10, 30, 100, 200]


def _draw_maps() -> None:
    figure, axes = plt.subplots(3, 4, figsize=(15, 10), layout="constrained", sharex=True, sharey=True)
    T, p = np.geomspace(0.005, 2000, 300), np.geomspace(10, 1e9, 260)
    colours: Any = plt.get_cmap("YlOrRd", len(_PERCENTS) - 1)
    for row, (fluid, title) in zip(axes, _FLUIDS.items(), strict=True):
        relative, basis = uncertainty(list(_OUTPUTS), "T", T, "P", p[:, None], fluid)
        for k, (axis, name) in enumerate(zip(row, _OUTPUTS.values(), strict=True)):
            percent = np.ma.masked_invalid(99.99 * relative[..., k])  # so that a band includes its upper end
            picture = axis.pcolormesh(T, p, percent, norm=BoundaryNorm(_PERCENTS, colours.N), cmap=colours)
            axis.contourf(T, p, basis[..., k] == "measured", [0.5, 1.5], colors="none", hatches=[".."])
            axis.set(xscale="log", yscale="log", title=f"{title}: {name}", xlabel="T / K", ylabel="p / Pa")
            axis.set_facecolor("0.85")
            axis.label_outer()
    figure.colorbar(picture, ax=axes, label="Uncertainty / %", shrink=0.6, format="%g")
    figure.suptitle("Dots mark where a value rests on measurement. Grey has no value.")
    save_figure(figure, "uncertainty")


def _draw_scales() -> None:
    figure, axis = plt.subplots(figsize=(8, 4.5), layout="constrained")
    T = np.linspace(0.2, 3.2, 600)
    band = 1e3 * uncertainty("T", "T", T, "Q", 0, "Helium3").absolute
    axis.fill_between(T, -band, band, color="0.85", label="our stated uncertainty")
    p = np.geomspace(116, 101600, 200)
    scales = {"ITS-90": (lit.its90_temperature("He3", p), p)}
    for label, name, coldest in (
        ("PTB-2006", "PTB2006", 0.65),
        ("The 1962 scale", "T62", 0.2),
        ("Huang 2006", "Huang2006", 0.2),
    ):
        scales[label] = T[T >= coldest], lit.vapour_pressure(name, T[T >= coldest])
    for label, (on_scale, pressure) in scales.items():
        axis.plot(on_scale, 1e3 * (on_scale - PropsSI("T", "P", pressure, "Q", 0, "Helium3")), label=label)
    axis.set(xlabel="T / K", ylabel="That scale less ours / mK", title="The boiling point of helium-3")
    axis.legend(fontsize=8)
    save_figure(figure, "temperature_scales")


def draw() -> None:
    _draw_maps()
    _draw_scales()
