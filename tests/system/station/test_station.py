import math
import tomllib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import pumpwright as pw
from pumpwright.core.numerics import G

HOUR = 3600
BASE = [
    {"flow": q / HOUR, "head": 50 - 0.002 * q * q, "shaft_power": 5e3 + 60 * q}
    for q in range(0, 151, 10)
]
DROOPING = [{"flow": q / HOUR, "head": 40 + 0.2 * q - 0.004 * q * q} for q in range(0, 121, 10)]
TANK = {"kind": "open-tank", "area": 4, "height": 6, "start_level": 1, "stop_level": 5}
SUMP = {"kind": "wet-well", "area": 4, "height": 6, "start_level": 3, "stop_level": 1}
VESSEL = {
    "kind": "pressure-tank",
    "volume": 1.0,
    "precharge": "1.8 barg",
    "start_pressure": "2 barg",
    "stop_pressure": "3.5 barg",
}


def run(station, static=20, count=1, curve=BASE, **keys):
    """The base pump, H = 50 - 0.002 Q^2, against losses of 0.001 Q^2; Q in m3/h."""
    case = {
        "pumps": [{"curve": curve, "count": count}],
        "system": {"static_head": static, "through": {"flow": 100 / HOUR, "head": static + 10}},
        "energy": {"motor_efficiency": 0.9},
        "station": station,
    }
    return pw.station(case, **keys)


def flow_at(static, count=1):
    return math.sqrt(max(50 - static, 0) / (0.002 / count**2 + 0.001)) / HOUR


def codes(result):
    return {notice.code for notice in result.notices}


def test_a_constant_flow_gives_the_handbook_cycle_and_volume():
    flow, load = 100 / HOUR, 30 / HOUR
    result = run(TANK, free_outlet=True, demand=load, max_starts_per_hour=10)
    times = np.array([one.time for one in result.switchings])
    assert np.diff(times[::2]) == pytest.approx(16 / load + 16 / (flow - load), rel=1e-6)
    assert result.tank.worst_flow == pytest.approx(flow / 2, rel=1e-5)
    assert result.tank.required_working_volume == pytest.approx(900 * flow / 10, rel=1e-5)
    assert result.energy == pytest.approx(result.pumps[0].running_time * 11e3 / 0.9, rel=1e-5)


def test_two_pumps_taking_turns_halve_the_volume_and_share_the_starts():
    keys = {"free_outlet": True, "demand": "50 m3/h", "max_starts_per_hour": 10, "count": 2}
    turns, fixed = run(TANK, **keys), run(TANK, **keys, alternate=False)
    assert turns.tank.required_volume == pytest.approx(fixed.tank.required_volume / 2)
    assert abs(turns.pumps[0].starts - turns.pumps[1].starts) <= 1
    assert [pump.starts for pump in fixed.pumps] == [turns.starts, 0]


def test_filling_along_the_curve_takes_the_closed_form_time():
    result = run(TANK, static=40, demand=0, initial_level=1)
    # dt = A dh/Q with Q = sqrt((10 - h)/0.003) m3/h
    expected = 4 * HOUR * math.sqrt(0.003) * 2 * (math.sqrt(9) - math.sqrt(5))
    assert result.switchings[1].time == pytest.approx(expected, rel=1e-5)


def test_pressure_tank_drawdown_is_pelikans():
    assert run(VESSEL, static=0, volume="100 L", demand=0).tank.working_volume == pytest.approx(
        0.0310, abs=5e-5
    )
    psi = {"precharge": "28 psig", "start_pressure": "30 psig", "stop_pressure": "50 psig"}
    tank = run(VESSEL, static=0, volume="85 gal", demand=0, **psi).tank
    assert tank.working_volume / 3.785412e-3 == pytest.approx(25.1, abs=0.05)


def test_pressure_tank_and_well_agree_with_solve_ivp():
    weight, air, load, refill = pw.water().density * G, 101_325, 20 / HOUR, 12 / HOUR
    well = {"area": 3, "inflow": refill, "rest_level": 4, "dry_level": 0.5, "restart_level": 2}
    result = run(
        VESSEL, static=3, volume=8, polytropic_exponent=1.3, demand=load, well=well, duration=2400
    )

    def water_at(gauge):
        return 8 * (1 - ((1.8e5 + air) / (gauge + air)) ** (1 / 1.3))

    def rates(_, y, on):
        gauge = (1.8e5 + air) * (8 / (8 - y[0])) ** 1.3 - air
        flow = on * flow_at(3 + gauge / weight + y[1] / 3)
        filling = refill if on or y[1] > 0 else 0
        return flow - load, flow - filling, on * (5e3 + 60 * HOUR * flow) / 0.9

    def switch(_, y, on):
        return y[0] - water_at(3.5e5 if on else 2e5)

    switch.terminal = True
    time, state, on, times = 0, [water_at(3.5e5), 0, 0], False, []
    while time < 2400:
        leg = solve_ivp(
            rates, (time, 2400), state, args=(on,), events=switch, rtol=1e-11, atol=1e-12
        )
        time, state, on = leg.t[-1], leg.y[:, -1], not on
        times.append(time)
    assert len(times) > 8
    assert [one.time for one in result.switchings] == pytest.approx(times[:-1], rel=2e-6)
    assert result.energy == pytest.approx(state[2], rel=1e-5)


def test_lead_and_lag_pumps_of_a_wet_well_agree_with_solve_ivp():
    inflow = 120 / HOUR
    result = run(SUMP, count=2, start_level=[3, 4], inflow=inflow, duration="3 h")
    time, level, times = 0, 1, []
    for pumps, target in [(0, 3), (1, 4), (2, 1)] * 2:

        def reached(_, y, target=target):
            return y[0] - target

        reached.terminal = True
        leg = solve_ivp(
            lambda _, y, n=pumps: (inflow - (n and flow_at(20 - y[0], n))) / 4,
            (time, 1e6), [level], events=reached, rtol=1e-11, atol=1e-12, max_step=60,
        )  # fmt: skip
        time, level = leg.t[-1], target
        times += [time] * (2 if pumps == 2 else 1)
    assert [one.time for one in result.switchings[:8]] == pytest.approx(times, rel=1e-5)
    assert result.switchings[0].pump != result.switchings[4].pump


@pytest.mark.parametrize(
    ("station", "key", "count"),
    [
        (VESSEL, "demand", 1),
        (SUMP | {"start_level": [3, 3.1], "stop_level": [1, 2.9]}, "inflow", 3),
        (SUMP | {"start_level": [2, 2.2, 2.4]}, "inflow", 3),
    ],
)
def test_a_tank_of_the_required_size_gives_the_allowed_starts(station, key, count):
    size = run(station, 8, count, max_starts_per_hour=12, duration=1, **{key: 0}).tank
    resized = (
        {"area": size.required_area} if size.required_area else {"volume": size.required_volume}
    )
    result = run(station | resized, 8, count, duration="100 h", **{key: size.worst_flow})
    assert max(pump.starts_per_hour for pump in result.pumps) == pytest.approx(12, rel=5e-3)


def test_shortage_is_the_demand_that_the_pump_cannot_meet():
    result = run(TANK, demand="130 m3/h", initial_level=0, duration="10 h")
    assert result.shortage == pytest.approx(300, rel=1e-5)
    assert {"shortage", "never-stops"} <= codes(result)


def test_overflow_of_a_wet_well_and_of_a_tank():
    sump = run(SUMP, static=26, inflow="130 m3/h", initial_level=6, duration="10 h")
    assert (sump.overflow, sump.shortage) == pytest.approx((300, 0), rel=1e-5)
    keys = {"stop_level": 7, "start_level": 6, "initial_level": 6, "duration": "10 h"}
    tank = run(TANK, static=14, demand="40 m3/h", **keys)
    assert tank.overflow == pytest.approx(600, rel=1e-5)
    assert {"overflow", "never-stops"} <= codes(tank)


def test_dry_run_protection_locks_the_pump_out_until_the_well_has_refilled():
    well = {"area": 1, "inflow": "6 m3/h", "rest_level": 4, "dry_level": 1, "restart_level": 3}
    result = run(TANK, demand="1 m3/h", well=well, initial_level=0.5)
    _, stop, restart = result.switchings[:3]
    assert (stop.action, restart.action) == ("dry-stop", "start")
    assert restart.time - stop.time == pytest.approx(2 / 6 * HOUR)
    assert result.history.lowest_well_level.min() == pytest.approx(1)


def test_a_pump_that_cannot_reach_its_stop_level_settles_where_it_meets_the_demand():
    result = run(TANK, static=46, demand="20 m3/h", initial_level=1, duration="1 year")
    assert result.history.highest[-1] == pytest.approx(4 - 0.003 * 20**2, rel=1e-5)
    assert result.starts == 1
    assert "never-stops" in codes(result)


def test_a_drooping_curve_delivers_only_once_the_level_is_below_its_shut_off_head():
    levels = {"start_level": 1.5, "stop_level": 2, "initial_level": 1.5}
    result = run(TANK, 39, curve=DROOPING, demand="2 m3/h", duration="1.5 h", **levels)
    assert {"cannot-start", "no-delivery", "energy-unknown"} <= codes(result)
    assert result.history.lowest.min() == pytest.approx(1)  # 39 m + 1 m is the shut-off head
    assert result.run.stalled_time == pytest.approx(HOUR)
    assert result.energy is None


def test_chattering_is_noticed_and_past_a_limit_refused():
    narrow = {"stop_level": 1.01, "demand": "50 m3/h"}
    assert "chattering" in codes(run(TANK, duration="1 h", **narrow))
    with pytest.raises(pw.InputError, match="chatters"):
        run(TANK, duration="1 year", **narrow)


def test_a_year_gives_a_result_of_fixed_size():
    result = run(TANK, demand="50 m3/h", duration="1 year")
    assert result.starts > 10_000
    assert (len(result.switchings), result.history.time.size) == (1000, 200)
    assert result.balance_error < 1e-9


def test_suction_is_checked_at_the_lowest_level():
    curve = [point | {"npsh_required": 4} for point in BASE]
    case = {"pumps": [{"curve": curve}], "station": SUMP | {"inflow": "40 m3/h"}}
    for lift, is_short in ((6.3, False), (6.7, True)):  # 10.11 m + 1 m - lift against 4.6 m
        system = {"static_head": 35, "suction_lift": lift}
        assert ("npsh-insufficient" in codes(pw.station(case | {"system": system}))) is is_short


@settings(max_examples=25)
@given(
    station=st.sampled_from([TANK, TANK | {"stop_level": 7}, VESSEL, SUMP]),
    curve=st.sampled_from([BASE, DROOPING]),
    static=st.floats(0, 52),
    flows=st.lists(st.integers(0, 160), min_size=2, max_size=5),
    refill=st.none() | st.integers(0, 120),
)
def test_water_balances(station, curve, static, flows, refill):
    rows = [{"time": i * HOUR, "flow": flow / HOUR} for i, flow in enumerate(flows)]
    keys = {"inflow" if station is SUMP else "demand": rows}
    if refill is not None and station is not SUMP:
        levels = {"rest_level": 4, "dry_level": 1, "restart_level": 3}
        keys["well"] = {"area": 2, "inflow": refill / HOUR, **levels}
    r = run(station, static, 2, curve, **keys)
    brought, taken = (sum(flows), r.pumped_volume)[:: 1 if station is SUMP else -1]
    assert brought + r.shortage - taken - r.overflow == pytest.approx(r.stored_volume, abs=1e-6)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"stop_level": 1}, "above the start level"),
        ({"start_level": [1, 0.5]}, "2 duty pumps"),
        ({"start_level": 7, "stop_level": 8}, "above the overflow"),
        ({"initial_level": 9}, "above the overflow"),
        ({"inflow": 0.01}, "does not apply"),
        ({"diameter": 2}, "area: diameter is given as well"),
        ({"sheet": "1"}, "applies to a file"),
        ({"demand": []}, "missing"),
        (
            {"duration": "40 years", "demand": [{"time": t, "flow": 0} for t in (0, 1)]},
            "change over",
        ),
    ],
)
def test_bad_input(keys, message):
    with pytest.raises(pw.InputError, match=message):
        run(TANK | {"demand": 0.01} | keys)


@pytest.mark.parametrize("kind", ["open-tank", "pressure-tank", "wet-well"])
def test_examples(kind, cli, examples, tmp_path):
    path = examples / f"station-{kind}.toml"
    answer = cli("station", path, "--json").json
    assert answer["kind"] == tomllib.loads(path.read_text("utf-8"))["station"]["kind"]
    assert answer["starts"] > 10
    assert answer["balance_error"] < 1e-9
    report = tmp_path / "report.html"
    assert cli("station", path, "--duration", "10 d", "--report", report).code == 0
    assert "over the whole run" in report.read_text("utf-8")


def test_a_flat_top_holds_the_pressure_for_a_trickle():
    flat = [{"flow": q / HOUR, "head": h} for q, h in ((0, 50), (20, 50), (60, 45), (100, 30))]
    result = run(VESSEL, curve=flat, demand="1 L/h", initial_pressure="2 barg")
    gauge = result.history.highest[-1] - 101_325
    assert gauge == pytest.approx(30 * pw.water().density * G, rel=1e-5)
    assert result.run.steps < 5000


def test_a_booster_on_the_mains_is_not_said_to_fill_an_open_tank():
    system = {"static_head": 2, "suction_pressure": "1 barg", "suction_level": 0, "constant": 1e8}
    case = {"pumps": [{"curve": BASE}], "system": system, "station": VESSEL | {"demand": 1e-4}}
    found = codes(pw.station(case))
    assert "tank-open" not in found
    assert "suction-losses-unknown" in found
