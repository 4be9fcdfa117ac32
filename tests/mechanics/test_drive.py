"""A motor of 10 kW that loses 1 kW at full load, behind a drive."""

import pytest

import pumpwright as pw
from pumpwright.mechanics.drive import Drive
from tests.system.plants import case, displacement


def rule(load):
    """10 CFR 431, subpart Y, appendix A, for 5 to 20 hp [W]."""
    return 1e3 * (-1.3198 * load**2 + 2.9551 * load + 0.1052)


@pytest.mark.parametrize(
    ("speed", "torque", "loss"),
    [(1, 1, rule(1)), (0.5, 0.25, rule(0.125)), (0.5, 1, 0.8 * rule(1)), (0.1, 1, 0.64 * rule(1))],
)
def test_the_loss_follows_the_torque_and_meets_the_rule_on_its_square_law(speed, torque, loss):
    drive, shaft = Drive(1e4, 1 / 1.1, True, True, constant_torque=True), 1e4 * speed * torque
    assert drive.input_power(shaft, speed) == pytest.approx(shaft + loss)


@pytest.mark.parametrize("energy", [{}, {"motor_efficiency": 0.9}, {"drive_efficiency": 0.97}])
def test_a_slowed_displacement_pump_loses_more_than_a_centrifugal_one_at_its_power(energy):
    def drawn(pump):
        data = case({**pump, "motor_power": 15e3, "speed_ratio": 0.4}, k=None, static=45)
        point = pw.operate(data | {"energy": energy}).operating_point
        return point.shaft_power, point.electrical_power

    pump = displacement()
    shaft, electrical = drawn({"curve": pump})
    points = {"flow": [0, 0.1], "head": [400, 100], "shaft_power": [shaft / 0.4**3] * 2}
    other = drawn({"curve": pw.PumpCurve(**points)})
    assert other[0] == pytest.approx(shaft)
    assert other[1] < 0.995 * electrical
