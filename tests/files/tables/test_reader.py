import datetime as dt
import io
import zipfile
from pathlib import Path

import numpy as np
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from pumpwright import InputError
from pumpwright.core import units
from pumpwright.files.tables import WORDS, TableOptions, Term, Vocabulary, read_tables

SUCTION = Term("suction_pressure", units.PRESSURE, "p in|ps|inlet pressure|suction")
TORQUE, TEST = Term("torque", units.TORQUE, "T"), Term("test", form="text")
LOG = Vocabulary(
    (WORDS.term("flow"), SUCTION, TORQUE, WORDS.term("temperature"), WORDS.term("speed_rpm"), TEST),
    ("flow",),
)
SERIES = Vocabulary(
    (WORDS.term("time"), WORDS.term("date"), WORDS.term("flow")), ("time|date", "flow")
)
SHARES = Vocabulary((WORDS.term("flow"), WORDS.term("efficiency")), ("flow",))


def table(content, vocabulary=LOG, **options):
    content = content.encode() if isinstance(content, str) else content
    (found,) = read_tables(content, "log", vocabulary, TableOptions(**options))
    return found


def xlsx(hidden=(), **sheets):
    content = io.BytesIO()
    options = {"in_memory": True, "default_date_format": "yyyy-mm-dd hh:mm"}
    with xlsxwriter.Workbook(content, options) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for number, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                sheet.write_row(number, 0, row)
            if name in hidden:
                sheet.hide()
    return content.getvalue()


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def ods(rows):
    body = f'<table:table table:name="S">{rows}</table:table>'
    return zipped({
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f"<office:document-content>{body}</office:document-content>",
    })  # fmt: skip


def ods_row(cell, repeats=""):
    if isinstance(cell, str):
        inner = f'office:value-type="string"><text:p>{cell}</text:p></table:table-cell>'
    else:
        inner = f'office:value-type="float" office:value="{cell}"/>'
    across = repeats and 'table:number-columns-repeated="16000"'
    return f"<table:table-row {repeats}><table:table-cell {across} {inner}</table:table-row>"


def test_a_symbol_is_told_by_its_unit():
    found = table("Q_m3h,T (N.m),T (degC),p_in (bar)\n36,12,20,1")
    assert [found.values(name)[0] for name in ("flow", "torque", "temperature")] == [
        0.01,
        12,
        293.15,
    ]


def test_units_from_a_neighbouring_column():
    found = table("test,Q_Lmin,p_in,p_in_unit\na,60,2,kgf/cm2\na,90,1,\nb,60,750.06,mmHg vac")
    pressures, marks = found.pressures("suction_pressure")
    assert pressures == pytest.approx([196_133, 98_066.5, 1e5], rel=1e-5)
    assert marks == [None, None, "vacuum"]


@pytest.mark.parametrize(("heading", "mark"), [
    ("ps (psig)", "gauge"), ("ps [bar (a)]", "absolute"), ("ps bar(g)", "gauge"),
    ("Suction vacuum [kPa]", "vacuum"), ("ps [bar] abs", "absolute"),
    ("Inlet Pressure P1 [bar]", None),
])  # fmt: skip
def test_a_pressures_reference_is_kept(heading, mark):
    assert table(f"Q [l/s],{heading}\n1,2").pressures("suction_pressure")[1] == [mark]


def test_a_mass_flow_takes_each_rows_density():
    assert table("Flow [kg/s]\n8\n9").values("flow", [800, 900]) == pytest.approx([0.01, 0.01])


def test_a_laboratory_workbook():
    rows = [
        ["", "Rotational speed [rpm]", 1800], [],
        ["id", "Flow rate", "Temperature T1", "Temperature T2", "Torque"],
        ["[number]", "[l/s]", "[°C]", "[°C]", "[N.m]"],
        [1, 2, 16, 17, "-"], [2, "3,5", 16, 17, "-"],
    ]  # fmt: skip
    found = table(xlsx(["Old"], Run=rows, Notes=[["nothing"]], Old=rows))
    assert found.values("flow") == pytest.approx([0.002, 0.0035])
    assert (found.fact("speed_rpm"), len(found.all("temperature"))) == (1800, 2)
    assert found.unread == ("id [number]", "Torque [N.m]")
    assert table(xlsx(["Old"], Run=rows, Old=rows), sheet="old").sheet == "Old"


def test_an_error_names_sheet_row_and_column():
    with pytest.raises(InputError, match=r"log, sheet 'B', row 3, column 2 \('Q \[l/s\]'\): 'x2'"):
        table(xlsx(A=[["note"]], B=[["T [Nm]", "Q [l/s]"], [1, 1], [2, "x2"]])).values("flow")
    with pytest.raises(InputError, match="no sheet 'C'"):
        table(xlsx(A=[]), sheet="C")


def test_cells_formatted_as_percentages_are_fractions():
    found = table(xlsx(A=[["Q [l/s]", "Efficiency [%]"], [1, 0.75]]), SHARES)
    assert found.values("efficiency").tolist() == [0.75]


def test_xls_is_read_in_a_process_that_something_else_prints_in(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("print('Welcome')", encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    found = table(Path(__file__).with_name("log.xls").read_bytes())
    assert (found.sheet, found.fact("speed_rpm")) == ("Měření", 1450)
    assert found.values("flow") == pytest.approx([0.001, 0.0025])


@pytest.mark.parametrize("speed", ["2.950", "2,950"])
@pytest.mark.parametrize("separator", ";\t")
def test_no_pump_turns_at_three_rpm(speed, separator):
    found = table(f"Q [l/s];n [rpm]\n5;{speed}".replace(";", separator))
    assert found.values("speed_rpm").tolist() == [2950]


def test_ods_and_a_table_pasted_into_one_column():
    assert table(ods(ods_row("Q [l/s]") + ods_row(5))).values("flow").tolist() == [0.005]
    assert table(xlsx(A=[["Q [l/s];T [Nm]"], ["1,5;2"]])).values("torque").tolist() == [2]


@pytest.mark.parametrize("times", [
    ("2024-03-31 23:30", "2024-04-01 00:30"), ("31.03.2024 23:30", "1. 4. 2024 0:30"),
    ("3/31/24 11:30 PM", "4/1/24 12:30 AM"),
    ("2024-04-01T00:30+01:00", "2024-04-01T02:30:00+02:00"),
    (dt.datetime(2024, 3, 31, 23, 30), dt.datetime(2024, 4, 1, 0, 30)),
])  # fmt: skip
def test_timestamps(times):
    found = table(xlsx(A=[["Timestamp", "Inflow Q [l/s]"], *([time, 1] for time in times)]), SERIES)
    start = dt.datetime(2024, 3, 31, 23, 30, tzinfo=dt.UTC).timestamp()
    assert found.values("time") - start == pytest.approx([0, 3600], abs=0.01)


def test_elapsed_time_and_ambiguous_dates():
    assert table("t [min],Q [l/s]\n0,1\n15,2", SERIES).values("time").tolist() == [0, 900]
    dates = "Date,Q [l/s]\n01/02/2024,1\n01/03/2024,2"
    with pytest.raises(InputError, match="ambiguous"):
        table(dates, SERIES).values("date")
    assert np.diff(table(dates, SERIES, date_order="month-first").values("date")) == 86_400


@pytest.mark.parametrize("make", [
    lambda: b"Q [l/s]\n" + b"1\n" * 1_100_000,
    lambda: bytes(50_000_001),
    lambda: xlsx(A={0: ["Q [l/s]"], 1_048_575: [None] * 16_383 + [1]}),
    lambda: zipped({"xl/workbook.xml": bytes(251_000_000)}),
    lambda: ods(ods_row(1, 'table:number-rows-repeated="1000000"')),
], ids=["rows", "bytes", "sparse", "packed", "repeated"])  # fmt: skip
def test_past_a_limit_is_refused(make):
    with pytest.raises(InputError, match=r"limits are|cannot be opened"):
        table(make())


WORKBOOK = xlsx(A=[["Q [l/s]", "T [Nm]"], [1, 2]])


@given(st.integers(0, len(WORKBOOK) - 1), st.binary(max_size=4))
def test_a_damaged_workbook_gives_its_table_or_an_input_error(place, junk):
    try:
        found = table(WORKBOOK[:place] + junk + WORKBOOK[place + len(junk) :])
    except InputError:
        return
    assert found.values("torque").tolist() == [2]


@given(
    st.lists(st.floats(0, 1e6).map(lambda x: round(x, 2)), min_size=1, max_size=5),
    st.sampled_from([",.", ".,", " ,", "'."]),
)
def test_numbers_in_any_locale(flows, marks):
    cells = (f"{flow:,.2f}".translate(str.maketrans(",.", marks)) for flow in flows)
    text = "T [Nm];Q [m3/s]\n" + "".join(f"1;{cell}\n" for cell in cells)
    assert table(text).values("flow").tolist() == flows


@pytest.mark.parametrize(("heading", "options"), [
    ("", {"columns": {"time": "1"}}), ("", {}), ("Unnamed: 0", {}), ("ds", {}),
])  # fmt: skip
def test_timestamps_without_a_known_heading(heading, options):
    rows = "2023-08-02 06:00:00,8\n2023-08-02 07:00:00,14"
    found = table(f"{heading},Flow [m3/h]\n{rows}", SERIES, **options)
    assert np.diff(found.values("time")).tolist() == [3600]
    assert found.values("flow") * 3600 == pytest.approx([8, 14])


def test_a_column_without_a_heading_is_named_by_position():
    found = table("Time [h],\n0,8\n1,14", SERIES, columns={"flow": "2 [L/s]"})
    assert found.values("flow") == pytest.approx([0.008, 0.014])


@pytest.mark.parametrize("second", [
    "\nPart 2: Valve loss readings\n Q_m3h    dp_kPa  No\n 3.0   2.1   1\n 6.0   8.2   2",
    "\nPart 2: Valve loss readings\n No  Q_m3h  dp_kPa  a_mm  b_mm\n 1 3.0 2.1 1 1\n 2 6.0 8.2 2 2",
    "\nBearings\n Hours  Wear\n 10   2.1\n 20   8.2",
    "Hours_h  Wear_mm  Oil_L\n 10   2.1  3\n 20   8.2  3",
])  # fmt: skip
def test_stacked_tables_keep_their_own_rows(second):
    first = "Part 1: Pump\n No  Q_m3h  ps_kPa  pd_kPa  P2_kW\n 1 0 -4 210 0.45\n 2 3.6 -8 195 0.58"
    found, *others = read_tables(f"{first}\n{second}".encode(), "log", LOG)
    assert found.values("flow") == pytest.approx([0, 0.001])
    assert len(others) == 1 or "rows-skipped" in [notice.code for notice in found.notices]


@pytest.mark.parametrize(("unit", "size"), [
    ("mm of Hg", 133.322), ("inches of mercury", 3386.39), ("in. of Hg", 3386.39),
    ("cm of water", 98.0665), ("metres of water column", 9806.65), ("in of H2O", 249.089),
    ("millimetres of mercury", 133.322), ("mm de mercurio", 133.322), ("kg/sq.cm", 98066.5),
    ("lb per sq in", 6894.76), ("m sł. wody", 9806.65), ("mm of Hg abs", 133.322),
])  # fmt: skip
def test_a_pressure_as_a_column_of_liquid(unit, size):
    found = table(f"Q [l/s],Inlet pressure ({unit})\n1,1")
    assert found.pressures("suction_pressure")[0] == pytest.approx([size], rel=1e-5)
