"""How fast a displacement pump may run, and the NPSH that it then needs. All of it is ours."""

import math
from collections.abc import Iterator

from pumpwright.hydraulics.liquid import Liquid
from pumpwright.mechanics.motors import motor_speeds
from pumpwright.pumps.displacement.options import Traits

SLOWING_VISCOSITY = 200e-6  # [m2/s] above it the chambers fill more slowly
SLOWING_EXPONENT = 0.4
FILLING_HEAD = 4.0  # [m] NPSH that filling the chambers takes at the greatest pace
# The R10 series.
_GEARED_RPM = (
    630, 500, 400, 315, 250, 200, 160, 125, 100, 80, 63, 50, 40, 31.5, 25, 20, 16, 12.5, 10,
)  # fmt: skip
_DIRECT_DRIVES = 4  # motors of up to eight poles; a gearbox is cheaper than more


def slowing(liquid: Liquid) -> float:
    """The share of its usual speed at which a pump can run in this liquid."""
    return math.pow(min(1.0, SLOWING_VISCOSITY / liquid.kinematic_viscosity), SLOWING_EXPONENT)


def filling_speed(traits: Traits, displacement: float, liquid: Liquid) -> float:
    """The greatest speed [rpm] at which chambers of this `displacement` [m3] still fill."""
    return 60 * traits.pace * slowing(liquid) / math.cbrt(displacement)


def npsh_required(traits: Traits, displacement: float, speed_rpm: float, liquid: Liquid) -> float:
    """[m]; a rough guide, since it depends on ports and valves that the geometry does not hold."""
    share = speed_rpm / filling_speed(traits, displacement, liquid)
    return traits.least_npsh + FILLING_HEAD * share**2


def is_direct(speed_rpm: float, mains_frequency: float) -> bool:
    return speed_rpm in motor_speeds(mains_frequency)[:_DIRECT_DRIVES]


def usual_speeds(traits: Traits, liquid: Liquid, mains_frequency: float) -> Iterator[float]:
    """Speeds [rpm] of motors and then of gear motors, fastest first."""
    highest = max(traits.usual_rpm * slowing(liquid), _GEARED_RPM[-1])
    speeds = (*motor_speeds(mains_frequency)[:_DIRECT_DRIVES], *_GEARED_RPM)
    return (float(speed) for speed in speeds if speed <= highest)
