"""Why Karnatsevich's Table 2 cannot be used as printed, and how its lost digits are restored.

With γ = -0.0005 the exponential is almost 1, so three pairs of terms nearly cancel and six digits leave
megapascals of rounding noise. Each coefficient is allowed to move within its rounding interval alone,
and fitted to what the paper states: region I near 4.29 K, and additive volumes at 13 K and at 10 MPa.

`python -m tools.fitting.karnatsevich` restores them afresh and compares that with the set in `fluids/`, which
was restored the same way and stays fixed so that a refit of helium-3 does not move a published model.
"""

import numpy as np
from scipy.optimize import lsq_linear

from he3_backend import PropsSI
from he3_backend._backends.packing.published import karnatsevich_fluid, karnatsevich_liquid
from he3_backend._definitions import read_definition
from he3_backend._kernel.records.model import Floats
from tools.fitting.shared.equations import pressure_terms, stable_densities
from tools.fitting.shared.surface import grid

PUBLISHED = read_definition("he3he4_karnatsevich")
PRINTED = PUBLISHED["region_II_C_as_printed"]


def half_intervals() -> Floats:
    """Half a unit in the sixth digit of each printed coefficient."""
    return 0.5 * 10.0 ** (np.floor(np.log10(np.abs(np.concatenate(PRINTED)))) - 5)


def _stated_states() -> tuple[Floats, Floats, Floats, Floats]:
    """T, p and density, with the relative uncertainty of the density."""
    liquid, x = karnatsevich_liquid(PUBLISHED), PUBLISHED["helium3_fraction"]
    T_join, p_join = grid([4.24, 4.29, 4.34], np.geomspace(0.3e6, 10e6, 15))
    joined = np.ravel([stable_densities(liquid, T, p, 18e3, 60e3) for T, p in zip(T_join, p_join, strict=True)])
    T, p = np.hstack([grid([13], np.linspace(1e6, 10e6, 15)), grid(np.linspace(5, 13, 9), [10e6])])
    additive = 1 / (
        x / PropsSI("Dmolar", "T", T, "P", p, "Helium3") + (1 - x) / PropsSI("Dmolar", "T", T, "P", p, "Helium4")
    )
    doubt = np.concatenate([np.full(len(joined), 1e-3), np.full(len(additive), 5e-3)])
    return np.append(T_join, T), np.append(p_join, p), np.append(joined, additive), doubt


def restore() -> list[list[float]]:
    printed, half = np.concatenate(PRINTED), half_intervals()
    equation, (T, p, rho, doubt) = karnatsevich_fluid(PUBLISHED, PRINTED), _stated_states()
    terms = np.array([pressure_terms(equation, *state) for state in zip(T, rho, strict=True)])
    sigma = doubt * (4 * p + 1e6)  # about the bulk modulus
    effect = terms[:, : len(printed)] / printed * half / sigma[:, None]
    # The identity rows prefer small moves: rounding errors are spread evenly over their interval.
    matrix, shortfall = (
        np.vstack([effect, np.eye(len(printed))]),
        np.append((p - terms.sum(axis=1)) / sigma, 0 * half),
    )
    moves = lsq_linear(matrix, shortfall, bounds=(-1, 1), method="bvls").x
    return [
        group.tolist() for group in np.split(printed + moves * half, np.cumsum([len(group) for group in PRINTED])[:-1])
    ]
