"""What the messages of all readers share: lists of names, and the input that picks a column."""

from collections.abc import Iterable, Sequence

from pumpwright.core.message import Message, Words, example_unit, joined, keyword, quoted, render
from pumpwright.core.units import Kind

LISTED = 12


def as_column(name: str, which: Words | int) -> Message:
    """The input that reads term `name` from a position or a heading, in a unit, or from "none"."""
    return keyword("columns", {name: str(which) if isinstance(which, int) else which})


def at_position(position: int, kind: Kind) -> Words:
    """A sample of how a column is named. Without the brackets it would look like a quantity."""
    return f"{position} [" + example_unit(kind) + "]" if kind.base else str(position)


def some_of(texts: Sequence[Words], most: int = LISTED, between: str = ", ") -> Message:
    more = f" and {len(texts) - most} more" if len(texts) > most else ""
    return joined(between, texts[:most]) + more


def listed(names: Iterable[str]) -> str:
    """A user's names, such as headings, each quoted."""
    return render(some_of([quoted(name) for name in names]))
