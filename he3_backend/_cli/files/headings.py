"""Reads one column's header. Each of its parts must be the quantity, the unit or a label, or else it is a doubt."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from he3_backend._errors import InputError
from he3_backend._vocabulary.header_words import DERIVED, LABELS, OPERATIONS, RELATIVE
from he3_backend._vocabulary.units import Unit, is_unit_of, si_unit, unit_of, units_of

# Each quantity's keys, of which the unit chooses one; and the names of its column, in lower case
QUANTITIES: dict[tuple[str, ...], str] = {
    ("T",): "t|temp|temperature|temperatur",
    ("P",): "p|pres|press|pressure|druck|pression",
    ("Dmass", "Dmolar"): "d|rho|ρ|density|dmass|rhomass",
    ("Hmass", "Hmolar"): "h|enthalpy|hmass",
    ("Smass", "Smolar"): "s|entropy|smass",
    ("Umass", "Umolar"): "u|internal energy|umass",
    ("Q",): "q|quality",
    **{(key,): key.lower() for key in ("Dmolar", "Hmolar", "Smolar", "Umolar", "Qmass")},
}
# The quantity beside a label, as in "Still temp", "T_still" or "p2"
_WITH_LABEL = {
    "T": re.compile(r"(?<![^\W\d_])([Tt](?![^\W\d_])|(?i:temp([eé]ratur[ea]?|s)?)(?![a-z]))"),
    "P": re.compile(r"(?<![^\W\d_])([Pp](?![^\W\d_])|(?i:pres(s(ure?|ione?|ão)?|i[oó]n)?)(?![a-z]))"),
}
# Without a unit to confirm it, only these are taken for the quantity. P1 may be a power, and t2 a time.
_CLEAR_WITHOUT_UNIT = {
    "T": re.compile(r"(?i:temp(erature)?)[\W_]?(\d*|[A-H])$|^T( ?\d+|_\w+)$"),
    "P": re.compile(r"(?i:press(ure)?)[\W_]?(\d*|[A-H])$|^P[ _]1$"),
}
NO_UNIT = ("", "-", "1", "SI")
_BRACKETS = re.compile(r"\[[^\[\]]*\]|\{[^{}]*\}|\((?:[^()]|\([^()]*\))*\)")
_BEFORE_A_UNIT = re.compile(r"\s+in\s+|\s*[/,_:]\s*|\s+")
_POWER = re.compile(r"[⁻⁺]?[⁰¹²³⁴-⁹]+(?!He)")
_PLAIN_SIGNS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺−–", "0123456789-+--")
_MULTIPLIER = re.compile(
    r"(?:(?:10(?:\^|\*\*)|1(?:\.0*)?[eE])[({]?(?P<exponent>[-+]?\d{1,2})[)}]?|(?P<fraction>0\.0*1)|(?P<whole>10+))"
    r"(?![\d.])[\s*·_]*(?P<unit>.+)"
)
_WORD = re.compile(r"°?(?:[A-Z]?[a-z]+(?=[A-Z][a-z])|[^\W_]+)")
_ARITHMETIC = re.compile(
    r"[*×·^√+±=<>Δ∆δσ∂]"
    r"|\de[-+]?\d|\be[-+]\d|10 ?- ?\d|10+ ?x(?![a-z])"  # 1e3, E-3, 10-3, 1000x
    r"|(?<![\w.-])(\d[\d.]* ?/|0\.0*1\b|1000+\b(?! ?[a-z]))"  # 1/, 0.01, 1000; but not Pt 1000 temp
    r"|[\[(] ?\d[\d.,-]*$| 10+$",  # a number just before the unit
    re.IGNORECASE,
)
_ARITHMETIC_ON_UNIT = re.compile(r"(?<![A-Za-z])([xX] ?10+|x\d{1,2})\b| 1/")
_SCALE_NAME = re.compile(r"(?<=ITS|LTS)-(?=90|2000)")
_LOOSE_PREFIX = re.compile(r"[ _]+[kmMGhuµ][ _]+\w+")
# A word that could be a unit: one that follows no number, as that of "100 mK plate" does, and is no lone channel letter
_UNIT_LIKE = re.compile(r"(?<![\d.])(?<!\d[ _])(?<![^\W_])(?:°?[^\W\d_]{2,}|(?<=[\[(°])[^\W\d_](?![^\])]))")
_LONE_C_OR_F = re.compile(r"(?<! in)(?<!deg)(?<![/,°])[ _][CF](?![^ _])", re.IGNORECASE)
_UNKNOWN_UNIT = re.compile(r"(\sin\s|/)\s*\S+$|[\])}]$|[ _](V|\w+H2O)$")


class Source(NamedTuple):
    """A file's column that may hold an input."""

    place: int
    header: str
    spelling: str  # as PropsSI takes it, or x
    name: str
    unit: Unit
    unit_from: Literal["header", "option", "nowhere"]
    # The quantity's own name, as in "T [K]"; that with a label; or what is plainly worked out from it, as in "ΔT"
    kind: Literal["plain", "labelled", "derived"] = "plain"
    doubt: str = ""  # what the user must settle before it is read


def tidy(text: str) -> str:
    """Write spaces, minus signs and powers in one way: 10⁻³ becomes 10^-3."""
    return " ".join(_POWER.sub(r"^\g<0>", text).translate(_PLAIN_SIGNS).replace("^3He", "3He").split())


def divisions(header: str) -> Iterator[tuple[str, str, bool]]:
    """List the ways to divide a tidy header into a name and a unit, with whether a slash stands between them."""
    for group in reversed(list(_BRACKETS.finditer(header))):
        before = header[: group.start()].rstrip()
        yield f"{before.rstrip('/,_ ')} {header[group.end() :]}".strip(), group[0][1:-1].strip(), before.endswith("/")
    for cut in _BEFORE_A_UNIT.finditer(header):
        name, is_slash = header[: cut.start()], "/" in cut[0]
        if not (is_slash and re.search(r"[\[({][^\])}]*$", name)):  # that slash is the unit's own, as in [1/K]
            yield name, header[cut.end() :].strip("[]{}"), is_slash


def read_unit(keys: Sequence[str], text: str, is_divisor: bool) -> tuple[str, Unit] | None:
    """Give the key that has this unit, and the unit with any power of ten before it.

    The number is a multiplier in "p / 100 Pa", but in "P (100 Torr)" it may as well be the gauge's range.
    """
    scaled, factor = _MULTIPLIER.fullmatch(text), 1.0
    may_be_range = scaled and (scaled["whole"] or (scaled["fraction"] and "torr" in text.lower()))
    if scaled and (is_divisor or not may_be_range):
        factor = float(scaled["fraction"] or scaled["whole"] or f"1e{scaled['exponent']}")
    bare = (scaled["unit"] if scaled and factor != 1 else text).replace("deg.", "deg")
    key = next((key for key in keys if bare.strip("() ") and is_unit_of(bare, si_unit(key))), None)
    if key is None:
        return None
    unit = unit_of(key, bare, repr(text))
    return key, unit if factor == 1 else Unit(f"{factor:g} {unit.name}", factor * unit.size, unit.zero)


def _doubt_of_unit(header: str, name: str, key: str, unit: Unit | None) -> str:
    """Say what, in the name that is left of a header, could change its unit."""
    if found := _ARITHMETIC.search(name) or _ARITHMETIC_ON_UNIT.search(header):
        return f"{found[0].strip('[( ')!r} could be a multiplier or a formula"
    if key == "T" and _LONE_C_OR_F.search(header) and (unit is None or (unit.zero and header[-1] in "CFcf")):
        return "the letter C or F could be a channel or a unit"
    if unit and (_LOOSE_PREFIX.fullmatch(header, len(name)) or re.search(r"(milli|micro|kilo|mega)$", name)):
        return "what stands before the unit could be its prefix or a label"
    for word in _UNIT_LIKE.findall(name):
        if is_unit_of(word, si_unit(key)) and word.lower() not in ("atm", "pa") and (not unit or word != unit.name):
            return f"{word!r} could be its unit"
    if unit is None and _UNKNOWN_UNIT.search(name):
        return f"it has an unknown unit. {key} takes {', '.join(units_of(si_unit(key))) if si_unit(key) else '%'}"
    return ""


def _letter_runs(name: str) -> list[str]:
    """List a name's words in lower case and without their digits, so that log10T has log and t."""
    return [run.lower() for word in _WORD.findall(name.replace("S.D", "SD")) for run in re.findall(r"[^\W\d_]+", word)]


def _operation(name: str, quantity: re.Match[str] | None) -> str:
    """Give the part of a name that makes another quantity of it, as in "log P", "u(T)", "P/P0" or "Tc - T"."""
    word = next((word for word in _letter_runs(name) if word in OPERATIONS), "")
    if word or quantity is None:
        return word
    before, after, letter = name[: quantity.start()], name[quantity.end() :], quantity[0][0]
    found = re.search(r"\b[a-z]\($|\bd[ _]$|\d{3}[\d.]* ?- ?$", before) or re.search(r"/.*|- ?\d+\.\d.*", after)
    # Another temperature or pressure on either side of a minus sign, such as Tc or Patm
    others = re.findall(rf"(?i)\b({letter}\w*) ?- ?$", before) + re.findall(rf"(?i)-(?:.*[ _])? ?({letter}\w*)", after)
    return found[0].strip() if found else "-" if any(each.lower() not in LABELS for each in others) else ""


def _may_be_relative(name: str, quantity: re.Match[str] | None, unit: Unit | None) -> bool:
    """Tell whether a pressure may be measured from the atmosphere's, as in "P gauge", "P_g" or inches of vacuum."""
    words = set(_letter_runs(re.sub(r"(?i)gauge[ _#]*(\d|[A-H]\b)", "", name)))  # "gauge 2" is an instrument
    if unit and unit.name == "inHg" and words & {"vac", "vacuum"}:
        return True
    if quantity and (words & RELATIVE or {"g", "ü"}.intersection(_letter_runs(name[quantity.end() :]))):
        return True
    return bool((words & RELATIVE) - {"gauge", "gage"} or re.search(r"[\[(](g|gauge)[\])]", name.lower()))


def _unknown_label(name: str, quantity: re.Match[str] | None) -> str:
    """Give what follows the quantity and is neither a known label, nor a channel such as A, 2 or CH3.

    A dash there may be a minus sign, as in "T-bath", unless just a channel follows it.
    """
    if quantity is None:
        return ""
    after = _SCALE_NAME.sub(" ", name[quantity.end() :])
    if "-" in after and not re.fullmatch(r"-(\d{1,2}|[A-H])", after):
        return after.strip()
    unknown = (word for word in _WORD.findall(after) if word.isalpha() and len(word) > 1 and word.lower() not in LABELS)
    return next((word for word in unknown if not quantity.re.fullmatch(word)), "")


def read_header(place: int, header: str, keys: Sequence[str], is_named: bool) -> tuple[Source, str]:
    """Read a header as that of a quantity with these keys. Also give its name, which is what is left beside the unit.

    If the user has named the column, its label may be any word.
    """
    text = name = tidy(header)
    key, unit, doubt = keys[0], None, ""
    for part, typed, is_slash in divisions(text):
        try:
            found = read_unit(keys, typed, is_slash)
        except InputError as error:  # as for MPA
            name, unit, doubt = part, Unit(si_unit(key)), str(error).partition(".")[0]
            break
        if found or (typed in NO_UNIT and text[-1] in "])}"):
            name, (key, unit) = part, found or (key, None)
            break
    quantity = _WITH_LABEL[key].search(name) if key in _WITH_LABEL else None
    is_plain = bool(re.fullmatch(QUANTITIES.get(tuple(keys), ""), name.lower()))
    doubt = doubt or _doubt_of_unit(text, name, key, unit)
    if operation := _operation(name, quantity):
        doubt = doubt or f"{operation!r} could make it something other than {key} itself"
    elif key == "P" and not (unit and unit.zero) and _may_be_relative(name, quantity, unit):
        doubt = "the pressure could be above the atmosphere or absolute"
    elif key == "T" and quantity and {"rel", "relative"}.intersection(_letter_runs(name)):
        doubt = "the temperature could be a difference"
    elif not (is_named and unit) and (word := _unknown_label(name, quantity)):
        doubt = doubt or f"{word!r} could be a label, or could change its meaning"
    is_derived = DERIVED.intersection(_letter_runs(name)) or re.search("[Δ∆δσ∂]", name)
    kind: Literal["plain", "labelled", "derived"] = "plain" if is_plain else "derived" if is_derived else "labelled"
    return Source(
        place, header, key, key, unit or Unit(si_unit(key)), "header" if unit else "nowhere", kind, doubt
    ), name


@lru_cache(maxsize=4096)
def recognised(header: str, place: int) -> Source | None:
    """Give the input that a header names, if any. A unit of another quantity rules it out, as in "t [s]" or "P [W]"."""
    if len(header) > 200:
        return None
    readings = {keys[0]: read_header(place, header, keys, False) for keys in QUANTITIES}
    for source, name in readings.values():
        if source.kind == "plain":  # but a lone letter may be time, or a sensor
            is_clear = source.unit_from == "header" or header.strip() != name or len(name) > 1 or name in "TPQp"
            return source if is_clear else source._replace(kind="labelled")
    for key, quantity in _WITH_LABEL.items():
        source, name = readings[key]
        if quantity.search(name) and (source.unit_from == "header" or _CLEAR_WITHOUT_UNIT[key].search(name)):
            return source
    return None


def recognised_sources(headers: Sequence[str]) -> list[Source]:
    """List the inputs that headers name. Lone small letters but p count only where all is in lower case."""
    is_all_lower = "".join(headers).islower()
    found = (recognised(header, k) for k, header in enumerate(headers) if is_all_lower or header not in list("tdhsuq"))
    return [source for source in found if source]
