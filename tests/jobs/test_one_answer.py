"""`operate`, `select`, `station`, `curve` and `predict`, asked the same question."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright.files.case import Case
from pumpwright.files.saved_design import design_case_text, design_tables
from tests.system.plants import HOUR, codes

FLOWS = np.arange(0.0, 211, 7)
TABLE = "Liquid,water\nSpeed [rpm],2950\nFlow [m3/h],Head [m],Efficiency [%]\n" + "".join(
    f"{q},{56 - 12 * (q / 140) ** 2},{79 * q / 140 * (2 - q / 140)}\n" for q in FLOWS
)
ROTARY = "Principle,displacement\nSpeed [rpm],1450\nFlow [m3/h],Head [m],Shaft power [kW]\n"
ROTARY += "".join(f"{140 - h / 10},{h},{1.5 + 0.42 * h}\n" for h in (10, 30, 50, 70))
LOSSLESS = {"motor_efficiency": 1, "drive_efficiency": 1}
OIL = {"density": 910, "viscosity": "420 cSt"}


def asked(files, liquid=None, entry=None, **tables):
    pumps = [{"curve": next(iter(files))} | (entry or {})]
    data = {"liquid": liquid or {}, "pumps": pumps, "energy": LOSSLESS} | tables
    return Case(data, bare=True, uploads={name: text.encode() for name, text in files.items()})


def through(flow, head):
    return {"static_head": head / 2, "through": {"flow": flow, "head": head}}


def station_point(files, liquid, entry, flow, head):
    """The mean flow and power of a pump that fills a tank too wide for its level to move."""
    station = {
        "kind": "open-tank", "area": 1e8, "height": 3, "start_level": 1, "stop_level": 2,
        "initial_level": 0, "demand": flow / 10, "duration": 60,
    }  # fmt: skip
    run = pw.station(asked(files, liquid, entry, system=through(flow, head), station=station))
    return run.pumped_volume / 60, run.energy / 60


def assert_one_answer(files, liquid, flow, head, method):
    """Returns the speed ratio or the trim, and the shaft power."""
    name, system = next(iter(files)), through(flow, head)
    control = {"flow": flow, "methods": [method]}
    option = pw.operate(asked(files, liquid, system=system, control=control)).control[0]
    point, by_speed = option.points[0], method == "speed"
    ratio, power = point.speed_ratio if by_speed else option.trim_ratio, point.shaft_power

    free = {"variable_speed": True} if by_speed else {"trim": True}
    chosen = pw.select(asked(files, liquid, system=system), catalogue=name, **free).candidates[0]
    setting = chosen.speed_ratio if by_speed else chosen.trim
    assert (setting, chosen.shaft_power) == pytest.approx((ratio, power), rel=1e-5)

    change = {"to_speed_rpm": point.speed_rpm} if by_speed else {"trim": ratio}
    source = asked(files)
    shown = pw.curve(name, case=source, liquid=liquid or "water", flow=flow, **change).duty_point
    assert (shown.head, shown.shaft_power) == pytest.approx((head, power), rel=1e-5)

    entry = {"speed_ratio": ratio} if by_speed else change
    running = pw.operate(asked(files, liquid, entry, system=system)).operating_point
    assert (running.flow, running.shaft_power) == pytest.approx((flow, power), rel=1e-5)
    assert station_point(files, liquid, entry, flow, head) == pytest.approx((flow, power), rel=1e-3)
    return ratio, power


@settings(max_examples=12)
@given(
    st.sampled_from([1, 30, 150]), st.floats(70, 95), st.floats(36, 41),
    st.sampled_from(["speed", "trim"]),
)  # fmt: skip
def test_a_table_has_one_answer_in_any_liquid(centistokes, flow, head, method):
    liquid = {"density": 900, "viscosity": 900e-6 * centistokes}
    assert_one_answer({"p.csv": TABLE}, liquid, flow / HOUR, head, method)


@settings(max_examples=4)
@given(st.floats(75, 125), st.floats(15, 60))
def test_a_displacement_pump_has_one_answer(flow, head):
    ratio, power = assert_one_answer({"p.csv": ROTARY}, None, flow / HOUR, head, "speed")
    assert ratio == pytest.approx((flow + head / 10) / 140)
    assert power == pytest.approx(1500 * ratio**2 + 420 * head * ratio)


def test_speed_control_corrects_for_viscosity_at_the_running_speed():
    system = {"static_head": 3, "discharge": [{"length": 150, "bore": 0.125}]}
    control = {"flow": 40 / HOUR, "methods": ["speed"]}
    result = pw.operate(asked({"p.csv": TABLE}, OIL, system=system, control=control))
    # The affinity laws on water, then ANSI/HI 9.6.7 with B at that speed, against laminar loss.
    point = result.control[0].points[0]
    assert (point.speed_ratio, point.shaft_power) == pytest.approx((0.5768, 4693), rel=2e-4)
    assert any(n.code == "viscosity-corrected" and "1702 rpm" in n.message for n in result.notices)
    assert "viscosity-undone" not in codes(result)


def test_a_curve_measured_in_oil_is_taken_back_to_water_first():
    on_oil = pw.curve("p.csv", case=asked({"p.csv": TABLE}), liquid=OIL).nodes
    bare = replace(on_oil, origin=type(on_oil.origin)())
    known, undone = (pw.curve(one, to_speed_rpm=1700) for one in (on_oil, bare))
    assert undone.nodes.shaft_power[1:] == pytest.approx(known.nodes.shaft_power[1:], rel=1e-3)
    assert "viscosity-undone" in codes(undone) - codes(known)


@pytest.fixture(scope="module")
def design():
    return pw.design(flow="120 m3/h", head=50, speed_rpm=2950, family="centrifugal")


def saved(design):
    return {"d.toml": design_case_text(design), "d.json": json.dumps(design.to_dict())}


def predicted(design, trim, **more):
    size = trim * design.geometry.impeller_diameter
    return pw.predict(design_tables(design), impeller_diameter=size, **more)


def test_a_design_is_trimmed_by_its_own_model(design):
    wanted = predicted(design, 0.8).best_efficiency_point
    for source in (*saved(design), design, design.curve, pw.curve(design)):
        result = pw.curve(source, case=asked(saved(design)), trim="80 %")
        assert vars(result.best_efficiency_point) == pytest.approx(vars(wanted), rel=1e-3)
        assert "trim-predicted" in codes(result)


@pytest.mark.parametrize(("name", "liquid"), [("d.toml", None), ("d.json", OIL)])
def test_a_saved_design_has_one_trim(design, name, liquid):
    files, flow, head = {name: saved(design)[name]}, 80 / HOUR, 40
    trim, power = assert_one_answer(files, liquid, flow, head, "trim")
    point = predicted(
        design, trim, flow=flow, liquid=liquid and {"name": "oil"} | liquid
    ).duty_point
    assert (point.head, point.shaft_power) == pytest.approx((head, power), rel=1e-5)


@pytest.mark.parametrize("family", ["axial", "free-flow", "multistage"])
@pytest.mark.parametrize("liquid", [{"temperature": 353}, {"density": 900, "viscosity": 0.05}])
def test_every_family_is_trimmed_in_its_own_liquid(examples, family, liquid):
    design = pw.design(examples / f"{family}.toml", liquid=liquid)
    wanted = predicted(design, 0.95).curve
    assert pw.curve(design, trim=0.95).nodes.shaft_power == pytest.approx(wanted.shaft_power)


def test_a_named_rule_or_an_altered_curve_leaves_the_model_out(design):
    worn = replace(design.curve, head=0.9 * design.curve.head, efficiency=[])
    for result, share in (
        (pw.curve(design, trim=0.8, trim_rule="ray"), 1),
        (pw.curve(worn, trim=0.8), 0.9),
    ):
        assert result.nodes.head == pytest.approx(0.64 * share * design.curve.head)
        assert "trim-rule" in codes(result)


def test_the_model_follows_a_change_of_stages_and_speed(design):
    result = pw.curve(design, trim=0.9, to_stages=2, to_speed_rpm=1475)
    assert result.nodes.head == pytest.approx(predicted(design, 0.9).curve.head / 2)


def test_a_design_is_not_cut_into_its_eye():
    wide = pw.design(flow="900 m3/h", head=15, speed_rpm=1450, family="centrifugal")
    with pytest.raises(pw.InputError, match="cannot have an impeller of"):
        pw.curve(wide, trim=0.55)


@pytest.mark.parametrize("family", ["gear", "screw", "piston"])
def test_a_displacement_design_agrees_with_its_prediction(examples, family):
    design = pw.design(examples / f"{family}.toml")
    speed, liquid = 0.6 * design.speed_rpm, {"name": "oil", "density": 880, "viscosity": 0.02}
    wanted = pw.predict(design_tables(design), speed_rpm=speed, liquid=liquid).curve
    for source in (*saved(design), design):
        found = pw.curve(source, case=asked(saved(design)), to_speed_rpm=speed, liquid=liquid).nodes
        for column in ("flow", "head", "shaft_power", "npsh_required"):
            assert getattr(found, column) == pytest.approx(getattr(wanted, column))


def test_a_case_opens_as_a_curve_only_if_it_describes_a_pump(examples):
    assert pw.curve(examples / "gear.toml").principle == "displacement"
    with pytest.raises(pw.InputError, match=r"no \[pump\]"):
        pw.curve(examples / "operate.toml")


@pytest.mark.parametrize("count", [1, 2])
def test_select_counts_a_jet_pumps_driving_flow_as_operate_does(examples, count):
    jet = pw.design(examples / "jet.toml")
    files, (flow, head) = {"j.toml": saved(jet)["d.toml"]}, (jet.duty.flow, jet.duty.head)
    # A pipe that would lose a twentieth of the head to the pumped flow alone.
    bore = (8 * (count * flow) ** 2 / (np.pi**2 * 9.80665 * head / 20)) ** 0.25
    pipe = {"length": 0, "bore": bore, "loss_coefficient": 1}
    case = asked(
        files, None, {"count": count}, system={"static_head": 0.9 * head, "discharge": [pipe]}
    )
    point = pw.operate(case).operating_point
    assert point.head > 1.02 * (0.9 * head + head / 20 * (point.flow / count / flow) ** 2)
    keys = {"catalogue": "j.toml", "max_parallel": count, "throttle": False}
    result = pw.select(case, flow=0.99 * point.flow, **keys)
    assert result.candidates[0].flow * count == pytest.approx(point.flow)
    assert "driving-flow-not-counted" not in codes(result)
    assert not pw.select(case, flow=1.01 * point.flow, **keys).candidates


def test_without_a_power_select_still_slows_a_displacement_pump(tmp_path):
    """At 16 bar 8.8 L/min slip, so 45.2 L/min take (45.2 + 8.8)/90 of the speed."""
    table = tmp_path / "rotary.csv"
    table.write_text("Flow [L/min],Differential pressure [bar]\n90,0\n85.6,8\n81.2,16")
    found = pw.select(table, flow="45.2 L/min", head="16 bar", variable_speed=True)
    assert found.candidates[0].speed_ratio == pytest.approx(0.6)
