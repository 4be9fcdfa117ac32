"""Headings that change what a column means: an inlet, a stage, volts and amperes."""
# ruff: noqa: E501  (a file's text reads best on one line)

import numpy as np
import pytest

from pumpwright import InputError
from tests.files.curves.samples import (
    CLEAN,
    FOOT,
    RHO_G,
    assert_base,
    beside,
    codes,
    one,
    said,
)

A, B = [(0, 50), (50, 45), (100, 30)], [(10, 40), (40, 35), (80, 20)]


@pytest.mark.parametrize(("headings", "inlet", "outlet"), [
    ("Suction lift (m),Delivery head (m)", (1, 2, 4), (49, 43, 26)),
    ("Suction lift (m),Discharge head (m)", (-1, -2, -4), (49, 43, 26)),
    ("Saughöhe [m],Druckhöhe [m]", (3, 3, 3), (47, 42, 27)),
    ("Altura de succión [m],Altura de descarga [m]", (1, 2, 4), (49, 43, 26)),
    ("Suction head [m],Delivery head [m]", (1, 2, 4), (49, 43, 26)),
    ("Suction head [m],Delivery head [m]", (4, 2, -1), (54, 47, 29)),
    ("Suction lift [ft],Discharge pressure [kPag]", (0, 5 / FOOT, 10 / FOOT), np.array([50, 40, 20]) * RHO_G / 1e3),
    ("Inlet pressure [Pa],Outlet pressure [Pa]", np.array([4, 2, -1]) * RHO_G, np.array([54, 47, 29]) * RHO_G),
    ("Inlet pressure [Pa abs],Delivery head [m]", 101_325 - np.array([1, 2, 4]) * RHO_G, (49, 43, 26)),
    ("Vacuum [mm of Hg],Delivery head [m]", np.array([1, 2, 4]) * RHO_G / 133.322, (49, 43, 26)),
])  # fmt: skip
def test_the_inlet_counts_towards_the_total_head(headings, inlet, outlet):
    rows = (f"{q},{a:.4f},{b:.4f}" for q, a, b in zip((0, 50, 100), inlet, outlet, strict=True))
    found = one("\n".join([f"Discharge (m3/h),{headings}", *rows]))
    assert_base(found.curve)
    assert "head-from-gauges" in codes(found)
    assert all(column.name for column in found.columns)


def test_a_lift_is_added_to_a_delivery_head_only():
    table = "Q [m3/h],Delivery head [m]\n0,47\n50,42\n100,27"
    assert_base(one(f"Suction lift: 3 m\n{table}").curve)
    assert one(f"Suction lift: 3 m\n{table}", columns={"suction_lift": "none"}).curve.head[0] == 47
    assert not codes(one(f"Suction,65 mm\n{table}")) | codes(one(f"Suction lift: 3 m\n{CLEAN}"))
    assert_base(one("Q [m3/h],Suction lift [m],Delivery head [m],Total head [m]\n0,1,49,50\n50,2,43,45\n100,4,26,30").curve)  # fmt: skip
    with pytest.raises(InputError, match="may be a lift"):
        one("Q [m3/h],Suction head [m],Delivery head [m]\n0,3,47\n50,3,42")
    beside_lift = one("Q [m3/h],Lift [m],Delivery head [m]\n0,1,49\n50,2,43")
    assert [(level, '"suction_lift": "2"' in text) for level, text in said(beside_lift)] == [
        ("warning", True)
    ]
    assert "suction-assumed" in codes(one("Q [gpm],Pressure [psig]\n0,50\n50,45\n100,30"))


STAGE = "0,5,\n50,4.5,0.9\n100,3,1.1"  # at 68 % and 74 %


@pytest.mark.parametrize(("top", "options"), [
    ("Stages,10\nQ [m3/h],Head per stage (m),Power per stage (kW)", {}),
    ("Stages,10\nQ [m3/h],Head per stage (m),Power (kW)", {"columns": {"head": "Head per stage"}}),
    ("Q [m3/h],Head [m/stage],Power [kW/stage]", {"stages": 10}),
    ("Bowls,10\nQ [m3/h],Head per bowl [m],Power per bowl [kW]", {}),
    ("Q_m3h,H_stage_m,P_stage_kW", {"stages": 10}),
    ("Q [m3/h],Single-stage head [m],P/stg [kW]", {"stages": 10}),
    ("Stufenzahl: 10\nQ [m3/h],Stufenförderhöhe [m],Leistung je Stufe [kW]", {}),
    ("Etapas,10\nQ [m3/h],Altura por etapa [m],Potencia por etapa [kW]", {}),
    ("Q [m3/h],Head [m per 2 stages],Power per 2 stages [kW]", {"stages": 20}),
    ("Performance per stage\nStages,10\nQ [m3/h],H [m],P [kW]", {}),
    ("Stages,10\nQ [m3/h],H [m],Power per stage [kW]", {}),
])  # fmt: skip
def test_values_per_stage(top, options):
    found = one(f"{top}\n{STAGE}", **options)
    assert_base(found.curve)
    assert found.curve.shaft_power[1:] == pytest.approx([9e3, 11e3])
    assert "per-stage" in codes(found)


def test_what_is_not_per_stage_is_left_alone():
    curve = one("Stages,10\nQ [m3/h],Head per stage [m],P [kW],NPSH [m]\n0,5,,2\n50,4.5,9,3\n100,3,11,5").curve  # fmt: skip
    assert (curve.shaft_power[-1], curve.npsh_required[-1]) == (11e3, 5)
    assert_base(one("Q [m3/h],Head per stage [m],Head [m]\n0,5,50\n50,4.5,45\n100,3,30").curve)
    assert_base(one(f"Stages,10\nHead per stage: 4.5 m\n{CLEAN}").curve)
    with pytest.raises(InputError, match=r"one stage.*stages=1"):
        one(f"Q [m3/h],Head per stage [m],P [kW]\n{STAGE}")


def test_a_well_pumps_85_stages():
    text = "Stages,85\nFlow (bbl/d),Head per stage (ft),Efficiency (%)\n0,33,0\n900,29,52\n1600,24,64\n2300,13,49"
    assert one(text).curve.head[2] == pytest.approx(621.792)


@pytest.mark.parametrize("heading", ["Solids dia (mm)", "Max particle diameter [mm]", "Well diameter [in]", "Hose Ø [mm]", "Impeller eye dia [mm]", "Diámetro de sólidos [mm]", "Durchmesser Flansch [mm]"])  # fmt: skip
def test_not_every_diameter_is_the_impellers(heading):
    found = one(beside(heading, "65 65 65"), impeller_diameter=0.2)
    assert found.curve.impeller_diameter == 0.2
    assert said(found)


@pytest.mark.parametrize(("top", "factor", "column"), [
    ("Q [L/min],H [m],Voltage [V],Current [A],Power [W]", 1, "electrical_power"),
    ("Q [L/min],H [m],V(V),I(A),P(W)", 1, "electrical_power"),
    ("cos phi,0.8\nQ [L/min],H [m],U [V],I [A],Leistung [W]", 0.8 * 3**0.5, "electrical_power"),
    ("Q [L/min],H [m],U [V],I [A],Power [W]", 0.7, "shaft_power"),
    ("Q [L/min],H [m],U [V],I [A],Shaft power [W]", 1, "shaft_power"),
])  # fmt: skip
def test_volts_times_amperes_is_the_electrical_power(top, factor, column):
    rows = [(0, 26, 3.0), (20, 20, 4.1), (40, 6, 4.5)]
    found = one("\n".join([top, *(f"{q},{h},48,{i},{48 * i * factor:.1f}" for q, h, i in rows)]))
    assert getattr(found.curve, column) == pytest.approx(np.array([144, 196.8, 216]) * factor, 1e-3)
    assert np.isnan(found.curve.shaft_power).all() == (column != "shaft_power")
    assert ("power-electrical" in codes(found)) == (factor != 0.7)


@pytest.mark.parametrize("options", [{}, {"columns": {"head": "TDH (m)"}}])
def test_a_v_in_volts_is_no_flow(options):
    text = (
        "Q (m3/h),Lift (z2-z1),V(V),I(A),TDH (m)\n0,49,9,0.41,50\n50,43,9,0.44,45\n100,26,9,0.46,30"
    )
    assert_base(one(text, **options).curve)


@pytest.mark.parametrize(("heading", "typed"), [
    ("Lift (measured)", "Lift (measured) [m]"), ("Lift [raw]", "lift [raw] (m)"),
    ("Lift (a) (ft)", "Lift (a) [m]"), ("Lift (z2-z1) [m]", "Lift (z2-z1)"), ("Lift (measured)", "Lift [m]"),
])  # fmt: skip
def test_naming_a_column_whose_heading_has_brackets(heading, typed):
    assert_base(one(CLEAN.replace("Head [m]", heading), columns={"head": typed}).curve)


@pytest.mark.parametrize(("heading", "column"), [
    ("Effeciency [%]", "efficiency"), ("Efficency %", "efficiency"), ("Pump eficiency (%)", "efficiency"),
    ("Wirkunsgrad [%]", "efficiency"), ("Powr [kW]", "shaft_power"), ("NSPH [m]", "npsh_required"),
])  # fmt: skip
def test_a_misspelt_heading_is_read_with_a_notice(heading, column):
    found = one(beside(heading, "10 60 70"))
    assert found.columns[-1].name == column
    assert "column-assumed" in codes(found)


def test_a_misspelt_efficiency_still_checks_the_head():
    found = one("Flow [m3/h],Head [ft],Power [kW],Effeciency [%]\n40,36,6.5,60.3\n60,33,7.5,71.8\n80,28,8.3,73.4")  # fmt: skip
    assert found.curve.efficiency == pytest.approx([0.603, 0.718, 0.734])
    assert "data-disagree" in codes(found)


def test_gauges_beside_the_head_that_they_gave_raise_no_alarm():
    found = one("Q [m3/h],Suction pressure [bar],Discharge pressure [bar],Head [m]\n0,0,4.9,50\n50,-0.1,4.3,45\n100,-0.3,2.6,30")  # fmt: skip
    assert_base(found.curve)
    assert [notice.level for notice in found.notices] == ["info"]


def test_one_flow_in_two_units_is_one_curve():
    assert_base(one("m [t/h],Q [kg/h],Zyx,Q [m3/h],H [m]\n0,0,1,0,50\n60,60000,2,50,45\n120,120000,3,100,30").curve)  # fmt: skip
    assert "columns-differ" in codes(one("Q [m3/h],Q [gpm],H [m]\n0,0,50\n50,50,45\n100,100,30"))


def test_a_jet_pumps_driving_flow_is_not_its_flow():
    curve = one(beside("Motive flow [m3/h]", "36 36 36")).curve
    assert_base(curve)
    assert (curve.principle, curve.driving_flow) == ("fluid-driven", pytest.approx(0.01))
