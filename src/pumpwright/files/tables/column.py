"""The columns of a table, used and spare."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pumpwright.core.calculation import Notice
from pumpwright.core.errors import InputError
from pumpwright.core.message import Words
from pumpwright.core.numerics import Array
from pumpwright.core.reading import Reading
from pumpwright.files.tables.cells import as_text, is_blank
from pumpwright.files.tables.headings.vocabulary import Term, words_of
from pumpwright.files.tables.times import Clock
from pumpwright.files.wording import listed

Indices = NDArray[np.intp]
_SAME_COLUMN = 0.02  # ours: a head in m and again in ft, each rounded


@dataclass(frozen=True, eq=False)
class TableColumn:
    """One recognised column. `numbers` are as written, in `unit` or in each row's own of `units`.

    `label` is what its heading says beside the term, like "200 mm". `fault` is raised only when
    the values are asked for. A time column's `clock` says what its seconds count from.
    One that was put together from several has their readings in `sources`, and in `places` the
    position and heading that each record came from.
    """

    term: Term
    heading: str
    position: int
    unit: str | None = None
    label: str = ""
    numbers: Array = field(default_factory=lambda: np.empty(0))
    texts: Sequence[str] = ()
    units: Sequence[str] = ()
    clock: Clock = "elapsed"
    fault: InputError | None = None
    is_zoned: bool = False  # its times name their zone, so no change of the clocks is in them
    sources: tuple[Reading, ...] = ()
    places: Sequence[tuple[int, str]] = ()

    @property
    def name(self) -> str:
        return self.term.name

    def says(self, words: frozenset[str]) -> bool:
        """Whether its heading has one of a lexicon's `words`."""
        return not words.isdisjoint(words_of(self.heading))

    def taken(self, indices: Indices) -> "TableColumn":
        return replace(
            self,
            numbers=self.numbers[indices] if self.numbers.size else self.numbers,
            texts=[self.texts[i] for i in indices] if self.texts else (),
            units=[self.units[i] for i in indices] if self.units else (),
            places=[self.places[i] for i in indices] if self.places else (),
        )

    def readings(self) -> tuple[Reading, ...]:
        if not (self.heading or self.position or self.sources):
            return ()  # names that we made up
        heading = self.heading or f"column {self.position}"
        unit = ", ".join(filter(None, dict.fromkeys(self.units))) or self.unit or None
        return self.sources or (Reading(heading, self.name, unit, self.position),)

    def as_spare(self, doubt: Words = "") -> "SpareColumn":
        cells: Sequence[Any] = self.texts or self.numbers.tolist()
        if self.units and not self.texts:
            pairs = zip(cells, self.units, strict=True)
            cells = [f"{number:g} {unit}" if np.isfinite(number) else "" for number, unit in pairs]
        return SpareColumn(self.heading or f"column {self.position}", self.position, cells, doubt)


@dataclass(frozen=True, eq=False)
class SpareColumn:
    """A filled column that is not used. `doubt` says why that may be a mistake, and the cure.

    It is `declined` if the user has said not to read it.
    """

    heading: str
    position: int
    cells: Sequence[Any]
    doubt: Words = ""
    declined: bool = False

    def texts(self) -> list[str]:
        text_of = {c: "" if is_blank(c) or c != c else as_text(c) for c in set(self.cells)}
        return [text_of[cell] for cell in self.cells]

    def taken(self, indices: Indices) -> "SpareColumn":
        return replace(self, cells=[self.cells[i] for i in indices])


def are_alike(one: Array, other: Array) -> bool:
    """Whether two columns in base units hold the same, but for rounding."""
    return not (abs(one - other) > _SAME_COLUMN * np.nanmax(abs(one))).any()


def not_used(headings: Iterable[str]) -> tuple[Notice, ...]:
    """The notice for columns that do no harm by being left out, if there are any."""
    if not (names := list(dict.fromkeys(headings))):
        return ()
    which = f"Column {listed(names)} is" if len(names) == 1 else f"Columns {listed(names)} are"
    return (Notice("column-not-used", f"{which} not used.", "info"),)
