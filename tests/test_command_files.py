"""`he3 table FILE`: files as people save them, and what is written."""

import csv
import datetime
import io
import json
import os
import re
import subprocess
import sys
import tracemalloc
import zipfile
from pathlib import Path

import openpyxl
import pytest

from he3_backend import PropsSI
from he3_backend._cli.files import extend, survey, workbook

CLEAN = "Note,T [mK],P (mbar)\nFüllung,4200.5,1013.25\nkalt,300.25,1500\n"
DENSITIES = pytest.approx([PropsSI("D", "T", T, "P", p, "He3") for T, p in ((4.2005, 101325), (0.30025, 1.5e5))])


@pytest.fixture(autouse=True)
def in_a_new_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def extended(he3):
    """The rows that come out, for a file with this content."""

    def run(content, options="--outputs D", encoding="utf-8"):
        Path("log.txt").write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return list(csv.DictReader(io.StringIO(he3(f"table log.txt {options}"), newline="")))

    return run


def densities(rows):
    return [float(row["Dmass [kg/m3]"]) for row in rows]


def save_workbook(name, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", "|"),
        CLEAN.replace(",", ", "),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n,,\n"),
        CLEAN.replace("\n", ",\n"),
        ",," + CLEAN.replace("\n", "\n,,"),
        CLEAN + "\x1a",
        "Run 12, pressure test\n# T in mK\nPressure,1 bar\n\n" + CLEAN,
        "# " + CLEAN,
        CLEAN.replace("T [mK],P (mbar)", "T,P\n,mK,mbar"),
        "Pressure test\n3He cell\n" + CLEAN,
        "# pressure in mbar\n# 2 sensors\n" + CLEAN,
        "Temperature and pressure log\n1 March 2026\n" + CLEAN,
        "Y_Unit_Label,mK,mbar\n" + CLEAN.replace("T [mK],P (mbar)", "T,P"),
        CLEAN.replace("(mbar)\n", "(mbar)\n----,----,----\n"),
    ],
)
def test_a_file_as_people_save_it_gives_what_a_clean_one_does(extended, content):
    rows = extended(content)
    assert densities(rows) == DENSITIES
    assert [list(row.values()) for row in rows] == [list(row.values()) for row in extended(CLEAN)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"])
def test_encodings(extended, encoding):
    assert extended(CLEAN, encoding=encoding) == extended(CLEAN)


@pytest.mark.parametrize(
    ("encoding", "header", "note"),
    [("cp850", "T [°C]", "Füllung"), ("mac_roman", "T [°C]", "Füllung"), ("cp1251", "T [C]", "Заполнение криостата")],
)
def test_a_code_page_is_guessed_and_named(he3, extended, encoding, header, note):
    (row,) = extended(f"Note,{header},P [bar]\n{note},20,1\n", encoding=encoding)
    assert (row["Note"], row[header]) == (note, "20") and encoding in he3.notes


def test_a_stray_byte_does_not_spoil_the_rest(extended):
    rows = extended((CLEAN + "Größe,4000,1\n").encode() + b"caf\xe9,4000,1\n")
    assert [row["Note"] for row in rows] == ["Füllung", "kalt", "Größe", "café"]


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("Temperature/K,Pressure/bar", ""),
        ("TEMP (K),PRESS (BAR)", ""),
        ("t_k,p_bar", ""),
        ("T in K,p in bar", ""),
        ("Still temp [K],p2 [bar]", ""),
        ("Still temp,p2", "--columns 'T=Still temp:K' P=p2:bar"),
        ("a [K],b [bar]", "--columns T=a P=B"),
        ("a,T [mK]", "--columns T=#3:K P=#4:bar"),
    ],
)
def test_headers(extended, header, options):
    rows = extended(f"t [s],P [W],{header}\n1,2,4.2005,1.01325\n1,2,0.30025,1.5\n", options + " --outputs D")
    assert densities(rows) == DENSITIES


@pytest.mark.parametrize(
    ("cells", "options"),
    [
        (['"4,200.5";"1,013.25"', '300.25;"1,500"'], ""),
        (["4.200,5;1.013,25", "300,25;1.500"], ""),
        (["4 200,5;1\u00a0013,25", "300,25;1 500"], ""),
        (["4.2005 K;1 atm", "3.0025D2;1.5e3"], ""),
        (["４２００．５;1013.25", "300.25;1500"], ""),
        (["4200,5;1013,25", "300,25;1.500"], "--decimal comma"),
    ],
)
def test_spellings_of_numbers(extended, cells, options):
    assert densities(extended("\n".join(["T [mK];P [mbar]", *cells]), options + " --outputs D")) == DENSITIES


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        ("Time,T,P\ns,mK,mbar", "0,{},{}", ""),
        ("Time,a,b\ns,mK,mbar", "0,{},{}", "--columns T=#2 P=#3"),
        ("T,P,Rate,Flow\nmK,mbar,1/s,1e-6 mol/s", "{},{},1,2", ""),
        ("t,T_still,P\n,mK,mbar", "1,{},{}", ""),
        ("Time\tTemperature A\tTemperature B\tPressure (mbar)", "0\t{}\t1\t{}", "--columns 'T=Temperature A:mK'"),
        ("Input C,P [mbar]", "{},{}", "--columns 'T=Input C:mK'"),
        ("Date Time T[mK] P[mbar]", "2026-03-01 12:00:00 {} {}", ""),
        ("When T[mK] P[mbar]", "2026-03-01 12:00:00 {} {}", ""),
        ("Time / s   T / mK   P / mbar", "0 {} {}", ""),
        ("Elapsed time  T(mK)  P(mbar)", "0 {} {}", ""),
        ("Time\tT [mK]\tP [mbar]\tComment", "0\t{}\t{}", ""),
        ("Before,T [mK],P [mbar],After", "#N/A,{},{}", ""),
        ("", "01-03-26,12:00:00,{},{}", "--columns T=#3:mK P=#4:mbar"),
    ],
)
def test_loggers_layouts(extended, header, row, options):
    content = "\n".join([header, row.format(4200.5, 1013.25), row.format(300.25, 1500)])
    assert densities(extended(content, options + " --outputs D")) == DENSITIES


@pytest.mark.parametrize(
    "start",
    ["Time,T [mK],P [mbar],Note\n12:00,,,checking temp\n", "Time,T,P,Note\ns,mK,mbar,\n,Still temp,Cell pressure,\n"],
)
def test_a_row_of_words_below_the_header_does_not_take_its_place(extended, start):
    words, *rows = extended(start + "1,4200.5,1013.25,\n2,300.25,1500,\n")
    assert words["reason"] and densities(rows) == DENSITIES


def test_stray_quotation_marks_are_text(extended):
    notes = ['"cold" head', '"open', "next", '5" flange']
    rows = extended("T [K],P [bar],Note\n" + "".join(f"4,1,{note}\n" for note in notes[:3]) + '4,1,5" flange\n')
    assert [row["Note"] for row in rows] == notes


def test_semicolons_settle_a_decimal_comma(extended):
    assert densities(extended("T [K];P [bar]\n4,125;1\n")) == [PropsSI("D", "T", 4.125, "P", 1e5, "He3")]


def test_other_columns_are_not_retyped(extended):
    content = "T [K];P [mbar];count;sum;stamp\n4,2;1;12.345;12.345;1772366400,123456789\n4,2;1;7;1.000,50;1\n"
    extended(content, "--outputs D -o out.xlsx")
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert [row[2:5] for row in sheet.values][1:] == [("12.345", 12345, "1772366400.123456789"), (7, 1000.5, 1)]
    assert sheet["D3"].number_format == "0.00"


def test_rows_near_boiling_are_counted(he3, extended):
    extended("T [K],P [mbar]\n1.3,33\n1.25,33\n1.4,33\n9,9000\n")
    assert "in 2 rows" in he3.notes


def edit_sheet(name, old, new):
    with zipfile.ZipFile(name) as archive:
        parts = {part: archive.read(part).decode() for part in archive.namelist()}
    parts["xl/worksheets/sheet1.xml"], count = re.subn(old, new, parts["xl/worksheets/sheet1.xml"])
    with zipfile.ZipFile(name, "w") as archive:
        for part, text in parts.items():
            archive.writestr(part, text)
    assert count


def test_a_workbooks_saved_results_percentages_and_wrong_size(he3):
    save_workbook("in.xlsx", Data=[["T [K]", "P [bar]", "share [%]", "flag"], *[[4, 1, 0.1, '=""']] * 2])
    book = openpyxl.load_workbook("in.xlsx")
    book.active["C2"].number_format = "0.0%"
    book.save("in.xlsx")
    edit_sheet("in.xlsx", r'<c r="D2"', '<c r="D2" t="str"')
    edit_sheet("in.xlsx", r'<dimension ref="A1:D3"', '<dimension ref="A1:D2"')
    rows = json.loads(he3("table in.xlsx --columns x=share --outputs D --json"))
    assert [row["flag"] for row in rows] == [None, '=""']
    assert densities(rows) == pytest.approx(PropsSI("D", "T", 4, "P", 1e5, "He3&He4", x=[0.1, 0.001]))


def test_each_inputs_column_and_unit_are_said(he3, extended):
    assert densities(extended("T,P\n4.2005,101325\n0.30025,1.5e5\n")) == DENSITIES
    assert "T is taken in K" in he3.notes and "P is taken in Pa from column 2, 'P', which states no unit" in he3.notes
    extended(CLEAN)
    assert he3.notes.splitlines() == [
        "he3: T is taken in mK from column 2, 'T [mK]'. Its first value is 4.2005 K.",
        "he3: P is taken in mbar from column 3, 'P (mbar)'. Its first value is 101325 Pa.",
    ]


def test_a_fixed_input_an_amount_and_output_units(extended):
    (row,) = extended("P [mbar]\n1,5\n", "Q=0 V=1cc --outputs T D Phase --units T=mK")
    T, rho = PropsSI(["T", "D"], "P", 150, "Q", 0, "He3")
    assert (float(row["T [mK]"]), float(row["m [g]"]), row["Phase"]) == (
        pytest.approx(1e3 * T),
        pytest.approx(1e-3 * rho),
        "twophase",
    )
    assert float(row["n [mol]"]) == pytest.approx(1e-6 * rho / 3.016e-3, rel=1e-4)


def test_a_column_of_compositions(extended):
    rows = extended("T [K],P [bar],share\n4,1,10\n4,1,150\n4,1,100\n", "--columns x=share:% --outputs D")
    assert densities(rows[::2]) == pytest.approx([PropsSI("D", "T", 4, "P", 1e5, "He3&He4", x=x) for x in (0.1, 1)])
    assert "between 0 and 1" in rows[1]["reason"]


def test_a_row_with_no_answer_keeps_its_place_and_gets_its_reason(he3, extended, monkeypatch):
    monkeypatch.setattr(survey, "BLOCK", 3)
    lines = ["a,0.001,1", "b,,1", "c,n/a,1", "d,nan,1", "# paused", "e,4,1", "f,4,2,1,0", "g,1,100", "h,4"]
    rows = extended("\n".join(["id,T [K],P [bar]", *lines]))
    causes = [
        "lowest temperature",
        "T is empty",
        "not a number",
        "not a number",
        "comment",
        "",
        "5 cells",
        "solid",
        "P is",
    ]
    assert [row["id"] for row in rows] == [line.split(",")[0] for line in lines]
    assert [cause in row["reason"] for cause, row in zip(causes, rows, strict=True)] == [True] * 9
    assert [bool(row["Dmass [kg/m3]"]) for row in rows] == [not cause for cause in causes]
    assert (rows[6]["column 4"], rows[6]["column 5"]) == ("1", "0") and "8 of 9 rows" in he3.notes


def test_one_missing_output_costs_only_its_cell(extended):
    (row,) = extended("T [K],Q\n2,0.5\n", "--outputs Cpmass D")
    assert (row["Cpmass [J/(kg K)]"], bool(row["Dmass [kg/m3]"])) == ("", True) and "two-phase" in row["reason"]


TEXTS = ["007", "1E5", "12345678901234567890", "1-2", "a\rb", 'say "x", then\nstop', "<r>x</r>", "TRUE"]
FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =cmd|x", "\t=1"]


def with_notes(notes):
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([["=note", "T [C]", "P [bar]"], *([n, -20.5, 1] for n in notes)])
    return text.getvalue()


def test_text_stays_text_in_csv(extended):
    rows = extended(with_notes(TEXTS + FORMULAS))
    assert [row["'=note"] for row in rows] == TEXTS + ["'" + formula for formula in FORMULAS]
    assert {row["T [C]"] for row in rows} == {"-20.5"}


def test_text_stays_text_in_a_workbook(extended):
    extended(with_notes(TEXTS + FORMULAS), "--outputs D -o out.xlsx")
    rows = list(openpyxl.load_workbook("out.xlsx").active.iter_rows())
    assert {row[0].data_type for row in rows} == {"s"}
    read = [row[0].value.replace("_x000D_", "\r").strip() for row in rows]
    assert read == [text.strip() for text in ["=note", *TEXTS, *FORMULAS]]
    assert (rows[1][1].value, rows[1][3].value) == (-20.5, pytest.approx(PropsSI("D", "T", 252.65, "P", 1e5, "He3")))


def test_a_workbook_keeps_its_types(he3):
    noon = datetime.datetime(2026, 3, 1, 12)
    data = [["Run 3"], [], ["When", "T", "P", "id", "ok"], [None, "mK", "mbar"], [noon, 4200.5, 1013.25, "12", True]]
    save_workbook(
        "in.xlsx", About=[["Cooldown"], ["Bath temperature", 4.2]], Data=[*data, [noon, "300,25", 1500, "=1+1", False]]
    )
    he3("table in.xlsx --outputs D -o out.xlsx")
    header, *rows = openpyxl.load_workbook("out.xlsx").active.values
    assert header == ("When", "T [mK]", "P [mbar]", "id", "ok", "Dmass [kg/m3]", "reason") and "'Data'" in he3.notes
    assert rows[0][:5] == (noon, 4200.5, 1013.25, "12", True) and [row[5] for row in rows] == DENSITIES


def test_json_and_a_title_that_comes_twice(he3):
    Path("log.csv").write_text("T [K],P [bar],reason,Dmass [kg/m3]\n4,1,mine,12\n")
    (row,) = json.loads(he3("table log.csv --outputs D --json"))
    assert (row["reason"], row["Dmass [kg/m3]"], row["reason (2)"]) == ("mine", "12", "")
    assert row["Dmass [kg/m3] (2)"] == PropsSI("D", "T", 4, "P", 1e5, "He3")


@pytest.mark.parametrize("name", [["-"], []])
def test_standard_input(name):
    command = [sys.executable, "-m", "he3_backend", "table", *name, "--outputs", "D"]
    done = subprocess.run(command, input=CLEAN.encode("utf-16"), capture_output=True, check=True)
    assert densities(csv.DictReader(io.StringIO(done.stdout.decode()))) == DENSITIES


def test_a_range_of_states_can_be_written_too(he3):
    he3("sat 1,2,9K --outputs P --output sat.xlsx")
    header, first, _, last = openpyxl.load_workbook("sat.xlsx").active.values
    assert header[:2] == ("T [K]", "P [Pa]") and "critical" in last[2]
    assert first[1] == pytest.approx(PropsSI("P", "T", 1, "Q", 0, "He3"))


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("", "", "empty"),
        ("4,1\n5,1\n", "", "no header"),
        ("a,b\n4,1\n", "", "--columns"),
        ("T1 [K],T2 [K],P [bar]\n4,4,1\n", "", "Any of 'T1 [K]', 'T2 [K]'"),
        ("T [K],P [bar]\n4,1\n", "Q=0", "Any of"),
        ("T [K],P [bar]\n4,1\n", "--columns T=Tmp", "No column is called 'Tmp'"),
        ("a,a,P\n4,4,1\n", "--columns T=a", "#1 for 'a' or #2"),
        ("T [K],P [furlong]\n4,1\n", "--columns P=P", "unknown unit"),
        ("T [K],P [MPA]\n4,1\n", "", "could mean"),
        ('T [K],P [mbar]\n4,"1,013"\n', "", "--decimal"),
        ("T [K];P [mbar]\n4,2;1.013\n", "", "--decimal"),
        ("T [K];P [mbar]\n4,2;1.5\n", "", "has both"),
        ("Input A,Input C,P\n4,3,1\n", "--columns 'T=Input C'", "a channel or a unit"),
        ("T_C,P (mbar)\n1.5,100\n", "", "a channel or a unit"),
        ("Temp A,Temp B,P (mbar)\n4.2,1.5,100\n", "", "Any of 'Temp A', 'Temp B'"),
        ("t,P [mbar]\n1,100\n", "", "do not give 2 inputs"),
        ("delta T [mK],P [mbar]\n10,100\n", "", "'delta' could make it something other than T"),
        ("T [K],Pressure (gauge) [bar]\n4,1\n", "", "above the atmosphere or absolute"),
        ("Datum;T [K];P [mbar]\n01.03.2026;293;1.013\n01.03.2026;294;950\n", "", "--decimal"),
        (
            "T [K],P [mbar]\n4.2,100\nT [mK],P [mbar]\n300,1\n",
            "-o out.csv",
            "Line 3: 'T [mK] P [mbar]' seems to be another",
        ),
        ("T P id\nK bar\n4 1 a\n", "", "3 names"),
        ("T [K],P [bar]\n" + "4" * 70_000, "", "longer than 65,536"),
        (CLEAN, "--encoding ascii", "not valid ascii"),
        (CLEAN, "--encoding klingon", "Unknown encoding"),
        (CLEAN, "-o out.doc", "Cannot tell how"),
        (CLEAN, "-o nowhere/out.csv", "does not exist"),
        (CLEAN, "T=4 Q=0", "at most one"),
        ("\x01\x02\x03 a picture", "", "neither a text file"),
        ("PK\x03\x04 and no more", "", "damaged"),
    ],
    ids=lambda value: value[:30],
)
def test_a_doubtful_file_is_refused_with_the_cause(refusal, content, options, cause):
    Path("log.csv").write_text(content, encoding="utf-8")
    assert cause in refusal(f"table log.csv {options}")


def test_the_input_is_never_overwritten(refusal):
    Path("log.csv").write_text(CLEAN, encoding="utf-8")
    os.link("log.csv", "same.csv")
    for name in ("log.csv", "./log.csv", "same.csv"):
        assert "overwrite the input" in refusal(f"table log.csv -o {name}")
    assert Path("log.csv").read_text(encoding="utf-8") == CLEAN


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_failure_halfway_leaves_the_old_file(refusal, monkeypatch, name):
    def fail(*_):
        raise OSError("No space left on device")

    Path("log.csv").write_text(CLEAN, encoding="utf-8")
    Path(name).write_text("old")
    monkeypatch.setattr(extend, "_square", fail)
    assert "No space" in refusal(f"table log.csv -o {name}")
    assert sorted(os.listdir()) == ["log.csv", name] and Path(name).read_text() == "old"


def test_a_workbook_past_its_limits_is_refused(refusal, monkeypatch):
    save_workbook("wide.xlsx", Data=[["T", "P", *[None] * 1100, "far"], [4, 1e5]])
    assert "1,024 columns" in refusal("table wide.xlsx")
    assert "No sheet is called" in refusal("table wide.xlsx --sheet Other")
    with zipfile.ZipFile("wide.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2_000_000))
    monkeypatch.setattr(workbook, "LARGEST_WORKBOOK_MB", 1)
    assert "unpacks to 2 MB" in refusal("table wide.xlsx")


def test_memory_does_not_grow_with_a_text_file(he3, monkeypatch):
    def peak(count):
        Path("log.csv").write_text("T [K],P [bar],note\n" + f"4.5,1.5,{'x' * 400}\n" * count)
        tracemalloc.start()
        he3("table log.csv --outputs D -o out.csv")
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    monkeypatch.setattr(survey, "BLOCK", 256)
    peak(1)
    assert peak(24_000) < 1.2 * peak(6_000)
