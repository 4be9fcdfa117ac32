import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright import PumpCurve

WEIGHT = pw.water().density * 9.80665


def wilson(bar, speed=1.0, slip=0.55, idle=60.0):
    """Flow [m3/s] and power [W] of a pump that sweeps 90 L/min, with `slip` in L/min per bar."""
    bar = np.asarray(bar, float)
    return (90 * speed - slip * bar) / 6e4, speed * (165 * bar + idle * speed)


def pump(bar, slip=0.55, idle=60.0):
    bar = np.sort(np.asarray(bar, float))[::-1]
    flow, power = wilson(bar, 1.0, slip, idle)
    head = bar * 1e5 / WEIGHT
    return PumpCurve(
        flow=flow, head=head, shaft_power=power, principle="displacement", speed_rpm=1450
    )


@settings(max_examples=30, derandomize=True)
@given(
    st.sets(st.integers(0, 20), min_size=2, max_size=6), st.floats(0.3, 2),
    st.floats(0.01, 1), st.floats(0, 900),
)  # fmt: skip
def test_slip_follows_the_pressure_and_idle_torque_the_speed(bars, speed, slip, idle):
    other = pump(list(bars), slip, idle).scaled(speed)
    flow, power = wilson(sorted(bars, reverse=True), speed, slip, idle)
    assert other.flow == pytest.approx(flow)
    assert other.shaft_power == pytest.approx(power)
    useful, loaded = WEIGHT * other.flow * other.head, power > 0
    assert other.efficiency[loaded] == pytest.approx(useful[loaded] / power[loaded])


def test_slip_counts_from_no_pressure_also_where_the_points_start_above_it():
    assert pump([4, 8, 12, 16]).scaled(0.6).flow[0] * 6e4 == pytest.approx(45.2)


@pytest.mark.parametrize("bars", [[0, 4, 8, 12, 16], [12, 16]])
def test_a_slow_pump_stalls_where_slip_takes_its_whole_flow(bars):
    slow = pump(bars).scaled(0.055)  # 4.95 L/min, which slip takes at 9 bar
    assert (slow.flow[0], slow.head[0] * WEIGHT) == pytest.approx((0, 9e5))
    assert slow.flow_at(0) * 6e4 == pytest.approx(4.95)


@pytest.mark.parametrize("min_flow", [None, 92])
def test_what_a_relief_valve_spills_is_not_slip(min_flow):
    curve = PumpCurve(
        flow=[0, 46, 92, 96, 100], head=[66, 63, 60, 30, 0], principle="displacement",
        min_flow=min_flow,
    )  # fmt: skip
    assert curve.scaled(0.5).flow == pytest.approx([0, 21, 42, 46, 50])
    assert curve.scaled(0.5).min_flow == (min_flow and pytest.approx(42))


def test_what_the_points_do_not_tell_is_said():
    def notices(bars):
        return {n.code: n.level for n in pw.curve(pump(bars), to_speed_rpm=2000).notices}

    assert notices([4, 16])["torque-kept"] == "assumed"
    assert notices([16]).items() >= {"torque-kept": "warning", "slip-unknown": "warning"}.items()


@pytest.mark.parametrize("family", ["gear", "screw", "vane", "piston", "axial-piston"])
def test_the_laws_alone_come_near_the_prediction(examples, family):
    from pumpwright.files.saved_design import design_tables

    design = pw.design(examples / f"{family}.toml")
    point = pw.predict(design_tables(design), speed_rpm=design.speed_rpm / 2).duty_point
    slow = design.curve.scaled(0.5)
    flow = slow.flow_at(point.head)
    assert flow == pytest.approx(point.flow, rel=0.02)
    assert slow.power_at(flow) == pytest.approx(point.shaft_power, rel=0.04)
