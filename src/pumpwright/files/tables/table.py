"""A table as it was read: its columns by term, its facts, and where each cell came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pumpwright.core import units
from pumpwright.core.calculation import Notice
from pumpwright.core.errors import InputError
from pumpwright.core.message import quoted
from pumpwright.core.numerics import Array, floats
from pumpwright.core.quantities import Context, conversion
from pumpwright.core.reading import Reading
from pumpwright.core.spelling import Conversion, pressure_unit
from pumpwright.files.tables.cells import as_text, is_blank
from pumpwright.files.tables.vocabulary import Term

Indices = NDArray[np.intp]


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
    clock: Literal["elapsed", "date", "time-of-day"] = "elapsed"
    fault: InputError | None = None
    is_zoned: bool = False  # its times name their zone, so no change of the clocks is in them
    sources: tuple[Reading, ...] = ()
    places: Sequence[tuple[int, str]] = ()

    @property
    def name(self) -> str:
        return self.term.name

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
        return self.sources or (Reading(heading, self.name, _shown_unit(self), self.position),)


@dataclass(frozen=True, eq=False)
class SpareColumn:
    """A filled column that is not used. `doubt` says why that may be a mistake, and the cure.

    It is `declined` if the user has said not to read it.
    """

    heading: str
    position: int
    cells: Sequence[Any]
    doubt: str = ""
    declined: bool = False

    def texts(self) -> list[str]:
        text_of = {c: "" if is_blank(c) or c != c else as_text(c) for c in set(self.cells)}
        return [text_of[cell] for cell in self.cells]

    def taken(self, indices: Indices) -> "SpareColumn":
        return replace(self, cells=[self.cells[i] for i in indices])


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
        return name in self._names

    @cached_property
    def _names(self) -> frozenset[str]:
        return frozenset(column.name for column in self.columns)

    def all(self, name: str) -> list[TableColumn]:
        """Every column of a term, from left to right: two thermometers, or a head in m and ft."""
        return [column for column in self.columns if column.name == name]

    def column(self, name: str | TableColumn) -> TableColumn:
        """The term's first column."""
        if isinstance(name, TableColumn):
            return name
        if found := self.all(name):
            return found[0]
        raise InputError(
            self.where,
            f"no column holds the {name.replace('_', ' ')}",
            f'Add one, or name it with --column "{name}=HEADING [unit]".',
        )

    def place(self, name: str | TableColumn | None = None, index: int | None = None) -> str:
        """For an error: the file, the sheet, the row of record `index`, and the column."""
        along, across = ("column", "row") if self.transposed else ("row", "column")
        parts = [self.where] if index is None else [self.where, f"{along} {self.rows[index]}"]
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
            return self._converted(column, column.unit, density)
        values, each = np.full(column.numbers.size, np.nan), np.array(column.units)
        for unit in dict.fromkeys(each[np.isfinite(column.numbers)].tolist()):
            values = np.where(each == unit, self._converted(column, unit, density), values)
        return values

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

    def texts(self, name: str | TableColumn, *, fill_down: bool = False) -> list[str]:
        """A text column. With `fill_down` an empty cell repeats the one above, as a merged one."""
        texts = list(self.column(name).texts)
        for i in range(1, len(texts) if fill_down else 0):
            texts[i] = texts[i] or texts[i - 1]
        return texts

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

    def _converted(self, column: TableColumn, unit: str | None, density: ArrayLike | None) -> Array:
        if not unit and column.term.kind.base:
            raise self._unit_error(column, "")
        try:
            to_base, power = _conversion(unit or "", column.term.kind)
        except InputError as error:
            if "is not a unit" in error.why:
                raise self._unit_error(column, unit or "") from None
            raise error.inside(self.place(column)) from None
        if not power:
            return to_base.to_base(column.numbers)
        if density is None:
            why = f"{quoted(unit)} cannot be converted without a density"
            raise InputError(self.place(column), why, "Give the density.")
        return to_base.to_base(column.numbers) * floats(density) ** power

    def _unit_error(self, column: TableColumn, unit: str, index: int | None = None) -> InputError:
        kind = column.term.kind
        example = "%" if kind is units.FRACTION else kind.example.partition(" ")[2]
        why = f"{quoted(unit)} is not a unit of {kind.name}" if unit else "it has no unit"
        return InputError(
            self.place(column, index),
            why,
            f"Write it in the heading, like [{example}], or give "
            f'--column "{column.name}={example}" (`columns` in a case file).',
        )


@lru_cache(maxsize=1024)
def _conversion(unit: str, kind: units.Kind) -> tuple[Conversion, int]:
    """The conversion at a density of one, and the power to which the density enters it."""
    light, heavy = (conversion(unit, kind, Context(density), "") for density in (1.0, 2.0))
    return light, int(np.sign(heavy.scale - light.scale))


def _shown_unit(column: TableColumn) -> str | None:
    return ", ".join(unit for unit in dict.fromkeys(column.units) if unit) or column.unit or None
