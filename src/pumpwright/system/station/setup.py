"""The `[station]` table."""

import math
import os
import re
from dataclasses import dataclass
from typing import Any

from pumpwright.core import units
from pumpwright.core.errors import Conflict, Missing, Unsupported
from pumpwright.core.message import Message, example, joined, keyword, phrase
from pumpwright.core.quantities import Context
from pumpwright.core.schema import Spec, choice, custom, flag, quantity, read_value, table

OPEN_TANK, PRESSURE_TANK, WET_WELL = "open-tank", "pressure-tank", "wet-well"
_SHAPE = ("area", "diameter", "height", "start_level", "stop_level", "initial_level")
_GAS = ("volume", "precharge", "start_pressure", "stop_pressure", "initial_pressure")
_KEYS = {
    OPEN_TANK: (*_SHAPE, "free_outlet", "demand", "well"),
    PRESSURE_TANK: (*_GAS, "polytropic_exponent", "demand", "well"),
    WET_WELL: (*_SHAPE, "inflow"),
}
_NEEDS = {
    OPEN_TANK: ("height", "start_level", "stop_level", "demand"),
    PRESSURE_TANK: ("volume", "start_pressure", "stop_pressure", "demand"),
    WET_WELL: ("height", "start_level", "stop_level", "inflow"),
}


def _level(label: str, *default: Any, many: bool = False) -> Any:
    return quantity(units.LENGTH, label, *default, low=0, high=1e4, many=many)


@dataclass(frozen=True, kw_only=True)
class Shape:
    """A vessel with upright walls."""

    area: float | None = quantity(units.AREA, "Plan area", None, low=1e-6)
    diameter: float | None = quantity(units.LENGTH, "Diameter", None, low=1e-3, high=1e4)

    @property
    def plan_area(self) -> float:
        return self.area or math.pi * (self.diameter or 0.0) ** 2 / 4

    def check_shape(self, diameter: Message) -> None:
        if self.area and self.diameter:
            raise Conflict("area", diameter + " is given as well", "Keep one.")
        if not (self.area or self.diameter):
            cure = phrase('Give it, like "{}", or {}.', example(units.AREA), diameter)
            raise Missing("area", "it is missing", cure)


@dataclass(frozen=True, kw_only=True)
class Well(Shape):
    """What the pumps draw from. It refills at `inflow` until it is back at `rest_level`."""

    inflow: float = quantity(units.FLOW, "Inflow of the well", low=0)
    rest_level: float = _level("Level at rest")
    dry_level: float = _level("Level that stops the pumps")
    restart_level: float = _level("Level that lets them run again")

    def __post_init__(self) -> None:
        self.check_shape(keyword("station.well.diameter"))
        if not self.dry_level < self.restart_level <= self.rest_level:
            why = phrase("it must lie above {key:dry_level} and not above {key:rest_level}")
            raise Conflict("restart_level", why, "Measure all three upwards from the well's floor.")


@dataclass(frozen=True, kw_only=True)
class Row:
    time: float = quantity(units.TIME, "Time", low=0)
    flow: float = quantity(units.FLOW, "Flow", low=0)


Load = float | str | tuple[Row, ...]


def _read_load(value: object, where: str, context: Context) -> Load:
    """A steady flow, a file's name, or rows of time and flow."""
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, str) and re.search(r"\.[A-Za-z]{3,4}$", value):
        return value
    if isinstance(value, list | tuple):
        return tuple(read_value(Spec("table", "", model=Row, many=True), value, where, context))
    return float(read_value(Spec("quantity", "", units.FLOW, low=0), value, where, context))


@dataclass(frozen=True, kw_only=True)
class StationInput(Shape):
    """Each start switch calls one duty pump; the other pumps stand by."""

    kind: str = choice("Kind of station (open-tank, pressure-tank or wet-well)", tuple(_KEYS))
    height: float | None = quantity(units.LENGTH, "Level of the overflow", None, high=1e4)
    start_level: tuple[float, ...] = _level("Start level", (), many=True)
    stop_level: tuple[float, ...] = _level("Stop level", (), many=True)
    initial_level: float | None = _level("Level at the start", None)
    free_outlet: bool | None = flag("The pipe ends above the water", None)
    volume: float | None = quantity(units.VOLUME, "Whole volume of the tank", None, low=1e-6)
    precharge: float | None = quantity(units.ABSOLUTE_PRESSURE, "Precharge", None, low=1e3)
    start_pressure: tuple[float, ...] = quantity(
        units.ABSOLUTE_PRESSURE, "Start pressure", (), low=1e3, many=True
    )
    stop_pressure: tuple[float, ...] = quantity(
        units.ABSOLUTE_PRESSURE, "Stop pressure", (), low=1e3, many=True
    )
    initial_pressure: float | None = quantity(units.ABSOLUTE_PRESSURE, "Initial pressure", None)
    polytropic_exponent: float | None = quantity(
        units.NUMBER, "Polytropic exponent", None, low=1, high=1.67
    )
    demand: Load | None = custom(_read_load, "Demand", None)
    inflow: Load | None = custom(_read_load, "Inflow", None)
    well: Well | None = table(Well, "Well with dry-run protection", None)
    duration: float | None = quantity(units.TIME, "Time to simulate", None, low=1, high=1.6e9)
    alternate: bool = flag("Pumps take turns", True)
    max_starts_per_hour: float | None = quantity(
        units.NUMBER, "Starts per hour allowed to a pump", None, low=0.01, high=3600
    )

    def __post_init__(self) -> None:
        own, words = _KEYS[self.kind], self.kind.replace("-", " ")
        for key in (key for keys in _KEYS.values() for key in keys):
            if key not in own and getattr(self, key) not in (None, ()):
                cure = phrase("Remove it. This kind takes {}.", joined(", ", map(keyword, own)))
                raise Unsupported(key, f"it does not apply to the kind '{self.kind}'", cure)
        for key in _NEEDS[self.kind]:
            if getattr(self, key) in (None, ()):
                needs = joined(", ", map(keyword, _NEEDS[self.kind]))
                raise Missing(key, "it is missing", phrase("Every {} needs {}.", words, needs))
        if self.kind != PRESSURE_TANK:
            self.check_shape(keyword("diameter"))

    @property
    def sensed(self) -> str:
        """What the switches sense."""
        return "pressure" if self.kind == PRESSURE_TANK else "level"

    @property
    def load_key(self) -> str:
        return "inflow" if self.kind == WET_WELL else "demand"
