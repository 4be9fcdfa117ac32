"""A row of headings as a whole: which column is which, with what the user says about them."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from pumpwright.core.errors import Unknown, suggest
from pumpwright.core.message import quoted
from pumpwright.core.reading import in_words
from pumpwright.files.tables.headings.heading import Heading, named_by_pump, read_heading
from pumpwright.files.tables.headings.of_curves import at_point
from pumpwright.files.tables.headings.units import ending_unit, is_unit, unit_of, units_in
from pumpwright.files.tables.headings.vocabulary import Term, Vocabulary, spelling_of, words_of
from pumpwright.files.wording import listed

Header = tuple[Heading, ...]
Named = tuple[tuple[Term, str], ...]
_UNREAD = "none"
_WITH_UNIT = re.compile(r"(.*?)\s*[\[(](.*)[\])]")
_ENDS_IN_UNIT = re.compile(r"(.*\S)\s*[\[(]((?:[^()\[\]]|\([^()]*\))*)[\])]")


def named_columns(columns: Mapping[str, str] | None, vocabulary: Vocabulary) -> Named:
    """The `columns` option, by term."""
    named = []
    for name, text in (columns or {}).items():
        terms = (vocabulary.by_name.get(name + end) for end in ("", "_rpm", "_deg"))
        if (term := next(filter(None, terms), None)) is None:
            cure = suggest(name, vocabulary.by_name)
            raise Unknown("columns", f"{quoted(name)} is unknown", cure)
        named.append((term, " ".join(text.split())))
    return tuple(named)


@lru_cache(maxsize=256)
def read_header(
    texts: tuple[str, ...], above: tuple[str, ...], vocabulary: Vocabulary, named: Named
) -> Header:
    """`above` is the row over the headings, which may say whose columns they are."""
    above += ("",) * (len(texts) - len(above))
    if vocabulary.paired and _is_paired(texts):
        header = _paired(above, vocabulary)
    else:
        header = [read_heading(text, vocabulary) for text in texts]
        if vocabulary.curves:
            header = _numbered(_at_points(header, above, vocabulary), vocabulary)
        header = _surest(header, vocabulary)
        if vocabulary.curves:
            header = _spread(_by_pump(header, vocabulary), above)
        header = _labelled(header, above)
    for term, text in named:
        header = _as_named(header, term, text)
    return tuple(header)


def names_in(header: Header) -> set[str]:
    return {term.name for one in header if one.term for term in (one.term, one.implied) if term}


def declined(named: Named) -> set[Term]:
    """The terms that the user wants left unread."""
    return {term for term, text in named if text.casefold() == _UNREAD}


def _is_paired(texts: Sequence[str]) -> bool:
    letters = "".join(text or "-" for text in texts).casefold().rstrip("-")
    return bool(letters) and not letters.replace("xy", "")


def _paired(names: Sequence[str], vocabulary: Vocabulary) -> list[Heading]:
    """WebPlotDigitizer's export: each data set's name over its X and Y."""
    x, y = (vocabulary.by_name[need[0]] for need in vocabulary.needed[:2])
    header = []
    for name in names[:-1:2]:
        term, label = _data_set(name, x, vocabulary)
        brackets = re.findall(r"[\[(]([^\])]*)", name)
        for axis, one in (("X", x), ("Y", term or y)):
            unit = next(filter(None, (unit_of(text, one.kind) for text in brackets)), None)
            text = f"{name} {axis}".strip()
            header.append(Heading(text, one, unit, label, axis == "Y" and not term, (one,)))
    return header


def _data_set(name: str, x: Term, vocabulary: Vocabulary) -> tuple[Term | None, str]:
    """The term in a name like "261_headxflow" or "H-Q 200", and the rest of the name."""
    parts = re.split(r"[\s_]+", re.sub(r"[\[(][^\])]*[\])]", "", name).strip())
    squashed, words = spelling_of(" ".join(parts)), words_of(" ".join(parts))
    drawn = [vocabulary.by_name[one] for one in vocabulary.needed[1]]
    found = [
        (len(spelling), spelling, term)
        for term in drawn
        for spelling in sorted(term.spellings)
        if (spelling in squashed if len(spelling) > 3 else spelling in words)
        or (spelling == "eff" and any(word.startswith(spelling) for word in words))
    ]
    if not found:
        return None, name
    size, spelling, term = max(found, key=lambda one: (one[0], one[2].kind.name != "head"))

    def names_axes(part: str) -> bool:
        own = spelling_of(part)
        is_piece = size > 3 and len(own) > 2 and own in spelling
        has_it = spelling in own if size > 2 else spelling in words_of(part)
        return is_piece or has_it or own in x.spellings or own in ("vs", "x")

    return term, "_".join(part for part in parts if not names_axes(part))


def _surest(header: list[Heading], vocabulary: Vocabulary) -> list[Heading]:
    """A loose heading yields to an exact one, but "Flow Wren" is one of a kind with "Flow A"."""
    exact = {one.term for one in header if not one.loose}
    untagged = {one.term for one in header if not (one.loose or one.label.isalnum())}
    surer = [untagged if vocabulary.curves and one.label else exact for one in header]
    pairs = zip(header, surer, strict=True)
    return [Heading(one.text) if one.loose and one.term in own else one for one, own in pairs]


def _at_points(
    header: list[Heading], above: Sequence[str], vocabulary: Vocabulary
) -> list[Heading]:
    """Headings like "5 ft" and "10 ft", under a line that gives the unit of the flows in them."""
    points = {i: p for i, one in enumerate(header) if (p := at_point(one.text)) and not p.rest}
    if len(points) < 2 or len(names := {point.name for point in points.values()}) > 1:
        return header
    term = vocabulary.by_name["flow" if names == {"head"} else "head"]
    found: set[str | None] = {*units_in(" ".join(above[:40]), term.kind)}
    if not found and any(one.name == "pump" for one in header):
        found = {None}  # to be asked for
    if len(found) != 1 or any(one.term is term and i not in points for i, one in enumerate(header)):
        return header
    one = Heading("", term, found.pop(), terms=(term,), implied=vocabulary.by_name[names.pop()])
    return [
        replace(one, text=own.text, label=points[i].label) if i in points else own
        for i, own in enumerate(header)
    ]


def _numbered(header: list[Heading], vocabulary: Vocabulary) -> list[Heading]:
    """Beside Q1, Q2 and Q3, the headings P1, P2 and P3 number one power as well."""
    flows = {one.label for one in header if one.name == "flow"}
    if len(numbers := {label for label in flows if label.isdigit()}) < 2:
        return header
    stems: dict[str, dict[str, int]] = {}
    for index, one in enumerate(header):
        if match := re.fullmatch(r"([^\d\[(]+?)[ _]?(\d+)((?:[ _\[(].*)?)", one.text):
            stems.setdefault(match[1] + match[3], {})[match[2]] = index
    header = list(header)
    for stem, places in stems.items():
        if numbers <= places.keys() and (plain := read_heading(stem, vocabulary)).term:
            for number, index in places.items():
                header[index] = replace(plain, text=header[index].text, label=number)
    return header


def _by_pump(header: list[Heading], vocabulary: Vocabulary) -> list[Heading]:
    """A flow, and after it nothing but several heads named by their pumps; or the reverse."""
    other = {"flow": "head", "head": "flow"}.get(header[0].name if header else "")
    if len(header) < 3 or not other or any(one.term for one in header[1:]):
        return header
    named = [named_by_pump(one.text, vocabulary.by_name[other]) for one in header[1:]]
    return [header[0], *filter(None, named)] if all(named) else header


def _spread(header: list[Heading], above: Sequence[str]) -> list[Heading]:
    """A catalogue's one "H [m]" that is merged across all the models named above it."""
    last = max((i for i, one in enumerate(header) if one.text), default=0)
    names = list(above[last:])
    while names and not names[-1]:
        names.pop()
    if len(names) < 2 or not header[last].term or not all(names):
        return header
    return header[:last] + [header[last]] * len(names) + header[last + len(names) :]


def _labelled(header: list[Heading], above: Sequence[str]) -> list[Heading]:
    """Where headings repeat, the cells above tell them apart; a merged cell covers its right."""
    counts = Counter((one.name, one.unit, one.label) for one in header if one.term)
    if max(counts.values(), default=0) < 2:
        return header
    repeated = [counts[one.name, one.unit, one.label] > 1 for one in header]
    if sum(map(bool, above[repeated.index(True) :])) < 2:
        return header
    labelled, label = [], ""
    for heading, cell, is_repeated in zip(header, above, repeated, strict=True):
        label = cell or label
        labelled.append(replace(heading, label=label) if is_repeated else heading)
    return labelled


def _parts(text: str, header: Sequence[Heading], term: Term) -> tuple[list[int], str | None] | None:
    """The columns and the unit that an option's text names; None if no heading is the one."""

    whole = [one.text.casefold() for one in header]

    def find(source: str) -> list[int]:
        source = source.casefold()
        if source not in whole and re.fullmatch("[0-9]{1,5}", source):
            return [int(source) - 1] if 0 < int(source) <= len(header) else []
        named = [m[1] if (m := _ENDS_IN_UNIT.fullmatch(one[:400])) else "" for one in whole]
        for names in (whole, named, [re.sub(r"\s*[\[(].*", "", one) for one in whole]):
            if source in names:
                return [i for i, name in enumerate(names) if name == source]
        return []

    own = [i for i, one in enumerate(header) if one.term is term]
    own = own or [i for i, one in enumerate(header) if not one.term and term in one.terms]
    is_own_unit = not text.isdigit() and unit_of(text, term.kind) is not None
    if text and not (is_own_unit and own) and (found := find(text)):
        return found, None
    match = _WITH_UNIT.fullmatch(text[:400]) or re.fullmatch(r"(\d+) (.+)", text)
    if (last := _ENDS_IN_UNIT.fullmatch(text[:400])) and find(last[1]):
        match = last  # "Lift (measured) [m]"
    source, unit = match.groups() if match else ("", text)
    found = find(source) if source and not is_own_unit else own
    return (found, unit) if found and (match or is_own_unit or is_unit(text)) else None


def _as_named(header: list[Heading], term: Term, text: str) -> list[Heading]:
    found, unit = (text.casefold() != _UNREAD and _parts(text, header, term)) or ([], None)
    result = []
    for index, heading in enumerate(header):
        if index in found:
            typed = heading.unit if unit is None else unit
            typed = ending_unit(heading.text, term.kind) if typed is None else typed
            fitted = None if typed is None else unit_of(typed, term.kind)
            chosen = typed if fitted is None else fitted
            result.append(replace(heading, term=term, unit=chosen, loose=False, terms=(term,)))
        else:
            result.append(Heading(heading.text) if heading.term is term else heading)
    return result


def check_named(headers: Sequence[Header], named: Named, where: str) -> None:
    """Each entry of `columns` must name something in some table."""
    for term, text in named:
        if text.casefold() != _UNREAD and not any(term.name in names_in(h) for h in headers):
            why = f"{quoted(text)} names no column of the {in_words(term.name)}"
            cure = 'Give a heading or a position with the unit, like "2 [unit]". '
            texts = listed(one.text for one in headers[0] if one.text)
            cure += texts and f"The headings are {texts}."
            raise Unknown(f"{where}, columns.{term.name}", why, cure)
