"""What passes through a workbook keeps its stored number and its format."""

import datetime
import json
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from he3_backend import PropsSI

DENSITY = PropsSI("D", "T", 4, "P", 1e5, "He3")
TITLES = ["T [K]", "P [bar]", "other"]


@pytest.fixture(autouse=True)
def in_a_new_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def save(rows, **options):
    """A cell may be a pair of a value and its format."""
    with xlsxwriter.Workbook("in.xlsx", options) as book:
        sheet = book.add_worksheet()
        for i, row in enumerate(rows):
            for k, cell in enumerate(row):
                value, shown = cell if isinstance(cell, tuple) else (cell, "General")
                sheet.write(i, k, value, book.add_format({"num_format": shown}))


def part(name, member="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(name) as archive:
        return archive.read(member).decode()


def edit(old, new, member="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile("in.xlsx") as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    parts[member], count = re.subn(old, new, parts[member])
    with zipfile.ZipFile("in.xlsx", "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    assert count


def stored(column):
    return [float(text) for text in re.findall(rf'<c r="{column}\d+"[^>]*><v>([^<]*)', part("out.xlsx"))]


@pytest.fixture
def rows(he3):
    return lambda options="": json.loads(he3(f"table in.xlsx --outputs D --json {options}"))


@pytest.mark.parametrize("counts_from_1904", [False, True])
def test_numbers_and_formats_are_kept(he3, counts_from_1904):
    cells = [(1.1, "hh:mm:ss"), (59.75, "[h]:mm"), (60.5, "yyyy-mm-dd"), (46000.123456789, "d/m/yy h:mm"), (-1, "h:mm")]
    save([TITLES, *([4, 1, cell] for cell in cells), [4, 1, 0.25]], date_1904=counts_from_1904)
    edit("<v>0.25</v>", f"<v>{0.1 + 0.2!r}</v>")
    he3("table in.xlsx --outputs D -o out.xlsx")
    assert stored("C") == [number for number, _ in cells] + [0.1 + 0.2] and set(stored("D")) == {DENSITY}
    formats = [cell.number_format for (cell,) in openpyxl.load_workbook("out.xlsx").active["C2:C6"]]
    assert formats == [shown for _, shown in cells]
    assert ("date1904" in part("out.xlsx", "xl/workbook.xml")) == counts_from_1904


def test_times_keep_their_days_in_text_too(rows):
    save([TITLES, [4, 1, (1.5, "hh:mm")], [4, 1, (46023.5, "hh:mm")], [4, 1, (0.5, "hh:mm")]])
    assert [row["other"] for row in rows()] == ["1 day, 12:00:00", "2026-01-01 12:00:00", "12:00:00"]


def test_an_iso_date_stays_a_date_and_an_escape_is_decoded(he3, rows):
    save([TITLES, [4, 1, 7], [4, 1, "a\rb"]])
    edit(r'<c r="C2"[^>]*><v>7', '<c r="C2" t="d"><v>2026-03-01T12:00:00')
    assert rows()[1]["other"] == "a\rb"
    he3("table in.xlsx --outputs D -o out.xlsx")
    assert openpyxl.load_workbook("out.xlsx").active["C2"].value == datetime.datetime(2026, 3, 1, 12)


def test_a_loggers_exponent_of_three_digits_is_a_number(he3):
    Path("log.csv").write_text("T,P\n4.200E+000,1E+005\n")
    he3("table log.csv --outputs D -o out.xlsx")
    assert list(openpyxl.load_workbook("out.xlsx").active.values)[1][:2] == (4.2, 1e5)


def test_a_formula_that_was_never_calculated_is_no_zero(rows, refusal):
    save([["T [degC]", "P [bar]"], ["=1-270.15", 1]])
    assert "Open it in a spreadsheet and save it" in refusal("table in.xlsx")
    edit(' fullCalcOnLoad="1"', "", "xl/workbook.xml")
    assert rows()[0]["Dmass [kg/m3]"] == PropsSI("D", "T", 273.15, "P", 1e5, "He3")
    save([TITLES, [4, 1, "=1+1"]])
    assert rows()[0]["other"] == "=1+1"


@pytest.mark.parametrize("shown", ['0.0" mK"', r"0.0\ \m\K", '0,"K"', '[<1]0" mK";0" K"', '0" x10^3"'])
def test_a_unit_in_a_format_must_be_the_columns(rows, refusal, shown):
    save([TITLES, [4, 1], [(4000, shown), 1]])
    assert '--columns "T=#1:UNIT"' in refusal("table in.xlsx")
    assert rows("--columns T=#1:mK")[1]["Dmass [kg/m3]"] == DENSITY


@pytest.mark.parametrize(
    "shown",
    ['0.0 "K"', "0.00E+00", "#,##0", "[Red]0.0", "[$-409]0.0", "0.0_);(0.0)", "# ?/?", "GENERAL", '0.0"°"', "@"],
)
def test_other_formats_change_nothing(rows, shown):
    save([TITLES, [(4, shown), 1]])
    assert rows()[0]["Dmass [kg/m3]"] == DENSITY


def test_one_odd_cell_costs_only_its_row(rows):
    save([TITLES, [4, 1], [4, 1], [(46000, "yyyy-mm-dd"), 1], ["=AVERAGE(A2:A3)", 1], ["Checked by", "JS", "today"]])
    assert [row["Dmass [kg/m3]"] for row in rows()] == [DENSITY, DENSITY, None, None, None]


def test_a_hidden_sheet_is_read_only_by_name(rows):
    with xlsxwriter.Workbook("in.xlsx") as book:
        for name, T in (("old", 9), ("run", 4)):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, TITLES)
            sheet.write_row(1, 0, [T, 1])
        sheet.activate()
        book.get_worksheet_by_name("old").hide()
    assert (rows()[0]["T [K]"], rows("--sheet old")[0]["T [K]"]) == (4, 9)


def test_a_merged_input_serves_its_rows_and_a_far_blank_cell_is_nothing(rows):
    with xlsxwriter.Workbook("in.xlsx") as book:
        sheet, style = book.add_worksheet(), book.add_format({"bold": True})
        sheet.write_row(0, 0, TITLES)
        sheet.merge_range("A2:A3", 4, style)
        sheet.write_column(1, 1, [1, 1, 1])
        sheet.write_blank("XFD2", None, style)
    assert [row["Dmass [kg/m3]"] for row in rows()] == [DENSITY, DENSITY, None]


def test_a_second_header_and_a_strict_workbook_stop_it(rows, refusal):
    save([TITLES, [9, 1], [], ["P [bar]", "T [K]"], [1, 4]])
    assert "--header-line 4" in refusal("table in.xlsx")
    assert [row["Dmass [kg/m3]"] for row in rows("--header-line 4")] == [DENSITY]
    edit("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml", "xl/workbook.xml")
    assert "Strict Open XML" in refusal("table in.xlsx")
