"""A table's decimal mark, which a number like 1,450 or 12.125 does not show."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from pumpwright.core import units
from pumpwright.core.numerics import Array
from pumpwright.core.spelling import pressure_unit, unit_size
from pumpwright.files.tables.cells import EITHER, is_number
from pumpwright.files.tables.headings.heading import Heading
from pumpwright.files.tables.sheets.sheet import Row

_OTHER = {".": ",", ",": "."}
# A mark that cannot be one of thousands, or that follows one.
_SHOWS = {
    mark: re.compile(
        rf"(?<![\d.,])(?:\d*[{mark}](?:\d{{1,2}}|\d{{4,}})|(?:0|\d{{4,}}|)[{mark}]\d+"
        rf"|\d{{1,3}}(?:[{other}]\d{{3}})+[{mark}]\d+|\d{{1,3}}(?:[{other}]\d{{3}}){{2,}})(?![\d.,])"
    )
    for mark, other in _OTHER.items()
}
# Ours: no pump's table goes beyond these, in base units; by term, else by kind.
_POSSIBLE = {
    "fraction": (0, 1), "head": (0, 6e3), "pressure": (0, 5e8), "flow": (0, 300), "power": (0, 5e8),
    "speed": (10, 2e5), "density": (50, 2.5e4), "temperature": (0, 900),
    "npsh_required": (0, 500), "specific_gravity": (0, 25), "power_factor": (0, 1),
}  # fmt: skip
_SMOOTHER = 30  # ours: a reading wins if its largest step along a column is this many times smaller
_SAMPLE = 2000


def decimal_mark(
    columns: Sequence[tuple[Heading, Sequence[Any]]], others: Iterable[Row], separator: str | None
) -> tuple[str | None, bool]:
    """From the columns of numbers, else from `others`, the cells around them.

    The mark is None if they do not tell. With it comes whether they only make it likely.
    """
    texts = ["\n".join([cell for cell in cells if type(cell) is str]) for _, cells in columns]
    text = "\n".join(texts)
    samples = [(heading, cells[:_SAMPLE]) for heading, cells in columns]
    if shown := _shown(text):
        # A 4.125 among decimal commas may have been pasted from elsewhere.
        mixed = (one for one, own in zip(samples, texts, strict=True) if _OTHER[min(shown)] in own)
        return _agreed(shown | {only_possible(*one) or _smoother(one[1]) for one in mixed}), False
    if possible := {only_possible(*one) for one in samples} - {None}:
        return _agreed(possible), False
    around = (c for cells in others for c in cells[:_SAMPLE] if type(c) is str and is_number(c))
    hints = _shown("\n".join(cell for cell in around if cell.count(".") < 2))  # but for dates
    likely = (hints | {_smoother(cells) for _, cells in samples}) - {None}
    if separator == "," and "," not in text and "," not in likely:
        return ".", False
    sign = _agreed(likely) if likely else _by_habit(texts, separator)
    return sign, "." in text or "," in text


def _agreed(marks: set[str | None]) -> str | None:
    found = marks - {None}
    return found.pop() if len(found) == 1 else None


def _shown(text: str) -> set[str]:
    return {mark for mark, pattern in _SHOWS.items() if mark in text and pattern.search(text)}


def _both_ways(cells: Sequence[Any]) -> tuple[str, Array, Array] | None:
    """A column's one mark, and its sizes above zero if that marks decimals and if thousands."""
    found = (re.search(r"[0-9][0-9.,]*", cell[:40]) for cell in cells if type(cell) is str)
    typed = [one[0] for one in found if one and one[0].strip("0.,")]
    if len(marks := {one[-4] for one in typed if EITHER.fullmatch(one)}) != 1:
        return None
    typed = [one for one in typed if re.fullmatch(r"\d+[.,]?\d*", one)]
    mark, small = marks.pop(), np.array([float(one.replace(",", ".")) for one in typed])
    large = np.where([bool(EITHER.fullmatch(one)) for one in typed], 1000 * small, small)
    return mark, small, large


def only_possible(heading: Heading, cells: Sequence[Any]) -> str | None:
    """No efficiency is 68125 %, and no pump turns at 2.965 rpm."""
    if heading.term is None or (ways := _both_ways(cells)) is None:
        return None
    kind, unit = heading.term.kind, heading.unit or ""
    name, size = kind.name, 0.01 if kind is units.FRACTION else unit_size(unit, kind)
    if pressure := pressure_unit(unit):
        name, size = "pressure", pressure[0]
    name = heading.term.name if heading.term.name in _POSSIBLE and not pressure else name
    if not size or name not in _POSSIBLE:
        return None
    (mark, *readings), (low, high) = ways, _POSSIBLE[name]
    small, large = (low <= size * one.min() and size * one.max() <= high for one in readings)
    return None if small == large else mark if small else _OTHER[mark]


def _smoother(cells: Sequence[Any]) -> str | None:
    """After 52 comes 51.125 and not 51125; after 750 comes 1000 and not 1.000."""
    if (ways := _both_ways(cells)) is None:
        return None
    mark, *readings = ways
    small, large = (abs(np.diff(np.log(one))).max(initial=0) for one in readings)
    if abs(small - large) < np.log(_SMOOTHER):
        return None
    return mark if small < large else _OTHER[mark]


def _by_habit(texts: Sequence[str], separator: str | None) -> str | None:
    """Three decimals in every cell of several columns, or in the form usual with the separator."""
    marked = [text for text in texts if "." in text or "," in text]
    text = "\n".join(marked)
    if ("." in text) == ("," in text) or re.search(r"(?m)^ *\d+ *$", text):
        return None
    mark = "." if "." in text else ","
    if len(marked) == len(texts) > 1:
        return mark
    are_round = not re.search(r"[.,]\d\d[1-9]", text)
    return mark if (mark == ",") == (separator == ";") and not are_round else None
