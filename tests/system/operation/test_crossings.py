"""Operating points whose right answers follow from H = 50 - 0.002 Q^2 and H = 20 + 0.001 Q^2."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pumpwright as pw
from tests.system.plants import (
    BASE_HEADS,
    FLOWS,
    HOUR,
    SHAPES,
    base,
    case,
    codes,
    curve,
    displacement,
    drooping,
    flat_top,
    message,
)


def points(result):
    return [(round(p.flow * HOUR, 2), round(p.head, 2), p.stable) for p in result.operating_points]


@pytest.mark.parametrize(
    ("data", "flow", "head"),
    [
        (case(), 100, 30),
        (case(flat_top()), 100, 30),
        (case(SHAPES["two points"]), 100, 30),
        (case({"curve": base(), "count": 2}), 141.42, 40),
        (case(base(), base()), 141.42, 40),
        (case({"curve": base(), "count": 2}, arrangement="series"), 126.49, 36),
        (case({"curve": base(), "speed_ratio": 0.8}), 63.25, 24),
        (case(static=0, k=0.003, closed_loop=True), 100, 30),
        (case(k=None, constant=0.001 * HOUR**2 * 998.206 * 9.80665), 100, 30),
        (case(static=10, k=None, discharge_pressure=101_325 + 20 * 998.206 * 9.80665), 100, 30),
    ],
)
def test_one_crossing(data, flow, head):
    result = pw.operate(data)
    assert points(result) == [(flow, head, True)]
    assert "outside-data" not in codes(result)


def test_two_crossings_and_no_start_from_rest():
    result = pw.operate(case(drooping(), static=41, k=0.0005))
    assert points(result) == [(5.74, 41.02, False), (38.70, 41.75, True)]
    assert result.operating_point is result.operating_points[1]
    assert "cannot-start" in codes(result)


@given(st.floats(0, 45), st.floats(1e-5, 0.05), st.floats(0.5, 1.2))
def test_every_root_of_a_drooping_parabola_is_found(static, k, speed):
    roots = np.roots([0.004 + k, -0.2 * speed, static - 40 * speed**2])
    expected = sorted(root.real for root in roots if not root.imag and root.real > 1e-3)
    result = pw.operate(case(drooping(), static=static, k=k), speed_ratio=speed)
    found = [point for point in result.operating_points if point.flow * HOUR > 1e-3]
    assert [point.flow * HOUR for point in found] == pytest.approx(expected, rel=1e-6)
    assert [point.stable for point in found] == [False, True][2 - len(expected) :]


def test_a_saddle_gives_three_and_says_where_the_flow_settles():
    result = pw.operate(case(SHAPES["saddled"], static=39, k=0.0002))
    assert [point.stable for point in result.operating_points] == [True, False, True]
    assert "From rest" in message(result, "several-points")


@pytest.mark.parametrize("static", [50, 55])
@pytest.mark.parametrize("count", [1, 2])
def test_no_flow_and_why(static, count):
    result = pw.operate(case({"curve": base(), "count": count}, static=static))
    assert result.to_dict()["operating_points"] == []
    assert "shut-off head of 50 m" in message(result, "no-flow")


def test_a_hump_that_the_losses_put_out_of_reach():
    assert "peaks at 42.5 m" in message(pw.operate(case(drooping(), static=42, k=0.01)), "no-flow")


def test_past_the_last_point():
    result = pw.operate(case(static=-40))
    assert points(result) == [(173.21, -10, True)]
    assert result.operating_point.outside_data
    assert result.operating_point.shaft_power is None
    assert "outside the data" in message(result, "outside-data")


def test_a_curve_that_never_meets_the_system():
    assert "no-crossing" in codes(pw.operate(case(curve([0, 50, 99], [30, 30, 30]), k=0)))


def test_a_flat_top_is_kept_as_it_is():
    assert points(pw.operate(case(flat_top(), static=49, k=0.01))) == [(10, 50, True)]
    pair = pw.operate(case(flat_top(), flat_top(), static=49, k=0.0025))
    assert points(pair) == [(20, 50, True)]


def test_unlike_pumps_in_parallel_share_by_their_curves():
    slow = {"curve": base(), "speed_ratio": 0.9}  # 40.5 - 0.002 Q^2
    point = pw.operate(case(base(), slow, static=36, k=0)).operating_point
    flows = np.sqrt(np.array([14, 4.5]) / 0.002)
    assert [pump.flow * HOUR for pump in point.pumps] == pytest.approx(flows, rel=1e-5)
    assert [pump.share for pump in point.pumps] == pytest.approx(flows / flows.sum(), rel=1e-5)
    assert point.shaft_power == pytest.approx(sum(pump.shaft_power for pump in point.pumps))


def test_a_weak_pump_is_shut_out_but_still_draws_power():
    powered = curve(FLOWS, BASE_HEADS, shaft_power=5e3 + 60 * FLOWS)
    result = pw.operate(case(powered, {"curve": powered, "speed_ratio": 0.7}))
    assert points(result) == [(100, 30, True)]
    assert [pump.state for pump in result.operating_point.pumps] == ["running", "shut-out"]
    assert result.operating_point.shaft_power == pytest.approx(11e3 + 5e3 * 0.7**3)
    assert "24.5 m" in message(result, "pump-shut-out")


def test_a_small_pump_in_series_is_driven_past_its_curve():
    small = {"curve": base(), "speed_ratio": 0.5}  # 12.5 - 0.002 Q^2
    result = pw.operate(case(base(), small, arrangement="series"))
    assert points(result) == [(92.20, 28.5, True)]
    assert result.operating_point.pumps[1].head == pytest.approx(-4.5)
    assert "brakes" in message(result, "outside-data")


def test_of_two_drooping_pumps_one_may_hold_the_other_shut():
    result = pw.operate(case({"curve": drooping(), "count": 2}, static=41, k=0.0005))
    assert [(flow, stable) for flow, _, stable in points(result)] == [
        (12.25, False), (38.70, True), (54.42, True),
    ]  # fmt: skip
    assert "cannot-join" in codes(result)


def test_two_pumps_on_the_rise_do_not_share_steadily():
    result = pw.operate(case({"curve": drooping(), "count": 2}, static=30, k=0.03))
    assert not next(p for p in result.operating_points if len(p.pumps) == 1).stable
    assert [pump.state for pump in result.operating_point.pumps] == ["running", "shut-out"]


def test_a_displacement_pump_follows_its_slip_and_its_relief_valve():
    assert points(pw.operate(case(displacement(), static=30, k=0))) == [(96, 30, True)]
    assert points(pw.operate(case(displacement(), static=30, k=0), speed_ratio=0.5))[0][0] == 46
    assert points(pw.operate(case(displacement(1e-5)))) == [(100, 30, True)]
    assert "relief-valve-open" in codes(pw.operate(case(displacement(min_flow=92 / HOUR), k=0.01)))
    assert "relief valve" in message(pw.operate(case(displacement(), static=70)), "no-flow")


def test_a_pump_without_a_shaft():
    point = pw.operate(case(SHAPES["fluid-driven"], static=28, k=0)).operating_point
    assert (point.flow * HOUR, point.efficiency) == pytest.approx((80, 0.3))
    assert point.shaft_power is point.motor_load is None
    with pytest.raises(pw.InputError, match="no shaft"):
        pw.operate(case({"curve": SHAPES["fluid-driven"], "speed_ratio": 0.9}))


@pytest.mark.parametrize(
    "pump", [curve([0], [30]), curve([0, 9], [0, 0]), curve([9], [30], principle="displacement")]
)
def test_what_is_no_pump_curve_is_refused(pump):
    with pytest.raises(pw.InputError, match=r"pumps\[1\]"):
        pw.operate(case(pump))


def test_an_extrapolated_shut_off_head_is_said_to_be():
    assert {"no-flow", "outside-data"} <= codes(pw.operate(case(SHAPES["straight"], static=60)))


def test_wavy_curves_in_parallel_are_refused_quickly():
    flow = np.arange(200.0)
    wavy = curve(flow, 40 + np.cos(np.pi * flow))
    with pytest.raises(pw.InputError, match="Smooth"):
        pw.operate(case(wavy, wavy, wavy))
