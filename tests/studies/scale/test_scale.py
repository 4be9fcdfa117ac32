import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pumpwright as pw

MODEL = {"flow": 0.0029, "head": 14.3, "speed_rpm": 1450, "impeller_diameter": 0.15}
CURVE = (
    "Flow [L/s],Head [m],Shaft power [kW]\n"
    "1,33,2.1\n2,23,1.67\n2.5,18.2,1.45\n2.9,14.3,1.27\n3.35,10,1.07\n4,3.7,0.8\n"
)


def scale(model=None, **options):
    return pw.scale(model=MODEL | (model or {}), **{"flow": 0.0065, "head": 18} | options)


def codes(result):
    return {notice.code for notice in result.notices}


def test_the_intermediate_model():
    """Goláň's eq. 3.4.11 and 3.4.12, at the same speed and wrap."""
    result = scale({"channel_diameter": 0.025, "root_diameter": 0.074, "blade_count": 26})
    k, size = 0.87636, 1.36755
    assert (result.radius_ratio, result.size_ratio) == pytest.approx((k, size), abs=1e-5)
    new = result.geometry
    assert new.channel_diameter == pytest.approx(size * 0.025, rel=1e-5)
    assert new.impeller_diameter - new.channel_diameter == pytest.approx(k * size * 0.125, rel=1e-5)
    assert new.impeller_diameter - new.root_diameter == pytest.approx(size * 0.076, rel=1e-5)
    assert new.blade_count == 23
    assert {"curve-assumed", "power-unknown"} <= codes(result)


def test_plain_similarity_finds_speed_and_size():
    result = scale({"shaft_power": 1300}, flow=0.0029 * 4, head=14.3, method="similarity")
    assert (result.size_ratio, result.speed_rpm) == pytest.approx((2, 725))
    assert result.duty_point.shaft_power == pytest.approx(4 * 1300)
    assert result.alternative.method == "intermediate-model"


@given(st.floats(0.002, 0.01), st.floats(20, 60), st.integers(1, 3), st.floats(250, 340))
def test_both_methods_meet_the_duty(flow, head, stages, wrap):
    result = scale(
        {"efficiency": 0.3, "wrap_angle_deg": 320},
        flow=flow, head=head, stages=stages, speed_rpm=1450, wrap_angle_deg=wrap,
    )  # fmt: skip
    assert result.duty_point.efficiency == pytest.approx(0.3)
    for pump in (result, result.alternative):
        assert pump.curve.head_at(flow) == pytest.approx(head)


def test_power_follows_the_density():
    water, light = (
        scale({"efficiency": 0.3}, liquid={"density": density, "viscosity": "1 cSt"})
        for density in (1000, 700)
    )
    assert light.duty_point.shaft_power == pytest.approx(0.7 * water.duty_point.shaft_power)


def test_a_curve_file_as_the_model(tmp_path):
    (tmp_path / "model.csv").write_text(CURVE, encoding="utf-8")
    model = {"curve": str(tmp_path / "model.csv"), "head": None}
    result = scale(model)
    assert result.radius_ratio == pytest.approx(0.87636, abs=1e-5)
    assert result.curve.head_at(0.0065 * 2 / 2.9) == pytest.approx(23 * 18 / 14.3)
    assert "curve-assumed" not in codes(result)
    assert tmp_path / "model.csv" in result.inputs
    assert 0.0025 < scale(model | {"flow": None}).model.point.flow < 0.0033
    with pytest.raises(pw.InputError, match="the curve gives it already"):
        scale(model | {"head": 14})
    with pytest.raises(pw.InputError, match="not the model's dimensions"):
        scale(model | {"trim": 0.9})


def test_a_curve_of_another_speed_or_wheel_is_refused():
    design = pw.design(family="side-channel", flow=0.0029, head=14.3, speed_rpm=1450)
    diameter = round(design.geometry.impeller_diameter, 4)
    model = {"curve": design, "head": None, "impeller_diameter": diameter}
    assert scale(model).radius_ratio == pytest.approx(0.87636, rel=1e-3)
    for wrong in ({"speed_rpm": 2900}, {"impeller_diameter": 0.2}):
        with pytest.raises(pw.InputError):
            scale(model | wrong)


def test_npsh_goes_with_the_square_of_the_size():
    assert scale({"npsh_required": 2}).duty_point.npsh_required == pytest.approx(
        2 * 1.36755**2, 1e-4
    )


def test_a_centrifugal_model_is_scaled_by_similarity():
    result = scale({"family": "centrifugal", "efficiency": 0.6}, flow=0.0058, head=4 * 14.3)
    assert (result.method, result.alternative) == ("similarity", None)
    assert (result.size_ratio, result.speed_rpm) == pytest.approx((1, 2900))
    assert result.duty_point.efficiency == pytest.approx(0.6)


def test_a_far_model_or_a_thick_liquid_gets_a_notice():
    assert "out-of-range" not in codes(scale())
    assert "out-of-range" in codes(scale(flow=0.001, head=40))
    assert "out-of-range" in codes(scale(liquid={"density": 880, "viscosity": "30 cSt"}))


@pytest.mark.parametrize(
    ("model", "options", "where"),
    [
        ({"haed": 3}, {}, "model.haed"),
        ({"head": None}, {}, "model.head"),
        ({"speed_rpm": None}, {}, "model.speed"),
        ({"shaft_power": 100}, {}, "model.shaft_power"),
        ({"root_diameter": 0.2}, {}, "model.root_diameter"),
        ({"family": "axial"}, {}, "model.curve"),
        ({"family": "centrifugal"}, {"method": "intermediate-model"}, "method"),
        ({}, {"wrap_angle_deg": 300}, "wrap_angle"),
        ({"root_diameter": 0.07}, {"flow": 0.1}, "speed"),
        ({}, {"head": math.nan}, "head"),
    ],
    ids=str,
)
def test_bad_input_is_refused(model, options, where):
    with pytest.raises(pw.InputError) as refusal:
        scale(model, **options)
    assert refusal.value.where == where


def test_the_example_on_the_command_line(cli, examples, tmp_path):
    run = cli("scale", examples / "scale.toml", "--report", tmp_path / "scale.html")
    assert run.code == 0
    assert "Plain similarity" in run.out
    assert 'class="chart' in (tmp_path / "scale.html").read_text("utf-8")


def test_flags_alone(cli):
    model = ["flow=2.9 L/s", "head=14.3 m", "speed=1450 rpm", "impeller_diameter=150 mm"]
    flags = [part for pair in model for part in ("--model", pair)]
    run = cli("scale", *flags, "--flow", "6.5 L/s", "--head", "18 m", "--json")
    assert run.json["geometry"]["impeller_diameter"] == pytest.approx(
        0.15 * 0.87636 * 1.36755, 1e-5
    )


def test_a_speed_that_no_motor_has_is_pointed_out():
    assert "speed-not-standard" not in codes(scale())
    assert "speed-not-standard" in codes(scale(mains_frequency=60))
    assert "speed-not-standard" in codes(scale(method="similarity"))


def test_a_centrifugal_efficiency_on_a_side_channel_model_is_doubted():
    assert "out-of-range" in codes(scale({"efficiency": 0.75})) - codes(scale({"efficiency": 0.3}))


def test_the_liquid_takes_the_keywords_of_design():
    assert scale(temperature="80 degC").liquid.density == pytest.approx(971.8, abs=0.1)


def test_a_family_that_is_not_given_is_said_to_be_assumed():
    assert "family-assumed" in codes(scale()) - codes(scale({"family": "side-channel"}))


def test_a_curve_that_was_read_first_serves_as_its_file_does(tmp_path):
    (tmp_path / "model.csv").write_text(CURVE, encoding="utf-8")
    result = scale({"curve": pw.curve(tmp_path / "model.csv"), "head": None})
    assert result.radius_ratio == pytest.approx(0.87636, abs=1e-4)


def test_a_design_as_the_model_brings_its_family(examples):
    design = pw.design(examples / "centrifugal.toml")
    model = {"curve": design, "impeller_diameter": design.geometry.impeller_diameter}
    assert pw.scale(model=model, flow=0.05, head=40).family == "centrifugal"
    with pytest.raises(pw.InputError, match="that of a rotodynamic pump") as refusal:
        pw.scale(model=model | {"family": "peripheral"}, flow=0.05, head=40)
    assert refusal.value.where == "model.family"
