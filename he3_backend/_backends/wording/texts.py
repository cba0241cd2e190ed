"""Gives a refusal's words for one model and one reader, with all that the fluid files know filled in.

What is left in braces depends on the call, and Python and C each fill it in:

- `T`, `p` and `melting` are those of the refused state, and a key such as `T_min` is that constant of the fluid. Each
  has six significant digits, unless a colon gives another count.
- `input` is the input at fault, `count` and `roots` are the solutions, and `equilibrium` is from `IN_EQUILIBRIUM`.
"""

import re
from collections.abc import Callable
from functools import cache
from typing import Literal

from he3_backend._backends.entries import Entry, default_entry, entries
from he3_backend._backends.packing.fluid import WARMEST_FERMI_LIQUID_K
from he3_backend._backends.wording.table import QUANTITIES, REFUSALS, USE_THE_DEFAULT
from he3_backend._definitions import read_definition
from he3_backend._errors import BadValueError
from he3_backend._kernel import codes
from he3_backend._kernel.flashes.limits import LOWEST_PRESSURE
from he3_backend._vocabulary.names import HELIUM3, MEASURED_MIXTURE

Reader = Literal["python", "command", "code", "page"]  # "code" is in C, or in any language that calls the C library
_BRACES = re.compile(r"\{(\w+)(?::(\d))?\}")


def filled(template: str, value_of: Callable[[str], str | float | None]) -> str:
    """Put its value in the place of each name in braces, unless that is None."""

    def text(match: re.Match[str]) -> str:
        value = value_of(match[1])
        return match[0] if value is None else value if isinstance(value, str) else f"{value:.{match[2] or 6}g}"

    return _BRACES.sub(text, template)


def input_in_words(key: str) -> str:
    return f"{QUANTITIES[key[0]]} {key}"


def _full(fluid: str) -> Entry:
    """Give the model that adds the solid to a pure fluid. No message about the mixture uses its figures."""
    extended = {entry.fluid: entry for entry in entries() if entry.extends}
    return extended.get(fluid, extended[HELIUM3])


@cache
def _known(model: Entry, reader: Reader) -> dict[str, str | float]:
    """Gather the names and the limits that a message may quote."""
    full, superfluid = _full(model.fluid), read_definition("helium4_superfluid")
    extension, mixture_transport = full.definition["extension"], read_definition("he3he4_transport")
    blocks = (model.definition.get("critical_point", {}), model.definition.get("saturation", {}), extension)
    blocks += (default_entry(MEASURED_MIXTURE).definition["limits"], *superfluid.values(), *mixture_transport.values())
    limits = {name: value for block in blocks if isinstance(block, dict) for name, value in block.items()}
    return {name: value for name, value in limits.items() if isinstance(value, int | float)} | {
        "default": model.fluid,
        "full": {"command": f"--fluid {full.label}", "page": "The pure fluid"}.get(reader, full.label),
        "pairs": ", ".join(model.pairs),
        "lowest_Pa": LOWEST_PRESSURE,
        "liquid_T_min_mK": 1e3 * extension["T_min_K"],
        "solid_T_min_mK": 1e3 * extension["solid_T_min_K"],
        "solid_p_max_MPa": 1e-6 * extension["solid_p_max_Pa"],
        "highest_heat_transport_MPa": 1e-6 * limits["highest_heat_transport_Pa"],
        "warmest_fermi_liquid_K": WARMEST_FERMI_LIQUID_K,
    }


@cache
def template(cause: int, model: Entry, reader: Reader) -> str:
    """Give the reason, a full stop, and then any remedy."""
    error, reason, remedy = REFUSALS[cause]
    remedy = remedy(model) if callable(remedy) else remedy
    if model.gives_pressure_only and cause != codes.NOT_SOLVED and (error != BadValueError or remedy.code):
        remedy = USE_THE_DEFAULT
    words = remedy.code if (own := getattr(remedy, reader)) is None else own
    return filled(f"{reason}. {words}".rstrip(), _known(model, reader).get)
