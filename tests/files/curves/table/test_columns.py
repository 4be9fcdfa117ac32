"""Every column of a curve table is used, parts its curves, or is named as unused."""
# ruff: noqa: E501  (a file's text reads best on one line)

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pumpwright
from pumpwright import InputError
from tests.files.curves.samples import (
    assert_base,
    beside,
    codes,
    every,
    one,
    points,
    said,
)

A, B = [(0, 50), (50, 45), (100, 30)], [(10, 40), (40, 35), (80, 20)]


@pytest.mark.parametrize(("heading", "cells", "level"), [
    ("No", "1 2 3", "info"), ("Remark", "shut half open", "info"), ("", "7 8 9", "info"),
    ("Valve opening [%]", "0 50 100", "info"), ("Noise [dB]", "61 61 63", "info"),
    ("NPSHa [m]", "9 8 7", "info"), ("Voltage [V]", "230 229 231", "info"),
    ("Current [A]", "3 3 4", "info"), ("H [ft]", "164 148 98", "info"),
    ("Hydraulic power [kW]", "0 6 8", "info"), ("Max head [m]", "50 50 50", "info"),
    ("Bearing temperature [degC]", "50 60 70", "info"), ("Max suction lift [m]", "8 7 5", "info"),
    ("Flow setpoint [m3/h]", "0 50 100", "info"), ("Q [kW]", "1 2 3", "warning"), ("Ertrag [%]", "0 60 70", "warning"),
    ("Puissance [kW]", "5 9 11", "warning"), ("Bypass flow [m3/h]", "9 5 0", "warning"),
    ("Suction lift [m]", "1 2 4", "warning"),
])  # fmt: skip
def test_a_column_that_is_not_used_is_named(heading, cells, level):
    found = one(beside(heading, cells))
    assert_base(found.curve)
    ((own, message),) = said(found)
    assert (own, heading or "column 3") == (level, found.columns[-1].heading)
    assert found.columns[-1].heading in message
    assert found.columns[-1].name is None


def test_an_empty_or_a_declined_column_raises_no_alarm():
    assert not codes(one(beside("Remark", "- - -")))
    found = one(beside("Power [kW]", "5 9 11"), columns={"shaft_power": "none"})
    assert [level for level, _ in said(found)] == ["info"]


def test_every_command_names_the_column(tmp_path):
    curve, log, inflow = (tmp_path / name for name in ("pump.csv", "log.csv", "inflow.csv"))
    curve.write_text(beside("Noise [dB]", "61 62 63"))
    log.write_text("Q [m3/h],ps [bar],pd [bar],Noise [dB]\n0,0,5,61\n50,0,4.5,62\n100,0,3,63")
    inflow.write_text("Time [h],Inflow [m3/h],Rain [mm]\n0,8,1\n1,14,2\n2,9,0")
    plant = {"pumps": [{"curve": str(curve)}], "system": {"static_head": "40 m"}}
    well = {"kind": "wet-well", "diameter": "2 m", "height": "3 m", "start_level": "1.5 m", "stop_level": "0.5 m", "inflow": str(inflow)}  # fmt: skip
    station = pumpwright.station(plant | {"station": well})
    for result, heading in [
        (pumpwright.curve(curve), "Noise"),
        (pumpwright.select(curve, flow="50 m3/h", head="44 m"), "Noise"),
        (pumpwright.select(curve, flow="500 m3/h", head="90 m"), "Noise"),
        (pumpwright.operate(plant), "Noise"),
        (pumpwright.reduce_test(log), "Noise"),
        (station, "Noise"),
        (station, "Rain"),
    ]:
        assert sum(heading in message for _, message in said(result)) == 1


def two(heading, first, second, mixed=False):
    rows = [f"{name},{q},{h}" for name, own in ((first, A), (second, B)) for q, h in own]
    rows = [rows[i] for i in (0, 3, 1, 4, 2, 5)] if mixed else rows
    return "\n".join([f"{heading},Q [m3/h],H [m]", *rows])


@pytest.mark.parametrize("mixed", [False, True])
@pytest.mark.parametrize(("heading", "cells", "names"), [
    ("Voltage [V]", (24, 12), ("24 V", "12 V")), ("U_V", (24, 12), ("24 V", "12 V")),
    ("Spannung", ("24V", "12V"), ("24 V", "12 V")), ("Setting", (3, 2), ("Setting 3", "Setting 2")),
    ("Air pressure [bar]", (6, 4), ("Air pressure 6 bar", "Air pressure 4 bar")),
    ("PWM [%]", (100, 80), ("PWM 100 %", "PWM 80 %")), ("id", (101, 102), ("101", "102")),
    ("Zyx", (101, 102), ("Zyx 101", "Zyx 102")), ("Zyx", "ab", "ab"), ("", "ab", "ab"),
    ("Model No.", "ab", "ab"), ("Pump #", "ab", "ab"), ("Art.-Nr.", "ab", "ab"),
    ("Temperature [°C]", (20, 80), ("Temperature 20 °C", "Temperature 80 °C")),
    ("Run", (1, 2), ("Run 1", "Run 2")),
])  # fmt: skip
def test_any_column_that_parts_the_rows_names_the_curves(heading, cells, names, mixed):
    text = two(heading, *cells, mixed)
    assert {label: points(c) for label, c in every(text).items()} == dict(
        zip(names, (A, B), strict=True)
    )
    assert points(one(text, pump=str(cells[1])).curve) == B
    with pytest.raises(InputError, match="choose one, give pump"):
        one(text)


def test_curves_at_two_voltages_whose_flows_never_meet():
    flows = {18: (4.4, 4.1, 3.8, 3.4, 2.9), 36: (9.2, 8.8, 8.3, 7.7, 7.0)}
    rows = (f"{u},{5 + 10 * i},{q}\n" for u, own in flows.items() for i, q in enumerate(own))
    text = "Voltage [V],Head [m],Flow [L/min]\n" + "".join(rows)
    with pytest.raises(InputError, match="2 curves: '18 V'; '36 V'"):
        one(text)
    for typed in ("36", "36 V", "36v"):
        found = one(text, pump=typed)
        assert found.curve.flow * 6e4 == pytest.approx(flows[36][::-1], rel=1e-4)
        assert ("Voltage [V]", "pump") in [(c.heading, c.name) for c in found.columns]


@pytest.mark.parametrize(("text", "labels"), [
    ("U [V],Q [m3/h],H [m]\n24.1,0,50\n24.0,50,45\n23.9,100,30\n12.1,10,40\n12.0,40,35\n11.9,80,20", ["24 V", "12 V"]),
    ("U [V],Q [m3/h],H [m]\n24,0,50\n,50,45\n,100,30\n12,10,40\n,40,35\n,80,20", ["24 V", "12 V"]),
    (two("Model,U [V]", "K,24", "K,12"), ["K 24 V", "K 12 V"]),
    (two("n [rpm],f [Hz]", "2900,60", "2900,50"), ["60 Hz, 2900 rpm", "50 Hz, 2900 rpm"]),
    (two("Curve_ID,Pump_Type", "LS_north,Submersible", "LS_south,Submersible"), ["LS_north", "LS_south"]),
    (two("Type,Model", "Inline,a", "Inline,b"), ["a", "b"]),
    (two("Type,Size", "NK,65", "NK,50"), ["NK 65", "NK 50"]),
    (two("Weight [kg],Zyx,Price", "31,a,900", "28,b,800"), ["a", "b"]),
    ("Q [m3/h],H [m],Unit\n0,50,A\n50,45,A\n100,30,A\n10,40,B\n40,35,B\n80,20,B", ["A", "B"]),
    ("Pt,Zyx,Q [m3/h],H [m]\n1,7,0,50\n2,7,50,45\n3,7,100,30\n1,8,10,40\n2,8,40,35\n3,8,80,20", ["Zyx 7", "Zyx 8"]),
    (two("blade_setting_deg", 2, -2), ["pump, 2°", "pump, -2°"]),
    ("H [m],Q [m3/h],H [m],Q [m3/h]\n50,0,40,10\n45,50,35,40\n30,100,20,80", ["curve 1", "curve 2"]),
    ("Q1 [m3/h],Q2 [m3/h],H1 [m],H2 [m]\n0,10,50,40\n50,40,45,35\n100,80,30,20", ["1", "2"]),
    ("Q [m3/h],Q [m3/h],H [m],H [m]\n0,10,50,40\n50,40,45,35\n100,80,30,20", ["curve 1", "curve 2"]),
    ("Model,Q1 [m3/h],Q2 [m3/h],Q3 [m3/h],H1 [m],H2 [m],H3 [m]\na,0,50,100,50,45,30\nb,10,40,80,40,35,20", ["a", "b"]),
    ("Zyx,H_1_m,Q_1_m3h,H_2_m,Q_2_m3h,H_3_m,Q_3_m3h,H_4_m,Q_4_m3h\nb,50,0,45,50,30,100,,\na,20,80,35,40,-,-,40,10", ["b", "a"]),
    ("Model,Flow A [m3/h],Head A [m],Flow B [m3/h],Head B [m],Flow C [m3/h],Head C [m]\nx,0,50,50,45,100,30\ny,10,40,40,35,80,20", ["x", "y"]),
    ("Model,Q min [m3/h],Q nom [m3/h],Q max [m3/h],H max [m],H nom [m],H min [m]\na,0,50,100,50,45,30\nb,10,40,80,40,35,20", ["a", "b"]),
    ("Head [m],Flow (m3/h) Wren 25,Flow (m3/h) Wren 55\n20,,80\n30,100,\n35,,40\n40,-,10\n45,50,\n50,0,\n55,0,", ["Wren 25", "Wren 55"]),
    ("H [m],Flow [m3/h],\n,Wren 25,Wren 55\n20,,80\n30,100,\n35,,40\n40,,10\n45,50,\n50,0,", ["Wren 25", "Wren 55"]),
    ("Q [m3/h],Head [m],\n,Wren 25,Wren 55\n0,50,\n10,,40\n40,,35\n50,45,\n80,,20\n100,30,", ["Wren 25", "Wren 55"]),
    ("H [m],Wren [m3/h],Tern [m3/h]\n20,,80\n30,100,\n35,,40\n40,,10\n45,50,\n50,0,", ["Wren", "Tern"]),
    ("Q 2900 rpm [m3/h],Q 2600 rpm [m3/h],H [m]\n,80,20\n100,,30\n,40,35\n,10,40\n50,,45\n0,,50", ["pump, 2900 rpm", "pump, 2600 rpm"]),
    ("Model,H [m],20,30,35,40,45,50\na,Q [m3/h],-,100,-,-,50,0\nb,Q [m3/h],80,-,40,10,-,-", ["a", "b"]),
    ("Speed [rpm],2900,,2600\nQ [m3/h],H [m],Q [m3/h],H [m]\n0,50,10,40\n50,45,40,35\n100,30,80,20", ["pump, 2900 rpm", "pump, 2600 rpm"]),
    ("Speed,2900 rpm,Speed,2600 rpm\nQ [m3/h],H [m],Q [m3/h],H [m]\n0,50,10,40\n50,45,40,35\n100,30,80,20", ["pump, 2900 rpm", "pump, 2600 rpm"]),
    ("Pump,a,,b\nImpeller [mm],200,,180\nQ [m3/h],H [m],Q [m3/h],H [m]\n0,50,10,40\n50,45,40,35\n100,30,80,20", ["a, 200 mm", "b, 180 mm"]),
])  # fmt: skip
def test_layouts_of_two_curves(text, labels):
    assert {label: points(c) for label, c in every(text).items()} == dict(
        zip(labels, (A, B), strict=True)
    )


@pytest.mark.parametrize("text", [
    "Run,Q [m3/h],H [m]\n1,0,50\n1,50,45\n1,100,30\n2,25,48.75\n2,75,38.75\n2,90,33.8",
    "Zyx,Q [m3/h],H [m]\n1,0,50\n1,50,45\n1,100,30\n2,25,48.75\n2,75,38.75\n2,90,33.8",
    "I [A],Q [m3/h],H [m]\n3,0,50\n3,25,48.75\n4,50,45\n4,75,38.75\n5,90,33.8\n5,100,30",
    "Zone,Q [m3/h],H [m]\nlow,0,50\nlow,25,48.75\nok,50,45\nok,75,38.75\nhigh,90,33.8\nhigh,100,30",
])  # fmt: skip
def test_a_column_that_only_groups_one_curves_points_parts_nothing(text):
    found = one(text)
    assert found.curve.head == pytest.approx(50 - 0.002 * (found.curve.flow * 3600) ** 2)
    assert found.curve.flow.size == 6
    assert [level for level, _ in said(found)] == ["info"]


def test_pumps_whose_curves_carry_on_each_other():
    rows = ",Flow (m3/h),Head (m)\nTern-A,0,22\nTern-A,6,20\nTern-A,12,16\nTern-B,15,15.5\nTern-B,27,13\nTern-B,42,8"
    for heading in ("Model No.", "Typ-Nr.", "Product code", "SKU", "Art.-Nr.", "Zyx"):
        assert points(one(heading + rows, pump="Tern-B").curve) == [(15, 15.5), (27, 13), (42, 8)]
        assert list(every(heading + rows)) == ["Tern-A", "Tern-B"]
    numbered = rows.replace("Tern-A", "40").replace("Tern-B", "65")
    assert [level for level, _ in said(one(f"Zyx{numbered}"))] == ["warning"]
    assert one(f"SKU{rows}", columns={"pump": "none"}).curve.flow.size == 6


def test_a_pump_is_still_picked_by_its_type():
    assert points(one(two("Type,Model", "Inline,a", "Sump,b"), pump="sump").curve) == B


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.integers(2, 5), st.integers(3, 7), st.floats(1.08, 1.6), st.booleans(), st.randoms())
def test_curves_under_an_unknown_heading_come_back_whole(count, size, step, is_text, random):
    curves = [
        [(round(q * step**i, 2), round((50 - 0.002 * q * q) * step**i, 2)) for q in np.linspace(5, 100, size)]
        for i in range(count)
    ]  # fmt: skip
    rows = [f"{q},{h},{'k' * is_text}{i + 1}" for i, own in enumerate(curves) for q, h in own]
    random.shuffle(rows)
    assert sorted(map(points, every("\n".join(["Q [m3/h],H [m],Zyx", *rows])).values())) == curves


@pytest.mark.parametrize("notes", ["Northwind NW 50-160 2900 165 - - -", "shut-off - - BEP - - - runout", "- min - BEP - - max -"])  # fmt: skip
def test_notes_in_the_name_column_cut_no_curve(notes):
    heads = [31, 30.5, 29.2, 27.1, 24.2, 20.4, 15.8, 10.3]
    rows = (
        f"{10 * i},{h},{note}" for i, (h, note) in enumerate(zip(heads, notes.split(), strict=True))
    )
    text = "\n".join(["Flow [m3/h],Head [m],name", *rows])
    for found in (one(text), one(text, pump=notes.split()[3])):
        assert found.curve.head.tolist() == heads
        assert ('"pump": "3"' in said(found)[0][1]) == ("shut-off" not in notes)  # no doubt
    assert len(every(text, columns={"pump": "3"})) > 1


def test_duty_points_of_several_pumps_stay_apart():
    assert list(every("Model,Q [m3/h],H [m]\na,10,50\nb,20,45\nc,30,38")) == ["a", "b", "c"]
    assert list(every("SKU,Q [m3/h],H [m]\na,10,20\nb,20,45\nc,30,38")) == ["a", "b", "c"]
