"""An input for each notice code that no other test provokes. Flows here are in m3/h."""

import pytest

import pumpwright as pw
from tests.system.plants import HOUR, base, case, codes, curve, message

TANK = {"kind": "open-tank", "area": 10, "height": 3, "start_level": 1, "stop_level": 2}
WELL = {"area": 1, "inflow": 5 / HOUR, "rest_level": 3, "dry_level": 1, "restart_level": 2}
VESSEL = {
    "kind": "pressure-tank", "volume": 2, "start_pressure": "1 barg", "stop_pressure": "2 barg",
}  # fmt: skip
PROFILE = [{"flow": flow / HOUR, "share": 0.05} for flow in range(50, 150, 5)]
THROTTLED = {"profile": PROFILE, "methods": "throttle"}
RISING = curve([0, 50, 100], [10, 30, 70], straight=True)
MIDNIGHT = "Time,Demand [m3/h]\n" + "".join(
    f"2024-01-0{day} {hour:02}:00,{hour + 1}\n" for day in (1, 2) for hour in (6, 12, 18, 0)
)
CATALOGUE = "Pump,Flow [m3/h],Head [m],Efficiency [%],Price\n" + "".join(
    f"A,{flow},{50 - 0.002 * flow**2},{0.75 * flow * (2 - flow / 100)},900\n"
    for flow in range(0, 141, 20)
)
NO_POWER = "Pump,Flow [m3/h],Head [m]\nB,0,50\nB,60,43\nB,120,21\n"
COSTED = {"years": 10, "price": 0.2}


@pytest.mark.parametrize(
    ("code", "data"),
    [
        ("arrangement-assumed", case(base(), base())),
        ("static-head-assumed", {"pumps": [{"curve": base()}], "system": {"constant": 1e8}}),
        ("no-losses", case(k=None)),
        ("overspeed", case({"curve": base(), "speed_ratio": 1.1})),
        ("below-least-flow", case(base(min_flow=110 / HOUR))),
        ("no-stable-point", case(RISING, k=0.0)),
        ("staging-assumed", case(*[base()] * 5, tables={"control": THROTTLED})),
    ],
)
def test_operate(code, data):
    assert code in codes(pw.operate(data))


@pytest.mark.parametrize(
    ("code", "table", "static"),
    [
        ("duration-assumed", TANK, 20),
        ("series-read", TANK | {"demand": [{"time": t, "flow": 0.01} for t in (0, HOUR)]}, 20),
        ("series-midnight", TANK | {"demand": "log.csv"}, 20),
        ("flows-by-gravity", TANK, -5),
        ("dry-run", TANK | {"well": WELL}, 20),
        ("never-starts", TANK | {"duration": 60}, 20),
        ("too-many-starts", TANK | {"max_starts_per_hour": 1}, 20),  # it cycles in 24 min
        ("tank-too-small", TANK | {"max_starts_per_hour": 1, "demand": 1 / HOUR}, 20),
        ("tank-not-sized", TANK | {"max_starts_per_hour": 1}, 55),
        ("precharge-assumed", VESSEL, 5),
        ("gas-isothermal", VESSEL, 5),
    ],
)
def test_station(code, table, static):
    tables = {"station": {"demand": 50 / HOUR} | table, "files": {"log.csv": MIDNIGHT}}
    assert code in codes(pw.station(case(static=static, tables=tables)))


@pytest.mark.parametrize(
    ("code", "files", "options"),
    [
        ("npsh-not-checked", [CATALOGUE], {}),
        ("oversized", [CATALOGUE], {"head": 20}),
        ("not-ranked", [CATALOGUE, NO_POWER], {}),
        ("unreadable", [CATALOGUE, "no table"], {}),
        ("not-trimmable", [CATALOGUE], {"trim": True, "principle": "regenerative"}),
        ("drive-price-assumed", [CATALOGUE], COSTED | {"variable_speed": True}),
        ("price-of-listed", [CATALOGUE], COSTED | {"head": 70, "max_stages": 2}),
    ],
)
def test_select(code, files, options):
    named = {f"{i}.csv": text for i, text in enumerate(files)}
    duty = {"flow": 80 / HOUR, "head": 35} | options
    assert code in codes(pw.select({"files": named}, catalogue=list(named), **duty))


def test_a_ratio_beyond_a_limit_does_not_read_as_the_limit():
    """The pump is at its best at 100 m3/h."""
    at_the_edge = case(static=50 - 0.003 * 69.8**2)
    assert "just under 70 %" in message(pw.operate(at_the_edge), "far-from-best")
    throttled = case(tables={"control": {"flow": 69.8 / HOUR, "methods": "throttle"}})
    assert "just under 70 %" in message(pw.operate(throttled), "far-from-best")
