import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from pumpwright.core.numerics import G
from pumpwright.pumps.regenerative.momentum.circulation import (
    Growth,
    circulation_energy,
    exchange,
    vortex,
)
from pumpwright.pumps.regenerative.momentum.losses import bend_weight
from pumpwright.pumps.regenerative.momentum.section import Areas, Section

OMEGA, ARC = 100 * math.pi, math.radians(325)


def zuzul(lean_deg=0.0):
    """His pump, with the areas as he prints them. They add up only within 0.3 %."""
    section = Section(55e-3, 64.5e-3, 67.5e-3, 5e-3, 4e-3)
    printed = Areas(
        60.64e-6, 60.64 * 62.47e-9, 42.13e-6, 42.13 * 60.13e-9, 2633e-9, 1848e-9, 37.92e-3, 0
    )
    return vortex(section, printed, 30, 2e-3, lean_deg)


def test_the_centre_and_the_mean_radii():
    v = zuzul()
    found = np.array([v.radius, v.offset, v.inlet_radius, v.exit_radius, v.path]) * 1e3
    assert found == pytest.approx([62.36, -0.43, 57.53, 64.38, 25.28], abs=0.02)
    assert v.area == pytest.approx(234.14e-6, rel=1e-4)
    assert v.useful_share == 1
    assert v.channel_moment * OMEGA == pytest.approx(1.190e-3, rel=1e-3)
    assert bend_weight(234.14, 62.36, 67.5) == pytest.approx(0.969, rel=5e-3)


@pytest.mark.parametrize(
    ("loss", "lean_deg", "outlet", "mean", "head", "power"),
    [(4, 0, 3.811, 3.662, 126.5, 1474), (7.4, 60, 5.073, 4.913, 169.7, 1977)],
)
def test_the_corrected_check_values(loss, lean_deg, outlet, mean, head, power):
    v = zuzul(lean_deg)
    blades = exchange(v, OMEGA, 0.48009, loss)
    assert blades[:3] == pytest.approx((0.8315, 0.1121, 303.5), rel=2e-3)
    integral = blades.growth.integral(ARC)
    energy = circulation_energy(v, OMEGA, blades.work, integral)
    found = blades.growth.speed(ARC), integral / ARC, energy / G, 998.2 * 1.19e-3 * energy
    assert found == pytest.approx((outlet, mean, head, power), rel=2e-3)


@given(st.floats(0.01, 3), st.floats(1e-3, 300), st.floats(-20, 20), st.floats(0.1, 10))
def test_the_closed_form_is_the_numerical_solution(rate, drive, gain, loss):
    def slope(_, y):
        return rate * (drive + gain * y[0] - loss * y[0] ** 2), y[0]

    angles = np.linspace(0, ARC, 5)
    solved = solve_ivp(slope, (0, ARC), (0, 0), "LSODA", angles, rtol=1e-10, atol=1e-13).y
    growth = Growth(rate, drive, gain, loss)
    assert growth.speed(angles) == pytest.approx(solved[0], rel=1e-6, abs=1e-9)
    assert growth.integral(angles) == pytest.approx(solved[1], rel=1e-6, abs=1e-9)


@pytest.mark.parametrize("lean_deg", [-40, 0, 60])
def test_no_circulation_once_the_liquid_keeps_up_with_the_wheel(lean_deg):
    growth = exchange(zuzul(lean_deg), OMEGA, np.array([0.999, 1, 1.5, 50]), 1.0).growth
    assert not growth.speed(ARC).any()
    assert not growth.integral(ARC).any()
