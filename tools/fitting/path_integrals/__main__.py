"""Simulate one state, and print it as a row of `tools/fitting/data/path_integral_energies.csv`."""

import argparse
import math

from tools.fitting.path_integrals.simulation import simulate


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.fitting.path_integrals", description=__doc__)
    parser.add_argument("T", type=float, help="in K")
    parser.add_argument("density", type=float, help="in mol/L")
    parser.add_argument("helium3_atoms", type=int, help="how many of the atoms are helium-3")
    parser.add_argument("--atoms", type=int, default=64)
    parser.add_argument("--sweeps", type=int, default=12_000)
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    try:
        energies = simulate(given.T, 1e3 * given.density, given.helium3_atoms, given.atoms, given.sweeps, given.seed)
    except ValueError as error:
        parser.error(str(error))
    cells = ("" if math.isnan(number) else f"{number:.4f}" for estimate in energies for number in estimate)
    print(given.T, given.density, given.helium3_atoms, *cells, sep=",")


if __name__ == "__main__":
    main()
