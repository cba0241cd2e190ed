"""Superfluid helium-3, in zero magnetic field. With t = T/Tc(p), its Gibbs energy is

    g = ground state(p) - amplitude(p) [exp(W(t, p)/t) + strength(p) (1 - t)² max(t - t_AB, 0)]

The first term in the brackets is the B phase's: the integral of its quasiparticles' entropy, whose gap `squared_gap`
gives. W is a series for it. The ground state and the amplitude make g, s and v those of the normal liquid at Tc.
The second term turns B into A, with the measured latent heat.
"""

import math
from typing import Any

from he3_backend._kernel.codes import ONE_LIQUID, TWO_SUPERFLUIDS
from he3_backend._kernel.marks import codes, compiled, inlined
from he3_backend._kernel.maths.gibbs_jet import (
    Gibbs,
    chain,
    constant,
    exp,
    log,
    of_pressure,
    of_temperature,
    of_zeros,
    rounded_ramp,
    scaled,
)
from he3_backend._kernel.maths.series import Slopes, chebyshev, composed, next_chebyshev, polynomial, stretched
from he3_backend._kernel.models.phase import Phase, pure_phase
from he3_backend._kernel.records.extension import THERMAL_SHAPE
from he3_backend._kernel.records.fluid import Fluid

NORMAL, PHASE_A, PHASE_B = codes(3)  # as the output `superfluid_phase` gives them
_BOTH_PHASES = 1e-10  # within this of t_AB, A and B are both present
_YOSIDA_STEP, _YOSIDA_STEPS = 0.75, 80  # in energy over kT; the trapezoidal rule is then good to 1e-10


@compiled
def _kelvins(millikelvins_by_bar: Any, p: float) -> Slopes:
    value, slope, bend = polynomial(millikelvins_by_bar, 1e-5 * p)
    return 1e-3 * value, 1e-8 * slope, 1e-13 * bend


@inlined
def critical_temperature(superfluid: Any, p: float) -> float:
    return _kelvins(superfluid.critical_mK_by_bar, p)[0]


@compiled
def AB_temperature(superfluid: Any, p: float) -> float:
    """NaN below the polycritical pressure, where there is no A phase."""
    T = _kelvins(superfluid.AB_mK_by_bar, p)[0]
    return T if p > superfluid.AB_from_Pa and T < critical_temperature(superfluid, p) else math.nan


@compiled
def superfluid_phase(superfluid: Any, T: float, p: float) -> int:
    if p > superfluid.highest_Pa or not T < critical_temperature(superfluid, p):
        return NORMAL
    return PHASE_A if T > AB_temperature(superfluid, p) else PHASE_B


@inlined
def pressure_variable(superfluid: Any, p: float) -> Slopes:
    return stretched(p, superfluid.pressure_scale_Pa, superfluid.highest_Pa)


@compiled
def _of_series(coefficients: Any, q: Slopes) -> Gibbs:
    return of_pressure(composed(chebyshev(coefficients, q[0]), q))


@compiled
def _thermal_series(superfluid: Any, t: Gibbs, q: Slopes) -> Gibbs:
    """W: Chebyshev polynomials in ln t, each times a series in the pressure variable."""
    z = scaled(log(t), -2.0 / math.log(superfluid.least_reduced_T)) + constant(1.0)
    total, now, before = constant(0.0), (1.0, 0.0, 0.0), (z.value, 1.0, 0.0)
    for i in range(THERMAL_SHAPE[0]):
        total = total + chain(now, z) * _of_series(superfluid.thermal[i], q)
        now, before = next_chebyshev(now, before, z.value), now
    return total


@compiled
def superfluid_helium3(fluid: Fluid, T: float, p: float) -> Phase:
    """Below `critical_temperature`."""
    extension, superfluid, kind = fluid.data.extension, fluid.data.extension.superfluid, ONE_LIQUID
    q, T_c = pressure_variable(superfluid, p), of_pressure(_kelvins(superfluid.critical_mK_by_bar, p))
    t = of_temperature((T, 1.0, 0.0)) / T_c
    thermal = exp(_thermal_series(superfluid, t, q) / t)
    if p > superfluid.AB_from_Pa:
        beyond, below = t - of_pressure(_kelvins(superfluid.AB_mK_by_bar, p)) / T_c, constant(1.0) - t
        ramp = rounded_ramp(beyond.value, _BOTH_PHASES)
        thermal = thermal + _of_series(superfluid.AB_strength, q) * below * below * chain(ramp, beyond)
        kind = TWO_SUPERFLUIDS if 0.0 < ramp[1] < 1.0 else ONE_LIQUID
    zero = of_zeros(extension.energy_zero, fluid.model.entropy_zero, T)
    g = _of_series(superfluid.ground_J_mol, q) + zero - exp(_of_series(superfluid.ln_amplitude, q)) * thermal
    return pure_phase(kind, g, T, p, 1.0)


@compiled
def squared_gap(superfluid: Any, T: float, p: float) -> float:
    """(Δ/kTc)²: the weak-coupling one of BCS, widened to give the measured jump in heat capacity at Tc.

    The A phase's depends on the direction, and this is its mean.
    """
    T_c, q = critical_temperature(superfluid, p), pressure_variable(superfluid, p)[0]
    t, jump, share = T / T_c, chebyshev(superfluid.jump, q)[0], superfluid.cold_share_of_strong_coupling
    T_AB = AB_temperature(superfluid, p)
    if T_AB < T:
        jump += 2.0 * chebyshev(superfluid.AB_strength, q)[0] * (1.0 - T_AB / T_c)
    weak = (1.0 - t) * chebyshev(superfluid.bcs_gap, 2.0 * t - 1.0)[0]
    return weak * (1.0 + (jump / superfluid.bcs_jump - 1.0) * (share + (1.0 - share) * t**4))


@compiled
def yosida(x: float) -> float:
    """The normal fraction of a gas of quasiparticles whose gap is x kT: ½ ∫ sech²(√(ξ² + x²)/2) dξ, from 0."""
    total = 0.0
    for k in range(_YOSIDA_STEPS):
        total += (1.0 if k else 0.5) / math.cosh(0.5 * math.sqrt((k * _YOSIDA_STEP) ** 2 + x * x)) ** 2
    return 0.5 * _YOSIDA_STEP * total
