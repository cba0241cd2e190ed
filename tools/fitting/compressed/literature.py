"""What is known of the volume of helium above 20 MPa. See `data/SOURCES.md`."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from he3_backend._kernel.records.model import Floats
from tools.fitting.shared import literature as lit
from tools.fitting.shared.files import read_json, read_table

_KGF_CM2_PA = 98066.5


class States(NamedTuple):
    T: Floats
    p: Floats
    rho: Floats


def _source(name: str) -> dict:
    return dict(read_json("compressed_fluid_volumes")[name])


def mills_helium4(T: Floats, p: Floats) -> States:
    """Mills, Liebenberg and Bronson's fit to their measurements, from 75 to 300 K and from 200 MPa."""
    fit, kbar = _source("mills1980"), p / 1e8
    A, B, C = (k[0] + k[1] * T + k[2] / np.sqrt(T) + k[3] / T for k in (fit[name] for name in "ABC"))
    return States(T, p, 1e6 / (A * kbar ** (-1 / 3) + B * kbar ** (-2 / 3) + C / kbar))


def grilly_melting_density(isotope: int, p: Floats) -> Floats:
    """Of the fluid on its melting line, as we recall Grilly and Mills's fit."""
    fit = _source("grilly1959")[f"helium{isotope}"]
    return 1e6 / (fit["d"] + fit["b"] * (p / _KGF_CM2_PA + fit["a"]) ** fit["c"])


def huang_melting_density(T: Floats) -> Floats:
    fit = _source("huang")
    return polyval(T, fit["numerator"]) / polyval(T, fit["denominator"]) / lit.MOLAR_MASS


def simulated_pressures(isotope: int, highest_pressure: float) -> States:
    table = read_table("path_integral_pressures")
    rows = table[(np.round(table["mass_u"]) == isotope) & (1e6 * table["p_MPa"] <= highest_pressure)]
    return States(rows["T_K"], 1e6 * rows["p_MPa"], 1e6 / rows["V_cm3_mol"])
