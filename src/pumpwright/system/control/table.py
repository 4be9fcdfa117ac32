"""The `[control]` table: the flows that are wanted, and the ways to get them."""

from collections.abc import Collection
from dataclasses import dataclass

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Conflict, Missing, OutOfRange
from pumpwright.core.message import example, keyword, phrase
from pumpwright.core.schema import choice, quantity, table
from pumpwright.hydraulics.trim import RULES
from pumpwright.system.operation.energy import LEAP_YEAR, Energy
from pumpwright.system.operation.group import SPEED_RATIOS, PumpGroup

METHODS = ("speed", "throttle", "bypass", "trim", "blades")
_FASTEST = 1.2  # ours


@dataclass(frozen=True, kw_only=True)
class Demand:
    """One line of a duty profile; `hours` [s] or `share` says for how long in a year.

    At no flow the pumps are off.
    """

    flow: float = quantity(units.FLOW, "Flow", low=0)
    hours: float | None = quantity(units.TIME, "Time per year", None, low=0, high=LEAP_YEAR)
    share: float | None = quantity(units.FRACTION, "Share of the running time", None, low=0)


@dataclass(frozen=True, kw_only=True)
class Control:
    """The `[control]` table."""

    flow: float | None = quantity(units.FLOW, "Wanted flow", None)
    profile: tuple[Demand, ...] = table(Demand, "Duty profile", (), many=True)
    methods: tuple[str, ...] = choice("Methods", METHODS, (), many=True)
    max_speed_ratio: float | None = quantity(
        units.FRACTION, "Greatest speed ratio", None, low=SPEED_RATIOS[0], high=SPEED_RATIOS[1]
    )
    trim_rule: str | None = choice("Trimming rule", tuple(RULES), None)

    def __post_init__(self) -> None:
        flow = keyword("control.flow", example(units.FLOW))
        cure = phrase("Give either {} or a {key:profile}.", flow)
        if self.flow is None and not self.profile:
            raise Missing("flow", "it is missing", cure)
        if self.flow is not None and self.profile:
            raise Conflict("flow", "a profile is given as well", cure)
        kinds = {(one.hours is None, one.share is None) for one in self.profile}
        if kinds - {(True, False)} and kinds - {(False, True)}:
            cure = phrase(
                "Give every flow {key:control.profile[].hours}, or every flow a "
                "{key:control.profile[].share}."
            )
            raise Conflict("profile", "its times are not alike", cure)
        shares = sum(one.share or 0.0 for one in self.profile)
        if (True, False) in kinds and abs(shares - 1) > 0.011:
            why = f"its shares add up to {100 * shares:.4g} %"
            raise OutOfRange("profile", why, "Make them add up to 100 %.")
        if sum(one.hours or 0.0 for one in self.profile) > LEAP_YEAR * (1 + 1e-9):
            raise OutOfRange("profile", "its hours add up to more than a year", "Check them.")
        if self.profile and not any(one.flow and (one.hours or one.share) for one in self.profile):
            raise OutOfRange("profile", "the pumps never run in it", "Give a flow some time.")

    @property
    def greatest_flow(self) -> float:
        return self.flow or max(one.flow for one in self.profile)

    def demands(self, energy: Energy, calc: Calculation) -> list[tuple[float, float]]:
        """Each flow [m3/s] with its time in a year [s]."""
        if self.flow is not None:
            return [(self.flow, energy.yearly_time(calc))]
        if whole := sum(one.share or 0.0 for one in self.profile):
            year = energy.yearly_time(calc)
            return [(one.flow, year * (one.share or 0.0) / whole) for one in self.profile]
        if energy.hours:
            calc.note(
                "input-unused",
                "The profile gives its own hours, so {key:energy.hours} is not used for it.",
            )
        return [(one.flow, one.hours or 0.0) for one in self.profile]

    @property
    def fastest(self) -> float:
        return self.max_speed_ratio or _FASTEST

    def note_unused(self, methods: Collection[str], group: PumpGroup, calc: Calculation) -> None:
        for key, method, is_possible in (
            ("max_speed_ratio", "speed", group.has_shafts),
            ("trim_rule", "trim", all(pump.curve.traits.trimmable for pump in group.pumps)),
        ):
            if getattr(self, key) is not None and not (method in methods and is_possible):
                why = "does not apply to these pumps" if method in methods else "is not compared"
                named = keyword(f"control.{key}")
                calc.note("input-unused", "{} is not used: control by {} {}.", named, method, why)
