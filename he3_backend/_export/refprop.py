"""Puts a fluid file of CoolProp's into the layout of REFPROP's, whose units are kPa, mol/L and g/mol."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from he3_backend._definitions import Definition

_STANDARD_K, _STANDARD_PA = 298.15, 101325.0
_DENSEST = 60.0  # mol/L; above the liquid's at the highest pressure


def _line(note: str, *values: float | str) -> str:
    text = " ".join(f"{value:.16g}" if isinstance(value, float) else str(value) for value in values)
    return f"{text:<38} !{note}" if note else text


def _block(opening: str, title: str, limits: Iterable[float], lines: Iterable[str]) -> list[str]:
    notes = ("lower temperature limit [K]", "upper temperature limit [K]", "upper pressure [kPa]", "density [mol/L]")
    start = [
        opening,
        title,
        "?Fitted to the default helium-3 model of he3_backend; see its docs/how-to/export.md.",
        "!",
    ]
    return [*start, *map(_line, notes, limits), *lines, "", ""]


def _boiling_point(curve: Definition) -> float:
    T = np.linspace(curve["Tmin"], curve["Tmax"], 1000)
    ln_ratio = curve["T_r"] / T * ((1 - T[:, None] / curve["T_r"]) ** curve["t"] @ curve["n"])
    return round(float(np.interp(math.log(_STANDARD_PA / curve["reducing_value"]), ln_ratio, T)), 3)


def _standard_ideal_gas(equation: Definition) -> tuple[float, float]:
    """Its enthalpy and entropy, which fix the zeros."""
    R, reducing, lead = equation["gas_constant"], equation["STATES"]["reducing"], equation["alpha0"][0]
    delta, tau = _STANDARD_PA / (R * _STANDARD_K * reducing["rhomolar"]), reducing["T"] / _STANDARD_K
    return R * _STANDARD_K * (2.5 + lead["a2"] * tau), R * (1.5 - lead["a1"] - math.log(delta * tau**1.5))


def _terms(power: Definition, gaussian: Definition) -> Iterator[str]:
    yield _line(
        "terms and their columns: ordinary, Gaussian, spare", len(power["n"]), 4, len(gaussian["n"]), 12, *[0] * 8
    )
    for term in zip(*(power[name] for name in "ntdl"), strict=True):
        yield _line("", *term)
    columns = (gaussian[name] for name in ("n", "t", "d", "eta", "beta", "gamma", "epsilon"))
    for n, t, d, eta, beta, gamma, epsilon in zip(*columns, strict=True):
        yield _line("", n, t, d, 2, 2, -eta, -beta, gamma, epsilon, 0, 0, 0)


def _series(coefficients: list[float], exponents: list[float]) -> list[str]:
    return [_line("", *term) for term in zip(coefficients, exponents, strict=True)]


def _curves(curves: Definition) -> Iterator[str]:
    tension, melting = curves["surface_tension"], curves["melting_line"]["parts"][-1]
    lines = [_line("terms", len(tension["a"])), _line("critical temperature [K]", tension["Tc"])]
    lines += _series(tension["a"], tension["n"])
    yield from _block("#STN", "ST1  surface tension, an estimate", (0, tension["Tc"], 0, 0), lines)

    lines = [
        _line("reducing values", melting["T_0"], melting["p_0"] / 1e3),
        _line("terms", len(melting["a"]) + 1, *[0] * 5),
    ]
    lines += _series([1 - sum(melting["a"]), *melting["a"]], [0, *melting["t"]])
    yield from _block("#MLT", "ML1  melting pressure", (melting["T_min"], melting["T_max"], 0, 0), lines)

    for key, title in (
        ("pS", "PS5  vapor pressure"),
        ("rhoL", "DL1  saturated liquid"),
        ("rhoV", "DV5  saturated vapor"),
    ):
        curve = curves[key]
        lines = [_line("reducing values", curve["T_r"], curve["reducing_value"] / 1e3)]
        lines += [_line("terms", len(curve["n"]), *[0] * 5), *_series(curve["n"], curve["t"])]
        yield from _block(f"#{title[:2]}", title, (0, curve["Tmax"], 0, 0), lines)


def fld_text(fluid: Definition) -> str:
    """Without transport, which no program that we have could check."""
    (equation,), names, critical = fluid["EOS"], fluid["INFO"], fluid["STATES"]["critical"]
    T_c, p_c, rho_c, lowest = (
        critical["T"],
        critical["p"] / 1e3,
        critical["rhomolar"] / 1e3,
        fluid["STATES"]["triple_liquid"],
    )
    mass = _line("molar mass [g/mol]", 1e3 * equation["molar_mass"])
    triple = _line("lowest temperature, in place of a triple point [K]", lowest["T"])
    boiling = _line("normal boiling point [K]", _boiling_point(fluid["ANCILLARIES"]["pS"]))
    acentric = _line("acentric factor", equation["acentric"])
    header = [
        *map(_line, ("short name", "CAS number", "full name"), ("Helium-3", names["CAS"], "Helium-3")),
        *(_line("chemical formula", "He"), _line("synonym", names["REFPROP_NAME"]), mass, triple, boiling),
        *map(
            _line,
            ("critical temperature [K]", "critical pressure [kPa]", "critical density [mol/L]"),
            (T_c, p_c, rho_c),
        ),
        *(acentric, _line("dipole moment [Debye]", 0), _line("reference state: the ideal gas, as follows", "OT0")),
        _line("T, p, h, s", _STANDARD_K, _STANDARD_PA / 1e3, *_standard_ideal_gas(equation)),
        *map(_line, ("file version", "UN number", "family", "heating value [kJ/mol]"), ("9.0", "1046", "other", "0.0")),
    ]
    residual = [
        *(_line("ideal-gas model", "CPP"), mass, triple, _line("pressure there [kPa]", lowest["p"] / 1e3)),
        *(_line("liquid density there [mol/L]", lowest["rhomolar"] / 1e3), boiling, acentric),
        *(_line("critical point", T_c, p_c, rho_c), _line("reducing values", T_c, rho_c)),
        *(_line("gas constant [J/mol-K]", equation["gas_constant"]), *_terms(*equation["alphar"])),
    ]
    ideal = [_line("reducing values", 1, equation["gas_constant"]), _line("terms", 1, *[0] * 6), _line("", 2.5, 0)]
    limits = (lowest["T"], equation["T_max"], equation["p_max"] / 1e3, _DENSEST)
    lines = [
        *(*header, "", ""),
        *_block("#EOS", "FEQ  Helmholtz equation of state for helium-3", limits, residual),
        *_block("#AUX", "CPP  ideal-gas heat capacity", (0, 10000, 0, 0), ideal),
        *_curves(fluid["ANCILLARIES"]),
    ]
    return "\n".join([*lines, "@END", ""])
