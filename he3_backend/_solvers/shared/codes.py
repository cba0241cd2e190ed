"""The integer codes that cross between Python and compiled code. None is a CoolProp number."""

import math

from he3_backend._jit import codes
from he3_backend._vocabulary.keys import INPUTS, PHASE_NAMES

# Input variables, in the order of INPUTS. A pair is solved with the lower code first; mass forms follow the molar ones.
_VARIABLES = codes(len(INPUTS) + 1)
TEMPERATURE, PRESSURE, DENSITY, ENTHALPY, ENTROPY, ENERGY, QUALITY = _VARIABLES[:7]
MASS_DENSITY, MASS_ENTHALPY, MASS_ENTROPY, MASS_ENERGY, MASS_QUALITY = _VARIABLES[7:12]
VARIABLE_COUNT = _VARIABLES[12]
VOLUME = DENSITY  # where a solver works in its reciprocal

(
    NOT_IMPOSED,
    LIQUID,
    GAS,
    TWO_PHASE,
    SUPERCRITICAL,
    SUPERCRITICAL_GAS,
    SUPERCRITICAL_LIQUID,
    CRITICAL_POINT,
    UNKNOWN_PHASE,
) = codes(len(PHASE_NAMES))

# How a flash ends. `_backends/common/failures.py` words each one.
(
    OK,
    BAD_INPUT,
    TOO_COLD,
    TOO_HOT,
    PRESSURE_TOO_HIGH,
    TOO_DILUTE,
    SOLID,
    TOO_DENSE,
    ON_SATURATION,
    ABOVE_CRITICAL,
    CRITICAL_GAP,
    UNSTABLE,
    TWO_ROOTS,
    UNDETERMINED,
    NO_STATE,
    COLD_AND_COMPRESSED,
    NOT_CONVERGED,
) = codes(17)


class Refusal(Exception):
    """A status on its way out of a solver that is plain Python."""

    def __init__(self, status: int, p: float = math.nan) -> None:
        self.status, self.p = status, p


def pair_code(first: str, second: str) -> int:
    """Of two inputs, by their long names."""
    return int(INPUTS.index(first) * VARIABLE_COUNT + INPUTS.index(second))
