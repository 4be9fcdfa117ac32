import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright.jobs.registry import view_of
from pumpwright.pumps.rotodynamic.centrifugal import casing


def design(m3h=100, head=32, family="centrifugal", **options):
    return pw.design(flow=m3h / 3600, head=head, family=family, **options)


def codes(result):
    return {notice.code for notice in result.notices}


def assert_at_best_point(result):
    assert result.duty_point.head == pytest.approx(result.duty.head, rel=3e-3)
    assert result.best_efficiency_point.flow == pytest.approx(result.duty.flow, rel=0.04)


def test_the_textbook_method_gives_the_worked_example():
    result = design(speed_rpm=2900, method="guelich", hub_diameter=0.02, shaft_diameter=0.019)
    g = result.geometry
    assert (g.impeller_diameter, g.outlet_width) == pytest.approx((0.1722, 0.01744), rel=1e-3)
    assert (g.eye_diameter, g.cutwater_diameter) == pytest.approx((0.07739, 0.1933), rel=3e-3)
    assert g.throat_area == pytest.approx(3117e-6, rel=0.01)
    assert result.curve.head[0] == pytest.approx(39.14, rel=2e-3)
    assert result.duty_point.npsh_required == pytest.approx(4.36, rel=0.03)


def test_seven_blades_need_the_worked_example_s_angle():
    result = design(speed_rpm=2900, method="guelich", blade_count=7, balance_holes=False)
    assert result.geometry.outlet_angle_deg == pytest.approx(22, abs=0.5)
    assert result.details.slip_factor == pytest.approx(0.8264, abs=2e-3)
    assert result.details.outlet_triangle["swirl_velocity"] == pytest.approx(13.23, rel=2e-3)
    assert result.details.volumetric_efficiency == pytest.approx(0.982, abs=2e-3)


def test_a_mixed_flow_outlet_has_the_published_proportions():
    head = (960 * 0.5**0.5 / 100) ** (4 / 3)
    g = design(1800, head, "mixed-flow", speed_rpm=960).geometry
    assert g.mean_diameter / g.impeller_diameter == pytest.approx(0.9109, rel=1e-3)
    assert g.shroud_angle_deg == pytest.approx(53.9, abs=0.1)


@pytest.mark.parametrize(
    ("m3h", "head", "service", "speed", "stages", "eyes"),
    [
        (100, 32, {}, 2900, 1, 1),
        (100, 32, {"mains_frequency": 60}, 3500, 1, 1),
        (100, 32, {"npsh_available": 3}, 1450, 1, 1),
        (200, 50, {"npsh_available": 4.5, "speed_rpm": 2900}, 2900, 1, 2),
        (50, 80, {}, 2900, 1, 1),
        (500, 30, {}, 1450, 1, 1),
        (3000, 60, {}, 1450, 1, 2),
        (30, 300, {}, 2900, 8, 1),
        (500, 1060, {}, 2900, 5, 1),
        (100, 32, {"impeller_diameter": 0.32}, 1450, 1, 1),
    ],
)
def test_speed_stages_and_eyes_are_the_usual_ones(m3h, head, service, speed, stages, eyes):
    result = design(m3h, head, **service)
    assert (result.speed_rpm, result.stages, result.curve.eyes) == (speed, stages, eyes)
    assert not {"out-of-range", "npsh-insufficient"} & codes(result)
    assert_at_best_point(result)


@pytest.mark.parametrize("double_entry", [True, False])
def test_a_fast_runner_in_a_large_volute_meets_its_duty(double_entry):
    m3h = 7516 if double_entry else 4600
    assert_at_best_point(design(m3h, 20, speed_rpm=740, double_entry=double_entry))


def test_the_smallest_and_the_largest_pumps():
    small, large = design(1, 30), design(72_000, 10, "mixed-flow")
    assert "out-of-range" in codes(small)
    assert "slow-drive" in codes(large)
    assert_at_best_point(small)
    assert_at_best_point(large)


def test_an_npsh_that_no_speed_can_meet_does_not_get_the_slowest_pump():
    result = design(npsh_available=1.5)
    assert result.speed_rpm >= 960
    assert {"npsh-insufficient", "npsh-floor"} <= codes(result)


def test_a_circulator_is_no_more_efficient_than_real_ones():
    assert 0.4 < design(2.7, 1.6).duty_point.efficiency < 0.56


@pytest.mark.parametrize("head", [25, 45, 90])
def test_mixed_flow_gains_nothing_at_a_radial_duty(head):
    radial, mixed = (design(100, head, f, speed_rpm=2900) for f in ("centrifugal", "mixed-flow"))
    assert mixed.duty_point.efficiency < radial.duty_point.efficiency + 0.005
    assert "out-of-range" in codes(mixed)


def test_a_fixed_speed_with_little_npsh_gets_a_larger_eye():
    ample, short = (design(80, 40, speed_rpm=2900, npsh_available=a) for a in (9, 3))
    assert short.geometry.eye_diameter > 1.05 * ample.geometry.eye_diameter
    assert short.duty_point.npsh_required < ample.duty_point.npsh_required


@pytest.mark.parametrize(
    "fixed",
    [
        {"impeller_diameter": 0.18}, {"outlet_angle_deg": 35}, {"blade_count": 4},
        {"outlet_width": 0.014}, {"inlet_angle_deg": 18}, {"eye_diameter": 0.1},
        {"radial_clearance": 5e-4}, {"double_entry": True}, {"casing": "diffuser"},
        {"blade_thickness": 0.005}, {"shaft_diameter": 0.035}, {"vane_count": 10},
    ],
    ids=str,
)  # fmt: skip
def test_what_is_fixed_is_kept_and_the_rest_follows(fixed):
    result = design(speed_rpm=2900, **fixed)
    assert {name: getattr(result.geometry, name) for name in fixed} == fixed
    assert_at_best_point(result)


def test_a_duty_that_the_fixed_dimensions_cannot_meet_is_reported():
    assert "duty-missed" in codes(design(speed_rpm=2900, stages=1, impeller_diameter=0.14))


def test_a_viscous_duty_gets_a_larger_pump_that_meets_it():
    water, oil = (
        design(100, 70, speed_rpm=2900, **liquid)
        for liquid in ({}, {"density": 900, "viscosity": "120 cSt"})
    )
    assert_at_best_point(oil)
    assert oil.geometry.impeller_diameter > water.geometry.impeller_diameter
    # The standard's second example has 0.729 for this duty.
    assert oil.duty_point.efficiency / water.duty_point.efficiency == pytest.approx(0.729, abs=0.02)


@pytest.mark.parametrize(
    ("options", "where"),
    [
        ({"eye_diameter": 0.02}, "eye_diameter"),
        ({"impeller_diameter": 0.07, "speed_rpm": 2900, "stages": 1}, "impeller_diameter"),
        ({"cutwater_diameter": 0.1}, "cutwater_diameter"),
        ({"radial_clearance": 0.02}, "radial_clearance"),
        ({"blade_count": 20, "blade_thickness": 0.02, "impeller_diameter": 0.17}, "blade_count"),
        ({"casing": "volute", "vane_count": 8}, "vane_count"),
        ({"double_entry": True, "balance_holes": True}, "balance_holes"),
        ({"m3h": 0.08, "head": 17}, "flow"),
        ({"speed_rpm": 30, "stages": 1}, "duty"),
    ],
)
def test_an_impossible_pump_is_refused_by_name(options, where):
    with pytest.raises(pw.InputError) as error:
        design(**options)
    assert error.value.where == where
    assert error.value.cure


@given(st.floats(-5.5, 1.3), st.floats(-0.3, 3.7), st.sampled_from(["centrifugal", "mixed-flow"]))
def test_any_duty_gets_a_refusal_or_a_physical_pump(log_flow, log_head, family):
    try:
        result = pw.design(flow=10**log_flow, head=10**log_head, family=family)
    except pw.InputError:
        return
    g = result.geometry
    assert g.shaft_diameter < g.hub_diameter < g.eye_diameter < g.impeller_diameter
    assert result.duty_point.head == pytest.approx(10**log_head, rel=0.02)
    assert 0 < result.duty_point.efficiency < 0.94
    json.dumps(result.to_dict(), allow_nan=False)
    wheel = result.model.outline(result.pump).wheel
    assert all(np.isfinite(piece[0]).all() for piece in wheel.add)


@pytest.mark.parametrize("duty", [(100, 32), (30, 300), (3000, 60)])
def test_losses_and_useful_power_add_up_to_the_shaft_power(duty):
    result = design(*duty)
    point = result.duty_point
    lost = point.shaft_power * (1 - point.efficiency)
    assert sum(result.details.losses.values()) == pytest.approx(lost, rel=5e-3)


@pytest.mark.parametrize(
    "duty", [(100, 32), (30, 300), (1800, 12, "mixed-flow"), (5000, 8, "mixed-flow")], ids=str
)
def test_the_axial_thrust_is_within_guelich_s_rough_rule(duty):
    result = design(*duty, balance_holes=False)
    inside_ring = result.geometry.wear_ring_diameter**2 - result.geometry.shaft_diameter**2
    eye_force = 998.2 * 9.80665 * duty[1] * math.pi / 4 * inside_ring
    assert 0.695 < result.details.axial_thrust / eye_force < 0.9


def test_balance_holes_and_a_second_eye_leave_a_little_axial_thrust():
    plain, holes = (design(balance_holes=holes) for holes in (False, True))
    assert abs(holes.details.axial_thrust) < 0.2 * plain.details.axial_thrust
    split = design(
        speed_rpm=2900, double_entry=True, impeller_diameter=0.16, wear_ring_diameter=0.08
    )
    # Gülich, eq. T9.2.15: 0.02 x 998.2/2 x 24.29² x (0.16² - 0.08²).
    assert split.details.axial_thrust == pytest.approx(113.1, rel=1e-3)


def test_radial_thrust_is_greatest_at_shut_off_and_less_in_a_diffuser():
    volute, diffuser = (design(casing=kind).details for kind in ("volute", "diffuser"))
    assert volute.radial_thrust_at_shut_off == pytest.approx(481, rel=0.1)
    assert volute.radial_thrust == pytest.approx(29, rel=0.1)
    assert diffuser.radial_thrust_at_shut_off < volute.radial_thrust_at_shut_off / 2


def test_the_eu_check():
    sound, worn = design().details.eu_check, design(radial_clearance="1 mm")
    assert sound.passes
    least = [load.least_efficiency for load in sound.loads]
    assert least == pytest.approx([0.7335, 0.7745, 0.7629], abs=1e-3)
    assert worn.details.eu_check.passes is False
    assert "below-eu-minimum" in codes(worn)
    assert design(speed_rpm=960).details.eu_check.passes is None
    assert design(density=850, viscosity="1 cP").details.eu_check.passes is None
    assert "eu-out-of-scope" in codes(design(eu_class="MSS"))


def test_the_unconfirmed_eu_factors_are_named_only_where_they_decide():
    close = [design(radial_clearance=gap) for gap in np.linspace(2e-4, 4e-4, 5)]
    assert close[0].details.eu_check.passes
    assert any("eu-factors-unconfirmed" in codes(result) for result in close)
    assert "eu-factors-unconfirmed" not in codes(design(radial_clearance="0.1 mm"))
    assert "eu-factors-unconfirmed" not in codes(design(radial_clearance="1 mm"))


def test_a_very_narrow_impeller_keeps_the_head_coefficient_of_real_ones():
    """Process pumps of nq 5 to 7 have 2 g H/u^2 of 1.0 to 1.1."""
    result = design(16, 126, speed_rpm=2950, stages=1)
    tip_speed = math.pi * result.geometry.impeller_diameter * 2950 / 60
    assert 0.95 < 2 * 9.80665 * 126 / tip_speed**2 < 1.15
    lost = result.duty_point.shaft_power * (1 - result.duty_point.efficiency)
    assert sum(result.details.losses.values()) == pytest.approx(lost, rel=0.01)


def test_a_stage_like_those_for_wells_is_said_to_give_less_head():
    assert "compact-stage" in codes(design(20, 60, speed_rpm=2900, stages=6))
    assert "compact-stage" not in codes(design(30, 300))


def test_a_solid_wider_than_the_passage_is_reported():
    assert "solid-too-large" in codes(design(2, 10, solid_size="3 mm", outlet_width="2 mm"))


def test_the_camber_line_has_the_blade_angle():
    result = design(1800, 12, "mixed-flow")
    line = result.details.camber_line["shroud"]
    along = np.hypot(np.diff(line["radius"]), np.diff(line["axial"]))
    around = -np.radians(np.diff(line["wrap_deg"])) * (line["radius"][1:] + line["radius"][:-1]) / 2
    assert np.degrees(np.arctan2(along, around)) == pytest.approx(
        line["blade_angle_deg"][1:], abs=0.5
    )
    assert line["blade_angle_deg"][0] == pytest.approx(result.geometry.inlet_angle_deg, abs=0.5)
    assert 2 * line["radius"][-1] == pytest.approx(result.geometry.impeller_diameter)


def test_the_drawn_volute_has_the_throat_area():
    g = design().geometry
    x, y = casing.volute_section(g, g.throat_area).T
    assert abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 == pytest.approx(g.throat_area)


@pytest.mark.parametrize(
    "duty", [(20, 60), (30, 300), (3000, 60), (1800, 12, "mixed-flow")], ids=str
)
def test_every_view_draws(duty):
    result = design(*duty)
    outline = result.model.outline(result.pump)
    assert len(outline.sketches) >= 3
    assert view_of(result).blocks


def test_the_multistage_example(examples):
    result = pw.design(examples / "multistage.toml")
    assert result.stages > 1
    assert result.geometry.casing == "diffuser"
    assert not {"out-of-range", "npsh-insufficient"} & codes(result)
    assert all("catalogue" not in band.data for band in result.error_bands)


def test_a_double_entry_pump_does_not_claim_the_errors_of_end_suction_pumps():
    assert all("process" in band.data for band in design(3000, 60).error_bands)


def test_the_user_is_told_which_way_the_npsh_errs():
    single, several = (
        next(notice.message for notice in result.notices if notice.code == "npsh-biased")
        for result in (design(), design(30, 300))
    )
    assert "too low for end-suction" in single
    assert "end-suction" not in several
    assert all("too high for process pumps" in message for message in (single, several))
    assert "3.2 m" in single  # (2900 sqrt(100/3600)/200)^(4/3)


def test_a_tongue_too_near_the_impeller_is_noticed():
    """Gülich's least cutwater is 1.122 of the impeller for this duty."""
    near, ample = (design(impeller_diameter=0.17, cutwater_diameter=d) for d in (0.172, 0.19))
    assert "narrow-gap" in codes(near)
    assert "narrow-gap" not in codes(ample)


def stacked(stages, **options):
    return design(10, 10 * stages, stages=stages, speed_rpm=2900, radial_clearance=3e-4, **options)


@pytest.mark.parametrize(("kind", "tested"), [("MS-V", 3), ("MSS", 9)])
@pytest.mark.parametrize("stages", [2, 20])
def test_a_multistage_pump_is_judged_as_the_version_of_annex_iii(kind, tested, stages):
    check, version = (stacked(one, eu_class=kind).details.eu_check for one in (stages, tested))
    assert (check.tested_stages, check.passes) == (tested, version.passes)
    assert check.loads[1].efficiency == pytest.approx(version.loads[1].efficiency, abs=1e-4)


def test_a_verdict_that_hangs_on_the_versions_thinner_shaft_says_so():
    tall = stacked(20)
    assert tall.details.eu_check.passes
    assert tall.details.eu_check.loads[1].efficiency == pytest.approx(0.583, abs=5e-4)
    assert "eu-version-assumed" in codes(tall)
    assert "eu-version-assumed" not in codes(stacked(5))
    assert "below-eu-minimum" in codes(stacked(20, shaft_diameter=tall.geometry.shaft_diameter))


@pytest.mark.parametrize(
    ("kind", "celsius", "covered"), [("MSS", 90, True), ("MSS", 110, False), ("MS-V", 110, True)]
)
def test_a_submersible_pump_is_covered_to_90_degrees(kind, celsius, covered):
    check = stacked(9, eu_class=kind, temperature=f"{celsius} degC").details.eu_check
    assert (check.passes is not None) == covered
