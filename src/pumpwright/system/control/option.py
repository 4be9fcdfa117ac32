"""What a way of control gives at each wanted flow, and what is wrong with that."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace

from pumpwright.core.calculation import Calculation
from pumpwright.core.message import Words, joined, phrase
from pumpwright.core.result import internal
from pumpwright.system.control.settings import Setting
from pumpwright.system.operation.checks import MORE_WEAR, far_ratio

_FAR_BELOW = 0.5  # of the best-efficiency flow; ours: below it the notice is a warning
_LISTED = 6  # flows in one notice
Counts = tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class ControlPoint:
    """One way of control at one wanted flow. `head` is the pumps'; `time` [s] is per year.

    `valve_kv` [m3/s] is the flow of water that would lose 1 bar in the valve.
    """

    flow: float
    time: float
    possible: bool = False
    running: int | None = None  # pumps
    counts: Counts = ()  # running, of each entry
    speed_ratio: float | None = None
    speed_rpm: float | None = None
    valve_loss: float | None = None
    valve_kv: float | None = None
    bypass_flow: float | None = None
    blade_angle_deg: float | None = None
    head: float | None = None
    efficiency: float | None = None
    best_flow_ratio: float | None = None
    shaft_power: float | None = None
    electrical_power: float | None = None
    remark: Words = ""
    setting: Setting | None = internal(None)
    faults: tuple[Words, ...] = internal(())  # those remarks that break a limit
    far_from_best: float | None = internal(None)  # the `best_flow_ratio`, if it is a remark

    def remarked(self, *faults: Words) -> "ControlPoint":
        """The point with more `faults`."""
        found = tuple(dict.fromkeys((*self.faults, *faults)))
        far = self.far_from_best and phrase("at {:fraction} of best flow", self.far_from_best)
        return replace(self, faults=found, remark=joined(", ", (*found, far) if far else found))


@dataclass(frozen=True, kw_only=True)
class ControlOption:
    """One way of control over the profile. `energy` [J] and `cost` are per year."""

    method: str
    possible: bool
    trim_ratio: float | None = None
    impeller_diameter: float | None = None
    energy: float | None = None
    cost: float | None = None
    points: tuple[ControlPoint, ...]


def option_rank(option: ControlOption) -> tuple[bool, bool, float]:
    """Cheapest first, among those that break no limit."""
    return not option.possible, any(p.faults for p in option.points), option.energy or math.inf


def note_remarks(options: tuple[ControlOption, ...], calc: Calculation) -> None:
    methods = defaultdict(list)  # those of which the same is to be said share a notice
    for option in options:
        if troubled := [point for point in option.points if point.possible and point.faults]:
            methods[troubled[0].flow, troubled[0].faults, len(troubled) - 1].append(option.method)
    for (flow, faults, others), names in methods.items():
        words = joined(", ", faults) + f"; see also {others} more of its flows" * bool(others)
        calc.warn("control-limit", "Control by {} at {:flow}: {}.", ", ".join(names), flow, words)


def note_far_from_best(options: tuple[ControlOption, ...], calc: Calculation) -> None:
    methods = defaultdict(list)
    for option in options:
        if far := {(p.flow, p.far_from_best) for p in option.points if p.far_from_best}:
            worst = sorted(far, key=lambda one: -abs(one[1] - 1))[:_LISTED]
            # Ways whose ratios agree to a per cent, or a tenth of one if small, share a notice.
            listed = tuple((round(ratio, 2 if ratio >= 0.1 else 3), flow) for flow, ratio in worst)
            is_grave = min(ratio for _, ratio in far) < _FAR_BELOW
            methods[listed, len(far) - len(listed), is_grave].append(option.method)
    for (listed, more, is_grave), names in methods.items():
        words = joined(", ", (phrase("{} for {:flow}", far_ratio(r), flow) for r, flow in listed))
        calc.notice(
            "warning" if is_grave else "info",
            "far-from-best",
            "Control by {} runs a pump far from its best-efficiency flow: at {}{}. {}",
            ", ".join(names), words, f" and {more} more" * bool(more), MORE_WEAR,
        )  # fmt: skip
