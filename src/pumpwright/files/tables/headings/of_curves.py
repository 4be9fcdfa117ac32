"""What only the headings of pump curves say: "per stage", and the point at which a column holds."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from pumpwright.core import units
from pumpwright.core.spelling import unit_size
from pumpwright.files.tables.headings.lexicon import WORDS
from pumpwright.files.tables.headings.units import unit_of


def _any_of(name: str) -> str:
    """A pattern for the entries of a list, with their accents or without."""
    names = WORDS.names(name)
    plain = unicodedata.normalize("NFKD", names.replace("ł", "l")).encode("ascii", "ignore")
    return f"(?:{names}|{plain.decode()})".replace(" ", "[ _-]")


_START, _END = r"(?<![^\W_])", r"(?![^\W_])"
_STAGE = _any_of("stage")
PER_STAGE = re.compile(
    rf"(?i)(?:(?:{_START}{_any_of('per')}|/)[ _-]?(?P<count>[1-9]\d{{0,2}})?[ _-]?)"
    rf"(?:{_STAGE}|{_any_of('one_per_stage')}){_END}"
)
OF_STAGES = re.compile(rf"(?i){_START}(?P<count>[1-9]\d{{0,2}})[ _-]?(?:{_STAGE}|stufig){_END}")
_OF_STAGE = re.compile(
    rf"(?i)(?<!\d)(?<!\d[ _-]){_START}(?:{_any_of('single')}[ _-])?{_STAGE}{_END}(?![ _-]?\d)"
    rf"|{_START}Stufen(?=f|l|h|d)"
)
_AT_POINT = re.compile(
    rf"(?i)(?:@\s?|{_START}(?:{_any_of('at')}[ _]|[HQ]\s?=\s?)+|{_START}(?<![.,]))"
    r"(?P<number>\d+(?:[.,]\d+)?)[ _]?(?P<unit>'|[^\W\d_][^\s_()\[\],;]*)"
    rf"(?:[ _](?:of )?{_any_of('of_head')}{_END})?"
)
SHORTEST_HEAD_UNIT = 0.3  # m; a length in mm or inches is an impeller's


class AtPoint(NamedTuple):
    """The "5 ft" of "GPH @ 5 ft": the `name` of its term, and the `rest` of the heading."""

    name: str
    number: str
    unit: str
    rest: str

    @property
    def label(self) -> str:
        return f"@ {self.number} {self.unit}"


@lru_cache(maxsize=4096)
def per_stages(text: str) -> tuple[int, str] | None:
    """The number of stages that a heading's values hold for, if it says, and the rest of it."""
    if not (match := PER_STAGE.search(text) or _OF_STAGE.search(text)):
        return None
    return int(match.groupdict().get("count") or 1), without(text, match)


def stages_in(label: str) -> int | None:
    """The 5 of a column's label "5 stages"."""
    return int(match["count"]) if label and (match := OF_STAGES.search(label)) else None


@lru_cache(maxsize=4096)
def at_point(text: str) -> AtPoint | None:
    for match in _AT_POINT.finditer(text):
        head, flow = unit_of(match["unit"], units.HEAD), unit_of(match["unit"], units.FLOW)
        if head and (unit_size(head, units.LENGTH) or 1) > SHORTEST_HEAD_UNIT:
            return AtPoint("head", match["number"], head, without(text, match))
        if flow:
            return AtPoint("flow", match["number"], flow, without(text, match))
    return None


def without(text: str, match: re.Match[str]) -> str:
    """`text` less what was matched, and less the brackets that this leaves empty."""
    rest = f"{text[: match.start()].rstrip(' _,')} {text[match.end() :].lstrip(' _,')}"
    return re.sub(r"\(\s*\)|\[\s*\]|\s+(?=[\])])|(?<=[\[(])\s+", "", rest).strip()
