"""The columns that no term took, and whether they may matter."""

from contextlib import suppress
from dataclasses import replace
from itertools import product

from pumpwright.core import units
from pumpwright.core.errors import InputError
from pumpwright.core.message import Words, phrase
from pumpwright.core.reading import in_words
from pumpwright.files.tables.cells import CellError, has_number, is_blank, read_numbers
from pumpwright.files.tables.column import SpareColumn, TableColumn, are_alike
from pumpwright.files.tables.headings.heading import LONGEST, read_heading
from pumpwright.files.tables.headings.lexicon import WORDS
from pumpwright.files.tables.headings.meanings import changes_meaning
from pumpwright.files.tables.headings.units import ending_unit, unit_of, units_in
from pumpwright.files.tables.headings.vocabulary import Term, Vocabulary, words_of
from pumpwright.files.tables.layouts.scanner import Block
from pumpwright.files.tables.table import Table
from pumpwright.files.wording import as_column


def with_unread(table: Table, block: Block, vocabulary: Vocabulary, declined: set[Term]) -> Table:
    """`table` with the cells of the block's unread columns, and its notices about them."""
    spare, unread = [], set(table.unread)
    read = {column.position for column in table.columns}
    for index, heading in enumerate(block.header if unread else ()):
        text = heading.text or f"column {index + 1}"
        if index + 1 in read or text not in unread:
            continue
        if not all(map(is_blank, cells := block.column(index))):
            is_declined = read_heading(heading.text, vocabulary).term in declined
            column = SpareColumn(text, index + 1, cells, declined=is_declined)
            spare.append(replace(column, doubt=_doubt(column, table, vocabulary, declined)))
    return replace(table, spare=tuple(spare)).with_spare(spare) if spare else table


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


def _doubt(column: SpareColumn, table: Table, vocabulary: Vocabulary, declined: set[Term]) -> Words:
    """A second flow, or a power or an efficiency under a name that we do not know."""
    text, words = column.heading[:LONGEST], words_of(column.heading[:LONGEST])
    sample = [cell for cell in column.cells[:200] if not is_blank(cell)]
    if column.declined or len(set(sample)) < 2 or not any(map(has_number, sample)):
        return ""
    for term in (vocabulary.by_name[name] for name in vocabulary.all_needed):
        if term.kind not in (units.FLOW, units.POWER, units.FRACTION) or term in declined:
            continue
        if not (ending_unit(text, term.kind) or unit_of(text.strip("[]()"), term.kind)):
            continue
        option = as_column(term.name, column.position)
        cure = phrase(" If it is the {}, give {}.", in_words(term.name), option)
        if term.kind is units.FLOW:
            is_known = not WORDS.words("limits").isdisjoint(words) or _is_the_flow(column, table)
            return "" if is_known else "though it holds a flow too." + cure
        if not any(map(changes_meaning, words)) and term.name not in table:
            return "since its name is unknown." + cure
        break
    return ""
