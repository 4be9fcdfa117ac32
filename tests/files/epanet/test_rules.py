"""The speed, curve and efficiency with which EPANET starts a pump."""

import pytest

import pumpwright as pw
from pumpwright.files.curves.file import read_curve
from tests.system.plants import run_epanet

NETWORK = """[JUNCTIONS]
J 0 0
[RESERVOIRS]
A 0
[TANKS]
T 17 3 0 6 10 0
[PIPES]
100 J T 0.001 2000 130 0
[PUMPS]
7 A J {}
[CURVES]
C 0 50
C 20 45
C 40 30
C 50 15
E 10 50
E 30 80
E 50 60
[PATTERNS]
S 0.9 0.8
S 0.75
[OPTIONS]
UNITS LPS
ACCURACY 0.00001
{}
[END]
"""
RULE = "[RULES]|RULE 1|IF TANK T LEVEL ABOVE 1|AND PUMP 7 SETTING IS 0.5|THEN PUMP 7 SETTING IS 0.8"
# The pump's line, further lines, and its speed at the start.
VARIANTS = [
    ("HEAD C", "[STATUS]|7 9 0.85", 0.85),
    ("HEAD C", "[STATUS]|5 10 0.85", 0.85),
    ("HEAD C", "[STATUS]|8 9 0.85", 1),
    ("HEAD C", "[STATUS]|5 A 0.85", 0.85),
    ("HEAD C", "[STATUS]|7 0.8|1 9 0.9", 0.9),
    ("HEAD C", "[STATUS]|1 9 0.9|7 0.8", 0.8),
    ("SPEED 0.8 HEAD C", "[STATUS]|1 9 Opened", 1),
    ("POWER 10 HEAD C", "", 1),
    ("speeds 0.9 heads C", "", 0.9),
    ("HEAD C SPEED 0.9 SPEED 0.8 SPEED", "", 0.8),
    ("HEAD C", "[CONTROLS]|LINK 7 0.85 AT TIME 0", 0.85),
    ("HEAD C", "[CONTROLS]|Pump 7 0.85 at time 0:00|LINK 7 0.9 AT TIME 0 MIN", 0.9),
    ("HEAD C", "[CONTROLS]|LINK 7 0.85 AT TIME 2", 1),
    ("HEAD C", "[CONTROLS]|LINK 7 0.85 AT TIME 0 DISABLED", 1),
    ("HEAD C", "[CONTROLS]|LINK 7 0.85 AT CLOCKTIME 12 AM", 0.85),
    ("HEAD C", "[CONTROLS]|LINK 7 0.85 AT CLOCKTIME 18:30|[TIMES]|Start ClockTime 6:30 pm", 0.85),
    ("HEAD C", "[CONTROLS]|LINK 7 0.85 AT CLOCKTIME 12 AM|[TIMES]|Start ClockTime 6", 1),
    ("HEAD C", "[CONTROLS]|LINK 7 0.85 IF NODE T BELOW 4|LINK 7 0.7 IF NODE T ABOVE 5", 0.85),
    ("HEAD C", "[CONTROLS]|LINK 7 0.85 IF NODE T ABOVE 3", 0.85),
    ("HEAD C SPEED 0.8", "[CONTROLS]|LINK 7 OPEN IF NODE T BELOW 4", 1),
    ("HEAD C", "[STATUS]|7 Closed|[CONTROLS]|LINK 7 0.85 AT TIME 0", 0.85),
    ("HEAD C", RULE, 1),
    ("HEAD C SPEED 0.7 PATTERN S", "", 0.9),
    ("HEAD C PATT S", "[TIMES]|Pattern Timestep 30 min|Pattern Start 2:30", 0.75),
    ("HEAD C PATTERN S", "[CONTROLS]|LINK 7 0.85 AT TIME 0", 0.85),
    ("HEAD C", "[ENERGY]|Global Pump Efficiency 60", 1),
    ("HEAD C", "[ENERGY]|GLOB EFFIC 50|GLOBAL PRICE 9|GLOBAL EFFIC 65", 1),
    ("HEAD C", "[ENERGY]|PUMP 7 CURVE EFFIC E", 1),
    ("HEAD C", "[ENERGY]|PUMP 7 EFFIC E|GLOBAL EFFIC 40|[STATUS]|6 8 0.8", 0.8),
    ("HEAD C", "UNITS CMH|Specific Gravity 1.2", 1),
]


def read(pump, more):
    return read_curve(NETWORK.format(pump, more.replace("|", "\n")).encode(), "net.inp")


@pytest.mark.parametrize(("pump", "more", "speed"), VARIANTS)
def test_a_pump_starts_as_in_epanet(pump, more, speed, tmp_path):
    curve = read(pump, more).curve
    assert curve.head[0] == pytest.approx(50 * speed**2)
    (path := tmp_path / "net.inp").write_text(
        NETWORK.format(pump, more.replace("|", "\n")), "utf-8"
    )
    flows, power = run_epanet(path)
    flow = curve.flow_at(20)
    assert flow * (3600 if "CMH" in more else 1e3) == pytest.approx(flows["7"], rel=1e-3)
    assert curve.power_at(flow) == pytest.approx(1e3 * power, rel=3e-3)


def said(found, code):
    return " ".join(notice.message for notice in found.notices if notice.code == code)


@pytest.mark.parametrize(
    ("pump", "more", "words"),
    [
        ("HEAD C", RULE, "[RULES], pump 7 may also run at 0.8 times"),
        ("HEAD C", "[CONTROLS]|LINK 7 0.85 IF NODE J BELOW 30", "[CONTROLS], pump 7 may also"),
        ("HEAD C PATTERN S", "", "0.75 to 0.8 times"),
        (
            "HEAD C",
            "[STATUS]|7 Closed|[CONTROLS]|LINK 7 0.85 AT TIME 4",
            "off; its curve is that at 0.85",
        ),
    ],
)
def test_other_speeds_are_named(pump, more, words):
    assert words in said(read(pump, more), "epanet-speed")


def test_switching_on_and_off_is_no_change_of_speed():
    more = "[CONTROLS]|LINK 7 OPEN IF NODE T BELOW 1|LINK 7 CLOSED IF NODE T ABOVE 5"
    assert not said(read("HEAD C", f"{more}|{RULE}|DISABLED"), "epanet-speed")


def test_the_later_of_head_and_power_holds():
    assert read("HEAD C POWER 10", "").curve.head_at(0.038196) == pytest.approx(26.71, abs=0.01)


def test_a_networks_curves_are_screened():
    assert "line 27" in said(read("HEAD D", "[CURVES]|D 0 60|D 9 557|D 20 43|D 30 21"), "spike")
    for more in ("GLOBAL EFFIC 120", "PUMP 7 EFFIC F|[CURVES]|F 10 80|F 30 105"):
        assert said(read("HEAD C", f"[ENERGY]|{more}"), "efficiency-impossible")


def test_too_many_lines_are_refused():
    with pytest.raises(pw.InputError, match="2,000,000 lines"):
        read("HEAD C", "a\n" * 2_000_000)
