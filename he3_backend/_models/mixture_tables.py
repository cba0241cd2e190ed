"""Packs the mixture's solver tables from its definition."""

import numpy as np

from he3_backend._models.cold_mixture import pack_cold
from he3_backend._models.layout import Records
from he3_backend._models.mixture import MixtureEquation
from he3_backend._models.mixture_layout import TABLES


def pack_tables(
    equation: MixtureEquation, energy_shifts: tuple[float, ...], entropy_shifts: tuple[float, ...]
) -> Records:
    """All but the envelopes, which the solvers trace. The shifts move each component's zeros."""
    record, definition = np.zeros(1, TABLES), equation.definition
    tables, ties = record[0], definition["tie_lines"]
    record["parts"] = equation.parts
    tables.energy_shift[:], tables.entropy_shift[:] = energy_shifts, entropy_shifts
    record["parts"]["ideal_energy"] += energy_shifts
    record["parts"]["ideal_entropy"] += entropy_shifts
    coefficients = ties["unit"] * np.array(ties["coefficients"])
    rows, columns = tables.spread_count, tables.composition_count = coefficients.shape[:2]
    tables.spread_edges[: rows + 1] = ties["spread_edges"]
    tables.composition_edges[: columns + 1] = ties["composition_edges"]
    tables.pieces[:rows, :columns] = coefficients
    record["cold"] = pack_cold(definition["cold_liquid"], energy_shifts, entropy_shifts)
    record["parts"]["entropy_zero"] = entropy_shifts[0], tables.cold.helium4.entropy_zero
    tables.ceilings[:] = np.stack([definition["ceiling"][key] for key in ("ln_rho_mol_m3", "ln_p_Pa")], axis=1)
    return record
