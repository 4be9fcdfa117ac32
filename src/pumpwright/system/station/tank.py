"""Tanks and their switches, in terms of one state: the reserve.

The reserve [m3] is what the pumps build up and the load uses: the water in a tank, or the room left
in a wet well. At zero, a tank runs short and a wet well overflows.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import Conflict
from pumpwright.core.message import keyword, phrase
from pumpwright.core.numerics import G
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.system.station.setup import PRESSURE_TANK, WET_WELL, StationInput

_PRECHARGE_GAP = 2e4  # [Pa] below the start pressure; ours


@dataclass(frozen=True)
class LevelTank:
    """An open tank (`way` 1) or a wet well (-1). With a `free_outlet` the level costs no head."""

    area: float
    height: float
    way: int
    free_outlet: bool
    gauge, kind = "level", units.LENGTH  # what people read: `reading` less `zero`
    zero = 0.0

    @property
    def capacity(self) -> float:
        return self.area * self.height

    @property
    def is_filled(self) -> bool:
        """Whether the pumps discharge into it."""
        return self.way > 0

    def reserve_at(self, level: float) -> float:
        return self.area * (level if self.way > 0 else self.height - level)

    def reading(self, reserve: float) -> float:
        """The level [m]."""
        return reserve / self.area if self.way > 0 else self.height - reserve / self.area

    def head(self, reserve: float) -> tuple[float, float]:
        """What the tank adds to the system's head [m], and its slope with the reserve."""
        if self.free_outlet:
            return 0.0, 0.0
        return reserve / self.area - (self.way < 0) * self.height, 1 / self.area


@dataclass(frozen=True)
class PressureTank:
    """A gas cushion with p V^n constant. Pressures are absolute; `weight` is rho g."""

    volume: float
    precharge: float
    exponent: float
    zero: float  # the air's pressure
    weight: float
    is_filled = True
    capacity = math.inf  # the cushion never lets it fill
    gauge, kind = "gauge pressure", units.PRESSURE

    def reserve_at(self, pressure: float) -> float:
        return self.volume * (1 - math.pow(self.precharge / pressure, 1 / self.exponent))

    def reading(self, reserve: float) -> float:
        """The pressure [Pa]."""
        return self.zero + self.head(reserve)[0] * self.weight

    def head(self, reserve: float) -> tuple[float, float]:
        """What the tank adds to the system's head [m], and its slope with the reserve."""
        gas = max(self.volume - reserve, 1e-9 * self.volume)  # a trial step may overshoot
        pressure = self.precharge * (self.volume / gas) ** self.exponent
        return (pressure - self.zero) / self.weight, self.exponent * pressure / gas / self.weight


Tank = LevelTank | PressureTank


class Switch(NamedTuple):
    """The reserves at which one duty pump starts and stops."""

    start: float
    stop: float


def build_tank(given: StationInput, liquid: Liquid, ambient: float, calc: Calculation) -> Tank:
    """`ambient` is the air's pressure [Pa]."""
    if given.kind != PRESSURE_TANK:
        way = -1 if given.kind == WET_WELL else 1
        return LevelTank(given.plan_area, given.height or 0.0, way, bool(given.free_outlet))
    lowest = min(given.start_pressure)
    precharge = given.precharge or max(lowest - _PRECHARGE_GAP, lowest / 2)
    if precharge > lowest:
        why = "it is above the start pressure, so the tank would be empty before a pump starts"
        cure = phrase("Set it some {:pressure} below the lowest start pressure.", _PRECHARGE_GAP)
        raise Conflict("station.precharge", why, cure)
    if given.precharge is None:
        calc.assume(
            "precharge-assumed",
            "The precharge is taken to be {:pressure} below the start pressure ({}).",
            lowest - precharge,
            OURS,
        )
    if given.polytropic_exponent is None:
        calc.assume(
            "gas-isothermal",
            "The gas is taken to keep its temperature. In quick cycles the tank gives less: try "
            "{}.",
            keyword("polytropic_exponent", 1.4),
        )
    exponent, weight = given.polytropic_exponent or 1.0, liquid.density * G
    return PressureTank(given.volume or 0.0, precharge, exponent, ambient, weight)


def build_switches(given: StationInput, tank: Tank, pumps: int) -> tuple[Switch, ...]:
    """A switch for each duty pump, the lead pump's first."""
    start_key, stop_key = f"station.start_{given.sensed}", f"station.stop_{given.sensed}"
    starts = given.start_pressure or given.start_level
    stops = given.stop_pressure or given.stop_level
    if len(starts) > pumps:
        why = f"it calls {len(starts)} duty pumps, but the case has {pumps}"
        raise Conflict(start_key, why, phrase("Raise {key:pumps[].count}, or give fewer."))
    if len(stops) not in (1, len(starts)):
        why = f"there are {len(stops)} for {len(starts)} start switches"
        raise Conflict(stop_key, why, "Give one for all pumps, or one for each.")
    pairs = zip(starts, stops * len(starts), strict=False)
    switches = sorted((Switch(*map(tank.reserve_at, pair)) for pair in pairs), reverse=True)
    side = "below" if given.kind == WET_WELL else "above"
    if any(one.stop - one.start <= 1e-9 * abs(one.stop) for one in switches):
        why = f"it must lie {side} the start {given.sensed}, or the pump would switch without end"
        raise Conflict(stop_key, why, "Set the two apart, in that order.")
    if not 0 <= switches[-1].start <= switches[0].start <= tank.capacity:
        raise Conflict(start_key, "it is above the overflow", "Lower it, or raise the height.")
    if any(lag.stop > lead.stop for lead, lag in pairwise(switches)):
        why = "a pump that starts later would stop later"
        raise Conflict(stop_key, why, "List the stops in the order of the starts.")
    return tuple(switches)


def initial_reserve(given: StationInput, tank: Tank, lead: Switch) -> float:
    """By default the pumps have just stopped."""
    typed = given.initial_pressure or given.initial_level
    if typed is None:
        return min(lead.stop, tank.capacity)
    if not 0 <= (reserve := tank.reserve_at(typed)) <= tank.capacity:
        why = "below the precharge" if given.kind == PRESSURE_TANK else "above the overflow"
        raise Conflict(f"station.initial_{given.sensed}", f"it is {why}", "Correct or remove it.")
    return reserve
