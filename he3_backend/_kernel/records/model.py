"""One equation in density and temperature, as data: a Helmholtz energy with its limits, or a transport property."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Model: TypeAlias = Any  # one MODEL record
Records: TypeAlias = NDArray[Any]  # a one-element array of records: how Python holds one
Floats: TypeAlias = NDArray[np.float64]

LANE_COUNT = 4  # see maths/lanes.py
MAX_FACTORS = 112
MAX_ODD_POWERS = 28
WHOLE_POWERS = (-1, 0, 1, 2, 3, 4, 5, 6)  # of a factor's variable; these come by multiplication
MAX_TERMS = 208
MAX_MELTING_TERMS = 64
MAX_PIECES = 48
PIECE_LENGTH = 15
BOUND_NODES = 128
SATURATION_CURVES = ("ln_p", "rho_liquid", "ln_rho_vapour", "h_liquid", "h_vapour", "s_liquid", "s_vapour")


class _Record(np.record):  # type: ignore[misc]
    @property
    def T(self) -> Any:  # NumPy's own is the transpose
        return self["T"]


def record_type(*fields: tuple[Any, ...]) -> np.dtype[Any]:
    """A record whose fields plain Python reads as attributes, as compiled code does."""
    return np.dtype((_Record, list(fields)))


def float_fields(names: str) -> list[tuple[str, str]]:
    return [(name, "f8") for name in names.split()]


# Factors z^power shape(z^inner; a, b) of one variable: see models/factors.py
FACTORS = record_type(
    ("count", "u8"),
    ("lanes_end", "u8"),  # up to here, each four in turn have one shape
    *[(name, "f8", MAX_FACTORS) for name in ("power", "inner", "a", "b")],
    ("shape_code", "i8", MAX_FACTORS),
    # Places in the list of WHOLE_POWERS and then odd_powers
    ("power_place", "u8", MAX_FACTORS),
    ("inner_place", "u8", MAX_FACTORS),
    ("odd_power_count", "u8"),
    ("odd_powers", "f8", MAX_ODD_POWERS),
)

MODEL = record_type(
    *float_fields("R molar_mass T_reducing rho_reducing T_critical p_critical rho_critical"),
    *float_fields("T_min T_max p_max"),
    ("x", "f8"),  # the mole fraction of helium-3
    ("checksum", "f8"),  # of the terms. With x it tells one equation from another, as the key of a memo.
    # Ideal gas: a = R T (ln rho - 1.5 ln T) + ideal_energy - T ideal_entropy
    *float_fields("ideal_energy ideal_entropy"),
    ("entropy_zero", "f8"),  # the entropy at 0 K, where the third law's is zero
    # Debye term; `theta` is in units of T_reducing
    *float_fields("debye_scale debye_growth zero_point"),
    ("theta", "f8", 3),
    ("debye_power_place", "u8"),  # among the powers of the density's shapes
    # Product terms, grouped by density factor; group i ends before term_ends[i]
    ("density_count", "u8"),
    ("density_shapes", FACTORS),  # each serves the density factors up to its place in shape_ends
    ("shape_ends", "u8", MAX_FACTORS),
    ("density_powers", "f8", (MAX_FACTORS, 3)),  # n, n (n - 1) and n (n - 1) (n - 2)
    ("density_power_place", "u8", MAX_FACTORS),
    ("temperature_factors", FACTORS),
    ("term_ends", "u8", MAX_FACTORS),
    ("term_temperature_factor", "u8", MAX_TERMS),
    ("term_coefficient", "f8", MAX_TERMS),
    # Melting pressure: rows of (T_from, T_to, coefficient, exponent)
    ("melting_count", "i8"),
    ("melting_terms", "f8", (MAX_MELTING_TERMS, 4)),
    *float_fields("p_melting_min"),
    # Density brackets: see flashes/limits.py
    ("ceiling_ln_rho", "f8", BOUND_NODES),
    ("ceiling_ln_p", "f8", BOUND_NODES),
    ("rho_top", "f8"),  # the highest on that ceiling
    ("floor_count", "i8"),
    ("floor_T", "f8", BOUND_NODES),
    ("floor_rho", "f8", BOUND_NODES),
    # Saturation: see flashes/equilibria/pure.py. The curves end at T_dome; a model whose own
    # critical point lies higher has no answer between them, up to T_gap.
    *float_fields("T_dome p_dome dome_rho_liquid dome_rho_vapour T_gap p_triple"),
    ("piece_count", "i8"),
    ("piece_edges", "f8", MAX_PIECES + 1),
    ("piece_edge_ln_p", "f8", MAX_PIECES + 1),
    ("pieces", "f8", (MAX_PIECES, PIECE_LENGTH, len(SATURATION_CURVES))),
    # A vapour pressure that is a separate equation: ln p = Σ a T^(k - 1) + b ln T. b is 0 if there is none.
    ("vapour_pressure_a", "f8", 8),
    *float_fields("vapour_pressure_b"),
    *float_fields("T_min_B T_min_C"),  # from which the virial coefficients are known; 0 if they never are
)
