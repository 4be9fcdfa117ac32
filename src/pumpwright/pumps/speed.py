"""The choice of a speed: a family judges those on offer here, and has the best one recorded."""

import math
from collections.abc import Callable, Sequence
from typing import Any, Literal

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.message import Words
from pumpwright.hydraulics.suction import npsh_verdict
from pumpwright.mechanics.motors import motor_speeds
from pumpwright.pumps.family import Request

_MANY_POLES = (20, 24, 30, 40, 48, 60)  # of synchronous motors
_R10 = (630, 500, 400, 315, 250, 200, 160, 125, 100, 80, 63, 50, 40, 31.5, 25, 20, 16, 12.5, 10)


class Speeds:
    """`offered` holds the speed [rpm] that is fixed, or else the standard ones, fastest first.

    Those are of the `motors` fastest motors and then of `slower` drives, up to `highest`.
    """

    def __init__(
        self,
        request: Request[Any],
        motors: int | None = None,
        slower: Literal["many-poles", "gear-motors"] | None = None,
        highest: float = math.inf,
    ) -> None:
        self._request, self._slower = request, slower
        mains = request.service.mains_frequency
        self.fixed: float | None = request.options.speed_rpm
        self.direct = motor_speeds(mains)[:motors]
        series = {"many-poles": [120 * mains / p for p in _MANY_POLES], "gear-motors": _R10}
        standard = (*self.direct, *(series[slower] if slower else ()))
        usable = [float(n) for n in standard if n <= max(highest, standard[-1])]
        self.offered = [self.fixed] if self.fixed else usable

    def stages(self, most: int) -> Sequence[int]:
        """The numbers of stages to try."""
        fixed = self._request.options.stages
        return [fixed] if fixed else range(1, most + 1)

    def npsh_limit(self, unknown: float = math.inf) -> float:
        """The NPSH [m] that the pump may require; `unknown` if none is said to be available."""
        available = self._request.service.npsh_available
        return unknown if available is None else npsh_verdict(available, 0.0).spare

    def best(self, faults: Callable[[float], tuple[float, ...]]) -> float:
        """The fastest without `faults`, or else with the least. The gravest fault comes first."""
        found = {}
        for speed in self.offered:
            found[speed] = faults(speed)
            if not any(found[speed]):
                return speed
        return min(found, key=found.__getitem__)

    def record(self, speed: float, why: Words, calc: Calculation) -> float:
        """The step `n`, and a notice if we chose a speed that no motor gives directly."""
        if not self.fixed and speed not in self.direct:
            poles, geared = self._slower == "many-poles", self._slower == "gear-motors"
            calc.note(
                "slow-drive" if poles else "geared-drive" if geared else "gear-needed",
                "{:speed} needs {}, whose loss is not in the shaft power.",
                speed,
                "a motor of over 16 poles or a gear" if poles else "a gear, a belt or a converter",
            )
        return calc.step("n", "Speed", why, speed, units.SPEED, OURS, fixed=self.fixed)
