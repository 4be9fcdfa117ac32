import math
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright.core.errors import InputError
from pumpwright.pumps.rotodynamic.free_flow.formulas import NARROW, WIDE, coefficients

TESTED = {"family": "free-flow", "speed_rpm": 1460, "impeller_diameter": 0.262}
SEWAGE = {"family": "free-flow", "flow": "140 m3/h", "head": 20}


def codes(design):
    return {notice.code for notice in design.notices}


def test_the_narrow_casing_gives_the_values_of_equations_7_to_9():
    best = pw.predict(**TESTED, blade_width=0.035, casing_width_ratio=NARROW).duty_point
    assert (best.flow, best.head, best.efficiency) == pytest.approx((0.04333, 26.21, 0.5678), 2e-3)


def test_the_wide_casing_gives_the_values_of_equations_10_to_12():
    x = 35 / 262
    expected = (2.71 * x**0.416, 0.252 * x**0.370, 0.937 * x**0.279)
    assert astuple(coefficients(x, WIDE)) == pytest.approx(expected)


@pytest.mark.parametrize("casing", [NARROW, WIDE])
def test_the_widest_blades_reach_the_papers_own_summary(casing):
    best = coefficients(45 / 262, casing)
    assert 1.3 <= round(best.head, 1) <= 1.4
    assert 0.55 <= round(best.efficiency, 2) <= 0.60


@pytest.mark.parametrize(("width", "bore"), [(0.08, 0.35), (0.1, 0.37)])
def test_the_tested_pumps_are_rebuilt_and_in_range(width, bore):
    design = pw.predict(**TESTED, blade_width=0.035, casing_width=width)
    assert design.geometry.casing_diameter == pytest.approx(bore, abs=5e-4)
    assert design.geometry.free_passage == pytest.approx(width - 0.035)
    assert not [notice for notice in design.notices if notice.level in ("range", "warning")]


def test_a_wider_casing_lowers_the_shut_off_head_and_flattens_the_curve():
    narrow, wide = (
        pw.predict(**TESTED, blade_width=0.035, casing_width=width).curve for width in (0.08, 0.1)
    )
    assert wide.head[0] < narrow.head[0]
    assert wide.head[0] - wide.head_at(0.05) < narrow.head[0] - narrow.head_at(0.05)


def test_a_protruding_impeller_gives_10_to_20_percent_more_head_and_less_passage():
    out, back = (
        pw.predict(**TESTED, blade_width=0.035, casing_width=0.1, impeller_position=position)
        for position in ("protruding", "recessed")
    )
    assert 1.1 < out.duty_point.head / back.duty_point.head < 1.2
    assert 0 < out.duty_point.efficiency - back.duty_point.efficiency < 0.03
    assert back.geometry.free_passage == pytest.approx(0.1)
    assert "recessed-impeller" in codes(back)


@given(st.floats(0.6, 2), st.floats(0.6, 2))
def test_similar_pumps_follow_the_similarity_laws(speed, size):
    base = pw.predict(**TESTED).curve
    other = pw.predict(family="free-flow", speed_rpm=1460 * speed, impeller_diameter=0.262 * size)
    for name in ("flow", "head", "shaft_power", "npsh_required"):
        assert getattr(other.curve, name) == pytest.approx(getattr(base.scaled(speed, size), name))


@given(st.floats(0.02, 0.1), st.floats(8, 35), st.floats(0, 0.1), st.sampled_from([1, 30, 200]))
def test_a_sized_pump_meets_the_duty_and_passes_the_solid(flow, head, solid, centistokes):
    design = pw.design(
        family="free-flow", flow=flow, head=head, solid_size=solid, density=1100,
        viscosity=1100e-6 * centistokes,
    )  # fmt: skip
    assert design.duty_point.head == pytest.approx(head, rel=2e-3)
    assert design.geometry.free_passage >= solid - 1e-9
    assert np.all(np.diff(design.curve.head) < 0)


def test_a_large_solid_recesses_the_impeller_unless_its_position_is_fixed():
    free = pw.design(**SEWAGE, solid_size=0.09)
    assert free.geometry.impeller_position == "recessed"
    assert "out-of-range" not in codes(free)
    fixed = pw.design(**SEWAGE, solid_size=0.09, speed_rpm=1450, impeller_position="protruding")
    assert fixed.geometry.free_passage == pytest.approx(0.09)
    assert "out-of-range" in codes(fixed)


@pytest.mark.parametrize(
    "fixed",
    [{"impeller_diameter": 0.25}, {"blade_width": 0.025}, {"casing_width": 0.08},
     {"free_passage": 0.055}, {"casing_width_ratio": 0.34}, {"speed_rpm": 1200}],
)  # fmt: skip
def test_the_rest_follows_a_fixed_value(fixed):
    design = pw.design(**SEWAGE, **fixed)
    assert design.duty_point.head == pytest.approx(20, rel=0.006)
    assert "value-not-kept" not in codes(design)


def test_little_npsh_lowers_the_speed():
    duty = {"family": "free-flow", "flow": 0.03, "head": 40}
    fast, slow = pw.design(**duty), pw.design(**duty, npsh_available=2.5)
    assert slow.speed_rpm < fast.speed_rpm
    assert "npsh-insufficient" not in codes(slow)


def test_what_the_method_cannot_know_is_noticed():
    assert "not-as-tested" in codes(pw.predict(**TESTED, blade_count=6))
    assert "solid-too-large" in codes(pw.predict(**TESTED, solid_size=0.08))
    said = {notice.code: notice.message for notice in pw.predict(**TESTED).notices}
    assert "dimensions-assumed" in said
    assert "Expect less head" in said["above-catalogue"]


@pytest.mark.parametrize(
    ("given_", "where"),
    [
        ({"stages": 2}, "stages"),
        ({"head": 900}, "head"),
        ({"speed_rpm": 9000}, "speed"),
        ({"solid_size": 0.06, "casing_width": 0.05}, "casing_width"),
        ({"solid_size": 0.06, "eye_diameter": 0.05}, "eye_diameter"),
        ({"solid_size": 0.3, "speed_rpm": 1450}, "solid_size"),
        ({"casing_diameter": 0.1}, "casing_diameter"),
    ],
)
def test_an_impossible_pump_is_refused(given_, where):
    with pytest.raises(InputError) as error:
        pw.design(**(SEWAGE | given_))
    assert error.value.where == where


def test_the_wheel_is_drawn_to_its_dimensions(examples):
    design = pw.design(examples / "free-flow.toml")
    disc, blades = design.model.outline(design.pump).wheel.add
    radius = design.geometry.impeller_diameter / 2
    assert max(r for r, _ in disc.profile) == pytest.approx(radius)
    assert max(math.hypot(*p) for p in blades.polygon) == pytest.approx(radius, rel=2e-3)
    assert blades.z_to == pytest.approx(design.geometry.blade_width, rel=2e-3)


@pytest.mark.parametrize("fixed", [{"casing_width_ratio": 0.5}, {"free_passage": 0.1}])
def test_a_casing_that_an_option_decides_is_not_said_to_be_a_tested_one(fixed):
    for result in (pw.predict(**TESTED, **fixed), pw.design(**SEWAGE, **fixed)):
        assert "tested" not in next(step.formula for step in result.steps if step.symbol == "b_k")


def test_a_little_more_head_does_not_give_a_smaller_motor(examples):
    low, high = (pw.design(examples / "free-flow.toml", head=head) for head in (25.5, 25.6))
    assert high.motor.rated_power >= low.motor.rated_power
    assert 1 < high.geometry.impeller_diameter / low.geometry.impeller_diameter < 1.005


@given(st.floats(0.01, 0.1), st.floats(10, 70), st.floats(0, 0.09))
def test_at_one_speed_the_pump_follows_the_head_without_a_step(flow, nq, solid):
    head = (1450 * flow**0.5 / nq) ** (4 / 3)
    pumps = [
        pw.design(family="free-flow", flow=flow, head=head * 1.03**i, speed=1450, solid_size=solid)
        for i in range(6)
    ]
    diameters = np.log([one.geometry.impeller_diameter for one in pumps])
    powers = np.log([one.motor.greatest_power for one in pumps])
    assert np.all((np.diff(diameters) > 0) & (np.diff(diameters) < 0.03))
    assert np.all((np.diff(powers) > 0) & (np.diff(powers) < 0.08))  # as d^5, or H^2.5
