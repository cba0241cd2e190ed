"""Which of its two models answers for a state of `Helium4`.

From 3 K the two are one equation, and the answer is CoolProp's. LANDAU has every colder state, and the compressed
liquid that CoolProp's melting line freezes too early.
"""

from typing import Any

from he3_backend._errors import AmbiguousStateError
from he3_backend._kernel.forms import HANDOVER_END_K
from he3_backend._vocabulary.keys import STATE_KEYS, SUPERFLUID_KEYS, known_key

MODELS = ("CoolProp", "LANDAU")
HANDOVER_K = HANDOVER_END_K
# A temperature that was solved for is CoolProp's from here, so that its own states at 3 K come back.
SOLVED_HANDOVER_K = HANDOVER_K * (1 - 1e-7)
LOWEST_LIMITS = ("T_min", "P_min")
# These are methods of CoolProp's state, which its `PropsSI` does not take as keys.
_UNKNOWN_TO_COOLPROP = ("neff", *(name for name in STATE_KEYS if name[0] == "d" and "alpha" in name))
# CoolProp's melting pressure passes these at 2.9 and 5.6 K. The second is LANDAU's highest.
_EARLY_FREEZING_PA = 5e6, 20e6
_EARLY_FREEZING_K = 5.6
_LAMBDA_PRESSURE, _THIN_GAS_MOL_M3 = 5039.0, 400.0


def given(key: str, name1: str, a: Any, name2: str, b: Any) -> Any:
    """The value of that input, or None if it is not one."""
    for name, value in ((name1, a), (name2, b)):
        if isinstance(name, str) and known_key(name.partition("|")[0]) == key:
            return value
    return None


def limit_for(name1: str, name2: str) -> float:
    """The temperature below which a state that LANDAU finds from these inputs is its own to answer for."""
    return HANDOVER_K if given("T", name1, True, name2, True) else SOLVED_HANDOVER_K


def is_always_landaus(key: Any) -> bool:
    return known_key(key) in SUPERFLUID_KEYS + LOWEST_LIMITS or key in _UNKNOWN_TO_COOLPROP


def coolprop_may_refuse(T: Any, p: Any) -> Any:
    """Of a state from 3 K that LANDAU has: liquid near melting, or at zero pressure."""
    return (T < _EARLY_FREEZING_K) & (((p > _EARLY_FREEZING_PA[0]) & (p <= _EARLY_FREEZING_PA[1])) | (p == 0))


def is_beyond_landau(T: Any, p: Any) -> Any:
    """By the inputs that were given. There only CoolProp can say why a state fails."""
    return (False if T is None else T >= _EARLY_FREEZING_K) | (False if p is None else p > _EARLY_FREEZING_PA[1])


def is_coolprops(T: Any, p: Any, Q: Any, rho: Any) -> Any:
    """Whether its result stands. Below the lambda point's pressure it finds false liquids and boiling points."""
    is_thin_gas = ((Q < 0) | (Q > 1)) & (p > 0) & (rho < _THIN_GAS_MOL_M3)
    return (T >= SOLVED_HANDOVER_K * (1 - 1e-6)) & (T < float("inf")) & ((p >= _LAMBDA_PRESSURE) | is_thin_gas)


def names_a_cold_state(error: Exception) -> bool:
    """Whether LANDAU found several states, one of which CoolProp cannot know of."""
    return isinstance(error, AmbiguousStateError) and any(T < SOLVED_HANDOVER_K for T in error.temperatures)


def is_final_refusal(error: Exception, is_T_given: bool) -> bool:
    """Whether LANDAU's refusal stands without asking CoolProp. A given temperature must be below the handover."""
    return is_T_given or names_a_cold_state(error)
