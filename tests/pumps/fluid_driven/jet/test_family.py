import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright.core.numerics import G
from pumpwright.pumps.fluid_driven.jet.formulas import Mixer, cavitating_speed

DUTY = {"family": "jet", "flow": 0.002, "head": 8.0}
PUMP = {"family": "jet", "nozzle_diameter": 0.01, "throat_diameter": 0.02}


def codes(result):
    return {notice.code for notice in result.notices}


def mixer(drawn_back):
    return Mixer(0.25, 0.05, 0.1, 0.2, drawn_back)


def test_head_ratios_worked_from_the_published_equations():
    assert mixer(False).head_ratio(3, 1) == pytest.approx(0.3577, abs=1e-4)
    assert mixer(True).head_ratio(3, 1) == pytest.approx(0.3035, abs=1e-4)
    assert mixer(True).head_ratio(3, 0) == pytest.approx(0.680, abs=1e-3)
    flow_ratio = np.linspace(0, 2, 2001)
    efficiency = mixer(True).efficiency(3, flow_ratio)
    assert efficiency.max() == pytest.approx(0.305, abs=1e-3)
    assert flow_ratio[efficiency.argmax()] == pytest.approx(0.94, abs=0.01)


def test_cavitation_limit():
    drawn = cavitating_speed((1e5 - 2339) / (998.2 * G), 1.35)
    assert mixer(True).flow_ratio(20, drawn) == pytest.approx(1.806, abs=1e-3)


# With the nozzle drawn back, fluids has the sign of the suction loss wrong; so that loss is zero.
@pytest.mark.parametrize(("gap", "suction_loss"), [(0.0, 0.1), (0.01, 0.0)])
def test_the_outlet_pressure_is_that_of_fluids(gap, suction_loss):
    from fluids.jet_pump import liquid_jet_pump_pressure_ratio

    pump = pw.predict(
        **PUMP, driving_pressure=4e5, nozzle_gap=gap, suction_loss=suction_loss, flow=0.0015
    )
    density, suction = pump.liquid.density, pump.geometry.suction_pressure
    peer = liquid_jet_pump_pressure_ratio(
        density, density, Km=0.1, Kd=0.1, Ks=suction_loss, Kp=0.05, d_nozzle=0.01, d_mixing=0.02,
        d_diffuser=0.05, Qp=pump.details.driving_flow, Qs=0.0015, P1=4e5, P2=suction,
        nozzle_retracted=gap > 0,
    )  # fmt: skip
    assert pump.duty_point.head * density * G == pytest.approx(peer["P5"] - suction, rel=1e-4)


def test_the_curve_drops_at_the_cavitation_limit():
    pump = pw.predict(**PUMP, driving_pressure="8 barg", head=2)
    limit = math.pi / 4 * 3e-4 * math.sqrt(2 * (101325 - 2339) / (1.35 * 998.2))
    assert pump.duty_point.flow == pytest.approx(limit, rel=1e-3)
    assert pump.curve.flow_at(15) == pytest.approx(limit, rel=1e-3)
    assert "cavitating" in codes(pump)


@given(st.floats(1e-4, 1), st.floats(1, 200), st.floats(2, 30))
def test_a_design_meets_its_duty_short_of_cavitation(flow, head, npsh):
    pump = pw.design(family="jet", flow=flow, head=head, npsh_available=npsh)
    assert pump.duty_point.head == pytest.approx(head, rel=1e-3)
    assert flow <= 0.901 * pump.details.cavitation_flow
    assert "npsh-insufficient" not in codes(pump)
    useful = pump.liquid.density * G * flow * head
    assert pump.duty_point.efficiency == pytest.approx(useful / pump.details.driving_power, 1e-3)


@pytest.mark.parametrize(
    "fixed",
    [
        {"nozzle_diameter": 0.01},
        {"throat_diameter": 0.022, "driving_pressure": 5e5},
        {"nozzle_diameter": 0.009, "driving_pressure": 5e5},
        {"area_ratio": 0.2, "driving_pressure": 5e5},
        {"nozzle_diameter": 0.01, "throat_diameter": 0.02},
        {"diffuser_diameter": 0.035, "nozzle_gap": 0.0},
    ],
)
def test_the_rest_follows_what_is_fixed(fixed):
    pump = pw.design(**DUTY, **fixed)
    assert pump.duty_point.head == pytest.approx(8, rel=2e-3)
    assert {name: getattr(pump.geometry, name) for name in fixed} == pytest.approx(fixed)


@pytest.mark.parametrize(
    "wrong",
    [{"driving_pressure": "0.8 barg"}, {"throat_diameter": 0.005}, {"suction_pressure": 1000.0}],
)
def test_what_cannot_work_is_refused_by_name(wrong):
    with pytest.raises(pw.InputError) as error:
        pw.design(**DUTY, **wrong)
    assert error.value.where in wrong


def test_a_system_is_told_that_its_pipe_also_carries_the_driving_flow():
    pump = {"family": "jet", "flow": "6 m3/h", "head": "8 m"}
    found = pw.operate({"pumps": [pump], "system": {"static_head": "8 m"}})
    assert "driving-flow-left-out" in {notice.code for notice in found.notices}


def test_a_system_that_makes_it_cavitate_is_told():
    pump = {**PUMP, "driving_pressure": "8 barg"}
    found = pw.operate({"pumps": [pump], "system": {"static_head": "5 m"}})
    assert "above-greatest-flow" in codes(found)


def test_a_lossy_entry_cavitates_where_its_pressure_falls_to_boiling():
    """Bernoulli: p_s - (1 + K_s) rho v^2/2 = p_v."""
    lossy = {**PUMP, "driving_pressure": "8 barg", "suction_loss": 1.0}
    limit = math.pi / 4 * 3e-4 * math.sqrt((101325 - 2339) / 998.2)
    assert pw.predict(**lossy).details.cavitation_flow == pytest.approx(limit, rel=1e-3)
    stated = pw.predict(**lossy, cavitation_coefficient=1.35)
    assert any("boils" in notice.message for notice in stated.notices)


def test_the_driving_pressure_s_range_ends_at_100_bar_gauge():
    assert "out-of-range" not in codes(pw.predict(**PUMP, driving_pressure="100 barg"))
