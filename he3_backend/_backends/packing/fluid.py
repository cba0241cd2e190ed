"""Packs a whole fluid: its FLUID record, and the blank state that every new one is a copy of."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from he3_backend._backends.entries import Entry, default_entry
from he3_backend._backends.layouts.files import SOLID_TABLES, SUPERFLUID_TABLE, checked_definition
from he3_backend._backends.packing.extension import pack_extension
from he3_backend._backends.packing.guesses import pack_guesses
from he3_backend._backends.packing.helium4 import pack_landau
from he3_backend._backends.packing.helmholtz import fill, pack_pure, pack_transport
from he3_backend._backends.packing.mixture import PackedMixture, pack_tables
from he3_backend._backends.packing.published import pack_published
from he3_backend._backends.packing.uncertainty import pack_uncertainties
from he3_backend._backends.zeros import Shift, Shifts, shift_of
from he3_backend._definitions import read_definition
from he3_backend._kernel.codes import GIBBONS, HELMHOLTZ, KARNATSEVICH, KINDS, LANDAU, MIXTURE, NO_PHASE, UNKNOWN_PHASE
from he3_backend._kernel.records.fluid import FLUID
from he3_backend._kernel.records.model import Records
from he3_backend._loader.handle import Handle
from he3_backend._vocabulary.names import ANY_MIXTURE, HELIUM3, HELIUM4

WARMEST_FERMI_LIQUID_K = 0.1  # above it, the liquid's heat capacity is far from proportional to T


class Packed(NamedTuple):
    data: Records
    blank_state: bytes


def _forget_result(state: Records) -> None:
    """CoolProp reports -inf for T, p, density and Q before the first update."""
    whole = state["whole"]
    for field in ("T", "p", "rho", "rho_mass", "Q"):
        whole[field] = -math.inf
    whole["kind"], whole["phase"] = NO_PHASE, UNKNOWN_PHASE


def _pack_helium3(data: Records, entry: Entry, shift: Shift) -> None:
    definition = entry.definition
    data["helium3"] = pack_pure(definition, *shift)
    if file := definition.get("guesses"):
        pack_guesses(data[0].helium3_guesses, checked_definition(file))
    if file := definition.get("transport"):
        data["helium3_transport"] = pack_transport(file)
        transport = read_definition(file)
        fill(data["helium3_surface"], transport["surface_tension"], {"T_reducing_K": transport["T_reducing_K"]})


def _pack_mixture(handle: Handle, entry: Entry, helium3: Shift, helium4: Shift) -> None:
    data, equation, transport = handle.data, PackedMixture(entry.definition), read_definition("he3he4_transport")
    data["mixture"] = pack_tables(equation, *zip(helium3, helium4, strict=True))
    fill(data["mixture_transport"], *(block for block in transport.values() if isinstance(block, dict)))
    handle.state["model"] = handle.state["other_model"] = equation.template
    handle.state["kind"] = MIXTURE
    handle.evaluate("trace_envelopes")


@lru_cache(maxsize=32)
def _packed(entry: Entry, helium3: Shift, helium4: Shift) -> Packed:
    handle, kind = Handle(np.zeros(1, FLUID)), KINDS.index(entry.kind)
    data, mixes = handle.data, kind in (MIXTURE, KARNATSEVICH)
    data["kind"], data["turns_once"] = kind, entry.is_ours
    fill(data["polarizability"], read_definition("helium_dielectric")["polarizability"])
    critical = read_definition("critical_conductivity")
    for isotope in ("helium3", "helium4"):
        fill(data[f"{isotope}_critical_conductivity"], critical["both"], critical[isotope])
    if entry.is_ours:
        data["warmest_fermi_liquid_K"] = WARMEST_FERMI_LIQUID_K
        for name, fluid in (("helium3", HELIUM3), ("helium4", HELIUM4), ("mixture", ANY_MIXTURE)):
            if mixes or fluid == entry.fluid:
                data[f"{name}_uncertainty"] = pack_uncertainties(fluid)
    if kind != LANDAU:
        _pack_helium3(data, entry if kind == HELMHOLTZ else default_entry(HELIUM3), helium3)
    if kind == LANDAU or mixes:
        pack_landau(data, default_entry(HELIUM4).definition, helium4)
    if mixes:
        _pack_mixture(handle, default_entry(entry.fluid), helium3, helium4)
    handle.set_mole_fraction(0.0 if kind == LANDAU else entry.first_fraction)
    if entry.extends:
        pack_extension(handle, entry.definition, helium3 if entry.fluid == HELIUM3 else helium4)
        data["solid_uncertainty"] = pack_uncertainties(SOLID_TABLES[entry.fluid])
        data["superfluid_uncertainty"] = pack_uncertainties(SUPERFLUID_TABLE)
    if kind in (GIBBONS, KARNATSEVICH):
        pack_published(data, entry.definition, handle.state["model"] if mixes else data["helium3"])
    _forget_result(handle.state)
    return Packed(data, handle.view.tobytes())


def packed(entry: Entry, shifts: Shifts) -> Packed:
    """On the zeros of enthalpy and entropy that the shifts give."""
    helium3 = shift_of(shifts, entry.label if entry.fluid == HELIUM3 and not entry.is_ours else HELIUM3)
    return _packed(entry, helium3, Shift() if entry.fluid == HELIUM3 else shift_of(shifts, HELIUM4))
