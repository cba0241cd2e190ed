"""Parses the command line, and turns any bad input into one line and a non-zero exit."""

import argparse
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

import he3_backend
from he3_backend._cli import tables
from he3_backend._cli.dilution import dilution_command
from he3_backend._cli.inputs import read_inputs, read_key
from he3_backend._cli.run import run_command
from he3_backend._errors import InputError
from he3_backend._export.files import FILE_NAMES, FORMATS

_EPILOG = """examples:
  he3 state T=300mK Q=0
  he3 sat T=0.3K:3.3K:11
  he3 table T=2K:10K:9 P=50kPa --outputs Cpmass viscosity --csv
  he3 compare T=4.2 P=1bar
  he3 dilution 500umol/s T=10mK:100mK:10
  he3 dilution 500umol/s load=10uW area=5m2 kapitza=0.05
  he3 plot Cpmass T=2:20:200 P=5bar --output cp.png
  he3 export --format coolprop -o Helium3.json
  he3 export --format library -o lib

A value without a unit is SI. A range is start:stop:count, or start:stop:count:log."""
_COMMANDS = ("state", "sat", "table", "compare", "dilution", "models", "plot", "export", "run")
_DIAGRAMS = {
    "phase": "phase_diagram",
    "ts": "ts_diagram",
    "ph": "ph_diagram",
    "inversion": "inversion_curve",
    "tx": "tx_diagram",
    "ht": "enthalpy_chart",
    "cooling": "cooling_curves",
}
_OF_THE_MIXTURE = ("tx", "ht", "cooling")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _plot(arguments: argparse.Namespace) -> None:
    from he3_backend import plots

    fluid = [arguments.fluid] if arguments.fluid else []
    if arguments.what in _DIAGRAMS:
        if arguments.inputs or (fluid and arguments.what in _OF_THE_MIXTURE):
            raise InputError(
                f"plot {arguments.what} takes no inputs" + " and no fluid" * (arguments.what in _OF_THE_MIXTURE)
            )
        axes = getattr(plots, _DIAGRAMS[arguments.what])(*fluid)
    elif not arguments.inputs:
        raise InputError(
            f"plot takes {', '.join(_DIAGRAMS)}, or a key with inputs as in: he3 plot Cpmass T=2:20:200 P=5bar"
        )
    else:
        first, second = read_inputs(arguments.inputs, 2, most_states=100_000)
        key = read_key(arguments.what)
        axes = plots.property_plot(key, first.spelling, first.values, second.spelling, second.values, *fluid)
    path = arguments.output or f"he3_{arguments.what if arguments.what.isidentifier() else 'plot'}.png"
    if not os.path.splitext(path)[1].strip("."):
        path = path.rstrip(".") + ".png"
    axes.figure.savefig(path, dpi=130)
    print(path)


def _export(arguments: argparse.Namespace) -> None:
    by_ending = "refprop" if (arguments.output or "").lower().endswith(".fld") else "coolprop"
    print(he3_backend.export(arguments.format or by_ending, arguments.output, arguments.target))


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
        "state": command("state", tables.state_command, "properties at one state"),
        "sat": command("sat", tables.saturation_command, "saturated liquid and vapour, by T or P"),
        "table": command("table", tables.table_command, "properties over a range or a grid"),
        "compare": command("compare", tables.compare_command, "helium-3, the mixture and helium-4 side by side"),
        "dilution": command("dilution", dilution_command, "cooling power, still and charge of a dilution refrigerator"),
        "models": command("models", tables.models_command, "the models and their ranges"),
    }
    for name, subparser in printing.items():
        styles = subparser.add_mutually_exclusive_group()
        for style in ("csv", "json"):
            styles.add_argument(
                f"--{style}",
                dest="style",
                action="store_const",
                const=style,
                help=f"print {style.upper()}, in SI units",
            )
        if name == "dilution":
            subparser.add_argument(
                "inputs",
                nargs="*",
                metavar="NAME=VALUE",
                help="the flow, such as 500umol/s; T (the mixing chamber's), T_inlet, T_still, x_circulated; "
                "for the operating point load, area and kapitza; and for the charge "
                "V_mixing_chamber, V_concentrated, V_dilute, V_still and boundary",
            )
        elif name != "models":
            subparser.add_argument(
                "inputs", nargs="*", metavar="NAME=VALUE", help="such as T=300mK, P=1bar or T=1K:4K:7"
            )
            subparser.add_argument("--outputs", nargs="+", metavar="KEY", help="keys such as Dmass Cpmass viscosity")
        if name in ("state", "sat", "table"):
            subparser.add_argument(
                "--fluid", default="Helium3", help="any name that `he3 models` lists (default: Helium3)"
            )
    printing["compare"].add_argument(
        "--reduced", action="store_true", help="T, P and D are multiples of each fluid's critical value"
    )

    plot = command("plot", _plot, "draw a diagram, or one property of the three fluids, into a file")
    plot.add_argument("what", help=f"{', '.join(_DIAGRAMS)}, or a key such as Cpmass")
    plot.add_argument("inputs", nargs="*", metavar="NAME=VALUE", help="for a key: one range and one value")
    plot.add_argument("--fluid", help="draw this fluid alone")
    plot.add_argument("-o", "--output", metavar="FILE", help="PNG, PDF or SVG (default: he3_WHAT.png)")

    export = command("export", _export, "write a fluid file for stock CoolProp or REFPROP, or the C library")
    export.add_argument("--format", type=str.lower, choices=FORMATS, help="by default, what FILE's ending suggests")
    export.add_argument(
        "-o", "--output", metavar="FILE", help=f"default: {' or '.join(FILE_NAMES.values())}; for the library, a folder"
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
    arguments, rest = parser.parse_known_args(_command_first(list(sys.argv[1:] if words is None else words)))
    # --outputs takes all that follows it, inputs included.
    outputs = getattr(arguments, "outputs", None) or []
    if (first_input := next((i for i, word in enumerate(outputs) if "=" in word), None)) is not None:
        first_input -= outputs[first_input][0] == "=" and first_input > 0
        arguments.outputs, rest = outputs[:first_input], outputs[first_input:] + rest
    # argparse leaves over the inputs that follow an option.
    if rest and (not hasattr(arguments, "inputs") or any(word.startswith("-") for word in rest)):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if rest:
        arguments.inputs += rest
    if arguments.command == "run" and not Path(arguments.script).is_file():
        raise InputError(f"No such script: {arguments.script!r}")
    return arguments


def _say(message: object) -> None:
    print("he3:", " ".join(str(message).split()), file=sys.stderr)


def _show_once(shown: set[str]) -> Callable[..., None]:
    def show(message: Any, *_: Any, **__: Any) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            _say(f"warning: {message}")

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
            with warnings.catch_warnings():
                warnings.showwarning = _show_once(set())
                arguments.run(arguments)
            sys.stdout.flush()
            return 0
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        return 0
    except KeyboardInterrupt:
        return 130
    except (ValueError, OSError, ImportError) as error:
        _say(error)
        return 2
    finally:
        _drop_unwritten_output()
    arguments.run(arguments)  # a script's own errors keep their traceback
    return 0
