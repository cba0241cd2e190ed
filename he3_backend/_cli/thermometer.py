"""The command that turns helium's vapour pressure or melting pressure into a temperature, and back."""

import re
from argparse import Namespace

from he3_backend._cli.column import Column
from he3_backend._cli.files.extend import extend, opened
from he3_backend._cli.files.sources import Wanted, read_named_columns
from he3_backend._cli.gauges import BEYOND_ANY_VAPOUR_PA, MeltingGauge, VapourGauge
from he3_backend._cli.inputs import count_error, named_texts, state_inputs
from he3_backend._cli.report import note, print_table
from he3_backend._errors import InputError
from he3_backend._thermometry.names import isotope_named
from he3_backend._thermometry.vapour_gauge import Tube
from he3_backend._vocabulary.names import HELIUM3
from he3_backend._vocabulary.units import GAUGE_UNITS, TUBE_INPUTS, read_quantity

SCALES = {"its90": "T90", "plts2000": "T2000", "greywall": "T_Greywall"}  # with the key of a temperature on each
_ROOM_K, _COLDEST_GAUGE_K = 293.15, 5.2
_MOST_VALUES = 1_000_000
_GAUGE_UNIT = re.compile("|".join(GAUGE_UNITS), re.IGNORECASE)
_NO_GAUGE_UNITS = "A pressure from a fixed point is a difference, so it takes no gauge unit"


def _tube(texts: dict[str, str]) -> Tube | None:
    if not texts:
        return None
    sizes = {name: read_quantity(name, text) for name, text in texts.items()}
    if len(widths := sizes.keys() - {"T_warm"}) != 1:
        raise InputError("A tube needs its inner radius or its diameter, as in radius=1mm")
    (name,) = widths
    (width, has_unit), (T_warm, _) = sizes[name], sizes.get("T_warm", (_ROOM_K, True))
    if width <= 0 or not has_unit or T_warm < _COLDEST_GAUGE_K:
        raise InputError(f"A tube's {name} is above 0 and has a unit, and T_warm is at least {_COLDEST_GAUGE_K} K")
    return Tube(width / 2 if name == "diameter" else width, T_warm)


def _gauge(arguments: Namespace, scale: str, tube: Tube | None) -> VapourGauge | MeltingGauge:
    fluid = isotope_named(arguments.fluid or HELIUM3)
    if scale == "its90":
        if arguments.branch or arguments.relative_to:
            raise InputError("--branch and --relative-to belong to the melting curve, and so to --scale plts2000")
        return VapourGauge(fluid, tube)
    if fluid != HELIUM3 or tube:
        raise InputError("A melting-curve thermometer holds helium-3, and its tube needs no correction")
    return MeltingGauge(arguments.branch, arguments.relative_to, scale == "greywall")


def _check_input(name: str, arguments: Namespace, scale: str) -> None:
    if name not in ("T", "P"):
        raise InputError(f"thermometer takes P or T, not {name}")
    if name == "P" and scale == "greywall":
        raise InputError("--scale greywall converts temperatures. For a pressure, --scale plts2000 shows both scales")
    if name == "P" and scale == "plts2000" and not arguments.branch:
        note("the cold branch is taken, below the minimum at 315 mK. For the other, give --branch warm.")


def _extend_file(arguments: Namespace, scale: str, gauge: VapourGauge | MeltingGauge) -> None:
    if len(named := read_named_columns(arguments.columns)) > 1:
        raise InputError("This command reads one column")
    name = named[0].name if named else "T" if scale == "greywall" else "P"
    _check_input(name, arguments, scale)
    read, wanted = (
        gauge.from_pressure if name == "P" else gauge.from_temperature,
        Wanted(named, 0 if named else 1, name),
    )
    with opened(arguments, wanted) as table:
        sources = wanted.chosen(table.headers)
        if arguments.relative_to and name == "P" and sources[0].unit.zero:
            raise InputError(_NO_GAUGE_UNITS)
        extend(arguments, table, sources, lambda inputs: read(*inputs))


def thermometer_command(arguments: Namespace) -> None:
    texts = named_texts(arguments.inputs)
    if len(dict(texts)) < len(texts):
        raise InputError("An input is given twice")
    if arguments.relative_to and any(_GAUGE_UNIT.search(re.sub(r"[\s()]", "", text)) for _, text in texts):
        raise InputError(_NO_GAUGE_UNITS)
    tube = _tube({name: text for name, text in texts if name in TUBE_INPUTS})
    inputs = state_inputs([(name, text) for name, text in texts if name not in TUBE_INPUTS], _MOST_VALUES)
    if len(inputs) != (0 if arguments.file else 1):
        raise count_error(1, arguments.inputs)
    is_melting = any(each.name == "P" and each.values.min() > BEYOND_ANY_VAPOUR_PA for each in inputs)
    scale = arguments.scale or ("plts2000" if is_melting or arguments.branch or arguments.relative_to else "its90")
    gauge = _gauge(arguments, scale, tube)
    if arguments.file:
        return _extend_file(arguments, scale, gauge)
    ((_, name, values),) = inputs
    _check_input(name, arguments, scale)
    given = Column(gauge.pressure_key(), "Pa", values) if name == "P" else Column(SCALES[scale], "K", values)
    print_table([([given], (gauge.from_pressure if name == "P" else gauge.from_temperature)(given), [])], arguments)
