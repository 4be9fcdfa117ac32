"""Cells as numbers and as text."""

import datetime as dt
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from pumpwright.core.errors import Ambiguous, InputError, Malformed, Missing, OutOfRange
from pumpwright.core.message import Words, keyword, phrase, quoted
from pumpwright.core.numerics import Array

_EMPTY = re.compile(
    r"[-–—−_=:.?*/x\s]*|n\.?/?[adv]\.?|nan|null|none|nil|k\.\s?a\.|s/d|b\.?d\.?|brak|#[^\W\d][^\W\d_]*(?:/[0a])?[!?]|#n/?[avd]",
    re.IGNORECASE,
)
# After a code in brackets, words only. "Off" and "closed" are not among them: they may mean zero.
_OUTAGE = re.compile(
    r"(?:\[-?[0-9]+\])?\D*?(?<![^\W_])(?:bad|err(?:o|or|eur)?|fail(?:ed|ure)?|fault|invalid|missing"
    r"|time(?:d )?out|off-?line|shutdown|scan off|intf shut|pt created|configure|unknown|uncertain"
    r"|undefined|unavailable|maintenance|calibration|comms?|disconnected|overflow|inf"
    r"|no ?(?:good|data|sample|result|value|signal|reading)|not (?:available|connect(?:ed)?)"
    r"|(?:over|under|out of) ?range|out of serv(?:ice)?|störung|fehler|ausfall|ungültig"
    r"|kein wert|chyba|porucha|výpadek|błąd|awaria|brak danych|fall[ao]|falha|s(?:in|em) da[td]os)"
    r"(?![^\W_])\D*",
    re.IGNORECASE,
)
_NUMBER = re.compile(
    r"[\s']*(?P<sign>[-+−–]?)\s?"
    r"(?P<digits>[0-9]{1,3}(?:[\s'’][0-9]{3})+(?![0-9])(?:[.,][0-9]+)?|[.,]?[0-9][0-9.,]*)"
    r"(?P<power>[eE][-+−]?[0-9]+)?\s*(?P<rest>.*?)\s*",
    re.DOTALL,
)
EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")  # the mark may be of decimals or of thousands
UNCALCULATED = "(uncalculated formula)"  # in the place of a result that a workbook lacks
MARK_OF = {"point": ".", "comma": ","}
WIDEST = 1000  # cells of a header, or of another row of text
_LONGEST = 80
_LARGEST = 1e30


class CellError(ValueError):
    """The cell at `index` of a column cannot be read. Whoever knows its place raises `at` that."""

    def __init__(self, index: int, why: str, cure: Words, kind: type[InputError] = Malformed):
        self.index, self.fault = index, kind("", why, cure)

    def at(self, where: str, cure: Words | None = None) -> InputError:
        return self.fault.at(where, cure)


def check_calculated(cells: Sequence[Any]) -> None:
    if UNCALCULATED in cells:
        why = "its formula was never calculated, so the workbook holds no value for it"
        cure = "Open the workbook in a spreadsheet program, recalculate it and save it."
        raise CellError(cells.index(UNCALCULATED), why, cure, Missing)


def is_blank(cell: Any) -> bool:
    """Empty, or a placeholder such as "-" or "n/a"."""
    return isinstance(cell, str) and _EMPTY.fullmatch(cell.strip()) is not None


def is_outage(cell: Any) -> bool:
    """What a historian or a logger writes in the place of a reading that it did not get."""
    return isinstance(cell, str) and len(cell) <= _LONGEST and bool(_OUTAGE.fullmatch(cell.strip()))


def is_number(cell: Any) -> bool:
    """A number with no unit or word after it."""
    if not isinstance(cell, str):
        return type(cell) in (int, float)
    match = _NUMBER.fullmatch(cell) if len(cell) <= _LONGEST else None
    return not match["rest"] if match else cell == UNCALCULATED


def has_number(cell: Any) -> bool:
    """A number, a date, or text that starts like one."""
    return not isinstance(cell, str) or bool(_NUMBER.match(cell[:_LONGEST])) or cell == UNCALCULATED


def as_text(cell: Any) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    text = " ".join(str(cell).split())
    if not text.startswith("'"):
        return text
    # The apostrophe with which a spreadsheet is told that a name is no formula.
    return text[1:] if re.match(r"'+[-=+@]", text) else text


def filled(row: Sequence[Any]) -> list[str]:
    return [as_text(cell) for cell in row[:WIDEST] if cell != "" and not is_blank(cell)]


def filled_down(values: Array, *, to_the_top: bool = True) -> Array:
    """An empty cell repeats the one above. Those on top take the first value, or stay empty."""
    given = ~np.isnan(values)
    top = np.argmax(given) if to_the_top else 0
    return values[np.maximum.accumulate(np.where(given, np.arange(values.size), top))]


def read_numbers(cells: Sequence[Any], mark: str | None) -> tuple[Array, list[str]]:
    """The numbers, NaN where blank; and what follows each, if anything follows any."""
    plain = _plain_numbers(cells, mark)
    if plain is not None:
        return plain, []
    check_calculated(cells)
    numbers, rests = np.full(len(cells), np.nan), [""] * len(cells)
    for index, cell in enumerate(cells):
        if not (is_blank(cell) or is_outage(cell)):
            numbers[index], rests[index] = _number(cell, mark, index)
    return numbers, rests if any(rests) else []


def _plain_numbers(cells: Sequence[Any], mark: str | None) -> Array | None:
    """The quick way, for a column of nothing but ordinary numbers and empty cells."""
    try:
        text = "\n".join(cells)
    except TypeError:
        if not set(map(type, cells)) <= {float, int}:
            return None
    else:
        if re.search(rf"[^-+0-9eE\n {mark or ''}]", text) or text.count("\n") >= len(cells):
            return None
        if mark == ",":
            cells = text.replace(",", ".").split("\n")
    with suppress(ValueError, OverflowError):
        numbers = np.array([float(cell) if cell != "" else math.nan for cell in cells])
        return None if (abs(numbers) > _LARGEST).any() else numbers
    return None


def _number(cell: Any, mark: str | None, index: int) -> tuple[float, str]:
    match = _NUMBER.fullmatch(cell) if isinstance(cell, str) and len(cell) <= _LONGEST else None
    if type(cell) in (int, float):
        number, rest = cell, ""
    elif match and (digits := _digits(match["digits"], mark, index)):
        sign = "-" if match["sign"] not in "+" else ""
        number = float(sign + digits + (match["power"] or "").replace("−", "-"))
        rest = match["rest"]
    elif isinstance(cell, dt.date | dt.time | dt.timedelta):
        why = f"{cell} is a {'date' if isinstance(cell, dt.date) else 'time'}"
        raise CellError(index, why, "Format the cell as a number, and retype it.")
    else:
        raise not_a_number(cell, index)
    if not abs(number) <= _LARGEST:
        raise CellError(index, f"{quoted(cell)} is too large", "Correct it.", OutOfRange)
    return number, rest


def not_a_number(cell: Any, index: int) -> CellError:
    return CellError(index, f"{quoted(cell)} is not a number", "Correct it, or empty the cell.")


def _digits(typed: str, mark: str | None, index: int) -> str | None:
    digits = re.sub(r"[\s'’]", "", typed)
    if EITHER.fullmatch(typed):
        if mark is None:
            why = f"'{typed}' is ambiguous: its mark may be of decimals or of thousands"
            marks = (keyword("decimal", word) for word in MARK_OF)
            cure = phrase("Give the decimal mark: {} or {}.", *marks)
            raise CellError(index, why, cure, Ambiguous)
        return digits.replace(",", ".") if mark in digits else re.sub("[.,]", "", digits)
    if re.fullmatch(r"\d*[.,]?\d*", digits):
        return digits.replace(",", ".")
    for group, point in (",.", ".,"):
        if re.fullmatch(rf"[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+(?:[{point}]\d*)?", digits):
            return digits.replace(group, "").replace(point, ".")
    return None
