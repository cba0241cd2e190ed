"""What the page knows of keys, units and phase diagrams, from the package's own tables."""

from typing import Any

from he3_backend._backends.entries import default_entry
from he3_backend._export.web.wording import LABELS
from he3_backend._interface.boundaries import phase_boundaries, phase_labels
from he3_backend._kernel.codes import INPUTS
from he3_backend._vocabulary import reports
from he3_backend._vocabulary.keys import SPELLINGS, STATE_KEYS
from he3_backend._vocabulary.names import FULL_BACKEND, HELIUM3, HELIUM4, MEASURED_MIXTURE, plain
from he3_backend._vocabulary.shown_units import PRESETS, is_on_a_scale
from he3_backend._vocabulary.units import ALIASES, NUMBER, has_milli_or_mega, units_of

# The page names the phase in words, and has room for a few more keys than the command.
_IN_WORDS = ("Phase", "superfluid_phase")
_FURTHER_KEYS = ("superfluid_temperature", "Hmeltmass", "Vmeltmass")
_ORDER_OF_INPUTS = "TPQDHSU"  # by their initials
_FURTHER_COLUMNS = ("viscosity", "conductivity")


def _state_keys() -> list[str]:
    keys = [key for key in (*reports.OF_A_STATE, *_FURTHER_KEYS) if key not in _IN_WORDS]
    keys.insert(keys.index("Smass") + 1, "Smass_absolute")
    return keys


def _saturation_columns(is_mixture: bool) -> list[dict[str, Any]]:
    columns: list[dict[str, Any]] = []
    for key in reports.of_saturation(is_mixture):
        sides = () if key == "T" else reports.saturated_sides(key, is_mixture)
        columns += [{"key": key, "Q": Q, "side": side} for Q, side in enumerate(sides)] or [{"key": key}]
    return columns


def _units(si: str) -> list[dict[str, Any]]:
    return [unit._asdict() | {"hasMilliOrMega": has_milli_or_mega(name)} for name, unit in units_of(si).items()]


def _input_title(key: str) -> str:
    return f"{LABELS[key]}, molar" if key.endswith("molar") else LABELS[key]


def _fluids() -> dict[str, dict[str, str]]:
    """For each name that an address may have, the settings that it stands for."""
    settings = {
        HELIUM3: {"fluid": HELIUM3},
        HELIUM4: {"fluid": HELIUM4},
        MEASURED_MIXTURE: {"fluid": "mixture", "x": str(default_entry(MEASURED_MIXTURE).first_fraction)},
    }
    named = {plain(name): each for fluid, each in settings.items() for name in (fluid, *default_entry(fluid).aliases)}
    with_backend = {plain(f"{FULL_BACKEND}::{fluid}"): settings[fluid] for fluid in (HELIUM3, HELIUM4)}
    return named | with_backend | {"mixture": {"fluid": "mixture"}}


def _phase_diagram(fluid: str) -> dict[str, Any]:
    def short(values: Any) -> list[float]:
        return [float(f"{value:.6g}") for value in values]

    return {
        "lines": [{"name": name, "x": short(T), "y": short(p)} for name, T, p in phase_boundaries(fluid)],
        "labels": [{"text": text, "x": T, "y": p} for text, T, p in phase_labels(fluid)],
    }


def page_tables() -> dict[str, Any]:
    unit_of_key = STATE_KEYS | {"x": ""}
    return {
        "keys": {
            key: {"label": LABELS[key], "unit": unit, "isOnScale": is_on_a_scale(key)}
            for key, unit in unit_of_key.items()
        },
        "inputs": {key: _input_title(key) for key in sorted(INPUTS, key=lambda key: _ORDER_OF_INPUTS.index(key[0]))},
        "inputSpellings": {spelling: key for spelling, key in SPELLINGS.items() if key in INPUTS},
        "stateKeys": _state_keys(),
        "absent": reports.ABSENT,
        "withAbsoluteUncertainty": reports.WITH_ABSOLUTE_UNCERTAINTY,
        "nearBoiling": reports.NEAR_BOILING,
        "columns": {
            "isoline": [{"key": key} for key in (*reports.OF_A_TABLE, *_FURTHER_COLUMNS)],
            "pure": _saturation_columns(False),
            "mixture": _saturation_columns(True),
        },
        "units": {si: _units(si) for si in sorted(set(unit_of_key.values()))},
        "aliases": ALIASES,
        "numberPattern": NUMBER,
        "presets": {
            name: [unit for key, unit in units.items() if key in STATE_KEYS] for name, units in PRESETS.items()
        },
        "fluids": _fluids(),
        "phaseDiagrams": {fluid: _phase_diagram(f"{FULL_BACKEND}::{fluid}") for fluid in (HELIUM3, HELIUM4)},
    }
