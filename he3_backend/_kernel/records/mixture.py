"""The mixture, as data."""

from he3_backend._kernel.forms import FLANK_WIDTHS, GAP_EDGES
from he3_backend._kernel.records.helium4 import LIQUID_HELIUM4
from he3_backend._kernel.records.model import (
    BOUND_NODES,
    MAX_MELTING_TERMS,
    MAX_TERMS,
    MODEL,
    float_fields,
    record_type,
)

COLD_SERIES_SHAPE = (13, 7, 10)  # in temperature, pressure and composition
PEAK_SHAPE, GAP_SHAPE, FLANK_ORDER = (5, 3), (12, 7), 3
TIE_SERIES_LENGTH = 8 * 14  # a series in composition, with every tie-line curve's coefficient for each order
TIE_CURVES = ("T", "ln_p", "ln_rho_liquid", "ln_volatility", "h_liquid", "h_vapour", "s_liquid", "s_vapour")
LN_RATIO_ORDER = 12
COMPOSITION_ORDER = TIE_SERIES_LENGTH // len(TIE_CURVES)
MAX_LN_RATIO_PIECES = 16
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
    ("part_starts", "u8", 5),
    ("term_place", "u8", MAX_TERMS),  # in a MODEL
    ("term_density_factor", "u8", MAX_TERMS),
    ("term_temperature_factor", "u8", MAX_TERMS),
    ("term_coefficient", "f8", MAX_TERMS),
    ("helium3_melting_count", "i8"),
    ("melting_coefficient", "f8", MAX_MELTING_TERMS),
)

COLD = record_type(
    ("helium4", LIQUID_HELIUM4),
    ("helium3", MODEL),
    *float_fields("helium3_energy_shift helium3_entropy_shift"),
    ("corrects_helium3", "f8"),  # 1, except while fitting
    *float_fields("ln_fermi_T fermi_by_x fermi_by_pressure fermi_energy solute_entropy"),
    ("fermi_gas", "f8", 18),
    ("ln_lambda_ratio", "f8", 7),  # in powers of x
    ("peak", "f8", PEAK_SHAPE[::-1]),
    ("flank", "f8", (len(FLANK_WIDTHS), FLANK_ORDER)),
    ("series", "f8", (COLD_SERIES_SHAPE[0], COLD_SERIES_SHAPE[1] * COLD_SERIES_SHAPE[2])),
    # Where the solver for two liquids starts: see models/mixture/gap.py
    ("tricritical_T", "f8", 14),
    ("tricritical_x", "f8", 14),
    ("gap_sides", "f8", (len(GAP_EDGES) - 1, 2, *GAP_SHAPE[::-1])),
)


# What all compositions share; never written once built
TABLES = record_type(
    ("parts", PARTS),
    ("energy_shift", "f8", 2),  # of the reference state; `parts` includes both, and the tie lines neither
    ("entropy_shift", "f8", 2),
    ("ln_ratio_count", "i8"),
    ("composition_count", "i8"),
    ("ln_ratio_edges", "f8", MAX_LN_RATIO_PIECES + 1),
    ("composition_edges", "f8", MAX_COMPOSITION_PIECES + 1),
    ("pieces", "f8", (MAX_LN_RATIO_PIECES, MAX_COMPOSITION_PIECES, LN_RATIO_ORDER, TIE_SERIES_LENGTH)),
    ("cold", COLD),
    *float_fields("T_cold_K p_cold_Pa"),  # colder liquid is covered only up to that pressure
    ("ceilings", "f8", (CEILING_COMPOSITIONS, 2, BOUND_NODES)),  # ln rho and ln p
    # A BLEND's envelope, rough_peak and rough_ln_ratio, and the density floor, to interpolate in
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
    ("peak_ln_ratio", "f8", 2),
    # The rest is interpolated, and only ever bounds a search.
    ("rough_peak", "f8", 2),  # a little too high
    ("rough_ln_ratio", "f8", 2),
    ("envelope", "f8", (2, 2, ENVELOPE_NODES)),  # [bubble or dew][T or ln p], ascending; dew stops at its peak
)

# The numbers of he3he4_transport.json
MIXTURE_TRANSPORT = record_type(
    *float_fields("saturated_x fermi_Pa_s_K2 crossover_Pa_s_K leanest coldest_mixing_K"),
    *float_fields("dip_deepening dip_deepest_at_x dip_ends_at_x"),
    *float_fields("least_viscous_K phonon_ceiling_Pa_s phonon_ceiling_times_x_Pa_s phonon_exponent"),
)
