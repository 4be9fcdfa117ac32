"""From a block of cells to a table of numbers, times and text."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from pumpwright.core import units
from pumpwright.core.calculation import Notice
from pumpwright.core.errors import Malformed
from pumpwright.core.message import keyword, phrase, quoted
from pumpwright.core.reading import in_words
from pumpwright.files.tables import cells as cell_reader
from pumpwright.files.tables.cells import MARK_OF, CellError, as_text, filled, is_blank, is_number
from pumpwright.files.tables.column import TableColumn
from pumpwright.files.tables.headings.header import Header
from pumpwright.files.tables.headings.lexicon import UNIT_WORDS
from pumpwright.files.tables.headings.units import unit_of
from pumpwright.files.tables.headings.vocabulary import words_of
from pumpwright.files.tables.layouts.scanner import Block
from pumpwright.files.tables.options import TableOptions
from pumpwright.files.tables.records.decimals import decimal_mark
from pumpwright.files.tables.sheets.sheet import MAX_CELLS, Sheet, check_count, too_large
from pumpwright.files.tables.table import Table
from pumpwright.files.tables.times import looks_like_time, read_stopwatch, read_times
from pumpwright.files.wording import as_column


def read_block(
    block: Block, sheet: Sheet, table: Table, options: TableOptions
) -> tuple[Table, str | None]:
    """The empty `table` with the block's columns, and the decimal mark that they were read with."""
    header = block.header
    if sheet.separator and not table.transposed:
        _check_width(block, table, sheet.separator)
    check_count(table.where, cells=len(table) * len(header))
    grid = [block.column(i) for i in range(len(header))]
    notices = _skipped(block, table) + _fill_merged(grid, header, sheet, table)
    notices += _calculated(sheet, header, table)
    given = MARK_OF.get(options.decimal or "")
    mark, assumed = (given, False) if given else _mark(block, grid, sheet.separator)
    if mark and assumed:
        word, other = ("point", "comma") if mark == "." else ("comma", "point")
        cure = keyword("decimal", other)
        message = phrase("The decimal mark is taken to be the {}. If not, give {}.", word, cure)
        notices.append(Notice("decimal-assumed", message, "assumed"))
    columns, unread, unit_columns = [], [], _unit_columns(header)
    for index, (heading, cells) in enumerate(zip(header, grid, strict=True)):
        if heading.term is None or all(map(is_blank, cells)):
            if index not in unit_columns.values() and (heading.text or any(cells)):
                unread.append(heading.text or f"column {index + 1}")
            continue
        column = TableColumn(heading.term, heading.text, index + 1, heading.unit, heading.label)
        beside = grid[unit_columns[index]] if index in unit_columns else ()
        try:
            column = _filled(column, cells, beside, mark, options)
        except CellError as error:
            fault = error.at(table.place(column, error.index))
            if column.term.form == "text":  # names are used without being asked for
                raise fault from None
            column = replace(column, fault=fault, texts=[as_text(cell) for cell in cells])
        if column.term.kind is units.FRACTION and column.numbers.size:
            column = _fraction(column, sheet, notices)
        if heading.loose:
            notices.append(_loose(column))
        columns.append(column)
    return replace(table, columns=tuple(columns), unread=tuple(unread)).noted(*notices), mark


def _fill_merged(grid: list[list[Any]], header: Header, sheet: Sheet, table: Table) -> list[Notice]:
    """Copy values along the `grid`'s columns, and across those that hold the same quantity."""
    if not sheet.merged:
        return []
    numbers, work, starts = (table.rows - 1).tolist(), 0, []
    for first, last in sheet.merged:
        (top, left), (bottom, right) = (p[::-1] if table.transposed else p for p in (first, last))
        start, end = bisect_left(numbers, top), bisect_right(numbers, bottom)
        if start >= end or numbers[start] != top or left >= len(grid):
            continue
        value, term = grid[left][start], header[left].term
        # In a table that was rearranged, this is another cell than the sheet's.
        if is_blank(value) or [value] != list(sheet.rows[first[0]][first[1] : first[1] + 1]):
            continue
        columns = range(left, min(right + 1, len(grid)))
        if (work := work + len(columns) * (end - start)) > MAX_CELLS:
            raise too_large(table.where, "its merged cells overlap")
        for column in columns:
            is_own = column == left or (term is not None and header[column].term is term)
            if is_own and "" in (cells := grid[column][start:end]):
                grid[column][start:end] = [value if cell == "" else cell for cell in cells]
                if term and term.form != "text":
                    starts.append(start)
    if not starts:
        return []
    message = f"From {table.place(index=min(starts))} on, a merged cell counts for all it covers."
    return [Notice("cells-merged", message, "info")]


def _calculated(sheet: Sheet, header: Header, table: Table) -> list[Notice]:
    """A warning if this table's facts or known columns rest on formulas that we worked out."""
    known, first, last = [bool(one.term) for one in header], table.rows[0] - 1, table.rows[-1] - 1
    places = (place[::-1] if table.transposed else place for place in sheet.calculated)
    if not any(r < first or (r <= last and any(known[c : c + 1])) for r, c in places):
        return []
    message = (
        f"The formulas of {table.where} were never calculated, so Pumpwright has worked out those "
        "that are plain arithmetic. To check them, open the workbook in a spreadsheet and save it."
    )
    return [Notice("formulas-calculated", message)]


def _mark(block: Block, grid: list[list[Any]], separator: str | None) -> tuple[str | None, bool]:
    columns = list(zip(block.header, grid, strict=True))
    numeric = [(one, cells) for one, cells in columns if one.holds("number")]
    unread = [cells for one, cells in columns if not one.term]
    return decimal_mark(numeric, [*unread, *block.above], separator)


def _check_width(block: Block, table: Table, separator: str) -> None:
    """More values than headings: one of them was split, or a heading is missing."""
    if max(map(len, block.records)) <= (width := len(block.header)):
        return
    for index, row in enumerate(block.records):
        if any(map(is_number, row[width:])):
            why = f"it has {len(row)} values under {width} headings"
            cure = "Give every column a heading."
            cure += " With decimal commas, separate the cells by semicolons." * (separator == ",")
            raise Malformed(table.place(index=index), why, cure)


def _unit_columns(header: Header) -> dict[int, int]:
    """For a column whose unit stands in another, like p_in and p_in_unit, that other one."""
    found = {}
    for index, heading in enumerate(header):
        words = () if heading.term else words_of(heading.text)
        if index and UNIT_WORDS.intersection(words):
            name = tuple(word for word in words if word not in UNIT_WORDS)
            owners = [i for i, one in enumerate(header) if words_of(one.text) == name]
            if owners or not name:
                found[owners[0] if name else index - 1] = index
    lacking = {i for i, one in enumerate(header) if one.holds("number", "time") and not one.unit}
    return {owner: index for owner, index in found.items() if owner in lacking}


def _filled(
    column: TableColumn,
    cells: Sequence[Any],
    beside: Sequence[Any],
    mark: str | None,
    options: TableOptions,
) -> TableColumn:
    term = column.term
    if term.form == "text":
        cell_reader.check_calculated(cells)
        text_of = {cell: "" if cell == "-" else as_text(cell) for cell in set(cells)}
        return replace(column, texts=[text_of[cell] for cell in cells])
    first = next(cell for cell in cells if not is_blank(cell))
    if term.form == "time" and looks_like_time(first, in_words=True):
        seconds, clock, is_zoned = read_times(cells, options.date_order)
        is_zoned |= re.search(r"(?i)(?<![a-z])(utc|gmt)", column.heading) is not None
        return replace(column, numbers=seconds, clock=clock, is_zoned=is_zoned, unit=None)
    if term.kind is units.SECONDS and (timed := read_stopwatch(cells, column.unit)):
        typed = [timed.get(*one) for one in enumerate(cells)]
        numbers, rests = cell_reader.read_numbers(typed, mark)
        each = [
            "s" if index in timed else unit_of(rest, term.kind) or rest or column.unit or ""
            for index, rest in enumerate(rests or [""] * len(cells))
        ]
        return replace(column, numbers=numbers, units=each)
    numbers, rests = cell_reader.read_numbers(cells, mark)
    if not (rests or beside):
        return replace(column, numbers=numbers)
    each, last = [], column.unit or ""
    for index, (rest, stated) in enumerate(zip_longest(rests, beside, fillvalue="")):
        if not is_blank(stated):
            last = unit_of(as_text(stated), term.kind) or as_text(stated)
        own = unit_of(rest, term.kind) if rest else None
        if rest and not own:
            raise cell_reader.not_a_number(cells[index], index)
        each.append(own or last)
    return replace(column, numbers=numbers, units=each)


def _fraction(column: TableColumn, sheet: Sheet, notices: list[Notice]) -> TableColumn:
    """A share of over 1 can only be a percentage; a spreadsheet stores 75 % as 0.75."""
    if column.units or column.unit == "":
        return column
    is_small = not (column.numbers > 1).any()
    if column.unit is not None and not (is_small and sheet.separator is None):
        return column
    name = in_words(column.name)
    message = f"No value of the {name} is over 1, so they are read as fractions of one."
    if not is_small:
        message = f"The {name} has no unit and values over 1, so they are read as %."
    notices.append(Notice("unit-deduced", message, "info"))
    return replace(column, unit="" if is_small else "%")


def _loose(column: TableColumn) -> Notice:
    cures = (as_column(column.name, which) for which in ("HEADING", "none"))
    message = phrase("{!r} is taken to be the {}. ", column.heading, in_words(column.name))
    message += phrase("If it is not, give {} or {}.", *cures)
    return Notice("column-assumed", message, "assumed", column.heading)


def _skipped(block: Block, table: Table) -> list[Notice]:
    if not block.skipped:
        return []
    number, row = min(block.skipped, key=lambda line: line[0])
    more = f" and {len(block.skipped) - 1} more" if len(block.skipped) > 1 else ""
    text = quoted(" ".join(filled(row)))
    message = f"Not read as data: {table.along} {number} ({text}){more} of {table.where}."
    has_values = any(any(map(is_number, row)) for _, row in block.skipped)
    return [Notice("rows-skipped", message, "warning" if has_values else "info")]
