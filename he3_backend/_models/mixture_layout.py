"""The records that the mixture's solvers read beside its `MODEL`."""

from he3_backend._jit import records
from he3_backend._models.cold_mixture import COLD
from he3_backend._models.layout import (
    BOUND_NODES,
    MAX_MELTING_TERMS,
    MAX_TERMS,
    TIE_SERIES_LENGTH,
    float_fields,
    record_type,
)

TIE_CURVES = ("T", "ln_p", "ln_rho_liquid", "ln_volatility", "h_liquid", "h_vapour", "s_liquid", "s_vapour")
SPREAD_ORDER = 12
COMPOSITION_ORDER = TIE_SERIES_LENGTH // len(TIE_CURVES)
MAX_SPREAD_PIECES = 16
MAX_COMPOSITION_PIECES = 8
ENVELOPE_NODES = 96
ENVELOPE_COMPOSITIONS = 65
CEILING_COMPOSITIONS = 11

PER_COMPONENT = (
    "R",
    "molar_mass",
    "T_reducing",
    "volume",
    "ideal_energy",
    "ideal_entropy",
    "entropy_zero",
    "p_melting_min",
)

# The equation at any composition. Pairs are (helium-3, helium-4).
PARTS = record_type(
    *[(name, "f8", 2) for name in PER_COMPONENT],
    *float_fields("T_excess volume_excess"),
    ("part_starts", "i8", 5),
    ("term_place", "u8", MAX_TERMS),  # in a MODEL
    ("term_coefficient", "f8", MAX_TERMS),
    ("helium3_melting_count", "i8"),
    ("melting_coefficient", "f8", MAX_MELTING_TERMS),
)

# What all compositions share; never written once built
TABLES = record_type(
    ("parts", PARTS),
    ("energy_shift", "f8", 2),  # of the reference state; `parts` includes both, and the tie lines neither
    ("entropy_shift", "f8", 2),
    ("spread_count", "i8"),
    ("composition_count", "i8"),
    ("spread_edges", "f8", MAX_SPREAD_PIECES + 1),
    ("composition_edges", "f8", MAX_COMPOSITION_PIECES + 1),
    ("pieces", "f8", (MAX_SPREAD_PIECES, MAX_COMPOSITION_PIECES, SPREAD_ORDER, TIE_SERIES_LENGTH)),
    ("cold", COLD),
    ("ceilings", "f8", (CEILING_COMPOSITIONS, 2, BOUND_NODES)),  # ln rho and ln p
    # A BLEND's envelope, rough_peak and rough_spread, and the density floor, to interpolate in
    ("envelopes", "f8", (ENVELOPE_COMPOSITIONS, 2, 2, ENVELOPE_NODES)),
    ("peaks", "f8", (ENVELOPE_COMPOSITIONS, 2, 2)),
    ("floors", "f8", (ENVELOPE_COMPOSITIONS, ENVELOPE_NODES)),
)

# One overall composition. Pairs are (T, ln p).
BLEND = record_type(
    *float_fields("z z_mass"),
    ("warm_from", "f8"),  # the temperature above which no state involves the cold liquid
    ("critical", "f8", 2),
    # The envelope's highest values, both on its dew side; NaN until they are needed
    ("peak", "f8", 2),
    ("peak_spread", "f8", 2),
    # The rest is interpolated, and only ever bounds a search.
    ("rough_peak", "f8", 2),  # a little too high
    ("rough_spread", "f8", 2),
    ("envelope", "f8", (2, 2, ENVELOPE_NODES)),  # [bubble or dew][T or ln p], ascending; dew stops at its peak
)

PARTS_TYPE = records(PARTS)
TABLES_TYPE = records(TABLES)
BLEND_TYPE = records(BLEND)
