"""The keys of each kind of file. A key is optional only if leaving it out has a meaning."""

from collections.abc import Callable

from he3_backend._backends.layouts.blocks import Block, Rows, block, check
from he3_backend._definitions import Definition, read_definition
from he3_backend._errors import InputError
from he3_backend._kernel.records.extension import CRYSTAL, SUPERFLUID_HELIUM3
from he3_backend._kernel.records.guesses import GUESS_TREES
from he3_backend._kernel.records.uncertainty import COORDINATES, QUANTITIES
from he3_backend._vocabulary.names import ANY_MIXTURE, HELIUM3, HELIUM4

IDENTIFIERS = ("CAS", "formula", "ASHRAE34", "REFPROP_name", "INCHI", "INCHIKEY", "SMILES", "CHEMSPIDER_ID")
# Tables of uncertainties
SOLID_TABLES, SUPERFLUID_TABLE = {HELIUM3: "Solid helium-3", HELIUM4: "Solid helium-4"}, "Superfluid helium-3"
# The first is in CoolProp's format, and the kernel's source asks for each key of the second by name.
_NOT_PACKED = ("helium3_conventional", "cold_liquid_forms")

_LIMITS, _FLOORS = "T_min_K T_max_K p_max_Pa", "T_min_B_K T_min_C_K"
_CEILING = block("ln_rho_mol_m3 ln_p_Pa")
_SATURATION = "curves T_top_K edges coefficients"
_EQUATION = "molar_mass_kg_mol gas_constant_J_mol_K melting transport terms"
_EQUATION_BLOCKS = {"critical_point": block("T_K p_Pa rho_mol_m3"), "ideal_gas": block("constant linear")}


def _model(required: str = "") -> Block:
    optional = "accuracy aliases backend_aliases coolprop_names warning components first_fraction any_composition"
    optional += " extends"
    return block(f"kind backend fluid summary outputs {required}", optional)


def _model_file(required: str, optional: str = "", **inner: Block) -> Block:
    inner = {"model": _model(), "identifiers": block("", IDENTIFIERS), **inner}
    return block(f"reference {required}", f"identifiers {optional}", **inner)


def _helmholtz(definition: Definition) -> Block:
    """`debye` and `transport` are null if there are none. Two pairs of keys are optional, but only as pairs."""
    has_floors = any(key in definition.get("limits", {}) for key in _FLOORS.split())
    has_scale = "vapour_pressure" in definition or "T_gap_K" in definition.get("saturation", {})
    return _model_file(
        f"{_EQUATION} debye",
        "guesses",
        **_EQUATION_BLOCKS,
        **({"debye": block("theta0_K theta1 theta2 growth zero_point")} if definition.get("debye") else {}),
        **({"vapour_pressure": block("a b p_unit_Pa T_range_K")} if has_scale else {}),
        limits=block(f"{_LIMITS} {_FLOORS}" if has_floors else _LIMITS),
        ceiling=_CEILING,
        saturation=block(f"{_SATURATION} T_gap_K" if has_scale else _SATURATION),
    )


_SPLINE = block("knots_K coefficients")
_LANDAU = _model_file(
    "molar_mass_kg_mol melting transport",
    limits=block(f"{_LIMITS} {_FLOORS}"),
    liquid=block(
        "energy_zero_J_mol entropy_zero_J_molK lambda_T_K rough_vapour_pressure ground_volume_m3_mol peak "
        "spline_edges spline"
    ),
    normal_fraction=block("knots coefficients"),
    saturated=block("reference", viscosity_Pa_s=_SPLINE, surface_tension_N_m=_SPLINE),
    ceiling=_CEILING,
    saturation=block(_SATURATION),
)
_MIXTURE = _model_file(
    "components terms normal_terms",
    model=_model("components first_fraction any_composition"),
    limits=block(f"{_LIMITS} {_FLOORS} T_cold_K p_cold_Pa"),
    reducing=block("T_excess_K v_excess_m3_mol"),
    cold_liquid=block(
        "ln_fermi_T fermi_by_x fermi_by_pressure fermi_gas ln_lambda_ratio fermi_energy solute_entropy peak flank "
        "series tricritical_T tricritical_x gap_sides"
    ),
    ceiling=_CEILING,
    tie_lines=block("curves unit ln_ratio_edges composition_edges coefficients"),
)
_GIBBONS = _model_file(
    "equation molar_mass_kg_mol gas_constant_J_mol_K N",
    "N4_as_printed",
    limits=block(f"{_LIMITS} p_min_Pa rho_max_mol_m3"),
)
_KARNATSEVICH = _model_file(
    "helium3_fraction gas_constant_J_mol_K region_I_c gamma region_II_virial region_II_C_as_printed "
    "region_II_C_restored",
    model=_model("components first_fraction"),
    critical_point=block("T_K p_Pa excluded_width_K excluded_width_Pa"),
    limits=block(f"{_LIMITS} rho_min_liquid_mol_m3 rho_max_mol_m3 T_additive_K p_additive_Pa"),
)
_CRYSTAL = block(CRYSTAL.names or ())


def _extension(definition: Definition) -> Block:
    limits, model = "T_min_K solid_T_min_K solid_p_max_Pa", _model("extends")
    if "bcc" not in definition and "superfluid" not in definition:
        return block("reference", model=model, extension=block(limits), hcp=_CRYSTAL)
    helium3 = {"bcc": _CRYSTAL, "hcp": _CRYSTAL, "superfluid": block(SUPERFLUID_HELIUM3.names or ())}
    return block("reference", model=model, extension=block(f"{limits} hcp_from_Pa bcc_to_Pa"), **helium3)


_BY_KIND: dict[str, Callable[[Definition], Block]] = {
    "helmholtz": _helmholtz,
    "landau": lambda _: _LANDAU,
    "mixture": lambda _: _MIXTURE,
    "gibbons": lambda _: _GIBBONS,
    "karnatsevich": lambda _: _KARNATSEVICH,
}


def _transport(parts: str, **inner: Block) -> Block:
    terms = block(f"reference unit_SI {parts}")
    return block("T_reducing_K rho_reducing_mol_m3", viscosity=terms, conductivity=terms, **inner)


_NEAR_CRITICAL = block("correlation_length_m cutoff_length_m rho_critical_mol_m3 p_critical_Pa")
_FIGURES = Rows(block("name", "except", where=block("", COORDINATES), percent=block("", QUANTITIES)))
# The files that are parts of models, by the ends of their names. The first that fits counts.
_PARTS = {
    "helium4": block(f"reference {_EQUATION}", **_EQUATION_BLOCKS, limits=block(_LIMITS)),
    "_melting": block(
        "T_at_minimum_K p_min_Pa fixed_point_rounding_Pa", segments=Rows(block("T_range_K p_unit_Pa terms", "bridge"))
    ),
    "he3he4_transport": block(
        solute=block("saturated_x fermi_Pa_s_K2 crossover_Pa_s_K"),
        helium4=block(
            "least_viscous_K phonon_ceiling_Pa_s phonon_ceiling_times_x_Pa_s phonon_exponent dip_deepening "
            "dip_deepest_at_x dip_ends_at_x"
        ),
        limits=block("leanest coldest_mixing_K"),
    ),
    "helium4_transport": _transport("dilute_gas_terms density_terms"),
    "_transport": _transport(
        "dilute_gas_terms density_terms fermi_liquid_terms",
        surface_tension=block("reference at_zero_N_m exponent cubic quartic"),
    ),
    "helium4_superfluid": block(
        lambda_line=block("lambda_point_K lambda_point_Pa last_lambda_Pa superfluid_density_exponent"),
        heat_transport=block(
            "lambda_entropy_J_kg_K mutual_friction_m_s_kg entropy_exponent coldest_heat_transport_K "
            "highest_heat_transport_Pa"
        ),
        viscosity=block(
            "coldest_viscosity_K compressed_viscosity_from_K highest_cold_viscosity_Pa viscosity_handover_K "
            "warmest_measured_viscosity_K coldest_gas_transport_K"
        ),
    ),
    "critical_conductivity": block(
        both=block(
            "susceptibility_amplitude nu_over_gamma amplitude_ratio background_over_critical_T coldest_K "
            "least_susceptibility full_susceptibility rounding"
        ),
        helium3=_NEAR_CRITICAL,
        helium4=_NEAR_CRITICAL,
    ),
    "helium_dielectric": block(polarizability=block("gas_m3_mol liquid_m3_mol liquid_density_mol_m3")),
    "thermometry": block(
        its90=block(**dict.fromkeys((HELIUM3, HELIUM4), Rows(block("T_range_K A B C")))),
        fixed_points=block(**dict.fromkeys(("minimum", "A", "AB", "Neel"), block("T_K p_Pa"))),
        greywall=block("a T_range_K"),
        uncertainty_K=block("its90 plts2000"),
        tube=block("terms exponent T_unit_K p_r_unit_Pa_m uncertainty_share"),
    ),
    "uncertainty": block(
        **dict.fromkeys((HELIUM3, HELIUM4, ANY_MIXTURE, *SOLID_TABLES.values(), SUPERFLUID_TABLE), _FIGURES)
    ),
}
_GUESSES = block("forks boxes unit series", origins=block(GUESS_TREES), roots=block(GUESS_TREES))


def _layout(file: str, definition: Definition, where: str) -> Block:
    if "model" in definition:
        check(definition["model"], _model(), f"{where} > model")
        if (kind := definition["model"]["kind"]) not in _BY_KIND:
            raise InputError(f"{where} > model has the unknown kind {kind!r}. The kinds are {', '.join(_BY_KIND)}.")
        return _extension(definition) if file.endswith("_full") else _BY_KIND[kind](definition)
    if file.startswith("guesses/"):
        return _GUESSES
    for ending, layout in _PARTS.items():
        if file.endswith(ending):
            return layout
    raise InputError(f"{where} lacks the key 'model', and its name is not that of a part of a model")


def checked_definition(file: str) -> Definition:
    """As `read_definition`, but it refuses a file with an unknown key, or without one that is needed."""
    definition, where = read_definition(file), f"fluids/{file}.json"
    if file not in _NOT_PACKED:
        check(definition, _layout(file, definition, where), where)
    return definition
