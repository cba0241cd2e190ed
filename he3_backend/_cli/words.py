"""Sorts the words of a command line that argparse cannot: options may stand anywhere, and some take many words."""

import itertools
import os
import re
import stat
import sys
from argparse import Namespace
from collections.abc import Callable

from he3_backend._cli.inputs import read_key
from he3_backend._cli.plot import DIAGRAMS
from he3_backend._cli.writers import ENDINGS
from he3_backend._errors import InputError
from he3_backend._vocabulary.shown_units import PRESETS, ShownUnits
from he3_backend._vocabulary.units import AMOUNTS, DILUTION_INPUTS, TUBE_INPUTS, is_any_unit, split_quantity

_FILE_NAME = re.compile(r".*\.(csv|tsv|txt|dat|log|tab|asc|prn|lvm|xlsx|xlsm|xls|ods)", re.IGNORECASE | re.DOTALL)
_NEGATIVE = re.compile(r"-\.?[0-9].*")


def _is_value(text: str) -> bool:
    """A number with any unit, or a list or a range of such."""
    parts = split_quantity(re.split("[,:]", text)[0])
    return parts is not None and (not parts[1] or is_any_unit(parts[1]))


def _is_file(word: str) -> bool:
    is_input = "=" in word or is_any_unit(word) or _is_value(word)
    return word == "-" or bool(_FILE_NAME.fullmatch(word)) or (not is_input and os.path.exists(word))


def _is_output(word: str) -> bool:
    return "=" not in word and not _is_value(word) and word != "-" and not re.search(r"\.\w|^/", word)


def _is_choice_of_unit(word: str) -> bool:
    key, equals, unit = word.partition("=")
    return word.lower() in PRESETS or bool(equals and unit and (is_any_unit(unit) or not split_quantity(unit)))


def _is_column(word: str) -> bool:
    text = word.partition("=")[2]
    return bool(text) and not (_is_value(text) and not re.fullmatch(r"[^:]*:[^:]*", text))


def _keep(arguments: Namespace, option: str, is_its_own: Callable[[str], bool]) -> list[str]:
    """An option takes all that follows it. This leaves it its own words, and gives the others."""
    words = getattr(arguments, option, None) or []
    end = next((i for i, word in enumerate(words) if not is_its_own(word)), len(words))
    if 0 < end < len(words) and words[end].startswith("="):  # so the word before is an input's name
        end -= 1
    if words:
        setattr(arguments, option, words[:end])
    if words and not end and option != "outputs":
        raise InputError(f"Cannot read --{option} {words[0]!r} (see he3 {arguments.command} --help)")
    return words[end:]


def _shown_units(words: list[str]) -> ShownUnits:
    def choice(word: str) -> str | dict[str, str]:
        key, equals, unit = word.partition("=")
        return {key if key in AMOUNTS or key in DILUTION_INPUTS else read_key(key): unit} if equals else word

    return ShownUnits(*map(choice, words))


def _has_piped_input() -> bool:
    try:
        mode = os.fstat(sys.stdin.fileno()).st_mode
    except (OSError, AttributeError):
        return False
    return stat.S_ISFIFO(mode) or stat.S_ISREG(mode)


def _take_file(arguments: Namespace) -> None:
    files = [word for word in arguments.inputs if _is_file(word)]
    if len(files) > 1:
        raise InputError(f"The command reads one file at a time, and was given {', '.join(files)}")
    arguments.inputs = [word for word in arguments.inputs if word not in files]
    names_no_state = all(word.partition("=")[0] in ("Q", "q", "x", *TUBE_INPUTS) for word in arguments.inputs)
    arguments.file = (
        files[0] if files else "-" if (names_no_state or arguments.columns) and _has_piped_input() else None
    )
    for option in ("columns", "where", "sheet", "header_line", "delimiter", "encoding", "decimal"):
        if not arguments.file and getattr(arguments, option) not in (None, []):
            raise InputError(f"--{option.replace('_', '-')} needs a file, or - for standard input")


def prepared(words: list[str]) -> list[str]:
    """For argparse, which takes -20C for an option unless a space comes first, and --output for --outputs."""
    if words[:1] == ["run"]:
        return words
    ready = []
    for word, following in itertools.pairwise([*words, ""]):
        if word == "--output" and following.lower().endswith(ENDINGS):
            word = "-o"
        ready.append(f" {word}" if _NEGATIVE.fullmatch(word) else word)
    return ready


def sort_words(arguments: Namespace, rest: list[str]) -> list[str]:
    """Puts every input in `inputs`, and gives the words that belong nowhere."""
    for option, is_its_own in (("outputs", _is_output), ("units", _is_choice_of_unit), ("columns", _is_column)):
        rest = _keep(arguments, option, is_its_own) + rest
    if not hasattr(arguments, "inputs") or any(word.startswith("-") and word != "-" for word in rest):
        return rest
    arguments.inputs = [word.strip() if _NEGATIVE.fullmatch(word.strip()) else word for word in arguments.inputs + rest]
    if hasattr(arguments, "units"):
        arguments.units = _shown_units(["P=bar"] * (getattr(arguments, "what", "") in DIAGRAMS) + arguments.units)
    if hasattr(arguments, "columns"):
        _take_file(arguments)
    return []
