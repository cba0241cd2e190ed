"""Chooses the columns that hold the inputs, by their headers or by `--columns`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from he3_backend._cli.files.headings import (
    NO_UNIT,
    QUANTITIES,
    Source,
    divisions,
    read_header,
    read_unit,
    recognised_sources,
    tidy,
)
from he3_backend._cli.inputs import input_name
from he3_backend._errors import InputError
from he3_backend._vocabulary.keys import suggestion
from he3_backend._vocabulary.units import Unit, si_unit, unit_of

_NUMBER = re.compile(r"#[0-9]{1,6}")


def _listed(headers: Sequence[str]) -> str:
    return ", ".join(repr(header[:40]) for header in headers[:12]) + ", ..." * (len(headers) > 12)


def places_called(text: str, headers: Sequence[str]) -> list[int]:
    """Find the columns that have this #number, this header, or this name before their unit."""
    if _NUMBER.fullmatch(text) and text not in headers:
        return [int(text[1:]) - 1] if 0 < int(text[1:]) <= len(headers) else []
    wanted, headers = tidy(text), [tidy(header) for header in headers]
    for simple in (str, str.casefold):
        if whole := [k for k, header in enumerate(headers) if simple(header) == simple(wanted)]:
            return whole
    names = ([name.casefold() for name, _, _ in divisions(header)] for header in headers)
    return [k for k, each in enumerate(names) if wanted.casefold() in each]


def only_place(places: Sequence[int], text: str, headers: Sequence[str]) -> int:
    """Give the one column that a user's text has found, or ask which is meant."""
    if not places:
        raise InputError(f"No column is called {text!r}.{suggestion(text, headers)} There are {_listed(headers)}")
    if len(places) > 1:
        choices = " or ".join(f"#{k + 1} for {headers[k]!r}" for k in places[:12])
        raise InputError(f"Several columns are called {text!r}. Give its number: {choices}")
    return places[0]


class Named(NamedTuple):
    """One of `--columns`."""

    spelling: str
    name: str
    text: str  # the header or its #number, and then perhaps a colon and the unit

    def is_by_number(self) -> bool:
        return bool(_NUMBER.match(self.text))

    def sources(self, headers: Sequence[str]) -> list[Source]:
        """List every column that it could mean. A unit that it gives settles all doubts about the header."""
        text, typed = self.text, ""
        if not places_called(text, headers) and ":" in text:
            text, _, typed = (part.strip() for part in text.rpartition(":"))
        keys = next((keys for keys in QUANTITIES if keys[0] == self.name), (self.name,))
        found = [read_header(k, headers[k], keys, True)[0] for k in places_called(text, headers)]
        # Of "MC t(s)" and "MC T(K)", only the second can be a temperature.
        found = [each for each in found if each.unit_from == "header"] or found
        if typed and found:
            typed = "" if typed in NO_UNIT else typed
            key, unit = read_unit(keys, tidy(typed), True) or (self.name, None)
            unit = unit or (unit_of(key, typed, f"--columns {self.text!r}") if typed else Unit(si_unit(key)))
            found = [each._replace(name=key, unit=unit, unit_from="option", doubt="") for each in found]
        return [each._replace(spelling=self.spelling.replace(self.name, each.name)) for each in found]


def read_named_columns(words: Sequence[str]) -> list[Named]:
    named = []
    for word in words:
        key, equals, text = (part.strip() for part in word.partition("="))
        if not (equals and text):
            raise InputError(f'Cannot read {word!r}. Name a column as in --columns "T=Still temp:K" "P=p2:mbar"')
        named.append(Named(*(("x", "x") if key == "x" else input_name(key)), text))
    return named


def how_to_settle(source: Source) -> str:
    """Tell the user to give a column's unit, which overrules its header."""
    examples = {"T": "K, mK or degC", "P": "bar, barg or 1e3 Pa"}.get(source.name, source.unit.name or "% or 1")
    return (
        f'If it holds {source.name} itself, give its unit, as in --columns "{source.name}=#{source.place + 1}:UNIT", '
        f"where UNIT is such as {examples}"
    )


def _without_doubt(source: Source) -> Source:
    if source.doubt:
        raise InputError(f"In the header {source.header!r}, {source.doubt}. {how_to_settle(source)}")
    return source


class Wanted(NamedTuple):
    """The inputs that a command needs of a file."""

    named: Sequence[Named]
    further: int  # to be found by their headers
    letters: str  # the initials of the quantities that those may be

    def is_by_number(self) -> bool:
        return not self.further and all(each.is_by_number() for each in self.named)

    def _unnamed(self, headers: Sequence[str], named: Sequence[Source]) -> list[Source]:
        taken = [source.place for source in named]
        found = recognised_sources(headers) if self.further else []
        return [source for source in found if source.name[0] in self.letters and source.place not in taken]

    def mentioned(self, headers: Sequence[str]) -> list[Source]:
        """List all the columns that could be inputs, or none if they would be too few."""
        by_name = [each.sources(headers) for each in self.named]
        named = [source for sources in by_name for source in sources]
        unnamed = self._unnamed(headers, named)
        return named + unnamed if all(by_name) and len({each.name[0] for each in unnamed}) >= self.further else []

    def chosen(self, headers: Sequence[str]) -> list[Source]:
        """Give the one column of each input, or stop and ask."""
        named = []
        for each in self.named:
            sources = each.sources(headers)
            only_place([source.place for source in sources], each.text.rpartition(":")[0] or each.text, headers)
            named.append(sources[0])
        if len({source.place for source in named}) < len(named):
            raise InputError("One column is named for two inputs")
        return list(map(_without_doubt, named + self._recognised(headers, named)))

    def _recognised(self, headers: Sequence[str], named: Sequence[Source]) -> list[Source]:
        found = self._unnamed(headers, named)
        letters = list(dict.fromkeys(source.name[0] for source in found if source.kind != "derived"))
        if len(measured := [letter for letter in "TP" if letter in letters]) == self.further:
            letters = measured  # a file's others were mostly worked out from these
        examples = [f'"{each}"' for each in ("T=Still temp:K", "P=#3:mbar") if each[0] in self.letters][: self.further]
        advice = f"Name {'them' if self.further > 1 else 'it'}, as in --columns {' '.join(examples)}"
        if len(letters) < self.further:
            for source in found:
                if source.name[0] not in letters:
                    _without_doubt(source)
            raise InputError(
                f"The columns {_listed(headers)} do not give {self.further} input{'s' * (self.further > 1)} with a "
                f"known name and unit. {advice}"
                + ", or fix one on the command line, as in Q=0" * (self.further > 1)
                + ". --header-line chooses another line as the header"
            )
        rivals = []
        for letter in letters:  # "T" is the temperature, even beside "T_still"
            own = [source for source in found if source.name[0] == letter and source.kind != "derived"]
            rivals += [source for source in own if source.kind == "plain"] or own
        if len(rivals) > self.further:
            raise InputError(f"Any of {_listed([source.header for source in rivals])} could be an input. {advice}")
        return rivals
