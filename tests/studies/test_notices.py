"""Notices of designs and studies, each provoked through the public functions."""

from functools import partial

import pytest

import pumpwright as pw

DUTY = {"family": "centrifugal", "flow": "100 m3/h", "head": 32}
SMALL = {"family": "peripheral", "flow": "25 L/min", "head": 40}
WHEEL = {
    "family": "peripheral", "speed": 2900, "impeller_diameter": 0.074, "blade_height": 0.0075,
    "blade_width": 0.0035, "channel_depth": 0.003,
}  # fmt: skip
MODEL = {"flow": "2.9 L/s", "head": 14.3, "speed": 1450, "impeller_diameter": 0.15}
HOT = pw.PumpCurve(flow=[1e-4, 2e-4, 3e-4], head=[70, 55, 40], liquid=pw.water(350))
search = partial(pw.optimize, **SMALL, free={"blade_count": [30, 31]}, trials=20)
fit = partial(pw.calibrate, **WHEEL, curves=[HOT])

CASES = {
    "unsuited": partial(pw.design, **DUTY, self_priming=True),
    "npsh-uncertain": partial(pw.design, **DUTY),
    "no-standard-motor": partial(pw.design, family="centrifugal", flow=8, head=200),
    "outside-permitted-range": partial(
        pw.predict, family="side-channel", impeller_diameter=0.15, speed=1450, flow=1e-4
    ),
    "no-family-in-range": partial(pw.design, flow="100 m3/h", head=32, npsh_available=0.1),
    "priming-aid": partial(pw.design, flow="150 m3/h", head=30, self_priming=True),
    "calibrated": fit,
    "curve-liquid": fit,
    "model-optimum": search,
    "optimum-at-bound": search,
    "samples-left-out": partial(
        pw.tolerance, **WHEEL, scatter={"axial_clearance": "0.2 mm"}, samples=20
    ),
    "alternative": partial(pw.scale, model=MODEL, flow="6.5 L/s", head=4, speed=1450),
}


@pytest.mark.parametrize("code", CASES)
def test_a_notice_is_given(code):
    assert code in {notice.code for notice in CASES[code]().notices}
