"""Writes the C tables of models, of their names and of what Python says of them. c/internal.h describes the rows."""

import itertools
from collections.abc import Iterator
from contextlib import suppress

from he3_backend._backends.entries import Entry, default_entry, entries, owner_of_zeros
from he3_backend._backends.own.description import parameter_names
from he3_backend._backends.own.envelope import plan_of
from he3_backend._backends.own.fluid import OwnFluid
from he3_backend._backends.registry import own_model
from he3_backend._backends.zeros import NO_SHIFTS
from he3_backend._export.library.literals import array, definitions
from he3_backend._export.library.records import record_number, with_own_zeros
from he3_backend._interface.fluid_info import get_fluid_param_string
from he3_backend._vocabulary.names import (
    DEFAULT_BACKEND,
    DEFAULT_BACKEND_NAMES,
    HELIUM3,
    HELIUM4,
    MEASURED_MIXTURE,
    TABULAR_BACKENDS,
    plain,
)

_FLUIDS = (HELIUM3, HELIUM4, MEASURED_MIXTURE)


def _model(entry: Entry) -> tuple[object, ...]:
    owner = owner_of_zeros(entry)
    zeros = with_own_zeros().index(owner) if owner in with_own_zeros() else -1
    x = 0.0 if entry.fluid == HELIUM4 else entry.first_fraction
    prefix = "" if entry.backend == DEFAULT_BACKEND else f"{entry.backend}: "
    numbers = _FLUIDS.index(entry.fluid), record_number(entry), zeros
    return prefix, entry.warning, *numbers, x, entry.any_composition


def _fluid_names() -> Iterator[tuple[str, int, bool]]:
    for number, entry in enumerate(map(default_entry, _FLUIDS)):
        yield from ((plain(name), number, False) for name in (entry.fluid, *entry.aliases))
        yield from ((plain(name), number, True) for name in entry.coolprop_names)


def _backend_names() -> Iterator[tuple[str, int, str, bool]]:
    """List each backend and fluid that Python's registry answers with one of our models."""
    names = (*DEFAULT_BACKEND_NAMES, *TABULAR_BACKENDS, *(name for entry in entries() for name in entry.backends))
    for name, fluid in itertools.product(dict.fromkeys(names), _FLUIDS):
        if (entry := own_model(name, fluid)) is None:
            continue
        default_name = "HelmholtzEOSMixtureBackend" if entry.components else "HelmholtzEOSBackend"
        reported = name if name in entry.backends and name != DEFAULT_BACKEND else default_name
        takes_theirs = any(own_model(name, theirs) for theirs in default_entry(fluid).coolprop_names)
        yield plain(name), entries().index(entry), reported, takes_theirs


def _descriptions() -> Iterator[tuple[int, str, str]]:
    for number, entry in enumerate(entries()):
        # Python gives CoolProp's name for helium-4, which this library would not take back.
        yield number, "name", entry.fluid
        for name in parameter_names():
            if name not in ("name", "JSON"):
                with suppress(ValueError):  # helium-4's come from CoolProp, which lacks some
                    yield number, name, get_fluid_param_string(entry.label, name)


def _envelope_steps() -> Iterator[tuple[object, ...]]:
    for number, entry in enumerate(entries()):
        if not entry.gives_pressure_only:
            yield from ((number, *step) for step in plan_of(OwnFluid(entry, entry.first_fraction, NO_SHIFTS)))


def fluid_tables() -> str:
    default_models = tuple(entries().index(default_entry(fluid)) for fluid in _FLUIDS)
    molar_masses = (default_entry(fluid).definition["molar_mass_kg_mol"] for fluid in (HELIUM3, HELIUM4))
    return "\n".join(
        [
            definitions({"FLUIDS_LIST": ",".join(_FLUIDS)}),
            array("Model", "MODELS", map(_model, entries())),
            array("int", "DEFAULT_MODELS", default_models),
            array("double", "MOLAR_MASSES", molar_masses),
            array("FluidName", "FLUID_NAMES", _fluid_names()),
            array("BackendName", "BACKEND_NAMES", _backend_names()),
            array("Description", "DESCRIPTIONS", _descriptions()),
            array("EnvelopeStep", "ENVELOPE_STEPS", _envelope_steps()),
        ]
    )
