"""A map of the stated uncertainties for each fluid."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import LogNorm

from he3_backend import uncertainty
from tools.validation.pages import save_figure


def draw() -> None:
    fluids, outputs = ("Helium3", "Helium4", "He3He4"), {"D": "density", "C": "cp", "V": "viscosity"}
    figure, axes = plt.subplots(3, 3, figsize=(14, 11), layout="constrained", sharex=True, sharey=True)
    T, p = np.geomspace(0.005, 2000, 260), np.geomspace(10, 1e9, 240)
    for row, fluid in zip(axes, fluids, strict=True):
        percent = 100 * uncertainty(list(outputs), "T", T, "P", p[:, None], fluid).relative
        for k, (axis, name) in enumerate(zip(row, outputs.values(), strict=True)):
            picture = axis.pcolormesh(
                T, p, np.ma.masked_invalid(percent[..., k]), norm=LogNorm(0.02, 100), cmap="turbo"
            )
            axis.set(xscale="log", yscale="log", title=f"{fluid}: {name}", xlabel="T / K", ylabel="p / Pa")
            axis.label_outer()
    figure.colorbar(picture, ax=axes, label="Uncertainty / %", shrink=0.6, format="%g")
    save_figure(figure, "uncertainty")
