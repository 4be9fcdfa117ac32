"""Expected values are the two worked examples of ANSI/HI 9.6.7, recomputed from its formulas."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pumpwright import InputError, Liquid, PumpCurve, water
from pumpwright.core.calculation import Calculation
from pumpwright.core.numerics import G
from pumpwright.hydraulics.viscosity import (
    duty_on_water,
    factors,
    in_liquid,
    npsh_factor,
    selection_b,
)

PUMP = PumpCurve(
    flow=np.array([66, 88, 110, 132]) / 3600,
    head=np.array([87.3, 83, 77, 69.7]),
    efficiency=np.array([0.6, 0.66, 0.68, 0.66]),
    speed_rpm=2950,
    straight=True,
)


def oil(centistokes, density=900.0):
    return Liquid(name="oil", density=density, viscosity=centistokes * 1e-6 * density)


def converted(curve, liquid):
    calc = Calculation()
    return in_liquid(curve, liquid, calc), {notice.code for notice in calc.notices}


def test_example_1():
    curve = converted(PUMP, oil(120))[0]
    best = curve.best_efficiency_point
    found = (best.flow * 3600, best.head, best.efficiency, best.shaft_power)
    assert found == pytest.approx((103.2, 72.2, 0.502, 36.4e3), rel=2e-3)
    assert curve.head / PUMP.head == pytest.approx([0.958, 0.947, 0.938, 0.929], abs=6e-4)


def test_example_2():
    flow, head = duty_on_water(100 / 3600, 70, oil(120))
    b = selection_b(120e-6, 100 / 3600, 70)
    found = (flow * 3600, head, b, factors(b).efficiency)
    assert found == pytest.approx((107.1, 74.9, 5.70, 0.729), rel=1e-3)


def test_npsh_factor():
    assert npsh_factor(0.81, 4.15, 110 / 3600, 2950, side_inlet=True) == pytest.approx(
        1.141, abs=1e-3
    )


@pytest.mark.parametrize("kelvin", [274, 293.15, 360])
def test_water_is_not_corrected_even_in_a_tiny_pump(kelvin):
    tiny = PUMP.scaled(size_ratio=0.15)
    curve, notices = converted(tiny, water(kelvin))
    assert (curve.flow == tiny.flow).all()
    assert (curve.head == tiny.head).all()
    assert curve.shaft_power / tiny.shaft_power == pytest.approx(
        water(kelvin).density / water().density
    )
    assert not notices


def test_the_head_of_one_stage_counts():
    double = replace(PUMP, head=2 * PUMP.head, shaft_power=2 * PUMP.shaft_power, stages=2)
    assert converted(double, oil(120))[0].flow == pytest.approx(converted(PUMP, oil(120))[0].flow)


@given(st.floats(2, 3000), st.sampled_from([2950, None]))
def test_energy_balances_and_the_way_back_gives_the_water_curve(centistokes, speed):
    curve = converted(replace(PUMP, speed_rpm=speed), oil(centistokes))[0]
    assert 900 * G * curve.flow * curve.head == pytest.approx(curve.efficiency * curve.shaft_power)
    back = converted(curve, water())[0]
    assert back.head == pytest.approx(PUMP.head, rel=1e-4)
    assert back.shaft_power == pytest.approx(PUMP.shaft_power, rel=1e-4)


def test_what_the_method_lacks_is_noticed():
    assert "speed-unknown" in converted(replace(PUMP, speed_rpm=None), oil(120))[1]
    assert "best-point-assumed" in converted(PumpCurve(flow=PUMP.flow, head=PUMP.head), oil(120))[1]
    assert "out-of-range" in converted(PUMP, oil(8000))[1]
    curve, notices = converted(replace(PUMP, principle="regenerative"), oil(120))
    assert (curve.head == PUMP.head).all()
    assert "viscosity-not-corrected" in notices
    with pytest.raises(InputError, match="displacement pump"):
        converted(PUMP, oil(1e5))


def test_a_displacement_pump_keeps_its_pressures():
    curve = converted(replace(PUMP, principle="displacement"), oil(1, 800))[0]
    assert curve.head * 800 == pytest.approx(PUMP.head * water().density)
    assert curve.shaft_power == pytest.approx(PUMP.shaft_power)
