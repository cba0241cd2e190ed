"""The pair potential, and Chin's fourth-order action for rings of beads. Lengths are in Å and energies in K.

The action follows Sakkos, Casulleras and Boronat, J. Chem. Phys. 130, 204109 (2009). Positions are single
precision, laid out [bead, axis, atom], so that the loop over atoms vectorises.
"""

import math
from typing import Any, NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray
from scipy import constants

from he3_backend._kernel.records.model import Floats

Singles = NDArray[np.float32]

_T0, _A1 = 0.1215, 0.33
_F = np.float32

# Without reference counting, which would cost more than the arithmetic; such code cannot allocate.
vectorised = numba.njit(fastmath=True, error_model="numpy", _nrt=False)


class Action(NamedTuple):
    box: float
    shift: float  # the potential at the cut-off, which is half the box
    quantum: Singles  # ħ²/(m k) of each atom, in Å² K
    links: Floats  # the imaginary time from each bead to the next, in 1/K
    potential_weights: Floats  # of each bead's potential energy
    force_weights: Floats  # of each bead's Σ quantum F²


def chin_action(T: float, box: float, molar_masses: Floats, steps: int) -> Action:
    epsilon, middle = 1 / (T * steps), 1 - 2 * _T0
    outer_weight = 1 / (6 * middle**2)
    commutator = (1 - 1 / middle + 1 / (6 * middle**3)) / 12
    quantum = 1e20 * constants.hbar**2 * constants.N_A / (molar_masses * constants.k)
    return Action(
        box,
        float(pair(_F(box * box / 4))[0]),
        quantum.astype(_F),
        epsilon * np.tile([middle / 2, middle / 2, 2 * _T0], steps),
        epsilon * np.tile([outer_weight, 1 - 2 * outer_weight, outer_weight], steps),
        epsilon**3 * commutator * np.tile([_A1, 1 - 2 * _A1, _A1], steps),
    )


@numba.njit(fastmath=True, error_model="numpy", inline="always")
def pair(r2: Any) -> tuple[Any, Any]:
    """V and -(dV/dr)/r: a refit of the unlike pair's potential of Przybytek et al., PRL 119, 123401 (2017)."""
    r, u = np.sqrt(r2), _F(1) / (r2 + _F(1.542223))
    # exp as a short series, squared five times: a library call would stop the vectorising.
    y = max(_F(15.337469) - _F(4.0685285) * r - _F(0.09797915) * r2, _F(-25)) * _F(1 / 32)
    e = _F(1 / 24) + y * (_F(1 / 120) + y * (_F(1 / 720) + y * _F(1 / 5040)))
    e = _F(1) + y * (_F(1) + y * (_F(0.5) + y * (_F(1 / 6) + y * e)))
    e *= e
    e *= e
    e *= e
    e *= e
    e *= e
    c6, c8, c10, c12, u3 = _F(9990.062), _F(84405.43), _F(121504.7), _F(5699064.4), u * u * u
    dispersion = u3 * (c6 + u * (c8 + u * (c10 + u * c12)))
    pull = u3 * u * (_F(6) * c6 + u * (_F(8) * c8 + u * (_F(10) * c10 + u * _F(12) * c12)))
    return e - dispersion, e * (_F(4.0685285) / r + _F(2 * 0.09797915)) - pull


@numba.njit(fastmath=True, inline="always")
def _nearest(distance: Any, box: Any, inverse: Any) -> Any:
    """To the nearest periodic image."""
    return distance - box * np.floor(distance * inverse + _F(0.5))


@vectorised
def add_atom(action: Action, bead: Singles, i: int, place: Singles, sign: float, forces: Singles) -> float:
    """Add `sign` times the forces between atom i at `place` and the others. Returns their energy."""
    box, inverse, cut, shift = _F(action.box), _F(1 / action.box), _F(action.box**2 / 4), _F(action.shift)
    x, y, z, weight = place[0], place[1], place[2], _F(sign)
    xs, ys, zs, fx, fy, fz = bead[0], bead[1], bead[2], forces[0], forces[1], forces[2]
    energy, own_x, own_y, own_z = _F(0), _F(0), _F(0), _F(0)
    for j in range(len(xs)):
        dx, dy, dz = (
            _nearest(xs[j] - x, box, inverse),
            _nearest(ys[j] - y, box, inverse),
            _nearest(zs[j] - z, box, inverse),
        )
        r2 = dx * dx + dy * dy + dz * dz
        counts = _F(1) if (r2 < cut) & (j != i) else _F(0)
        potential, push = pair(max(r2, _F(0.25)))
        push *= counts * weight
        energy += counts * (potential - shift)
        fx[j] += push * dx
        fy[j] += push * dy
        fz[j] += push * dz
        own_x, own_y, own_z = own_x + push * dx, own_y + push * dy, own_z + push * dz
    fx[i] -= own_x
    fy[i] -= own_y
    fz[i] -= own_z
    return float(energy)


@vectorised
def squared_forces(quantum: Singles, forces: Singles) -> float:
    total, fx, fy, fz = _F(0), forces[0], forces[1], forces[2]
    for j in range(len(quantum)):
        total += quantum[j] * (fx[j] * fx[j] + fy[j] * fy[j] + fz[j] * fz[j])
    return float(total)


@vectorised
def whole_action(action: Action, beads: Singles, quantum: Singles, forces: Singles) -> tuple[float, float]:
    """Its parts from the potential and from the forces, which are written afresh."""
    from_potential, from_forces = 0.0, 0.0
    forces.fill(0)
    for b in range(len(beads)):
        for i in range(len(quantum)):
            energy = add_atom(action, beads[b], i, beads[b, :, i], 0.5, forces[b])
            from_potential += 0.5 * action.potential_weights[b] * energy
        from_forces += action.force_weights[b] * squared_forces(quantum, forces[b])
    return from_potential, from_forces


@vectorised
def pairs_within_cut(action: Action, bead: Singles) -> int:
    count = 0
    for i in range(bead.shape[1]):
        for j in range(i):
            r2 = 0.0
            for axis in range(3):
                d = bead[axis, i] - bead[axis, j]
                r2 += (d - action.box * np.rint(d / action.box)) ** 2
            count += r2 < action.box**2 / 4
    return count


def tail_energy(action: Action) -> float:
    """Per atom, from a uniform fluid beyond the cut-off."""
    r = np.geomspace(action.box / 2, 40 * action.box, 2000)
    potential = np.array([pair(_F(r2))[0] for r2 in r * r]) - math.exp(-25)  # `pair` levels its exponential off
    return float(2 * math.pi * len(action.quantum) / action.box**3 * np.sum(r**2 * potential * np.gradient(r)))
