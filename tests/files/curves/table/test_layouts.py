"""Catalogues that lay their points out in other ways than one to a row."""
# ruff: noqa: E501  (a file's text reads best on one line)

import numpy as np
import pytest

from pumpwright import InputError
from pumpwright.files.curves.file import CurveOptions
from pumpwright.files.curves.prices import Prices
from tests.files.curves.samples import (
    CLEAN,
    FOOT,
    GPH,
    assert_base,
    codes,
    every,
    one,
    points,
    said,
)
from tests.files.tables.test_reader import xlsx

A, B = [(0, 50), (50, 45), (100, 30)], [(10, 40), (40, 35), (80, 20)]


def two(heading, first, second, mixed=False):
    rows = [f"{name},{q},{h}" for name, own in ((first, A), (second, B)) for q, h in own]
    rows = [rows[i] for i in (0, 3, 1, 4, 2, 5)] if mixed else rows
    return "\n".join([f"{heading},Q [m3/h],H [m]", *rows])


def test_numbered_powers_and_the_place_of_a_fault():
    text = "Model,Q1 [m3/h],H1 [m],P1 [kW],Q2 [m3/h],H2 [m],P2 [kW],Motor [kW]\na,50,45,9,100,30,11,15\nb,40,35,6,-80,20,7,11"
    found = one(text, pump="a")
    assert found.curve.shaft_power.tolist() == [9e3, 11e3]
    assert [c.heading for c in found.columns if not c.name] == ["Motor [kW]"]
    with pytest.raises(InputError, match=r"row 3, column 5 \('Q2"):
        one(text, pump="b")


@pytest.mark.parametrize("header", [
    "Model,GPH @ 5 ft,GPH @ 10 ft,GPH @ 15 ft,GPH @ 20 ft", "Model,GPH at 5',GPH at 10',GPH at 15',GPH at 20'",
    "Model,Flow at 5 ft head (gph),Flow at 10 ft head (gph),Flow at 15 ft head (gph),Flow at 20 ft head (gph)",
    "Model,Q_5ft_gph,Q_10ft_gph,Q_15ft_gph,Q_20ft_gph", "Capacity in GPH\nModel,5 ft,10 ft,15 ft,20 ft",
    "Model,Flow [gph],,,\n,5 ft,10 ft,15 ft,20 ft",
    "Typ,Förderstrom [gph] bei 1.524 m,Förderstrom [gph] bei 3.048 m,Förderstrom [gph] bei 4.572 m,Förderstrom [gph] bei 6.096 m",
])  # fmt: skip
def test_heads_in_the_headings(header):
    curves = every(f"{header}\nNewt 30,2880,2340,0,0\nNewt 50,4080,3660,3000,2040")
    assert curves["Newt 50"].flow / GPH == pytest.approx([2040, 3000, 3660, 4080])
    assert curves["Newt 50"].head / FOOT == pytest.approx([20, 15, 10, 5])
    assert curves["Newt 30"].head / FOOT == pytest.approx([15, 10, 5])


@pytest.mark.parametrize("text", [
    "Model,H @ 0 m3/h [m],H @ 50 m3/h [m],H @ 100 m3/h [m],H @ 150 m3/h [m]\na,50,45,30,-",
    "Model,Shut-off head [m],m3/h @ 45 m,m3/h @ 30 m\na,50,50,100",
    "Model,H0 [m],Q1 [m3/h],H1 [m],Q2 [m3/h],H2 [m]\na,50,50,45,100,30",
    "Q1 [m3/h],H1 [m],Q2 [m3/h],H2 [m],Q3 [m3/h],H3 [m]\n0,50,50,45,100,30",
    "Model,H_shutoff_m,Q_bep_m3h,H_bep_m,Q_max_m3h,H_min_m\na,50,50,45,100,30",
])  # fmt: skip
def test_a_pumps_points_in_one_row(text):
    assert_base(one(text).curve)


@pytest.mark.parametrize("header", [
    "Modelo,Caudal máximo (m3/h),Altura máxima (m)", "Model,Max. flow [m3/h],Max. head [m]",
    "Model,Flow up to [m3/h],Head up to [m]", "Model,Qmax [m3/h],Hmax [m]", "Typ,max. Fördermenge [m3/h],Maximale Förderhöhe [m]",
    "model,max_flow_m3h,max_head_m", "Pompa,Wydajność maks. [m3/h],Wysokość podnoszenia maks. [m]",
    "Model,Flow (max) [m3/h],Shut-off head [m]", "Zyx,Vazão máx. [m3/h],Altura manométrica máxima [m]",
])  # fmt: skip
def test_the_greatest_flow_and_head_are_the_ends_of_the_curve(header):
    found = one(f"{header}\nGarza 1,9,14\nGarza 2,21,26", pump="Garza 1")
    assert points(found.curve) == [(0, 14), (9, 0)]
    assert "curve-from-ends" in codes(found)
    assert [column.heading for column in found.columns] == header.split(",")


def test_heads_in_the_headings_need_the_unit_of_the_flows():
    text = "Model,30 m,45 m,50 m\na,100,50,0"
    with pytest.raises(InputError, match="it has no unit"):
        one(text)
    assert_base(one(text, columns={"flow": "m3/h"}).curve)


def test_a_greatest_flow_beside_a_plain_head():
    with pytest.raises(InputError, match="greatest flow"):
        one("Model,Max flow [m3/h],Head [m]\na,9,14")
    assert_base(one(CLEAN.replace("Flow", "Caudal máximo")).curve)


def test_prices_follow_the_names():
    for text, prices in [
        ("Model,Qmax [m3/h],Hmax [m],Price\na,9,14,100\nb,21,26,250", {"a": 100, "b": 250}),
        (two("Model,U [V],Price", "K,24,900", "K,12,800"), {"K 24 V": 900, "K 12 V": 800}),
    ]:
        assert Prices().read(text.encode(), "pump.csv", CurveOptions()) == prices
        assert list(every(text)) == list(prices)


def test_a_power_beside_the_ends_is_at_neither():
    found = one("Model,Power [kW],Max flow [m3/h],Max head [m]\na,0.75,9,14")
    assert np.isnan(found.curve.shaft_power).all()
    assert "Power [kW]" in said(found)[0][1]


@pytest.mark.parametrize("name", ["all_npsh", "NPSH all trims", "npsh_common", "NPSH"])
def test_a_digitised_npsh_for_all_trims(name):
    text = f"180_head,,160_head,,{name},\nX,Y,X,Y,X,Y\n0,43,0,34,5,1.4\n15,41,13,32.5,15,1.8\n30,35,26,27.5,30,3.1"
    found = one(text, pump="180", columns={"flow": "m3/h", "head": "m", "npsh_required": "m"})
    assert found.curve.value_at("npsh_required", 15 / 3600) == pytest.approx(1.8)
    assert "npsh-shared" in codes(found)


def test_a_selectors_export_with_facts_over_each_block():
    content = xlsx(Sheet=[
        ["SpeedNo", 1, "", 2], ["RPM", 3600, "", 2700], [], ["Impeller", 0, "", 0],
        ["QMin [m3/h]", 0, "", 0], ["QMax [m3/h]", 14.4, "", 10.8],
        ["", "Q [m3/h]", "H [m]", "Q [m3/h]", "H [m]"],
        ["", 0, 8, 0, 4.5], ["", 6, 7.2, 4.5, 4.05], ["", 12, 4.4, 9, 2.48],
    ])  # fmt: skip
    found = one(content, speed_rpm=2700)
    assert points(found.curve) == [(0, 4.5), (4.5, 4.05), (9, 2.48)]
    assert (found.curve.max_flow, codes(found)) == (pytest.approx(0.003), set())
    assert not codes(one(f"Drehzahl,2900,1/min\n{CLEAN}"))
    assert "facts-differ" in codes(one(f"Speed [rpm],2900,1450\n{CLEAN}"))


def test_a_table_about_something_else_is_no_curve():
    found = one(f"{CLEAN}\nDimensions\nLength [mm],Weight [kg]\n400,31\n450,38\n")
    assert_base(found.curve)
    assert "rows-skipped" in codes(found)
