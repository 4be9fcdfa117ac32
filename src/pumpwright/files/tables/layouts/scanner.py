"""Where the tables of a sheet are: titles, header, rows and remarks."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from pumpwright.core.errors import TooLarge
from pumpwright.files.tables.cells import as_text, filled, has_number, is_blank, is_number
from pumpwright.files.tables.headings.header import Header, Named, names_in, read_header
from pumpwright.files.tables.headings.heading import read_heading
from pumpwright.files.tables.headings.lexicon import WORDS
from pumpwright.files.tables.headings.units import has_unit, is_unit
from pumpwright.files.tables.headings.vocabulary import Vocabulary, words_of
from pumpwright.files.tables.layouts.finder import HeaderFinder, has_values
from pumpwright.files.tables.sheets.sheet import Row
from pumpwright.files.tables.times import looks_like_time

MAX_TITLE_ROWS = 500  # a header is looked for this far below the top, or below the last record
_MOST_WORDS = 3000  # and only through so many cells of text
MAX_TABLES, MAX_TEXT_ROWS = 10_000, 50_000
_DIGITS = frozenset("0123456789")
_SUMS = WORDS.words("sums")


@dataclass
class Block:
    """A header with its records. `above` are the lines that lead up to it, `skipped` those that
    stand among or after its records."""

    header: Header
    above: list[Row]
    records: list[Row] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    skipped: list[tuple[int, Row]] = field(default_factory=list)

    def column(self, index: int) -> list[Any]:
        return [row[index] if index < len(row) else "" for row in self.records]


class Scanner(HeaderFinder):
    """Goes down a sheet once. Records take a quick path; only other rows are looked at closely."""

    def __init__(self, rows: list[Row], vocabulary: Vocabulary, named: Named, where: str) -> None:
        super().__init__(rows, vocabulary, named)
        self.where, self.looked_at = where, 0
        self.blocks: list[Block] = []
        self.lines: list[tuple[int, Row]] = []  # the rows of text since the last record
        self.in_other_table = False

    def scan(self) -> list[Block]:
        self._run(0)
        if not any(block.records for block in self.blocks) and self.named:
            self._without_header()
        if self.blocks:
            self.blocks[-1].skipped += self.lines
        for block in self.blocks:
            _drop_sums(block)
        return [block for block in self.blocks if block.records]

    def _run(self, index: int) -> None:
        self.words = 0
        while index < len(self.rows):
            if len(self.lines) >= MAX_TITLE_ROWS or self.words >= _MOST_WORDS:
                return
            index = self._step(index)

    def _step(self, index: int) -> int:
        row = self.rows[index]
        if not any(row) and 0 not in row:
            return index + 1
        if self.in_other_table and self._is_foreign(index):
            self.blocks[-1].skipped.append((index + 1, row))
            return index + 1
        if self.blocks and not self.in_other_table and self._is_record(index):
            return self._take_records(index)
        if not (texts := filled(row)):
            return index + 1
        self.words += sum(not is_number(text) for text in texts)
        self.looked_at += 1
        if self.looked_at > MAX_TEXT_ROWS or len(self.blocks) > MAX_TABLES:
            why = f"it has over {MAX_TABLES:,} tables, or over {MAX_TEXT_ROWS:,} rows of text"
            raise TooLarge(self.where, why, "Put the records under one header.")
        if found := self.header_at(index):
            self._start(found[0], index)
            return found[1]
        if self._starts_other_table(index):
            self.blocks[-1].skipped += [*self.lines, (index + 1, row)]
            self.lines, self.in_other_table = [], True
        else:
            self.lines.append((index + 1, row))
        return index + 1

    def _starts_other_table(self, index: int) -> bool:
        if not (self.blocks and self.blocks[-1].records) or _is_comment(self.rows[index]):
            return False
        row, *below = map(filled, self.rows[index : index + 3])
        last = filled(self.blocks[-1].records[-1])
        is_apart = self._follows_gap(index) or self.lines
        return _heads_other_table(row, below, len(last) if is_apart else None)

    def _is_foreign(self, index: int) -> bool:
        """Whether a row of a table that is none of ours holds its values."""
        texts = filled(self.rows[index])
        return has_values(texts) and not read_heading(texts[0], self.vocabulary.of_facts).terms

    def _follows_gap(self, index: int) -> bool:
        return index > 0 and not filled(self.rows[index - 1])

    def _start(self, header: Header, index: int) -> None:
        is_new = self.in_other_table or (self.vocabulary.curves and self._follows_gap(index))
        above, last = [row for _, row in self.lines], self.blocks[-1] if self.blocks else None
        if last and not last.records:
            above = self.blocks.pop().above + above
        elif last and last.header == header and not (above or is_new):
            return  # the header again, at the top of a page
        self.blocks.append(Block(header, above))
        self.lines, self.in_other_table = [], False

    def _anchor(self) -> int:
        """The column that every record is likeliest to fill."""
        header = self.blocks[-1].header
        numeric = [i for i, one in enumerate(header) if one.holds("number", "time")]
        own = [i for i in numeric if header[i].name in self.vocabulary.needed[0]]
        return (own or numeric or [0])[0]

    def _is_record(self, index: int) -> bool:
        row, header, anchor = self.rows[index], self.blocks[-1].header, self._anchor()
        cell = row[anchor] if anchor < len(row) else ""
        if is_number(cell) or looks_like_time(cell, in_words=header[anchor].holds("time")):
            return not _is_comment(row)
        if _is_comment(row) or not (texts := filled(row)):
            return False
        pairs = zip(row, header, strict=False)
        given = [c for c, one in pairs if one.holds("number", "time") and not is_blank(c)]
        values = [cell for cell in given if has_number(cell)]
        is_worded = 2 * len(values) <= len(given) and not any(map(is_number, row))
        if is_worded and self._follows_gap(index):
            return False  # a title like "Part 2: Valve losses", split at its spaces
        if not values or (len(texts) == 1 and not is_number(texts[0])) or self.header_at(index):
            return False
        if is_blank(cell) or has_number(cell):
            is_fact = anchor and not header[0].holds("text")
            return not (is_fact and read_heading(as_text(row[0]), self.vocabulary).terms)
        # A slip of the pen in a record is to be reported, and a remark is not.
        is_apart = self._follows_gap(index) or self.lines
        is_sum = _SUMS.intersection(words_of(texts[0]))
        return not (is_apart or is_sum or read_heading(texts[0], self.vocabulary).terms)

    def _take_records(self, index: int) -> int:
        block = self.blocks[-1]
        titles = [row for _, row in self.lines if not _is_comment(row)]
        if self.vocabulary.curves and titles and block.records:
            self.blocks.append(block := Block(block.header, titles))
        elif block.records:
            block.skipped += self.lines
        else:
            block.above += [row for _, row in self.lines]
        self.lines, self.words, anchor, end = [], 0, self._anchor(), index + 1
        rows = self.rows
        while end < len(rows) and anchor < len(row := rows[end]):
            cell = row[anchor]
            if type(cell) is str and not (
                cell[-1:] in _DIGITS and cell.lstrip()[:1] in _DIGITS
                and ("-" not in cell or ":" in cell) and not _is_comment(row)
            ):  # fmt: skip
                break
            end += 1
        block.records += rows[index:end]
        block.numbers += range(index + 1, end + 1)
        return end

    def _without_header(self) -> None:
        """Columns that the user has named by position."""
        for index, row in enumerate(self.rows[:MAX_TITLE_ROWS]):
            header = read_header(("",) * len(row), (), self.vocabulary, self.named)
            cells = (row[i] for i, one in enumerate(header) if one.term and one.term.kind.base)
            if not self.vocabulary.unmet(names_in(header)) and any(map(has_number, cells)):
                width = max(map(len, self.rows[index : index + MAX_TITLE_ROWS]))
                header += read_header(("",) * (width - len(row)), (), self.vocabulary, ())
                self.blocks, self.lines = [Block(header, self.rows[:index])], []
                self._run(index)
                return


def _heads_other_table(
    texts: Sequence[str], below: Sequence[Sequence[str]], width_above: int | None
) -> bool:
    """Whether a line of `texts` is a header, and no title or remark.

    `below` are the filled cells of the next rows. `width_above` is their number in the last
    record, if the line stands apart from that.
    """
    if len(texts) < 2 or any(map(has_number, texts)) or all(map(is_unit, texts)) or not below:
        return False
    has_unit_row = len(below) > 1 and len(below[0]) > 1 and all(map(is_unit, below[0]))
    values = below[has_unit_row]
    if len(values) < 2 or not has_values(values):
        return False
    with_units = len(texts) if has_unit_row else sum(map(has_unit, texts))
    if width_above is None:
        return with_units > 1
    return len(texts) == len(values) and (with_units > 0 or len(values) != width_above)


def _is_comment(row: Row) -> bool:
    """A line that starts with "# " or "//"; "#3" is a name, and "#N/A" an empty cell."""
    return type(row[0]) is str and row[0].startswith(("# ", "##", "//"))


def _drop_sums(block: Block) -> None:
    while block.records and (texts := filled(block.records[-1])):
        if not _SUMS.issuperset(words_of(texts[0]) or ("",)):
            return
        block.skipped.append((block.numbers.pop(), block.records.pop()))
