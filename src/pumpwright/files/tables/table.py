"""A table as it was read: its columns by term, its facts, and where each cell came from."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from pumpwright.core.calculation import Notice
from pumpwright.core.errors import InputError, Missing, WrongUnit
from pumpwright.core.message import Words, example_unit, phrase, quoted
from pumpwright.core.numerics import Array, floats
from pumpwright.core.quantities import Context, conversion
from pumpwright.core.reading import Reading, in_words
from pumpwright.core.spelling import Conversion, pressure_unit
from pumpwright.core.units import Kind
from pumpwright.files.tables.cells import CellError, check_calculated
from pumpwright.files.tables.column import Indices, SpareColumn, TableColumn, not_used
from pumpwright.files.tables.headings.vocabulary import Term
from pumpwright.files.wording import LISTED, as_column


@dataclass(frozen=True, eq=False)
class Table:
    """A header and the rows under it. Methods take a term's name, or one of `columns`.

    `where` names the file and sheet, `rows` the row number of each record. `facts` are terms given
    once, above the header or in the sheet's name; `titles` are the other lines above it. `unread`
    are the headings that no term took, and `spare` those of these columns that hold something.
    `across` are facts that one line gives several times, each with its place in the line.
    Hand `notices` on to the calculation.
    """

    where: str
    sheet: str
    rows: Indices
    columns: tuple[TableColumn, ...]
    facts: Mapping[str, TableColumn] = field(default_factory=dict)
    titles: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()
    notices: tuple[Notice, ...] = ()
    transposed: bool = False
    spare: tuple[SpareColumn, ...] = ()
    across: Mapping[str, Sequence[tuple[int, TableColumn]]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        """Whether a column holds this term; see `facts` for one that is given once."""
        return name in self._terms

    @cached_property
    def _terms(self) -> frozenset[str]:
        return frozenset(column.name for column in self.columns)

    @property
    def along(self) -> str:
        """What a record is on the sheet."""
        return "column" if self.transposed else "row"

    def all(self, *names: str) -> list[TableColumn]:
        """Every column of the terms, left to right: two thermometers, or a head in m and ft."""
        return [column for column in self.columns if column.name in names]

    def filled(self, name: str) -> list[TableColumn]:
        """Those of `all` that hold a number, or a fault."""
        return [one for one in self.all(name) if one.fault or np.isfinite(one.numbers).any()]

    def get(self, name: str) -> TableColumn | None:
        """The term's first column."""
        return self.all(name)[0] if name in self else None

    def numbers(self, name: str) -> Array:
        """The first column's, as written; none if it is absent or faulty."""
        return column.numbers if (column := self.get(name)) else np.empty(0)

    def column(self, name: str | TableColumn) -> TableColumn:
        """As `get`, for a column that is needed."""
        if found := name if isinstance(name, TableColumn) else self.get(name):
            return found
        cure = phrase("Add one, or name it with {}.", as_column(str(name), "HEADING [unit]"))
        raise Missing(self.where, f"no column holds the {in_words(str(name))}", cure)

    def place(self, name: str | TableColumn | None = None, index: int | None = None) -> str:
        """For an error: the file, the sheet, the row of record `index`, and the column."""
        across = "row" if self.transposed else "column"
        parts = [self.where] if index is None else [self.where, f"{self.along} {self.rows[index]}"]
        if name is not None:
            column = self.column(name)
            position, heading = column.position, column.heading
            if column.places and index is not None:
                position, heading = column.places[index]
            named = f" ({quoted(heading)})" if heading else ""
            parts.append(f"{across} {position}{named}" if position else quoted(heading))
        return ", ".join(parts)

    def values(self, name: str | TableColumn, density: ArrayLike | None = None) -> Array:
        """A column in base units, NaN where a cell is empty; times are in seconds.

        `density`, one or one per row, turns a mass flow into a flow and a pressure into a head.
        For pressures read on a gauge use `pressures`.
        """
        column = self._sound(name)
        if column.clock != "elapsed":
            return column.numbers
        if not column.units:
            return self._converted(column, column.unit or "", density)
        values, each = np.full(column.numbers.size, np.nan), np.array(column.units)
        for unit in dict.fromkeys(each[np.isfinite(column.numbers)].tolist()):
            values = np.where(each == unit, self._converted(column, unit, density), values)
        return values

    def comparable(self, column: TableColumn) -> Array | None:
        """`values` in water, only to compare columns by; None if they cannot be read."""
        with suppress(InputError):
            return self.values(column, 1000.0)
        return None

    def check_calculated(self, column: SpareColumn) -> None:
        try:
            check_calculated(column.cells)
        except CellError as error:
            place = TableColumn(Term(""), column.heading, column.position)
            raise error.at(self.place(place, error.index)) from None

    def pressures(self, name: str | TableColumn) -> tuple[Array, list[str | None]]:
        """Readings [Pa] with the sign as written, and what each one's unit or heading marks it as:
        "gauge", "absolute", "vacuum" or None."""
        column = self._sound(name)
        each = column.units or [column.unit or ""] * column.numbers.size
        read = {unit: pressure_unit(unit) or (np.nan, None) for unit in set(each)}
        for index in np.flatnonzero(np.isfinite(column.numbers)).tolist():
            if np.isnan(read[each[index]][0]):
                raise self._unit_error(column, each[index], index if column.units else None)
        sizes = floats([read[unit][0] for unit in each])
        return column.numbers * sizes, [read[unit][1] for unit in each]

    def names(self, name: str | TableColumn) -> list[str]:
        """A text for each row, "" without the column. An empty cell repeats the one above."""
        if column := name if isinstance(name, TableColumn) else self.get(name):
            above = ""
            return [above := text or above for text in column.texts]
        return [""] * len(self)

    def fact(self, name: str, density: float | None = None) -> float | None:
        """A number given once, like "Speed [rpm]: 1450", in base units."""
        return float(self.values(self.facts[name], density)[0]) if name in self.facts else None

    def text_fact(self, name: str) -> str | None:
        return self.facts[name].texts[0] if name in self.facts else None

    def taken(self, indices: ArrayLike) -> "Table":
        """The table of some records only."""
        picked = np.arange(len(self))[np.asarray(indices)]
        columns = tuple(column.taken(picked) for column in self.columns)
        spare = tuple(column.taken(picked) for column in self.spare)
        return replace(self, rows=self.rows[picked], columns=columns, spare=spare)

    def noted(self, *notices: Notice) -> "Table":
        return replace(self, notices=(*self.notices, *notices))

    def swapped(self, old: TableColumn, new: TableColumn, *gone: TableColumn) -> "Table":
        kept = (new if one is old else one for one in self.columns if one not in gone)
        return replace(self, columns=tuple(kept))

    def set_aside(self, columns: Iterable[TableColumn], doubt: Words = "") -> "Table":
        """The table with some of its recognised columns as spare ones."""
        if not (columns := list(columns)):
            return self
        table = replace(self, columns=tuple(one for one in self.columns if one not in columns))
        return table.with_spare([*self.spare, *(one.as_spare(doubt) for one in columns)])

    def with_spare(self, spare: Iterable[SpareColumn]) -> "Table":
        """The table with these as its spare columns; its `unread` and its notices follow suit."""
        spare = sorted(spare, key=lambda column: column.position)
        before, after = ({one.position: one.heading for one in own} for own in (self.spare, spare))
        unread = [*self.unread, *(after[place] for place in after if place not in before)]
        for place in before.keys() - after.keys():
            unread.remove(before[place])
        notices = [notice for notice in self.notices if notice.code != "column-not-used"]
        notices += not_used(column.heading for column in spare if not column.doubt)
        for one in [column for column in spare if column.doubt][:LISTED]:
            message = phrase("{!r} is not used, {}", one.heading, one.doubt)
            notices.append(Notice("column-not-used", message))
        return replace(self, spare=tuple(spare), unread=tuple(unread), notices=tuple(notices))

    def readings(self) -> tuple[Reading, ...]:
        """How each column was read, for a result's `columns`."""
        read: list[Reading] = []
        for column in self.columns:  # one that gave to two others is listed once
            read += [one for one in column.readings() if not (column.sources and one in read)]
        positions: dict[str, list[int]] = {}
        for spare in reversed(self.spare):
            positions.setdefault(spare.heading, []).append(spare.position)
        unread = (
            Reading(one, None, None, (positions.get(one) or [0]).pop()) for one in self.unread
        )
        return (*read, *unread)

    def _sound(self, name: str | TableColumn) -> TableColumn:
        column = self.column(name)
        if column.fault:
            raise column.fault
        return column

    def _converted(self, column: TableColumn, unit: str, density: ArrayLike | None) -> Array:
        kind = column.term.kind
        if not unit and kind.base:
            raise self._unit_error(column, unit)
        try:
            to_base, power = _conversion(unit, kind, density is not None)
        except InputError as error:
            is_level = kind.name in ("head", "pressure") and pressure_unit(unit)
            if isinstance(error, WrongUnit) and not is_level:
                raise self._unit_error(column, unit) from None
            raise error.inside(self.place(column)) from None
        values = to_base.to_base(column.numbers)
        return values if density is None or not power else values * floats(density) ** power

    def _unit_error(self, column: TableColumn, unit: str, index: int | None = None) -> InputError:
        kind = column.term.kind
        why = f"{quoted(unit)} is not a unit of {kind.name}" if unit else "it has no unit"
        like = example_unit(kind)
        cure = phrase("Write it in the heading, like [{}], ", like)
        cure += phrase("or give {}.", as_column(column.name, like))
        return WrongUnit(self.place(column, index), why, cure)


@lru_cache(maxsize=1024)
def _conversion(unit: str, kind: Kind, has_density: bool) -> tuple[Conversion, int]:
    """The conversion at a density of one, and the power to which the density enters it."""
    contexts = (Context(density if has_density else None) for density in (1.0, 2.0))
    light, heavy = (conversion(unit, kind, context, "") for context in contexts)
    return light, int(np.sign(heavy.scale - light.scale))
