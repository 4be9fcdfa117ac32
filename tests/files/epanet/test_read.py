"""The expected flows and powers are those that EPANET 2.2 gives."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright.files.curves.file import CurveOptions, find_curves
from pumpwright.jobs.registry import view_of
from tests.system.plants import HOUR, case


def network(points, pump="HEAD C", more="", units="LPS"):
    rows = "\n".join(f" C\t{flow}\t{head} ;a comment" for flow, head in points)
    return f"[PUMPS]\nP A B {pump}\n[CURVES]\n{rows}\n[OPTIONS]\nUnits {units}\n{more}\n[END]\n"


def built(content):
    return [one.build(one.identity) for one in find_curves(content, "net.inp", CurveOptions())]


def read(text):
    (pump,) = built(text.encode())
    return pump.curve, {notice.code for notice in pump.notices}


@pytest.mark.parametrize(
    ("points", "head", "flow"),
    [
        ([(50, 30)], 37.5, 25.00),
        ([(0, 40), (50, 30), (80, 12)], 35, 36.44),
        ([(10, 40), (50, 30), (80, 12)], 35, 30),
        ([(0, 40), (80, 12)], 26, 40),
        ([(0, 40), (25, 30), (100, 20)], 38, 1),  # the exponent is a half
    ],
)
def test_head_rules(points, head, flow):
    assert 1e3 * read(network(points))[0].flow_at(head) == pytest.approx(flow, abs=0.01)


def test_three_points_above_zero_flow_are_straight_segments(tmp_path):
    path = tmp_path / "net.inp"
    path.write_text(network([(20, 49.2), (80, 37.2), (140, 10.8)], units="CMH"), encoding="utf-8")
    flow = pw.operate(case(path)).operating_point.flow
    assert flow * HOUR == pytest.approx(97.50, abs=0.01)


def test_a_pump_shows_its_own_points_whatever_is_wrong_with_another(tmp_path):
    path = tmp_path / "net.inp"
    path.write_text(network([(0, 40), (50, 30), (80, 12)], "HEAD C\nQ A B HEAD D"), "utf-8")
    result = pw.curve(path, pump="P")
    assert result.points.flow == pytest.approx([0, 0.05, 0.08])
    assert "From 3 points" in view_of(result).subtitle


def test_the_last_segment_is_extended():
    assert read(network([(10, 40), (50, 30), (80, 12)]))[0].head_at(0.09) == pytest.approx(6)


@pytest.mark.parametrize(
    ("units", "flow", "head"),
    [
        ("GPM", 6.30902e-5, 0.3048), ("cfs", 0.0283168, 0.3048), ("MGD", 0.0438126, 0.3048),
        ("IMGD", 0.0526168, 0.3048), ("AFD", 0.0142764, 0.3048), ("LPM", 1 / 6e4, 1),
        ("MLD", 1 / 86.4, 1), ("CMH", 1 / 3600, 1), ("CMD", 1 / 86400, 1), ("CMS", 1, 1),
    ],
)  # fmt: skip
def test_units(units, flow, head):
    curve, _ = read(network([(0, 2), (1, 1)], units=units))
    assert (curve.flow[1], curve.head[1]) == pytest.approx((flow, head), rel=1e-5)


def test_without_units_it_is_gpm_whatever_the_backdrop_says():
    text = "[PUMPS]\n9 9 10 HEAD 1\n[CURVES]\n1 1500 250\n[BACKDROP]\nUNITS Meters"
    curve, notices = read(text)
    assert curve.head_at(1500 * 6.30902e-5) == pytest.approx(76.2, rel=1e-5)
    assert "epanet-units" in notices


def test_the_global_efficiency_is_a_notice():
    curve, notices = read(network([(50, 30)]))
    assert curve.power_at(0.05) == pytest.approx(19.60e3, rel=2e-3)
    assert "efficiency-assumed" in notices
    assert curve.best_efficiency_point is None
    dense, _ = read(network([(50, 30)], more="Specific Gravity 1.2\n[ENERGY]\nGlobal Effic 60"))
    assert dense.power_at(0.05) == pytest.approx(9802.4 * 1.2 * 0.05 * 30 / 0.6)


def test_an_efficiency_curve_moves_with_the_speed():
    more = "[CURVES]\nE 20 55\nE 40 75\n[ENERGY]\nPump P Efficiency E"
    points = [(0, 40), (30, 35), (60, 25), (90, 5)]
    curve, notices = read(network(points, more=more))
    assert curve.efficiency_at([0.01, 0.03, 0.08]) == pytest.approx([0.55, 0.65, 0.75])
    assert "efficiency-assumed" not in notices
    for text in (
        network(points, "HEAD C SPEED 0.7", more),
        network(points, more=f"{more}\n[STATUS]\nP 0.7"),
    ):
        slow, _ = read(text)
        assert slow.head_at(0.7 * 0.06) == pytest.approx(25 * 0.49)
        assert slow.efficiency_at(0.7 * 0.06) == pytest.approx(0.7409, abs=1e-4)


@pytest.mark.parametrize("pump", ["POWER 10", "10"])
def test_a_constant_power_pump(pump):
    curve, notices = read(network([], pump))
    assert 1e3 * curve.flow_at(30) == pytest.approx(34.01, abs=0.01)
    assert curve.power_at(0.034) == pytest.approx(13.33e3, rel=3e-3)
    assert "epanet-constant-power" in notices


def test_points_in_place_as_epanet_1_wrote_them():
    assert 1e3 * read(network([], "30 50"))[0].flow_at(37.5) == pytest.approx(25, abs=0.01)
    assert 1e3 * read(network([], "40 30 50 12 80"))[0].flow_at(35) == pytest.approx(
        36.44, abs=0.01
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_windows_saves_them(encoding):
    text = network([(50, 30)]).lower().replace("\np ", '\n"Süd 1" ').replace("\n", "\r\n")
    curve = built((text + "[pumps]\nrubbish").encode(encoding))[0].curve
    assert (curve.name, float(curve.head_at(0.05))) == ("Süd 1", pytest.approx(30))


def test_a_drooping_curve_is_read_but_flagged():
    assert "epanet-invalid-curve" in read(network([(0, 40), (9, 42), (50, 30), (80, 9)]))[1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[JUNCTIONS]\nA 0", "no pump"),
        (network([(50, 30)], "HEAD D"), "line 2: there is no curve 'D'"),
        (network([(50, "1,5")]), "line 4: '1,5' is not a number"),
        (network([(50, 30), (40, 20)]), "line 5: the flows"),
        (network([(0, 30), (40, 35), (50, 20)]), "cannot lay"),
        (network([(50, 30)], "HEAD"), "ends too early"),
        (network([(50, 30)], "SPEED 1"), "no curve"),
        (network([(50, 30)], units="pints"), "not a unit"),
        (network([(50, 30)], "HEAD C\nP A B HEAD C"), "twice"),
    ],
)
def test_faults_name_their_line(text, words):
    with pytest.raises(pw.InputError, match=words):
        read(text)


WORDS = st.sampled_from(
    ["", "\n", "0", "-1", "1e-11", "1e9", "1e999", "nan", "30", "50.0000001", "C", "E", '"', ";",
     "POWER", "SPEED", "HEAD", "[END]", "[CURVES]\n", "\x00", "٣", "CMS", "0 0\nC 1"]
)  # fmt: skip
MORE = (
    "Viscosity 2\nSpecific Gravity 0.9\n[CURVES]\nE 0 0\nE 50 70\n[ENERGY]\nPump P Effic E\n"
    "Global Effic 60\n[STATUS]\nP 0.8\n[PUMPS]\nQ A B POWER 5\nR A B 40 30 50 12 80"
)


@settings(max_examples=400)
@given(
    st.integers(1, 4),
    st.lists(st.tuples(st.integers(0, 200), WORDS | st.text(max_size=3)), max_size=4),
)
def test_a_damaged_file_gives_sound_curves_or_an_input_error(size, edits):
    points = [(0, 40), (50, 30), (80, 12), (90, 2)][size == 1 :][:size]
    text = network(points, "HEAD C SPEED 0.9", MORE).replace("\t", " ").replace("\n", " \n ")
    words = text.split(" ")
    for place, word in edits:
        words[place % len(words)] = word
    try:
        pumps = built(" ".join(words).encode("utf-8", "replace"))
    except pw.InputError:
        return
    for curve in (pump.curve for pump in pumps):
        assert np.isfinite(curve.head_at(np.linspace(0, curve.flow[-1], 5))).all()
