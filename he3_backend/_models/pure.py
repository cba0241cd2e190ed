"""Packs a pure fluid's whole definition, solver tables included."""

import math

import numpy as np

from he3_backend._models.definitions import Definition, pack_equation
from he3_backend._models.layout import SATURATION_CURVES, Records

_FLOOR_MARGIN = 0.99


def pack_pure(definition: Definition, energy_shift: float = 0.0, entropy_shift: float = 0.0) -> Records:
    """The shifts move the zeros of enthalpy and entropy."""
    record = pack_equation(definition)
    model = record[0]
    model.x = definition.get("helium3_fraction", 1.0)
    model.ideal_energy += energy_shift
    model.ideal_entropy += entropy_shift
    model.entropy_zero = entropy_shift
    model.ceiling_ln_rho[:] = definition["ceiling"]["ln_rho_mol_m3"]
    model.ceiling_ln_p[:] = definition["ceiling"]["ln_p_Pa"]

    saturation = definition["saturation"]
    edges, pieces = np.array(saturation["edges"]), np.array(saturation["coefficients"])
    pieces[:, 0] += [{"h": energy_shift, "s": entropy_shift}.get(curve[0], 0.0) for curve in SATURATION_CURVES]
    count = model.piece_count = len(pieces)
    model.piece_edges[: count + 1], model.pieces[:count] = edges, pieces

    at_lower_edges = pieces[:, ::2].sum(axis=1) - pieces[:, 1::2].sum(axis=1)
    ln_p, rho_liquid, ln_rho_vapour = np.vstack([at_lower_edges, pieces[-1].sum(axis=0)]).T[:3]
    model.piece_edge_ln_p[: count + 1] = ln_p
    model.p_triple = math.exp(ln_p[0])
    model.T_dome = saturation["T_top_K"]
    model.T_gap = saturation.get("T_gap_K", model.T_dome)
    model.p_dome = model.p_critical if model.T_dome == model.T_critical else math.exp(ln_p[-1])
    model.dome_rho_liquid, model.dome_rho_vapour = rho_liquid[-1], math.exp(ln_rho_vapour[-1])

    model.floor_count = count + 1
    model.floor_T[: count + 1] = model.T_critical * edges * (2 - edges)
    model.floor_rho[: count + 1] = _FLOOR_MARGIN * rho_liquid
    return record
