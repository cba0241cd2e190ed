"""A dilution refrigerator from condenser to mixing chamber, with pure helium-3 circulating.

The helium-3 condenses at 1.5 K, is throttled, and is cooled by the still and then by the dilute stream. Osmotic
enthalpy is what that stream carries, since it moves through resting superfluid.
"""

import math
from typing import NamedTuple

from scipy.optimize import brentq

from he3_backend import PropsSI, dilution

T_CONDENSER, CONDENSING_PRESSURE, T_STILL = 1.5, 1e4, 0.7


class Design(NamedTuple):
    """Heats in W."""

    cooling: float
    still_heater: float
    exchanger_duty: float
    T_dilute_outlet: float  # K, where the dilute stream leaves the exchanger for the still
    still_pressure: float  # Pa


def _helium3(T: float) -> float:
    return PropsSI("Hmolar", "T", T, "Q", 0, "Helium3")


def _dilute(T: float, T_mixing_chamber: float) -> float:
    x = dilution.concentration(T, T_mixing_chamber)
    return PropsSI("osmotic_enthalpy", "T", T, "P|liquid", 1e-6, "Helium3&Helium4", x=x)


def design(flow: float = 500e-6, T_mixing_chamber: float = 0.02, T_inlet: float = 0.035) -> Design:
    """`flow` is in mol/s, and `T_inlet` is what the exchanger achieves."""
    duty = _helium3(T_STILL) - _helium3(T_inlet)
    h_outlet = _dilute(T_mixing_chamber, T_mixing_chamber) + duty
    T_outlet = brentq(lambda T: _dilute(T, T_mixing_chamber) - h_outlet, T_mixing_chamber, T_STILL)

    still = dilution.still(T_STILL, T_mixing_chamber)
    from_return_line = PropsSI("Hmolar", "T", T_CONDENSER, "P", CONDENSING_PRESSURE, "Helium3") - _helium3(T_STILL)
    heater = still.heat_per_mole + _dilute(T_STILL, T_mixing_chamber) - h_outlet - from_return_line
    cooling = dilution.cooling_power(flow, T_mixing_chamber, T_inlet)
    return Design(cooling, flow * heater, flow * duty, T_outlet, still.pressure)


def tube_losses(flow: float, T: float, T_mixing_chamber: float, length: float, diameter: float) -> tuple[float, float]:
    """The pressure drop, in Pa, and the viscous heating, in W, of laminar flow in a tube of the dilute side at T.

    The superfluid rests, so the volume that flows is that of the liquid which holds the helium-3.
    """
    x = dilution.concentration(T, T_mixing_chamber)
    viscosity, density = PropsSI(["viscosity", "Dmolar"], "T", T, "P|liquid", 0, "Helium3&Helium4", x=x)
    volume_flow = flow / (x * density)
    drop = 128 * viscosity * length * volume_flow / (math.pi * diameter**4)
    return drop, drop * volume_flow


def main() -> None:
    flow = 500e-6
    point = dilution.operating_point(flow, load=10e-6, area=5, kapitza=0.05, T_still=T_STILL)
    T, result = point.T_mixing_chamber, design(flow, point.T_mixing_chamber, point.T_inlet)
    print(f"mixing chamber: {1e6 * result.cooling:.1f} µW at {1e3 * T:.1f} mK, fed at {1e3 * point.T_inlet:.1f} mK")
    print(f"exchanger: {1e3 * result.exchanger_duty:.2f} mW; the dilute side leaves at {result.T_dilute_outlet:.3f} K")
    print(f"still: {1e3 * result.still_heater:.1f} mW from its heater, at {result.still_pressure:.1f} Pa")
    for diameter in (2e-3, 5e-3):
        drop, heating = tube_losses(flow, T, T, 0.1, diameter)
        print(f"10 cm of {1e3 * diameter:g} mm tube from the chamber: {drop:.2g} Pa and {1e6 * heating:.2g} µW")


if __name__ == "__main__":
    main()
