"""Tables as vendors lay them out, and the harmless columns that they add."""
# ruff: noqa: E501  (a file's text reads best on one line)

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pumpwright import InputError
from pumpwright.files.tables.points.overlap import misfits
from tests.files.curves.samples import (
    CLEAN,
    FOOT,
    assert_base,
    beside,
    codes,
    every,
    one,
    points,
    said,
)
from tests.files.tables.test_reader import xlsx

LITRES = {"gallon": 3.785411784, "imperial": 4.54609}
FLOWS = range(0, 80, 10)


def warnings(found):
    return [notice.message for notice in found.notices if notice.level == "warning"]


@pytest.mark.parametrize(("heading", "cells"), [
    ("Flow (l/s)", "0 13.9 27.8"), ("Q (l/min)", "0 833 1667"), ("Mass flow (kg/s)", "0 11.8 23.6"),
    ("US gpm", "0 220 440"), ("Imp gpm", "0 183 367"), ("l/s", "0 13.9 27.8"), ("psi", "71 64 43"),
    ("H (mm)", "450 450 450"), ("H1 (mm)", "160 160 160"), ("Hz", "50/60 50/60 50/60"),
    ("Q (gpm),H (ft)", "0,164 220,148 440,98"),
])  # fmt: skip
def test_a_second_unit_or_a_dimension_changes_nothing(heading, cells):
    found = one(beside(heading, cells))
    assert_base(found.curve)
    assert not warnings(found)


@pytest.mark.parametrize(("heading", "cells"), [
    ("Vibration (mm/s)", "3 3 2 2 2 2 3 3"), ("Description", "End - - Min - Duty - End"),
    ("Type", "measured " * 6 + "extrapolated " * 2), ("Zyx", "no " * 3 + "yes " * 5),
    ("Rev", "A A A A A B B B"), ("Motor (kW)", "4 4 4 4 7.5 7.5 7.5 7.5"),
])  # fmt: skip
@pytest.mark.parametrize("digits", [0, 1])
def test_a_column_that_steps_along_one_curve_parts_nothing(heading, cells, digits):
    heads = [round(50 - 0.004 * q**2, digits) for q in FLOWS]
    rows = (f"{q},{h},{cell}" for q, h, cell in zip(FLOWS, heads, cells.split(), strict=True))
    found = one("\n".join([f"Flow (m3/h),Head (m),{heading}", *rows]))
    assert found.curve.head.tolist() == heads
    assert not warnings(found)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.integers(0, 200), min_size=4, max_size=9, unique=True), st.floats(0, 1e-3))
def test_a_parabola_has_no_misfit(flows, bend):
    flow = np.array(flows, float)
    assert misfits(flow, 50 - bend * flow**2, [np.arange(flow.size)])[0] < 1e-9


def test_the_misfit_of_a_zigzag_is_half_its_height():
    flow, head = np.tile(np.arange(4.0), 2), np.array([10, 9, 10, 9, 5, 4, 3, 2.0])
    groups = [np.arange(4), np.arange(4, 8), np.arange(3), np.array([0, 1, 2, 4])]
    assert misfits(flow, head, groups) == pytest.approx([0.05, 0, np.inf, np.inf])


@pytest.mark.parametrize("text", [
    "Model,Flow (m3/h),,\n,0,2,4\n,Head (m),,\nA,22,20,17\nB,30,28,24",
    "Head in metres\nFlow (m3/h),0,2,4\nA,22,20,17\nB,30,28,24",
    "Model;kW;Q = DELIVERY;;;\n;;m3/h;0;2;4\n;;l/min;0;33,3;66,7\n;;H = TOTAL HEAD (m);;;\nA;0,37;;22;20;17\nB;0,55;;30;28;24",
    "Total head in metres\nFlow (m3/h),A,B\n0,22,30\n2,20,28\n4,17,24",
])  # fmt: skip
def test_a_matrix_of_heads(text):
    assert {name: points(curve) for name, curve in every(text).items()} == {
        "A": [(0, 22), (2, 20), (4, 17)], "B": [(0, 30), (2, 28), (4, 24)],
    }  # fmt: skip


@pytest.mark.parametrize(("title", "litres_a_minute"), [
    ("Gallons per hour at total head", LITRES["gallon"] / 60), ("Litres per minute", 1),
    ("Imperial gallons per minute", LITRES["imperial"]), ("Capacity in US gallons per minute", LITRES["gallon"]),
    ("Performance (GPM)", LITRES["gallon"]), ("Flow in cubic metres per hour", 1000 / 60),
])  # fmt: skip
@pytest.mark.parametrize("rows", [
    "Model,5 ft,10 ft,15 ft\nA,48,39,16\nB,68,55,30", "Head (ft),5,10,15\nA,48,39,16\nB,68,55,30",
    "Head (ft),A,B\n5,48,68\n10,39,55\n15,16,30",
])  # fmt: skip
def test_flows_whose_unit_is_in_a_title(title, litres_a_minute, rows):
    curve = every(f"{title}\n{rows}")["A"]
    assert curve.flow * 60_000 == pytest.approx(np.array([16, 39, 48]) * litres_a_minute)
    assert curve.head == pytest.approx(np.array([15, 10, 5]) * FOOT)


@pytest.mark.parametrize("unit", ["gallons", "litres", "lbs"])
def test_a_plural_is_nothing_per_second(unit):
    with pytest.raises(InputError, match="not a unit of flow"):
        one(f"Flow ({unit}),Head (ft)\n0,40\n2,30\n4,10")


def test_heads_for_a_number_of_stages():
    both = "Q [m3/h],H 5 stages [m],H 8 stages [m]\n0,40,64\n10,35,56\n20,25,40"
    assert [(c.stages, c.head[0]) for c in every(both).values()] == [(5, 40), (8, 64)]
    assert one(both, stages=8).curve.head[1] == 56
    five = "Q [m3/h],Head (5-stage) [m]\n0,40\n10,35\n20,25"
    assert (one(five).curve.stages, one(five).curve.head[0]) == (5, 40)
    assert one(five, stages=10).curve.head[0] == 80
    assert one(f"Stages,6\n{five.replace('5-stage', '1 stage')}").curve.head[0] == 240


def test_a_models_shut_off_design_and_greatest_points():
    text = "Label,Shutoff Head (m),Design Flow (m3/h),Design Head (m),Max Operating Flow (m3/h),Max Operating Head (m)\nP-1,60,100,45,180,18\nP-2,36,50,29,90,12"
    assert points(every(text)["P-2"]) == [(0, 36), (50, 29), (90, 12)]
    assert points(one("Model,Qmax (m3/h),Hmax (m),H (mm)\nA,9,14,310").curve) == [(0, 14), (9, 0)]


@pytest.mark.parametrize(("title", "level"), [("System curve", "info"), ("Table 2", "warning")])
def test_a_table_of_losses_is_no_pump(title, level):
    found = one(f"{CLEAN}\n{title}\nFlow [m3/h],Head [m]\n0,10\n20,14\n40,26")
    assert_base(found.curve)
    assert [own for own, _ in said(found, "rows-skipped")] == [level]


@pytest.mark.parametrize(("title", "diameter"), [
    ("Sewage pump passes Ø65 mm solids", None), ("Kugeldurchgang Ø 50 mm", None), ("Ø50 mm outlet", None),
    ("Suction impeller Ø200 mm", 0.2), ("End suction pump type NK Ø200 mm", 0.2), ("Outlet Ø50 mm impeller Ø200 mm", 0.2),
    ("Sewage pump for solids model 80 Ø200 mm", 0.2),
])  # fmt: skip
def test_a_diameter_in_a_title(title, diameter):
    assert one(f"{title}\n{CLEAN}").curve.impeller_diameter == diameter


def test_an_efficiency_of_pump_and_motor_is_not_the_pumps():
    # 9.81 kN/m3 x 10 m3/h x 30 m is 0.817 kW, which is 40.8 % of 2 kW.
    text = "Q [m3/h],H [m],P1 [kW],Eta [%]\n10,30,2.0,{}\n20,26,2.6,{}\n30,18,2.9,{}"
    curve = one(text.format(40.8, 54.4, 50.6)).curve
    assert curve.electrical_power.tolist() == [2000, 2600, 2900]
    assert not np.isfinite(curve.shaft_power).any()
    assert one(text.format(48, 64, 60)).curve.efficiency == pytest.approx([0.48, 0.64, 0.6])


def test_rows_of_npsh_for_all_trims():
    text = "Impeller [mm],Flow [m3/h],Head [m],NPSHr [m]\n180,0,43,\n180,15,41,\n180,30,35,\n160,0,34,\n160,15,32,\n160,30,26,\nall,15,,1.8\nall,30,,3.1"
    assert [curve.npsh_required[1] for curve in every(text).values()] == [1.8, 1.8]


def test_a_note_below_the_name_starts_no_pump():
    found = one("Model,Flow [m3/h],Head [m]\nNW 50,0,31\n,10,30\n,20,28\nBEP,30,25\n,40,20")
    assert (found.curve.name, found.curve.flow.size) == ("NW 50", 5)


def test_duty_points_under_codes_are_doubted():
    found = one("Item code,Q [m3/h],H [m]\nAB-1,10,40\nAB-2,20,32\nAB-3,30,20")
    assert '"pump": "1"' in warnings(found)[0]


@pytest.mark.parametrize("header", ["Portata [m3/h],Prevalenza [m]", "Débit (m3/h),HMT (m)", "Debiet [m3/h],Opvoerhoogte [m]", "Flwo [m3/h],Haed [m]"])  # fmt: skip
def test_further_headings(header):
    assert_base(one(f"{header}\n0,50\n50,45\n100,30").curve)


def test_bare_units_of_a_small_pump():
    found = one("GPM,PSI\n0,40\n2,30\n4,10")
    assert found.curve.head[0] == pytest.approx(40 * 6894.757 / 998.2 / 9.80665, rel=1e-4)
    assert "column-assumed" in codes(found)


def test_names_that_a_workbook_never_calculated():
    rows = [("Zyx", "Q [m3/h]", "H [m]")]
    rows += [(f"=VLOOKUP({h},X1:Y9,2)", q, h - q / 2) for h in (50, 30) for q in (0, 10, 20)]
    with pytest.raises(InputError, match=r"column 1 \('Zyx'\).*never calculated"):
        one(xlsx(Curves=rows))


@pytest.mark.parametrize("text", [
    "Head in metres\nFlow (m3/h),0,2,4\nA,22,20,17\nFlow (m3/h),0,10,20\nC,42,38,30",
    "Model,Flow (m3/h),,\n,0,2,4\n,Head (m),,\nA,22,20,17\n\nModel,Flow (m3/h),,\n,0,10,20\n,Head (m),,\nC,42,38,30",
])  # fmt: skip
def test_each_matrix_has_its_own_scale(text):
    assert {name: points(curve) for name, curve in every(text).items()} == {
        "A": [(0, 22), (2, 20), (4, 17)], "C": [(0, 42), (10, 38), (20, 30)],
    }  # fmt: skip


def test_a_scale_without_a_name_is_not_passed_over():
    with pytest.raises(InputError):
        every("Head in metres\nFlow (m3/h),0,2,4\nA,22,20,17\n,0,10,20\nC,42,38,30")


@pytest.mark.parametrize(("text", "expected"), [
    ("Model,Flow (m3/h),Head (m),Max pressure (bar)\nA,10,20,10", [(10, 20)]),
    ("Model,Max flow (m3/h),Max pressure (bar),Max head (m)\nA,10,10,25", [(0, 25), (10, 0)]),
    ("Flow (m3/h),Head (cm),Max head (m)\n0,150,1.5\n2,100,1.5\n4,30,1.5", [(0, 1.5), (2, 1), (4, 0.3)]),
    ("Rated flow (m3/h),Rated head (m),Max head (m)\n10,48,50\n20,44,50\n30,36,50", [(10, 48), (20, 44), (30, 36)]),
    ("12-stage pump\nQ [m3/h],Head per stage [m]\n0,8\n10,7\n20,5", [(0, 96), (10, 84), (20, 60)]),
])  # fmt: skip
def test_ratings_beside_the_points(text, expected):
    assert points(one(text).curve) == expected


@pytest.mark.parametrize(("heading", "gallon"), [("Flow imp 200 mm (gph)", "gallon"), ("Imperial flow (gph)", "imperial")])  # fmt: skip
def test_imp_is_imperial_or_an_impeller(heading, gallon):
    curve = one(f"{heading},Head (ft)\n0,80\n100,70\n200,50").curve
    assert curve.flow[1] * 3.6e6 == pytest.approx(100 * LITRES[gallon])
