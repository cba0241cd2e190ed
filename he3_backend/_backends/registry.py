"""From a backend's and a fluid's name to the backend that answers. The models are the files in `fluids/`."""

import re
from functools import cache, lru_cache

from he3_backend._backends.coolprop.backend import CoolPropBackend
from he3_backend._backends.coolprop.zeros import third_law_shift
from he3_backend._backends.entries import Entry, default_entry, entries
from he3_backend._backends.own.backend import OwnBackend
from he3_backend._backends.own.fluid import Selection
from he3_backend._backends.own.helium4_backend import Helium4Backend
from he3_backend._backends.protocol import Backend
from he3_backend._errors import InputError, UnavailableError
from he3_backend._vocabulary.names import (
    DEFAULT_BACKEND,
    FULL_BACKEND,
    HELIUM4,
    LANDAU_BACKEND,
    TABULAR_BACKENDS,
    backend_name,
    checked_fractions,
    plain,
    split_components,
)

_OUR_HELIUM4 = (LANDAU_BACKEND, FULL_BACKEND)  # under which CoolProp's names for it are ours too


@cache
def _own_names() -> dict[str, str]:
    """The fluid of each spelling that CoolProp does not know."""
    return {plain(name): entry.fluid for entry in entries() for name in (entry.fluid, *entry.aliases)}


@cache
def _all_names() -> dict[str, str]:
    return {plain(name): entry.fluid for entry in entries() for name in entry.coolprop_names} | _own_names()


def _fractions(text: str, shares: list[str | None]) -> tuple[float, ...] | None:
    if all(share is None for share in shares):
        return None
    try:
        numbers = [float(share or "") for share in shares]
    except ValueError:
        raise InputError(f"Cannot read the fractions in {text!r}. Write Helium3[0.3]&Helium4[0.7].") from None
    return checked_fractions(numbers, len(shares))


def _own(backend: str, text: str, fluids: list[str], shares: list[str | None], prefixed: bool) -> OwnBackend:
    fractions = _fractions(text, shares)
    models = [entry for entry in entries() if sorted(fluids) in ([entry.fluid], sorted(entry.components))]
    if not models:
        raise InputError(f"Our models mix Helium3 with Helium4 alone, not as in {text!r}")
    entry = next((entry for entry in models if backend_name(backend) in entry.backends), None)
    if entry is None:
        listed = ", ".join(entry.backend for entry in models)
        raise InputError(f"No backend {backend!r} for {text!r}. Its backends are {listed}.")
    components = tuple(fluids)
    if len(fluids) == 1:
        components = entry.components or components
        fractions = (entry.first_fraction, 1 - entry.first_fraction)[: len(components)]
    if entry.fluid == HELIUM4:
        selection = Selection(entry, components, fractions, prefixed, extrapolates=True)
        return Helium4Backend(selection, as_landau=backend_name(backend) != DEFAULT_BACKEND)
    return OwnBackend(Selection(entry, components, fractions, prefixed))


def _coolprop_spelling(part: str, name: str) -> str:
    fluid = _own_names().get(plain(name))
    return default_entry(fluid).coolprop_names[0] + part[len(name) :] if fluid else part


@lru_cache(maxsize=1024)
def select(backend: str, text: str, prefix: str = "") -> Backend:
    """`text` is a fluid string without the `prefix` that it may have come with."""
    names, shares = split_components(text)
    if backend.upper() in TABULAR_BACKENDS and any(plain(name) in _own_names() for name in names):
        return select(DEFAULT_BACKEND, text, prefix and f"{DEFAULT_BACKEND}::")
    fluids = [_all_names().get(plain(name), name) for name in names]
    is_our_helium4 = fluids == [HELIUM4] and (
        backend_name(backend) in _OUR_HELIUM4
        or (backend_name(backend) == DEFAULT_BACKEND and plain(names[0]) in _own_names())
    )
    if is_our_helium4 or any(entry.fluid in fluids and entry.fluid != HELIUM4 for entry in entries()):
        return _own(backend, text, fluids, shares, bool(prefix))
    for entry in entries():
        if backend.upper() in entry.backends and backend.upper() != DEFAULT_BACKEND:
            served = " and ".join(each.fluid for each in entries() if backend.upper() in each.backends)
            raise InputError(f"The backend {backend} is for {served}, not {text!r}")
    spelled = "&".join(_coolprop_spelling(part, name) for part, name in zip(text.split("&"), names, strict=True))
    return CoolPropBackend(backend, spelled, prefix, fluids[0] if len(fluids) == 1 else "")


@lru_cache(maxsize=1024)
def select_prefixed(text: str) -> Backend:
    """For strings such as "HUANG::Helium3"."""
    backend, separator, name = text.rpartition("::")
    return select(backend, name, backend + separator)


def own_model(backend: str, text: str) -> Entry | None:
    """Give our model that answers to these names, or None if they are CoolProp's or are refused."""
    try:
        chosen = select(backend, text)
    except InputError:
        return None
    return chosen.selection.entry if isinstance(chosen, OwnBackend) else None


@cache
def helium4_on_third_law_zeros() -> Backend:
    """Whatever the reference state."""
    shifts = frozenset({(HELIUM4, third_law_shift())})
    return OwnBackend(Selection(default_entry(HELIUM4), (HELIUM4,), (1.0,), prefixed=True), lambda: shifts)


@lru_cache(maxsize=1024)
def select_with_uncertainties(text: str) -> OwnBackend:
    """One of our default models, which refuses beyond its limits."""
    backend = select_prefixed(text)
    if not (isinstance(backend, OwnBackend) and backend.selection.entry.is_ours):
        raise UnavailableError(f"Uncertainties are stated for our own Helium3, Helium4 and mixtures, not for {text!r}.")
    return backend.within_limits()


def mentions_own_name(text: object) -> bool:
    """Whether CoolProp alone would not know the fluid string."""
    return isinstance(text, str) and any(
        plain(word) in _own_names() or word.upper() in _OUR_HELIUM4 for word in re.split(r"::|[&\[]", text)
    )
