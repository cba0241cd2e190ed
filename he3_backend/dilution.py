"""The dilution refrigerator, in SI units and per mole of helium-3.

Arguments are numbers, or arrays that broadcast. As in `PropsSI`, a cell with no answer is inf, and a call raises
if it has no answer at all. The liquid is at zero pressure unless a function takes one.
"""

import math
from typing import Any, Literal, cast, overload

import numpy as np

from he3_backend._dilution.results import Charge, Fit, MachineArguments, OperatingPoint, Solubility, Still
from he3_backend._dilution.streams import (
    dilute_fraction,
    flange_temperature,
    gap_sides,
    is_from_still,
    of_liquid,
    per_helium3,
    require_circulation,
    still_heat_per_mole,
    warn_if_far_from_still,
)
from he3_backend._errors import BadValueError, InaccurateModelWarning, InputError, OutOfRangeError, warn
from he3_backend._interface.cells import Cells, Failures, evaluate
from he3_backend._interface.curves import mixture_limits, of_mixture
from he3_backend._interface.numbers import as_float, broadcast
from he3_backend._vocabulary.numeric import Floats, Number, Numbers

__all__ = [
    "Charge",
    "Fit",
    "OperatingPoint",
    "Solubility",
    "Still",
    "charge",
    "concentration",
    "cooling_power",
    "fit",
    "operating_point",
    "solubility",
    "still",
    "still_heat",
]


_COLDEST_STILL_K, _USUAL_STILL_K, _WARMEST_RETURN_K = 0.1, 0.7, 2.0
_UNDETERMINED_SPAN = 3.0  # the ratio of a range's ends
_WORST_MISFIT = 3.0  # in tolerances
_ENDLESS_M2 = 1e12  # stands for an area without limit, since every input must be finite


@overload
def solubility(T: Number, p: Number = 0.0) -> Solubility[float]: ...
@overload
def solubility(T: Numbers, p: Numbers = 0.0) -> Solubility[Floats]: ...
def solubility(T: Numbers, p: Numbers = 0.0) -> Solubility[Any]:
    """The compositions of the dilute and the concentrated liquid in equilibrium.

    Args:
        T: In K, from 0.005 to the tricritical point.
        p: In Pa, to 1.1 MPa.

    >>> [round(x, 3) for x in solubility(0.01)]
    [0.066, 1.0]
    """
    return Solubility(*evaluate(lambda failures, T, p: gap_sides(failures, T, p, "T"), (T, "T"), (p, "P")))


@overload
def concentration(T: Number, T_mixing_chamber: Number) -> float: ...
@overload
def concentration(T: Numbers, T_mixing_chamber: Numbers) -> Floats: ...
def concentration(T: Numbers, T_mixing_chamber: Numbers) -> float | Floats:
    """The mole fraction of helium-3 on the dilute side, along which helium-4's chemical potential is constant.

    Args:
        T: In K, at that place.
        T_mixing_chamber: In K.

    >>> round(concentration(0.7, 0.01), 3)
    0.01
    """
    named = (T, "T"), (T_mixing_chamber, "T_mixing_chamber")
    return evaluate(lambda *arguments: [dilute_fraction(*arguments)], *named)[0]


def _circulated(x_circulated: Any, T_still: Any, T_mixing_chamber: Any) -> Any:
    """As a number. One that was given is checked against the still, if that is known."""
    if is_from_still(x_circulated):
        return still(_USUAL_STILL_K if T_still is None else T_still, T_mixing_chamber).x_vapour
    if T_still is not None:
        given, T = broadcast((x_circulated, "x_circulated"), (T_still, "T_still"))
        warn_if_far_from_still(given, still(T, T_mixing_chamber).x_vapour, T)
    return x_circulated


@overload
def cooling_power(
    flow: Number,
    T_mixing_chamber: Number,
    T_inlet: Number,
    x_circulated: Number | Literal["still"] = 1.0,
    T_still: Number | None = None,
) -> float: ...
@overload
def cooling_power(
    flow: Numbers,
    T_mixing_chamber: Numbers,
    T_inlet: Numbers,
    x_circulated: Numbers | Literal["still"] = 1.0,
    T_still: Numbers | None = None,
) -> Floats: ...
def cooling_power(
    flow: Numbers,
    T_mixing_chamber: Numbers,
    T_inlet: Numbers,
    x_circulated: Numbers | Literal["still"] = 1.0,
    T_still: Numbers | None = None,
) -> float | Floats:
    """The heat, in W, that the mixing chamber takes. It is negative if the inlet is too warm.

    Args:
        flow: Of helium-3, in mol/s.
        T_mixing_chamber: In K.
        T_inlet: In K, of the liquid that enters from the last heat exchanger.
        x_circulated: The mole fraction of helium-3 in that liquid, or "still" for that of the still's vapour. Its
            helium-4 is in addition to `flow`.
        T_still: In K; for "still" it is 0.7 by default. If it is given, a far different `x_circulated` gets a warning.

    >>> round(1e6 * cooling_power(500e-6, 0.02, 0.02))
    16
    """

    def power(failures: Failures, flow: Floats, T: Floats, T_inlet: Floats, x_circulated: Floats) -> Cells:
        x, T_min = gap_sides(failures, T, 0.0, "T_mixing_chamber")[0], mixture_limits()["T_min_K"]
        failures.require(
            (T_inlet >= T_min) & (T_inlet <= _WARMEST_RETURN_K),
            lambda i: OutOfRangeError(f"T_inlet = {T_inlet[i]:g} K lies outside {T_min:g} to {_WARMEST_RETURN_K:g} K."),
        )
        require_circulation(failures, x_circulated, x)
        T, x, T_inlet, x_circulated = map(failures.kept, (T, x, T_inlet, x_circulated))
        potential, leaving = of_mixture("osmosis", T, 0.0, x)
        return (flow * (leaving - per_helium3(of_liquid("Hmolar", T_inlet, x_circulated), x_circulated, potential)),)

    x_circulated = _circulated(x_circulated, T_still, T_mixing_chamber)
    named = (flow, "flow"), (T_mixing_chamber, "T_mixing_chamber"), (T_inlet, "T_inlet"), (x_circulated, "x_circulated")
    return evaluate(power, *named)[0]


def _require_machine(failures: Failures, kapitza: Any, T_still: Any, x_circulated: Any) -> Cells:
    failures.require(kapitza > 0, lambda i: BadValueError("kapitza must be above 0."))
    failures.require(
        (T_still >= _COLDEST_STILL_K) & (T_still <= _WARMEST_RETURN_K),
        lambda i: OutOfRangeError(
            f"T_still = {T_still[i]:g} K lies outside {_COLDEST_STILL_K:g} to {_WARMEST_RETURN_K:g} K."
        ),
    )
    require_circulation(failures, x_circulated, solubility(mixture_limits()["T_min_K"]).x_dilute + 0 * T_still)
    return ()


@overload
def operating_point(
    flow: Number,
    load: Number,
    area: Number,
    kapitza: Number,
    T_still: Number = 0.7,
    x_circulated: Number | Literal["still"] = 1.0,
    *,
    heat_leak: Number = 0.0,
    chamber_area: Number | None = None,
    chamber_kapitza: Number | None = None,
) -> OperatingPoint[float]: ...
@overload
def operating_point(
    flow: Numbers,
    load: Numbers,
    area: Numbers,
    kapitza: Numbers,
    T_still: Numbers = 0.7,
    x_circulated: Numbers | Literal["still"] = 1.0,
    *,
    heat_leak: Numbers = 0.0,
    chamber_area: Numbers | None = None,
    chamber_kapitza: Numbers | None = None,
) -> OperatingPoint[Floats]: ...
def operating_point(
    flow: Numbers,
    load: Numbers,
    area: Numbers,
    kapitza: Numbers,
    T_still: Numbers = 0.7,
    x_circulated: Numbers | Literal["still"] = 1.0,
    *,
    heat_leak: Numbers = 0.0,
    chamber_area: Numbers | None = None,
    chamber_kapitza: Numbers | None = None,
) -> OperatingPoint[Any]:
    """The steady state of a refrigerator with one counterflow exchanger between its still and its mixing chamber.

    Args:
        flow: Of helium-3, in mol/s.
        load: The heat that is put on the mixing chamber's flange, in W.
        area: The exchanger's, in m². Each square metre passes (Tc⁴ - Td⁴)/(4 kapitza) from one stream to the other.
        kapitza: The boundary resistance of both sides together, times T³, in m² K⁴/W.
        T_still: In K. The returning liquid enters the exchanger at this temperature.
        x_circulated: The mole fraction of helium-3 in what circulates, or "still" for that of the still's vapour. A
            number that is more than 0.1 from the still's gets a warning.
        heat_leak: The heat that reaches the flange besides the load, in W.
        chamber_area: That of the sinter between the flange and the liquid, in m². Without it they are equally cold.
        chamber_kapitza: That sinter's boundary resistance times T³. By default it is `kapitza`.

    >>> round(1e3 * operating_point(500e-6, 10e-6, area=5, kapitza=0.05).T_mixing_chamber)
    16
    """
    from he3_backend._dilution.cycle import Steady, steady_state  # it imports SciPy, which is slow

    from_still = is_from_still(x_circulated)
    if chamber_area is None and chamber_kapitza is not None:
        raise InputError("chamber_kapitza needs a chamber_area")

    def of_one(flow: float, heat: float, area: float, kapitza: float, T_still: float, x: float) -> Steady:
        return steady_state(flow, heat, area, kapitza, T_still, None if from_still else x)

    def solve(failures: Failures, *inputs: Floats) -> Cells:
        flow, load, area, kapitza, T_still, x_given, heat_leak, sinter, sinter_kapitza = inputs
        failures.require(
            (flow > 0) & (area > 0) & (sinter > 0), lambda i: BadValueError("flow and each area must be above 0.")
        )
        _require_machine(failures, np.minimum(kapitza, sinter_kapitza), T_still, x_given)
        heat = load + heat_leak
        found = Steady(*failures.for_each(of_one, len(Steady._fields), (flow, heat, area, kapitza, T_still, x_given)))
        warn_if_far_from_still(failures.kept(found.x_circulated), found.x_vapour, T_still)
        T = found.T_mixing_chamber
        T_flange = T if chamber_area is None else flange_temperature(T, heat, failures.kept(sinter), sinter_kapitza)
        return *found[: len(OperatingPoint._fields)], found.x_circulated, T_flange

    named = {
        **{"flow": flow, "load": load, "area": area, "kapitza": kapitza, "T_still": T_still},
        **{"x_circulated": 1.0 if from_still else x_circulated, "heat_leak": heat_leak},
        "chamber_area": _ENDLESS_M2 if chamber_area is None else chamber_area,
        "chamber_kapitza": kapitza if chamber_kapitza is None else chamber_kapitza,
    }
    *fields, x, T_flange = evaluate(solve, *zip(named.values(), named, strict=True))
    return OperatingPoint._make([*fields, T_flange, x])


def fit(
    T_flange: Numbers,
    load: Numbers,
    *,
    flow: float | Literal["fit"] = "fit",
    area: float | Literal["fit"] = "fit",
    heat_leak: float | Literal["fit"] = "fit",
    chamber_area: float | Literal["fit"] | None = "fit",
    kapitza: float = 0.05,
    chamber_kapitza: float | None = None,
    T_still: float = 0.7,
    x_circulated: float | Literal["still"] = 1.0,
    tolerance: Numbers = 0.02,
) -> Fit:
    """The refrigerator that reproduces a measured load curve, and how well the curve determines it.

    It warns if no refrigerator comes within three tolerances of every point.

    Args:
        T_flange, load: The curve's points, in K and W. A base temperature is a point with a load of 0.
        flow, area, heat_leak, chamber_area: As in `operating_point`. Each that is "fit" is found. The ranges hold only
            if the others are right, so give None for `chamber_area` only if the temperatures are the liquid's.
        kapitza, chamber_kapitza, T_still, x_circulated: As in `operating_point`. A curve can tell only the ratio of an
            area to its boundary resistance.
        tolerance: The uncertainty of each temperature, as a share of it.

    >>> machine = fit([0.1, 0.02], [450e-6, 14e-6])
    >>> round(1e6 * machine.flow, -1), machine.undetermined
    (650.0, ('area', 'heat_leak', 'chamber_area'))
    """
    from he3_backend._dilution import load_curve

    curve = load_curve.checked_curve(*broadcast((T_flange, "T_flange"), (load, "load"), (tolerance, "tolerance")))
    choices = {"flow": flow, "area": area, "heat_leak": heat_leak, "chamber_area": chamber_area}
    given = load_curve.checked_choices(choices)
    kapitza, T_still = as_float(kapitza, "kapitza"), as_float(T_still, "T_still")
    sinter_kapitza = kapitza if chamber_kapitza is None else as_float(chamber_kapitza, "chamber_kapitza")
    x = None if is_from_still(x_circulated) else as_float(x_circulated, "x_circulated")
    for resistance in (kapitza, sinter_kapitza):
        named = (resistance, "kapitza"), (T_still, "T_still"), (1.0 if x is None else x, "x_circulated")
        evaluate(_require_machine, *named)

    values, ranges = load_curve.fitted(curve, load_curve.Machine(given, kapitza, sinter_kapitza, T_still, x))
    found: dict[str, Any] = {name: min(values[name], _ENDLESS_M2) for name in choices}
    found["chamber_area"] = None if chamber_area is None else found["chamber_area"]
    arguments = found | {"kapitza": kapitza, "chamber_kapitza": None if chamber_area is None else sinter_kapitza}
    arguments |= {"T_still": T_still, "x_circulated": x_circulated}
    machine = cast(MachineArguments, arguments)
    modelled = operating_point(load=curve.load, **machine).T_flange
    if np.isinf(modelled).any():
        raise OutOfRangeError(
            f"No refrigerator that the model covers carries {curve.load[np.argmax(modelled)]:g} W so."
        )
    misfits = abs(np.log(modelled / curve.T_flange)) / curve.tolerance
    if misfits[worst := int(np.argmax(misfits))] > _WORST_MISFIT:
        warn(
            f"The model does not fit this curve: at {curve.load[worst]:g} W it gives {modelled[worst]:.4g} K, not "
            f"{curve.T_flange[worst]:g} K." + ' Try chamber_area="fit".' * (chamber_area is None),
            InaccurateModelWarning,
        )
    spans = ((name, *ranges[name]) for name in choices if name in ranges)
    undetermined = tuple(name for name, low, high in spans if high > _UNDETERMINED_SPAN * low)
    return Fit(**found, undetermined=undetermined, ranges=ranges, T_flange=modelled, arguments=machine)


@overload
def still_heat(
    flow: Number,
    load: Number,
    T_mixing_chamber: Number,
    T_still: Number = 0.7,
    x_circulated: Number | Literal["still"] = 1.0,
) -> float: ...
@overload
def still_heat(
    flow: Numbers,
    load: Numbers,
    T_mixing_chamber: Numbers,
    T_still: Numbers = 0.7,
    x_circulated: Numbers | Literal["still"] = 1.0,
) -> Floats: ...
def still_heat(
    flow: Numbers,
    load: Numbers,
    T_mixing_chamber: Numbers,
    T_still: Numbers = 0.7,
    x_circulated: Numbers | Literal["still"] = 1.0,
) -> float | Floats:
    """All the heat, in W, that the still must be given, by its heater and by the return line.

    Besides evaporating what circulates, it warms the dilute stream from where the exchanger leaves it.

    Args:
        flow, T_still, x_circulated: As in `operating_point`.
        load: All the heat that the mixing chamber takes, in W. It may be negative, as `cooling_power` may.
        T_mixing_chamber: In K.

    >>> round(still_heat(500e-6, 10e-6, 0.016), 4)
    0.0166
    """

    def unloaded(failures: Failures, flow: Floats, T_chamber: Floats, T: Floats, x_circulated: Floats) -> Cells:
        x = failures.kept(dilute_fraction(failures, T, T_chamber))
        require_circulation(failures, x_circulated, gap_sides(failures, T_chamber, 0.0, "T_mixing_chamber")[0])
        T, x, x_circulated = map(failures.kept, (T, x, x_circulated))
        pressure, potential = of_mixture("bubble_point", T, x)[0], of_mixture("osmosis", T, 0.0, x)[0]
        return (flow * still_heat_per_mole(T, pressure, x_circulated, potential),)

    x = _circulated(x_circulated, T_still, T_mixing_chamber)
    named = (flow, "flow"), (T_mixing_chamber, "T_mixing_chamber"), (T_still, "T_still"), (x, "x_circulated")
    heat, load = broadcast((evaluate(unloaded, *named)[0], "flow"), (load, "load"))
    if load.size and not np.isfinite(load).any():
        raise BadValueError(f"load = {load.flat[0]:g} must be finite.")
    result = np.where(np.isfinite(load), heat - np.nan_to_num(load), math.inf)
    return result if result.ndim else float(result)


@overload
def still(T: Number, T_mixing_chamber: Number) -> Still[float]: ...
@overload
def still(T: Numbers, T_mixing_chamber: Numbers) -> Still[Floats]: ...
def still(T: Numbers, T_mixing_chamber: Numbers) -> Still[Any]:
    """The still's liquid and vapour. Its heat is that of evaporation alone, and its vapour has no share from film flow.

    Args:
        T: The still's, in K.
        T_mixing_chamber: In K.

    >>> round(still(0.7, 0.01).x_vapour, 2)
    0.97
    """

    def at(failures: Failures, T: Floats, T_chamber: Floats) -> Cells:
        x = failures.kept(dilute_fraction(failures, T, T_chamber))
        p, y, h = of_mixture("bubble_point", failures.kept(T), x)
        potential, osmotic_enthalpy = of_mixture("osmosis", failures.kept(T), 0.0, x)
        return x, y, p, per_helium3(h, y, potential) - osmotic_enthalpy

    return Still(*evaluate(at, (T, "T"), (T_mixing_chamber, "T_mixing_chamber")))


@overload
def charge(
    V_mixing_chamber: Number,
    V_concentrated: Number = 0.0,
    V_dilute: Number = 0.0,
    V_still: Number = 0.0,
    boundary: Number = 0.5,
    T_mixing_chamber: Number = 0.02,
    T_still: Number = 0.7,
) -> Charge[float]: ...
@overload
def charge(
    V_mixing_chamber: Numbers,
    V_concentrated: Numbers = 0.0,
    V_dilute: Numbers = 0.0,
    V_still: Numbers = 0.0,
    boundary: Numbers = 0.5,
    T_mixing_chamber: Numbers = 0.02,
    T_still: Numbers = 0.7,
) -> Charge[Floats]: ...
def charge(
    V_mixing_chamber: Numbers,
    V_concentrated: Numbers = 0.0,
    V_dilute: Numbers = 0.0,
    V_still: Numbers = 0.0,
    boundary: Numbers = 0.5,
    T_mixing_chamber: Numbers = 0.02,
    T_still: Numbers = 0.7,
) -> Charge[Any]:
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

    def moles(failures: Failures, chamber: Floats, *others: Floats) -> Cells:
        pure, dilute, in_still, boundary, T, T_still = others
        failures.require(
            boundary <= 1, lambda i: BadValueError(f"boundary = {boundary[i]:g} must lie between 0 and 1.")
        )
        (x_dilute, x_rich), x_still = (
            gap_sides(failures, T, 0.0, "T_mixing_chamber"),
            dilute_fraction(failures, T_still, T),
        )
        parts = (
            (boundary * chamber + dilute, T, x_dilute),
            ((1 - boundary) * chamber, T, x_rich),
            (pure, T, 1 + 0 * T),
            (in_still, T_still, x_still),
        )
        amounts = [(volume * of_liquid("Dmolar", failures.kept(at), failures.kept(x)), x) for volume, at, x in parts]
        return np.sum([n * x for n, x in amounts], axis=0), np.sum([n * (1 - x) for n, x in amounts], axis=0)

    volumes = (
        (V_mixing_chamber, "V_mixing_chamber"),
        (V_concentrated, "V_concentrated"),
        (V_dilute, "V_dilute"),
        (V_still, "V_still"),
    )
    return Charge(
        *evaluate(moles, *volumes, (boundary, "boundary"), (T_mixing_chamber, "T_mixing_chamber"), (T_still, "T_still"))
    )
