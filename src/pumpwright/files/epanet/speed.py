"""The speed at which EPANET runs a pump when its simulation starts."""

import re
from collections import defaultdict
from contextlib import suppress
from functools import cached_property

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Malformed
from pumpwright.core.message import quoted
from pumpwright.files.epanet.inp import DAY, NUMBER, Line, Sections

_HOUR = 3600
_TIME_UNITS = {"SEC": 1, "MIN": 60, "HOU": _HOUR, "DAY": DAY}
_OFF = 0.01  # ours: a speed below this is a stop
_MOST_RANGES = 2_000_000  # ranges under [STATUS], times pumps


class Speeds:
    """What [STATUS], [PATTERNS], [CONTROLS] and [RULES] say about the network's pumps."""

    def __init__(self, sections: Sections, pumps: list[Line]) -> None:
        self.sections, self.pumps = sections, pumps
        self.statuses: dict[str, list[Line]] = defaultdict(list)
        self.ranges: list[Line] = []
        for line in sections.lines("STATUS"):
            (self.ranges if len(line.tokens) > 2 else self.statuses[line.name]).append(line)
        if len(self.ranges) * len(pumps) > _MOST_RANGES:
            raise sections.too_large("it has too many ranges under [STATUS]")
        self.controls: dict[str, list[Line]] = defaultdict(list)
        for line in sections.lines("CONTROLS"):
            if len(line.tokens) > 2 and not line.says(-1, "DISABLED"):
                self.controls[line.word(1)].append(line)
        self.actions = _actions(sections)

    @cached_property
    def _patterns(self) -> dict[str, list[float]]:
        named = {word for line in self.pumps for word in line.tokens[4::2]}
        patterns: dict[str, list[float]] = defaultdict(list)
        for line in self.sections.lines("PATTERNS", named):
            numbers = filter(NUMBER.fullmatch, line.tokens[1:])
            patterns[line.name] += (min(max(float(one), 0.0), 100.0) for one in numbers)
        return patterns

    @cached_property
    def _times(self) -> dict[str, int]:
        """Seconds: the patterns' `step`, the point in them at the `start`, and the `clock` then."""
        times = {"step": _HOUR, "start": 0, "clock": 0}
        for line in self.sections.lines("TIMES"):
            if line.says(0, "PATT") or line.says(0, "STAR"):
                key = "step" if line.says(1, "TIME") else "start"
                key = "clock" if line.says(0, "STAR") else key
                times[key] = _seconds(line, -1 if line.word(-1)[:1].isdigit() else -2)
        return times

    @cached_property
    def _tanks(self) -> dict[str, Line]:
        named = {word for own in self.controls.values() for one in own for word in one.tokens[5:6]}
        return {line.name: line for line in self.sections.lines("TANKS", named)}

    def at_start(self, name: str, speed: float, pattern: str | None, calc: Calculation) -> float:
        """The pump's share of its curve's speed. `speed` and `pattern` are those on its line."""
        is_off, later, sources = False, set[float](), []
        ranges = [line for line in self.ranges if _is_within(name, line.name, line.word(1))]
        for line in sorted([*ranges, *self.statuses.get(name, ())], key=lambda line: line.row):
            is_off = line.says(-1, "CLOS")
            speed = speed if is_off else _setting(line, max(len(line.tokens) - 1, 1))
        if pattern is not None:
            if factors := self._patterns.get(pattern):
                period = self._times["start"] // (self._times["step"] or _HOUR)
                speed, is_off = factors[period % len(factors)], False
                later.update(factors)
                sources.append("its pattern")
            else:
                calc.assume(
                    "epanet-speed", "The pattern {!r} of pump {} is not in the file.", pattern, name
                )
        for line in self.controls.get(name, ()):
            later.add(setting := _setting(line, 2))
            if self._acts_at_start(line):
                speed, is_off = setting, False
        later.update(_setting(line, 5) for line in self.actions.get(name, ()))
        sources += ["[CONTROLS]"] * (name in self.controls) + ["[RULES]"] * (name in self.actions)
        later = {one for one in later if one >= _OFF}
        if is_off or speed < _OFF:
            speed = max(later, default=speed if speed >= _OFF else 1.0)
            how = "full speed" if speed == 1 else f"{speed:g} times its speed, as the file runs it"
            calc.note(
                "epanet-speed", "Pump {} starts switched off; its curve is that at {}.", name, how
            )
        elif speed != 1:
            calc.note(
                "epanet-speed",
                "The file starts pump {} at {:g} times its curve's speed, and so it is given here.",
                name, speed,
            )  # fmt: skip
        if others := later - {speed}:
            span = " to ".join(f"{one:g}" for one in sorted({min(others), max(others)}))
            calc.assume(
                "epanet-speed",
                "By {}, pump {} may also run at {} times its curve's speed. Only the speed of "
                "{:g} is used here.",
                " or ".join(sources), name, span, speed,
            )  # fmt: skip
        elif pattern and pattern in self._patterns:
            calc.note("epanet-speed", "The pattern of pump {} runs it at one speed only.", name)
        return speed

    def _acts_at_start(self, line: Line) -> bool:
        """A control by a junction's pressure does not, since that takes the solved network."""
        if line.says(4, "TIME"):
            return _seconds(line, 5) == 0
        if line.says(4, "CLOCKTIME"):
            return (_seconds(line, 5) - self._times["clock"]) % DAY == 0
        if (tank := self._tanks.get(line.word(5))) is None or len(tank.tokens) < 6:
            return False
        level, limit = tank.number(2), line.number(7)
        return level <= limit if line.says(6, "BELOW") else level >= limit


def _actions(sections: Sections) -> dict[str, list[Line]]:
    """The clauses after THEN and ELSE, by link. EPANET first tests its rules after the start."""
    actions: dict[str, list[Line]] = defaultdict(list)
    rule: list[Line] = []
    acts = False
    for line in (*sections.lines("RULES"), Line("", 0, ["RULE"])):
        acts = line.says(0, "THEN") or line.says(0, "ELSE") or (acts and line.says(0, "AND"))
        if acts and len(line.tokens) > 5:
            rule.append(line)
        elif line.says(0, "DISABLED"):
            rule = []
        elif line.says(0, "RULE"):
            for action in rule:
                actions[action.word(2)].append(action)
            rule = []
    return actions


def _setting(line: Line, position: int) -> float:
    if line.says(position, "OPEN") or line.says(position, "ACTIVE"):
        return 1.0
    return 0.0 if line.says(position, "CLOS") else line.number(position, 0, 100)


def _is_within(name: str, first: str, last: str) -> bool:
    """By the numbers that the IDs start with, if both ends have one; else by their letters."""
    own, low, high = (
        int(found[0]) if (found := re.match(r"[-+]?[0-9]{1,18}", one)) else 0
        for one in (name, first, last)
    )
    return low <= own <= high if low > 0 and high > 0 else first <= name <= last


def _seconds(line: Line, position: int) -> int:
    """Of a time like 1.5, 1:30, 90 MIN or 1:30 PM."""
    parts = line.word(position).split(":")
    unit = "".join(line.tokens[position:][1:2]).upper()
    with suppress(ValueError, OverflowError):
        hours = sum(float(part) / 60**i for i, part in enumerate(parts[:3]))
        if unit.startswith(("AM", "PM")):
            hours = hours % 12 + 12 * unit.startswith("PM")
        size = _TIME_UNITS.get(unit[:3], _HOUR) if len(parts) == 1 else _HOUR
        return round(hours * size)
    raise Malformed(line.where, f"{quoted(line.word(position))} is no time", "Write it like 6:30.")
