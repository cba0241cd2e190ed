"""The Gibbs energy of solid helium. Each crystal's is

    g = ground state(p) + R T [Debye(Θ/T) + A ln(1 - exp(-E/T)) - ln(spin states) - Σ cₙ (J/T)ⁿ]

The ground state follows Murnaghan's equation, and its volume sets the Debye temperature Θ, the energy E and the spins'
exchange J. The Einstein term, with E, is the excess of heat capacity near melting.
The sum runs over n = 2, 3 and 4.
"""

import math
from typing import Any

from he3_backend._kernel.codes import ONE_SOLID, TWO_CRYSTALS
from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.gibbs_jet import (
    Gibbs,
    add_scaled,
    chain,
    exp,
    of_pressure,
    of_temperature,
    of_zeros,
    rounded_ramp,
)
from he3_backend._kernel.maths.roots import advance, start_search
from he3_backend._kernel.maths.series import Slopes, composed
from he3_backend._kernel.models.phase import Phase, pure_phase
from he3_backend._kernel.records.fluid import Fluid

_DEBYE_TERMS = 7  # enough for Θ/T from 5
# Where the crystals' Gibbs energies are this near, in J/mol, both are present. That is about 10 Pa on either side.
_BOTH_CRYSTALS, _EDGE_TOLERANCE_K = 1e-6, 1e-11


@compiled
def _debye(x: float) -> Slopes:
    """3 ln(1 - e⁻ˣ) - D₃(x), with its derivatives by ln x."""
    decay, power, d3, value = math.exp(-x), 1.0, math.pi**4 / (5.0 * x**3), -(math.pi**4) / (5.0 * x**3)
    for k in range(1, _DEBYE_TERMS + 1):
        power, inverse = power * decay, 1.0 / (k * x)
        tail = 9.0 * power / k * inverse * (1.0 + 2.0 * inverse * (1.0 + inverse))
        d3, value = d3 - tail - 3.0 * power / k, value + tail
    return value, 3.0 * d3, 9.0 * (x * decay / (1.0 - decay) - d3)


@compiled
def _einstein(x: float) -> Slopes:
    """ln(1 - e⁻ˣ), with its derivatives by ln x."""
    decay = math.exp(-x)
    planck = x * decay / (1.0 - decay)
    return math.log1p(-decay), planck, planck * (1.0 - x - planck)


@compiled
def _spins(crystal: Any, ln_volume: Slopes, ln_T: Gibbs) -> Gibbs:
    """The logarithm of their partition function."""
    n = crystal.exchange_exponent
    ln_exchange = math.log(crystal.exchange_K) + n * (ln_volume[0] - math.log(crystal.exchange_volume_m3_mol))
    ratio = exp(of_pressure((ln_exchange, n * ln_volume[1], n * ln_volume[2])) - ln_T)
    z, c = ratio.value, crystal.spin_terms
    value = math.log(crystal.spin_states) + z * z * (c[0] + z * (c[1] + z * c[2]))
    slope = z * (2.0 * c[0] + z * (3.0 * c[1] + 4.0 * z * c[2]))
    return chain((value, slope, 2.0 * c[0] + z * (6.0 * c[1] + 12.0 * z * c[2])), ratio)


@compiled
def crystal_gibbs(crystal: Any, R: float, T: float, p: float) -> Gibbs:
    """With the third law's entropy."""
    n = crystal.modulus_slope
    modulus = crystal.modulus_Pa + n * (p - crystal.reference_Pa)
    v = crystal.volume_m3_mol * (modulus / crystal.modulus_Pa) ** (-1.0 / n)
    work = (v * modulus - crystal.volume_m3_mol * crystal.modulus_Pa) / (n - 1.0)
    ground = of_pressure((crystal.energy_J_mol + work, v, -v / modulus))

    ln_volume, size = (math.log(v), -1.0 / modulus, n / modulus**2), v / crystal.debye_volume_m3_mol
    by_volume = crystal.gruneisen_by_volume * size
    ln_theta = math.log(crystal.debye_K) - crystal.gruneisen * math.log(size) - by_volume + crystal.gruneisen_by_volume
    ln_T = of_temperature((math.log(T), 1.0 / T, -1.0 / T**2))
    ln_x = of_pressure(composed((ln_theta, -crystal.gruneisen - by_volume, -by_volume), ln_volume)) - ln_T
    ln_gap = math.log(crystal.einstein_K) - crystal.einstein_gruneisen * math.log(size)
    ln_y = of_pressure(composed((ln_gap, -crystal.einstein_gruneisen, 0.0), ln_volume)) - ln_T
    per_RT = chain(_debye(math.exp(ln_x.value)), ln_x)
    per_RT = add_scaled(per_RT, crystal.einstein_weight, chain(_einstein(math.exp(ln_y.value)), ln_y))
    if crystal.spin_states > 1.0:
        per_RT = per_RT - _spins(crystal, ln_volume, ln_T)
    return ground + of_temperature((R * T, R, 0.0)) * per_RT


@compiled
def solid_gibbs(extension: Any, R: float, T: float, p: float) -> tuple[Gibbs, float]:
    """That of the stabler crystal, and the share that is hcp."""
    if p >= extension.bcc_to_Pa:
        return crystal_gibbs(extension.hcp, R, T, p), 1.0
    bcc = crystal_gibbs(extension.bcc, R, T, p)
    if p <= extension.hcp_from_Pa:
        return bcc, 0.0
    hcp = crystal_gibbs(extension.hcp, R, T, p)
    gain = bcc - hcp
    ramp = rounded_ramp(gain.value, _BOTH_CRYSTALS)
    return hcp if ramp[1] == 1.0 else bcc - chain(ramp, gain), ramp[1]


@compiled
def crystal_edge(extension: Any, R: float, p: float, is_hcps: bool, T_low: float, T_high: float) -> float:
    """The temperature at which an isobar leaves hcp, or else reaches bcc; an end if that lies beyond."""
    search = start_search(math.nan, T_low, T_high)
    while not search.done:
        loss = crystal_gibbs(extension.hcp, R, search.x, p) - crystal_gibbs(extension.bcc, R, search.x, p)
        excess = loss.value + (_BOTH_CRYSTALS if is_hcps else -_BOTH_CRYSTALS)
        search = advance(search, excess, -excess / loss.T, _EDGE_TOLERANCE_K)
    return search.x


@compiled
def solid_phase(fluid: Fluid, T: float, p: float) -> Phase:
    extension, model = fluid.data.extension, fluid.model
    g, hcp_share = solid_gibbs(extension, model.R, T, p)
    zero = of_zeros(extension.energy_zero, model.entropy_zero, T)
    return pure_phase(TWO_CRYSTALS if 0.0 < hcp_share < 1.0 else ONE_SOLID, g + zero, T, p, model.x)
