"""Rewrites the coefficients of Ortiz-Vega's helium-4 equation, as CoolProp lists them, for the common kernel."""

import json

from CoolProp.CoolProp import get_fluid_param_string

from he3_backend._backends.packing.helmholtz import Factor, Term
from he3_backend._definitions import Definition


def helium4_definition() -> Definition:
    equation = json.loads(get_fluid_param_string("Helium", "JSON"))[0]["EOS"][0]
    power, gaussian = equation["alphar"]
    # The kernel's terms are a/(R T_c) in t = 1/τ, so τ^n becomes t^(1 - n).
    terms = [
        Term(n, Factor(d, "exponential", inner, 1) if inner else Factor(d), Factor(1 - t))
        for n, d, t, inner in zip(*(power[key] for key in "ndtl"), strict=True)
    ]
    terms += [
        Term(n, Factor(d, "gaussian", 1, eta, epsilon), Factor(1 - t, "gaussian", -1, beta, gamma))
        for n, d, t, eta, epsilon, beta, gamma in zip(
            *(gaussian[key] for key in ("n", "d", "t", "eta", "epsilon", "beta", "gamma")), strict=True
        )
    ]
    linear_parts = [part for part in equation["alpha0"] if "a1" in part]
    reducing = equation["STATES"]["reducing"]
    return {
        "description": "The Helmholtz equation of helium-4 and of its share in the mixture. "
        "Written by `python -m tools.fitting`.",
        "reference": "Ortiz-Vega, Hall, Holste, Harvey and Lemmon, NISTIR 8474 (2023), as CoolProp lists it",
        "molar_mass_kg_mol": equation["molar_mass"],
        "gas_constant_J_mol_K": equation["gas_constant"],
        "critical_point": {"T_K": reducing["T"], "p_Pa": reducing["p"], "rho_mol_m3": reducing["rhomolar"]},
        "limits": {
            "T_min_K": equation["Ttriple"],
            "T_max_K": float(equation["T_max"]),
            "p_max_Pa": float(equation["p_max"]),
        },
        "melting": "helium4_melting",
        "transport": "helium4_transport",
        "ideal_gas": {
            "constant": sum(part["a2"] for part in linear_parts),
            "linear": sum(part["a1"] for part in linear_parts),
        },
        "terms": terms,
    }
