"""The Debye term of Arp, Huang, Radebaugh and Chen (2007), less its ideal-gas limit.

With x = Θ/T and Θ = θ₀ δ^(2/3) (1 + θ₁δ + θ₂δ²), the term is

    a = (1 + growth δ²) (R T/2) [3 ln(1 - e⁻ˣ) - D₃(x) + zero_point 9x/8]

and tends to the ideal gas R T [ln δ + 1.5 ln(θ₀/T) - 0.5] as δ → 0.
"""

import math
from fractions import Fraction

import numpy as np

from he3_backend._kernel.marks import compiled, inlined
from he3_backend._kernel.maths.helmholtz_jet import Jet, ScaledSlopes, add_product, times_jet
from he3_backend._kernel.maths.lanes import lanes, load, unpacked
from he3_backend._kernel.records.model import LANE_COUNT, Model
from he3_backend._kernel.records.state import Work

DEBYE_POWER = 2.0 / 3.0
_SERIES_LIMIT = 2.0
_SERIES_LENGTH = 22
_NEGLIGIBLE_EXPONENT = 40.0
_ZERO_POINT_SLOPE = 9.0 / 16.0


def _series_coefficients() -> list[float]:
    """b_k of Σ b_k x^2k, from the Bernoulli series of x/(eˣ - 1)."""
    bernoulli = [Fraction(1)]  # B_n / n!
    for n in range(1, 2 * _SERIES_LENGTH + 1):
        bernoulli.append(-sum((b / math.factorial(n + 1 - k) for k, b in enumerate(bernoulli)), Fraction()))
    return [float(9 * bernoulli[n] / (2 * n * (n + 3))) for n in range(2, len(bernoulli), 2)]


# Each row has a term's coefficient in ψ and in its three derivatives.
_SERIES = np.array([[b * (2.0 * k + 2.0) ** order for order in range(4)] for k, b in enumerate(_series_coefficients())])
_INVERSES = np.array([1.0 / k for k in range(1, 25)])


@inlined
def debye_function(x: float) -> tuple[ScaledSlopes, float]:
    """ψ = [3 ln(1 - e⁻ˣ) - D₃(x) + m 9x/8]/2 - 1.5 ln x + 0.5 with its derivatives by ln x, and m.

    m is 1 at small x and 0 at large x: whichever leaves no large part to cancel.
    """
    if x < _SERIES_LIMIT:
        square = x * x
        even = odd = lanes(0.0, 0.0, 0.0, 0.0)  # summed apart, so that neither waits for the other
        for k in range(_SERIES_LENGTH - 2, -1, -2):
            even = even * (square * square) + load(_SERIES[k], 0)
            odd = odd * (square * square) + load(_SERIES[k + 1], 0)
        return unpacked((even + odd * square) * square), 1.0
    decay = math.exp(-x)
    square = decay * decay
    decays, terms, k = lanes(decay, square, square * decay, square * square), lanes(0.0, 0.0, 0.0, 0.0), 0
    while k < len(_INVERSES) and k * x < _NEGLIGIBLE_EXPONENT:
        inverse = load(_INVERSES, k) * (1.0 / x)
        terms = terms + decays * inverse * (1.0 + inverse * (3.0 + 6.0 * inverse * (1.0 + inverse)))
        decays, k = decays * (square * square), k + LANE_COUNT
    first, second, third, fourth = unpacked(terms)
    tail = first + (second + (third + fourth))
    d3 = math.pi**4 / (5.0 * x**3) - 3.0 * x * tail
    planck = x * decay / (1.0 - decay)
    psi = 1.5 * math.log((1.0 - decay) / x) - 0.5 * d3 + 0.5
    psi2 = 4.5 * (planck - d3)
    return (psi, 1.5 * (d3 - 1.0), psi2, 4.5 * planck * (1.0 - x - planck) - 3.0 * psi2), 0.0


@compiled
def debye_residual(model: Model, work: Work, scale: float, delta: float, t: float) -> Jet:
    """The term at reduced density delta and reduced temperature t. `scale` is R T_reducing times its weight.

    The density factors must have been evaluated at delta, for its power.
    """
    linear, quadratic = model.theta[1] * delta, model.theta[2] * delta * delta
    polynomial = 1.0 + linear + quadratic
    theta = model.theta[0] * work.powers[model.debye_power_place] * polynomial
    p1, p2 = (linear + 2.0 * quadratic) / polynomial, 2.0 * quadratic / polynomial
    ln_polynomial = (math.log1p(linear + quadratic), p1, p2 - p1 * p1, p1 * (2.0 * p1 * p1 - 3.0 * p2))
    # Derivatives of ln Θ
    l1, l2, l3 = ln_polynomial[1] + 2.0 / 3.0, ln_polynomial[2] - 2.0 / 3.0, ln_polynomial[3] + 4.0 / 3.0

    (psi, psi1, psi2, psi3), zero_point_in_psi = debye_function(theta / t)
    jet = Jet(
        t * psi,
        t * psi1 * l1,
        t * (psi2 * l1 * l1 + psi1 * l2),
        t * (psi3 * l1**3 + 3.0 * psi2 * l1 * l2 + psi1 * l3),
        t * (psi - psi1),
        t * (psi1 - psi2) * l1,
        t * ((psi2 - psi3) * l1 * l1 + (psi1 - psi2) * l2),
        t * (psi2 - psi1),
        t * (psi3 - psi2) * l1,
        t * (psi1 - psi3),
    )
    jet = add_product(jet, ln_polynomial, (1.5 * t, 1.5 * t, 0.0, 0.0))
    zero_point = _ZERO_POINT_SLOPE * (model.zero_point - zero_point_in_psi) * theta
    jet = add_product(jet, (1.0, l1, l1 * l1 + l2, l1**3 + 3.0 * l1 * l2 + l3), (zero_point, 0.0, 0.0, 0.0))

    growth = scale * model.debye_growth * delta * delta
    jet = times_jet((scale + growth, 2.0 * growth, 2.0 * growth, 0.0), jet)
    if growth != 0.0:
        # growth δ² multiplies the ideal-gas limit too
        ideal = math.log(delta) + 1.5 * math.log(model.theta[0] / t) - 0.5
        jet = add_product(jet, (growth, 2.0 * growth, 2.0 * growth, 0.0),
                          (t * ideal, t * (ideal - 1.5), -1.5 * t, 1.5 * t))  # fmt: skip
        jet = add_product(jet, (0.0, growth, 3.0 * growth, 2.0 * growth), (t, t, 0.0, 0.0))
    return jet
