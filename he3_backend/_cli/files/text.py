"""Opens a text file in whatever encoding it has, and splits its lines into cells."""

import codecs
import csv
import io
import itertools
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import IO, NamedTuple

from he3_backend._cli.report import note
from he3_backend._errors import InputError

LONGEST_LINE = 65_536  # in bytes
WHITESPACE = " "
DELIMITERS = ("\t", ";", ",", "|", WHITESPACE)
CHUNK = 1 << 20
_MARKS = {
    **{codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32", codecs.BOM_UTF8: "utf-8-sig"},
    **{codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"},
}
# The first is taken unless another reads clearly better. Those after it are the usual ones of DOS, the Mac and Asia.
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp850", "cp866", "mac_roman", "cp932", "gb18030", "cp949", "cp950"]
_PATCHED_UTF8 = "utf-8 and cp1252"  # as when two programs have written to one log
_UNIT_SIGNS = re.compile(r"°\s?[CF]\b|[µμ](?:K|bar|W|mol|Pa)\b")
_CONTROL_BYTE = re.compile(rb"[\x01-\x08\x0e-\x19]")
_SAMPLE_LINES, _BATCH_LINES = 200, 512
# Files that were joined have a mark inside, DOS ends one with Ctrl-Z, and a crash leaves zeros.
_STRAYS = "\ufeff\x1a\0"
# Between spaces: a quoted text, or a word with any unit that follows it in brackets or after a slash
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+(?:\s*[\[(][^\])]*[\])]| / \S+)?)')
_DATE_AND_TIME = re.compile(r"(?<!\S)\d+[-./]\d+[-./]\d+ +\d+:\d+\S*(?: [AP]M)?")


class Line(NamedTuple):
    """One of a file's first rows, as some delimiter divides it."""

    number: int  # from 1
    end: int  # the next row's number, since a quoted cell may hold line breaks
    cells: list[str]
    delimiter: str  # empty for a workbook
    text: str


def checked_chunks(file: IO[bytes]) -> Iterator[bytes]:
    """It stops at the first line that is too long, so that an endless one is refused quickly."""
    unfinished = 0
    while chunk := file.read(CHUNK):
        lengths = [len(line) for line in chunk.replace(b"\r", b"\n").split(b"\n")]
        lengths[0] += unfinished
        if max(lengths) > LONGEST_LINE:
            raise InputError(f"A line is longer than {LONGEST_LINE:,} bytes, so this is not a table of measurements")
        unfinished = lengths[-1]
        yield chunk


def _utf8_counts(file: IO[bytes]) -> tuple[int, int]:
    """The characters beyond ASCII that are valid UTF-8, and the bytes that are not."""
    decoder, valid, invalid = codecs.getincrementaldecoder("utf-8")("surrogateescape"), 0, 0
    for chunk in itertools.chain(checked_chunks(file), [b""]):
        text = decoder.decode(chunk, final=not chunk)
        strays = len(text) - len(text.encode("utf-8", "ignore").decode())
        valid += len(text) - len(text.encode("ascii", "ignore")) - strays
        invalid += strays
    return valid, invalid


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("he3_western", _as_western)


def _code_page(file: IO[bytes]) -> str:
    """A file does not say which it has. The signs of units tell most, and otherwise the look of its words."""
    from charset_normalizer import from_bytes

    lines: list[bytes] = []
    for chunk in checked_chunks(file):
        lines += [line for line in chunk.splitlines()[1 if lines else 0 :] if not line.isascii()][:_SAMPLE_LINES]
        del lines[_SAMPLE_LINES:]
    sample = b"\n".join(lines)
    for name in _CODE_PAGES:
        if _UNIT_SIGNS.search(text := sample.decode(name, "replace")) and "\ufffd" not in text:
            return name
    chaos = {match.encoding: match.chaos for match in from_bytes(sample, cp_isolation=_CODE_PAGES)}
    # Western text has few accents among its letters. In other scripts, whole words are not ASCII.
    is_western = not re.search(rb"[\x80-\xff]{4}", sample)
    if "\ufffd" not in sample.decode("cp1252", "replace") and (is_western or not chaos):
        return "cp1252"
    if not chaos:
        raise InputError("The file is not UTF-8, and its code page is not clear. Give it with --encoding")
    return min(chaos, key=chaos.__getitem__)


def find_encoding(file: IO[bytes]) -> str:
    start = file.read(4096)
    file.seek(0)
    if mark := next((mark for mark in _MARKS if start.startswith(mark)), None):
        return _MARKS[mark]
    if start.count(b"\0") > len(start) / 4:  # ASCII in UTF-16 has a zero in every other byte
        return "utf-16-le" if start[1::2].count(b"\0") > start[::2].count(b"\0") else "utf-16-be"
    if len(_CONTROL_BYTE.findall(start)) > 2 + len(start) / 50:
        raise InputError("This is neither a text file nor an xlsx workbook")
    valid, invalid = _utf8_counts(file)
    if not invalid:
        return "utf-8"
    if valid > invalid:
        note("the file is UTF-8 but for a few bytes, which are read as cp1252.")
        return _PATCHED_UTF8
    file.seek(0)
    encoding = _code_page(file)
    note(f"the file is not UTF-8, and is read as {encoding}. If its text looks wrong, give --encoding.")
    return encoding


def lines_of(file: IO[bytes], encoding: str) -> Iterator[str]:
    file.seek(0)
    codec, errors = ("utf-8", "he3_western") if encoding == _PATCHED_UTF8 else (encoding, "strict")
    try:
        text = io.TextIOWrapper(file, codec, errors, newline="")
    except LookupError:
        raise InputError(f"Unknown encoding {encoding!r}. Some common ones are {', '.join(_CODE_PAGES)}") from None
    try:
        while lines := text.readlines(CHUNK // 16):
            joined = "".join(lines)
            yield from (line.strip(_STRAYS) for line in lines) if any(sign in joined for sign in _STRAYS) else lines
    except UnicodeError as error:
        raise InputError(f"The file is not valid {encoding}: {error}. Give its encoding with --encoding") from None
    finally:
        if not file.closed:
            text.detach()


def _words(line: str, width: int) -> list[str]:
    """A date and its time are one word, if the line would otherwise have more than that many."""
    if any(sign in line for sign in '"[(/'):
        words = [word or quoted.replace('""', '"') for quoted, word in _WORD.findall(line)]
    else:
        words = line.split()
    if 0 < width < len(words) and _DATE_AND_TIME.search(line):
        return _words(_DATE_AND_TIME.sub(r'"\g<0>"', line), 0)
    return words


def _read(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != "\t", strict=True)


def _one_by_one(waiting: deque[str], source: Iterator[str], delimiter: str) -> Iterator[list[str]]:
    """A cell may go on in the source's lines. Quotation marks that do not follow CSV's rules are kept as text."""

    def lines(taken: list[str]) -> Iterator[str]:
        while line := waiting.popleft() if waiting else next(source, ""):
            taken.append(line)
            yield line

    while waiting:
        taken: list[str] = []
        try:
            yield next(_read(lines(taken), delimiter), [])
        except csv.Error:
            yield taken[0].rstrip("\r\n").split(delimiter)
            waiting.extendleft(reversed(taken[1:]))


def _batches(lines: Iterable[str], delimiter: str) -> Iterator[Iterable[list[str]]]:
    source = filter(None, lines)
    while batch := list(itertools.islice(source, _BATCH_LINES)):
        try:
            yield list(_read(batch, delimiter))
        except csv.Error:
            yield _one_by_one(deque(batch), source, delimiter)


def split_lines(lines: Iterable[str], delimiter: str, width: int) -> Iterator[list[str]]:
    """`width` is the header's, or 0."""
    if delimiter == WHITESPACE:
        return (_words(line, width) for line in lines)
    return itertools.chain.from_iterable(_batches(lines, delimiter))


def split_line(line: str, delimiter: str, width: int) -> list[str]:
    return next(split_lines([line], delimiter, width), [])


def height(cells: Iterable[object]) -> int:
    """Count the lines that a row takes."""
    return 1 + len(re.findall(r"\r\n?|\n", " ".join(map(str, cells))))


def numbered(lines: Sequence[str], first: int, end: int, delimiter: str, width: int) -> Iterator[Line]:
    """Divide the lines from number `first` up to `end` into rows."""
    for cells in split_lines(lines[first - 1 : end - 1], delimiter, width):
        yield (line := Line(first, first + height(cells), cells, delimiter, lines[first - 1]))
        first = line.end


def ways_to_divide(lines: Sequence[str], number: int, given: str | None) -> Iterator[Line]:
    """List the ways to divide the first line into a header's names. The plainest delimiter comes first."""
    for delimiter in [given] if given else DELIMITERS:
        cells = next(split_lines(lines, delimiter, 0), [])
        # Between aligned columns, a name may have single spaces.
        aligned = [re.split(r"\s{2,}|\t", lines[0].strip())] if delimiter == WHITESPACE else []
        for way in (way for way in [cells, *aligned] if len(way) > 1 or given):
            yield Line(number, number + height(way), way, delimiter, lines[0])
    if not given and "\t" not in lines[0]:  # a single column
        cells = next(split_lines(lines, "\t", 0), [])
        yield Line(number, number + height(cells), cells, "\t", lines[0])
