"""A catalogue's matrix: one row of flows or of heads, and below it a row for each model.

Model, Flow [m3/h]                    Model, Head @ 0 m3/h [m], Head @ 2 m3/h [m], ...
     , 0,  2,  4         becomes      A,     22,                20
     , Head [m]
A,     22, 20, 17
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from pumpwright.core import units
from pumpwright.files.tables.cells import as_text, is_blank, is_number
from pumpwright.files.tables.headings.heading import read_heading
from pumpwright.files.tables.headings.units import is_unit, units_in
from pumpwright.files.tables.headings.vocabulary import Vocabulary
from pumpwright.files.tables.sheets.sheet import Row, Sheet

_TOP = 20  # rows in which the first scale is looked for
_NEAR = 4  # rows from the scale to the lines that give units, and to the first model
_WIDEST, _LONGEST = 200, 20_000
_KINDS = {"flow": units.FLOW, "head": units.HEAD}


class _Scale(NamedTuple):
    """A row of flows or of heads: its term, unit and columns, and the first row of its header."""

    name: str
    unit: str
    span: range
    start: int


def matrices(sheet: Sheet, vocabulary: Vocabulary) -> Iterator[tuple[list[Row], bool]]:
    """A sheet's matrices, each under one header; and whether their models were columns."""
    if across := _with_headers(sheet.rows, vocabulary):
        yield across, False
    if down := _with_headers(sheet.turned(_WIDEST, _WIDEST), vocabulary):
        yield down, True


def _with_headers(rows: list[Row], vocabulary: Vocabulary) -> list[Row] | None:
    """None unless every scale is understood, lest its models be read against the one above."""
    top = _texts(rows[:_TOP])
    if len(rows) > _LONGEST or not any(_scale(top, i, vocabulary) for i in range(len(top))):
        return None
    texts, rows, first, last_model = _texts(rows), list(rows), -1, -1
    units_of: dict[str, set[str]] = {}
    for index, row in enumerate(texts):
        if index <= first or not (scale := _scale(texts, index, vocabulary)):
            if index > first >= 0 and any(map(is_number, row)):
                if not any(cell and not is_number(cell) for cell in row):
                    return None
                last_model = index
            continue
        below = range(index + 1, min(index + 1 + _NEAR, len(texts)))
        first = next((i for i in below if not _is_heading(texts[i], scale)), 0)
        if not first or not _is_model(texts[first], row, scale.span, vocabulary):
            return None
        other = "head" if scale.name == "flow" else "flow"
        lines = texts[max(scale.start - _NEAR, last_model + 1) : first]
        stated = set().union(*(_units(one, other, vocabulary) for one in lines))
        units_of[other] = stated or units_of.get(other, set())
        if len(units_of[other]) != 1:
            return None
        cells = [f"{other} @ {row[i]} {scale.unit} [{min(units_of[other])}]" for i in scale.span]
        header = _header(texts[scale.start : first + 1], cells, scale.span, vocabulary)
        rows[scale.start : first] = [*[()] * (first - scale.start - 1), header]
        last_model = first
    return rows


def _texts(rows: list[Row]) -> list[list[str]]:
    return [[as_text(cell) for cell in row[:_WIDEST]] for row in rows]


def _header(rows: list[list[str]], cells: list[str], span: range, vocabulary: Vocabulary) -> Row:
    """`cells` in the scale's columns, between the other headings. The last of `rows` is a model."""
    *lines, model = rows
    left = [_heading_of(lines, column) for column in range(span.start)]
    right = [_heading_of(lines, column) for column in range(span.stop, max(map(len, lines)))]
    if not any(read_heading(one, vocabulary).may_be("pump") for one in left):
        left[next(i for i, one in enumerate(model) if one and not is_number(one))] = "Model"
    return (*left, *cells, *right)


def _numbers(cells: Sequence[str]) -> list[float]:
    try:
        return [float(cell.replace(",", ".")) for cell in cells if not is_blank(cell)]
    except ValueError:
        return []


def _span(row: Sequence[str]) -> range | None:
    """The columns of a row's only numbers, if those are three or more and rise or fall."""
    places = [i for i, cell in enumerate(row) if is_number(cell)]
    if len(places) < 3 or not places[0] or places[-1] - places[0] >= len(places):
        return None
    steps = [b - a for a, b in pairwise(_numbers([row[i] for i in places]))]
    return range(places[0], places[-1] + 1) if steps and min(steps) * max(steps) > 0 else None


def _scale(top: list[list[str]], index: int, vocabulary: Vocabulary) -> _Scale | None:
    """The scale in a row, if a heading on its left or above it names one."""
    if not (span := _span(top[index])):
        return None
    left = [cell for cell in top[index][: span.start] if cell][-1:]
    above = top[index - 1] if index else []
    over = [cell for cell in above[span.start - bool(left) : span.stop] if cell]
    has_more = any(above[: span.start]) and sum(map(bool, above)) > 1
    has_more = has_more and not top[index][0] and not any(map(is_number, above))
    for text, start in (
        (" ".join(left), index - has_more),
        (" ".join([*over, *filter(is_unit, left)]) if len(over) == 1 else "", index - 1),
    ):
        heading = read_heading(text, vocabulary)
        if heading.name in _KINDS and heading.unit:
            return _Scale(heading.name, heading.unit, span, start)
    return None


def _is_heading(row: list[str], scale: _Scale) -> bool:
    """Whether a row below the scale holds only words, or the scale in another unit."""
    is_scale = bool(units_in(" ".join(row[: scale.span.start]), _KINDS[scale.name]))
    return is_scale or not any(map(is_number, row))


def _is_model(row: list[str], scale: list[str], span: range, vocabulary: Vocabulary) -> bool:
    """Whether a row has a name, no heading of its own, and values that fall as the scale rises."""
    names = [cell for cell in row[: span.start] if cell and not is_number(cell)]
    values, along = _numbers(row[span.start : span.stop]), _numbers(scale[span.start : span.stop])
    if not names or len(values) < 2 or (values[-1] - values[0]) * (along[-1] - along[0]) >= 0:
        return False
    return not any("[" in one or read_heading(one, vocabulary).may_be(*_KINDS) for one in names)


def _units(row: list[str], name: str, vocabulary: Vocabulary) -> set[str]:
    """The unit that a line gives the matrix's values; "Max head, 30 m" gives none."""
    line = " ".join(cell for cell in row if not is_number(cell))
    is_named = (read_heading(word, vocabulary).may_be("head") for word in line.split())
    return units_in(line, _KINDS[name]) if name != "head" or any(is_named) else set()


def _heading_of(rows: list[list[str]], column: int) -> str:
    """Of a column beside the scale; what names the scale or the values heads none."""
    cells = [row[column] for row in rows if column < len(row) and row[column]]
    is_scale = any(units_in(cell, kind) for cell in cells for kind in _KINDS.values())
    return "" if is_scale else " ".join(cells)
