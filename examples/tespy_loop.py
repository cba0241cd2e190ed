"""A closed helium-3 Joule-Thomson loop in TESPy, which takes 1 W at `T_cold` with precooling to 10 K."""

from typing import Any

from tespy.components import Compressor, CycleCloser, HeatExchanger, SimpleHeatExchanger, Valve
from tespy.connections import Connection
from tespy.networks import Network

from he3_backend.tespy import He3Wrapper

# At 12 bar, which suits helium-4, the recuperator would have to cool the liquid below 0 K.
HIGH_PRESSURE = 4e5


def solve(T_cold: float, engine: Any = He3Wrapper, fluid: str = "Helium3", high_pressure: float = HIGH_PRESSURE) -> Any:
    """With `engine=None` TESPy asks CoolProp, which needs `he3_backend.install()`."""
    compressor, recuperator = (
        Compressor("compressor", eta_s=0.7),
        HeatExchanger("recuperator", pr1=1, pr2=1, ttd_u=0.3),
    )
    stops = [
        ("suction", CycleCloser("closer"), 1),
        ("discharge", compressor, 1),
        ("precooled", SimpleHeatExchanger("cooler", pr=1), 1),
        ("valve in", recuperator, 1),
        ("valve out", Valve("valve"), 1),
        ("vapour", SimpleHeatExchanger("evaporator", pr=1, Q=1.0), 1),
        ("return", recuperator, 2),
    ]
    lines = {
        label: Connection(source, f"out{outlet}", target, f"in{inlet}", label=label)
        for (label, source, outlet), (_, target, inlet) in zip(stops, stops[1:] + stops[:1], strict=True)
    }
    network = Network(iterinfo=False)
    network.add_conns(*lines.values())
    engines = {"fluid_engines": {fluid.rpartition("::")[2]: engine}} if engine else {}
    lines["precooled"].set_attr(fluid={fluid: 1}, T=10.0, p=high_pressure, **engines)
    lines["vapour"].set_attr(T=T_cold, x=1)
    network.solve("design")
    network.assert_convergence()
    return network


def main() -> None:
    for T_cold in (2.5, 1.0):
        network = solve(T_cold)
        flow, work = network.get_conn("suction").m.val_SI, network.get_comp("compressor").P.val_SI
        print(f"{T_cold} K: {1e6 * flow:.1f} mg/s, {work:.1f} W of cold compression")


if __name__ == "__main__":
    main()
