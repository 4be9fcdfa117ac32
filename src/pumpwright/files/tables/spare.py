"""The columns that are not used, and the notices that say so."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Notice
from pumpwright.core.errors import InputError
from pumpwright.core.message import quoted
from pumpwright.core.numerics import Array
from pumpwright.files.tables.cells import CellError, has_number, is_blank, read_numbers
from pumpwright.files.tables.heading_units import ending_unit, unit_of, units_in
from pumpwright.files.tables.headings import LONGEST, read_heading
from pumpwright.files.tables.layout import Block
from pumpwright.files.tables.lexicon import WORDS
from pumpwright.files.tables.meanings import changes_meaning
from pumpwright.files.tables.table import SpareColumn, Table, TableColumn
from pumpwright.files.tables.vocabulary import Term, Vocabulary, words_of

NOT_USED = "column-not-used"
_LISTED = 12
_SAME_COLUMN = 0.02  # ours: a head in m and again in ft, each rounded


def with_spare(table: Table, block: Block, vocabulary: Vocabulary, declined: set[Term]) -> Table:
    """`table` with the cells of the block's unread columns, and its notices about them."""
    spare, unread = [], set(table.unread)
    read = {column.position for column in table.columns}
    for index, heading in enumerate(block.header if unread else ()):
        text = heading.text or f"column {index + 1}"
        if index + 1 in read or text not in unread:
            continue
        cells = [row[index] if index < len(row) else "" for row in block.records]
        if not all(map(is_blank, cells)):
            is_declined = read_heading(heading.text, vocabulary).term in declined
            column = SpareColumn(text, index + 1, cells, declined=is_declined)
            spare.append(replace(column, doubt=_doubt(column, table, vocabulary, declined)))
    return accounted(replace(table, spare=tuple(spare)), spare) if spare else table


def accounted(table: Table, spare: Iterable[SpareColumn]) -> Table:
    """`table` with these as its spare columns; its `unread` and its notices follow suit."""
    spare = sorted(spare, key=lambda column: column.position)
    before, after = ({one.position: one.heading for one in own} for own in (table.spare, spare))
    unread = [*table.unread, *(after[place] for place in after if place not in before)]
    for place in before.keys() - after.keys():
        unread.remove(before[place])
    notices = [notice for notice in table.notices if notice.code != NOT_USED]
    notices += not_used([column.heading for column in spare if not column.doubt])
    doubted = [column for column in spare if column.doubt][:_LISTED]
    notices += [Notice(NOT_USED, f"{quoted(c.heading)} is not used, {c.doubt}") for c in doubted]
    return replace(table, spare=tuple(spare), unread=tuple(unread), notices=tuple(notices))


def set_aside(table: Table, columns: Collection[TableColumn], doubt: str = "") -> Table:
    """`table` with some of its recognised columns as spare ones."""
    if not columns:
        return table
    kept = tuple(column for column in table.columns if column not in columns)
    spare = [replace(as_spare(column), doubt=doubt) for column in columns]
    return accounted(replace(table, columns=kept), [*table.spare, *spare])


def as_spare(column: TableColumn) -> SpareColumn:
    heading = column.heading or f"column {column.position}"
    cells: Sequence[Any] = column.texts or column.numbers.tolist()
    if column.units and not column.texts:
        pairs = zip(cells, column.units, strict=True)
        cells = [f"{number:g} {unit}" if np.isfinite(number) else "" for number, unit in pairs]
    return SpareColumn(heading, column.position, cells)


def not_used(headings: Sequence[str]) -> tuple[Notice, ...]:
    """The notice for columns that do no harm by being left out, if there are any."""
    if not (headings := list(dict.fromkeys(headings))):
        return ()
    more = f" and {len(headings) - _LISTED} more" if len(headings) > _LISTED else ""
    listed = ", ".join(map(quoted, headings[:_LISTED])) + more
    message = f"Column {listed} is" if len(headings) == 1 else f"Columns {listed} are"
    return (Notice(NOT_USED, f"{message} not used.", "info"),)


def are_alike(one: Array, other: Array) -> bool:
    """Whether two columns in base units hold the same, but for rounding."""
    return not (abs(one - other) > _SAME_COLUMN * np.nanmax(abs(one))).any()


def _is_the_flow(column: SpareColumn, table: Table) -> bool:
    """Whether a column like "US gpm" is the table's flow in another unit."""
    for unit in units_in(column.heading.replace("_", " "), units.FLOW):
        for flow, mark in product(table.all("flow"), ".,"):
            with suppress(InputError, CellError):
                numbers = read_numbers(column.cells, mark)[0]
                other = TableColumn(flow.term, "", 0, unit, numbers=numbers)
                if are_alike(table.values(flow, 1000.0), table.values(other, 1000.0)):
                    return True
    return False


def _doubt(column: SpareColumn, table: Table, vocabulary: Vocabulary, declined: set[Term]) -> str:
    """A second flow, or a power or an efficiency under a name that we do not know."""
    text, words = column.heading[:LONGEST], words_of(column.heading[:LONGEST])
    sample = [cell for cell in column.cells[:200] if not is_blank(cell)]
    if column.declined or len(set(sample)) < 2 or not any(map(has_number, sample)):
        return ""
    for term in (vocabulary.by_name[name] for need in vocabulary.needed for name in need):
        if term.kind not in (units.FLOW, units.POWER, units.FRACTION) or term in declined:
            continue
        if not (ending_unit(text, term.kind) or unit_of(text.strip("[]()"), term.kind)):
            continue
        name = term.name.replace("_", " ")
        cure = f'If it is the {name}, give --column "{term.name}={column.position}".'
        if term.kind is units.FLOW:
            is_limit = not WORDS.words("limits").isdisjoint(words)
            return (
                ""
                if is_limit or _is_the_flow(column, table)
                else f"though it holds a flow too. {cure}"
            )
        if not any(map(changes_meaning, words)) and term.name not in table:
            return f"since its name is unknown. {cure}"
        break
    return ""
