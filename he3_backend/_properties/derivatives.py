"""Partial derivatives in one phase, in two, and along saturation."""

import math
from typing import NamedTuple

from he3_backend._jit import FLOAT, INTEGER, MATRIX, codes, compiled, entry_point
from he3_backend._models.layout import LIQUID_SIDE, RESULTS_TYPE, VAPOUR_SIDE, WHOLE, Floats, Records, Result
from he3_backend._properties.neighbourhood import Neighbourhood, first_order, lever, one_phase, splined
from he3_backend._properties.taylor import Taylor, of_x, partial, reciprocal, scaled, square_root

_SPECIFIC = ("H", "S", "U", "G", "Helmholtz", "Cv", "Cp")
VARIABLES = (
    *("T", "P", "Dmolar", "Dmass", "Tau", "Delta", "speed_of_sound"),
    *(name + form for form in ("molar", "mass") for name in _SPECIFIC),
)
_T, _P, _DMOLAR, _DMASS, _TAU, _DELTA, _SOUND, _H, _S, _U, _G, _HELMHOLTZ, _CV, _CP, _FIRST_PER_MASS = codes(15)
# These are second derivatives of the Helmholtz energy, with no meaning in two phases.
ONE_PHASE_VARIABLES = frozenset({"Cvmolar", "Cvmass", "Cpmolar", "Cpmass", "speed_of_sound"})

# PARTIAL is the phase's own at Q = 0 or 1, and the equilibrium one in between. SATURATION keeps Q constant.
PARTIAL, TWO_PHASE, SATURATION = codes(3)
ABSENT = -1


class Request(NamedTuple):
    """Variables go by their place in VARIABLES."""

    kind: int
    of: int
    by: int
    constant: int
    by2: int
    constant2: int


def request(kind: int, names: tuple[str, ...]) -> Request:
    """`names` is (of, by, constant, ...), or along saturation (of, by, ...)."""
    places = [VARIABLES.index(name) for name in names]
    if kind == SATURATION:
        places.insert(2, ABSENT)
    return Request(int(kind), *places, *[ABSENT] * (5 - len(places)))


@compiled
def _molar(n: Neighbourhood, variable: int) -> Taylor:
    if variable <= _S:
        return n.h if variable == _H else n.s
    if variable >= _CV:
        return n.T * partial(n.s, n.T, n.rho if variable == _CV else n.p)
    energy = n.h if variable == _G else n.h - n.p / n.rho
    return energy if variable == _U else energy - n.T * n.s


@compiled
def _variable(a: Result, n: Neighbourhood, variable: int) -> Taylor:
    if variable >= _FIRST_PER_MASS:
        return scaled(_molar(n, variable - _FIRST_PER_MASS + _H), 1.0 / a.molar_mass)
    if variable >= _H:
        return _molar(n, variable)
    if variable <= _P:
        return n.T if variable == _T else n.p
    if variable == _TAU:
        return scaled(reciprocal(n.T), a.T_reducing)
    if variable == _SOUND:
        return square_root(scaled(partial(n.p, n.rho, n.s), math.nan if a.is_split else 1.0 / a.molar_mass))
    return scaled(n.rho, 1.0 if variable == _DMOLAR else a.molar_mass if variable == _DMASS else 1.0 / a.rho_reducing)


@compiled
def derive(a: Result, n: Neighbourhood, asked: Request) -> float:
    result = _variable(a, n, asked.of)
    for by, constant in ((asked.by, asked.constant), (asked.by2, asked.constant2)):
        if by == ABSENT:
            break
        step = _variable(a, n, by)
        if asked.kind == SATURATION:  # the y slopes of a very cold state can overflow, so they are dropped
            result = of_x(result.x, result.xx, 0.0) / of_x(step.x, step.xx, 0.0)
        else:
            result = partial(result, step, _variable(a, n, constant))
    return result.value


@entry_point("the derivatives", *[INTEGER] * 6, RESULTS_TYPE)
def derivatives(kind: int, of: int, by: int, constant: int, by2: int, constant2: int, results: Records) -> float:
    """NaN where a mixture's two phases would be needed."""
    asked = Request(kind, of, by, constant, by2, constant2)
    for i in range(results.shape[1]):
        a = results[WHOLE, i]
        a.value = math.nan
        if a.T > 0.0 and kind == PARTIAL and not 0.0 < a.Q < 1.0:
            a.value = derive(a, one_phase(a), asked)
        elif a.Q >= 0.0 and not 0.0 < a.x < 1.0:
            liquid, vapour = one_phase(results[LIQUID_SIDE, i]), one_phase(results[VAPOUR_SIDE, i])
            # Asked for the first order alone, the compiler drops the second's arithmetic.
            near = first_order(lever(a, liquid, vapour, a.Q, 1)) if by2 == ABSENT else lever(a, liquid, vapour, a.Q, 2)
            a.value = derive(a, near, asked)
    return results[WHOLE, 0].value


@entry_point("the derivatives", *[INTEGER] * 6, FLOAT, RESULTS_TYPE)
def splined_derivative(
    kind: int, of: int, by: int, constant: int, by2: int, constant2: int, Q_end: float, results: Records
) -> float:
    """Of a pure fluid's first result."""
    a, liquid, vapour = results[WHOLE, 0], one_phase(results[LIQUID_SIDE, 0]), one_phase(results[VAPOUR_SIDE, 0])
    return derive(a, splined(a, liquid, vapour, Q_end), Request(kind, of, by, constant, by2, constant2))


@compiled
def _row(table: Floats, k: int) -> Taylor:
    return Taylor(table[k, 0], table[k, 1], table[k, 2], table[k, 3], table[k, 4], table[k, 5])


@entry_point("the derivatives", *[INTEGER] * 7, RESULTS_TYPE, MATRIX)
def derivative_from_table(
    kind: int, of: int, by: int, constant: int, by2: int, constant2: int, i: int, results: Records, table: Floats
) -> float:
    """Of result i, whose neighbourhood a solver has tabulated: a `Taylor` each for T, p, volume, h and s."""
    near = Neighbourhood(_row(table, 0), _row(table, 1), reciprocal(_row(table, 2)), _row(table, 3), _row(table, 4))
    return derive(results[WHOLE, i], near, Request(kind, of, by, constant, by2, constant2))
