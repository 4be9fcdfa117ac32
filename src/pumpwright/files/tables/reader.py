"""From a file's bytes to its tables."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from pumpwright.core.calculation import Notice
from pumpwright.core.errors import InputError, Missing, Unknown, Unsupported, suggest
from pumpwright.core.message import keyword, phrase, quoted
from pumpwright.core.reading import in_words
from pumpwright.files.tables.cells import filled
from pumpwright.files.tables.headings.header import check_named, declined, named_columns, names_in
from pumpwright.files.tables.headings.of_curves import at_point
from pumpwright.files.tables.headings.vocabulary import Vocabulary
from pumpwright.files.tables.layouts.long_form import widened
from pumpwright.files.tables.layouts.matrix import matrices
from pumpwright.files.tables.layouts.scanner import MAX_TITLE_ROWS, Block, Scanner
from pumpwright.files.tables.options import TableOptions
from pumpwright.files.tables.points.losses import without_losses
from pumpwright.files.tables.records.columns import read_block
from pumpwright.files.tables.records.facts import Facts, facts_in_words, inherited, read_facts
from pumpwright.files.tables.records.spare import with_unread
from pumpwright.files.tables.sheets.sheet import MAX_BYTES, Row, Sheet, check_count, too_large
from pumpwright.files.tables.sheets.text import Misaligned, decode, text_sheets
from pumpwright.files.tables.table import Table
from pumpwright.files.wording import at_position, listed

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
    source: str | list[Sheet]
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from pumpwright.files.tables.sheets.workbook import workbook_sheets

        if options.encoding is not None:
            cure = phrase("Leave {key:encoding} out.")
            raise Unsupported(name, "a workbook has no encoding to give", cure)
        source = workbook_sheets(content, name)
    else:
        source, notices = decode(content, name, vocabulary, options.encoding)
    tables = search.within(source, notices)
    if not tables and vocabulary.last_needs:
        tables = (search := _Search(name, vocabulary.last_resort, options)).within(source, notices)
    if not tables:
        raise first.failure()
    check_named([block.header for block in search.blocks], search.named, name)
    return without_losses(tables) if vocabulary.curves else tables


class _Search:
    """One file's search for tables. It keeps what came nearest, to explain a failure."""

    def __init__(self, name: str, vocabulary: Vocabulary, options: TableOptions) -> None:
        self.name, self.vocabulary, self.options = name, vocabulary, options
        self.named = named_columns(options.columns, vocabulary)
        self.notices: tuple[Notice, ...] = ()
        self.blocks: list[Block] = []
        self.misses: list[tuple[Sheet, Scanner]] = []

    def within(self, source: str | list[Sheet], notices: tuple[Notice, ...]) -> list[Table]:
        self.notices = notices
        return self.in_text(source) if isinstance(source, str) else self.in_sheets(source)

    def in_text(self, text: str) -> list[Table]:
        if text.lstrip()[:1] == "<" and re.search(r"(?i)<(?:\w+:)?table\b", text):
            from pumpwright.files.tables.sheets.markup import markup_sheets

            return self.in_sheets(markup_sheets(text, self.name))
        if self.options.sheet is not None:
            cure = phrase("Leave {key:sheet} out.")
            raise Unsupported(self.name, "it is text, which has no sheets", cure)
        *top, rest = text.split("\n", _TRIAL_LINES)
        check_count(self.name, rows=rest.count("\n"))
        if len(top) == _TRIAL_LINES and not self.tables(text_sheets("\n".join(top), self.name)):
            return []
        return self.tables(text_sheets(text, self.name))

    def in_sheets(self, sheets: list[Sheet]) -> list[Table]:
        if (wanted := self.options.sheet) is None:
            return [table for sheet in sheets if sheet.visible for table in self.tables([sheet])]
        by_name = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
        by_name |= {sheet.name.strip().casefold(): sheet for sheet in sheets}
        if (found := by_name.get(wanted.strip().casefold())) is None:
            cure = suggest(wanted, [sheet.name for sheet in sheets])
            raise Unknown(self.name, f"it has no sheet {quoted(wanted)}", cure)
        return self.tables([found])

    def tables(self, ways: Iterable[Sheet], *, may_split: bool = True) -> list[Table]:
        """The tables of the first of a sheet's `ways` to be split that has any."""
        try:
            for sheet in ways:
                tables = self._first(self._layouts(sheet), sheet)
                if self.vocabulary.curves and not (self.named or any(map(_has_curve, tables))):
                    tables = self._first(matrices(sheet, self.vocabulary), sheet) or tables
                if tables:
                    return tables
                if may_split and sheet.separator != " " and (lines := _one_column(sheet)):
                    again = (replace(one, name=sheet.name) for one in text_sheets(lines, self.name))
                    if tables := self.tables(again, may_split=False):
                        return tables
        except Misaligned:
            if not any(scanner.nearest for _, scanner in self.misses):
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
        yield sheet.rows, False
        if turned := sheet.turned(MAX_TITLE_ROWS):
            yield turned, True

    def _where(self, sheet: Sheet) -> str:
        return f"{self.name}, sheet {quoted(sheet.name)}" if sheet.name else self.name

    def _read(self, blocks: list[Block], sheet: Sheet, *, is_turned: bool) -> list[Table]:
        where, vocabulary = self._where(sheet), self.vocabulary
        tables: list[Table] = []
        facts: Facts = {}
        self.blocks += blocks
        for block in blocks:
            above = block.above
            if is_turned:  # the titles stand in the sheet's first rows, not in its first columns
                needed = vocabulary.all_needed if vocabulary.curves else vocabulary.needed[0]
                above = sheet.rows[: [one.name in needed for one in block.header].index(True)]
            rows = np.array(block.numbers)
            table = Table(where, sheet.name, rows, (), notices=self.notices, transposed=is_turned)
            table, mark = read_block(block, sheet, table, self.options)
            table = with_unread(table, block, vocabulary, declined(self.named))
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
            return Missing(self.name, "it holds no table", "Check that it is the right file.")
        where, lacking = self.name, self.vocabulary.unmet(set())
        found = f"It starts with {quoted(', '.join(filled(rows[0][:50])))}. " if rows else ""
        if near:
            sheet, (row, header) = max(near, key=lambda one: len(names_in(one[1][1])))
            where, lacking = self._where(sheet), self.vocabulary.unmet(names_in(header))
            if not lacking:
                where += f", row {row}"
                return Missing(where, "no values follow the headings", "Add the rows.")
            found = f"The nearest to a header is {listed(one.text for one in header if one.text)}. "
        terms, first = self.vocabulary.by_name, len(self.vocabulary.needs) - len(lacking) + 1
        like = {one: at_position(i, terms[one].kind) for i, one in enumerate(lacking, first)}
        why = f"no column is headed as the {' or the '.join(map(in_words, lacking))}"
        cure = found + "Add headings with units, or name columns by heading or position, like "
        return Missing(where, why, cure + keyword("columns", like) + ".")


def _has_curve(table: Table) -> bool:
    """Whether it has flows and heads in known units, or one at stated values of the other."""
    given = [one for one in table.all("flow", "head") if one.unit]
    return len({one.name for one in given}) > 1 or any(at_point(one.label) for one in given)


def _one_column(sheet: Sheet) -> str | None:
    """The lines of a table that was pasted into a spreadsheet's first column."""
    if any(cell != "" for row in sheet.rows[:MAX_TITLE_ROWS] for cell in row[1:]):
        return None
    return "\n".join(str(row[0]) if row else "" for row in sheet.rows)
