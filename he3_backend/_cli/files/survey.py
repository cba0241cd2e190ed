"""Reads a table once before any of it is written, to see that every row fits its header and to learn its shape."""

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from he3_backend._cli.cells import Cell, Formatted, Merged, Row, Uncalculated, cell_text
from he3_backend._cli.column import BLOCK
from he3_backend._cli.files.headings import Source, divisions, read_unit, recognised, tidy
from he3_backend._cli.files.numbers import COMMA, POINT, DecimalMark, has_decimal_comma, is_number
from he3_backend._cli.files.rows import is_comment, is_data, is_empty, used_length, without_comment_mark
from he3_backend._cli.files.sources import how_to_settle
from he3_backend._cli.files.table import Table
from he3_backend._cli.files.workbook import text_in_format
from he3_backend._errors import InputError
from he3_backend._vocabulary.units import is_unit_of, si_unit

_ROWS_FOR_OTHER_COLUMNS = 200  # that are searched for a decimal mark
_NO_READING = re.compile(r"n/?a|nan|none|null|[-+]?inf|off|over\w*|under\w*|err(or)?|#.*|\W*", re.IGNORECASE)
_ELECTRICAL_UNIT = re.compile(r"[\[(]?([mµu]?[VA]|[Vv]olts?|k?[Oo]hms?|k?Ω)[\])]?")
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
    found = read_unit([source.name], tidy(text).strip("[]{}"), True)
    return found is not None and found[1][1:] != source.unit[1:]


def _is_another_header(row: Row, table: Table, sources: Sequence[Source], takes_any_words: bool) -> bool:
    """Tell whether a row of words gives the inputs' columns other names or units, as in files that were joined."""
    cells = [without_comment_mark(cell_text(row[0])), *map(cell_text, row[1:])]
    cells = [tidy(cell) for cell in (cells[1:] if is_comment(row) and not cells[0] else cells)]
    # A header may come again whole, or as its names and its units in two rows.
    parts = [{tidy(each), *(part for way in divisions(tidy(each)) for part in way[:2])} for each in table.headers]
    changed = [s for s in sources if s.place < len(cells) and cells[s.place] not in {"", *parts[s.place]}]
    changed = [s for s in changed if not (is_data([cells[s.place]]) or _NO_READING.fullmatch(cells[s.place]))]
    if any(_is_other_unit(cells[s.place], s) for s in changed):
        return True
    names = {part for each in parts for part in each} - {""}
    titles = [cell for cell in cells if cell in names or ((own := recognised(cell, 0)) and own.unit_from == "header")]
    if is_comment(row):
        return bool(changed) and len(titles) >= min(2, len(parts))
    if is_data(cells):
        return any(cells[s.place] in titles for s in changed)
    has_only_distinct_words = len(set(cells) - {""}) == used_length(cells) > 1
    return bool(changed) and (bool(titles) or (takes_any_words and has_only_distinct_words))


def _refuse_doubtful_cell(cell: Cell, source: Source) -> None:
    cell = cell.top if isinstance(cell, Merged) else cell
    if isinstance(cell, Uncalculated):
        raise InputError(
            f"The column {source.header!r} has the formula {cell}, whose result the workbook does not hold. Open it "
            "in a spreadsheet and save it"
        )
    shown = text_in_format(cell.number_format) if isinstance(cell, Formatted) else ""
    is_own_unit = is_unit_of(shown, si_unit(source.name)) and not _is_other_unit(shown, source)
    if shown and not is_own_unit and source.unit_from != "option":
        raise InputError(
            f"In the column {source.header!r} a cell is shown with {shown!r}, but would be read in "
            f"{source.unit.name or 'no unit'}. {how_to_settle(source)}"
        )


def _refuse_unit_stated_elsewhere(table: Table, source: Source, block: Sequence[Row]) -> None:
    """Stop if a header lacks a unit, but one stands near it: above the data, in the next column or in some cells."""
    cells = [cell_text(row[source.place]) if source.place < len(row) else "" for row in block]
    first = next((i for i, cell in enumerate(cells) if is_number(cell)), 0)
    texts = [*table.above, *(cell_text(cell) for row in block[:first] for cell in row)]
    near = [word for text in texts for word in re.findall(r"(?<![\d.])(?<!\d )(?<!\w)(?:°\w|[^\W\d_]{2,})\b", text)]
    beside = [cell_text(cell).strip() for row in (table.headers, block[first]) for cell in row[source.place + 1 :][:1]]
    near += [text for text in beside if len(text) > 1 or text not in table.headers]
    if any(is_number(cell, with_unit=False) for cell in cells):
        near += [re.sub(r"^[-+\d.,eE\s]+", "", cell) for cell in cells if is_number(cell)]
    units = [text for text in near if text != "atm" and _is_other_unit(text, source)]
    if units := units + list(filter(_ELECTRICAL_UNIT.fullmatch, cells[:first])):
        raise InputError(
            f"The header {source.header!r} has no unit, but the file mentions {units[0]}. {how_to_settle(source)}"
        )


def _check_rows(block: Sequence[Row], table: Table, sources: Sequence[Source], data_start: int) -> None:
    """Stop at what would make a block's numbers wrong. Below the row `data_start`, any row of words is a header."""
    for i, row in enumerate(block):
        cells = [row[source.place] if source.place < len(row) else None for source in sources]
        for cell, source in zip(cells, sources, strict=True):
            _refuse_doubtful_cell(cell, source)
        has_words = not _ONLY_NUMBERS.fullmatch("".join(cell for cell in cells if isinstance(cell, str)))
        if has_words and table.first_line and _is_another_header(row, table, sources, i > data_start):
            number, shown = table.line_of(row), " ".join(map(cell_text, row))[:80]
            raise InputError(
                f"Line {number}, {shown!r}, seems to give the columns other names or units. Split the file there, or "
                f"read only what follows with --header-line {number}"
            )


def survey(table: Table, sources: Sequence[Source], decimal_mark: str | None, is_header_given: bool) -> Survey:
    """Go through all the rows, and stop if any of them casts doubt on how the others would be read."""
    count, is_ascii, last_rows = 0, bool(table.delimiter) and "".join(table.headers).isascii(), list[Row]()
    after_inputs, has_extra_digits = max(source.place + 1 for source in sources), False
    named = width = max(used_length(table.headers), after_inputs)
    margin = next(k for k, header in enumerate([*table.headers, "end"]) if header)
    inputs, others, with_commas = DecimalMark(), DecimalMark(), {source.place for source in sources}
    for block in blocks_of(table):
        data_start = -1
        if not count:
            for row in block[:_ROWS_FOR_OTHER_COLUMNS]:
                others.see(cell for cell in row if cell_text(cell)[-1:].isdigit())
            for source in (source for source in sources if source.unit_from == "nowhere"):
                _refuse_unit_stated_elsewhere(table, source, block)
            has_inputs = (
                all(is_number(cell_text(cell)) for s in sources for cell in row[s.place :][:1] or [""]) for row in block
            )
            data_start = next(itertools.compress(itertools.count(), has_inputs), BLOCK)
        count, last_rows = count + len(block), [*last_rows, *block[-3:]][-3:]
        while margin and not all(is_empty(row[:margin]) for row in block):
            margin -= 1
        overlong = [row for row in block if len(row) > named and used_length(row) > named and not is_comment(row)]
        width = max([width, *map(used_length, overlong)])
        has_extra_digits |= any(cell_text(row[after_inputs]).isdigit() for row in overlong)
        columns = list(itertools.zip_longest(*block, fillvalue=""))
        texts = ["".join(cells) for cells in columns] if table.delimiter else []  # type: ignore[arg-type]
        if not texts or not all(_ONLY_NUMBERS.fullmatch("".join(texts[s.place : s.place + 1])) for s in sources):
            _check_rows(block, table, sources, BLOCK if is_header_given else data_start)
        for source in sources:
            inputs.see(columns[source.place] if source.place < len(columns) else ())
        is_ascii = is_ascii and all(text.isascii() for text in texts)
        with_commas |= {k for k, text in enumerate(texts) if k not in with_commas and has_decimal_comma(columns[k])}  # type: ignore[arg-type]
    if table.delimiter == COMMA and has_extra_digits and not (decimal_mark or inputs.proves(POINT)):
        raise InputError(
            f"Some rows have more cells than the header's {named}, as if commas were decimal marks too. Save the file "
            "with semicolons or quotation marks, or give --decimal point"
        )
    mark = decimal_mark or inputs.decide(others, table.delimiter == ";")
    return Survey(count, -(-count // BLOCK), margin, width, mark, with_commas, is_ascii, last_rows)
