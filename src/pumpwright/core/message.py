"""A message is a template with typed parts. Its words are made last, for whoever reads it.

    phrase("At {:flow} the pump lacks {:height}. Give {key:system.suction_level}.", flow, short)

| Field | Takes |
|---|---|
| `{:flow}`, `{:head.4}` | A base value of that kind, to 3 digits (a fraction 2) or as stated |
| `{key:speed}`, `{key:liquid.density}`, `{table:system}`, `{table:pumps[]}` | Nothing |
| `{}`, `{!r}`, `{:.2f}` | A message; a liquid or an error; a text or number, as it is or quoted |
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cache
from string import Formatter
from typing import TYPE_CHECKING, Any, NamedTuple

from pumpwright.core import units
from pumpwright.core.display import Display
from pumpwright.core.units import Kind

PLAIN = Display()

# To a caller a message is a str, in metric units and Python's words. Our own code must not treat
# it as one, or its parts would be lost, so the type checker is not told.
if TYPE_CHECKING:
    _Text = object
else:
    _Text = str


class Message(_Text):
    template: str
    parts: tuple[object, ...]
    shown: Display  # for whom it is worded as a str

    def __new__(cls, template: str, parts: tuple[object, ...], shown: Display = PLAIN) -> "Message":
        new: Callable[..., Message] = _Text.__new__
        message = new(cls, _fill(template, parts, shown))
        message.template, message.parts, message.shown = template, parts, shown
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, (self.template, self.parts, self.shown)

    def __add__(self, other: "Words") -> "Message":
        return Message("{}{}", (self, other))

    def __radd__(self, other: str) -> "Message":
        return Message("{}{}", (other, self))


Words = str | Message  # a str is finished: it reads the same for everyone


def phrase(template: str, *parts: object) -> Message:
    """`template` is always a literal, so that no user's text is taken for one."""
    return Message(template, parts)


def render(text: Words, display: Display = PLAIN) -> str:
    if not isinstance(text, Message) or text.shown is display:
        return text.__str__()
    return _fill(text.template, text.parts, display)


def say(value: float | None, kind: Kind, digits: int = 0) -> Message:
    """A base value with its unit."""
    return phrase("{}", _Amount(value, kind, digits))


def example(kind: Kind, number: float | None = None) -> Message:
    """A value of `kind` as it might be typed, or else `number` with that value's unit."""
    return phrase("{}", _Example(kind, None if number is None else f"{number:g}"))


def example_unit(kind: Kind) -> Message:
    return phrase("{}", _Example(kind, ""))


def keyword(path: str, value: "Words | float | Mapping[str, Words] | None" = None) -> Message:
    """An input, like "speed" or "liquid.density", with the `value` to give it."""
    return phrase("{}", _Key(path, value))


def table_named(name: str) -> Message:
    """`{table:name}`, for a name that is not known beforehand."""
    return Message(f"{{table:{name}}}", ())


def placed(text: Words, table: str, names: Collection[str]) -> Message:
    """`text`, whose keys among `names` are those of `table`; whoever wrote it could not know."""
    return phrase("{}", _Placed(text, table, frozenset(names)))


def by_reader(*, python: Words = "", terminal: Words = "", browser: Words = "") -> Message:
    """Advice that is not for everyone, such as a command to run."""
    return phrase("{}", _ByReader(python, terminal, browser))


def by_units(metric: Words, us: Words) -> Message:
    """A label whose metric form must stay letter for letter, since cases name things by it."""
    return phrase("{}", _ByUnits(metric, us))


def capitalised(text: Words) -> Message:
    return phrase("{}", _Capitalised(text))


def joined(between: str, texts: Iterable[Words]) -> Message:
    parts = [part for text in texts for part in (between, text)][1:]
    return Message("{}" * len(parts), tuple(parts))


def shortened(text: str, most: int) -> str:
    """At most `most` characters. The middle goes, since names often differ only at their end."""
    if len(text) <= most:
        return text
    tail = (most - 1) // 2
    return f"{text[: most - 1 - tail]}…{text[len(text) - tail :]}"


def quoted(value: object) -> str:
    """A user's value for a message: on one line, and cut if it is long."""
    try:
        text = repr(value)
    except ValueError:  # Python refuses to print an integer of thousands of digits
        return "the number"
    except RecursionError:
        return "the deeply nested value"
    return text if len(text) <= 60 else f"{text[:55]}...{text[-1] * isinstance(value, str)}"


class _Amount(NamedTuple):
    value: float | None
    kind: Kind
    digits: int


class _Example(NamedTuple):
    kind: Kind
    number: str | None


class _Key(NamedTuple):
    path: str
    value: Any = None


class _Placed(NamedTuple):
    text: Words
    table: str
    names: frozenset[str]


class _ByReader(NamedTuple):
    python: Words
    terminal: Words
    browser: Words


class _ByUnits(NamedTuple):
    metric: Words
    us: Words


class _Capitalised(NamedTuple):
    text: Words


@cache
def fields_of(template: str) -> tuple[tuple[str, str | None, str, str | None], ...]:
    """Each field's name, format and conversion, after the text that precedes it."""
    fields = Formatter().parse(template)
    return tuple((text, name, form or "", quote) for text, name, form, quote in fields)


def _fill(
    template: str, parts: tuple[object, ...], display: Display, places: tuple[_Placed, ...] = ()
) -> str:
    pieces, rest = [], iter(parts)
    for text, name, form, quote in fields_of(template):
        pieces.append(text)
        if name == "table":
            pieces.append(display.voice.table(form))
        elif name == "key":
            pieces.append(_part(_Key(form), "", display, places))
        elif name is not None:
            pieces.append(quoted(next(rest)) if quote else _part(next(rest), form, display, places))
    return "".join(pieces)


def _part(part: Any, form: str, display: Display, places: tuple[_Placed, ...] = ()) -> str:
    name, _, digits = form.partition(".")
    if kind := units.KINDS.get(name):
        part = _Amount(part, kind, int(digits or 0))
    match part := getattr(part, "described", part):
        case Message() if places or part.shown is not display:
            return _fill(part.template, part.parts, display, places)
        case _Amount():
            enough = 2 if part.kind is units.FRACTION else 3
            return display.text(part.value, part.kind, part.digits or enough)
        case _Example(kind, number):
            usual, _, unit = display.example(kind).partition(" ")
            return f"{usual if number is None else number} {unit}".strip()
        case _Key():
            return _key(part, display, places)
        case _Placed(text):
            return _part(text, "", display, (part, *places))
        case _ByReader():
            return _part(getattr(part, display.voice.reader), "", display, places)
        case _ByUnits(metric, us):
            return _part(us if display.us else metric, "", display, places)
        case _Capitalised(text):
            sentence = _part(text, "", display, places)
            return sentence[:1].upper() + sentence[1:]
    return format(part, form)


def _key(key: _Key, display: Display, places: tuple[_Placed, ...]) -> str:
    path, value = key.path, key.value
    for place in places:
        path = f"{place.table}.{path}" if path.partition(".")[0] in place.names else path
    if isinstance(value, Mapping):
        value = {str(name): _part(one, "", display) for name, one in value.items()}
    elif isinstance(value, Message):
        value = render(value, display)
    table, _, name = path.rpartition(".")
    return display.voice.key(name, table, value)
