import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.displacement.losses import Losses, Machine

OIL = Liquid(name="oil", density=870.0, viscosity=0.028)
AXIAL = Losses(laminar_slip=4.26e-9, dry_friction=0.0537, viscous_friction=23500, churning=53.6)


def test_the_published_axial_piston_unit():
    machine, pressure = Machine(107e-6, 1500, AXIAL, OIL), 20e6
    assert machine.flow(pressure) * 60e3 == pytest.approx(157.4, abs=0.05)
    assert machine.torque(pressure) == pytest.approx(367.1, abs=0.05)
    assert machine.flow(pressure) / machine.swept_flow == pytest.approx(0.9806, abs=1e-4)
    ideal = machine.per_radian * pressure
    assert ideal / machine.torque(pressure) == pytest.approx(0.9277, abs=1e-4)


def test_a_pump_without_losses_takes_flow_times_pressure():
    """200 L/min to 8 m is 261.5 W."""
    machine, pressure = Machine(200e-6, 1000, Losses(), OIL), 1000 * 9.80665 * 8
    assert machine.flow(pressure) == pytest.approx(0.2 / 60)
    assert machine.power(pressure) == pytest.approx(261.5, abs=0.05)


def test_slip_is_laminar_in_oil_and_that_of_an_orifice_in_a_thin_liquid():
    def slip(viscosity, pressure):
        liquid = Liquid(name="", density=900.0, viscosity=viscosity)
        return Machine(30e-6, 1450, Losses(laminar_slip=3e-7), liquid).slip(pressure)

    assert slip(0.04, 4e5) / slip(0.08, 1e5) == pytest.approx(8, rel=0.01)
    assert slip(1e-6, 4e5) / slip(2e-6, 1e5) == pytest.approx(2, rel=0.01)


@given(
    size=st.floats(-7, -1), speed=st.floats(10, 6000), viscosity=st.floats(-3.5, 2),
    setting=st.floats(0.01, 1), factor=st.floats(0.1, 3),
)  # fmt: skip
def test_flow_falls_with_pressure_and_no_energy_is_made(size, speed, viscosity, setting, factor):
    liquid = Liquid(name="", density=900.0, viscosity=10**viscosity)
    losses = AXIAL._replace(displacement_factor=factor, turbulent_slip=1e-4, bulk_modulus=1.5e9)
    machine, pressure = Machine(10**size, speed, losses, liquid, setting), np.linspace(0, 4e7, 30)
    assert np.all(np.diff(machine.flow(pressure)) < 0)
    assert np.all(machine.flow(pressure) * pressure < machine.power(pressure))


@given(scale=st.floats(0.2, 5))
def test_pumps_at_the_same_tip_speed_and_reynolds_number_are_equally_efficient(scale):
    def efficiency(scale):
        liquid = Liquid(name="", density=870.0, viscosity=0.01 * scale)
        losses = AXIAL._replace(turbulent_slip=1e-4, drag_pressure=1e5)
        machine = Machine(50e-6 * scale**3, 1500 / scale, losses, liquid)
        return 1e7 * machine.flow(1e7) / machine.power(1e7)

    assert math.isclose(efficiency(scale), efficiency(1.0), rel_tol=1e-9)
