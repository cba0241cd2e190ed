"""Helium-3 as a fluid file of CoolProp's, with conventional terms fitted to the default model."""

import hashlib
import json

import numpy as np

from he3_backend import PropsSI
from he3_backend._definitions import Definition, read_definition
from he3_backend._kernel.records.model import Floats
from tools.fitting.conventional import transport
from tools.fitting.conventional.conditions import P_MAX, T_MIN, default_equation
from tools.fitting.conventional.saturation import ancillaries, superancillary
from tools.fitting.conventional.search import Search
from tools.fitting.conventional.terms import PARAMETERS, is_gaussian
from tools.fitting.shared.files import read_json


def fingerprint() -> str:
    """Of all that the file is fitted to."""
    sources = [dict(read_definition(name)) for name in ("helium3", "helium3_transport", "helium3_melting")]
    sources[0]["model"] = sources[0]["model"]["aliases"]
    del sources[0]["guesses"], sources[2]["fixed_point_rounding_Pa"]  # the fit does not depend on them
    return hashlib.sha256(json.dumps(sources, sort_keys=True).encode()).hexdigest()[:16]


def stored_terms() -> Floats:
    return np.array(read_json("helium3_conventional_terms")["terms"]).T


def choose_conventional_terms(start: Floats, rounds: int = 30) -> Definition:
    terms = np.round(Search().exchanged(start, rounds), 6)
    return {"columns": PARAMETERS, "terms": terms.T[np.lexsort(terms[[2, 0, 1, 3]])]}


def _state(name1: str, value1: float, name2: str, value2: float) -> Definition:
    keys = {"T": "T", "p": "P", "rhomolar": "Dmolar", "hmolar": "Hmolar", "smolar": "Smolar"}
    return dict(zip(keys, PropsSI(list(keys.values()), name1, value1, name2, value2, "Helium3").tolist(), strict=True))


def _residual(terms: Floats, coefficients: Floats) -> list[Definition]:
    columns, bell = dict(zip(("n", *PARAMETERS), (coefficients, *terms), strict=True)), is_gaussian(terms)
    power = {name: columns[name][~bell].astype(int if name in "dl" else float) for name in "ndtl"}
    gaussian = {name: values[bell] for name, values in columns.items() if name != "l"}
    return [{"type": "ResidualHelmholtzPower", **power}, {"type": "ResidualHelmholtzGaussian", **gaussian}]


def _ideal_gas(critical: Definition) -> list[Definition]:
    """With the default model's zeros of enthalpy and entropy."""
    at_critical_point = ("T", critical["T"], "Dmolar", critical["rhomolar"], "Helium3")
    value, slope = PropsSI(["alpha0", "dalpha0_dtau_constdelta"], *at_critical_point).tolist()
    return [
        {"type": "IdealGasHelmholtzLead", "a1": value - (slope - 1.5), "a2": slope - 1.5},
        {"type": "IdealGasHelmholtzLogTau", "a": 1.5},
    ]


def _lowest_saturation(curves: Definition, Q: int) -> Definition:
    rho, p = (
        np.polynomial.chebyshev.chebval(-1, curves[f"jexpansions_{name}"][0]["coef"])
        for name in ("rhoV" if Q else "rhoL", "p")
    )
    return _state("T", T_MIN, "Q", Q) | {"rhomolar": rho, "p": p}


def conventional_definition() -> Definition:
    default, model, search = read_definition("helium3"), default_equation()[0], Search()
    terms = search.tuned(search.tuned(stored_terms(), 4), 4)
    coefficients = search.coefficients(terms)
    curves, names = superancillary(terms, coefficients), default["identifiers"]
    critical = _state("T", model.T_reducing, "Dmolar", model.rho_reducing)
    anchor = _state("T", 1.1 * model.T_reducing, "Dmolar", 0.9 * model.rho_reducing)
    liquid, vapour = (_lowest_saturation(curves, Q) for Q in (0, 1))
    equation = {
        "BibTeX_EOS": transport.SOURCE,
        "BibTeX_CP0": transport.SOURCE,
        "gas_constant": model.R,
        "molar_mass": model.molar_mass,
        "acentric": PropsSI("acentric", "Helium3"),
        "pseudo_pure": False,
        "Ttriple": T_MIN,
        "T_max": model.T_max,
        "p_max": P_MAX,
        "STATES": {"reducing": critical, "hs_anchor": anchor, "sat_min_liquid": liquid, "sat_min_vapor": vapour},
        "alpha0": _ideal_gas(critical),
        "alphar": _residual(terms, coefficients),
        "SUPERANCILLARY": curves,
    }
    return {
        "description": f"Helium-3 for CoolProp, from {T_MIN} K, fitted to the default model of he3_backend. "
        "See its docs/how-to/export.md. Written by `python -m tools.fitting`.",
        "fitted_to": fingerprint(),
        "INFO": {
            "NAME": default["model"]["fluid"],
            "ALIASES": [name for name in default["model"]["aliases"] if name != names["CAS"]] + ["helium3", "HELIUM3"],
            "CAS": names["CAS"],
            "REFPROP_NAME": names["REFPROP_name"],
            "FORMULA": names["formula"],
            "INCHI_STRING": names["INCHI"],
            "INCHI_KEY": names["INCHIKEY"],
            "SMILES": names["SMILES"],
        },
        "STATES": {"critical": critical, "triple_liquid": liquid, "triple_vapor": vapour},
        "EOS": [equation],
        "ANCILLARIES": {
            **ancillaries(anchor),
            "surface_tension": transport.surface_tension(),
            "melting_line": transport.melting_line(),
        },
        "TRANSPORT": {"viscosity": transport.viscosity(), "conductivity": transport.conductivity()},
    }
