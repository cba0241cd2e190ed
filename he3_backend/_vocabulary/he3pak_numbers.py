"""What HE3PAK's property numbers mean, for `he3pak` and for the C library."""

from collections.abc import Callable
from typing import Any

_Ask = Callable[[str], Any]


def _residual(ask: _Ask, key: str, order: int) -> Any:
    """A derivative of the residual by δ, as one by density. From p and its slopes it would cancel in thin gas."""
    return ask(key) / ask("rhomass_reducing") ** order


# A number stands for a key, or for a formula in keys.
PROPERTIES: dict[int, str | Callable[[_Ask], Any]] = {
    1: "T",
    2: "P",
    3: "Dmass",
    4: lambda ask: 1 / ask("Dmass"),
    5: "Z",
    6: "Hmass",
    7: "Smass",
    8: "Cvmass",
    9: "Cpmass",
    10: "Helmholtzmass",
    11: "Gmass",
    12: "speed_of_sound",
    13: "Hvapmass",
    14: "joule_thomson_coefficient",
    15: "Umass",
    16: lambda ask: 1 / (ask("Dmass") * ask("speed_of_sound") ** 2),
    17: "isothermal_compressibility",
    18: "isobaric_expansion_coefficient",
    19: "isentropic_expansion_coefficient",
    # At the state's own density. In thin gas they tend to B, dB/dT and C.
    20: lambda ask: _residual(ask, "dalphar_dDelta", 1),
    21: lambda ask: -_residual(ask, "d2alphar_dDelta_dTau", 1) * ask("Tau") / ask("T"),
    22: lambda ask: _residual(ask, "d2alphar_dDelta2", 2),
    23: "d(P)/d(Dmass)|T",
    24: "d(P)/d(T)|Dmass",
    25: "d(Dmass)/d(T)|P",
    26: "d(P)/d(Dmass)|Smass",
    27: "gruneisen_parameter",
    28: "conductivity",
    29: "viscosity",
    30: lambda ask: ask("viscosity") / ask("Dmass"),
    31: "surface_tension",
    32: "Prandtl",
    33: lambda ask: ask("conductivity") / (ask("Dmass") * ask("Cpmass")),
    34: "dielectric_constant",
    35: "refractive_index",
}
OF_THE_BOILING_LIQUID = 31  # at the state's temperature, whatever its density
