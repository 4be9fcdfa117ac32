import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright.core.message import say
from pumpwright.core.units import POWER
from pumpwright.jobs.registry import view_of

FAMILIES = ("piston", "diaphragm", "radial-piston", "axial-piston", "gear", "screw", "vane")
OIL = {"density": 870, "viscosity": "46 cSt"}
PI = math.pi
FRICTION = ("dry_friction", "viscous_friction", "churning", "drag_pressure")
PISTON = {"bore": 0.03, "stroke": 0.06}
GEAR = {"family": "gear", "module": 0.003, "teeth": 12, "width": 0.02, "speed_rpm": 1450}


def codes(design, *levels):
    return {notice.code for notice in design.notices if not levels or notice.level in levels}


def range_notices(design):
    return " ".join(notice.message for notice in design.notices if notice.level == "range")


@pytest.mark.parametrize("head", [None, 0, 8, 3000])
def test_the_textbook_s_piston_pump(head):
    pump = pw.predict(
        family="piston", speed_rpm=240, volumetric_efficiency=0.95, head=head, **PISTON
    )
    assert pump.duty_point.flow * 3600 == pytest.approx(0.5802, abs=5e-5)
    assert not codes(pump, "warning", "range")
    if head is not None:
        assert pump.duty_point.head == pytest.approx(head, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize(
    ("family", "sizes", "volume"),
    [
        ("piston", PISTON | {"action": "lift"}, PI * 0.03**2 * 0.06 / 4),
        ("piston", PISTON | {"action": "differential", "cylinders": 2}, PI * 0.03**2 * 0.06 / 2),
        ("piston", PISTON | {"action": "double-acting", "rod_diameter": 0.01},
         PI * (2 * 0.03**2 - 0.01**2) * 0.06 / 4),
        ("diaphragm", {"bore": 0.2, "plate_diameter": 0.1, "stroke": 0.03},
         PI * 0.03 * (0.1**2 + 0.1 * 0.05 + 0.05**2) / 3),
        ("diaphragm", {"displacement": "0.5 L"}, 5e-4),
        ("radial-piston", {"bore": 0.02, "eccentricity": 0.005, "cylinders": 5},
         5 * PI * 0.02**2 * 0.01 / 4),
        ("axial-piston", {"bore": 0.02, "pitch_diameter": 0.08, "plate_angle_deg": 15},
         9 * PI * 0.02**2 / 4 * 0.08 * math.tan(math.radians(15))),
        ("axial-piston", {"bore": 0.02, "stroke": 0.03, "cylinders": 7},
         7 * PI * 0.02**2 * 0.03 / 4),
        ("gear", {"module": 0.003, "teeth": 12, "width": 0.02}, 2 * PI * 0.036 * 0.003 * 0.02),
        ("gear", {"module": 0.003, "pitch_diameter": 0.045, "width": 0.02},
         2 * PI * 0.045 * 0.003 * 0.02),
        ("gear", {"outside_diameter": 0.052, "teeth": 11, "width": 0.03, "gear_pairs": 2},
         4 * PI * 0.044 * 0.004 * 0.03),
        ("screw", {"pitch_diameter": 0.06, "thread_height": 0.01, "groove_width": 0.02},
         PI * 0.06 * 0.01 * 0.02),
        ("vane", {"stator_diameter": 0.08, "width": 0.03, "eccentricity": 0.003},
         2 * PI * 0.08 * 0.03 * 0.003),
        ("vane", {"major_radius": 0.04, "minor_radius": 0.035, "width": 0.02},
         2 * PI * 0.02 * (0.04**2 - 0.035**2)),
    ],
)  # fmt: skip
def test_flow_is_swept_volume_times_speed_times_the_stated_efficiency(family, sizes, volume):
    pump = pw.predict(family=family, speed_rpm=120, volumetric_efficiency=0.8, **sizes, **OIL)
    assert pump.duty_point.flow == pytest.approx(volume * 2 * 0.8, rel=2e-5)
    assert "value-not-kept" not in codes(pump)
    assert view_of(pump).blocks


@settings(max_examples=120)
@given(
    family=st.sampled_from(FAMILIES), flow=st.floats(-5.8, 1.3), head=st.floats(-0.3, 3.7),
    viscosity=st.floats(-3.5, 0.7),
)  # fmt: skip
def test_any_duty_is_met_or_refused_with_a_reason(family, flow, head, viscosity):
    duty = {"flow": 10**flow, "head": 10**head, "density": 900, "viscosity": 10**viscosity}
    try:
        design = pw.design(family=family, **duty)
    except pw.InputError as error:
        refused = error.where
    else:
        refused = None
        assert design.duty_point.flow == pytest.approx(duty["flow"], rel=1e-3)
        assert 0 < design.duty_point.efficiency < 1
        assert design.model.outline(design.pump).sketches
    assert refused in (None, "flow", "head")


@pytest.mark.parametrize(
    ("family", "fixed"),
    [
        ("piston", {"bore": 0.04}),
        ("piston", {"stroke": 0.05, "action": "double-acting", "rod_diameter": 0.01}),
        ("piston", {"bore": 0.04, "stroke": 0.05}),
        ("diaphragm", {"stroke": 0.02, "plate_diameter": 0.1}),
        ("radial-piston", {"bore": 0.03, "max_eccentricity": 0.01}),
        ("axial-piston", {"bore": 0.02, "pitch_diameter": 0.08, "max_plate_angle_deg": 18}),
        ("axial-piston", {"plate_angle_deg": 12}),
        ("gear", {"module": 0.004, "width": 0.03}),
        ("gear", {"displacement": "40 cm3"}),
        ("screw", {"groove_width": 0.02}),
        ("screw", {"screw_length": 0.1}),
        ("vane", {"eccentricity": -0.004}),
        ("vane", {"major_radius": 0.04, "width": 0.02}),
    ],
)
def test_what_is_fixed_is_kept_and_the_rest_follows(family, fixed):
    design = pw.design(family=family, flow="40 L/min", head="8 bar", **fixed, **OIL)
    assert design.duty_point.flow == pytest.approx(40 / 60e3, rel=1e-4)
    assert not codes(design, "warning")


@pytest.mark.parametrize("stated", [None, 0.9])
def test_the_relief_valve_bounds_the_curve_with_a_sharp_knee(stated):
    pump = pw.predict(**GEAR, **OIL, relief_pressure=10e6, volumetric_efficiency=stated)
    curve, knee = pump.curve, 10e6 / (870 * 9.80665)
    assert (curve.flow[0], curve.head[0], curve.head[-1]) == (0, pytest.approx(1.1 * knee), 0)
    assert curve.head_at(pump.min_flow) == pytest.approx(knee)
    assert curve.head_at(pump.min_flow / 2) == pytest.approx(1.05 * knee, rel=1e-3)
    for share in (0.02, 0.5, 0.9, 0.99):
        flow = np.interp(share, [0, 1], [pump.max_flow, pump.min_flow])
        assert curve.head_at(flow) == pytest.approx(share * knee, rel=2e-3)
    assert pump.motor.rated_power >= curve.shaft_power[0]


def test_a_throttled_pump_is_told_that_its_relief_valve_is_open():
    assert "relief-open" in codes(pw.predict(**GEAR, **OIL, flow="5 L/min"))


@pytest.mark.parametrize("liquid", [OIL, {}])
def test_without_a_head_the_duty_point_is_on_the_working_line(liquid):
    pump = pw.predict(**GEAR, **liquid)
    assert pump.min_flow <= pump.duty_point.flow < pump.max_flow
    assert pump.duty_point.flow > 0.55 * pump.max_flow
    assert not codes(pump, "warning")


def test_a_curve_ends_where_slip_takes_everything():
    pump = pw.predict(**GEAR | {"speed_rpm": 200}, relief_pressure="20 bar")
    assert "relief-not-reached" in codes(pump)
    assert pump.curve.flow[0] == 0
    assert pump.curve.head[0] < 200


def test_scaling_a_curve_keeps_the_slip_as_the_model_does():
    fast, slow = (pw.predict(**GEAR | {"speed_rpm": n}, **OIL, head=100) for n in (1450, 725))
    assert fast.curve.scaled(0.5).flow_at(100) == pytest.approx(slow.duty_point.flow, rel=3e-3)
    assert slow.duty_point.flow < 0.47 * fast.duty_point.flow


@pytest.mark.parametrize("family", ["radial-piston", "axial-piston", "vane", "gear"])
def test_the_flow_control_table_agrees_with_a_prediction(family, examples, tmp_path):
    design = pw.design(examples / f"{family}.toml")
    pw.write_case(design, tmp_path / "pump.toml")
    half, name = design.details.flow_control[2], design.details.controlled_by
    changes = [({"speed_rpm": half.speed_rpm}, half.power_by_speed)]
    if family != "gear":
        changes.append(({name: half.setting}, half.power_by_setting))
    for change, power in changes:
        point = pw.predict(tmp_path / "pump.toml", **change).duty_point
        assert point.flow == pytest.approx(design.duty.flow / 2, rel=1e-3)
        assert point.shaft_power == pytest.approx(power, rel=1e-3)


def test_a_negative_eccentricity_reverses_the_flow():
    sizes = {"family": "vane", "stator_diameter": 0.08, "width": 0.03, "speed_rpm": 1450}
    forward, back = (pw.predict(**sizes, **OIL, eccentricity=e) for e in (0.003, -0.003))
    assert back.duty_point == forward.duty_point
    assert "flow-reversed" in codes(back) - codes(forward)


def test_thick_liquids_and_a_poor_suction_lower_the_speed():
    def speed(**more):
        return pw.design(family="gear", flow=2e-3, head=50, **OIL | more).speed_rpm

    assert speed() > speed(viscosity="2000 cSt") > speed(viscosity="50000 cSt")
    assert speed(npsh_available=2.2) < speed()
    assert speed(mains_frequency=60) == 1750


def test_the_speed_makes_room_for_the_acceleration_head():
    duty = {"family": "piston", "flow": 2e-3, "head": 500, "npsh_available": 8}
    piped = pw.design(**duty, suction_length=6, suction_bore=0.05)
    assert piped.speed_rpm < pw.design(**duty).speed_rpm
    assert "npsh-insufficient" not in codes(piped)


@pytest.mark.parametrize(
    ("family", "limit", "options"),
    [
        ("radial-piston", 360, {}), ("axial-piston", 300, {}), ("gear", 160, {}),
        ("screw", 200, {}), ("vane", 140, {}), ("vane", 30, {"construction": "variable"}),
    ],
)  # fmt: skip
def test_a_pressure_past_the_type_s_limit_is_a_notice(family, limit, options):
    at, past = (
        pw.design(family=family, flow=1e-3, head=f"{bar} bar", **OIL, **options)
        for bar in (limit, 1.05 * limit)
    )
    assert not range_notices(at)
    assert "working pressure" in range_notices(past)


def test_too_much_flow_and_too_thin_a_liquid_are_notices():
    assert "The flow" in range_notices(pw.design(family="gear", flow=0.03, head=50, **OIL))
    assert "lubricate" in range_notices(pw.design(family="gear", flow=1e-3, head=30))


def test_a_slip_coefficient_beside_a_stated_efficiency_is_not_ignored_silently():
    pump = pw.predict(**GEAR, volumetric_efficiency=0.8, laminar_slip=1e-7)
    assert "value-not-kept" in codes(pump)


@pytest.mark.parametrize(
    ("family", "options", "where"),
    [
        ("diaphragm", {"head": "500 bar"}, "head"),
        ("gear", {"head": "20 bar", "speed_rpm": 50}, "head"),
        ("piston", {"flow": 20}, "flow"),
        ("piston", {"bore": 0.001, "stroke": 0.001}, "flow"),
        ("piston", {"relief_pressure": "2 bar"}, "relief_pressure"),
        ("piston", {"stages": 2}, "stages"),
        ("piston", {"suction_length": 3}, "suction_bore"),
        ("piston", {"action": "differential", "bore": 0.05, "rod_diameter": 0.06}, "rod_diameter"),
        ("axial-piston", {"bore": 0.02, "pitch_diameter": 0.05}, "pitch_diameter"),
        ("radial-piston", {"eccentricity": 0}, "eccentricity"),
        ("gear", {"module": 0.01, "pitch_diameter": 0.03}, "module"),
        ("vane", {"major_radius": 0.03, "minor_radius": 0.04}, "minor_radius"),
    ],
)
def test_what_cannot_exist_is_refused(family, options, where):
    with pytest.raises(pw.InputError) as refusal:
        pw.design(family=family, **{"flow": 1e-3, "head": 50} | options)
    assert refusal.value.where == where


@pytest.mark.parametrize(
    ("code", "pump", "cure"),
    [
        ("relief-assumed", GEAR, {"relief_pressure": "12 bar"}),
        ("dimensions-assumed", GEAR, {"construction": "transfer", "gear_pairs": 1}),
        ("thick-liquid", GEAR | {"viscosity": "101 cSt"}, {"viscosity": "100 cSt"}),
        ("losses-assumed", GEAR, dict.fromkeys(FRICTION, 1.0) | {"volumetric_efficiency": 0.9}),
        ("screw-profile", {"family": "screw", "displacement": 1e-4}, {"grooves": 2}),
        (
            "liquid-factor-assumed",
            {"family": "piston", "suction_length": 2, "suction_bore": 0.05, **PISTON},
            {"liquid_factor": 2.0},
        ),
    ],
)
def test_an_assumption_is_noticed_until_it_is_settled(code, pump, cure):
    pump = {"speed_rpm": 300, **OIL} | pump
    assert code in codes(pw.predict(**pump)) - codes(pw.predict(**pump | cure))


def test_a_slow_pump_is_told_of_its_gear_and_of_its_rough_npsh():
    duty = {"family": "piston", "flow": 1e-3, "head": 50}
    assert {"geared-drive", "npsh-estimated"} <= codes(pw.design(**duty))
    assert "geared-drive" not in codes(pw.design(**duty, speed_rpm=250))


def test_a_prediction_names_the_dimension_that_it_lacks():
    with pytest.raises(pw.InputError, match=r"stroke.*displacement"):
        pw.predict(family="piston", bore=0.03, speed_rpm=240)


def test_calibration_finds_the_slip_of_the_catalogue_points(examples):
    """The points start at 38 L/min and fall by 3.9 L/min over 15 bar."""
    fitted = pw.calibrate(examples / "gear-calibration.toml")
    per_radian = 0.048 * 0.004 * 0.024
    geometry = fitted.design.geometry
    swept = 2 * PI * per_radian * 1450
    assert geometry.displacement_factor == pytest.approx(0.038 / swept, rel=0.01)
    slip = 3.9 / 60e3 * 870 * 46e-6 / (per_radian * 15e5)
    assert geometry.laminar_slip == pytest.approx(slip, rel=0.03)
    assert all(error.left_out < 0.02 < error.before for error in fitted.errors)


def test_screws_are_as_long_as_the_pressure_needs_and_longer_ones_slip_less(tmp_path):
    design = pw.design(family="screw", flow=2e-3, head="100 bar", bulk_modulus="1e5 bar", **OIL)
    screws = design.geometry
    assert (screws.chambers, screws.screw_length) == (5, pytest.approx(11 * screws.groove_width))
    pw.write_case(design, tmp_path / "pump.toml")
    longer = pw.predict(tmp_path / "pump.toml", chambers=10)
    short, long = (1 - pump.details.volumetric_efficiency for pump in (design, longer))
    assert long == pytest.approx(short / 2, rel=0.05)


def test_a_measured_screw_length_gives_the_chambers():
    sizes = {"pitch_diameter": 0.05, "thread_height": 0.01, "groove_width": 0.02, "speed_rpm": 1450}
    assert pw.predict(family="screw", screw_length=0.15, **sizes, **OIL).geometry.chambers == 3
    with pytest.raises(pw.InputError, match="screw_length"):
        pw.predict(family="screw", screw_length=0.05, **sizes, **OIL)


@pytest.mark.parametrize(
    ("head", "other"), [(0, "hydraulic"), ("24 bar", "hydraulic"), ("26 bar", "transfer")]
)
def test_an_assumed_gear_construction_is_shown_beside_the_other(head, other):
    stated = pw.predict(**GEAR, **OIL, head=head, construction=other)
    notices = {n.code: n.message for n in pw.predict(**GEAR, **OIL, head=head).notices}
    assert say(stated.duty_point.shaft_power, POWER) in notices["construction-assumed"]
    assert "construction-assumed" not in codes(stated)


@pytest.mark.parametrize(("head", "relief"), [("8 bar", "30 bar"), ("26 bar", "27 bar")])
def test_design_and_prediction_take_the_same_gear_construction(head, relief):
    service = {"family": "gear", "head": head, "relief_pressure": relief, **OIL}
    design = pw.design(flow=1e-3, **service)
    sizes = {name: getattr(design.geometry, name) for name in ("module", "teeth", "width")}
    built = pw.predict(speed_rpm=design.speed_rpm, **sizes, **service)
    assert built.duty_point.flow == pytest.approx(1e-3, rel=1e-3)


def test_a_duty_past_the_limit_is_noticed_under_a_close_relief_setting():
    """The textbook's limit is 160 bar."""
    service = {"head": "172 bar", "relief_pressure": "175 bar", **OIL}
    for pump in (pw.design(family="gear", flow=1e-3, **service), pw.predict(**GEAR, **service)):
        assert "working pressure is 172 bar" in range_notices(pump)


@pytest.mark.parametrize(("teeth", "meshes"), [(8, False), (9, True)])
def test_too_few_teeth_to_keep_contact_are_noticed(teeth, meshes):
    """The contact ratio of equal gears is at most z tan(20 deg)/pi: 0.93 for 8, 1.04 for 9."""
    pump = pw.predict(**GEAR | {"teeth": teeth}, **OIL)
    assert ("teeth" in range_notices(pump)) != meshes
