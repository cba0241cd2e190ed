"""Liquid helium-4 below 3 K, as data."""

from he3_backend._kernel.records.model import float_fields, record_type

SPLINE_ORDER, PRESSURE_ORDER, _MAX_SPLINE_PIECES = 6, 8, 24
_MAX_KNOTS = 32

LIQUID_HELIUM4 = record_type(
    # What puts this zero on the Helmholtz equation's
    *float_fields("energy_zero entropy_zero"),
    ("rough_vapour_pressure", "f8", 2),
    # Chebyshev series in `stretched` pressure
    ("lambda_T", "f8", 7),
    ("ground_volume", "f8", 8),  # g/p at 0 K
    ("peak", "f8", 3),
    ("piece_count", "i8"),
    ("first_superfluid_piece", "i8"),
    ("edges", "f8", _MAX_SPLINE_PIECES + 1),
    (
        "pieces",
        "f8",
        (_MAX_SPLINE_PIECES, PRESSURE_ORDER, SPLINE_ORDER),
    ),  # in powers of the distance from the lower edge
)

# A cubic B-spline, which may have a coefficient for each power of a second variable
SPLINE = record_type(("knot_count", "i8"), ("knots", "f8", _MAX_KNOTS), ("coefficients", "f8", (_MAX_KNOTS, 4)))

# The splines of helium4_landau.json, and the numbers of helium4_superfluid.json
SUPERFLUID = record_type(
    *[(name, SPLINE) for name in ("normal_fraction", "viscosity", "surface_tension")],
    *float_fields("lambda_point_K lambda_point_Pa last_lambda_Pa superfluid_density_exponent"),
    *float_fields("lambda_entropy_J_kg_K mutual_friction_m_s_kg entropy_exponent"),
    *float_fields("coldest_heat_transport_K highest_heat_transport_Pa"),
    *float_fields("coldest_viscosity_K compressed_viscosity_from_K highest_cold_viscosity_Pa"),
    *float_fields("viscosity_handover_K warmest_measured_viscosity_K coldest_gas_transport_K"),
)
