"""Many drooping pumps, H = r (50 + 0.2 Q - 0.0025 Q^2), with r close to 1. Flows are in m3/h."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright.system.operation.crossings import (
    at_flow,
    find_crossings,
    main_crossing,
    main_meeting,
)
from pumpwright.system.operation.group import InstalledPump, PumpGroup
from pumpwright.system.piping.path import OnePath
from pumpwright.system.piping.pipes import Resistance
from tests.system.plants import FLOWS, HOUR, case, codes, curve, saddled


def drooping(ratio):
    return curve(FLOWS, ratio * (50 + 0.2 * FLOWS - 0.0025 * FLOWS**2))


def falling_flows(ratios, head):
    return [np.roots([-0.0025, 0.2, 50 - head / one]).max() for one in ratios]


@pytest.mark.parametrize(("head", "is_assumed"), [(35, False), (53, True)])
def test_twenty_that_are_nearly_alike_add_their_flows(head, is_assumed):
    ratios = 1 + 0.001 * np.arange(20)
    flow = sum(falling_flows(ratios, head))
    result = pw.operate(case(*map(drooping, ratios), k=(head - 20) / flow**2))
    assert result.operating_point.flow * HOUR == pytest.approx(flow, rel=1e-4)
    assert ("sharing-assumed" in codes(result)) == is_assumed


def test_those_of_the_lowest_peaks_drop_out():
    """Peaks are at 54 r, so at 54.5 m those with r below 1.0093 give nothing."""
    ratios = 1 + 0.001 * np.arange(20)
    flows = falling_flows(ratios[10:], 54.5)
    point = pw.operate(case(*map(drooping, ratios), k=34.5 / sum(flows) ** 2)).operating_point
    assert [one.flow * HOUR for one in point.pumps] == pytest.approx([0] * 10 + flows, rel=1e-3)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.floats(0.8, 1.1), min_size=2, max_size=3), st.floats(10, 250), st.floats(38, 58))
def test_the_short_searches_agree_with_that_of_every_state(ratios, flow, head):
    pumps = [InstalledPump(drooping(one)) for one in ratios] + [InstalledPump(saddled(), 2)]
    group, flow = PumpGroup(tuple(pumps)), flow / HOUR
    losses = (Resistance(name="", coefficient=(head - 20) / flow**2),)
    system = OnePath(liquid=pumps[0].curve.liquid, static_head=20, discharge=losses)
    every, found = main_crossing(find_crossings(group, system)), main_meeting(group, system.head_at)
    assert (found and found.flow) == pytest.approx(every and every.flow, rel=1e-6)
    passing = [s for s in group.stretches if s.steady and s.flow[0] <= flow <= s.flow[-1]]
    if heads := [np.interp(flow, one.flow, one.head) for one in passing]:
        assert at_flow(group, flow).head == pytest.approx(max(heads), rel=1e-6)
    for one in find_crossings(replace(group, most_states=1), system):
        assert not one.stable or one.flow <= every.flow * (1 + 1e-6)
