"""Formulas whose result a workbook does not hold, because a program wrote it and no spreadsheet.

openpyxl stores no result, and XlsxWriter stores 0 and asks for a calculation on opening. calamine
shows neither, so the file is mended before calamine reads it: each such cell gets its value, or
else the text UNCALCULATED.
"""

import io
import re
import struct
import zipfile
from dataclasses import dataclass, field
from functools import partial
from html import unescape
from itertools import product
from posixpath import basename

from pumpwright.files.tables.cells import UNCALCULATED
from pumpwright.files.tables.sheets.formulas import NotArithmeticError, evaluate, place_of
from pumpwright.files.tables.sheets.sheet import Place, too_large

XLS_MARK = -1.25e300  # stands for UNCALCULATED where only a number fits
_MOST_FORMULAS = 500_000  # without a result
_MOST_XML = 30_000_000  # bytes of all sheets, up to which formulas are worked out
_MOST_WORK = 3_000_000  # characters of formulas and cells looked up; a few seconds

_FORMULA = rb"<(?:\w+:)?f\b([^<>]*+)(?:(?<=/)>|>([^<]*+)</(?:\w+:)?f>)\s*+"
_VALUE = rb"(?:<(?:\w+:)?v\b[^<>]*+(?:(?<=/)>|>([^<]*+)</(?:\w+:)?v>)\s*+)?"
_CELL = re.compile(
    rb"<(\w+:|)c\b([^<>]*+)(?<!/)>\s*+(?:" + _FORMULA + rb")?" + _VALUE + rb"(</(?:\w+:)?c>)?"
)
_ODS_FORMULA = re.compile(
    rb"<table:table-cell(?=[^<>]*table:formula=)(?![^<>]*office:value-type=)"
    rb"(?=[^<>]*+(?:(?<=/)>|>\s*+</table:table-cell>))"
)
_XLWT_AUTHOR = b"\x5c\x00\x70\x00None    "
_XLS_FORMULA = re.compile(rb"(?s)(\x06\x00.{8})\x03\0\0\0\0\0\xff\xff")


def mended(content: bytes, name: str) -> tuple[bytes, dict[str, list[Place]]]:
    """The workbook with a value or UNCALCULATED for every formula that has no result; and by
    sheet, the cells that got a value."""
    if not content.startswith(b"PK"):
        if _XLWT_AUTHOR in content:  # xlwt stores empty text as every result
            mark = struct.pack("<d", XLS_MARK)
            content = _XLS_FORMULA.sub(lambda found: found[1] + mark, content)
        return content, {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.namelist()
        changed, calculated = dict[str, bytes](), dict[str, list[Place]]()
        if "xl/workbook.xml" in members:
            changed, calculated = _mended_xlsx(archive, name)
        elif "content.xml" in members and b"table:formula" in (xml := archive.read("content.xml")):
            text = f' office:value-type="string" office:string-value="{UNCALCULATED}"'
            xml, count = _ODS_FORMULA.subn(b"<table:table-cell" + text.encode(), xml)
            changed = {"content.xml": xml} if count else {}
        if not changed:
            return content, {}
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as copy:
            for member in dict.fromkeys(members):
                copy.writestr(member, changed.get(member) or archive.read(member))
    return packed.getvalue(), calculated


def _attribute(tag: bytes, key: bytes) -> str:
    found = re.search(rb"""\s(?:\w+:)?%b\s*=\s*(?:"([^"]*)"|'([^']*)')""" % key, tag)
    return unescape((found[1] or found[2] or b"").decode(errors="replace")) if found else ""


def _sheet_members(archive: zipfile.ZipFile, book: bytes) -> dict[str, str]:
    """The file of each sheet, by the sheet's name."""
    files = {basename(one): one for one in archive.namelist() if "worksheets/" in one}
    relations = archive.read("xl/_rels/workbook.xml.rels")
    links = re.findall(rb"<(?:\w+:)?Relationship\s[^<>]*", relations)
    targets = {_attribute(link, b"Id"): _attribute(link, b"Target") for link in links}
    return {
        _attribute(tag, b"name"): files[basename(target)]
        for tag in re.findall(rb"<(?:\w+:)?sheet\s[^<>]*", book)
        if "worksheets/" in (target := targets.pop(_attribute(tag, b"id"), ""))
        and basename(target) in files
    }


def _mended_xlsx(
    archive: zipfile.ZipFile, name: str
) -> tuple[dict[str, bytes], dict[str, list[Place]]]:
    about = archive.read("xl/workbook.xml")
    is_pending = re.search(rb"""fullCalcOnLoad=["'](?:1|true)|calcOnSave=["'](?:0|false)""", about)
    members = {one: title for title, one in _sheet_members(archive, about).items()}
    doubted = (b"", b"0") if is_pending else (b"",)
    # The end of a formula, and what follows it if it has no result: a quick look at a large file.
    hint = re.compile(
        rb"f(?:>|\s[^<>]{0,200}/>)\s*+<(?:/(?:\w+:)?c>|(?:\w+:)?v(?:\s*+/>|>(?:%b)<))"
        % b"|".join(doubted)
    )
    xmls = {title: archive.read(member) for member, title in members.items()}
    book = _Book(name, xmls, doubted)
    changed = {
        member: _CELL.sub(partial(book.mended_cell, title), xmls[title])
        for member, title in members.items()
        if hint.search(xmls[title])
    }
    return changed if book.mended else {}, book.calculated


@dataclass
class _Cells:
    """`values` lack text, and are None for errors. `formulas` are those without a result."""

    values: dict[Place, float | None] = field(default_factory=dict)
    formulas: dict[Place, tuple[str, Place]] = field(default_factory=dict)
    with_results: set[int] = field(default_factory=set)  # columns where a formula has one


class _Book:
    def __init__(self, name: str, xmls: dict[str, bytes], doubted: tuple[bytes, ...]) -> None:
        self.name, self.doubted, self.mended = name, doubted, 0
        self.xmls = {title.casefold(): xml for title, xml in xmls.items()}
        self.work = _MOST_WORK if sum(map(len, xmls.values())) <= _MOST_XML else 0
        self.sheets: dict[str, _Cells] = {}
        self.calculated: dict[str, list[Place]] = {}

    def _lacks_result(self, cell: re.Match[bytes]) -> bool:
        if cell[3] is None or not cell[6] or (cell[5] or b"").strip() not in self.doubted:
            return False
        kind = _attribute(cell[2], b"t")  # empty text is a result, and so is FALSE
        return kind in ("", "n") or (kind == "str" and not re.search(rb"[<:]v\b", cell[0]))

    def mended_cell(self, title: str, cell: re.Match[bytes]) -> bytes:
        if not self._lacks_result(cell):
            return cell[0]
        self.mended += 1
        if self.mended > _MOST_FORMULAS:
            raise too_large(self.name, f"over {_MOST_FORMULAS:,} formulas were never calculated")
        try:
            place = place_of(_attribute(cell[2], b"r"))
            value = self._value(title, place)
        except (NotArithmeticError, RecursionError):
            value = None
        if value == 0 and cell[5]:
            return cell[0]
        if value is not None:
            self.calculated.setdefault(title, []).append(place)
        tag, own = cell[1].decode(), re.sub(rb"""\st=["']\w*["']""", b"", cell[2])
        rest = f' t="str"><{tag}v>{UNCALCULATED}' if value is None else f"><{tag}v>{value!r}"
        return b"<%bc%b%b" % (cell[1], own, f"{rest}</{tag}v></{tag}c>".encode())

    def _cells(self, title: str) -> _Cells:
        if (key := title.casefold()) not in self.sheets:
            if key not in self.xmls or self.work <= 0:
                raise NotArithmeticError(title)
            self.sheets[key] = self._indexed(self.xmls.pop(key))  # if that fails, no second try
        return self.sheets[key]

    def _indexed(self, xml: bytes) -> _Cells:
        cells, shared = _Cells(), dict[str, tuple[str, Place]]()
        for cell in _CELL.finditer(xml):
            place, kind = place_of(_attribute(cell[2], b"r")), _attribute(cell[2], b"t")
            text, origin = unescape((cell[4] or b"").decode(errors="replace")), place
            if cell[3] and (number := _attribute(cell[3], b"si")):  # one formula, copied down
                text, origin = shared.setdefault(number, (text, place))
            if self._lacks_result(cell):
                text = "" if _attribute(cell[3], b"t") == "array" else text
                cells.formulas[place] = text, (place[0] - origin[0], place[1] - origin[1])
                if cell[5]:
                    cells.values[place] = 0.0
            elif cell[5] and kind not in ("s", "str", "inlineStr"):
                cells.values[place] = _number(cell[5]) if kind in ("", "n") else None
                if cell[3] is not None:
                    cells.with_results.add(place[1])
        return cells

    def _value(self, title: str, place: Place) -> float:
        cells = self._cells(title)
        if place in cells.formulas:
            text, shift = cells.formulas.pop(place)
            # Whoever stored the results of a column's other formulas meant this zero too.
            stored = cells.values.get(place) if place[1] in cells.with_results else None
            cells.values[place] = None  # for a formula that refers to itself
            self.work -= len(text)
            value = evaluate(text, partial(self._lookup, title), shift) if self.work > 0 else None
            cells.values[place] = stored if value is None else value
        # An empty cell counts as zero in a spreadsheet, but is as likely a reading not yet taken.
        if (value := cells.values.get(place)) is None:
            raise NotArithmeticError(title)
        return value

    def _lookup(self, own: str, title: str | None, first: Place, last: Place | None) -> list[float]:
        title = title or own
        if last is None:
            return [self._value(title, first)]
        rows, columns = (range(min(e), max(e) + 1) for e in zip(first, last, strict=True))
        if len(rows) * len(columns) > self.work:
            raise NotArithmeticError(title)
        self.work -= len(rows) * len(columns)
        cells = self._cells(title)
        return [
            self._value(title, place)
            for place in product(rows, columns)
            if place in cells.values or place in cells.formulas
        ]


def _number(text: bytes) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None
