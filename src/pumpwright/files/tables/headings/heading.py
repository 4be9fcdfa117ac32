"""What a heading says: the term, its unit, and which pump or trim it belongs to."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum, auto
from functools import lru_cache

from pumpwright.core import units
from pumpwright.core.spelling import pressure_unit, unit_size
from pumpwright.files.tables.headings.lexicon import WORDS
from pumpwright.files.tables.headings.meanings import (
    Meaning,
    changes_meaning,
    meanings_of,
    misspelt,
)
from pumpwright.files.tables.headings.of_curves import OF_STAGES, at_point, per_stages, without
from pumpwright.files.tables.headings.units import NO_UNIT, is_unit, may_fit, qualified, unit_of
from pumpwright.files.tables.headings.vocabulary import Term, Vocabulary, spelling_of, words_of

LONGEST = 120
RPM = r"(?:rpm|r\.p\.m\.?|(?:1|U|r|rev|ot|obr)?/min|min\^?[-⁻][1¹])"
_QUALIFIER = re.compile(
    r"(?:(?:@|\bat |\bbei |\b[nD]\d?\s?=)\s?|[Øø⌀]\s?|(?<![^\W_])(?<![.,]))"
    rf'(?:[-+]?\d+(?:[.,]\d+)?\s?(?:°|deg|in|"|Hz)|\d\d+(?:[.,]\d+)?[\s_]?(?:{RPM}|mm|%))(?![^\W_])',
    re.IGNORECASE,
)
_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}|<([^<>]*)>")
# Whether the values were multiplied by such a factor, or are to be, differs from author to author.
_FACTOR = re.compile(
    r"(?i)(?<!\d)(?<!\d )(?:(?<![^\W_]{2})x|[×·*]|[/÷](?= ?1000))"
    r" ?10+(?:\^?-?\d|[⁻²³⁶]+)?(?![^\W_])"
    r"|\b10(?:\^|[⁻²³⁶])\S*|\b1,?000s\b|\bthousands?\b"
)
_FULL_WIDTH = str.maketrans("\uff08\uff09\uff3b\uff3d", "()[]")
_LETTER_TWICE = re.compile(r"(\w) ?[\[(]\1[\])]")  # "V (V)" is a symbol and its unit


class Rank(IntEnum):
    """How well one way to read a heading fits, from worst to best."""

    UNKNOWN_WORDS_NO_UNIT = auto()  # Developed head
    SAME_SYMBOL = auto()  # Q [kW] is some other quantity
    WRONG_UNIT = auto()  # Flow [m3/x], to be reported
    UNKNOWN_WORDS = auto()  # Developed head [m]
    IN_AS_INCHES = auto()  # p_in is sooner an inlet's pressure
    TAGGED_NO_UNIT = auto()  # Head 2
    NO_UNIT = auto()  # Head
    TAGGED = auto()  # Head 2 [m]
    EXACT = auto()  # Head [m]


@dataclass(frozen=True)
class Heading:
    """`terms` are those that the name may mean, `term` the one that its unit agrees with.

    `loose` says that the heading has words that we do not know. A `unit` of "" is a plain number.
    `implied` is a term whose value stands in the heading, as the head does in "GPH @ 5 ft".
    """

    text: str
    term: Term | None = None
    unit: str | None = None
    label: str = ""
    loose: bool = False
    terms: tuple[Term, ...] = ()
    implied: Term | None = None

    @property
    def name(self) -> str:
        return self.term.name if self.term else ""

    def holds(self, *forms: str) -> bool:
        return self.term is not None and self.term.form in forms

    def may_be(self, *names: str) -> bool:
        return any(term.name in names for term in self.terms)


def is_qualifier(text: str) -> bool:
    """Whether `text` is just a speed, a diameter or an angle."""
    return _QUALIFIER.fullmatch(text) is not None


@lru_cache(maxsize=8192)
def read_heading(text: str, vocabulary: Vocabulary) -> Heading:
    if not text or len(text) > LONGEST:
        return Heading(text)
    if factor := _FACTOR.search(text):
        plain = read_heading(_FACTOR.sub(" ", text).strip(), vocabulary)
        return replace(plain, text=text, unit=plain.unit and f"{factor[0]} {plain.unit}")
    if vocabulary.curves and (of_curve := _of_curve(text, vocabulary)):
        return of_curve
    qualifiers = [match[0] for match in _QUALIFIER.finditer(text)]
    rest = _QUALIFIER.sub(" ", text.translate(_FULL_WIDTH))
    rest = re.sub(r"\(\s*\)|\[\s*\]", " ", rest).strip(" #*:_")
    splits, readings = list(_splits(rest)), list[tuple[Rank, Heading]]()
    for split in splits:
        readings += _readings(text, split, meanings_of(split[0], vocabulary), vocabulary)
    for split in () if readings else (one for one in splits if one[1] and is_unit(one[1])):
        readings += _readings(text, split, misspelt(split[0], vocabulary), vocabulary)
    if not readings:
        return Heading(text) if qualifiers else _by_unit_alone(text, vocabulary)
    best = max(readings, key=lambda reading: reading[0])[1]
    label = " ".join(filter(None, (best.label, *qualifiers)))
    unit = best.unit and qualified(best.unit, best.term.kind if best.term else units.NUMBER, text)
    return replace(best, unit=unit, label=label)


def _of_curve(text: str, vocabulary: Vocabulary) -> Heading | None:
    """A heading like "Head per stage [ft]", "H 5 stages" or "GPH @ 5 ft", less that addition."""
    drawn = vocabulary.all_needed
    if staged := per_stages(text):
        plain = read_heading(staged[1], vocabulary)
        if plain.name in drawn:
            return replace(plain, text=text)
    if counted := OF_STAGES.search(text):
        plain = read_heading(without(text, counted), vocabulary)
        if plain.name in drawn:
            return replace(plain, text=text, label=f"{plain.label} {counted[0]}".strip())
    if (point := at_point(text)) and not at_point(point.rest):
        plain = read_heading(point.rest, vocabulary)
        if plain.name in drawn and plain.name != point.name:
            label, implied = f"{plain.label} {point.label}".strip(), vocabulary.by_name[point.name]
            loose = plain.loose and not is_unit(point.rest)
            return replace(plain, text=text, label=label, loose=loose, implied=implied)
    return None


Split = tuple[str, str | None, bool]


def _splits(text: str) -> Iterator[Split]:
    """Each way to part a name from a unit, longest name first; and whether brackets mark it."""
    if worded := re.fullmatch(r"(.+) (?:in|en|em|v|w) ([^\[(]+(?:\([avg]\w*\))?)", text):
        yield worded[1], worded[2], False
    for match in reversed(list(_BRACKETS.finditer(text))):
        unit = next(group for group in match.groups() if group is not None)
        unit = re.sub(r"^(?:in|en|em) (?=[^ ]*$)(?![Hh][g2])", "", unit)
        yield f"{text[: match.start()]} {text[match.end() :]}", unit, True
    if not _LETTER_TWICE.fullmatch(text):
        yield text, None, False
    for match in reversed(list(re.finditer(r"[\s_,/:.-]+|(?=%)", text))):
        name, unit = text[: match.start()], text[match.end() :]
        # Units are compared without spaces and brackets, so "m [m]" would pass for mm.
        is_two = re.search(r"[\[\]()]|\b(\w+) \1\b", unit)
        if name and unit and (not is_two or re.search(r"\w ?\([gaü]\w*\)$", unit)):
            yield name, unit, False


def _readings(
    text: str, split: Split, meanings: list[Meaning], vocabulary: Vocabulary
) -> Iterator[tuple[Rank, Heading]]:
    """What a split may mean: a known name with a fitting unit is best."""
    name, unit, is_marked = split
    terms = tuple(term for term, _, loose in meanings if not loose)
    is_symbol = len(spelling_of(name)) < 4
    for term, label, loose in meanings:
        if term.form == "text":
            fitted = "" if unit is not None and unit.casefold() in NO_UNIT else None
        else:
            fitted = None if unit is None else unit_of(unit, term.kind)
        if fitted is not None and (is_marked or fitted):
            rank = Rank.TAGGED if label else Rank.EXACT
            if loose or (unit == "in" and not is_marked):
                rank = Rank.UNKNOWN_WORDS if loose else Rank.IN_AS_INCHES
            is_loose = loose or spelling_of(name) in term.weak
            yield rank, Heading(text, term, _one_unit(name, fitted, term), label, is_loose, terms)
        elif unit is None:
            sure = term is terms[0] and _needs_no_unit(name, terms, vocabulary) if terms else True
            rank = Rank.TAGGED_NO_UNIT if label else Rank.NO_UNIT
            if loose or (label and _BRACKETS.search(name)):
                rank = Rank.UNKNOWN_WORDS_NO_UNIT
            own = unit_of(name, term.kind) if name.casefold() in WORDS.words("own_unit") else None
            own = "hp" if term.kind is units.POWER and re.search(r"(?i)\bb?hp\b", name) else own
            yield rank, Heading(text, term if sure else None, own, label, loose, terms)
        elif is_marked and term.form == "time" and re.search("(?i)yy|hh|utc", unit):
            yield Rank.NO_UNIT, Heading(text, term, None, label, loose, terms)
        elif is_marked and not loose and term.form != "text":
            if is_symbol and is_unit(unit):  # another quantity with the same letter
                yield Rank.SAME_SYMBOL, Heading(text, None, unit, terms=terms)
            else:
                yield Rank.WRONG_UNIT, Heading(text, term, unit, label, is_unit(unit), terms)


def _one_unit(name: str, unit: str, term: Term) -> str:
    """`unit`; or, if the name holds another, both, which is no unit and so is reported."""
    spelt = spelling_of(name) in term.spellings
    last = re.search(r"[\[(]([^\])]+)[\])]\s*$|\s(\S+)\s*$", name)
    other = None if spelt or not last or last[2] == "in" else unit_of(last[1] or last[2], term.kind)
    if not other or (last and last[2] and len(other) == 1 and other != "m"):
        return unit
    sizes = [unit_size(one, term.kind) or pressure_unit(one) for one in (other, unit)]
    return unit if sizes[0] == sizes[1] else f"{other} and {unit}"


def _needs_no_unit(name: str, terms: tuple[Term, ...], vocabulary: Vocabulary) -> bool:
    """A lone letter without a unit is as likely to number the rows; Q and H are safe."""
    letters = spelling_of(name)
    needed = len(terms) == 1 and any(terms[0].name == need[0] for need in vocabulary.needed)
    return len(letters) > 1 or needed


def named_by_pump(text: str, term: Term) -> Heading | None:
    """A heading like "Pump A [m]", as a column of `term`."""
    match = re.fullmatch(r"(.+?)\s*[\[(]([^\])]+)[\])]", text[:LONGEST])
    if not match or any(map(changes_meaning, words_of(match[1]))):
        return None
    unit = unit_of(match[2], term.kind)
    name = re.sub(r"^Q[ _]|[ _]Q$", "", match[1])
    return Heading(text, term, unit, name, loose=True) if unit else None


def _by_unit_alone(text: str, vocabulary: Vocabulary) -> Heading:
    """A heading such as "GPM" or "m³/h"."""
    unit = text.strip("[]() ")
    possible = (term for term in vocabulary.terms if term.kind.base and may_fit(unit, term.kind))
    fitting = [term for term in possible if unit_size(unit, term.kind)]
    if vocabulary.curves and pressure_unit(unit):  # "PSI" beside "GPM"
        fitting = [vocabulary.by_name["head"]]
    if len({term.kind for term in fitting}) > 1:
        fitting = [term for term in fitting if unit in (term.kind.metric, term.kind.us)]
    return Heading(text, fitting[0], unit, loose=True) if fitting else Heading(text)
