"""How the columns of a file were read, for a result to show."""

from dataclasses import dataclass, field

from pumpwright.core.schema import key_of


@dataclass(frozen=True)
class Reading:
    """How one column was read. `name` is None for a column that was not used."""

    heading: str
    name: str | None
    unit: str | None
    # From 1, or 0 if unknown. It tells columns of one heading apart; not part of the JSON.
    position: int = field(default=0, repr=False, compare=False, metadata={"internal": True})


def in_words(name: str) -> str:
    """A column's key as a message names it."""
    return key_of(name).replace("_", " ").replace("npsh", "NPSH")
