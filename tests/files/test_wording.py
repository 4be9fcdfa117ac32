"""The readers' messages: their kind, and their words for each reader."""

import json

import pytest

import pumpwright as pw
from pumpwright.core.display import Display
from pumpwright.core.message import render
from pumpwright.files.curves.file import read_curve
from pumpwright.files.curves.write import curve_csv
from pumpwright.files.wording import listed
from tests.files.curves.samples import CLEAN, ROWS, assert_base, beside, every, one

TRIMS = "Impeller [mm],Q [m3/h],H [m]\n" + "".join(
    f"{size},{row}\n" for size in (254, 203.2) for row in ROWS.split()
)


def refusal(text, **options):
    with pytest.raises(pw.InputError) as caught:
        one(text, **options)
    return caught.value


@pytest.mark.parametrize(("code", "text", "options"), [
    ("missing", ROWS, {}),
    ("wrong-unit", f"Flow,Head [m]\n{ROWS}", {}),
    ("wrong-unit", f"Flow [m3/x],Head [m]\n{ROWS}", {}),
    ("malformed", CLEAN.replace("45", "4x5"), {}),
    ("ambiguous", "Q [gpm];H [m]\n0;50,5\n2.000;45.5\n3;30\n", {}),
    ("ambiguous", TRIMS, {}),
    ("unknown-name", CLEAN, {"columns": {"flaw": "1"}}),
    ("unknown-name", CLEAN, {"pump": "B"}),
    ("out-of-range", CLEAN.replace("100,", "-100,"), {}),
    ("unsupported", CLEAN, {"sheet": "1"}),
])  # fmt: skip
def test_a_refusal_has_its_kind(code, text, options):
    assert refusal(text, **options).code == code


def test_each_reader_is_told_its_own_way_to_name_a_column(cli, tmp_path):
    (path := tmp_path / "pump.csv").write_text(f"Flow,Head [m]\n{ROWS}", "utf-8")
    assert 'columns={"flow": "L/s"}' in refusal(path.read_bytes()).cure
    assert "--column flow=L/s" in cli("curve", path).err
    assert "--column flow=gpm" in cli("curve", path, "--units", "us").err


def test_the_advice_for_a_file_without_a_header_can_be_followed():
    assert 'columns={"flow": "1 [L/s]", "head": "2 [m]"}' in refusal(ROWS).cure
    assert_base(one(ROWS, columns={"flow": "1 [m3/h]", "head": "2 [m]"}).curve)


def test_a_faulty_entry_of_columns_gets_a_sample():
    with pytest.raises(pw.InputError, match=r'like "3 \[L/s\]"'):
        pw.curve(one(CLEAN).curve, columns={"flow": True})


def test_a_skipped_row_is_quoted_wherever_its_text_stands():
    assert "row 5 ('checked')" in one(f"{CLEAN.strip()}\n{',' * 25}checked").notices[0].message


def test_a_curve_is_picked_by_its_label_as_listed_in_us_units():
    assert "'pump, 10 in'; 'pump, 8 in'" in refusal(TRIMS).shown(Display(us=True)).why
    assert one(TRIMS, pump="pump, 8 in").curve.impeller_diameter == pytest.approx(0.2032)


def test_a_label_keeps_its_digits():
    assert list(every(f"Speed [rpm],2952.6\nD2 [mm],212.54\n{CLEAN}")) == [
        "pump, 2953 rpm, 212.5 mm"
    ]


def test_braces_in_a_heading_or_a_saved_notice_are_text():
    found = one(beside("Zyx {0} {:x} [kW]", "5 9 12"))
    assert "'Zyx {0} {:x} [kW]'" in render(found.notices[0].text, Display(us=True))
    saved = pw.curve(found.curve).to_dict()
    saved["notices"] = [{"code": "old", "level": "warning", "message": "At {:flow} 3 m {0}"}]
    notice = read_curve(json.dumps(saved).encode(), "pump.json").notices[-1]
    assert render(notice.text, Display(us=True)) == "At {:flow} 3 m {0}"


@pytest.mark.parametrize(("unit", "kept"), [("gpm", "gpm"), ("l/s", "l/s"), ("kg/s", None)])
def test_a_files_flow_unit_is_kept_if_flows_can_be_shown_in_it(unit, kept):
    assert one(f"Q [{unit}],H [m]\n{ROWS}").flow_unit == kept


def test_a_curve_from_its_ends_keeps_the_unit_of_its_greatest_flow():
    assert one("Model,Max flow [gpm],Max head [ft]\nA,40,25\n").flow_unit == "gpm"


def test_a_saved_head_is_a_length_however_heads_are_shown():
    assert "Head [m]" in curve_csv(one(CLEAN).curve, Display(head_unit="bar", density=1000.0))


def test_a_long_list_is_cut():
    assert listed("abcdefghijklmn").endswith("'k', 'l' and 2 more")


def test_a_designs_case_passes_on_the_unit_of_its_duty(tmp_path):
    case = '[duty]\nflow = "20 L/s"\nhead = "30 m"\n[pump]\nfamily = "centrifugal"\n'
    (path := tmp_path / "pump.toml").write_text(case, "utf-8")
    assert pw.curve(path).flow_unit == "L/s"


def test_a_column_of_notes_is_shown_by_one_that_is_filled():
    text = "Name,Q [m3/h],H [m]\n,0,50\nZyx,25,49\n,50,45\nWvu,100,30\n"
    assert "like 'Zyx'" in one(text).notices[0].message


def test_a_catalogue_names_its_curves_in_the_readers_units(cli, tmp_path):
    text = TRIMS.replace("[mm]", "[in]").replace("254,", "10,").replace("203.2,", "7.25,")
    (path := tmp_path / "pump.csv").write_text(text, "utf-8")
    duty = ("select", path, "--flow", "50 m3/h", "--head", "44 m")
    shown = cli(*duty, "--units", "us").out
    assert "pump, 7.25 in" in shown
    assert " mm" not in shown
    names = {one["name"] for one in json.loads(cli(*duty, "--json").out)["candidates"]}
    assert "pump, 254 mm" in names
