"""The `[select]` table, and all that a catalogue is judged against."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from pumpwright.core import units
from pumpwright.core.calculation import Notice
from pumpwright.core.errors import Conflict, Missing
from pumpwright.core.message import Words, keyword
from pumpwright.core.schema import choice, count, flag, quantity
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.hydraulics.trim import RULES
from pumpwright.system.operation.energy import Energy
from pumpwright.system.operation.group import InstalledPump, PumpGroup
from pumpwright.system.piping.inlet import Inlet
from pumpwright.system.piping.protocol import System

CRITERIA = ("energy", "life-cycle-cost", "best-point", "npsh-margin")
SPEED_RATIOS = (0.5, 1.0)  # ours: the default range of a variable-speed drive


class Entry(NamedTuple):
    """One curve of a catalogue. `name` tells it from the others in its `file`.

    Of a pump listed with several impellers, `smaller` is the next and `largest` the full one.
    """

    name: Words
    file: str
    curve: PumpCurve
    notices: tuple[Notice, ...] = ()
    price: float | None = None
    smaller: PumpCurve | None = None
    largest: PumpCurve | None = None


@dataclass(frozen=True)
class Unreadable:
    """A file, or with a `name` one of its curves, that could not be read."""

    file: str
    name: Words | None
    reason: Words


def _ratio(label: str) -> Any:
    return quantity(units.FRACTION, label, None, low=0.05, high=3)


@dataclass(frozen=True, kw_only=True)
class Options:
    rank_by: str = choice("Rank by", CRITERIA, "energy")
    trim: bool = flag("Impellers may be trimmed", False)
    trim_rule: str | None = choice("Trimming rule", tuple(RULES), None)
    variable_speed: bool = flag("Speed may be varied", False)
    min_speed_ratio: float | None = _ratio("Least speed over the curve's")
    max_speed_ratio: float | None = _ratio("Greatest speed over the curve's")
    max_stages: int | None = count("Most stages, if their number may be changed", None, high=200)
    max_parallel: int = count("Most pumps in parallel", 1, high=12)
    throttle: bool = flag("A valve holds the duty flow", True)
    min_best_flow_ratio: float | None = _ratio("Least share of best-efficiency flow")
    max_best_flow_ratio: float | None = _ratio("Greatest share of best-efficiency flow")
    npsh_margin: float | None = quantity(units.HEIGHT, "NPSH margin", None, low=0)
    years: int | None = count("Years of service", None, high=100)
    discount_rate: float | None = quantity(units.FRACTION, "Discount rate", None, low=0, high=0.5)
    maintenance: float | None = quantity(units.FRACTION, "Yearly upkeep over price", None, low=0)
    drive_price: float | None = quantity(units.NUMBER, "Price of a speed drive", None, low=0)

    def __post_init__(self) -> None:
        for needed, keys in (
            ("trim", ("trim_rule",)),
            ("variable_speed", ("min_speed_ratio", "max_speed_ratio", "drive_price")),
            ("years", ("discount_rate", "maintenance", "drive_price")),
        ):
            for key in keys:
                if getattr(self, key) is not None and not getattr(self, needed):
                    why = "it has no effect without " + keyword(needed)
                    raise Missing(key, why, "Give that too.")
        if self.rank_by == "life-cycle-cost" and not self.years:
            raise Missing("years", "a life-cycle cost needs them", "Give them, like 15.")
        for name, (low, high) in (("speed", self.speed_ratios), ("best_flow", self.flow_ratios)):
            if low >= high:
                why = "it is not below " + keyword(f"max_{name}_ratio")
                raise Conflict(f"min_{name}_ratio", why, "Give both, in that order.")

    @property
    def speed_ratios(self) -> tuple[float, float]:
        return self.min_speed_ratio or SPEED_RATIOS[0], self.max_speed_ratio or SPEED_RATIOS[1]

    @property
    def flow_ratios(self) -> tuple[float, float]:
        return self.min_best_flow_ratio or 0.0, self.max_best_flow_ratio or float("inf")

    @property
    def annuity(self) -> float:
        """What 1 a year, paid at the end of each year of service, is worth today."""
        years, rate = self.years or 0, self.discount_rate
        return (1 - (1 + rate) ** -years) / rate if rate else float(years)


@dataclass(frozen=True, kw_only=True)
class Request:
    """`hours` [s] is the time in a year at the duty."""

    flow: float
    head: float
    liquid: Liquid
    options: Options
    energy: Energy
    hours: float
    npsh_available: float | None
    npsh_margin: float
    system: System | None

    def driven_by(self, pump: InstalledPump) -> "Request":
        """With the losses of the flow that drives these pumps, if they are jet pumps."""
        if not (self.system and pump.curve.driving_flow):
            return self
        system = self.system.driven_by(PumpGroup((pump,)).driving_flows)
        return replace(self, system=system, head=float(system.head_at(self.flow)))

    @property
    def inlet(self) -> Inlet | None:
        """The system's, if its level is known."""
        return self.system.inlet if self.system and self.system.inlet.level is not None else None
