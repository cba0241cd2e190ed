"""An estimate of what critical fluctuations add to the conductivity: the simplified form of Olchowy and Sengers,
Int. J. Thermophys. 10, 417 (1989).
"""

import math
from typing import Any

from he3_backend._kernel.marks import compiled
from he3_backend._kernel.maths.physical_constants import BOLTZMANN


@compiled
def olchowy_sengers(numbers: Any, excess: float, T: float, rho: float, cp: float, cv: float, viscosity: float) -> float:
    """`excess` is the reduced susceptibility, pc ρ (∂ρ/∂p)/ρc², less its value without fluctuations."""
    length = numbers.correlation_length_m * (excess / numbers.susceptibility_amplitude) ** numbers.nu_over_gamma
    y, delta = length / numbers.cutoff_length_m, rho / numbers.rho_critical_mol_m3
    crossover = (1.0 - cv / cp) * math.atan(y) + cv / cp * y + math.expm1(-1.0 / (1.0 / y + (y / delta) ** 2 / 3.0))
    diffusivity = numbers.amplitude_ratio * BOLTZMANN * T / (6.0 * math.pi * viscosity * length)
    # The published form starts with a corner, which the last factor rounds.
    return rho * cp * diffusivity * 2.0 / math.pi * crossover * excess**2 / (excess**2 + numbers.rounding**2)
