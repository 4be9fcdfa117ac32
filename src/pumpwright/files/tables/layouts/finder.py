"""Whether a header starts in a row, and over how many rows it runs."""

import re
from dataclasses import replace
from itertools import zip_longest

from pumpwright.files.tables.cells import WIDEST, as_text, filled, has_number, is_blank, is_number
from pumpwright.files.tables.headings.header import Header, Named, names_in, read_header
from pumpwright.files.tables.headings.heading import is_qualifier, read_heading
from pumpwright.files.tables.headings.units import is_unit
from pumpwright.files.tables.headings.vocabulary import Vocabulary
from pumpwright.files.tables.sheets.sheet import Row
from pumpwright.files.tables.times import looks_like_time

_RATINGS = 10


class HeaderFinder:
    """`words` counts the cells of text that were looked at, for the caller to limit."""

    def __init__(self, rows: list[Row], vocabulary: Vocabulary, named: Named) -> None:
        self.rows, self.vocabulary, self.named, self.words = rows, vocabulary, named, 0
        self.nearest: tuple[int, Header] | None = None  # the row most like a header, for an error

    def header_at(self, index: int) -> tuple[Header, int] | None:
        """The header that starts in this row, and the row after its last."""
        row = self.rows[index][:WIDEST]
        texts, figures = [as_text(cell) for cell in row], [is_number(cell) for cell in row]
        if 2 * sum(figures) > sum(map(bool, texts)):
            return None
        above = self._names_above(index, len(row))
        header = read_header(tuple(texts), above, self.vocabulary, self.named)
        if not any(one.text and (one.term or one.terms) for one in header):
            return None
        if any(one.term and figure for one, figure in zip(header, figures[1:], strict=False)):
            return None  # "Flow, 100, Head, 30" states a duty
        end = index + 1
        for below in (one[:WIDEST] for one in self.rows[end : index + 4]):
            if not self._continues(below, header):
                break
            texts = _joined(texts, below)
            self.words += len(texts)
            header = read_header(tuple(texts), above, self.vocabulary, self.named)
            end += 1
        header = self._with_time(header, end)
        if self.nearest is None or len(names_in(header)) > len(names_in(self.nearest[1])):
            self.nearest = (index + 1, header)
        known = [one for one in header if one.term and one.text]
        is_sure = len(known) > 1 or any(not one.loose for one in known)
        # A column without a heading counts only beside a heading that is known by itself.
        is_headed = any(read_heading(one.text, self.vocabulary).terms for one in known)
        names = names_in(header if is_headed else tuple(known))
        return (header, end) if is_sure and not self.vocabulary.unmet(names) else None

    def _with_time(self, header: Header, first: int) -> Header:
        """Timestamps are the time that a table needs, under any heading: pandas writes none."""
        lacking = [self.vocabulary.by_name[n] for n in self.vocabulary.unmet(names_in(header))]
        if len(lacking) != 1 or lacking[0].form != "time" or lacking[0] in dict(self.named):
            return header
        row = next((row for row in self.rows[first : first + 5] if any(row)), ())
        for i, (cell, one) in enumerate(zip(row, header, strict=False)):
            if not one.term and looks_like_time(cell, in_words=True):
                timed = replace(one, term=lacking[0], unit=None, loose=bool(one.text))
                return (*header[:i], timed, *header[i + 1 :])
        return header

    def _names_above(self, index: int, width: int) -> tuple[str, ...]:
        """The row over a header; or a catalogue's models, which their motors' ratings follow."""
        rows = [row[:width] for row in self.rows[max(index - _RATINGS, 0) : index]]
        for row in rows:
            texts = filled(row)
            if len(texts) > 2 and read_heading(texts[0], self.vocabulary).may_be("pump"):
                return tuple(map(as_text, row))
        return tuple(map(as_text, rows[-1] if rows else ()))

    def _continues(self, row: Row, header: Header) -> bool:
        """Whether this row carries the units, symbols or trims of the headings above it."""
        if has_values(row) or not (texts := filled(row)):
            return False
        if self.vocabulary.curves and _name_one_heading(row, header):
            return True
        if figures := [text for text in texts if has_number(text) and not is_unit(text)]:
            first, pairs = self.vocabulary.needed[0], zip(row, header, strict=False)
            leading = [as_text(c) for c, one in pairs if one.name in first]
            are_trims = len(figures) > 1 and all(map(is_qualifier, figures))
            return are_trims and not set(leading).intersection(figures)
        headings = [read_heading(text, self.vocabulary) for text in texts]
        own = sum(bool(one.terms) for one in headings)
        under = [cell for cell, one in zip(row, header, strict=False) if one.terms]
        are_sides = len(under) > 1 and len(set(under)) == 1 and under[0] != ""  # suction, discharge
        if own > sum(bool(one.text) for one in header) and not are_sides:
            return False  # the row above was a title
        is_title = len(texts) == 1 and not is_unit(texts[0])
        if is_title or self._is_whole_below(row, header):
            return False
        return own > 0 or any(map(is_unit, texts))

    def _is_whole_below(self, row: Row, above: Header) -> bool:
        """Whether `row` is a header by itself, under facts such as "Speed, 1450 rpm"."""
        if any(one.may_be(*self.vocabulary.all_needed) for one in above):
            return False
        keys = (i for i, one in enumerate(above) if one.terms and not re.search("[:=]", one.text))
        if not all(above[i + 1 :] and above[i + 1].text and not above[i + 1].terms for i in keys):
            return False
        if len(set(texts := filled(row))) < len(texts):
            return False  # the cells above tell these columns apart
        alone = read_header(tuple(map(as_text, row)), (), self.vocabulary, self.named)
        return not self.vocabulary.unmet(names_in(alone))


def has_values(row: Row) -> bool:
    return any(is_number(cell) or looks_like_time(cell) for cell in row)


def _name_one_heading(row: Row, header: Header) -> bool:
    """Whether `row` names the pumps under a flow or a head that is merged across their columns."""
    places = [i for i, cell in enumerate(row) if not is_blank(cell)]
    first, *others = (header[i] if i < len(header) else None for i in places)
    is_merged = others and all(one and not one.text for one in others)
    is_run = places[-1] - places[0] == len(others) and not any(is_unit(as_text(c)) for c in row)
    return bool(is_merged and is_run and first and first.name in ("flow", "head"))


def _joined(texts: list[str], row: Row) -> list[str]:
    """Two rows of headings as one. A merged cell above counts for each cell below it."""
    joined, left = [], ""
    for top, cell in zip_longest(texts, row, fillvalue=""):
        low = as_text(cell)
        left = top or left
        if is_unit(low) and not re.match(r"[\[(]|[A-Z]$|Pa$|Ps$|at$", low):
            low = f"[{low}]"
        elif is_blank(cell):
            low = ""
        joined.append(f"{left} {low}".strip() if low else top)
    return joined
