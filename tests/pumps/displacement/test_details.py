import math
import pickle

import numpy as np
import pytest

import pumpwright as pw


def piston(**options):
    sizes = {"bore": 0.05, "stroke": 0.06, "speed_rpm": 300, "head": 50}
    return pw.predict(family="piston", **sizes | options)


def test_a_plain_vessel_holds_the_same_gas_at_atmospheric_pressure():
    details = piston(head="4.053 bar").details
    assert details.air_vessel_volume == pytest.approx(5 * details.gas_volume, rel=1e-3)
    assert piston(head="4.053 bar", pressure_ripple=0.1).details.gas_volume == pytest.approx(
        details.gas_volume / 2
    )


def test_a_differential_piston_delivers_the_same_flow_as_evenly_as_a_double_acting_one():
    single, differential = piston(rod_ratio=0), piston(action="differential", rod_ratio=0)
    assert differential.duty_point.flow == pytest.approx(single.duty_point.flow)
    assert differential.details.flow_ripple == pytest.approx(math.pi / 2, rel=1e-3)


def test_a_double_acting_duplex_has_its_cranks_at_a_right_angle():
    pump = piston(action="double-acting", cylinders=2, rod_diameter=0, rod_ratio=0)
    assert pump.details.flow_ripple == pytest.approx(0.325, abs=1e-3)


def test_gear_ripple_has_its_closed_form():
    pump = pw.predict(family="gear", module=0.003, teeth=12, width=0.02, speed_rpm=1450)
    base_pitch_squared = (math.pi * math.cos(math.radians(20))) ** 2
    expected = base_pitch_squared / (4 * 13 - base_pitch_squared / 3)
    assert pump.details.flow_ripple == pytest.approx(expected, rel=1e-3)


def test_the_plotted_delivery_averages_to_the_duty(examples):
    design = pw.design(examples / "piston.toml")
    plotted = design.to_dict()["details"]["delivery"]
    assert plotted["shaft_angle_deg"][-1] == pytest.approx(360)
    assert np.mean(plotted["flow"][:-1]) == pytest.approx(design.duty.flow, rel=1e-4)


def test_a_screw_pump_needs_no_damper(examples):
    details = pw.design(examples / "screw.toml").details
    assert (details.flow_ripple, details.gas_volume, details.acceleration_head) == (0, None, None)


def test_acceleration_head_comes_off_the_suction_lift():
    """5 m at 1 m/s, triplex at 300 rpm, k = 1.5: 6.73 m."""
    bare = piston(cylinders=3)
    bore = math.sqrt(4 * bare.duty_point.flow / math.pi)
    piped = piston(cylinders=3, suction_length=5, suction_bore=bore, npsh_available=8)
    assert piped.details.acceleration_head == pytest.approx(6.73, abs=0.005)
    assert bare.suction_lift - piped.suction_lift == pytest.approx(6.73, abs=0.005)
    assert "npsh-insufficient" in {notice.code for notice in piped.notices}
    assert "acceleration-head-unknown" in {notice.code for notice in bare.notices}


def test_a_design_can_be_sent_to_another_process(examples):
    design = pw.design(examples / "piston.toml")
    assert pickle.loads(pickle.dumps(design)).to_dict() == design.to_dict()
