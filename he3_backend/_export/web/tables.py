"""What the page knows of keys, units and phase diagrams, from the package's own tables."""

import re
from typing import Any

from he3_backend._backends.entries import default_entry
from he3_backend._interface.boundaries import phase_boundaries, phase_labels
from he3_backend._kernel.codes import INPUTS
from he3_backend._kernel.outputs.table import OF_A_STATE
from he3_backend._vocabulary import reports
from he3_backend._vocabulary.keys import SPELLINGS, STATE_KEYS
from he3_backend._vocabulary.names import FULL_BACKEND, HELIUM3, HELIUM4, MEASURED_MIXTURE, plain
from he3_backend._vocabulary.shown_units import PRESETS, is_on_a_scale
from he3_backend._vocabulary.units import ALIASES, NUMBER, OTHER_UNITS, ZEROS, has_milli_or_mega

# The page names the phase in words, and has room for a few more keys than the command.
_IN_WORDS = ("Phase", "superfluid_phase")
_FURTHER_KEYS = ("superfluid_temperature", "Hmeltmass", "Vmeltmass")
# A label is the start of the key's meaning, unless that is too long for a table.
_LABELS = {output.key: re.split(r"[;:]|, if| at the state's", output.meaning)[0] for output in OF_A_STATE} | {
    "x": "The fraction of helium-3",
    "Z": "Compressibility factor",
    "Smass_absolute": "Entropy from 0 K",
    "Smolar_absolute": "Entropy from 0 K",
    "solid_fraction": "Solid's share",
    "superfluid_temperature": "Superfluid below",
    "heat_conductivity_function": "Gorter-Mellink conductivity function",
    "x_dilute": "Helium-3 in the dilute liquid",
    "x_concentrated": "Helium-3 in the concentrated liquid",
    "concentrated_fraction": "Concentrated liquid's share of the moles",
    "osmotic_pressure": "Osmotic pressure",
}


def _state_keys() -> list[str]:
    keys = [key for key in (*reports.OF_A_STATE, *_FURTHER_KEYS) if key not in _IN_WORDS]
    keys.insert(keys.index("Smass") + 1, "Smass_absolute")
    return keys


def _units(si: str) -> list[dict[str, Any]]:
    sizes = {si: 1.0} | OTHER_UNITS.get(si, {})
    return [
        {"name": name, "size": size, "zero": ZEROS.get(name, 0.0), "hasMilliOrMega": has_milli_or_mega(name)}
        for name, size in sizes.items()
    ]


def _input_title(key: str) -> str:
    return f"{_LABELS[key]}, molar" if key.endswith("molar") else _LABELS[key]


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
            key: {"label": _LABELS[key], "unit": unit, "isOnScale": is_on_a_scale(key)}
            for key, unit in unit_of_key.items()
        },
        "inputs": {key: _input_title(key) for key in sorted(INPUTS, key=lambda key: "TPQDHSU".index(key[0]))},
        "inputSpellings": {spelling: key for spelling, key in SPELLINGS.items() if key in INPUTS},
        "stateKeys": _state_keys(),
        "absent": reports.ABSENT,
        "tableKeys": reports.OF_A_TABLE,
        "saturationKeys": reports.OF_SATURATION,
        "sameInBothPhases": reports.SAME_IN_BOTH_PHASES,
        "units": {si: _units(si) for si in sorted(set(unit_of_key.values()))},
        "aliases": ALIASES,
        "numberPattern": NUMBER,
        "presets": {
            name: [unit for key, unit in units.items() if key in STATE_KEYS] for name, units in PRESETS.items()
        },
        "fluids": _fluids(),
        "phaseDiagrams": {fluid: _phase_diagram(f"{FULL_BACKEND}::{fluid}") for fluid in (HELIUM3, HELIUM4)},
    }
