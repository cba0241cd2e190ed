"""Assembles the file of `Helium4`."""

from he3_backend._backends.packing.helium4 import warm_definition
from he3_backend._backends.packing.helmholtz import pack_equation
from he3_backend._definitions import Definition, read_definition
from he3_backend._kernel.forms import HANDOVER_END_K
from tools.fitting.landau.equation import fit_liquid
from tools.fitting.landau.superfluid import fit_normal_fraction
from tools.fitting.shared.files import read_json
from tools.fitting.shared.solver_tables import ceiling_table, maxwell_table


def landau_definition() -> Definition:
    liquid, donnelly = fit_liquid(), read_json("he4_svp_donnelly1998_splines")
    warm, helium4 = warm_definition({}), read_definition("helium4")
    return {
        "description": "Helium-4 with its superfluid: the liquid's Gibbs energy, and the Helmholtz equation's tables "
        f"from {HANDOVER_END_K:g} K. Written by `python -m tools.fitting`.",
        "reference": f"he3_backend, docs/models/helium4.md; the gas, and the liquid from 3 K: {helium4['reference']}",
        "limits": {**helium4["limits"], "T_min_K": 0.005, "T_min_B_K": 2.0, "T_min_C_K": 3.0},
        **{key: helium4[key] for key in ("molar_mass_kg_mol", "melting", "transport")},
        "liquid": liquid,
        "normal_fraction": fit_normal_fraction(liquid),
        "saturated": {
            "reference": donnelly["reference"],
            **{name: donnelly["splines"][name] for name in ("viscosity_Pa_s", "surface_tension_N_m")},
        },
        "ceiling": ceiling_table(pack_equation(warm)),
        "saturation": maxwell_table(warm, start=(1.58, -12.6)),
    }
