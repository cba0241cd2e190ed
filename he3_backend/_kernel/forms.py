"""The fixed numbers in the forms of the cold liquids, from their file in `fluids/`."""

from he3_backend._definitions import read_definition

_HELIUM4, _MIXTURE = (read_definition("cold_liquid_forms")[name] for name in ("helium4", "mixture"))

HIGHEST_PRESSURE = _HELIUM4["highest_pressure_Pa"]  # of every series; above any melting pressure that they meet
PRESSURE_SCALE = _HELIUM4["pressure_scale_Pa"]
HANDOVER_END_K, HANDOVER_WIDTH_K = _HELIUM4["handover_end_K"], _HELIUM4["handover_width_K"]
PEAK_ROUNDING, PEAK_WIDTH = _HELIUM4["peak_rounding"], _HELIUM4["peak_width"]
ROUGH_VAPOUR_PRESSURE_PER_K4 = _HELIUM4["rough_vapour_pressure_per_K4"]

GAS_CONSTANT = _MIXTURE["gas_constant_J_mol_K"]
SERIES_PRESSURE_SCALE = _MIXTURE["series_pressure_scale_Pa"]
SERIES_TEMPERATURE_SCALE = _MIXTURE["series_temperature_scale_K"]
HELIUM3_ONSET = _MIXTURE["helium3_onset"]  # the x from which helium-3's own equation takes over
FERMI_SOFTENING = _MIXTURE["fermi_softening"]  # the Fermi gas is a function of √(T² + (this T_F)²)
FLANK_WIDTHS = tuple(_MIXTURE["flank_widths"])
GROWING_PEAK_ROUNDING = _MIXTURE["growing_peak_rounding"]
HANDOVER_DROP_K = _MIXTURE["handover_drop_K"]  # to helium-3, whose liquid would not last to 3 K at low pressure
NORMAL_ONSET = _MIXTURE["normal_onset"]
GAP_EDGES = tuple(_MIXTURE["gap_edges"])  # of the gap's pieces, in T over the tricritical temperature
GAP_TOP_PA = _MIXTURE["gap_top_Pa"]
