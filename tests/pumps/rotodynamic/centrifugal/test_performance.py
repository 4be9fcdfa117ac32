import dataclasses

import numpy as np
import pytest

import pumpwright as pw

FLOW = 100 / 3600
PARTIAL = {"impeller_diameter": 0.17, "outlet_width": 0.018, "speed_rpm": 2900}


@pytest.fixture(scope="module")
def dimensions():
    geometry = pw.design(flow=FLOW, head=32, family="centrifugal").geometry
    return dataclasses.asdict(geometry) | {"speed_rpm": 2900}


def predict(dimensions, **changes):
    return pw.predict(family="centrifugal", **(dimensions | changes))


def messages(result):
    return {notice.code: notice.message for notice in result.notices}


@pytest.mark.parametrize(
    "change",
    [{"outlet_angle_deg": 30}, {"outlet_width": 0.021}, {"blade_count": 8},
     {"impeller_diameter": 0.178}, {"blade_thickness": 0.002}, {"radial_clearance": 1e-4}],
    ids=str,
)  # fmt: skip
@pytest.mark.parametrize("whole", [True, False], ids=["whole", "partial"])
def test_what_raises_the_head(dimensions, change, whole):
    base = dimensions if whole else PARTIAL
    before, after = predict(base).curve, predict(base, **change).curve
    assert after.head_at(FLOW) > 1.002 * before.head_at(FLOW)


def test_a_steeper_blade_flattens_the_curve_and_takes_more_power(dimensions):
    before, after = (predict(dimensions, outlet_angle_deg=angle).curve for angle in (20, 32))
    assert after.head[0] / after.head_at(FLOW) < before.head[0] / before.head_at(FLOW)
    assert after.power_at(FLOW) > 1.05 * before.power_at(FLOW)


@pytest.mark.parametrize("name", ["throat_area", "inlet_angle_deg"])
def test_throat_and_inlet_angle_move_the_best_flow(dimensions, name):
    smaller, larger = (predict(dimensions, **{name: k * dimensions[name]}) for k in (0.8, 1.2))
    assert smaller.duty_point.flow < 0.97 * FLOW
    assert larger.duty_point.flow > 1.03 * FLOW


def test_a_trim_costs_the_efficiency_that_guelich_gives(dimensions):
    """0.15 to 0.25 of the share cut off, in a volute."""
    full, cut = (
        predict(dimensions, impeller_diameter=k * dimensions["impeller_diameter"])
        for k in (1, 0.85)
    )
    assert 0.15 < (full.duty_point.efficiency - cut.duty_point.efficiency) / 0.15 < 0.25
    assert "deep-trim" in messages(cut)
    assert "deep-trim" not in messages(full)


def test_a_worn_ring_costs_efficiency(dimensions):
    new, worn = (predict(dimensions, radial_clearance=gap).duty_point for gap in (2e-4, 6e-4))
    assert worn.efficiency < new.efficiency - 0.04


def test_speed_follows_the_affinity_laws_but_for_the_efficiency(dimensions):
    fast, slow = (predict(dimensions, speed_rpm=speed).duty_point for speed in (2900, 1450))
    assert slow.flow == pytest.approx(fast.flow / 2, rel=0.01)
    assert slow.head == pytest.approx(fast.head / 4, rel=0.03)
    assert 0 < fast.efficiency - slow.efficiency < 0.05


def test_stages_add_their_heads(dimensions):
    two, six = (predict(dimensions, stages=stages).curve for stages in (2, 6))
    assert six.head == pytest.approx(3 * two.head)
    assert six.efficiency == pytest.approx(two.efficiency)


def test_the_curve_is_like_that_of_a_typical_radial_pump():
    """ThermoSysPro's pump, of nq 25; its head curve is steeper than most."""
    result = pw.design(flow=FLOW, head=52, speed_rpm=2900, family="centrifugal")
    flows = FLOW * np.array([0, 0.25, 0.5, 0.75, 1.25])
    point, curve = result.duty_point, result.curve
    efficiency = curve.efficiency_at(flows) / point.efficiency
    assert efficiency == pytest.approx([0, 0.534, 0.8, 0.943, 0.943], abs=0.04)
    assert curve.head_at(flows) / 52 == pytest.approx([1.288, 1.279, 1.236, 1.143, 0.759], abs=0.15)
    assert curve.shaft_power[0] / point.shaft_power == pytest.approx(0.45, abs=0.01)


def test_a_partial_geometry_says_what_it_assumes(dimensions):
    said = messages(predict(PARTIAL, outlet_angle_deg=25, inlet_angle_deg=22, blade_count=6))
    assert "eye_diameter" in said["dimensions-assumed"]
    assert "blade_count" not in said["dimensions-assumed"]
    assert "casing-assumed" in said
    assert not {"dimensions-assumed", "casing-assumed"} & messages(predict(dimensions)).keys()


@pytest.mark.parametrize("name", PARTIAL)
def test_what_a_prediction_cannot_do_without(name):
    with pytest.raises(pw.InputError, match="a prediction needs it"):
        predict(PARTIAL, **{name: None})


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"outlet_angle_deg": 80}, "unstable-curve"),
        ({"outlet_angle_deg": 80}, "blade-loading"),
        ({"outlet_angle_deg": 80}, "out-of-range"),
        ({"blade_count": 6, "vane_count": 12}, "vane-resonance"),
    ],
)
def test_unsound_geometry_is_noticed(change, code):
    assert code in messages(predict(PARTIAL, **change))
