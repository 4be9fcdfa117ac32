"""The base pump is H = 50 - 0.002 Q^2 with Q in m3/h, and 77.0 % efficient at 80 m3/h."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import pumpwright as pw

FLOW = np.array([0, 30, 60, 79.3, 80.7, 100, 120]) / 3600
HEAD = np.array([50, 48.2, 42.8, 37.2, 37.2, 30, 21.2])
POWER = 1e3 * np.array([5.2, 7.63, 9.52, 10.45, 10.5, 11.2, 11.68])


def true_head(flow):
    return 50 - 0.002 * (3600 * flow) ** 2


def test_two_close_readings_do_not_bend_the_curve():
    found = pw.curve({"flow": FLOW, "head": HEAD, "shaft_power": POWER}, flow="88 m3/h")
    assert found.duty_point.head == pytest.approx(34.51, abs=0.02)
    assert found.best_efficiency_point.efficiency == pytest.approx(0.772, abs=0.002)
    assert "points-averaged" in [one.code for one in found.notices]
    assert found.points.head == pytest.approx(HEAD)


@given(st.floats(0.01, 3), st.floats(-0.3, 0.3), st.integers(0, 5))
@example(2.75, 0.14, 1)  # scatter that lines up with the piece before it, as at a knee
def test_a_curve_through_close_points_strays_no_farther_than_they_do(gap, error, twice):
    flow = np.insert(flow := np.arange(0, 121.0, 24), twice + 1, flow[twice] + gap) / 3600
    head = true_head(flow) + error * (np.arange(7) == twice + 1)
    between = np.linspace(0, 120, 241) / 3600
    stray = pw.PumpCurve(flow=flow, head=head).head_at(between) - true_head(between)
    assert abs(stray).max() <= 1.3 * abs(error) + 0.01


@given(st.integers(0, 1000), st.integers(10, 200))
@example(404, 60)  # one flow is 4.5 standard deviations off
def test_a_loggers_readings_give_the_curve_that_they_scatter_about(seed, each):
    random, setting = np.random.default_rng(seed), np.repeat(np.arange(0, 121, 20), each) / 3600
    flow, head = (
        one * random.normal(1, 0.008, setting.size) for one in (setting, true_head(setting))
    )
    found, between = pw.curve({"flow": flow, "head": head}), np.linspace(0, 118, 60) / 3600
    assert found.curve.head_at(between) == pytest.approx(true_head(between), abs=0.5)
    assert [one for one in found.notices if one.level == "warning"] == []


@pytest.mark.parametrize(
    ("flow", "head"),
    [
        ([0, 40, 80, 82, 120], [50, 46.8, 37.2, 36.552, 21.2]),  # a rated point among the others
        ([0, 40, 80, 100, 101, 102], [50, 46.8, 37.2, 30, 25, 10]),  # a cavitation break
    ],
)
def test_close_points_that_do_not_scatter_are_kept(flow, head):
    flow = np.array(flow) / 3600
    assert pw.curve({"flow": flow, "head": head}).curve.head_at(flow) == pytest.approx(head)


def test_a_straight_line_stays_straight_up_to_a_knee():
    flow = np.array([0, 79, 79.1, 82, 85, 88])
    curve = pw.PumpCurve(flow=flow, head=np.minimum(160, 160 - 10 * (flow - 79)))
    assert curve.head_at(80.5) == pytest.approx(145)
