"""A table with one value to a row, as databases and loggers export it, turned into columns."""

from collections import Counter

from pumpwright.core.errors import Ambiguous
from pumpwright.core.message import quoted
from pumpwright.files.tables.cells import as_text, is_blank, is_number
from pumpwright.files.tables.headings.lexicon import UNIT_WORDS, WORDS
from pumpwright.files.tables.headings.vocabulary import spelling_of
from pumpwright.files.tables.sheets.sheet import MAX_CELLS, Row, Sheet, too_large

_QUANTITY, _VALUE = WORDS.words("quantity"), WORDS.words("value")
_TITLE_ROWS, _WIDEST = 50, 30


def widened(sheet: Sheet, where: str) -> list[Row] | None:
    """The rows with a column for each quantity, if they are headed like `point,quantity,value`.

    Rows that agree in their other cells are one point, which stands in the first of those rows.
    """
    for top, row in enumerate(sheet.rows[:_TITLE_ROWS]):
        if len(row) > _WIDEST or any(map(is_number, row)):
            continue
        names = [spelling_of(as_text(cell)[:40]) for cell in row]
        name, value, unit = (
            next((i for i, one in enumerate(names) if one in words), None)
            for words in (_QUANTITY, _VALUE, UNIT_WORDS)
        )
        if name is not None and value is not None:
            rows = _pivoted(_filled_down(sheet, where)[top:], name, value, unit, where)
            return [*sheet.rows[:top], *rows] if rows else None
    return None


def _pivoted(
    rows: list[Row], name: int, value: int, unit: int | None, where: str
) -> list[Row] | None:
    header, width = rows[0], max(i for i, cell in enumerate(rows[0], 1) if cell != "")
    entries = {
        i: [*row, *[""] * (width - len(row))] for i, row in enumerate(rows) if i and any(row)
    }
    worded = [name] if unit is None else [name, unit]
    if any(any(row[width:]) or any(is_number(row[i]) for i in worded) for row in entries.values()):
        return None  # a data sheet's list of facts, with its table below
    headings = {
        i: as_text(row[name]) + ("" if unit is None or is_blank(row[unit]) else f" [{row[unit]}]")
        for i, row in entries.items()
    }
    places = {text: i for i, text in enumerate(dict.fromkeys(headings.values()))}
    is_whole = max(entries, default=0) == len(entries)
    if (len(places) == len(entries) and not is_whole) or len(places) * len(entries) > MAX_CELLS:
        return None
    # A column that differs in every row only numbers the rows.
    keys = [
        i
        for i in range(width)
        if i not in (name, value, unit) and len({row[i] for row in entries.values()}) < len(entries)
    ]
    wide: list[Row] = [[*(header[i] for i in keys), *places], *[[]] * (len(rows) - 1)]
    points: dict[tuple[Row, int], list[object]] = {}
    seen: Counter[tuple[Row, str]] = Counter()
    for index, row in entries.items():
        key = tuple(row[i] for i in keys)
        seen[key, headings[index]] += 1
        if (point := (key, seen[key, headings[index]])) not in points:
            wide[index] = points[point] = [*key, *[""] * len(places)]
        points[point][len(keys) + places[headings[index]]] = row[value]
    for (cells, heading), count in seen.items():
        if (cells, count + 1) in points:
            why = f"{quoted(heading)} has fewer values than other quantities"
            why += ", and nothing says which belong together"
            raise Ambiguous(where, why, "Add a column that numbers the points.")
    return wide


def _filled_down(sheet: Sheet, where: str) -> list[Row]:
    """The rows with each merged value in all of its rows, for a table that is to be rearranged."""
    rows = [list(row) for row in sheet.rows] if sheet.merged else []
    if sum(min(last[0], len(rows)) - first[0] for first, last in sheet.merged) > MAX_CELLS:
        raise too_large(where, "its merged cells overlap")
    for (top, left), (bottom, _) in sheet.merged:
        for row in rows[top + 1 : bottom + 1]:
            if row[left : left + 1] == [""] and left < len(rows[top]) and any(row):
                row[left] = rows[top][left]
    return [*rows] or sheet.rows
