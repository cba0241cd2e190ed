"""Reads a table once before any of it is written, to see that every row fits its header and to learn its shape."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from he3_backend._cli.cells import Cell, Formatted, Row, Uncalculated, cell_text, unmerged
from he3_backend._cli.column import BLOCK
from he3_backend._cli.files.headings import Source, divisions, read_header, read_unit, recognised, tidy
from he3_backend._cli.files.numbers import COMMA, POINT, DecimalMark, has_decimal_comma, is_number
from he3_backend._cli.files.rows import is_comment, is_data, is_empty, text_at, used_length, without_comment_mark
from he3_backend._cli.files.sources import how_to_settle
from he3_backend._cli.files.table import Table
from he3_backend._cli.files.workbook import text_in_format
from he3_backend._errors import InputError
from he3_backend._vocabulary.units import is_unit_of, si_unit

_ROWS_FOR_OTHER_COLUMNS = 200  # that are searched for a decimal mark
_NO_READING = re.compile(r"n/?a|nan|none|null|[-+]?inf|off|over\w*|under\w*|err(or)?|[#=].*|\W*", re.IGNORECASE)
_ELECTRICAL_UNIT = re.compile(r"[\[(]?([mµu]?[VA]|[Vv]olts?|k?[Oo]hms?|k?Ω)[\])]?")
_WORD_WITHOUT_NUMBER = re.compile(r"(?<![\d.])(?<!\d )(?<!\w)(?:°\w|[^\W\d_]{2,})\b")
_WITH_BRACKETS = re.compile(r"[\[(].*[\])]$")
_ONLY_NUMBERS = re.compile(r"[-+0-9.,eE ]*")


class Survey(NamedTuple):
    row_count: int
    block_count: int
    margin: int  # of empty columns on the left
    width: int
    decimal_mark: str
    with_commas: set[int]  # the places of the columns in which some number has a decimal comma
    is_ascii: bool
    last_rows: list[Row]


def blocks_of(table: Table) -> Iterator[list[Row]]:
    rows = table.rows()
    return iter(lambda: list(itertools.islice(rows, BLOCK)), [])


def _is_other_unit(text: str, source: Source) -> bool:
    """Tell whether text is a unit of the source's quantity, but not the one in which it is read."""
    _, unit = read_unit([source.name], tidy(text).strip("[]{}"), True) or ("", source.unit)
    return (unit.size, unit.zero) != (source.unit.size, source.unit.zero)


def _other_unit_in(texts: Iterable[str], source: Source) -> str:
    """Find a word that is another unit of the source's quantity. One after a number belongs to that number."""
    words = dict.fromkeys(word for text in texts for word in _WORD_WITHOUT_NUMBER.findall(text))
    return next((word for word in words if _is_other_unit(word, source)), "")


def _spellings(title: str) -> set[str]:
    """List the ways in which a title may come again: whole, or as its name and its unit in two rows."""
    name, unit, _ = next(divisions(tidy(title)), ("", "", False))
    return {tidy(title), name, unit, f"[{unit}]", f"({unit})"}


def _kind_of_header(row: Row, table: Table, sources: Sequence[Source]) -> Literal["plain", "possible", "none"]:
    """Tell whether a row of words names the columns anew, as in files that were joined.

    It plainly does if a title has moved, or if an input's cell is another title or unit. Any other row of different
    words, one for each column, possibly does.
    """
    cells = [without_comment_mark(cell_text(row[0])), *map(cell_text, row[1:])]
    cells = [tidy(cell) for cell in (cells[1:] if is_comment(row) and not cells[0] else cells)]
    own = [_spellings(title) for title in table.headers]
    new = {k: cell for k, cell in enumerate(cells[: len(own)]) if cell not in own[k] and not is_data([cell])}
    new = {k: cell for k, cell in new.items() if not _NO_READING.fullmatch(cell)}
    has_shape = used_length(cells) == used_length(table.headers)
    if is_comment(row) and any(
        _other_unit_in([" ".join(cells)], s) for s in sources if s.place in new or not has_shape
    ):
        return "plain"
    if is_comment(row) and not has_shape:
        return "none"
    titles = [new[s.place] for s in sources if s.place in new]
    is_moved = any(cell in spellings for cell in new.values() for spellings in own) and not is_data(cells)
    has_unit = any(_is_other_unit(new.get(s.place, ""), s) for s in sources) or any(map(_WITH_BRACKETS.search, titles))
    if is_moved or has_unit or any(recognised(title, 0) for title in titles):
        return "plain"
    are_all_words = has_shape and len(set(cells) - {""}) == used_length(cells) > 1 and not is_data(cells)
    return "possible" if titles and are_all_words and not is_comment(row) else "none"


def _refuse_second_header(
    block: Sequence[Row], table: Table, sources: Sequence[Source], is_first: bool, is_header_given: bool
) -> None:
    """Stop at a second header that has data under it. Before the first data, a row of words may be a description."""
    has_inputs = [all(is_number(text_at(row, source.place)) for source in sources) for row in block]
    for i, row in enumerate(block):
        if has_inputs[i] or (kind := _kind_of_header(row, table, sources)) == "none":
            continue
        is_description = (
            is_first
            and not any(has_inputs[:i])
            and not any(_other_unit_in([text_at(row, s.place)], s) for s in sources)
        )
        is_footer = len(block) < BLOCK and not any(is_data(map(cell_text, later)) for later in block[i + 1 :])
        if is_description or is_footer or (kind == "possible" and is_header_given):
            continue
        shown = f"{' '.join(map(cell_text, row))[:80]!r} seems to be another header. Split the file there"
        if table.first_line is None:
            raise InputError(f"The row {shown}")
        number, overrule = table.line_of(row), f". If it is no header, give --header-line {table.header_line}"
        raise InputError(
            f"Line {number}: {shown}, or read only what follows with --header-line {number}"
            + overrule * (kind == "possible")
        )


def _refuse_doubtful_cells(cells: Sequence[Cell], source: Source) -> None:
    """Stop at a workbook's column that holds no results, or whose format shows another unit than it is read in."""
    cells = [unmerged(cell) for cell in cells]
    formulas = [cell for cell in cells if isinstance(cell, Uncalculated)]
    if formulas and len(formulas) >= sum(isinstance(cell, int | float | Formatted) for cell in cells):
        raise InputError(
            f"The column {source.header!r} has the formula {formulas[0]}, whose result the workbook does not hold. "
            "Open it in a spreadsheet and save it"
        )
    formats = {cell.number_format for cell in cells if isinstance(cell, Formatted) and cell.moment is None}
    for shown in map(text_in_format, sorted(formats) if source.unit_from != "option" else ()):
        if shown and (not is_unit_of(shown, si_unit(source.name)) or _is_other_unit(shown, source)):
            raise InputError(
                f"In the column {source.header!r} a cell is shown with {shown!r}, but would be read in "
                f"{source.unit.name or 'no unit'}. {how_to_settle(source)}"
            )


def _refuse_doubtful_surroundings(table: Table, source: Source, block: Sequence[Row]) -> None:
    """Stop if words under a header cast doubt on it, or if it lacks a unit and one stands elsewhere in the file."""
    cells = [text_at(row, source.place).strip() for row in block]
    first = next((i for i, cell in enumerate(cells) if is_number(cell)), 0)
    for cell in (cell for cell in dict.fromkeys(cells[:first]) if not _NO_READING.fullmatch(cell)):
        alone, _ = read_header(source.place, f"{source.name} {cell} [{source.unit.name}]", [source.name], True)
        if alone.doubt or _ELECTRICAL_UNIT.fullmatch(cell):
            raise InputError(f"Under the header {source.header!r} stands {cell!r}. {how_to_settle(source)}")
    if source.unit_from == "header":
        return
    texts = [
        *table.above,
        *(cell_text(cell) for i, row in enumerate(block) for cell in row if i < first or str(cell).isalpha()),
    ]
    texts += [title for title in table.headers if title.isalpha()]
    if any(is_number(cell, with_unit=False) for cell in cells):  # so some cells have a unit, and others may share it
        texts += [re.sub(r"^[-+\d.,eE\s]+", "", cell) for cell in cells if is_number(cell)]
    if unit := _other_unit_in(texts, source):
        raise InputError(
            f"The header {source.header!r} has no unit, but the file mentions {unit}. {how_to_settle(source)}"
        )


def survey(table: Table, sources: Sequence[Source], decimal_mark: str | None, is_header_given: bool) -> Survey:
    """Go through all the rows, and stop if any of them casts doubt on how the others would be read."""
    count, is_ascii, last_rows = 0, bool(table.delimiter) and "".join(table.headers).isascii(), list[Row]()
    after_inputs, has_extra_digits = max(source.place + 1 for source in sources), False
    named = width = max(used_length(table.headers), after_inputs)
    margin = next(k for k, header in enumerate([*table.headers, "end"]) if header)
    places = {source.place for source in sources}
    inputs, others, with_commas = DecimalMark(), DecimalMark(), set(places)
    for block in blocks_of(table):
        if is_first := not count:
            for row in block[:_ROWS_FOR_OTHER_COLUMNS]:
                others.see(cell for cell in row if cell_text(cell)[-1:].isdigit())
            for source in (source for source in sources if source.unit_from != "option"):
                _refuse_doubtful_surroundings(table, source, block)
        count, last_rows = count + len(block), [*last_rows, *block[-3:]][-3:]
        while margin and not all(is_empty(row[:margin]) for row in block):
            margin -= 1
        overlong = [row for row in block if len(row) > named and used_length(row) > named and not is_comment(row)]
        width = max([width, *map(used_length, overlong)])
        has_extra_digits |= any(cell_text(row[after_inputs]).isdigit() for row in overlong)
        columns = list(itertools.zip_longest(*block, fillvalue=""))
        texts = ["".join(cells) for cells in columns] if table.delimiter else []  # type: ignore[arg-type]
        checked = [text for k, text in enumerate(texts) if k in places]
        if not texts or not _ONLY_NUMBERS.fullmatch("".join(checked)) or "#" in texts[0]:
            _refuse_second_header(block, table, sources, is_first, is_header_given)
        for source in (source for source in sources if source.place < len(columns)):
            inputs.see(columns[source.place])
            if not table.delimiter:
                _refuse_doubtful_cells(columns[source.place], source)
        is_ascii = is_ascii and all(text.isascii() for text in texts)
        with_commas |= {k for k, text in enumerate(texts) if k not in with_commas and has_decimal_comma(columns[k])}  # type: ignore[arg-type]
    if table.delimiter == COMMA and has_extra_digits and not (decimal_mark or inputs.proves(POINT)):
        raise InputError(
            f"Some rows have more cells than the header's {named}, as if commas were decimal marks too. Save the file "
            "with semicolons or quotation marks, or give --decimal point"
        )
    mark = decimal_mark or inputs.decide(others, table.delimiter == ";")
    return Survey(count, -(-count // BLOCK), margin, width, mark, with_commas, is_ascii, last_rows)
