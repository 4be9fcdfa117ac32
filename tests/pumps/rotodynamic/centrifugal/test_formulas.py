"""Check values worked by hand from the published formulas, for 100 m3/h, 32 m and 2900 rpm."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pumpwright.pumps.rotodynamic.blades import blade_speed
from pumpwright.pumps.rotodynamic.centrifugal import formulas, geometry, regulation

FLOW, NQ, DIAMETER, TIP_SPEED, DENSITY, G = 100 / 3600, 35.92, 0.1722, 26.15, 998.2, 9.80665


def near(value, rel=2e-3):
    return pytest.approx(value, rel=rel)


def test_outlet_proportions():
    assert formulas.head_coefficient(NQ) == near(0.9176)
    assert blade_speed(DIAMETER, 2900) == near(TIP_SPEED)
    assert formulas.width_ratio(NQ) * DIAMETER == near(0.01744)
    assert formulas.mean_diameter_ratio(100) == near(0.9109)
    assert formulas.shroud_angle(100) == near(53.9)


def test_eye_and_blade_count():
    through = FLOW / 0.97
    assert formulas.eye_factor(NQ) == near(1.066)
    assert 1.0663 * formulas.eye_for_least_velocity(through, 2900, 0.02) == near(0.07739)
    assert formulas.eye_for_least_npsh(through, 2900, 0.02) == near(0.0975)
    assert formulas.pfleiderer_blades(0.35, 20, 25) == near(5.17)


def test_slip():
    assert formulas.wiesner_slip(22.5, 6) == near(0.8235)
    assert formulas.slip_correction(NQ, mixed=False) * formulas.wiesner_slip(22.5, 6) == near(0.807)
    assert formulas.short_blade_factor(22.5, 6, 0.594) == 1
    assert formulas.short_blade_factor(22.5, 6, 0.7) == near(0.9823, 1e-4)
    assert 1 / formulas.open_share(7, 0.003, DIAMETER, 22) == near(1.1156)


def test_leakage():
    gap = formulas.ring_clearance(0.084)
    rise = formulas.static_rise(32, 32 / 0.9065, TIP_SPEED)
    assert gap == near(0.184e-3)
    assert formulas.side_room_rotation(DIAMETER, 0.084, gap, 2900, 1e-6) == near(0.574)
    assert formulas.ring_leakage(rise, DIAMETER, 0.084, gap, 2900, 1e-6) == near(0.499e-3)


def test_shut_off():
    assert formulas.shut_off_coefficient(NQ, diffuser=False) * TIP_SPEED**2 / (2 * G) == near(39.14)
    ratio = formulas.shut_off_coefficient(147, diffuser=True) / formulas.head_coefficient(147)
    assert ratio == near(2.16)
    assert formulas.shut_off_power_ratio(25) == 0.45


def test_volute():
    cutwater = DIAMETER * formulas.cutwater_ratio(NQ, 32, DENSITY)
    capacity = FLOW / (13.24 * DIAMETER / 2)
    assert cutwater == near(0.1933)
    assert formulas.round_section(capacity, cutwater + 0.02 * DIAMETER) == near(3117e-6, 3e-3)


@given(st.floats(0.005, 0.2), st.floats(0.05, 1))
def test_a_round_section_keeps_the_angular_momentum(bore, base):
    height = np.linspace(0, bore, 4001)
    width = 2 * np.sqrt(height * (bore - height))
    capacity = np.mean(width / (base / 2 + height)) * bore
    assert formulas.round_section_capacity(math.pi / 4 * bore**2, base) == near(capacity)
    assert formulas.round_section(capacity, base) == near(math.pi / 4 * bore**2)


@pytest.mark.parametrize("blades", range(2, 21))
def test_vanes_share_no_low_harmonic_with_the_blades(blades):
    for nq in (15, 40):
        vanes = geometry.usual_vanes(nq, blades)
        assert not {vanes, 2 * vanes, 3 * vanes} & {blades, 2 * blades, 3 * blades}


def test_radial_thrust():
    at_shut_off = formulas.volute_thrust_coefficient(NQ, 0)
    assert at_shut_off == near(0.3035)
    assert formulas.volute_thrust_coefficient(NQ, 1) == near(0.0226, 5e-3)
    assert at_shut_off * DENSITY * G * 39.14 * DIAMETER * 0.024 == near(481)


def test_axial_thrust():
    rise = formulas.static_rise(32, 32 / 0.9065, TIP_SPEED)
    rear = formulas.shroud_force(DIAMETER, 0.02, rise, TIP_SPEED, 0.5, DENSITY)
    front = formulas.shroud_force(DIAMETER, 0.084, rise, TIP_SPEED, 0.6, DENSITY)
    assert rear - front - DENSITY * FLOW / 0.97 * 6.524 == near(901, 5e-3)


def test_least_legal_efficiency():
    least = formulas.least_legal_efficiency(FLOW, NQ, regulation.CONSTANTS["ESOB", 2900])
    assert [share * least for _, share in regulation.LOADS] == near([0.7335, 0.7745, 0.7629], 2e-4)
