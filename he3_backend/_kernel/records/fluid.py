"""A whole fluid as data, and what the kernel's functions take: that data with one state."""

from typing import Any, NamedTuple

from he3_backend._kernel.codes import HELMHOLTZ, LANDAU, MIXTURE
from he3_backend._kernel.marks import expanded
from he3_backend._kernel.records.extension import EXTENSION
from he3_backend._kernel.records.guesses import GUESSES
from he3_backend._kernel.records.helium4 import LIQUID_HELIUM4, SUPERFLUID
from he3_backend._kernel.records.mixture import MIXTURE_TRANSPORT, TABLES
from he3_backend._kernel.records.model import MODEL, Model, float_fields, record_type
from he3_backend._kernel.records.state import Work
from he3_backend._kernel.records.uncertainty import FIGURES

MAX_PRESSURE_TERMS = 48

# p = p_unit Σ c rho^d T^t (T + offset)^-m exp(gamma rho² - decay/T), with rho in units of rho_unit
PRESSURE_EQUATION = record_type(
    ("term_count", "i8"),
    ("terms", "f8", (MAX_PRESSURE_TERMS, 7)),  # rows of c, d, t, m, offset, decay, gamma
    *float_fields("rho_unit p_unit"),
)

# Gibbons' or Karnatsevich's equations, which give the pressure alone
PUBLISHED = record_type(
    ("model", MODEL),  # the constants, limits and melting curve
    ("equation", PRESSURE_EQUATION),
    *float_fields("rho_max_mol_m3"),  # above any state in range, and below the equations' spurious roots
    # The rest is Karnatsevich's.
    ("liquid_equation", PRESSURE_EQUATION),
    *float_fields("rho_min_liquid_mol_m3 T_additive_K p_additive_Pa excluded_width_K excluded_width_Pa"),
)

TRANSPORT = record_type(("viscosity", MODEL), ("conductivity", MODEL))
CRITICAL_CONDUCTIVITY = record_type(
    *float_fields("correlation_length_m susceptibility_amplitude nu_over_gamma cutoff_length_m amplitude_ratio"),
    *float_fields("rho_critical_mol_m3 p_critical_Pa background_over_critical_T coldest_K rounding"),
    *float_fields("least_susceptibility full_susceptibility"),
)

# Each kind fills in the parts that it needs. Once packed it is never written, so every state shares it.
FLUID = record_type(
    ("kind", "i8"),
    ("is_plain", "i8"),  # turns the accelerators off, for the test that they decide nothing
    ("turns_once", "i8"),  # whether its Helmholtz equation is known to: see flashes/search/boundaries.py
    ("helium3", MODEL),
    ("helium3_guesses", GUESSES),
    ("helium3_transport", TRANSPORT),
    ("helium3_critical_conductivity", CRITICAL_CONDUCTIVITY),
    ("helium3_surface", record_type(*float_fields("at_zero_N_m exponent cubic quartic T_reducing_K"))),
    ("helium4", MODEL),  # the Helmholtz equation, with the whole fluid's limits
    ("warm_helium4", MODEL),  # the same, with limits and tables that start at 3 K
    ("liquid_helium4", LIQUID_HELIUM4),
    ("superfluid", SUPERFLUID),
    ("helium4_transport", TRANSPORT),
    ("helium4_critical_conductivity", CRITICAL_CONDUCTIVITY),
    ("mixture", TABLES),
    ("mixture_transport", MIXTURE_TRANSPORT),
    *[(f"{fluid}_uncertainty", FIGURES) for fluid in ("helium3", "helium4", "mixture", "solid", "superfluid")],
    ("extension", EXTENSION),
    ("warmest_fermi_liquid_K", "f8"),  # 0 if its helium-3 has no such outputs
    ("published", PUBLISHED),
    ("polarizability", record_type(*float_fields("gas_m3_mol liquid_m3_mol liquid_density_mol_m3"))),
)


class Fluid(NamedTuple):
    kind: int
    data: Any  # a FLUID record
    work: Work
    model: Model  # the equation in force
    # Short ways into `data` and `work`
    helium4: Any
    warm: Model
    tables: Any
    blend: Any


@expanded
def fluid_of(data: Any, work: Work, kind: int) -> Fluid:
    if kind == HELMHOLTZ:
        model = data.helium3
    elif kind == LANDAU:
        model = data.helium4
    else:
        model = work.model if kind == MIXTURE else data.published.model
    return Fluid(kind, data, work, model, data.liquid_helium4, data.warm_helium4, data.mixture, work.blend)


@expanded
def warm_helium4(fluid: Fluid) -> Fluid:
    """For a search along an isotherm above the handover, where helium-4 is one Helmholtz equation."""
    return Fluid(HELMHOLTZ, fluid.data, fluid.work, fluid.warm, fluid.helium4, fluid.warm, fluid.tables, fluid.blend)
