import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pumpwright import InputError, PumpCurve
from pumpwright.core.interpolation import Spline
from pumpwright.core.numerics import find_root
from pumpwright.hydraulics.similarity import specific_speeds

Q = np.arange(0.0, 151, 10)
WEIGHT = 998.206 * 9.80665


def base():
    efficiency = 0.75 * (Q / 95) * (2 - Q / 95)
    return PumpCurve(
        flow=Q / 3600, head=50 - 0.002 * Q**2, efficiency=efficiency,
        npsh_required=2 + Q / 50, speed_rpm=1450,
    )  # fmt: skip


def test_a_parabola_is_kept_between_and_beyond_its_points():
    between = np.linspace(10, 180, 69)
    assert base().head_at(between / 3600) == pytest.approx(50 - 0.002 * between**2)
    drooping = PumpCurve(flow=Q, head=40 + 0.2 * Q - 0.004 * Q**2)
    assert drooping.head_at([5.74, 25, 38.7]) == pytest.approx([41.01621, 42.5, 41.74924])


def test_a_flat_top_stays_flat():
    curve = PumpCurve(flow=[0, 20, 60, 100, 120], head=[50, 50, 45, 30, 18])
    assert curve.head_at(np.linspace(0, 20, 9)) == pytest.approx(50)


def test_one_and_two_points_make_a_parabola():
    assert PumpCurve(flow=[0, 100], head=[50, 30]).head_at(50) == pytest.approx(45)
    assert PumpCurve(flow=[0.05], head=[30]).flow_at(37.5) == pytest.approx(0.025)


@given(st.lists(st.tuples(st.floats(0.1, 10), st.floats(0, 10)), min_size=2, max_size=12))
def test_falling_points_give_a_falling_curve_through_them(steps):
    x, drops = np.cumsum(steps, axis=0).T
    spline = Spline(x, -drops)
    assert spline(x) == pytest.approx(-drops)
    assert np.diff(spline(np.linspace(x[0], x[-1], 300))).max() <= 1e-9


def test_the_slope_is_the_derivative():
    spline = Spline(Q, 50 - 0.002 * Q**2)
    assert spline.slope([33.0, 147.0]) == pytest.approx([-0.132, -0.588])


def test_the_best_point_may_lie_between_the_points():
    best = base().best_efficiency_point
    assert best.flow * 3600 == pytest.approx(95, rel=5e-3)
    assert best.efficiency == pytest.approx(0.75, rel=1e-3)


@given(st.floats(10, 150))
def test_energy_balances_between_the_points(flow):
    point = base().point(flow / 3600)
    assert point.efficiency * point.shaft_power == pytest.approx(WEIGHT * point.flow * point.head)


@given(st.floats(0.3, 3), st.floats(0.3, 3), st.floats(10, 150))
def test_similarity_laws(speed, size, flow):
    before = base().point(flow / 3600)
    after = base().scaled(speed, size).point(before.flow * speed * size**3)
    assert after.head == pytest.approx(before.head * (speed * size) ** 2)
    assert after.shaft_power == pytest.approx(before.shaft_power * speed**3 * size**5)
    assert after.npsh_required == pytest.approx(before.npsh_required * (speed * size) ** 2)
    assert after.efficiency == pytest.approx(before.efficiency)


def test_a_displacement_pump_keeps_its_slip_at_another_speed():
    head = np.linspace(100, 0, 6)
    curve = PumpCurve(flow=0.01 - 1e-5 * head, head=head, principle="displacement")
    assert curve.scaled(0.5).flow_at(60) == pytest.approx(0.005 - 60e-5)


def test_power_and_npsh_are_not_extrapolated():
    point = base().point(160 / 3600)
    assert (point.shaft_power, point.efficiency, point.npsh_required) == (None, None, None)


@pytest.mark.parametrize(("flow", "head"), [([2, 1], [5, 6]), ([1, 2], [5]), ([], [])])
def test_malformed_columns_are_refused(flow, head):
    with pytest.raises(InputError):
        PumpCurve(flow=flow, head=head)


def test_specific_speed_is_per_stage_and_per_eye():
    assert specific_speeds(7516 / 3600, 20, 740, eyes=2).nq == pytest.approx(79.9, abs=0.06)
    assert specific_speeds(130 / 3600, 150, 2950, stages=6).nq == pytest.approx(50.1, abs=0.05)
    speeds = specific_speeds(100 / 3600, 32, 2900, npsh_required=4.36)
    assert (speeds.nq, speeds.ns, speeds.us, speeds.dimensionless, speeds.suction) == pytest.approx(
        (35.92, 131.1, 51.64 * 35.92, 0.679, 160), rel=2e-3
    )


@given(st.floats(1e-6, 1e6))
def test_find_root(cube):
    assert find_root(lambda x: x**3 - cube, 0, 200) == pytest.approx(cube ** (1 / 3), rel=1e-8)
    assert find_root(lambda x: x + cube, 0, 200) is None


@pytest.mark.parametrize("power", [[], [5e3, 11e3]])
def test_an_efficiency_in_per_cent_is_refused(power):
    with pytest.raises(InputError, match="as a fraction"):
        PumpCurve(flow=[0, 0.02], head=[50, 42], efficiency=[0, 75], shaft_power=power)
