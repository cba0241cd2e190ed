"""Pictures of the cold liquid mixture's transport: where it exists, and along isobars and isotherms."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from he3_backend import PropsSI, plots
from tools.validation.pages import save_figure

# Each key's title and the label of its axis
_KEYS = {
    "viscosity": ("Viscosity", "Pa s"),
    "conductivity": ("Thermal conductivity", "W/(m K)"),
    "superfluid_fraction": ("Superfluid fraction", "share of the density"),
    "second_sound": ("Speed of second sound", "m/s"),
}
_REGIONS = {
    "Superfluid: viscosity and second sound": "#8ecae6",
    "Normal: viscosity and conductivity": "#ffd6a5",
    "Superfluid: second sound, but no viscosity": "#b5838d",
    "Two liquids: ask at either side": "#e5e5e5",
}


def _values(T: Any, p: float, x: Any) -> Any:
    """With the keys along the first axis, and NaN for a refusal."""
    table = PropsSI([*_KEYS, "T"], "T", T, "P", p, "Helium3&Helium4", x=x)[..., :-1]
    return np.moveaxis(np.where(np.isfinite(table), table, np.nan), -1, 0)


def _draw_map() -> None:
    figure, axis = plt.subplots(figsize=(8, 5.5), layout="constrained")
    x, T = 1 / (1 + np.exp(-np.linspace(-10, 10, 500))), np.geomspace(0.005, 3, 400)
    viscosity, conductivity, _, sound = np.isfinite(_values(T[:, None], 1e5, x))
    region = np.select([viscosity & sound, conductivity, sound], range(3), 3)
    axis.pcolormesh(x, T, region, cmap=ListedColormap(list(_REGIONS.values())), vmin=0, vmax=3)
    axis.set(
        xscale="logit", yscale="log", xlabel="Mole fraction of helium-3", ylabel="T / K", title="The liquid at 1 bar"
    )
    axis.set_xticks(ticks := [1e-4, 1e-3, 0.01, 0.1, 0.5, 0.9, 0.99, 0.9999], [f"{x:g}" for x in ticks])
    figure.legend(
        handles=[Patch(color=c, label=name) for name, c in _REGIONS.items()], loc="outside lower center", ncols=2
    )
    save_figure(figure, "transport_map")


def draw() -> None:
    _draw_map()
    save_figure(plots.cooling_curves().figure, "cooling")
    figure, axes = plt.subplots(3, 4, figsize=(17, 12), layout="constrained")
    for row, p in zip(axes, (1e5, 1e6), strict=False):
        T = np.geomspace(0.005, 3.1, 1500)
        for x in (0, 1e-4, 1e-3, 0.01, 0.06, 0.15, 0.3, 0.5, 0.7, 0.9, 1):
            for axis, (title, unit), values in zip(row, _KEYS.values(), _values(T, p, x), strict=True):
                axis.plot(T, values, label=f"x = {x:g}", **({"color": "k"} if x == 1 else {}))
                axis.set(xscale="log", xlabel="T / K", ylabel=unit, title=f"{title} at {p / 1e5:g} bar")
    fractions = np.linspace(0, 1, 1001)
    for level in (0.3, 0.6, 0.9, 1.3, 1.7, 2.1, 2.6):
        for axis, (title, unit), values in zip(axes[2], _KEYS.values(), _values(level, 1e5, fractions), strict=True):
            axis.plot(fractions, values, label=f"{level:g} K")
            axis.set(xlabel="x, the mole fraction of helium-3", ylabel=unit, title=f"{title} at 1 bar")
    for row in axes:
        row[0].set_yscale("log")
        row[3].legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1))
    save_figure(figure, "cold_transport")
