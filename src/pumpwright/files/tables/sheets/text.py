"""Delimited or pasted text as a grid: its encoding, and what separates its cells."""

import codecs
import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import pairwise

from pumpwright.core.calculation import Notice
from pumpwright.core.errors import Ambiguous, Malformed, Unknown
from pumpwright.core.message import phrase, quoted
from pumpwright.files.tables.cells import is_number
from pumpwright.files.tables.headings.units import has_unit, is_unit
from pumpwright.files.tables.headings.vocabulary import Vocabulary
from pumpwright.files.tables.sheets.sheet import Row, Sheet, check_count, too_large

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
_CODE_PAGES = ("cp1252", "cp1250", "iso-8859-2", "cp850", "cp852", "mac-roman")
_SAMPLE = 20_000
_SPACES = " "
# Lines too long for a header are turned and split in several ways, each of which takes memory.
_WIDE_LINE, _MOST_WIDE = re.compile(r"\n[^\n]{16000,}+"), 5_000_000


class Misaligned(Ambiguous):
    """Spaces do not show which cell of a row is empty."""


def decode(
    content: bytes, name: str, vocabulary: Vocabulary, encoding: str | None
) -> tuple[str, tuple[Notice, ...]]:
    """The text with "\\n" line ends, and a notice if its code page had to be chosen."""
    notices: tuple[Notice, ...] = ()
    known = next((codec for mark, codec in _MARKS if content.startswith(mark)), encoding)
    if known is None and content[:400].count(0) > len(content[:400]) / 4:
        known = "utf-16-be" if content[:400:2].count(0) > content[1:400:2].count(0) else "utf-16-le"
    try:
        text = content.decode(known or "utf-8")
    except (LookupError, ValueError) as error:
        if known is not None:
            cure = phrase("Save it as UTF-8, or give its {key:encoding}, like cp1250 or cp1252.")
            if isinstance(error, UnicodeError):
                raise Malformed(name, f"it is not {quoted(known)} text", cure) from None
            raise Unknown(name, f"the encoding {quoted(known)} is unknown", cure) from None
        page, is_sure = _code_page(content, vocabulary)
        text = content.decode(page, "replace")
        message = phrase("The text is taken to be in {}. If not, give its {key:encoding}.", page)
        notices = () if is_sure else (Notice("encoding-assumed", message, "assumed"),)
    if "Â" in text or "Ã" in text:  # UTF-8 that was opened as cp1252 and saved again
        with suppress(UnicodeError):
            text = text.encode("cp1252").decode("utf-8")
    text = text.replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a\0")
    controls = len(re.findall("[\0-\x08\x0e-\x19]", text[:_SAMPLE]))
    if controls > 1 + len(text[:_SAMPLE]) / 1000 or text.startswith("%PDF"):
        raise Malformed(name, "it is neither text nor a workbook", "Save it as CSV or XLSX.")
    text = text.replace("\0", "\ufffd")
    return (re.sub(r"\r+\n?", "\n", text) if "\r" in text else text), notices


@cache
def _accented_words(vocabulary: Vocabulary) -> frozenset[str]:
    names = " ".join(term.names for term in vocabulary.terms).casefold()
    words = {word for word in re.findall(r"\w+", names) if not word.isascii()}
    return frozenset(words | {"m³", "dm³", "cm³", "ft³", "cm²", "mm²", "°c", "°f"})


def _code_page(content: bytes, vocabulary: Vocabulary) -> tuple[str, bool]:
    """The code page in which most words are known ones, and whether any word showed it."""
    as_utf8 = content[: 50 * _SAMPLE].decode("utf-8", "replace")
    if len(re.findall("[^\0-\x7f]", as_utf8)) > 3 * as_utf8.count("\ufffd"):
        return "utf-8", False  # with a stray byte

    def score(page: str) -> tuple[int, int]:
        text = content[:_SAMPLE].decode(page, "replace").casefold()
        known = len(set(re.findall(r"°?[^\W_]+", text)) & _accented_words(vocabulary))
        return known, -len(re.findall("[\x80-\x9f\ufffd]", text))

    page = max(_CODE_PAGES, key=score)
    return (page, True) if score(page)[0] else (max(_CODE_PAGES[:2], key=score), False)


def text_sheets(text: str, name: str) -> Iterator[Sheet]:
    """The text split by each separator that it may have, the likeliest first."""
    if len(text) > _MOST_WIDE and sum(map(len, _WIDE_LINE.findall(f"\n{text}"))) > _MOST_WIDE:
        raise too_large(name, f"its very long lines may take {_MOST_WIDE // 10**6} MB only")
    if stated := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        text, separators = text[stated.end() - 1 :], [stated[1].replace('"', ",")]
    else:
        separators = _separators(text)
    for separator in separators:
        check_count(name, cells=text.count(separator))
        rows = _spaced(text, name) if separator == _SPACES else _delimited(text, separator, name)
        yield Sheet("", rows, separator)


def _separators(text: str) -> list[str]:
    lines = text[:_SAMPLE].split("\n")[:200]
    if all(re.fullmatch(r'("([^"]|"")*")?', line) for line in lines[:-1]):
        return [","]  # one quoted cell a line, which the reader then splits again
    lines = [re.sub(r'"[^"]*"', "0", line) for line in lines if line.strip()]
    counts = {mark: sum(mark in line for line in lines) for mark in "\t;|,"}
    # A decimal comma is on as many lines as the separator is, so the comma comes last.
    common = [mark for mark, count in counts.items() if count and 2 * count >= max(counts.values())]
    return [*common, _SPACES]


def _delimited(text: str, separator: str, name: str) -> list[Row]:
    lines = text.split("\n")
    if '"' not in text:
        # Tuples of text drop out of garbage collection, whose passes slow a long file down.
        return [tuple(line.split(separator)) for line in lines]
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True)
    rows: list[Row] = []
    swallowed, line = re.compile(rf"\n\s*[-\d][^\n]*{re.escape(separator)}"), 0
    with suppress(csv.Error):
        for row in reader:
            if reader.line_num > line + 1 and any(map(swallowed.search, row)):
                break
            rows.append(tuple(row))
            line = reader.line_num
        else:
            return rows
    where = f"{name}, line {line + 1}"
    raise Malformed(where, "a quotation mark is not closed", "Close it, or remove it.")


def _spaced(text: str, name: str) -> list[Row]:
    """Columns set apart by spaces, as they are pasted from a page or printed by a program."""
    lines = text.replace("\t", "  ").split("\n")
    rows: list[Row] = [line.split() for line in lines]
    numeric = [i for i, row in enumerate(rows) if 2 * sum(map(is_number, row[:8])) > len(row[:8])]
    if not numeric:
        return [[line.strip()] for line in lines]
    # A table of another width starts where a line of as many headings stands over its numbers.
    tables = [[numeric[0]]]
    for last, i in pairwise(numeric):
        width = len(rows[i])
        if i > last + 1 and 1 < width != len(rows[last]):
            cells = _headings(lines[i - 1].strip(), width)
            is_apart = not all(rows[last + 1 : i])
            if len(cells) == width and (is_apart or any(map(has_unit, cells))):
                tables.append([])
        tables[-1].append(i)
    ends = [0, *(table[-1] + 1 for table in tables[:-1]), len(rows)]
    for table, (first, end) in zip(tables, pairwise(ends), strict=True):
        width = _align(lines, rows, table, name)
        for i in set(range(first, end)).difference(table):
            rows[i] = _headings(lines[i].strip(), width) if rows[i] else []
    return rows


def _align(lines: list[str], rows: list[Row], numeric: list[int], name: str) -> int:
    """Give one table's `numeric` rows their empty cells; returns its width."""
    widths = {len(rows[i]) for i in numeric if len(rows[i]) > 1}
    width = max(widths, default=1)
    if len(widths) > 1:
        starts = _column_starts([lines[i] for i in numeric])
        if len(starts) != width:
            short = next(i for i in numeric if 1 < len(rows[i]) < width)
            why = f"it has {len(rows[short])} values where others have {width}"
            why += ", and spaces do not show which is missing"
            cure = "Write - in each empty cell, or separate the cells by tabs or semicolons."
            raise Misaligned(f"{name}, row {short + 1}", why, cure)
        for i in numeric:
            ends = (*starts[1:], None)
            rows[i] = [lines[i][start:end].strip() for start, end in zip(starts, ends, strict=True)]
    return width


def _column_starts(lines: list[str]) -> list[int]:
    """Where each run of character positions begins in which some line has something."""
    used = {i for line in lines[:2000] for i, letter in enumerate(line[:2000]) if letter != " "}
    return sorted(i for i in used if i - 1 not in used)


def _headings(line: str, width: int) -> Row:
    """A line of words as `width` cells, if there is a plain way to that; else as one cell."""
    line = line[:2000]
    with_units: list[str] = []
    for word in line.split():
        if with_units and (word[0] in "[(" or (word not in "HNPTV" and is_unit(word))):
            with_units[-1] += f" {word}"
        else:
            with_units.append(word)
    ways = (re.split(r"\s{2,}", line), re.split(r"(?<=[\])])\s+", line), with_units, line.split())
    if all(word[0] in "[(" or is_unit(word) for word in line.split()):
        ways = ways[::-1]
    return next((cells for cells in ways if len(cells) == width), [line])
