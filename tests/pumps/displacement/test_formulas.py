import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.displacement import formulas
from pumpwright.pumps.displacement.crank import acceleration_factor
from pumpwright.pumps.displacement.formulas import (
    Losses,
    Machine,
    RatedMachine,
    cylinders_delivery,
    gas_volume,
    sampled,
    stored_share,
)
from tests.arrays import assert_elementwise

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


def delivery(cylinders, rod_ratio=0.0):
    return sampled(cylinders_delivery, cylinders, rod_ratio)


@pytest.mark.parametrize("z", range(2, 14))
def test_ripple_of_sine_motion_has_its_closed_form(z):
    half_pulse = math.pi / (4 * z if z % 2 else 2 * z)
    assert np.ptp(delivery(z)[1]) == pytest.approx(2 * half_pulse * math.tan(half_pulse), rel=2e-3)


@pytest.mark.parametrize(
    ("z", "rod_ratio", "ripple", "stored"),
    [
        (1, 0, 3.142, 0.551), (2, 0, 1.571, 0.211), (3, 0, 0.140, 0.0090), (4, 0, 0.325, 0.042),
        (1, 0.2, 3.204, 0.553), (2, 0.2, 1.602, 0.217), (3, 0.2, 0.253, 0.029),
        (5, 0.2, 0.075, 0.0077), (7, 0.2, 0.037, 0.0037),
    ],
)  # fmt: skip
def test_ripple_and_stored_volume_of_a_crank_drive(z, rod_ratio, ripple, stored):
    _, flow = delivery(z, rod_ratio)
    assert np.ptp(flow) == pytest.approx(ripple, abs=7e-4)
    assert z * stored_share(flow) == pytest.approx(stored, rel=0.02)


def test_the_gas_cushion_of_a_one_litre_simplex():
    stored = 1e-3 * stored_share(delivery(1)[1])
    gas = gas_volume(stored, 0.05)
    assert gas == pytest.approx(15.4e-3, abs=0.05e-3)
    highest, lowest = ((gas / (gas + sign * stored / 2)) ** 1.4 for sign in (-1, 1))
    assert highest - lowest == pytest.approx(0.05, rel=0.01)


@pytest.mark.parametrize("z", [1, 2, 3, 4, 5, 6, 7, 9])
def test_the_acceleration_constant_covers_the_crank_s_peak_acceleration(z):
    angle, flow = delivery(z, 0.2)
    from_motion = abs(np.diff(flow) / np.diff(angle)).max() * math.pi / 30
    assert 0.78 < from_motion / acceleration_factor(z, False, 1.0) < 1.1


def machine(x, model=Machine):
    """With every number in proportion to `x`."""
    losses = AXIAL._replace(laminar_slip=1e-8 * (x - 0.5), turbulent_slip=1e-4 * x)
    return model(1e-4 * x, 1500 * x, losses, OIL, x / 3)


FORMULAS = {
    "slip": lambda x: machine(x).slip(1e7 * x),
    "flow": lambda x: machine(x).flow(1e7),
    "flow at pressures": lambda x: machine(1.0).flow(1e7 * x),
    "torque": lambda x: machine(x).torque(1e7 * x),
    "power": lambda x: machine(x, RatedMachine).power(1e7 * x),
    "relief_setting": lambda x: formulas.relief_setting(4e5 * x),
    "rated_pressure": lambda x: formulas.rated_pressure(1e6 * x, 1.05e6),
    "filling_speed": lambda x: formulas.filling_speed(1.7, 1e-5 * x, OIL),
    "npsh_required": lambda x: formulas.npsh_required(2.0, 1000 * x, 3000 / x),
    "piston_speed": lambda x: formulas.piston_speed(2 * x, 0.2),
    "cylinders_delivery": lambda x: cylinders_delivery(x, 3, 0.2, (1.0, 0.9)),
    "gear_delivery": lambda x: formulas.gear_delivery(x, 12, 0.35),
    "gas_volume": lambda x: gas_volume(1e-3 * x, 0.05 / x),
}


@pytest.mark.parametrize("name", FORMULAS)
def test_an_array_gives_what_its_floats_give(name):
    assert_elementwise(FORMULAS[name], np.array([0.5, 1.0, 2.7]), rtol=1e-12)
