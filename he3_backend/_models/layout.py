"""The records that compiled code reads: a model as data, and one state with its scratch space.

Units are SI and molar throughout.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from he3_backend._jit import records

Model: TypeAlias = Any  # one MODEL record
Work: TypeAlias = Any  # one STATE record, used for its scratch space
Records: TypeAlias = NDArray[Any]  # a one-element array of records: how Python passes one
Floats: TypeAlias = NDArray[np.float64]

MAX_FACTORS = 96
MAX_TERMS = 176
MAX_MELTING_TERMS = 64
MAX_PIECES = 48
PIECE_LENGTH = 15
BOUND_NODES = 128
TIE_SERIES_LENGTH = 8 * 14  # every tie-line curve as a series in composition
SATURATION_CURVES = ("ln_p", "rho_liquid", "ln_rho_vapour", "h_liquid", "h_vapour", "s_liquid", "s_vapour")


def record_type(*fields: tuple[Any, ...]) -> np.dtype[Any]:
    """A record whose fields plain Python reads as attributes, as compiled code does."""
    return np.dtype((np.record, list(fields)))


def float_fields(names: str) -> list[tuple[str, str]]:
    return [(name, "f8") for name in names.split()]


MODEL = record_type(
    *float_fields("R molar_mass T_reducing rho_reducing T_critical p_critical rho_critical"),
    *float_fields("T_min T_max p_max"),
    # Ideal gas: a = R T (ln rho - 1.5 ln T) + ideal_energy - T ideal_entropy
    *float_fields("ideal_energy ideal_entropy"),
    # Debye term; `theta` is in units of T_reducing
    *float_fields("debye_scale debye_growth zero_point"),
    ("theta", "f8", 3),
    # Product terms, grouped by density factor; group i ends before term_ends[i]
    ("density_count", "i8"),
    ("temperature_count", "i8"),
    ("density_factors", "f8", (MAX_FACTORS, 6)),
    ("temperature_factors", "f8", (MAX_FACTORS, 6)),
    ("term_ends", "i8", MAX_FACTORS),
    ("term_temperature_factor", "u8", MAX_TERMS),
    ("term_coefficient", "f8", MAX_TERMS),
    # Melting pressure: rows of (T_from, T_to, coefficient, exponent)
    ("melting_count", "i8"),
    ("melting_terms", "f8", (MAX_MELTING_TERMS, 4)),
    *float_fields("p_melting_min"),
    # Density brackets: see _solvers/shared/bounds.py
    ("ceiling_ln_rho", "f8", BOUND_NODES),
    ("ceiling_ln_p", "f8", BOUND_NODES),
    ("floor_count", "i8"),
    ("floor_T", "f8", BOUND_NODES),
    ("floor_rho", "f8", BOUND_NODES),
    # Saturation: see _solvers/pure/saturation.py. The curves end at T_dome; a model whose own
    # critical point lies higher has no answer between them, up to T_gap.
    *float_fields("T_dome p_dome dome_rho_liquid dome_rho_vapour T_gap p_triple"),
    ("piece_count", "i8"),
    ("piece_edges", "f8", MAX_PIECES + 1),
    ("piece_edge_ln_p", "f8", MAX_PIECES + 1),
    ("pieces", "f8", (MAX_PIECES, PIECE_LENGTH, len(SATURATION_CURVES))),
)

# What an update stores, in order. `spread` names a mixture's tie line.
RESULT_FIELDS = ("T", "p", "rho", "h", "s", "Q", "phase", "spread")

STATE = record_type(
    *[(name, "f8") for name in RESULT_FIELDS],
    ("imposed_phase", "f8"),
    ("refused", "f8", (2, 4)),  # T, p, rho and Q of the state (or two) behind the last failure
    ("isotherm_T", "f8"),
    ("factor_values", "f8", (MAX_FACTORS, 4)),
    ("isotherm_sums", "f8", (MAX_FACTORS, 4)),
    ("tie_series", "f8", TIE_SERIES_LENGTH),
)

MODEL_TYPE = records(MODEL)
STATE_TYPE = records(STATE)


def new_state() -> Records:
    return np.zeros(1, STATE)
