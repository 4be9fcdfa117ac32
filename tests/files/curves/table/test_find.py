"""Several curves in one file: which they are, and what belongs to each."""
# ruff: noqa: E501  (a file's text reads best on one line)

import numpy as np
import pytest

from pumpwright import InputError
from pumpwright.files.curves.file import read_curves
from tests.files.curves.samples import (
    CLEAN,
    FLOW,
    HEAD,
    ROWS,
    assert_base,
    codes,
    every,
    one,
)


@pytest.mark.parametrize(("text", "labels"), [
    ("Pump,Q [m3/h],H [m]\n#1,0,50\n#1,50,45\n#1,100,30\n#2,0,40\n#2,50,35\n#2,#N/A,#DIV/0!", ["#1", "#2"]),
    ("Model,Q [m3/h],H [m]\nA,0,50\nB,0,40\nA,50,45\nB,50,35\nA,100,30", ["A", "B"]),
    ("n [rpm],Q [m3/h],H [m]\n2900,0,50\n,50,45\n,100,30\n2600,0,40\n,50,35", ["pump, 2900 rpm", "pump, 2600 rpm"]),
    ("Q [m3/h],H Ø200 mm [m],H Ø180 mm [m]\n0,50,40\n50,45,35\n100,30,", ["pump, 200 mm", "pump, 180 mm"]),
    ("Q [m3/h],Head [m],\n,200 mm,180 mm\n0,50,40\n50,45,35\n100,30,", ["pump, 200 mm", "pump, 180 mm"]),
    ("Q [m3/h],Pump A head [m],Pump B head [m]\n0,50,40\n50,45,35\n100,30,-", ["Pump A", "Pump B"]),
    ("A,,B,\nQ [m3/h],H [m],Q [m3/h],H [m]\n0,50,0,40\n50,45,50,35\n100,30,,", ["A", "B"]),
    ("Model,,,,\n,Q [m3/h],0,50,100\nA,H [m],50,45,30\nB,H [m],40,35,", ["A", "B"]),
    ("Model,,,,\n,Q [m3/h],0,50,100\nA,H [m],50,45,30\nB,,40,35,", ["A", "B"]),
    (",Head [m],\nQ [m3/h],200 mm,180 mm\n0,50,40\n50,45,35\n100,30,", ["pump, 200 mm", "pump, 180 mm"]),
    (f"Pump A\n{CLEAN}\nPump B\nQ [m3/h],H [m]\n0,40\n50,35", ["Pump A", "Pump B"]),
    (f"Q [m3/h],H [m]\nNK 1\n{ROWS}NK 2\n0,40\n50,35", ["NK 1", "NK 2"]),
    (f"Pump: X\nSpeed: 2900 rpm\n{CLEAN}Speed,2600,rpm\nQ [m3/h],H [m]\n0,40\n50,35", ["X, 2900 rpm", "X, 2600 rpm"]),
    (f"Q [m3/h],H [m]\n2900 rpm\n{ROWS}2600 rpm\n0,40\n50,35", ["pump, 2900 rpm", "pump, 2600 rpm"]),
    ("Blade angle [deg],Q [m3/h],H [m]\n0,0,50\n0,50,45\n0,100,30\n-4,0,40\n-4,50,35", ["pump, 0°", "pump, -4°"]),
    ("Speed [Hz],Q [m3/h],H [m]\n50,0,50\n50,50,45\n50,100,30\n45,0,40\n45,50,35", ["50 Hz", "45 Hz"]),
    ("Frequency [Hz],Q [m3/h],H [m]\n50,0,50\n50,50,45\n50,100,30\n45,0,40\n45,50,35", ["50 Hz", "45 Hz"]),
    (f"{CLEAN}\nFlow [m3/h],Head [m]\n0,40\n50,35", ["curve 1", "curve 2"]),
])  # fmt: skip
def test_several_curves(text, labels):
    curves = every(text)
    assert list(curves) == labels
    assert_base(curves[labels[0]])
    assert curves[labels[1]].head.tolist() == [40, 35]
    assert one(text, pump=labels[1]).curve.head.tolist() == [40, 35]
    with pytest.raises(InputError) as error:
        one(text)
    assert all(label in str(error.value) for label in labels)


def test_speed_picks_a_curve_or_describes_it():
    text = "n [rpm],Q [m3/h],H [m]\n2900,0,50\n2900,100,30\n1450,0,12\n1450,50,7"
    assert one(text, speed_rpm=1450).curve.head[0] == 12
    assert one(CLEAN).curve.speed_rpm is None
    assert one(CLEAN, speed_rpm=1450).curve.speed_rpm == 1450
    with pytest.raises(InputError, match="give to_speed"):
        one(text, speed_rpm=960)


def test_another_pumps_fault_does_not_stop_the_one_asked_for():
    assert one("Pump,Q [m3/h],H [m]\nA,0,50\nA,9,40\nB,-7,30", pump="a").curve.name == "A"


def test_measured_speeds_are_one_curve_at_their_median():
    rows = [
        (n, q * n / 2900, h * (n / 2900) ** 2)
        for n, q, h in zip((2930, 2900, 2880), FLOW, HEAD, strict=True)
    ]
    found = one("n [rpm],Q [m3/h],H [m]\n" + "".join(f"{n},{q},{h}\n" for n, q, h in rows))
    assert_base(found.curve)
    assert "speeds-reduced" in codes(found)


def test_a_digitisers_pairs_are_joined_by_their_names():
    text = (
        "200_head,,180_head,,200_eff,,180_eff,\nX,Y,X,Y,X,Y,X,Y\n"
        "-0.2,50,0,40,25,40,20,30\n100,30,50,35,75,70,40,50\n50,45,,,,,,\n"
    )
    found = one(text, pump="200", columns={"flow": "m3/h", "head": "m"})
    assert_base(found.points)
    assert found.curve.efficiency_at([25 / 3600, 75 / 3600]) == pytest.approx([0.4, 0.7])
    assert found.curve.head_at(75 / 3600) == pytest.approx(38.75)


def test_power_in_a_table_of_its_own_joins_the_head():
    curve = one(f"{CLEAN}\nFlow [m3/h],Shaft power [kW]\n0,5\n100,11\n").curve
    assert curve.shaft_power == pytest.approx([5e3, 8e3, 11e3])


OTHER = "Flow [m3/h],Head [m]\n0,80\n50,75\n100,60\n"


NPSH = "Flow [m3/h],NPSH [m]\n0,2\n100,5\n"


@pytest.mark.parametrize(("text", "is_shared"), [
    (f"Pump A\n{CLEAN}\n{NPSH}\nPump B\n{OTHER}", False),
    ("Q [m3/h],H 2900 rpm [m],H 1450 rpm [m],NPSH [m]\n0,50,12,2\n50,45,7,3\n100,30,,5", False),
    ("Q [m3/h],H Ø200 mm [m],H Ø180 mm [m],NPSH [m]\n0,50,40,2\n50,45,35,3\n100,30,20,5", True),
])  # fmt: skip
def test_one_npsh_serves_the_trims_of_a_pump_but_not_other_pumps_or_speeds(text, is_shared):
    for found in read_curves(text.encode(), "pump.csv"):
        assert np.isfinite(found.curve.npsh_required).any() == is_shared
        assert ("npsh-shared" if is_shared else "columns-unused") in codes(found)


@pytest.mark.parametrize(("header", "row", "powers"), [
    ("Q,H,Q,H,P", "50,45,50,75,16", [np.nan, 16e3]),
    ("Q,H,H,P", "50,45,75,16", [np.nan, np.nan]),
    ("Q,H,P,H,P", "50,45,9,75,16", [9e3, 16e3]),
    ("Q,H,P,H", "50,45,9,75", [9e3, np.nan]),
    ("Q,H,Q,H,Q,H,Q,P,Q,P,Q,P", "50,45,50,55,50,75,50,9,50,12,50,16", [9e3, 12e3, 16e3]),
])  # fmt: skip
def test_curves_side_by_side_keep_their_own_power(header, row, powers):
    header = header.replace("Q", "Q [m3/h]").replace("H", "H [m]").replace("P", "P [kW]")
    found = [curve.shaft_power[0] for curve in every(f"{header}\n{row}").values()]
    assert found == pytest.approx(powers, nan_ok=True)


def test_the_next_pump_of_a_range_does_not_carry_on_the_curve():
    text = "Pump A\nQ [m3/h],H [m]\n10,50\n20,45\n30,38\n\n{}\nQ [m3/h],H [m]\n40,36\n60,30"
    assert list(every(text.format("Pump B"))) == ["Pump A", "Pump B"]
    assert "rows-joined" in codes(one(text.format("Valve wide open")))
    assert not codes(one(text.format("Pump A (continued)")))


def test_a_displacement_pump_keeps_its_heads_at_drifting_speeds():
    text = "Q [m3/h],H [m],P [kW],n [rpm]\n10,10,0.5,1490\n9.7,50,1.8,1450\n9.1,150,4.8,1425"
    curve = one(text, principle="displacement").curve
    assert curve.head.tolist() == [150, 50, 10]
    assert curve.shaft_power[0] == pytest.approx(4800 * 1450 / 1425)
