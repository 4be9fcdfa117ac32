"""Noisy logs of H = 50 - 0.002 Q^2, P = 5.2 + 0.09 Q - 0.0003 Q^2, with 77 % at 84 m3/h."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright.jobs.registry import view_of

G, HEADER = 9.80665, "Q [m3/h],H [m],P2 [kW]"
STEPS = np.array([0, 30, 60, 80, 100, 120.0])


def head(flow):
    return 50 - 0.002 * flow**2


def power(flow):
    return 5.2 + 0.09 * flow - 0.0003 * flow**2


TRUTH = 998.2 * G * 84 / 3600 * head(84) / power(84) / 1000


def noisy(flow, noise=0.008, seed=1):
    rows = np.array([flow, head(flow), power(flow)]).T
    return rows * np.random.default_rng(seed).normal(1, noise, rows.shape)


def promise(efficiency=0.78, **more):
    return {"flow": "84 m3/h", "head": head(84), "efficiency": efficiency, "grade": "1E"} | more


def warnings(result):
    return {notice.code for notice in result.notices if notice.level == "warning"}


@pytest.fixture(scope="module")
def judged(reduce):
    def call(rows, efficiency=0.78, **more):
        return reduce(HEADER, *rows, speed=2900, guarantee=promise(efficiency, **more))

    return call


def test_a_near_repeat_does_not_pass_a_failing_pump(judged):
    rows = ("0,50.0,5.20", "30,48.2,7.63", "60,42.8,9.52", "79.3,37.2,10.45", "80.7,37.2,10.50")
    result = judged([*rows, "100,30.0,11.20", "120,21.2,11.68"])
    assert result.acceptance.verdict == "fail"
    assert result.acceptance.point.efficiency == pytest.approx(0.770, abs=0.002)
    assert (result.points.flow.size, result.curve.flow.size) == (7, 6)


def test_repeats_are_one_point_of_the_curve_that_is_saved(judged):
    result = judged(noisy(np.repeat(STEPS, 15)))
    assert result.curve.flow * 3600 == pytest.approx(STEPS, abs=0.6)
    assert result.curve.head == pytest.approx(head(STEPS), rel=0.01)
    assert (result.acceptance.verdict, result.acceptance.marginal) == ("fail", False)
    assert (result.fit.settings, result.fit.rows_left_out) == (6, ())
    assert result.points.flow.size == 76  # only the rows at shut-off have one flow
    assert warnings(result) == set()


VALVES = {
    "logger": np.repeat(STEPS, 20),
    "unequal": np.repeat(STEPS, [1, 40, 3, 25, 12, 2]),
    "up and down": np.repeat([*STEPS, *(0.99 * STEPS[::-1])], 6),
    "sweep": np.linspace(0, 120, 150),
}


@settings(max_examples=24)
@given(st.sampled_from(sorted(VALVES)), st.floats(0.002, 0.01), st.integers(0, 999), st.booleans())
def test_noisy_logs_of_a_known_pump_get_the_known_verdict(judged, kind, noise, seed, is_good):
    rows = noisy(VALVES[kind], noise, seed)
    result = judged(rows, TRUTH + (-0.01 if is_good else 0.01))
    assert result.acceptance.passed == is_good
    check = result.acceptance.checks[2]
    assert abs(check.measured - TRUTH) < 1.7 * check.uncertainty < 0.02
    drawn = result.curve.head_at(np.linspace(*result.curve.flow_range))
    assert rows[:, 1].min() - 1e-9 <= drawn.min() <= drawn.max() <= rows[:, 1].max() + 1e-9


def test_a_verdict_within_the_uncertainty_says_so_everywhere(judged, codes):
    rows = noisy(np.repeat(STEPS, 3))
    close, clear = judged(rows, TRUTH), judged(rows, 0.7)
    assert (close.acceptance.marginal, clear.acceptance.marginal) == (True, False)
    assert "verdict-within-uncertainty" in codes(close) - codes(clear)
    assert "less than the uncertainty" in view_of(close).summary[0].title
    assert [one["marginal"] for one in close.to_dict()["acceptance"]["checks"]] == [0, 0, 1]
    # A failure that is certain in one quantity is certain.
    assert not judged(rows, TRUTH, shaft_power="9 kW").acceptance.marginal
    # The curve just reaches the end of the flow arm.
    assert judged(rows, 0.5, flow="88.42 m3/h").acceptance.marginal


def test_a_slow_instrument_is_not_many_readings(judged):
    quick = noisy(np.repeat(STEPS, 40))
    slow = (
        np.repeat(quick[::10], 10, axis=0)
        + noisy(np.repeat(STEPS, 40), 1e-4)
        - noisy(np.repeat(STEPS, 40), 0)
    )
    bands = [judged(rows).acceptance.checks[2].uncertainty for rows in (quick, slow)]
    assert bands[1] > 2 * bands[0]


def test_exact_readings_stay_as_they_are_even_through_a_saddle(reduce):
    heads = [10, 8.5, 7.1, 6.6, 6.9, 6.3, 5.0, 3.2]
    result = reduce("Q [m3/h],H [m]", *zip(range(0, 800, 100), heads, strict=True))
    assert result.curve.head == pytest.approx(heads)
    assert not result.fit.smoothed


def test_three_readings_do_not_tell_an_uncertainty(judged):
    result = judged(noisy(STEPS[2:5], 0))
    assert [check.uncertainty for check in result.acceptance.checks] == [None] * 3


def test_one_setting_is_no_curve_however_often_it_is_read(judged):
    result = judged(noisy(np.full(100, 84.0)))
    assert (result.fit.settings, result.acceptance.verdict) == (1, "undecided")


def test_rows_logged_while_the_valve_moves_are_left_out(judged, codes):
    flow = np.interp(
        np.arange(145), np.add.outer(25 * np.arange(6), [0, 19]).ravel(), STEPS.repeat(2)
    )
    rows = noisy(flow, 0.004)
    rows[2:, 1] = rows[:-2, 1]  # the gauge lags
    result = judged(rows)
    assert "rows-in-transit" in codes(result)
    assert result.curve.head == pytest.approx(head(STEPS), rel=0.006)


@pytest.mark.parametrize(("column", "factor"), [(0, 3), (0, 0.8), (1, 1.12), (1, 0.1), (2, 0.9)])
def test_an_outlier_is_named_and_left_out(judged, column, factor):
    rows = noisy(np.repeat(STEPS, 6), 0.004)
    rows[20, column] *= factor
    result = judged(rows)
    [notice] = [one for one in result.notices if one.level == "warning"]
    assert "row 22" in notice.message
    assert result.acceptance.point.efficiency == pytest.approx(TRUTH, abs=0.004)


def test_a_slip_of_the_pen_among_single_readings(judged):
    rows = noisy(np.arange(0, 121, 12.0), 0.002)
    rows[7, 1] += 3
    result = judged(rows)
    assert result.fit.rows_left_out == (9,)
    assert result.acceptance.checks[1].measured == pytest.approx(head(84), rel=0.01)


def test_the_readings_of_two_pumps_get_no_verdict(judged):
    rows = noisy(np.arange(0, 121, 12.0), 0)
    rows[1::2, 1] *= 0.7
    assert judged(rows, 0.5).acceptance.verdict == "undecided"


def test_a_loggers_blemishes_do_not_stop_it(reduce, codes):
    rows = np.c_[noisy(np.repeat(STEPS, 20), 0.004), np.full(120, 2900)]
    rows[:20, 0] = np.random.default_rng(2).normal(0, 1, 20)  # the meter's scatter about zero
    rows[70, 2] = 0
    result = reduce(f"{HEADER},n [rpm]", *["0,0,0,0"] * 10, *rows)
    assert result.curve.head == pytest.approx(head(STEPS), rel=0.01)
    assert "rows-impossible" in codes(result)


def test_a_displacement_pump_is_fitted_along_its_head(reduce):
    heads = np.repeat([20, 60, 100, 140, 180.0], 12)
    rows = np.c_[90 - 0.03 * heads, heads] * np.random.default_rng(3).normal(1, 0.008, (60, 2))

    def at(flow):
        guarantee = {"flow": f"{flow} L/min", "head": 120, "grade": "1B"}
        return reduce("Q [L/min],H [m]", *rows, principle="displacement", guarantee=guarantee)

    good = at(86)
    assert good.acceptance.checks[0].measured * 6e4 == pytest.approx(86.4, rel=0.004)
    assert (good.fit.settings, good.acceptance.verdict) == (5, "pass")
    assert at(95).acceptance.verdict == "fail"


def test_an_open_relief_valve_keeps_its_points(reduce):
    rows = [(90, 10), (88, 50), (86, 90), (84, 130), (60, 134), (30, 136), (0, 138)]
    result = reduce("Q [L/min],H [m]", *rows, principle="displacement")
    assert np.c_[result.curve.flow * 6e4, result.curve.head] == pytest.approx(np.array(rows[::-1]))


@settings(max_examples=8)
@given(st.integers(0, 999), st.booleans())
def test_npsh3_stands_noise(reduce, seed, is_stepped):
    steps = np.repeat([10, 8, 6.5, 5.5, 4.8, 4.3, 3.9, 3.6, 3.3], 10)
    npsh = steps if is_stepped else np.linspace(10, 3.3, 120)
    rows = np.c_[100 + 0 * npsh, 50 * (1 - 0.03 * (4 / npsh) ** 9), npsh]
    rows *= np.random.default_rng(seed).normal(1, 0.007, rows.shape)
    result = reduce("Q [m3/h],H [m],NPSHa [m]", *rows)
    [series] = result.npsh_series
    assert abs(series.npsh_required - 4) < 1.7 * series.fit_uncertainty < 0.3
    assert result.curve.npsh_required == pytest.approx([series.npsh_required])
    assert result.curve.head == pytest.approx([50], rel=0.004)
    assert warnings(result) <= {"outliers-left-out"}


@pytest.mark.parametrize("valve", ["logger", "sweep"])
def test_a_noisy_suction_gauge_makes_no_series_of_a_head_curve(reduce, valve):
    rows = noisy(VALVES[valve], 0.01)
    npsh = 9 - 5e-4 * VALVES[valve] ** 2 + np.random.default_rng(4).normal(0, 0.08, len(rows))
    assert reduce(f"{HEADER},NPSHa [m]", *np.c_[rows, npsh]).npsh_series == ()


def test_fifteen_readings_at_each_of_six_settings_fail_a_pump_of_77_per_cent():
    """The log is made up, with 0.8 % of noise; at the guarantee the pump has 77.0 %."""
    guarantee = {"flow": "84 m3/h", "head": 35.9, "efficiency": 0.78, "grade": "1E"}
    log = Path(__file__).with_name("repeats.csv")
    test = pw.reduce_test(log, speed_rpm=2900, guarantee=guarantee)
    assert (test.acceptance.verdict, test.fit.settings) == ("fail", 6)
    assert test.acceptance.point.efficiency == pytest.approx(0.770, abs=0.004)
