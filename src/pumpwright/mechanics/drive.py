"""The losses of a motor and of its variable-speed drive, at any load and speed."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from pumpwright.core import units
from pumpwright.core.calculation import Range
from pumpwright.core.numerics import Array, floats

DRIVE_RATINGS = Range(
    "The drive's rating", 2200.0, 300e3, "the drive table of `fluids`", units.POWER
)
_DRIVE_LOADS = (0.016, 0.125, 0.25, 0.42, 0.5, 0.75, 1.0)  # the columns of that table
# Up to a rating [hp]. Checked against an open calculator of the rule, not against its own text.
_WITH_DRIVE = (
    (5, (-0.4658, 1.4965, 0.5303)),
    (20, (-1.3198, 2.9551, 0.1052)),
    (50, (-1.5122, 3.0777, 0.1847)),
    (np.inf, (-0.8914, 2.8846, 0.2625)),
)
# Ours, of the loss of motor and drive at rated torque: what the current makes at any speed.
STANDSTILL_LOSS = 0.6


@dataclass(frozen=True)
class Drive:
    """One pump's motor, and its variable-speed drive if it is `variable`.

    `motor_efficiency` holds at every load, unless `part_load`: then it is that at full load.
    `drive_efficiency` holds at every load; None leaves the drive's loss to be estimated.
    A `constant_torque` load, as a displacement pump is, keeps the current up as it slows.
    """

    rated_power: float | None
    motor_efficiency: float
    part_load: bool
    variable: bool = False
    drive_efficiency: float | None = None
    constant_torque: bool = False

    def input_power(self, shaft_power: ArrayLike, speed_ratio: float = 1.0) -> Array:
        """Electrical power [W] drawn while running at `shaft_power` [W]."""
        shaft, rated = floats(shaft_power), self.rated_power or np.nan
        load, drive = shaft / rated, self.drive_efficiency or 1.0
        speed = min(speed_ratio, 1.0)
        if not self.part_load:
            motor = shaft / self.motor_efficiency
            if self.variable and not self.drive_efficiency:
                current = load / speed if self.constant_torque else load
                return floats(motor + _drive_loss(rated, current) * rated / self.motor_efficiency)
            return motor / drive
        factor = motor_loss_factor(load)
        if self.variable:
            slowed = motor_and_drive_loss_factor(load, rated)
            if self.constant_torque:
                slowed = np.maximum(slowed, _at_torque(load / speed, speed, rated))
            if self.drive_efficiency:  # ours: the motor's share of the loss is that at full load
                slowed = slowed / motor_and_drive_loss_factor(floats(1.0), rated)
            # Ours: the rule's light loads are slow. At full speed a drive spares a motor nothing.
            factor = np.maximum(slowed, factor * speed**2)
        return floats((shaft + factor * rated * (1 / self.motor_efficiency - 1)) / drive)


def motor_loss_factor(load: Array) -> Array:
    """A motor's loss on the mains over that at full load (10 CFR 431, subpart Y, appendix A)."""
    return _at_load((-0.4508, 1.2399, -0.4301, 0.641), load)


def motor_and_drive_loss_factor(load: Array, rated: float) -> Array:
    """The loss of a slowed motor and its drive over the motor's at full load, by the same rule."""
    horsepower = rated / units.HORSEPOWER / 1.01  # 15 kW is the rule's 20 hp
    return _at_load(next((c for most, c in _WITH_DRIVE if horsepower <= most), (np.nan,)), load)


def _at_torque(torque: Array, speed: float, rated: float) -> Array:
    """Ours: the rule's loss where its square-law load has this torque, taken to this speed."""
    own = np.sqrt(np.clip(torque, 0.0, 1.0))
    there, here = (STANDSTILL_LOSS + (1 - STANDSTILL_LOSS) * one for one in (own, speed))
    return floats(motor_and_drive_loss_factor(torque * own, rated) * here / there)


def _at_load(polynomial: tuple[float, ...], load: Array) -> Array:
    within_rating = np.polyval(polynomial, np.minimum(load, 1.0))
    return floats(within_rating * np.maximum(load, 1.0) ** 2)  # overload: as the current squared


def _drive_loss(rated: float, load: Array) -> Array:
    """A drive's own loss over its full output: nearly straight in the load, unlike efficiency."""
    losses = floats(_DRIVE_LOADS) * (1 / floats(_drive_efficiencies(rated)) - 1)
    return floats(np.interp(load, _DRIVE_LOADS, losses) * np.maximum(load, 1.0))


@lru_cache(maxsize=256)
def _drive_efficiencies(rated: float) -> tuple[float, ...]:
    from fluids.pump import VFD_efficiency

    return tuple(VFD_efficiency(rated, load) if rated > 0 else np.nan for load in _DRIVE_LOADS)
