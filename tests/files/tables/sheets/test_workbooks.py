"""What a sheet shows and its cells do not hold: formulas' results, merged cells and times."""

import datetime as dt
import io
import re
import zipfile

import pytest
import xlsxwriter

import pumpwright as pw
from pumpwright.core.calculation import Calculation
from pumpwright.files.curves.file import read_curve
from pumpwright.files.logs.series import read_series
from pumpwright.files.tables import TableOptions
from pumpwright.files.tables.sheets.formulas import evaluate
from pumpwright.files.tables.sheets.markup import markup_sheets

HEADER = ["Flow [m3/h]", "Head [m]"]


def workbook(rows, merged=(), number_format="hh:mm", **options):
    """A pair is a formula with its result, and a timedelta is a number formatted as a time."""
    with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True, **options}) as book:
        sheet, clock = book.add_worksheet("A & B"), book.add_format({"num_format": number_format})
        for span in merged:
            sheet.merge_range(span, "")
        for number, row in enumerate(rows):
            for place, cell in enumerate(row):
                if isinstance(cell, tuple):
                    sheet.write_formula(number, place, cell[0], None, cell[1])
                elif isinstance(cell, dt.timedelta):
                    sheet.write_number(number, place, cell / dt.timedelta(1), clock)
                elif cell != "":
                    sheet.write(number, place, cell)
    return content.getvalue()


def edited(content, pattern, replacement):
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(new := io.BytesIO(), "w") as z,
    ):
        for name in old.namelist():
            z.writestr(name, re.sub(pattern, replacement, old.read(name).decode()))
    return new.getvalue()


def without_results(content):
    """As openpyxl writes formulas."""
    return edited(content, "</f><v>0</v>", "</f><v />")


def heads(content):
    found = read_curve(content, "pump.xlsx")
    return list(found.points.head), {notice.code for notice in found.notices}


@pytest.mark.parametrize("stored", [bytes, without_results])
def test_arithmetic_that_was_never_calculated_is_worked_out(stored):
    rows = [[f"={20 * i}", f"=50-'A & B'!$D$1*A{i + 2}^2"] for i in range(4)]
    values, codes = heads(stored(workbook([[*HEADER, "", 0.002], *rows])))
    assert values == pytest.approx([50, 49.2, 46.8, 42.8])
    assert "formulas-calculated" in codes


def test_a_formula_that_was_copied_down():
    content = workbook([HEADER, [0, "=50-A2"], [10, "=0"], [20, "=0"]])
    content = edited(content, "<f>50", '<f t="shared" ref="B2:B4" si="0">50')
    content = edited(content, "<f>0</f><v>0</v>", '<f t="shared" si="0"/><v/>')
    assert heads(content)[0] == [50, 40, 30]


@pytest.mark.parametrize("stored", [bytes, without_results])
@pytest.mark.parametrize("formula", ["=VLOOKUP(A3,D:E,2)", "=B3", "=2*F9", "=1/0", "=A1", "=No!A1"])
def test_any_other_formula_without_a_result_is_refused(stored, formula):
    with pytest.raises(pw.InputError, match=r"row 3, column 2.*never calculated"):
        heads(stored(workbook([HEADER, [0, 50], [20, formula], [40, 30]])))


@pytest.mark.parametrize(
    "rows",
    [
        [["Density [kg/m3]", "=RANDBETWEEN(1,2)"], [], HEADER, [0, 50], [20, 40]],
        [["Pump", *HEADER], ["=UPPER(E1)", 0, 50], ["=UPPER(E1)", 20, 40]],
        [HEADER, [0, 50], [20, 40], ["=N(E1)", "=N(E2)"]],
    ],
)
def test_a_fact_a_name_or_a_whole_row_without_results_is_refused(rows):
    with pytest.raises(pw.InputError, match="never calculated"):
        heads(workbook(rows))


@pytest.mark.parametrize(
    "content",
    [
        workbook([HEADER, ["=B2-50", 50], [20, 40]]),
        workbook([HEADER, [("=N(E1)", 0), 50], [("=N(E2)", 20), 40]]),
        workbook([[*HEADER, "Check"], [0, 50, "=N(E1)"], [20, 40, "=2*B3"]]),
        edited(workbook([HEADER, ["=N(E1)", 50], [20, 40]]), ' fullCalcOnLoad="1"', ""),
        edited(
            workbook([HEADER, [0, 50], [20, 40], ["=T(1)", "=T(1)"]]),
            r"><f>T\(1\)</f><v>0</v>",
            ' t="str"><f>T(1)</f><v></v>',
        ),
    ],
    ids=["true zero", "stored results", "unused column", "calculated", "empty text"],
)
def test_a_sound_workbook_gets_no_alarm(content):
    values, codes = heads(content)
    assert values == [50, 40]
    assert "formulas-calculated" not in codes


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("-2^2", 4), ("2^3^2", 64), ("1-2-3*4/8", -2.5), ("2*(3+4)%", 0.14), ("2^-1", 0.5),
        ("ROUND(2.675,2)+ROUND(-25,-1)", -27.32), ("SUM(A1:A2, 3)/AVERAGE(A1:A2)", 4),
        ("IF(A1>=1,5,6)+IF(A1<>1,10,20)", 25), ("SQRT(ABS(-9))*LOG10(1E2)", 6), ("1+", None),
        ("(1", None), ("1 2", None), ('"1"', None), ("A1:A2", None), ("LN(8,2)", None),
        ("(-8)^0.5", None), ("1>0", None), ("SUM(A:A)", None), ("9^9^9^9", None),
    ],
)  # fmt: skip
def test_formulas_follow_a_spreadsheets_rules(formula, value):
    found = evaluate(formula, lambda sheet, first, last: [1.0, 2.0] if last else [1.0])
    assert found == (value and pytest.approx(value))


def ods(rows):
    spaces = " ".join(
        f'xmlns:{one}="urn:oasis:names:tc:opendocument:xmlns:{one}:1.0"'
        for one in ("office", "table")
    )
    body = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="S">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def ods_cell(value, more=""):
    kind, key = ("string", "string-value") if isinstance(value, str) else ("float", "value")
    return f'<table:table-cell office:value-type="{kind}" office:{key}="{value}" {more}/>'


def test_other_formats_without_results():
    rows = [map(ods_cell, HEADER), [ods_cell(0), '<table:table-cell table:formula="of:=1"/>']]
    cells = "".join(f"<Cell><Data>{text}</Data></Cell>" for text in HEADER)
    xml = f'<Table><Row>{cells}</Row><Row><Cell ss:Formula="=0"><Data>0</Data></Cell>'
    for content in (ods(rows), f'{xml}<Cell ss:Formula="=1"/></Row></Table>'.encode()):
        with pytest.raises(pw.InputError, match=r"row 2, column 2.*never calculated"):
            heads(content)


LOG = [
    ["Speed [rpm]", *HEADER],
    [2950, 0, 50],
    ["", 20, 49],
    ["", 40, 46],
    [2850, 60, 41],
    ["", 80, 34],
]


def merged_log(form):
    if form == "xlsx":
        return workbook(LOG, ["A2:A4", "A5:A6"])
    if form == "across":
        return workbook(list(zip(*LOG, strict=True)), ["B1:D1", "E1:F1"])
    spans = {2950: 3, 2850: 2}
    if form == "ods":
        covered, key = "<table:covered-table-cell/>", "table:number-rows-spanned"
        return ods(
            [covered if c == "" else ods_cell(c, f'{key}="{spans.get(c, 1)}"') for c in row]
            for row in LOG
        )
    rows = ("".join(f"<td rowspan={spans.get(c, 1)}>{c}" for c in row if c != "") for row in LOG)
    return f"<table><tr>{'<tr>'.join(rows)}</table>".encode()


@pytest.mark.parametrize("form", ["xlsx", "across", "ods", "html"])
def test_a_merged_cell_holds_for_its_rows(form, tmp_path):
    (path := tmp_path / "log.xls").write_bytes(merged_log(form))
    result = pw.reduce_test(path, to_speed="2900 rpm")
    speeds = [2950, 2950, 2950, 2850, 2850]
    expected = [row[2] * (2900 / speed) ** 2 for row, speed in zip(LOG[1:], speeds, strict=True)]
    assert result.points.head == pytest.approx(expected)
    assert "cells-merged" in {notice.code for notice in result.notices}


def test_a_merged_cell_numbers_the_points_of_one_value_to_a_row():
    rows = [["Point", "Quantity", "Value", "Unit"]]
    for point, flow, head in ((1, 0, 50), (2, 20, 45), (3, 40, 30)):
        rows += [[point, "Flow", flow, "m3/h"], ["", "Head", head, "m"]]
    assert heads(workbook(rows, ["A2:A3", "A4:A5", "A6:A7"]))[0] == [50, 45, 30]


def test_a_merged_cell_does_not_spill_into_another_quantity():
    rows = [[*HEADER, "NPSHr [m]"], [0, 50], [20, 45, 2], [40, 30, 3]]
    assert read_curve(workbook(rows, ["B2:C2"]), "p.xlsx").points.point(0).npsh_required is None


@pytest.mark.parametrize("number_format", ["hh:mm", "[h]:mm", "h:mm AM/PM"])
@pytest.mark.parametrize("date_1904", [False, True])
def test_24_00_ends_a_day(number_format, date_1904):
    rows = [[dt.timedelta(hours=hour), 1] for hour in (6, 12, 18, 24)]
    content = workbook([["Time", "Demand [L/s]"], *rows], (), number_format, date_1904=date_1904)
    series = read_series(content, "day.xlsx", TableOptions(), 1000.0, Calculation())
    assert list(series.ends / 3600) == [6, 12, 18, 24]


def timed(tmp_path, heading, times, number_format="mm:ss.0"):
    rows = [[500, time, head] for time, head in zip(times, (49, 46, 41), strict=True)]
    content = workbook([["Volume [L]", heading, "Head [m]"], *rows], (), number_format)
    (path := tmp_path / "log.xlsx").write_bytes(content)
    return 0.5 / pw.reduce_test(path, speed="2900 rpm").points.flow


WATCH = [dt.timedelta(seconds=seconds) for seconds in (90.5, 45.2, 30)]


@pytest.mark.parametrize(
    ("heading", "times", "number_format"),
    [
        ("Time [s]", WATCH, "mm:ss.0"),
        ("Time [min]", WATCH, "[mm]:ss"),
        ("Time", WATCH, "h:mm:ss"),
        ("Time [s]", ["1:30.5", 45.2, "0:30"], ""),
        ("Time [mm:ss]", ["1:30,5", "0:45,2", "0:30"], ""),
        ("Time", ["0:01:30.5", "0:00:45.2", "0:00:30"], ""),
    ],
)
def test_a_stopwatch(tmp_path, heading, times, number_format):
    assert timed(tmp_path, heading, times, number_format) == pytest.approx([90.5, 45.2, 30])


@pytest.mark.parametrize(
    ("times", "why"),
    [
        (["1:30", "0:45", "0:30"], "may be minutes and seconds"),
        (["10:15:05", "10:20:11", "10:25:40"], "time of day"),
        ([dt.timedelta(minutes=minutes) for minutes in (90, 45, 30)], "hours and minutes"),
    ],
)
def test_what_may_be_no_stopwatch_is_refused(tmp_path, times, why):
    with pytest.raises(pw.InputError, match=why):
        timed(tmp_path, "Time", times)


@pytest.mark.parametrize("cell", ["<td colspan=200 rowspan=200>1", "<td colspan=200>1"])
def test_spans_do_not_make_a_small_page_huge(cell, monkeypatch):
    monkeypatch.setattr("pumpwright.files.tables.sheets.sheet.MAX_CELLS", 100_000)
    with pytest.raises(pw.InputError, match="limits"):
        markup_sheets("<table>" + f"<tr>{cell}" * 10_000, "spans.html")


def test_megabytes_in_one_line_are_refused_unsplit():
    with pytest.raises(pw.InputError, match="very long lines"):
        read_curve(b"10," * 2_000_000, "line.csv")
