"""The records that compiled code reads: a model as data, and one state with its scratch space.

Units are SI and molar throughout.
"""

from array import array
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from he3_backend._jit import IS_PLAIN_PYTHON, records

Model: TypeAlias = Any  # one MODEL record
Work: TypeAlias = Any  # one STATE record, used for its scratch space
Result: TypeAlias = Any  # one RESULT record
Records: TypeAlias = NDArray[Any]  # a one-element array of records: how Python passes one
Floats: TypeAlias = NDArray[np.float64]

MAX_FACTORS = 96
MAX_TERMS = 176
MAX_MELTING_TERMS = 64
MAX_PIECES = 48
PIECE_LENGTH = 15
BOUND_NODES = 128
MOST_ROOTS = 6
COLD_SERIES_SHAPE = (13, 7, 10)  # in temperature, pressure and composition
TIE_SERIES_LENGTH = 8 * 14  # every tie-line curve as a series in composition
SATURATION_CURVES = ("ln_p", "rho_liquid", "ln_rho_vapour", "h_liquid", "h_vapour", "s_liquid", "s_vapour")


class _Record(np.record):  # type: ignore[misc]
    @property
    def T(self) -> Any:  # NumPy's own is the transpose
        return self["T"]


def record_type(*fields: tuple[Any, ...]) -> np.dtype[Any]:
    """A record whose fields plain Python reads as attributes, as compiled code does."""
    return np.dtype((_Record if IS_PLAIN_PYTHON else np.record, list(fields)))


def float_fields(names: str) -> list[tuple[str, str]]:
    return [(name, "f8") for name in names.split()]


MODEL = record_type(
    *float_fields("R molar_mass T_reducing rho_reducing T_critical p_critical rho_critical"),
    *float_fields("T_min T_max p_max"),
    ("x", "f8"),  # the mole fraction of helium-3
    # Ideal gas: a = R T (ln rho - 1.5 ln T) + ideal_energy - T ideal_entropy
    *float_fields("ideal_energy ideal_entropy"),
    ("entropy_zero", "f8"),  # the entropy at 0 K, where the third law's is zero
    # Debye term; `theta` is in units of T_reducing
    *float_fields("debye_scale debye_growth zero_point"),
    ("theta", "f8", 3),
    # Product terms, grouped by density factor; group i ends before term_ends[i]
    ("density_count", "u8"),
    ("temperature_count", "u8"),
    ("plain_count", "u8"),  # of the temperature factors
    ("density_factors", "f8", (6, MAX_FACTORS)),
    ("temperature_factors", "f8", (6, MAX_FACTORS)),
    ("term_ends", "u8", MAX_FACTORS),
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

JET = record_type(*float_fields("value d dd ddd t dt ddt tt dtt ttt"))  # see jet.py

# A solved state, or one of its phases, with all that the identities read
RESULT = record_type(
    *float_fields("T p rho h s Q phase"),  # T is NaN in an array's failed cells; Q is -1 in a single phase
    *float_fields("rho_mass h_mass s_mass Q_mass"),
    *float_fields("x spread"),  # the mole fraction of helium-3, and the name of a mixture's tie line
    ("is_split", "f8"),  # whether a liquid is two liquids
    ("logit", "f8"),  # ln(x/(1 - x)), in a mixture's phases
    *float_fields("R molar_mass T_reducing rho_reducing ideal_energy ideal_entropy entropy_zero"),
    *float_fields("viscosity conductivity"),  # NaN until asked for
    ("has_jet", "f8"),  # a saturated state gets its own and its phases' only when they are needed
    ("r", JET),  # the residual Helmholtz energy
    *float_fields("p_slope p_bend"),  # (T/p) dp/dT and (T²/p) d²p/dT² at saturation; 0 if Clapeyron gives them
    ("value", "f8"),  # the output that was computed last
)
# Python holds results as an array with these rows and a column for each state. The phases are set if Q >= 0.
WHOLE, LIQUID_SIDE, VAPOUR_SIDE = range(3)

STATE = record_type(
    ("whole", RESULT),
    ("liquid", RESULT),
    ("vapour", RESULT),
    ("imposed_phase", "f8"),
    ("refused", "f8", (MOST_ROOTS, 4)),  # T, p, rho and Q of the state behind the last failure, or of each root
    ("root_count", "i8"),
    ("is_probing", "i8"),
    ("gave_up", "i8"),  # whether an iteration has run out of steps, so that nothing it led to may be stored
    *[(f"trial_{side}", RESULT) for side in ("whole", "liquid", "vapour")],  # for solvers that work through others
    *float_fields("isotherm_T last_T last_rho"),
    ("last_jet", JET),  # of the solver's last evaluation
    ("factor_values", "f8", (4, MAX_FACTORS)),
    ("isotherm_sums", "f8", (4, MAX_FACTORS)),
    ("tie_series", "f8", TIE_SERIES_LENGTH),
    # The cold liquid mixture at one T and p: see cold_mixture.py
    *float_fields("section_T section_p has_helium3"),
    ("section_sums", "f8", (3, COLD_SERIES_SHAPE[1] * COLD_SERIES_SHAPE[2])),
    ("section", "f8", (6, COLD_SERIES_SHAPE[2])),
    ("helium3_correction", "f8", 10),
)

MODEL_TYPE = records(MODEL)
STATE_TYPE = records(STATE)
RESULTS_TYPE = records(RESULT, 2)


def new_state() -> Records:
    return np.ndarray(1, STATE, buffer=array("d", bytes(STATE.itemsize)))


def floats_in(state: Records) -> Any:
    """The state as a live row of floats, which is Python's quickest way to one field."""
    return state.base


def new_results(count: int) -> Records:
    return np.empty((3, count), RESULT)


def results_in(state: Records) -> Records:
    """The state's own three results, as a live view."""
    return np.ndarray((3, 1), RESULT, buffer=state)


def place_of(field: str, side: int = WHOLE) -> int:
    """Where a result's field lies in a state that is read as a row of floats."""
    return int(side * RESULT.itemsize + cast(Any, RESULT.fields)[field][1]) // 8


IMPOSED_PHASE_PLACE = 3 * RESULT.itemsize // 8
