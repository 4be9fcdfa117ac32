import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pumpwright.hydraulics.matching import speed_for, trim_for
from pumpwright.system.operation.group import InstalledPump
from tests.system.plants import BASE_HEADS, FLOWS, HOUR, base, curve, displacement, drooping

WIDE = (0.01, 5.0)
STRONG = InstalledPump(base())  # H = 50 - 0.002 Q^2
WEAK = InstalledPump(curve(FLOWS, BASE_HEADS - 10))


@settings(max_examples=15)
@given(st.floats(10, 250), st.floats(5, 60), st.integers(1, 3), st.booleans())
def test_like_pumps_follow_the_closed_form(flow, head, count, in_series):
    each_flow, each_head = (flow, head / count) if in_series else (flow / count, head)
    pumps = [InstalledPump(base(), count)]
    match = speed_for(pumps, flow / HOUR, head, WIDE, in_series=in_series)
    assert match == pytest.approx((((each_head + 0.002 * each_flow**2) / 50) ** 0.5, 0))


@settings(max_examples=10)
@given(st.floats(0.7, 1.3), st.floats(5, 19))
def test_unlike_pumps_add_their_flows_or_their_heads(speed, head):
    flow = sum(((top * speed**2 - head) / 0.002) ** 0.5 for top in (50, 40))
    assert speed_for([STRONG, WEAK], flow / HOUR, head, WIDE).ratio == pytest.approx(speed)
    total = 90 * speed**2 - 0.004 * 60**2
    match = speed_for([STRONG, WEAK], 60 / HOUR, total, WIDE, in_series=True)
    assert match.ratio == pytest.approx(speed)


def test_a_pump_that_is_shut_out_adds_nothing():
    assert speed_for([STRONG, WEAK], 50 / HOUR, 45, WIDE).ratio == pytest.approx(1)


def test_where_a_drooping_pump_would_add_too_much_the_others_do_without_it():
    # At its peak of 42.5 m it adds 25 m3/h at once, to the other's 61.2.
    match = speed_for([STRONG, InstalledPump(drooping())], 70 / HOUR, 42.5, WIDE)
    assert match == pytest.approx((((42.5 + 0.002 * 70**2) / 50) ** 0.5, 0))


def test_a_displacement_pump_makes_up_for_its_slip():
    # 100 s - 4 = 56 at 30 m, alone or as the second of two in series.
    one, two = (InstalledPump(displacement(), count) for count in (1, 2))
    assert speed_for([one], 56 / HOUR, 30, WIDE).ratio == pytest.approx(0.6)
    assert speed_for([two], 56 / HOUR, 60, WIDE, in_series=True).ratio == pytest.approx(0.6)


def test_each_rule_has_its_own_trim():
    ray, affinity = (trim_for([STRONG], 80 / HOUR, 26.4, (0.5, 1), r) for r in (None, "affinity"))
    assert ray.ratio**2 == pytest.approx(np.roots([50, -26.4, -12.8]).max())
    assert affinity.ratio**2 == pytest.approx((26.4 + 12.8) / 50)


def test_beyond_a_limit_the_answer_is_that_limit_and_what_is_spare():
    assert speed_for([STRONG], 100 / HOUR, 40, (0.5, 1)) == pytest.approx((1, -0.25))
    assert speed_for([STRONG], 25 / HOUR, 5, (0.5, 1)) == pytest.approx((0.5, 1.25))
