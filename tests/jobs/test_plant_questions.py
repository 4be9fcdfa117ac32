"""Whole cases, worked by hand. The pump has H = 56 - 12 (Q/140)^2 in m3/h, and 79 % at 140."""

import math

import numpy as np
import pint
import pytest
from fluids import Colebrook

import pumpwright as pw

SHARE = np.linspace(0, 1.5, 31)
PUMP = pw.PumpCurve(
    flow=140 / 3600 * SHARE, head=56 - 12 * SHARE**2, efficiency=0.79 * SHARE * (2 - SHARE)
)
SYSTEM = {"static_head": 25, "through": {"flow": "140 m3/h", "head": 44}}


def operated(system=SYSTEM, pump=PUMP, **tables):
    return pw.operate({"pumps": [{"curve": pump}], "system": system, **tables})


def test_a_discharge_gauge_is_not_the_pumps_head():
    measured = {"flow": "140 m3/h", "head": "5.68 barg"}
    found = operated(SYSTEM | {"suction_level": 14, "measured": measured}).measured
    assert (found.head, found.cause) == (pytest.approx(5.68e5 / 9789.1 - 14, abs=0.01), "neither")


def test_hours_without_flow_cost_nothing():
    profile = [{"flow": "0 m3/h", "hours": "5760 h"}, {"flow": "110 m3/h", "hours": "3000 h"}]
    control = {"profile": profile, "methods": ["throttle"]}
    (throttled,) = operated(control=control, energy={"motor_efficiency": 0.9}).control
    assert throttled.energy / 3.6e6 == pytest.approx(64_278, rel=1e-3)


def test_a_flow_with_a_unit_is_converted():
    assert PUMP.head_at(70 * pint.UnitRegistry()("m^3/h")) == pytest.approx(53.0)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_a_saved_piston_pump_still_pulses_in_its_suction_pipe(suffix, tmp_path):
    triplex = pw.PumpCurve(
        flow=[0.0019, 0.002, 0.0021], head=[1600, 800, 0], npsh_required=[5, 5, 5],
        principle="displacement", speed_rpm=400, acceleration_factor=0.044,
    )  # fmt: skip
    pw.write_curve(triplex, path := tmp_path / f"triplex{suffix}")
    system = {"static_head": 800, "suction_level": 1, "suction": [{"length": 2, "bore": 0.032}]}
    assert operated(system, path).suction.npsh_available == pytest.approx(1.713, abs=0.01)


def test_two_hundred_pipes_over_a_hundred_flows():
    bores, flows = np.linspace(0.12, 0.14, 200), np.linspace(20, 120, 100) / 3600
    pipes = [{"length": 2, "bore": bore, "roughness": 5e-5} for bore in bores]
    control = {"profile": [{"flow": q, "hours": "10 h"} for q in flows], "methods": ["speed"]}
    points = operated({"static_head": 10, "discharge": pipes}, control=control).control[0].points
    for point in points[::33]:
        speeds = point.flow / (math.pi / 4 * bores**2)
        losses = [
            Colebrook(v * d / 1.0034e-6, 5e-5 / d) * 2 / d * v**2 / (2 * 9.80665)
            for v, d in zip(speeds.tolist(), bores.tolist(), strict=True)
        ]
        assert point.head == pytest.approx(10 + sum(losses), rel=1e-4)
