import pytest

import pumpwright as pw
from pumpwright.jobs.registry import view_of
from tests.system.plants import HOUR, case, codes, displacement, message


def measured(flow=None, head=None, *pumps):
    return pw.operate(case(*pumps, measured={"flow": flow and flow / HOUR, "head": head}))


@pytest.mark.parametrize(
    ("flow", "head", "cause", "words"),
    [
        (99, 30.5, "neither", "both curves"),
        (70, 40.2, "system", "15.3 m more"),
        (63.25, 24, "pump", "80 % of its speed"),
        (60, 33, "both", "9.8 m less"),
        (70, None, "unknown", "15.3 m less"),
        (None, 40.2, "unknown", "70 m³/h"),
        (None, 60, "unknown", "nothing"),
    ],
)
def test_the_reading_points_to_pump_or_system(flow, head, cause, words):
    result = measured(flow, head)
    assert result.measured.cause == cause
    assert words in message(result, "measured-point")
    assert view_of(result).summary


def test_a_steep_curve_is_judged_by_its_flow():
    assert measured(99, 30, displacement(1e-5)).measured.cause == "neither"
    assert measured(80, 26.4, displacement(1e-5)).measured.cause == "pump"


@pytest.mark.parametrize("flow", [200, 1e5])
def test_a_reading_outside_the_data(flow):
    assert "outside-data" in codes(measured(flow, 10))


def gauged(measured, **system):
    return pw.operate(case(measured={"flow": 100 / HOUR, **measured}, **system))


@pytest.mark.parametrize(
    ("measured", "system"),
    [
        ({"head": "4.307 barg"}, {"suction_level": 14}),
        ({"head": "5.32 bara"}, {"suction_level": 14}),
        ({"discharge_pressure": "2.643 barg"}, {"suction_lift": 3}),
        ({"discharge_pressure": "3.937 barg", "suction_pressure": "1 barg"}, {}),
        (
            {"head": "2.741 barg"},
            {"suction_level": 0, "suction": [{"loss": 2, "flow": 100 / HOUR}]},
        ),
    ],
)
def test_a_gauge_is_not_a_head(measured, system):
    """Each is 30 m across the pump, at 0.09789 bar a metre."""
    result = gauged(measured, **system)
    assert result.measured.head == pytest.approx(30, abs=0.01)
    assert result.measured.cause == "neither"
    assert "gauge-head-assumed" in codes(result)


def test_gauges_count_the_velocity_heads_in_their_pipes():
    """3.537 m/s in 100 mm and 0.884 m/s in 200 mm."""
    pipes = {"suction": [{"length": 1, "bore": 0.2}], "discharge": [{"length": 1, "bore": 0.1}]}
    result = gauged({"head": "2.937 barg", "suction_pressure": "0 barg"}, **pipes)
    assert result.measured.head == pytest.approx(30 + 0.638 - 0.040, abs=0.01)


@pytest.mark.parametrize(
    ("measured", "words"),
    [
        ({"head": "3 barg"}, r"suction_pressure under \[system.measured] too"),
        ({"head": "3 barg", "suction_pressure": "4 barg"}, "which gauge"),
        ({"head": "30 m", "suction_pressure": "1 barg"}, "both gauges"),
    ],
)
def test_gauges_that_give_no_head_are_refused(measured, words):
    with pytest.raises(pw.InputError, match=words):
        gauged(measured)
