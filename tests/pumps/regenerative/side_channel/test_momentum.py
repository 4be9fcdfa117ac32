import numpy as np
import pytest

import pumpwright as pw
from benchmarks.accuracy.peripheral import open_error

DUTY = {"family": "side-channel", "flow": "6.5 L/s", "head": "36 m", "speed_rpm": 1450}


def test_the_momentum_method_sizes_and_rates_a_side_channel_pump(tmp_path):
    pump = pw.design(**DUTY, method="momentum")
    assert pump.duty_point.head == pytest.approx(36, rel=0.02)
    assert 0.25 < pump.duty_point.efficiency < 0.45
    assert np.all(np.diff(pump.curve.shaft_power) < 0)
    pw.write_case(pump, tmp_path / "pump.toml")
    worn = pw.predict(tmp_path / "pump.toml", axial_clearance="0.6 mm")
    assert worn.duty_point.head < 0.97 * pump.duty_point.head


def test_the_notice_tells_how_it_agrees_with_the_open_type_table():
    errors = [open_error(ns, 1.0) for ns in (20, 30, 40, 50)]
    assert errors == pytest.approx([-1 / 3, -0.1, 0.1, 0.5], abs=0.07)
    notices = {one.code: one.message for one in pw.design(**DUTY, method="momentum").notices}
    told = f"{-100 * errors[0]:.0f} % lower at ns 20 and {100 * errors[-1]:.0f} % higher at ns 50"
    assert told in notices["momentum-open-type"]
