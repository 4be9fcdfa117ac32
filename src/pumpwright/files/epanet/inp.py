"""The sections and lines of an .inp file, which EPANET and SWMM lay out alike."""

import codecs
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from itertools import islice
from typing import NamedTuple

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError, Malformed, OutOfRange, TooLarge, Unknown, WrongUnit
from pumpwright.core.message import quoted
from pumpwright.core.numerics import Array
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.screening import screen

MAX_LINES = 2_000_000
_MOST_POINTS = 2_000_000  # of all pumps together
DAY = 86_400
US_FLOWS = {
    "GPM": units.GALLON / 60, "CFS": units.FOOT**3, "MGD": 1e6 * units.GALLON / DAY,
    "IMGD": 1e6 * units.IMPERIAL_GALLON / DAY, "AFD": 43_560 * units.FOOT**3 / DAY,
}  # fmt: skip
SI_FLOWS = {
    "LPS": 1e-3, "LPM": 1e-3 / 60, "MLD": 1e3 / DAY, "CMH": 1 / 3600, "CMD": 1 / DAY, "CMS": 1.0,
    "SI": 1e-3,
}  # fmt: skip
FLOWS = US_FLOWS | SI_FLOWS
NUMBER = re.compile(r"[-+]?(\d{1,40}\.?\d{0,40}|\.\d{1,40})([eE][-+]?\d{1,3})?", re.ASCII)
_MOST_READ, _MOST_WORDS = 500_000, 3_000_000  # lines and words of the sections that are needed
_LONGEST = 200  # words of a line; EPANET and SWMM stop at 40
_TITLE = re.compile(r"\n[^\S\n]*+\[([^\]\n;]*+)[^\n]*+")
_TOKEN = re.compile(r'"([^"]*)"?|(\S+)')


class Line(NamedTuple):
    file: str
    row: int
    tokens: list[str]

    @property
    def name(self) -> str:
        """The ID that it starts with."""
        return self.tokens[0]

    @property
    def where(self) -> str:
        return f"{self.file}, line {self.row}"

    def says(self, position: int, keyword: str) -> bool:
        """A keyword is known by its first letters."""
        size = len(self.tokens)
        return -size <= position < size and self.tokens[position].upper().startswith(keyword)

    def word(self, position: int) -> str:
        if position >= len(self.tokens):
            raise Malformed(self.where, "the line ends too early", "Complete or remove it.")
        return self.tokens[position]

    def number(self, position: int, low: float = -1e9, high: float = 1e9) -> float:
        word = self.word(position)
        if not NUMBER.fullmatch(word):
            raise Malformed(self.where, f"{quoted(word)} is not a number", "Write it like 12.5.")
        if not low <= float(word) <= high:
            raise OutOfRange(self.where, f"{quoted(word)} is out of range", "Check the value.")
        return float(word) if abs(float(word)) > 1e-12 else 0.0

    def flow_unit(self, known: Collection[str], program: str) -> str:
        if unit := next((one for one in known if self.says(1, one)), None):
            return unit
        why = f"{quoted(self.word(1))} is not a unit of {program}'s"
        raise WrongUnit(self.where, why, f"Use one of: {', '.join(known)}.")

    def check_size(self, flow: Array, head: Array) -> None:
        if not (flow[-1] <= units.FLOW.high and 0 < head.max() <= units.HEAD.high):
            cure = "Check its curve, and the units under [OPTIONS]."
            raise OutOfRange(self.where, "no pump has such flows and heads", cure)

    def curve(self, name: str, rows: list["Line"] | None) -> list["Line"]:
        """The `rows` of a curve that this line names, which must have some."""
        if not rows:
            raise Unknown(self.where, f"there is no curve {quoted(name)}", "Add it under [CURVES].")
        return rows


class Pump(NamedTuple):
    """`read` gives its curve and its points as typed; or is why it has no head curve."""

    name: str
    unit: str  # of the file's flows
    read: Callable[[Calculation], tuple[PumpCurve, PumpCurve]] | InputError


def screen_points(curve: PumpCurve, rows: list[Line], calc: Calculation) -> None:
    """Screen a curve whose points stand in these `rows`."""
    screen(curve, calc, lambda _, at: rows[abs(curve.flow - at).argmin()].where, is_stated=True)


class Sections:
    """A section is split into words only when it is asked for."""

    def __init__(self, content: bytes, name: str) -> None:
        wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        try:
            text = content.decode("utf-16" if wide else "utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode("cp1252", "replace")  # as EPANET for Windows saves it
        text = text.rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        self.name, self._lines, self._words, self._points = name, 0, 0, 0
        if text.count("\n") > MAX_LINES:
            raise self.too_large(f"it has over {MAX_LINES:,} lines")
        self._parts: dict[str, list[tuple[int, str]]] = defaultdict(list)
        parts = iter(_TITLE.split(f"\n{text}"))
        row = next(parts).count("\n")
        for title, body in zip(parts, parts, strict=True):
            if (title := title.strip().upper()) == "END":
                break
            self._parts[title].append((row + 1, body))
            row += 1 + body.count("\n")

    def __contains__(self, title: str) -> bool:
        return title in self._parts

    def has(self, title: str, pattern: str) -> bool:
        return any(re.search(pattern, body) for _, body in self._parts.get(title, ()))

    def too_large(self, why: str) -> InputError:
        return TooLarge(self.name, why, "Copy the pumps that you need into a file of their own.")

    def count_pump(self, points: int) -> None:
        self._points += 150 + points
        if self._points > _MOST_POINTS:
            raise self.too_large("it has too many pumps or points")

    def by_name(self, title: str, key: Callable[[str], str] = str) -> dict[str, list[Line]]:
        """The lines of a section by their first word."""
        found: dict[str, list[Line]] = {}
        for line in self.lines(title):
            found.setdefault(key(line.name), []).append(line)
        return found

    def lines(self, title: str, only: set[str] | None = None) -> Iterator[Line]:
        """The lines of a section, or `only` those that start with one of these names."""
        for first, body in self._parts.get(title, ()):
            for row, line in enumerate(body.split("\n"), first):
                if not (line := line.partition(";")[0].strip()):
                    continue
                if only is not None and line[0] != '"' and line.split(None, 1)[0] not in only:
                    continue
                found = islice(_TOKEN.finditer(line), _LONGEST)
                tokens = [one[1] or one[2] or "" for one in found]
                self._lines, self._words = self._lines + 1, self._words + len(tokens)
                if self._lines > _MOST_READ or self._words > _MOST_WORDS:
                    why = f"its pumps, curves and controls are too long at [{title}]"
                    raise self.too_large(why)
                yield Line(self.name, row, tokens)
