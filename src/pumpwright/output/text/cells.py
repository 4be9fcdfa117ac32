"""A view's values as text, the same for the terminal, the report and the browser."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from pumpwright.core.display import UNKNOWN, Display
from pumpwright.core.message import PLAIN, Words, render, shortened
from pumpwright.core.spelling import pressure_unit
from pumpwright.core.units import DENSITY, HEAD, Kind
from pumpwright.views.blocks import Cell, Column, Measure, Series, Table, View

LEVELS = {
    "warning": "Warning",
    "range": "Out of range",
    "unconfirmed": "Unconfirmed",
    "assumed": "Assumed",
    "info": "Note",
}

# In characters. A user's name may be of any length, and JSON keeps it whole.
_LONGEST_LABEL, _LONGEST_WORD, _LONGEST_LINE = 60, 160, 300
_LONGEST_CELL, _LONGEST_PROSE = 600, 2000
_LONG_WORD = re.compile(rf"(?<!\S)\S{{{_LONGEST_WORD + 1},}}")


class TextTable(NamedTuple):
    headings: list[tuple[str, str]]  # label and unit
    rows: list[list[str]]
    numeric: list[bool]


def display_of(view: View, display: Display) -> Display:
    density = view.liquid.density if view.liquid else None
    return replace(display, density=density, digits=view.digits)


def subtitle_of(view: View, display: Display) -> str:
    """It says in which liquid a head is the pressure that is shown for it."""
    parts = [one_line(view.subtitle, display=display)]
    if view.liquid and pressure_unit(display.unit(HEAD)):
        parts.append(f"heads as pressures at {display.text(view.liquid.density, DENSITY)}")
    return " · ".join(filter(None, parts))


def for_steps(display: Display) -> Display:
    """Steps can be checked by hand: they have a digit more, and a head is a length."""
    return replace(display, digits=4, head_unit=None)


def printable(text: str) -> str:
    """Users' text without the control characters that a terminal or XML would act on."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)


def one_line(text: Words, most: int = _LONGEST_LINE, display: Display = PLAIN) -> str:
    """A name or a title, cut to what a heading or a picture has room for."""
    whole = printable(shortened(render(text, display), _LONGEST_PROSE))
    return shortened(" ".join(whole.split()), most)


def chart_labels(labels: Sequence[str], most: int = _LONGEST_LABEL) -> list[str]:
    """Each on one line. Those that only cutting made alike are numbered."""
    cut = {label: one_line(label, most) for label in labels}
    times = Counter(cut.values())
    for number, (label, short) in enumerate(cut.items(), 1):
        if short and times[short] > 1:
            cut[label] = f"{short} ({number})"
    return [cut[label] for label in labels]


def bar_names(series: Series, display: Display) -> list[str]:
    return [render(name, display) for name in series.x]


def prose(text: Words, display: Display) -> str:
    """A message in the reader's words, cut to what a page has room for."""
    cut = _LONG_WORD.sub(lambda word: shortened(word[0], _LONGEST_WORD), render(text, display))
    return printable(shortened(cut, _LONGEST_PROSE))


def cell_text(value: Cell | Measure, kind: Kind, display: Display, *, unit: bool = True) -> str:
    if isinstance(value, Measure):
        if value.digits and isinstance(value.value, float):
            return display.text(value.value, value.kind, value.digits)
        return cell_text(value.value, value.kind, display)
    if value is None:
        return UNKNOWN
    if isinstance(value, Words):
        text = render(value, display)
        return prose(
            shortened(text, _LONGEST_LABEL) if len(text) > _LONGEST_CELL else text, display
        )
    if isinstance(value, bool) or type(value).__name__ == "bool":
        return "yes" if value else "no"
    return display.text(value, kind) if unit else display.number(value, kind)


def axis_label(column: Column, display: Display) -> str:
    label, unit = render(column.label, display), display.unit(column.kind)
    return f"{label} [{unit}]" if unit else label


def text_table(table: Table, display: Display) -> TextTable:
    columns = list(enumerate(table.columns))
    return TextTable(
        [
            (one_line(column.label, display=display), display.unit(column.kind))
            for _, column in columns
        ],
        [
            [cell_text(row[i], c.kind, display, unit=False) for i, c in columns]
            for row in table.rows
        ],
        [any(not isinstance(row[i], Words | None) for row in table.rows) for i, _ in columns],
    )
