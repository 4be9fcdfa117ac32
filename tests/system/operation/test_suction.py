import pytest

import pumpwright as pw
from tests.system.plants import FLOWS, HOUR, base, case, codes, displacement, message, pipe

PUMP = base(npsh_required=1 + 3e-4 * FLOWS**2)  # 4 m at 100 m3/h
LOSS = [{"loss": 0.5, "flow": 100 / HOUR}]


@pytest.mark.parametrize("level", [{"suction_lift": "3 m"}, {"suction_level": "-3 m"}])
def test_a_lift_counts_against_the_npsh(level):
    result = pw.operate(case(PUMP, suction=LOSS, **level))
    assert result.operating_point.npsh_available == pytest.approx(6.61, abs=0.005)
    assert result.suction.greatest_lift == pytest.approx(9.61 - 4 - 0.6, abs=0.005)
    assert result.suction.greatest_flow * HOUR == pytest.approx((5.512 / 3.5e-4) ** 0.5, rel=1e-3)
    assert result.suction.booster_head == 0
    assert "npsh-insufficient" not in codes(result)


def test_hot_water_high_up_needs_a_booster():
    """At 80 degC: 47.41 kPa and 971.8 kg/m3. At 2000 m: 79.5 kPa."""
    hot = {"liquid": {"temperature": "80 degC"}}
    result = pw.operate(case(PUMP, suction=LOSS, suction_level=0, altitude=2000, tables=hot))
    assert result.suction.npsh_available == pytest.approx(2.867, abs=0.005)
    assert result.suction.booster_head == pytest.approx(4.6 - 2.867, abs=0.005)
    assert {"npsh-insufficient", "booster-needed"} <= codes(result)


def test_a_saturated_liquid_has_only_its_level():
    hot = {"liquid": {"temperature": "150 degC"}}
    tanks = {"suction_pressure": "saturated", "discharge_pressure": "saturated"}
    result = pw.operate(case(PUMP, suction=LOSS, npsh_margin=1, tables=hot, **tanks))
    assert result.suction.least_level == pytest.approx(4 + 0.5 + 1)
    assert result.suction.greatest_lift is None
    assert "5.5 m above" in message(result, "flooded-suction")
    assert "liquid-boils" in codes(pw.operate(case(PUMP, tables=hot)))


def test_a_booster_feeds_the_pump_behind_it():
    booster = base(npsh_required=0 * FLOWS + 1)
    data = case(booster, PUMP, static=50, suction=LOSS, suction_lift=7, arrangement="series")
    result = pw.operate(data)
    first, second = result.operating_point.pumps
    assert second.npsh_available == pytest.approx(first.npsh_available + 30)
    assert result.suction.npsh_required == pytest.approx(1)
    assert "npsh-insufficient" not in codes(result)


def test_parallel_pumps_share_the_suction_pipe():
    point = pw.operate(
        case({"curve": PUMP, "count": 2}, suction=LOSS, suction_lift=3)
    ).operating_point
    assert (point.npsh_available, point.npsh_required) == pytest.approx((6.11, 2.5), abs=0.005)


def test_acceleration_head():
    """A triplex at 300 rpm, on 5 m of pipe at 1 m/s, spends 6.73 m."""
    line = [pipe(5, (4 * 100 / HOUR / 3.14159) ** 0.5)]
    smooth, pulsing = (
        pw.operate(case(displacement(1e-5, acceleration_factor=one), suction=line, suction_level=0))
        for one in (None, 0.066 / 1.5)
    )
    lost = smooth.suction.npsh_available - pulsing.suction.npsh_available
    assert lost == pytest.approx(6.73, abs=0.005)


def test_what_cannot_be_checked_is_said():
    assert "npsh-unknown" in codes(pw.operate(case(suction_lift=3)))
    assert "npsh-insufficient" in codes(pw.operate(case(suction_lift=12)))
    brine = {"liquid": {"density": 1100, "viscosity": 1e-3}}
    assert "vapour-pressure-unknown" in codes(pw.operate(case(PUMP, suction_lift=3, tables=brine)))


def test_no_lift_is_promised_while_one_pump_is_past_its_npsh_data():
    short = base(npsh_required=[3] * 5 + [float("nan")] * 11)
    result = pw.operate(case(short, base(npsh_required=[1] * 16), suction_lift=2))
    assert result.suction.greatest_lift is None
    assert "npsh-unknown" in codes(result)
