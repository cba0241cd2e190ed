"""What the files in `fluids/` say of their models."""

from functools import cache
from typing import NamedTuple

from he3_backend import _definitions as definitions
from he3_backend._backends.layouts.files import checked_definition
from he3_backend._definitions import Definition, read_definition
from he3_backend._kernel.codes import GIBBONS, KINDS, PAIRS
from he3_backend._vocabulary.names import DEFAULT_BACKEND


class Entry(NamedTuple):
    """The `model` block of a fluid file. docs/reference/architecture.md describes its fields."""

    file: str
    kind: str
    backend: str
    fluid: str
    summary: str
    outputs: str
    accuracy: str = ""  # empty for our default models, whose figures are in uncertainty.json
    aliases: tuple[str, ...] = ()
    backend_aliases: tuple[str, ...] = ()
    components: tuple[str, ...] = ()
    first_fraction: float = 1.0
    any_composition: bool = False
    coolprop_names: tuple[str, ...] = ()
    warning: str = ""
    extends: str = ""  # the file of the default model to which it adds phases

    @property
    def label(self) -> str:
        return self.fluid if self.backend == DEFAULT_BACKEND else f"{self.backend}::{self.fluid}"

    @property
    def backends(self) -> tuple[str, ...]:
        return self.backend, *self.backend_aliases

    @property
    def pairs(self) -> tuple[str, ...]:
        """Its input pairs, by their initials."""
        return PAIRS[KINDS.index(self.kind)]

    @property
    def gives_pressure_only(self) -> bool:
        return self.kind in KINDS[GIBBONS:]

    @property
    def is_ours(self) -> bool:
        """Whether it is a default model or extends one, and so has that one's zeros and stated uncertainties."""
        return self.backend == DEFAULT_BACKEND or bool(self.extends)

    @property
    def definition(self) -> Definition:
        own = read_definition(self.file)
        return read_definition(self.extends) | own if self.extends else own


def _entry(file: str) -> Entry:
    fields: Definition = {
        key: tuple(value) if isinstance(value, list) else value for key, value in read_definition(file)["model"].items()
    }
    return Entry(file, **{**fields, "backend": fields["backend"].upper()})


@cache
def entries() -> tuple[Entry, ...]:
    """By fluid, and within one with its default model first. Nothing is packed before this has checked the files."""
    files = sorted(path.stem for path in definitions.FLUIDS_DIRECTORY.glob("*.json"))
    found = [_entry(file) for file in files if "model" in checked_definition(file)]
    return tuple(
        sorted(found, key=lambda e: (bool(e.components), e.fluid, e.backend != DEFAULT_BACKEND, not e.is_ours))
    )


def default_entry(fluid: str) -> Entry:
    return next(entry for entry in entries() if entry.fluid == fluid)


def owner_of_zeros(entry: Entry) -> Entry:
    """The model whose reference state it has: itself, or the one that it extends."""
    return default_entry(entry.fluid) if entry.extends else entry
