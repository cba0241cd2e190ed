"""The integer codes that cross between Python and compiled code. None is a CoolProp number."""

import numpy as np

from he3_backend._kernel.marks import codes

KINDS = ("helmholtz", "landau", "mixture", "gibbons", "karnatsevich")  # as the files in fluids/ name them
# From GIBBONS on, they give the pressure alone.
HELMHOLTZ, LANDAU, MIXTURE, GIBBONS, KARNATSEVICH = codes(len(KINDS))

INPUTS = ("T", "P", "Dmolar", "Hmolar", "Smolar", "Umolar", "Q", "Dmass", "Hmass", "Smass", "Umass", "Qmass")
# Input variables, in the order of INPUTS. A pair is solved with the lower code first; mass forms follow the molar ones.
_VARIABLES = codes(len(INPUTS) + 1)
TEMPERATURE, PRESSURE, DENSITY, ENTHALPY, ENTROPY, ENERGY, QUALITY = _VARIABLES[:7]
MASS_DENSITY, MASS_ENTHALPY, MASS_ENTROPY, MASS_ENERGY, MASS_QUALITY = _VARIABLES[7:12]
VARIABLE_COUNT = _VARIABLES[12]
VOLUME = DENSITY  # where a solver works in its reciprocal

# The input pairs of each kind, by their initials
_MIXTURE_PAIRS = ("PT", "DT", "QT", "PQ", "HP", "PS", "PU", "DP", "DH", "DS", "DU", "HS")
_PURE_PAIRS = (*_MIXTURE_PAIRS, "ST", "DQ", "HT", "TU")
PAIRS = (_PURE_PAIRS, (*_PURE_PAIRS, "QS", "HQ"), _MIXTURE_PAIRS, ("PT", "DT"), ("PT", "DT"))
TAKES_PAIR = np.array([["".join(sorted(a[0] + b[0])) in pairs for a in INPUTS for b in INPUTS] for pairs in PAIRS])

# CoolProp's labels and then two of our own, which users read and impose. The solvers work with the kinds, below.
PHASE_NAMES = (
    *("not_imposed", "liquid", "gas", "twophase", "supercritical", "supercritical_gas", "supercritical_liquid"),
    *("critical_point", "unknown", "solid", "solid_liquid"),
)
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
    SOLID_PHASE,
    SOLID_LIQUID,
) = codes(len(PHASE_NAMES))

# What a phase is. Two liquids count as one phase, since every solver treats them so; see `as_one`.
# So do two superfluids and two crystals, which share a very narrow band about their transition. Solids come last.
# A whole state has the kind of its phase, or is SEVERAL_PHASES. Until it is solved it is NO_PHASE.
NO_PHASE, VAPOUR, ONE_LIQUID, TWO_SUPERFLUIDS, TWO_LIQUIDS, SEVERAL_PHASES, ONE_SOLID, TWO_CRYSTALS = codes(8)
NO_QUALITY = -1.0  # the output Q of a state that is not saturated
# Where a phase's derivatives come from: its Helmholtz equation, a short step from there, or only its own slopes.
# The last is also by slopes, for the phases that only FULL::Helium3 and FULL::Helium4 have.
FROM_EQUATION, FROM_TAYLOR_SERIES, FROM_SLOPES, FROM_EXTENSION = codes(4)

# Every cause of a refusal has its own code, and its row in `_backends/wording/table.py`.
CAUSES = codes(77)

# How a flash ends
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
    NO_SUCH_PAIR,
    VAPOUR_NOT_COVERED,
    NO_SOLID,
    TOO_COLD_FOR_ITS_PHASE,
    TOO_LEVEL,
) = CAUSES[:22]

# Why an output is missing
(
    NOT_FINITE,
    NOT_SOLVED,
    NOT_IN_MODEL,
    NEEDS_ONE_PHASE,
    NEEDS_SATURATION,
    NEEDS_ONE_LIQUID,
    NEEDS_TWO_LIQUIDS,
    NEEDS_SUPERFLUID,
    NEEDS_SUPERFLUID_SOLVENT,
    NEEDS_THE_COMPONENT,
    NO_BOILING,
    TOO_THIN,
    TOO_CRITICAL,
    NO_VIRIAL_SO_COLD,
    NO_GAS_TRANSPORT_SO_COLD,
    NO_HELIUM4_VISCOSITY_DATA,
    TOO_LEAN,
    PHONONS_CONDUCT,
    NO_HEAT_TRANSPORT_DATA,
    NO_CONDUCTION,
    OFF_THE_LAMBDA_LINE,
    NO_STATED_UNCERTAINTY,
    NEEDS_FULL,
    NEEDS_SOLID,
    NEEDS_FERMI_LIQUID,
    NOT_OF_SOLID,
    NOT_OF_SUPERFLUID,
    IN_TRANSITION,
    NO_MELTING,
    NO_A_PHASE,
    OFF_THE_SUPERFLUID_LINE,
    TOO_LITTLE_HEAT,
    MELT_MISMATCH,
) = CAUSES[22:55]

# The finer causes that `causes.py` tells apart, once a front end asks
(
    NOT_A_NUMBER,
    NOT_A_FRACTION,
    NOT_POSITIVE,
    ZERO_PRESSURE,
    TOO_COLD_TO_BOIL,
    VAPOUR_TOO_COLD,
    VAPOUR_TOO_THIN,
    WOULD_BE_TOO_COMPRESSED,
    BEYOND_MELTING,
    PARTLY_FROZEN,
    DENSER_THAN_SOLID,
    MELT_UNDETERMINED,
    ISOCHORE_LEVEL,
    BELOW_ITS_PRESSURES,
    NO_STABLE_DENSITY,
    IN_EXCLUDED_BOX,
    NEEDS_SOLID_OR_LIQUID,
    MELT_HAS_NO_VAPOUR,
    ONLY_PRESSURE,
    ONLY_OF_LIQUID_MIXTURE,
    NEEDS_PURE_FLUID,
    NO_VIRIALS,
) = CAUSES[55:]


def pair_code(first: str, second: str) -> int:
    """Of two inputs, by their long names."""
    return int(INPUTS.index(first) * VARIABLE_COUNT + INPUTS.index(second))
