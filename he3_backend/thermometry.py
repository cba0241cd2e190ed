"""Helium as a thermometer: the temperature scales that its pressures define, in K and Pa.

Every argument may be an array, and arrays broadcast. As in `PropsSI`, a cell with no answer is inf, and a call raises
if it has no answer at all.
"""

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, Literal, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from he3_backend._errors import BadValueError, OutOfRangeError
from he3_backend._interface import curves
from he3_backend._interface.cells import Cells, Failures, evaluate
from he3_backend._interface.numbers import broadcast
from he3_backend._thermometry import scales, tube
from he3_backend._thermometry.names import ISOTOPES, place_among
from he3_backend._vocabulary.names import HELIUM3
from he3_backend._vocabulary.numeric import Floats, Number, Numbers

__all__ = [
    "FIXED_POINTS",
    "FixedPoint",
    "greywall_to_plts2000",
    "its90",
    "its90_pressure",
    "plts2000",
    "plts2000_pressure",
    "plts2000_to_greywall",
    "scale_uncertainty",
    "thermomolecular",
]

_Branch = Literal["cold", "warm"]
_Point = Literal["minimum", "A", "AB", "Neel"]
_Scale = Literal["its90", "plts2000"]
_Words = NDArray[np.str_]

_SCALE_NAMES = {"its90": "ITS-90", "plts2000": "PLTS-2000"}
_ROUNDING = 1e-12  # by which a result of one function may lie outside the range of its inverse


class FixedPoint(NamedTuple):
    """A feature of helium-3's melting curve, with the temperature in K and the pressure in Pa that PLTS-2000 prints.

    >>> from he3_backend.thermometry import FIXED_POINTS
    >>> FIXED_POINTS["A"]
    FixedPoint(T=0.002444, p=3434070.0)
    """

    T: float
    p: float


#: By name: the pressure's "minimum", the superfluid transitions "A" and "AB", and the solid's "Neel" transition.
FIXED_POINTS: Mapping[str, FixedPoint] = MappingProxyType(
    {
        name: FixedPoint(point["T_K"], point["p_Pa"])
        for name, point in scales.SCALES["fixed_points"].items()
        if name != "reference"
    }
)


def _require_within(failures: Failures, values: Any, name: str, ends: Any, scale: Callable[[Any], str]) -> None:
    """Each end may be an array. `scale` gives the scale's name for a cell."""
    unit, (low, high) = "K" if name == "T" else "Pa", (end + 0 * values for end in ends)
    failures.require(
        (values >= low * (1 - _ROUNDING)) & (values <= high * (1 + _ROUNDING)),
        lambda i: OutOfRangeError(
            f"{name} = {values[i]:.9g} {unit} lies outside {scale(i)}, "
            f"which runs from {low[i]:.7g} to {high[i]:.7g} {unit}."
        ),
    )


def _on_its90(equation: Callable[[str, Floats], Floats], values: Any, name: str, fluid: Any) -> Any:
    def convert(failures: Failures, values: Floats, isotope: Floats) -> Cells:
        limits = np.array([scales.its90_limits(each) for each in ISOTOPES]).T[:, isotope.astype(int)]
        ends = limits[:2] if name == "T" else limits[2:]
        _require_within(failures, values, name, ends, lambda i: f"ITS-90 for {ISOTOPES[int(isotope[i])]}")
        values, isotope = failures.kept(values), failures.kept(isotope)
        results = np.empty_like(values)
        for k in np.unique(isotope):
            results[isotope == k] = equation(ISOTOPES[int(k)], values[isotope == k])
        return (results,)

    return evaluate(convert, (values, name), (place_among(ISOTOPES, fluid, "fluid"), "fluid"))[0]


@overload
def its90(p: Number, fluid: str = HELIUM3) -> float: ...
@overload
def its90(p: Numbers, fluid: str | Sequence[str] | _Words = HELIUM3) -> Floats: ...
def its90(p: Numbers, fluid: str | Sequence[str] | _Words = HELIUM3) -> float | Floats:
    """The temperature on the scale ITS-90 at which a pure isotope has this vapour pressure.

    Args:
        p: In Pa.
        fluid: "Helium3", from 0.65 to 3.2 K, or "Helium4", from 1.25 to 5 K.

    >>> round(its90(101325, "Helium4"), 4)
    4.2221
    """
    return _on_its90(scales.its90_temperature, p, "P", fluid)


@overload
def its90_pressure(T: Number, fluid: str = HELIUM3) -> float: ...
@overload
def its90_pressure(T: Numbers, fluid: str | Sequence[str] | _Words = HELIUM3) -> Floats: ...
def its90_pressure(T: Numbers, fluid: str | Sequence[str] | _Words = HELIUM3) -> float | Floats:
    """The vapour pressure, in Pa, at a temperature on the scale ITS-90.

    Args:
        T: In K.
        fluid: As in `its90`.

    >>> round(its90_pressure(1.0))
    1160
    """
    return _on_its90(scales.its90_pressure, T, "T", fluid)


def _origin(relative_to: Any) -> Any:
    """The equation's own pressure at the point, so that a reading of 0 gives exactly its temperature."""
    if relative_to is None:
        return 0.0
    pressures = scales.plts2000_pressure([point.T for point in FIXED_POINTS.values()])
    return pressures[place_among(list(FIXED_POINTS), relative_to, "relative_to").astype(int)]


@overload
def plts2000(p: Number, branch: _Branch = "cold", relative_to: _Point | None = None) -> float: ...
@overload
def plts2000(
    p: Numbers,
    branch: _Branch | Sequence[_Branch] | _Words = "cold",
    relative_to: _Point | Sequence[_Point] | _Words | None = None,
) -> Floats: ...
def plts2000(
    p: Numbers,
    branch: _Branch | Sequence[_Branch] | _Words = "cold",
    relative_to: _Point | Sequence[_Point] | _Words | None = None,
) -> float | Floats:
    """The temperature on the scale PLTS-2000 at which helium-3 has this melting pressure.

    Args:
        p: In Pa. The pressures of `FIXED_POINTS` are accepted as they are printed.
        branch: "cold", from 0.902 mK up to the pressure's minimum at 0.31524 K, or "warm", from there to 1 K.
        relative_to: The name of one of `FIXED_POINTS`, if p is the pressure less that at the point.

    >>> round(plts2000(3.3e6), 5), round(plts2000(3.3e6, "warm"), 5)
    (0.03775, 0.69207)
    >>> round(plts2000(0, relative_to="A"), 7)
    0.002444
    """

    def convert(failures: Failures, p: Floats, is_warm: Floats) -> Cells:
        coldest, minimum, warmest = scales.plts2000_pressure(scales.plts2000_range())
        rounding = curves.helium3_melting()["fixed_point_rounding_Pa"]
        ends = minimum - rounding, np.where(is_warm, warmest, coldest + rounding)
        name = "P" if relative_to is None else "The absolute P"
        _require_within(
            failures, p, name, ends, lambda i: f"the {'warm' if is_warm[i] else 'cold'} branch of PLTS-2000"
        )
        return (scales.plts2000_temperature(p, is_warm),)

    p, origin = broadcast((p, "P"), (_origin(relative_to), "relative_to"))
    return evaluate(convert, (p + origin, "P"), (place_among(("cold", "warm"), branch, "branch"), "branch"))[0]


@overload
def plts2000_pressure(T: Number, relative_to: _Point | None = None) -> float: ...
@overload
def plts2000_pressure(T: Numbers, relative_to: _Point | Sequence[_Point] | _Words | None = None) -> Floats: ...
def plts2000_pressure(T: Numbers, relative_to: _Point | Sequence[_Point] | _Words | None = None) -> float | Floats:
    """Helium-3's melting pressure, in Pa, at a temperature on the scale PLTS-2000.

    Args:
        T: In K, from 0.000902 to 1.
        relative_to: The name of one of `FIXED_POINTS`, whose pressure is then subtracted.

    >>> round(plts2000_pressure(0.1))
    3129507
    """

    def convert(failures: Failures, T: Floats, origin: Floats) -> Cells:
        ends = scales.plts2000_range()[::2]
        _require_within(failures, T, "T", ends, lambda _: "PLTS-2000")
        return (scales.plts2000_pressure(np.clip(T, *ends)) - origin,)

    return evaluate(convert, (T, "T"), (_origin(relative_to), "relative_to"))[0]


@overload
def greywall_to_plts2000(T: Number) -> float: ...
@overload
def greywall_to_plts2000(T: Numbers) -> Floats: ...
def greywall_to_plts2000(T: Numbers) -> float | Floats:
    """From Greywall's scale of 1986: the temperature at which the melting pressure is as far from the A transition's.

    Args:
        T: In K on his scale, from 0.924 mK to 0.1 K.

    >>> round(1e3 * greywall_to_plts2000(2.491e-3), 3)
    2.444
    """

    def convert(failures: Failures, T: Floats) -> Cells:
        _require_within(failures, T, "T", scales.greywall_limits()[0], lambda _: "the conversion from Greywall's scale")
        return (scales.plts2000_temperature(scales.greywall_pressure(failures.kept(T)), False),)

    return evaluate(convert, (T, "T"))[0]


@overload
def plts2000_to_greywall(T: Number) -> float: ...
@overload
def plts2000_to_greywall(T: Numbers) -> Floats: ...
def plts2000_to_greywall(T: Numbers) -> float | Floats:
    """The inverse of `greywall_to_plts2000`.

    Args:
        T: In K on PLTS-2000, from 0.902 to 99.3 mK.

    >>> round(1e3 * plts2000_to_greywall(2.444e-3), 3)
    2.491
    """

    def convert(failures: Failures, T: Floats) -> Cells:
        ends = scales.greywall_limits()[1]
        _require_within(failures, T, "T", ends, lambda _: "the conversion to Greywall's scale")
        return (scales.greywall_temperature(scales.plts2000_pressure(np.clip(T, *ends))),)

    return evaluate(convert, (T, "T"))[0]


@overload
def scale_uncertainty(T: Number, scale: _Scale) -> float: ...
@overload
def scale_uncertainty(T: Numbers, scale: _Scale | Sequence[_Scale] | _Words) -> Floats: ...
def scale_uncertainty(T: Numbers, scale: _Scale | Sequence[_Scale] | _Words) -> float | Floats:
    """How far, in K, a scale may lie from thermodynamic temperature. Your gauge's error comes on top of it.

    Args:
        T: In K.
        scale: "its90" or "plts2000".

    >>> scale_uncertainty(0.65, "its90")
    0.0016
    """
    names = list(_SCALE_NAMES)
    its, plts = (np.array(scales.SCALES["uncertainty_K"][name]).T for name in names)

    def look_up(failures: Failures, T: Floats, is_plts: Floats) -> Cells:
        ends = [np.where(is_plts, plts[0, k], its[0, k]) for k in (0, -1)]
        _require_within(failures, T, "T", ends, lambda i: _SCALE_NAMES[names[int(is_plts[i])]])
        return (np.where(is_plts, np.interp(T, *plts), np.interp(T, *its)),)

    return evaluate(look_up, (T, "T"), (place_among(names, scale, "scale"), "scale"))[0]


@overload
def thermomolecular(p_warm: Number, T_cold: Number, T_warm: Number, radius: Number) -> float: ...
@overload
def thermomolecular(p_warm: Numbers, T_cold: Numbers, T_warm: Numbers, radius: Numbers) -> Floats: ...
def thermomolecular(p_warm: Numbers, T_cold: Numbers, T_warm: Numbers, radius: Numbers) -> float | Floats:
    """The pressure, in Pa, at the cold end of a tube that leads to a warm gauge. It is lower than the gauge's.

    This is an estimate for either isotope, by Weber and Schmidt's equation. Allow 30 % of the correction.

    Args:
        p_warm: The gauge's reading, in Pa.
        T_cold, T_warm: At the tube's two ends, in K.
        radius: The tube's inner one, in m.

    >>> round(thermomolecular(10.0, 0.45, 293, 1e-3), 1)
    5.8
    """

    def correct(failures: Failures, p: Floats, T_cold: Floats, T_warm: Floats, radius: Floats) -> Cells:
        failures.require(
            (p > 0) & (T_cold > 0) & (radius > 0), lambda i: BadValueError("p_warm, T_cold and radius must be above 0.")
        )
        failures.require(
            T_cold <= T_warm, lambda i: BadValueError(f"T_cold = {T_cold[i]:g} K is above T_warm = {T_warm[i]:g} K.")
        )
        return (tube.pressure_at_other_end(*map(failures.kept, (p, T_warm, T_cold, radius))),)

    return evaluate(correct, (p_warm, "p_warm"), (T_cold, "T_cold"), (T_warm, "T_warm"), (radius, "radius"))[0]
