"""The dilution refrigerator, in SI units and per mole of helium-3.

Arguments are numbers, or arrays that broadcast. As in `PropsSI`, a cell with no answer is inf, and a call raises
if it has no answer at all. The liquid is at zero pressure unless a function takes one.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from he3_backend._errors import BadValueError, OutOfRangeError
from he3_backend._interface.curves import mixture_limits, of_mixture
from he3_backend._interface.numbers import Floats, broadcast
from he3_backend._interface.props import PropsSI
from he3_backend._vocabulary.names import HELIUM3, HELIUM4

__all__ = ["Charge", "Solubility", "Still", "charge", "concentration", "cooling_power", "solubility", "still"]

_MIXTURE = f"{HELIUM3}&{HELIUM4}"
_Cells = tuple[Floats, ...]


class Solubility(NamedTuple):
    """The mole fractions of helium-3 in the two liquids.

    >>> Solubility(0.066, 1.0).x_dilute
    0.066
    """

    x_dilute: Any
    x_concentrated: Any


class Still(NamedTuple):
    """Mole fractions of helium-3, the pressure in Pa, and the heat in J per mole of helium-3 that evaporates.

    >>> Still._fields
    ('x_liquid', 'x_vapour', 'pressure', 'heat_per_mole')
    """

    x_liquid: Any
    x_vapour: Any
    pressure: Any
    heat_per_mole: Any


class Charge(NamedTuple):
    """The moles of each isotope.

    >>> Charge(0.5, 1.5).helium3
    0.5
    """

    helium3: Any
    helium4: Any


class _Failures:
    """Keeps the states that have passed every check so far, and the reason for the first that has not."""

    def __init__(self, count: int) -> None:
        self.passed = np.ones(count, bool)
        self.error: ValueError | None = None

    def require(self, holds: Any, reason: Callable[[int], ValueError]) -> None:
        if self.error is None and (self.passed & ~holds).any():
            self.error = reason(int(np.argmax(self.passed & ~holds)))
        self.passed &= holds
        if self.error and not self.passed.any():
            raise self.error

    def kept(self, values: Floats) -> Floats:
        """With a state that has passed in the place of each that has not."""
        return np.where(self.passed, values, values[np.argmax(self.passed)] if len(values) else 0.0)


def _require_sound(failures: _Failures, values: Floats, name: str) -> None:
    sound = np.isfinite(values) & (values >= 0)
    failures.require(sound, lambda i: BadValueError(f"{name} = {values[i]:g} must be finite and not negative."))


def _evaluate(function: Callable[..., Sequence[Floats]], *named: tuple[Any, str]) -> list[Any]:
    arrays = broadcast(*named)
    failures = _Failures(arrays[0].size)
    flat = [np.array(values, float).ravel() for values in arrays]
    for values, (_, name) in zip(flat, named, strict=True):
        _require_sound(failures, values, name)
    results = [np.where(failures.passed, values, math.inf) for values in function(failures, *map(failures.kept, flat))]
    return [values.reshape(arrays[0].shape) if arrays[0].ndim else float(values[0]) for values in results]


def _sides(failures: _Failures, T: Floats, p: Any, name: str) -> _Cells:
    limits, p = mixture_limits(), p + 0 * T
    T_min, p_max, T_top = limits["T_min_K"], limits["p_cold_Pa"], of_mixture("tricritical_point", p)[0]
    failures.require(p <= p_max, lambda i: OutOfRangeError(f"p = {p[i]:g} Pa is above the highest, {p_max:g} Pa."))
    failures.require(
        T >= T_min, lambda i: OutOfRangeError(f"{name} = {T[i]:g} K is below the lowest temperature, {T_min:g} K.")
    )
    dilute, concentrated = of_mixture("gap_sides", np.maximum(T, T_min), failures.kept(p))
    failures.require(
        np.isfinite(dilute),
        lambda i: OutOfRangeError(
            f"At {name} = {T[i]:g} K there is one liquid: the tricritical point is at {T_top[i]:.4g} K."
        ),
    )
    return failures.kept(dilute), failures.kept(concentrated)


def _concentration(failures: _Failures, T: Floats, T_chamber: Floats) -> Floats:
    saturated, _ = _sides(failures, T_chamber, 0.0, "T_mixing_chamber")
    failures.require(
        T >= T_chamber,
        lambda i: OutOfRangeError(
            f"T = {T[i]:g} K is below the mixing chamber's {T_chamber[i]:g} K, so the liquid would split."
        ),
    )

    def require_superfluid(x: Any) -> None:
        failures.require(
            T < of_mixture("lambda_line", 0.0, x)[0],
            lambda i: OutOfRangeError(f"At T = {T[i]:g} K the dilute side is not superfluid."),
        )

    require_superfluid(0.0)
    T, T_chamber = failures.kept(T), failures.kept(T_chamber)
    saturated = failures.kept(saturated)
    potential = of_mixture("osmosis", T_chamber, 0.0, saturated)[0]
    x = of_mixture("fraction_at_potential", T, potential, saturated)[0]
    failures.require(
        x > 0,
        lambda i: OutOfRangeError(
            f"At T = {T[i]:g} K the fountain pressure exceeds the mixing chamber's osmotic pressure, "
            "and drives out all helium-3."
        ),
    )
    require_superfluid(x)
    return np.where(T == T_chamber, saturated, x)


def _liquid(output: str, T: Floats, x: Floats) -> Floats:
    return np.atleast_1d(PropsSI(output, "T", T, "P|liquid", 0.0, _MIXTURE, x=x))


def solubility(T: Any, p: Any = 0.0) -> Solubility:
    """The compositions of the dilute and the concentrated liquid in equilibrium.

    Args:
        T: In K, from 0.005 to the tricritical point.
        p: In Pa, to 1.1 MPa.

    >>> [round(x, 3) for x in solubility(0.01)]
    [0.066, 1.0]
    """
    return Solubility(*_evaluate(lambda failures, T, p: _sides(failures, T, p, "T"), (T, "T"), (p, "P")))


def concentration(T: Any, T_mixing_chamber: Any) -> Any:
    """The mole fraction of helium-3 on the dilute side, along which helium-4's chemical potential is constant.

    Args:
        T: In K, at that place.
        T_mixing_chamber: In K.

    >>> round(concentration(0.7, 0.01), 3)
    0.01
    """
    named = (T, "T"), (T_mixing_chamber, "T_mixing_chamber")
    return _evaluate(lambda *arguments: [_concentration(*arguments)], *named)[0]


def cooling_power(flow: Any, T_mixing_chamber: Any, T_inlet: Any) -> Any:
    """The heat, in W, that the mixing chamber takes. It is negative if the inlet is too warm.

    Args:
        flow: Of pure helium-3, in mol/s.
        T_mixing_chamber: In K.
        T_inlet: In K, of the liquid that enters from the last heat exchanger.

    >>> round(1e6 * cooling_power(500e-6, 0.02, 0.02))
    16
    """

    def power(failures: _Failures, flow: Floats, T: Floats, T_inlet: Floats) -> _Cells:
        x, T_min = _sides(failures, T, 0.0, "T_mixing_chamber")[0], mixture_limits()["T_min_K"]
        failures.require(
            (T_inlet >= T_min) & (T_inlet <= 2.0),
            lambda i: OutOfRangeError(f"T_inlet = {T_inlet[i]:g} K lies outside {T_min:g} to 2 K."),
        )
        leaving = of_mixture("osmosis", failures.kept(T), 0.0, failures.kept(x))[1]
        return (flow * (leaving - _liquid("Hmolar", failures.kept(T_inlet), 1 + 0 * x)),)

    return _evaluate(power, (flow, "flow"), (T_mixing_chamber, "T_mixing_chamber"), (T_inlet, "T_inlet"))[0]


def still(T: Any, T_mixing_chamber: Any) -> Still:
    """The still's liquid and vapour. Its heat is that of evaporation alone, and its vapour has no share from film flow.

    Args:
        T: The still's, in K.
        T_mixing_chamber: In K.

    >>> round(still(0.7, 0.01).x_vapour, 2)
    0.97
    """

    def at(failures: _Failures, T: Floats, T_chamber: Floats) -> _Cells:
        x = failures.kept(_concentration(failures, T, T_chamber))
        p, y, h = of_mixture("bubble_point", failures.kept(T), x)
        potential, osmotic_enthalpy = of_mixture("osmosis", failures.kept(T), 0.0, x)
        return x, y, p, (h - (1 - y) * potential) / y - osmotic_enthalpy

    return Still(*_evaluate(at, (T, "T"), (T_mixing_chamber, "T_mixing_chamber")))


def charge(
    V_mixing_chamber: Any,
    V_concentrated: Any = 0.0,
    V_dilute: Any = 0.0,
    V_still: Any = 0.0,
    boundary: Any = 0.5,
    T_mixing_chamber: Any = 0.02,
    T_still: Any = 0.7,
) -> Charge:
    """The moles of each isotope in the liquid of a running refrigerator. Add the gas in the pumps and lines.

    Args:
        V_mixing_chamber: Its volume of liquid, in m³.
        V_concentrated: That of the return line and its side of the heat exchangers, taken as pure helium-3.
        V_dilute: That of the dilute side up to the still, taken at the mixing chamber's concentration, which errs rich.
        V_still: That of the liquid in the still.
        boundary: The share of the mixing chamber's volume that lies below the phase boundary, from 0 to 1.
        T_mixing_chamber, T_still: In K.

    >>> [round(moles, 2) for moles in charge(20e-6, V_concentrated=5e-6, V_dilute=15e-6, V_still=10e-6)]
    [0.47, 1.19]
    """

    def moles(failures: _Failures, chamber: Floats, *others: Floats) -> _Cells:
        pure, dilute, in_still, boundary, T, T_still = others
        failures.require(
            boundary <= 1, lambda i: BadValueError(f"boundary = {boundary[i]:g} must lie between 0 and 1.")
        )
        (x_dilute, x_rich), x_still = _sides(failures, T, 0.0, "T_mixing_chamber"), _concentration(failures, T_still, T)
        parts = (
            (boundary * chamber + dilute, T, x_dilute),
            ((1 - boundary) * chamber, T, x_rich),
            (pure, T, 1 + 0 * T),
            (in_still, T_still, x_still),
        )
        amounts = [(volume * _liquid("Dmolar", failures.kept(at), failures.kept(x)), x) for volume, at, x in parts]
        return np.sum([n * x for n, x in amounts], axis=0), np.sum([n * (1 - x) for n, x in amounts], axis=0)

    volumes = (
        (V_mixing_chamber, "V_mixing_chamber"),
        (V_concentrated, "V_concentrated"),
        (V_dilute, "V_dilute"),
        (V_still, "V_still"),
    )
    return Charge(
        *_evaluate(
            moles, *volumes, (boundary, "boundary"), (T_mixing_chamber, "T_mixing_chamber"), (T_still, "T_still")
        )
    )
