from dataclasses import replace

import numpy as np
import pytest

from pumpwright import InputError, PumpCurve
from pumpwright.core.calculation import Calculation
from pumpwright.core.numerics import G
from pumpwright.hydraulics.trim import lowest_trim, trimmed

FLOW = np.array([0, 50, 100, 130]) / 3600
PUMP = PumpCurve(
    flow=FLOW,
    head=np.array([40, 38, 32, 26.48]),
    efficiency=np.array([0, 0.6, 0.8, 0.7]),
    npsh_required=1 + 100 * FLOW,
    speed_rpm=2900,
)


@pytest.mark.parametrize(
    ("rule", "flow", "head"),
    [("affinity", 96, 29.49), ("ray", 92.16, 29.49), ("iso-9906", 95.22, 29.01)],
)
def test_the_rules_at_96_percent(rule, flow, head):
    calc = Calculation()
    curve = trimmed(PUMP, 0.96, calc, rule)
    assert (curve.flow[2] * 3600, curve.head[2]) == pytest.approx((flow, head), abs=0.006)
    assert any(rule in notice.message for notice in calc.notices)


def test_a_trim_costs_efficiency_and_leaves_the_eye_alone():
    curve = trimmed(PUMP, 0.9, Calculation())
    lost = PUMP.best_efficiency_point.efficiency - curve.best_efficiency_point.efficiency
    assert lost == pytest.approx(0.02)
    assert curve.npsh_required == pytest.approx(1 + 100 * curve.flow)
    useful = curve.liquid.density * G * curve.flow * curve.head
    assert useful[1:] == pytest.approx((curve.efficiency * curve.shaft_power)[1:])


def test_limits():
    assert (lowest_trim(PUMP), lowest_trim(replace(PUMP, stages=4))) == (0.8, 0.95)
    trimmed(PUMP, 0.7, calc := Calculation())
    assert "out-of-range" in [notice.code for notice in calc.notices]
    for curve, ratio in ((PUMP, 0.3), (replace(PUMP, principle="displacement"), 0.9)):
        with pytest.raises(InputError):
            trimmed(curve, ratio, calc)
