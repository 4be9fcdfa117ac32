import pytest

import pumpwright as pw
from pumpwright.files.curves.file import CurveOptions, read_curve

POINTS = "Mill Pump3 5 58\nMill 9 46\nMill 13 29\nMill 16 0"


def read(curves=POINTS, units="LPS", pumps="", more="", **options):
    text = f"[OPTIONS]\nFLOW_UNITS {units}\n" * bool(units)
    text += f"[PUMPS]\nDuty WELL OUT Mill OFF 1.8 0.6\n{pumps}\n[CURVES]\n{curves}\n{more}"
    return read_curve(text.encode(), "lift.inp", CurveOptions(**options))


def codes(found):
    return {notice.code for notice in found.notices}


@pytest.mark.parametrize(
    "curves",
    [
        POINTS,
        POINTS.replace("Pump3", "PUMP5"),
        "MILL pump3\nmill 5 58 9 46 ;two to a line\nMill 13 29 16 0",
        "Mill Pump3 0 58\nMill 5 58\nMill 9 46\nMill 13 29\nMill 16 0\nMill 30 0",
    ],
)
def test_heads_come_first_and_are_joined_straight(curves):
    curve = read(curves).curve
    assert curve.head_at([0, 0.046, 0.052, 0.058]) == pytest.approx([16, 9, 7, 5])


@pytest.mark.parametrize(
    ("units", "flow", "head"),
    [
        ("CFS", 0.0283168, 0.3048), ("", 0.0283168, 0.3048), ("gpm", 6.30902e-5, 0.3048),
        ("MGD", 0.0438126, 0.3048), ("CMS", 1, 1), ("MLD", 1 / 86.4, 1),
    ],
)  # fmt: skip
def test_units(units, flow, head):
    found = read(units=units)
    assert found.curve.flow_at(9 * head) == pytest.approx(46 * flow, rel=1e-5)
    assert ("swmm-units" in codes(found)) == (not units)


@pytest.mark.parametrize("kind", ["Pump1", "Pump2", "Pump4", "ideal"])
def test_a_pump_without_a_head_curve_is_named_and_stops_no_other(kind):
    other = {"pumps": f"Sump WELL OUT {'*' if kind == 'ideal' else 'S'}", "more": f"S {kind} 1 5"}
    with pytest.raises(pw.InputError, match=f"'Sump' has no head curve.*SWMM.*{kind}"):
        read(pump="Sump", **other)
    assert "pumps-left-out" not in codes(read(pump="Duty", **other))
    found = read(**other)
    assert (found.curve.name, "pumps-left-out" in codes(found)) == ("Duty", True)


@pytest.mark.parametrize(
    ("curves", "why"),
    [
        ("Mill Pump3 5 58\nMill 4 46", "line 8: the heads"),
        ("Mill Pump3 5 40\nMill 9 46", "flows fall"),
        ("Mill Pump3 5 58", "one flow for all heads"),
        ("Mill Storage 0 9", "not a SWMM pump curve"),
        ("Other Pump3 5 58", "no curve 'Mill'"),
    ],
)
def test_faults_are_named(curves, why):
    with pytest.raises(pw.InputError, match=why):
        read(curves)


def test_a_control_of_the_setting_is_noticed():
    rule = "[CONTROLS]\nRULE R\nIF NODE WELL DEPTH > 1\nTHEN PUMP Duty SETTING = "
    assert "swmm-setting" in codes(read(more=f"{rule}0.8"))
    assert "swmm-setting" not in codes(read(more=f"{rule}1"))
