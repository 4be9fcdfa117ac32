import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright.core.errors import InputError
from pumpwright.pumps.rotodynamic.axial import formulas

G = 9.80665
DRAINAGE = {"family": "axial", "flow": 1.2, "head": 4.5}
BUILT = {
    "family": "axial", "speed_rpm": 725, "impeller_diameter": 0.6, "inlet_angle_deg": 18,
    "outlet_angle_deg": 24,
}  # fmt: skip


def codes(design):
    return {notice.code for notice in design.notices}


@pytest.fixture(scope="module")
def design(examples):
    return pw.design(examples / "axial.toml")


def test_loading_of_a_section_by_hand():
    assert formulas.de_haller(5.5, 9.0, 5.0) == pytest.approx(0.705, abs=5e-4)
    assert formulas.diffusion_factor(5.5, 9.0, 5.0, 1.2) == pytest.approx(0.453, abs=5e-4)


@given(st.floats(10, 60), st.floats(1, 35), st.floats(0.4, 2))
def test_the_deviation_obeys_carters_rule(inlet, camber, solidity):
    leaving = formulas.leaving_angle(inlet, inlet + camber, solidity)
    deviation = (0.23 + (90 - leaving) / 500) * camber / math.sqrt(solidity)
    assert inlet + camber - leaving == pytest.approx(deviation)
    assert formulas.outlet_angle(inlet, leaving, solidity) == pytest.approx(inlet + camber)


def test_the_sections_form_a_free_vortex_within_the_loading_limits(design):
    sections = design.details.sections
    work = [section.blade_speed * section.swirl for section in sections]
    assert work == pytest.approx([work[2]] * 5, rel=0.02)
    assert min(section.de_haller for section in sections) >= 0.70
    assert max(section.diffusion_factor for section in sections) <= 0.45
    assert all(0.5 < a.reaction < b.reaction < 1 for a, b in pairwise(sections))
    assert all(abs(section.incidence_deg) < 1e-3 for section in sections)


def test_shaft_power_is_the_torque_on_the_liquid_plus_a_little(design):
    middle = design.details.sections[2]
    on_liquid = design.liquid.density * 1.2 * middle.blade_speed * middle.swirl
    assert 1 < design.duty_point.shaft_power / on_liquid < 1.02


def test_the_guide_vanes_meet_the_swirl(design):
    for section in design.details.sections:
        flow_angle = math.degrees(math.atan2(design.details.axial_velocity, section.swirl))
        assert section.vane_inlet_angle_deg == pytest.approx(flow_angle, abs=0.5)
    assert math.gcd(design.geometry.vane_count, design.geometry.blade_count) == 1


def test_the_thrust_is_near_the_pressure_on_the_whole_disc(design):
    on_disc = design.liquid.density * G * 4.5 * math.pi / 4 * design.geometry.impeller_diameter**2
    assert design.details.axial_thrust == pytest.approx(on_disc, rel=0.15)


def test_opening_the_blades_moves_the_curve_to_higher_flow(design):
    curves = design.details.curves
    assert [curve.blade_angle_deg for curve in curves] == [-6, -3, 0, 3, 6]
    assert all(a.flow_at(4.5) < b.flow_at(4.5) for a, b in pairwise(curves))


def test_a_setting_predicts_the_curve_that_the_details_hold():
    held = pw.predict(**BUILT).details.curves[3]
    assert pw.predict(**BUILT, blade_setting="3 deg").curve.head == pytest.approx(held.head)


def test_stall_is_left_out_and_the_pump_starts_with_the_valve_open(design):
    assert 0.75 * 1.2 <= design.curve.flow[0] < design.min_flow < 1.2
    assert "stall-not-predicted" in codes(design)
    assert design.motor.start == "valve-open"


def test_no_head_is_given_for_a_stalled_flow():
    stalled = pw.predict(**BUILT, flow=0.3)
    assert stalled.duty_point.head is None
    assert stalled.motor.start == "valve-open"


@settings(max_examples=15)
@given(st.floats(0.3, 20), st.floats(1.5, 7))
def test_a_sized_pump_meets_the_duty_in_range(flow, head):
    sized = pw.design(family="axial", flow=flow, head=head)
    assert sized.duty_point.head == pytest.approx(head, rel=2e-3)
    assert 0.72 < sized.duty_point.efficiency < 0.87  # the textbook: up to 0.85
    assert 2 <= sized.geometry.blade_count <= 5
    assert "out-of-range" not in codes(sized)
    assert np.all(np.diff(sized.curve.head) < 0)


def test_a_faster_pump_follows_the_similarity_laws():
    slow, fast = (pw.predict(**BUILT | {"speed_rpm": speed}).curve for speed in (725, 960))
    similar = slow.scaled(960 / 725)
    for name in ("flow", "head", "shaft_power", "npsh_required"):
        assert getattr(fast, name) == pytest.approx(getattr(similar, name), rel=2e-3)


@pytest.mark.parametrize(
    ("change", "more"),
    [({"outlet_angle_deg": 25}, True), ({"radial_clearance": 0.004}, False),
     ({"viscosity": 0.02}, False), ({"vane_outlet_angle_deg": 70}, False), ({"stages": 2}, True)],
)  # fmt: skip
def test_the_head_follows_the_geometry_and_the_liquid(change, more):
    before, after = (pw.predict(**BUILT | one, flow=1.1).duty_point.head for one in ({}, change))
    assert after > 1.01 * before if more else after < 0.99 * before


@pytest.mark.parametrize(
    "fixed",
    [{"impeller_diameter": 0.65}, {"hub_diameter": 0.36}, {"hub_ratio": 0.6}, {"blade_count": 3},
     {"inlet_angle_deg": 20}, {"outlet_angle_deg": 22}, {"blade_setting_deg": 3}, {"stages": 2},
     {"impeller_diameter": 0.62, "inlet_angle_deg": 19}],
)  # fmt: skip
def test_the_rest_follows_a_fixed_value(fixed):
    sized = pw.design(**DRAINAGE, **fixed)
    assert sized.duty_point.head == pytest.approx(4.5, rel=2e-3)
    assert "value-not-kept" not in codes(sized)


@pytest.mark.parametrize("setting", [-8, 8])
def test_vanes_and_shaft_suit_the_setting_at_which_the_duty_is_met(setting):
    sized = pw.design(**DRAINAGE, blade_setting_deg=setting)
    middle = sized.details.sections[2]
    inflow = math.degrees(math.atan(sized.details.axial_velocity / middle.swirl))
    assert middle.vane_inlet_angle_deg == pytest.approx(inflow, abs=0.1)
    torque = sized.duty_point.shaft_power / (math.pi * sized.speed_rpm / 30)
    stress = 16 * 2 * torque / (math.pi * sized.geometry.shaft_diameter**3)
    assert 15e6 < stress < 25e6  # Gülich's first guess


def test_an_overloaded_hub_is_noticed():
    sized = pw.design(**DRAINAGE, impeller_diameter=0.6, hub_ratio=0.47)
    assert any("w2/w1" in notice.message for notice in sized.notices)


@pytest.mark.parametrize(
    ("service", "speed"),
    [({}, 725), ({"mains_frequency": 60}, 870), ({"npsh_available": 5.5}, 580),
     ({"npsh_available": 0.1}, 485)],
)  # fmt: skip
def test_the_fastest_suited_speed_that_leaves_the_npsh_margin_or_else_the_slowest(service, speed):
    """An nq of 150 to 320 lies between 423 and 902 rpm for this duty."""
    assert pw.design(**DRAINAGE, **service).speed_rpm == speed


def test_the_speed_heeds_the_npsh_and_may_need_a_gear(design):
    assert pw.design(**DRAINAGE, npsh_available=5.5).speed_rpm < design.speed_rpm
    assert "gear-needed" in codes(pw.design(family="axial", flow=15, head=2))


@pytest.mark.parametrize(
    ("change", "where"),
    [({"outlet_angle_deg": 15}, "outlet_angle_deg"), ({"hub_diameter": 0.7}, "hub_diameter"),
     ({"blade_setting_deg": -14}, "blade_setting_deg"), ({"tip_chord": 0.02}, "tip_chord"),
     ({"shaft_diameter": 0.4}, "shaft_diameter")],
)  # fmt: skip
def test_an_impossible_pump_is_refused(change, where):
    with pytest.raises(InputError) as error:
        pw.predict(**BUILT | change)
    assert error.value.where == where


def test_a_radial_pumps_duty_is_refused():
    with pytest.raises(InputError, match="specific speed"):
        pw.design(family="axial", flow=0.01, head=50)


def test_the_solid_blade_has_the_chord_and_angle_of_its_section(design):
    cut = np.array(design.model.outline(design.pump).wheel.add[1].sections[2])
    section = design.details.sections[2]
    assert 2 * np.hypot(cut[:, 0], cut[:, 1]) == pytest.approx(section.diameter)
    unrolled = section.diameter / 2 * np.arctan2(cut[:, 1], cut[:, 0]) + 1j * cut[:, 2]
    chord = unrolled[14:16].mean() - unrolled[0]
    assert abs(chord) == pytest.approx(section.chord)
    assert 180 - np.degrees(np.angle(chord)) == pytest.approx(section.chord_angle_deg)
