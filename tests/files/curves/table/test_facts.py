"""What a table states about its curve beside the points."""
# ruff: noqa: E501  (a file's text reads best on one line)

import numpy as np
import pytest

from tests.files.curves.samples import (
    CLEAN,
    codes,
    every,
    one,
)


def test_a_data_sheets_other_figures_are_not_the_curves():
    found = one(f"Max speed 3600 rpm\nDischarge Ø65 mm\nTemperature,20\nSpeed,1.450,rpm\n{CLEAN}")
    assert (found.curve.speed_rpm, found.curve.impeller_diameter) == (1450, None)
    assert "fact-unread" in codes(found)


@pytest.mark.parametrize(("lines", "label"), [
    ("Speed,1450 rpm", "pump, 1450 rpm"), ("Pump,ABC", "ABC"),
    ("Model: ABC,Impeller: 200 mm", "ABC, 200 mm"), ("200 mm impeller", "pump, 200 mm"),
    ("Rated speed,2900 rpm\nSpeed,1450 rpm", "pump, 1450 rpm"),
    ("Rated speed [rpm],2900", "pump, 2900 rpm"), ('4" borehole pump 2900 rpm', "pump, 2900 rpm"),
    ("Free passage Ø 50 mm", "pump"), ("Impeller,216 mm\nTrim,8.5 in", "pump, 216 mm"),
    ("Viscosity,100 cSt\nDynamic viscosity,88 cP", "pump"),
])  # fmt: skip
def test_lines_just_above_the_header(lines, label):
    found = one(f"{lines}\n{CLEAN}")
    assert (found.label, codes(found)) == (label, set())


def test_facts_that_contradict_each_other_are_noticed():
    assert "facts-differ" in codes(one(f"Impeller diameter,200 mm\nTrim,180 mm\n{CLEAN}"))


@pytest.mark.parametrize(("line", "density", "notices"), [
    ("Liquid,Sea water", 998.2, {"curve-liquid-unknown"}),
    ("Pumped liquid,Water/glycol", 998.2, {"curve-liquid-unknown"}),
    ("Liquid,clean cold water", 998.2, set()), ("Liquid,H2O", 998.2, set()),
    ("Liquid,Water at 80 °C", 971.8, set()), ("Liquid temperature,80 °C", 971.8, set()),
    ("Fluid density,850 kg/m3", 850, set()), ("Density at 15 °C,850 kg/m3", 850, {"property-assumed"}),
])  # fmt: skip
def test_the_liquid_above_the_table_turns_pressure_into_head(line, density, notices):
    found = one(f"{line}\nQ [m3/h],dp [bar]\n0,5\n50,4.5\n100,3")
    assert found.curve.head[0] == pytest.approx(5e5 / density / 9.80665, rel=1e-4)
    assert codes(found) == notices


def test_a_density_is_not_handed_down_to_another_liquid():
    rows = "A,oil,850,0,50\n,,,9,40\nB,oil,,0,30\n,,,9,20\nC,water,,0,20\n,,,9,10"
    curves = every(f"Pump,Liquid,Density [kg/m3],Q [m3/h],H [m]\n{rows}").values()
    assert [c.liquid.density for c in curves] == pytest.approx([850, 850, 998.2], abs=0.1)


def test_a_row_that_groups_the_columns_is_no_fact():
    found = one("Pump,Pump,Motor\nQ [m3/h],H [m],Power [kW]\n0,50,6\n50,45,11\n100,30,14")
    assert np.isnan(found.curve.shaft_power).all()


@pytest.mark.parametrize(("second", "varies"), [(80, True), (23, False)])
def test_rows_at_unlike_temperatures_are_noticed(second, varies):
    text = f"Q [m3/h],H [m],Temperature [degC]\n0,50,20\n40,46,20\n50,42,{second}\n90,30,{second}"
    assert ("liquid-varies" in codes(one(text))) == varies


def test_a_pulsing_pumps_factor_and_its_motor_are_facts():
    found = one(f"Acceleration factor,0.044\nMotor power [kW],7.5\n{CLEAN}")
    assert (found.curve.acceleration_factor, found.curve.motor_power) == (0.044, 7500)
    assert np.isnan(found.curve.shaft_power).all()
    assert not codes(found)
