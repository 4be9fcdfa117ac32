"""The tables of a web page or of Excel 2003's XML, which selectors export under the name .xls."""

import re
from html.parser import HTMLParser

from pumpwright.files.tables.cells import UNCALCULATED
from pumpwright.files.tables.sheets.sheet import Sheet, check_count, too_large

_LONGEST = 10_000_000  # characters; markup is slow to parse
_WIDEST, _WIDEST_SPAN = 1000, 200
_MOST_WORDS = 100_000  # of one tag; html.parser takes 300 bytes for each
_LONG_RUN = re.compile(r"(?<![^>])[^>]{100000,}+")


def markup_sheets(text: str, name: str) -> list[Sheet]:
    if len(text) > _LONGEST:
        raise too_large(name, f"as HTML or XML it may have {_LONGEST // 10**6} MB only")
    words = (re.split(r"[\s/]", run, maxsplit=_MOST_WORDS) for run in _LONG_RUN.findall(text))
    if any(len(one) > _MOST_WORDS for one in words):
        raise too_large(name, "a tag in it does not end")
    check_count(name, rows=len(re.findall(r"(?i)<(?:\w{1,9}:)?(?:tr|row)\b", text)))
    parser = _Tables(name)
    parser.feed(text.replace("<![", "<!"))  # html.parser fails on a marked section it does not know
    return [sheet for sheet in parser.sheets if sheet.rows]


class _Tables(HTMLParser):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.name, self.cells = name, 0
        self.sheets = [Sheet("", [])]
        self.row: list[str] = []
        self.cell: int | None = None
        self.held: list[int] = []  # for each column, the number of the last row that is covered

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, about = tag.rpartition(":")[2], {k.rpartition(":")[2]: v or "" for k, v in attrs}
        if tag == "worksheet":
            check_count(self.name, sheets=len(self.sheets))
            self.sheets.append(Sheet(about.get("name", ""), []))
            self.held = []
        elif tag == "table":
            self.held = []
        elif tag in ("tr", "row"):
            self.row, self.cell = [], None
            self.sheets[-1].rows.append(self.row)
        elif tag in ("td", "th", "cell"):
            self._add_cell(about)
        elif tag == "data" and self.cell is not None and self.row[self.cell] == UNCALCULATED:
            self.row[self.cell] = ""
        elif tag == "br":
            self.handle_data(" ")

    def _add_cell(self, about: dict[str, str]) -> None:
        def count(key: str) -> int:
            found = re.fullmatch("[0-9]{1,5}", about.get(key, ""))
            return int(found[0]) if found else 0

        sheet, held = self.sheets[-1], self.held
        number, place = len(sheet.rows) - 1, max(len(self.row), count("index") - 1)
        while place < len(held) and held[place] >= number:
            place += 1
        if place >= _WIDEST:
            raise too_large(self.name, f"as HTML or XML its tables may have {_WIDEST} columns only")
        width = min(max(count("colspan"), count("mergeacross") + 1), _WIDEST_SPAN)
        last = number + max(count("rowspan") - 1, count("mergedown"))
        self.cells += place + width - len(self.row)
        check_count(self.name, cells=self.cells)
        self.cell = place
        self.row += [""] * (place + width - len(self.row))
        if "formula" in about:
            self.row[place] = UNCALCULATED  # until its data come
        if last > number:
            held += [-1] * (place + width - len(held))
            held[place : place + width] = [last] * width
        if last > number or width > 1:
            sheet.merged.append(((number, place), (last, place + width - 1)))

    def handle_endtag(self, tag: str) -> None:
        if tag.rpartition(":")[2] in ("td", "th", "cell", "table"):
            self.cell = None

    def handle_data(self, data: str) -> None:
        if self.cell is not None and self.row[self.cell] != UNCALCULATED:
            self.row[self.cell] = (self.row[self.cell] + data)[:1000]
