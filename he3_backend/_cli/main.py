"""Parses the command line, and turns any bad input into one line and a non-zero exit."""

import argparse
import os
import re
import sys
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

import he3_backend
from he3_backend._cli import tables
from he3_backend._cli.dilution import dilution_command
from he3_backend._cli.file_table import file_table_command
from he3_backend._cli.files.extend import MARKS
from he3_backend._cli.plot import DIAGRAMS, plot_command
from he3_backend._cli.report import note
from he3_backend._cli.run import run_command
from he3_backend._cli.state import state_command
from he3_backend._cli.thermometer import SCALES, thermometer_command
from he3_backend._cli.words import prepared, sort_words
from he3_backend._errors import InputError
from he3_backend._export.files import FILE_NAMES, FORMATS, Format
from he3_backend._interface.rows import worded_for_the_command
from he3_backend.thermometry import FIXED_POINTS

_EPILOG = """examples:
  he3 state 4K 1bar
  he3 state T=300mK Q=0 --units lab
  he3 state T=293K P=750mbar V=100L
  he3 sat T=0.3K:3.3K:11
  he3 table log.csv --outputs D H -o result.xlsx
  he3 table T=2K:10K:9 P=50kPa --outputs Cpmass viscosity --csv
  he3 compare T=4.2 P=1bar
  he3 thermometer 33mbar radius=1mm
  he3 dilution 500umol/s T=10mK:100mK:10
  he3 dilution 500umol/s load=10uW area=5m2 kapitza=0.05
  he3 plot ts T=0K:15K P=0.1,1,5bar
  he3 plot Cpmass T=2:20:200 P=5bar --output cp.png
  he3 export --format coolprop -o Helium3.json
  he3 export --format library -o lib
  he3 export --format web -o calculator

A value without a unit is SI. A list is 1.5,2,3. A range is start:stop:count, or start:stop:count:log.
STP is 0 degC and 101325 Pa, and gauge pressures are above 101325 Pa."""
_DELIMITERS = {"tab": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_COMMANDS = ("state", "sat", "table", "compare", "thermometer", "dilution", "models", "plot", "export", "run")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _table(arguments: argparse.Namespace) -> None:
    (file_table_command if arguments.file else tables.table_command)(arguments)


def _export(arguments: argparse.Namespace) -> None:
    by_ending: Format = "refprop" if (arguments.output or "").lower().endswith(".fld") else "coolprop"
    print(he3_backend.export(arguments.format or by_ending, arguments.output, arguments.target))


def _add_units(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--units",
        nargs="+",
        action="extend",
        default=[],
        metavar="KEY=UNIT",
        help="of the output, as in T=mK P=mbar; or the preset lab",
    )


def _line_number(text: str) -> int:
    if not text.isdecimal() or int(text) > 100_000:
        raise argparse.ArgumentTypeError("it is a line's number up to 100,000, or 0 if the file has no header")
    return int(text)


def _delimiter(text: str) -> str:
    delimiter = _DELIMITERS.get(text.lower(), text.replace("\\t", "\t"))
    if len(delimiter) != 1 or delimiter.isalnum() or delimiter in '".\r\n':
        raise argparse.ArgumentTypeError(f"it is one sign, or {', '.join(_DELIMITERS)}")
    return delimiter


def _add_file_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "with a file among the inputs: CSV, TSV, whitespace columns, xlsx, or - for standard input"
    )
    group.add_argument(
        "--columns",
        nargs="+",
        action="extend",
        default=[],
        metavar="KEY=HEADER:UNIT",
        help='those that hold the inputs, as in "T=Still temp:K" "P=#3:mbar"',
    )
    group.add_argument(
        "--where", action="append", default=[], metavar="COLUMN=VALUE", help="answer only the rows that have this value"
    )
    group.add_argument("--sheet", help="of a workbook (default: the first visible one that names the inputs)")
    group.add_argument("--header-line", type=_line_number, metavar="N", help="the header's line, or 0 if there is none")
    group.add_argument("--delimiter", type=_delimiter, help=f"one character, or {', '.join(_DELIMITERS)}")
    group.add_argument("--encoding", help="of a text file, such as cp1252 (default: the one that it seems to have)")
    group.add_argument("--decimal", choices=MARKS, help="the decimal mark, where the file leaves it open")
    # Abbreviations that the options above would otherwise make ambiguous
    group.add_argument("--d", "--de", dest="decimal", choices=MARKS, help=argparse.SUPPRESS)
    group.add_argument("--h", "--he", action="help", help=argparse.SUPPRESS)


def _add_thermometer_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "inputs",
        nargs="*",
        metavar="NAME=VALUE",
        help="pressures such as 33mbar or P=1,2,5Torr, temperatures on the scale, or a file with a column of "
        "pressures; and for a vapour gauge's tube, radius=1mm or diameter=2mm, and T_warm (default: 20C)",
    )
    parser.add_argument(
        "--scale",
        type=lambda word: word.lower().replace("-", ""),
        choices=SCALES,
        help="by default its90, or plts2000 for a melting pressure; greywall converts temperatures from his scale",
    )
    parser.add_argument("--fluid", help="for its90: Helium3 (the default) or Helium4")
    parser.add_argument("--branch", choices=("cold", "warm"), help="of the melting curve: below or above 315 mK")
    parser.add_argument(
        "--relative-to",
        type=lambda word: {name.lower(): name for name in FIXED_POINTS}.get(word.lower(), word),
        choices=FIXED_POINTS,
        help="the fixed point from which pressures are measured",
    )


def _add_printing_options(name: str, parser: argparse.ArgumentParser) -> None:
    styles = parser.add_mutually_exclusive_group()
    for style in ("csv", "json"):
        styles.add_argument(
            f"--{style}", dest="style", action="store_const", const=style, help=f"print {style.upper()}"
        )
    # An abbreviation of --csv, which --columns would otherwise make ambiguous
    styles.add_argument("--c", dest="style", action="store_const", const="csv", help=argparse.SUPPRESS)
    if name == "models":
        return
    _add_units(parser)
    if name in ("sat", "table", "thermometer"):
        parser.add_argument("-o", dest="output", metavar="FILE", help="write CSV, xlsx or JSON, by its ending")
    if name == "thermometer":
        _add_thermometer_options(parser)
        return
    if name == "dilution":
        parser.add_argument(
            "inputs",
            nargs="*",
            metavar="NAME=VALUE",
            help="the flow, such as 500umol/s or 600sccm; T (the mixing chamber's), T_inlet, T_still, x_circulated "
            "(a number, or still); for the operating point load, area, kapitza, heat_leak, chamber_area and "
            "chamber_kapitza; and for the charge "
            "V_mixing_chamber, V_concentrated, V_dilute, V_still and boundary",
        )
        return
    examples = "such as T=300mK, 1bar, T=1.5,2,3 or T=1K:4K:7"
    examples += "; x=0.1 for a mixture" * (name != "compare")
    examples += "; a volume V=100L, and an amount n=2mol, n=10L or m=3g" * (name in ("state", "table"))
    parser.add_argument("inputs", nargs="*", metavar="NAME=VALUE", help=examples)
    parser.add_argument("--outputs", nargs="+", metavar="KEY", help="keys such as Dmass Cpmass viscosity")
    if name != "compare":
        parser.add_argument("--fluid", help="any name that `he3 models` lists (default: Helium3)")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="he3",
        description="Helium-3 properties.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=he3_backend.__version__)
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, run: Callable[[argparse.Namespace], None], purpose: str) -> argparse.ArgumentParser:
        subparser = commands.add_parser(name, help=purpose, description=purpose)
        subparser.set_defaults(run=run, style="text")
        return subparser

    printing = {
        "state": command("state", state_command, "properties at one state"),
        "sat": command("sat", tables.saturation_command, "saturated liquid and vapour, by T or P"),
        "table": command("table", _table, "properties over a range or a grid, or for each row of a file"),
        "compare": command("compare", tables.compare_command, "helium-3, the mixture and helium-4 side by side"),
        "thermometer": command(
            "thermometer", thermometer_command, "temperature from vapour or melting pressure, and back"
        ),
        "dilution": command("dilution", dilution_command, "cooling power, still and charge of a dilution refrigerator"),
        "models": command("models", tables.models_command, "the models and their ranges"),
    }
    for name, subparser in printing.items():
        _add_printing_options(name, subparser)
    _add_file_options(printing["table"])
    _add_file_options(printing["thermometer"])
    printing["compare"].add_argument(
        "--reduced", action="store_true", help="T, P and D are multiples of each fluid's critical value"
    )

    plot = command("plot", plot_command, "draw a diagram, or one property of the three fluids, into a file")
    plot.add_argument("what", help=f"{', '.join(DIAGRAMS)}, or a key such as Cpmass")
    plot.add_argument(
        "inputs",
        nargs="*",
        metavar="NAME=VALUE",
        help="for a key: one range and one value. For ts, ph and cooling: an axis as in T=0K:15K, "
        "and lines as in P=0.1,1,5bar or flow=100,500umol/s",
    )
    plot.add_argument("--fluid", help="draw this fluid alone")
    plot.add_argument(
        "--cycle",
        "--points",
        nargs="+",
        metavar="STATE",
        help='to draw on it, as in "T=12K P=5bar" "T=3.5K P=same" "P=0.1bar H=same"; for cooling "T=20mK load=14uW"',
    )
    _add_units(plot)
    plot.add_argument("-o", "--output", metavar="FILE", help="PNG, PDF or SVG (default: he3_WHAT.png)")

    export = command("export", _export, "write a fluid file for CoolProp or REFPROP, the C library, or the calculator")
    export.add_argument("--format", type=str.lower, choices=FORMATS, help="by default, what FILE's ending suggests")
    export.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help=f"default: {' or '.join(FILE_NAMES.values())}; for library or web, a folder",
    )
    export.add_argument(
        "--target", help="for the library: linux, linux-arm, windows, windows32, windows32-cdecl, macos or macos-intel"
    )

    run = command("run", run_command, "run a CoolProp, HE3PAK or HEPAK script with our fluids installed")
    run.add_argument("--nan", action="store_true", help="he3pak and hepak give NaN and a warning, and do not raise")
    run.add_argument("script")
    run.add_argument("arguments", nargs=argparse.REMAINDER)
    return parser


def _command_first(words: list[str]) -> list[str]:
    """Options may come before the command, too."""
    place = next((i for i, word in enumerate(words) if word in _COMMANDS), 0)
    return words[place : place + 1] + words[:place] + words[place + 1 :] if words and words[0][:1] == "-" else words


def _parse(words: Sequence[str] | None) -> argparse.Namespace:
    parser = _parser()
    words = prepared(_command_first(list(sys.argv[1:] if words is None else words)))
    arguments, rest = parser.parse_known_args(words)
    if rest := sort_words(arguments, rest):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if arguments.command == "run" and not Path(arguments.script).is_file():
        raise InputError(f"No such script: {arguments.script!r}")
    return arguments


def _show_once(shown: set[str]) -> Callable[..., None]:
    def show(message: Any, *_: Any, **__: Any) -> None:
        if (wording := re.sub(r"[0-9.]+", "", str(message))) not in shown:  # whatever its numbers
            shown.add(wording)
            note(f"warning: {message}")

    return show


def _drop_unwritten_output() -> None:
    """Python would try again on its way out, and print a traceback."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main(words: Sequence[str] | None = None) -> int:
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # closed before the start
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    try:
        arguments = _parse(words)
        if arguments.command != "run":
            with warnings.catch_warnings(), worded_for_the_command():
                warnings.showwarning = _show_once(set())
                arguments.run(arguments)
            sys.stdout.flush()
            return 0
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        return 0
    except KeyboardInterrupt:
        return 130
    except (ValueError, OSError, ImportError) as error:
        note(error)
        return 2
    finally:
        _drop_unwritten_output()
    arguments.run(arguments)  # a script's own errors keep their traceback
    return 0
