"""Print pressures from Table 2 as printed, as shipped, and as restored afresh."""

import numpy as np

from he3_backend._backends.packing.published import karnatsevich_fluid
from tools.fitting.karnatsevich.restoration import PRINTED, PUBLISHED, half_intervals, restore
from tools.fitting.shared.equations import pressure_of


def main() -> None:
    sets = {"printed": PRINTED, "in fluids/": PUBLISHED["region_II_C_restored"], "restored now": restore()}
    print(f"{'p / MPa at':24}" + "".join(f"{name:>14}" for name in sets))
    for T, V in ((4.3, 20.3), (5, 31.66), (7, 30.67), (10, 22.06), (14, 57.28)):
        pressures = (pressure_of(karnatsevich_fluid(PUBLISHED, C), T, 1e6 / V) / 1e6 for C in sets.values())
        print(f"{T:4} K, {V:6} cm3/mol  " + "".join(f"{p:14.3f}" for p in pressures))
    moves = (np.abs(np.concatenate(C) - np.concatenate(PRINTED)) / half_intervals() for C in sets.values())
    print(f"{'largest move / interval':24}" + "".join(f"{move.max():14.2f}" for move in moves))


if __name__ == "__main__":
    main()
