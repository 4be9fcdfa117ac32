"""Logs that look faulty and are not, and the reverse. Q in m3/h, H in m, P in kW."""

import numpy as np
import pytest

import pumpwright as pw
from pumpwright.jobs.calibrate import _as_read

G, HEADER, GAUGES = 9.80665, "Q [m3/h],H [m],P2 [kW]", "Q [m3/h],ps [barg],pd [barg]"
BAR = 1e5 / 998.2 / G
FLOWS = np.arange(0, 121, 20.0)
PROMISE = {"flow": "80 m3/h", "head": 37.2, "grade": "2B"}


def head(flow):
    return 50 - 0.002 * flow**2


def power(flow, best=0.77):
    """The efficiency is a parabola with its top at 84 m3/h."""
    return 998.2 * G * 84 / 3.6e6 * head(flow) / (best * (2 - flow / 84))


@pytest.mark.parametrize("count", [100, 155, 230])
@pytest.mark.parametrize("noise", [0, 0.008])
def test_a_sweep_over_a_knee_keeps_its_rows(reduce, count, noise):
    def true(x):
        return 40 * (1.2 - 0.2 * x**2 - 0.45 * np.clip((x - 1.15) / 0.25, 0, None) ** 2.5)

    x = np.linspace(0, 1.4, count)
    rows = np.c_[100 * x, true(x)] * np.random.default_rng(count).normal(1, noise, (count, 2))
    result = reduce("Q [m3/h],H [m]", *rows)
    assert result.fit.rows_left_out == ()
    assert result.curve.head_at(108 / 3600) == pytest.approx(true(1.08), rel=1e-3 + noise)


def test_a_saddle_far_from_the_guarantee_leaves_the_verdict(reduce):
    x = np.array([0, 0.28, 0.56, 0.84, 0.97, 1, 1.03, 1.12, 1.4])
    dip = np.exp(-(((x - 0.55) / 0.13) ** 2))
    rows = np.c_[1000 * x, 10 * (1.9 - 0.9 * x - 0.32 * dip), 36 * (1.15 - 0.15 * x - 0.1 * dip)]
    promise = {"flow": "1000 m3/h", "head": 10, "efficiency": 0.74, "grade": "1E"}
    result = reduce(HEADER, *rows, speed=980, guarantee=promise)
    assert (result.acceptance.verdict, result.fit.rows_left_out) == ("pass", ())
    assert result.acceptance.point.efficiency == pytest.approx(998.2 * G / 3.6 / 3600, rel=1e-3)


@pytest.mark.parametrize(("row", "verdict"), [(0, "pass"), (3, "undecided")])
def test_a_spike_undoes_only_a_verdict_that_it_could_turn(reduce, codes, row, verdict):
    rows = np.c_[FLOWS[:6], head(FLOWS[:6])] if row == 0 else np.c_[FLOWS[1:6], head(FLOWS[1:6])]
    rows[row, 1] *= 10
    result = reduce("Q [m3/h],H [m]", *rows, guarantee=PROMISE)
    assert "spike" in codes(result)
    assert result.acceptance.verdict == verdict


def test_a_dip_is_told_even_if_its_row_is_left_out(reduce, codes):
    rows = np.c_[FLOWS, head(FLOWS)]
    rows[3, 1] /= 10
    assert {"head-irregular", "outliers-left-out"} <= codes(reduce("Q [m3/h],H [m]", *rows))


@pytest.mark.parametrize(("flows", "marginal"), [([40, 70, 120], True), (range(0, 121, 15), False)])
def test_a_peak_that_no_reading_shows_passes_unflagged_only_on_exact_data(reduce, flows, marginal):
    flow = np.array(flows, float)
    rows = np.c_[flow, head(flow), power(flow)]
    best = max(0.77 * flow / 84 * (2 - flow / 84))
    promise = {"flow": "84 m3/h", "head": head(84), "efficiency": best + 1e-3, "grade": "1E"}
    result = reduce(HEADER, *rows, speed=2900, guarantee=promise)
    assert (result.acceptance.verdict, result.acceptance.marginal) == ("pass", marginal)
    assert any("only between settings" in one.message for one in result.notices) == marginal


def noisy_suction(repeats, seed):
    flow = np.repeat(FLOWS, repeats)
    true = -0.15 * (flow / 120) ** 2
    read = true + np.random.default_rng(seed).normal(0, 0.08, flow.size)
    return np.c_[flow, read, true + head(flow) / BAR]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("repeats", [3, 5, 9])
def test_a_noisy_suction_gauge_makes_no_npsh_series(reduce, repeats, seed):
    assert reduce(GAUGES, *noisy_suction(repeats, seed)).npsh_series == ()


def test_a_series_is_found_beside_a_noisy_gauges_head_curve(reduce):
    suction = np.array([0, -0.2, -0.4, -0.6, -0.7, -0.8])
    heads = head(70) * np.array([1, 1, 1, 1, 0.97, 0.9])
    series = np.c_[np.full(6, 70), suction, suction + heads / BAR]
    (found,) = reduce(GAUGES, *noisy_suction(3, 1), *series).npsh_series
    assert found.npsh_required == pytest.approx((1.01325 - 0.7 - 0.0234) * BAR, rel=2e-3)


def test_a_suction_that_is_lowered_and_restored_is_a_series(reduce):
    rows = [(70, 40, npsh) for npsh in (8, 7, 6, 5, 8)]
    (found,) = reduce("Q [m3/h],H [m],NPSHa [m]", *rows).npsh_series
    assert (found.npsh_required, found.lowest_npsh) == (None, 5)


@pytest.mark.parametrize("name", ["Bypass flow", "Q by-pass", "Recirculation", "Průtok obtokem"])
def test_a_verdict_does_not_guess_at_a_bypass(reduce, name):
    log = (f"Flow [m3/h],Head [m],{name} [L/s]", *np.c_[FLOWS, head(FLOWS), np.full(7, 2)])
    with pytest.raises(pw.InputError, match="may or may not include"):
        reduce(*log, guarantee=PROMISE)
    assert reduce(*log, guarantee=PROMISE, columns={"flow": 1}).acceptance.passed
    assert [one.level for one in reduce(*log).notices if name in one.message] == ["warning"]


@pytest.mark.parametrize(("name", "flow"), [("Bypass flow", 0), ("Cooling water flow", 9)])
def test_a_shut_bypass_or_another_circuit_is_no_question(reduce, name, flow):
    rows = np.c_[FLOWS, head(FLOWS), np.full(7, flow)]
    result = reduce(f"Flow [m3/h],Head [m],{name} [m3/h]", *rows, guarantee=PROMISE)
    assert result.acceptance.passed


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    "other", ["Q [m3/h],dp [kPa]\n20,2\n40,8\n60,18", "Q [m3/h],H [m]\n0,20\n50,25\n100,40"]
)
def test_a_table_of_losses_is_no_second_test(reduce, codes, other, order):
    pump = "Q [m3/h],H [m]\n" + "\n".join(f"{flow},{head(flow)}" for flow in FLOWS)
    result = reduce("\n\n".join([f"Pump\n{pump}", f"Valve\n{other}"][::order]), guarantee=PROMISE)
    assert result.acceptance.passed
    assert result.points.head == pytest.approx(head(FLOWS))
    assert codes(result) & {"rows-skipped", "several-tests"} == {"rows-skipped"}


@pytest.mark.parametrize(
    ("heading", "rig"),
    [("Time for 10 cm rise (s)", {"tank_area": 0.25}), ("Time for 25 litres [s]", {})],
)
def test_the_timed_amount_may_stand_in_the_heading(reduce, heading, rig):
    result = reduce(f"{heading},Head [m]", "50,20", "25,15", "20,10", **rig)
    assert result.points.flow == pytest.approx([0.5e-3, 1e-3, 1.25e-3])


def test_a_datum_head_is_the_gauge_rise(reduce):
    result = reduce("Q [L/s],p1 [barg],p2 [barg],Datum head [m]", "1,0,2,0.4", "2,0,1,0.4")
    assert result.points.head == pytest.approx([2 * BAR + 0.4, BAR + 0.4], rel=1e-4)


def test_calibration_takes_a_tests_settings_without_its_outliers(reduce):
    flow = np.repeat(FLOWS, 10)
    rows = np.c_[flow, head(flow)] * np.random.default_rng(1).normal(1, 0.003, (70, 2))
    rows[35, 1] /= 2
    curve = _as_read(reduce("Q [m3/h],H [m]", *rows)).curve
    assert curve.head == pytest.approx(head(FLOWS), rel=5e-3)
