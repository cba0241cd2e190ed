"""Constants that the SI defines exactly."""

import math

BOLTZMANN, AVOGADRO, HBAR = 1.380649e-23, 6.02214076e23, 6.62607015e-34 / (2.0 * math.pi)
