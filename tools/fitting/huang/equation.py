"""Rewrites the 39 coefficients of Huang, Chen and Arp as terms of the common kernel. Nothing is fitted."""

import math

from he3_backend._backends.packing.helmholtz import Factor, Term
from he3_backend._definitions import Definition
from tools.fitting.shared.files import read_json


def huang_definition() -> Definition:
    published = read_json("he3_debye_huang")
    c = {int(index): value for index, value in published["c"].items()}
    T_c, molar_mass = published["T_c_K"], published["molar_mass_g_mol"] * 1e-3
    R_per_gram = 2 * c[1]
    unit = R_per_gram * T_c  # the authors' terms are in J/g

    def fermi(power: float, k: float, inner: float = 1) -> Factor:
        return Factor(power, "fermi", inner, k)

    terms = []
    for i in range(1, 5):
        terms += [
            Term(c[2 * i + 1] / unit, fermi(i, i * c[37]), fermi(2, c[39])),
            Term(c[2 * i + 2] / unit, fermi(i, i * c[37]), fermi(4, c[39])),
        ]
    terms += [Term(c[10 + k] / unit, Factor(k), Factor(0)) for k in (1, 2, 3)]
    for k in (1, 2):
        terms += [
            Term(c[12 + 2 * k] / unit, fermi(k, c[35]), Factor(0)),
            Term(c[13 + 2 * k] / unit, fermi(k, c[35]), fermi(0, c[36])),
        ]
    spin_scale = c[38] / T_c
    terms += [
        Term(c[24 + 3 * n + m] / unit / spin_scale**n, fermi(m, c[34], -1), Factor(n, "saturating", 1, spin_scale, 2))
        for n in range(-2, 2)
        for m in range(3)
    ]
    return {
        "description": "The authors' Debye equation for helium-3. Written by `python -m tools.fitting`.",
        "reference": published["reference"],
        "molar_mass_kg_mol": molar_mass,
        "gas_constant_J_mol_K": R_per_gram * published["molar_mass_g_mol"],
        "critical_point": {
            "T_K": T_c,
            "p_Pa": published["p_c_Pa"],
            "rho_mol_m3": published["rho_c_kg_m3"] / molar_mass,
        },
        "limits": {"T_min_K": 0.01, "T_max_K": 1500.0, "p_max_Pa": 20e6},
        "melting": "helium3_melting",
        "transport": "helium3_transport",
        "vapour_pressure": read_json("he3_vapour_pressure_other_scales")["Huang2006"],
        "ideal_gas": {
            "constant": published["a_offset_J_kg"] * 1e-3 / unit,
            "linear": 1.5 * math.log(c[31] / T_c) - 0.5 - c[30] / unit,
        },
        "debye": {"theta0_K": c[31], "theta1": c[32], "theta2": c[33], "growth": c[2] / c[1], "zero_point": 0},
        "terms": terms,
    }
