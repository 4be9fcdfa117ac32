import numpy as np
import pytest

import pumpwright as pw
from pumpwright.core.display import Display
from pumpwright.jobs.registry import view_of
from pumpwright.system.operation import group
from pumpwright.system.piping.path import OnePath
from tests.system.plants import (
    BASE_HEADS,
    FLOWS,
    HOUR,
    SHAPES,
    base,
    case,
    codes,
    curve,
    displacement,
    drooping,
    message,
)

WEIGHT = 998.206 * 9.80665
ENERGY = {"motor_efficiency": 0.9, "drive_efficiency": 0.95, "price": 0.2, "hours": "1000 h"}


def options(*pumps, flow="80 m3/h", control=None, energy=ENERGY, **system):
    tables = {"control": control or {"flow": flow}, "energy": energy}
    return {one.method: one for one in pw.operate(case(*pumps, tables=tables, **system)).control}


def power(flow, head, equivalent_flow):
    return (
        WEIGHT * flow / HOUR * head / (0.75 * equivalent_flow / 100 * (2 - equivalent_flow / 100))
    )


def test_settings_and_powers_for_one_flow():
    found = options()
    speed, throttle, bypass, trim = (found[name].points[0] for name in found)
    assert speed.speed_ratio == pytest.approx(0.8854, abs=5e-5)
    assert speed.shaft_power == pytest.approx(power(80, 26.4, 80 / 0.88544), rel=1e-4)
    assert speed.electrical_power == pytest.approx(speed.shaft_power / 0.9 / 0.95)
    assert throttle.valve_loss == pytest.approx(37.2 - 26.4)
    assert throttle.valve_kv * HOUR == pytest.approx(80 / 1.0591**0.5, rel=1e-4)
    assert throttle.electrical_power == pytest.approx(power(80, 37.2, 80) / 0.9)
    assert bypass.bypass_flow * HOUR == pytest.approx(108.628 - 80, rel=1e-4)
    assert bypass.shaft_power == pytest.approx(power(108.628, 26.4, 108.628), rel=1e-4)
    # Along rays: 50 x - 12.8/x = 26.4, with x the square of the ratio.
    assert found["trim"].trim_ratio ** 2 == pytest.approx(np.roots([50, -26.4, -12.8]).max())
    assert speed.shaft_power < trim.shaft_power < throttle.shaft_power
    assert found["throttle"].cost == pytest.approx(0.2 * throttle.electrical_power)


def test_the_trimming_rule_can_be_chosen():
    found = options(control={"flow": "80 m3/h", "methods": ["trim"], "trim_rule": "affinity"})
    assert [one.trim_ratio for one in found.values()] == pytest.approx([0.8854], abs=5e-5)


@pytest.mark.parametrize("times", [("hours", "250 h", "750 h"), ("share", "25 %", 0.75)])
def test_a_profile_sums_its_flows_and_one_trim_serves_all(times):
    key, first, second = times
    profile = [{"flow": "80 m3/h", key: first}, {"flow": "50 m3/h", key: second}]
    found = options(control={"profile": profile})
    expected = (250 * power(80, 37.2, 80) + 750 * power(50, 45, 50)) * HOUR / 0.9
    assert found["throttle"].energy == pytest.approx(expected)
    assert found["trim"].trim_ratio == pytest.approx(options()["trim"].trim_ratio)
    assert [bool(point.valve_loss) for point in found["trim"].points] == [False, True]


def test_more_flow_takes_more_speed_or_cannot_be_had():
    found = options(flow="110 m3/h")
    assert [name for name, one in found.items() if one.possible] == ["speed"]
    assert found["speed"].points[0].speed_ratio == pytest.approx((56.3 / 50) ** 0.5)
    assert "flow-out-of-reach" in codes(pw.operate(case(), flow="200 m3/h"))


def test_at_the_natural_flow_nothing_is_set():
    found = options(flow="100 m3/h")
    shaft = [one.points[0].shaft_power for one in found.values()]
    assert shaft == pytest.approx([power(100, 30, 100)] * 4)


def test_speed_can_bring_a_pump_that_gives_nothing_to_deliver():
    speed = options(flow="40 m3/h", static=55)["speed"].points[0]
    assert speed.speed_ratio == pytest.approx((59.8 / 50) ** 0.5)


def test_a_spare_pump_is_switched_off():
    found = options({"curve": base(), "count": 2})
    assert found["throttle"].points[0].running == 1
    assert found["speed"].points[0].speed_ratio == pytest.approx(0.8854, abs=5e-5)
    assert options({"curve": base(), "count": 2}, flow="130 m3/h")["speed"].points[0].running == 2


def test_a_drive_cannot_hold_a_flow_on_the_rise_but_a_valve_can():
    found = options(drooping(), flow="10 m3/h", static=30, k=0.0005)
    assert (found["speed"].possible, found["throttle"].possible) == (False, True)


def test_a_displacement_pump_is_neither_throttled_nor_trimmed():
    found = options(displacement(), flow="46 m3/h", static=30, k=0)
    assert [name for name, one in found.items() if one.possible] == ["speed", "bypass"]
    assert found["speed"].points[0].speed_ratio == pytest.approx(0.5, rel=1e-4)
    assert found["bypass"].points[0].bypass_flow * HOUR == pytest.approx(50)


@pytest.mark.parametrize("name", SHAPES)
def test_every_setting_gives_the_wanted_flow(name):
    found = options(SHAPES[name], flow="45 m3/h")
    assert found["bypass"].possible
    if found["speed"].possible:
        again = pw.operate(case(SHAPES[name]), speed_ratio=found["speed"].points[0].speed_ratio)
        assert any(p.flow * HOUR == pytest.approx(45) and p.stable for p in again.operating_points)
    else:
        assert name in ("fluid-driven", "saddled")


def test_blades_turn_between_the_given_curves(tmp_path):
    rows = [
        f"{angle},{q},{top - 0.002 * q * q:.2f},{min(q, 70)}"
        for angle, top in ((10, 30), (20, 40), (30, 50))
        for q in FLOWS[:12]
    ]
    path = tmp_path / "axial.csv"
    header = "Blade angle [deg],Flow [m3/h],Head [m],Efficiency [%]"
    path.write_text("\n".join([header, *rows]), encoding="utf-8")
    pump = {"curve": path, "blade_angle": "30 deg"}
    (point,) = options(pump)["blades"].points
    assert point.blade_angle_deg == pytest.approx(19.2, abs=1e-3)
    assert point.shaft_power == pytest.approx(WEIGHT * 80 / HOUR * 26.4 / 0.7, rel=1e-3)
    assert not options(pump, flow="30 m3/h")["blades"].possible


def test_a_limit_that_a_setting_breaks_is_said():
    result = pw.operate(case(base(min_flow=40 / HOUR)), flow="20 m3/h")
    assert "below least flow" in message(result, "control-limit")


@pytest.mark.parametrize(
    ("control", "words"),
    [
        ({"methods": "speed"}, "control.flow"),
        ({"flow": 0.01, "methods": ["blades"]}, "blade angles"),
        ({"profile": [{"flow": 0.01}]}, "hours"),
        ({"profile": [{"flow": 0.01, "share": 0.5}]}, "50 %"),
        ({"profile": [{"flow": 0.01, "hours": "5000 h"}] * 2}, "more than a year"),
        ({"profile": [{"flow": 0.01, "hours": "1 h"}] * 401}, "fewer classes"),
    ],
)
def test_wrong_control_tables_are_refused(control, words):
    with pytest.raises(pw.InputError, match=words):
        options(control=control)


def test_a_bypass_loads_the_suction_side():
    """50 - 0.002 Q^2 = 20 + 0.0005 Q^2 + 0.0005 * 80^2, with Q the pump's flow."""
    part = {"loss": 5, "flow": 100 / HOUR}
    result = pw.operate(case(k=None, suction=[part], discharge=[part]), flow=80 / HOUR)
    bypass = next(one for one in result.control if one.method == "bypass").points[0]
    assert bypass.bypass_flow * HOUR == pytest.approx((26.8 / 0.0025) ** 0.5 - 80)


def test_of_unlike_pumps_only_the_best_suited_runs():
    """Throttled to 40 m3/h, the slow pump gives 28.8 m where the other would give 46.8 m."""
    pumps = base(), {"curve": base(), "speed_ratio": 0.8}
    result = pw.operate(case(*pumps), flow=40 / HOUR)
    throttle = next(one for one in result.control if one.method == "throttle").points[0]
    assert throttle.counts == (0, 1)
    assert throttle.shaft_power == pytest.approx(power(40, 28.8, 50), rel=1e-4)


def test_a_trim_that_drops_the_shut_off_head_below_the_static_head_says_so():
    # By the ray rule t^2 is 0.901, so the shut-off head falls from 40 m to 36 m.
    trim = options(drooping(), flow="35 m3/h", static=37, k=0.0005)["trim"]
    assert "cannot start" in trim.points[0].remark
    assert not options(drooping(), flow="35 m3/h", static=30, k=0.005)["trim"].points[0].remark


def test_a_pump_that_is_not_needed_does_not_deepen_the_trim():
    trim = options({"curve": base(), "count": 2})["trim"]
    assert trim.points[0].running == 1
    # x = t^2 solves 50 x - 0.002*80^2/x = 26.4
    assert trim.trim_ratio**2 == pytest.approx(max(np.roots([50, -26.4, -12.8])), rel=1e-4)


@pytest.mark.parametrize(
    ("price", "per_kwh"),
    [("18 €ct", 0.18), ("18 euro cents", 0.18), ("25 pence", 0.25), ("2 C$", 2)],
)
def test_a_price_may_be_in_hundredths(price, per_kwh):
    option = options(energy=ENERGY | {"price": f"{price}/kWh"})["throttle"]
    assert option.cost == pytest.approx(per_kwh * option.energy / 3.6e6)


def test_the_valve_is_given_as_kv_or_cv(cli, tmp_path):
    (path := tmp_path / "case.toml").write_text(
        '[[pumps]]\ncurve = [{flow="0 m3/h", head="56 m"}, {flow="140 m3/h", head="44 m"}]\n'
        '[system]\nstatic_head = "25 m"\nthrough = { flow = "140 m3/h", head = "44 m" }\n'
        '[control]\nflow = "95 m3/h"\nmethods = ["throttle"]\n'
    )
    # The valve loses 16.73 m: Kv = Q sqrt(SG/dp[bar]), and Cv = 1.156 Kv.
    (details,) = (one for one in view_of(pw.operate(path)).blocks if "by throttle" in one.title)
    valve = [column.label for column in details.columns].index("Valve")
    value, kind = details.rows[0][valve], details.columns[valve].kind
    for units, name, size in (("metric", "Kv", 74.18), ("us", "Cv", 85.76)):
        assert Display(us=units == "us").convert(value, kind) == pytest.approx(size, abs=0.02)
        table = cli("operate", path, "--steps", "--units", units).out.split("Control by throttle\n")
        _, heading, _, row = table[1].splitlines()[:4]
        assert row.split()[heading.split().index(name)] == f"{size:.3g}"


def test_every_method_and_row_says_how_far_it_is_from_the_best_flow():
    profile = [{"flow": flow / HOUR, "share": 1 / 3} for flow in (10, 40, 95)]
    result = pw.operate(case(tables={"control": {"profile": profile}}))
    speed, throttle, bypass, trim = result.control
    assert [p.best_flow_ratio for p in throttle.points] == pytest.approx([0.1, 0.4, 0.95], 1e-3)
    assert speed.points[0].best_flow_ratio == pytest.approx(0.1 / (20.3 / 50) ** 0.5, 1e-3)
    for option in (speed, throttle, trim):
        assert ["of best flow" in p.remark for p in option.points] == [True, True, False]
    assert bypass.points[0].remark == "at 122 % of best flow"
    far = [n for n in result.notices if n.code == "far-from-best"]
    assert [n.level for n in far] == ["warning"] * 3 + ["info"]
    assert "10 % for 10 m³/h, 40 % for 40 m³/h" in far[1].message
    assert "control-limit" not in codes(result)


@pytest.mark.parametrize("times", [("hours", "5760 h", "3000 h"), ("share", 0.25, 0.75)])
def test_at_no_flow_the_pumps_are_off(times):
    key, idle, busy = times
    profile = [{"flow": "0 m3/h", key: idle}, {"flow": "80 m3/h", key: busy}]
    tables = {"control": {"profile": profile}, "energy": ENERGY | {"hours": "4000 h"}}
    result = pw.operate(case(tables=tables))
    for option in result.control:
        off, on = option.points
        assert (option.possible, off.running, off.electrical_power) == (True, 0, 0)
        assert option.energy == pytest.approx(on.electrical_power * 3000 * HOUR)
    assert result.control[1].energy == pytest.approx(power(80, 37.2, 80) / 0.9 * 3000 * HOUR)
    assert view_of(result).blocks


def test_a_row_may_have_no_time_but_the_pumps_must_run_in_one():
    rows = [{"flow": 60 / HOUR, "hours": 0}, {"flow": 80 / HOUR, "hours": HOUR}]
    throttled = options(control={"profile": rows})["throttle"]
    assert throttled.energy == pytest.approx(power(80, 37.2, 80) / 0.9 * HOUR)
    with pytest.raises(pw.InputError, match="never run"):
        options(control={"profile": [rows[0], {"flow": 0, "hours": HOUR}]})


@pytest.mark.parametrize(
    ("pump", "methods", "unused"),
    [
        (base(), ["throttle"], ["max_speed_ratio", "trim_rule"]),
        (displacement(), [], ["trim_rule"]),
        (base(), [], []),
    ],
)
def test_a_key_that_has_no_effect_is_named(pump, methods, unused):
    control = {"flow": 0.02, "methods": methods, "max_speed_ratio": 1.2, "trim_rule": "ray"}
    notices = pw.operate(case(pump, tables={"control": control})).notices
    assert [n.message.split()[0] for n in notices if n.code == "input-unused"] == unused


def test_a_row_of_a_profile_asks_the_piping_at_few_flows(monkeypatch):
    asked, head_at = [], OnePath.head_at
    monkeypatch.setattr(OnePath, "head_at", lambda s, q: asked.append(np.size(q)) or head_at(s, q))

    def flows_asked(rows):
        asked.clear()
        options(control={"profile": [{"flow": 0.02 + i / 1e4, "hours": 1} for i in range(rows)]})
        return sum(asked)

    assert flows_asked(11) - flows_asked(1) <= 10 * 16


def test_many_unlike_drooping_pumps_are_tabulated_once_for_each_method(monkeypatch):
    made, table = [], group.Parallel
    monkeypatch.setattr(group, "Parallel", lambda *pumps: made.append(1) or table(*pumps))
    flow = np.linspace(0, 120, 13)
    rise = 1 + 0.002 * np.arange(10)
    pumps = [curve(flow, (50 + 0.06 * flow - 0.0025 * flow**2) * one) for one in rise]
    found = options(*pumps, flow="500 m3/h", k=15 / 800**2)
    speed, head = found["speed"].points[0].speed_ratio, 20 + 15 * (500 / 800) ** 2
    shares = [np.roots([-0.0025, 0.06 * speed, 50 * speed**2 - head / one]).max() for one in rise]
    assert sum(shares) == pytest.approx(500, rel=1e-5)
    assert found["trim"].possible
    assert len(made) <= 3


def test_a_drooping_pump_may_join_just_left_of_its_peak():
    control = {"flow": "88 m3/h", "methods": ["speed"], "max_speed_ratio": 1.05}
    point = options(base(), drooping(), control=control, static=44.4, k=6e-5)["speed"].points[0]
    speed, head = point.speed_ratio, 44.4 + 6e-5 * 88**2
    left = 88 - ((50 * speed**2 - head) / 0.002) ** 0.5
    assert left < 25 * speed
    assert 40 * speed**2 + 0.2 * speed * left - 0.004 * left**2 == pytest.approx(head)


def test_a_pump_that_would_be_shut_out_is_not_started():
    """Its presence leaves the speed as it is, to rounding, and only adds its shut-off power."""
    weak = curve(FLOWS, 0.5 * BASE_HEADS, efficiency=base().efficiency)
    strong = {"curve": base(), "count": 2, "motor_power": 1e3}
    flows = [{"flow": f"{flow} m3/h", "hours": 1} for flow in range(150, 175, 3)]
    found = options(strong, weak, control={"profile": flows, "methods": ["speed"]})
    assert {point.counts for point in found["speed"].points} == {(2, 0)}
