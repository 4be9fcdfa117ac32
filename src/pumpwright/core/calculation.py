"""The record of a calculation: its steps, and the notices that qualify it."""

import math
from dataclasses import InitVar, dataclass, field
from typing import Any, ClassVar, Literal, TypeVar, get_args

from pumpwright.core.display import Display, digits_apart
from pumpwright.core.message import PLAIN, Message, Words, phrase, render, say
from pumpwright.core.numerics import known
from pumpwright.core.units import NUMBER, Kind

# In the order in which a reader should see them.
Level = Literal["warning", "range", "unconfirmed", "assumed", "info"]
Number = TypeVar("Number", int, float)

OURS = "Pumpwright's own choice"
GIVEN = phrase("given")


@dataclass(frozen=True)
class Notice:
    """Something the user should know before trusting a number. `code` is stable; wording is not."""

    code: str
    text: Words = field(repr=False, metadata={"internal": True})
    message: str = field(init=False, compare=False)  # `text` as a Python caller reads it
    level: Level = "warning"
    # Which range was left, whatever the value; not part of the JSON.
    subject: Words = field(default="", repr=False, metadata={"internal": True})
    display: InitVar[Display] = PLAIN

    def __post_init__(self, display: Display) -> None:
        object.__setattr__(self, "message", render(self.text, display))


@dataclass(frozen=True)
class Step:
    """One line of a calculation; `value` is in the base `unit`.

    A `formula` that is a str is an expression, which a report typesets. Words are a Message.
    """

    KEYS: ClassVar = ("symbol", "name", "formula", "value", "unit", "source", "section")  # in JSON

    symbol: str
    name: Words
    formula: Words
    value: float | None
    kind: Kind = field(repr=False)
    source: Words
    section: Words

    @property
    def unit(self) -> str:
        return self.kind.base


@dataclass(frozen=True)
class Range:
    """Where a formula or a constant is known to hold, and who says so."""

    name: Words
    low: float
    high: float
    source: Words
    kind: Kind = NUMBER

    def __contains__(self, value: float) -> bool:
        slack = 1e-9 * abs(value)
        return self.low - slack <= value <= self.high + slack

    @property
    def span(self) -> Message:
        low, high = say(self.low, self.kind), say(self.high, self.kind)
        if math.isinf(self.high):
            return phrase("{} or more", low)
        if math.isinf(self.low) or self.low == 0:
            return phrase("up to {}", high)
        return phrase("{} to {}", low, high)


class Calculation:
    """Collects steps and notices. For a trial whose record is not wanted, pass a new one."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.notices: list[Notice] = []
        self._section: Words = ""

    def section(self, title: Words) -> None:
        """Head the steps that follow."""
        self._section = title

    def step(
        self,
        symbol: str,
        name: Words,
        formula: Words,
        value: Number,
        kind: Kind = NUMBER,
        source: Words = "",
        *,
        fixed: Number | None = None,
    ) -> Number:
        """Record `value` and return it; if the user `fixed` the quantity, that value instead.

        Write `formula` as an expression in the symbols of earlier steps, like `sqrt(2*g*H/K)` or
        `pi*d_2^2/4`, or else as `phrase(...)`.
        """
        if fixed is not None:
            value, formula, source = fixed, GIVEN, "input"
        self.steps.append(Step(symbol, name, formula, known(value), kind, source, self._section))
        return value

    def given(self, symbol: str, name: Words, value: Number, kind: Kind = NUMBER) -> Number:
        return self.step(symbol, name, GIVEN, value, kind, "input")

    def add(self, notice: Notice) -> None:
        if notice not in self.notices:
            self.notices.append(notice)

    def notice(self, level: Level, code: str, template: Words, *parts: object) -> None:
        """`code` is a literal, and so is `template` unless it is a Message."""
        text = template if isinstance(template, Message) else Message(template, parts)
        self.add(Notice(code, text, level))

    def warn(self, code: str, template: Words, *parts: object) -> None:
        self.notice("warning", code, template, *parts)

    def beyond(self, code: str, template: Words, *parts: object) -> None:
        self.notice("range", code, template, *parts)

    def doubt(self, code: str, template: Words, *parts: object) -> None:
        self.notice("unconfirmed", code, template, *parts)

    def assume(self, code: str, template: Words, *parts: object) -> None:
        self.notice("assumed", code, template, *parts)

    def note(self, code: str, template: Words, *parts: object) -> None:
        self.notice("info", code, template, *parts)

    def check(self, valid: Range, value: float, advice: Words = "") -> bool:
        """Whether `value` is in its range; adds a notice if it is not."""
        if value not in valid:
            passed = valid.low if value < valid.low else valid.high
            digits = digits_apart(value, passed)
            found = phrase("{} is {}", valid.name, say(value, valid.kind, digits))
            text = phrase("{}, outside its range of {} ({}).", found, valid.span, valid.source)
            self.add(Notice("out-of-range", text + (advice and " " + advice), "range", valid.name))
        return value in valid

    def extend(self, steps: "tuple[Step, ...]", notices: "tuple[Notice, ...]") -> None:
        """Take over the record of a result that this calculation builds on."""
        self.steps.extend(steps)
        for notice in notices:
            self.add(notice)

    def record(self) -> dict[str, Any]:
        """`steps` and `notices`, gravest first, as keyword arguments for a result."""
        notices = sorted(self.notices, key=lambda notice: get_args(Level).index(notice.level))
        return {"steps": tuple(self.steps), "notices": tuple(notices)}
