"""What the lines above a table, and the name of its sheet, state once for all its rows."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pumpwright.core.calculation import Notice
from pumpwright.core.errors import Ambiguous, InputError, Missing
from pumpwright.core.message import quoted
from pumpwright.files.tables.cells import (
    CellError,
    as_text,
    filled,
    has_number,
    is_blank,
    read_numbers,
)
from pumpwright.files.tables.column import TableColumn
from pumpwright.files.tables.headings.heading import LONGEST, RPM, Heading, read_heading
from pumpwright.files.tables.headings.lexicon import WORDS
from pumpwright.files.tables.headings.units import is_unit, unit_of
from pumpwright.files.tables.headings.vocabulary import Term, Vocabulary
from pumpwright.files.tables.records.decimals import only_possible
from pumpwright.files.tables.sheets.sheet import Row
from pumpwright.files.tables.table import Table

Facts = dict[str, TableColumn]
Across = dict[str, list[tuple[int, TableColumn]]]
_NUMBER = r"\d+(?:[.,]\d+)?"
_NOT_THE_CURVES = re.compile(r"(?i)\bm[aá]x|\bm[ií]n(?:\. |im| speed)")
_OTHER_PART = rf"(?:{WORDS.names('other_diameters')})"
_OTHER_DIAMETER = re.compile(
    rf"(?i){_OTHER_PART}(?:(?!imp|trim|lauf|ro[td]|pump|model)[^,;]){{0,16}}[Øø⌀]"
    rf'|(?<!impeller )(?<!trim )[Øø⌀](?=\s?{_NUMBER}\s?(?:mm|in|")\s+(?:of |de )?{_OTHER_PART})'
)
# A title that starts with a size and goes on in other words, like '4" borehole pump', names a pipe.
_OF_IMPELLER = r"imp|trim|dia|ro[td]|lauf|kolo|wirnik|curve|head|pow|eff|npsh|(?:at|[HPQ])\b"
_LEADING = rf'^(?![\d.,]+\s?(?:mm|in|")\s+(?!{_OF_IMPELLER})[^\W\d])'
_RATED = re.compile(r"(?i)rated|nominal|nenn")
_TEMPERATURE = rf"(-?{_NUMBER})\s?((?:[°º]|deg)\s?[CF])\b"
_AT_TEMPERATURE = re.compile(rf"(?i)\s*\(?(?:@|\b(?:at|bei|při|przy|w|a) )\s?{_TEMPERATURE}\)?")
_OF_LIQUID = ("density", "specific_gravity", "viscosity", "vapour_pressure")
_RANKS = {"in words": 0, "rated": 1, "": 2}
SAME_VALUE = 0.005  # 8.5 in is 216 mm
_IN_WORDS = {
    "speed_rpm": re.compile(
        rf"(?<![\d.,/])(?<!\d-)(\d[ .,]\d{{3}}|{_NUMBER})[ _]?({RPM})(?![^\W_])", re.IGNORECASE
    ),
    "impeller_diameter": re.compile(
        rf"(?:{_LEADING}|[Øø⌀]\s?|\bD2?\s?=\s?|\b(?:impeller|trim)\s)"
        rf'({_NUMBER})\s?(mm|in|")(?![^\W_])',
        re.IGNORECASE,
    ),
    "blade_angle_deg": re.compile(rf"(?:^|\s)([-+]?{_NUMBER})\s?(°|deg)(?!\s?[CF]\b)(?![^\W_])"),
}


def read_facts(
    lines: Sequence[Row], vocabulary: Vocabulary, mark: str | None, table: Table
) -> Table:
    """`table` with the facts of the `lines` above it, in their order, and the other lines.

    A fact with a label, which is a rated value or one from a title's words, yields to a plain one.
    """
    facts: Facts = {}
    across: Across = {}
    titles, notices, where = [], [], table.where
    for line in lines:
        cells = filled(line[:40])
        stated = [fact for pair in _pairs(cells) if (fact := _fact(*pair, vocabulary, mark, where))]
        if stated and len(cells) > 2 and vocabulary.curves and not table.transposed:
            several = _across(line, vocabulary, mark, where)
            stated = [fact for fact in stated if fact.name not in several]
            if max(len(table.all("flow")), len(table.all("head"))) > 1:
                across = several | across
                stated += [row[0][1] for row in several.values()]
            else:
                stated += [fact for row in several.values() for _, fact in row]
        text = " ".join(cells).lstrip("#/ ")
        if not stated and text:
            titles.append(text)
        for fact in (*stated, *facts_in_words(text, vocabulary, mark, where).values()):
            first = facts.get(fact.name)
            if first is None or _RANKS[fact.label] > _RANKS[first.label]:
                facts[fact.name] = fact
            elif fact in stated and fact.label == first.label:
                notices += _contradiction(first, fact, vocabulary, table)
    for fact in facts.values():
        if fact.name in _OF_LIQUID and _AT_TEMPERATURE.search(fact.heading):
            message = f"{quoted(fact.heading)} is taken to hold at the temperature in the pump."
            notices.append(Notice("property-assumed", message, "assumed"))
    if "liquid" in facts and "temperature" not in facts and "temperature" in vocabulary.by_name:
        name, term = facts["liquid"].texts[0], vocabulary.by_name["temperature"]
        found = re.findall(_TEMPERATURE, name[:LONGEST])  # "water at 80 °C"
        if len(found) == 1 and (warm := _number(term, name, " ".join(found[0]), None, mark, where)):
            facts["temperature"] = warm
    return replace(table, facts=facts, titles=tuple(titles), across=across).noted(*notices)


def _across(line: Row, vocabulary: Vocabulary, mark: str | None, where: str) -> Across:
    """What a line gives several times, like "Speed [rpm], 2900, 1450" over two curves."""
    cells = [(i, as_text(cell)) for i, cell in enumerate(line[:1000], 1) if not is_blank(cell)]
    found: Across = {}
    key, names_text = "", False
    for (place, text), (_, after) in pairwise([*cells, (0, "")]):
        fact, value = None, text
        if inline := re.fullmatch(r"([^:=]+)[:=](.+)", text):
            key, value = inline[1].strip(), inline[2].strip()
        elif is_unit(text) and not text.isdigit() and not names_text and key:
            is_its_own = not found and not is_unit(key.rpartition(" ")[2])  # Speed | rpm | 1450
            key = f"{key} [{text.strip('[]()')}]" if is_its_own else key
            continue
        elif not has_number(text):
            terms = read_heading(text.rstrip(":= "), vocabulary.of_facts).terms
            if terms and not (names_text and len(text) < 3):
                key, names_text = text.rstrip(":= "), terms[0].form == "text"
                continue
            if not names_text:
                key = ""
                continue
        if key and (fact := _fact(key, value, after, vocabulary, mark, where)):
            found.setdefault(fact.name, []).append((place, fact))
    needed = vocabulary.all_needed
    return {name: row for name, row in found.items() if len(row) > 1 and name not in needed}


def _contradiction(
    first: TableColumn, second: TableColumn, vocabulary: Vocabulary, table: Table
) -> list[Notice]:
    """A notice if two lines give one number differently. Duty points are many, and not used."""
    if first.texts or first.name in vocabulary.all_needed:
        return []
    density = 1000.0 if first.unit == second.unit else np.nan  # cSt and cP cannot be compared
    try:
        one, other = (float(table.values(fact, density)[0]) for fact in (first, second))
    except InputError:
        return []
    message = (
        f"{quoted(first.heading)} and {quoted(second.heading)} in {table.where} give different "
        "values for the same thing. The first is used; remove the one that does not hold."
    )
    return [Notice("facts-differ", message)] if abs(one - other) > SAME_VALUE * abs(one) else []


def inherited(earlier: Mapping[str, TableColumn], own: Mapping[str, TableColumn]) -> Facts:
    """A table keeps those facts of the one above that stood before any that it restates."""
    kept: Facts = {}
    for name, fact in earlier.items():
        if name in own:
            break
        kept[name] = fact
    return {**kept, **own}


def facts_in_words(text: str, vocabulary: Vocabulary, mark: str | None, where: str) -> Facts:
    """A speed, a diameter or a blade angle in a title such as "NK 65 at 2900 rpm"."""
    facts: Facts = {}
    if _NOT_THE_CURVES.search(text[: 4 * LONGEST]):
        return facts
    own = _OTHER_DIAMETER.sub("other", text[: 4 * LONGEST])
    for name, pattern in _IN_WORDS.items():
        found = set(pattern.findall(own)) if name in vocabulary.by_name else ()
        if len(found) == 1:
            number, unit = next(iter(found))
            fact = _number(vocabulary.by_name[name], text, f"{number} {unit}", None, mark, where)
            if fact:
                facts[name] = replace(fact, label="in words")
    return facts


def _pairs(cells: list[str]) -> Iterator[tuple[str, str, str]]:
    """Each key with its value, and the cell after that, which may be its unit."""
    for index, cell in enumerate(cells):
        following = [*cells[index + 1 : index + 3], "", ""]
        if re.search(r"[:=]\s*\S", cell):
            for part in re.split(r"[;,]\s+(?=[^:=,;]+[:=])", cell[: 4 * LONGEST]):
                if match := re.fullmatch(r"([^:=]+)[:=](.+)", part):
                    yield match[1].strip(), match[2].strip(), following[0]
        elif following[0]:
            yield cell.rstrip(":= "), following[0], following[1]


def _fact(
    key: str, value: str, after: str, vocabulary: Vocabulary, mark: str | None, where: str
) -> TableColumn | None:
    heading = read_heading(_AT_TEMPERATURE.sub("", key[: 4 * LONGEST]), vocabulary.of_facts)
    if heading.loose or heading.label:
        return None
    for term in [heading.term] if heading.term and heading.unit else heading.terms:
        if term.form == "text":
            return TableColumn(term, key, 0, texts=(value,))
        if term.form == "time":
            continue
        text, unit = value, heading.unit or unit_of(after.strip("[]()"), term.kind)
        if unit_of(value.strip("[]()"), term.kind) and after:  # Speed | rpm | 1450
            text, unit = after, value.strip("[]()")
        if fact := _number(term, key, text, unit, mark, where):
            return replace(fact, label="rated") if _RATED.search(key) else fact
    return None


def _number(
    term: Term, key: str, text: str, unit: str | None, mark: str | None, where: str
) -> TableColumn | None:
    if coded := re.fullmatch(rf"\d{{4,}} ({_NUMBER}\s?[^\W\d].*)", text):
        text = coded[1]  # an impeller's pattern number before its diameter
    try:
        # No speed is 1.450 rpm, whatever the table's own numbers look like.
        typed = Heading(key, term, re.sub(r"^[\d.,\s]*", "", text) or unit)
        numbers, rests = read_numbers([text], only_possible(typed, [text]) or mark)
    except CellError as error:
        fault = error.at(f"{where}, '{key}'")
        if not isinstance(fault, Ambiguous | Missing):  # those stand for a number, but hide which
            return None
        return TableColumn(term, key, 0, unit, numbers=np.array([np.nan]), fault=fault)
    if rests and (unit := unit_of(rests[0], term.kind)) is None:
        return None
    if np.isnan(numbers[0]) or (unit is None and term.kind.base and len(key) < 4):
        return None
    return TableColumn(term, key, 0, unit, numbers=numbers)
