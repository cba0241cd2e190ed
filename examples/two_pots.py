"""A pumped helium-4 pot at 1 K that condenses the helium-3 of a 0.3 K stage.

Each pot is fed through a throttle: helium-4 from a bath at 1 bar, and helium-3 from the condenser on the 1 K pot.
"""

from typing import NamedTuple

from he3_backend import PropsSI

BATH_PRESSURE, CONDENSING_PRESSURE = 1e5, 5e3
ROOM_TEMPERATURE = 293.0


class Pot(NamedTuple):
    load: float  # W
    pressure: float  # Pa
    flow: float  # mol/s
    pump_speed: float  # m³/s at room temperature, with no pressure drop in the line


def _pot(fluid: str, T: float, h_supply: float, load: float) -> Pot:
    p, h_vapour = PropsSI(["P", "Hmolar"], "T", T, "Q", 1, fluid)
    flow = load / (h_vapour - h_supply)
    return Pot(load, p, flow, flow / PropsSI("Dmolar", "T", ROOM_TEMPERATURE, "P", p, fluid))


def size(load: float = 1e-3, T_cold: float = 0.3, T_pot: float = 1.0) -> tuple[Pot, Pot]:
    """The helium-3 pot that takes `load`, and the helium-4 pot that serves it."""
    T_bath, h_bath = PropsSI(["T", "Hmolar"], "P", BATH_PRESSURE, "Q", 0, "Helium4")
    h_gas, h_condensed = PropsSI("Hmolar", "T", [T_bath, T_pot], "P", CONDENSING_PRESSURE, "Helium3")
    cold = _pot("Helium3", T_cold, h_condensed, load)
    return cold, _pot("Helium4", T_pot, h_bath, cold.flow * (h_gas - h_condensed))


def main() -> None:
    print("pot        load/mW    p/Pa  flow/(µmol/s)  pump/(m³/h)")
    for name, pot in zip(("helium-3", "helium-4"), size(), strict=True):
        print(f"{name} {1e3 * pot.load:9.3f} {pot.pressure:7.3f} {1e6 * pot.flow:14.1f} {3600 * pot.pump_speed:12.1f}")


if __name__ == "__main__":
    main()
