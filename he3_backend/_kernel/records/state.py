"""One state of a fluid, with the scratch space that solving it takes. It serves one thread."""

import math
from typing import Any, TypeAlias

from he3_backend._kernel.codes import NO_PHASE, VAPOUR
from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.records.mixture import BLEND, COLD_SERIES_SHAPE, LN_RATIO_ORDER, TIE_SERIES_LENGTH
from he3_backend._kernel.records.model import (
    MAX_FACTORS,
    MAX_ODD_POWERS,
    MODEL,
    WHOLE_POWERS,
    float_fields,
    record_type,
)

Work: TypeAlias = Any  # one STATE record
Result: TypeAlias = Any  # one RESULT record

MOST_ROOTS = 6
ROOT_LENGTH = 5  # T, p, rho, Q, and the phase that a user would impose to get it
MOST_VALUES = 16
_MOST_HALVINGS, _PROBE_LENGTH = 64, 10  # see flashes/search/probes.py; 49 halvings make any line its narrowest

JET = record_type(*float_fields("value d dd ddd t dt ddt tt dtt ttt"))  # see maths/helmholtz_jet.py

# A solved state, or one of its phases, with all that the identities read
RESULT = record_type(
    *float_fields("kind amount"),  # as in codes.py, and its share of the moles
    *float_fields("T p rho h s"),
    *float_fields("Q phase rho_mass h_mass s_mass"),  # outputs, kept for Python to read directly
    ("x", "f8"),  # the mole fraction of helium-3
    ("logit", "f8"),  # ln(x/(1 - x)), in a mixture's cold liquid and saturated phases
    *float_fields("R molar_mass T_reducing rho_reducing ideal_energy ideal_entropy entropy_zero"),
    *float_fields("viscosity conductivity"),  # NaN until asked for
    # As in a `Point`. A phase FROM_EXTENSION needs them, since they may be far below the jet's rounding.
    *float_fields("cv thermal"),
    ("r", JET),  # the residual Helmholtz energy
    *float_fields("order source"),  # to which `r` is known so far, and where the rest comes from
)
WHOLE, LIQUID_SIDE, VAPOUR_SIDE = range(3)

STATE = record_type(
    # A state of several phases lists each in the place for its kind. The other places hold NO_PHASE.
    *[(side, RESULT) for side in ("whole", "liquid", "vapour", "solid")],
    ("imposed_phase", "f8"),
    ("kind", "i8"),  # of the model in force: a mixture at x = 0 or 1 is a pure fluid
    ("x", "f8"),
    ("why", "i8"),  # the last output was missing
    ("refused", "f8", (MOST_ROOTS, ROOT_LENGTH)),  # the state behind the last failure, or each root
    ("root_count", "i8"),
    ("probes", "f8", (_MOST_HALVINGS, _PROBE_LENGTH)),  # that a search has set aside
    ("values", "f8", MOST_VALUES),  # the arguments of a function in functions.py, and then its results
    *[(f"kept_{side}", RESULT) for side in ("whole", "liquid", "vapour")],  # while an uncertainty tries a pure fluid
    *float_fields("isotherm_checksum isotherm_x isotherm_T"),  # the key of `isotherm_sums`
    *float_fields("last_T last_rho"),
    ("last_jet", JET),  # of the solver's last evaluation
    ("powers", "f8", len(WHOLE_POWERS) + MAX_ODD_POWERS),
    # A row of `ScaledSlopes` for each factor, and for the sum that multiplies each density factor
    *[
        (name, "f8", (MAX_FACTORS, 4))
        for name in ("shape_slopes", "density_slopes", "temperature_slopes", "isotherm_sums")
    ],
    # The rest is the mixture's.
    ("model", MODEL),  # its Helmholtz energy at its own composition
    ("other_model", MODEL),  # and at that of a phase: see `equation_at`
    ("blend", BLEND),
    ("tie_basis", "f8", LN_RATIO_ORDER),
    ("tie_series", "f8", TIE_SERIES_LENGTH),
    ("neighbourhood", "f8", (5, 6)),  # see outputs/mixture_neighbourhood.py
    # The cold liquid at one T and p: see models/mixture/cold_liquid.py
    *float_fields("section_T section_p has_helium3"),
    ("section_basis", "f8", (COLD_SERIES_SHAPE[0], 3)),
    ("section_sums", "f8", (3, COLD_SERIES_SHAPE[1] * COLD_SERIES_SHAPE[2])),
    ("section", "f8", (6, COLD_SERIES_SHAPE[2])),
    ("helium3_correction", "f8", 10),
    *float_fields("gap_T gap_p gap_dilute gap_rich"),  # where two liquids were solved for last, and the x of each
)


def place_of(field: str, side: int = WHOLE) -> int:
    """Where a result's field lies in a state that is read as a row of floats."""
    fields: Any = RESULT.fields
    return int(side * RESULT.itemsize + fields[field][1]) // 8


IMPOSED_PHASE_PLACE = 4 * RESULT.itemsize // 8


@inlined
def is_solved(work: Work) -> bool:
    return work.whole.kind != NO_PHASE


@inlined
def is_saturated(work: Work) -> bool:
    """Whether it lists a liquid and a vapour, even if one has no amount."""
    return work.vapour.kind == VAPOUR


@inlined
def is_melting(work: Work) -> bool:
    """Whether it lists a solid and a liquid."""
    return work.solid.kind != NO_PHASE


@compiled
def missing(work: Work, why: int) -> float:
    """What a function gives for an output that does not exist at this state."""
    work.why = why
    return math.nan
