import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import pumpwright as pw
from pumpwright.core.numerics import ATMOSPHERE, G, floats
from pumpwright.hydraulics.liquid import water
from pumpwright.pumps.fluid_driven.airlift.formulas import Riser

PUMP = {"family": "airlift", "head": 1.5, "riser_bore": 0.05, "riser_length": 5}
DUTY = {"family": "airlift", "flow": 0.002, "head": 1.5}


def riser(bore, length):
    return Riser(floats(bore), floats(length), water())


def test_a_50_mm_riser_gives_about_what_stenning_and_martin_do():
    pump = pw.predict(**PUMP, air_mass_flow=0.003 * 1.4)  # 3 L/s at the mean pressure
    assert pump.duty_point.flow == pytest.approx(2.35e-3, rel=0.1)
    assert pump.details.submergence == pytest.approx(0.7)
    assert pump.details.air_pressure == pytest.approx(998.2 * G * 3.5, rel=1e-4)


def test_the_compressor_works_isentropically():
    found = pw.predict(**PUMP, air_mass_flow=0.003, compressor_efficiency=1).details
    heating = 293.15 * ((1 + found.air_pressure / ATMOSPHERE) ** (0.4 / 1.4) - 1)
    assert found.compressor_power == pytest.approx(0.003 * 1005 * heating, rel=1e-3)


def test_without_air_it_is_a_plain_pipe():
    friction = 0.316 / (0.05 / water().kinematic_viscosity) ** 0.25 * 5 / 0.05
    assert riser(0.05, 5).lift(1.0, 0.0) == pytest.approx(-(1.5 + friction) / (2 * G))


def test_the_air_expands_as_a_fine_integration_has_it():
    deep, atmosphere = riser(0.08, 100), ATMOSPHERE / (water().density * G)

    def gradient(_, head):
        return deep.slugs(floats(1.0), 6 / (1 + head / atmosphere)).gradient

    exact = solve_ivp(gradient, (0, 100), [0.0], rtol=1e-7).y[0, -1]
    assert deep.column(floats(1.0), floats(6.0)) == pytest.approx(exact, rel=3e-3)


@given(st.floats(0.004, 2), st.floats(0, 5), st.floats(0, 30))
def test_the_film_drains_what_the_bubble_overtakes(bore, liquid, air):
    s = riser(bore, 5).slugs(floats(liquid), floats(air))
    net = s.bubble_speed * (1 - s.film_share) - s.film_speed * s.film_share
    assert net == pytest.approx(liquid + air, rel=1e-5, abs=1e-7)


@pytest.mark.parametrize("air", [1e-8, 1e-4])
def test_too_little_air_gives_no_flow_and_says_why(air):
    pump = pw.predict(**PUMP, air_mass_flow=air)
    assert pump.duty_point.flow == 0
    assert any("too little air" in notice.message for notice in pump.notices)


def test_flow_begins_at_the_least_air():
    least = pw.predict(**PUMP, air_mass_flow=0.003).details.least_air_mass_flow
    assert pw.predict(**PUMP, air_mass_flow=0.99 * least).duty_point.flow == 0
    assert pw.predict(**PUMP, air_mass_flow=1.01 * least).duty_point.flow > 0


def test_a_narrow_riser_lifts_at_a_low_submergence():
    """Becaria et al. 2006 saw flow at 12 %, where drift flux gives none."""
    assert riser(0.012, 3).liquid_speed_at(0.88 * 3, 1.5) > 0


@settings(max_examples=15)
@given(st.floats(1e-5, 0.5), st.floats(0.5, 200))
def test_a_design_meets_its_duty_with_less_work_than_the_air_gives(flow, head):
    pump = pw.design(family="airlift", flow=flow, head=head)
    assert pump.duty_point.head == pytest.approx(head, rel=2e-3)
    assert np.all(np.diff(pump.curve.head) < 0)
    assert np.all(pump.curve.efficiency < 1)
    assert np.all(np.diff([line.flow for line in pump.details.delivery], axis=0) >= 0)


@pytest.mark.parametrize(
    "fixed",
    [
        {"riser_bore": 0.05},
        {"air_mass_flow": 0.004},
        {"riser_bore": 0.06, "air_mass_flow": 0.002},
        {"riser_length": 3.0},
    ],
)
def test_the_rest_follows_what_is_fixed(fixed):
    pump = pw.design(**DUTY, **fixed)
    assert pump.duty_point.head == pytest.approx(1.5, rel=2e-3)
    assert all(math.isclose(getattr(pump.geometry, name), fixed[name]) for name in fixed)


def test_the_submergence_gives_the_length():
    assert pw.design(**DUTY, submergence="75 %").geometry.riser_length == pytest.approx(6)


@pytest.mark.parametrize(
    "wrong",
    [
        {"riser_length": 1.0},
        {"riser_bore": 0.015},
        {"air_mass_flow": 1e-4},
        {"submergence": 0.5, "riser_length": 5},
    ],
)
def test_what_cannot_work_is_refused_by_name(wrong):
    with pytest.raises(pw.InputError) as error:
        pw.design(**DUTY, **wrong)
    assert error.value.where in wrong


def test_a_loss_at_the_foot_takes_its_speed_heads_from_the_column():
    pump = pw.design(**DUTY, riser_bore=0.05, entry_loss=10.5)
    g, speed = pump.geometry, 0.002 / (math.pi * 0.025**2)
    bare = riser(0.05, g.riser_length)
    lift = bare.lift(speed, bare.air_speed(g.air_mass_flow))
    assert pump.duty_point.head == pytest.approx(1.5, rel=2e-3)
    assert lift - 1.5 == pytest.approx(10 * speed**2 / (2 * G), rel=0.01)
