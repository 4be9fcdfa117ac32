import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright.core.calculation import Calculation
from pumpwright.mechanics.drive import motor_and_drive_loss_factor, motor_loss_factor
from pumpwright.system.operation.energy import (
    Energy,
    drive_for,
)
from pumpwright.system.operation.group import InstalledPump
from tests.system.plants import (
    BASE_HEADS,
    FLOWS,
    HOUR,
    base,
    case,
    codes,
    curve,
    displacement,
    message,
)

SHAFT = 998.206 * 9.80665 * 100 / HOUR * 30 / 0.75


def with_energy(*pumps, **energy):
    return pw.operate(case(*pumps, tables={"energy": energy}))


def test_the_figures_of_a_point():
    result = with_energy({"curve": base(), "motor_power": "10 kW"}, motor_efficiency="90 %")
    point = result.operating_point
    assert (point.shaft_power, point.electrical_power) == pytest.approx((SHAFT, SHAFT / 0.9))
    assert (point.efficiency, point.system_efficiency) == pytest.approx((0.75, 0.5))
    assert (point.best_flow_ratio, point.motor_load) == pytest.approx((1, SHAFT / 1e4), rel=1e-3)
    assert "motor-overloaded" in codes(result)


def test_a_closed_loop_has_no_system_efficiency():
    assert pw.operate(case(static=0, k=0.003)).operating_point.system_efficiency == 0


@pytest.mark.parametrize(("corrected", "expected"), [(False, 0.75), (True, 0.7444)])
def test_efficiency_moves_with_the_speed(corrected, expected):
    data = case(static=0, k=0.003, tables={"energy": {"sarbu_borza": corrected}})
    point = pw.operate(data, speed_ratio=0.8).operating_point
    assert point.flow * HOUR == pytest.approx(80)
    assert (point.efficiency, point.pumps[0].efficiency) == pytest.approx([expected] * 2, abs=5e-5)


def test_no_default_enters_a_power_unseen():
    assumed = {
        "motor-assumed",
        "motor-efficiency-assumed",
        "drive-efficiency-assumed",
        "hours-assumed",
    }
    assert assumed <= codes(with_energy({"curve": base(), "speed_ratio": 0.9}, price=0.1))
    bare = curve(FLOWS, BASE_HEADS)
    assert with_energy(bare).operating_point.shaft_power is None
    assert "power-unknown" in codes(with_energy(bare))
    guessed = with_energy(bare, pump_efficiency=0.75)
    assert guessed.operating_point.shaft_power == pytest.approx(SHAFT)
    assert "efficiency-assumed" in codes(guessed)


@pytest.mark.parametrize("key", ["pump_efficiency", "drive_efficiency", "sarbu_borza"])
def test_a_key_without_effect_is_noticed(key):
    assert "input-unused" in codes(with_energy(**{key: 1}))


def drive(rated, speed_rpm=1450, variable=False, **energy):
    pump = InstalledPump(base(speed_rpm=speed_rpm), motor_power=rated)
    return drive_for(pump, Energy(**energy), Calculation(), variable_speed=variable)


def test_a_motor_on_the_mains():
    """A premium motor of 20 hp and four poles has 93 %."""
    assert motor_loss_factor(np.array(0.75)) == pytest.approx(0.8257, abs=1e-4)
    assert drive(14_914).input_power(14_914) == pytest.approx(14_914 / 0.93, rel=1e-3)


def test_a_drive_beside_a_stated_motor_has_the_efficiencies_of_its_table():
    """At 20 hp: 95 % at half load and 97 % at full load."""
    loads = 14_914 * np.array([0.5, 1])
    drawn = drive(14_914, variable=True, motor_efficiency=0.9).input_power(loads)
    assert loads / 0.9 / drawn == pytest.approx([0.95, 0.97], 2e-3)


def test_motor_and_drive_lose_what_the_doe_rule_gives():
    """Factors of a published test case of 75 hp, and the rule's polynomial for 30 kW."""
    factors = motor_and_drive_loss_factor(np.array([0.04339, 0.33847, 0.6943]), 75 * 745.7)
    assert factors == pytest.approx([0.38599, 1.13673, 1.83557], abs=1e-4)
    assert drive(30e3, variable=True).input_power(909, 0.35) == pytest.approx(1429, rel=2e-3)


@pytest.mark.parametrize("energy", [{}, {"drive_efficiency": 0.97}])
def test_a_slowed_motor_sheds_its_full_speed_losses(energy):
    pump = {"curve": base(speed_rpm=1450), "motor_power": "30 kW", "speed_ratio": 0.35}
    point = pw.operate(case(pump, static=0, k=0.003, tables={"energy": energy})).operating_point
    load, full_loss = point.shaft_power / 30e3, 30e3 * (1 / 0.941 - 1)
    factor = -1.5122 * load**2 + 3.0777 * load + 0.1847
    expected = point.shaft_power + full_loss * factor / (1.7502 if energy else 1)
    assert point.electrical_power == pytest.approx(expected / (0.97 if energy else 1), rel=2e-3)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.floats(750, 3e5), st.floats(0, 1.3), st.sampled_from([None, 0.96]))
def test_at_full_speed_a_drive_never_saves(rated, load, stated):
    direct = drive(rated).input_power(load * rated)
    driven = drive(rated, variable=True, drive_efficiency=stated).input_power(load * rated, 1.0)
    assert driven >= direct > load * rated


@pytest.mark.parametrize(
    ("speed", "poles", "efficiency"),
    [(2900, 2, 0.77), (3500, 2, 0.77), (1450, 4, 0.855), (1800, 4, 0.855), (None, 4, 0.855),
     (960, 6, 0.825), (1160, 6, 0.825), (870, 8, 0.74), (580, 8, 0.74)],
)  # fmt: skip
def test_the_poles_follow_from_the_speed(speed, poles, efficiency):
    """Enclosed motors of 1 hp in 10 CFR 431.25."""
    calc = Calculation()
    pump = InstalledPump(base(speed_rpm=speed), speed_ratio=0.5, motor_power=745.7)
    assert drive_for(pump, Energy(), calc).motor_efficiency == pytest.approx(efficiency)
    assert f"{poles} poles" in message(calc, "motor-efficiency-assumed")


def test_a_small_two_pole_motor():
    small = curve(
        [0, 4, 8, 12], [20, 18.5, 14, 6.5], shaft_power=[350, 500, 600, 660], speed_rpm=2900
    )
    result = pw.operate(case({"curve": small, "motor_power": "0.75 kW"}, static=14, k=None))
    assert result.operating_point.electrical_power == pytest.approx(791.7, abs=3)


def test_a_slow_displacement_pump_is_geared_to_four_poles():
    assert "4 poles, geared" in message(with_energy(displacement()), "motor-efficiency-assumed")


@pytest.mark.parametrize("stated", [{"efficiency": "68 %"}, {"shaft_power": "9.725 kW"}])
def test_a_nameplate_gives_the_power_near_its_point(stated):
    point = {"flow": "64 m3/h", "head": "38 m"}
    system = {"static_head": "22 m", "through": point | {"head": "38.6 m"}}
    data = {"pumps": [{"curve": [point | stated]}], "system": system, "energy": {"hours": "4000 h"}}
    result = pw.operate(data)
    found = result.operating_point
    assert (found.flow * HOUR, found.shaft_power) == pytest.approx((63.3, 9691), rel=2e-3)
    assert result.energy > 9691 * 4000 * HOUR
    assert "efficiency-assumed" in codes(result)
    assert pw.operate_many(data).shaft_power == pytest.approx(9691, rel=2e-3)


@pytest.mark.parametrize("column", ["shaft_power", "electrical_power"])
def test_far_from_a_nameplate_the_power_is_a_guess_and_then_unknown(column):
    """With H = (4 - x^2)/3 and an efficiency of x (2 - x), the power is (2 + x)/3."""
    pump = curve([100], [30], **{column: [12e3]})
    half = pw.operate(case(pump, static=37.5, k=None))
    assert getattr(half.operating_point, column) == pytest.approx(10e3)
    assert "out-of-range" in codes(half)
    assert getattr(pw.operate(case(pump, static=5, k=None)).operating_point, column) is None


def test_a_stated_efficiency_stands_in_where_the_curve_has_none():
    pump = base(efficiency=np.where(abs(FLOWS - 50) <= 20, 0.5, np.nan))
    result = with_energy(pump, pump_efficiency=0.75)
    assert result.operating_point.shaft_power == pytest.approx(SHAFT)
    assert "input-unused" not in codes(result)


def test_one_efficiency_on_a_whole_head_curve():
    pump = base(efficiency=np.where(FLOWS == 100, 0.75, np.nan))
    point = pw.operate(case(pump, static=37.2, k=None)).operating_point
    assert point.efficiency == pytest.approx(0.75 * 0.8 * 1.2, rel=1e-3)


@pytest.mark.parametrize("price", [0.2, "0,20 EUR/kWh", "200 CZK per MWh", "$0.2/kWh", "20 ct/kWh"])
def test_prices(price):
    result = with_energy(price=price, hours="1000 h", motor_efficiency=1)
    assert (result.energy, result.cost) == pytest.approx((SHAFT * 3.6e6, SHAFT * 0.2))


def test_a_price_must_be_per_energy():
    with pytest.raises(pw.InputError, match="money per energy"):
        with_energy(price="2 EUR/m3")


@pytest.mark.parametrize("mains", ["50 Hz", "60 Hz"])
def test_a_design_in_place_keeps_its_motor(mains):
    pump = {"family": "centrifugal", "flow": "90 m3/h", "head": "30 m", "mains_frequency": mains}
    (running,) = pw.operate(case(pump)).operating_point.pumps
    assert running.motor_power == pw.design(**pump).motor.rated_power


@pytest.mark.parametrize(("motor", "overloaded"), [("7 kW", True), ("10 kW", False)])
def test_a_slowed_motor_is_limited_by_its_torque(motor, overloaded):
    """At 22 m the pump takes 8 kW at full speed, and the same torque at any other."""
    pump = {"curve": displacement(), "speed_ratio": 0.5, "motor_power": motor}
    result = pw.operate(case(pump))
    assert result.operating_point.motor_load < 0.6
    assert ("motor-overloaded" in codes(result)) == overloaded


def test_a_stated_electrical_power_is_scaled_with_a_notice_and_a_given_drive():
    pump = {"curve": base(electrical_power=np.full(16, 1e4)), "speed_ratio": 0.8}
    result = with_energy(pump, drive_efficiency=0.95)
    assert result.operating_point.electrical_power == pytest.approx(5120 / 0.95)
    assert "electrical-power-scaled" in codes(result)
