"""Path-integral Monte Carlo of distinguishable helium atoms in a periodic box. No exchange, so nothing below 4 K."""

import math
from typing import NamedTuple

import numba
import numpy as np
from scipy import constants

from he3_backend._kernel.records.model import Floats
from tools.fitting.path_integrals.action import (
    Action,
    Singles,
    add_atom,
    chin_action,
    pairs_within_cut,
    squared_forces,
    tail_energy,
    vectorised,
    whole_action,
)

MOLAR_MASSES = (3.01602932e-3, 4.002602e-3)
LOWEST_K = 4.0
_BLOCKS = 24
_MASS_STEP = 0.01
_SWEEPS_PER_SAMPLE = 3


class Estimate(NamedTuple):
    value: float
    error: float


class Energies(NamedTuple):
    """In K per atom. The kinetic energies are less 3T/2, and NaN for an isotope that is absent."""

    kinetic3: Estimate
    kinetic4: Estimate
    pair: Estimate


@vectorised
def _try_move(
    action: Action, beads: Singles, forces: Singles, i: int, first: int, places: Singles, scratch: Singles, dice: float
) -> bool:
    """Metropolis: atom i's beads from `first` on go to `places`, or stay."""
    change, count = 0.0, len(beads)
    for k in range(len(places)):
        b = (first + k) % count
        trial, present = scratch[k], forces[b]
        for axis in range(3):
            for j in range(trial.shape[1]):
                trial[axis, j] = present[axis, j]
        energy = add_atom(action, beads[b], i, places[k], 1.0, trial)
        energy -= add_atom(action, beads[b], i, beads[b, :, i], -1.0, trial)
        squares = squared_forces(action.quantum, trial) - squared_forces(action.quantum, present)
        change += action.potential_weights[b] * energy + action.force_weights[b] * squares
    if change > -math.log(dice):
        return False
    for k in range(len(places)):
        b = (first + k) % count
        for axis in range(3):
            beads[b, axis, i] = places[k, axis]
            for j in range(beads.shape[2]):
                forces[b, axis, j] = scratch[k, axis, j]
    return True


@vectorised
def _free_path(action: Action, beads: Singles, i: int, first: int, places: Singles, rng: np.random.Generator) -> None:
    """Staging: draw the beads between two fixed ones as a free atom's path, bead by bead."""
    count, remaining = len(beads), 0.0
    for k in range(len(places) + 1):
        remaining += action.links[(first - 1 + k) % count]
    for k in range(len(places)):
        link = action.links[(first - 1 + k) % count]
        width = math.sqrt(action.quantum[i] * link * (1 - link / remaining))
        for axis in range(3):
            here = places[k - 1, axis] if k else beads[(first - 1) % count, axis, i]
            end = beads[(first + len(places)) % count, axis, i]
            places[k, axis] = here + (end - here) * link / remaining + width * rng.standard_normal()
        remaining -= link


@numba.njit
def _sweep(
    action: Action, beads: Singles, forces: Singles, length: int, stride: float, rng: np.random.Generator
) -> tuple[float, float]:
    """Each atom's ring is redrawn in pieces of `length`, and shifted whole. Returns the shares accepted."""
    count, atoms = len(beads), beads.shape[2]
    places, scratch, pieces = np.empty((count, 3), np.float32), np.empty_like(forces), -(-count // length)
    redrawn, shifted = 0, 0
    for i in range(atoms):
        for _ in range(pieces):
            first = int(rng.random() * count)
            _free_path(action, beads, i, first, places[:length], rng)
            redrawn += _try_move(action, beads, forces, i, first, places[:length], scratch, 1 - rng.random())
        for axis in range(3):
            step = stride * (2 * rng.random() - 1)
            for b in range(count):
                places[b, axis] = beads[b, axis, i] + step
        shifted += _try_move(action, beads, forces, i, 0, places, scratch, 1 - rng.random())
    return redrawn / (atoms * pieces), shifted / atoms


def _sample(action: Action, beads: Singles, forces: Singles, helium3: Floats, T: float) -> list[float]:
    """The centroid virial estimator: an isotope's kinetic energy is T times the action's slope by ln(1/m)."""
    centroids = beads.mean(axis=0)
    beads -= action.box * np.rint(centroids / action.box)  # single precision needs small coordinates
    centroids = beads.mean(axis=0)

    def with_lighter(chosen: Floats, step: float) -> float:
        factor = np.exp(step * chosen).astype(np.float32)
        swollen = centroids + (beads - centroids) * np.sqrt(factor)
        return sum(whole_action(action, swollen, action.quantum * factor, forces))

    kinetic = [
        T * (with_lighter(chosen, _MASS_STEP) - with_lighter(chosen, -_MASS_STEP)) / (2 * _MASS_STEP * chosen.sum())
        if chosen.any()
        else math.nan
        for chosen in (helium3, 1 - helium3)
    ]
    from_potential, from_forces = whole_action(action, beads, action.quantum, forces)  # also sheds rounding errors
    energy = T * (from_potential + 2 * from_forces) + action.shift * pairs_within_cut(action, beads[0])
    return [*kinetic, energy / len(helium3)]


def _lattice(atoms: int, box: float, rng: np.random.Generator) -> Floats:
    side = math.ceil(atoms ** (1 / 3) - 1e-9)
    sites = np.indices((side, side, side)).reshape(3, -1)
    return box / side * sites[:, rng.permutation(side**3)[:atoms]]


def simulate(
    T: float, rho: float, helium3_atoms: int, atoms: int = 64, sweeps: int = 12_000, seed: int = 0
) -> Energies:
    """At T in K and rho in mol/m³. Errors are standard errors of block means."""
    if not (T >= LOWEST_K and 0 < rho < 90e3 and 0 <= helium3_atoms <= atoms and atoms > 1):
        raise ValueError(f"T must be at least {LOWEST_K} K, density under 90 mol/L, and the isotopes' counts sound")
    samples_per_block = sweeps // (_BLOCKS * _SWEEPS_PER_SAMPLE)
    if samples_per_block < 1:
        raise ValueError(f"At least {_BLOCKS * _SWEEPS_PER_SAMPLE} sweeps are needed")
    rng, helium3 = np.random.default_rng(seed), np.array(np.arange(atoms) < helium3_atoms, np.float64)
    box = 1e10 * (atoms / (rho * constants.N_A)) ** (1 / 3)
    action = chin_action(T, box, np.where(helium3, *MOLAR_MASSES), steps=math.ceil(4 + 120 / T))
    beads = np.tile(_lattice(atoms, box, rng), (len(action.links), 1, 1)).astype(np.float32)
    forces, length, stride = np.empty_like(beads), 6.0, 0.3

    for _ in range(max(sweeps // 12, 100)):  # settle, and tune both moves to be taken about half the time
        whole_action(action, beads, action.quantum, forces)
        redrawn, shifted = _sweep(action, beads, forces, round(length), stride, rng)
        length = min(max(length * math.exp(0.2 * (redrawn - 0.5)), 1), len(beads) - 1)
        stride = min(stride * math.exp(0.2 * (shifted - 0.4)), box / 2)

    samples = []
    for _ in range(_BLOCKS * samples_per_block):
        for _ in range(_SWEEPS_PER_SAMPLE):
            _sweep(action, beads, forces, round(length), stride, rng)
        samples.append(_sample(action, beads, forces, helium3, T))
    blocks = np.reshape(samples, (_BLOCKS, -1, 3)).mean(axis=1) + (0, 0, tail_energy(action))
    errors = blocks.std(axis=0, ddof=1) / math.sqrt(_BLOCKS)
    return Energies(*(Estimate(float(m), float(e)) for m, e in zip(blocks.mean(axis=0), errors, strict=True)))
