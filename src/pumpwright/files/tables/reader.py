"""From a file's bytes to its tables."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from pumpwright.core.calculation import Notice
from pumpwright.core.errors import InputError, suggest
from pumpwright.core.message import quoted
from pumpwright.files.tables.columns import read_block
from pumpwright.files.tables.curve_headings import at_point
from pumpwright.files.tables.facts import Facts, facts_in_words, inherited, read_facts
from pumpwright.files.tables.header import Named, declined, named_columns, names_in, unmet_option
from pumpwright.files.tables.header_rows import filled
from pumpwright.files.tables.layout import MAX_TITLE_ROWS, Block, Scanner, transposed
from pumpwright.files.tables.long_form import widened
from pumpwright.files.tables.losses import without_losses
from pumpwright.files.tables.matrix import matrices
from pumpwright.files.tables.options import TableOptions
from pumpwright.files.tables.sheet import MAX_BYTES, MAX_CELLS, MAX_ROWS, Row, Sheet, too_large
from pumpwright.files.tables.spare import with_spare
from pumpwright.files.tables.table import Table
from pumpwright.files.tables.text import decode, text_sheets
from pumpwright.files.tables.vocabulary import Vocabulary

_TRIAL_LINES = 2000  # a long text is split in full only if its top holds a table


def read_tables(
    content: bytes, name: str, vocabulary: Vocabulary, options: TableOptions | None = None
) -> list[Table]:
    """Every table of a file that has the columns which `vocabulary` needs; at least one.

    The content decides whether it is text or a workbook; `name` serves the messages.
    """
    if len(content) > MAX_BYTES:
        raise too_large(name, "it is too large")
    options, notices = options or TableOptions(), tuple[Notice, ...]()
    search = first = _Search(name, vocabulary, options)
    source: str | list[tuple[Sheet, bool]]
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from pumpwright.files.tables.workbook import workbook_sheets

        if options.encoding is not None:
            raise InputError(name, "a workbook has no encoding to give", "Leave it out.")
        source = workbook_sheets(content, name)
    else:
        source, notices = decode(content, name, vocabulary, options.encoding)
    tables = search.within(source, notices)
    if not tables and vocabulary.last_needs:
        tables = (search := _Search(name, vocabulary.last_resort, options)).within(source, notices)
    if not tables:
        raise first.failure()
    if error := unmet_option([block.header for block in search.blocks], search.named):
        raise error.inside(name)
    return without_losses(tables) if vocabulary.curves else tables


class _Search:
    """One file's search for tables. It keeps what came nearest, to explain a failure."""

    def __init__(self, name: str, vocabulary: Vocabulary, options: TableOptions) -> None:
        self.name, self.vocabulary, self.options = name, vocabulary, options
        self.named: Named = named_columns(options.columns, vocabulary)
        self.notices: tuple[Notice, ...] = ()
        self.blocks: list[Block] = []
        self.misses: list[tuple[Sheet, Scanner]] = []

    def within(
        self, source: str | list[tuple[Sheet, bool]], notices: tuple[Notice, ...]
    ) -> list[Table]:
        self.notices = notices
        return self.in_text(source) if isinstance(source, str) else self.in_sheets(source)

    def in_text(self, text: str) -> list[Table]:
        if text.lstrip()[:1] == "<" and re.search(r"(?i)<(?:\w+:)?table\b", text):
            from pumpwright.files.tables.markup import markup_sheets

            return self.in_sheets([(sheet, True) for sheet in markup_sheets(text, self.name)])
        if self.options.sheet is not None:
            raise InputError(self.name, "it is text, which has no sheets", "Leave the sheet out.")
        *top, rest = text.split("\n", _TRIAL_LINES)
        if rest.count("\n") > MAX_ROWS:
            raise too_large(self.name, "it has too many rows")
        if len(top) == _TRIAL_LINES and not self.tables(text_sheets("\n".join(top), self.name)):
            return []
        return self.tables(text_sheets(text, self.name))

    def in_sheets(self, sheets: list[tuple[Sheet, bool]]) -> list[Table]:
        return [table for sheet in self._wanted(sheets) for table in self.tables([sheet])]

    def _wanted(self, sheets: list[tuple[Sheet, bool]]) -> list[Sheet]:
        if (wanted := self.options.sheet) is None:
            return [sheet for sheet, visible in sheets if visible]
        by_name = {str(number): sheet for number, (sheet, _) in enumerate(sheets, 1)}
        by_name |= {sheet.name.strip().casefold(): sheet for sheet, _ in sheets}
        if wanted.strip().casefold() not in by_name:
            cure = suggest(wanted, [sheet.name for sheet, _ in sheets])
            raise InputError(self.name, f"it has no sheet {quoted(wanted)}", cure)
        return [by_name[wanted.strip().casefold()]]

    def tables(self, ways: Iterable[Sheet], *, may_split: bool = True) -> list[Table]:
        """The tables of the first of a sheet's `ways` to be split that has any."""
        try:
            for sheet in ways:
                tables = self._first(self._layouts(sheet), sheet)
                if self.vocabulary.curves and not (self.named or any(map(_has_curve, tables))):
                    tables = self._first(matrices(sheet.rows, self.vocabulary), sheet) or tables
                if tables:
                    return tables
                if may_split and sheet.separator != " " and (lines := _one_column(sheet)):
                    again = (replace(one, name=sheet.name) for one in text_sheets(lines, self.name))
                    if tables := self.tables(again, may_split=False):
                        return tables
        except InputError as error:
            if "spaces do not show" not in error.why or not any(s.nearest for _, s in self.misses):
                raise
        return []

    def _first(self, layouts: Iterable[tuple[list[Row], bool]], sheet: Sheet) -> list[Table]:
        for grid, is_turned in layouts:
            scanner = Scanner(grid, self.vocabulary, self.named, self._where(sheet))
            if blocks := scanner.scan():
                return self._read(blocks, sheet, is_turned=is_turned)
            self.misses.append((sheet, scanner))
        return []

    def _layouts(self, sheet: Sheet) -> Iterator[tuple[list[Row], bool]]:
        """The rows in each way that they may be meant, and whether they were columns."""
        if wide := widened(sheet, self._where(sheet)):
            yield wide, False
        yield (rows := sheet.rows), False
        width = max(map(len, rows), default=0)
        if len(rows) <= MAX_TITLE_ROWS and width <= MAX_ROWS and len(rows) * width <= MAX_CELLS:
            yield transposed(rows), True

    def _where(self, sheet: Sheet) -> str:
        return f"{self.name}, sheet {quoted(sheet.name)}" if sheet.name else self.name

    def _read(self, blocks: list[Block], sheet: Sheet, *, is_turned: bool) -> list[Table]:
        where, vocabulary = self._where(sheet), self.vocabulary
        empty = Table(
            where, sheet.name, np.empty(0, np.intp), (), notices=self.notices, transposed=is_turned
        )
        tables: list[Table] = []
        facts: Facts = {}
        self.blocks += blocks
        for block in blocks:
            above = block.above
            if is_turned:  # the titles stand in the sheet's first rows, not in its first columns
                needed = [
                    name for need in vocabulary.needed[: 1 + vocabulary.curves] for name in need
                ]
                names = [one.term is not None and one.term.name in needed for one in block.header]
                above = sheet.rows[: names.index(True)]
            table, mark = read_block(block, sheet, empty, self.options)
            table = with_spare(table, block, vocabulary, declined(self.named))
            table = read_facts(above, vocabulary, mark, table)
            facts = inherited(facts, table.facts)
            across = {**(tables[-1].across if tables else {}), **table.across}
            across = {key: row for key, row in across.items() if facts.get(key) is row[0][1]}
            in_name = facts_in_words(sheet.name, vocabulary, mark, where) if sheet.name else {}
            tables.append(replace(table, facts=in_name | facts, across=across))
        return tables

    def failure(self) -> InputError:
        near = [(sheet, scanner.nearest) for sheet, scanner in self.misses if scanner.nearest]
        rows = [row for sheet, _ in self.misses[:1] for row in sheet.rows[:50] if filled(row[:50])]
        if not rows and not near:
            return InputError(self.name, "it holds no table", "Check that it is the right file.")
        where, lacking = self.name, [need[0] for need in self.vocabulary.needed]
        found = f"It starts with {quoted(', '.join(filled(rows[0][:50])))}. " if rows else ""
        if near:
            sheet, (row, header) = max(near, key=lambda one: len(names_in(one[1][1])))
            where, lacking = self._where(sheet), self.vocabulary.unmet(names_in(header))
            if not lacking:
                return InputError(
                    f"{where}, row {row}", "no values follow the headings", "Add the rows."
                )
            headings = ", ".join(quoted(one.text) for one in header[:12] if one.text)
            found = f"The nearest to a header is {headings}. "
        terms = [self.vocabulary.by_name[name] for name in lacking]
        flags = " ".join(
            f'--column "{term.name}={number}'
            + (f' [{term.kind.example.partition(" ")[2]}]"' if term.kind.base else '"')
            for number, term in enumerate(terms, len(self.vocabulary.needs) - len(terms) + 1)
        )
        return InputError(
            where,
            f"no column is headed as the {' or the '.join(lacking).replace('_', ' ')}",
            f"{found}Add headings with units, or name columns by heading or position, like "
            f"{flags} (`columns` in a case file).",
        )


def _has_curve(table: Table) -> bool:
    """Whether it has flows and heads in known units, or one at stated values of the other."""
    given = [one for one in table.columns if one.name in ("flow", "head") and one.unit]
    return len({one.name for one in given}) > 1 or any(at_point(one.label) for one in given)


def _one_column(sheet: Sheet) -> str | None:
    """The lines of a table that was pasted into a spreadsheet's first column."""
    if any(cell != "" for row in sheet.rows[:MAX_TITLE_ROWS] for cell in row[1:]):
        return None
    return "\n".join(str(row[0]) if row else "" for row in sheet.rows)
